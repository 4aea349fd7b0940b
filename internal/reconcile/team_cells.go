package reconcile

import (
	"cmp"
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// The staff input names the team of each membership in a cell. The team input, which is optional, is a separate list of teams.
// The memory is what earlier applies recorded, here the team that each code or path was matched to. org_unit_ids is a computed attribute.

// teamCell is how a row names a team: by a code, or else by a name or a path.
type teamCell struct{ code, text string }

// teamCellOf prefers the cell's own text, UnsplitPath, to the names that it was split into.
func teamCellOf(membership roster.MembershipSource) teamCell {
	if membership.Code != "" {
		return teamCell{code: membership.Code}
	}
	if membership.UnsplitPath != "" {
		return teamCell{text: membership.UnsplitPath}
	}
	return teamCell{text: roster.JoinPath(membership.Path)}
}

// teamReference is a teamCell, with the first row that has it and the team that it stands for. isAmbiguous is true if several teams fit.
type teamReference struct {
	teamCell
	// key is the team's key in org_unit_ids. path is empty if the row has only a code.
	key, inputLocation string
	path               []string
	team               *plannedTeam
	isAmbiguous        bool
}

func (ref *teamReference) memoryKey() string {
	if ref.code != "" {
		return codeKeyPrefix + ref.code
	}
	return pathKeyPrefix + roster.JoinPath(ref.path)
}

func (p *planner) planTeamsInStaffRows() {
	all := p.teamReferences()
	for _, ref := range all {
		if ref.code != "" {
			p.matchCode(ref)
		}
	}
	p.teamTree.indexNames()
	var firstTeamsOfPaths []*plannedTeam
	for _, ref := range all {
		if ref.team == nil {
			p.matchPath(ref)
		}
		if first := p.firstTeamOnPath(ref); first != nil {
			firstTeamsOfPaths = append(firstTeamsOfPaths, first)
		}
	}
	// Longer paths go first, so that a lone name can be the end of one of them.
	missing := slices.DeleteFunc(slices.Clone(all), func(ref *teamReference) bool { return ref.team != nil || ref.isAmbiguous })
	slices.SortStableFunc(missing, func(a, b *teamReference) int { return cmp.Compare(len(b.path), len(a.path)) })
	// defaultParent is for paths that match nothing: they go beside the others, since HR often leaves out the company. nil is the tenant's top level.
	defaultParent, created := p.parentForTopTeams(firstTeamsOfPaths), map[string]*plannedTeam{}
	for _, ref := range missing {
		p.createReferencedTeam(ref, defaultParent, created)
	}
	for _, ref := range all {
		p.recordReference(ref)
	}
}

func (p *planner) teamReferences() []*teamReference {
	var all []*teamReference
	for _, m := range p.members {
		if !m.isCurrentStaff() || !p.hasColumn(fieldTeams) {
			continue
		}
		for i, membership := range m.row.MembershipSources {
			if _, isKnown := p.teamTree.byCell[teamCellOf(membership)]; isKnown {
				continue
			}
			p.teamTree.byCell[teamCellOf(membership)] = nil
			ref := &teamReference{teamCell: teamCellOf(membership), key: m.row.OrgUnits[i].Key, inputLocation: p.rowLocation(m.row), path: membership.Path}
			// The cell was split at a slash, but a team has the whole text as its name.
			if len(membership.Path) > 1 && membership.UnsplitPath != "" && len(p.teamTree.parsePath(membership.UnsplitPath)) == 1 {
				ref.key, ref.path = cmp.Or(membership.Code, membership.UnsplitPath), []string{membership.UnsplitPath}
			}
			all = append(all, ref)
		}
	}
	return all
}

// matchCode finds a team by its code. Without a team input, the name beside the code is the team's name.
func (p *planner) matchCode(ref *teamReference) {
	// The code may be the key of an entry of the team input, which this plan has matched already.
	if ref.team = p.teamTree.byMemoryKey[teamInputKeyPrefix+ref.code]; ref.team != nil {
		return
	}
	t := cmp.Or(p.teamTree.byID[p.memory.Teams[ref.memoryKey()]], p.teamTree.byExternalKey[toNFC(ref.code)])
	if t == nil || t.code != "" { // A team has one code.
		return
	}
	if ref.team, t.code = t, ref.code; len(ref.path) > 0 && p.TeamInput == nil && !t.hasPendingRename { // A rename in renamed_teams wins.
		t.plannedName, t.inputLocation = ref.path[len(ref.path)-1], ref.inputLocation
	}
}

// matchPath finds a team by name or path. It tries the teams of the team input, the memory, all teams, and then external keys.
func (p *planner) matchPath(ref *teamReference) {
	if ref.team = p.teamTree.byMemoryKey[teamInputKeyPrefix+ref.text]; ref.team != nil {
		return
	}
	path := ref.path
	if len(path) == 0 {
		// Try the code as a name. A user may put a name with a slash in the column of codes, where it is not split into a path.
		path = []string{ref.code}
	}
	fits := func(t *plannedTeam) bool { return ref.code == "" || t.code == "" }
	found := p.teamTree.find(path, func(t *plannedTeam) bool { return fits(t) && t.teamInputEntry != nil })
	// If renamed_teams changes the team's path, the remembered path may now be another team's.
	if remembered := p.teamTree.byID[p.memory.Teams[ref.memoryKey()]]; len(found) == 0 && remembered != nil && !remembered.isOnRenamedPath() && ref.code == "" {
		found = []*plannedTeam{remembered}
	}
	if len(found) == 0 {
		found = p.teamTree.find(path, fits)
	}
	if ref.team, ref.isAmbiguous = p.singleTeamOrFailIfAmbiguous(found, ref.inputLocation, path); ref.team == nil && !ref.isAmbiguous && ref.code == "" {
		ref.team = p.teamTree.byExternalKey[toNFC(ref.text)]
	}
	if ref.team != nil && ref.code != "" {
		ref.team.code = ref.code
	}
}

// firstTeamOnPath returns the existing team with which a cell's path starts, if there is one.
func (p *planner) firstTeamOnPath(ref *teamReference) *plannedTeam {
	if ref.team != nil {
		return ref.team.ancestor(max(len(ref.path), 1) - 1)
	}
	for length := len(ref.path) - 1; length > 0; length-- {
		if found := p.teamTree.find(ref.path[:length], isExisting); len(found) == 1 {
			return found[0].ancestor(length - 1)
		}
	}
	return nil
}

var teamsFromRowsWarning = warningTopic{"This plan creates teams that only the staff's rows name",
	"Check their spelling: a slip makes a new team, and moves the member to it. With create_missing = [], it fails the plan instead."}

// createReferencedTeam plans the team for a cell that matches none, or reports why it cannot. The last two arguments are as for findOrCreateTeam.
func (p *planner) createReferencedTeam(ref *teamReference, defaultParent *plannedTeam, created map[string]*plannedTeam) {
	name := quote(cmp.Or(formatPath(ref.path), ref.code))
	defer func() {
		if ref.team != nil {
			p.warn(teamsFromRowsWarning, name)
		}
	}()
	switch {
	case p.TeamInput != nil:
		p.fail(ref.inputLocation, "there is no team %s, in %s or in the tenant. Correct the cell, or add the team there", name, p.TeamInput.Source)
	case !slices.Contains(p.CreateMissing, SubjectTeam):
		p.fail(ref.inputLocation, `there is no team %s. Correct the cell, create it in the Admin console, or add "teams" to create_missing`, name)
	case len(ref.path) == 0:
		p.fail(ref.inputLocation, "there is no team with the code %s, and the row has no name for one. Add a column of team names, or a team file", name)
	case ref.code != "":
		// The team at this path may have been planned already, as an ancestor of another. It is used only if it is new and has no code yet.
		if ref.team = p.findOrCreateTeam(ref.path, ref.inputLocation, defaultParent, created); ref.team != nil && (ref.team.code != "" || !ref.team.isNew) {
			ref.team = p.teamTree.create(ref.memoryKey(), ref.team.plannedName, ref.team.plannedParent, ref.inputLocation)
		}
		if ref.team != nil {
			ref.team.code = ref.code
		}
	default:
		if found := p.teamTree.find(ref.path, anyTeam); len(found) > 0 && created[foldPath(ref.path)] == nil {
			ref.team, _ = p.singleTeamOrFailIfAmbiguous(found, ref.inputLocation, ref.path)
		} else {
			ref.team = p.findOrCreateTeam(ref.path, ref.inputLocation, defaultParent, created)
		}
	}
}

func foldPath(path []string) string { return jsonfield.Fold(roster.JoinPath(path)) }

// findOrCreateTeam returns the team at a path. Missing teams are created below the longest prefix that is an existing team's path, or else
// below defaultParent. created has the teams that earlier calls have made, by the path that they were given.
func (p *planner) findOrCreateTeam(path []string, location string, defaultParent *plannedTeam, created map[string]*plannedTeam) *plannedTeam {
	if len(path) == 0 {
		return defaultParent
	}
	if t := created[foldPath(path)]; t != nil {
		return t
	}
	if found := p.teamTree.find(path, isExisting); len(found) > 0 {
		p.singleTeamOrFailIfAmbiguous(found, location, path)
		return found[0]
	}
	parent, name := p.findOrCreateTeam(path[:len(path)-1], location, defaultParent, created), path[len(path)-1]
	// Two paths that start at different levels may lead to the same new team.
	if found := p.teamTree.findBelow(parent, name, anyTeam); len(found) > 0 {
		return found[0]
	}
	// The first argument only has to be unique: it makes the team's ID until it exists.
	created[foldPath(path)] = p.teamTree.create("under "+string(parent.idOrEmpty())+" "+name, name, parent, location)
	return created[foldPath(path)]
}

// recordReference enters a cell's team in byCell, the memory and org_unit_ids.
func (p *planner) recordReference(ref *teamReference) {
	t := ref.team
	switch {
	case t == nil:
		return
	case t.isToBeDeleted:
		p.fail(ref.inputLocation, "the row has the team %s, which %s no longer lists. Correct the cell, or put the team back", p.teamTree.plannedDisplayName(t), p.TeamInput.Source)
		return
	}
	// The teams further up the path count as managed too, so that no other resource may manage them.
	for level := 1; level < len(ref.path); level++ {
		if above := t.ancestor(level); above != nil && !above.isNew {
			p.result.Managed.Teams = append(p.result.Managed.Teams, above.ID)
		}
	}
	if p.teamTree.byCell[ref.teamCell] = t; t.teamInputEntry != nil {
		return
	}
	p.teamTree.byMemoryKey[ref.memoryKey()], t.inputLocation = t, cmp.Or(t.inputLocation, ref.inputLocation)
	if _, isTaken := p.result.TeamIDs[ref.key]; !isTaken || ref.code != "" {
		p.result.TeamIDs[ref.key] = t.ID
	}
	// The teams further up the path are in org_unit_ids too, by name, if that is unique.
	for level := 1; level < len(ref.path) && t.ancestor(level) != nil && ref.code == ""; level++ {
		if above := t.ancestor(level); len(p.teamTree.byName[jsonfield.Fold(above.plannedName)]) == 1 && above.teamInputEntry == nil {
			p.result.TeamIDs[ref.path[len(ref.path)-1-level]] = above.ID
		}
	}
}
