package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/resources/user"
	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <type:B> stands for the ID of that object in the sandbox. Where the API is undocumented, the forgiving sandbox is
// lenient and the awkward one strict. A case's sameAsOmittedHCL is a value that must mean the same as omitting the attribute.

func namePartCase(part, property string, values textValues) attributeCase {
	userNameJSON := func(value string) string {
		parts := map[string]string{"lastName": `"山田"`, "firstName": "null", "phoneticLastName": "null", "phoneticFirstName": "null"}
		parts[property] = value
		return fmt.Sprintf(`{"lastName": %s, "firstName": %s, "phoneticLastName": %s, "phoneticFirstName": %s}`,
			parts["lastName"], parts["firstName"], parts["phoneticLastName"], parts["phoneticFirstName"])
	}
	valueFor := func(value string) attributeValue {
		return attributeValue{hcl: fmt.Sprintf(`{ last_name = "山田", %s = %q }`, part, value), sentJSON: userNameJSON(`"` + value + `"`)}
	}
	return attributeCase{
		attributePath: "name." + part, apiProperty: "userName", initial: valueFor(values.initial), changed: valueFor(values.changed),
		driftedJSON: fmt.Sprintf(`{%q: %q}`, property, values.drifted),
		omittedHCL:  `{ last_name = "山田" }`, sentOnOmit: userNameJSON("null"), storedAfterOmit: userNameJSON("null"), sameAsOmittedHCL: valueFor("").hcl,
	}
}

const organizationWithoutTeamsJSON = `[{"domainId": 10000001, "primary": true, "levelId": null, "orgUnits": []}]`

func organizationsJSON(memberships ...string) string {
	return `[{"domainId": 10000001, "primary": true, "levelId": null, "orgUnits": [` + strings.Join(memberships, ",") + `]}]`
}

const noOverriddenProperties = ""

// membershipJSON returns a team membership with default values. A property in more replaces the default of the same name.
func membershipJSON(id, more string) string {
	return `{"orgUnitId": "` + id + `", "primary": true, "isManager": false, "visible": true, "useTeamFeature": true` + more + `}`
}

// existingMembershipJSON is a membership that the server has already, and so is sent with its ID and every property.
func existingMembershipJSON(key, more string) string {
	return membershipJSON("<team:"+key+">", `, "positionId": null`+more)
}

// membershipFlagCase tests one flag of a team membership. Each case uses another team, since a team can have only one manager.
func membershipFlagCase(flag, property, key string, byDefault bool) attributeCase {
	hcl := func(value string) string {
		return fmt.Sprintf(`[{ org_units = [{ org_unit_id = "externalKey:%s", %s = %s }] }]`, key, flag, value)
	}
	stored := func(value bool) string {
		return organizationsJSON(existingMembershipJSON(key, fmt.Sprintf(`, %q: %t`, property, value)))
	}
	return attributeCase{
		attributePath: "organizations.org_units." + flag, apiProperty: "organizations",
		initial:     attributeValue{hcl: hcl(fmt.Sprint(byDefault)), sentJSON: organizationsJSON(membershipJSON("externalKey:"+key, noOverriddenProperties))},
		changed:     attributeValue{hcl: hcl(fmt.Sprint(!byDefault)), sentJSON: stored(!byDefault)},
		driftedJSON: stored(byDefault), omittedHCL: hcl("null"), sentOnOmit: stored(byDefault), storedAfterOmit: stored(byDefault), sameAsOmittedHCL: hcl("null"),
	}
}

var memberCases = []attributeCase{
	textCase("external_key", "userExternalKey", textValues{initial: "K1", changed: "K2", drifted: "K3"}),
	textCase("nick_name", "nickName", textValues{initial: "はな", changed: "Hana", drifted: "花"}),
	textCase("telephone", "telephone", textValues{initial: "03-1111-2222", changed: "+81-3-1111-3333", drifted: "1"}),
	textCase("cell_phone", "cellPhone", textValues{initial: "090-1111-2222", changed: "080-1111-2222", drifted: "2"}),
	textCase("location", "location", textValues{initial: "本社", changed: "<大阪> & $${x}", drifted: "在宅"}),
	textCase("task", "task", textValues{initial: "営業", changed: "経理", drifted: "総務"}),
	textCase("birthday", "birthday", textValues{initial: "1990-01-31", changed: "1992-02-29", drifted: "1980-01-01"}),
	textCase("hired_date", "hiredDate", textValues{initial: "2020-04-01", changed: "2021-04-01", drifted: "2019-04-01"}),
	textCase("employee_number", "employeeNumber", textValues{initial: "0042", changed: "0043", drifted: "1"}),
	textCase("activation_date", "activationDate",
		textValues{initial: "2090-04-01T09:00:00+09:00", changed: "2091-04-01T09:00:00+09:00", drifted: "2092-04-01T00:00:00Z"}),
	textCase("private_email", "privateEmail", textValues{initial: "one@example.org", changed: "two@example.org", drifted: "three@example.org"}),
	keptIfOmitted(textCase("locale", "locale", textValues{initial: "en_US", changed: "ko_KR", drifted: "zh_TW"})),
	keptIfOmitted(textCase("time_zone", "timeZone", textValues{initial: "Asia/Seoul", changed: "Europe/Berlin", drifted: "Asia/Taipei"})),
	keptIfOmitted(textCase("birthday_calendar_type", "birthdayCalendarType", textValues{initial: "LUNAR", changed: "SOLAR", drifted: "LUNAR"})),
	{
		attributePath: "email", apiProperty: "email", initial: attributeValue{hcl: `"first.login@example.com"`, sentJSON: `"first.login@example.com"`},
		changed: attributeValue{hcl: `"second.login@example.com"`, sentJSON: `"second.login@example.com"`}, driftedJSON: `"third.login@example.com"`,
		omittedHCL: `"second.login@example.com"`, storedAfterOmit: `"second.login@example.com"`, sameAsOmittedHCL: `"Second.Login@example.com"`,
	},
	{
		attributePath: "user_type_id", apiProperty: "userTypeId", initial: attributeValue{hcl: `"externalKey:A"`, sentJSON: `"externalKey:A"`},
		changed:     attributeValue{hcl: `"<type:B>"`, sentJSON: `"<type:B>"`},
		driftedJSON: `"<type:A>"`, sentOnOmit: "null", storedAfterOmit: "null", sameAsOmittedHCL: `""`,
	},
	boolCase("searchable", "searchable", defaultsToTrue),
	{
		attributePath: "name.last_name", apiProperty: "userName",
		initial: attributeValue{hcl: `{ last_name = "佐藤", first_name = "一" }`,
			sentJSON: `{"lastName": "佐藤", "firstName": "一", "phoneticLastName": null, "phoneticFirstName": null}`},
		changed: attributeValue{hcl: `{ last_name = "鈴木", first_name = "一" }`,
			sentJSON: `{"lastName": "鈴木", "firstName": "一", "phoneticLastName": null, "phoneticFirstName": null}`},
		driftedJSON: `{"lastName": "田中"}`, omittedHCL: `{ first_name = "一" }`, sameAsOmittedHCL: `{ last_name = "", first_name = "一" }`,
		sentOnOmit: `{"lastName": null, "firstName": "一", "phoneticLastName": null, "phoneticFirstName": null}`, storedAfterOmit: `{"lastName": null}`,
	},
	namePartCase("first_name", "firstName", textValues{initial: "花子", changed: "華子", drifted: "太郎"}),
	namePartCase("phonetic_last_name", "phoneticLastName", textValues{initial: "ヤマダ", changed: "ヤマタ", drifted: "サトー"}),
	namePartCase("phonetic_first_name", "phoneticFirstName", textValues{initial: "ハナコ", changed: "カコ", drifted: "タロー"}),
	{
		attributePath: "i18n_names.last_name", apiProperty: "i18nNames",
		initial:     attributeValue{hcl: `{ en_US = { last_name = "Yamada" } }`, sentJSON: `[{"language": "en_US", "lastName": "Yamada", "firstName": null}]`},
		changed:     attributeValue{hcl: `{ en_US = { last_name = "Yamata" } }`, sentJSON: `[{"language": "en_US", "lastName": "Yamata", "firstName": null}]`},
		driftedJSON: `[]`, sentOnOmit: `[]`, storedAfterOmit: `[]`, sameAsOmittedHCL: `{}`,
	},
	{
		attributePath: "i18n_names.first_name", apiProperty: "i18nNames",
		initial:     attributeValue{hcl: `{ en_US = { first_name = "Hana" } }`, sentJSON: `[{"language": "en_US", "lastName": null, "firstName": "Hana"}]`},
		changed:     attributeValue{hcl: `{ ja_JP = { first_name = "花" } }`, sentJSON: `[{"language": "ja_JP", "lastName": null, "firstName": "花"}]`},
		driftedJSON: `[{"language": "ja_JP", "firstName": "華"}]`, sentOnOmit: `[]`, storedAfterOmit: `[]`, sameAsOmittedHCL: `{ en_US = {} }`,
	},
	emailListCase("alias_emails", "aliasEmails"),
	{
		attributePath: "messenger.protocol", apiProperty: "messenger",
		initial:     attributeValue{hcl: `{ protocol = "LINE", id = "a" }`, sentJSON: `{"protocol": "LINE", "messengerId": "a"}`},
		changed:     attributeValue{hcl: `{ protocol = "TWITTER", id = "a" }`, sentJSON: `{"protocol": "X", "messengerId": "a"}`},
		driftedJSON: `{"protocol": "FACEBOOK", "messengerId": "a"}`, sentOnOmit: "null", storedAfterOmit: "null", sameAsOmittedHCL: `{}`,
	},
	{
		attributePath: "messenger.id", apiProperty: "messenger",
		initial:     attributeValue{hcl: `{ protocol = "LINE", id = "a" }`, sentJSON: `{"protocol": "LINE", "messengerId": "a"}`},
		changed:     attributeValue{hcl: `{ protocol = "LINE", id = "b" }`, sentJSON: `{"protocol": "LINE", "messengerId": "b"}`},
		driftedJSON: `null`, sentOnOmit: "null", storedAfterOmit: "null", sameAsOmittedHCL: `{ protocol = "", id = "" }`,
	},
	{
		attributePath: "messenger.custom_protocol", apiProperty: "messenger",
		initial: attributeValue{hcl: `{ protocol = "CUSTOM", custom_protocol = "IRC", id = "a" }`,
			sentJSON: `{"protocol": "CUSTOM", "customProtocol": "IRC", "messengerId": "a"}`},
		changed: attributeValue{hcl: `{ protocol = "CUSTOM", custom_protocol = "XMPP", id = "a" }`,
			sentJSON: `{"protocol": "CUSTOM", "customProtocol": "XMPP", "messengerId": "a"}`},
		driftedJSON: `{"protocol": "CUSTOM", "customProtocol": "ICQ", "messengerId": "a"}`, sentOnOmit: "null", storedAfterOmit: "null", sameAsOmittedHCL: `{}`,
	},
	{
		attributePath: "relations.user_id", apiProperty: "relations",
		initial: attributeValue{hcl: `[{ user_id = "<user:boss>" }]`, sentJSON: `[{"relationUserId": "<user:boss>"}]`},
		changed: attributeValue{hcl: `[{ user_id = "externalKey:PEER" }, { user_id = "Boss@example.com" }]`,
			sentJSON: `[{"relationUserId": "<user:peer>"}, {"relationUserId": "<user:boss>"}]`},
		driftedJSON: `[{"relationUserId": "<user:boss>"}]`, sentOnOmit: `[]`, storedAfterOmit: `[]`, sameAsOmittedHCL: `[]`,
	},
	{
		attributePath: "relations.name", apiProperty: "relations",
		initial:     attributeValue{hcl: `[{ user_id = "<user:boss>", name = "上長" }]`, sentJSON: `[{"relationUserId": "<user:boss>", "relationName": "上長"}]`},
		changed:     attributeValue{hcl: `[{ user_id = "<user:boss>", name = "Mentor" }]`, sentJSON: `[{"relationUserId": "<user:boss>", "relationName": "Mentor"}]`},
		driftedJSON: `[{"relationUserId": "<user:boss>", "relationName": "x"}]`,
		omittedHCL:  `[{ user_id = "<user:boss>" }]`, sameAsOmittedHCL: `[{ user_id = "<user:boss>", name = "" }]`,
		sentOnOmit: `[{"relationUserId": "<user:boss>"}]`, storedAfterOmit: `[{"relationName": null}]`,
	},
	{
		attributePath: "organizations.level_id", apiProperty: "organizations",
		initial:     attributeValue{hcl: `[{ level_id = "externalKey:L1" }]`, sentJSON: strings.Replace(organizationWithoutTeamsJSON, "null", `"externalKey:L1"`, 1)},
		changed:     attributeValue{hcl: `[{ level_id = "<level:L2>" }]`, sentJSON: strings.Replace(organizationWithoutTeamsJSON, "null", `"<level:L2>"`, 1)},
		driftedJSON: organizationWithoutTeamsJSON, sentOnOmit: organizationWithoutTeamsJSON, storedAfterOmit: organizationWithoutTeamsJSON, sameAsOmittedHCL: `[]`,
	},
	{
		attributePath: "organizations.domain_id", apiProperty: "organizations",
		initial: attributeValue{hcl: `[{ domain_id = 10000001 }]`, sentJSON: noRequest},
		changed: attributeValue{hcl: `[{}, { domain_id = 10000002 }]`,
			sentJSON: `[{"domainId": 10000001, "primary": true, "levelId": null, "orgUnits": []}, {"domainId": 10000002, "primary": false, "orgUnits": []}]`},
		driftedJSON: organizationWithoutTeamsJSON, sentOnOmit: organizationWithoutTeamsJSON, storedAfterOmit: organizationWithoutTeamsJSON, sameAsOmittedHCL: `[{}]`,
	},
	{
		// Which entry is primary can change only with the member's domain, so this is about the order of entries.
		attributePath: "organizations.primary", apiProperty: "organizations",
		initial: attributeValue{hcl: `[{ primary = true }]`, sentJSON: noRequest},
		changed: attributeValue{hcl: `[{ domain_id = 10000002 }, { primary = true }]`,
			sentJSON: `[{"domainId": 10000002, "primary": false, "orgUnits": []}, {"domainId": 10000001, "primary": true, "levelId": null, "orgUnits": []}]`},
		driftedJSON: organizationWithoutTeamsJSON, sentOnOmit: organizationWithoutTeamsJSON,
		storedAfterOmit: organizationWithoutTeamsJSON, sameAsOmittedHCL: `[{ primary = false }]`,
	},
	{
		attributePath: "organizations.email", apiProperty: "organizations",
		initial: attributeValue{hcl: `[{}, { domain_id = 10000002, email = "post1@example.com" }]`,
			sentJSON: `[{"domainId": 10000001, "primary": true, "levelId": null, "orgUnits": []}, {"domainId": 10000002, "primary": false, "email": "post1@example.com", "orgUnits": []}]`},
		changed: attributeValue{hcl: `[{}, { domain_id = 10000002, email = "post2@example.com" }]`,
			sentJSON: `[{"domainId": 10000001, "primary": true, "levelId": null, "orgUnits": []}, {"domainId": 10000002, "primary": false, "email": "post2@example.com", "levelId": null, "orgUnits": []}]`},
		driftedJSON: `[{"domainId": 10000001, "primary": true}, {"domainId": 10000002, "primary": false, "email": "post3@example.com"}]`,
		omittedHCL:  `[{}, { domain_id = 10000002 }]`, sameAsOmittedHCL: `[{}, { domain_id = 10000002, email = null }]`,
		storedAfterOmit: `[{"primary": true}, {"email": "post2@example.com"}]`,
	},
	{
		attributePath: "organizations.org_units.org_unit_id", apiProperty: "organizations",
		initial: attributeValue{hcl: `[{ org_units = [{ org_unit_id = "externalKey:sales" }] }]`,
			sentJSON: organizationsJSON(membershipJSON("externalKey:sales", noOverriddenProperties))},
		changed: attributeValue{hcl: `[{ org_units = [{ org_unit_id = "externalKey:dev" }] }]`,
			sentJSON: organizationsJSON(membershipJSON("externalKey:dev", noOverriddenProperties))},
		driftedJSON: organizationsJSON(existingMembershipJSON("hr", noOverriddenProperties)), sentOnOmit: organizationWithoutTeamsJSON,
		storedAfterOmit: organizationWithoutTeamsJSON, sameAsOmittedHCL: `[{ org_units = [] }]`,
	},
	{
		attributePath: "organizations.org_units.primary", apiProperty: "organizations",
		initial: attributeValue{hcl: `[{ org_units = [{ org_unit_id = "externalKey:sales" }, { org_unit_id = "externalKey:dev" }] }]`,
			sentJSON: organizationsJSON(membershipJSON("externalKey:sales", noOverriddenProperties), membershipJSON("externalKey:dev", `, "primary": false`))},
		changed: attributeValue{hcl: `[{ org_units = [{ org_unit_id = "externalKey:sales" }, { org_unit_id = "externalKey:dev", primary = true }] }]`,
			sentJSON: organizationsJSON(existingMembershipJSON("sales", `, "primary": false`), existingMembershipJSON("dev", noOverriddenProperties))},
		driftedJSON:      organizationsJSON(existingMembershipJSON("sales", noOverriddenProperties), existingMembershipJSON("dev", `, "primary": false`)),
		omittedHCL:       `[{ org_units = [{ org_unit_id = "externalKey:sales" }, { org_unit_id = "externalKey:dev" }] }]`,
		sameAsOmittedHCL: `[{ org_units = [{ org_unit_id = "externalKey:dev" }, { org_unit_id = "externalKey:sales", primary = true }] }]`,
		sentOnOmit:       organizationsJSON(existingMembershipJSON("sales", noOverriddenProperties), existingMembershipJSON("dev", `, "primary": false`)),
		storedAfterOmit:  `[{"orgUnits": [{"primary": true}, {"primary": false}]}]`,
	},
	{
		attributePath: "organizations.org_units.position_id", apiProperty: "organizations",
		initial: attributeValue{hcl: `[{ org_units = [{ org_unit_id = "externalKey:dev", position_id = "externalKey:staff" }] }]`,
			sentJSON: organizationsJSON(membershipJSON("externalKey:dev", `, "positionId": "externalKey:staff"`))},
		changed: attributeValue{hcl: `[{ org_units = [{ org_unit_id = "externalKey:dev", position_id = "externalKey:head" }] }]`,
			sentJSON: organizationsJSON(existingMembershipJSON("dev", `, "positionId": "externalKey:head"`))},
		driftedJSON: organizationsJSON(existingMembershipJSON("dev", noOverriddenProperties)),
		omittedHCL:  `[{ org_units = [{ org_unit_id = "externalKey:dev" }] }]`, sameAsOmittedHCL: `[{ org_units = [{ org_unit_id = "externalKey:dev", position_id = "" }] }]`,
		sentOnOmit: organizationsJSON(existingMembershipJSON("dev", noOverriddenProperties)), storedAfterOmit: organizationsJSON(existingMembershipJSON("dev", noOverriddenProperties)),
	},
	membershipFlagCase("is_manager", "isManager", "osaka", defaultsToFalse),
	membershipFlagCase("visible", "visible", "hr", defaultsToTrue),
	membershipFlagCase("use_team_feature", "useTeamFeature", "hr", defaultsToTrue),
	{
		attributePath: "custom_properties", apiProperty: "customProperties",
		initial:     attributeValue{hcl: `{ hobby = "登山", desk = "7" }`, sentJSON: `{"hobby": "登山", "desk": 7}`},
		changed:     attributeValue{hcl: `{ hobby = "登山", desk = 8, floors = [3, 4] }`, sentJSON: `{"hobby": "登山", "desk": 8, "floors": [3, 4]}`},
		driftedJSON: `{"floors": [5]}`, sentOnOmit: `{"hobby": null, "desk": null, "floors": null}`, storedAfterOmit: `{}`, sameAsOmittedHCL: `{}`,
	},
}

// attributesNotSentByPatch are written by requests of their own, and each has its own test.
var attributesNotSentByPatch = []string{"domain_id", "suspended", "leave_of_absence.start_time", "leave_of_absence.end_time"}

func TestEveryMemberAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	assertCasesCoverSchemaExcept(t, user.NewResource(), memberCases, attributesNotSentByPatch...)
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{RateLimit: 2000}, func(r *testRun) {
		r.addUserTypeToServer("A")
		r.addUserTypeToServer("B")
		r.addMemberToServer("boss", `{}`)
		r.addMemberToServer("peer", `{"userExternalKey": "PEER"}`)
		s := attributeTest{testRun: r, cases: memberCases, resourceType: "lineworks_user", apiPathPrefix: "/users/"}
		s.objectHCL = func(name string, lines ...string) string {
			if !strings.HasPrefix(strings.Join(lines, ""), "private_email") {
				lines = append(lines, "private_email = null")
			}
			return memberHCL(name, append(lines, `initial_password_wo = "first-Passw0rd"`)...)
		}
		s.adjustExpectedBody = func(_ string, body jsonObject) []jsonObject {
			// The awkward sandbox refuses a null custom property. The provider then sends only the properties that remain, which here are none.
			if r.isAwkwardSandbox && strings.Contains(string(body["customProperties"]), "null") {
				return []jsonObject{body, {"customProperties": []byte("{}")}}
			}
			return []jsonObject{body}
		}
		s.runSteps()
	})
}
