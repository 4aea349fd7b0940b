package auth

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/google/go-cmp/cmp"
	"golang.org/x/oauth2"
)

const clientSecret = "hush+hush/1"

// accountWithTokenEndpoint returns an account whose token endpoint is the handler, and the count of its requests.
func accountWithTokenEndpoint(t *testing.T, handler http.HandlerFunc) (ServiceAccount, *atomic.Int32) {
	t.Helper()
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		w.Header().Set("Content-Type", "application/json")
		handler(w, r)
	}))
	t.Cleanup(server.Close)
	return ServiceAccount{
		TokenURL: server.URL, ClientID: "app", ClientSecret: clientSecret, Account: "a.serviceaccount@example",
		Key: testKey(), Scopes: []string{"user", "group.read"}, UserAgent: "test/1",
	}, &requests
}

func TestTokenRequest(t *testing.T) {
	account, requests := accountWithTokenEndpoint(t, func(w http.ResponseWriter, r *http.Request) {
		claims := jwt.MapClaims{}
		_, err := jwt.ParseWithClaims(r.PostFormValue("assertion"), claims,
			func(*jwt.Token) (any, error) { return testKey().Public(), nil },
			jwt.WithValidMethods([]string{"RS256"}), jwt.WithIssuer("app"), jwt.WithSubject("a.serviceaccount@example"), jwt.WithIssuedAt())
		if names := slices.Sorted(maps.Keys(claims)); err != nil || !slices.Equal(names, []string{"exp", "iat", "iss", "sub"}) {
			t.Errorf("the assertion has %v: %v", names, err)
		} else if span := claims["exp"].(float64) - claims["iat"].(float64); span > 3600 {
			t.Errorf("the assertion spans %v seconds", span)
		}

		r.PostForm.Del("assertion")
		want := url.Values{
			"grant_type": {"urn:ietf:params:oauth:grant-type:jwt-bearer"},
			"client_id":  {"app"}, "client_secret": {clientSecret}, "scope": {"user group.read"},
		}
		if diff := cmp.Diff(want, r.PostForm); diff != "" || r.Header.Get("Authorization") != "" || r.UserAgent() != "test/1" {
			t.Errorf("headers %v, form (-want +got):\n%s", r.Header, diff)
		}
		_, _ = io.WriteString(w, `{"access_token":"granted"}`)
	})

	credentials := account.Credentials()
	if requests.Load() != 0 {
		t.Error("signed in before any request needed it")
	}
	if got, err := credentials.Authorization(t.Context()); got != "Bearer granted" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestExpiryMayBeAStringOrANumber(t *testing.T) {
	for _, expiresIn := range []string{`"86400"`, `86400`} {
		account, _ := accountWithTokenEndpoint(t, func(w http.ResponseWriter, _ *http.Request) {
			_, _ = fmt.Fprintf(w, `{"access_token":"granted","expires_in":%s}`, expiresIn)
		})
		before := time.Now()
		token, err := account.signIn(t.Context(), http.DefaultClient)
		if err != nil || token.Expiry.Before(before.Add(24*time.Hour)) {
			t.Errorf("%s: got %v, %v", expiresIn, token, err)
		}
	}
}

func TestRefusalIsRememberedAndHoldsNoSecret(t *testing.T) {
	const redactedSecrets = "*** *** ***.***.***"
	for name, test := range map[string]struct {
		format string
		want   Error
	}{
		"OAuth's shape":   {`{"error":"invalid_scope","error_description":%q}`, Error{Code: "invalid_scope", Description: redactedSecrets}},
		"the API's shape": {`{"code":"BAD_REQUEST","description":%q}`, Error{Code: "BAD_REQUEST", Description: redactedSecrets}},
		"a web page":      {`<p>%q</p>`, Error{}},
	} {
		t.Run(name, func(t *testing.T) {
			account, requests := accountWithTokenEndpoint(t, func(w http.ResponseWriter, r *http.Request) {
				w.WriteHeader(http.StatusBadRequest)
				_, _ = fmt.Fprintf(w, test.format, clientSecret+" "+url.QueryEscape(clientSecret)+" "+r.PostFormValue("assertion"))
			})
			test.want.Status, test.want.Scopes = http.StatusBadRequest, account.Scopes

			credentials := account.Credentials()
			for range 3 {
				_, err := credentials.Authorization(t.Context())
				refusal, _ := errors.AsType[*Error](err)
				if diff := cmp.Diff(&test.want, refusal); diff != "" {
					t.Fatalf("%v (-want +got):\n%s", err, diff)
				}
				if text := err.Error(); strings.Contains(text, "hush") || !strings.Contains(text, strings.TrimSpace("400 "+test.want.Code)) {
					t.Errorf("the error reads %q", text)
				}
			}
			if requests.Load() != 1 {
				t.Errorf("%d sign-ins, want 1", requests.Load())
			}
		})
	}
}

func TestOutageIsNoRefusal(t *testing.T) {
	for _, status := range []int{http.StatusTooManyRequests, http.StatusServiceUnavailable} {
		const noAssertion = ""
		err := ServiceAccount{}.replyError(&oauth2.RetrieveError{Response: &http.Response{StatusCode: status}}, noAssertion)
		if _, refused := errors.AsType[*Error](err); refused || !strings.Contains(err.Error(), fmt.Sprint(status)) {
			t.Errorf("%d: got %v", status, err)
		}
	}
}

func TestSignInIsRetriedButNotRedirectedElsewhere(t *testing.T) {
	elsewhere, requestsElsewhere := accountWithTokenEndpoint(t, http.NotFound)
	var failed atomic.Bool
	account, requests := accountWithTokenEndpoint(t, func(w http.ResponseWriter, r *http.Request) {
		if !failed.Swap(true) {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		http.Redirect(w, r, elsewhere.TokenURL, http.StatusTemporaryRedirect)
	})

	_, err := account.Credentials().Authorization(t.Context())
	if err == nil || !strings.Contains(err.Error(), "another host") || requests.Load() != 2 || requestsElsewhere.Load() != 0 {
		t.Errorf("got %v after %d requests, and %d elsewhere", err, requests.Load(), requestsElsewhere.Load())
	}
}

func TestFixedToken(t *testing.T) {
	credentials := Token("given\n")
	if got, err := credentials.Authorization(t.Context()); got != "Bearer given" || err != nil || credentials.Invalidate(got) {
		t.Errorf("got %q, %v; want a token that cannot be renewed", got, err)
	}
}
