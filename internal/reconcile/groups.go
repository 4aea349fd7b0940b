package reconcile

import (
	"slices"
	"strings"
)

// A rule is an entry of the groups argument. The memory is what earlier applies recorded, here each rule's group and whom it selected.
// A placeholder is the made-up ID of a group that the plan creates. "At work" means current staff.

// FindGroup returns the index of a rule's group, or -1: the group that is remembered under its key, or else the one of its name.
func FindGroup(groups []Group, memory *Memory, key, name string) int {
	if i := slices.IndexFunc(groups, func(g Group) bool { return g.ID == memory.Groups[key].ID }); i >= 0 {
		return i
	}
	return slices.IndexFunc(groups, func(g Group) bool { return sameGroupName(g.Name, name) })
}

// sameGroupName ignores letter case, as the server does when it keeps names unique.
func sameGroupName(a, b string) bool { return strings.EqualFold(normal(a), normal(b)) }

var (
	lastAdministrators = topic{"Groups keep their last administrator", "A group needs one, so they stay although they have left or are no longer named. Name a successor in administrators."}
	groupsNameLeavers  = topic{"Groups name people who are not at work", "They are left out. Remove their keys from administrators and also."}
)

func (p *planner) planGroups() {
	p.result.Managed.Groups = map[ID][]ID{}
	keysByGroup, keysByName := map[ID]string{}, map[string]string{}
	for _, key := range sortedKeys(p.Groups) {
		// With row 0, Place gives groups["<key>"], for messages.
		rule, at := p.Groups[key], Place("groups", 0, key)
		group := Group{ID: placeholder(SubjectGroup, key), Name: rule.Name, HasLists: true}
		if i := FindGroup(p.snapshot.Groups, p.memory, key, rule.Name); i >= 0 {
			group = p.snapshot.Groups[i]
		}
		name := strings.ToLower(normal(rule.Name))
		switch {
		case keysByGroup[group.ID] != "" || keysByName[name] != "":
			p.fail(at, "it is the same group as %s. Give each a name of its own", quote(keysByGroup[group.ID]+keysByName[name]))
		case slices.ContainsFunc(p.snapshot.Groups, func(g Group) bool { return g.ID != group.ID && sameGroupName(g.Name, rule.Name) }):
			p.fail(at, "the group %s is to be renamed %s, and another group has that name. Rename that one first", quote(group.Name), quote(rule.Name))
		default:
			p.planGroup(key, rule, group)
		}
		keysByGroup[group.ID], keysByName[name] = key, key
	}
	for _, key := range sortedKeys(p.memory.Groups) {
		if _, isKept := p.Groups[key]; !isKept {
			p.add(&Step{Phase: PhaseGroups, Label: "group " + key, subject: p.memory.Groups[key].ID, Changes: []Change{{Subject: SubjectGroup, Key: key, Kind: Forgotten}},
				remember: func(m *Memory, _ Outcome) { delete(m.Groups, key) }})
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
	return GroupMemory{Keys: p.memory.Groups[key].Keys}
}

func (p *planner) planGroup(key string, rule GroupRule, group Group) {
	at, old := Place("groups", 0, key), p.rememberedGroup(key, group.ID)
	next := GroupMemory{ID: group.ID, Keys: slices.Compact(slices.Sorted(slices.Values(slices.Concat(rule.Administrators, rule.Also))))}
	// The leavers that the rule names or selects may be removed even if no earlier apply recorded them.
	selected, selectedLeavers := p.selectMembers(rule.Where, setOf(old.Members), at)
	also, alsoLeavers := p.membersWithKeys(rule.Also, old.Keys, at)
	administrators, leavingAdministrators := p.membersWithKeys(rule.Administrators, old.Keys, at)
	next.Members, next.Administrators = sortedIDs(selected, also), sortedIDs(administrators)

	edit := EditGroup{ID: group.ID, Size: len(group.Members) + group.OtherMembers, Add: without(next.Members, group.Members), AddAdministrators: without(next.Administrators, group.Administrators)}
	edit.Remove = p.toRemove(group.Members, next.Members, old.Members, selectedLeavers, alsoLeavers)
	edit.RemoveAdministrators = p.toRemove(group.Administrators, next.Administrators, old.Administrators, leavingAdministrators)
	if len(next.Administrators) == 0 && len(edit.RemoveAdministrators) == len(group.Administrators) {
		if len(group.Administrators) == 0 {
			p.fail(at, "a group needs an administrator who is at work. Name one in administrators")
			return
		}
		// A group must have an administrator, so one stays. They are remembered, so that they go once there is a successor.
		next.Administrators, edit.RemoveAdministrators = edit.RemoveAdministrators[:1], edit.RemoveAdministrators[1:]
		p.warn(lastAdministrators, oneLine(rule.Name)+" keeps "+p.labelOfID(next.Administrators[0]))
	}
	if !sameText(group.Name, rule.Name) {
		edit.Name = rule.Name
	}

	step := &Step{Phase: PhaseGroups, Label: "group " + oneLine(rule.Name), Place: at, subject: group.ID, Changes: p.groupChanges(key, rule, group, edit)}
	step.remember = func(m *Memory, o Outcome) {
		m.Groups[key] = GroupMemory{o.Resolve(next.ID), sortedIDs(resolveAll(next.Members, o.Resolve)), sortedIDs(resolveAll(next.Administrators, o.Resolve)), next.Keys}
	}
	if p.result.GroupIDs[key] = group.ID; !IsPlaceholder(group.ID) {
		p.result.Managed.Groups[group.ID] = next.Members
	}
	switch stored := p.memory.Groups[key]; {
	case IsPlaceholder(group.ID):
		group.Members, group.Administrators = next.Members, next.Administrators
		step.Action = CreateGroup{group}
	case len(step.Changes) > 0:
		step.Action = edit
	case stored.ID == next.ID && slices.Equal(stored.Members, next.Members) && slices.Equal(stored.Administrators, next.Administrators) && slices.Equal(stored.Keys, next.Keys):
		return
	default:
		step.Changes = []Change{{Subject: SubjectGroup, Key: key, Name: rule.Name, Kind: Remembered}}
	}
	p.add(step)
}

func sortedIDs(lists ...[]ID) []ID {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(lists...))))
}

// toRemove returns the entries of a group's list that the rule no longer wants and once selected. It spares accounts that are deleted,
// or that the resource does not manage, such as those in ignore_members.
func (p *planner) toRemove(held, wanted []ID, onceSelected ...[]ID) []ID {
	wasSelected := setOf(slices.Concat(onceSelected...))
	return sortedIDs(slices.DeleteFunc(without(held, wanted), func(id ID) bool {
		m := p.byID[id]
		return !wasSelected[id] || m == nil || !m.isAtWork() && !m.isClosed() || !m.hasLivingAccount()
	}))
}

// membersWithKeys returns the IDs of the named people who are at work, and of those who have left. A key in validBefore needs no row: a leaver's may have gone.
func (p *planner) membersWithKeys(keys, validBefore []string, at string) (current, leavers []ID) {
	for _, key := range keys {
		m := p.byKey[key]
		switch {
		case m != nil && (m.isAtWork() || m.state == ignored && m.hasLivingAccount()):
			current = append(current, m.id)
		case m == nil && !slices.Contains(validBefore, key) && !slices.ContainsFunc(p.Staff.People, func(row Person) bool { return row.Key == key }):
			p.fail(at, "nobody in %s has the key %s", p.Staff.Source, quote(key))
		default:
			if p.warn(groupsNameLeavers, quote(key)+" in "+at); m != nil {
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
		var labels []string
		for _, id := range list.ids {
			labels = append(labels, p.labelOfID(id))
		}
		slices.Sort(labels)
		for _, label := range labels {
			if list.kind == AdministratorAdded || list.kind == MemberAdded {
				add(list.kind, "", label)
			} else {
				add(list.kind, label, "")
			}
		}
	}
	return changes
}
