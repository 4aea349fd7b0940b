package lineworks

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
)

// Error is a reply with a status other than 2xx.
type Error struct {
	// MethodAndRoute is, for example, "PATCH /users/{id}".
	MethodAndRoute string
	Status         int
	// Code is empty if the reply is not in the API's error format, as when a proxy answers.
	Code        string
	Description string
}

var (
	errorCode     = regexp.MustCompile(`^[A-Z][A-Z0-9_]*$`)
	unknownPath   = regexp.MustCompile(`(?i)\bapi[ _]not[ _]exist`)
	duplicateHint = regexp.MustCompile(`(?i)already|duplicat|conflict`)
)

func newError(r request, status int, contentType string, body []byte) *Error {
	e := &Error{MethodAndRoute: r.operation(), Status: status}
	var fields struct{ Code, Description, Message string }
	if json.Unmarshal(body, &fields) == nil && errorCode.MatchString(fields.Code) {
		e.Code = fields.Code
	}
	e.Description = cmp.Or(fields.Description, fields.Message)
	if r.errorReader != nil {
		r.errorReader(e, body)
	}
	if e.Code == "" && e.Description == "" {
		e.Description = "the reply (" + cmp.Or(contentType, "no content type") + ") is not an error of the API"
	}
	return e
}

func (e *Error) Error() string {
	text := fmt.Sprintf("%s answered %d %s", e.MethodAndRoute, e.Status, cmp.Or(e.Code, http.StatusText(e.Status)))
	if e.Description != "" {
		text += ": " + e.Description
	}
	return text
}

// IsWrite reports whether the failed operation would have changed something.
func (e *Error) IsWrite() bool { return !strings.HasPrefix(e.MethodAndRoute, http.MethodGet) }

// IsWrongURL reports whether the request never reached the operation: the
// API does not know the path, or something else answered in its place.
func (e *Error) IsWrongURL() bool {
	return (e.Status == http.StatusNotFound || e.Status == http.StatusGone) &&
		(e.Code == "" || unknownPath.MatchString(e.Code+" "+e.Description))
}

// affectsEveryRequest reports whether every request would get this error, as with a missing scope or a wrong URL. reader may be nil.
func (reader ErrorReader) affectsEveryRequest(status int, body []byte) bool {
	const noContentType = ""
	e := newError(request{errorReader: reader}, status, noContentType, body)
	// A 403 with one of these codes is about the one request, not about the app's rights.
	return e.Code == "" || e.IsWrongURL() ||
		e.Status == http.StatusForbidden && !slices.Contains([]string{"ACCESS_DENIED", "LIMIT_EXCEEDED", "OUT_OF_RANGE"}, e.Code)
}

func hasStatus(err error, statuses ...int) (*Error, bool) {
	e, ok := errors.AsType[*Error](err)
	return e, ok && slices.Contains(statuses, e.Status)
}

// IsGone reports whether the API itself said that the object does not exist.
func IsGone(err error) bool {
	e, ok := hasStatus(err, http.StatusNotFound, http.StatusGone)
	return ok && !e.IsWrongURL()
}

// IsRefused reports whether the API rejected the content of a request, with 400 or 409. A duplicate may get either status.
func IsRefused(err error) bool {
	_, ok := hasStatus(err, http.StatusBadRequest, http.StatusConflict)
	return ok
}

// IsDuplicate reports whether a refusal says that a unique value is taken.
// The wording is undocumented, so false does not prove that it is free.
func IsDuplicate(err error) bool {
	e, ok := hasStatus(err, http.StatusBadRequest, http.StatusConflict)
	return ok && (e.Status == http.StatusConflict || duplicateHint.MatchString(e.Code+" "+e.Description))
}
