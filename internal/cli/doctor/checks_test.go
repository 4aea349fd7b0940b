package doctor

import (
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

// useRefusingTokenServer points the settings at a server that refuses every sign-in, and quotes the credentials in its error.
func useRefusingTokenServer(serverClockAhead time.Duration) func(*testTenant) {
	return func(tn *testTenant) {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Date", time.Now().Add(serverClockAhead).UTC().Format(http.TimeFormat))
			w.Header().Set("Content-Type", "application/json")
			w.WriteHeader(http.StatusBadRequest)
			fmt.Fprintf(w, `{"error": "invalid_grant", "error_description": "%s, %s and admin@example.com"}`, r.FormValue("client_id"), r.FormValue("client_secret"))
		}))
		tn.t.Cleanup(server.Close)
		tn.env["LINEWORKS_TOKEN_URL"] = server.URL
	}
}

func TestChecks(t *testing.T) {
	type env = map[string]string
	type check struct {
		options sandbox.Options
		env     env
		prepare func(*testTenant)
		// notOK lists the verdict and check of each finding that is not OK. mention is a text that some finding must contain.
		notOK, mention string
	}
	hang := func(operation string) func(*testTenant) {
		return func(tn *testTenant) {
			tn.config.RequestTimeout = time.Second
			tn.Inject(sandbox.Fault{Operation: operation, Hang: true})
		}
	}
	const noDirectoryScopeWarnings = "warn user types, warn levels, warn positions, warn custom properties"
	runConcurrently(t, map[string]check{
		"healthy":          {mention: "240 requests a minute"},
		"no domain":        {env: env{"LINEWORKS_DOMAIN_ID": ""}, mention: "the app's own domain"},
		"read-only":        {env: env{"LINEWORKS_SCOPES": "directory.read"}, mention: "fine for plan"},
		"members only":     {env: env{"LINEWORKS_SCOPES": "user"}, notOK: "warn scopes, " + noDirectoryScopeWarnings, mention: "cannot read teams or groups"},
		"useless scope":    {env: env{"LINEWORKS_SCOPES": "user.email.read"}, notOK: "FAIL scopes", mention: "OAuth Scopes"},
		"no secret":        {env: env{"LINEWORKS_CLIENT_SECRET": ""}, notOK: "FAIL settings", mention: "LINEWORKS_CLIENT_SECRET"},
		"bad key":          {env: env{"LINEWORKS_PRIVATE_KEY": "hunter2"}, notOK: "FAIL settings", mention: "Developer Console"},
		"wrong secret":     {env: env{"LINEWORKS_CLIENT_SECRET": "hunter2"}, notOK: "FAIL sign-in", mention: "all four must be of one app"},
		"wrong domain":     {env: env{"LINEWORKS_DOMAIN_ID": "40000009"}, notOK: "FAIL domain", mention: "LINEWORKS_DOMAIN_ID"},
		"expired token":    {env: env{"LINEWORKS_ACCESS_TOKEN": "hunter2"}, notOK: "FAIL API", mention: "24 hours"},
		"access token":     {prepare: func(tn *testTenant) { tn.env["LINEWORKS_ACCESS_TOKEN"] = tn.AccessToken() }, mention: "whether it may write"},
		"wrong path":       {prepare: func(tn *testTenant) { tn.env["LINEWORKS_API_URL"] += "/v2" }, notOK: "FAIL API", mention: "includes /v1.0"},
		"misplaced":        {prepare: func(tn *testTenant) { tn.env["LINEWORKS_DOMAIN_ID"] = tn.env["LINEWORKS_CLIENT_SECRET"] }, notOK: "FAIL settings", mention: "domain_id"},
		"wrong SCIM token": {env: env{"LINEWORKS_SCIM_TOKEN": "hunter2"}, notOK: "FAIL SCIM", mention: "Provisioning app"},
		"SCIM alone": {
			env:   env{"LINEWORKS_CLIENT_ID": "", "LINEWORKS_CLIENT_SECRET": "", "LINEWORKS_SERVICE_ACCOUNT": "", "LINEWORKS_PRIVATE_KEY": ""},
			notOK: "warn settings", mention: "the token is accepted",
		},
		"levels off":     {options: sandbox.Options{LevelsOff: true}, notOK: "warn levels", mention: "Admin console"},
		"lower rate":     {options: sandbox.Options{RateLimit: 100}, notOK: "warn plan", mention: "100 requests"},
		"scope withheld": {options: sandbox.Options{GrantedScopes: []string{"directory.read"}}, notOK: "FAIL sign-in, warn scopes", mention: "LINEWORKS_SCOPES=directory.read"},
		"Free plan":      {options: sandbox.Options{FreePlan: true}, notOK: "FAIL sign-in, warn scopes, warn plan", mention: "the Free plan's rate"},
		"Free plan, read": {
			options: sandbox.Options{FreePlan: true}, env: env{"LINEWORKS_SCOPES": "user.read,group.read,orgunit.read"},
			notOK: "warn plan, " + noDirectoryScopeWarnings, mention: "fine for plan",
		},
		"clock ahead":    {prepare: useRefusingTokenServer(-10 * time.Minute), notOK: "FAIL clock, FAIL sign-in", mention: "ahead of the server's"},
		"clock behind":   {prepare: useRefusingTokenServer(2 * time.Hour), notOK: "FAIL clock, FAIL sign-in", mention: "behind the server's"},
		"clock right":    {prepare: useRefusingTokenServer(0), notOK: "FAIL sign-in", mention: "within a minute"},
		"silent sign-in": {prepare: hang("POST /token"), notOK: "FAIL sign-in", mention: "no usable answer within 1s"},
		"silent API":     {prepare: func(tn *testTenant) { tn.env["LINEWORKS_ACCESS_TOKEN"] = tn.AccessToken(); hang("*")(tn) }, notOK: "FAIL API", mention: "no usable answer"},
		"a proxy's {}":   {prepare: func(tn *testTenant) { tn.Inject(sandbox.Fault{Operation: "*", Status: 200, Body: "{}"}) }, notOK: "FAIL API", mention: "any proxy"},
	}, func(t *testing.T, c check) {
		tn := newTenant(t, c.options)
		if maps.Copy(tn.env, c.env); c.prepare != nil {
			c.prepare(tn)
		}
		e := Examine(t.Context(), tn.config)
		var notOK, said []string
		for _, f := range e.Findings {
			if said = append(said, f.Text, f.Fix); f.Verdict != OK {
				notOK = append(notOK, string(f.Verdict)+" "+f.Check)
			}
		}
		if strings.Join(notOK, ", ") != c.notOK || e.Failed() != strings.Contains(c.notOK, "FAIL") || !strings.Contains(strings.Join(said, "\n"), c.mention) {
			t.Errorf("want %q and a mention of %q, got\n%s", c.notOK, c.mention, e)
		}
		tn.assertNothingPrivate(e.String())
		if slices.ContainsFunc(tn.Requests(), func(r sandbox.Request) bool { return r.Method != http.MethodGet && r.Path != "/token" }) {
			t.Error("the checks sent a write")
		}
	})
}
