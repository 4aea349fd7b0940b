package acceptance

import (
	"net/http"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <team:dev> stands for the ID of that object in the sandbox.
// Where the API's documentation leaves a behaviour open, the "forgiving" sandbox is the most lenient and the "awkward" one the strictest.

func relationsHCL(user, relations string) string {
	return resourceHCL("lineworks_user_relations", "r", noDefaultArguments, []string{"user_id = " + user, "relations = " + relations})
}

func restrictionHCL(name string, more ...string) string {
	return resourceHCL("lineworks_org_chart_restriction", name, map[string]string{"type": `"ONLY_ME"`}, more)
}

func TestAnExistingRestrictionIsNotOverwrittenButCanBeImported(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addUserTypeToServer("dev")
		const teamRestrictionPath = "/orgunits/<team:dev>/orgunit-access-restrict"
		r.callAsAdmin(http.MethodPost, teamRestrictionPath, `{"accessRestrictType": "ONLY_ME", "specifiedOrgUnits": []}`)
		const team = `org_unit_id = "externalKey:dev"`
		r.applyExpectingError(restrictionHCL("team", team, `type = "ONLY_MY_ORGUNIT"`)).AssertContains("already exists", "import {")
		r.assertIncludesJSON(r.getFromServer(teamRestrictionPath), `{"accessRestrictType": "ONLY_ME"}`)
		r.writeConfig(restrictionHCL("team", team))
		r.terraform(exitError, "import", "lineworks_org_chart_restriction.team", "externalKey:dev").AssertContains("both a team and a user type")
		r.terraform(exitSuccess, "import", "lineworks_org_chart_restriction.team", "org_unit/externalKey:dev")
		r.assertEmptyPlan()
		r.applyAndAssertEmptyPlan(emptyConfig)
		r.assertWrites("DELETE " + teamRestrictionPath)
	})
}

func TestAMembersOwnRestriction(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMembersBossAndPeer()
		const path, address = "/users/<user:peer>/orgunit-access-restrict", "lineworks_org_chart_restriction.x"
		userRestrictionHCL := func(user string, more ...string) string {
			return r.expandPlaceholders(restrictionHCL("x", append(more, `user_id = "`+user+`"`)...))
		}
		r.applyAndAssertEmptyPlan(userRestrictionHCL("Peer@example.com"))
		r.assertWrites("POST " + path + ` {"accessRestrictType": "ONLY_ME", "specifiedOrgUnits": []}`)
		const wider = `type = "ONLY_MY_ORGUNIT"`
		r.applyAndAssertEmptyPlan(userRestrictionHCL("externalKey:PEER", wider))
		r.assertWrites("PUT " + path + ` {"accessRestrictType": "ONLY_MY_ORGUNIT", "specifiedOrgUnits": []}`)

		for _, id := range []string{"peer@example.com", "user/externalKey:PEER", "<user:peer>"} {
			r.terraform(exitSuccess, "state", "rm", address)
			r.terraform(exitSuccess, "import", address, r.expandPlaceholders(id))
			r.assertEmptyPlanFor(userRestrictionHCL("peer@example.com", wider))
		}
		r.planExpectingError(userRestrictionHCL("peer@example.com", `org_unit_id = "externalKey:dev"`)).AssertContains("exactly one")

		r.applyAndAssertEmptyPlan(userRestrictionHCL("boss@example.com")).AssertContains("1 added, 0 changed, 1 destroyed")
		r.notOnServerCheck(r.expandPlaceholders(path))()
		r.savePlan(emptyConfig)
		r.callAsAdmin(http.MethodDelete, memberPath("boss"), noBody)
		r.applySavedPlan().AssertContains("1 destroyed")
	})
}
