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

// A placeholder such as <user:in-t201> stands for the ID of that object in the sandbox, a fake API.
// Where the real API is undocumented, the forgiving sandbox is lenient and the awkward one is strict.

// seedSameNamedTeams adds teams without external keys, and a member in each. Some share a name, under different parents or under the same one.
func (r *testRun) seedSameNamedTeams() {
	for _, team := range []struct{ id, name, parentID string }{
		{id: "t200", name: "東京"}, {id: "t201", name: "経理", parentID: "t200"}, {id: "t202", name: "大阪"},
		{id: "t203", name: "経理", parentID: "t202"}, {id: "t204", name: "＝UI/UX", parentID: "t202"},
		{id: "t205", name: "=SUM(A1)", parentID: "t200"}, {id: "t206", name: "分室", parentID: "t200"},
		{id: "t207", name: "分室", parentID: "t200"}, {id: "t208", name: "倉庫", parentID: "t207"},
	} {
		parent := "null"
		if team.parentID != "" {
			parent = `"` + team.parentID + `"`
		}
		r.seedServer("/orgunits", `{"domainId": %d, "orgUnitId": %q, "orgUnitName": %q, "parentOrgUnitId": %s, "displayOrder": 2}`,
			sandbox.DomainID, team.id, team.name, parent)
		r.seedServer("/users", `{"email": "in-%[1]s@example.com", "userName": {"lastName": "\ufa10本", "firstName": "-一郎"}, "isPending": false, "task": "＝1+1",
			"organizations": [{"domainId": %[2]d, "primary": true, "orgUnits": [{"orgUnitId": %[1]q, "primary": true}]}]}`, team.id, sandbox.DomainID)
	}
}

// exportedStaff returns the rows of the exported file by the part of their login before the @.
func (r *testRun) exportedStaff() map[string]roster.User {
	r.Helper()
	staff, err := roster.ReadUsers("staff.csv", []byte(r.readFile("staff.csv")), roster.Options{})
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
			inForgivingAndAwkwardSandboxes(t, sandbox.Options{WithSuperAdministrator: true, SSO: sso, PageSize: 5}, func(r *testRun) {
				r.seedForExport()
				r.seedSameNamedTeams()
				r.storeWithoutValidation(memberPath("1st.one"), `{"userName": {"lastName": " spaced ", "firstName": "休子"}}`)
				r.storeWithoutValidation(memberPath("in-t200"), `{"relations": [{"relationUserId": "<user:in-t201>", "relationName": "Manager"}]}`)
				r.storeWithoutValidation(memberPath("in-t201"), `{"relations": [{"relationUserId": "<user:in-t200>", "relationName": "Manager"}]}`)
				include := export.Include{Groups: sso, Restrictions: sso, Birthdays: r.isAwkwardSandbox, PrivateAddresses: r.isAwkwardSandbox}
				r.exportAndAssertCleanImport(export.Directory, include).
					AssertContains("suspended members: baba@example.com", `"分室", "分室"`, "old-form kanji", "the column is_manager",
						"the custom_properties.skills of", "the manager of").AssertLacks("whom a row would change")
				assertEqual(r, "changes", string(r.resourcesInState()[directoryAddress]["changes"]), "[]")
				r.assertableFile("main.tf").AssertLacks("user_on_destroy")
				r.assertableFile("teams.csv").AssertContains("経理_1,経理,", "経理_2,経理,", ",'=SUM(A1),東京").AssertLacks("分室", "倉庫")
				staff := r.assertableFile("staff.csv").AssertContains("'0012,", "'+81-3-0000", "'=1+1", "private_email", "left_date").AssertLacks("gone@", "baba@")
				if r.isAwkwardSandbox {
					staff.AssertContains("1980-02-03", "aoki@example.net")
				} else {
					staff.AssertLacks("1980-02-03", "aoki@example.net")
				}
				rows := r.exportedStaff()
				assertEqual(r, "rows", len(rows), 16)
				assertEqual(r, "the manager of fujii", rows["fujii"].Manager, rows["aoki"].Key)
				assertEqual(r, "the teams of a member whose team is left out", rows["in-t208"].OrgUnits, nil)

				// Edit the exported file: move one member to another team of the same name, and remove the row of another member.
				r.markLoggedIn("fujii")
				var lines []string
				for line := range strings.Lines(staff.Text) {
					if strings.Contains(line, "in-t201@") {
						line = strings.Replace(line, rows["in-t201"].OrgUnits[0].Key, rows["in-t203"].OrgUnits[0].Key, 1)
					}
					if !strings.Contains(line, "fujii@") {
						lines = append(lines, line)
					}
				}
				r.writeFile("staff.csv", strings.Join(lines, ""))
				r.terraform(exitSuccess, "apply", "-auto-approve")
				// The test fixture company is here only for its method that lists the writes that succeeded.
				assertEqual(r, "writes", len((&company{testRun: r}).acceptedWrites()), 2)
				r.assertIncludesJSON(r.getFromServer(memberPath("in-t201")), `{"organizations": [{"orgUnits": [{"orgUnitId": "t203"}]}]}`)
				r.assertIncludesJSON(r.getFromServer(memberPath("fujii")), `{"isSuspended": true}`)
				r.assertEmptyPlan()
			})
		})
	}
}

func TestADirectoryExportOfTheSecondDomainHasItsMembershipsAndManagers(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{NoReadyMadeObjects: true}, func(r *testRun) {
		r.addNamesakesToFirstDomain() // Decoys with the names that the objects below have in the second domain.
		r.switchToSecondDomain()      // From here on, callAsAdmin replaces the first domain's ID and email suffix by those of the second.
		r.callAsAdmin(http.MethodPost, "/directory/positions",
			fmt.Sprintf(`{"domainId": %d, "positionName": "x", "positionExternalKey": "x", "displayOrder": 1}`, sandbox.SecondDomainID))
		addMember := func(name, more string) {
			r.callAsAdmin(http.MethodPost, "/users",
				fmt.Sprintf(`{"domainId": %d, "email": "%s@example.com", "privateEmail": "%[2]s@example.net", "userName": {"lastName": "山田"}, %s}`,
					sandbox.DomainID, name, more))
		}
		addMember("boss", fmt.Sprintf(`"organizations": [{"domainId": %d, "primary": true, "orgUnits": [
			{"orgUnitId": "<team:hr>", "primary": false}, {"orgUnitId": "<team:dev>", "primary": true, "isManager": true, "positionId": "<position:x>"}]}]`,
			sandbox.DomainID))
		addMember("sato", `"relations": [{"relationUserId": "<user:boss>", "relationName": "上司"}]`)
		r.server.ClearRequests()

		r.exportAndAssertCleanImport(export.Directory, export.Include{})
		r.assertableFile("directory.tf").AssertContains(`manager_relation_name = "上司"`)
		rows := r.exportedStaff()
		assertEqual(r, "posts", rows["boss"].OrgUnits, []roster.Membership{{Key: "dev", Position: "x", IsManager: true}, {Key: "hr"}})
		assertEqual(r, "the manager", rows["sato"].Manager, "boss")
		r.assertIncludesJSON(r.resourcesInState()[directoryAddress],
			`{"user_ids": {"boss": "<user:boss>", "sato": "<user:sato>"}, "org_unit_ids": {"dev": "<team:dev>"}}`)
	})
}

func TestADirectoryExportLeavesOutAMemberWhoseNameNoCellCanHold(t *testing.T) {
	r := startTestRun(t, sandbox.Options{WithSuperAdministrator: true, NoReadyMadeObjects: true})
	r.addMemberToServer("odd", `{}`)
	r.storeWithoutValidation(memberPath("odd"), `{"userName": {"lastName": " spaced "}}`)
	r.addMemberToServer("sato", `{"relations": [{"relationUserId": "<user:odd>", "relationName": "Manager"}]}`)
	r.must(os.Remove(r.filePath("versions.tf")))
	result, err := export.Run(r.Context(), export.Options{Format: export.Directory, Dir: r.dir, Getenv: r.newProvider().Getenv, Progress: io.Discard})
	r.must(err)
	r.assertableText(strings.Join(result.Notes, "\n")).AssertContains("no cell can hold their name: odd@example.com", "the manager of sato")
	assertEqual(r, "a domain without teams has a team file", slices.Contains(result.Files, "teams.csv"), false)

	r.useProviderBinary()
	r.terraform(exitSuccess, "apply", "-auto-approve").AssertContains("Open accounts that no row matches", "1 in all: odd@example.com")
	r.assertNoWrites()
	r.assertEmptyPlan()
}
