// Package auth obtains the credentials for the LINE WORKS API.
package auth

import (
	"context"
	"strings"

	"terraform-provider-lineworks/internal/rest/transport"
)

// Token returns credentials for an access token that was obtained elsewhere and cannot be renewed.
func Token(accessToken string) transport.Credentials { return fixedToken(accessToken) }

type fixedToken string

func (t fixedToken) Authorization(context.Context) (string, error) { return bearer(string(t)), nil }

// Invalidate is called after a 401. It returns false because no other token can be obtained, so a retry would not help.
func (fixedToken) Invalidate(string) bool { return false }

// bearer trims the token, since one that was read from a file ends in a line break.
func bearer(accessToken string) string {
	return "Bearer " + strings.TrimSpace(accessToken)
}
