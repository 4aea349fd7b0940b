package sandbox_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-lineworks/internal/sandbox"
)

// A sandbox starts with ready-made teams: sales, osaka, dev and hr, and subsidiary in the second domain. The tests add east.
const (
	salesTeamPath = " /orgunits/externalKey:sales"
	eastTeamPath  = " /orgunits/externalKey:east"
)

func teamJSON(key, properties string) string {
	return withProperties(fmt.Sprintf(`{"domainId":10000001,"displayOrder":1,"orgUnitName":"課","orgUnitExternalKey":%q}`, key), properties)
}

func parentProperty(key string) string { return `"parentOrgUnitId":"externalKey:` + key + `"` }

func (s *testSandbox) addTeam(key, properties string) response {
	s.t.Helper()
	return s.callAPIAfter1s("POST /orgunits", teamJSON(key, properties)) // Team writes must be a second apart on the sandbox's clock.
}

func (s *testSandbox) moveTeam(key, properties string) response {
	s.t.Helper()
	return s.callAPIAfter1s("POST /orgunits/externalKey:"+key+"/move", withProperties(`{"displayOrder":1}`, properties))
}

func TestSmallestTeamGetsDefaults(t *testing.T) {
	s := startSandbox(t, sandbox.Options{NoReadyMadeObjects: true})
	created := s.addTeam("east", noProperties).expectStatus(201)
	want := mustParseObject(`{"domainId":10000001,"orgUnitId":` + created.jsonAt("orgUnitId") + `,"orgUnitExternalKey":"east","orgUnitName":"課",
		"email":"t_000000000001@example.com","aliasEmails":[],"i18nNames":[],"description":null,"visible":true,
		"parentOrgUnitId":null,"parentExternalKey":null,"displayOrder":1,"displayLevel":1,"canReceiveExternalMail":false,
		"useMessage":false,"useNote":false,"useCalendar":false,"useTask":false,"useFolder":false,"useServiceNotification":false,
		"membersAllowedToUseOrgUnitEmailAsRecipient":[],"membersAllowedToUseOrgUnitEmailAsSender":[]}`)
	assertEqual(t, "difference", cmp.Diff(want, mustParseObject(created.body)), "")
	assertEqual(t, "read back", s.callAPI("GET"+eastTeamPath, noBody).body, created.body)
}

func TestTeamRefusals(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.addMember("mori", noProperties)
	s.expectEachValueRefused("POST /orgunits", teamJSON("east", noProperties), map[string][]string{
		"domainId":           {"7", "null"},
		"orgUnitName":        {"null", `"a#"`, jsonStringOfLength(101)},
		"orgUnitExternalKey": {`"a/b"`},
		"displayOrder":       {"null", "0"},
		"description":        {jsonStringOfLength(161)},
		"email":              {`"a@x"`, `"_a@x"`, `"a.@x"`, `"a..b@x"`, `"` + strings.Repeat("a", 65) + `@x"`},
		"aliasEmails":        {`["x"]`, "[" + repeatWithCommas(`"ab@x"`, 21) + "]"},
		"i18nNames":          {`[{"language":"en_US"}]`},
		"parentOrgUnitId":    {`"none"`, `"externalKey:subsidiary"`},
		"useFolder":          {"true"},

		"membersAllowedToUseOrgUnitEmailAsSender": {`[{"userId":"nobody"}]`, `[{}]`},
	})
	s.addTeam("subsidiary", noProperties).expectError(409, "orgUnitExternalKey")
	s.addTeam("east", `"email":"mori@example.com"`).expectError(409, "email")
	s.addTeam("east", `"email":"#east!@example.com","aliasEmails":["higashi@example.com"]`).expectStatus(201)
	s.callAPI("POST /users", memberJSON("higashi", noProperties)).expectError(409, "email")
	s.callAPIAfter1s("PATCH"+eastTeamPath, `{"email":null}`).expectError(400, "email")
}

func TestMovingTeams(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Behaviour: sandbox.Behaviour{MoveKeepsOmittedParent: true}})
	s.addTeam("east", parentProperty("sales")).expectJSON("parentOrgUnitId", s.callAPI("GET"+salesTeamPath, noBody).jsonAt("orgUnitId"), "displayLevel", "2")
	s.moveTeam("sales", parentProperty("east")).expectError(400, "itself")
	s.moveTeam("sales", parentProperty("sales")).expectError(400, "itself")
	s.callAPIAfter1s("POST"+salesTeamPath+"/move", "{"+parentProperty("hr")+"}").expectError(400, "displayOrder")
	s.moveTeam("sales", parentProperty("hr")).expectStatus(200).expectJSON("parentExternalKey", `"hr"`)
	s.callAPIAfter1s("PATCH"+salesTeamPath, `{"orgUnitExternalKey":"trade","parentOrgUnitId":null}`).expectStatus(200)
	s.callAPI("GET"+eastTeamPath, noBody).expectJSON("displayLevel", "3", "parentExternalKey", `"trade"`)
	s.moveTeam("east", `"parentOrgUnitId":null`).expectJSON("displayLevel", "1", "parentOrgUnitId", "null", "parentExternalKey", "null")
}

func TestTreeIsFifteenDeep(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.addTeam("d1", noProperties).expectStatus(201)
	for depth := 2; depth <= 15; depth++ {
		s.addTeam(fmt.Sprint("d", depth), parentProperty(fmt.Sprint("d", depth-1))).expectJSON("displayLevel", fmt.Sprint(depth))
	}
	s.addTeam("east", parentProperty("d15")).expectError(400, "15 levels")
	s.addTeam("east", parentProperty("sales")).expectStatus(201)
	s.moveTeam("sales", parentProperty("d14")).expectError(400, "15 levels")
	s.moveTeam("sales", parentProperty("d13")).expectStatus(200)
}

func TestNothingIsVisibleUnderAHiddenTeam(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.callAPIAfter1s("PATCH"+salesTeamPath, `{"visible":false}`).expectStatus(200)
	s.addTeam("east", parentProperty("sales")).expectError(400, "hidden parent")
	s.addTeam("east", parentProperty("sales")+`,"visible":false`).expectStatus(201)
	s.callAPIAfter1s("PATCH"+eastTeamPath, `{"visible":true}`).expectError(400, "hidden parent")
	s.moveTeam("hr", parentProperty("sales")).expectError(400, "hidden parent")
}

func TestRenumberingKeepsSiblingsInARow(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Behaviour: sandbox.Behaviour{RenumbersTeams: true}})
	orders := func(keys ...string) string {
		var all string
		for _, key := range keys {
			all += s.callAPI("GET /orgunits/externalKey:"+key, noBody).jsonAt("displayOrder")
		}
		return all
	}
	s.addTeam("east", `"displayOrder":2`).expectStatus(201)
	assertEqual(t, "after a create", orders("sales", "east", "osaka", "dev", "hr"), "12345")
	s.moveTeam("sales", parentProperty("hr")+`,"displayOrder":5`).expectStatus(200)
	assertEqual(t, "after a move", orders("east", "osaka", "dev", "hr", "sales"), "12341")
	s.callAPIAfter1s("DELETE"+eastTeamPath, noBody).expectStatus(204)
	assertEqual(t, "after a delete", orders("osaka", "dev", "hr"), "123")
}

func TestDeletingATeam(t *testing.T) {
	for _, behaviour := range []sandbox.Behaviour{sandbox.Forgiving(), sandbox.Awkward()} {
		s := startSandbox(t, sandbox.Options{Behaviour: behaviour})
		s.callAsAdmin("POST /orgunits", teamJSON("east", parentProperty("sales"))).expectStatus(201)
		s.addMember("mori", membershipsProperty(`{"orgUnitId":"externalKey:east"},{"orgUnitId":"externalKey:hr"}`))
		s.callAPIAfter1s("DELETE"+salesTeamPath, noBody).expectError(400, "has members")
		s.callAPI("DELETE"+moriPath, noBody).expectStatus(204)
		s.callAPIAfter1s("DELETE"+salesTeamPath, noBody).expectStatus(204)
		s.callAPI("GET"+eastTeamPath, noBody).expectStatus(404)
		s.callAPIAfter1s("DELETE"+salesTeamPath, noBody).expectStatus(404)
		s.callAsAdmin("POST"+moriPath+"/undelete", noBody).expectJSON("organizations.0.orgUnits.#", "1", "organizations.0.orgUnits.0.primary", "true")
	}
}

func TestTeamMembers(t *testing.T) {
	s := startSandbox(t, sandbox.Options{PageSize: 1})
	s.callAsAdmin("DELETE /users/"+s.addMember("ueda", membershipsProperty(salesManagerMembershipJSON)), noBody).expectStatus(204)
	id := s.addMember("mori", membershipsProperty(salesManagerMembershipJSON))
	s.addMember("hara", membershipsProperty(`{"orgUnitId":"externalKey:sales"}`))
	s.addMember("kudo", noProperties)
	s.callAPI("GET"+salesTeamPath+"/members", noBody).expectJSON("members",
		`[{"isManager":true,"useTeamFeature":true,"userExternalKey":"mori","userId":"`+id+`","visible":true}]`)
	assertEqual(t, "members", fmt.Sprint(s.propertyFromAllPages("GET"+salesTeamPath+"/members", "members", "userExternalKey")), "[mori hara]")
}

func TestSwitchingOffErasesData(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.addMember("mori", noProperties)
	const on = `"useMessage":true,"useNote":true,"useTask":true`
	teamID := s.addTeam("east", on).expectStatus(201).textAt("orgUnitId")
	groupID := s.callAPI("POST /groups", groupJSON("club", on)).expectStatus(201).textAt("groupId")
	s.callAPIAfter1s("PATCH"+eastTeamPath, `{"useMessage":false}`).expectError(400, "useNote needs useMessage")
	s.callAPIAfter1s("PATCH"+eastTeamPath, `{"useNote":false,"useFolder":false}`).expectStatus(200)
	s.callAsAdmin("PATCH"+clubGroupPath, `{"useNote":false}`).expectStatus(200)
	s.callAPI("PATCH"+clubGroupPath, `{"useMessage":false,"useTask":false}`).expectStatus(200)
	s.callAPIAfter1s("DELETE"+eastTeamPath, noBody).expectStatus(204)
	assertEqual(t, "erased", fmt.Sprint(s.ErasedData()),
		fmt.Sprintf("[orgunit %s: useNote group %[2]s: useMessage group %[2]s: useTask]", teamID, groupID))
}

func TestIgnoredPropertiesCoverTeamWrites(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Behaviour: sandbox.Awkward(), IgnoredProperties: []string{"email", "parentOrgUnitId"}})
	s.callAsAdmin("POST /orgunits", teamJSON("east", parentProperty("sales")+`,"email":"east@example.com"`)).expectStatus(201)
	s.callAPIAfter1s("PATCH"+eastTeamPath, `{"email":"west@example.com"}`).expectStatus(200).expectJSON("email", `"east@example.com"`)
	s.moveTeam("east", parentProperty("hr")).expectStatus(200).expectJSON("parentExternalKey", `"sales"`)
}
