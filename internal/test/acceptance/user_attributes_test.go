package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/resources/user"
	"terraform-provider-lineworks/internal/sandbox"
)

func nameCase(part, property, first, second, drift string) attributeCase {
	sent := func(value string) string {
		parts := map[string]string{"lastName": `"山田"`, "firstName": "null", "phoneticLastName": "null", "phoneticFirstName": "null"}
		parts[property] = value
		return fmt.Sprintf(`{"lastName": %s, "firstName": %s, "phoneticLastName": %s, "phoneticFirstName": %s}`,
			parts["lastName"], parts["firstName"], parts["phoneticLastName"], parts["phoneticFirstName"])
	}
	with := func(value string) step {
		return step{fmt.Sprintf(`{ last_name = "山田", %s = %q }`, part, value), sent(`"` + value + `"`)}
	}
	return attributeCase{
		path: "name." + part, property: "userName", set: with(first), change: with(second), drift: fmt.Sprintf(`{%q: %q}`, property, drift),
		without: `{ last_name = "山田" }`, removal: sent("null"), removed: sent("null"), empty: with("").hcl,
	}
}

const bareEntry = `[{"domainId": 10000001, "primary": true, "levelId": null, "orgUnits": []}]`

func inTeams(teams ...string) string {
	return `[{"domainId": 10000001, "primary": true, "levelId": null, "orgUnits": [` + strings.Join(teams, ",") + `]}]`
}

// team returns a team membership as JSON, with default values. A property in more replaces the default of the same name.
func team(id, more string) string {
	return `{"orgUnitId": "` + id + `", "primary": true, "isManager": false, "visible": true, "useTeamFeature": true` + more + `}`
}

// storedTeam is a membership that the server has already, and so is sent with its ID and every property.
func storedTeam(key, more string) string { return team("<team:"+key+">", `, "positionId": null`+more) }

// flagCase tests one flag of a team membership. Each case uses another team, since a team can have only one manager.
func flagCase(flag, property, key string, byDefault bool) attributeCase {
	hcl := func(value string) string {
		return fmt.Sprintf(`[{ org_units = [{ org_unit_id = "externalKey:%s", %s = %s }] }]`, key, flag, value)
	}
	stored := func(value bool) string {
		return inTeams(storedTeam(key, fmt.Sprintf(`, %q: %t`, property, value)))
	}
	return attributeCase{
		path: "organizations.org_units." + flag, property: "organizations",
		set:    step{hcl(fmt.Sprint(byDefault)), inTeams(team("externalKey:"+key, ""))},
		change: step{hcl(fmt.Sprint(!byDefault)), stored(!byDefault)},
		drift:  stored(byDefault), without: hcl("null"), removal: stored(byDefault), removed: stored(byDefault), empty: hcl("null"),
	}
}

var memberCases = []attributeCase{
	textCase("external_key", "userExternalKey", "K1", "K2", "K3"),
	textCase("nick_name", "nickName", "はな", "Hana", "花"),
	textCase("telephone", "telephone", "03-1111-2222", "+81-3-1111-3333", "1"),
	textCase("cell_phone", "cellPhone", "090-1111-2222", "080-1111-2222", "2"),
	textCase("location", "location", "本社", "<大阪> & $${x}", "在宅"),
	textCase("task", "task", "営業", "経理", "総務"),
	textCase("birthday", "birthday", "1990-01-31", "1992-02-29", "1980-01-01"),
	textCase("hired_date", "hiredDate", "2020-04-01", "2021-04-01", "2019-04-01"),
	textCase("employee_number", "employeeNumber", "0042", "0043", "1"),
	textCase("activation_date", "activationDate", "2090-04-01T09:00:00+09:00", "2091-04-01T09:00:00+09:00", "2092-04-01T00:00:00Z"),
	textCase("private_email", "privateEmail", "one@example.org", "two@example.org", "three@example.org"),
	keptIfOmitted(textCase("locale", "locale", "en_US", "ko_KR", "zh_TW")),
	keptIfOmitted(textCase("time_zone", "timeZone", "Asia/Seoul", "Europe/Berlin", "Asia/Taipei")),
	keptIfOmitted(textCase("birthday_calendar_type", "birthdayCalendarType", "LUNAR", "SOLAR", "LUNAR")),
	{
		path: "email", property: "email", set: step{`"first.login@example.com"`, `"first.login@example.com"`},
		change: step{`"second.login@example.com"`, `"second.login@example.com"`}, drift: `"third.login@example.com"`,
		without: `"second.login@example.com"`, removed: `"second.login@example.com"`, empty: `"Second.Login@example.com"`,
	},
	{
		path: "user_type_id", property: "userTypeId", set: step{`"externalKey:A"`, `"externalKey:A"`}, change: step{`"<type:B>"`, `"<type:B>"`},
		drift: `"<type:A>"`, removal: "null", removed: "null", empty: `""`,
	},
	boolCase("searchable", "searchable", true),
	{
		path: "name.last_name", property: "userName",
		set:    step{`{ last_name = "佐藤", first_name = "一" }`, `{"lastName": "佐藤", "firstName": "一", "phoneticLastName": null, "phoneticFirstName": null}`},
		change: step{`{ last_name = "鈴木", first_name = "一" }`, `{"lastName": "鈴木", "firstName": "一", "phoneticLastName": null, "phoneticFirstName": null}`},
		drift:  `{"lastName": "田中"}`, without: `{ first_name = "一" }`, empty: `{ last_name = "", first_name = "一" }`,
		removal: `{"lastName": null, "firstName": "一", "phoneticLastName": null, "phoneticFirstName": null}`, removed: `{"lastName": null}`,
	},
	nameCase("first_name", "firstName", "花子", "華子", "太郎"),
	nameCase("phonetic_last_name", "phoneticLastName", "ヤマダ", "ヤマタ", "サトー"),
	nameCase("phonetic_first_name", "phoneticFirstName", "ハナコ", "カコ", "タロー"),
	{
		path: "i18n_names.last_name", property: "i18nNames",
		set:    step{`{ en_US = { last_name = "Yamada" } }`, `[{"language": "en_US", "lastName": "Yamada", "firstName": null}]`},
		change: step{`{ en_US = { last_name = "Yamata" } }`, `[{"language": "en_US", "lastName": "Yamata", "firstName": null}]`},
		drift:  `[]`, removal: `[]`, removed: `[]`, empty: `{}`,
	},
	{
		path: "i18n_names.first_name", property: "i18nNames",
		set:    step{`{ en_US = { first_name = "Hana" } }`, `[{"language": "en_US", "lastName": null, "firstName": "Hana"}]`},
		change: step{`{ ja_JP = { first_name = "花" } }`, `[{"language": "ja_JP", "lastName": null, "firstName": "花"}]`},
		drift:  `[{"language": "ja_JP", "firstName": "華"}]`, removal: `[]`, removed: `[]`, empty: `{ en_US = {} }`,
	},
	addressesCase("alias_emails", "aliasEmails"),
	{
		path: "messenger.protocol", property: "messenger", set: step{`{ protocol = "LINE", id = "a" }`, `{"protocol": "LINE", "messengerId": "a"}`},
		change: step{`{ protocol = "TWITTER", id = "a" }`, `{"protocol": "X", "messengerId": "a"}`},
		drift:  `{"protocol": "FACEBOOK", "messengerId": "a"}`, removal: "null", removed: "null", empty: `{}`,
	},
	{
		path: "messenger.id", property: "messenger", set: step{`{ protocol = "LINE", id = "a" }`, `{"protocol": "LINE", "messengerId": "a"}`},
		change: step{`{ protocol = "LINE", id = "b" }`, `{"protocol": "LINE", "messengerId": "b"}`},
		drift:  `null`, removal: "null", removed: "null", empty: `{ protocol = "", id = "" }`,
	},
	{
		path: "messenger.custom_protocol", property: "messenger",
		set:    step{`{ protocol = "CUSTOM", custom_protocol = "IRC", id = "a" }`, `{"protocol": "CUSTOM", "customProtocol": "IRC", "messengerId": "a"}`},
		change: step{`{ protocol = "CUSTOM", custom_protocol = "XMPP", id = "a" }`, `{"protocol": "CUSTOM", "customProtocol": "XMPP", "messengerId": "a"}`},
		drift:  `{"protocol": "CUSTOM", "customProtocol": "ICQ", "messengerId": "a"}`, removal: "null", removed: "null", empty: `{}`,
	},
	{
		path: "relations.user_id", property: "relations", set: step{`[{ user_id = "<user:boss>" }]`, `[{"relationUserId": "<user:boss>"}]`},
		change: step{`[{ user_id = "externalKey:PEER" }, { user_id = "Boss@example.com" }]`, `[{"relationUserId": "<user:peer>"}, {"relationUserId": "<user:boss>"}]`},
		drift:  `[{"relationUserId": "<user:boss>"}]`, removal: `[]`, removed: `[]`, empty: `[]`,
	},
	{
		path: "relations.name", property: "relations",
		set:     step{`[{ user_id = "<user:boss>", name = "上長" }]`, `[{"relationUserId": "<user:boss>", "relationName": "上長"}]`},
		change:  step{`[{ user_id = "<user:boss>", name = "Mentor" }]`, `[{"relationUserId": "<user:boss>", "relationName": "Mentor"}]`},
		drift:   `[{"relationUserId": "<user:boss>", "relationName": "x"}]`,
		without: `[{ user_id = "<user:boss>" }]`, empty: `[{ user_id = "<user:boss>", name = "" }]`,
		removal: `[{"relationUserId": "<user:boss>"}]`, removed: `[{"relationName": null}]`,
	},
	{
		path: "organizations.level_id", property: "organizations",
		set:    step{`[{ level_id = "externalKey:L1" }]`, strings.Replace(bareEntry, "null", `"externalKey:L1"`, 1)},
		change: step{`[{ level_id = "<level:L2>" }]`, strings.Replace(bareEntry, "null", `"<level:L2>"`, 1)},
		drift:  bareEntry, removal: bareEntry, removed: bareEntry, empty: `[]`,
	},
	{
		path: "organizations.domain_id", property: "organizations",
		set: step{`[{ domain_id = 10000001 }]`, ""},
		change: step{`[{}, { domain_id = 10000002 }]`,
			`[{"domainId": 10000001, "primary": true, "levelId": null, "orgUnits": []}, {"domainId": 10000002, "primary": false, "orgUnits": []}]`},
		drift: bareEntry, removal: bareEntry, removed: bareEntry, empty: `[{}]`,
	},
	{
		// Which entry is primary can change only with the member's domain, so this is about the order of entries.
		path: "organizations.primary", property: "organizations",
		set: step{`[{ primary = true }]`, ""},
		change: step{`[{ domain_id = 10000002 }, { primary = true }]`,
			`[{"domainId": 10000002, "primary": false, "orgUnits": []}, {"domainId": 10000001, "primary": true, "levelId": null, "orgUnits": []}]`},
		drift: bareEntry, removal: bareEntry, removed: bareEntry, empty: `[{ primary = false }]`,
	},
	{
		path: "organizations.email", property: "organizations",
		set: step{`[{}, { domain_id = 10000002, email = "post1@example.com" }]`,
			`[{"domainId": 10000001, "primary": true, "levelId": null, "orgUnits": []}, {"domainId": 10000002, "primary": false, "email": "post1@example.com", "orgUnits": []}]`},
		change: step{`[{}, { domain_id = 10000002, email = "post2@example.com" }]`,
			`[{"domainId": 10000001, "primary": true, "levelId": null, "orgUnits": []}, {"domainId": 10000002, "primary": false, "email": "post2@example.com", "levelId": null, "orgUnits": []}]`},
		drift:   `[{"domainId": 10000001, "primary": true}, {"domainId": 10000002, "primary": false, "email": "post3@example.com"}]`,
		without: `[{}, { domain_id = 10000002 }]`, empty: `[{}, { domain_id = 10000002, email = null }]`, removed: `[{"primary": true}, {"email": "post2@example.com"}]`,
	},
	{
		path: "organizations.org_units.org_unit_id", property: "organizations",
		set:    step{`[{ org_units = [{ org_unit_id = "externalKey:sales" }] }]`, inTeams(team("externalKey:sales", ""))},
		change: step{`[{ org_units = [{ org_unit_id = "externalKey:dev" }] }]`, inTeams(team("externalKey:dev", ""))},
		drift:  inTeams(storedTeam("hr", "")), removal: bareEntry, removed: bareEntry, empty: `[{ org_units = [] }]`,
	},
	{
		path: "organizations.org_units.primary", property: "organizations",
		set: step{`[{ org_units = [{ org_unit_id = "externalKey:sales" }, { org_unit_id = "externalKey:dev" }] }]`,
			inTeams(team("externalKey:sales", ""), team("externalKey:dev", `, "primary": false`))},
		change: step{`[{ org_units = [{ org_unit_id = "externalKey:sales" }, { org_unit_id = "externalKey:dev", primary = true }] }]`,
			inTeams(storedTeam("sales", `, "primary": false`), storedTeam("dev", ""))},
		drift:   inTeams(storedTeam("sales", ""), storedTeam("dev", `, "primary": false`)),
		without: `[{ org_units = [{ org_unit_id = "externalKey:sales" }, { org_unit_id = "externalKey:dev" }] }]`,
		empty:   `[{ org_units = [{ org_unit_id = "externalKey:dev" }, { org_unit_id = "externalKey:sales", primary = true }] }]`,
		removal: inTeams(storedTeam("sales", ""), storedTeam("dev", `, "primary": false`)), removed: `[{"orgUnits": [{"primary": true}, {"primary": false}]}]`,
	},
	{
		path: "organizations.org_units.position_id", property: "organizations",
		set: step{`[{ org_units = [{ org_unit_id = "externalKey:dev", position_id = "externalKey:staff" }] }]`,
			inTeams(team("externalKey:dev", `, "positionId": "externalKey:staff"`))},
		change: step{`[{ org_units = [{ org_unit_id = "externalKey:dev", position_id = "externalKey:head" }] }]`,
			inTeams(storedTeam("dev", `, "positionId": "externalKey:head"`))},
		drift:   inTeams(storedTeam("dev", "")),
		without: `[{ org_units = [{ org_unit_id = "externalKey:dev" }] }]`, empty: `[{ org_units = [{ org_unit_id = "externalKey:dev", position_id = "" }] }]`,
		removal: inTeams(storedTeam("dev", "")), removed: inTeams(storedTeam("dev", "")),
	},
	flagCase("is_manager", "isManager", "osaka", false),
	flagCase("visible", "visible", "hr", true),
	flagCase("use_team_feature", "useTeamFeature", "hr", true),
	{
		path: "custom_properties", property: "customProperties", set: step{`{ hobby = "登山", desk = "7" }`, `{"hobby": "登山", "desk": 7}`},
		change: step{`{ hobby = "登山", desk = 8, floors = [3, 4] }`, `{"hobby": "登山", "desk": 8, "floors": [3, 4]}`},
		drift:  `{"floors": [5]}`, removal: `{"hobby": null, "desk": null, "floors": null}`, removed: `{}`, empty: `{}`,
	},
}

// Attributes that are not written by a PATCH. Each has a test of its own.
var notPatched = []string{"domain_id", "suspended", "leave_of_absence.start_time", "leave_of_absence.end_time"}

func TestEveryMemberAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	requireCoverage(t, user.NewResource(), memberCases, notPatched...)
	underBothProfiles(t, sandbox.Options{RateLimit: 2000}, func(r *run) {
		r.addUserType("A")
		r.addUserType("B")
		r.addMember("boss", `{}`)
		r.addMember("peer", `{"userExternalKey": "PEER"}`)
		s := attributeTest{run: r, cases: memberCases, resourceType: "lineworks_user", prefix: "/users/"}
		s.hcl = func(name string, lines ...string) string {
			if !strings.HasPrefix(strings.Join(lines, ""), "private_email") {
				lines = append(lines, "private_email = null")
			}
			return memberHCL(name, append(lines, `initial_password_wo = "first-Passw0rd"`)...)
		}
		s.adjust = func(_ string, body object) []object {
			// This server refuses a null key, and so is sent the keys that stay.
			if r.awkward && strings.Contains(string(body["customProperties"]), "null") {
				return []object{body, {"customProperties": []byte("{}")}}
			}
			return []object{body}
		}
		s.runSteps()
	})
}
