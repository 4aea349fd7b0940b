package chart

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/reconcile"
)

// changes lists what differs between the chart before a plan and the one after it. It is for resources that each manage one team or
// member: the plan of a lineworks_directory lists its changes itself.
func (c comparison) changes() []listedChange {
	var listed []listedChange
	add := func(key string, about reconcile.Change, changes []reconcile.Change) {
		for _, change := range changes {
			change.Subject, change.Key, change.Name, change.Team = about.Subject, about.Key, about.Name, cmp.Or(change.Team, about.Team)
			listed = append(listed, listedChange{Change: change, subjectKey: key})
		}
	}
	teams, members := maps.Clone(c.before.teams), maps.Clone(c.before.members)
	maps.Copy(teams, c.after.teams)
	maps.Copy(members, c.after.members)
	for key, t := range teams {
		add(key, reconcile.Change{Subject: reconcile.SubjectTeam, Key: t.externalKey, Name: t.name}, c.teamChanges(key))
	}
	for key, m := range members {
		about := reconcile.Change{Subject: reconcile.SubjectMember, Key: m.email, Name: m.name, Team: c.teamName(m.primary().team)}
		add(key, about, c.memberChanges(c.before.members[key], c.after.members[key]))
	}
	slices.SortStableFunc(listed, func(a, b listedChange) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.subjectKey, b.subjectKey))
	})
	return listed
}

// teamName is the team's name after the plan, if it stays.
func (c comparison) teamName(key string) string {
	if _, stays := c.after.teams[key]; stays {
		return c.after.nameInSentence(c.lang, key)
	}
	return c.before.nameInSentence(c.lang, key)
}

func (c comparison) teamChanges(key string) []reconcile.Change {
	was, existed := c.before.teams[key]
	is, stays := c.after.teams[key]
	switch {
	case !existed:
		return []reconcile.Change{{Kind: reconcile.Created, To: c.teamName(is.parent)}}
	case !stays:
		return []reconcile.Change{{Kind: reconcile.Deleted}}
	}
	var changes []reconcile.Change
	if !same(was.name, is.name) {
		changes = append(changes, reconcile.Change{Kind: reconcile.Renamed, From: was.name, To: is.name})
	}
	if was.parent != is.parent {
		changes = append(changes, reconcile.Change{Kind: reconcile.Moved, From: c.before.nameInSentence(c.lang, was.parent), To: c.teamName(is.parent)})
	}
	if is.flagsUnknownUntilApply {
		return changes
	}
	return append(changes, flagChange(was.hidden, is.hidden, kindHidden, kindShown, "")...)
}

// memberChanges takes nil for the side on which the member does not exist.
func (c comparison) memberChanges(was, is *member) []reconcile.Change {
	if is == nil {
		// removal says what becomes of them: they may leave, or only be forgotten.
		return []reconcile.Change{{Kind: was.removal}}
	}
	var changes []reconcile.Change
	if was == nil {
		changes = []reconcile.Change{{Kind: reconcile.Joins, To: is.email}}
		// Compare a new member with a bare one in the same team, so that their position, level and other teams are listed too.
		was = &member{name: is.name, email: is.email, memberships: []membership{{team: is.primary().team}}}
	}
	if !strings.EqualFold(was.email, is.email) {
		changes = append(changes, valueChange(fieldEmail, was.email, is.email, "")...)
	}
	return slices.Concat(changes, valueChange(fieldName, was.name, is.name, ""),
		flagChange(was.suspended, is.suspended, kindPaused, kindResumed, ""), c.postChanges(was, is))
}

// postChanges lists the changes to a member's level and posts. A post is their membership in one team, with a position there.
func (c comparison) postChanges(was, is *member) []reconcile.Change {
	from, to := was.primary(), is.primary()
	// If the plan does not yet know which team is primary, that is taken to be the same if the member is still in it.
	if i := is.membershipIn(from.team); i >= 0 && is.memberships[i].flagsUnknownUntilApply {
		to = is.memberships[i]
	}
	changes := labelChange(fieldLevel, from.level, to.level, "")
	if from.team != to.team {
		changes = append(changes, reconcile.Change{Kind: reconcile.Transferred, From: c.before.nameInSentence(c.lang, from.team), To: c.teamName(to.team)})
	}
	for _, post := range is.memberships {
		var old membership
		if i := was.membershipIn(post.team); i >= 0 {
			old = was.memberships[i]
		}
		team := c.teamName(post.team)
		// The primary post's position is compared with the old primary one's, even across a transfer.
		if post.team == to.team {
			old.position = from.position
		} else if old.team == "" || old.team == from.team {
			changes = append(changes, reconcile.Change{Kind: reconcile.PostAdded, Team: team})
		}
		changes = append(changes, labelChange(fieldPosition, old.position, post.position, team)...)
		if !post.flagsUnknownUntilApply {
			changes = slices.Concat(changes, flagChange(old.manager, post.manager, reconcile.BecomesManager, reconcile.StopsManaging, team),
				flagChange(old.hidden, post.hidden, kindHidden, kindShown, team))
		}
	}
	for _, post := range membershipsOnlyIn(was, is) {
		team := c.teamName(post.team)
		if post.team != from.team {
			changes = append(changes, reconcile.Change{Kind: reconcile.PostRemoved, Team: team})
		}
		if post.manager {
			changes = append(changes, reconcile.Change{Kind: reconcile.StopsManaging, Team: team})
		}
	}
	return changes
}

// flagChange returns on if the flag becomes true, and off if it becomes false. Here and below, team is empty unless the change is to one post.
func flagChange(was, is bool, on, off reconcile.Kind, team string) []reconcile.Change {
	switch {
	case was == is:
		return nil
	case is:
		return []reconcile.Change{{Kind: on, Team: team}}
	default:
		return []reconcile.Change{{Kind: off, Team: team}}
	}
}

func valueChange(field, was, is, team string) []reconcile.Change {
	switch {
	case same(was, is):
		return nil
	case is == "":
		return []reconcile.Change{{Kind: reconcile.ValueCleared, Field: field, Team: team, From: was}}
	default:
		return []reconcile.Change{{Kind: reconcile.ValueChanged, Field: field, Team: team, From: was, To: is}}
	}
}

// labelChange also lists a change between two positions or levels that the plan shows under one name, such as "(unnamed position)".
func labelChange(field string, was, is label, team string) []reconcile.Change {
	if was.key != is.key && same(was.name, is.name) {
		return []reconcile.Change{{Kind: reconcile.ValueChanged, Field: field, Team: team, From: was.name, To: is.name}}
	}
	return valueChange(field, was.name, is.name, team)
}
