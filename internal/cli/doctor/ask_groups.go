package doctor

import (
	"net/http"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// This file holds the probe's experiments on a temporary group and a temporary member, m. A function that returns (bool, error) reports
// whether the API behaves as its name says. In a request body, each ? is replaced by the next argument.

// refusesEmptyGroup was answered when the group was created, which is first tried without members.
func refusesEmptyGroup(group *tempObject) (bool, error) { return group.probe.emptyGroupRefused, nil }

func omitsEmptyMailLists(group *tempObject) (bool, error) {
	shown, missing := true, true
	for _, key := range []string{"toExternalEmails", "membersAllowedToUseGroupEmailAsRecipient", "membersAllowedToUseGroupEmailAsSender"} {
		shown, missing = shown && group.createReply.field(key).isArray(), missing && group.createReply.field(key).isMissing()
	}
	return noOrYes(shown, missing, "the lists are `null`, or differ from each other")
}

// emptyLastCursor reports whether the last page of a list has "" as its nextCursor, rather than null.
func emptyLastCursor(group *tempObject) (bool, error) {
	// Reads lag behind a create, so the group may not be found at first.
	page, err := group.probe.pollUntil(group.request(http.MethodGet, "/administrators", noBody), isPresent)
	if err != nil {
		return false, err
	}
	cursor := page.field("responseMetaData").field("nextCursor")
	if cursor.isMissing() {
		return false, inconclusiveError("the last page has no `nextCursor`")
	}
	return noOrYes(cursor.isLiteral("null"), cursor.isLiteral(`""`), "a list of one entry has a further page")
}

func addGroupMember(group *tempObject, reference string) step {
	return group.request(http.MethodPost, "/members", `{"id": ?, "type": "USER"}`, reference)
}

// listsTakeOnlyIDs adds the member by external key (the trial), and if that is refused, by ID (the control).
func listsTakeOnlyIDs(group, m *tempObject) (bool, error) {
	return refusesTrialButNotControl(addGroupMember(group, m.externalKeyReference()), addGroupMember(group, m.id))
}

// absentMemberAnswers400 twice removes the member whom listsTakeOnlyIDs added. The first time proves that the request is valid.
func absentMemberAnswers400(group, m *tempObject) (bool, error) {
	r := group.probe.rawRequest(groups, group.id, http.MethodDelete, "/members/{entry}")
	r.EntryID = jsonfield.Text(m.id)
	r.Query.Set("type", "USER")
	removeMember := group.probe.newStep(r)
	if err := removeMember.run(); err != nil {
		return false, err
	}
	err := removeMember.run()
	if err != nil && !isRejected(err) {
		return false, err
	}
	return noOrYes(hasStatus(err, http.StatusNotFound), hasStatus(err, http.StatusBadRequest), "the answer is neither 404 nor 400")
}

func refusesDeletingMissingGroup(group *tempObject) (bool, error) {
	if _, err := group.deletePermanently(); err != nil {
		return false, err
	}
	_, err := group.deletePermanently()
	if lineworks.IsGone(err) {
		return true, nil
	}
	return false, err
}
