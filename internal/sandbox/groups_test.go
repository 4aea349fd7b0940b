package sandbox_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-lineworks/internal/sandbox"
)

const club = " /groups/externalKey:club"

// group is a small valid body for a group that has mori as its administrator and its one member.
func group(key, properties string) string {
	return overlay(fmt.Sprintf(`{"domainId":10000001,"groupName":%[1]q,"groupExternalKey":%[1]q,
		"administrators":[{"userId":"mori@example.com"}],"members":[{"id":"externalKey:mori","type":"USER"}]}`, key), properties)
}

func entry(id, entryType string) string { return fmt.Sprintf(`{"id":%q,"type":%q}`, id, entryType) }

// seedCrowd adds the members u0, u1 and so on, and the group crowd that has them all.
func (s *tenant) seedCrowd(size int) {
	s.t.Helper()
	entries := make([]string, size)
	for i := range entries {
		s.must(s.Seed("/users", fmt.Sprintf(`{"userId":"u%d"}`, i)))
		entries[i] = entry(fmt.Sprint("u", i), "USER")
	}
	s.must(s.Seed("/groups", `{"groupId":"crowd","administrators":[{"userId":"u0"}],"members":[`+strings.Join(entries, ",")+`]}`))
}

// everyPage follows the cursors of a list, and returns one property of each item.
func (s *tenant) everyPage(call, listKey, property string) []string {
	s.t.Helper()
	var values []string
	for cursor := ""; ; {
		page := s.api(call+"?cursor="+url.QueryEscape(cursor), "").is(200)
		for _, item := range parse(page.body)[listKey].([]any) {
			values = append(values, fmt.Sprint(item.(sandbox.Object)[property]))
		}
		if cursor = page.text("responseMetaData.nextCursor"); cursor == "" || cursor == "null" {
			return values
		}
	}
}

func TestSmallestGroupGetsDefaults(t *testing.T) {
	s := start(t, sandbox.Options{})
	id := s.addMember("mori", "")
	created := s.api("POST /groups", group("club", "")).is(201)
	want := parse(`{"domainId":10000001,"groupId":` + created.at("groupId") + `,"groupExternalKey":"club","groupName":"club",
		"administrators":[{"userId":"` + id + `","userExternalKey":"mori"}],"members":[{"id":"` + id + `","type":"USER","externalKey":"mori"}],
		"description":null,"visible":true,"serviceManageable":true,"useServiceNotification":false,
		"useMessage":false,"useNote":false,"useCalendar":false,"useTask":false,"useFolder":false,
		"useMail":false,"groupEmail":null,"aliasEmails":[],"canReceiveExternalMail":false,"toExternalEmails":[],
		"membersAllowedToUseGroupEmailAsRecipient":[],"membersAllowedToUseGroupEmailAsSender":[]}`)
	equal(t, "difference", cmp.Diff(want, parse(created.body)), "")
	s.api("GET /groups", "").has("groups", "["+created.body+"]")
}

func TestGroupRefusals(t *testing.T) {
	s := start(t, sandbox.Options{})
	id := s.addMember("mori", "")
	s.console("DELETE /users/"+s.addMember("hara", ""), "").is(204)
	s.api("POST /groups", group("band", `"groupEmail":"band@example.com"`)).is(201)
	before := s.api("POST /groups", group("club", "")).is(201).body
	s.refusesEach("PATCH"+club, `{"description":"changed"}`, map[string][]string{
		"groupName":        {`""`, long(101)},
		"description":      {long(301)},
		"useCalendar":      {"true"},
		"groupEmail":       {`"x"`},
		"toExternalEmails": {`[""]`, `["x"]`},
		"administrators":   {"null", "[]", `[{"userId":"externalKey:hara"}]`},
		"members": {
			"null", `[{"id":"` + id + `"}]`, "[" + entry(id, "TEAM") + "]", "[" + entry(id, "GROUP") + "]",
			"[" + entry("externalKey:club", "GROUP") + "]", "[" + entry(id, "USER") + "," + entry("mori@example.com", "USER") + "]",
		},
	})
	s.api("PATCH"+club, `{"groupName":"BAND"}`).refuses(409, "groupName")
	s.api("PATCH"+club, `{"groupExternalKey":"band"}`).refuses(409, "groupExternalKey")
	s.api("PATCH"+club, `{"aliasEmails":["band@example.com"]}`).refuses(409, "aliasEmails")
	equal(t, "the group after refused writes", s.api("GET"+club, "").body, before)

	s.api("PATCH"+club, `{"groupName":"CLUB"}`).is(200)
	s.api("PATCH /groups/externalKey:band", `{"groupEmail":""}`).is(200).has("groupEmail", "null")
}

func TestChangingOneGroupMember(t *testing.T) {
	s := start(t, sandbox.Options{})
	id := s.addMember("mori", "")
	s.api("POST /groups", group("club", "")).is(201)
	equal(t, "body", s.api("POST"+club+"/members", entry("externalKey:hr", "ORGUNIT")).is(201).body, "")
	s.api("POST"+club+"/members", entry(id, "USER")).refuses(409, "already exist")
	s.api("POST"+club+"/members", entry("nobody", "USER")).refuses(400, "nobody")
	s.api("POST /groups/none/members", entry(id, "USER")).is(404)
	s.api("DELETE"+club+"/members/"+id, "").refuses(400, "type")
	s.api("DELETE"+club+"/members/"+id+"?type=user", "").refuses(400, "type")
	s.api("DELETE"+club+"/members/"+id+"?type=GROUP", "").is(404)
	s.api("DELETE"+club+"/members/mori%40example.com?type=USER", "").is(204)
	s.api("GET"+club+"/members", "").has("members.#", "1", "members.0.externalKey", `"hr"`, "members.0.type", `"ORGUNIT"`)
}

func TestAGroupKeepsAnAdministrator(t *testing.T) {
	s := start(t, sandbox.Options{Behaviour: sandbox.Awkward()})
	s.addMember("mori", "")
	hara := `{"userId":"` + s.addMember("hara", "") + `"}`
	s.console("POST /groups", group("club", "")).is(201)
	const administrators = club + "/administrators"
	s.api("DELETE"+administrators+"/externalKey:mori", "").refuses(400, "last administrator")
	s.api("POST"+administrators, `{"userId":"externalKey:hara"}`).refuses(400, "not the ID")
	s.api("POST"+administrators, hara).is(201)
	s.api("POST"+administrators, hara).is(409)
	s.api("DELETE"+administrators+"/externalKey:mori", "").is(204)
	equal(t, "administrators", fmt.Sprint(s.everyPage("GET"+administrators, "administrators", "userExternalKey")), "[hara]")
}

func TestWhatIsDeletedLeavesItsGroups(t *testing.T) {
	const senders = "membersAllowedToUseOrgUnitEmailAsSender"
	s := start(t, sandbox.Options{})
	id := s.addMember("mori", "")
	s.addTeam("east", under("sales")+`,"`+senders+`":[{"userId":"externalKey:mori"}]`).has(senders, `[{"userId":"`+id+`"}]`)
	s.api("POST /groups", group("band", "")).is(201)
	s.api("POST /groups", group("club", `"members":[`+strings.Join([]string{
		entry(id, "USER"), entry(s.addMember("hara", ""), "USER"), entry(s.addMember("kudo", ""), "USER"), entry(s.addMember("ueda", ""), "USER"),
		entry("externalKey:east", "ORGUNIT"), entry("externalKey:band", "GROUP"),
	}, ",")+"]")).is(201)

	s.api("DELETE"+mori, "").is(204)
	s.api("POST"+mori+"/undelete", "").is(200)
	s.api("GET"+east, "").has(senders, "[]")
	s.api("DELETE /users/externalKey:hara/forcedelete", "").is(204)
	s.api("POST /users/externalKey:kudo/move", toSecond).is(200)
	s.api("POST /users/externalKey:ueda/move", overlay(toSecond, `"preserveGroup":true`)).is(200)
	s.paced("DELETE"+sales, "").is(204)
	s.api("DELETE /groups/externalKey:band", "").is(204)
	s.api("PATCH"+club, `{"visible":false}`).is(200).has("members.#", "1", "members.0.externalKey", `"ueda"`, "administrators", "[]")
}

func TestLargeGroupIsCutButPagesWhole(t *testing.T) {
	s := start(t, sandbox.Options{Behaviour: sandbox.Awkward(), PageSize: 50})
	s.seedCrowd(2000)
	s.api("GET /groups", "").has("groups.0.members.#", "50")
	s.api("PATCH /groups/crowd", `{"description":"全員"}`).has("members.#", "50")
	s.api("DELETE /groups/crowd/members/u1000?type=USER", "").is(204)
	ids := s.everyPage("GET /groups/crowd/members", "members", "id")
	equal(t, "members", fmt.Sprint(len(ids), ids[999:1001]), "1999 [u999 u1001]")
	s.console("GET /groups/crowd", "").has("members.#", "1999")
}

func TestAMemberJoinsAtMost2000Groups(t *testing.T) {
	s := start(t, sandbox.Options{})
	joined := entry(s.addMember("mori", ""), "USER")
	for range 1999 {
		s.must(s.Seed("/groups", `{"members":[`+joined+`]}`))
	}
	s.api("POST /groups", group("band", "")).is(201)
	s.api("PATCH /groups/externalKey:band", `{"members":[`+joined+`]}`).is(200)
	s.api("POST /groups", group("club", "")).refuses(403, "2000 groups")
	s.api("POST /groups", group("club", `"members":[]`)).is(201)
	s.api("POST"+club+"/members", joined).refuses(403, "2000 groups")
}
