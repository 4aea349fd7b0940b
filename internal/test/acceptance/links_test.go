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
