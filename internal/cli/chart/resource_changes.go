package chart

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/reconcile"
)

// listChanges lists what differs between the chart before a plan and the one after it. It is for resources that each manage one team or
// member: the plan of a lineworks_directory lists its changes itself.
func (c comparison) listChanges() []listedChange {
	var listed []listedChange
	add := func(key string, subject reconcile.Change, changes []reconcile.Change) {
		for _, change := range changes {
			change.Subject, change.Key, change.Name, change.Team = subject.Subject, subject.Key, subject.Name, cmp.Or(change.Team, subject.Team)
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
		subject := reconcile.Change{Subject: reconcile.SubjectMember, Key: m.email, Name: m.name, Team: c.teamName(m.primaryMembership().teamKey)}
		add(key, subject, c.memberChanges(c.before.members[key], c.after.members[key]))
	}
	slices.SortStableFunc(listed, func(a, b listedChange) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.subjectKey, b.subjectKey))
	})
	return listed
}

// teamName returns the team's name after the plan, or its name before if the plan removes it. For a key that is not a team's, such as that
// of the top level, nameInSentence gives a translated phrase.
func (c comparison) teamName(key string) string {
	if _, stays := c.after.teams[key]; stays {
		return c.after.nameInSentence(c.lang, key)
	}
	return c.before.nameInSentence(c.lang, key)
}

func (c comparison) teamChanges(key string) []reconcile.Change {
	prior, existed := c.before.teams[key]
	planned, stays := c.after.teams[key]
	switch {
	case !existed:
		return []reconcile.Change{{Kind: reconcile.Created, To: c.teamName(planned.parentKey)}}
	case !stays:
		return []reconcile.Change{{Kind: reconcile.Deleted}}
	}
	var changes []reconcile.Change
	if !sameText(prior.name, planned.name) {
		changes = append(changes, reconcile.Change{Kind: reconcile.Renamed, From: prior.name, To: planned.name})
	}
	if prior.parentKey != planned.parentKey {
		changes = append(changes, reconcile.Change{Kind: reconcile.Moved, From: c.before.nameInSentence(c.lang, prior.parentKey), To: c.teamName(planned.parentKey)})
	}
	if planned.hiddenIsUnknown {
		return changes
	}
	return append(changes, flagChange(prior.hidden, planned.hidden, kindHidden, kindShown, noTeamName)...)
}

// memberChanges takes nil for the side on which the member does not exist.
func (c comparison) memberChanges(prior, planned *member) []reconcile.Change {
	if planned == nil {
		return []reconcile.Change{{Kind: prior.removalKind}}
	}
	var changes []reconcile.Change
	if prior == nil {
		changes = []reconcile.Change{{Kind: reconcile.Joins, To: planned.email}}
		// Compare a new member with a bare one in the same team, so that their position, level and other teams are listed too.
		prior = &member{name: planned.name, email: planned.email, memberships: []membership{{teamKey: planned.primaryMembership().teamKey}}}
	}
	if !strings.EqualFold(prior.email, planned.email) {
		changes = append(changes, valueChange(fieldEmail, prior.email, planned.email, noTeamName)...)
	}
	return slices.Concat(changes, valueChange(fieldName, prior.name, planned.name, noTeamName),
		flagChange(prior.suspended, planned.suspended, kindNowSuspended, kindNoLongerSuspended, noTeamName), c.membershipChanges(prior, planned))
}

// membershipChanges lists the changes to a member's job level, to their teams, and to their position and flags in each team.
func (c comparison) membershipChanges(prior, planned *member) []reconcile.Change {
	from, to := prior.primaryMembership(), planned.primaryMembership()
	// If the plan does not yet know which team is primary, assume that the old primary team stays so, provided that the member is still in it.
	if i := planned.membershipIndex(from.teamKey); i >= 0 && planned.memberships[i].flagsAreUnknown {
		to = planned.memberships[i]
	}
	changes := labelChange(fieldLevel, from.level, to.level, noTeamName)
	if from.teamKey != to.teamKey {
		changes = append(changes, reconcile.Change{Kind: reconcile.Transferred, From: c.before.nameInSentence(c.lang, from.teamKey), To: c.teamName(to.teamKey)})
	}
	for _, m := range planned.memberships {
		var priorMembership membership
		if i := prior.membershipIndex(m.teamKey); i >= 0 {
			priorMembership = prior.memberships[i]
		}
		team := c.teamName(m.teamKey)
		// The position in the primary team is compared with the position in the old primary team, even across a transfer.
		if m.teamKey == to.teamKey {
			priorMembership.position = from.position
		} else if priorMembership.teamKey == "" || priorMembership.teamKey == from.teamKey {
			changes = append(changes, reconcile.Change{Kind: reconcile.MembershipAdded, Team: team})
		}
		changes = append(changes, labelChange(fieldPosition, priorMembership.position, m.position, team)...)
		if !m.flagsAreUnknown {
			changes = slices.Concat(changes, flagChange(priorMembership.isManager, m.isManager, reconcile.BecomesManager, reconcile.StopsManaging, team),
				flagChange(priorMembership.hidden, m.hidden, kindHidden, kindShown, team))
		}
	}
	for _, m := range membershipsOnlyIn(prior, planned) {
		team := c.teamName(m.teamKey)
		if m.teamKey != from.teamKey {
			changes = append(changes, reconcile.Change{Kind: reconcile.MembershipRemoved, Team: team})
		}
		if m.isManager {
			changes = append(changes, reconcile.Change{Kind: reconcile.StopsManaging, Team: team})
		}
	}
	return changes
}

// noTeamName is the team of a change that is not about one membership.
const noTeamName = ""

func flagChange(prior, planned bool, ifSet, ifCleared reconcile.Kind, team string) []reconcile.Change {
	switch {
	case prior == planned:
		return nil
	case planned:
		return []reconcile.Change{{Kind: ifSet, Team: team}}
	default:
		return []reconcile.Change{{Kind: ifCleared, Team: team}}
	}
}

func valueChange(field, prior, planned, team string) []reconcile.Change {
	switch {
	case sameText(prior, planned):
		return nil
	case planned == "":
		return []reconcile.Change{{Kind: reconcile.ValueCleared, Field: field, Team: team, From: prior}}
	default:
		return []reconcile.Change{{Kind: reconcile.ValueChanged, Field: field, Team: team, From: prior, To: planned}}
	}
}

// labelChange also lists a change between two positions or levels that the plan shows under one name, such as "(unnamed position)".
func labelChange(field string, prior, planned label, team string) []reconcile.Change {
	if prior.key != planned.key && sameText(prior.name, planned.name) {
		return []reconcile.Change{{Kind: reconcile.ValueChanged, Field: field, Team: team, From: prior.name, To: planned.name}}
	}
	return valueChange(field, prior.name, planned.name, team)
}
