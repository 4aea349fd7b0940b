package reconcile

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// teamEntry is an entry of the team input (team_file or org_units), with the team that it stands for.
type teamEntry struct {
	*roster.Team
	inputLocation string
	// parentEntry is nil at the input's top. unlistedParent is set instead if the parent is a team that only the tenant has.
	parentEntry    *teamEntry
	unlistedParent *plannedTeam
	resolvedTeam   *plannedTeam
	isAmbiguous    bool // Several of the tenant's teams fit the entry.
}

// path returns the names that the input gives, from its top down.
func (entry *teamEntry) path() []string {
	if entry.parentEntry == nil {
		return []string{entry.Name}
	}
	return append(entry.parentEntry.path(), entry.Name)
}

// hasCode reports whether the entry's key is a team code, and not just the team's name or path.
func (entry *teamEntry) hasCode() bool {
	return entry.Key != entry.Name && !strings.HasSuffix(entry.Key, roster.JoinPath([]string{"", entry.Name}))
}

// memoryKey is the entry's key in the memory, the private state in which each apply records the team that the entry was matched to.
func (entry *teamEntry) memoryKey() string { return teamInputKeyPrefix + entry.Key }

// planListedTeams matches the team input to the tenant's teams, and plans their names and parents.
func (p *planner) planListedTeams() {
	entries := p.readTeamEntries()
	// Each way of matching is tried for all the entries before the next, so that a weaker way takes no team that a stronger one finds.
	for _, find := range []func(*teamEntry) *plannedTeam{p.findTeamByMemory, p.findTeamByCode, p.findTeamByPath, p.findTeamByExternalKey} {
		for _, entry := range entries {
			if entry.resolvedTeam != nil || entry.isAmbiguous {
				continue
			}
			if t := find(entry); t != nil && t.teamInputEntry == nil {
				entry.resolvedTeam, t.teamInputEntry, t.inputLocation = t, entry.Team, entry.inputLocation
			}
		}
	}
	for _, t := range p.teamTree.all {
		_, wasListed := p.memory.ListedTeams[t.ID]
		t.isToBeDeleted = wasListed && t.teamInputEntry == nil
	}
	var topTeams []*plannedTeam
	for _, entry := range entries {
		if entry.parentEntry == nil && entry.unlistedParent == nil && entry.resolvedTeam != nil {
			topTeams = append(topTeams, entry.resolvedTeam)
		}
	}
	// defaultParent is the parent of a new team at the input's top. nil is the tenant's top level.
	defaultParent := p.parentForTopTeams(topTeams)
	// Input without any parent or order says nothing about the hierarchy, which then stays as it is.
	givesHierarchy := slices.ContainsFunc(entries, func(entry *teamEntry) bool { return entry.Parent != "" || entry.DisplayOrder != 0 })
	parents := map[*plannedTeam]*plannedTeam{}
	for _, entry := range entries {
		if entry.resolvedTeam == nil {
			entry.resolvedTeam = p.teamTree.create(entry.memoryKey(), entry.Name, defaultParent, entry.inputLocation)
			entry.resolvedTeam.teamInputEntry = entry.Team
		}
		if entry.resolvedTeam.plannedName = entry.Name; entry.hasCode() {
			entry.resolvedTeam.code = entry.Key
		}
		p.teamTree.byMemoryKey[entry.memoryKey()], p.result.TeamIDs[entry.Key] = entry.resolvedTeam, entry.resolvedTeam.ID
		parents[entry.resolvedTeam] = entry.parentAfterApply(givesHierarchy)
	}
	// Parents come first in the list, so a team's new parent is in its final place already, and only a true loop is refused.
	for _, entry := range entries {
		p.setParent(entry.resolvedTeam, parents[entry.resolvedTeam], entry.inputLocation)
	}
	p.teamTree.indexNames()
}

// parentAfterApply returns the team's planned parent. An entry without one stays where it is, since HR often leaves out the company.
// It only moves up, out of teams that are to be deleted and, if the input gives the hierarchy, out of other teams of the input.
func (entry *teamEntry) parentAfterApply(givesHierarchy bool) *plannedTeam {
	if entry.parentEntry != nil {
		return entry.parentEntry.resolvedTeam
	}
	parent := entry.resolvedTeam.plannedParent
	for above := parent; above != nil; above = above.plannedParent {
		if above.isToBeDeleted || givesHierarchy && above.teamInputEntry != nil {
			parent = above.plannedParent
		}
	}
	return cmp.Or(entry.unlistedParent, parent)
}

// readTeamEntries returns the entries of the team input, each after its parent.
func (p *planner) readTeamEntries() []*teamEntry {
	var entries []*teamEntry
	byKey, byName := map[string]*teamEntry{}, map[string][]*teamEntry{}
	for i, t := range p.TeamInput.Teams.Teams { // TeamInput embeds roster.Teams, whose field Teams is the list.
		entry := &teamEntry{Team: &p.TeamInput.Teams.Teams[i], inputLocation: InputLocation(p.TeamInput.Source, p.TeamInput.Rows[t.Key], t.Key)}
		entries, byKey[t.Key], byName[t.Name] = append(entries, entry), entry, append(byName[t.Name], entry)
	}
	parents := map[string]string{}
	for _, entry := range entries {
		switch entry.parentEntry = byKey[entry.Parent]; {
		case entry.Parent == "":
			entry.parentEntry = nil
		case entry.parentEntry == nil && len(byName[entry.Parent]) == 1:
			entry.parentEntry = byName[entry.Parent][0]
		case entry.parentEntry == nil:
			entry.unlistedParent = p.teamNamed(entry.Parent, entry.inputLocation)
		}
		if entry.parentEntry != nil {
			parents[entry.Key] = entry.parentEntry.Key
		}
	}
	for _, loop := range Loops(parents) {
		p.fail(byKey[loop[0]].inputLocation, "the parents form a loop: %s. Leave the parent of the team at the top empty", strings.Join(append(loop, loop[0]), " → "))
		byKey[loop[0]].parentEntry = nil
	}
	depths := map[*teamEntry]int{}
	for _, entry := range entries {
		depths[entry] = len(entry.path())
	}
	slices.SortStableFunc(entries, func(a, b *teamEntry) int { return cmp.Compare(depths[a], depths[b]) })
	return entries
}

func (p *planner) findTeamByMemory(entry *teamEntry) *plannedTeam {
	t := p.teamTree.byID[p.memory.Teams[entry.memoryKey()]]
	if t == nil || entry.hasCode() {
		return t
	}
	// The key is only a name. If the remembered team still has that name but is not at the entry's path, and another team is, the
	// entry means the team at the path. An entry without a parent has no path to tell them apart.
	isAtOtherPath := entry.parentEntry != nil && sameText(t.plannedName, entry.Name) && !t.pathEndsWith(entry.path())
	if t.isOnRenamedPath() || isAtOtherPath && len(p.teamTree.find(entry.path(), anyTeam)) > 0 {
		return nil
	}
	return t
}

// isOnRenamedPath reports whether renamed_teams changes the team's path, so that what is remembered under a name may be another team's now.
func (t *plannedTeam) isOnRenamedPath() bool {
	return t != nil && (t.hasPendingRename || t.plannedParent.isOnRenamedPath())
}

func (p *planner) findTeamByCode(entry *teamEntry) *plannedTeam {
	if !entry.hasCode() {
		return nil
	}
	return p.findTeamByExternalKey(entry)
}

// findTeamByExternalKey is the last resort for a key that is a name. This repository's org-chart module uses the name as the external key.
func (p *planner) findTeamByExternalKey(entry *teamEntry) *plannedTeam {
	return p.teamTree.byExternalKey[toNFC(entry.Key)]
}

func (p *planner) findTeamByPath(entry *teamEntry) *plannedTeam {
	isFree := func(t *plannedTeam) bool { return t.teamInputEntry == nil }
	parent := entry.unlistedParent
	if entry.parentEntry != nil {
		parent = entry.parentEntry.resolvedTeam
	}
	var found []*plannedTeam
	if parent != nil {
		found = p.teamTree.findBelow(parent, entry.Name, isFree)
	}
	if len(found) == 0 && entry.unlistedParent == nil {
		found = p.teamTree.find(entry.path(), isFree)
	}
	if len(found) > 1 && entry.parentEntry == nil {
		// Keep only the teams that have one of the entry's sub-teams, if any has.
		found = preferTeams(found, func(t *plannedTeam) bool { return p.teamTree.hasChildOfEntry(t, entry, p.TeamInput) })
	}
	var t *plannedTeam
	t, entry.isAmbiguous = p.singleTeamOrFailIfAmbiguous(found, entry.inputLocation, entry.path())
	return t
}

// hasChildOfEntry reports whether parent has a sub-team with the name of one that the input lists below the entry.
func (t *teamTree) hasChildOfEntry(parent *plannedTeam, entry *teamEntry, input *TeamInput) bool {
	return slices.ContainsFunc(input.Teams.Teams, func(child roster.Team) bool {
		return child.Parent == entry.Key && slices.ContainsFunc(t.byName[jsonfield.Fold(child.Name)], func(node *plannedTeam) bool { return node.plannedParent == parent })
	})
}

// teamNamed returns the team that a setting names by key, code or path. It fails the plan if the name fits no team, or several.
func (p *planner) teamNamed(text, location string) *plannedTeam {
	if t := p.teamTree.byID[p.result.TeamIDs[text]]; t != nil {
		return t
	}
	path := p.teamTree.parsePath(text)
	t, isAmbiguous := p.singleTeamOrFailIfAmbiguous(p.teamTree.find(path, func(t *plannedTeam) bool { return !t.isToBeDeleted }), location, path)
	if t = cmp.Or(t, p.teamTree.byExternalKey[toNFC(text)]); t == nil && !isAmbiguous {
		p.fail(location, "there is no team %s, in the input or in the tenant", quote(text))
	}
	return t
}
