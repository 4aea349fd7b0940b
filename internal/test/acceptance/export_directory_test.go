package acceptance

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/cli/export"
	"terraform-provider-lineworks/internal/roster"
	"terraform-provider-lineworks/internal/sandbox"
)

// seedNamesakes adds teams without keys that share a name, in different places and side by side, and a member in each.
func (r *run) seedNamesakes() {
	for _, team := range [][3]string{
		{"t200", "東京", ""}, {"t201", "経理", "t200"}, {"t202", "大阪", ""}, {"t203", "経理", "t202"}, {"t204", "＝UI/UX", "t202"},
		{"t205", "=SUM(A1)", "t200"}, {"t206", "分室", "t200"}, {"t207", "分室", "t200"}, {"t208", "倉庫", "t207"},
	} {
		parent := "null"
		if team[2] != "" {
			parent = `"` + team[2] + `"`
		}
		r.seed("/orgunits", `{"domainId": %d, "orgUnitId": %q, "orgUnitName": %q, "parentOrgUnitId": %s, "displayOrder": 2}`, sandbox.DomainID, team[0], team[1], parent)
		r.seed("/users", `{"email": "in-%[1]s@example.com", "userName": {"lastName": "\ufa10本", "firstName": "-一郎"}, "isPending": false, "task": "＝1+1",
			"organizations": [{"domainId": %[2]d, "primary": true, "orgUnits": [{"orgUnitId": %[1]q, "primary": true}]}]}`, team[0], sandbox.DomainID)
	}
}

// exportedStaff returns the rows of the exported file by the name of their login.
func (r *run) exportedStaff() map[string]roster.User {
	r.Helper()
	staff, err := roster.ReadUsers("staff.csv", []byte(r.read("staff.csv")), roster.Options{})
	r.must(err)
	rows := map[string]roster.User{}
	for _, u := range staff.Users {
		name, _, _ := strings.Cut(u.Email, "@")
		rows[name] = u
	}
	return rows
}

func TestADirectoryExportOfALivedInTenantWritesNothing(t *testing.T) {
	t.Parallel()
	for _, sso := range []bool{false, true} {
		t.Run(fmt.Sprint("SSO ", sso), func(t *testing.T) {
			underBothProfiles(t, sandbox.Options{Administrator: true, SSO: sso, PageSize: 5}, func(r *run) {
				r.seedForExport()
				r.seedNamesakes()
				r.overwrite(memberPath("1st.one"), `{"userName": {"lastName": " spaced ", "firstName": "休子"}}`)
				r.overwrite(memberPath("in-t200"), `{"relations": [{"relationUserId": "<user:in-t201>", "relationName": "Manager"}]}`)
				r.overwrite(memberPath("in-t201"), `{"relations": [{"relationUserId": "<user:in-t200>", "relationName": "Manager"}]}`)
				include := export.Include{Groups: sso, Restrictions: sso, Birthdays: r.awkward, PrivateAddresses: r.awkward}
				r.exportAndImport(export.Directory, include).Says("suspended members: baba@example.com", `"分室", "分室"`, "old-form kanji", "the column is_manager",
					"the custom_properties.skills of", "the manager of").Lacks("whom a row would change")
				equal(r, "changes", string(r.state()[directoryAddress]["changes"]), "[]")
				r.file("main.tf").Lacks("user_on_destroy")
				r.file("teams.csv").Says("経理_1,経理,", "経理_2,経理,", ",'=SUM(A1),東京").Lacks("分室", "倉庫")
				staff := r.file("staff.csv").Says("'0012,", "'+81-3-0000", "'=1+1", "private_email", "left_date").Lacks("gone@", "baba@")
				if r.awkward {
					staff.Says("1980-02-03", "aoki@example.net")
				} else {
					staff.Lacks("1980-02-03", "aoki@example.net")
				}
				rows := r.exportedStaff()
				equal(r, "rows", len(rows), 16)
				equal(r, "the manager of fujii", rows["fujii"].Manager, rows["aoki"].Key)
				equal(r, "the teams of a member whose team is left out", rows["in-t208"].OrgUnits, nil)

				// The files are now the way to run the company: move a member to a namesake of their team, and let another go.
				r.logIn("fujii")
				var lines []string
				for line := range strings.Lines(staff.Text) {
					if strings.Contains(line, "in-t201@") {
						line = strings.Replace(line, rows["in-t201"].OrgUnits[0].Key, rows["in-t203"].OrgUnits[0].Key, 1)
					}
					if !strings.Contains(line, "fujii@") {
						lines = append(lines, line)
					}
				}
				r.write("staff.csv", strings.Join(lines, ""))
				r.terraform(0, "apply", "-auto-approve")
				equal(r, "writes", len((&company{run: r}).acceptedWrites()), 2)
				r.holds(r.get(memberPath("in-t201")), `{"organizations": [{"orgUnits": [{"orgUnitId": "t203"}]}]}`)
				r.holds(r.get(memberPath("fujii")), `{"isSuspended": true}`)
				r.plansEmpty()
			})
		})
	}
}

func TestADirectoryExportOfTheSecondDomainHasItsPostsAndManagers(t *testing.T) {
	underBothProfiles(t, sandbox.Options{Empty: true}, func(r *run) {
		r.addNamesakes()
		r.inSecondDomain()
		r.console(http.MethodPost, "/directory/positions", fmt.Sprintf(`{"domainId": %d, "positionName": "x", "positionExternalKey": "x", "displayOrder": 1}`, sandbox.SecondDomainID))
		add := func(name, more string) {
			r.console(http.MethodPost, "/users", fmt.Sprintf(`{"domainId": %d, "email": "%s@example.com", "privateEmail": "%[2]s@example.net", "userName": {"lastName": "山田"}, %s}`, sandbox.DomainID, name, more))
		}
		add("boss", fmt.Sprintf(`"organizations": [{"domainId": %d, "primary": true, "orgUnits": [
			{"orgUnitId": "<team:hr>", "primary": false}, {"orgUnitId": "<team:dev>", "primary": true, "isManager": true, "positionId": "<position:x>"}]}]`, sandbox.DomainID))
		add("sato", `"relations": [{"relationUserId": "<user:boss>", "relationName": "上司"}]`)
		r.server.ClearRequests()

		r.exportAndImport(export.Directory, export.Include{})
		r.file("directory.tf").Says(`manager_relation_name = "上司"`)
		rows := r.exportedStaff()
		equal(r, "posts", rows["boss"].OrgUnits, []roster.Membership{{Key: "dev", Position: "x", IsManager: true}, {Key: "hr"}})
		equal(r, "the manager", rows["sato"].Manager, "boss")
		r.holds(r.state()[directoryAddress], `{"user_ids": {"boss": "<user:boss>", "sato": "<user:sato>"}, "org_unit_ids": {"dev": "<team:dev>"}}`)
	})
}

func TestADirectoryExportLeavesOutAMemberWhoseNameNoCellCanHold(t *testing.T) {
	r := start(t, sandbox.Options{Administrator: true, Empty: true})
	r.addMember("odd", `{}`)
	r.overwrite(memberPath("odd"), `{"userName": {"lastName": " spaced "}}`)
	r.addMember("sato", `{"relations": [{"relationUserId": "<user:odd>", "relationName": "Manager"}]}`)
	r.must(os.Remove(r.path("versions.tf")))
	result, err := export.Run(r.Context(), export.Options{Format: export.Directory, Dir: r.dir, Getenv: r.newProvider().Getenv, Progress: io.Discard})
	r.must(err)
	r.output(strings.Join(result.Notes, "\n")).Says("no cell can hold their name: odd@example.com", "the manager of sato")
	equal(r, "a domain without teams has a team file", slices.Contains(result.Files, "teams.csv"), false)

	r.useBinary()
	r.terraform(0, "apply", "-auto-approve").Says("Open accounts that no row matches", "1 in all: odd@example.com")
	r.wrote()
	r.plansEmpty()
}
