package acceptance

import (
	"net/http"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func relationsHCL(user, relations string) string {
	return resourceHCL("lineworks_user_relations", "r", nil, []string{"user_id = " + user, "relations = " + relations})
}

func restrictionHCL(name string, more ...string) string {
	return resourceHCL("lineworks_org_chart_restriction", name, map[string]string{"type": `"ONLY_ME"`}, more)
}

func TestAnExistingRestrictionIsNotOverwrittenButCanBeImported(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addUserType("dev")
		const ofTeam = "/orgunits/<team:dev>/orgunit-access-restrict"
		r.console(http.MethodPost, ofTeam, `{"accessRestrictType": "ONLY_ME", "specifiedOrgUnits": []}`)
		const team = `org_unit_id = "externalKey:dev"`
		r.applyFails(restrictionHCL("team", team, `type = "ONLY_MY_ORGUNIT"`)).Says("already exists", "import {")
		r.holds(r.get(ofTeam), `{"accessRestrictType": "ONLY_ME"}`)
		r.configure(restrictionHCL("team", team))
		r.terraform(1, "import", "lineworks_org_chart_restriction.team", "externalKey:dev").Says("both a team and a user type")
		r.terraform(0, "import", "lineworks_org_chart_restriction.team", "org_unit/externalKey:dev")
		r.plansEmpty()
		r.apply("")
		r.wrote("DELETE " + ofTeam)
	})
}

func TestAMembersOwnRestriction(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addBossAndPeer()
		const path, address = "/users/<user:peer>/orgunit-access-restrict", "lineworks_org_chart_restriction.x"
		of := func(user string, more ...string) string {
			return r.withIDs(restrictionHCL("x", append(more, `user_id = "`+user+`"`)...))
		}
		r.apply(of("Peer@example.com"))
		r.wrote("POST " + path + ` {"accessRestrictType": "ONLY_ME", "specifiedOrgUnits": []}`)
		const wider = `type = "ONLY_MY_ORGUNIT"`
		r.apply(of("externalKey:PEER", wider))
		r.wrote("PUT " + path + ` {"accessRestrictType": "ONLY_MY_ORGUNIT", "specifiedOrgUnits": []}`)

		for _, id := range []string{"peer@example.com", "user/externalKey:PEER", "<user:peer>"} {
			r.terraform(0, "state", "rm", address)
			r.terraform(0, "import", address, r.withIDs(id))
			r.plansEmptyFor(of("peer@example.com", wider))
		}
		r.planFails(of("peer@example.com", `org_unit_id = "externalKey:dev"`)).Says("exactly one")

		r.apply(of("boss@example.com")).Says("1 added, 0 changed, 1 destroyed")
		r.serverLacks(r.withIDs(path))()
		r.savePlan("")
		r.console(http.MethodDelete, memberPath("boss"), "")
		r.applySaved().Says("1 destroyed")
	})
}
