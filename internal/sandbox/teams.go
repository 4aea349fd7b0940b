package sandbox

import (
	"errors"
	"fmt"
	"slices"
)

var teams = &resourceType{
	noun: "orgunit", path: "/orgunits", scope: "orgunit", limit: 10_000,
	listKey: "orgUnits", idKey: "orgUnitId", externalKey: "orgUnitExternalKey", nameKey: "orgUnitName", addressKey: "email",
	// roomSchema is what teams share with groups. teamLists are the members who may mail the team's address, or send from it.
	schema: roomSchema(teamLists).with(placementSchema).with(schema{
		"orgUnitName":        required(nameText),
		"orgUnitExternalKey": nullable(externalKeyText),
		"i18nNames":          translations(100),
		"email":              optional(sharedAddress, nil),
		"aliasEmails":        optional(array(20, sharedAddress), list{}),
		"description":        nullable(text(160)),
		"parentExternalKey":  readOnly(nil),
		"displayLevel":       readOnly(1),
	}),
}

func (t *tenant) newTeamAddress(domain int) string {
	t.lastTeamAddress++
	return fmt.Sprintf("t_%012d@%s", t.lastTeamAddress, suffixes[domain])
}

func patchTeam(c *call, current Object) (reply, error) {
	// Only a move changes a team's parent and order. A PATCH refuses or ignores them.
	placement := []string{parentKey, "displayOrder"}
	if err := c.refuseInPatch(placement...); err != nil && c.RefusesPlacementInPatch {
		return reply{}, err
	}
	if c.TeamPatchNeedsEmail && !c.bodyHas("email") {
		return reply{}, missing("email")
	}
	return patchHandler(saveTeam, placement...)(c, current)
}

func saveTeam(c *call, current, next, sent Object) error {
	if current == nil {
		return saveNewTeam(c, next, sent)
	}
	if sent.has("email") && next["email"] == nil {
		return missing("email")
	}
	// Hiding a team hides the visible teams below it too.
	var hiddenToo []Object
	if sent.has("visible") {
		if err := c.tenant.checkVisibility(next); err != nil {
			return err
		}
		if !next.flag("visible") {
			hiddenToo = slices.DeleteFunc(c.tenant.subtree(current)[1:], func(below Object) bool { return !below.flag("visible") })
		}
	}
	if len(hiddenToo) > 0 && c.RefusesHidingParent {
		return invalid("visible", "cannot be false while a sub-orgunit is visible")
	}
	if err := c.saveTeamOrGroup(teamLists, current, next, sent); err != nil {
		return err
	}
	for _, below := range hiddenToo {
		below["visible"] = false
	}
	return nil
}

func saveNewTeam(c *call, team, sent Object) error {
	if err := c.resolveParent(nil, team); err != nil {
		return err
	}
	if team["email"] == nil {
		team["email"] = c.tenant.newTeamAddress(team.integer("domainId"))
	}
	if err := c.saveTeamOrGroup(teamLists, nil, team, sent); err != nil {
		return err
	}
	c.insertAmongSiblings(team)
	return nil
}

func deleteTeam(c *call, team Object) (reply, error) {
	subtree, inSubtree := c.tenant.subtree(team), map[string]bool{}
	for _, each := range subtree {
		inSubtree[each.text(teams.idKey)] = true
	}
	refersToSubtree := func(entry Object) bool { return inSubtree[entry.text(teams.idKey)] }
	everyone := c.tenant.all(members).inOrder
	for _, member := range everyone {
		if !member.flag("isDeleted") && slices.ContainsFunc(membershipsOf(member), refersToSubtree) {
			return reply{}, errors.New("the orgunit or one of its sub-orgunits has members")
		}
	}

	// A deleted member keeps their teams in case they are restored, so remove the erased teams from them too.
	for _, member := range everyone {
		dropMemberships(member, refersToSubtree)
	}
	for _, restriction := range c.tenant.restrictions {
		restriction.dropEntries(specifiedTeams, refersToSubtree)
	}
	for _, each := range subtree {
		c.tenant.erase(teams, each)
		c.tenant.leaveGroups(teams, each)
	}
	c.removeFromSiblings(team)
	return noContent(), nil
}

func listTeamMembers(c *call, team Object) (reply, error) {
	var entries []Object
	// The candidates come from an index of members by team.
	for _, member := range c.tenant.all(members).candidates(membershipTerm(team.text(teams.idKey))) {
		for _, membership := range membershipsOf(member) {
			if membership.text(teams.idKey) != team.text(teams.idKey) || member.flag("isDeleted") {
				continue
			}
			entry := Object{members.idKey: member[members.idKey], members.externalKey: member[members.externalKey]}
			for _, name := range []string{"isManager", "visible", "useTeamFeature"} {
				// A membership stored with Server.Seed may lack the flag, so use its default.
				if entry[name] = membership[name]; entry[name] == nil {
					entry[name] = membershipSchema[name].unset
				}
			}
			entries = append(entries, entry)
		}
	}
	return c.page("members", entries, c.applyDisplaySwitches)
}
