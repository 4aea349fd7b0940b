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

// textNeedingEscapes has characters that are special in HCL, in a spreadsheet or in the staff file.
const textNeedingEscapes = `=cmd() ${x} $${y} %{if} \"q\" \\n; \r\n+81 `

// seedForExport fills the sandbox with varied objects that Terraform does not manage yet.
func (r *run) seedForExport() {
	team := func(id, name, more string) {
		r.must(r.server.Seed("/orgunits", fmt.Sprintf(`{"domainId": %d, "orgUnitId": %q, "orgUnitName": "%s", "email": "t-%[2]s@example.com", "displayOrder": 1%[4]s}`, sandbox.DomainID, id, name, more)))
	}
	team("t100", "本社", `, "useMessage": true, "useNote": true, "description": "`+textNeedingEscapes+`"`)
	team("t101", "総務", `, "parentOrgUnitId": "t100"`)
	team("t102", "総務", `, "parentOrgUnitId": "t100", "visible": false`)
	team("t103", textNeedingEscapes, `, "parentOrgUnitId": "t101"`)
	r.addUserType("007")
	in := func(more string, teams ...string) string {
		return fmt.Sprintf(`"organizations": [{"domainId": %d, "primary": true, "levelId": "<level:L2>", "orgUnits": [%s]}%s]`, sandbox.DomainID, strings.Join(teams, ", "), more)
	}
	ahead := time.Now().AddDate(1, 0, 0).Format(time.DateOnly)
	for name, more := range map[string]string{
		"aoki": `"telephone": "+81-3-0000", "employeeNumber": "0012", "birthday": "1980-02-03", "userTypeId": "<type:007>", "searchable": false,
			"aliasEmails": ["a1@example.com", "a2@example.com"], "messenger": {"protocol": "X", "messengerId": "@aoki"},
			"i18nNames": [{"language": "en_US", "lastName": "Aoki"}, {"language": "ko_KR", "lastName": "아오키"}],
			"customProperties": {"hobby": "=1+1", "skills": ["go", "a;b"], "shirt": "m", "desk": 7, "floors": [3, 4], "review_date": "2020-01-02",
				"homepage": {"link": "https://example.net/a", "text": "Blog"}, "links": [{"link": "https://example.net/b"}]}, ` +
			in(fmt.Sprintf(`, {"domainId": %d, "primary": false, "email": "aoki2@example.com", "orgUnits": [{"orgUnitId": "<team:subsidiary>", "primary": true}]}`, sandbox.SecondDomainID),
				`{"orgUnitId": "t103", "primary": false, "visible": false}`, `{"orgUnitId": "t102", "primary": true, "isManager": true, "positionId": "<position:head>"}`,
				`{"orgUnitId": "<team:dev>", "primary": false, "positionId": "<position:staff>"}`),
		"baba":    `"task": "x", "location": "Tokyo", "employeeNumber": "7", "customProperties": {"homepage": {"link": "https://example.net/c"}}, ` + in("", `{"orgUnitId": "t101", "primary": true}`),
		"chiba":   `"employeeNumber": "7", "hiredDate": "` + ahead + `"`,
		"doi":     `"hiredDate": "` + ahead + `", "activationDate": "` + ahead + `T00:00:00+09:00"`,
		"endo":    `"hiredDate": "2020-04-01", "activationDate": "` + ahead + `T10:30:00+09:00"`,
		"fujii":   `"userExternalKey": "baba", "task": "plain"`,
		"1st.one": `"nickName": "-", "employeeNumber": "9"`,
		"gone":    `"task": "left"`,
	} {
		if r.sso && !strings.Contains(more, "userExternalKey") {
			more += `, "userExternalKey": "sso-` + name + `"`
		}
		r.addMember(name, "{"+more+"}")
	}
	related := func(name string, relations ...string) {
		for i, relation := range relations {
			other, as, _ := strings.Cut(relation, " ")
			relations[i] = fmt.Sprintf(`{"relationUserId": "<user:%s>", "relationName": %q}`, other, as)
		}
		r.overwrite(memberPath(name), `{"relations": [`+strings.Join(relations, ", ")+`]}`)
	}
	related("aoki", "baba Manager", "chiba ${mentor}")
	related("baba", "aoki Manager")
	related("chiba", "chiba Manager")
	related("doi", "aoki Manager", "baba Manager")
	related("endo", "gone Manager")
	related("fujii", "aoki Manager", "doi Buddy")
	r.overwrite(memberPath("baba"), `{"isPending": false, "isSuspended": true, "suspendedReason": "MASTER", "task": "`+textNeedingEscapes+`", "location": " 007 ",
		"telephone": "03 1234 (内線)", "birthday": "1980-02-31", "activationDate": "2020-01-01T00:00:00+09:00",
		"userName": {"lastName": "\ufa10本", "firstName": "一郎", "phoneticLastName": "つかもと"}}`)
	r.overwrite(memberPath("1st.one"), `{"userName": {"lastName": " spaced "}, "customProperties": {"undefined": "x", "hobby": "y"},
		"leaveOfAbsence": {"startTime": "2020-01-01T00:00:00+09:00", "endTime": "2090-01-01T00:00:00+09:00", "isLeaveOfAbsence": true}}`)
	for _, rival := range []string{"chiba", "doi"} {
		r.overwrite(memberPath(rival), "{"+in("", `{"orgUnitId": "t100", "primary": true, "isManager": true}`)+"}")
	}
	r.overwrite("/orgunits/t102", `{"membersAllowedToUseOrgUnitEmailAsSender": [{"userId": "<user:aoki>"}, {"userId": "<user:admin>"}]}`)
	for id, members := range map[string]string{
		"g1": `{"id": "g2", "type": "GROUP"}, {"id": "t101", "type": "ORGUNIT"}, {"id": "<user:fujii>", "type": "USER"}`,
		"g2": `{"id": "g1", "type": "GROUP"}, {"id": "<user:baba>", "type": "USER"}`,
	} {
		r.must(r.server.Seed("/groups", r.withIDs(fmt.Sprintf(`{"domainId": %d, "groupId": %q, "groupName": "会 %[2]s\n${x}", "administrators": [{"userId": "<user:aoki>"}], "members": [%s]}`,
			sandbox.DomainID, id, members))))
	}
	r.console(http.MethodPost, "/orgunits/t101/orgunit-access-restrict", `{"accessRestrictType": "ONLY_MY_AND_SPECIFIED_ORGUNIT", "specifiedOrgUnits": [{"orgUnitId": "t100", "includeSubOrgUnits": true}, {"orgUnitId": "t102"}]}`)
	r.console(http.MethodPost, "/directory/user-types/<type:007>/orgunit-access-restrict", `{"accessRestrictType": "ONLY_ME"}`)
	r.console(http.MethodDelete, memberPath("gone"), "")
}

// exportAndImport exports into the working directory, and requires that the first apply has no warning and sends no write. It returns the export's notes.
func (r *run) exportAndImport(format export.Format, include export.Include, dynamicGroups ...string) tftest.Output {
	r.Helper()
	r.must(os.Remove(r.path("versions.tf")))
	result, err := export.Run(r.Context(), export.Options{Format: format, Dir: r.dir, Include: include, DynamicGroups: dynamicGroups, Getenv: r.newProvider().Getenv, Progress: io.Discard})
	r.must(err)
	r.terraform(0, "fmt", "-check", "-diff", "-recursive")
	if format != export.HCL {
		// The provider runs in this process, and so in another directory.
		r.write("directory.tf", strings.ReplaceAll(r.read("directory.tf"), "${path.module}", "${abspath(path.module)}"))
		r.terraform(0, "init")
	}
	summary := fmt.Sprintf("Plan: %d to import, %d to add, 0 to change, 0 to destroy.", result.Imports, result.Adds)
	r.terraform(0, "plan", "-out=saved").Says(strings.Replace(summary, ": 0 to import,", ":", 1)).Lacks("Warning")
	r.terraform(0, "apply", "saved")
	r.plansEmpty()
	r.wrote()
	return r.output(strings.Join(result.Notes, "\n"))
}

func (r *run) file(name string) tftest.Output { return r.output(r.read(name)) }

func TestAnHCLExportOfAHandMadeTenantOnlyImports(t *testing.T) {
	underBothProfiles(t, sandbox.Options{Administrator: true, PageSize: 5}, func(r *run) {
		r.seedForExport()
		r.exportAndImport(export.HCL, export.Include{Groups: true, Birthdays: r.awkward, PrivateAddresses: r.awkward}).Lacks("Left out the").Says("lead a team together")
		members := r.file("members.tf").Says(`resource "lineworks_user" "member_1st_one"`, "user_id = lineworks_user.baba.id", "level_id = lineworks_level.l2.id", "suspended = true").
			Lacks("gone@", "suspended = false", "null", "primary")
		if r.awkward {
			members.Says("1980-02-03", "aoki@example.net")
		} else {
			members.Lacks("1980-02-03", "aoki@example.net")
		}
		r.file("teams.tf").Says("create_before_destroy = true", "parent_id = lineworks_org_unit.", "lineworks_user.admin.id")
		r.file("relations.tf").Says(`"lineworks_user_relations" "baba"`, `"lineworks_user_relations" "chiba"`).Lacks(`"aoki"`)
		r.file("groups.tf").Says("id = lineworks_group.", "would form a cycle")
		r.file("restrictions.tf").Says("ONLY_ME", "include_sub_org_units = true")
		r.file("main.tf").Says(`user_on_destroy = "suspend"`, fmt.Sprint("domain_id = ", sandbox.DomainID))
	})
}

func TestAFileExportOfAHandMadeTenantOnlyImports(t *testing.T) {
	underBothProfiles(t, sandbox.Options{Administrator: true, PageSize: 5}, func(r *run) {
		r.seedForExport()
		r.exportAndImport(export.Files, export.Include{Groups: true, Restrictions: true, Birthdays: r.awkward, PrivateAddresses: r.awkward}).Says("old-form kanji", "the manager of").Lacks("Left out the")
		staff := r.file("staff.csv").Says("'0012,", "'+81-3-0000", "'=1+1", "総務_2;").Lacks("gone@")
		if !r.awkward {
			staff.Lacks("1980-02-03", "aoki@example.net")
		}

		// With the import blocks still present, delete one row and change one cell. Then add a row.
		r.logIn("fujii")
		var rows []string
		for row := range strings.SplitSeq(staff.Text, "\r\n") {
			if !strings.Contains(row, "fujii@example.com") {
				rows = append(rows, strings.Replace(row, "'+81-3-0000", "03-1111", 1))
			}
		}
		r.write("staff.csv", strings.Join(rows, "\r\n"))
		r.terraform(0, "apply", "-auto-approve")
		r.wrote(`PATCH /users/<user:aoki> {"telephone": "03-1111"}`, `POST /users/<user:fujii>/suspend`)

		joiner := "goto,goto@example.com" + strings.Repeat(",", strings.Count(rows[0], ",")-1)
		r.write("staff.csv", strings.Join(rows, "\r\n")+strings.Replace(joiner, ",,,", ",,,後藤", 1))
		r.terraform(0, "plan").Says(`lineworks_user.this["goto"] will be created`, "Plan: 2 to add, 0 to change, 0 to destroy.")
	})
}

func TestAnExportAllowsForWhatATenantWithholds(t *testing.T) {
	t.Parallel()
	for _, format := range export.Formats {
		t.Run(string(format), func(t *testing.T) {
			r := start(t, sandbox.Options{
				Administrator: true, LevelsOff: true, PositionsOff: true, UserTypesOff: true, Behaviour: sandbox.Behaviour{ListsLessThanGet: true},
				HiddenProperties: []string{"telephone", "searchable", "activationDate", "userName.phoneticLastName", "organizations.orgUnits.isManager"},
			})
			r.addMember("aoki", fmt.Sprintf(`{"telephone": "03-0000", "searchable": false, "customProperties": {"hobby": "登山"}, "hiredDate": "2090-04-01",
				"relations": [{"relationUserId": "<user:admin>", "relationName": "上司"}],
				"organizations": [{"domainId": %d, "primary": true, "orgUnits": [{"orgUnitId": "<team:dev>", "primary": true, "isManager": true}]}]}`, sandbox.DomainID))
			r.exportAndImport(format, export.Include{}).Says("Skipped levels", "Skipped positions", "Skipped user types")
			r.file(map[export.Format]string{export.HCL: "members.tf", export.Files: "staff.csv", export.Directory: "staff.csv"}[format]).Says("登山").Lacks("telephone")
		})
	}
}

func TestAnExportLeavesTheMembersOfADynamicGroupUnmanaged(t *testing.T) {
	t.Parallel()
	for _, format := range export.Formats {
		t.Run(string(format), func(t *testing.T) {
			r := start(t, sandbox.Options{})
			r.addBossAndPeer()
			r.addGroup("fixed", `{"id": "<user:boss>", "type": "USER"}`)
			r.server.MakeDynamic(r.addGroup("auto", `{"id": "<user:boss>", "type": "USER"}`))
			_, err := export.Run(r.Context(), export.Options{
				Format: format, Dir: r.TempDir(), Include: export.Include{Groups: true}, DynamicGroups: []string{"none"}, Getenv: r.newProvider().Getenv, Progress: io.Discard,
			})
			r.output(fmt.Sprint(err)).Says(`--dynamic-group "none" is not`)

			r.exportAndImport(format, export.Include{Groups: true}, "externalKey:auto").Says("does not show which groups are dynamic", "--dynamic-group")
			r.console(http.MethodPost, "/groups/externalKey:auto/members", `{"id": "<user:peer>", "type": "USER"}`)
			r.plansEmpty()
			r.console(http.MethodPost, "/groups/externalKey:fixed/members", `{"id": "<user:peer>", "type": "USER"}`)
			r.terraform(2, "plan", "-detailed-exitcode").Says("0 to add, 1 to change")
		})
	}
}
