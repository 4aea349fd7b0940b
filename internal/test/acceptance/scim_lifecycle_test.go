package acceptance

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:sato> stands for the ID of that object in the sandbox, a fake of the API.
// Where the API's documentation leaves a behaviour open, the forgiving sandbox is lenient and the awkward one is strict.

func TestDestroyingASCIMMemberSuspendsThemAndACreateSaysHowToTakeThemBack(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		sato := scimUserHCL("sato", `external_key = "K"`)
		r.mustApply(sato + scimUserHCL("kept") + memberHCL("other"))
		r.markLoggedIn("sato")
		r.planExpectingError(sato+scimUserHCL("kept")+memberHCL("other"), "-replace=lineworks_scim_user.sato").
			AssertContains("cannot be replaced", "starts with a destroy, which suspends them")
		r.planExpectingError(sato+scimUserHCL("moved", `user_name = "Kept@example.com"`)+scimUserHCL("other")).
			AssertContains("destroys and creates the same member", `"kept@example.com"`, `"other@example.com"`)

		// A plan that was saved under user_on_destroy = "abandon" only drops the members from state, whatever the settings are at apply.
		r.setProviderEnv("user_on_destroy", "abandon")
		r.setProviderEnv("max_deletions", "0")
		r.savePlan(sato).AssertLacks("suspends")
		r.unsetProviderEnv("user_on_destroy")
		r.unsetProviderEnv("max_deletions")
		r.applySavedPlan().AssertContains("2 destroyed")
		r.assertNoWrites()

		r.mustApply(emptyConfig).AssertContains("SCIM cannot delete", "only suspends them").AssertLacks("lost")
		r.assertWrites("DELETE /Users/<user:sato>")
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"isSuspended": true, "isDeleted": false}`)
		r.applyExpectingError(scimUserHCL("sato")+scimUserHCL("new", `external_key = "K"`)).
			AssertContains("already exists", "has this user_name", "has this external_key", r.expandPlaceholders(`id = "<user:sato>"`), "active = true takes them back")
		r.applyAndAssertEmptyPlan(scimUserHCL("sato", `external_key = "K"`, `active = true`) + importHCL("lineworks_scim_user.sato", "externalKey:K"))
		r.assertSCIMPatch("replace active")
	})
}

func TestAnInactiveSCIMMemberIsCreatedAndThenSuspended(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		config := scimUserHCL("sato", `active = false`)
		out := r.mustApply(config).AssertContains("This plan suspends members")
		r.assertWrites(`POST /Users {"schemas": ["urn:ietf:params:scim:schemas:core:2.0:User"], "userName": "sato@example.com", "name": {"familyName": "山田"}, "active": true,
				"emails": [{"type": "other", "primary": false, "value": "sato@example.net"}]}`,
			`PATCH /Users/<user:sato> {"schemas": ["urn:ietf:params:scim:api:messages:2.0:PatchOp"], "Operations": [{"op": "replace", "path": "active", "value": false}]}`)
		if r.isAwkwardSandbox {
			out.AssertContains("Warning: Cannot update member sato@example.com (active)", "yet to log in", "The next plan shows this step again")
			r.applyExpectingError(emptyConfig).AssertContains("Cannot suspend member sato@example.com", "They stay in state")
			r.markLoggedIn("sato")
			r.mustApply(config).AssertContains("0 added, 1 changed, 0 destroyed")
		}
		r.assertEmptyPlan()
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"isSuspended": true}`)
		r.mustApply(emptyConfig).AssertContains("1 destroyed")
	})
}

func TestASCIMMemberWhoOnlyReadsAsInactiveIsSuspendedAllTheSame(t *testing.T) {
	r := startTestRun(t, sandbox.Options{Behaviour: sandbox.Behaviour{SCIMShowsPendingInactive: true}})
	r.applyAndAssertEmptyPlan(scimUserHCL("sato", `active = false`) + scimUserHCL("ueda")).AssertLacks("did not take")
	r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"isSuspended": true}`)
	r.assertIncludesJSON(r.getFromServer(memberPath("ueda")), `{"isSuspended": false}`)
}

func TestARefusedSuspensionOfASCIMMemberWhoReadsAsInactiveIsNotPassedOver(t *testing.T) {
	r := startTestRun(t, sandbox.Options{Behaviour: sandbox.Behaviour{SCIMShowsPendingInactive: true, SCIMSuspendsOnlyInUse: true}})
	r.mustApply(scimUserHCL("sato"))
	r.mustApply(emptyConfig).AssertContains("Warning: Check that sato@example.com is suspended", "only for a user who is in use", "1 destroyed")
	r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"isSuspended": false}`)
}

func TestSCIMWritesSurviveLostRepliesAndLag(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		for _, operation := range []string{"POST /Users", scimPatchOperation} {
			r.server.Inject(sandbox.Fault{Operation: operation, DropConnection: true})
			r.server.Inject(sandbox.Fault{Operation: operation, TakesEffectFirst: true, Lag: time.Second})
		}
		r.applyAndAssertEmptyPlan(scimUserHCL("sato", `alias_emails = ["a1@example.com"]`)).AssertContains("1 added").AssertLacks("Cannot")
		aliases := `alias_emails = ["a2@example.com", "a3@example.com"]`
		r.applyAndAssertEmptyPlan(scimUserHCL("sato", aliases))
		r.assertIncludesJSON(r.getFromServer("/users"), `{"users": [{"aliasEmails": ["a2@example.com", "a3@example.com"]}]}`)
		// This write succeeds, but reads do not show it until the lag has passed.
		r.server.Inject(sandbox.Fault{Operation: scimPatchOperation, SendsRealReply: true, Lag: 3 * time.Second})
		sato := scimUserHCL("sato", aliases, `work_phone = "1"`)
		r.applyAndAssertEmptyPlan(sato)

		// An existing member with the same login must not be mistaken for the one whose create lost its reply,
		// even if they differ only in a value that replies may leave out.
		r.addMemberToServer("ueda", `{}`)
		r.server.Inject(sandbox.Fault{Operation: "POST /Users", DropConnection: true})
		r.applyExpectingError(sato+scimUserHCL("ueda", `work_phone = "2"`)).AssertContains("already exists", "import them")
	})
}

func TestWhatTheTenantHidesFromSCIMKeepsItsState(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{HiddenProperties: []string{"nickName", "telephone", "aliasEmails"}}, func(r *testRun) {
		r.applyAndAssertEmptyPlan(scimUserHCL("sato", `nick_name = "a"`, `work_phone = "1"`, `mobile_phone = "2"`, `alias_emails = ["a1@example.com"]`)).
			AssertContains("does not show nick_name")
		r.applyAndAssertEmptyPlan(scimUserHCL("sato", `work_phone = "3"`, `mobile_phone = "2"`, `alias_emails = ["a2@example.com"]`))
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"nickName": null, "telephone": "3", "cellPhone": "2", "aliasEmails": ["a2@example.com"]}`)
	})
}

func TestASCIMFailureSaysWhatWentWrong(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{IgnoredProperties: []string{"nickName"}}, func(r *testRun) {
		r.addMemberToServer("sato", `{"nickName": "old"}`)
		imported := importHCL("lineworks_scim_user.sato", "sato@example.com")
		r.applyExpectingError(imported+scimUserHCL("sato", `nick_name = "new"`, `work_phone = "1"`)+scimUserHCL("ueda", `private_email = null`)).
			AssertContains("The change to nick_name did not take", "a new member needs private_email").AssertLacks("work_phone did not take")
		r.assertIncludesJSON(r.resourcesInState()["lineworks_scim_user.sato"], `{"nick_name": "old", "work_phone": "1"}`)
		r.applyExpectingError(scimUserHCL("sato", `nick_name = "old"`, `timezone = "Asia/Nowhere"`)).
			AssertContains("Cannot update member sato@example.com (timezone)", "answered 400", "timezone is not a known time zone")
		r.planExpectingError(providerHCL(`scim_token = "`+r.server.AccessToken()+`"`)+scimUserHCL("sato")).AssertContains("answered 401", "does not accept scim_token")
	})
}

func TestTheSCIMTokenReachesNoStatePlanOrLogAndWaitsForItsAddress(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	env := r.server.Environment()
	r.useProviderBinary()
	r.terraformEnv = append(r.terraformEnv, "TF_LOG=TRACE", "TF_LOG_PATH="+r.filePath("log"))
	r.savePlan(`resource "terraform_data" "late" { input = { url = "` + env["LINEWORKS_SCIM_URL"] + `", text = "late" } }` + "\n" +
		providerHCL(`scim_url = terraform_data.late.output.url`) +
		scimUserHCL("sato", `name = { family_name = terraform_data.late.output.text }`, `alias_emails = ["${terraform_data.late.output.text}@example.com"]`))
	assertEqual(r, "requests", len(r.server.Requests()), 0)
	plan := r.readSavedPlan("saved")
	r.applySavedPlan()
	r.assertIncludesJSON(r.callAsAdmin(http.MethodGet, memberPath("late"), noBody), `{"userName": {"lastName": "late"}}`)
	log := r.readFile("log")
	if !strings.Contains(log, "POST /Users") || strings.Contains(log+plan+r.readFile("terraform.tfstate"), env["LINEWORKS_SCIM_TOKEN"]) {
		r.Error("the log should name the operation, and nothing should hold the token")
	}
}

func TestSCIMMembersConvergeThoughOneRequestInFiveFails(t *testing.T) {
	r := startTestRun(t, sandbox.Options{Behaviour: sandbox.Awkward(), SSO: true, PageSize: 4, RateWindow: 2 * time.Second,
		Chaos: sandbox.Chaos{Seed: 6, Rate: 0.2, HangFor: 100 * time.Millisecond}})
	for _, alias := range []string{"a", "b"} {
		r.mustApply(scimUserHCL("many", "count = 12", `user_name = "m${count.index}@example.com"`, `external_key = "k${count.index}"`,
			`alias_emails = ["`+alias+`${count.index}@example.com"]`))
	}
	r.must(r.server.SetChaos(sandbox.Chaos{}))
	r.assertEmptyPlan()
	r.assertIncludesJSON(r.getFromServer(memberPath("m11")), `{"aliasEmails": ["b11@example.com"]}`)
}
