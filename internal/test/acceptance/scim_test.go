package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/resources/scimuser"
	"terraform-provider-lineworks/internal/sandbox"
)

// The sandbox is a fake of the API. Where the API is undocumented, the "forgiving" one is lenient and the "awkward" one strict.
// A placeholder such as <user:sato> stands for the ID of that object in it.

const scimPatchOperation = "PATCH /Users/{id}"

// scimUserHCL declares the smallest valid lineworks_scim_user, with more attributes.
func scimUserHCL(name string, more ...string) string {
	return resourceHCL("lineworks_scim_user", name, map[string]string{
		"user_name": `"` + name + `@example.com"`, "name": `{ family_name = "山田" }`, "private_email": `"` + name + `@example.net"`,
	}, more)
}

// assertSCIMPatch requires one SCIM PATCH and no other write. Each of its operations is given as "op path".
func (r *testRun) assertSCIMPatch(want ...string) {
	r.Helper()
	assertEqual(r, "writes", len(r.writeRequests()), 1)
	var got []string
	for _, request := range r.server.Requests() {
		if request.Operation == scimPatchOperation {
			for _, o := range decodeJSON[struct{ Operations []jsonObject }](r, string(request.Body)).Operations {
				got = append(got, o.stringField("op")+" "+o.stringField("path"))
			}
		}
	}
	assertEqual(r, "operations", got, want)
}

func TestEverySCIMAttributeIsSetChangedDriftedAndRemovedWithTheSCIMTokenAlone(t *testing.T) {
	var cases []attributeCase
	for path := range strings.FieldsSeq("user_name name.family_name name.given_name external_id external_key nick_name preferred_language timezone active " +
		"alias_emails private_email work_phone mobile_phone messenger_id") {
		cases = append(cases, attributeCase{attributePath: path})
	}
	assertCasesCoverSchemaExcept(t, scimuser.Members.NewResource(), cases) // scimuser.Members defines lineworks_scim_user.
	everyAttributeHCL := func(n int, more ...string) string {
		return scimUserHCL("sato", append(more, strings.ReplaceAll(`name = { family_name = "姓#", given_name = "名#" }
			external_id = "i#"
			external_key = "k#"
			nick_name = "n#"
			alias_emails = ["Same@example.com", "a#@example.com"]
			private_email = "P#@example.net"
			work_phone = "03-#"
			mobile_phone = "090-#"
			messenger_id = "m\"#"`, "#", fmt.Sprint(n)))...)
	}
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		for _, setting := range []string{"client_id", "client_secret", "service_account", "private_key", "domain_id"} {
			r.unsetProviderEnv(setting)
		}
		r.applyAndAssertEmptyPlan(everyAttributeHCL(1, `user_name = "Sato@Example.com"`) + scimUserHCL("least")).AssertContains("invites new members")
		for operation := range r.requestCountsByOperation() {
			r.assertableText(operation).AssertContains(" /Users")
		}
		assertEqual(r, "sign-ins", r.requestCount("POST /token"), 0)
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")),
			`{"userExternalKey": "k1", "nickName": "n1", "telephone": "03-1", "cellPhone": "090-1", "messenger": {"messengerId": "m\"1"}}`)

		r.markLoggedIn("sato")
		changed := everyAttributeHCL(2, `preferred_language = "en-US"`, `timezone = "Asia/Seoul"`, `active = false`) + scimUserHCL("least")
		r.applyAndAssertEmptyPlan(changed).AssertContains("This plan suspends members").AssertLacks("changes logins")
		const stored = `{"userName": {"lastName": "姓2", "firstName": "名2"}, "userExternalKey": "k2", "nickName": "n2", "telephone": "03-2", "cellPhone": "090-2",
			"messenger": {"messengerId": "m\"2"}, "locale": "en_US", "timeZone": "Asia/Seoul", "isSuspended": true, "aliasEmails": ["same@example.com", "a2@example.com"]}`
		assertEqual(r, "writes", len(r.writeRequests()), 1)
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")), stored)
		r.assertIncludesJSON(r.getFromServer("/Users/sato@example.com"), `{"externalId": "i2"}`)

		r.storeWithoutValidation(memberPath("sato"), `{"userName": {"lastName": "姓2"}, "userExternalKey": null, "nickName": null, "telephone": null, "cellPhone": "1", "messenger": null,
			"locale": "ko_KR", "timeZone": "Asia/Tokyo", "isSuspended": false, "aliasEmails": [], "privateEmail": null, "scimExternalId": null}`)
		r.savePlan(changed)
		assertEqual(r, "drift", r.savedPlanChanges(), map[string]string{
			"lineworks_scim_user.sato": "active alias_emails external_id external_key messenger_id mobile_phone name nick_name preferred_language private_email timezone work_phone",
		})
		r.applySavedPlan()
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")), stored)

		r.applyAndAssertEmptyPlan(scimUserHCL("sato", `private_email = null`) + scimUserHCL("least"))
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")),
			`{"userName": {"lastName": "山田", "firstName": null}, "userExternalKey": null, "nickName": null, "telephone": null, "cellPhone": null,
			"messenger": null, "aliasEmails": [], "privateEmail": null, "locale": "en_US", "timeZone": "Asia/Seoul", "isSuspended": true}`)
		r.assertIncludesJSON(r.getFromServer("/Users/sato@example.com"), `{"externalId": null}`)
		r.applyAndAssertEmptyPlan(scimUserHCL("sato", `private_email = ""`, `nick_name = ""`, `alias_emails = []`, `timezone = ""`,
			`name = { family_name = "山田", given_name = "" }`) + scimUserHCL("least"))
		r.assertNoWrites()
	})
}

func TestTheVendorsSCIMPatchAsOneEditOfTheConfiguration(t *testing.T) {
	example := vendorExample(t, "scim-patch-user.request")
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		addSato := func() {
			r.addMemberToServer("sato", `{"userName": {"lastName": "山田", "firstName": "太郎"}, "cellPhone": "090-1", "telephone": "03-1",
				"aliasEmails": ["alias_email_1@example.com", "other@example.com"]}`)
			r.markLoggedIn("sato")
		}
		currentSato := func() jsonObject {
			m := r.getFromServer(memberPath("sato"))
			delete(m, "userId")
			return m
		}
		addSato()
		r.callAsAdmin(http.MethodPatch, "/Users/sato@example.com", example)
		want := currentSato()
		r.callAsAdmin(http.MethodDelete, memberPath("sato")+"/forcedelete", noBody)

		addSato()
		r.applyAndAssertEmptyPlan(importHCL("lineworks_scim_user.sato", "sato@example.com") + scimUserHCL("sato", `work_phone = "03-1"`,
			`name = { family_name = "山田", given_name = "太郎" }`, `mobile_phone = "090-1"`, `alias_emails = ["other@example.com", "alias_email_1@example.com"]`)).
			AssertContains("1 imported, 0 added, 0 changed")
		r.applyAndAssertEmptyPlan(scimUserHCL("sato", `work_phone = "03-1"`, `nick_name = "nickName"`, `active = false`,
			`name = { family_name = "山田", given_name = "john" }`, `mobile_phone = "010-1234-5678"`, `alias_emails = ["other@example.com", "alias_email_2@example.com"]`))
		r.assertSCIMPatch(`replace emails[type eq "alias" and value eq "alias_email_1@example.com"]`, "replace name.givenName", "add nickName",
			`replace phoneNumbers[type eq "mobile" and value eq "090-1"]`, "replace active")
		assertEqual(r, "properties that differ from the example's result", differingKeys(currentSato(), want), []string{})
	})
}

func TestASCIMUpdateKeepsTeamsLevelsAndAllThatItDidNotPlan(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		// The Directory API needs no SCIM token.
		r.unsetProviderEnv("scim_token")
		r.mustApply(memberHCL("sato", `name = { last_name = "山田", phonetic_last_name = "ツカ" }`,
			`alias_emails = ["a1@example.com"]`, `custom_properties = { hobby = "go" }`,
			`organizations = [{ level_id = "externalKey:L2", org_units = [{ org_unit_id = "externalKey:dev", position_id = "externalKey:head" }] }]`))
		r.storeWithoutValidation(memberPath("sato"), `{"userName": {"lastName": "\ufa10", "phoneticLastName": "ツカ"}}`)
		id := r.expandPlaceholders("<user:sato>")
		r.terraform(exitSuccess, "state", "rm", "lineworks_user.sato")
		const noAliases = ""
		config := func(login, alias string) string {
			return importHCL("lineworks_scim_user.sato", id) +
				scimUserHCL("sato", `name = { family_name = "\u585a", given_name = "花" }`, `user_name = "`+login+`@example.com"`, `alias_emails = [`+alias+`]`)
		}
		r.planExpectingError(config("sato", noAliases)).AssertContains("the SCIM token is missing", "LINEWORKS_SCIM_TOKEN")
		r.setProviderEnv("scim_token", r.server.Environment()["LINEWORKS_SCIM_TOKEN"])

		r.savePlan(config("tsuka", `"a2@example.com"`)).AssertContains("changes logins")
		r.patchAsAdmin("/users/"+id, `{"aliasEmails": ["a1@example.com", "late@example.com"], "nickName": "late"}`)
		r.applySavedPlan()
		r.assertSCIMPatch("replace userName", `replace emails[type eq "alias" and value eq "a1@example.com"]`, "add name.givenName")
		keptAlias := map[bool]string{true: `, "sato@example.com"`}[r.isAwkwardSandbox]
		r.assertIncludesJSON(r.getFromServer("/users/"+id),
			`{"email": "tsuka@example.com", "userName": {"lastName": "\ufa10", "firstName": "花", "phoneticLastName": "ツカ"}, "nickName": "late",
			"aliasEmails": ["a2@example.com", "late@example.com"`+keptAlias+`], "customProperties": {"hobby": "go"},
			"organizations": [{"levelId": "<level:L2>", "orgUnits": [{"orgUnitId": "<team:dev>", "positionId": "<position:head>"}]}]}`)

		// An old login that the server keeps as an alias is no drift, and can be the login again.
		r.applyAndAssertEmptyPlan(config("tsuka", noAliases))
		r.assertIncludesJSON(r.getFromServer("/users/"+id), `{"aliasEmails": [`+strings.TrimPrefix(keptAlias, ",")+`]}`)
		r.applyAndAssertEmptyPlan(config("sato", `"a3@example.com"`))
	})
}

func TestSCIMMembersAreImportedRefreshedAndLookedUpByThePage(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{PageSize: 10}, func(r *testRun) {
		imports := strings.ReplaceAll(r.addManyMembersForImport(25, `{"nickName": "a"}`), "lineworks_user", "lineworks_scim_user")
		r.patchAsAdmin(memberPath("many24"), `{"userExternalKey": "K"}`)
		config := scimUserHCL("many", "count = 25", `user_name = "many${count.index}@example.com"`, `private_email = "many@example.net"`,
			`nick_name = "a"`, `unmanaged_attributes = ["external_key"]`)
		r.mustApply(config + imports + dataSourceHCL("scim_user", "name", `user_name = "Many24@example.com"`) +
			dataSourceHCL("scim_user", "id", r.expandPlaceholders(`id = "<user:many24>"`)) + dataSourceHCL("scim_user", "key", `external_key = "K"`)).
			AssertContains("25 imported, 0 added, 0 changed")
		state := r.resourcesInState()
		for _, lookupBy := range []string{"name", "id", "key"} {
			r.assertIncludesJSON(state["data.lineworks_scim_user."+lookupBy],
				`{"id": "<user:many24>", "name": {"family_name": "山田"}, "alias_emails": [], "active": true, "preferred_language": "ja-JP"}`)
		}
		r.writeConfig(config)
		// The provider reads the first few members singly, to learn which properties a list must show. If the only member with an external key
		// were among them, the request count would depend on how many reads Terraform has in flight.
		r.patchAsAdmin(memberPath("many24"), `{"userExternalKey": null}`)
		r.assertEmptyPlan()
		if singleReads := r.requestCount("GET /Users/{id}"); singleReads > singleReadsBeforeListing || r.requestCount("GET /Users") != 3 {
			r.Errorf("a plan costs %v", r.requestCountsByOperation())
		}

		r.patchAsAdmin(memberPath("many23"), `{"nickName": null}`)
		r.callAsAdmin(http.MethodDelete, memberPath("many22")+"/forcedelete", noBody)
		r.server.Inject(sandbox.Fault{Operation: "GET /Users", ShiftPageBy: 3}) // One page starts three entries late.
		r.savePlan(config)
		assertEqual(r, "drift", r.savedPlanChanges(), map[string]string{"lineworks_scim_user.many[23]": "nick_name", "lineworks_scim_user.many[22]": "[create]"})
		r.planExpectingError(emptyConfig).AssertContains("more members than max_deletions")
		r.setProviderEnv("scim_url", r.server.Environment()["LINEWORKS_SCIM_URL"]+"/v2")
		r.planExpectingError(config).AssertContains("nothing was removed from state", "Check scim_url").AssertLacks("api_url")
	})
}

func TestBadSCIMInputFailsThePlanAndNamesTheAttribute(t *testing.T) {
	startTestRun(t, sandbox.Options{}).assertPlanRejectsEach(scimUserHCL, []invalidLine{
		{hcl: `user_name = "a+b@example.com"`, errorPath: "user_name", errorPhrase: "only letters"},
		{hcl: `name = {}`, errorPath: "name", errorPhrase: "needs a family_name or a given_name"},
		{hcl: `name = { given_name = "a*" }`, errorPath: "name.given_name", errorPhrase: "contains *"},
		{hcl: `name = { family_name = ` + quotedTextOfLength(41) + `, given_name = ` +
			quotedTextOfLength(40) + ` }`, errorPath: "name", errorPhrase: "81 characters together"},
		{hcl: `preferred_language = "ja_JP"`, errorPath: "preferred_language", errorPhrase: "not one of ja-JP"},
		{hcl: `work_phone = "03 1"`, errorPath: "work_phone", errorPhrase: "Write - for a space"},
		{hcl: `alias_emails = [for i in range(11) : "a${i}@example.com"]`, errorPath: "alias_emails", errorPhrase: "11 entries"},
		{hcl: `external_id = ` + quotedTextOfLength(101), errorPath: "external_id", errorPhrase: "101 characters"},
	})
}
