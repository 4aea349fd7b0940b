package reconcile

import (
	"cmp"
	"slices"
	"strings"
)

// A rule is an entry of the groups argument. The memory is what earlier applies recorded, here each rule's group and whom it selected.
// A change of kind Remembered or Forgotten alters only the memory. HasLists is true if a group's members and administrators are known.

// FindGroup returns the index of a rule's group, or -1: the group that is remembered under its key, or else the one of its name.
func FindGroup(groups []Group, memory *Memory, key, name string) int {
	if i := slices.IndexFunc(groups, func(g Group) bool { return g.ID == memory.Groups[key].ID }); i >= 0 {
		return i
	}
	return slices.IndexFunc(groups, func(g Group) bool { return sameGroupName(g.Name, name) })
}

// sameGroupName ignores letter case, as the server does when it keeps names unique.
func sameGroupName(a, b string) bool { return strings.EqualFold(toNFC(a), toNFC(b)) }

var (
	lastAdministratorWarning = warningTopic{"Groups keep their last administrator",
		"A group needs one, so they stay although they have left or are no longer named. Name a successor in administrators."}
	leaversInGroupsWarning = warningTopic{"Groups name people who are not at work", "They are left out. Remove their keys from administrators and also."}
)

func (p *planner) planGroups() {
	p.result.Managed.Groups = map[ID][]ID{} // By group, the members whom no other resource may manage there.
	keysByGroup, keysByName := map[ID]string{}, map[string]string{}
	for _, key := range sortedKeys(p.Groups) {
		rule, inputLocation := p.Groups[key], InputLocation("groups", NoRow, key)
		group := Group{ID: placeholderID(SubjectGroup, key), Name: rule.Name, HasLists: true}
		if i := FindGroup(p.snapshot.Groups, p.memory, key, rule.Name); i >= 0 {
			group = p.snapshot.Groups[i]
		}
		name := strings.ToLower(toNFC(rule.Name))
		switch earlierKey := cmp.Or(keysByGroup[group.ID], keysByName[name]); {
		case earlierKey != "":
			p.fail(inputLocation, "it is the same group as %s. Give each a name of its own", quote(earlierKey))
		case slices.ContainsFunc(p.snapshot.Groups, func(g Group) bool { return g.ID != group.ID && sameGroupName(g.Name, rule.Name) }):
			p.fail(inputLocation, "the group %s is to be renamed %s, and another group has that name. Rename that one first", quote(group.Name), quote(rule.Name))
		default:
			p.planGroup(key, rule, group)
		}
		keysByGroup[group.ID], keysByName[name] = key, key
	}
	for _, key := range sortedKeys(p.memory.Groups) {
		if _, isKept := p.Groups[key]; !isKept {
			p.appendStep(&Step{Phase: PhaseGroups, DisplayName: "group " + key, subjectID: p.memory.Groups[key].ID, Changes: []Change{{Subject: SubjectGroup, Key: key, Kind: Forgotten}},
				onSuccess: func(m *Memory, _ Outcome) { delete(m.Groups, key) }})
		}
	}
}

// rememberedGroup also finds what was remembered under another key, so that changing a key loses nothing.
func (p *planner) rememberedGroup(key string, id ID) GroupMemory {
	for _, other := range append([]string{key}, sortedKeys(p.memory.Groups)...) {
		if p.memory.Groups[other].ID == id {
			return p.memory.Groups[other]
		}
	}
	return GroupMemory{NamedStaffKeys: p.memory.Groups[key].NamedStaffKeys}
}

func (p *planner) planGroup(key string, rule GroupRule, group Group) {
	inputLocation, prior := InputLocation("groups", NoRow, key), p.rememberedGroup(key, group.ID)
	planned := GroupMemory{ID: group.ID, NamedStaffKeys: slices.Compact(slices.Sorted(slices.Values(slices.Concat(rule.Administrators, rule.ExtraMembers))))}
	// The leavers that the rule names or selects may be removed even if no earlier apply recorded them.
	selected, selectedLeavers := p.selectMembers(rule.Where, setOf(prior.Members), inputLocation)
	extraMembers, extraLeavers := p.membersWithKeys(rule.ExtraMembers, prior.NamedStaffKeys, inputLocation)
	administrators, leavingAdministrators := p.membersWithKeys(rule.Administrators, prior.NamedStaffKeys, inputLocation)
	planned.Members, planned.Administrators = sortedUniqueIDs(selected, extraMembers), sortedUniqueIDs(administrators)

	edit := EditGroup{ID: group.ID, EntryCountBefore: len(group.Members) + group.OtherMembers,
		Add: idsExcept(planned.Members, group.Members), AddAdministrators: idsExcept(planned.Administrators, group.Administrators)}
	edit.Remove = p.idsToRemove(group.Members, planned.Members, prior.Members, selectedLeavers, extraLeavers)
	edit.RemoveAdministrators = p.idsToRemove(group.Administrators, planned.Administrators, prior.Administrators, leavingAdministrators)
	if len(planned.Administrators) == 0 && len(edit.RemoveAdministrators) == len(group.Administrators) {
		if len(group.Administrators) == 0 {
			p.fail(inputLocation, "a group needs an administrator who is at work. Name one in administrators")
			return
		}
		// A group must have an administrator, so one stays. They are remembered, so that they go once there is a successor.
		planned.Administrators, edit.RemoveAdministrators = edit.RemoveAdministrators[:1], edit.RemoveAdministrators[1:]
		p.warn(lastAdministratorWarning, oneLine(rule.Name)+" keeps "+p.describeByID(planned.Administrators[0]))
	}
	if !sameText(group.Name, rule.Name) {
		edit.Name = rule.Name
	}

	step := &Step{Phase: PhaseGroups, DisplayName: "group " + oneLine(rule.Name), InputLocation: inputLocation, subjectID: group.ID, Changes: p.groupChanges(key, rule, group, edit)}
	step.onSuccess = func(m *Memory, o Outcome) {
		m.Groups[key] = GroupMemory{ID: o.Resolve(planned.ID), NamedStaffKeys: planned.NamedStaffKeys,
			Members: sortedUniqueIDs(resolveAll(planned.Members, o.Resolve)), Administrators: sortedUniqueIDs(resolveAll(planned.Administrators, o.Resolve))}
	}
	if p.result.GroupIDs[key] = group.ID; !IsPlaceholder(group.ID) {
		p.result.Managed.Groups[group.ID] = planned.Members
	}
	switch stored := p.memory.Groups[key]; {
	case IsPlaceholder(group.ID):
		group.Members, group.Administrators = planned.Members, planned.Administrators
		step.Action = CreateGroup{group}
	case len(step.Changes) > 0:
		step.Action = edit
	case stored.ID == planned.ID && slices.Equal(stored.Members, planned.Members) &&
		slices.Equal(stored.Administrators, planned.Administrators) && slices.Equal(stored.NamedStaffKeys, planned.NamedStaffKeys):
		return
	default:
		step.Changes = []Change{{Subject: SubjectGroup, Key: key, Name: rule.Name, Kind: Remembered}}
	}
	p.appendStep(step)
}

func sortedUniqueIDs(lists ...[]ID) []ID {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(lists...))))
}

// idsToRemove returns the entries of a group's list that the rule once selected and no longer does. It spares accounts that are deleted,
// or that the resource does not manage, such as those in ignore_members.
func (p *planner) idsToRemove(current, planned []ID, onceSelected ...[]ID) []ID {
	wasSelected := setOf(slices.Concat(onceSelected...))
	return sortedUniqueIDs(slices.DeleteFunc(idsExcept(current, planned), func(id ID) bool {
		m := p.memberByID[id]
		return !wasSelected[id] || m == nil || !m.isCurrentStaff() && !m.isLeaver() || !m.hasUndeletedAccount()
	}))
}

// membersWithKeys returns the IDs of the named current staff and leavers. A key in validBefore needs no row, since a leaver's row may have been removed.
func (p *planner) membersWithKeys(keys, validBefore []string, inputLocation string) (current, leavers []ID) {
	for _, key := range keys {
		m := p.memberByKey[key]
		switch {
		case m != nil && (m.isCurrentStaff() || m.status == statusIgnored && m.hasUndeletedAccount()):
			current = append(current, m.id)
		case m == nil && !slices.Contains(validBefore, key) && !slices.ContainsFunc(p.Staff.People, func(row Person) bool { return row.Key == key }):
			p.fail(inputLocation, "nobody in %s has the key %s", p.Staff.Source, quote(key))
		default:
			if p.warn(leaversInGroupsWarning, quote(key)+" in "+inputLocation); m != nil {
				leavers = append(leavers, m.id)
			}
		}
	}
	return current, leavers
}

func (p *planner) groupChanges(key string, rule GroupRule, group Group, edit EditGroup) []Change {
	var changes []Change
	add := func(kind Kind, from, to string) {
		changes = append(changes, Change{Subject: SubjectGroup, Key: key, Name: rule.Name, Kind: kind, From: from, To: to})
	}
	if IsPlaceholder(group.ID) {
		add(Created, "", "")
	} else if edit.Name != "" {
		add(Renamed, group.Name, edit.Name)
	}
	for _, list := range []struct {
		kind Kind
		ids  []ID
	}{{AdministratorAdded, edit.AddAdministrators}, {AdministratorRemoved, edit.RemoveAdministrators}, {MemberAdded, edit.Add}, {MemberRemoved, edit.Remove}} {
		var names []string
		for _, id := range list.ids {
			names = append(names, p.describeByID(id))
		}
		slices.Sort(names)
		for _, name := range names {
			if list.kind == AdministratorAdded || list.kind == MemberAdded {
				add(list.kind, "", name)
			} else {
				add(list.kind, name, "")
			}
		}
	}
	return changes
}
