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

func TestRelationsAreSetChangedDriftedAndRemoved(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addBossAndPeer()
		r.addMember("sato", `{"relations": [{"relationUserId": "<user:peer>"}]}`)
		const sato = `"Sato@example.com"`
		r.apply(relationsHCL(sato, `[{ user_id = "boss@example.com", name = "上長" }]`))
		r.wrote(`PATCH /users/<user:sato> {"relations": [{"relationUserId": "<user:boss>", "relationName": "上長"}]}`)
		r.plansEmptyFor(r.withIDs(relationsHCL(`"<user:sato>"`, `[{ user_id = "<user:boss>", name = "上長" }]`)))

		config := relationsHCL(sato, `[{ user_id = "externalKey:PEER" }, { user_id = "boss@example.com" }]`)
		const both = `PATCH /users/<user:sato> {"relations": [{"relationUserId": "<user:peer>"}, {"relationUserId": "<user:boss>"}]}`
		r.apply(config)
		r.wrote(both)
		r.edit(memberPath("sato"), `{"relations": []}`)
		r.apply(config)
		r.wrote(both)
		for _, removal := range []string{relationsHCL(sato, "[]"), ""} {
			r.applyOnly(config)
			r.apply(removal)
			r.wrote(`PATCH /users/<user:sato> {"relations": []}`)
		}
	})
}

func TestARestrictionIsSetChangedDriftedAndRemoved(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addUserType("dev")
		const ofTeam, ofType = "/orgunits/<team:dev>/orgunit-access-restrict", "/directory/user-types/<type:dev>/orgunit-access-restrict"
		both := func(more ...string) string {
			return r.withIDs(restrictionHCL("team", append(more, `org_unit_id = "externalKey:dev"`)...) + restrictionHCL("type", append(more, `user_type_id = "<type:dev>"`)...))
		}
		sent := func(method, body string) {
			r.Helper()
			r.wrote(method+" "+ofTeam+" "+body, method+" "+ofType+" "+body)
		}
		const onlyMe, specified = `{"accessRestrictType": "ONLY_ME", "specifiedOrgUnits": []}`, `type = "ONLY_MY_AND_SPECIFIED_ORGUNIT"`
		r.apply(both())
		sent("POST", onlyMe)
		wide := both(specified, `org_units = [{ org_unit_id = "externalKey:hr" }, { org_unit_id = "<team:sales>", include_sub_org_units = true }]`)
		r.apply(wide)
		sent("PUT", `{"accessRestrictType": "ONLY_MY_AND_SPECIFIED_ORGUNIT", "specifiedOrgUnits":
			[{"orgUnitId": "externalKey:hr", "includeSubOrgUnits": false}, {"orgUnitId": "<team:sales>", "includeSubOrgUnits": true}]}`)
		r.plansEmptyFor(both(specified, `org_units = [{ org_unit_id = "externalKey:sales", include_sub_org_units = true }, { org_unit_id = "<team:hr>" }]`))

		r.console(http.MethodPut, ofTeam, onlyMe)
		r.console(http.MethodDelete, ofType, "")
		r.apply(wide).Says("1 added, 1 changed")
		r.apply(both(`org_units = []`))
		sent("PUT", onlyMe)

		r.terraform(0, "state", "rm", "lineworks_org_chart_restriction.team")
		r.applyFails(both(`type = "ONLY_MY_ORGUNIT"`)).Says("already exists", "import {")
		r.holds(r.get(ofTeam), `{"accessRestrictType": "ONLY_ME"}`)
		r.applyOnly(restrictionHCL("type", r.withIDs(`user_type_id = "<type:dev>"`)))
		r.configure(both())
		r.terraform(1, "import", "lineworks_org_chart_restriction.team", "externalKey:dev").Says("both a team and a user type")
		r.terraform(0, "import", "lineworks_org_chart_restriction.team", "org_unit/externalKey:dev")
		r.plansEmpty()
		r.apply("")
		sent("DELETE", "")
	})
}
