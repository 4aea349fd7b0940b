package api

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/rest/transport"
)

// Error is a reply with a status other than 2xx.
type Error struct {
	// Operation is the method and route, such as "PATCH /User/{id}".
	Operation string
	Status    int
	// IsAPIError is true if the reply is in the API's error format, and false if a web server or a proxy answered.
	IsAPIError              bool
	Type, Message           string
	offersOnlyWindowsSignIn bool
}

func newError(operation string, status int, contentType string, body []byte) *Error {
	var fields struct {
		Error                            bool
		ErrorType, ErrorMessage, Message string
	}
	isJSON := json.Unmarshal(body, &fields) == nil
	e := &Error{
		Operation: operation, Status: status, IsAPIError: isJSON && (fields.Error || fields.ErrorType != ""),
		Type: fields.ErrorType, Message: cmp.Or(fields.ErrorMessage, fields.Message),
	}
	// Do not quote an HTML page: it is long, and may repeat the request.
	if !json.Valid(body) && len(body) > 0 {
		e.Message = "the reply (" + cmp.Or(contentType, "no content type") + ") is not JSON"
	}
	return e
}

func (e *Error) Error() string {
	text := fmt.Sprintf("%s answered %d %s", e.Operation, e.Status, cmp.Or(e.Type, http.StatusText(e.Status)))
	if e.Message != "" {
		text += ": " + e.Message
	}
	return text
}

// Cause is why a request failed, as far as the reply tells.
type Cause int

// CRM Online is the edition of SuperOffice that the vendor hosts. NotTheAPI means that a web server or a proxy answered in the API's place.
const (
	UnknownCause Cause = iota
	ForbiddenInCRMOnline
	// WrongHost means that CRM Online has moved the tenant to another host.
	WrongHost
	Redirected
	NotTheAPI
	Unavailable
	MethodBlocked
	WindowsSignInOnly
	SignInRefused
	NoRights
	NoFreeLicense
	DuplicateName
	InvalidRequest
	NotFound
)

// causePatterns recognise a Cause by the error's text, since SuperOffice documents neither the status nor the type of its errors.
var causePatterns = []struct {
	cause   Cause
	pattern *regexp.Regexp
}{
	{ForbiddenInCRMOnline, regexp.MustCompile(`(?i)(in|crm) online|online.?restrict|partner app|restricted agent|agent\b.*\b(restricted|not available|not allowed)`)},
	{NoFreeLicense, regexp.MustCompile(`(?i)licen[sc]e`)},
	{DuplicateName, regexp.MustCompile(`(?i)duplicate|already (exists|in use|taken|used)|unique`)},
	{NoRights, regexp.MustCompile(`(?i)sentry|access ?denied|\brights?\b|permission`)},
	{InvalidRequest, regexp.MustCompile(`(?i)validation|ArgumentException|IllegalOperation`)},
}

func (e *Error) cause() Cause {
	switch {
	case e.Status == http.StatusMisdirectedRequest:
		return WrongHost
	case e.Status/100 == 3:
		return Redirected
	case !e.IsAPIError && e.offersOnlyWindowsSignIn:
		return WindowsSignInOnly
	case !e.IsAPIError && e.isMethodBlocked():
		return MethodBlocked
	case e.Status == http.StatusServiceUnavailable, !e.IsAPIError && e.Status > http.StatusInternalServerError:
		return Unavailable
	case e.IsAPIError && e.Status == http.StatusNotFound && (e.Type == "" || strings.Contains(e.Type, "NotFound")):
		return NotFound
	}
	for _, candidate := range causePatterns {
		if candidate.pattern.MatchString(e.Type + " " + e.Message) {
			return candidate.cause
		}
	}
	switch {
	case e.Status == http.StatusUnauthorized:
		return SignInRefused
	case e.Status == http.StatusForbidden && !e.hasNonJSONBody():
		return NoRights
	case !e.IsAPIError && e.Status == http.StatusInternalServerError:
		return Unavailable
	case !e.IsAPIError:
		return NotTheAPI
	default:
		return UnknownCause
	}
}

// hasNonJSONBody reports whether the body was not JSON, such as an HTML error page. It recognises the message that newError sets then.
func (e *Error) hasNonJSONBody() bool { return strings.HasSuffix(e.Message, "is not JSON") }

// isMethodBlocked reports whether the reply is one with which a web server or a firewall turns away a method that it is not set up for.
func (e *Error) isMethodBlocked() bool {
	method, _, _ := strings.Cut(e.Operation, " ")
	return (method == http.MethodPatch || method == http.MethodDelete) && (e.Status == http.StatusForbidden && e.hasNonJSONBody() ||
		slices.Contains([]int{http.StatusNotFound, http.StatusMethodNotAllowed, http.StatusNotImplemented}, e.Status))
}

// offersOnlyWindowsSignIn reports whether a 401 offers Negotiate or NTLM, and no other scheme.
func offersOnlyWindowsSignIn(header http.Header) bool {
	offered := false
	for challenge := range strings.SplitSeq(strings.Join(header.Values("WWW-Authenticate"), ","), ",") {
		switch scheme, _, _ := strings.Cut(strings.ToLower(strings.TrimSpace(challenge)), " "); {
		case scheme == "negotiate", scheme == "ntlm":
			offered = true
		case scheme != "" && !strings.Contains(scheme, "="): // With "=", it is a parameter of the scheme before it.
			return false
		}
	}
	return offered
}

// IsPermanentRefusal reports whether the server will not serve a read to this caller, as opposed to a fault that may pass or a failed sign-in.
func IsPermanentRefusal(err error) bool {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Status != http.StatusTooManyRequests && !slices.Contains([]Cause{Unavailable, SignInRefused, WindowsSignInOnly}, e.cause())
	}
	return errors.Is(err, transport.ErrUnreadableReply)
}

// CauseOf returns UnknownCause for an error that is not a reply.
func CauseOf(err error) Cause {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.cause()
	}
	return UnknownCause
}

// These are for an Error that is built only to find its cause.
const noOperation, noContentType = "", ""

// isRefusal reports whether a 500 is the API rejecting the request, as opposed to a temporary fault.
func isRefusal(body []byte) bool {
	e := newError(noOperation, http.StatusInternalServerError, noContentType, body)
	return e.IsAPIError && e.cause() != UnknownCause
}

// failsEveryRequest reports whether every request would get this error. A 404 does not count: each new user's look-up gets one.
func failsEveryRequest(status int, body []byte) bool {
	cause := newError(noOperation, status, noContentType, body).cause()
	return cause == ForbiddenInCRMOnline || cause == WrongHost || cause == Redirected
}
