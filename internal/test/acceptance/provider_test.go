package acceptance

import (
	"encoding/base64"
	"fmt"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

const allUsersDataSourceHCL = `data "lineworks_users" "all" {}` + "\n"

func providerHCL(lines ...string) string {
	return "provider \"lineworks\" {\n" + strings.Join(lines, "\n") + "\n}\n"
}

func TestEveryWayToSignIn(t *testing.T) {
	r := startTestRun(t, sandbox.Options{WithSuperAdministrator: true})
	key := r.server.Environment()["LINEWORKS_PRIVATE_KEY"]
	r.writeFile("key.pem", strings.ReplaceAll(key, "\n", "\r\n"))
	r.setProviderEnv("private_key", "not a key")
	r.unsetProviderEnv("domain_id")
	for _, line := range []string{
		fmt.Sprintf("private_key_file = %q", r.filePath("key.pem")),
		fmt.Sprintf("private_key = %q", strings.ReplaceAll(key, "\n", `\n`)),
		fmt.Sprintf("private_key = %q", base64.StdEncoding.EncodeToString([]byte(key))),
		fmt.Sprintf("access_token = %q", r.server.AccessToken()),
	} {
		r.mustApply(providerHCL(line) + allUsersDataSourceHCL)
		r.assertIncludesJSON(r.resourcesInState()["data.lineworks_users.all"], `{"domain_id": 10000001, "users": [{"is_administrator": true}]}`)
	}
}

func TestCredentialsAreFirstNeededByTheFirstRequest(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.unsetProviderEnv("client_secret")
	r.unsetProviderEnv("private_key")
	r.savePlan(memberHCL("sato", `custom_properties = { hobby = "a" }`))
	r.terraform(exitSuccess, "validate")
	r.terraform(exitError, "apply", "saved").AssertContains("credentials are missing", "client_secret (LINEWORKS_CLIENT_SECRET), private_key (LINEWORKS_PRIVATE_KEY)")
	assertEqual(r, "requests", len(r.server.Requests()), 0)
}

func TestTheProviderBlockMayBeUnknownAtPlanTime(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	unknownAtPlanHCL := fmt.Sprintf("resource \"terraform_data\" \"late\" {\n input = { url = %q, domain = 10000002 }\n}\n",
		r.server.Environment()["LINEWORKS_API_URL"])
	block := providerHCL(`api_url = terraform_data.late.output.url`, `domain_id = terraform_data.late.output.domain`)
	r.savePlan(unknownAtPlanHCL + block + memberHCL("sato", `custom_properties = { hobby = "a" }`))
	assertEqual(r, "requests", len(r.server.Requests()), 0)
	r.applySavedPlan()
	r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"domainId": 10000002}`)
}

func TestADriftCheckRunsOnReadOnlyScopes(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(memberHCL("sato") + userTypeHCL("staff"))
	r.setProviderEnv("scopes", "directory.read, user.read")
	r.assertEmptyPlan()
	r.applyExpectingError(memberHCL("sato", `task = "a"`)+userTypeHCL("staff")).AssertContains("answered 403", `needs "directory", not "directory.read"`)
	r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"], `{"task": null}`)
}

func TestEachRefusalSaysWhatToDo(t *testing.T) {
	t.Parallel()
	member := memberHCL("sato")
	for name, c := range map[string]struct {
		options      sandbox.Options
		config       string
		errorPhrases []string
	}{
		"wrong secret":       {config: providerHCL(`client_secret = "wrong"`) + member, errorPhrases: []string{"sign-in was refused", "Check client_id, client_secret"}},
		"wrong token":        {config: providerHCL(`access_token = "wrong"`) + member, errorPhrases: []string{"answered 401", "get a new one"}},
		"missing scope":      {options: sandbox.Options{GrantedScopes: []string{"user"}}, config: member, errorPhrases: []string{"invalid_scope", "OAuth Scopes"}},
		"Free plan, sign-in": {options: sandbox.Options{FreePlan: true}, config: member, errorPhrases: []string{"Free plan is read-only", `["user.read"]`}},
		"Free plan, write": {options: sandbox.Options{FreePlan: true}, config: providerHCL(`scopes = ["user.read"]`) + member,
			errorPhrases: []string{"403", "Free plan is read-only"}},
		"user types off": {options: sandbox.Options{UserTypesOff: true}, config: userTypeHCL("staff"),
			errorPhrases: []string{"user types switched off", "Admin console"}},
		"levels off": {
			options: sandbox.Options{LevelsOff: true}, config: memberHCL("sato", `organizations = [{ level_id = "externalKey:L1" }]`),
			errorPhrases: []string{"job levels switched off"},
		},
		"bad settings": {
			config: providerHCL(`private_key = "x"`, `max_deletions = -2`, `user_on_destroy = "erase"`,
				`requests_per_minute = 0`, `token_url = "ftp://127.0.0.1/"`) + member,
			errorPhrases: []string{"for private_key", "for max_deletions (or LINEWORKS_MAX_DELETIONS)", "for user_on_destroy", "for requests_per_minute", "for token_url"},
		},
		"no key file": {config: providerHCL(`private_key_file = "/no/such/file"`) + member, errorPhrases: []string{"for private_key_file", "no such file"}},
	} {
		t.Run(name, func(t *testing.T) {
			startTestRun(t, c.options).applyExpectingError(c.config).AssertContains(c.errorPhrases...)
		})
	}
}

func TestAnAPIURLWithoutItsPathIsExplained(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(memberHCL("sato"))
	r.setProviderEnv("api_url", strings.TrimSuffix(r.server.Environment()["LINEWORKS_API_URL"], "/v1.0"))
	r.terraform(exitError, "plan").AssertContains("Check api_url, which includes /v1.0")
}
