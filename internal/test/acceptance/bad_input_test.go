package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func long(characters int) string { return `"` + strings.Repeat("あ", characters) + `"` }

// mistake is a line of HCL, the attribute that the error must name, and a phrase of its explanation.
type mistake struct{ line, at, why string }

var memberMistakes = []mistake{
	{`email = ""`, "email", "must not be empty"},
	{`email = "no-at-sign"`, "email", "name@domain"},
	{`email = "a@example.com"`, "email", "2 to 40"},
	{`email = "a..b@example.com"`, "email", "twice in a row"},
	{`email = "a+b@example.com"`, "email", "only letters"},
	{`external_key = "a/b"`, "external_key", "contains /"},
	{`external_key = ` + long(101), "external_key", "101 characters"},
	{`name = { phonetic_last_name = "ア" }`, "name", "needs a last_name or a first_name"},
	{`name = { last_name = ` + long(41) + `, first_name = ` + long(40) + ` }`, "name", "81 characters together"},
	{`name = { last_name = "a*b" }`, "name.last_name", "contains *"},
	{`name = { last_name = "a", phonetic_first_name = "はなこ" }`, "name.phonetic_first_name", "katakana"},
	{`i18n_names = { en = { last_name = "a" } }`, `i18n_names["en"]`, "not one of ja_JP"},
	{`i18n_names = { en_US = { first_name = ` + long(102) + ` } }`, `i18n_names["en_US"].first_name`, "102 characters"},
	{`nick_name = ` + long(103), "nick_name", "103 characters"},
	{`private_email = "nobody"`, "private_email", "not a mail address"},
	{`alias_emails = [for i in range(11) : "a${i}@example.com"]`, "alias_emails", "11 entries"},
	{`alias_emails = ["ok@example.com", ".x@example.com"]`, "alias_emails[1]", "starting with a letter"},
	{`telephone = "03 1234"`, "telephone", "Write - for a space"},
	{`cell_phone = "--"`, "cell_phone", "needs a digit"},
	{`location = ` + long(104), "location", "104 characters"},
	{`task = ` + long(105), "task", "105 characters"},
	{`birthday = "1990-02-30"`, "birthday", "YYYY-MM-DD"},
	{`hired_date = "2020/04/01"`, "hired_date", "YYYY-MM-DD"},
	{`birthday_calendar_type = "solar"`, "birthday_calendar_type", "not one of SOLAR, LUNAR"},
	{`locale = "ja"`, "locale", "not one of ja_JP"},
	{`activation_date = "2090-04-01"`, "activation_date", "with an offset"},
	{`employee_number = ` + long(21), "employee_number", "21 characters"},
	{`domain_id = 0`, "domain_id", "not a domain ID"},
	{`messenger = { protocol = "IRC", id = "a" }`, "messenger.protocol", "not one of LINE"},
	{`messenger = { protocol = "LINE" }`, "messenger.id", "required"},
	{`relations = [for i in range(11) : { user_id = "u${i}" }]`, "relations", "11 entries"},
	{`relations = [{ user_id = "u", name = ` + long(51) + ` }]`, "relations[0].name", "51 characters"},
	{`leave_of_absence = { start_time = "2090-01-01T00:00:00Z" }`, "leave_of_absence.end_time", "required"},
	{`leave_of_absence = { start_time = "2090-01-01T00:00:00Z", end_time = "2089-01-01T00:00:00Z" }`, "leave_of_absence.end_time", "ends before it starts"},
	{`organizations = [{ primary = true }, { domain_id = 10000002, primary = true }]`, "organizations[1].primary", "only one can be"},
	{`organizations = [{ domain_id = 10000002, primary = false }, { primary = false }]` + "\ndomain_id = 10000001", "organizations[0].domain_id", "which moves them"},
	{`organizations = [{}, {}]`, "organizations[1].domain_id", "same domain_id"},
	{`organizations = [{ org_units = [{ org_unit_id = "a", primary = true }, { org_unit_id = "b", primary = true }] }]`, "organizations[0].org_units[1].primary", "only one can be"},
	{`organizations = [{ org_units = [{ org_unit_id = "a" }, { org_unit_id = "a" }] }]`, "organizations[0].org_units[1].org_unit_id", "same org_unit_id"},
	{`organizations = [{ org_units = [{ org_unit_id = "" }] }]`, "organizations[0].org_units[0].org_unit_id", "required"},
	{`organizations = [{ org_units = [for i in range(31) : { org_unit_id = "t${i}" }] }]`, "organizations[0].org_units", "31 entries"},
	{`custom_properties = "hobby"`, "custom_properties", "must be an object or a map"},
	{`custom_properties = { hobby = ` + long(106) + ` }`, "custom_properties.hobby", "106 characters"},
	{`custom_properties = { hobby = ["a", "b"] }`, "custom_properties.hobby", "takes one"},
	{`custom_properties = { skills = [["a"]] }`, "custom_properties.skills", "or a list of those"},
	{`custom_properties = { floors = range(11) }`, "custom_properties.floors", "11 values"},
	{`custom_properties = { desk = -1 }`, "custom_properties.desk", "whole number"},
	{`custom_properties = { desk = 1.5 }`, "custom_properties.desk", `"1.5" is not a whole number`},
	{`custom_properties = { shirt = "xl" }`, "custom_properties.shirt", "not one of s, m, l"},
	{`custom_properties = { review_date = "soon" }`, "custom_properties.review_date", "YYYY-MM-DD"},
	{`custom_properties = { homepage = { url = "x" } }`, "custom_properties.homepage", "not url"},
	{`custom_properties = { links = ["not a link"] }`, "custom_properties.links", "not a URL"},
}

var userTypeMistakes = []mistake{
	{`name = ""`, "name", "must not be empty"},
	{`name = "a#b"`, "name", "contains #"},
	{`name = ` + long(101), "name", "101 characters"},
	{`external_key = "a?"`, "external_key", "contains ?"},
	{`code = "1st"`, "code", "must start with a letter"},
	{`i18n_names = { fr_FR = "a" }`, `i18n_names["fr_FR"]`, "not one of ja_JP"},
}

// refusedAtPlanTime plans one object for each mistake, and looks for each one's own error.
func (r *run) refusedAtPlanTime(hcl func(name string, more ...string) string, mistakes []mistake) {
	r.Helper()
	var config strings.Builder
	for i, m := range mistakes {
		config.WriteString(hcl(subjectName(i), m.line))
	}
	errors := strings.Split(r.planFails(config.String()).Flat(), "Error: ")
	for i, m := range mistakes {
		own := ""
		for _, e := range errors {
			if strings.HasPrefix(e, "Invalid") && strings.Contains(e, "."+subjectName(i)+",") {
				own += e
			}
		}
		r.output(m.line+" gave: "+own).Says("gave: Invalid value for "+m.at+" ", m.why)
	}
	r.wrote()
}

func TestBadInputFailsThePlanAndNamesTheAttribute(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.refusedAtPlanTime(memberHCL, memberMistakes)
	r.refusedAtPlanTime(userTypeHCL, userTypeMistakes)
}

func TestBadLocalSettingsFailValidation(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.configure(memberHCL("a", `unmanaged_attributes = ["telefone"]`) + memberHCL("b", `unmanaged_attributes = ["email"]`) + memberHCL("c", `on_destroy = "erase"`) +
		memberHCL("d", `unmanaged_attributes = ["organizations.org_units.visible", "custom_properties.k", "task"]`, `custom_properties = { k = 1 }`, `task = ""`,
			`organizations = [{ org_units = [{ org_unit_id = "a" }, { org_unit_id = "b", visible = true }] }]`))
	r.terraform(1, "validate").Says(`"telefone" cannot be unmanaged`, `"email" cannot be unmanaged`, "on_destroy value must be one of",
		"organizations.org_units.visible is set", "custom_properties.k is set", "task is set")
}

func TestWhatTheVendorDoesNotClearlyForbidIsLeftToTheServer(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.savePlan(memberHCL("sato", `email = "id@group"`, `name = { last_name = "O'Neil・Smith Jr.", phonetic_last_name = "ｵﾆｰﾙ・スミス ジュニアー" }`,
		`location = `+long(100), `birthday = "1990-02-30"`, `birthday_calendar_type = "LUNAR"`, `time_zone = "Mars/Olympus"`, `telephone = "+81　3#1P2"`))
	r.applyFails(memberHCL("sato", `time_zone = "Mars/Olympus"`)).Says("Cannot create member sato@example.com (time_zone)", "POST /users answered 400")
	r.applyFails(memberHCL("sato", `relations = [{ user_id = "externalKey:nobody" }]`)).Says("(relations)", "no member externalKey:nobody")
}

func TestValuesThatTheAPIWouldRefuseTodayImportAndStay(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addMember("sato", `{}`)
		r.overwrite(memberPath("sato"), fmt.Sprintf(`{"cellPhone": "+82 010-1234", "location": %s, "userExternalKey": "a/b", "aliasEmails": ["x@example.com"],
			"userName": {"lastName": "山田", "phoneticLastName": "やまだ"}}`, long(150)))
		held := []string{`cell_phone = "+82 010-1234"`, `location = ` + long(150), `external_key = "a/b"`, `alias_emails = ["x@example.com"]`,
			`name = { last_name = "山田", phonetic_last_name = "やまだ" }`}
		r.apply(memberHCL("sato", held...) + importHCL("lineworks_user.sato", "externalKey:a/b")).Says("1 imported, 0 added, 0 changed")
		r.apply(memberHCL("sato", append(held, `task = "a"`)...))
		r.wrote(`PATCH /users/<user:sato> {"task": "a"}`)
	})
}
