package reconcile

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// A member has a manager, through a relation. A team has one too, through a flag on one member's membership in that team.
// m.prior.AppliedValues is what a member's row set in earlier applies.

func (p *planner) planRelations() {
	if !p.hasColumn(fieldManager) {
		return
	}
	p.result.Managed.ManagerRelation = p.ManagerRelation
	managers := map[string]string{}
	for _, m := range p.members {
		if m.isCurrentStaff() && m.row.Manager != "" {
			managers[m.key] = m.row.Manager
		}
	}
	inLoop := map[string]bool{}
	for _, loop := range Loops(managers) {
		var names []string
		for _, key := range append(loop, loop[0]) {
			names, inLoop[key] = append(names, p.memberByKey[key].describe()), true
		}
		p.fail(p.rowLocation(p.memberByKey[loop[0]].row), "the managers form a loop: %s. Leave the manager of the person at the top empty", strings.Join(names, " → "))
	}
	for _, m := range p.members {
		if m.isCurrentStaff() && !inLoop[m.key] {
			p.planRelation(m)
		}
	}
}

func (p *planner) planRelation(m *member) {
	current, prior := m.account.Relations.Value, m.prior.AppliedValues.Manager
	// If the API hides relations, assume that the one set before is still there.
	if !m.account.Relations.Present && prior.UserID != "" {
		current = []lineworks.Relation{prior}
	}
	isOnAccount := func(r lineworks.Relation) bool {
		return slices.ContainsFunc(current, func(other lineworks.Relation) bool { return sameRelation(r, other) })
	}
	planned, manager := lineworks.Relation{}, p.memberByKey[m.row.Manager]
	if m.row.Manager != "" && manager != nil {
		// A manager who is in another domain is no longer read, so a relation to them is kept but never added.
		named := lineworks.Relation{UserID: manager.id, Name: jsonfield.Text(p.ManagerRelation)}
		if manager.isCurrentStaff() || !manager.isLeaver() && manager.hasUndeletedAccount() || manager.status == statusInOtherDomain && isOnAccount(named) {
			planned = named
		}
	}
	// max_mass_changes limits how many values a plan may clear. isManagerGone exempts a relation that is cleared because the manager left or has no account.
	m.plannedValues.Manager, m.isManagerGone = planned, m.row.Manager != ""
	// If the relation that the row set is gone, any other of the same name has replaced it in the Admin console.
	replacesAll := planned.UserID != "" && !isOnAccount(planned) && !isOnAccount(prior)
	var from []string
	for _, r := range current {
		other := p.memberByID[r.UserID]
		isNamed := r.Name.Same(jsonfield.Text(p.ManagerRelation))
		// Remove the relation that the row set before, and others of that name if they replaced it or point at a leaver.
		if !sameRelation(r, planned) && (sameRelation(r, prior) || isNamed && (replacesAll || other != nil && other.isLeaver())) {
			m.isManagerGone = m.isManagerGone || other != nil && other.isLeaver()
			m.edit.RemoveRelations, from = append(m.edit.RemoveRelations, lineworks.Relation{UserID: r.UserID, Name: r.Name}), append(from, p.describeByID(r.UserID))
		}
	}
	change := Change{Field: fieldManager, From: strings.Join(from, ", ")}
	if planned.UserID != "" {
		change.To = manager.describe()
	}
	if planned.UserID != "" && (!isOnAccount(planned) || m.isNewOrRestored()) {
		m.edit.AddRelations = []lineworks.Relation{planned}
		if manager.isNewOrRestored() {
			m.awaitedMembers = append(m.awaitedMembers, manager) // The edit must wait until the manager's account exists.
		}
	}
	if len(from) > 0 || planned.UserID != "" && !isOnAccount(planned) {
		m.reportValueChange(change)
	}
}

func (p *planner) describeByID(id ID) string {
	if m := p.memberByID[id]; m != nil {
		return m.describe()
	}
	if u := p.accounts.byID[id]; u != nil {
		return describeAccount(u)
	}
	return "someone outside the directory"
}

// managerCandidate is a member whom the input proposes as a team's manager. rank is their position's index in manager_positions, or rankOfManagerFlag.
type managerCandidate struct {
	*member
	rank int
}

// rankOfManagerFlag is the rank of someone whose row says is_manager. It goes before every position.
const rankOfManagerFlag = -1

var (
	severalManagersWarning = warningTopic{"Teams with several holders of a manager's position",
		"The present manager stays. If there is none, the earlier entry of manager_positions decides, and between equals nobody is chosen. Choose in the Admin console."}
	unknownPositionsWarning = warningTopic{"manager_positions names positions that the tenant lacks", "They have no effect. Check their spelling."}
	noManagerWarning        = warningTopic{"This plan leaves teams without a manager", "Name a successor in the input, or in the Admin console."}
)

func (p *planner) planTeamManagers() {
	currentManagers := map[ID]ID{}
	for i := range p.snapshot.Members {
		u := &p.snapshot.Members[i]
		for _, membership := range membershipsInDomain(u, p.snapshot.Domain) {
			if isManager(membership) && !u.IsDeleted {
				currentManagers[membership.OrgUnitID] = u.ID
			}
		}
	}
	chosen := p.chooseManagers(currentManagers)
	for _, m := range p.members {
		if m.isCurrentStaff() || m.isLeaver() && m.hasUndeletedAccount() {
			p.planManagerFlags(m, chosen)
		}
	}
	for _, t := range p.teamTree.all {
		if m := p.memberByID[currentManagers[t.ID]]; m != nil && chosen[t.ID] == nil && !t.isToBeDeleted {
			if membership, _ := membershipInTeam(m.plannedMemberships(), t.ID); !isManager(membership) {
				p.warn(noManagerWarning, p.teamTree.plannedDisplayName(t))
			}
		}
	}
}

func (p *planner) chooseManagers(currentManagers map[ID]ID) map[ID]*member {
	chosen := map[ID]*member{}
	candidates := p.managerCandidates()
	for _, t := range p.teamTree.all {
		ranked := candidates[t.ID]
		slices.SortStableFunc(ranked, func(a, b managerCandidate) int { return cmp.Compare(a.rank, b.rank) })
		switch {
		case len(ranked) == 0:
		case len(ranked) > 1 && ranked[1].rank == rankOfManagerFlag:
			p.fail(p.rowLocation(ranked[1].row), "%s manages the team %s, and so does %s in %s. A team has one manager",
				ranked[1].describe(), p.teamTree.plannedDisplayName(t), ranked[0].describe(), p.rowLocation(ranked[0].row))
		case len(ranked) == 1 || ranked[0].rank == rankOfManagerFlag:
			chosen[t.ID] = ranked[0].member
		default:
			p.warn(severalManagersWarning, p.teamTree.plannedDisplayName(t))
			if i := slices.IndexFunc(ranked, func(c managerCandidate) bool { return c.id == currentManagers[t.ID] }); i >= 0 {
				chosen[t.ID] = ranked[i].member
			} else if ranked[0].rank < ranked[1].rank {
				chosen[t.ID] = ranked[0].member
			}
		}
	}
	return chosen
}

func (p *planner) managerCandidates() map[ID][]managerCandidate {
	candidates := map[ID][]managerCandidate{}
	if !p.hasColumn(fieldIsManager) {
		return candidates
	}
	var positions []ID
	for _, name := range p.ManagerPositions {
		if position, exists := p.findLabel(SubjectPosition, name); exists {
			positions = append(positions, position.ID)
		} else {
			p.warn(unknownPositionsWarning, quote(name))
		}
	}
	for _, m := range p.members {
		if !m.isCurrentStaff() || !m.hasPlannedMemberships() {
			continue
		}
		after := m.plannedMemberships()
		for i, planned := range m.plannedValues.Memberships {
			membership, _ := membershipInTeam(after, planned.Team)
			// MembershipSources[i] is how the file gave OrgUnits[i]. HasManagerFlag means that a cell says yes or no, which overrides the position.
			if rank := slices.Index(positions, cmp.Or(membership.PositionID.Value, planned.Position)); m.row.OrgUnits[i].IsManager {
				candidates[planned.Team] = append(candidates[planned.Team], managerCandidate{m, rankOfManagerFlag})
			} else if rank >= 0 && !m.row.MembershipSources[i].HasManagerFlag {
				candidates[planned.Team] = append(candidates[planned.Team], managerCandidate{m, rank})
			}
		}
	}
	return candidates
}

// hasPlannedMemberships reports whether m.plannedValues has an entry for each of the row's teams, and the API does not hide the account's teams.
func (m *member) hasPlannedMemberships() bool {
	return len(m.plannedValues.Memberships) == len(m.row.MembershipSources) && (m.isNewOrRestored() || ReplyHasColumn(m.account, fieldTeams))
}

// planManagerFlags sets a member's flag where they are chosen. It clears it if they have left, their row says no, or their row had set it.
func (p *planner) planManagerFlags(m *member, chosen map[ID]*member) {
	var handedOver []ID
	for _, membership := range m.plannedMemberships() {
		team := membership.OrgUnitID
		prior, _ := m.prior.AppliedValues.membershipIn(team)
		i := slices.IndexFunc(m.plannedValues.Memberships, func(planned AppliedMembership) bool { return planned.Team == team })
		rowSaysNotManager := i >= 0 && p.hasColumn(fieldIsManager) && m.hasPlannedMemberships() && m.row.MembershipSources[i].HasManagerFlag && !m.row.OrgUnits[i].IsManager
		name := func() string { return p.teamTree.plannedDisplayName(p.teamTree.byID[team]) }
		switch {
		case chosen[team] == m:
			if m.plannedValues.Memberships[i].IsManager = true; !isManager(membership) || m.isNewOrRestored() {
				m.edit.membershipEdit(team).IsManager = jsonfield.Set(true)
			}
			if !isManager(membership) {
				m.changes = append(m.changes, m.changeAboutMember(Change{Kind: BecomesManager, Team: name()}))
			}
		case !isManager(membership):
		case chosen[team] != nil && !m.isLeaver() && !chosen[team].serverRefusesEdits():
			// The server takes the role away when it gives it to the successor.
			handedOver = append(handedOver, team)
			m.reportChange(Change{Kind: StopsManaging, Team: name()})
		case m.isLeaver() || rowSaysNotManager || prior.IsManager:
			m.edit.membershipEdit(team).IsManager = jsonfield.Set(false)
			m.reportChange(Change{Kind: StopsManaging, Team: name()})
		}
	}
	// Memberships are sent as a whole list. If the list were read before the successor's write, sending it would take the role back.
	if m.edit.changesOrganization() {
		for _, team := range handedOver {
			m.edit.membershipEdit(team).IsManager = jsonfield.Set(false)
		}
	}
}
