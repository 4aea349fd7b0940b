package reconcile

import (
	"cmp"
	"fmt"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// The memory is what earlier applies recorded, here the team of each entry of renamed_teams. A post is a membership in a team: one is
// primary, and the others are further posts. A folded name is without letter case and spaces.

// rename is an entry of renamed_teams, and its team.
type rename struct {
	from, to string
	team     *team
	newPath  []string
	// isDone is true if the tenant shows the rename already.
	isDone bool
}

// place names the entry in a message, as renamed_teams["old path"].
func (r rename) place() string { return Place("renamed_teams", 0, r.from) }

var (
	renameOfNothing = topic{"Entries of renamed_teams that match no team", "Neither path is that of a team, so the entry has no effect. Check its spelling, or remove it."}
	renameTooEarly  = topic{"Entries of renamed_teams that the input does not use yet", "The input still has only the old name. The team is renamed when the input has the new one."}
	renameOntoTeam  = topic{"Entries of renamed_teams whose new path is another team's",
		"Nothing is renamed, and the rows go to that team. If the entry is an old one, remove it."}
)

// planRenames applies renamed_teams to the tree. All the entries take effect at once, so that two teams can swap names.
func (p *planner) planRenames() []rename {
	var all []rename
	for _, from := range sortedKeys(p.RenamedTeams) {
		if r, ok := p.matchRename(from, p.RenamedTeams[from]); ok {
			all = append(all, r)
		}
	}
	all = p.withoutStaleRenames(all)
	pending := slices.DeleteFunc(slices.Clone(all), func(r rename) bool { return r.isDone })
	for _, r := range pending {
		if r.team.isInRename {
			p.fail(r.place(), "another entry renames the same team. Keep one")
		}
		r.team.name, r.team.isInRename, r.team.place = r.newPath[len(r.newPath)-1], true, r.place()
	}
	p.teams.indexNames()
	slices.SortStableFunc(pending, func(a, b rename) int { return cmp.Compare(len(a.newPath), len(b.newPath)) })
	for _, r := range pending {
		if parentPath := r.newPath[:len(r.newPath)-1]; !r.team.parent.endsWith(parentPath) {
			p.setParent(r.team, p.parentForRename(r, parentPath), r.place())
		}
	}
	return all
}

// parentForRename finds or creates the new parent. A path that starts with no existing team is created where the old path started.
func (p *planner) parentForRename(r rename, path []string) *team {
	top := r.team.above(len(roster.SplitPath(r.from)))
	return p.findOrCreate(path, r.place(), top, map[string]*team{})
}

func (p *planner) setParent(t, parent *team, place string) {
	if parent.isWithin(t) {
		p.fail(place, "the team %s would be below itself. Correct its parent", p.teams.nameAfter(t))
		return
	}
	t.moveUnder(parent)
}

// matchRename finds an entry's team: in the memory, at the old path, or else, as already renamed, at the new one. It returns false to drop the entry.
func (p *planner) matchRename(from, to string) (rename, bool) {
	r := rename{from: from, to: to, newPath: p.teams.pathOf(to)}
	if before, ok := p.memory.Renames[from]; ok && before.To == to {
		r.team, r.isDone = p.teams.byID[before.Team], before.IsDone
		return r, r.team != nil || r.isDone
	}
	oldPath := p.teams.pathOf(from)
	found := p.teams.find(oldPath, anyTeam)
	if len(found) == 0 && len(r.newPath) > 1 && len(oldPath) > 1 {
		// The entry for a parent may have been applied already.
		found = slices.DeleteFunc(p.teams.find(append(slices.Clone(r.newPath[:len(r.newPath)-1]), oldPath[len(oldPath)-1]), anyTeam), func(*team) bool {
			return p.RenamedTeams[writePath(oldPath[:len(oldPath)-1])] == ""
		})
	}
	if len(found) == 0 {
		if found, r.isDone = p.teams.find(r.newPath, anyTeam), true; len(found) == 0 {
			p.warn(renameOfNothing, quote(from))
			return r, false
		}
		r.team = found[0]
		return r, true
	}
	r.team, _ = p.only(found, r.place(), oldPath)
	return r, r.team != nil
}

// withoutStaleRenames drops the entries that the memory lacks and that do not fit the input or the tenant. After a lost state file they may
// have been applied long ago, and they may also have been written ahead of HR's file.
func (p *planner) withoutStaleRenames(all []rename) []rename {
	if len(all) == 0 {
		return nil
	}
	mentioned := p.mentionedTeamNames()
	var kept []rename
	for _, r := range all {
		if r.isDone || p.memory.Renames[r.from].To == r.to {
			kept = append(kept, r)
			continue
		}
		oldName, newName := jsonfield.Fold(r.team.name), jsonfield.Fold(r.newPath[len(r.newPath)-1])
		holders := p.teams.find(r.newPath, func(t *team) bool {
			return t != r.team && (len(r.newPath) > 1 || t.parent == r.team.parent)
		})
		// holders have the new path now. It is freed if another entry renames the holder, as in a swap.
		isFreed := len(holders) > 0 && slices.ContainsFunc(all, func(other rename) bool { return other.team == holders[0] && !other.isDone })
		switch {
		case mentioned[oldName] && !mentioned[newName]:
			p.warn(renameTooEarly, quote(r.from))
		case len(holders) > 0 && !isFreed:
			p.warn(renameOntoTeam, quote(r.from))
		case isFreed && p.rowsKeepName(r.team, newName):
			// The names have been swapped already, or the input has yet to swap them.
		default:
			kept = append(kept, r)
		}
	}
	return kept
}

// mentionedTeamNames returns the folded names in the input's paths.
func (p *planner) mentionedTeamNames() map[string]bool {
	names := map[string]bool{}
	if p.Teams != nil {
		for _, listed := range p.Teams.Teams.Teams {
			names[listed.Name] = true
		}
	}
	for _, m := range p.members {
		if !m.isAtWork() {
			continue
		}
		for _, post := range m.row.Posts {
			names[post.Text] = true
			for _, name := range post.Path {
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

// rowsKeepName reports whether more of those who are in a team, or below it, have its present name in their row than have newName.
func (p *planner) rowsKeepName(t *team, newName string) bool {
	balance := 0
	for _, m := range p.members {
		if !m.isAtWork() || len(m.row.Posts) == 0 || !p.teams.byID[primaryPost(m.postsBefore()).OrgUnitID].isWithin(t) {
			continue
		}
		for _, name := range m.row.Posts[0].Path {
			balance += boolToInt(jsonfield.Fold(name) == jsonfield.Fold(t.name)) - boolToInt(jsonfield.Fold(name) == newName)
		}
	}
	return balance > 0
}

// rememberRenames records the team of each entry at once, since two teams may have one name halfway, and marks it done after its steps.
func (p *planner) rememberRenames(all []rename) {
	for _, r := range all {
		before := p.memory.Renames[r.from]
		if before.To == r.to && before.IsDone {
			continue
		}
		record := func(isDone bool) *Step {
			return p.add(&Step{Phase: PhaseMain, Label: r.place(), subject: r.team.ID, Changes: []Change{p.aboutTeam(r.team, Change{Kind: Remembered})},
				remember: func(m *Memory, _ Outcome) { m.Renames[r.from] = RenameMemory{r.to, r.team.ID, isDone} }})
		}
		matched := record(false)
		record(true).need(matched, r.team.renaming, r.team.move)
	}
	for _, from := range sortedKeys(p.memory.Renames) {
		if _, isKept := p.RenamedTeams[from]; !isKept {
			p.add(&Step{Phase: PhaseMain, Label: "renamed_teams", Changes: []Change{{Subject: SubjectDirectory, Kind: Remembered}},
				remember: func(m *Memory, _ Outcome) { delete(m.Renames, from) }})
		}
	}
}

var likelyRenames = topic{"Teams that seem to have been renamed",
	"All their members move to one new team, which starts without their chats. To keep the team instead, add these entries to renamed_teams."}

// suggestRenames looks for teams whose members all move to one new team with the same parent or name, which suggests a rename.
func (p *planner) suggestRenames() {
	// Those whose primary team it is decide. ofFurtherPosts is for a team that has none of them, such as a project's.
	successors, ofFurtherPosts := map[*team]*team{}, map[*team]*team{}
	// A team is kept, and so not renamed, if someone stays or its members go different ways. isSplit is the latter for further posts.
	isKept, isSplit := map[*team]bool{}, map[*team]bool{}
	for _, m := range p.members {
		if !m.isAtWork() || m.state == joining {
			continue
		}
		after := m.postsAfter()
		for _, post := range m.postsBefore() {
			old, next := p.teams.byID[post.OrgUnitID], p.teams.byID[primaryPost(after).OrgUnitID]
			isFurther := post.OrgUnitID != primaryPost(m.postsBefore()).OrgUnitID
			if isFurther || next == nil || !next.isNew {
				next = p.newTeamInPlaceOf(old, after)
			}
			_, stays := postIn(after, post.OrgUnitID)
			_, isGiven := m.given.post(post.OrgUnitID)
			switch {
			case stays && isGiven:
				isKept[old] = true
			case isFurther && stays:
			case isFurther:
				isSplit[old] = isSplit[old] || next == nil || cmp.Or(ofFurtherPosts[old], next) != next
				ofFurtherPosts[old] = next
			case stays || next == nil || successors[old] != nil && successors[old] != next:
				isKept[old] = true
			default:
				successors[old] = next
			}
		}
	}
	isSuggested := map[*team]bool{}
	for _, old := range p.teams.all {
		next := successors[old]
		if next == nil && !isSplit[old] {
			next = ofFurtherPosts[old]
		}
		if next == nil || isKept[old] {
			continue
		}
		// Where the name stays and the path changes, it is a team further up that was renamed.
		for old.parent != next.parent && old.parent != nil && next.parent != nil && next.parent.isNew && old.hasName(next.name) {
			old, next = old.parent, next.parent
		}
		isBeside := old.parent == next.parent
		// listed is set for a team that the team input still has.
		if isKept[old] || old.isNew || old.listed != nil || isSuggested[old] || isSuggested[next] || !isBeside && !old.hasName(next.name) {
			continue
		}
		isSuggested[old], isSuggested[next] = true, true
		entry := fmt.Sprintf("%s = %s", quote(writePath(p.teams.pathBefore(old))), quote(writePath(next.path())))
		if old.isDeleted && isBeside {
			p.fail(next.place, "all the members of the team %s move to the new team %s, and the old one would be deleted with its chats. If it is the same team, set renamed_teams = { %s }. "+
				"If not, keep the old team in the input for this apply, and remove it afterwards", p.teams.nameBefore(old.ID), p.teams.nameAfter(next), entry)
		} else {
			p.warn(likelyRenames, entry)
		}
	}
}

// newTeamInPlaceOf returns the first team among some posts that is new, and is beside old or has its name. It returns nil if there is none.
func (p *planner) newTeamInPlaceOf(old *team, posts []lineworks.Membership) *team {
	for _, post := range posts {
		if t := p.teams.byID[post.OrgUnitID]; old != nil && t != nil && t.isNew && (t.parent == old.parent || t.hasName(old.name)) {
			return t
		}
	}
	return nil
}
