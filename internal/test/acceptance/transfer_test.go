package acceptance

import (
	"net/http"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func keyedMemberIn(name, key, team string, more ...string) string {
	return memberHCL(name, append(more, `external_key = "`+key+`"`, `organizations = [{ org_units = [{ org_unit_id = "externalKey:`+team+`" }] }]`)...)
}

func TestATransferWorksWhetherOrNotThePrimaryEntryNeedsTheKey(t *testing.T) {
	underBothProfiles(t, sandbox.Options{SSO: true}, func(r *run) {
		const afterSato = "depends_on = [lineworks_user.sato]"
		transfer := func(name, to, topLevel, inEntry string) string {
			return `PATCH /users/<user:` + name + `> {` + topLevel + `"organizations":
				[{"domainId": 10000001, "primary": true, "levelId": null, ` + inEntry + `"orgUnits": [` + team("externalKey:"+to, "") + `]}]}`
		}
		r.applyOnly(keyedMemberIn("sato", "S", "sales") + keyedMemberIn("mori", "M", "sales", afterSato))
		r.apply(keyedMemberIn("sato", "S", "dev") + keyedMemberIn("mori", "M2", "dev", afterSato))
		const newKey = `"userExternalKey": "M2", `
		if r.awkward {
			// Only the first transfer of a run is refused.
			r.wrote(transfer("sato", "dev", "", ""), transfer("sato", "dev", "", `"userExternalKey": "S", `), transfer("mori", "dev", newKey, newKey))
		} else {
			r.wrote(transfer("sato", "dev", "", ""), transfer("mori", "dev", newKey, ""))
		}
		r.holds(r.get(memberPath("sato")), `{"userExternalKey": "S", "organizations": [{"orgUnits": [{"orgUnitId": "<team:dev>"}]}]}`)
	})
}

func TestACreateRefusedForThePrimaryEntrysKeyIsRepeatedWithIt(t *testing.T) {
	r := start(t, sandbox.Options{SSO: true})
	r.server.Inject(sandbox.Fault{Operation: "POST /users", Status: http.StatusBadRequest,
		Body: `{"code": "INVALID_PARAMETER", "description": "the primary organization lacks the userExternalKey"}`})
	r.applyOnly(keyedMemberIn("sato", "S", "sales"))
	writes := r.writes()
	equal(r, "writes", len(writes), 2)
	r.output(writes[len(writes)-1]).Says(`"primary":true,"userExternalKey":"S"}]`)
}
