package acceptance

import (
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:sato> stands for the ID of that object in the sandbox.
// Where the API's documentation leaves a behaviour open, the forgiving sandbox is the easiest on a client and the awkward one the hardest.

func TestTheSmallestMemberPlansEmptyAndTakesOneCreate(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.applyAndAssertEmptyPlan(memberHCL("sato")).AssertContains("This plan invites new members")
		want := []string{`POST /users {"domainId": 10000001, "email": "sato@example.com", "privateEmail": "sato@example.net", "userName": {"lastName": "山田"}}`}
		if r.isAwkwardSandbox {
			// This server sets a hire date of its own.
			want = append(want, `PATCH /users/<user:sato> {"hiredDate": null}`)
		}
		r.assertWrites(want...)
		assertEqual(r, "invitations", r.server.Invitations(), []string{"sato@example.net"})
		r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"],
			`{"id": "<user:sato>", "status": "pending", "suspended": false, "searchable": true, "locale": "ja_JP",
			"is_administrator": false, "telephone": null, "organizations": [{"domain_id": 10000001, "primary": true, "email": null, "org_units": null}]}`)
	})
}

// These two configurations mean the same member. They differ in letter case, order, time zones, and external keys in place of IDs.
var (
	detailedMemberHCL = memberHCL("sato", `
		email = "Hanako.Sato@Example.com"
		private_email = "Hanako@Example.net"
		alias_emails = ["HS@example.com", "sato1@example.com", "sato2@example.com"]
		user_type_id = "externalKey:A"
		messenger = { protocol = "TWITTER", id = "hs" }
		activation_date = "2090-04-01T09:00:00+09:00"
		leave_of_absence = { start_time = "2091-01-01T09:00:00+09:00", end_time = "2091-02-01T09:00:00+09:00" }
		i18n_names = { en_US = { last_name = "Sato" }, ja_JP = { last_name = "佐藤" } }
		relations = [{ user_id = "externalKey:BOSS", name = "a" }, { user_id = "externalKey:BOSS", name = "b" }]
		custom_properties = { desk = "7", floors = [3, 4, 5], skills = "Go", homepage = "https://example.net/" }
		organizations = [{
			email = "hanako.sato@example.com"
			level_id = "externalKey:L1"
			org_units = [{ org_unit_id = "externalKey:sales", position_id = "externalKey:head" }, { org_unit_id = "externalKey:dev" }, { org_unit_id = "externalKey:hr" }]
		}, { domain_id = 10000002 }]`)
	respeltDetailedMemberHCL = memberHCL("sato", `
		email = "hanako.sato@example.com"
		private_email = "hanako@example.net"
		alias_emails = ["sato2@example.com", "hs@example.com", "SATO1@example.com"]
		user_type_id = "<type:A>"
		messenger = { protocol = "X", id = "hs" }
		activation_date = "2090-04-01T00:00:00Z"
		leave_of_absence = { start_time = "2091-01-01T00:00:00Z", end_time = "2091-01-31T19:00:00-05:00" }
		i18n_names = tomap({ ja_JP = { last_name = "佐藤", first_name = "" }, en_US = { last_name = "Sato", first_name = null } })
		relations = [{ user_id = "<user:boss>", name = "b" }, { user_id = "<user:boss>", name = "a" }]
		custom_properties = { desk = 7, floors = toset(["5", "4", "3"]), skills = ["Go"], homepage = { link = "https://example.net/" }, hobby = null }
		organizations = [{ domain_id = 10000002, org_units = [] }, {
			primary = true
			level_id = "<level:L1>"
			org_units = [{ org_unit_id = "<team:hr>", visible = true }, { org_unit_id = "<team:dev>" }, { org_unit_id = "<team:sales>", position_id = "<position:head>", primary = true }]
		}]`)
)

func TestTwoSpellingsAreOneValue(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addUserTypeToServer("A")
		r.addMemberToServer("boss", `{"userExternalKey": "BOSS"}`)
		r.applyAndAssertEmptyPlan(detailedMemberHCL)
		r.assertIncludesJSON(r.getFromServer(memberPath("hanako.sato")), `{"messenger": {"protocol": "X"},
			"customProperties": {"desk": 7, "floors": [3, 4, 5], "skills": ["Go"], "homepage": {"link": "https://example.net/"}}}`)
		r.assertEmptyPlanFor(r.expandPlaceholders(respeltDetailedMemberHCL))
		r.applyAndAssertEmptyPlan(r.expandPlaceholders(respeltDetailedMemberHCL))
		r.assertNoWrites()
		r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"],
			`{"email": "Hanako.Sato@Example.com", "user_type_id": "externalKey:A", "custom_properties": {"desk": "7"}}`)

		for _, id := range []string{r.expandPlaceholders("<user:hanako.sato>"), "Hanako.Sato@example.com"} {
			r.terraform(exitSuccess, "state", "rm", "lineworks_user.sato")
			r.terraform(exitSuccess, "import", "lineworks_user.sato", id)
			r.assertEmptyPlanFor(detailedMemberHCL)
			r.assertEmptyPlanFor(r.expandPlaceholders(respeltDetailedMemberHCL))
		}
	})
}

func TestDriftKeepsTheSpellingOfWhatDidNotDrift(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		config := memberHCL("sato", `custom_properties = { desk = "7", hobby = "a" }`,
			`organizations = [{ level_id = "externalKey:L1", org_units = [{ org_unit_id = "externalKey:sales" }, { org_unit_id = "externalKey:dev" }] }]`)
		r.applyAndAssertEmptyPlan(config)
		r.patchAsAdmin(memberPath("sato"), `{"customProperties": {"hobby": "b"}, "organizations": [{"domainId": 10000001, "levelId": "<level:L1>",
			"orgUnits": [{"orgUnitId": "<team:dev>", "visible": false}, {"orgUnitId": "<team:sales>", "primary": true}]}]}`)
		r.savePlan(config).AssertContains(`~ visible = false -> true`, `~ hobby = "b" -> "a"`).AssertLacks("~ level_id", "~ org_unit_id", "~ desk")
	})
}

func TestAnOldFormKanjiSurvivesAChangeBesideIt(t *testing.T) {
	const oldForm, nfcForm = "\ufa10本", "\u585a本"
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMemberToServer("boss", `{}`)
		config := r.expandPlaceholders(memberHCL("sato", `name = { last_name = "`+nfcForm+`", first_name = "1" }`, `location = "`+nfcForm+`"`,
			`i18n_names = { ja_JP = { last_name = "`+nfcForm+`", first_name = "1" } }`, `custom_properties = { skills = ["`+nfcForm+`", "1"], hobby = "`+nfcForm+`" }`,
			`relations = [{ user_id = "<user:boss>", name = "`+nfcForm+`" }, { user_id = "<user:boss>", name = "1" }]`))
		r.applyAndAssertEmptyPlan(config)
		oldFormJSON := func(n string) string {
			return strings.NewReplacer("K", oldForm, "#", n).Replace(`{"userName": {"lastName": "K", "firstName": "#"}, "location": "K",
				"i18nNames": [{"language": "ja_JP", "lastName": "K", "firstName": "#"}], "customProperties": {"skills": ["K", "#"], "hobby": "K"},
				"relations": [{"relationUserId": "<user:boss>", "relationName": "K"}, {"relationUserId": "<user:boss>", "relationName": "#"}]}`)
		}
		r.patchAsAdmin(memberPath("sato"), oldFormJSON("1"))
		r.assertEmptyPlan()
		r.applyAndAssertEmptyPlan(strings.ReplaceAll(config, `"1"`, `"2"`))
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")), oldFormJSON("2"))
	})
}

func TestALanguageThatTheTenantHidesIsNoDrift(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		config := memberHCL("sato", `i18n_names = { ko_KR = { last_name = "사토" }, en_US = { last_name = "Sato" } }`) +
			userTypeHCL("staff", `i18n_names = { ko_KR = "직원", en_US = "Sato" }`)
		r.applyAndAssertEmptyPlan(config)
		r.applyAndAssertEmptyPlan(strings.ReplaceAll(config, `"Sato"`, `"Satou"`))
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"i18nNames": [{"lastName": "Satou"}, {"lastName": "사토"}]}`)
		r.assertIncludesJSON(r.getFromServer("/directory/user-types/"+r.resourcesInState()["lineworks_user_type.staff"].stringField("id")),
			`{"i18nNames": [{"name": "Satou"}, {"name": "직원"}]}`)
	})
}

func TestAHiddenPropertyKeepsItsValue(t *testing.T) {
	hidden := []string{"telephone", "customProperties", "userName.phoneticLastName", "userName.phoneticFirstName", "organizations.levelId", "locale"}
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{HiddenProperties: hidden}, func(r *testRun) {
		config := memberHCL("sato", `telephone = "1"`, `custom_properties = { hobby = "a" }`, `organizations = [{ level_id = "externalKey:L1" }]`,
			`name = { last_name = "A", phonetic_last_name = "エー" }`)
		r.applyAndAssertEmptyPlan(config).AssertLacks("did not take")
		r.patchAsAdmin(memberPath("sato"), `{"userName": {"phoneticFirstName": "ビー"}}`)
		r.applyAndAssertEmptyPlan(strings.Replace(config, `"A"`, `"B"`, 1))
		r.assertWrites(`PATCH /users/<user:sato> {"userName": {"lastName": "B", "firstName": null, "phoneticLastName": "エー"}}`)
	})
}

func TestAnActivationDateMayPass(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{SSO: true}, func(r *testRun) {
		activatedOnHCL := func(date string) string { return memberHCL("sato", `external_key = "K"`, "activation_date = "+date) }
		const past, future = `"2020-04-01T09:00:00+09:00"`, `"2090-04-01T09:00:00+09:00"`
		r.applyAndAssertEmptyPlan(activatedOnHCL(past))
		r.assertableText(strings.Join(r.writeRequests(), "")).AssertLacks("activationDate")
		r.storeWithoutValidation(memberPath("sato"), `{"activationDate": "2021-01-01T00:00:00Z"}`)
		r.assertEmptyPlan()
		r.assertEmptyPlanFor(activatedOnHCL("null"))

		r.applyAndAssertEmptyPlan(activatedOnHCL(future))
		r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"], `{"status": "awaiting"}`)
		r.applyAndAssertEmptyPlan(activatedOnHCL(past))
		r.assertWrites(`PATCH /users/<user:sato> {"activationDate": null}`)
		r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"], `{"status": "active"}`)
	})
}

func TestAChangeOfLoginKeepsTheAccountAndTheAliasThatTheServerAdds(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		satoHCL := func(login, aliases string) string {
			return memberHCL("sato", `email = "`+login+`@example.com"`, `alias_emails = `+aliases, `organizations = [{ email = "`+login+`@example.com" }]`)
		}
		r.applyAndAssertEmptyPlan(satoHCL("old", `["a1@example.com"]`))
		id := r.expandPlaceholders("<user:old>")
		r.applyAndAssertEmptyPlan(satoHCL("new", `["a1@example.com"]`)).AssertContains("This plan changes logins")
		r.assertWrites(`PATCH /users/` + id + ` {"email": "new@example.com"}`)

		keptAlias := ""
		if r.isAwkwardSandbox {
			keptAlias = `"old@example.com"`
		}
		r.applyAndAssertEmptyPlan(satoHCL("new", `[]`))
		r.assertWrites(`PATCH /users/` + id + ` {"aliasEmails": [` + keptAlias + `]}`)
	})
}

func TestOneKeyMayNameALevelInEachDomain(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.must(r.server.Seed("/directory/levels", `{"domainId": 10000002, "levelName": "一般", "levelExternalKey": "L1", "executive": false}`))
		config := memberHCL("sato", `organizations = [{ level_id = "externalKey:L1" }, { domain_id = 10000002, level_id = "externalKey:L1" }]`)
		r.applyAndAssertEmptyPlan(config).AssertLacks("did not take")
		r.terraform(exitSuccess, "state", "rm", "lineworks_user.sato")
		r.terraform(exitSuccess, "import", "lineworks_user.sato", "sato@example.com")
		r.assertEmptyPlan()
	})
}

func TestALanguageThatOnlyReadsHideIsNoDrift(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(memberHCL("sato") + userTypeHCL("staff", `external_key = "K"`))
	for operation, path := range map[string]string{"GET /users/{id}": memberPath("sato"), "GET /directory/user-types/{id}": "/directory/user-types/externalKey:K"} {
		r.server.Inject(sandbox.Fault{Operation: operation, Times: sandbox.EveryCall, Status: 200, Body: encodeJSON(r, r.getFromServer(path))})
	}
	r.applyAndAssertEmptyPlan(memberHCL("sato", `i18n_names = { ko_KR = { last_name = "사토" } }`) +
		userTypeHCL("staff", `external_key = "K"`, `i18n_names = { zh_TW = "職員" }`))
}

func TestAnAddressThatTheServerGivesAMembershipIsKept(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.addMemberToServer("sato", `{"organizations": [{"domainId": 10000001}, {"domainId": 10000002, "email": "given@example.com"}]}`)
	r.server.Inject(sandbox.Fault{Operation: "POST /users", Status: 201, Body: encodeJSON(r, r.getFromServer(memberPath("sato")))})
	r.applyAndAssertEmptyPlan(memberHCL("sato", `organizations = [{}, { domain_id = 10000002 }]`)).AssertLacks("did not take")
	assertEqual(r, "PATCHes", r.requestCount("PATCH /users/{id}"), 0)
}

func TestLeadingZerosCountOnlyInText(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(memberHCL("sato", `custom_properties = { hobby = 7, desk = "007" }`))
	r.applyAndAssertEmptyPlan(memberHCL("sato", `custom_properties = { hobby = "007", desk = "007" }`))
	r.assertWrites(`PATCH /users/<user:sato> {"customProperties": {"hobby": "007", "desk": 7}}`)
}
