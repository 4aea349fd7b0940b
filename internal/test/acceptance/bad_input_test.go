package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:sato> stands for the ID of that object in the sandbox.
// Where the API is undocumented, a forgiving sandbox (fake server) is as lenient as possible, and an awkward one as strict.

func quotedTextOfLength(characters int) string { return `"` + strings.Repeat("あ", characters) + `"` }

// invalidLine is an invalid line of HCL, with the attribute path and a phrase that its error must contain.
type invalidLine struct{ hcl, errorPath, errorPhrase string }

var invalidMemberLines = []invalidLine{
	{hcl: `email = ""`, errorPath: "email", errorPhrase: "must not be empty"},
	{hcl: `email = "no-at-sign"`, errorPath: "email", errorPhrase: "name@domain"},
	{hcl: `email = "a@example.com"`, errorPath: "email", errorPhrase: "2 to 40"},
	{hcl: `email = "a..b@example.com"`, errorPath: "email", errorPhrase: "twice in a row"},
	{hcl: `email = "a+b@example.com"`, errorPath: "email", errorPhrase: "only letters"},
	{hcl: `external_key = "a/b"`, errorPath: "external_key", errorPhrase: "contains /"},
	{hcl: `external_key = ` + quotedTextOfLength(101), errorPath: "external_key", errorPhrase: "101 characters"},
	{hcl: `name = { phonetic_last_name = "ア" }`, errorPath: "name", errorPhrase: "needs a last_name or a first_name"},
	{hcl: `name = { last_name = ` + quotedTextOfLength(41) + `, first_name = ` +
		quotedTextOfLength(40) + ` }`, errorPath: "name", errorPhrase: "81 characters together"},
	{hcl: `name = { last_name = "a*b" }`, errorPath: "name.last_name", errorPhrase: "contains *"},
	{hcl: `name = { last_name = "a", phonetic_first_name = "はなこ" }`, errorPath: "name.phonetic_first_name", errorPhrase: "katakana"},
	{hcl: `i18n_names = { en = { last_name = "a" } }`, errorPath: `i18n_names["en"]`, errorPhrase: "not one of ja_JP"},
	{hcl: `i18n_names = { en_US = { first_name = ` + quotedTextOfLength(102) + ` } }`, errorPath: `i18n_names["en_US"].first_name`, errorPhrase: "102 characters"},
	{hcl: `nick_name = ` + quotedTextOfLength(103), errorPath: "nick_name", errorPhrase: "103 characters"},
	{hcl: `private_email = "nobody"`, errorPath: "private_email", errorPhrase: "not a mail address"},
	{hcl: `alias_emails = [for i in range(11) : "a${i}@example.com"]`, errorPath: "alias_emails", errorPhrase: "11 entries"},
	{hcl: `alias_emails = ["ok@example.com", ".x@example.com"]`, errorPath: "alias_emails[1]", errorPhrase: "starting with a letter"},
	{hcl: `telephone = "03 1234"`, errorPath: "telephone", errorPhrase: "Write - for a space"},
	{hcl: `cell_phone = "--"`, errorPath: "cell_phone", errorPhrase: "needs a digit"},
	{hcl: `location = ` + quotedTextOfLength(104), errorPath: "location", errorPhrase: "104 characters"},
	{hcl: `task = ` + quotedTextOfLength(105), errorPath: "task", errorPhrase: "105 characters"},
	{hcl: `birthday = "1990-02-30"`, errorPath: "birthday", errorPhrase: "YYYY-MM-DD"},
	{hcl: `hired_date = "2020/04/01"`, errorPath: "hired_date", errorPhrase: "YYYY-MM-DD"},
	{hcl: `birthday_calendar_type = "solar"`, errorPath: "birthday_calendar_type", errorPhrase: "not one of SOLAR, LUNAR"},
	{hcl: `locale = "ja"`, errorPath: "locale", errorPhrase: "not one of ja_JP"},
	{hcl: `activation_date = "2090-04-01"`, errorPath: "activation_date", errorPhrase: "with an offset"},
	{hcl: `employee_number = ` + quotedTextOfLength(21), errorPath: "employee_number", errorPhrase: "21 characters"},
	{hcl: `domain_id = 0`, errorPath: "domain_id", errorPhrase: "not a domain ID"},
	{hcl: `messenger = { protocol = "IRC", id = "a" }`, errorPath: "messenger.protocol", errorPhrase: "not one of LINE"},
	{hcl: `messenger = { protocol = "LINE" }`, errorPath: "messenger.id", errorPhrase: "required"},
	{hcl: `relations = [for i in range(11) : { user_id = "u${i}" }]`, errorPath: "relations", errorPhrase: "11 entries"},
	{hcl: `relations = [{ user_id = "u", name = ` + quotedTextOfLength(51) + ` }]`, errorPath: "relations[0].name", errorPhrase: "51 characters"},
	{hcl: `leave_of_absence = { start_time = "2090-01-01T00:00:00Z" }`, errorPath: "leave_of_absence.end_time", errorPhrase: "required"},
	{hcl: `leave_of_absence = { start_time = "2090-01-01T00:00:00Z", end_time = "2089-01-01T00:00:00Z" }`,
		errorPath: "leave_of_absence.end_time", errorPhrase: "ends before it starts"},
	{hcl: `organizations = [{ primary = true }, { domain_id = 10000002, primary = true }]`, errorPath: "organizations[1].primary", errorPhrase: "only one can be"},
	{hcl: `organizations = [{ domain_id = 10000002, primary = false }, { primary = false }]` + "\ndomain_id = 10000001",
		errorPath: "organizations[0].domain_id", errorPhrase: "which moves them"},
	{hcl: `organizations = [{}, {}]`, errorPath: "organizations[1].domain_id", errorPhrase: "same domain_id"},
	{hcl: `organizations = [{ org_units = [{ org_unit_id = "a", primary = true }, { org_unit_id = "b", primary = true }] }]`,
		errorPath: "organizations[0].org_units[1].primary", errorPhrase: "only one can be"},
	{hcl: `organizations = [{ org_units = [{ org_unit_id = "a" }, { org_unit_id = "a" }] }]`,
		errorPath: "organizations[0].org_units[1].org_unit_id", errorPhrase: "same org_unit_id"},
	{hcl: `organizations = [{ org_units = [{ org_unit_id = "" }] }]`, errorPath: "organizations[0].org_units[0].org_unit_id", errorPhrase: "required"},
	{hcl: `organizations = [{ org_units = [for i in range(31) : { org_unit_id = "t${i}" }] }]`, errorPath: "organizations[0].org_units", errorPhrase: "31 entries"},
	{hcl: `custom_properties = "hobby"`, errorPath: "custom_properties", errorPhrase: "must be an object or a map"},
	{hcl: `custom_properties = { hobby = ` + quotedTextOfLength(106) + ` }`, errorPath: "custom_properties.hobby", errorPhrase: "106 characters"},
	{hcl: `custom_properties = { hobby = ["a", "b"] }`, errorPath: "custom_properties.hobby", errorPhrase: "takes one"},
	{hcl: `custom_properties = { skills = [["a"]] }`, errorPath: "custom_properties.skills", errorPhrase: "or a list of those"},
	{hcl: `custom_properties = { floors = range(11) }`, errorPath: "custom_properties.floors", errorPhrase: "11 values"},
	{hcl: `custom_properties = { desk = -1 }`, errorPath: "custom_properties.desk", errorPhrase: "whole number"},
	{hcl: `custom_properties = { desk = 1.5 }`, errorPath: "custom_properties.desk", errorPhrase: `"1.5" is not a whole number`},
	{hcl: `custom_properties = { shirt = "xl" }`, errorPath: "custom_properties.shirt", errorPhrase: "not one of s, m, l"},
	{hcl: `custom_properties = { review_date = "soon" }`, errorPath: "custom_properties.review_date", errorPhrase: "YYYY-MM-DD"},
	{hcl: `custom_properties = { homepage = { url = "x" } }`, errorPath: "custom_properties.homepage", errorPhrase: "not url"},
	{hcl: `custom_properties = { links = ["not a link"] }`, errorPath: "custom_properties.links", errorPhrase: "not a URL"},
}

var invalidUserTypeLines = []invalidLine{
	{hcl: `name = ""`, errorPath: "name", errorPhrase: "must not be empty"},
	{hcl: `name = "a#b"`, errorPath: "name", errorPhrase: "contains #"},
	{hcl: `name = ` + quotedTextOfLength(101), errorPath: "name", errorPhrase: "101 characters"},
	{hcl: `external_key = "a?"`, errorPath: "external_key", errorPhrase: "contains ?"},
	{hcl: `code = "1st"`, errorPath: "code", errorPhrase: "must start with a letter"},
	{hcl: `i18n_names = { fr_FR = "a" }`, errorPath: `i18n_names["fr_FR"]`, errorPhrase: "not one of ja_JP"},
}

// assertPlanRejectsEach plans one resource for each invalid line, and requires an error for each of those resources.
func (r *testRun) assertPlanRejectsEach(hcl func(name string, more ...string) string, invalidLines []invalidLine) {
	r.Helper()
	var config strings.Builder
	for i, invalid := range invalidLines {
		config.WriteString(hcl(numberedName(i), invalid.hcl))
	}
	errors := strings.Split(r.planExpectingError(config.String()).WithoutLineWraps(), "Error: ")
	for i, invalid := range invalidLines {
		itsErrors := ""
		for _, e := range errors {
			if strings.HasPrefix(e, "Invalid") && strings.Contains(e, "."+numberedName(i)+",") {
				itsErrors += e
			}
		}
		r.assertableText(invalid.hcl+" gave: "+itsErrors).AssertContains("gave: Invalid value for "+invalid.errorPath+" ", invalid.errorPhrase)
	}
	r.assertNoWrites()
}

func TestBadInputFailsThePlanAndNamesTheAttribute(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.assertPlanRejectsEach(memberHCL, invalidMemberLines)
	r.assertPlanRejectsEach(userTypeHCL, invalidUserTypeLines)
}

func TestBadLocalSettingsFailValidation(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.writeConfig(memberHCL("a", `unmanaged_attributes = ["telefone"]`) + memberHCL("b", `unmanaged_attributes = ["email"]`) + memberHCL("c", `on_destroy = "erase"`) +
		memberHCL("d", `unmanaged_attributes = ["organizations.org_units.visible", "custom_properties.k", "task"]`, `custom_properties = { k = 1 }`, `task = ""`,
			`organizations = [{ org_units = [{ org_unit_id = "a" }, { org_unit_id = "b", visible = true }] }]`))
	r.terraform(exitError, "validate").AssertContains(`"telefone" cannot be unmanaged`, `"email" cannot be unmanaged`, "on_destroy value must be one of",
		"organizations.org_units.visible is set", "custom_properties.k is set", "task is set")
}

func TestWhatTheVendorDoesNotClearlyForbidIsLeftToTheServer(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.savePlan(memberHCL("sato", `email = "id@group"`, `name = { last_name = "O'Neil・Smith Jr.", phonetic_last_name = "ｵﾆｰﾙ・スミス ジュニアー" }`,
		`location = `+quotedTextOfLength(100), `birthday = "1990-02-30"`, `birthday_calendar_type = "LUNAR"`, `time_zone = "Mars/Olympus"`, `telephone = "+81　3#1P2"`))
	r.applyExpectingError(memberHCL("sato", `time_zone = "Mars/Olympus"`)).
		AssertContains("Cannot create member sato@example.com (time_zone)", "POST /users answered 400")
	r.applyExpectingError(memberHCL("sato", `relations = [{ user_id = "externalKey:nobody" }]`)).AssertContains("(relations)", "no member externalKey:nobody")
}

func TestValuesThatTheAPIWouldRefuseTodayImportAndStay(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMemberToServer("sato", `{}`)
		r.storeWithoutValidation(memberPath("sato"), fmt.Sprintf(`{"cellPhone": "+82 010-1234", "location": %s, "userExternalKey": "a/b", "aliasEmails": ["x@example.com"],
			"userName": {"lastName": "山田", "phoneticLastName": "やまだ"}}`, quotedTextOfLength(150)))
		storedValues := []string{`cell_phone = "+82 010-1234"`, `location = ` + quotedTextOfLength(150), `external_key = "a/b"`, `alias_emails = ["x@example.com"]`,
			`name = { last_name = "山田", phonetic_last_name = "やまだ" }`}
		r.applyAndAssertEmptyPlan(memberHCL("sato", storedValues...) + importHCL("lineworks_user.sato", "externalKey:a/b")).
			AssertContains("1 imported, 0 added, 0 changed")
		r.applyAndAssertEmptyPlan(memberHCL("sato", append(storedValues, `task = "a"`)...))
		r.assertWrites(`PATCH /users/<user:sato> {"task": "a"}`)
	})
}
