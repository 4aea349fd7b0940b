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

// signIn is a valid sign-in, with claims and form fields laid over it.
type signIn struct {
	claims jwt.MapClaims
	form   url.Values
	method jwt.SigningMethod
	key    *rsa.PrivateKey
}

func (s *tenant) signIn(in signIn) response {
	s.t.Helper()
	env := s.Environment()
	var err error
	if in.key == nil {
		in.key, err = jwt.ParseRSAPrivateKeyFromPEM([]byte(env["LINEWORKS_PRIVATE_KEY"]))
		s.must(err)
	}
	if in.method == nil {
		in.method = jwt.SigningMethodRS256
	}
	claims := jwt.MapClaims{
		"iss": env["LINEWORKS_CLIENT_ID"], "sub": env["LINEWORKS_SERVICE_ACCOUNT"], "iat": epoch.Unix(), "exp": epoch.Unix() + 3600,
	}
	maps.Copy(claims, in.claims)
	maps.DeleteFunc(claims, func(_ string, claim any) bool { return claim == nil })
	assertion, err := jwt.NewWithClaims(in.method, claims).SignedString(in.key)
	s.must(err)
	form := url.Values{
		"grant_type": {"urn:ietf:params:oauth:grant-type:jwt-bearer"}, "assertion": {assertion}, "scope": {"directory"},
		"client_id": {env["LINEWORKS_CLIENT_ID"]}, "client_secret": {env["LINEWORKS_CLIENT_SECRET"]},
	}
	maps.Copy(form, in.form)
	r, err := s.try(s.t.Context(), http.MethodPost, env["LINEWORKS_TOKEN_URL"], "application/x-www-form-urlencoded", form.Encode())
	s.must(err)
	return r
}

func asking(scope string) signIn { return signIn{form: url.Values{"scope": {scope}}} }

func TestSignInGivesAWorkingToken(t *testing.T) {
	s := start(t, sandbox.Options{})
	for _, scope := range []string{"user,orgunit.read", "user orgunit.read"} {
		granted := s.signIn(asking(scope)).is(200).has("expires_in", `"86400"`, "token_type", `"Bearer"`, "scope", `"user,orgunit.read"`)
		s.token = granted.text("access_token")
		s.api("GET /orgunits", "").is(200)

		refresh := url.Values{"grant_type": {"refresh_token"}, "refresh_token": {granted.text("refresh_token")}}
		s.token = s.signIn(signIn{form: refresh}).is(200).text("access_token")
		s.api("GET /users", "").is(200)
	}
	first := s.Requests()[0]
	equal(t, "operation", first.Operation, "POST /token")
	equal(t, "bytes kept of the credentials", len(first.Body), 0)
}

func TestSignInRefusals(t *testing.T) {
	s := start(t, sandbox.Options{GrantedScopes: []string{"directory"}})
	otherKey, err := rsa.GenerateKey(rand.Reader, 2048)
	s.must(err)
	for code, attempts := range map[string]map[string]signIn{
		"invalid_grant": {
			"another key":           {key: otherKey},
			"another algorithm":     {method: jwt.SigningMethodRS512},
			"wrong issuer":          {claims: jwt.MapClaims{"iss": "other"}},
			"wrong subject":         {claims: jwt.MapClaims{"sub": "other"}},
			"no iat":                {claims: jwt.MapClaims{"iat": nil}},
			"no exp":                {claims: jwt.MapClaims{"exp": nil}},
			"iat as text":           {claims: jwt.MapClaims{"iat": "1933437600"}},
			"iat ahead":             {claims: jwt.MapClaims{"iat": epoch.Unix() + 600}},
			"expired":               {claims: jwt.MapClaims{"iat": epoch.Unix() - 900, "exp": epoch.Unix() - 600}},
			"over an hour":          {claims: jwt.MapClaims{"exp": epoch.Unix() + 3601}},
			"unknown refresh token": {form: url.Values{"grant_type": {"refresh_token"}, "refresh_token": {"x"}}},
		},
		"invalid_client": {
			"wrong secret": {form: url.Values{"client_secret": {"x"}}},
			"wrong client": {form: url.Values{"client_id": {"x"}}},
		},
		"invalid_scope":          {"none": asking(""), "not granted": asking("directory,user")},
		"unsupported_grant_type": {"password": {form: url.Values{"grant_type": {"password"}}}},
	} {
		for name, attempt := range attempts {
			r := s.signIn(attempt)
			equal(t, name, r.text("error"), code)
			equal(t, name+": class of status", r.status/100, 4)
		}
	}
}

func TestTokensEnd(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.RevokeTokens()
	s.api("GET /users", "").is(401).has("code", `"UNAUTHORIZED"`)
	s.token = s.AccessToken()
	s.api("GET /users", "").is(200)
	s.wait(24 * time.Hour)
	s.api("GET /users", "").is(401)
}

func TestScopes(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.addMember("mori", "")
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
			if r := s.api(call, "{}"); allowed[i] {
				r.is(200)
			} else {
				r.has("code", `"FORBIDDEN"`).refuses(403, "has not permission api scope")
			}
		}
	}
}

func TestFreePlanOnlyReads(t *testing.T) {
	s := start(t, sandbox.Options{FreePlan: true})
	s.signIn(asking("directory.read")).is(400).has("error", `"invalid_scope"`)
	s.token = s.signIn(asking("user.read")).is(200).text("access_token")
	equal(t, "limit", s.api("GET /users", "").is(200).header.Get("RateLimit-Limit"), "60")
	s.api("POST /users", member("mori", "")).is(403)
}
