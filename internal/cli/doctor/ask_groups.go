package doctor

import (
	"net/http"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// This file holds experiments on a temporary group. A function that returns (bool, error) reports whether the API behaves as its
// name says. oneOf(no, yes, reason) returns yes if exactly one of the two is true, and otherwise reason as an error.
// refuses(trial, control) is true if trial gets a 400 and control succeeds. m is a temporary member.

// refusesEmptyGroup was answered when the group was created, which is first tried without members.
func refusesEmptyGroup(group *object) (bool, error) { return group.probe.emptyGroupRefused, nil }

func omitsEmptyMailLists(group *object) (bool, error) {
	shown, missing := true, true
	for _, key := range []string{"toExternalEmails", "membersAllowedToUseGroupEmailAsRecipient", "membersAllowedToUseGroupEmailAsSender"} {
		shown, missing = shown && group.created.at(key).isArray(), missing && group.created.at(key).missing()
	}
	return oneOf(shown, missing, "the lists are `null`, or differ from each other")
}

func emptyLastCursor(group *object) (bool, error) {
	// await repeats the read until the group is found, since reads lag behind a create.
	page, err := group.probe.await(group.call(http.MethodGet, "/administrators", ""), found)
	if err != nil {
		return false, err
	}
	cursor := page.at("responseMetaData").at("nextCursor")
	if cursor.missing() {
		return false, inconclusiveError("the last page has no `nextCursor`")
	}
	return oneOf(cursor.is("null"), cursor.is(`""`), "a list of one entry has a further page")
}

func join(group *object, reference string) step {
	// The ? takes reference, as a JSON string.
	return group.call(http.MethodPost, "/members", `{"id": ?, "type": "USER"}`, reference)
}

func listsTakeOnlyIDs(group, m *object) (bool, error) {
	// m.key() refers to the member by external key.
	return refuses(join(group, m.key()), join(group, m.id))
}

// absentMemberAnswers400 twice removes the member whom listsTakeOnlyIDs added. The first time proves that the request is valid.
func absentMemberAnswers400(group, m *object) (bool, error) {
	r := group.probe.rawRequest(groups, group.id, http.MethodDelete, "/members/{entry}")
	r.Entry = jsonfield.Text(m.id)
	r.Query.Set("type", "USER")
	leave := group.probe.request(r)
	if err := leave.run(); err != nil {
		return false, err
	}
	err := leave.run()
	if err != nil && !isRejected(err) {
		return false, err
	}
	return oneOf(hasStatus(err, http.StatusNotFound), hasStatus(err, http.StatusBadRequest), "the answer is neither 404 nor 400")
}

func refusesDeletingMissingGroup(group *object) (bool, error) {
	if _, err := group.deletePermanently(); err != nil {
		return false, err
	}
	_, err := group.deletePermanently()
	if lineworks.IsGone(err) {
		return true, nil
	}
	return false, err
}
