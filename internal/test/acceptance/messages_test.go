package acceptance

import (
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:boss> stands for the ID of that object in the sandbox. The members "boss" and "peer" come from addMembersBossAndPeer.

func TestErrorsQuoteNoBirthdayPhoneNumberOrPrivateAddress(t *testing.T) {
	s := startLineworksAndSuperOffice(t)
	s.addMembersBossAndPeer()
	s.planExpectingError(memberHCL("sato", `birthday = "1985-13-07"`, `telephone = "03 5555 0101"`, `cell_phone = "090 5555"`, `private_email = "hanako-at-home"`)+
		scimUserHCL("ueda", `work_phone = "03 5555 0102"`, `mobile_phone = "090 5555"`, `private_email = "ken-at-home"`)+
		groupHCL("g", `to_external_emails = ["mio-at-home"]`), "-json").
		AssertContains("Invalid value for birthday", "The value is not a date", "Invalid value for mobile_phone", "Invalid value for to_external_emails[0]").
		AssertLacks(`\"1985-13-07\" is`, `5555 0101\" is`, `5555 0102\" is`, `5555\" is`, `at-home\" is`)

	const errorQuotingValues = `{"code": "INVALID_PARAMETER", "description": "03-5555-0101 and 1985-03-07 are refused"}`
	s.server.Inject(sandbox.Fault{Operation: "POST /users", Status: http.StatusBadRequest, Body: errorQuotingValues})
	s.server.Inject(sandbox.Fault{Operation: "POST /Users", Status: http.StatusBadRequest, Body: strings.Replace(errorQuotingValues, " and 1985-03-07", "", 1)})
	s.applyExpectingError(memberHCL("sato", `birthday = sensitive("1985-03-07")`, `telephone = sensitive("03-5555-0101")`)+
		scimUserHCL("ueda", `work_phone = sensitive("03-5555-0101")`)).
		AssertContains("*** and *** are refused").AssertLacks("5555", "1985")
}

func TestThePlanOfAListShowsOnlyTheEntriesThatChange(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.addMembersBossAndPeer()
	r.addMemberToServer("sato", `{}`)
	r.addGroupToServer("g", `{"id": "<user:boss>", "type": "USER"}, {"id": "<user:peer>", "type": "USER"}`)
	r.callAsAdmin(http.MethodPost, "/orgunits/externalKey:hr/orgunit-access-restrict",
		`{"accessRestrictType": "ONLY_MY_AND_SPECIFIED_ORGUNIT", "specifiedOrgUnits": [{"orgUnitId": "<team:dev>"}]}`)
	config := func(member, team string) string {
		return groupHCL("g", `external_key = "g"`, `members = [{ id = "boss@example.com" }, { id = "externalKey:PEER" }`+member+`]`) +
			restrictionHCL("x", `org_unit_id = "externalKey:hr"`, `type = "ONLY_MY_AND_SPECIFIED_ORGUNIT"`, `org_units = [{ org_unit_id = "externalKey:dev" }`+team+`]`)
	}
	const noExtraEntry = ""
	r.applyAndAssertEmptyPlan(config(noExtraEntry, noExtraEntry) + importHCL("lineworks_group.g", "externalKey:g") +
		importHCL("lineworks_org_chart_restriction.x", "org_unit/externalKey:hr"))
	plan := r.savePlan(config(`, { id = "sato@example.com" }`, `, { org_unit_id = "externalKey:sales" }`))
	// OpenTofu's legend, above the actions, has an arrow of its own.
	_, actions, _ := strings.Cut(plan.Text, "will perform the following actions")
	r.assertableText(actions).AssertContains("sato@example.com", "externalKey:sales").AssertLacks(" -> ")
	r.applySavedPlan()
	r.assertEmptyPlan()
	assertEqual(r, "members", len(r.listFromServer("/groups/externalKey:g/members", "members")), 3)
}

func TestARunSignsInAgainWhenNewTokensAreRevoked(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.server.Inject(sandbox.Fault{Operation: "POST /users", Status: http.StatusUnauthorized, Times: 3})
	r.mustApply(memberHCL("sato"))
	r.server.Inject(sandbox.Fault{Operation: "*", Status: http.StatusUnauthorized, Times: sandbox.EveryCall})
	r.planExpectingError(memberHCL("sato")).AssertContains("does not accept the token")
	if signIns := r.requestCount("POST /token"); signIns > 6 {
		r.Errorf("%d sign-ins", signIns)
	}
}
