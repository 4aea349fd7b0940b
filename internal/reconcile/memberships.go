package reconcile

import (
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// m.row is a member's row in the input. Its MembershipSources are the cells that name their teams, and InAdditionalColumn marks a cell
// in a column that is never for the primary team. m.prior.AppliedValues is what the row set in earlier applies, and m.plannedValues what it sets now.
// A restored account may come back without its memberships, so it gets them all again.

var hiddenMembershipsWarning = warningTopic{"The tenant does not show members' teams",
	"Teams are written as one list, so a change would erase those that cannot be read. Show the item in the Admin console, under Manage Items."}

func (p *planner) planMemberships(m *member) {
	if !m.isNewOrRestored() && !ReplyHasColumn(m.account, fieldTeams) { // The API's reply omits the member's teams.
		if _, setsLevel := m.edit.Texts[fieldLevel]; setsLevel || len(m.row.MembershipSources) > 0 {
			p.warn(hiddenMembershipsWarning, m.describe())
		}
		// The level is written in one list with the memberships, so it cannot be changed either.
		delete(m.edit.Texts, fieldLevel)
		m.changes = slices.DeleteFunc(m.changes, func(c Change) bool { return c.Field == fieldLevel })
		m.plannedValues.Memberships = m.prior.AppliedValues.Memberships
		return
	}
	if !p.hasColumn(fieldTeams) {
		return
	}
	teams := make([]*plannedTeam, len(m.row.MembershipSources))
	for i, source := range m.row.MembershipSources {
		if teams[i] = p.teamTree.byCell[teamCellOf(source)]; teams[i] == nil {
			return // The error has been reported.
		}
		if slices.Contains(teams[:i], teams[i]) {
			p.fail(p.rowLocation(m.row), "%s has the team %s twice, under two names. Write it once", m.describe(), p.teamTree.plannedDisplayName(teams[i]))
			return
		}
	}
	replaced := p.planPrimaryMembership(m, teams)
	for i, t := range teams {
		current, exists := membershipInTeam(m.currentMemberships(), t.ID)
		isPrimary := i == 0 && !m.row.MembershipSources[0].InAdditionalColumn
		switch {
		case !exists && isPrimary:
			current.PositionID = replaced.PositionID
		case !exists:
			m.reportChange(Change{Kind: MembershipAdded, Team: p.teamTree.plannedDisplayName(t)})
		}
		if !exists || m.isNewOrRestored() {
			m.edit.membershipEdit(t.ID).Add = true
			m.editWaitsFor = append(m.editWaitsFor, t.createStep)
		}
		m.plannedValues.Memberships = append(m.plannedValues.Memberships, AppliedMembership{Team: t.ID, InAdditionalColumn: m.row.MembershipSources[i].InAdditionalColumn})
		p.planPosition(m, i, current, exists, isPrimary)
	}
	for _, prior := range m.prior.AppliedValues.Memberships {
		_, isStillInRow := m.plannedValues.membershipIn(prior.Team)
		if _, exists := membershipInTeam(m.currentMemberships(), prior.Team); exists && !isStillInRow && !slices.Contains(m.edit.RemoveMemberships, prior.Team) {
			p.removeMembership(m, prior.Team)
		}
	}
}

// planPrimaryMembership makes the row's first team the primary one. It returns the primary membership that this replaces, if any.
func (p *planner) planPrimaryMembership(m *member, teams []*plannedTeam) (replaced lineworks.Membership) {
	former := primaryMembership(m.currentMemberships())
	if len(teams) == 0 || m.row.MembershipSources[0].InAdditionalColumn || former.OrgUnitID == teams[0].ID && !m.isNewOrRestored() {
		return replaced
	}
	edit := m.edit.membershipEdit(teams[0].ID)
	edit.IsPrimary = true
	if former.OrgUnitID == teams[0].ID {
		return replaced
	}
	m.reportChange(Change{Kind: Transferred, From: p.teamTree.currentDisplayName(former.OrgUnitID), To: p.teamTree.plannedDisplayName(teams[0])})
	if slices.ContainsFunc(teams, func(t *plannedTeam) bool { return t.ID == former.OrgUnitID }) {
		m.reportChange(Change{Kind: MembershipAdded, Team: p.teamTree.plannedDisplayName(p.teamTree.byID[former.OrgUnitID])})
	} else if former.OrgUnitID != "" {
		m.edit.RemoveMemberships = append(m.edit.RemoveMemberships, former.OrgUnitID)
	}
	// If the membership is new, it starts with the former one's position and settings, but the member does not become the new team's manager.
	edit.CopyOf = former.OrgUnitID
	return former
}

func (p *planner) removeMembership(m *member, team ID) {
	m.edit.RemoveMemberships = append(m.edit.RemoveMemberships, team)
	if primaryMembership(m.currentMemberships()).OrgUnitID == team && !m.isLeaver() {
		m.reportChange(Change{Kind: Transferred, From: p.teamTree.currentDisplayName(team)})
	} else {
		m.reportChange(Change{Kind: MembershipRemoved, Team: p.teamTree.currentDisplayName(team)})
	}
}

// planPosition plans the position in the row's membership i. current has the position that the member has there, or brings along in a transfer.
func (p *planner) planPosition(m *member, i int, current lineworks.Membership, exists, isPrimary bool) {
	// The row's OrgUnits and MembershipSources have the same teams in the same order. p.labels has the positions, levels and user types.
	cell, fromRow := m.row.OrgUnits[i].Position, &m.plannedValues.Memberships[i]
	planned := p.labels.forCell(SubjectPosition, cell)
	if !p.hasColumn(fieldPosition) || cell != "" && planned.ID == "" { // An unknown position has been reported.
		return
	}
	prior, _ := m.prior.AppliedValues.membershipIn(fromRow.Team)
	if !exists && isPrimary {
		prior, _ = m.prior.AppliedValues.membershipIn(primaryMembership(m.currentMemberships()).OrgUnitID)
	}
	// If the API hides the position, assume that it is the one set before.
	if !current.PositionID.Present && exists {
		current.PositionID.Value = prior.Position
	}
	fromRow.Position = planned.ID
	isUnchanged := current.PositionID.Value == planned.ID
	// An empty cell clears only a position that the row set before.
	if cell == "" && (prior.Position == "" || isUnchanged) || cell != "" && isUnchanged && exists && !m.isNewOrRestored() {
		return
	}
	m.edit.membershipEdit(fromRow.Team).Position = jsonfield.Set(planned.ID)
	m.editWaitsFor = append(m.editWaitsFor, planned.createStep)
	change := Change{Field: fieldPosition, From: p.labels.names[current.PositionID.Value], To: planned.Name}
	if !isPrimary {
		change.Team = p.teamTree.plannedDisplayName(p.teamTree.byID[fromRow.Team])
	}
	m.reportValueChange(change)
}
