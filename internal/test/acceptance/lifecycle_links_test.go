package acceptance

import (
	"net/http"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
)

// The resources here link objects that exist already. An import reads each reference as an ID,
// so the step before it writes IDs too.

func orgUnitParentLifecycle(r *run) lifecycle {
	under := func(parent string) func() {
		return r.serverHolds("/orgunits/externalKey:osaka", `{"parentOrgUnitId": `+parent+`}`)
	}
	return lifecycle{
		name: "osaka",
		create: applyStep{
			hcl: parentHCL("osaka", `"externalKey:sales"`, `display_order = 2`) + parentHCL("hr", "null"),
			server: func() {
				r.wrote(`POST /orgunits/<team:osaka>/move {"parentOrgUnitId": "<team:sales>", "displayOrder": 2}`)
				under(`"<team:sales>"`)()
			},
			equivalent: parentHCL("osaka", `"<team:sales>"`, `org_unit_id = "<team:osaka>"`) + parentHCL("hr", `""`, `lifecycle { ignore_changes = [parent_id] }`),
		},
		update:       applyStep{hcl: parentHCL("osaka", `"<team:dev>"`, `display_order = 1`), server: under(`"<team:dev>"`)},
		importedAsID: map[string]string{"org_unit_id": "<team:osaka>"},
		more:         []applyStep{{before: func() { r.moveTeam("osaka", "null") }, hcl: parentHCL("osaka", `"externalKey:dev"`), server: under(`"<team:dev>"`)}},
		destroyed:    under("null"),
	}
}

func groupMemberLifecycle(r *run) lifecycle {
	r.addBossAndPeer()
	r.addMember("sato", `{}`)
	r.addGroup("g", `{"id": "<team:hr>", "type": "ORGUNIT"}, {"id": "<user:boss>", "type": "USER"}`)
	const path, groupByID = "/groups/externalKey:g", `group_id = "<group:g>"`
	others := membershipHCL("boss", `"Boss@example.com"`) + membershipHCL("dev", `"externalKey:dev"`, `type = "ORGUNIT"`)
	return lifecycle{
		name: "x",
		create: applyStep{
			hcl: others + membershipHCL("x", `"externalKey:PEER"`),
			state: resource.ComposeAggregateTestCheckFunc(
				resource.TestCheckResourceAttr("lineworks_group_member.x", "id", r.withIDs("<group:g>/USER/<user:peer>")),
				resource.TestCheckResourceAttr("lineworks_group_member.x", "type", "USER"),
			),
			server:     func() { r.groupHas(path, "<team:hr>", "<team:dev>", "<user:boss>", "<user:peer>") },
			equivalent: others + membershipHCL("x", `"<user:peer>"`, groupByID, `type = "USER"`),
		},
		// A membership has nothing to change in place: another member is another membership.
		update: applyStep{
			hcl: others + membershipHCL("x", `"<user:sato>"`, groupByID), action: plancheck.ResourceActionReplace,
			server: func() { r.groupHas(path, "<team:hr>", "<team:dev>", "<user:boss>", "<user:sato>") },
		},
		more: []applyStep{{
			before: func() { r.console(http.MethodDelete, path+"/members/<user:sato>?type=USER", "") },
			hcl:    others + membershipHCL("x", `"sato@example.com"`), action: plancheck.ResourceActionCreate,
			server: func() { r.wrote(`POST /groups/<group:g>/members {"id": "<user:sato>", "type": "USER"}`) },
		}},
		destroyed: r.serverHolds(path, `{"members": [{"id": "<team:hr>"}]}`),
	}
}

// groupHas requires the group at path to have exactly these members, in any order.
func (r *run) groupHas(path string, members ...string) {
	r.Helper()
	got, want := map[string]bool{}, map[string]bool{}
	for _, member := range r.all(path+"/members", "members") {
		got[member.text("id")] = true
	}
	for _, member := range members {
		want[r.withIDs(member)] = true
	}
	equal(r, "members", got, want)
}

func userRelationsLifecycle(r *run) lifecycle {
	r.addBossAndPeer()
	r.addMember("sato", `{"relations": [{"relationUserId": "<user:peer>"}]}`)
	patched := func(relations string) func() {
		return func() {
			r.wrote(`PATCH /users/<user:sato> {"relations": ` + relations + `}`)
			r.holds(r.get(memberPath("sato")), `{"relations": `+relations+`}`)
		}
	}
	const sato, both = `"Sato@example.com"`, `[{"relationUserId": "<user:peer>"}, {"relationUserId": "<user:boss>"}]`
	bothByKey := relationsHCL(sato, `[{ user_id = "externalKey:PEER" }, { user_id = "boss@example.com" }]`)
	return lifecycle{
		name: "r",
		create: applyStep{
			hcl:        relationsHCL(sato, `[{ user_id = "boss@example.com", name = "上長" }]`),
			server:     patched(`[{"relationUserId": "<user:boss>", "relationName": "上長"}]`),
			equivalent: relationsHCL(`"<user:sato>"`, `[{ user_id = "<user:boss>", name = "上長" }]`),
		},
		update:       applyStep{hcl: relationsHCL(sato, `[{ user_id = "<user:peer>" }]`), server: patched(`[{"relationUserId": "<user:peer>"}]`)},
		importedAsID: map[string]string{"user_id": "<user:sato>"},
		more: []applyStep{
			{hcl: relationsHCL(sato, "[]"), server: patched("[]")},
			{hcl: bothByKey, server: patched(both)},
			{before: func() { r.edit(memberPath("sato"), `{"relations": []}`) }, hcl: bothByKey, server: patched(both)},
		},
		destroyed: patched("[]"),
	}
}

func restrictionLifecycle(r *run) lifecycle {
	r.addUserType("dev")
	const ofTeam, ofType = "/orgunits/<team:dev>/orgunit-access-restrict", "/directory/user-types/<type:dev>/orgunit-access-restrict"
	both := func(more ...string) string {
		return restrictionHCL("team", append(more, `org_unit_id = "externalKey:dev"`)...) + restrictionHCL("type", append(more, `user_type_id = "<type:dev>"`)...)
	}
	sent := func(method, body string) func() {
		return func() { r.wrote(method+" "+ofTeam+" "+body, method+" "+ofType+" "+body) }
	}
	const onlyMe, specified = `{"accessRestrictType": "ONLY_ME", "specifiedOrgUnits": []}`, `type = "ONLY_MY_AND_SPECIFIED_ORGUNIT"`
	wide := both(specified, `org_units = [{ org_unit_id = "externalKey:hr" }, { org_unit_id = "<team:sales>", include_sub_org_units = true }]`)
	return lifecycle{
		name:   "type",
		create: applyStep{hcl: both(), server: sent("POST", onlyMe)},
		update: applyStep{hcl: both(`type = "ONLY_MY_ORGUNIT"`), server: r.serverHolds(ofType, `{"accessRestrictType": "ONLY_MY_ORGUNIT"}`)},
		more: []applyStep{
			{
				hcl: wide,
				server: sent("PUT", `{"accessRestrictType": "ONLY_MY_AND_SPECIFIED_ORGUNIT", "specifiedOrgUnits":
					[{"orgUnitId": "externalKey:hr", "includeSubOrgUnits": false}, {"orgUnitId": "<team:sales>", "includeSubOrgUnits": true}]}`),
				equivalent: both(specified, `org_units = [{ org_unit_id = "externalKey:sales", include_sub_org_units = true }, { org_unit_id = "<team:hr>" }]`),
			},
			{
				before: func() {
					r.console(http.MethodPut, ofTeam, onlyMe)
					r.console(http.MethodDelete, ofType, "")
				},
				hcl: wide, action: plancheck.ResourceActionCreate,
				others: map[string]plancheck.ResourceActionType{"lineworks_org_chart_restriction.team": plancheck.ResourceActionUpdate},
				server: r.serverHolds(ofType, `{"accessRestrictType": "ONLY_MY_AND_SPECIFIED_ORGUNIT"}`),
			},
			{hcl: both(`org_units = []`), server: sent("PUT", onlyMe)},
		},
		destroyed: func() {
			sent("DELETE", "")()
			for _, path := range []string{ofTeam, ofType} {
				r.holds(r.get(path), `{"accessRestrictType": null}`)
			}
		},
	}
}
