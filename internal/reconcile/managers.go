package reconcile

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// A member has a manager, through a relation. A team has one too, through a flag on one member's post (membership in that team).
// m.given is what a member's row sets in this plan, and m.old.Given what it set in earlier applies. isAtWork is true for current staff,
// and isClosed for leavers.

// planRelations plans each member's relation to their manager.
func (p *planner) planRelations() {
	if !p.has(fieldManager) {
		return
	}
	p.result.Managed.Relation = p.ManagerRelation
	managers := map[string]string{}
	for _, m := range p.members {
		if m.isAtWork() && m.row.Manager != "" {
			managers[m.key] = m.row.Manager
		}
	}
	inLoop := map[string]bool{}
	for _, loop := range Loops(managers) {
		var labels []string
		for _, key := range append(loop, loop[0]) {
			labels, inLoop[key] = append(labels, p.byKey[key].label()), true
		}
		p.fail(p.placeOf(p.byKey[loop[0]].row), "the managers form a loop: %s. Leave the manager of the person at the top empty", strings.Join(labels, " → "))
	}
	for _, m := range p.members {
		if m.isAtWork() && !inLoop[m.key] {
			p.planRelation(m)
		}
	}
}

func (p *planner) planRelation(m *member) {
	held, before := m.account.Relations.Value, m.old.Given.Manager
	// If the API hides relations, assume that the one set before is still there.
	if !m.account.Relations.Present && before.UserID != "" {
		held = []lineworks.Relation{before}
	}
	isHeld := func(r lineworks.Relation) bool {
		return slices.ContainsFunc(held, func(other lineworks.Relation) bool { return sameRelation(r, other) })
	}
	wanted, manager := lineworks.Relation{}, p.byKey[m.row.Manager]
	if m.row.Manager != "" && manager != nil {
		// A manager who is in another domain is no longer read, so the relation is only kept.
		named := lineworks.Relation{UserID: manager.id, Name: jsonfield.Text(p.ManagerRelation)}
		if manager.isAtWork() || !manager.isClosed() && manager.hasLivingAccount() || manager.state == elsewhere && isHeld(named) {
			wanted = named
		}
	}
	// managerIsGone counts only if the relation is cleared. It keeps that from being taken for an emptied cell by max_mass_changes.
	m.given.Manager, m.managerIsGone = wanted, m.row.Manager != ""
	// If the relation that the input gave is gone, and another of its name is there, the console has replaced it.
	replacesAll := wanted.UserID != "" && !isHeld(wanted) && !isHeld(before)
	var from []string
	for _, r := range held {
		other := p.byID[r.UserID]
		isNamed := r.Name.Same(jsonfield.Text(p.ManagerRelation))
		// Remove the relation that the row set before, and others of that name if they replaced it or point at a leaver.
		if !sameRelation(r, wanted) && (sameRelation(r, before) || isNamed && (replacesAll || other != nil && other.isClosed())) {
			m.managerIsGone = m.managerIsGone || other != nil && other.isClosed()
			m.edit.RemoveRelations, from = append(m.edit.RemoveRelations, lineworks.Relation{UserID: r.UserID, Name: r.Name}), append(from, p.labelOfID(r.UserID))
		}
	}
	change := Change{Field: fieldManager, From: strings.Join(from, ", ")}
	if wanted.UserID != "" {
		change.To = manager.label()
	}
	if wanted.UserID != "" && (!isHeld(wanted) || m.isNewOrRestored()) {
		m.edit.AddRelations = []lineworks.Relation{wanted}
		if manager.isNewOrRestored() {
			m.needsMembers = append(m.needsMembers, manager)
		}
	}
	if len(from) > 0 || wanted.UserID != "" && !isHeld(wanted) {
		m.reportValue(change)
	}
}

// labelOfID names any account.
func (p *planner) labelOfID(id ID) string {
	if m := p.byID[id]; m != nil {
		return m.label()
	}
	if u := p.accounts.byID[id]; u != nil {
		return describeAccount(u)
	}
	return "someone outside the directory"
}

// candidate is a member whom the input proposes as a team's manager. rank is their position's place in manager_positions, or byFlag.
type candidate struct {
	*member
	rank int
}

// byFlag is the rank of someone whose row says is_manager. It goes before every position.
const byFlag = -1

var (
	severalHolders = topic{"Teams with several holders of a manager's position",
		"The present manager stays. If there is none, the earlier entry of manager_positions decides, and between equals nobody is chosen. Choose in the Admin console."}
	unknownPositions = topic{"manager_positions names positions that the tenant lacks", "They have no effect. Check their spelling."}
	noManager        = topic{"This plan leaves teams without a manager", "Name a successor in the input, or in the Admin console."}
)

// planTeamManagers decides who manages each team.
func (p *planner) planTeamManagers() {
	present := map[ID]ID{}
	for i := range p.snapshot.Members {
		u := &p.snapshot.Members[i]
		for _, post := range postsIn(u, p.snapshot.Domain) {
			if isManager(post) && !u.IsDeleted {
				present[post.OrgUnitID] = u.ID
			}
		}
	}
	chosen := p.chooseManagers(present)
	for _, m := range p.members {
		if m.isAtWork() || m.isClosed() && m.hasLivingAccount() {
			p.planManagerFlags(m, chosen)
		}
	}
	for _, t := range p.teams.all {
		if m := p.byID[present[t.ID]]; m != nil && chosen[t.ID] == nil && !t.isDeleted {
			if post, _ := postIn(m.postsAfter(), t.ID); !isManager(post) {
				p.warn(noManager, p.teams.nameAfter(t))
			}
		}
	}
}

// chooseManagers returns the manager that the input gives each team. present has each team's manager now.
func (p *planner) chooseManagers(present map[ID]ID) map[ID]*member {
	chosen := map[ID]*member{}
	candidates := p.candidates()
	for _, t := range p.teams.all {
		all := candidates[t.ID]
		slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Compare(a.rank, b.rank) })
		switch {
		case len(all) == 0:
		case len(all) > 1 && all[1].rank == byFlag:
			p.fail(p.placeOf(all[1].row), "%s manages the team %s, and so does %s in %s. A team has one manager", all[1].label(), p.teams.nameAfter(t), all[0].label(), p.placeOf(all[0].row))
		case len(all) == 1 || all[0].rank == byFlag:
			chosen[t.ID] = all[0].member
		default:
			p.warn(severalHolders, p.teams.nameAfter(t))
			if i := slices.IndexFunc(all, func(c candidate) bool { return c.id == present[t.ID] }); i >= 0 {
				chosen[t.ID] = all[i].member
			} else if all[0].rank < all[1].rank {
				chosen[t.ID] = all[0].member
			}
		}
	}
	return chosen
}

func (p *planner) candidates() map[ID][]candidate {
	candidates := map[ID][]candidate{}
	if !p.has(fieldIsManager) {
		return candidates
	}
	var positions []ID
	for _, name := range p.ManagerPositions {
		if position, exists := p.findLabel(SubjectPosition, name); exists {
			positions = append(positions, position.ID)
		} else {
			p.warn(unknownPositions, quote(name))
		}
	}
	for _, m := range p.members {
		if !m.isAtWork() || !m.hasPlannedPosts() {
			continue
		}
		after := m.postsAfter()
		for i, given := range m.given.Posts {
			post, _ := postIn(after, given.Team)
			// m.row.OrgUnits and m.row.Posts run in parallel. HasManagerFlag means that a cell says yes or no, which overrides the position.
			if rank := slices.Index(positions, cmp.Or(post.PositionID.Value, given.Position)); m.row.OrgUnits[i].IsManager {
				candidates[given.Team] = append(candidates[given.Team], candidate{m, byFlag})
			} else if rank >= 0 && !m.row.Posts[i].HasManagerFlag {
				candidates[given.Team] = append(candidates[given.Team], candidate{m, rank})
			}
		}
	}
	return candidates
}

// hasPlannedPosts reports whether m.given.Posts has an entry for each post of the row.
func (m *member) hasPlannedPosts() bool {
	return len(m.given.Posts) == len(m.row.Posts) && (m.isNewOrRestored() || Shows(m.account, fieldTeams))
}

// planManagerFlags sets a member's flag where they are chosen. It clears it if they have left, their row says no, or their row had set it.
func (p *planner) planManagerFlags(m *member, chosen map[ID]*member) {
	var handedOver []ID
	for _, post := range m.postsAfter() {
		team := post.OrgUnitID
		before, _ := m.old.Given.post(team)
		i := slices.IndexFunc(m.given.Posts, func(given GivenPost) bool { return given.Team == team })
		saysNo := i >= 0 && p.has(fieldIsManager) && m.hasPlannedPosts() && m.row.Posts[i].HasManagerFlag && !m.row.OrgUnits[i].IsManager
		name := func() string { return p.teams.nameAfter(p.teams.byID[team]) }
		switch {
		case chosen[team] == m:
			if m.given.Posts[i].IsManager = true; !isManager(post) || m.isNewOrRestored() {
				m.edit.post(team).IsManager = jsonfield.Set(true)
			}
			if !isManager(post) {
				m.changes = append(m.changes, m.about(Change{Kind: BecomesManager, Team: name()}))
			}
		case !isManager(post):
		case chosen[team] != nil && !m.isClosed() && !chosen[team].refusesEdits():
			// The server takes the role away when it gives it to the successor.
			handedOver = append(handedOver, team)
			m.report(Change{Kind: StopsManaging, Team: name()})
		case m.isClosed() || saysNo || before.IsManager:
			m.edit.post(team).IsManager = jsonfield.Set(false)
			m.report(Change{Kind: StopsManaging, Team: name()})
		}
	}
	// Posts are sent as a whole list, which would take the role back if it were read before the successor's write.
	if m.edit.changesOrganization() {
		for _, team := range handedOver {
			m.edit.post(team).IsManager = jsonfield.Set(false)
		}
	}
}
