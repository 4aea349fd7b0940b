package auth

import (
	"context"
	"crypto/rsa"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"

	"terraform-provider-lineworks/internal/rest/transport"
)

const (
	// clockSkew backdates an assertion, for a server whose clock is behind this one.
	clockSkew = time.Minute
	// assertionLife is the longest span from iat to exp that the server accepts.
	assertionLife = time.Hour
)

// ServiceAccount holds what the Developer Console issues for an app. Account is the service account's ID, such as abcde.serviceaccount@example.
type ServiceAccount struct {
	TokenURL, ClientID, ClientSecret, Account string

	Key       *rsa.PrivateKey
	Scopes    []string
	UserAgent string
}

// Credentials signs in when the first request needs it, and again before each token expires.
func (a ServiceAccount) Credentials() transport.Credentials {
	client := transport.New(transport.Options{UserAgent: a.UserAgent})
	return &tokenCache{signIn: func(ctx context.Context) (*oauth2.Token, error) { return a.signIn(ctx, client) }}
}

// signIn uses the JWT bearer grant of RFC 7523. The oauth2/jwt package does not fit: it always
// sends an audience, and cannot send the client secret that this server wants as well.
func (a ServiceAccount) signIn(ctx context.Context, client *http.Client) (*oauth2.Token, error) {
	assertion, err := a.assertion()
	if err != nil {
		return nil, fmt.Errorf("signing the service account's assertion: %w", err)
	}
	config := clientcredentials.Config{
		ClientID:     a.ClientID,
		ClientSecret: a.ClientSecret,
		TokenURL:     a.TokenURL,
		Scopes:       a.Scopes,
		AuthStyle:    oauth2.AuthStyleInParams,
		EndpointParams: url.Values{
			"grant_type": {"urn:ietf:params:oauth:grant-type:jwt-bearer"},
			"assertion":  {assertion},
		},
	}

	// Operation names the request in logs and errors, and the quota that it counts against.
	ctx = transport.WithCall(ctx, transport.Call{Operation: "POST token"})
	token, err := config.Token(context.WithValue(ctx, oauth2.HTTPClient, client))
	if reply, ok := errors.AsType[*oauth2.RetrieveError](err); ok {
		return nil, a.replyError(reply, assertion)
	}
	if err != nil {
		return nil, fmt.Errorf("signing in: %w", transport.WithoutURL(err))
	}
	return token, nil
}

func (a ServiceAccount) assertion() (string, error) {
	if a.Key == nil {
		return "", errors.New("there is no private key")
	}
	issued := time.Now().Add(-clockSkew)
	return jwt.NewWithClaims(jwt.SigningMethodRS256, jwt.RegisteredClaims{
		Issuer:    a.ClientID,
		Subject:   a.Account,
		IssuedAt:  jwt.NewNumericDate(issued),
		ExpiresAt: jwt.NewNumericDate(issued.Add(assertionLife)),
	}).SignedString(a.Key)
}
