package doctor

import (
	"errors"
	"net/http"
	"strconv"

	"terraform-provider-lineworks/internal/lineworks"
)

// This file holds experiments on temporary teams. A function that returns (bool, error) reports whether the API behaves as its name says.
// In a request body, each ? is replaced by the next argument. A trial is the request under test, and its control is a like one that must succeed.
// An object's probe is the run of experiments that created it. noOrYes takes the evidence for no, that for yes, and the error if they do not decide.

// subTeamDisplayOrder is sent when the sub-team is created. It has no siblings, so a server that renumbers returns 1.
const subTeamDisplayOrder = 7

// patchTeam adds the team's email, which the vendor documents as required in a PATCH.
func patchTeam(team *tempObject, properties string) step {
	return team.patch(`{"email": ?, `+properties+`}`, team.createReply.field("email").text())
}

func hideTeam(team *tempObject) step {
	return patchTeam(team, `"visible": false`).expectBody(func(n rawJSON) bool { return n.field("visible").isLiteral("false") })
}

func refusesHidingParent(parent, child *tempObject) (bool, error) {
	if !parent.createReply.field("visible").isLiteral("true") || !child.createReply.field("visible").isLiteral("true") {
		return false, inconclusiveError("a new team is not visible")
	}
	refused, err := refusesTrialButNotControl(hideTeam(parent), hideTeam(child).then(hideTeam(parent)))
	if refused || err != nil {
		return refused, err
	}
	// Hiding the parent was accepted. pollUntil gives an inconclusiveError if no read shows that the child was hidden with it.
	_, err = child.probe.pollUntil(child.read(), func(n rawJSON) bool { return n.field("visible").isLiteral("false") })
	if _, stillVisible := errors.AsType[inconclusiveError](err); stillVisible {
		_ = hideTeam(child).run() // The answer is the same either way.
		err = inconclusiveError("accepted, but reads do not show the sub-team hidden")
	}
	return false, err
}

func renumbersTeams(child *tempObject) (bool, error) {
	order := child.createReply.field("displayOrder").number()
	return noOrYes(order == subTeamDisplayOrder, order == 1, "an only child is neither where it was put nor first")
}

func teamPatchNeedsEmail(team *tempObject) (bool, error) {
	return refusesTrialButNotControl(team.patch(`{"description": "probe"}`), patchTeam(team, `"description": "probe"`))
}

// refusesPlacementInPatch sends the team's current parent, so that the team cannot end up under a real one even if the server obeys.
func refusesPlacementInPatch(parent, child *tempObject) (bool, error) {
	const order = subTeamDisplayOrder + 1
	r, err := patchTeam(child, child.probe.fillJSON(`"parentOrgUnitId": ?, "displayOrder": `+strconv.Itoa(order), parent.id))()
	if err == nil && r.field("displayOrder").number() == order {
		return false, inconclusiveError("the PATCH changed `displayOrder`")
	}
	return refusesTrialButNotControl(func() (reply, error) { return r, err }, patchTeam(child, `"description": "probe"`))
}

func moveKeepsOmittedParent(parent, child *tempObject) (bool, error) {
	// displayOrderAfterAll is beyond every real team, so none shifts if the child lands at the top level.
	r, err := child.request(http.MethodPost, "/move", `{"displayOrder": `+displayOrderAfterAll+`}`).expectBody(child.matchesID)()
	if err != nil {
		return false, err
	}
	shown := r.field("parentOrgUnitId")
	return noOrYes(shown.isNullOrEmptyString(), shown.text() == parent.id, errNotInReply)
}

// restrictionRoute ends the route of the setting that limits how much of the org chart a team's members see.
const restrictionRoute = "/orgunit-access-restrict"

func unsetRestrictionAnswers404(team *tempObject) (bool, error) {
	if _, err := team.probe.pollUntil(team.read(), team.matchesID); err != nil {
		return false, err
	}
	r, err := team.request(http.MethodGet, restrictionRoute, noBody)()
	if err != nil && !hasStatus(err, http.StatusNotFound) {
		return false, err
	}
	return noOrYes(r.field("accessRestrictType").isNullOrEmptyString(), err != nil, "the reply has no unset `accessRestrictType`")
}

// refusesRestrictionUpsert tries a PUT of a restriction that is not set, and a POST of one that is.
func refusesRestrictionUpsert(team *tempObject) (bool, error) {
	set := func(method string) error {
		return team.request(method, restrictionRoute, `{"accessRestrictType": "ONLY_ME"}`).run()
	}
	err := set(http.MethodPut)
	putRefused := lineworks.IsGone(err)
	if putRefused {
		err = set(http.MethodPost)
	}
	if err != nil {
		return false, err
	}
	if err = set(http.MethodPost); err != nil && !hasStatus(err, http.StatusConflict) {
		return false, err
	}
	return noOrYes(!putRefused && err == nil, putRefused && err != nil, "only one of the two is refused")
}
