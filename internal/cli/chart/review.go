package chart

import (
	"cmp"
	"strings"

	"terraform-provider-lineworks/internal/reconcile"
)

// directoryReview is the plan of one lineworks_directory, in the chart's own types. It is decoded from review, the computed attribute that describes the plan.
type directoryReview struct {
	bySide  [2]teamsAndMembers
	changes []reconcile.Change
	address string
	// planHasOtherDirectories is true if the plan has other lineworks_directory resources. The teams then go under a heading with this one's address.
	planHasOtherDirectories bool
	// existingIDs are the IDs that LINE WORKS has assigned. Any other ID is a stand-in for a new object, and another review may use the same one.
	existingIDs map[string]bool
	// memberKeys maps a member's key in the staff input, or else their name, to the chart's key. teamKeys does so for a team's path or name.
	memberKeys, teamKeys map[string]string
}

func newDirectoryReview(from reconcile.Review, address string, isOneOfSeveral bool) *directoryReview {
	r := &directoryReview{
		changes: from.Changes, address: address, planHasOtherDirectories: isOneOfSeveral,
		existingIDs: map[string]bool{}, memberKeys: map[string]string{}, teamKeys: map[string]string{},
	}
	for _, t := range from.Before.Teams {
		r.existingIDs[t.ID] = true
	}
	for _, m := range from.Before.Members {
		r.existingIDs[m.ID] = true
	}
	r.bySide = [2]teamsAndMembers{r.convertChart(from.Before), r.convertChart(from.After)}
	// A team that is mentioned and not listed gets a placeholder on both sides, so that it does not look new or deleted.
	for _, d := range r.bySide {
		for _, key := range d.referencedTeamKeys() {
			_, existed := r.bySide[before].teams[key]
			if _, stays := r.bySide[after].teams[key]; !existed && !stays {
				r.bySide[before].addPlaceholderIfMissing(key, unknownTeamName)
				r.bySide[after].addPlaceholderIfMissing(key, unknownTeamName)
			}
		}
	}
	return r
}

// chartKey returns the chart's key for an ID, which is unique across reviews.
func (r *directoryReview) chartKey(id string) string {
	if r.existingIDs[id] {
		return id
	}
	return r.address + "/" + id
}

func (r *directoryReview) convertChart(chart reconcile.Chart) teamsAndMembers {
	d, root := newTeamsAndMembers(), rootKey
	if r.planHasOtherDirectories {
		root = r.address
		d.teams[root] = team{name: r.address, isHeading: true}
	}
	byID := map[string]reconcile.ChartTeam{}
	for _, t := range chart.Teams {
		byID[t.ID] = t
	}
	for _, t := range chart.Teams {
		parent := root
		if t.Parent != "" {
			parent = r.chartKey(t.Parent)
		}
		d.teams[r.chartKey(t.ID)] = team{name: t.Name, externalKey: t.ExternalKey, parentKey: parent, displayOrder: t.Order, hidden: t.IsHidden}
		r.teamKeys[normalizePath(teamPath(t, byID))] = r.chartKey(t.ID)
		// A top team's name is its whole path, and so wins over the same name further down.
		if name := normalizePath(t.Name); r.teamKeys[name] == "" {
			r.teamKeys[name] = r.chartKey(t.ID)
		}
	}
	for _, m := range chart.Members {
		d.members[r.chartKey(m.ID)] = r.convertMember(m)
		r.memberKeys[cmp.Or(m.Key, m.Name)] = r.chartKey(m.ID)
	}
	return d
}

// convertMember sets removalKind to Forgotten (no longer managed), which is replaced later if the review has a change that removes the member.
func (r *directoryReview) convertMember(from reconcile.ChartMember) *member {
	m := &member{
		key: r.chartKey(from.ID), name: cmp.Or(from.Name, from.Login), phoneticName: from.PhoneticName, email: from.Login,
		suspended: from.IsSuspended, removalKind: reconcile.Forgotten,
	}
	level := label{key: from.Level, name: from.Level}
	for _, entry := range from.Memberships {
		m.memberships = append(m.memberships, membership{
			teamKey: r.chartKey(entry.Team), position: label{key: entry.Position, name: entry.Position}, level: level,
			isManager: entry.IsManager, isAdditional: !entry.IsPrimary,
		})
	}
	if len(m.memberships) == 0 {
		m.memberships = []membership{{teamKey: noTeamKey, level: level}}
	}
	return m
}

// teamPath joins the names from the top down to a team. It ends even if parents form a loop.
func teamPath(t reconcile.ChartTeam, byID map[string]reconcile.ChartTeam) string {
	path, seen := t.Name, map[string]bool{"": true}
	for at := t.Parent; !seen[at]; at = byID[at].Parent {
		path, seen[at] = byID[at].Name+"/"+path, true
	}
	return path
}

// normalizePath makes "A > B" and "A/B" equal.
var normalizePath = strings.NewReplacer(" ", "", ">", "/").Replace
