package acceptance

import (
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <level:L2> stands for the ID of that object in the sandbox.
// Where the API's documentation is silent, the forgiving sandbox is as lenient as it can be, and the awkward one as strict.

func TestCustomPropertiesAreOwnedKeyByKey(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		satoHCL := func(values string) string { return memberHCL("sato", "custom_properties = "+values) }
		assertCustomProperties := func(want string) {
			r.Helper()
			assertEqual(r, "custom values", canonicalJSON(string(r.getFromServer(memberPath("sato"))["customProperties"])), canonicalJSON(want))
		}
		r.applyAndAssertEmptyPlan(satoHCL(`{ hobby = "a", desk = 1, shirt = "m" }`))
		r.savePlan(satoHCL(`{ hobby = "b", desk = 1 }`))
		r.patchAsAdmin(memberPath("sato"), `{"customProperties": {"homepage": {"link": "https://example.net/", "text": "t"}, "review_date": "2027-01-01"}}`)
		r.applySavedPlan()
		r.assertEmptyPlan()
		const unmanagedProperty = `"homepage": {"link": "https://example.net/", "text": "t"}`
		assertCustomProperties(`{"hobby": "b", "desk": 1, "review_date": "2027-01-01", ` + unmanagedProperty + `}`)

		r.applyAndAssertEmptyPlan(satoHCL(`{ hobby = "b", desk = 1, review_date = null }`))
		assertCustomProperties(`{"hobby": "b", "desk": 1, ` + unmanagedProperty + `}`)
		r.patchAsAdmin(memberPath("sato"), `{"customProperties": {"review_date": "2027-02-02"}}`)
		r.savePlan(satoHCL(`{ hobby = "b", desk = 1, review_date = null }`)).AssertContains("2027-02-02")
		r.applySavedPlan()

		r.applyAndAssertEmptyPlan(satoHCL("null"))
		assertCustomProperties(`{` + unmanagedProperty + `}`)
		r.patchAsAdmin(memberPath("sato"), `{"customProperties": {"review_date": "2027-03-03"}}`)
		r.assertEmptyPlan()

		r.terraform(exitSuccess, "state", "rm", "lineworks_user.sato")
		r.savePlan(satoHCL(`{ review_date = "2027-03-03" }`) + importHCL("lineworks_user.sato", "sato@example.com")).AssertContains("- homepage")
	})
}

func TestCustomValuesAreSentAsWrittenWhenDefinitionsCannotBeRead(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.setProviderEnv("scopes", "user")
	r.applyAndAssertEmptyPlan(memberHCL("sato", `custom_properties = { desk = 7, skills = ["Go"] }`)).AssertLacks("is not defined")
	r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"customProperties": {"desk": 7, "skills": ["Go"]}}`)
	r.applyExpectingError(memberHCL("sato", `custom_properties = { desk = "seven" }`)).AssertContains("(custom_properties)", "answered 400")
}

func TestAPropertyDefinedAfterThePlanIsConverted(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.savePlan(memberHCL("sato", `custom_properties = { locker = "12" }`)).AssertContains("The custom property locker is not defined")
	r.must(r.server.Seed("/directory/users/custom-properties", `{"propertyName": "locker", "propertyType": "INTEGER"}`))
	r.applySavedPlan()
	r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"customProperties": {"locker": 12}}`)
}

func TestUnmanagedAttributesStayAsTheServerHoldsThem(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMemberToServer("sato", `{"telephone": "1", "userName": {"lastName": "A", "phoneticLastName": "エー"}, "customProperties": {"hobby": "a", "desk": 1},
			"organizations": [{"domainId": 10000001, "levelId": "<level:L2>", "orgUnits": [{"orgUnitId": "<team:sales>", "isManager": true}]}]}`)
		config := func(name, teams, custom string) string {
			return memberHCL("sato", `name = { last_name = "`+name+`" }`, `custom_properties = `+custom, `organizations = [{ org_units = [`+teams+`] }]`,
				`unmanaged_attributes = ["telephone", "name.phonetic_last_name", "organizations.level_id", "organizations.org_units.is_manager", "custom_properties.desk"]`)
		}
		const sales, dev = `{ org_unit_id = "externalKey:sales" }`, `{ org_unit_id = "externalKey:dev" }`
		r.applyAndAssertEmptyPlan(config("A", sales, `{ hobby = "a" }`) + importHCL("lineworks_user.sato", "sato@example.com")).
			AssertContains("1 imported, 0 added, 0 changed")
		r.patchAsAdmin(memberPath("sato"), `{"telephone": "2", "customProperties": {"desk": 2}}`)
		r.assertEmptyPlan()

		r.savePlan(config("B", dev+","+sales, `{ hobby = "b" }`))
		r.patchAsAdmin(memberPath("sato"), `{"userName": {"phoneticLastName": "ビー"}}`)
		r.applySavedPlan()
		r.assertEmptyPlan()
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")),
			`{"telephone": "2", "userName": {"lastName": "B", "phoneticLastName": "ビー"}, "customProperties": {"hobby": "b", "desk": 2},
			"organizations": [{"levelId": "<level:L2>", "orgUnits": [{"orgUnitId": "<team:dev>", "isManager": false, "primary": true}, {"isManager": true}]}]}`)

		r.savePlan(memberHCL("sato", `name = { last_name = "B" }`)).AssertContains(`- telephone = "2" -> null`)
	})
}

func TestUnderTheWildcardOnlyANullRemovesACustomKey(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMemberToServer("sato", `{"customProperties": {"hobby": "a", "desk": 1, "shirt": "s"}, "organizations": `+organizationsJSON(existingMembershipJSON("dev",
			noOverriddenProperties))+`}`)
		config := func(custom string) string {
			return memberHCL("sato", `unmanaged_attributes = ["custom_properties.*", "organizations"]`, "custom_properties = "+custom)
		}
		r.applyAndAssertEmptyPlan(config(`null`) + importHCL("lineworks_user.sato", "sato@example.com")).AssertContains("0 changed")
		r.assertEmptyPlanFor(config(`{ hobby = "a" }`))
		r.applyAndAssertEmptyPlan(config(`{ hobby = "b", desk = null }`))
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")),
			`{"customProperties": {"hobby": "b", "desk": null, "shirt": "s"}, "organizations": [{"orgUnits": [{"orgUnitId": "<team:dev>"}]}]}`)
	})
}

func TestIgnoreChangesKeepsWorking(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(memberHCL("sato", `telephone = "1"`, `task = "a"`, `custom_properties = { hobby = "a" }`))
	r.patchAsAdmin(memberPath("sato"), `{"telephone": "2", "location": "x", "userName": {"firstName": "y"}}`)
	r.assertEmptyPlanFor(memberHCL("sato", `lifecycle { ignore_changes = all }`))
	r.applyAndAssertEmptyPlan(memberHCL("sato", `telephone = "1"`, `task = "b"`,
		`lifecycle { ignore_changes = [telephone, location, name.first_name, custom_properties] }`))
	r.assertWrites(`PATCH /users/<user:sato> {"task": "b"}`)
}

func TestASavedPlanLeavesLaterChangesAlone(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{SSO: true}, func(r *testRun) {
		config := func(task, level string) string {
			return memberHCL("sato", `external_key = "K"`, `task = "`+task+`"`, `organizations = [{ level_id = "externalKey:`+level+`" }]`)
		}
		r.applyAndAssertEmptyPlan(config("a", "L1"))
		r.savePlan(config("b", "L2"))
		r.patchAsAdmin(memberPath("sato"), `{"telephone": "1", "locale": "en_US", "organizations": `+organizationsJSON(existingMembershipJSON("dev", noOverriddenProperties))+`}`)
		r.callAsAdmin("POST", memberPath("sato")+"/suspend", noBody)
		r.applySavedPlan()
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"task": "b", "telephone": "1", "locale": "en_US", "isSuspended": true,
			"organizations": [{"levelId": "<level:L2>", "orgUnits": [{"orgUnitId": "<team:dev>"}]}]}`)
		r.savePlan(config("b", "L2"))
		assertEqual(r, "drift", r.savedPlanChanges(), map[string]string{"lineworks_user.sato": "organizations telephone"})
	})
}

func TestOneEditIsOneRequestWithOneKey(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addUserTypeToServer("A")
		r.addMemberToServer("boss", `{"userExternalKey": "BOSS"}`)
		r.applyAndAssertEmptyPlan(detailedMemberHCL)
		r.savePlan(strings.Replace(detailedMemberHCL, "user_type_id", "task = \"x\"\nuser_type_id", 1))
		r.applySavedPlan()
		r.assertWrites(`PATCH /users/<user:hanako.sato> {"task": "x"}`)
		assertEqual(r, "requests, with the sign-in", len(r.server.Requests()), 2)
	})
}

func TestAWriteThatDoesNotTakeIsNeverASuccess(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{IgnoredProperties: []string{"telephone", "customProperties", "userTypeCode"}}, func(r *testRun) {
		r.mustApply(memberHCL("sato", `telephone = "1"`)+userTypeHCL("staff", `code = "a"`)).
			AssertContains("Warning: The change to telephone did not take", "Warning: The change to code did not take")
		r.applyExpectingError(memberHCL("sato", `telephone = "1"`, `task = "a"`, `custom_properties = { hobby = "a" }`)+
			userTypeHCL("staff", `code = "a"`, `external_key = "K"`)).
			AssertContains("Error: The change to telephone did not take", "Error: The change to code did not take")
		state := r.resourcesInState()
		r.assertIncludesJSON(state["lineworks_user.sato"], `{"telephone": null, "task": "a"}`)
		r.assertIncludesJSON(state["lineworks_user_type.staff"], `{"code": null, "external_key": "K"}`)
	})
}

func TestValuesMayBeUnknownAtEveryDepth(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{WithSuperAdministrator: true}, func(r *testRun) {
		r.unsetProviderEnv("domain_id")
		config := func(round string) string {
			return userTypeHCL("staff", `code = local.late.text`, `i18n_names = { en_US = local.late.text }`) + `
			resource "terraform_data" "late" { input = "` + round + `" }
			locals {
				late = terraform_data.late.output == "" ? null : {
					text = "t` + round + `", yes = true, domain = 10000001, team = "externalKey:sales", number = ` + round + `, list = ["telephone"]
					entry = { org_unit_id = "externalKey:dev" }, name = { last_name = "W` + round + `" }, posts = [{ level_id = "externalKey:L` + round + `" }]
					custom = { desk = ` + round + ` }, alias = "alias` + round + `@example.com"
				}
			}` + memberHCL("boss", `name = local.late.name`, `organizations = local.late.posts`,
				`custom_properties = local.late.custom`, `unmanaged_attributes = local.late.list`) +
				memberHCL("sato", `
				user_type_id = lineworks_user_type.staff.id
				name = { last_name = local.late.text }
				i18n_names = { en_US = local.late.name }
				alias_emails = [local.late.alias]
				searchable = local.late.yes
				messenger = { protocol = "LINE", id = local.late.text }
				relations = [{ user_id = lineworks_user.boss.id, name = local.late.text }]
				custom_properties = { hobby = local.late.text, floors = [9, local.late.number], homepage = { link = "https://example.net/", text = local.late.text } }
				unmanaged_attributes = ["organizations.org_units.visible"]
				organizations = [{ domain_id = local.late.domain, org_units = [local.late.entry, { org_unit_id = local.late.team, primary = local.late.yes, is_manager = local.late.yes }] }]`)
		}
		for _, round := range []string{"1", "2"} {
			r.applyAndAssertEmptyPlan(config(round))
			r.assertIncludesJSON(r.getFromServer(memberPath("sato")),
				strings.ReplaceAll(`{"userTypeCode": "t#", "userName": {"lastName": "t#"}, "customProperties": {"floors": [9, #]},
				"relations": [{"relationUserId": "<user:boss>", "relationName": "t#"}],
				"organizations": [{"orgUnits": [{"primary": false}, {"orgUnitId": "<team:sales>", "primary": true, "isManager": true}]}]}`, "#", round))
			r.assertIncludesJSON(r.getFromServer(memberPath("boss")),
				strings.ReplaceAll(`{"customProperties": {"desk": #}, "organizations": [{"levelId": "<level:L#>"}]}`, "#", round))
		}
	})
}
