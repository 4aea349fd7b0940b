//go:build !unix

package usage

import "errors"

// OfChildren would return what the ended child processes have used. It fails, since there is no getrusage here.
func OfChildren() (Usage, error) {
	return Usage{}, errors.New("measuring processes needs Linux or macOS")
}
