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
	key string
	// noun is what errors call an entry, if the list has routes of its own.
	noun string
	// typed entries have a type, and may name teams and groups too.
	typed bool
	// A required list must be given in a create.
	required   bool
	minEntries int
}

var (
	groupMembers        = memberList{key: "members", noun: "member", typed: true, required: true}
	groupAdministrators = memberList{key: "administrators", noun: "administrator", required: true, minEntries: 1}

	// The lists "AsRecipient" and "AsSender" say who may use the group's or team's mail address in that role.
	groupSenders = []memberList{{key: "membersAllowedToUseGroupEmailAsRecipient"}, {key: "membersAllowedToUseGroupEmailAsSender"}}
	groupLists   = append([]memberList{groupMembers, groupAdministrators}, groupSenders...)
	teamLists    = []memberList{{key: "membersAllowedToUseOrgUnitEmailAsRecipient"}, {key: "membersAllowedToUseOrgUnitEmailAsSender"}}

	entryType = oneOf("USER", "ORGUNIT", "GROUP")
)

func (r memberList) idKey() string {
	if r.typed {
		return "id"
	}
	return "userId"
}

func (r memberList) entrySchema() schema {
	s := schema{r.idKey(): required(anyText)}
	if r.typed {
		s["type"] = required(entryType)
	}
	return s
}

func (r memberList) field() field {
	entries := array(unlimited, object(r.entrySchema()))
	if r.required {
		return required(entries)
	}
	return optional(entries, list{})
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
func (r memberList) refersTo(rt *resourceType, id string) func(Object) bool {
	return func(entry Object) bool { return entry.text(r.idKey()) == id && typeOfEntry(entry) == rt }
}

// resolveAll validates a complete list from a request body, and turns its references into IDs.
func (r memberList) resolveAll(c *call, owner Object) error {
	entries := owner.entries(r.key)
	if len(entries) < r.minEntries {
		return invalid(r.key, "cannot be empty")
	}
	for i, entry := range entries {
		if err := r.resolve(c, owner, entry, indexed(r.key, i)); err != nil {
			return err
		}
	}
	if err := checkDistinct(r.key, r.idKey(), entries); err != nil {
		return err
	}
	return r.checkGroupQuota(c, owner, entries)
}

func (r memberList) resolve(c *call, owner, entry Object, path string) error {
	rt, reference := typeOfEntry(entry), entry.text(r.idKey())
	found := c.findAnywhere(rt, reference)
	id, path := found.text(rt.idKey), join(path, r.idKey())
	switch {
	case found == nil || found.flag("isDeleted") || c.ListsTakeOnlyIDs && id != reference:
		return invalid(path, reference+" is not the ID of any "+rt.noun)
	case rt == groups && id == owner.text(groups.idKey):
		return invalid(path, "is the group itself")
	}
	entry[r.idKey()] = id
	return nil
}

// checkGroupQuota refuses an entry for a member who is already in maxGroupsOfMember other groups.
func (r memberList) checkGroupQuota(c *call, group Object, entries []Object) error {
	all := c.tenant.all(groups).inOrder
	if r != groupMembers || len(all) < maxGroupsOfMember {
		return nil
	}
	joined := map[string]int{}
	for _, other := range all {
		if other.text(groups.idKey) == group.text(groups.idKey) {
			continue
		}
		for _, entry := range other.entries(r.key) {
			joined[entry.text(r.idKey())]++
		}
	}
	for _, entry := range entries {
		if id := entry.text(r.idKey()); typeOfEntry(entry) == members && joined[id] >= maxGroupsOfMember {
			return overQuota("the user "+id, maxGroupsOfMember, groups)
		}
	}
	return nil
}

// addExternalKey gives an entry the external key of the object that it refers to.
func (r memberList) addExternalKey(c *call, entry Object) {
	rt, name := typeOfEntry(entry), members.externalKey
	if r.typed {
		name = "externalKey"
	}
	c.copyReferenced(entry, r.idKey(), rt, map[string]string{name: rt.externalKey})
}

func (r memberList) list(c *call, group Object) (reply, error) {
	return c.page(r.key, group.entries(r.key), func(stored Object) Object {
		entry := stored.clone()
		r.addExternalKey(c, entry)
		return c.applyDisplaySwitches(entry)
	})
}

// checkNotDynamic refuses a change to the members of a dynamic group, who follow from a condition. Server.Console stands in for that condition.
func (r memberList) checkNotDynamic(c *call, group Object) error {
	if r == groupMembers && c.tenant.dynamicGroups[group.text(groups.idKey)] && !c.console {
		return errors.New("the members of this group cannot be changed")
	}
	return nil
}

func (r memberList) add(c *call, group Object) (reply, error) {
	if err := r.checkNotDynamic(c, group); err != nil {
		return reply{}, err
	}
	entry, _, err := c.write(r.entrySchema(), nil)
	if err != nil {
		return reply{}, err
	}
	if err := r.resolve(c, group, entry, ""); err != nil {
		return reply{}, err
	}
	if slices.ContainsFunc(group.entries(r.key), r.refersTo(typeOfEntry(entry), entry.text(r.idKey()))) {
		return reply{}, alreadyExists("Group " + r.noun + " already exist")
	}
	if err := r.checkGroupQuota(c, group, []Object{entry}); err != nil {
		return reply{}, err
	}
	group[r.key] = append(as[list](group[r.key]), entry)
	return reply{status: http.StatusCreated}, nil
}

func (r memberList) remove(c *call, group Object) (reply, error) {
	if err := r.checkNotDynamic(c, group); err != nil {
		return reply{}, err
	}
	rt, err := r.queriedType(c)
	if err != nil {
		return reply{}, err
	}
	// Fall back on c.entry, the path's last parameter: test data stored with Server.Seed may name an object that does not exist.
	named := r.refersTo(rt, cmp.Or(c.findAnywhere(rt, c.entry).text(rt.idKey), c.entry))
	entries := group.entries(r.key)
	switch present := slices.ContainsFunc(entries, named); {
	case !present && c.AbsentMemberAnswers400:
		return reply{}, errors.New("the group has no such " + r.noun)
	case !present:
		return reply{}, c.absent("group " + r.noun)
	case len(entries) <= r.minEntries:
		return reply{}, errors.New("the group's last " + r.noun + " cannot be removed")
	}
	group.dropEntries(r.key, named)
	return noContent(), nil
}

func (r memberList) queriedType(c *call) (*resourceType, error) {
	if !r.typed {
		return members, nil
	}
	if !c.query.Has("type") {
		return nil, missing("type")
	}
	given, err := entryType(input{call: c, path: "type", sent: c.query.Get("type")})
	return typeOfEntry(Object{"type": given}), err
}

// dropFromLists removes o, of type rt, from these lists of every object of type owners.
func (t *tenant) dropFromLists(owners *resourceType, lists []memberList, rt *resourceType, o Object) {
	for _, r := range lists {
		named := r.refersTo(rt, o.text(rt.idKey))
		for _, owner := range t.all(owners).inOrder {
			owner.dropEntries(r.key, named)
		}
	}
}

// leaveGroups takes a member, team or group out of every group, even one that then has no administrator.
func (t *tenant) leaveGroups(rt *resourceType, o Object) { t.dropFromLists(groups, groupLists, rt, o) }

// removeFromMemberLists removes a deleted member from the lists of every group and team.
func (t *tenant) removeFromMemberLists(member Object) {
	t.leaveGroups(members, member)
	t.dropFromLists(teams, teamLists, members, member)
}
