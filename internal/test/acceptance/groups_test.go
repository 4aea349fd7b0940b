package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func membershipHCL(name, member string, more ...string) string {
	return resourceHCL("lineworks_group_member", name, map[string]string{"group_id": `"externalKey:g"`, "member_id": member}, more)
}

func (r *run) addGroup(key, members string) string {
	r.Helper()
	return r.console(http.MethodPost, "/groups", fmt.Sprintf(
		`{"domainId": 10000001, "groupName": %[1]q, "groupExternalKey": %[1]q, "administrators": [{"userId": "<user:boss>"}], "members": [%s]}`, key, members)).text("groupId")
}

func TestAGroupsListsChangeOneEntryAtATime(t *testing.T) {
	underBothProfiles(t, sandbox.Options{PageSize: 1}, func(r *run) {
		r.addBossAndPeer()
		r.addGroup("other", "")
		with := func(administrators, members string) string {
			return r.withIDs(groupHCL("g", `external_key = "g"`, "administrators = ["+administrators+"]", "members = ["+members+"]"))
		}
		const keys = `{ id = "Boss@example.com" }, { id = "externalKey:dev", type = "ORGUNIT" }, { id = "externalKey:other", type = "GROUP" }`
		const ids = `{ id = "<group:other>", type = "GROUP" }, { id = "<team:dev>", type = "ORGUNIT" }, { id = "<user:boss>", type = "USER" }`
		r.apply(with(`"boss@example.com"`, keys))
		r.plansEmptyFor(with(`"<user:boss>"`, ids))
		r.terraform(0, "state", "rm", "lineworks_group.g")
		r.terraform(0, "import", "lineworks_group.g", "externalKey:g")
		r.plansEmptyFor(with(`"boss@example.com"`, keys))

		r.apply(with(`"<user:peer>"`, `{ id = "<user:boss>" }, { id = "<user:peer>" }, { id = "<team:dev>", type = "ORGUNIT" }`))
		r.wrote(`POST /groups/<group:g>/administrators {"userId": "<user:peer>"}`, `DELETE /groups/<group:g>/administrators/<user:boss>`,
			`POST /groups/<group:g>/members {"id": "<user:peer>", "type": "USER"}`, `DELETE /groups/<group:g>/members/<group:other>`)

		r.console(http.MethodPost, "/groups/externalKey:g/members", `{"id": "<team:hr>", "type": "ORGUNIT"}`)
		r.console(http.MethodPost, "/groups/externalKey:g/administrators", `{"userId": "<user:boss>"}`)
		r.savePlan(with(`"externalKey:PEER"`, ""))
		r.console(http.MethodDelete, "/groups/externalKey:g/members/<user:boss>?type=USER", "")
		r.applySaved()
		r.plansEmpty()
		r.holds(r.get("/groups/externalKey:g"), `{"members": [], "administrators": [{"userId": "<user:peer>"}]}`)
		r.apply(with(`"externalKey:PEER"`, `{ id = "externalKey:PEER" }`))
		r.planFails(with("", "")).Says("at least one administrator")
	})
}

func TestChangingOneMemberOfTwoThousandIsOneRequest(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.addBossAndPeer()
	var entries []string
	for i := range 2000 {
		r.must(r.server.Seed("/users", fmt.Sprintf(`{"userId": "u%[1]d", "email": "u%[1]d@example.com", "userName": {"lastName": "U"}}`, i)))
		entries = append(entries, fmt.Sprintf(`{"id": "u%d", "type": "USER"}`, i))
	}
	id := r.addGroup("g", strings.Join(entries, ","))
	r.write("members.json", "["+strings.Join(entries[1:], ",")+"]")
	config := r.withIDs(groupHCL("g", `external_key = "g"`, `administrators = ["<user:boss>"]`, `members = jsondecode(file("members.json"))`))
	r.savePlan(config + importHCL("lineworks_group.g", id)).Says("1 to import, 0 to add, 1 to change")
	r.applySaved()
	r.wrote("DELETE /groups/" + id + "/members/u0")
	equal(r, "requests, with the sign-in", len(r.server.Requests()), 2)
}

func TestAMembershipIsImportedOnlyByAThreePartID(t *testing.T) {
	underBothProfiles(t, sandbox.Options{PageSize: 1}, func(r *run) {
		r.addBossAndPeer()
		r.addGroup("g", `{"id": "<team:hr>", "type": "ORGUNIT"}, {"id": "<user:boss>", "type": "USER"}`)
		r.configure(membershipHCL("boss", `"Boss@example.com"`))
		r.terraform(1, "import", "lineworks_group_member.boss", "boss").Says("<group>/<type>/<member>")
		r.terraform(0, "import", "lineworks_group_member.boss", r.withIDs("<group:g>/USER/<user:boss>"))
		r.plansEmpty()
		r.apply("")
		r.holds(r.get("/groups/externalKey:g"), `{"members": [{"id": "<team:hr>"}]}`)
	})
}

func TestAMailListThatRepliesNeverShowIsNoDrift(t *testing.T) {
	r := start(t, sandbox.Options{Behaviour: sandbox.Awkward(), IgnoredProperties: []string{"toExternalEmails"}})
	r.addBossAndPeer()
	r.apply(groupHCL("g", `to_external_emails = ["out@example.org"]`)).Lacks("did not take")
}

func TestARefusedMemberOfADynamicGroupIsExplained(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addBossAndPeer()
		id := r.addGroup("g", `{"id": "<user:boss>", "type": "USER"}`)
		r.server.MakeDynamic(id)
		const advice = `unmanaged_attributes = ["members"]`
		r.applyFails(membershipHCL("x", `"peer@example.com"`)).Says("may be a dynamic group", advice)
		with := func(members string) string {
			return groupHCL("g", `external_key = "g"`, members) + importHCL("lineworks_group.g", id)
		}
		r.applyFails(with(`members = [{ id = "boss@example.com" }, { id = "peer@example.com" }]`)).Says("may be a dynamic group", advice)
		r.apply(with(advice))
		r.wrote()
	})
}
