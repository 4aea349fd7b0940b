package reconcile

import (
	"cmp"
	"slices"
)

var (
	teamDeletionsWarning    = warningTopic{"This plan deletes teams", "Their chats, notes, calendars and folders are lost for good."}
	undeletableTeamsWarning = warningTopic{"Teams that cannot be deleted yet",
		"They hold suspended members whom LINE WORKS does not let the directory take out. Do that in the Admin console, or wait until they are deleted."}
)

// planTeamDeletions deletes the teams that the team input no longer lists, from the bottom up, once they are empty.
// Memory.ListedTeams remembers, from one apply to the next, which teams it has listed.
func (p *planner) planTeamDeletions() {
	p.warnOfLikelyTeamRenames()
	toDelete := slices.DeleteFunc(slices.Clone(p.teamTree.all), func(t *plannedTeam) bool { return !t.isToBeDeleted })
	if len(toDelete) == 0 {
		return
	}
	slices.SortStableFunc(toDelete, func(a, b *plannedTeam) int { return cmp.Compare(len(b.path()), len(a.path())) })
	occupants := map[ID][]ID{}
	for i := range p.snapshot.Members {
		u := &p.snapshot.Members[i]
		for _, membership := range membershipsInDomain(u, p.snapshot.Domain) {
			if !u.IsDeleted {
				occupants[membership.OrgUnitID] = append(occupants[membership.OrgUnitID], u.ID)
			}
		}
	}
	steps := map[*plannedTeam]*Step{}
	for _, t := range toDelete {
		needs, canDelete := p.stepsToEmptyTeam(t, occupants[t.ID], steps)
		if !canDelete {
			p.warn(undeletableTeamsWarning, p.teamTree.plannedDisplayName(t))
			continue
		}
		p.warn(teamDeletionsWarning, p.teamTree.plannedDisplayName(t))
		step := p.addTeamStep(t, DeleteTeam{t.ID}, Change{Kind: Deleted})
		step.Phase, step.onSuccess = PhaseDelete, func(m *Memory, _ Outcome) { delete(m.ListedTeams, t.ID) }
		step.dependOn(needs...)
		steps[t] = step
	}
}

// stepsToEmptyTeam returns the steps that take all members and sub-teams out of a team, and fails the plan if the input leaves any in it.
// canDelete is false if the server has refused to take out a suspended member, here or below. deletions has the steps that delete sub-teams.
func (p *planner) stepsToEmptyTeam(t *plannedTeam, occupants []ID, deletions map[*plannedTeam]*Step) (needs []*Step, canDelete bool) {
	canDelete = true
	var remaining []string
	for _, id := range occupants {
		switch m := p.memberByID[id]; {
		case m != nil && m.status == statusConflicting: // Their row has an error already.
		case m == nil || !slices.Contains(m.edit.RemoveMemberships, t.ID):
			remaining = append(remaining, p.describeByID(id))
		case m.isEditRefused && m.deleteStep == nil:
			canDelete = false
		default:
			needs = append(needs, cmp.Or(m.deleteStep, m.editStep))
		}
	}
	for _, child := range p.teamTree.all {
		switch {
		case child.plannedParent == t && child.isToBeDeleted:
			needs, canDelete = append(needs, deletions[child]), canDelete && deletions[child] != nil
		case child.plannedParent == t:
			remaining = append(remaining, "the team "+p.teamTree.plannedDisplayName(child))
		case child.Parent == t.ID: // The child is below t on the server, and the plan moves it out.
			needs = append(needs, child.moveStep)
		}
	}
	if len(remaining) > 0 {
		slices.Sort(remaining)
		p.fail(p.TeamInput.Source, "it no longer lists the team %s, which cannot be deleted, since it holds what the input did not put there: %s. "+
			"Take them out in the Admin console, or put the team back", p.teamTree.plannedDisplayName(t), FirstFew(remaining))
	}
	return needs, canDelete
}
