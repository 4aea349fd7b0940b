package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

// oneOfEach declares each resource but lineworks_user, lineworks_scim_user and lineworks_directory, as <type>.x. Call addBossAndPeer first.
// Many of its values come from terraform_data, and so are unknown in the first plan.
var oneOfEach = `resource "terraform_data" "late" { input = { text = "x", list = ["description"], entry = { name = "a", display_name = "A" } } }` + "\n" +
	userTypeHCL("x", `external_key = terraform_data.late.output.text`) +
	labelHCL("lineworks_level")("x", `external_key = "x"`, `i18n_names = { en_US = terraform_data.late.output.text }`) +
	labelHCL("lineworks_position")("x", `external_key = "x"`, `name = terraform_data.late.output.text`) +
	propertyHCL("x", `options = [terraform_data.late.output.entry, { name = "b", display_name = terraform_data.late.output.text }, { name = "c", display_name = "C" }]`) +
	teamHCL("x", `external_key = "x"`, `email = "Team-X@example.com"`, `unmanaged_attributes = terraform_data.late.output.list`) +
	groupHCL("x", `external_key = "x"`, `unmanaged_attributes = ["members"]`, `administrators = ["boss@example.com", "externalKey:PEER"]`) +
	parentHCL("x", `lineworks_org_unit.x.id`, `org_unit_id = "externalKey:hr"`) +
	membershipHCL("x", `lineworks_org_unit.x.id`, `group_id = lineworks_group.x.id`, `type = "ORGUNIT"`) +
	restrictionHCL("x", `user_type_id = lineworks_user_type.x.id`, `type = "ONLY_MY_AND_SPECIFIED_ORGUNIT"`, `org_units = [{ org_unit_id = lineworks_org_unit.x.id }]`) +
	resourceHCL("lineworks_user_relations", "x", nil, []string{`user_id = "boss@example.com"`, `relations = [{ user_id = "externalKey:PEER", name = terraform_data.late.output.text }]`})

// importIDs has an import ID for each resource in oneOfEach, as an external key, name or login instead of the server's ID.
var importIDs = map[string]string{
	"user_type": "externalKey:x", "level": "externalKey:x", "position": "externalKey:x", "custom_property": "x", "org_unit": "externalKey:x", "group": "externalKey:x",
	"org_unit_parent": "externalKey:hr", "group_member": "externalKey:x/ORGUNIT/externalKey:x", "org_chart_restriction": "user_type/externalKey:x", "user_relations": "boss@example.com",
}

func (r *run) removeOneOfEachFromState() {
	r.Helper()
	args := []string{"state", "rm"}
	for name := range importIDs {
		args = append(args, "lineworks_"+name+".x")
	}
	r.terraform(0, args...)
}

func TestEveryResourceImportsToAnEmptyPlan(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addBossAndPeer()
		r.apply(oneOfEach)
		var byID, byOther strings.Builder
		state := r.state()
		for name, id := range importIDs {
			address := "lineworks_" + name + ".x"
			byID.WriteString(importHCL(address, state[address].text("id")))
			byOther.WriteString(importHCL(address, id))
		}
		r.removeOneOfEachFromState()
		r.applyFails(oneOfEach).Says("The user type x already exists", "The level x already", "The position x already", "The custom property x already", "The team x already", "The group x already")
		r.apply(strings.Split(oneOfEach, "\nresource \"lineworks_user_relations\"")[0] + strings.ReplaceAll(byOther.String(), importHCL("lineworks_user_relations.x", "boss@example.com"), "")).
			Says("9 imported, 0 added, 0 changed")
		r.edit(memberPath("boss"), `{"relations": [{"relationUserId": "<user:peer>", "relationName": "x"}]}`)
		r.apply(oneOfEach + byOther.String()).Says("1 imported, 0 added, 0 changed")
		r.removeOneOfEachFromState()
		r.terraform(0, "state", "rm", "terraform_data.late")
		r.generatesAnEmptyPlan(providerHCL() + byID.String())
	})
}

func TestEveryResourceSurvivesALostReplyAndAnObjectDeletedElsewhere(t *testing.T) {
	creates := []string{"/directory/user-types", "/directory/levels", "/directory/positions", "/directory/users/custom-properties", "/orgunits", "/groups",
		"/orgunits/{id}/move", "/groups/{id}/members", "/directory/user-types/{id}/orgunit-access-restrict"}
	t.Parallel()
	for _, afterEffect := range []bool{false, true} {
		t.Run(fmt.Sprint("after the effect ", afterEffect), func(t *testing.T) {
			underBothProfiles(t, sandbox.Options{}, func(r *run) {
				r.addBossAndPeer()
				for _, path := range creates {
					r.server.Inject(sandbox.Fault{Operation: "POST " + path, AfterEffect: afterEffect, Drop: true, Times: 2})
				}
				r.server.Inject(sandbox.Fault{Operation: "PATCH /users/{id}", AfterEffect: afterEffect})
				r.apply(oneOfEach).Says("11 added").Lacks("Warning")
				r.holds(r.get("/groups"), `{"groups": [{"members": [{"id": "<team:x>"}]}]}`)

				r.server.ClearFaults()
				r.savePlan("")
				r.console(http.MethodDelete, "/directory/users/custom-properties/x", "")
				for _, collection := range []string{"/groups", "/orgunits", "/directory/user-types", "/directory/levels", "/directory/positions"} {
					r.console(http.MethodDelete, collection+"/externalKey:x", "")
				}
				r.console(http.MethodDelete, memberPath("boss"), "")
				r.configure(oneOfEach)
				r.terraform(2, "plan", "-detailed-exitcode").Says("10 to add, 0 to change, 0 to destroy")
				r.applySaved().Says("11 destroyed")
			})
		})
	}
}

func TestBulkWritesToGroupsAndLabelsStayWithinAnEnforcedQuota(t *testing.T) {
	underBothProfiles(t, sandbox.Options{RateLimit: 8, RateWindow: 2 * time.Second, Latency: 10 * time.Millisecond}, func(r *run) {
		r.addBossAndPeer()
		var ids []string
		for i := range 12 {
			ids = append(ids, r.addMember(subjectName(i), `{}`))
		}
		const many = "count = 12\nname = \"n${count.index}\""
		r.applyOnly(r.withIDs(groupHCL("many", many, `administrators = ["<user:boss>"]`, `members = [{ id = "<user:peer>" }]`)) +
			labelHCL("lineworks_level")("many", many) + propertyHCL("many", many, `display_name = "n${count.index}"`) +
			membershipHCL("many", encode(r, ids)+"[count.index]", "count = 12", "group_id = lineworks_group.many[0].id")).Says("48 added")
	})
}

func TestEveryCollectionIsLookedUpAndListedToItsLastPage(t *testing.T) {
	underBothProfiles(t, sandbox.Options{PageSize: 1}, func(r *run) {
		r.addBossAndPeer()
		r.addGroup("a", "")
		r.addGroup("b", "")
		r.addGroup("c", `{"id": "<user:boss>", "type": "USER"}, {"id": "<user:peer>", "type": "USER"}, {"id": "<team:hr>", "type": "ORGUNIT"}`)
		r.moveTeam("hr", `"<team:dev>"`)
		var config strings.Builder
		type lookup struct {
			plural, id, key, name, also string
			count                       int
		}
		lookups := map[string]lookup{
			"org_unit":        {"org_units", "<team:hr>", "hr", "人事部", `{"parent_external_key": "dev", "display_level": 2, "alias_emails": []}`, 4},
			"level":           {"levels", "<level:L3>", "L3", "役員", `{"executive": true}`, 3},
			"position":        {"positions", "<position:staff>", "staff", "担当", `{"display_order": 2}`, 2},
			"group":           {"groups", "<group:c>", "c", "c", `{"administrators": ["<user:boss>"], "members": [{"type": "USER"}, {"type": "USER"}, {"type": "ORGUNIT"}]}`, 3},
			"custom_property": {"custom_properties", "<property:floors>", "", "floors", `{"type": "INTEGER", "multi_valued": true, "options": []}`, 8},
		}
		for name, s := range lookups {
			config.WriteString(dataHCL(name, "id", `id = "`+s.id+`"`) + dataHCL(name, "name", `name = "`+s.name+`"`) + dataHCL(s.plural, "all", ""))
			if s.key != "" {
				config.WriteString(dataHCL(name, "key", `external_key = "`+s.key+`"`))
			}
		}
		r.applyOnly(r.withIDs(config.String()))
		state := r.state()
		for name, s := range lookups {
			for _, way := range []string{"id", "name", "key"} {
				if found := state["data.lineworks_"+name+"."+way]; way != "key" || s.key != "" {
					r.holds(found, `{"id": "`+s.id+`", "name": "`+s.name+`"}`)
					r.holds(found, s.also)
				}
			}
			equal(r, s.plural, len(decode[[]object](r, string(state["data.lineworks_"+s.plural+".all"][s.plural]))), s.count)
		}

		r.edit("/orgunits/externalKey:dev", `{"orgUnitName": "人事部"}`)
		r.planFails(dataHCL("org_unit", "a", `name = "人事部"`)).Says("2 teams are named 人事部", r.withIDs(`"<team:hr>", external_key = "hr"`), r.withIDs("<team:dev>"))
	})
}

func TestBadInputToTheOtherResourcesFailsThePlan(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.refusedAtPlanTime(teamHCL, []mistake{
		{`name = "a*"`, "name", "contains *"}, {`description = ` + long(161), "description", "at most 160"}, {`display_order = 0`, "display_order", "1 or more"},
		{`email = "_x@example.com"`, "email", "may hold only"}, {`alias_emails = [for i in range(21) : "a${i}@example.com"]`, "alias_emails", "21 entries"},
	})
	r.refusedAtPlanTime(groupHCL, []mistake{
		{`administrators = null`, "administrators", "at least one"}, {`description = ` + long(301), "description", "at most 300"},
		{`members = [{ id = "a", type = "TEAM" }]`, "members[0].type", "not one of USER"}, {`members = [{ type = "USER" }]`, "members[0].id", "required"},
	})
	r.refusedAtPlanTime(propertyHCL, []mistake{
		{`name = "1a"`, "name", "no digit first"}, {`type = "TEXT"`, "type", "not one of STRING"}, {`display_name = ` + long(21), "display_name", "at most 20"},
		{`options = [{ name = "a" }]`, "options", "at least 2"}, {`read_access_type = "ADMIN"`, "read_access_type", "not one of ALL"},
	})
	r.refusedAtPlanTime(restrictionHCL, []mistake{
		{``, "org_unit_id", "exactly one"}, {"org_unit_id = \"a\"\nuser_type_id = \"b\"", "org_unit_id", "exactly one"}, {`type = "NONE"`, "type", "not one of ONLY_ME"},
		{"org_unit_id = \"a\"\norg_units = [{ org_unit_id = \"b\" }]", "org_units", "count only with"},
	})
}

func TestALinkWaitsForAnObjectThatIsNotReadableYet(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.addBossAndPeer()
	for _, path := range []string{"/users", "/orgunits", "/directory/user-types"} {
		r.server.Inject(sandbox.Fault{Operation: "GET " + path + "/{id}", Status: http.StatusNotFound, Times: 2})
	}
	r.addUserType("A")
	r.apply(parentHCL("hr", `"externalKey:dev"`) + relationsHCL(`"boss@example.com"`, `[{ user_id = "externalKey:PEER" }]`) + restrictionHCL("x", `user_type_id = "externalKey:A"`))
}

func TestRespellingALinksOwnerDoesNotReplaceIt(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addBossAndPeer()
		r.addGroup("g", "")
		r.apply(r.withIDs(membershipHCL("x", `"<user:peer>"`) + restrictionHCL("x", `org_unit_id = "externalKey:hr"`)))
		r.apply(membershipHCL("x", `"Peer@example.com"`) + restrictionHCL("x", `org_unit_id = "externalKey:hr"`, `user_type_id = ""`))
		r.wrote()
		r.apply(membershipHCL("x", `"boss@example.com"`)).Says("1 added, 0 changed, 2 destroyed")
	})
}
