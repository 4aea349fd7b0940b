package reconcile

import (
	"cmp"
	"slices"
)

// The API does not say what it does with a team's display order. A server may store it as sent, or take it as the place to insert
// the team at, and number the siblings from 1 again. A plan has to be right for both.

// inputOrder returns the display order that the configured list of teams (the input) gives a team, or zero. The field Order is the one that the server has.
func (t *plannedTeam) inputOrder() int {
	if t.teamInputEntry == nil {
		return 0
	}
	return t.teamInputEntry.DisplayOrder
}

// changesParent compares the planned parent with the server's (Parent).
func (t *plannedTeam) changesParent() bool {
	return !t.isNew && t.plannedParent.idOrEmpty() != t.Parent
}

func (t *plannedTeam) isNewUnderParent() bool { return t.isNew || t.changesParent() }

// teamsToReorder returns the teams that must be sent with their display order. siblings are in the input's order.
func (p *planner) teamsToReorder(siblings []*plannedTeam) map[*plannedTeam]bool {
	if !p.needsReordering(siblings) {
		return nil
	}
	// onServer has the siblings in the server's order, and is updated with each move. Only orders within 1..n can come from a server that renumbers.
	onServer := slices.SortedStableFunc(slices.Values(slices.DeleteFunc(slices.Clone(siblings), (*plannedTeam).isNewUnderParent)),
		func(a, b *plannedTeam) int { return cmp.Compare(a.Order, b.Order) })
	mayRenumber := len(onServer) > 0 && onServer[len(onServer)-1].Order <= p.teamTree.childCounts[onServer[0].Parent]
	reordered := map[*plannedTeam]bool{}
	for _, t := range siblings {
		// On a server that renumbers, the moves so far may have pushed a team out of its place.
		if t.inputOrder() == 0 || !t.isNewUnderParent() && t.Order == t.inputOrder() && (!mayRenumber || slices.Index(onServer, t) == min(t.inputOrder(), len(onServer))-1) {
			continue
		}
		onServer = slices.DeleteFunc(onServer, func(other *plannedTeam) bool { return other == t })
		onServer, reordered[t] = slices.Insert(onServer, min(t.inputOrder()-1, len(onServer)), t), true
	}
	return reordered
}

// needsReordering reports whether a team with an order is new under its parent, has a new order since the last apply (memory.ListedTeams),
// or is out of sequence. A number that only differs from the server's is not enough, since the server may have renumbered.
func (p *planner) needsReordering(siblings []*plannedTeam) bool {
	var previous *plannedTeam
	for _, t := range siblings {
		priorOrder, wasListed := p.memory.ListedTeams[t.ID]
		switch {
		case t.inputOrder() == 0:
			continue
		case t.isNewUnderParent(), wasListed && priorOrder != t.inputOrder() && t.Order != t.inputOrder(),
			previous != nil && previous.inputOrder() < t.inputOrder() && previous.Order >= t.Order:
			return true
		}
		previous = t
	}
	return false
}
