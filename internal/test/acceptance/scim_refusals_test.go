package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestASCIMUpdateWorksIfEveryFormBeyondTheVendorsExampleIsRefused(t *testing.T) {
	r := start(t, sandbox.Options{Behaviour: sandbox.Awkward().WithSCIMFormsRefused(true)})
	full := func(n int, aliases string) string {
		return scimHCL("sato", strings.ReplaceAll(`external_key = "k#"
			nick_name = "n#"
			work_phone = "03-#"
			alias_emails = [`+aliases+`]`, "#", fmt.Sprint(n)))
	}
	r.applyOnly(full(1, `"a1@example.com"`))
	r.apply(full(2, `"a1@example.com", "a2@example.com", "a3@example.com"`))
	r.holds(r.get(memberPath("sato")), `{"userExternalKey": "k2", "nickName": "n2", "telephone": "03-2", "aliasEmails": ["a1@example.com", "a2@example.com", "a3@example.com"]}`)
	r.apply(scimHCL("sato", `alias_emails = ["a2@example.com"]`))
	r.holds(r.get(memberPath("sato")), `{"userExternalKey": null, "nickName": null, "telephone": null, "aliasEmails": ["a2@example.com"]}`)
}

func TestASCIMSuspensionAndTheChangesBesideItDoNotHoldEachOtherBack(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addMember("other", `{}`)
		r.applyOnly(scimHCL("sato") + scimHCL("mori"))
		r.logIn("sato")
		r.applyFails(scimHCL("sato", `active = false`, `alias_emails = ["other@example.com"]`)+scimHCL("mori")).Says("already in use", "The member was suspended")
		r.holds(r.get(memberPath("sato")), `{"isSuspended": true, "aliasEmails": []}`)
		r.holds(r.state()["lineworks_scim_user.sato"], `{"active": false, "alias_emails": null}`)

		r.overwrite(memberPath("mori"), `{"isAdministrator": true}`)
		r.applyFails(scimHCL("sato") + scimHCL("mori", `active = false`, `nick_name = "a"`)).Says("may refuse to suspend")
		r.holds(r.get(memberPath("mori")), `{"isSuspended": false, "nickName": "a"}`)
	})
}

func TestASCIMMemberWhoRefusesAPatchWhileSuspendedIsNeverOpenedForIt(t *testing.T) {
	r := start(t, sandbox.Options{Behaviour: sandbox.Behaviour{SuspendedRefusesPatch: true}})
	r.applyOnly(scimHCL("sato"))
	r.apply(scimHCL("sato", `nick_name = "a"`, `active = false`))
	r.applyFails(scimHCL("sato", `nick_name = "b"`, `active = false`)).Says("does not open an account")
	r.holds(r.get(memberPath("sato")), `{"nickName": "a", "isSuspended": true}`)
	r.apply(scimHCL("sato", `nick_name = "b"`, `active = true`))
	r.holds(r.get(memberPath("sato")), `{"nickName": "b", "isSuspended": false}`)
}

func TestANewSCIMMemberWithAKeyAndNoPrivateAddressGetsAWarning(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.savePlan(scimHCL("sato", `external_key = "K"`, `private_email = null`)).Says("may have no way to log in", "has no private_email")
}
