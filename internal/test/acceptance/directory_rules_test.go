package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// The sandbox is a fake LINE WORKS, at its most lenient when forgiving and its strictest when awkward. <user:boss> stands for that object's ID in it.
// A company is a test run with a sample tenant and HR's staff file for it. assertAccounts takes a login and the account's status and name, as one text.

func directoryHCL(arguments ...string) string {
	return resourceHCL("lineworks_directory", "company", noDefaultArguments, arguments)
}

const everyFieldArguments = `users = {
  boss = { email = "boss@example.com", last_name = "社長", first_name = "一", private_email = "boss@example.net", org_units = [{ key = "hq", position = "head", is_manager = true }] }
  E1 = {
    email = "Taro@example.com", external_key = "k1", employee_number = 7, last_name = "山田", first_name = "太郎", phonetic_last_name = "ヤマダ", phonetic_first_name = "タロウ"
    nick_name = "Taro", private_email = "Taro@example.net", alias_emails = ["info@example.com"], telephone = "03-0000-0001", cell_phone = "090-0000-0001"
    location = "東京", task = "経理", messenger = { protocol = "TWITTER", id = "taro" }, birthday = "1990-01-02", hired_date = "2015-04-01T00:00:00Z"
    locale = "en_US", time_zone = "Asia/Seoul", user_type = "正社員", level = "主任", manager = "boss", org_units = ["lab", { key = "sales", position = "担当" }]
    custom_properties = { hobby = "登山", desk = "007", skills = ["a", "b"], homepage = { link = "https://example.com", text = "home" } }
  }
}
org_units = { hq = "本社", lab = { name = "研究所", parent = "hq", display_order = 1 } }
create_missing = ["user_types"]
new_teams = { use_message = true, use_note = true }`

func TestADirectoryWritesEveryFieldFromHCLAndTakesThemBack(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		c := &company{testRun: r}
		c.applyAndAssertWriteCount(directoryHCL(everyFieldArguments), 5)
		c.assertIncludesJSON(c.getFromServer(memberPath("taro")),
			`{"userExternalKey": "k1", "employeeNumber": "7", "nickName": "Taro", "aliasEmails": ["info@example.com"], "telephone": "03-0000-0001",
			"location": "東京", "task": "経理", "messenger": {"messengerId": "taro"}, "birthday": "1990-01-02", "hiredDate": "2015-04-01", "locale": "en_US", "userTypeName": "正社員",
			"relations": [{"relationUserId": "<user:boss>", "relationName": "Manager"}], "customProperties": {"hobby": "登山", "desk": 7, "skills": ["a", "b"], "homepage": {"text": "home"}},
			"organizations": [{"levelName": "主任", "orgUnits": [{"orgUnitName": "研究所", "primary": true}, {"orgUnitName": "営業部", "positionName": "担当"}]}]}`)
		c.assertIncludesJSON(c.getFromServer("/orgunits/externalKey:lab"), `{"parentExternalKey": "hq", "useMessage": true, "useNote": true, "useTask": false}`)
		c.assertableText(c.readFile("terraform.tfstate")+c.lastOutput).AssertLacks("1990-01-02", "090-0000-0001", "aro@example.net")

		c.patchAsAdmin(memberPath("taro"), `{"customProperties": {"shirt": "m"}, "aliasEmails": ["info@example.com", "own@example.com"]}`)
		bossOnly, _, _ := strings.Cut(everyFieldArguments, "  E1 = {")
		emptied := bossOnly + `E1 = { email = "taro@example.com", last_name = "山田", first_name = "太郎", private_email = "taro@example.net" } }
			fields = ["last_name", "first_name", "phonetic_last_name", "phonetic_first_name", "nick_name", "private_email", "alias_emails", "telephone", "cell_phone", "location", "task",
				"messenger", "birthday", "hired_date", "locale", "user_type", "level", "manager", "org_units", "custom_properties"]
			org_units = { hq = "本社" }`
		c.applyAndAssertWriteCount(directoryHCL(emptied), 2)
		c.assertIncludesJSON(c.getFromServer(memberPath("taro")),
			`{"userExternalKey": "k1", "nickName": null, "aliasEmails": ["own@example.com"], "telephone": null, "messenger": null, "birthday": null,
			"locale": "en_US", "userTypeId": null, "relations": [], "userName": {"phoneticLastName": null}, "organizations": [{"levelId": null, "orgUnits": []}]}`)
		assertEqual(r, "custom values", canonicalJSON(string(c.getFromServer(memberPath("taro"))["customProperties"])), `{"shirt":"m"}`)
		assertEqual(r, "teams", len(c.teamPathsByID()), 5)
	})
}

func TestADirectoryTakesWhatAReplyLeavesOutForUnknown(t *testing.T) {
	t.Parallel()
	incompleteListing := sandbox.Awkward()
	incompleteListing.ListsLessThanGet = true
	for name, options := range map[string]sandbox.Options{
		"listing": {Behaviour: incompleteListing},
		"hidden": {HiddenProperties: []string{"telephone", "employeeNumber", "userName.phoneticLastName",
			"organizations.levelId", "organizations.orgUnits.positionId", "messenger"}},
	} {
		t.Run(name, func(t *testing.T) {
			c := (&company{testRun: startTestRun(t, options)}).applyAndAssertWriteCount(directoryHCL(everyFieldArguments), 5)
			changed := directoryHCL(strings.NewReplacer(`telephone = "03-0000-0001"`, `telephone = null`, "登山", "水泳").Replace(everyFieldArguments))
			c.applyAndAssertWriteCount(changed, 1).assertIncludesJSON(c.getFromServer(memberPath("taro")),
				`{"telephone": null, "customProperties": {"hobby": "水泳", "desk": 7}, "userName": {"phoneticLastName": "ヤマダ"}}`)
			c.patchAsAdmin(memberPath("taro"), `{"relations": [], "customProperties": {"desk": 8}}`)
			c.applyAndAssertWriteCount(changed, 1).assertChanges("山田 太郎 (E1): desk 8 → 007; manager (none) → 社長 一 (boss)")
		})
	}
}

func TestBadArgumentsOfADirectoryFailThePlan(t *testing.T) {
	c := &company{testRun: startTestRun(t, sandbox.Options{LevelsOff: true})}
	const person = `email = "a1@example.com", last_name = "山田", private_email = "a@example.net"`
	for _, test := range []struct{ arguments, errorPhrases []string }{
		{arguments: []string{`as_of = "April"`, `delete_leavers_after_days = 0`, `create_missing = ["team"]`, `unmatched = "stop"`, `new_teams = { use_note = true }`,
			`groups = { g = { name = "G", where = { team = ["x"] } } }`},
			errorPhrases: []string{"Set staff_file", "is not a date", "must be at least 1", `"team" is not one of levels`,
				`"stop" is not one of`, "need use_message", `"team" is not one of org_unit`}},
		{arguments: []string{`users = {}`, `staff_file = { path = "x" }`}, errorPhrases: []string{"Set either staff_file or users"}},
		{arguments: []string{`staff_file = { path = "missing.csv" }`}, errorPhrases: []string{"Cannot read the file"}},
		{arguments: []string{`users = [{ email = "a1@example.com" }]`}, errorPhrases: []string{"users: it must be a map by key"}},
		{arguments: []string{`users = { a = { ` + person + `, phone = "1", first_name = false, left_date = "soon", manager = "b" }, c = {} }`,
			`org_units = { t = { title = "x" } }`},
			errorPhrases: []string{`users["a"]: a user has no attribute phone`, "put it in quotes", "left_date is not a date",
				`the manager "b" is not a key`, `users["c"]: it has no email`, "a team has no attribute title"}},
		{arguments: []string{`users = { a = { ` + person + `, telephone = "ext 1", custom_properties = { desk = "x", colour = "red" }, org_units = ["A?"] }, b = { ` + person + ` } }`},
			errorPhrases: []string{"is not a phone number", "is not a whole number", "no custom property colour",
				"the name of the team A? contains ?", `has the same login as 山田 (a) in users["a"]`}},
		{arguments: []string{`users = { a = { ` + person + `, level = "主任" } }`}, errorPhrases: []string{"listing the levels, which the input names"}},
	} {
		c.planExpectingError(directoryHCL(test.arguments...)).AssertContains(test.errorPhrases...).AssertLacks("ext 1")
	}
	c.assertNoWrites()
}

func TestADirectorysPasswordsReachOnlyTheCreate(t *testing.T) {
	const password = "s3cret-Passw0rd"
	c := &company{testRun: startTestRun(t, sandbox.Options{})}
	c.terraformEnv = append(c.terraformEnv, "TF_VAR_password="+password)
	c.savePlan("variable \"password\" {\n ephemeral = true\n}\n"+directoryHCL(`users = { a = { email = "a1@example.com", last_name = "山田" } }`,
		`initial_passwords = { a = var.password }`)).
		AssertLacks("invites", password)
	plan := c.readSavedPlan("saved")
	c.applySavedPlan()
	c.assertableText(c.writeRequests()[0]).AssertContains(password)
	c.assertableText(plan + c.readFile("terraform.tfstate")).AssertLacks(password)
}

func TestADirectoryWaitsForArgumentsThatAreNotKnownYet(t *testing.T) {
	c := &company{testRun: startTestRun(t, sandbox.Options{})}
	for _, name := range []string{"山田", "山本"} {
		c.applyAndAssertEmptyPlan(`resource "terraform_data" "name" { input = "` + name + `" }` +
			directoryHCL(`users = { a = { email = "a1@example.com", last_name = terraform_data.name.output, first_name = "一", private_email = "a@example.net" } }`)).
			AssertContains("are not known yet")
		c.assertAccounts("a1", "open "+name+"一")
	}
}

func TestEachDomainHasItsOwnDirectory(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		directory := func(name string, domain int, login string) string {
			return resourceHCL("lineworks_directory", name, noDefaultArguments,
				[]string{fmt.Sprint("domain_id = ", domain), `org_units = { t = "総務部" }`, `create_missing = ["positions"]`,
					fmt.Sprintf(`users = { a = { email = %q, last_name = "山田", private_email = "a@example.net", org_units = [{ key = "t", position = "部長" }] } }`, login),
					`groups = { all = { name = "全員", administrators = ["a"], where = {} } }`})
		}
		// toSecondDomain gives an address the second domain's suffix.
		second := directory("second", sandbox.SecondDomainID, toSecondDomain.Replace("a2@example.com"))
		first := directory("first", sandbox.DomainID, "a1@example.com")
		r.applyAndAssertEmptyPlan(first)
		r.applyAndAssertEmptyPlan(first + second)
		r.assertIncludesJSON(r.getFromServer(fmt.Sprint("/users?domainId=", sandbox.SecondDomainID)),
			`{"users": [{"organizations": [{"orgUnits": [{"orgUnitName": "総務部", "positionName": "部長"}]}]}]}`)
		r.planExpectingError(directory("first", sandbox.SecondDomainID, "a1@example.com")).AssertContains("moves nobody to another")
	})
}

func TestADirectoryForgetsAMemberWhoHasMovedToAnotherDomain(t *testing.T) {
	withAppliedCompany(t, func(c *company) {
		c.callAsAdmin(http.MethodPost, memberPath("ito")+"/move", fmt.Sprintf(`{"organizations": [{"domainId": %d, "primary": true}]}`, sandbox.SecondDomainID))
		c.callAsAdmin(http.MethodDelete, memberPath("sato"), noBody)
		c.applyStaffAndAssertWriteCount(0).assertChanges("伊藤 愛 (E006): forgotten (nothing is sent)").
			assertLastOutputContains("Rows whose account is in another domain", "someone else has deleted")
		c.advanceDays(8)
		c.applyStaffAndAssertWriteCount(0).removeStaffRow("ito")
		c.applyStaffAndAssertWriteCount(0)
	})
}

func TestAnUnchangedDirectoryOnlyLists(t *testing.T) {
	c := newCompany(startTestRun(t, sandbox.Options{PageSize: 5}), withoutSSO).applyStaffAndAssertWriteCount(0)
	c.assertPlanRequests(map[string]int{"GET /users": 2, "GET /orgunits": 3, "GET /directory/positions": 1})
	c.addMemberToServer("guest", "{}")
	c.terraform(exitSuccess, "plan", "-detailed-exitcode").AssertContains("Open accounts that no row matches", "guest@example.com")
}
