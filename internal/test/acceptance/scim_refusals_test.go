package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// An awkward sandbox behaves in the way that is hardest on a client, and a forgiving one in the easiest. A form is a way to write a PATCH operation.
func TestASCIMUpdateWorksIfEveryFormBeyondTheVendorsExampleIsRefused(t *testing.T) {
	r := startTestRun(t, sandbox.Options{Behaviour: sandbox.Awkward().WithSCIMFormsRefused(true)})
	satoHCL := func(n int, aliases string) string {
		return scimUserHCL("sato", strings.ReplaceAll(`external_key = "k#"
			nick_name = "n#"
			work_phone = "03-#"
			alias_emails = [`+aliases+`]`, "#", fmt.Sprint(n)))
	}
	r.mustApply(satoHCL(1, `"a1@example.com"`))
	r.applyAndAssertEmptyPlan(satoHCL(2, `"a1@example.com", "a2@example.com", "a3@example.com"`))
	r.assertIncludesJSON(r.getFromServer(memberPath("sato")),
		`{"userExternalKey": "k2", "nickName": "n2", "telephone": "03-2", "aliasEmails": ["a1@example.com", "a2@example.com", "a3@example.com"]}`)
	r.applyAndAssertEmptyPlan(scimUserHCL("sato", `alias_emails = ["a2@example.com"]`))
	r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"userExternalKey": null, "nickName": null, "telephone": null, "aliasEmails": ["a2@example.com"]}`)
}

func TestASCIMSuspensionAndTheChangesBesideItDoNotHoldEachOtherBack(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMemberToServer("other", `{}`)
		r.mustApply(scimUserHCL("sato") + scimUserHCL("mori"))
		r.markLoggedIn("sato")
		r.applyExpectingError(scimUserHCL("sato", `active = false`, `alias_emails = ["other@example.com"]`)+scimUserHCL("mori")).
			AssertContains("already in use", "The member was suspended")
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"isSuspended": true, "aliasEmails": []}`)
		r.assertIncludesJSON(r.resourcesInState()["lineworks_scim_user.sato"], `{"active": false, "alias_emails": null}`)

		r.storeWithoutValidation(memberPath("mori"), `{"isAdministrator": true}`)
		r.applyExpectingError(scimUserHCL("sato") + scimUserHCL("mori", `active = false`, `nick_name = "a"`)).AssertContains("may refuse to suspend")
		r.assertIncludesJSON(r.getFromServer(memberPath("mori")), `{"isSuspended": false, "nickName": "a"}`)
	})
}

func TestASCIMMemberWhoRefusesAPatchWhileSuspendedIsNeverOpenedForIt(t *testing.T) {
	r := startTestRun(t, sandbox.Options{Behaviour: sandbox.Behaviour{SuspendedRefusesPatch: true}})
	r.mustApply(scimUserHCL("sato"))
	r.applyAndAssertEmptyPlan(scimUserHCL("sato", `nick_name = "a"`, `active = false`))
	r.applyExpectingError(scimUserHCL("sato", `nick_name = "b"`, `active = false`)).AssertContains("does not open an account")
	r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"nickName": "a", "isSuspended": true}`)
	r.applyAndAssertEmptyPlan(scimUserHCL("sato", `nick_name = "b"`, `active = true`))
	r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"nickName": "b", "isSuspended": false}`)
}

func TestANewSCIMMemberWithAKeyAndNoPrivateAddressGetsAWarning(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.savePlan(scimUserHCL("sato", `external_key = "K"`, `private_email = null`)).AssertContains("may have no way to log in", "has no private_email")
}
