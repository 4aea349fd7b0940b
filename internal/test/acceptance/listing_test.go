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

// A placeholder such as <user:boss> stands for the ID of that object in the sandbox.
// Where the API's documentation leaves a behaviour open, the "forgiving" sandbox is the most lenient and the "awkward" one the strictest.

// singleReadsBeforeListing is how many objects of a type the provider reads one by one before it lists them all.
const singleReadsBeforeListing = 5

func (r *testRun) requestCountsByOperation() map[string]int {
	counts := map[string]int{}
	for _, request := range r.server.Requests() {
		counts[request.Operation]++
	}
	delete(counts, "POST /token") // The sign-in does not count.
	return counts
}

func (r *testRun) assertPlanRequests(want map[string]int) {
	r.Helper()
	r.server.ClearRequests()
	r.assertEmptyPlan()
	assertEqual(r, "requests of a plan", r.requestCountsByOperation(), want)
}

// addManyMembersForImport creates the members that manyMembersHCL declares, outside Terraform, and returns the block that imports them.
func (r *testRun) addManyMembersForImport(count int, propertiesJSON string) string {
	for i := range count {
		r.addMemberToServer(fmt.Sprint("many", i), strings.Replace(propertiesJSON, "{", `{"privateEmail": "many@example.net",`, 1))
	}
	return importEachHCL(count, "lineworks_user.many", "many${each.value}@example.com")
}

// importEachHCL imports the instances of a count. It iterates over a tuple, since OpenTofu refuses a list here.
func importEachHCL(count int, address, id string) string {
	return fmt.Sprintf("import {\n for_each = [for i in range(%d) : i]\n to = %s[each.value]\n id = %q\n}\n", count, address, id)
}

func TestMembersAreImportedRefreshedAndLookedUpByThePage(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{PageSize: 10}, func(r *testRun) {
		const count = 30
		config := manyMembersHCL(count, `task = "a"`)
		imports := r.addManyMembersForImport(count, `{"task": "a"}`)
		wantImportRequests := map[string]int{"GET /users/{id}": singleReadsBeforeListing, "GET /users": 3}
		r.mustApply(config + imports).AssertContains("30 imported, 0 added, 0 changed")
		assertEqual(r, "requests of the import", r.requestCountsByOperation(), wantImportRequests)
		r.writeConfig(config + `data "lineworks_users" "all" {}`)
		r.server.ClearRequests()
		r.assertEmptyPlan()
		assertEqual(r, "pages with a data source for all", r.requestCount("GET /users"), 3)

		// An entry that the listing skips, or flags as deleted, is read by itself.
		r.writeConfig(config)
		r.patchAsAdmin(memberPath("many29"), `{"task": "b"}`)
		r.callAsAdmin(http.MethodDelete, memberPath("many28"), noBody)
		r.server.Inject(sandbox.Fault{Operation: "GET /users", ShiftPageBy: 3}) // A page starts three entries late.
		r.savePlan(config)
		assertEqual(r, "drift", r.savedPlanChanges(), map[string]string{"lineworks_user.many[29]": "task", "lineworks_user.many[28]": "[create]"})

		r.setProviderEnv("refresh_by_listing", "false")
		r.savePlan(config)
		assertEqual(r, "requests without listing", r.requestCountsByOperation(), map[string]int{"GET /users/{id}": count})
	})
}

func TestAFewMembersOfALargeTenantCostARequestEach(t *testing.T) {
	r := startTestRun(t, sandbox.Options{PageSize: 2})
	for i := range 40 {
		r.addMemberToServer(fmt.Sprint("other", i), "{}")
	}
	config := func(task string) string {
		return manyMembersHCL(3, `task = "`+task+`"`, `organizations = [{ org_units = [{ org_unit_id = "externalKey:dev" }] }]`)
	}
	r.mustApply(config("a"))
	assertEqual(r, "requests of the creates", r.requestCountsByOperation(), map[string]int{"POST /users": 3})
	r.assertPlanRequests(map[string]int{"GET /users/{id}": 3})
	r.savePlan(config("b"))
	r.applySavedPlan()
	assertEqual(r, "requests of the changes", r.requestCountsByOperation(), map[string]int{"PATCH /users/{id}": 3})
}

func TestEveryKindThatCanBeListedIs(t *testing.T) {
	const count = 16
	r := startTestRun(t, sandbox.Options{NoReadyMadeObjects: true})
	r.addMembersBossAndPeer()
	// In body, # stands for the object's number.
	kinds := map[string]struct{ path, body, hcl string }{
		"user_type": {path: "/directory/user-types", body: `"userTypeName": "n#", "userTypeExternalKey": "n#", "displayOrder": 1`, hcl: `display_order = 1`},
		"level":     {path: "/directory/levels", body: `"levelName": "n#", "levelExternalKey": "n#", "displayOrder": 1, "executive": false`, hcl: `display_order = 1`},
		"position":  {path: "/directory/positions", body: `"positionName": "n#", "positionExternalKey": "n#", "displayOrder": 1`, hcl: `display_order = 1`},
		"org_unit":  {path: "/orgunits", body: `"orgUnitName": "n#", "orgUnitExternalKey": "n#", "displayOrder": 1`, hcl: ``},
		"group": {path: "/groups", body: `"groupName": "n#", "groupExternalKey": "n#", "administrators": [{"userId": "<user:boss>"}], "members": [{"id": "<user:peer>", "type": "USER"}]`,
			hcl: "administrators = [\"<user:boss>\"]\nmembers = [{ id = \"<user:peer>\" }]"},
		"custom_property": {path: "/directory/users/custom-properties", body: `"propertyName": "n#", "displayName": "n#", "propertyType": "STRING"`,
			hcl: "type = \"STRING\"\ndisplay_name = \"n${count.index}\""},
	}
	var config, imports, lookUps string
	want := map[string]int{"GET /groups/{id}/members": singleReadsBeforeListing, "GET /groups/{id}/administrators": singleReadsBeforeListing}
	for name, kind := range kinds {
		for i := range count {
			r.callAsAdmin(http.MethodPost, kind.path, fmt.Sprintf(`{"domainId": %d, %s}`, sandbox.DomainID, strings.ReplaceAll(kind.body, "#", fmt.Sprint(i))))
		}
		key, prefix := `external_key = "n${count.index}"`, "externalKey:"
		if name == "custom_property" {
			key, prefix = "", ""
		}
		config += resourceHCL("lineworks_"+name, "x", noDefaultArguments,
			[]string{fmt.Sprint("count = ", count), `name = "n${count.index}"`, key, r.expandPlaceholders(kind.hcl)})
		imports += importEachHCL(count, "lineworks_"+name+".x", prefix+"n${each.value}")
		if name != "group" {
			lookUps += fmt.Sprintf("data \"lineworks_%s\" \"x\" {\n count = %d\n name = \"n${count.index}\"\n}\n", name, count)
		}
		maps.Copy(want, map[string]int{"GET " + kind.path: 1, "GET " + kind.path + "/{id}": singleReadsBeforeListing})
	}
	r.mustApply(config + imports + lookUps).AssertContains("96 imported, 0 added, 0 changed")
	for _, kind := range kinds {
		if singleReads := r.requestCount("GET " + kind.path + "/{id}"); singleReads != singleReadsBeforeListing || r.requestCount("GET "+kind.path) != 1 {
			r.Errorf("importing and looking up %s: %v", kind.path, r.requestCountsByOperation())
		}
	}
	r.writeConfig(config)
	r.assertPlanRequests(want)

	r.callAsAdmin(http.MethodPost, "/groups/externalKey:n7/members", `{"id": "<user:boss>", "type": "USER"}`)
	r.savePlan(config)
	assertEqual(r, "drift", r.savedPlanChanges(), map[string]string{"lineworks_group.x[7]": "members"})
}

func TestDriftShowsThoughTheListingLacksAProperty(t *testing.T) {
	r := startTestRun(t, sandbox.Options{Behaviour: sandbox.Behaviour{ListsLessThanGet: true}})
	config := manyMembersHCL(12, `custom_properties = { hobby = "go" }`)
	r.mustApply(config + r.addManyMembersForImport(12, `{"customProperties": {"hobby": "go"}}`)).AssertContains("12 imported, 0 added, 0 changed")
	for i := range 12 {
		r.patchAsAdmin(memberPath(fmt.Sprint("many", i)), `{"customProperties": {"hobby": "shogi"}}`)
	}
	r.savePlan(config).AssertContains("12 to change")
}

func TestADataSourceReadDuringAnApplyShowsItsWrites(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	config := func(name string) string {
		return teamHCL("x", `name = "`+name+`"`, `external_key = "x"`) +
			memberHCL("sato", `task = "`+name+`"`, `organizations = [{ org_units = [{ org_unit_id = lineworks_org_unit.x.id }] }]`) + `
			data "lineworks_users" "first" { depends_on = [terraform_data.start] }
			resource "terraform_data" "start" { input = "` + name + `" }
			data "lineworks_users" "last" { depends_on = [lineworks_user.sato, data.lineworks_users.first] }`
	}
	for _, name := range []string{"before", "after"} {
		r.mustApply(config(name))
		r.assertIncludesJSON(r.resourcesInState()["data.lineworks_users.last"],
			`{"users": [{"task": "`+name+`", "organizations": [{"org_units": [{"org_unit_name": "`+name+`"}]}]}]}`)
	}
}

func TestARefreshWaitsForReadsThatLagBehindTheLastApply(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	config := func(text string) string {
		return memberHCL("sato", `task = "`+text+`"`) + userTypeHCL("staff", `code = "`+text+`"`)
	}
	for _, step := range []struct{ text, method, suffix string }{{text: "a", method: "POST"}, {text: "b", method: "PATCH", suffix: "/{id}"}} {
		for _, path := range []string{"/users", "/directory/user-types"} {
			// The write succeeds as usual, but reads do not show it for an hour.
			r.server.Inject(sandbox.Fault{Operation: step.method + " " + path + step.suffix, SendsRealReply: true, Lag: time.Hour})
		}
		r.mustApply(config(step.text))
		r.server.ClearRequests()
		plan := r.startTerraform("plan", "-detailed-exitcode")
		r.waitUntil(func() bool {
			return r.requestCount("GET /users/{id}") > 1 && r.requestCount("GET /directory/user-types/{id}") > 1
		})
		r.must(r.server.SetChaos(sandbox.Chaos{})) // This ends the lag.
		assertEqual(r, "the plan's exit code", plan.waitForExitCode(), exitSuccess)
	}
}
