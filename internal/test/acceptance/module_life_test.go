package acceptance

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/cli/export"
	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:worker> stands for the ID of that object in the sandbox. Where the API is undocumented, the forgiving sandbox is
// lenient and the awkward one strict. An export in the format export.CSVWithModule keeps the members and teams in CSV files.

const noExtraFields, noExtraInputs = "", ""

// moduleWithUsersHCL calls the org-chart module with one user for each entry of rows, which maps a name to that user's further attributes.
func moduleWithUsersHCL(fields, inputs string, rows map[string]string) string {
	var users []string
	for name, more := range rows {
		users = append(users, fmt.Sprintf(`%s = { email = "%[1]s@example.com", last_name = %[1]q, private_email = "%[1]s@example.net", %s }`, name, more))
	}
	return orgChartModuleHCL(`fields = ["email", "last_name", "private_email"` + fields + "]\nusers = {\n" + strings.Join(users, "\n") + "\n}\n" + inputs)
}

func TestOnlySomeoneWhoHasYetToStartWaitsForTheirHireDate(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.useOrgChartModule()
		nextYear := time.Now().AddDate(1, 0, 0).Format(time.DateOnly)
		hireDatesHCL := func(worker, joiner, other string) string {
			return moduleWithUsersHCL(`, "hired_date"`, noExtraInputs,
				map[string]string{"worker": "hired_date = " + worker, "joiner": "hired_date = " + joiner, "other": "hired_date = " + other})
		}
		const working, awaiting = false, true
		assertAwaiting := func(want ...bool) {
			r.Helper()
			for i, name := range []string{"worker", "joiner", "other"} {
				r.assertIncludesJSON(r.getFromServer(memberPath(name)), fmt.Sprintf(`{"isAwaiting": %t}`, want[i]))
			}
		}
		const past = `"2015-04-01"`
		future := `"` + nextYear + `"`
		r.applyAndAssertEmptyPlan(hireDatesHCL(past, future, future))
		r.markLoggedIn("worker")
		r.applyAndAssertEmptyPlan(hireDatesHCL(future, future, future)).AssertContains("gives working members a hire date that is ahead")
		r.assertWrites(`PATCH /users/<user:worker> {"hiredDate": ` + future + `}`)
		assertAwaiting(working, awaiting, awaiting)
		r.applyAndAssertEmptyPlan(hireDatesHCL(past, past, "null"))
		assertAwaiting(working, working, working)

		// A wait that was set in the console for another reason stays.
		r.patchAsAdmin(memberPath("other"), `{"activationDate": "2090-01-01T00:00:00Z"}`)
		r.applyAndAssertEmptyPlan(hireDatesHCL(past, past, past))
		assertAwaiting(working, working, awaiting)
	})
}

func TestAnActivationDateWarnsBeforeItLocksOutAWorkingMember(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(memberHCL("sato"))
	r.markLoggedIn("sato")
	r.savePlan(memberHCL("sato", `activation_date = "2090-01-01T00:00:00Z"`)).AssertContains("This plan locks out working members")
}

func TestLeaversAreCountedAndTheirReturnIsExplained(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.useOrgChartModule()
	r.setProviderEnv("user_on_destroy", "suspend")
	rows := map[string]string{}
	for i := range 7 {
		rows[numberedName(i)] = ""
	}
	r.mustApply(moduleWithUsersHCL(noExtraFields, noExtraInputs, rows))
	for name := range rows {
		r.markLoggedIn(name)
	}
	r.savePlan(moduleWithUsersHCL(noExtraFields, noExtraInputs, map[string]string{"s00": ""})).
		AssertContains("This plan suspends members", "and 5 more similar warnings")
	r.applySavedPlan()

	withRehire := moduleWithUsersHCL(noExtraFields, noExtraInputs, map[string]string{"s00": "", "s01": ""})
	const address = `module.directory.lineworks_user.this["s01"]`
	r.applyExpectingError(withRehire).AssertContains("with "+address, "lift it in the Admin console", "import {").AssertLacks("suspended = false")
	r.callAsAdmin(http.MethodPost, memberPath("s01")+"/unsuspend", noBody)
	r.applyAndAssertEmptyPlan(withRehire + importHCL(address, r.expandPlaceholders("<user:s01>"))).AssertContains("1 imported, 0 added, 0 changed")
}

func TestReplacingSignOnKeysWarns(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.useOrgChartModule()
	rows := map[string]string{"sato": "", "ueda": "", "mori": ""}
	r.mustApply(moduleWithUsersHCL(noExtraFields, noExtraInputs, rows))
	r.patchAsAdmin(memberPath("sato"), `{"userExternalKey": "sso-1"}`)
	r.patchAsAdmin(memberPath("ueda"), `{"userExternalKey": "sso-2"}`)
	r.savePlan(moduleWithUsersHCL(noExtraFields, `external_key_from = "key"`, rows)).
		AssertContains("3 to change", "This plan replaces or removes external keys", "and one more similar warning")
}

func TestARemovedTeamThatIsStillInUseStaysWhereItWas(t *testing.T) {
	r := startTestRun(t, sandbox.Options{NoReadyMadeObjects: true})
	r.useOrgChartModule()
	r.setProviderEnv("user_on_destroy", "suspend")
	const top, division = `top = "本社"`, `, division = { name = "営業部", parent = "top" }, team = { name = "一課", parent = "division" }`
	config := func(teams string, rows map[string]string) string {
		return moduleWithUsersHCL(`, "org_units"`, "org_units = { "+teams+" }", rows)
	}
	assertTeamHasNotMoved := func() {
		r.Helper()
		r.assertIncludesJSON(r.getFromServer("/orgunits/externalKey:team"), `{"parentExternalKey": "division", "displayLevel": 3}`)
		assertEqual(r, "moves", r.requestCount("POST /orgunits/{id}/move"), 0)
	}
	var noRows map[string]string
	inTeam := map[string]string{"sato": `org_units = ["team"]`}
	r.mustApply(config(top+division, inTeam))
	r.markLoggedIn("sato")
	r.applyExpectingError(config(top, inTeam)).AssertContains("Its members: sato@example.com.", "their row")
	assertTeamHasNotMoved()
	r.applyExpectingError(config(top, noRows)).AssertContains("Its members: sato@example.com (suspended)", "Admin console")
	assertTeamHasNotMoved()

	r.patchAsAdmin(memberPath("sato"), `{"organizations": [{"domainId": 10000001, "primary": true, "orgUnits": []}]}`)
	r.applyAndAssertEmptyPlan(config(top, noRows))
	assertEqual(r, "teams", len(r.listFromServer("/orgunits", "orgUnits")), 1)
}

func (r *testRun) removeMatchingLines(file, pattern string) {
	r.writeFile(file, regexp.MustCompile(`(?m)^.*(`+pattern+`).*\n`).ReplaceAllString(r.readFile(file), ""))
}

func TestAColumnAddedToAnExportClearsNothing(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.addMemberToServer("aoki", `{"birthday": "1980-02-03", "customProperties": {"skills": ["go", "sql"]}}`)
	r.addMemberToServer("baba", `{}`)
	r.exportAndAssertCleanImport(export.CSVWithModule, export.Include{})
	rows := strings.Split(strings.TrimSpace(r.readFile("staff.csv")), "\r\n")
	r.assertableText(rows[0]).AssertContains("key,email,last_name,first_name").AssertLacks("private_email", "birthday", "skills")
	joiner := "goto,goto@example.com,後藤" + strings.Repeat(",", strings.Count(rows[0], ",")-2)
	r.writeFile("staff.csv", strings.Join([]string{
		rows[0] + ",private_email,birthday,custom_properties.skills", rows[1] + ",,,", rows[2] + ",new@example.net,,", joiner + ",goto@example.net,1999-01-01,",
	}, "\r\n"))
	r.terraform(exitSuccess, "apply", "-auto-approve").AssertContains("1 added, 1 changed")
	r.assertEmptyPlan()
	r.assertIncludesJSON(r.getFromServer(memberPath("aoki")),
		`{"privateEmail": "aoki@example.net", "birthday": "1980-02-03", "customProperties": {"skills": ["go", "sql"]}}`)
	r.assertIncludesJSON(r.getFromServer(memberPath("baba")), `{"privateEmail": "new@example.net"}`)
	r.assertIncludesJSON(r.getFromServer(memberPath("goto")), `{"privateEmail": "goto@example.net", "birthday": "1999-01-01"}`)
}

func TestAnExportConvergesAfterWhatItsGroupsListIsDeleted(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMembersBossAndPeer()
		r.addMemberToServer("sato", `{}`)
		r.addGroupToServer("g", `{"id": "<user:boss>", "type": "USER"}, {"id": "<user:peer>", "type": "USER"}, {"id": "<user:sato>", "type": "USER"}, {"id": "<team:osaka>", "type": "ORGUNIT"}`)
		r.callAsAdmin(http.MethodPost, "/groups/externalKey:g/administrators", `{"userId": "<user:peer>"}`)
		r.callAsAdmin(http.MethodPost, "/orgunits/externalKey:osaka/orgunit-access-restrict", `{"accessRestrictType": "ONLY_ME"}`)
		r.callAsAdmin(http.MethodPost, "/orgunits/externalKey:dev/orgunit-access-restrict",
			`{"accessRestrictType": "ONLY_MY_AND_SPECIFIED_ORGUNIT", "specifiedOrgUnits": [{"orgUnitId": "<team:osaka>"}, {"orgUnitId": "<team:hr>"}]}`)
		r.exportAndAssertCleanImport(export.CSVWithModule, export.Include{Groups: true, Restrictions: true})
		r.writeFile("main.tf", strings.Replace(r.readFile("main.tf"), `"suspend"`, `"delete"`, 1))

		// sato is deleted outside Terraform. The apply deletes peer and the team osaka.
		r.callAsAdmin(http.MethodDelete, memberPath("sato"), noBody)
		r.removeMatchingLines("staff.csv", "sato@|peer@")
		r.removeMatchingLines("teams.csv", "osaka")
		r.terraform(exitSuccess, "apply", "-auto-approve")
		r.assertEmptyPlan()
		r.terraform(exitSuccess, "apply", "-auto-approve")
		r.assertEmptyPlan()
		assertEqual(r, "entries added", r.requestCount("POST /groups/{id}/members")+r.requestCount("POST /groups/{id}/administrators"), 0)
	})
}

func TestARestoredMemberIsPutBackInTheirGroup(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.addMembersBossAndPeer()
	config := memberHCL("sato", `external_key = "S"`, `restore_deleted = true`) + groupHCL("g", `external_key = "g"`, `members = [{ id = lineworks_user.sato.id }]`)
	r.applyAndAssertEmptyPlan(config)
	r.callAsAdmin(http.MethodDelete, "/groups/externalKey:g/members/<user:sato>?type=USER", noBody)
	r.callAsAdmin(http.MethodDelete, memberPath("sato"), noBody)
	r.applyAndAssertEmptyPlan(config)
	r.assertIncludesJSON(r.getFromServer("/groups/externalKey:g/members"), `{"members": [{"id": "<user:sato>"}]}`)
}
