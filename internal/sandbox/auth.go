package sandbox

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

const (
	clientID        = "sandbox-client"
	serviceAccount  = "sandbox.serviceaccount@example.com"
	signInOperation = "POST /token"
	assertionGrant  = "urn:ietf:params:oauth:grant-type:jwt-bearer"

	tokenLife        = 24 * time.Hour
	maxAssertionLife = time.Hour
	clockSkew        = time.Minute
)

var (
	freePlanScopes = []string{"user.read", "group.read", "orgunit.read", "user.email.read", "user.profile.read"}
	paidPlanScopes = append([]string{"directory", "directory.read", "user", "group", "orgunit"}, freePlanScopes...)
)

var errUnauthorized = &apiError{http.StatusUnauthorized, "UNAUTHORIZED", "the access token is missing, unknown or expired"}

type signingKey struct {
	public *rsa.PublicKey
	pem    string
}

// sharedSigningKey is shared by all servers, because making an RSA key takes longer than most tests.
var sharedSigningKey = sync.OnceValues(func() (signingKey, error) {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		return signingKey{}, fmt.Errorf("generating the service account's key: %w", err)
	}
	encoded, err := x509.MarshalPKCS8PrivateKey(key)
	if err != nil {
		return signingKey{}, fmt.Errorf("encoding the service account's key: %w", err)
	}
	return signingKey{&key.PublicKey, string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: encoded}))}, nil
})

type accessToken struct {
	scopes []string
	expiry time.Time
}

// tokenIssuer issues and checks OAuth tokens. grantedScopes are those that the app may ask for.
type tokenIssuer struct {
	key           signingKey
	clientSecret  string
	scimToken     string
	grantedScopes []string
	now           func() time.Time // time.Now, except in this package's tests
	accessTokens  map[string]accessToken
	refreshTokens map[string][]string
}

func newTokenIssuer(options Options) (*tokenIssuer, error) {
	key, err := sharedSigningKey()
	if err != nil {
		return nil, err
	}
	offered := paidPlanScopes
	if options.FreePlan {
		offered = freePlanScopes
	}
	granted := slices.DeleteFunc(slices.Clone(offered), func(scope string) bool {
		return options.GrantedScopes != nil && !slices.Contains(options.GrantedScopes, scope)
	})
	return &tokenIssuer{
		key: key, clientSecret: rand.Text(), scimToken: rand.Text(), grantedScopes: granted, now: options.realNow,
		accessTokens: map[string]accessToken{}, refreshTokens: map[string][]string{},
	}, nil
}

// AccessToken issues a token without a sign-in. Given no scopes, it has all that the app may ask for.
func (s *Server) AccessToken(scopes ...string) string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(scopes) == 0 {
		scopes = s.tokenIssuer.grantedScopes
	}
	return s.tokenIssuer.issue(scopes)
}

// RevokeTokens invalidates every OAuth token issued so far. The SCIM token stays valid.
func (s *Server) RevokeTokens() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.tokenIssuer.revoke()
}

func (a *tokenIssuer) revoke() {
	clear(a.accessTokens)
	clear(a.refreshTokens)
}

func (a *tokenIssuer) issue(scopes []string) string {
	token := rand.Text()
	a.accessTokens[token] = accessToken{scopes, a.now().Add(tokenLife)}
	return token
}

func (a *tokenIssuer) answerTokenRequest(header http.Header, body []byte) reply {
	form, err := url.ParseQuery(string(body))
	if err != nil || !hasMediaType(header, "application/x-www-form-urlencoded") {
		return oauthError(http.StatusBadRequest, "invalid_request", "The body is not a form.")
	}
	if form.Get("client_id") != clientID || form.Get("client_secret") != a.clientSecret {
		return oauthError(http.StatusUnauthorized, "invalid_client", "The client ID or the client secret is wrong.")
	}
	switch form.Get("grant_type") {
	case assertionGrant:
		return a.grantForAssertion(form)
	case "refresh_token":
		scopes, ok := a.refreshTokens[form.Get("refresh_token")]
		if !ok {
			return oauthError(http.StatusBadRequest, "invalid_grant", "The refresh token is not valid.")
		}
		return okReply(a.tokenBody(scopes))
	default:
		return oauthError(http.StatusBadRequest, "unsupported_grant_type", "The grant type is not supported.")
	}
}

func (a *tokenIssuer) grantForAssertion(form url.Values) reply {
	if err := a.verify(form.Get("assertion")); err != nil {
		return oauthError(http.StatusBadRequest, "invalid_grant", "The assertion is not valid: "+err.Error())
	}
	scopes := strings.Fields(strings.ReplaceAll(form.Get("scope"), ",", " "))
	notGranted := func(scope string) bool { return !slices.Contains(a.grantedScopes, scope) }
	if len(scopes) == 0 || slices.ContainsFunc(scopes, notGranted) {
		return oauthError(http.StatusBadRequest, "invalid_scope", "Request scope is not valid.")
	}
	body, refreshToken := a.tokenBody(scopes), rand.Text()
	body["refresh_token"] = refreshToken
	a.refreshTokens[refreshToken] = scopes
	return okReply(body)
}

func (a *tokenIssuer) tokenBody(scopes []string) Object {
	return Object{
		"access_token": a.issue(scopes),
		"token_type":   "Bearer",
		"scope":        strings.Join(scopes, ","),
		// LINE WORKS sends a string, although RFC 6749 specifies a number.
		"expires_in": strconv.Itoa(int(tokenLife.Seconds())),
	}
}

func (a *tokenIssuer) verify(assertion string) error {
	// Unlike the typed claims, MapClaims refuses times given as strings, as the vendor does.
	claims := jwt.MapClaims{}
	_, err := jwt.ParseWithClaims(assertion, claims, func(*jwt.Token) (any, error) { return a.key.public, nil },
		jwt.WithValidMethods([]string{"RS256"}), jwt.WithIssuer(clientID), jwt.WithSubject(serviceAccount),
		jwt.WithExpirationRequired(), jwt.WithIssuedAt(), jwt.WithLeeway(clockSkew), jwt.WithTimeFunc(a.now))
	if err != nil {
		return fmt.Errorf("verifying the JWT: %w", err)
	}
	if asOrZero[float64](claims["exp"])-asOrZero[float64](claims["iat"]) > maxAssertionLife.Seconds() {
		return errors.New("iat must be given, and exp at most an hour after it")
	}
	return nil
}

func oauthError(status int, code, description string) reply {
	return jsonReply(status, Object{"error": code, "error_description": description})
}

// authorize checks that a request's token may use the route.
func (a *tokenIssuer) authorize(header http.Header, t requestTarget) error {
	r := t.route
	bearer, isBearer := strings.CutPrefix(header.Get("Authorization"), "Bearer ")
	if t.isSCIM && isBearer && bearer == a.scimToken {
		return nil
	}
	token, ok := a.accessTokens[bearer]
	if t.isSCIM || !isBearer || !ok || !a.now().Before(token.expiry) {
		return errUnauthorized
	}
	// A ".read" scope allows only GET, and "directory" covers every resource type.
	for _, scope := range token.scopes {
		if r.method == http.MethodGet {
			scope = strings.TrimSuffix(scope, ".read")
		}
		if scope == "directory" || scope == r.resourceType.oauthScope {
			return nil
		}
	}
	return forbidden("has not permission api scope")
}

func hasMediaType(header http.Header, expected string) bool {
	mediaType, _, err := mime.ParseMediaType(header.Get("Content-Type"))
	return err == nil && mediaType == expected
}
