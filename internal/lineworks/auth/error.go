package auth

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"golang.org/x/oauth2"

	"terraform-provider-lineworks/internal/rest/transport"
)

// Error is the token endpoint's refusal: the same credentials will be refused again.
// No field holds a secret, even if the server echoed one.
type Error struct {
	Status            int
	Code, Description string
	// Scopes are those that were asked for.
	Scopes []string
}

func (e *Error) Error() string {
	return "the sign-in was refused: " + e.replySummary()
}

// AboutScope reports whether a scope was refused, and not the credentials.
func (e *Error) AboutScope() bool {
	return strings.Contains(strings.ToLower(e.Code+e.Description), "scope")
}

func (e *Error) replySummary() string {
	text := strings.TrimSpace(fmt.Sprintf("HTTP %d %s", e.Status, e.Code))
	if e.Description != "" {
		text += ": " + e.Description
	}
	return text
}

// replyError replaces oauth2's error, whose text quotes the whole reply.
func (a ServiceAccount) replyError(reply *oauth2.RetrieveError, assertion string) error {
	// A gateway in front of the token endpoint may answer in the Directory API's error format, not OAuth's.
	var gateway struct {
		Code        string `json:"code"`
		Description string `json:"description"`
	}
	_ = json.Unmarshal(reply.Body, &gateway) // Any other body has nothing to add to the status.

	secrets := append(strings.Split(assertion, "."), a.ClientSecret, url.QueryEscape(a.ClientSecret))
	refusal := &Error{
		Status:      reply.Response.StatusCode,
		Code:        transport.Redact(cmp.Or(reply.ErrorCode, gateway.Code), secrets),
		Description: transport.Redact(cmp.Or(reply.ErrorDescription, gateway.Description), secrets),
		Scopes:      a.Scopes,
	}
	if refusal.Status >= 500 || refusal.Status == http.StatusTooManyRequests {
		return fmt.Errorf("signing in: the token endpoint is not available: %s", refusal.replySummary())
	}
	return refusal
}
