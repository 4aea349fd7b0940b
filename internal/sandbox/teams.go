package sandbox

import (
	"errors"
	"fmt"
	"slices"
)

// teams describes the API's orgunits. teamMailPermissionLists are the properties that list who may receive and send mail at a team's address.
var teams = &resourceType{
	noun: "orgunit", path: "/orgunits", oauthScope: "orgunit", maxPerDomain: 10_000,
	pluralJSONName: "orgUnits", idProperty: "orgUnitId", externalKeyProperty: "orgUnitExternalKey", nameProperty: "orgUnitName", addressProperty: "email",
	schema: teamOrGroupSchema(teamMailPermissionLists).with(placementSchema).with(schema{
		"orgUnitName":        required(nameText),
		"orgUnitExternalKey": nullable(externalKeyText),
		"i18nNames":          translatedNamesUpTo(100),
		"email":              optionalWithDefault(teamOrGroupAddress, nil),
		"aliasEmails":        optionalWithDefault(arrayUpTo(20, teamOrGroupAddress), jsonArray{}),
		"description":        nullable(textUpTo(160)),
		"parentExternalKey":  readOnlyWithDefault(nil),
		"displayLevel":       readOnlyWithDefault(1),
	}),
}

func (t *tenant) newTeamAddress(domain int) string {
	t.lastTeamAddressNumber++
	return fmt.Sprintf("t_%012d@%s", t.lastTeamAddressNumber, mailSuffixByDomain[domain])
}

func patchTeam(c *call, current Object) (reply, error) {
	// Only a move changes a team's parent and order. A PATCH refuses or ignores them.
	ignored := []string{parentIDProperty, "displayOrder"}
	if err := c.refuseInPatch(ignored...); err != nil && c.behaviour.RefusesPlacementInPatch {
		return reply{}, err
	}
	if c.behaviour.TeamPatchNeedsEmail && !c.bodyHas("email") {
		return reply{}, missingError("email")
	}
	return patchHandler(saveTeam, ignored...)(c, current)
}

func saveTeam(c *call, current, toStore, sent Object) error {
	if current == nil {
		return saveNewTeam(c, toStore, sent)
	}
	if sent.has("email") && toStore["email"] == nil {
		return missingError("email")
	}
	// Hiding a team hides the visible teams below it too.
	var hiddenToo []Object
	if sent.has("visible") {
		if err := c.tenant.checkVisibility(toStore); err != nil {
			return err
		}
		if !toStore.flag("visible") {
			hiddenToo = slices.DeleteFunc(c.tenant.subtree(current)[1:], func(below Object) bool { return !below.flag("visible") })
		}
	}
	if len(hiddenToo) > 0 && c.behaviour.RefusesHidingParent {
		return invalidError("visible", "cannot be false while a sub-orgunit is visible")
	}
	if err := c.saveTeamOrGroup(teamMailPermissionLists, current, toStore, sent); err != nil {
		return err
	}
	for _, below := range hiddenToo {
		below["visible"] = false
	}
	return nil
}

func saveNewTeam(c *call, team, sent Object) error {
	if err := c.resolveParent(nothingStored, team); err != nil {
		return err
	}
	if team["email"] == nil {
		team["email"] = c.tenant.newTeamAddress(team.integer("domainId"))
	}
	if err := c.saveTeamOrGroup(teamMailPermissionLists, nothingStored, team, sent); err != nil {
		return err
	}
	c.insertAmongSiblings(team)
	return nil
}

func deleteTeam(c *call, team Object) (reply, error) {
	subtree, inSubtree := c.tenant.subtree(team), map[string]bool{}
	for _, each := range subtree {
		inSubtree[each.text(teams.idProperty)] = true
	}
	refersToSubtree := func(entry Object) bool { return inSubtree[entry.text(teams.idProperty)] }
	everyone := c.tenant.collectionOf(members).inCreationOrder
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
		restriction.dropEntries(specifiedTeamsProperty, refersToSubtree)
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
	for _, member := range c.tenant.collectionOf(members).indexedUnder(membershipIndexTerm(team.text(teams.idProperty))) {
		for _, membership := range membershipsOf(member) {
			if membership.text(teams.idProperty) != team.text(teams.idProperty) || member.flag("isDeleted") {
				continue
			}
			entry := Object{members.idProperty: member[members.idProperty], members.externalKeyProperty: member[members.externalKeyProperty]}
			for _, name := range []string{"isManager", "visible", "useTeamFeature"} {
				// A membership stored with Server.Seed may lack the flag, so use its default.
				if entry[name] = membership[name]; entry[name] == nil {
					entry[name] = membershipSchema[name].defaultValue
				}
			}
			entries = append(entries, entry)
		}
	}
	return c.pageReply("members", entries, c.applyBehaviourToReply)
}
