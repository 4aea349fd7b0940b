package acceptance

import (
	"fmt"
	"maps"
	"net/http"
	"strings"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

// operations counts the requests by operation, without the sign-in.
func (r *run) operations() map[string]int {
	counts := map[string]int{}
	for _, request := range r.server.Requests() {
		counts[request.Operation]++
	}
	delete(counts, "POST /token")
	return counts
}

func (r *run) requirePlanRequests(want map[string]int) {
	r.Helper()
	r.server.ClearRequests()
	r.plansEmpty()
	equal(r, "requests of a plan", r.operations(), want)
}

// addMany makes the members of membersHCL in the console, and returns the block that imports them.
func (r *run) addMany(count int, more string) string {
	for i := range count {
		r.addMember(fmt.Sprint("many", i), strings.Replace(more, "{", `{"privateEmail": "many@example.net",`, 1))
	}
	return importEachHCL(count, "lineworks_user.many", "many${each.value}@example.com")
}

// importEachHCL imports the instances of a count. It iterates over a tuple, since OpenTofu refuses a list here.
func importEachHCL(count int, address, id string) string {
	return fmt.Sprintf("import {\n for_each = [for i in range(%d) : i]\n to = %s[each.value]\n id = %q\n}\n", count, address, id)
}

func TestMembersAreImportedRefreshedAndLookedUpByThePage(t *testing.T) {
	underBothProfiles(t, sandbox.Options{PageSize: 10}, func(r *run) {
		const count = 30
		config := membersHCL(count, `task = "a"`)
		imports := r.addMany(count, `{"task": "a"}`)
		byListing := map[string]int{"GET /users/{id}": 5, "GET /users": 3}
		r.applyOnly(config + imports).Says("30 imported, 0 added, 0 changed")
		equal(r, "requests of the import", r.operations(), byListing)
		r.configure(config + `data "lineworks_users" "all" {}`)
		r.server.ClearRequests()
		r.plansEmpty()
		equal(r, "pages with a data source for all", r.count("GET /users"), 3)

		// An entry that the listing skips, or flags as deleted, is read by itself.
		r.configure(config)
		r.edit(memberPath("many29"), `{"task": "b"}`)
		r.console(http.MethodDelete, memberPath("many28"), "")
		r.server.Inject(sandbox.Fault{Operation: "GET /users", Shift: 3})
		r.savePlan(config)
		equal(r, "drift", r.savedChanges(), map[string]string{"lineworks_user.many[29]": "task", "lineworks_user.many[28]": "[create]"})

		r.set("refresh_by_listing", "false")
		r.savePlan(config)
		equal(r, "requests without listing", r.operations(), map[string]int{"GET /users/{id}": count})
	})
}

func TestAFewMembersOfALargeTenantCostARequestEach(t *testing.T) {
	r := start(t, sandbox.Options{PageSize: 2})
	for i := range 40 {
		r.addMember(fmt.Sprint("other", i), "{}")
	}
	config := func(task string) string {
		return membersHCL(3, `task = "`+task+`"`, `organizations = [{ org_units = [{ org_unit_id = "externalKey:dev" }] }]`)
	}
	r.applyOnly(config("a"))
	equal(r, "requests of the creates", r.operations(), map[string]int{"POST /users": 3})
	r.requirePlanRequests(map[string]int{"GET /users/{id}": 3})
	r.savePlan(config("b"))
	r.applySaved()
	equal(r, "requests of the changes", r.operations(), map[string]int{"PATCH /users/{id}": 3})
}

func TestEveryKindThatCanBeListedIs(t *testing.T) {
	const count = 16
	r := start(t, sandbox.Options{Empty: true})
	r.addBossAndPeer()
	kinds := map[string]struct{ path, body, hcl string }{
		"user_type": {"/directory/user-types", `"userTypeName": "n#", "userTypeExternalKey": "n#", "displayOrder": 1`, `display_order = 1`},
		"level":     {"/directory/levels", `"levelName": "n#", "levelExternalKey": "n#", "displayOrder": 1, "executive": false`, `display_order = 1`},
		"position":  {"/directory/positions", `"positionName": "n#", "positionExternalKey": "n#", "displayOrder": 1`, `display_order = 1`},
		"org_unit":  {"/orgunits", `"orgUnitName": "n#", "orgUnitExternalKey": "n#", "displayOrder": 1`, ``},
		"group": {"/groups", `"groupName": "n#", "groupExternalKey": "n#", "administrators": [{"userId": "<user:boss>"}], "members": [{"id": "<user:peer>", "type": "USER"}]`,
			"administrators = [\"<user:boss>\"]\nmembers = [{ id = \"<user:peer>\" }]"},
		"custom_property": {"/directory/users/custom-properties", `"propertyName": "n#", "displayName": "n#", "propertyType": "STRING"`, "type = \"STRING\"\ndisplay_name = \"n${count.index}\""},
	}
	var config, imports, lookUps string
	want := map[string]int{"GET /groups/{id}/members": 5, "GET /groups/{id}/administrators": 5}
	for name, kind := range kinds {
		for i := range count {
			r.console(http.MethodPost, kind.path, fmt.Sprintf(`{"domainId": %d, %s}`, sandbox.DomainID, strings.ReplaceAll(kind.body, "#", fmt.Sprint(i))))
		}
		key, prefix := `external_key = "n${count.index}"`, "externalKey:"
		if name == "custom_property" {
			key, prefix = "", ""
		}
		config += resourceHCL("lineworks_"+name, "x", nil, []string{fmt.Sprint("count = ", count), `name = "n${count.index}"`, key, r.withIDs(kind.hcl)})
		imports += importEachHCL(count, "lineworks_"+name+".x", prefix+"n${each.value}")
		if name != "group" {
			lookUps += fmt.Sprintf("data \"lineworks_%s\" \"x\" {\n count = %d\n name = \"n${count.index}\"\n}\n", name, count)
		}
		maps.Copy(want, map[string]int{"GET " + kind.path: 1, "GET " + kind.path + "/{id}": 5})
	}
	r.applyOnly(config + imports + lookUps).Says("96 imported, 0 added, 0 changed")
	for _, kind := range kinds {
		if single := r.count("GET " + kind.path + "/{id}"); single != 5 || r.count("GET "+kind.path) != 1 {
			r.Errorf("importing and looking up %s: %v", kind.path, r.operations())
		}
	}
	r.configure(config)
	r.requirePlanRequests(want)

	r.console(http.MethodPost, "/groups/externalKey:n7/members", `{"id": "<user:boss>", "type": "USER"}`)
	r.savePlan(config)
	equal(r, "drift", r.savedChanges(), map[string]string{"lineworks_group.x[7]": "members"})
}

func TestDriftShowsThoughTheListingLacksAProperty(t *testing.T) {
	r := start(t, sandbox.Options{Behaviour: sandbox.Behaviour{ListsLessThanGet: true}})
	config := membersHCL(12, `custom_properties = { hobby = "go" }`)
	r.applyOnly(config + r.addMany(12, `{"customProperties": {"hobby": "go"}}`)).Says("12 imported, 0 added, 0 changed")
	for i := range 12 {
		r.edit(memberPath(fmt.Sprint("many", i)), `{"customProperties": {"hobby": "shogi"}}`)
	}
	r.savePlan(config).Says("12 to change")
}

func TestADataSourceReadDuringAnApplyShowsItsWrites(t *testing.T) {
	r := start(t, sandbox.Options{})
	config := func(name string) string {
		return teamHCL("x", `name = "`+name+`"`, `external_key = "x"`) +
			memberHCL("sato", `task = "`+name+`"`, `organizations = [{ org_units = [{ org_unit_id = lineworks_org_unit.x.id }] }]`) + `
			data "lineworks_users" "first" { depends_on = [terraform_data.start] }
			resource "terraform_data" "start" { input = "` + name + `" }
			data "lineworks_users" "last" { depends_on = [lineworks_user.sato, data.lineworks_users.first] }`
	}
	for _, name := range []string{"before", "after"} {
		r.applyOnly(config(name))
		r.holds(r.state()["data.lineworks_users.last"], `{"users": [{"task": "`+name+`", "organizations": [{"org_units": [{"org_unit_name": "`+name+`"}]}]}]}`)
	}
}

func TestARefreshWaitsForReadsThatLagBehindTheLastApply(t *testing.T) {
	r := start(t, sandbox.Options{})
	config := func(text string) string {
		return memberHCL("sato", `task = "`+text+`"`) + userTypeHCL("staff", `code = "`+text+`"`)
	}
	for _, step := range []struct{ text, method, suffix string }{{"a", "POST", ""}, {"b", "PATCH", "/{id}"}} {
		for _, path := range []string{"/users", "/directory/user-types"} {
			r.server.Inject(sandbox.Fault{Operation: step.method + " " + path + step.suffix, Answers: true, Lag: time.Hour})
		}
		r.applyOnly(config(step.text))
		r.server.ClearRequests()
		plan := r.begin("plan", "-detailed-exitcode")
		r.until(func() bool { return r.count("GET /users/{id}") > 1 && r.count("GET /directory/user-types/{id}") > 1 })
		r.must(r.server.SetChaos(sandbox.Chaos{}))
		equal(r, "the plan's exit code", plan.end(), 0)
	}
}
