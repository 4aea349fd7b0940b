package reconcile

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// listing is an entry of the team input (team_file or org_units), with the team that it stands for, which is then a listed team.
type listing struct {
	*roster.Team
	place string
	// parent is nil at the input's top. outside is set instead if the parent is a team that only the tenant has.
	parent  *listing
	outside *team
	team    *team
	// hasProblem is true if it is not known which team is meant.
	hasProblem bool
}

// path returns the names that the input gives, from its top down.
func (l *listing) path() []string {
	if l.parent == nil {
		return []string{l.Name}
	}
	return append(l.parent.path(), l.Name)
}

// hasCode reports whether the key is more than the team's name or path.
func (l *listing) hasCode() bool {
	return l.Key != l.Name && !strings.HasSuffix(l.Key, roster.JoinPath([]string{"", l.Name}))
}

// memoryKey is the entry's key in the memory, where applies record the team that it was matched to.
func (l *listing) memoryKey() string { return listedKeyPrefix + l.Key }

// planListedTeams matches the team input to the tenant's teams, and plans their names and parents.
func (p *planner) planListedTeams() {
	all := p.readListings()
	// Each way of matching is tried for all the entries before the next, so that a weaker way takes no team that a stronger one finds.
	for _, find := range []func(*listing) *team{p.listedByMemory, p.listedByCode, p.listedByPath, p.listedByExternalKey} {
		for _, l := range all {
			if l.team != nil || l.hasProblem {
				continue
			}
			if t := find(l); t != nil && t.listed == nil {
				l.team, t.listed, t.place = t, l.Team, l.place
			}
		}
	}
	for _, t := range p.teams.all {
		_, wasListed := p.memory.ListedTeams[t.ID]
		// A team that was listed and no longer is, is to be deleted.
		t.isDeleted = wasListed && t.listed == nil
	}
	var tops []*team
	for _, l := range all {
		if l.parent == nil && l.outside == nil && l.team != nil {
			tops = append(tops, l.team)
		}
	}
	// top is the parent of a new team at the input's top. nil is the tenant's top level.
	top := p.parentAtTop(tops)
	// Input without a single parent or order does not carry the tree, which then stays as it is.
	carriesTree := slices.ContainsFunc(all, func(l *listing) bool { return l.Parent != "" || l.DisplayOrder != 0 })
	parents := map[*team]*team{}
	for _, l := range all {
		if l.team == nil {
			l.team = p.teams.create(l.memoryKey(), l.Name, top, l.place)
			l.team.listed = l.Team
		}
		if l.team.name = l.Name; l.hasCode() {
			l.team.code = l.Key
		}
		p.teams.remembered[l.memoryKey()], p.result.TeamIDs[l.Key] = l.team, l.team.ID
		parents[l.team] = l.plannedParent(carriesTree)
	}
	// From the top down, a team's new parent is in its final place, so only a true loop is refused.
	for _, l := range all {
		p.setParent(l.team, parents[l.team], l.place)
	}
	p.teams.indexNames()
}

// plannedParent returns the team's parent after the apply. An entry without one stays where it is, since HR often leaves out the company.
// It only moves up, out of teams that are to be deleted and, if the input carries the tree, out of other listed teams.
func (l *listing) plannedParent(carriesTree bool) *team {
	if l.parent != nil {
		return l.parent.team
	}
	parent := l.team.parent
	for above := parent; above != nil; above = above.parent {
		if above.isDeleted || carriesTree && above.listed != nil {
			parent = above.parent
		}
	}
	return cmp.Or(l.outside, parent)
}

// readListings returns the entries of the team input, each after its parent.
func (p *planner) readListings() []*listing {
	var all []*listing
	byKey, byName := map[string]*listing{}, map[string][]*listing{}
	// p.Teams is the team input, which embeds roster.Teams, which has the list.
	for i, t := range p.Teams.Teams.Teams {
		l := &listing{Team: &p.Teams.Teams.Teams[i], place: Place(p.Teams.Source, p.Teams.Rows[t.Key], t.Key)}
		all, byKey[t.Key], byName[t.Name] = append(all, l), l, append(byName[t.Name], l)
	}
	parents := map[string]string{}
	for _, l := range all {
		switch l.parent = byKey[l.Parent]; {
		case l.Parent == "":
			l.parent = nil
		case l.parent == nil && len(byName[l.Parent]) == 1:
			l.parent = byName[l.Parent][0]
		case l.parent == nil:
			l.outside = p.teamNamed(l.Parent, l.place)
		}
		if l.parent != nil {
			parents[l.Key] = l.parent.Key
		}
	}
	for _, loop := range Loops(parents) {
		p.fail(byKey[loop[0]].place, "the parents form a loop: %s. Leave the parent of the team at the top empty", strings.Join(append(loop, loop[0]), " → "))
		byKey[loop[0]].parent = nil
	}
	depths := map[*listing]int{}
	for _, l := range all {
		depths[l] = len(l.path())
	}
	slices.SortStableFunc(all, func(a, b *listing) int { return cmp.Compare(depths[a], depths[b]) })
	return all
}

func (p *planner) listedByMemory(l *listing) *team {
	t := p.teams.byID[p.memory.Teams[l.memoryKey()]]
	if t == nil || l.hasCode() {
		return t
	}
	// The key is only a name. If the remembered team still has that name but is not at the entry's path, and another team is, the
	// entry means that other one. An entry without a parent has no path to tell them apart.
	isElsewhere := l.parent != nil && sameText(t.name, l.Name) && !t.endsWith(l.path())
	if t.followsRename() || isElsewhere && len(p.teams.find(l.path(), anyTeam)) > 0 {
		return nil
	}
	return t
}

// followsRename reports whether renamed_teams changes the team's path, so that what is remembered under a name may be another team's now.
func (t *team) followsRename() bool {
	return t != nil && (t.isInRename || t.parent.followsRename())
}

func (p *planner) listedByCode(l *listing) *team {
	if !l.hasCode() {
		return nil
	}
	return p.listedByExternalKey(l)
}

// listedByExternalKey is the last resort for a key that is a name. This repository's org-chart module uses the name as the external key.
func (p *planner) listedByExternalKey(l *listing) *team { return p.teams.byExternalKey[normal(l.Key)] }

func (p *planner) listedByPath(l *listing) *team {
	isFree := func(t *team) bool { return t.listed == nil }
	parent := l.outside
	if l.parent != nil {
		parent = l.parent.team
	}
	var found []*team
	if parent != nil {
		found = p.teams.findBelow(parent, l.Name, isFree)
	}
	if len(found) == 0 && l.outside == nil {
		found = p.teams.find(l.path(), isFree)
	}
	if len(found) > 1 && l.parent == nil {
		found = prefer(found, func(t *team) bool { return p.teams.hasChildOf(t, l, p.Teams) })
	}
	var t *team
	t, l.hasProblem = p.only(found, l.place, l.path())
	return t
}

// hasChildOf reports whether a team has a sub-team that the input has below an entry.
func (t *tree) hasChildOf(parent *team, l *listing, input *Teams) bool {
	return slices.ContainsFunc(input.Teams.Teams, func(child roster.Team) bool {
		return child.Parent == l.Key && slices.ContainsFunc(t.byName[jsonfield.Fold(child.Name)], func(node *team) bool { return node.parent == parent })
	})
}

// teamNamed returns the team that a setting names by key, code or path. It reports a name that fits no team, or several.
func (p *planner) teamNamed(text, place string) *team {
	if t := p.teams.byID[p.result.TeamIDs[text]]; t != nil {
		return t
	}
	path := p.teams.pathOf(text)
	t, isAmbiguous := p.only(p.teams.find(path, func(t *team) bool { return !t.isDeleted }), place, path)
	if t = cmp.Or(t, p.teams.byExternalKey[normal(text)]); t == nil && !isAmbiguous {
		p.fail(place, "there is no team %s, in the input or in the tenant", quote(text))
	}
	return t
}
