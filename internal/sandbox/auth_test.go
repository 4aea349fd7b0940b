package sandbox_test

import (
	"crypto/rand"
	"crypto/rsa"
	"maps"
	"net/http"
	"net/url"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"terraform-provider-lineworks/internal/sandbox"
)

// signInOverrides holds what differs from a valid sign-in. A nil claim is left out.
type signInOverrides struct {
	claims jwt.MapClaims
	form   url.Values
	method jwt.SigningMethod
	key    *rsa.PrivateKey
}

func (s *testSandbox) signIn(overrides signInOverrides) response {
	s.t.Helper()
	env := s.Environment()
	var err error
	if overrides.key == nil {
		overrides.key, err = jwt.ParseRSAPrivateKeyFromPEM([]byte(env["LINEWORKS_PRIVATE_KEY"]))
		s.mustSucceed(err)
	}
	if overrides.method == nil {
		overrides.method = jwt.SigningMethodRS256
	}
	claims := jwt.MapClaims{
		"iss": env["LINEWORKS_CLIENT_ID"], "sub": env["LINEWORKS_SERVICE_ACCOUNT"], "iat": clockStart.Unix(), "exp": clockStart.Unix() + 3600,
	}
	maps.Copy(claims, overrides.claims)
	maps.DeleteFunc(claims, func(_ string, claim any) bool { return claim == nil })
	assertion, err := jwt.NewWithClaims(overrides.method, claims).SignedString(overrides.key)
	s.mustSucceed(err)
	form := url.Values{
		"grant_type": {"urn:ietf:params:oauth:grant-type:jwt-bearer"}, "assertion": {assertion}, "scope": {"directory"},
		"client_id": {env["LINEWORKS_CLIENT_ID"]}, "client_secret": {env["LINEWORKS_CLIENT_SECRET"]},
	}
	maps.Copy(form, overrides.form)
	r, err := s.tryRequest(s.t.Context(), http.MethodPost, env["LINEWORKS_TOKEN_URL"], "application/x-www-form-urlencoded", form.Encode())
	s.mustSucceed(err)
	return r
}

func withScope(scope string) signInOverrides {
	return signInOverrides{form: url.Values{"scope": {scope}}}
}

func TestSignInGivesAWorkingToken(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	for _, scope := range []string{"user,orgunit.read", "user orgunit.read"} {
		granted := s.signIn(withScope(scope)).expectStatus(200).expectJSON("expires_in", `"86400"`, "token_type", `"Bearer"`, "scope", `"user,orgunit.read"`)
		s.token = granted.textAt("access_token")
		s.callAPI("GET /orgunits", noBody).expectStatus(200)

		refresh := url.Values{"grant_type": {"refresh_token"}, "refresh_token": {granted.textAt("refresh_token")}}
		s.token = s.signIn(signInOverrides{form: refresh}).expectStatus(200).textAt("access_token")
		s.callAPI("GET /users", noBody).expectStatus(200)
	}
	first := s.Requests()[0]
	assertEqual(t, "operation", first.Operation, "POST /token")
	assertEqual(t, "bytes kept of the credentials", len(first.Body), 0)
}

func TestSignInRefusals(t *testing.T) {
	s := startSandbox(t, sandbox.Options{GrantedScopes: []string{"directory"}})
	otherKey, err := rsa.GenerateKey(rand.Reader, 2048)
	s.mustSucceed(err)
	for code, attempts := range map[string]map[string]signInOverrides{
		"invalid_grant": {
			"another key":           {key: otherKey},
			"another algorithm":     {method: jwt.SigningMethodRS512},
			"wrong issuer":          {claims: jwt.MapClaims{"iss": "other"}},
			"wrong subject":         {claims: jwt.MapClaims{"sub": "other"}},
			"no iat":                {claims: jwt.MapClaims{"iat": nil}},
			"no exp":                {claims: jwt.MapClaims{"exp": nil}},
			"iat as text":           {claims: jwt.MapClaims{"iat": "1933437600"}},
			"iat ahead":             {claims: jwt.MapClaims{"iat": clockStart.Unix() + 600}},
			"expired":               {claims: jwt.MapClaims{"iat": clockStart.Unix() - 900, "exp": clockStart.Unix() - 600}},
			"over an hour":          {claims: jwt.MapClaims{"exp": clockStart.Unix() + 3601}},
			"unknown refresh token": {form: url.Values{"grant_type": {"refresh_token"}, "refresh_token": {"x"}}},
		},
		"invalid_client": {
			"wrong secret": {form: url.Values{"client_secret": {"x"}}},
			"wrong client": {form: url.Values{"client_id": {"x"}}},
		},
		"invalid_scope":          {"none": withScope(""), "not granted": withScope("directory,user")},
		"unsupported_grant_type": {"password": {form: url.Values{"grant_type": {"password"}}}},
	} {
		for name, attempt := range attempts {
			r := s.signIn(attempt)
			assertEqual(t, name, r.textAt("error"), code)
			assertEqual(t, name+": class of status", r.status/100, 4)
		}
	}
}

func TestTokensEnd(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.RevokeTokens()
	s.callAPI("GET /users", noBody).expectStatus(401).expectJSON("code", `"UNAUTHORIZED"`)
	s.token = s.AccessToken()
	s.callAPI("GET /users", noBody).expectStatus(200)
	s.advanceClock(24 * time.Hour)
	s.callAPI("GET /users", noBody).expectStatus(401)
}

func TestScopes(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.addMember("mori", noProperties)
	calls := []string{"GET /users", "PATCH /users/externalKey:mori", "GET /orgunits", "GET /directory/levels", "GET /groups"}
	for scope, allowed := range map[string][]bool{
		"directory":         {true, true, true, true, true},
		"directory.read":    {true, false, true, true, true},
		"user":              {true, true, false, false, false},
		"user.read":         {true, false, false, false, false},
		"orgunit.read":      {false, false, true, false, false},
		"group.read":        {false, false, false, false, true},
		"user.profile.read": {false, false, false, false, false},
	} {
		s.token = s.AccessToken(scope)
		for i, call := range calls {
			if r := s.callAPI(call, "{}"); allowed[i] {
				r.expectStatus(200)
			} else {
				r.expectJSON("code", `"FORBIDDEN"`).expectError(403, "has not permission api scope")
			}
		}
	}
}

func TestFreePlanOnlyReads(t *testing.T) {
	s := startSandbox(t, sandbox.Options{FreePlan: true})
	s.signIn(withScope("directory.read")).expectStatus(400).expectJSON("error", `"invalid_scope"`)
	s.token = s.signIn(withScope("user.read")).expectStatus(200).textAt("access_token")
	assertEqual(t, "limit", s.callAPI("GET /users", noBody).expectStatus(200).header.Get("RateLimit-Limit"), "60")
	s.callAPI("POST /users", memberJSON("mori", noProperties)).expectStatus(403)
}
