//go:build !linux && !darwin && !windows

package notes

import "errors"

func describeProcess(int) (started, program string, err error) { return "", "", errors.ErrUnsupported }
