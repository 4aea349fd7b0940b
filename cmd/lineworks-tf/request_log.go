package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"terraform-provider-lineworks/internal/sandbox"
)

// passwordProperty matches a password property in compact JSON. Masking it in the text, without decoding, keeps the properties in the order sent.
var passwordProperty = regexp.MustCompile(`(?i)([{,]"[a-z_]*password":)(?:"(?:[^"\\]|\\.)*"|[-+.0-9e]+)`)

func logLine(request sandbox.Request) string {
	// The path is decoded, so it may hold a line break.
	path := strings.Trim(strconv.Quote(request.Path), `"`)
	line := fmt.Sprintf("%s %s %d", request.Method, path, request.Status)
	// Trouble names the failure that the sandbox simulated for this request.
	if request.Trouble != "" {
		line += " [" + string(request.Trouble) + "]"
	}
	if len(request.Body) == 0 {
		return line
	}
	var body bytes.Buffer
	if json.Compact(&body, request.Body) != nil {
		// Do not log a body that is not JSON, since a password in it could not be masked.
		return fmt.Sprintf("%s (%d bytes, not JSON)", line, len(request.Body))
	}
	return line + " " + passwordProperty.ReplaceAllString(body.String(), `$1"***"`)
}
