package reconcile

import (
	"cmp"
	"fmt"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// The memory is what earlier applies recorded, here the team of each entry of renamed_teams. A folded name is without letter case and spaces.

// teamRename is an entry of renamed_teams, and its team.
type teamRename struct {
	from, to string
	team     *plannedTeam
	newPath  []string
	// isDone is true if the tenant shows the rename already.
	isDone bool
}

func (r teamRename) inputLocation() string { return InputLocation("renamed_teams", NoRow, r.from) }

var (
	unmatchedRenameWarning = warningTopic{"Entries of renamed_teams that match no team", "Neither path is that of a team, so the entry has no effect. Check its spelling, or remove it."}
	earlyRenameWarning     = warningTopic{"Entries of renamed_teams that the input does not use yet",
		"The input still has only the old name. The team is renamed when the input has the new one."}
	takenPathWarning = warningTopic{"Entries of renamed_teams whose new path is another team's",
		"Nothing is renamed, and the rows go to that team. If the entry is an old one, remove it."}
)

// planRenames applies renamed_teams to the tree. All the entries take effect at once, so that two teams can swap names.
func (p *planner) planRenames() []teamRename {
	var all []teamRename
	for _, from := range sortedKeys(p.RenamedTeams) {
		if r, ok := p.matchRename(from, p.RenamedTeams[from]); ok {
			all = append(all, r)
		}
	}
	all = p.withoutStaleRenames(all)
	pending := slices.DeleteFunc(slices.Clone(all), func(r teamRename) bool { return r.isDone })
	for _, r := range pending {
		if r.team.hasPendingRename {
			p.fail(r.inputLocation(), "another entry renames the same team. Keep one")
		}
		r.team.plannedName, r.team.hasPendingRename, r.team.inputLocation = r.newPath[len(r.newPath)-1], true, r.inputLocation()
	}
	p.teamTree.indexNames()
	slices.SortStableFunc(pending, func(a, b teamRename) int { return cmp.Compare(len(a.newPath), len(b.newPath)) })
	for _, r := range pending {
		if parentPath := r.newPath[:len(r.newPath)-1]; !r.team.plannedParent.pathEndsWith(parentPath) {
			p.setParent(r.team, p.parentForRename(r, parentPath), r.inputLocation())
		}
	}
	return all
}

// parentForRename finds or creates the new parent. A path that starts with no existing team is created where the old path started.
func (p *planner) parentForRename(r teamRename, path []string) *plannedTeam {
	defaultParent := r.team.ancestor(len(roster.SplitPath(r.from)))
	return p.findOrCreateTeam(path, r.inputLocation(), defaultParent, map[string]*plannedTeam{})
}

func (p *planner) setParent(t, parent *plannedTeam, location string) {
	if parent.isWithin(t) {
		p.fail(location, "the team %s would be below itself. Correct its parent", p.teamTree.plannedDisplayName(t))
		return
	}
	t.moveUnder(parent)
}

// matchRename finds an entry's team: in the memory, at the old path, or else, as already renamed, at the new one. It returns false to drop the entry.
func (p *planner) matchRename(from, to string) (teamRename, bool) {
	r := teamRename{from: from, to: to, newPath: p.teamTree.parsePath(to)}
	if prior, ok := p.memory.Renames[from]; ok && prior.To == to {
		r.team, r.isDone = p.teamTree.byID[prior.Team], prior.IsDone
		return r, r.team != nil || r.isDone
	}
	oldPath := p.teamTree.parsePath(from)
	found := p.teamTree.find(oldPath, anyTeam)
	if len(found) == 0 && len(r.newPath) > 1 && len(oldPath) > 1 {
		// The entry for a parent may have been applied already.
		found = slices.DeleteFunc(p.teamTree.find(append(slices.Clone(r.newPath[:len(r.newPath)-1]), oldPath[len(oldPath)-1]), anyTeam), func(*plannedTeam) bool {
			return p.RenamedTeams[formatPath(oldPath[:len(oldPath)-1])] == ""
		})
	}
	if len(found) == 0 {
		if found, r.isDone = p.teamTree.find(r.newPath, anyTeam), true; len(found) == 0 {
			p.warn(unmatchedRenameWarning, quote(from))
			return r, false
		}
		r.team = found[0]
		return r, true
	}
	r.team, _ = p.singleTeamOrFailIfAmbiguous(found, r.inputLocation(), oldPath)
	return r, r.team != nil
}

// withoutStaleRenames drops the entries that no earlier apply recorded and that do not fit the input or the tenant. Such an entry may have
// been applied before the state file was lost, or have been added before the staff file has the new name.
func (p *planner) withoutStaleRenames(all []teamRename) []teamRename {
	if len(all) == 0 {
		return nil
	}
	mentioned := p.mentionedTeamNames()
	var kept []teamRename
	for _, r := range all {
		if r.isDone || p.memory.Renames[r.from].To == r.to {
			kept = append(kept, r)
			continue
		}
		oldName, newName := jsonfield.Fold(r.team.plannedName), jsonfield.Fold(r.newPath[len(r.newPath)-1])
		holders := p.teamTree.find(r.newPath, func(t *plannedTeam) bool {
			return t != r.team && (len(r.newPath) > 1 || t.plannedParent == r.team.plannedParent)
		})
		// holders are the teams that have the new path now. The path is freed if another entry renames its holder, as in a swap.
		isFreed := len(holders) > 0 && slices.ContainsFunc(all, func(other teamRename) bool { return other.team == holders[0] && !other.isDone })
		switch {
		case mentioned[oldName] && !mentioned[newName]:
			p.warn(earlyRenameWarning, quote(r.from))
		case len(holders) > 0 && !isFreed:
			p.warn(takenPathWarning, quote(r.from))
		case isFreed && p.rowsKeepName(r.team, newName):
			// The names have been swapped already, or the input has yet to swap them.
		default:
			kept = append(kept, r)
		}
	}
	return kept
}

// mentionedTeamNames returns the folded names in the user's list of teams (TeamInput), and in the paths in the staff's rows.
func (p *planner) mentionedTeamNames() map[string]bool {
	names := map[string]bool{}
	if p.TeamInput != nil {
		for _, listed := range p.TeamInput.Teams.Teams {
			names[listed.Name] = true
		}
	}
	for _, m := range p.members {
		if !m.isCurrentStaff() {
			continue
		}
		for _, membership := range m.row.MembershipSources {
			names[membership.UnsplitPath] = true
			for _, name := range membership.Path {
				names[name] = true
			}
		}
	}
	folded := make(map[string]bool, len(names))
	for name := range names {
		folded[jsonfield.Fold(name)] = true
	}
	return folded
}

// rowsKeepName reports whether, among the people in a team or below it, more rows have the team's present name than newName.
func (p *planner) rowsKeepName(t *plannedTeam, newName string) bool {
	balance := 0
	for _, m := range p.members {
		if !m.isCurrentStaff() || len(m.row.MembershipSources) == 0 || !p.teamTree.byID[primaryMembership(m.currentMemberships()).OrgUnitID].isWithin(t) {
			continue
		}
		for _, name := range m.row.MembershipSources[0].Path {
			balance += boolToInt(jsonfield.Fold(name) == jsonfield.Fold(t.plannedName)) - boolToInt(jsonfield.Fold(name) == newName)
		}
	}
	return balance > 0
}

// rememberRenames records each entry's team before the writes, since two teams may share a name halfway. It marks the entry done after them.
func (p *planner) rememberRenames(all []teamRename) {
	for _, r := range all {
		prior := p.memory.Renames[r.from]
		if prior.To == r.to && prior.IsDone {
			continue
		}
		const pending, done = false, true
		record := func(isDone bool) *Step {
			return p.appendStep(&Step{Phase: PhaseMain, DisplayName: r.inputLocation(), subjectID: r.team.ID, Changes: []Change{p.changeToTeam(r.team, Change{Kind: Remembered})},
				onSuccess: func(m *Memory, _ Outcome) {
					m.Renames[r.from] = RenameMemory{To: r.to, Team: r.team.ID, IsDone: isDone}
				}})
		}
		matched := record(pending) // A Remembered change sends no request. It only updates the memory.
		record(done).dependOn(matched, r.team.renameStep, r.team.moveStep)
	}
	for _, from := range sortedKeys(p.memory.Renames) {
		if _, isKept := p.RenamedTeams[from]; !isKept {
			p.appendStep(&Step{Phase: PhaseMain, DisplayName: "renamed_teams", Changes: []Change{{Subject: SubjectDirectory, Kind: Remembered}},
				onSuccess: func(m *Memory, _ Outcome) { delete(m.Renames, from) }})
		}
	}
}

var likelyRenamesWarning = warningTopic{"Teams that seem to have been renamed",
	"All their members move to one new team, which starts without their chats. To keep the team instead, add these entries to renamed_teams."}

// warnOfLikelyTeamRenames looks for teams whose members all move to one new team with the same parent or name, which suggests a rename.
func (p *planner) warnOfLikelyTeamRenames() {
	// A team's successor is where its primary members go. Its additional members decide only if it has no primary ones, as in a project team.
	successors, additionalSuccessors := map[*plannedTeam]*plannedTeam{}, map[*plannedTeam]*plannedTeam{}
	// A team is kept, and so not renamed, if someone stays or its primary members go different ways. isSplit is the latter for additional members.
	isKept, isSplit := map[*plannedTeam]bool{}, map[*plannedTeam]bool{}
	for _, m := range p.members {
		if !m.isCurrentStaff() || m.status == statusJoining {
			continue
		}
		after := m.plannedMemberships()
		for _, membership := range m.currentMemberships() {
			old, next := p.teamTree.byID[membership.OrgUnitID], p.teamTree.byID[primaryMembership(after).OrgUnitID]
			isAdditional := membership.OrgUnitID != primaryMembership(m.currentMemberships()).OrgUnitID
			if isAdditional || next == nil || !next.isNew {
				next = p.newTeamInPlaceOf(old, after)
			}
			_, stays := membershipInTeam(after, membership.OrgUnitID)
			_, isInRow := m.plannedValues.membershipIn(membership.OrgUnitID) // plannedValues has only what the member's row sets.
			switch {
			case stays && isInRow:
				isKept[old] = true
			case isAdditional && stays:
			case isAdditional:
				isSplit[old] = isSplit[old] || next == nil || cmp.Or(additionalSuccessors[old], next) != next
				additionalSuccessors[old] = next
			case stays || next == nil || successors[old] != nil && successors[old] != next:
				isKept[old] = true
			default:
				successors[old] = next
			}
		}
	}
	isSuggested := map[*plannedTeam]bool{}
	for _, old := range p.teamTree.all {
		next := successors[old]
		if next == nil && !isSplit[old] {
			next = additionalSuccessors[old]
		}
		if next == nil || isKept[old] {
			continue
		}
		// Where the name stays and the path changes, it is a team further up that was renamed.
		for old.plannedParent != next.plannedParent && old.plannedParent != nil && next.plannedParent != nil && next.plannedParent.isNew && old.hasName(next.plannedName) {
			old, next = old.plannedParent, next.plannedParent
		}
		areSiblings := old.plannedParent == next.plannedParent
		if isKept[old] || old.isNew || old.teamInputEntry != nil || isSuggested[old] || isSuggested[next] || !areSiblings && !old.hasName(next.plannedName) {
			continue
		}
		isSuggested[old], isSuggested[next] = true, true
		entry := fmt.Sprintf("%s = %s", quote(formatPath(p.teamTree.currentPath(old))), quote(formatPath(next.path())))
		if old.isToBeDeleted && areSiblings {
			p.fail(next.inputLocation, "all the members of the team %s move to the new team %s, and the old one would be deleted with its chats. If it is the same team, set renamed_teams = { %s }. "+
				"If not, keep the old team in the input for this apply, and remove it afterwards", p.teamTree.currentDisplayName(old.ID), p.teamTree.plannedDisplayName(next), entry)
		} else {
			p.warn(likelyRenamesWarning, entry)
		}
	}
}

// newTeamInPlaceOf returns the first of the memberships' teams that is new, and is a sibling of old or has its name. It returns nil if there is none.
func (p *planner) newTeamInPlaceOf(old *plannedTeam, memberships []lineworks.Membership) *plannedTeam {
	for _, membership := range memberships {
		if t := p.teamTree.byID[membership.OrgUnitID]; old != nil && t != nil && t.isNew && (t.plannedParent == old.plannedParent || t.hasName(old.plannedName)) {
			return t
		}
	}
	return nil
}
