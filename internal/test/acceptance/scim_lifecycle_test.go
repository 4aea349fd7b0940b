package acceptance

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestDestroyingASCIMMemberSuspendsThemAndACreateSaysHowToTakeThemBack(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		sato := scimHCL("sato", `external_key = "K"`)
		r.applyOnly(sato + scimHCL("kept") + memberHCL("other"))
		r.logIn("sato")
		r.planFails(sato+scimHCL("kept")+memberHCL("other"), "-replace=lineworks_scim_user.sato").Says("cannot be replaced", "starts with a destroy, which suspends them")
		r.planFails(sato+scimHCL("moved", `user_name = "Kept@example.com"`)+scimHCL("other")).
			Says("destroys and creates the same member", `"kept@example.com"`, `"other@example.com"`)

		// A saved plan that abandons does so under any settings.
		r.set("user_on_destroy", "abandon")
		r.set("max_deletions", "0")
		r.savePlan(sato).Lacks("suspends")
		r.set("user_on_destroy", "")
		r.set("max_deletions", "")
		r.applySaved().Says("2 destroyed")
		r.wrote()

		r.applyOnly("").Says("SCIM cannot delete", "only suspends them").Lacks("lost")
		r.wrote("DELETE /Users/<user:sato>")
		r.holds(r.get(memberPath("sato")), `{"isSuspended": true, "isDeleted": false}`)
		r.applyFails(scimHCL("sato")+scimHCL("new", `external_key = "K"`)).
			Says("already exists", "has this user_name", "has this external_key", r.withIDs(`id = "<user:sato>"`), "active = true takes them back")
		r.apply(scimHCL("sato", `external_key = "K"`, `active = true`) + importHCL("lineworks_scim_user.sato", "externalKey:K"))
		r.patched("replace active")
	})
}

func TestAnInactiveSCIMMemberIsCreatedAndThenSuspended(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		config := scimHCL("sato", `active = false`)
		out := r.applyOnly(config).Says("This plan suspends members")
		r.wrote(`POST /Users {"schemas": ["urn:ietf:params:scim:schemas:core:2.0:User"], "userName": "sato@example.com", "name": {"familyName": "山田"}, "active": true,
				"emails": [{"type": "other", "primary": false, "value": "sato@example.net"}]}`,
			`PATCH /Users/<user:sato> {"schemas": ["urn:ietf:params:scim:api:messages:2.0:PatchOp"], "Operations": [{"op": "replace", "path": "active", "value": false}]}`)
		if r.awkward {
			out.Says("Warning: Cannot update member sato@example.com (active)", "yet to log in", "The next plan shows this step again")
			r.applyFails("").Says("Cannot suspend member sato@example.com", "They stay in state")
			r.logIn("sato")
			r.applyOnly(config).Says("0 added, 1 changed, 0 destroyed")
		}
		r.plansEmpty()
		r.holds(r.get(memberPath("sato")), `{"isSuspended": true}`)
		r.applyOnly("").Says("1 destroyed")
	})
}

func TestASCIMMemberWhoOnlyReadsAsInactiveIsSuspendedAllTheSame(t *testing.T) {
	r := start(t, sandbox.Options{Behaviour: sandbox.Behaviour{SCIMShowsPendingInactive: true}})
	r.apply(scimHCL("sato", `active = false`) + scimHCL("ueda")).Lacks("did not take")
	r.holds(r.get(memberPath("sato")), `{"isSuspended": true}`)
	r.holds(r.get(memberPath("ueda")), `{"isSuspended": false}`)
}

func TestARefusedSuspensionOfASCIMMemberWhoReadsAsInactiveIsNotPassedOver(t *testing.T) {
	r := start(t, sandbox.Options{Behaviour: sandbox.Behaviour{SCIMShowsPendingInactive: true, SCIMSuspendsOnlyInUse: true}})
	r.applyOnly(scimHCL("sato"))
	r.applyOnly("").Says("Warning: Check that sato@example.com is suspended", "only for a user who is in use", "1 destroyed")
	r.holds(r.get(memberPath("sato")), `{"isSuspended": false}`)
}

func TestSCIMWritesSurviveLostRepliesAndLag(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		for _, operation := range []string{"POST /Users", scimPatch} {
			r.server.Inject(sandbox.Fault{Operation: operation, Drop: true})
			r.server.Inject(sandbox.Fault{Operation: operation, AfterEffect: true, Lag: time.Second})
		}
		r.apply(scimHCL("sato", `alias_emails = ["a1@example.com"]`)).Says("1 added").Lacks("Cannot")
		aliases := `alias_emails = ["a2@example.com", "a3@example.com"]`
		r.apply(scimHCL("sato", aliases))
		r.holds(r.get("/users"), `{"users": [{"aliasEmails": ["a2@example.com", "a3@example.com"]}]}`)
		r.server.Inject(sandbox.Fault{Operation: scimPatch, Answers: true, Lag: 3 * time.Second})
		sato := scimHCL("sato", aliases, `work_phone = "1"`)
		r.apply(sato)

		// An existing member with the same login must not be mistaken for the one whose create lost its reply,
		// even if they differ only in a value that replies may leave out.
		r.addMember("ueda", `{}`)
		r.server.Inject(sandbox.Fault{Operation: "POST /Users", Drop: true})
		r.applyFails(sato+scimHCL("ueda", `work_phone = "2"`)).Says("already exists", "import them")
	})
}

func TestWhatTheTenantHidesFromSCIMKeepsItsState(t *testing.T) {
	underBothProfiles(t, sandbox.Options{HiddenProperties: []string{"nickName", "telephone", "aliasEmails"}}, func(r *run) {
		r.apply(scimHCL("sato", `nick_name = "a"`, `work_phone = "1"`, `mobile_phone = "2"`, `alias_emails = ["a1@example.com"]`)).Says("does not show nick_name")
		r.apply(scimHCL("sato", `work_phone = "3"`, `mobile_phone = "2"`, `alias_emails = ["a2@example.com"]`))
		r.holds(r.get(memberPath("sato")), `{"nickName": null, "telephone": "3", "cellPhone": "2", "aliasEmails": ["a2@example.com"]}`)
	})
}

func TestASCIMFailureSaysWhatWentWrong(t *testing.T) {
	underBothProfiles(t, sandbox.Options{IgnoredProperties: []string{"nickName"}}, func(r *run) {
		r.addMember("sato", `{"nickName": "old"}`)
		imported := importHCL("lineworks_scim_user.sato", "sato@example.com")
		r.applyFails(imported+scimHCL("sato", `nick_name = "new"`, `work_phone = "1"`)+scimHCL("ueda", `private_email = null`)).
			Says("The change to nick_name did not take", "a new member needs private_email").Lacks("work_phone did not take")
		r.holds(r.state()["lineworks_scim_user.sato"], `{"nick_name": "old", "work_phone": "1"}`)
		r.applyFails(scimHCL("sato", `nick_name = "old"`, `timezone = "Asia/Nowhere"`)).
			Says("Cannot update member sato@example.com (timezone)", "answered 400", "timezone is not a known time zone")
		r.planFails(providerHCL(`scim_token = "`+r.server.AccessToken()+`"`)+scimHCL("sato")).Says("answered 401", "does not accept scim_token")
	})
}

func TestTheSCIMTokenReachesNoStatePlanOrLogAndWaitsForItsAddress(t *testing.T) {
	r := start(t, sandbox.Options{})
	env := r.server.Environment()
	r.useBinary()
	r.processEnv = append(r.processEnv, "TF_LOG=TRACE", "TF_LOG_PATH="+r.path("log"))
	r.savePlan(`resource "terraform_data" "late" { input = { url = "` + env["LINEWORKS_SCIM_URL"] + `", text = "late" } }` + "\n" + providerHCL(`scim_url = terraform_data.late.output.url`) +
		scimHCL("sato", `name = { family_name = terraform_data.late.output.text }`, `alias_emails = ["${terraform_data.late.output.text}@example.com"]`))
	equal(r, "requests", len(r.server.Requests()), 0)
	plan := r.unzipped("saved")
	r.applySaved()
	r.holds(r.console(http.MethodGet, memberPath("late"), ""), `{"userName": {"lastName": "late"}}`)
	log := r.read("log")
	if !strings.Contains(log, "POST /Users") || strings.Contains(log+plan+r.read("terraform.tfstate"), env["LINEWORKS_SCIM_TOKEN"]) {
		r.Error("the log should name the operation, and nothing should hold the token")
	}
}

func TestSCIMMembersConvergeThoughOneRequestInFiveFails(t *testing.T) {
	r := start(t, sandbox.Options{Behaviour: sandbox.Awkward(), SSO: true, PageSize: 4, RateWindow: 2 * time.Second, Chaos: sandbox.Chaos{Seed: 6, Rate: 0.2, HangFor: 100 * time.Millisecond}})
	for _, alias := range []string{"a", "b"} {
		r.applyOnly(scimHCL("many", "count = 12", `user_name = "m${count.index}@example.com"`, `external_key = "k${count.index}"`, `alias_emails = ["`+alias+`${count.index}@example.com"]`))
	}
	r.must(r.server.SetChaos(sandbox.Chaos{}))
	r.plansEmpty()
	r.holds(r.get(memberPath("m11")), `{"aliasEmails": ["b11@example.com"]}`)
}
