package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:peer> stands for the ID of that object in the sandbox, a fake of the API.
// Where the API's documentation leaves a behaviour open, the forgiving sandbox is lenient and the awkward one is strict.

// oneOfEachResourceHCL declares each resource but lineworks_user, lineworks_scim_user and lineworks_directory, as <type>.x.
// Call addMembersBossAndPeer first. Many of its values come from terraform_data, and so are unknown in the first plan.
var oneOfEachResourceHCL = `resource "terraform_data" "late" { input = { text = "x", list = ["description"], entry = { name = "a", display_name = "A" } } }` + "\n" +
	userTypeHCL("x", `external_key = terraform_data.late.output.text`) +
	levelPositionOrUserTypeHCL("lineworks_level")("x", `external_key = "x"`, `i18n_names = { en_US = terraform_data.late.output.text }`) +
	levelPositionOrUserTypeHCL("lineworks_position")("x", `external_key = "x"`, `name = terraform_data.late.output.text`) +
	customPropertyHCL("x", `options = [terraform_data.late.output.entry, { name = "b", display_name = terraform_data.late.output.text }, { name = "c", display_name = "C" }]`) +
	teamHCL("x", `external_key = "x"`, `email = "Team-X@example.com"`, `unmanaged_attributes = terraform_data.late.output.list`) +
	groupHCL("x", `external_key = "x"`, `unmanaged_attributes = ["members"]`, `administrators = ["boss@example.com", "externalKey:PEER"]`) +
	teamParentHCL("x", `lineworks_org_unit.x.id`, `org_unit_id = "externalKey:hr"`) +
	groupMemberHCL("x", `lineworks_org_unit.x.id`, `group_id = lineworks_group.x.id`, `type = "ORGUNIT"`) +
	restrictionHCL("x", `user_type_id = lineworks_user_type.x.id`, `type = "ONLY_MY_AND_SPECIFIED_ORGUNIT"`,
		`org_units = [{ org_unit_id = lineworks_org_unit.x.id }]`) +
	resourceHCL("lineworks_user_relations", "x", noDefaultArguments,
		[]string{`user_id = "boss@example.com"`, `relations = [{ user_id = "externalKey:PEER", name = terraform_data.late.output.text }]`})

// oneOfEachImportIDs has an import ID for each resource in oneOfEachResourceHCL, as an external key, name or login instead of the server's ID.
var oneOfEachImportIDs = map[string]string{
	"user_type": "externalKey:x", "level": "externalKey:x", "position": "externalKey:x", "custom_property": "x", "org_unit": "externalKey:x", "group": "externalKey:x",
	"org_unit_parent": "externalKey:hr", "group_member": "externalKey:x/ORGUNIT/externalKey:x",
	"org_chart_restriction": "user_type/externalKey:x", "user_relations": "boss@example.com",
}

func (r *testRun) removeOneOfEachFromState() {
	r.Helper()
	args := []string{"state", "rm"}
	for name := range oneOfEachImportIDs {
		args = append(args, "lineworks_"+name+".x")
	}
	r.terraform(exitSuccess, args...)
}

func TestEveryResourceImportsToAnEmptyPlan(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMembersBossAndPeer()
		r.applyAndAssertEmptyPlan(oneOfEachResourceHCL)
		var byID, byKeyOrName strings.Builder
		state := r.resourcesInState()
		for name, id := range oneOfEachImportIDs {
			address := "lineworks_" + name + ".x"
			byID.WriteString(importHCL(address, state[address].stringField("id")))
			byKeyOrName.WriteString(importHCL(address, id))
		}
		r.removeOneOfEachFromState()
		r.applyExpectingError(oneOfEachResourceHCL).
			AssertContains("The user type x already exists", "The level x already", "The position x already",
				"The custom property x already", "The team x already", "The group x already")
		r.applyAndAssertEmptyPlan(strings.Split(oneOfEachResourceHCL, "\nresource \"lineworks_user_relations\"")[0] + strings.ReplaceAll(byKeyOrName.String(),
			importHCL("lineworks_user_relations.x", "boss@example.com"), "")).
			AssertContains("9 imported, 0 added, 0 changed")
		r.patchAsAdmin(memberPath("boss"), `{"relations": [{"relationUserId": "<user:peer>", "relationName": "x"}]}`)
		r.applyAndAssertEmptyPlan(oneOfEachResourceHCL + byKeyOrName.String()).AssertContains("1 imported, 0 added, 0 changed")
		r.removeOneOfEachFromState()
		r.terraform(exitSuccess, "state", "rm", "terraform_data.late")
		r.assertGeneratedConfigPlansEmpty(providerHCL() + byID.String())
	})
}

func TestEveryResourceSurvivesALostReplyAndAnObjectDeletedElsewhere(t *testing.T) {
	creates := []string{"/directory/user-types", "/directory/levels", "/directory/positions", "/directory/users/custom-properties", "/orgunits", "/groups",
		"/orgunits/{id}/move", "/groups/{id}/members", "/directory/user-types/{id}/orgunit-access-restrict"}
	t.Parallel()
	for _, afterEffect := range []bool{false, true} {
		t.Run(fmt.Sprint("after the effect ", afterEffect), func(t *testing.T) {
			inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
				r.addMembersBossAndPeer()
				for _, path := range creates {
					r.server.Inject(sandbox.Fault{Operation: "POST " + path, TakesEffectFirst: afterEffect, DropConnection: true, Times: 2})
				}
				r.server.Inject(sandbox.Fault{Operation: "PATCH /users/{id}", TakesEffectFirst: afterEffect})
				r.applyAndAssertEmptyPlan(oneOfEachResourceHCL).AssertContains("11 added").AssertLacks("Warning")
				r.assertIncludesJSON(r.getFromServer("/groups"), `{"groups": [{"members": [{"id": "<team:x>"}]}]}`)

				r.server.ClearFaults()
				r.savePlan(emptyConfig)
				r.callAsAdmin(http.MethodDelete, "/directory/users/custom-properties/x", noBody)
				for _, collection := range []string{"/groups", "/orgunits", "/directory/user-types", "/directory/levels", "/directory/positions"} {
					r.callAsAdmin(http.MethodDelete, collection+"/externalKey:x", noBody)
				}
				r.callAsAdmin(http.MethodDelete, memberPath("boss"), noBody)
				r.writeConfig(oneOfEachResourceHCL)
				r.terraform(exitPlanHasChanges, "plan", "-detailed-exitcode").AssertContains("10 to add, 0 to change, 0 to destroy")
				r.applySavedPlan().AssertContains("11 destroyed")
			})
		})
	}
}

func TestBulkWritesToGroupsAndLabelsStayWithinAnEnforcedQuota(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{RateLimit: 8, RateWindow: 2 * time.Second, Latency: 10 * time.Millisecond}, func(r *testRun) {
		r.addMembersBossAndPeer()
		var ids []string
		for i := range 12 {
			ids = append(ids, r.addMemberToServer(numberedName(i), `{}`))
		}
		const many = "count = 12\nname = \"n${count.index}\""
		r.mustApply(r.expandPlaceholders(groupHCL("many", many, `administrators = ["<user:boss>"]`, `members = [{ id = "<user:peer>" }]`)) +
			levelPositionOrUserTypeHCL("lineworks_level")("many", many) + customPropertyHCL("many", many, `display_name = "n${count.index}"`) +
			groupMemberHCL("many", encodeJSON(r, ids)+"[count.index]", "count = 12", "group_id = lineworks_group.many[0].id")).AssertContains("48 added")
	})
}

func TestEveryCollectionIsLookedUpAndListedToItsLastPage(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{PageSize: 1}, func(r *testRun) {
		r.addMembersBossAndPeer()
		r.addGroupToServer("a", noMembers)
		r.addGroupToServer("b", noMembers)
		r.addGroupToServer("c", `{"id": "<user:boss>", "type": "USER"}, {"id": "<user:peer>", "type": "USER"}, {"id": "<team:hr>", "type": "ORGUNIT"}`)
		r.moveTeamAsAdmin("hr", `"<team:dev>"`)
		var config strings.Builder
		type lookup struct {
			plural, id, key, name, wantJSON string
			count                           int
		}
		lookups := map[string]lookup{
			"org_unit": {plural: "org_units", id: "<team:hr>", key: "hr", name: "人事部",
				wantJSON: `{"parent_external_key": "dev", "display_level": 2, "alias_emails": []}`, count: 4},
			"level":    {plural: "levels", id: "<level:L3>", key: "L3", name: "役員", wantJSON: `{"executive": true}`, count: 3},
			"position": {plural: "positions", id: "<position:staff>", key: "staff", name: "担当", wantJSON: `{"display_order": 2}`, count: 2},
			"group": {plural: "groups", id: "<group:c>", key: "c", name: "c",
				wantJSON: `{"administrators": ["<user:boss>"], "members": [{"type": "USER"}, {"type": "USER"}, {"type": "ORGUNIT"}]}`, count: 3},
			"custom_property": {plural: "custom_properties", id: "<property:floors>", name: "floors",
				wantJSON: `{"type": "INTEGER", "multi_valued": true, "options": []}`, count: 8},
		}
		for name, want := range lookups {
			config.WriteString(dataSourceHCL(name, "id", `id = "`+want.id+`"`) +
				dataSourceHCL(name, "name", `name = "`+want.name+`"`) + dataSourceHCL(want.plural, "all", noArguments))
			if want.key != "" {
				config.WriteString(dataSourceHCL(name, "key", `external_key = "`+want.key+`"`))
			}
		}
		r.mustApply(r.expandPlaceholders(config.String()))
		state := r.resourcesInState()
		for name, want := range lookups {
			for _, lookupBy := range []string{"id", "name", "key"} {
				if found := state["data.lineworks_"+name+"."+lookupBy]; lookupBy != "key" || want.key != "" {
					r.assertIncludesJSON(found, `{"id": "`+want.id+`", "name": "`+want.name+`"}`)
					r.assertIncludesJSON(found, want.wantJSON)
				}
			}
			assertEqual(r, want.plural, len(decodeJSON[[]jsonObject](r, string(state["data.lineworks_"+want.plural+".all"][want.plural]))), want.count)
		}

		r.patchAsAdmin("/orgunits/externalKey:dev", `{"orgUnitName": "人事部"}`)
		r.planExpectingError(dataSourceHCL("org_unit", "a", `name = "人事部"`)).
			AssertContains("2 teams are named 人事部", r.expandPlaceholders(`"<team:hr>", external_key = "hr"`), r.expandPlaceholders("<team:dev>"))
	})
}

func TestBadInputToTheOtherResourcesFailsThePlan(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.assertPlanRejectsEach(teamHCL, []invalidLine{
		{hcl: `name = "a*"`, errorPath: "name", errorPhrase: "contains *"},
		{hcl: `description = ` + quotedTextOfLength(161), errorPath: "description", errorPhrase: "at most 160"},
		{hcl: `display_order = 0`, errorPath: "display_order", errorPhrase: "1 or more"},
		{hcl: `email = "_x@example.com"`, errorPath: "email", errorPhrase: "may hold only"},
		{hcl: `alias_emails = [for i in range(21) : "a${i}@example.com"]`, errorPath: "alias_emails", errorPhrase: "21 entries"},
	})
	r.assertPlanRejectsEach(groupHCL, []invalidLine{
		{hcl: `administrators = null`, errorPath: "administrators", errorPhrase: "at least one"},
		{hcl: `description = ` + quotedTextOfLength(301), errorPath: "description", errorPhrase: "at most 300"},
		{hcl: `members = [{ id = "a", type = "TEAM" }]`, errorPath: "members[0].type", errorPhrase: "not one of USER"},
		{hcl: `members = [{ type = "USER" }]`, errorPath: "members[0].id", errorPhrase: "required"},
	})
	r.assertPlanRejectsEach(customPropertyHCL, []invalidLine{
		{hcl: `name = "1a"`, errorPath: "name", errorPhrase: "no digit first"}, {hcl: `type = "TEXT"`, errorPath: "type", errorPhrase: "not one of STRING"},
		{hcl: `display_name = ` + quotedTextOfLength(21), errorPath: "display_name", errorPhrase: "at most 20"},
		{hcl: `options = [{ name = "a" }]`, errorPath: "options", errorPhrase: "at least 2"},
		{hcl: `read_access_type = "ADMIN"`, errorPath: "read_access_type", errorPhrase: "not one of ALL"},
	})
	r.assertPlanRejectsEach(restrictionHCL, []invalidLine{
		{hcl: ``, errorPath: "org_unit_id", errorPhrase: "exactly one"},
		{hcl: "org_unit_id = \"a\"\nuser_type_id = \"b\"", errorPath: "org_unit_id", errorPhrase: "exactly one"},
		{hcl: `type = "NONE"`, errorPath: "type", errorPhrase: "not one of ONLY_ME"},
		{hcl: "org_unit_id = \"a\"\norg_units = [{ org_unit_id = \"b\" }]", errorPath: "org_units", errorPhrase: "count only with"},
	})
}

// A link is a resource that only connects objects, such as a group membership.
func TestALinkWaitsForAnObjectThatIsNotReadableYet(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.addMembersBossAndPeer()
	for _, path := range []string{"/users", "/orgunits", "/directory/user-types"} {
		r.server.Inject(sandbox.Fault{Operation: "GET " + path + "/{id}", Status: http.StatusNotFound, Times: 2})
	}
	r.addUserTypeToServer("A")
	r.applyAndAssertEmptyPlan(teamParentHCL("hr", `"externalKey:dev"`) + relationsHCL(`"boss@example.com"`, `[{ user_id = "externalKey:PEER" }]`) +
		restrictionHCL("x", `user_type_id = "externalKey:A"`))
}

func TestRespellingALinksOwnerDoesNotReplaceIt(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMembersBossAndPeer()
		r.addGroupToServer("g", noMembers)
		r.applyAndAssertEmptyPlan(r.expandPlaceholders(groupMemberHCL("x", `"<user:peer>"`) + restrictionHCL("x", `org_unit_id = "externalKey:hr"`)))
		r.applyAndAssertEmptyPlan(groupMemberHCL("x", `"Peer@example.com"`) + restrictionHCL("x", `org_unit_id = "externalKey:hr"`, `user_type_id = ""`))
		r.assertNoWrites()
		r.applyAndAssertEmptyPlan(groupMemberHCL("x", `"boss@example.com"`)).AssertContains("1 added, 0 changed, 2 destroyed")
	})
}
