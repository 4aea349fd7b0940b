package sandbox

import "strings"

var groups = &resourceType{
	// limit is how many groups a domain can have.
	noun: "group", path: "/groups", scope: "group", limit: 100_000,
	listKey: "groups", idKey: "groupId", externalKey: "groupExternalKey", nameKey: "groupName", addressKey: "groupEmail",
	schema: roomSchema(groupLists).with(schema{
		"groupName":         required(text(100, notEmpty)),
		"groupExternalKey":  nullable(externalKeyText),
		"description":       nullable(text(300)),
		"serviceManageable": optional(boolean, true),
		"useMail":           optional(boolean, false),
		"groupEmail":        optional(groupAddress, nil),
		"aliasEmails":       optional(array(unlimited, sharedAddress), list{}),
		"toExternalEmails":  optional(array(unlimited, externalRecipient), list{}),
	}),
}

// groupAddress validates a group's mail address. It accepts "" to remove it, since null may be refused (Behaviour.RefusesNull).
func groupAddress(in input) (value, error) {
	if in.sent == "" {
		return "", nil
	}
	return sharedAddress(in)
}

func externalRecipient(in input) (value, error) {
	if in.sent == "" {
		return nil, missing(in.path)
	}
	return outsideAddress(in)
}

func saveGroup(c *call, current, next, sent Object) error {
	mailChanges := sent.has("useMail") || sent.has(groups.addressKey)
	switch {
	case c.RefusesEmptyGroup && current == nil && len(next.entries(groupMembers.key)) == 0:
		return invalid(groupMembers.key, "cannot be empty in a new group")
	case c.MailNeedsGroupEmail && mailChanges && next.flag("useMail") && next[groups.addressKey] == nil:
		return invalid("useMail", "needs "+groups.addressKey)
	}
	if err := c.checkNameIsFree(groups.nameKey, strings.EqualFold, current, next); err != nil {
		return err
	}
	return c.saveTeamOrGroup(groupLists, current, next, sent)
}

// MakeDynamic makes the group with the given ID a dynamic group: only Console can add and remove its members. No reply shows that.
func (s *Server) MakeDynamic(groupID string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.tenant.dynamicGroups[groupID] = true
}

func deleteGroup(c *call) (reply, error) {
	if group := c.pathObject(); group != nil {
		c.tenant.erase(groups, group)
		// A group may itself be a member of other groups.
		c.tenant.leaveGroups(groups, group)
	} else if c.RefusesDeletingMissingGroup {
		return reply{}, c.notFound(groups)
	}
	return noContent(), nil
}

// formatGroup turns a copy of a stored group into its form in a reply.
func (c *call) formatGroup(group Object) {
	if c.CutsEmbeddedLists {
		for _, key := range []string{groupMembers.key, groupAdministrators.key} {
			entries := as[list](group[key])
			group[key] = entries[:min(len(entries), maxCount, c.tenant.options.PageSize)]
		}
	}
	for _, r := range groupLists {
		for _, entry := range group.entries(r.key) {
			r.addExternalKey(c, entry)
		}
	}
	// groupSenders are the two membersAllowedToUseGroupEmailAs… lists.
	for _, key := range []string{"toExternalEmails", groupSenders[0].key, groupSenders[1].key} {
		if c.OmitsEmptyMailLists && len(as[list](group[key])) == 0 {
			delete(group, key)
		}
	}
}
