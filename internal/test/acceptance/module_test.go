package acceptance

import (
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:boss> stands for the ID of that object in the sandbox.

const orgChartModuleDir = "../../../modules/org-chart"

// useOrgChartModule installs modules/org-chart for configurations that call it as "directory".
func (r *testRun) useOrgChartModule() {
	r.Helper()
	r.must(os.CopyFS(r.filePath("modules/org-chart"), os.DirFS(orgChartModuleDir)))
	r.writeConfig(orgChartModuleHCL("users = {}\nfields = []"))
	r.terraform(exitSuccess, "get")
}

func orgChartModuleHCL(inputs string) string {
	return "module \"directory\" {\n source = \"./modules/org-chart\"\n" + inputs + "\n}\n"
}

func TestTheModulesOwnTestsPass(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.must(os.Remove(r.filePath("versions.tf")))
	r.must(os.CopyFS(r.dir, os.DirFS(orgChartModuleDir)))
	r.terraform(exitSuccess, "test").AssertContains("5 passed, 0 failed")
	assertEqual(r, "invitations", len(r.server.Invitations()), 0)
}

func TestTheModuleNamesEachRowThatItCannotPlace(t *testing.T) {
	r := startTestRun(t, sandbox.Options{LevelsOff: true})
	r.useOrgChartModule()
	r.planExpectingError(orgChartModuleHCL(`fields = ["email", "last_name", "org_units", "user_type", "manager"]
		org_units = { x = { name = "同名" }, y = { name = "同名" } }
		users = yamldecode(<<-YAML
		  a: { email: aa@example.com, last_name: a, org_units: [{ key: 同名 }], manager: b }
		  b: { email: bb@example.com, last_name: b, org_units: [{ key: x, position: 王 }], manager: a }
		  c: { email: cc@example.com, last_name: No, org_units: [nowhere], user_type: 幽霊, manager: z, level: 無視 }
		YAML
		)`)).AssertContains(`User "a": the team "同名" is ambiguous`, "of: x, y; the managers form a loop: a -> b -> a", `User "b": there is no position "王"`,
		`User "c": last_name`, `there is no team "nowhere"`, `no user type "幽霊"`, `the manager "z" is not a key`, "last_name is false, and not text").AssertLacks("無視")
	r.planExpectingError(orgChartModuleHCL(`fields = []
		users = {}
		positions = { p = { nmae = "p" } }
		org_units = { x = { name = "x", parent = "y" }, y = { name = "y", parent = "x" }, z = { name = "z", parent = "gone" } }`)).
		AssertContains(`Team "x": the parents form a loop: x -> y -> x`, `Team "z": there is no team "gone"`, `"p" of positions takes only`)
}

func TestTheModuleLeavesAloneWhatItsInputDoesNotCarry(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMembersBossAndPeer()
		r.addUserTypeToServer("staff")
		r.patchAsAdmin("/directory/levels/externalKey:L3", `{"i18nNames": [{"language": "en_US", "name": "Board"}]}`)
		r.patchAsAdmin("/orgunits/externalKey:dev", `{"description": "keep", "visible": false, "useMessage": true, "useNote": true, "aliasEmails": ["d2@example.com"],
			"i18nNames": [{"language": "en_US", "name": "Dev"}], "canReceiveExternalMail": true, "useServiceNotification": true,
			"membersAllowedToUseOrgUnitEmailAsSender": [{"userId": "<user:boss>"}], "membersAllowedToUseOrgUnitEmailAsRecipient": [{"userId": "<user:boss>"}]}`)
		r.callAsAdmin(http.MethodPost, "/orgunits/externalKey:dev/move", `{"parentOrgUnitId": "externalKey:hr", "displayOrder": 1}`)
		r.addMemberToServer("sato", fmt.Sprintf(`{"userExternalKey": "S", "userName": {"lastName": "佐藤", "phoneticLastName": "サトウ"}, "nickName": "n", "telephone": "1", "cellPhone": "2",
			"i18nNames": [{"language": "en_US", "lastName": "Sato"}], "aliasEmails": ["s2@example.com"], "userTypeId": "externalKey:staff", "searchable": false,
			"location": "l", "task": "t", "messenger": {"protocol": "LINE", "messengerId": "s"}, "birthday": "1990-01-01", "hiredDate": "2020-01-01", "employeeNumber": "7",
			"locale": "ko_KR", "activationDate": "2090-01-01T00:00:00Z", "customProperties": {"hobby": "go", "desk": 3, "floors": [1, 2]},
			"relations": [{"relationUserId": "<user:peer>", "relationName": "Mentor"}, {"relationUserId": "<user:peer>", "relationName": "Manager"}],
			"organizations": [{"domainId": %d, "primary": true, "levelId": "externalKey:L3", "orgUnits": [
			    {"orgUnitId": "externalKey:dev", "primary": true, "positionId": "externalKey:head", "isManager": true, "visible": false, "useTeamFeature": false}]},
			  {"domainId": %d, "primary": false, "orgUnits": [{"orgUnitId": "externalKey:subsidiary", "primary": true}]}]}`, sandbox.DomainID, sandbox.SecondDomainID))
		r.useOrgChartModule()
		config := func(fields, sato string) string {
			return orgChartModuleHCL(`fields = ["email", "last_name", "first_name", "org_units"` + fields + `]
				org_units = { d = { name = "開発部" } }
				levels = { "役員" = {} }
				users = { s = { email = "sato@example.com", last_name = "佐藤", ` + sato + ` }, b = { email = "boss@example.com", last_name = "山田" } }`)
		}
		var imports strings.Builder
		for address, id := range map[string]string{`user.this["s"]`: "sato@example.com", `user.this["b"]`: "boss@example.com", `org_unit.this["d"]`: "externalKey:dev", `level.this["役員"]`: "externalKey:L3"} {
			imports.WriteString(importHCL("module.directory.lineworks_"+address, id))
		}
		before := r.getFromServer(memberPath("sato"))
		r.applyAndAssertEmptyPlan(config(noExtraFields, `org_units = ["d"]`) + imports.String()).AssertContains("4 imported, 0 added, 0 changed")
		r.assertNoWrites()

		r.applyAndAssertEmptyPlan(config(`, "manager", "custom_properties"`,
			`org_units = ["d", "sales"], manager = "b", custom_properties = { hobby = null, desk = 4 }`)).AssertContains("Posts in other domains are kept")
		after := r.getFromServer(memberPath("sato"))
		assertEqual(r, "changed properties", differingKeys(before, after), []string{"customProperties", "organizations", "relations"})
		assertEqual(r, "custom values", canonicalJSON(string(after["customProperties"])), `{"desk":4,"floors":[1,2]}`)
		r.assertIncludesJSON(after, `{"relations": [{"relationUserId": "<user:boss>", "relationName": "Manager"}, {"relationName": "Mentor"}], "organizations": [
			{"levelExternalKey": "L3", "orgUnits": [{"positionExternalKey": "head", "isManager": true, "visible": false, "useTeamFeature": false}, {"orgUnitExternalKey": "sales"}]},
			{"orgUnits": [{"orgUnitExternalKey": "subsidiary"}]}]}`)
		for _, write := range r.writeRequests() {
			r.assertableText(write).AssertContains(r.expandPlaceholders("PATCH /users/<user:sato>"))
		}

		r.mustApply(config(noExtraFields, `org_units = ["d", "sales"]`))
		r.assertNoWrites()
	})
}
