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

// staffHCL calls the module with a row for each name, each with the given attributes.
func staffHCL(fields, inputs string, rows map[string]string) string {
	var users []string
	for name, more := range rows {
		users = append(users, fmt.Sprintf(`%s = { email = "%[1]s@example.com", last_name = %[1]q, private_email = "%[1]s@example.net", %s }`, name, more))
	}
	return directoryHCL(`fields = ["email", "last_name", "private_email"` + fields + "]\nusers = {\n" + strings.Join(users, "\n") + "\n}\n" + inputs)
}

func TestOnlySomeoneWhoHasYetToStartWaitsForTheirHireDate(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.useModule()
		ahead := time.Now().AddDate(1, 0, 0).Format(time.DateOnly)
		hired := func(worker, joiner, other string) string {
			return staffHCL(`, "hired_date"`, "", map[string]string{"worker": "hired_date = " + worker, "joiner": "hired_date = " + joiner, "other": "hired_date = " + other})
		}
		waiting := func(want ...bool) {
			r.Helper()
			for i, name := range []string{"worker", "joiner", "other"} {
				r.holds(r.get(memberPath(name)), fmt.Sprintf(`{"isAwaiting": %t}`, want[i]))
			}
		}
		const past = `"2015-04-01"`
		future := `"` + ahead + `"`
		r.apply(hired(past, future, future))
		r.logIn("worker")
		r.apply(hired(future, future, future)).Says("gives working members a hire date that is ahead")
		r.wrote(`PATCH /users/<user:worker> {"hiredDate": ` + future + `}`)
		waiting(false, true, true)
		r.apply(hired(past, past, "null"))
		waiting(false, false, false)

		// A wait that was set in the console for another reason stays.
		r.edit(memberPath("other"), `{"activationDate": "2090-01-01T00:00:00Z"}`)
		r.apply(hired(past, past, past))
		waiting(false, false, true)
	})
}

func TestAnActivationDateWarnsBeforeItLocksOutAWorkingMember(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.apply(memberHCL("sato"))
	r.logIn("sato")
	r.savePlan(memberHCL("sato", `activation_date = "2090-01-01T00:00:00Z"`)).Says("This plan locks out working members")
}

func TestLeaversAreCountedAndTheirReturnIsExplained(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.useModule()
	r.set("user_on_destroy", "suspend")
	rows := map[string]string{}
	for i := range 7 {
		rows[subjectName(i)] = ""
	}
	r.applyOnly(staffHCL("", "", rows))
	for name := range rows {
		r.logIn(name)
	}
	r.savePlan(staffHCL("", "", map[string]string{"s00": ""})).Says("This plan suspends members", "and 5 more similar warnings")
	r.applySaved()

	back := staffHCL("", "", map[string]string{"s00": "", "s01": ""})
	const address = `module.directory.lineworks_user.this["s01"]`
	r.applyFails(back).Says("with "+address, "lift it in the Admin console", "import {").Lacks("suspended = false")
	r.console(http.MethodPost, memberPath("s01")+"/unsuspend", "")
	r.apply(back + importHCL(address, r.withIDs("<user:s01>"))).Says("1 imported, 0 added, 0 changed")
}

func TestReplacingSignOnKeysWarns(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.useModule()
	rows := map[string]string{"sato": "", "ueda": "", "mori": ""}
	r.applyOnly(staffHCL("", "", rows))
	r.edit(memberPath("sato"), `{"userExternalKey": "sso-1"}`)
	r.edit(memberPath("ueda"), `{"userExternalKey": "sso-2"}`)
	r.savePlan(staffHCL("", `external_key_from = "key"`, rows)).Says("3 to change", "This plan replaces or removes external keys", "and one more similar warning")
}

func TestARemovedTeamThatIsStillInUseStaysWhereItWas(t *testing.T) {
	r := start(t, sandbox.Options{Empty: true})
	r.useModule()
	r.set("user_on_destroy", "suspend")
	const top, division = `top = "本社"`, `, division = { name = "営業部", parent = "top" }, team = { name = "一課", parent = "division" }`
	config := func(teams string, rows map[string]string) string {
		return staffHCL(`, "org_units"`, "org_units = { "+teams+" }", rows)
	}
	stays := func() {
		r.Helper()
		r.holds(r.get("/orgunits/externalKey:team"), `{"parentExternalKey": "division", "displayLevel": 3}`)
		equal(r, "moves", r.count("POST /orgunits/{id}/move"), 0)
	}
	inTeam := map[string]string{"sato": `org_units = ["team"]`}
	r.applyOnly(config(top+division, inTeam))
	r.logIn("sato")
	r.applyFails(config(top, inTeam)).Says("Its members: sato@example.com.", "their row")
	stays()
	r.applyFails(config(top, nil)).Says("Its members: sato@example.com (suspended)", "Admin console")
	stays()

	r.edit(memberPath("sato"), `{"organizations": [{"domainId": 10000001, "primary": true, "orgUnits": []}]}`)
	r.apply(config(top, nil))
	equal(r, "teams", len(r.all("/orgunits", "orgUnits")), 1)
}

// dropRows takes the rows that hold any of these words out of an exported file.
func (r *run) dropRows(file, words string) {
	r.write(file, regexp.MustCompile(`(?m)^.*(`+words+`).*\n`).ReplaceAllString(r.read(file), ""))
}

func TestAColumnAddedToAnExportClearsNothing(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.addMember("aoki", `{"birthday": "1980-02-03", "customProperties": {"skills": ["go", "sql"]}}`)
	r.addMember("baba", `{}`)
	r.exportAndImport(export.Files, export.Include{})
	rows := strings.Split(strings.TrimSpace(r.read("staff.csv")), "\r\n")
	r.output(rows[0]).Says("key,email,last_name,first_name").Lacks("private_email", "birthday", "skills")
	joiner := "goto,goto@example.com,後藤" + strings.Repeat(",", strings.Count(rows[0], ",")-2)
	r.write("staff.csv", strings.Join([]string{
		rows[0] + ",private_email,birthday,custom_properties.skills", rows[1] + ",,,", rows[2] + ",new@example.net,,", joiner + ",goto@example.net,1999-01-01,",
	}, "\r\n"))
	r.terraform(0, "apply", "-auto-approve").Says("1 added, 1 changed")
	r.plansEmpty()
	r.holds(r.get(memberPath("aoki")), `{"privateEmail": "aoki@example.net", "birthday": "1980-02-03", "customProperties": {"skills": ["go", "sql"]}}`)
	r.holds(r.get(memberPath("baba")), `{"privateEmail": "new@example.net"}`)
	r.holds(r.get(memberPath("goto")), `{"privateEmail": "goto@example.net", "birthday": "1999-01-01"}`)
}

func TestAnExportConvergesAfterWhatItsGroupsListIsDeleted(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addBossAndPeer()
		r.addMember("sato", `{}`)
		r.addGroup("g", `{"id": "<user:boss>", "type": "USER"}, {"id": "<user:peer>", "type": "USER"}, {"id": "<user:sato>", "type": "USER"}, {"id": "<team:osaka>", "type": "ORGUNIT"}`)
		r.console(http.MethodPost, "/groups/externalKey:g/administrators", `{"userId": "<user:peer>"}`)
		r.console(http.MethodPost, "/orgunits/externalKey:osaka/orgunit-access-restrict", `{"accessRestrictType": "ONLY_ME"}`)
		r.console(http.MethodPost, "/orgunits/externalKey:dev/orgunit-access-restrict",
			`{"accessRestrictType": "ONLY_MY_AND_SPECIFIED_ORGUNIT", "specifiedOrgUnits": [{"orgUnitId": "<team:osaka>"}, {"orgUnitId": "<team:hr>"}]}`)
		r.exportAndImport(export.Files, export.Include{Groups: true, Restrictions: true})
		r.write("main.tf", strings.Replace(r.read("main.tf"), `"suspend"`, `"delete"`, 1))

		// One member is deleted in the console, and another and a team by the apply.
		r.console(http.MethodDelete, memberPath("sato"), "")
		r.dropRows("staff.csv", "sato@|peer@")
		r.dropRows("teams.csv", "osaka")
		r.terraform(0, "apply", "-auto-approve")
		r.plansEmpty()
		r.terraform(0, "apply", "-auto-approve")
		r.plansEmpty()
		equal(r, "entries added", r.count("POST /groups/{id}/members")+r.count("POST /groups/{id}/administrators"), 0)
	})
}

func TestARestoredMemberIsPutBackInTheirGroup(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.addBossAndPeer()
	config := memberHCL("sato", `external_key = "S"`, `restore_deleted = true`) + groupHCL("g", `external_key = "g"`, `members = [{ id = lineworks_user.sato.id }]`)
	r.apply(config)
	r.console(http.MethodDelete, "/groups/externalKey:g/members/<user:sato>?type=USER", "")
	r.console(http.MethodDelete, memberPath("sato"), "")
	r.apply(config)
	r.holds(r.get("/groups/externalKey:g/members"), `{"members": [{"id": "<user:sato>"}]}`)
}
