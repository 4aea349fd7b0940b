package acceptance

import (
	"net/http"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A transfer moves a member to another team. A placeholder such as <team:dev> stands for the ID of that object in the sandbox.
// Where the API's behaviour is not known, the forgiving sandbox does what is easiest on a client, and the awkward one what is hardest.

func memberWithKeyInTeamHCL(name, key, team string, more ...string) string {
	return memberHCL(name, append(more, `external_key = "`+key+`"`, `organizations = [{ org_units = [{ org_unit_id = "externalKey:`+team+`" }] }]`)...)
}

func TestATransferWorksWhetherOrNotThePrimaryEntryNeedsTheKey(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{SSO: true}, func(r *testRun) {
		const afterSato = "depends_on = [lineworks_user.sato]"
		transferPatch := func(name, to, topLevelKey, organizationKey string) string {
			return `PATCH /users/<user:` + name + `> {` + topLevelKey + `"organizations":
				[{"domainId": 10000001, "primary": true, "levelId": null, ` + organizationKey + `"orgUnits": [` + membershipJSON("externalKey:"+to, noOverriddenProperties) + `]}]}`
		}
		r.mustApply(memberWithKeyInTeamHCL("sato", "S", "sales") + memberWithKeyInTeamHCL("mori", "M", "sales", afterSato))
		r.applyAndAssertEmptyPlan(memberWithKeyInTeamHCL("sato", "S", "dev") + memberWithKeyInTeamHCL("mori", "M2", "dev", afterSato))
		const noKey, newKey = "", `"userExternalKey": "M2", `
		if r.isAwkwardSandbox {
			// This sandbox refuses a transfer whose primary organization lacks the external key. After one refusal, the provider sends the key at once.
			r.assertWrites(transferPatch("sato", "dev", noKey, noKey), transferPatch("sato", "dev", noKey, `"userExternalKey": "S", `),
				transferPatch("mori", "dev", newKey, newKey))
		} else {
			r.assertWrites(transferPatch("sato", "dev", noKey, noKey), transferPatch("mori", "dev", newKey, noKey))
		}
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"userExternalKey": "S", "organizations": [{"orgUnits": [{"orgUnitId": "<team:dev>"}]}]}`)
	})
}

func TestACreateRefusedForThePrimaryEntrysKeyIsRepeatedWithIt(t *testing.T) {
	r := startTestRun(t, sandbox.Options{SSO: true})
	r.server.Inject(sandbox.Fault{Operation: "POST /users", Status: http.StatusBadRequest,
		Body: `{"code": "INVALID_PARAMETER", "description": "the primary organization lacks the userExternalKey"}`})
	r.mustApply(memberWithKeyInTeamHCL("sato", "S", "sales"))
	writes := r.writeRequests()
	assertEqual(r, "writes", len(writes), 2)
	r.assertableText(writes[len(writes)-1]).AssertContains(`"primary":true,"userExternalKey":"S"}]`)
}
