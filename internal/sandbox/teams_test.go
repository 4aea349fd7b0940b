package sandbox_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-lineworks/internal/sandbox"
)

const (
	sales = " /orgunits/externalKey:sales"
	east  = " /orgunits/externalKey:east"
)

func team(key, properties string) string {
	return overlay(fmt.Sprintf(`{"domainId":10000001,"displayOrder":1,"orgUnitName":"課","orgUnitExternalKey":%q}`, key), properties)
}

func under(key string) string { return `"parentOrgUnitId":"externalKey:` + key + `"` }

func (s *tenant) addTeam(key, properties string) response {
	s.t.Helper()
	return s.paced("POST /orgunits", team(key, properties))
}

func (s *tenant) moveTeam(key, properties string) response {
	s.t.Helper()
	return s.paced("POST /orgunits/externalKey:"+key+"/move", overlay(`{"displayOrder":1}`, properties))
}

func TestSmallestTeamGetsDefaults(t *testing.T) {
	s := start(t, sandbox.Options{Empty: true})
	created := s.addTeam("east", "").is(201)
	want := parse(`{"domainId":10000001,"orgUnitId":` + created.at("orgUnitId") + `,"orgUnitExternalKey":"east","orgUnitName":"課",
		"email":"t_000000000001@example.com","aliasEmails":[],"i18nNames":[],"description":null,"visible":true,
		"parentOrgUnitId":null,"parentExternalKey":null,"displayOrder":1,"displayLevel":1,"canReceiveExternalMail":false,
		"useMessage":false,"useNote":false,"useCalendar":false,"useTask":false,"useFolder":false,"useServiceNotification":false,
		"membersAllowedToUseOrgUnitEmailAsRecipient":[],"membersAllowedToUseOrgUnitEmailAsSender":[]}`)
	equal(t, "difference", cmp.Diff(want, parse(created.body)), "")
	equal(t, "read back", s.api("GET"+east, "").body, created.body)
}

func TestTeamRefusals(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.addMember("mori", "")
	s.refusesEach("POST /orgunits", team("east", ""), map[string][]string{
		"domainId":           {"7", "null"},
		"orgUnitName":        {"null", `"a#"`, long(101)},
		"orgUnitExternalKey": {`"a/b"`},
		"displayOrder":       {"null", "0"},
		"description":        {long(161)},
		"email":              {`"a@x"`, `"_a@x"`, `"a.@x"`, `"a..b@x"`, `"` + strings.Repeat("a", 65) + `@x"`},
		"aliasEmails":        {`["x"]`, "[" + repeated(`"ab@x"`, 21) + "]"},
		"i18nNames":          {`[{"language":"en_US"}]`},
		"parentOrgUnitId":    {`"none"`, `"externalKey:subsidiary"`},
		"useFolder":          {"true"},

		"membersAllowedToUseOrgUnitEmailAsSender": {`[{"userId":"nobody"}]`, `[{}]`},
	})
	s.addTeam("subsidiary", "").refuses(409, "orgUnitExternalKey")
	s.addTeam("east", `"email":"mori@example.com"`).refuses(409, "email")
	s.addTeam("east", `"email":"#east!@example.com","aliasEmails":["higashi@example.com"]`).is(201)
	s.api("POST /users", member("higashi", "")).refuses(409, "email")
	s.paced("PATCH"+east, `{"email":null}`).refuses(400, "email")
}

func TestMovingTeams(t *testing.T) {
	s := start(t, sandbox.Options{Behaviour: sandbox.Behaviour{MoveKeepsOmittedParent: true}})
	s.addTeam("east", under("sales")).has("parentOrgUnitId", s.api("GET"+sales, "").at("orgUnitId"), "displayLevel", "2")
	s.moveTeam("sales", under("east")).refuses(400, "itself")
	s.moveTeam("sales", under("sales")).refuses(400, "itself")
	s.paced("POST"+sales+"/move", "{"+under("hr")+"}").refuses(400, "displayOrder")
	s.moveTeam("sales", under("hr")).is(200).has("parentExternalKey", `"hr"`)
	s.paced("PATCH"+sales, `{"orgUnitExternalKey":"trade","parentOrgUnitId":null}`).is(200)
	s.api("GET"+east, "").has("displayLevel", "3", "parentExternalKey", `"trade"`)
	s.moveTeam("east", `"parentOrgUnitId":null`).has("displayLevel", "1", "parentOrgUnitId", "null", "parentExternalKey", "null")
}

func TestTreeIsFifteenDeep(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.addTeam("d1", "").is(201)
	for depth := 2; depth <= 15; depth++ {
		s.addTeam(fmt.Sprint("d", depth), under(fmt.Sprint("d", depth-1))).has("displayLevel", fmt.Sprint(depth))
	}
	s.addTeam("east", under("d15")).refuses(400, "15 levels")
	s.addTeam("east", under("sales")).is(201)
	s.moveTeam("sales", under("d14")).refuses(400, "15 levels")
	s.moveTeam("sales", under("d13")).is(200)
}

func TestNothingIsVisibleUnderAHiddenTeam(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.paced("PATCH"+sales, `{"visible":false}`).is(200)
	s.addTeam("east", under("sales")).refuses(400, "hidden parent")
	s.addTeam("east", under("sales")+`,"visible":false`).is(201)
	s.paced("PATCH"+east, `{"visible":true}`).refuses(400, "hidden parent")
	s.moveTeam("hr", under("sales")).refuses(400, "hidden parent")
}

func TestRenumberingKeepsSiblingsInARow(t *testing.T) {
	s := start(t, sandbox.Options{Behaviour: sandbox.Behaviour{RenumbersTeams: true}})
	orders := func(keys ...string) string {
		var all string
		for _, key := range keys {
			all += s.api("GET /orgunits/externalKey:"+key, "").at("displayOrder")
		}
		return all
	}
	s.addTeam("east", `"displayOrder":2`).is(201)
	equal(t, "after a create", orders("sales", "east", "osaka", "dev", "hr"), "12345")
	s.moveTeam("sales", under("hr")+`,"displayOrder":5`).is(200)
	equal(t, "after a move", orders("east", "osaka", "dev", "hr", "sales"), "12341")
	s.paced("DELETE"+east, "").is(204)
	equal(t, "after a delete", orders("osaka", "dev", "hr"), "123")
}

func TestDeletingATeam(t *testing.T) {
	for _, behaviour := range []sandbox.Behaviour{sandbox.Forgiving(), sandbox.Awkward()} {
		s := start(t, sandbox.Options{Behaviour: behaviour})
		s.console("POST /orgunits", team("east", under("sales"))).is(201)
		s.addMember("mori", memberships(`{"orgUnitId":"externalKey:east"},{"orgUnitId":"externalKey:hr"}`))
		s.paced("DELETE"+sales, "").refuses(400, "has members")
		s.api("DELETE"+mori, "").is(204)
		s.paced("DELETE"+sales, "").is(204)
		s.api("GET"+east, "").is(404)
		s.paced("DELETE"+sales, "").is(404)
		s.console("POST"+mori+"/undelete", "").has("organizations.0.orgUnits.#", "1", "organizations.0.orgUnits.0.primary", "true")
	}
}

func TestTeamMembers(t *testing.T) {
	s := start(t, sandbox.Options{PageSize: 1})
	s.console("DELETE /users/"+s.addMember("ueda", memberships(salesChief)), "").is(204)
	id := s.addMember("mori", memberships(salesChief))
	s.addMember("hara", memberships(`{"orgUnitId":"externalKey:sales"}`))
	s.addMember("kudo", "")
	s.api("GET"+sales+"/members", "").has("members",
		`[{"isManager":true,"useTeamFeature":true,"userExternalKey":"mori","userId":"`+id+`","visible":true}]`)
	equal(t, "members", fmt.Sprint(s.everyPage("GET"+sales+"/members", "members", "userExternalKey")), "[mori hara]")
}

func TestSwitchingOffErasesData(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.addMember("mori", "")
	const on = `"useMessage":true,"useNote":true,"useTask":true`
	teamID := s.addTeam("east", on).is(201).text("orgUnitId")
	groupID := s.api("POST /groups", group("club", on)).is(201).text("groupId")
	s.paced("PATCH"+east, `{"useMessage":false}`).refuses(400, "useNote needs useMessage")
	s.paced("PATCH"+east, `{"useNote":false,"useFolder":false}`).is(200)
	s.console("PATCH"+club, `{"useNote":false}`).is(200)
	s.api("PATCH"+club, `{"useMessage":false,"useTask":false}`).is(200)
	s.paced("DELETE"+east, "").is(204)
	equal(t, "erased", fmt.Sprint(s.ErasedData()),
		fmt.Sprintf("[orgunit %s: useNote group %[2]s: useMessage group %[2]s: useTask]", teamID, groupID))
}

func TestIgnoredPropertiesCoverTeamWrites(t *testing.T) {
	s := start(t, sandbox.Options{Behaviour: sandbox.Awkward(), IgnoredProperties: []string{"email", "parentOrgUnitId"}})
	s.console("POST /orgunits", team("east", under("sales")+`,"email":"east@example.com"`)).is(201)
	s.paced("PATCH"+east, `{"email":"west@example.com"}`).is(200).has("email", `"east@example.com"`)
	s.moveTeam("east", under("hr")).is(200).has("parentExternalKey", `"sales"`)
}
