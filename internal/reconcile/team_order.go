package reconcile

import (
	"cmp"
	"slices"
)

// The API does not say what it does with a team's display order. A server may store it as sent, or take it as the place to insert
// the team at, and number the siblings from 1 again. A plan has to be right for both.

// order returns the display order that the input's list of teams gives a team, or zero. The field Order is the one that the server has.
func (t *team) order() int {
	if t.listed == nil {
		return 0
	}
	return t.listed.DisplayOrder
}

// changesParent compares parent, the planned one, with Parent, the server's.
func (t *team) changesParent() bool { return !t.isNew && t.parent.id() != t.Parent }

// isArriving reports whether the team is new under its planned parent.
func (t *team) isArriving() bool { return t.isNew || t.changesParent() }

// toReorder returns the teams that stay under their parent and need another display order. siblings are in the input's order.
func (p *planner) toReorder(siblings []*team) map[*team]bool {
	if !p.needsReordering(siblings) {
		return nil
	}
	// row is the siblings as the server has them, and follows each move. Only orders within 1..n can come from a server that renumbers.
	row := slices.SortedStableFunc(slices.Values(slices.DeleteFunc(slices.Clone(siblings), (*team).isArriving)), func(a, b *team) int { return cmp.Compare(a.Order, b.Order) })
	mayRenumber := len(row) > 0 && row[len(row)-1].Order <= p.teams.childCounts[row[0].Parent]
	reordered := map[*team]bool{}
	for _, t := range siblings {
		// On a server that renumbers, the moves so far may have pushed a team out of its place.
		if t.order() == 0 || !t.isArriving() && t.Order == t.order() && (!mayRenumber || slices.Index(row, t) == min(t.order(), len(row))-1) {
			continue
		}
		row = slices.DeleteFunc(row, func(other *team) bool { return other == t })
		row, reordered[t] = slices.Insert(row, min(t.order()-1, len(row)), t), true
	}
	return reordered
}

// needsReordering reports whether a team with an order arrives, has a new order since the last apply (memory.ListedTeams), or is out of
// sequence. A number that only differs from the server's is not enough, since the server may have renumbered.
func (p *planner) needsReordering(siblings []*team) bool {
	var previous *team
	for _, t := range siblings {
		before, wasListed := p.memory.ListedTeams[t.ID]
		switch {
		case t.order() == 0:
			continue
		case t.isArriving(), wasListed && before != t.order() && t.Order != t.order(), previous != nil && previous.order() < t.order() && previous.Order >= t.Order:
			return true
		}
		previous = t
	}
	return false
}
