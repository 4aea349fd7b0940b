package doctor

import (
	"errors"
	"net/http"
	"strconv"

	"terraform-provider-lineworks/internal/lineworks"
)

// This file holds experiments on temporary teams. A function that returns (bool, error) reports whether the API behaves as its name says.
// refuses(trial, control) is true if trial gets a 400 and control succeeds. In a request body, each ? is replaced by the next argument.
// oneOf(no, yes, reason) returns yes if exactly one of the two is true, and otherwise reason as an error.

// subTeamDisplayOrder is sent when the sub-team is created. It has no siblings, so a server that renumbers returns 1.
const subTeamDisplayOrder = 7

// patchTeam adds the team's email, which the vendor documents as required in a PATCH.
func patchTeam(team *object, properties string) step {
	return team.patch(`{"email": ?, `+properties+`}`, team.created.at("email").text())
}

func hide(team *object) step {
	return patchTeam(team, `"visible": false`).expect(func(n node) bool { return n.at("visible").is("false") })
}

func refusesHidingParent(parent, child *object) (bool, error) {
	if !parent.created.at("visible").is("true") || !child.created.at("visible").is("true") {
		return false, inconclusiveError("a new team is not visible")
	}
	refused, err := refuses(hide(parent), hide(child).then(hide(parent)))
	if refused || err != nil {
		return refused, err
	}
	// Hiding the parent was accepted. await gives an inconclusiveError if no read shows that the child was hidden with it.
	_, err = child.probe.await(child.read(), func(n node) bool { return n.at("visible").is("false") })
	if _, stillVisible := errors.AsType[inconclusiveError](err); stillVisible {
		_ = hide(child).run() // The answer is the same either way.
		err = inconclusiveError("accepted, but reads do not show the sub-team hidden")
	}
	return false, err
}

func renumbersTeams(child *object) (bool, error) {
	order := child.created.at("displayOrder").number()
	return oneOf(order == subTeamDisplayOrder, order == 1, "an only child is neither where it was put nor first")
}

func teamPatchNeedsEmail(team *object) (bool, error) {
	return refuses(team.patch(`{"description": "probe"}`), patchTeam(team, `"description": "probe"`))
}

// refusesPlacementInPatch sends the team's current parent, so that the team cannot end up under a real one even if the server obeys.
func refusesPlacementInPatch(parent, child *object) (bool, error) {
	const order = subTeamDisplayOrder + 1
	r, err := patchTeam(child, child.probe.json(`"parentOrgUnitId": ?, "displayOrder": `+strconv.Itoa(order), parent.id))()
	if err == nil && r.at("displayOrder").number() == order {
		return false, inconclusiveError("the PATCH changed `displayOrder`")
	}
	return refuses(func() (reply, error) { return r, err }, patchTeam(child, `"description": "probe"`))
}

func moveKeepsOmittedParent(parent, child *object) (bool, error) {
	// lastDisplayOrder is beyond every real team, so none shifts if the child lands at the top level.
	r, err := child.call(http.MethodPost, "/move", `{"displayOrder": `+lastDisplayOrder+`}`).expect(child.is)()
	if err != nil {
		return false, err
	}
	shown := r.at("parentOrgUnitId")
	return oneOf(shown.unset(), shown.text() == parent.id, errNotShown)
}

// restriction ends the route of the setting that limits how much of the org chart a team's members see.
const restriction = "/orgunit-access-restrict"

func unsetRestrictionAnswers404(team *object) (bool, error) {
	if _, err := team.probe.await(team.read(), team.is); err != nil {
		return false, err
	}
	r, err := team.call(http.MethodGet, restriction, "")()
	if err != nil && !hasStatus(err, http.StatusNotFound) {
		return false, err
	}
	return oneOf(r.at("accessRestrictType").unset(), err != nil, "the reply has no unset `accessRestrictType`")
}

// refusesRestrictionUpsert tries a PUT of a restriction that is not set, and a POST of one that is.
func refusesRestrictionUpsert(team *object) (bool, error) {
	set := func(method string) error {
		return team.call(method, restriction, `{"accessRestrictType": "ONLY_ME"}`).run()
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
	return oneOf(!putRefused && err == nil, putRefused && err != nil, "only one of the two is refused")
}
