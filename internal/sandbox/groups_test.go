package sandbox_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-lineworks/internal/sandbox"
)

const clubGroupPath = " /groups/externalKey:club"

// groupJSON is a small valid body for a group that has mori as its administrator and its one member.
func groupJSON(key, properties string) string {
	return withProperties(fmt.Sprintf(`{"domainId":10000001,"groupName":%[1]q,"groupExternalKey":%[1]q,
		"administrators":[{"userId":"mori@example.com"}],"members":[{"id":"externalKey:mori","type":"USER"}]}`, key), properties)
}

func groupEntryJSON(id, entryType string) string {
	return fmt.Sprintf(`{"id":%q,"type":%q}`, id, entryType)
}

// seedGroupOfSize adds the members u0, u1 and so on, and the group crowd that has them all.
func (s *testSandbox) seedGroupOfSize(size int) {
	s.t.Helper()
	entries := make([]string, size)
	for i := range entries {
		s.mustSucceed(s.Seed("/users", fmt.Sprintf(`{"userId":"u%d"}`, i)))
		entries[i] = groupEntryJSON(fmt.Sprint("u", i), "USER")
	}
	s.mustSucceed(s.Seed("/groups", `{"groupId":"crowd","administrators":[{"userId":"u0"}],"members":[`+strings.Join(entries, ",")+`]}`))
}

func (s *testSandbox) propertyFromAllPages(call, listKey, property string) []string {
	s.t.Helper()
	var values []string
	for cursor := ""; ; {
		page := s.callAPI(call+"?cursor="+url.QueryEscape(cursor), noBody).expectStatus(200)
		for _, item := range mustParseObject(page.body)[listKey].([]any) {
			values = append(values, fmt.Sprint(item.(sandbox.Object)[property]))
		}
		if cursor = page.textAt("responseMetaData.nextCursor"); cursor == "" || cursor == "null" {
			return values
		}
	}
}

func TestSmallestGroupGetsDefaults(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	id := s.addMember("mori", noProperties)
	created := s.callAPI("POST /groups", groupJSON("club", noProperties)).expectStatus(201)
	want := mustParseObject(`{"domainId":10000001,"groupId":` + created.jsonAt("groupId") + `,"groupExternalKey":"club","groupName":"club",
		"administrators":[{"userId":"` + id + `","userExternalKey":"mori"}],"members":[{"id":"` + id + `","type":"USER","externalKey":"mori"}],
		"description":null,"visible":true,"serviceManageable":true,"useServiceNotification":false,
		"useMessage":false,"useNote":false,"useCalendar":false,"useTask":false,"useFolder":false,
		"useMail":false,"groupEmail":null,"aliasEmails":[],"canReceiveExternalMail":false,"toExternalEmails":[],
		"membersAllowedToUseGroupEmailAsRecipient":[],"membersAllowedToUseGroupEmailAsSender":[]}`)
	assertEqual(t, "difference", cmp.Diff(want, mustParseObject(created.body)), "")
	s.callAPI("GET /groups", noBody).expectJSON("groups", "["+created.body+"]")
}

func TestGroupRefusals(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	id := s.addMember("mori", noProperties)
	s.callAsAdmin("DELETE /users/"+s.addMember("hara", noProperties), noBody).expectStatus(204) // As an administrator does in the Admin console.
	s.callAPI("POST /groups", groupJSON("band", `"groupEmail":"band@example.com"`)).expectStatus(201)
	before := s.callAPI("POST /groups", groupJSON("club", noProperties)).expectStatus(201).body
	s.expectEachValueRefused("PATCH"+clubGroupPath, `{"description":"changed"}`, map[string][]string{
		"groupName":        {`""`, jsonStringOfLength(101)},
		"description":      {jsonStringOfLength(301)},
		"useCalendar":      {"true"},
		"groupEmail":       {`"x"`},
		"toExternalEmails": {`[""]`, `["x"]`},
		"administrators":   {"null", "[]", `[{"userId":"externalKey:hara"}]`},
		"members": {
			"null", `[{"id":"` + id + `"}]`, "[" + groupEntryJSON(id, "TEAM") + "]", "[" + groupEntryJSON(id, "GROUP") + "]",
			"[" + groupEntryJSON("externalKey:club", "GROUP") + "]", "[" + groupEntryJSON(id, "USER") + "," + groupEntryJSON("mori@example.com", "USER") + "]",
		},
	})
	s.callAPI("PATCH"+clubGroupPath, `{"groupName":"BAND"}`).expectError(409, "groupName")
	s.callAPI("PATCH"+clubGroupPath, `{"groupExternalKey":"band"}`).expectError(409, "groupExternalKey")
	s.callAPI("PATCH"+clubGroupPath, `{"aliasEmails":["band@example.com"]}`).expectError(409, "aliasEmails")
	assertEqual(t, "the group after refused writes", s.callAPI("GET"+clubGroupPath, noBody).body, before)

	s.callAPI("PATCH"+clubGroupPath, `{"groupName":"CLUB"}`).expectStatus(200)
	s.callAPI("PATCH /groups/externalKey:band", `{"groupEmail":""}`).expectStatus(200).expectJSON("groupEmail", "null")
}

func TestChangingOneGroupMember(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	id := s.addMember("mori", noProperties)
	s.callAPI("POST /groups", groupJSON("club", noProperties)).expectStatus(201)
	assertEqual(t, "body", s.callAPI("POST"+clubGroupPath+"/members", groupEntryJSON("externalKey:hr", "ORGUNIT")).expectStatus(201).body, "")
	s.callAPI("POST"+clubGroupPath+"/members", groupEntryJSON(id, "USER")).expectError(409, "already exist")
	s.callAPI("POST"+clubGroupPath+"/members", groupEntryJSON("nobody", "USER")).expectError(400, "nobody")
	s.callAPI("POST /groups/none/members", groupEntryJSON(id, "USER")).expectStatus(404)
	s.callAPI("DELETE"+clubGroupPath+"/members/"+id, noBody).expectError(400, "type")
	s.callAPI("DELETE"+clubGroupPath+"/members/"+id+"?type=user", noBody).expectError(400, "type")
	s.callAPI("DELETE"+clubGroupPath+"/members/"+id+"?type=GROUP", noBody).expectStatus(404)
	s.callAPI("DELETE"+clubGroupPath+"/members/mori%40example.com?type=USER", noBody).expectStatus(204)
	s.callAPI("GET"+clubGroupPath+"/members", noBody).expectJSON("members.#", "1", "members.0.externalKey", `"hr"`, "members.0.type", `"ORGUNIT"`)
}

func TestAGroupKeepsAnAdministrator(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Behaviour: sandbox.Awkward()}) // The strictest behaviour, wherever the API's documentation is silent.
	s.addMember("mori", noProperties)
	hara := `{"userId":"` + s.addMember("hara", noProperties) + `"}`
	s.callAsAdmin("POST /groups", groupJSON("club", noProperties)).expectStatus(201)
	const administrators = clubGroupPath + "/administrators"
	s.callAPI("DELETE"+administrators+"/externalKey:mori", noBody).expectError(400, "last administrator")
	s.callAPI("POST"+administrators, `{"userId":"externalKey:hara"}`).expectError(400, "not the ID")
	s.callAPI("POST"+administrators, hara).expectStatus(201)
	s.callAPI("POST"+administrators, hara).expectStatus(409)
	s.callAPI("DELETE"+administrators+"/externalKey:mori", noBody).expectStatus(204)
	assertEqual(t, "administrators", fmt.Sprint(s.propertyFromAllPages("GET"+administrators, "administrators", "userExternalKey")), "[hara]")
}

func TestWhatIsDeletedLeavesItsGroups(t *testing.T) {
	const senders = "membersAllowedToUseOrgUnitEmailAsSender"
	s := startSandbox(t, sandbox.Options{})
	id := s.addMember("mori", noProperties)
	s.addTeam("east", parentProperty("sales")+`,"`+senders+`":[{"userId":"externalKey:mori"}]`).expectJSON(senders, `[{"userId":"`+id+`"}]`)
	s.callAPI("POST /groups", groupJSON("band", noProperties)).expectStatus(201)
	s.callAPI("POST /groups", groupJSON("club", `"members":[`+strings.Join([]string{
		groupEntryJSON(id, "USER"), groupEntryJSON(s.addMember("hara", noProperties), "USER"),
		groupEntryJSON(s.addMember("kudo", noProperties), "USER"), groupEntryJSON(s.addMember("ueda", noProperties), "USER"),
		groupEntryJSON("externalKey:east", "ORGUNIT"), groupEntryJSON("externalKey:band", "GROUP"),
	}, ",")+"]")).expectStatus(201)

	s.callAPI("DELETE"+moriPath, noBody).expectStatus(204)
	s.callAPI("POST"+moriPath+"/undelete", noBody).expectStatus(200)
	s.callAPI("GET"+eastTeamPath, noBody).expectJSON(senders, "[]")
	s.callAPI("DELETE /users/externalKey:hara/forcedelete", noBody).expectStatus(204)
	s.callAPI("POST /users/externalKey:kudo/move", moveToSecondDomainJSON).expectStatus(200)
	s.callAPI("POST /users/externalKey:ueda/move", withProperties(moveToSecondDomainJSON, `"preserveGroup":true`)).expectStatus(200)
	s.callAPIAfter1s("DELETE"+salesTeamPath, noBody).expectStatus(204)
	s.callAPI("DELETE /groups/externalKey:band", noBody).expectStatus(204)
	s.callAPI("PATCH"+clubGroupPath, `{"visible":false}`).expectStatus(200).expectJSON("members.#", "1", "members.0.externalKey", `"ueda"`, "administrators", "[]")
}

func TestLargeGroupIsCutButPagesWhole(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Behaviour: sandbox.Awkward(), PageSize: 50})
	s.seedGroupOfSize(2000)
	s.callAPI("GET /groups", noBody).expectJSON("groups.0.members.#", "50")
	s.callAPI("PATCH /groups/crowd", `{"description":"全員"}`).expectJSON("members.#", "50")
	s.callAPI("DELETE /groups/crowd/members/u1000?type=USER", noBody).expectStatus(204)
	ids := s.propertyFromAllPages("GET /groups/crowd/members", "members", "id")
	assertEqual(t, "members", fmt.Sprint(len(ids), ids[999:1001]), "1999 [u999 u1001]")
	s.callAsAdmin("GET /groups/crowd", noBody).expectJSON("members.#", "1999")
}

func TestAMemberJoinsAtMost2000Groups(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	moriEntry := groupEntryJSON(s.addMember("mori", noProperties), "USER")
	for range 1999 {
		s.mustSucceed(s.Seed("/groups", `{"members":[`+moriEntry+`]}`))
	}
	s.callAPI("POST /groups", groupJSON("band", noProperties)).expectStatus(201)
	s.callAPI("PATCH /groups/externalKey:band", `{"members":[`+moriEntry+`]}`).expectStatus(200)
	s.callAPI("POST /groups", groupJSON("club", noProperties)).expectError(403, "2000 groups")
	s.callAPI("POST /groups", groupJSON("club", `"members":[]`)).expectStatus(201)
	s.callAPI("POST"+clubGroupPath+"/members", moriEntry).expectError(403, "2000 groups")
}
