package transport

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
)

// ErrUncertain is in the error of a [Call.Once] request that the server may have acted on.
// The caller should look for the effect before it sends the request again.
var ErrUncertain = errors.New("the request may or may not have taken effect")

func uncertain(cause error) error {
	return fmt.Errorf("%w; %w", cause, ErrUncertain)
}

// serverFault describes a 5xx reply. Only JSON is quoted: a proxy's error page is noise, and tends
// to repeat the URL.
func serverFault(resp *http.Response) error {
	const excerptRunes = 200

	var excerpt bytes.Buffer
	body, err := io.ReadAll(resp.Body)
	if err != nil || json.Compact(&excerpt, body) != nil {
		return fmt.Errorf("the server answered %d", resp.StatusCode)
	}
	return fmt.Errorf("the server answered %d %.*s", resp.StatusCode, excerptRunes, excerpt.String())
}
