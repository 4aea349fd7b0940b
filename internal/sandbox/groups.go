package sandbox

import "strings"

var groups = &resourceType{
	noun: "group", path: "/groups", oauthScope: "group", maxPerDomain: 100_000,
	pluralJSONName: "groups", idProperty: "groupId", externalKeyProperty: "groupExternalKey", nameProperty: "groupName", addressProperty: "groupEmail",
	schema: teamOrGroupSchema(groupMemberLists).with(schema{
		"groupName":         required(textUpTo(100, notEmpty)),
		"groupExternalKey":  nullable(externalKeyText),
		"description":       nullable(textUpTo(300)),
		"serviceManageable": optionalWithDefault(boolean, true),
		"useMail":           optionalWithDefault(boolean, false),
		"groupEmail":        optionalWithDefault(groupAddress, nil),
		"aliasEmails":       optionalWithDefault(arrayUpTo(unlimited, teamOrGroupAddress), jsonArray{}),
		"toExternalEmails":  optionalWithDefault(arrayUpTo(unlimited, externalRecipient), jsonArray{}),
	}),
}

// groupAddress validates a group's mail address. It accepts "" to remove it, since null may be refused (Behaviour.RefusesNull).
func groupAddress(in ruleInput) (jsonValue, error) {
	if in.sent == "" {
		return "", nil
	}
	return teamOrGroupAddress(in)
}

func externalRecipient(in ruleInput) (jsonValue, error) {
	if in.sent == "" {
		return nil, missingError(in.path)
	}
	return anyMailAddress(in)
}

// saveGroup validates and stores toStore, which is the request's body (sent) merged into the stored group (current, nil in a create).
func saveGroup(c *call, current, toStore, sent Object) error {
	mailChanges := sent.has("useMail") || sent.has(groups.addressProperty)
	switch {
	case c.behaviour.RefusesEmptyGroup && current == nil && len(toStore.entries(groupMembers.property)) == 0:
		return invalidError(groupMembers.property, "cannot be empty in a new group")
	case c.behaviour.MailNeedsGroupEmail && mailChanges && toStore.flag("useMail") && toStore[groups.addressProperty] == nil:
		return invalidError("useMail", "needs "+groups.addressProperty)
	}
	if err := c.checkNameIsFree(groups.nameProperty, strings.EqualFold, current, toStore); err != nil {
		return err
	}
	return c.saveTeamOrGroup(groupMemberLists, current, toStore, sent)
}

// MakeDynamic makes a group dynamic: its members can change only through Server.CallAsAdmin (the Admin console), not the API. No reply shows that.
func (s *Server) MakeDynamic(groupID string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.tenant.dynamicGroupIDs[groupID] = true
}

func deleteGroup(c *call) (reply, error) {
	if group := c.pathObject(); group != nil {
		c.tenant.erase(groups, group)
		// A group may itself be a member of other groups.
		c.tenant.leaveGroups(groups, group)
	} else if c.behaviour.RefusesDeletingMissingGroup {
		return reply{}, c.pathObjectNotFoundError(groups)
	}
	return noContent(), nil
}

// formatGroup turns a copy of a stored group into its form in a reply.
func (c *call) formatGroup(group Object) {
	if c.behaviour.CutsEmbeddedLists {
		for _, property := range []string{groupMembers.property, groupAdministrators.property} {
			entries := asOrZero[jsonArray](group[property])
			group[property] = entries[:min(len(entries), maxPageSize, c.tenant.options.PageSize)]
		}
	}
	for _, l := range groupMemberLists {
		for _, entry := range group.entries(l.property) {
			l.addExternalKey(c, entry)
		}
	}
	for _, property := range []string{"toExternalEmails", groupMailPermissionLists[0].property, groupMailPermissionLists[1].property} {
		if c.behaviour.OmitsEmptyMailLists && len(asOrZero[jsonArray](group[property])) == 0 {
			delete(group, property)
		}
	}
}
