package reconcile

import (
	"cmp"
	"slices"
)

var (
	teamDeletions = topic{"This plan deletes teams", "Their chats, notes, calendars and folders are lost for good."}
	keptTeams     = topic{"Teams that cannot be deleted yet",
		"They hold suspended members whom LINE WORKS does not let the directory take out. Do that in the Admin console, or wait until they are deleted."}
)

// planTeamDeletions deletes the teams that the team input no longer lists, from the bottom up, once they are empty.
func (p *planner) planTeamDeletions() {
	p.suggestRenames()
	// isDeleted marks a team that this plan is to delete.
	doomed := slices.DeleteFunc(slices.Clone(p.teams.all), func(t *team) bool { return !t.isDeleted })
	if len(doomed) == 0 {
		return
	}
	slices.SortStableFunc(doomed, func(a, b *team) int { return cmp.Compare(len(b.path()), len(a.path())) })
	// A post is a membership in a team.
	occupants := map[ID][]ID{}
	for i := range p.snapshot.Members {
		u := &p.snapshot.Members[i]
		for _, post := range postsIn(u, p.snapshot.Domain) {
			if !u.IsDeleted {
				occupants[post.OrgUnitID] = append(occupants[post.OrgUnitID], u.ID)
			}
		}
	}
	steps := map[*team]*Step{}
	for _, t := range doomed {
		needs, canGo := p.emptyTeam(t, occupants[t.ID], steps)
		if !canGo {
			p.warn(keptTeams, p.teams.nameAfter(t))
			continue
		}
		p.warn(teamDeletions, p.teams.nameAfter(t))
		step := p.addTeamStep(t, DeleteTeam{t.ID}, Change{Kind: Deleted})
		step.Phase, step.remember = PhaseDelete, func(m *Memory, _ Outcome) { delete(m.ListedTeams, t.ID) }
		step.need(needs...)
		steps[t] = step
	}
}

// emptyTeam returns the steps that take all members and sub-teams out of a team, and fails the plan if the input leaves any in it. canGo is
// false if the server has refused to take out a suspended member, here or below. deletions has the steps that delete sub-teams.
func (p *planner) emptyTeam(t *team, occupants []ID, deletions map[*team]*Step) (needs []*Step, canGo bool) {
	canGo = true
	var others []string
	for _, id := range occupants {
		switch m := p.byID[id]; {
		case m != nil && m.state == conflicting: // Their row has an error already.
		case m == nil || !slices.Contains(m.edit.RemovePosts, t.ID):
			others = append(others, p.labelOfID(id))
		case m.isEditRefused && m.deletion == nil:
			canGo = false
		default:
			// Wait for the step that deletes the member, or else for their edit.
			needs = append(needs, cmp.Or(m.deletion, m.write))
		}
	}
	for _, child := range p.teams.all {
		switch {
		case child.parent == t && child.isDeleted:
			needs, canGo = append(needs, deletions[child]), canGo && deletions[child] != nil
		case child.parent == t:
			others = append(others, "the team "+p.teams.nameAfter(child))
		case child.Parent == t.ID: // Parent is as read, and parent as planned, so this one moves out.
			needs = append(needs, child.move)
		}
	}
	if len(others) > 0 {
		slices.Sort(others)
		p.fail(p.Teams.Source, "it no longer lists the team %s, which cannot be deleted, since it holds what the input did not put there: %s. "+
			"Take them out in the Admin console, or put the team back", p.teams.nameAfter(t), FirstFew(others))
	}
	return needs, canGo
}
