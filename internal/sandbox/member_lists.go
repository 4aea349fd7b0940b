package sandbox

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
)

const maxGroupsOfMember = 2000

// memberList describes a property of a team or a group that lists references to members.
type memberList struct {
	property string
	// entryNoun is what errors call an entry, if the list has routes of its own.
	entryNoun string
	// hasTypedEntries means that each entry has a type, and may name a team or a group too.
	hasTypedEntries bool
	// A required list must be given in a create.
	required   bool
	minEntries int
}

var (
	groupMembers        = memberList{property: "members", entryNoun: "member", hasTypedEntries: true, required: true}
	groupAdministrators = memberList{property: "administrators", entryNoun: "administrator", required: true, minEntries: 1}

	// The lists "AsRecipient" and "AsSender" say who may use the group's or team's mail address in that role.
	groupMailPermissionLists = []memberList{{property: "membersAllowedToUseGroupEmailAsRecipient"}, {property: "membersAllowedToUseGroupEmailAsSender"}}
	groupMemberLists         = append([]memberList{groupMembers, groupAdministrators}, groupMailPermissionLists...)
	teamMailPermissionLists  = []memberList{{property: "membersAllowedToUseOrgUnitEmailAsRecipient"}, {property: "membersAllowedToUseOrgUnitEmailAsSender"}}

	entryTypeRule = oneOf("USER", "ORGUNIT", "GROUP")
)

func (l memberList) idProperty() string {
	if l.hasTypedEntries {
		return "id"
	}
	return "userId"
}

func (l memberList) entrySchema() schema {
	s := schema{l.idProperty(): required(anyText)}
	if l.hasTypedEntries {
		s["type"] = required(entryTypeRule)
	}
	return s
}

func (l memberList) schemaField() field {
	entries := arrayUpTo(unlimited, objectOf(l.entrySchema()))
	if l.required {
		return required(entries)
	}
	return optionalWithDefault(entries, jsonArray{})
}

func typeOfEntry(entry Object) *resourceType {
	switch entry.text("type") {
	case "ORGUNIT":
		return teams
	case "GROUP":
		return groups
	default:
		return members
	}
}

// refersTo returns a predicate for the entries that refer to one object.
func (l memberList) refersTo(rt *resourceType, id string) func(Object) bool {
	return func(entry Object) bool { return entry.text(l.idProperty()) == id && typeOfEntry(entry) == rt }
}

// resolveAll validates a complete list from a request body, and turns its references into IDs.
func (l memberList) resolveAll(c *call, owner Object) error {
	entries := owner.entries(l.property)
	if len(entries) < l.minEntries {
		return invalidError(l.property, "cannot be empty")
	}
	for i, entry := range entries {
		if err := l.resolveEntry(c, owner, entry, indexedPath(l.property, i)); err != nil {
			return err
		}
	}
	if err := checkDistinct(l.property, l.idProperty(), entries); err != nil {
		return err
	}
	return l.checkGroupQuota(c, owner, entries)
}

func (l memberList) resolveEntry(c *call, owner, entry Object, path string) error {
	rt, reference := typeOfEntry(entry), entry.text(l.idProperty())
	found := c.findAnywhere(rt, reference)
	id, path := found.text(rt.idProperty), joinPath(path, l.idProperty())
	switch {
	case found == nil || found.flag("isDeleted") || c.behaviour.ListsTakeOnlyIDs && id != reference:
		return invalidError(path, reference+" is not the ID of any "+rt.noun)
	case rt == groups && id == owner.text(groups.idProperty):
		return invalidError(path, "is the group itself")
	}
	entry[l.idProperty()] = id
	return nil
}

// checkGroupQuota refuses an entry for a member who is already in maxGroupsOfMember other groups.
func (l memberList) checkGroupQuota(c *call, group Object, entries []Object) error {
	all := c.tenant.collectionOf(groups).inCreationOrder
	if l != groupMembers || len(all) < maxGroupsOfMember {
		return nil
	}
	groupCounts := map[string]int{}
	for _, other := range all {
		if other.text(groups.idProperty) == group.text(groups.idProperty) {
			continue
		}
		for _, entry := range other.entries(l.property) {
			groupCounts[entry.text(l.idProperty())]++
		}
	}
	for _, entry := range entries {
		if id := entry.text(l.idProperty()); typeOfEntry(entry) == members && groupCounts[id] >= maxGroupsOfMember {
			return overQuotaError("the user "+id, maxGroupsOfMember, groups)
		}
	}
	return nil
}

// addExternalKey gives an entry the external key of the object that it refers to.
func (l memberList) addExternalKey(c *call, entry Object) {
	rt, name := typeOfEntry(entry), members.externalKeyProperty
	if l.hasTypedEntries {
		name = "externalKey"
	}
	c.copyReferenced(entry, l.idProperty(), rt, map[string]string{name: rt.externalKeyProperty})
}

func (l memberList) handleList(c *call, group Object) (reply, error) {
	return c.pageReply(l.property, group.entries(l.property), func(stored Object) Object {
		entry := stored.clone()
		l.addExternalKey(c, entry)
		return c.applyBehaviourToReply(entry)
	})
}

// checkNotDynamic refuses a change to the members of a dynamic group, whom a condition selects. Tests change them as the Admin console would.
func (l memberList) checkNotDynamic(c *call, group Object) error {
	if l == groupMembers && c.tenant.dynamicGroupIDs[group.text(groups.idProperty)] && !c.viaAdminConsole {
		return errors.New("the members of this group cannot be changed")
	}
	return nil
}

func (l memberList) handleAdd(c *call, group Object) (reply, error) {
	if err := l.checkNotDynamic(c, group); err != nil {
		return reply{}, err
	}
	entry, _, err := c.validateAndMergeBody(l.entrySchema(), nothingStored)
	if err != nil {
		return reply{}, err
	}
	if err := l.resolveEntry(c, group, entry, pathOfWholeBody); err != nil {
		return reply{}, err
	}
	if slices.ContainsFunc(group.entries(l.property), l.refersTo(typeOfEntry(entry), entry.text(l.idProperty()))) {
		return reply{}, alreadyExists("Group " + l.entryNoun + " already exist")
	}
	if err := l.checkGroupQuota(c, group, []Object{entry}); err != nil {
		return reply{}, err
	}
	group[l.property] = append(asOrZero[jsonArray](group[l.property]), entry)
	return reply{status: http.StatusCreated}, nil
}

func (l memberList) handleRemove(c *call, group Object) (reply, error) {
	if err := l.checkNotDynamic(c, group); err != nil {
		return reply{}, err
	}
	rt, err := l.queriedType(c)
	if err != nil {
		return reply{}, err
	}
	// Fall back on the entry's reference as the URL gives it: test data stored with Server.Seed may name an object that does not exist.
	isEntryToRemove := l.refersTo(rt, cmp.Or(c.findAnywhere(rt, c.pathEntryReference).text(rt.idProperty), c.pathEntryReference))
	entries := group.entries(l.property)
	switch present := slices.ContainsFunc(entries, isEntryToRemove); {
	case !present && c.behaviour.AbsentMemberAnswers400:
		return reply{}, errors.New("the group has no such " + l.entryNoun)
	case !present:
		return reply{}, c.notFoundError("group " + l.entryNoun)
	case len(entries) <= l.minEntries:
		return reply{}, errors.New("the group's last " + l.entryNoun + " cannot be removed")
	}
	group.dropEntries(l.property, isEntryToRemove)
	return noContent(), nil
}

func (l memberList) queriedType(c *call) (*resourceType, error) {
	if !l.hasTypedEntries {
		return members, nil
	}
	if !c.query.Has("type") {
		return nil, missingError("type")
	}
	validType, err := entryTypeRule(ruleInput{call: c, path: "type", sent: c.query.Get("type")})
	return typeOfEntry(Object{"type": validType}), err
}

// dropFromLists removes o, of type rt, from these lists of every object of type owners.
func (t *tenant) dropFromLists(owners *resourceType, lists []memberList, rt *resourceType, o Object) {
	for _, l := range lists {
		isEntryToRemove := l.refersTo(rt, o.text(rt.idProperty))
		for _, owner := range t.collectionOf(owners).inCreationOrder {
			owner.dropEntries(l.property, isEntryToRemove)
		}
	}
}

// leaveGroups takes a member, team or group out of every group, even one that then has no administrator.
func (t *tenant) leaveGroups(rt *resourceType, o Object) {
	t.dropFromLists(groups, groupMemberLists, rt, o)
}

// removeFromMemberLists removes a deleted member from the lists of every group and team.
func (t *tenant) removeFromMemberLists(member Object) {
	t.leaveGroups(members, member)
	t.dropFromLists(teams, teamMailPermissionLists, members, member)
}
