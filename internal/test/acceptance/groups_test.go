package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:boss> stands for the ID of that object in the sandbox.
// Where the API's behaviour is not known, the forgiving sandbox does what is easiest on a client, and the awkward one what is hardest.

func groupMemberHCL(name, member string, more ...string) string {
	return resourceHCL("lineworks_group_member", name, map[string]string{"group_id": `"externalKey:g"`, "member_id": member}, more)
}

// addGroupToServer creates a group whose name is its external key, and returns its ID. Its administrator, boss@example.com, must exist.
func (r *testRun) addGroupToServer(key, members string) string {
	r.Helper()
	return r.callAsAdmin(http.MethodPost, "/groups", fmt.Sprintf(
		`{"domainId": 10000001, "groupName": %[1]q, "groupExternalKey": %[1]q, "administrators": [{"userId": "<user:boss>"}], "members": [%s]}`,
		key, members)).stringField("groupId")
}

func TestAGroupsListsChangeOneEntryAtATime(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{PageSize: 1}, func(r *testRun) {
		r.addMembersBossAndPeer()
		r.addGroupToServer("other", noMembers)
		groupWith := func(administrators, members string) string {
			return r.expandPlaceholders(groupHCL("g", `external_key = "g"`, "administrators = ["+administrators+"]", "members = ["+members+"]"))
		}
		const membersByKey = `{ id = "Boss@example.com" }, { id = "externalKey:dev", type = "ORGUNIT" }, { id = "externalKey:other", type = "GROUP" }`
		const membersByID = `{ id = "<group:other>", type = "GROUP" }, { id = "<team:dev>", type = "ORGUNIT" }, { id = "<user:boss>", type = "USER" }`
		r.applyAndAssertEmptyPlan(groupWith(`"boss@example.com"`, membersByKey))
		r.assertEmptyPlanFor(groupWith(`"<user:boss>"`, membersByID))
		r.terraform(exitSuccess, "state", "rm", "lineworks_group.g")
		r.terraform(exitSuccess, "import", "lineworks_group.g", "externalKey:g")
		r.assertEmptyPlanFor(groupWith(`"boss@example.com"`, membersByKey))

		r.applyAndAssertEmptyPlan(groupWith(`"<user:peer>"`, `{ id = "<user:boss>" }, { id = "<user:peer>" }, { id = "<team:dev>", type = "ORGUNIT" }`))
		r.assertWrites(`POST /groups/<group:g>/administrators {"userId": "<user:peer>"}`, `DELETE /groups/<group:g>/administrators/<user:boss>`,
			`POST /groups/<group:g>/members {"id": "<user:peer>", "type": "USER"}`, `DELETE /groups/<group:g>/members/<group:other>`)

		r.callAsAdmin(http.MethodPost, "/groups/externalKey:g/members", `{"id": "<team:hr>", "type": "ORGUNIT"}`)
		r.callAsAdmin(http.MethodPost, "/groups/externalKey:g/administrators", `{"userId": "<user:boss>"}`)
		r.savePlan(groupWith(`"externalKey:PEER"`, noMembers))
		r.callAsAdmin(http.MethodDelete, "/groups/externalKey:g/members/<user:boss>?type=USER", noBody)
		r.applySavedPlan()
		r.assertEmptyPlan()
		r.assertIncludesJSON(r.getFromServer("/groups/externalKey:g"), `{"members": [], "administrators": [{"userId": "<user:peer>"}]}`)
		r.applyAndAssertEmptyPlan(groupWith(`"externalKey:PEER"`, `{ id = "externalKey:PEER" }`))
		const noAdministrators = ""
		r.planExpectingError(groupWith(noAdministrators, noMembers)).AssertContains("at least one administrator")
	})
}

func TestChangingOneMemberOfTwoThousandIsOneRequest(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.addMembersBossAndPeer()
	var entries []string
	for i := range 2000 {
		r.must(r.server.Seed("/users", fmt.Sprintf(`{"userId": "u%[1]d", "email": "u%[1]d@example.com", "userName": {"lastName": "U"}}`, i)))
		entries = append(entries, fmt.Sprintf(`{"id": "u%d", "type": "USER"}`, i))
	}
	id := r.addGroupToServer("g", strings.Join(entries, ","))
	r.writeFile("members.json", "["+strings.Join(entries[1:], ",")+"]")
	config := r.expandPlaceholders(groupHCL("g", `external_key = "g"`, `administrators = ["<user:boss>"]`, `members = jsondecode(file("members.json"))`))
	r.savePlan(config + importHCL("lineworks_group.g", id)).AssertContains("1 to import, 0 to add, 1 to change")
	r.applySavedPlan()
	r.assertWrites("DELETE /groups/" + id + "/members/u0")
	assertEqual(r, "requests, with the sign-in", len(r.server.Requests()), 2)
}

func TestAMembershipIsImportedOnlyByAThreePartID(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{PageSize: 1}, func(r *testRun) {
		r.addMembersBossAndPeer()
		r.addGroupToServer("g", `{"id": "<team:hr>", "type": "ORGUNIT"}, {"id": "<user:boss>", "type": "USER"}`)
		r.writeConfig(groupMemberHCL("boss", `"Boss@example.com"`))
		r.terraform(exitError, "import", "lineworks_group_member.boss", "boss").AssertContains("<group>/<type>/<member>")
		r.terraform(exitSuccess, "import", "lineworks_group_member.boss", r.expandPlaceholders("<group:g>/USER/<user:boss>"))
		r.assertEmptyPlan()
		r.applyAndAssertEmptyPlan(emptyConfig)
		r.assertIncludesJSON(r.getFromServer("/groups/externalKey:g"), `{"members": [{"id": "<team:hr>"}]}`)
	})
}

func TestAMailListThatRepliesNeverShowIsNoDrift(t *testing.T) {
	r := startTestRun(t, sandbox.Options{Behaviour: sandbox.Awkward(), IgnoredProperties: []string{"toExternalEmails"}})
	r.addMembersBossAndPeer()
	r.applyAndAssertEmptyPlan(groupHCL("g", `to_external_emails = ["out@example.org"]`)).AssertLacks("did not take")
}

func TestARefusedMemberOfADynamicGroupIsExplained(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMembersBossAndPeer()
		id := r.addGroupToServer("g", `{"id": "<user:boss>", "type": "USER"}`)
		r.server.MakeDynamic(id)
		const advice = `unmanaged_attributes = ["members"]`
		r.applyExpectingError(groupMemberHCL("x", `"peer@example.com"`)).AssertContains("may be a dynamic group", advice)
		groupWith := func(members string) string {
			return groupHCL("g", `external_key = "g"`, members) + importHCL("lineworks_group.g", id)
		}
		r.applyExpectingError(groupWith(`members = [{ id = "boss@example.com" }, { id = "peer@example.com" }]`)).AssertContains("may be a dynamic group", advice)
		r.applyAndAssertEmptyPlan(groupWith(advice))
		r.assertNoWrites()
	})
}
