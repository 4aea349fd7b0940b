package acceptance

import (
	"net/http"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
)

// A placeholder such as <team:osaka> stands for the ID of that object in the sandbox. The ...AsAdmin methods change the sandbox outside Terraform.
// A step's equivalentHCL is another spelling of its hcl, and must plan nothing.

// The resources here link objects that exist already. An import reads each reference as an ID, and is compared with the state after the update
// step, which therefore uses IDs too. Where state keeps an external key or a login, wantImportedIDs gives the ID that the import must read.

func orgUnitParentLifecycle(r *testRun) lifecycleTest {
	expectParent := func(parent string) func() {
		return r.onServerCheck("/orgunits/externalKey:osaka", `{"parentOrgUnitId": `+parent+`}`)
	}
	return lifecycleTest{
		resourceName: "osaka",
		create: applyStep{
			hcl: teamParentHCL("osaka", `"externalKey:sales"`, `display_order = 2`) + teamParentHCL("hr", noParent),
			assertServer: func() {
				r.assertWrites(`POST /orgunits/<team:osaka>/move {"parentOrgUnitId": "<team:sales>", "displayOrder": 2}`)
				expectParent(`"<team:sales>"`)()
			},
			equivalentHCL: teamParentHCL("osaka", `"<team:sales>"`, `org_unit_id = "<team:osaka>"`) +
				teamParentHCL("hr", `""`, `lifecycle { ignore_changes = [parent_id] }`),
		},
		update:          applyStep{hcl: teamParentHCL("osaka", `"<team:dev>"`, `display_order = 1`), assertServer: expectParent(`"<team:dev>"`)},
		wantImportedIDs: map[string]string{"org_unit_id": "<team:osaka>"},
		laterSteps: []applyStep{{
			beforeApply: func() { r.moveTeamAsAdmin("osaka", noParent) },
			hcl:         teamParentHCL("osaka", `"externalKey:dev"`), assertServer: expectParent(`"<team:dev>"`),
		}},
		assertDestroyed: expectParent(noParent),
	}
}

func groupMemberLifecycle(r *testRun) lifecycleTest {
	r.addMembersBossAndPeer()
	r.addMemberToServer("sato", `{}`)
	r.addGroupToServer("g", `{"id": "<team:hr>", "type": "ORGUNIT"}, {"id": "<user:boss>", "type": "USER"}`)
	const path, groupByID = "/groups/externalKey:g", `group_id = "<group:g>"`
	otherMembersHCL := groupMemberHCL("boss", `"Boss@example.com"`) + groupMemberHCL("dev", `"externalKey:dev"`, `type = "ORGUNIT"`)
	return lifecycleTest{
		resourceName: "x",
		create: applyStep{
			hcl: otherMembersHCL + groupMemberHCL("x", `"externalKey:PEER"`),
			checkState: resource.ComposeAggregateTestCheckFunc(
				resource.TestCheckResourceAttr("lineworks_group_member.x", "id", r.expandPlaceholders("<group:g>/USER/<user:peer>")),
				resource.TestCheckResourceAttr("lineworks_group_member.x", "type", "USER"),
			),
			assertServer:  func() { r.assertGroupMembers(path, "<team:hr>", "<team:dev>", "<user:boss>", "<user:peer>") },
			equivalentHCL: otherMembersHCL + groupMemberHCL("x", `"<user:peer>"`, groupByID, `type = "USER"`),
		},
		// A lineworks_group_member has nothing to update in place: naming another member replaces it.
		update: applyStep{
			hcl: otherMembersHCL + groupMemberHCL("x", `"<user:sato>"`, groupByID), wantAction: plancheck.ResourceActionReplace,
			assertServer: func() { r.assertGroupMembers(path, "<team:hr>", "<team:dev>", "<user:boss>", "<user:sato>") },
		},
		laterSteps: []applyStep{{
			beforeApply: func() { r.callAsAdmin(http.MethodDelete, path+"/members/<user:sato>?type=USER", noBody) },
			hcl:         otherMembersHCL + groupMemberHCL("x", `"sato@example.com"`), wantAction: plancheck.ResourceActionCreate,
			assertServer: func() { r.assertWrites(`POST /groups/<group:g>/members {"id": "<user:sato>", "type": "USER"}`) },
		}},
		assertDestroyed: r.onServerCheck(path, `{"members": [{"id": "<team:hr>"}]}`),
	}
}

// assertGroupMembers requires the group at path to have exactly these members, in any order.
func (r *testRun) assertGroupMembers(path string, members ...string) {
	r.Helper()
	got, want := map[string]bool{}, map[string]bool{}
	for _, member := range r.listFromServer(path+"/members", "members") {
		got[member.stringField("id")] = true
	}
	for _, member := range members {
		want[r.expandPlaceholders(member)] = true
	}
	assertEqual(r, "members", got, want)
}

func userRelationsLifecycle(r *testRun) lifecycleTest {
	r.addMembersBossAndPeer()
	r.addMemberToServer("sato", `{"relations": [{"relationUserId": "<user:peer>"}]}`)
	expectRelationsPatched := func(relations string) func() {
		return func() {
			r.assertWrites(`PATCH /users/<user:sato> {"relations": ` + relations + `}`)
			r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"relations": `+relations+`}`)
		}
	}
	const sato, peerAndBossJSON = `"Sato@example.com"`, `[{"relationUserId": "<user:peer>"}, {"relationUserId": "<user:boss>"}]`
	peerAndBossHCL := relationsHCL(sato, `[{ user_id = "externalKey:PEER" }, { user_id = "boss@example.com" }]`)
	return lifecycleTest{
		resourceName: "r",
		create: applyStep{
			hcl:           relationsHCL(sato, `[{ user_id = "boss@example.com", name = "上長" }]`),
			assertServer:  expectRelationsPatched(`[{"relationUserId": "<user:boss>", "relationName": "上長"}]`),
			equivalentHCL: relationsHCL(`"<user:sato>"`, `[{ user_id = "<user:boss>", name = "上長" }]`),
		},
		update:          applyStep{hcl: relationsHCL(sato, `[{ user_id = "<user:peer>" }]`), assertServer: expectRelationsPatched(`[{"relationUserId": "<user:peer>"}]`)},
		wantImportedIDs: map[string]string{"user_id": "<user:sato>"},
		laterSteps: []applyStep{
			{hcl: relationsHCL(sato, "[]"), assertServer: expectRelationsPatched("[]")},
			{hcl: peerAndBossHCL, assertServer: expectRelationsPatched(peerAndBossJSON)},
			{beforeApply: func() { r.patchAsAdmin(memberPath("sato"), `{"relations": []}`) }, hcl: peerAndBossHCL, assertServer: expectRelationsPatched(peerAndBossJSON)},
		},
		assertDestroyed: expectRelationsPatched("[]"),
	}
}

func restrictionLifecycle(r *testRun) lifecycleTest {
	r.addUserTypeToServer("dev")
	const teamRestrictionPath, typeRestrictionPath = "/orgunits/<team:dev>/orgunit-access-restrict", "/directory/user-types/<type:dev>/orgunit-access-restrict"
	teamAndTypeHCL := func(more ...string) string {
		return restrictionHCL("team", append(more, `org_unit_id = "externalKey:dev"`)...) + restrictionHCL("type", append(more, `user_type_id = "<type:dev>"`)...)
	}
	expectBothWritten := func(method, body string) func() {
		return func() {
			r.assertWrites(method+" "+teamRestrictionPath+" "+body, method+" "+typeRestrictionPath+" "+body)
		}
	}
	const onlyMe, specified = `{"accessRestrictType": "ONLY_ME", "specifiedOrgUnits": []}`, `type = "ONLY_MY_AND_SPECIFIED_ORGUNIT"`
	specifiedTeamsHCL := teamAndTypeHCL(specified, `org_units = [{ org_unit_id = "externalKey:hr" }, { org_unit_id = "<team:sales>", include_sub_org_units = true }]`)
	return lifecycleTest{
		resourceName: "type",
		create:       applyStep{hcl: teamAndTypeHCL(), assertServer: expectBothWritten("POST", onlyMe)},
		update: applyStep{hcl: teamAndTypeHCL(`type = "ONLY_MY_ORGUNIT"`),
			assertServer: r.onServerCheck(typeRestrictionPath, `{"accessRestrictType": "ONLY_MY_ORGUNIT"}`)},
		laterSteps: []applyStep{
			{
				hcl: specifiedTeamsHCL,
				assertServer: expectBothWritten("PUT", `{"accessRestrictType": "ONLY_MY_AND_SPECIFIED_ORGUNIT", "specifiedOrgUnits":
					[{"orgUnitId": "externalKey:hr", "includeSubOrgUnits": false}, {"orgUnitId": "<team:sales>", "includeSubOrgUnits": true}]}`),
				equivalentHCL: teamAndTypeHCL(specified, `org_units = [{ org_unit_id = "externalKey:sales", include_sub_org_units = true }, { org_unit_id = "<team:hr>" }]`),
			},
			{
				beforeApply: func() {
					r.callAsAdmin(http.MethodPut, teamRestrictionPath, onlyMe)
					r.callAsAdmin(http.MethodDelete, typeRestrictionPath, noBody)
				},
				hcl: specifiedTeamsHCL, wantAction: plancheck.ResourceActionCreate,
				otherActions: map[string]plancheck.ResourceActionType{"lineworks_org_chart_restriction.team": plancheck.ResourceActionUpdate},
				assertServer: r.onServerCheck(typeRestrictionPath, `{"accessRestrictType": "ONLY_MY_AND_SPECIFIED_ORGUNIT"}`),
			},
			{hcl: teamAndTypeHCL(`org_units = []`), assertServer: expectBothWritten("PUT", onlyMe)},
		},
		assertDestroyed: func() {
			expectBothWritten("DELETE", noBody)()
			for _, path := range []string{teamRestrictionPath, typeRestrictionPath} {
				r.assertIncludesJSON(r.getFromServer(path), `{"accessRestrictType": null}`)
			}
		},
	}
}
