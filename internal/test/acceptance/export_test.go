package acceptance

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/cli/export"
	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/test/tftest"
)

// A placeholder such as <level:L2> stands for the ID of that object in the sandbox.
// Where the API's documentation leaves a behaviour open, the forgiving sandbox is the easiest on a client and the awkward one the hardest.

// textNeedingEscapes has characters that are special in HCL, in a spreadsheet or in the staff file.
const textNeedingEscapes = `=cmd() ${x} $${y} %{if} \"q\" \\n; \r\n+81 `

// seedForExport fills the sandbox with varied objects that Terraform does not manage yet.
func (r *testRun) seedForExport() {
	seedTeam := func(id, name, more string) {
		r.must(r.server.Seed("/orgunits", fmt.Sprintf(`{"domainId": %d, "orgUnitId": %q, "orgUnitName": "%s", "email": "t-%[2]s@example.com", "displayOrder": 1%[4]s}`,
			sandbox.DomainID, id, name, more)))
	}
	seedTeam("t100", "本社", `, "useMessage": true, "useNote": true, "description": "`+textNeedingEscapes+`"`)
	seedTeam("t101", "総務", `, "parentOrgUnitId": "t100"`)
	seedTeam("t102", "総務", `, "parentOrgUnitId": "t100", "visible": false`)
	seedTeam("t103", textNeedingEscapes, `, "parentOrgUnitId": "t101"`)
	r.addUserTypeToServer("007")
	const noOtherDomains = ""
	organizationsProperty := func(more string, teams ...string) string {
		return fmt.Sprintf(`"organizations": [{"domainId": %d, "primary": true, "levelId": "<level:L2>", "orgUnits": [%s]}%s]`,
			sandbox.DomainID, strings.Join(teams, ", "), more)
	}
	nextYear := time.Now().AddDate(1, 0, 0).Format(time.DateOnly)
	for name, more := range map[string]string{
		"aoki": `"telephone": "+81-3-0000", "employeeNumber": "0012", "birthday": "1980-02-03", "userTypeId": "<type:007>", "searchable": false,
			"aliasEmails": ["a1@example.com", "a2@example.com"], "messenger": {"protocol": "X", "messengerId": "@aoki"},
			"i18nNames": [{"language": "en_US", "lastName": "Aoki"}, {"language": "ko_KR", "lastName": "아오키"}],
			"customProperties": {"hobby": "=1+1", "skills": ["go", "a;b"], "shirt": "m", "desk": 7, "floors": [3, 4], "review_date": "2020-01-02",
				"homepage": {"link": "https://example.net/a", "text": "Blog"}, "links": [{"link": "https://example.net/b"}]}, ` +
			organizationsProperty(fmt.Sprintf(`, {"domainId": %d, "primary": false, "email": "aoki2@example.com", "orgUnits": [{"orgUnitId": "<team:subsidiary>", "primary": true}]}`,
				sandbox.SecondDomainID),
				`{"orgUnitId": "t103", "primary": false, "visible": false}`, `{"orgUnitId": "t102", "primary": true, "isManager": true, "positionId": "<position:head>"}`,
				`{"orgUnitId": "<team:dev>", "primary": false, "positionId": "<position:staff>"}`),
		"baba": `"task": "x", "location": "Tokyo", "employeeNumber": "7", "customProperties": {"homepage": {"link": "https://example.net/c"}}, ` +
			organizationsProperty(noOtherDomains, `{"orgUnitId": "t101", "primary": true}`),
		"chiba":   `"employeeNumber": "7", "hiredDate": "` + nextYear + `"`,
		"doi":     `"hiredDate": "` + nextYear + `", "activationDate": "` + nextYear + `T00:00:00+09:00"`,
		"endo":    `"hiredDate": "2020-04-01", "activationDate": "` + nextYear + `T10:30:00+09:00"`,
		"fujii":   `"userExternalKey": "baba", "task": "plain"`,
		"1st.one": `"nickName": "-", "employeeNumber": "9"`,
		"gone":    `"task": "left"`,
	} {
		if r.usesSSO && !strings.Contains(more, "userExternalKey") {
			more += `, "userExternalKey": "sso-` + name + `"`
		}
		r.addMemberToServer(name, "{"+more+"}")
	}
	setRelations := func(name string, relations ...string) {
		for i, relation := range relations {
			other, relationName, _ := strings.Cut(relation, " ")
			relations[i] = fmt.Sprintf(`{"relationUserId": "<user:%s>", "relationName": %q}`, other, relationName)
		}
		r.storeWithoutValidation(memberPath(name), `{"relations": [`+strings.Join(relations, ", ")+`]}`)
	}
	setRelations("aoki", "baba Manager", "chiba ${mentor}")
	setRelations("baba", "aoki Manager")
	setRelations("chiba", "chiba Manager")
	setRelations("doi", "aoki Manager", "baba Manager")
	setRelations("endo", "gone Manager")
	setRelations("fujii", "aoki Manager", "doi Buddy")
	r.storeWithoutValidation(memberPath("baba"), `{"isPending": false, "isSuspended": true, "suspendedReason": "MASTER", "task": "`+textNeedingEscapes+`", "location": " 007 ",
		"telephone": "03 1234 (内線)", "birthday": "1980-02-31", "activationDate": "2020-01-01T00:00:00+09:00",
		"userName": {"lastName": "\ufa10本", "firstName": "一郎", "phoneticLastName": "つかもと"}}`)
	r.storeWithoutValidation(memberPath("1st.one"), `{"userName": {"lastName": " spaced "}, "customProperties": {"undefined": "x", "hobby": "y"},
		"leaveOfAbsence": {"startTime": "2020-01-01T00:00:00+09:00", "endTime": "2090-01-01T00:00:00+09:00", "isLeaveOfAbsence": true}}`)
	for _, coManager := range []string{"chiba", "doi"} {
		r.storeWithoutValidation(memberPath(coManager), "{"+organizationsProperty(noOtherDomains, `{"orgUnitId": "t100", "primary": true, "isManager": true}`)+"}")
	}
	r.storeWithoutValidation("/orgunits/t102", `{"membersAllowedToUseOrgUnitEmailAsSender": [{"userId": "<user:aoki>"}, {"userId": "<user:admin>"}]}`)
	for id, members := range map[string]string{
		"g1": `{"id": "g2", "type": "GROUP"}, {"id": "t101", "type": "ORGUNIT"}, {"id": "<user:fujii>", "type": "USER"}`,
		"g2": `{"id": "g1", "type": "GROUP"}, {"id": "<user:baba>", "type": "USER"}`,
	} {
		r.must(r.server.Seed("/groups", r.expandPlaceholders(fmt.Sprintf(`{"domainId": %d, "groupId": %q, "groupName": "会 %[2]s\n${x}", "administrators": [{"userId": "<user:aoki>"}], "members": [%s]}`,
			sandbox.DomainID, id, members))))
	}
	r.callAsAdmin(http.MethodPost, "/orgunits/t101/orgunit-access-restrict",
		`{"accessRestrictType": "ONLY_MY_AND_SPECIFIED_ORGUNIT", "specifiedOrgUnits": [{"orgUnitId": "t100", "includeSubOrgUnits": true}, {"orgUnitId": "t102"}]}`)
	r.callAsAdmin(http.MethodPost, "/directory/user-types/<type:007>/orgunit-access-restrict", `{"accessRestrictType": "ONLY_ME"}`)
	r.callAsAdmin(http.MethodDelete, memberPath("gone"), noBody)
}

// exportAndAssertCleanImport exports into the working directory, and requires that the first apply has no warning and sends no write.
// It returns the export's notes.
func (r *testRun) exportAndAssertCleanImport(format export.Format, include export.Include, dynamicGroups ...string) tftest.Output {
	r.Helper()
	r.must(os.Remove(r.filePath("versions.tf")))
	result, err := export.Run(r.Context(), export.Options{Format: format, Dir: r.dir, Include: include,
		DynamicGroups: dynamicGroups, Getenv: r.newProvider().Getenv, Progress: io.Discard})
	r.must(err)
	r.terraform(exitSuccess, "fmt", "-check", "-diff", "-recursive")
	if format != export.HCL {
		// The other formats export CSV files. Their paths must be absolute, since the provider runs in this process, and so in another directory.
		r.writeFile("directory.tf", strings.ReplaceAll(r.readFile("directory.tf"), "${path.module}", "${abspath(path.module)}"))
		r.terraform(exitSuccess, "init")
	}
	summary := fmt.Sprintf("Plan: %d to import, %d to add, 0 to change, 0 to destroy.", result.Imports, result.Creates)
	r.terraform(exitSuccess, "plan", "-out=saved").AssertContains(strings.Replace(summary, ": 0 to import,", ":", 1)).AssertLacks("Warning")
	r.terraform(exitSuccess, "apply", "saved")
	r.assertEmptyPlan()
	r.assertNoWrites()
	return r.assertableText(strings.Join(result.Notes, "\n"))
}

func (r *testRun) assertableFile(name string) tftest.Output {
	return r.assertableText(r.readFile(name))
}

func TestAnHCLExportOfAHandMadeTenantOnlyImports(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{WithSuperAdministrator: true, PageSize: 5}, func(r *testRun) {
		r.seedForExport()
		r.exportAndAssertCleanImport(export.HCL, export.Include{Groups: true, Birthdays: r.isAwkwardSandbox, PrivateAddresses: r.isAwkwardSandbox}).
			AssertLacks("Left out the").AssertContains("lead a team together")
		members := r.assertableFile("members.tf").AssertContains(`resource "lineworks_user" "member_1st_one"`,
			"user_id = lineworks_user.baba.id", "level_id = lineworks_level.l2.id", "suspended = true").
			AssertLacks("gone@", "suspended = false", "null", "primary")
		if r.isAwkwardSandbox {
			members.AssertContains("1980-02-03", "aoki@example.net")
		} else {
			members.AssertLacks("1980-02-03", "aoki@example.net")
		}
		r.assertableFile("teams.tf").AssertContains("create_before_destroy = true", "parent_id = lineworks_org_unit.", "lineworks_user.admin.id")
		r.assertableFile("relations.tf").AssertContains(`"lineworks_user_relations" "baba"`, `"lineworks_user_relations" "chiba"`).AssertLacks(`"aoki"`)
		r.assertableFile("groups.tf").AssertContains("id = lineworks_group.", "would form a cycle")
		r.assertableFile("restrictions.tf").AssertContains("ONLY_ME", "include_sub_org_units = true")
		r.assertableFile("main.tf").AssertContains(`user_on_destroy = "suspend"`, fmt.Sprint("domain_id = ", sandbox.DomainID))
	})
}

func TestAFileExportOfAHandMadeTenantOnlyImports(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{WithSuperAdministrator: true, PageSize: 5}, func(r *testRun) {
		r.seedForExport()
		r.exportAndAssertCleanImport(export.CSVWithModule,
			export.Include{Groups: true, Restrictions: true, Birthdays: r.isAwkwardSandbox, PrivateAddresses: r.isAwkwardSandbox}).
			AssertContains("old-form kanji", "the manager of").AssertLacks("Left out the")
		staff := r.assertableFile("staff.csv").AssertContains("'0012,", "'+81-3-0000", "'=1+1", "総務_2;").AssertLacks("gone@")
		if !r.isAwkwardSandbox {
			staff.AssertLacks("1980-02-03", "aoki@example.net")
		}

		// With the import blocks still present, delete one row and change one cell. Then add a row.
		r.markLoggedIn("fujii")
		var rows []string
		for row := range strings.SplitSeq(staff.Text, "\r\n") {
			if !strings.Contains(row, "fujii@example.com") {
				rows = append(rows, strings.Replace(row, "'+81-3-0000", "03-1111", 1))
			}
		}
		r.writeFile("staff.csv", strings.Join(rows, "\r\n"))
		r.terraform(exitSuccess, "apply", "-auto-approve")
		r.assertWrites(`PATCH /users/<user:aoki> {"telephone": "03-1111"}`, `POST /users/<user:fujii>/suspend`)

		joiner := "goto,goto@example.com" + strings.Repeat(",", strings.Count(rows[0], ",")-1)
		r.writeFile("staff.csv", strings.Join(rows, "\r\n")+strings.Replace(joiner, ",,,", ",,,後藤", 1))
		r.terraform(exitSuccess, "plan").AssertContains(`lineworks_user.this["goto"] will be created`, "Plan: 2 to add, 0 to change, 0 to destroy.")
	})
}

func TestAnExportAllowsForWhatATenantWithholds(t *testing.T) {
	t.Parallel()
	for _, format := range export.Formats {
		t.Run(string(format), func(t *testing.T) {
			r := startTestRun(t, sandbox.Options{
				WithSuperAdministrator: true, LevelsOff: true, PositionsOff: true, UserTypesOff: true, Behaviour: sandbox.Behaviour{ListsLessThanGet: true},
				HiddenProperties: []string{"telephone", "searchable", "activationDate", "userName.phoneticLastName", "organizations.orgUnits.isManager"},
			})
			r.addMemberToServer("aoki", fmt.Sprintf(`{"telephone": "03-0000", "searchable": false, "customProperties": {"hobby": "登山"}, "hiredDate": "2090-04-01",
				"relations": [{"relationUserId": "<user:admin>", "relationName": "上司"}],
				"organizations": [{"domainId": %d, "primary": true, "orgUnits": [{"orgUnitId": "<team:dev>", "primary": true, "isManager": true}]}]}`, sandbox.DomainID))
			r.exportAndAssertCleanImport(format, export.Include{}).AssertContains("Skipped levels", "Skipped positions", "Skipped user types")
			r.assertableFile(map[export.Format]string{export.HCL: "members.tf", export.CSVWithModule: "staff.csv", export.Directory: "staff.csv"}[format]).
				AssertContains("登山").AssertLacks("telephone")
		})
	}
}

func TestAnExportLeavesTheMembersOfADynamicGroupUnmanaged(t *testing.T) {
	t.Parallel()
	for _, format := range export.Formats {
		t.Run(string(format), func(t *testing.T) {
			r := startTestRun(t, sandbox.Options{})
			r.addMembersBossAndPeer()
			r.addGroupToServer("fixed", `{"id": "<user:boss>", "type": "USER"}`)
			r.server.MakeDynamic(r.addGroupToServer("auto", `{"id": "<user:boss>", "type": "USER"}`))
			_, err := export.Run(r.Context(), export.Options{
				Format: format, Dir: r.TempDir(), Include: export.Include{Groups: true}, DynamicGroups: []string{"none"},
				Getenv: r.newProvider().Getenv, Progress: io.Discard,
			})
			r.assertableText(fmt.Sprint(err)).AssertContains(`--dynamic-group "none" is not`)

			r.exportAndAssertCleanImport(format, export.Include{Groups: true}, "externalKey:auto").
				AssertContains("does not show which groups are dynamic", "--dynamic-group")
			r.callAsAdmin(http.MethodPost, "/groups/externalKey:auto/members", `{"id": "<user:peer>", "type": "USER"}`)
			r.assertEmptyPlan()
			r.callAsAdmin(http.MethodPost, "/groups/externalKey:fixed/members", `{"id": "<user:peer>", "type": "USER"}`)
			r.terraform(exitPlanHasChanges, "plan", "-detailed-exitcode").AssertContains("0 to add, 1 to change")
		})
	}
}
