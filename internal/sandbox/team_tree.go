package sandbox

import "slices"

const (
	parentKey = "parentOrgUnitId"
	maxDepth  = 15
)

// placementSchema holds what a create or a move sets, and a PATCH cannot.
var placementSchema = schema{parentKey: nullable(anyText), "displayOrder": required(ordinal)}

func (t *tenant) parentOf(team Object) Object { return t.all(teams).byID[team.text(parentKey)] }

// ancestors returns the IDs of a team's parent, grandparent and so on. It stops at a loop, which unvalidated test data can contain.
func (t *tenant) ancestors(team Object) []string {
	var ids []string
	for above := t.parentOf(team); above != nil && !slices.Contains(ids, above.text(teams.idKey)); above = t.parentOf(above) {
		ids = append(ids, above.text(teams.idKey))
	}
	return ids
}

// subtreeLevels returns a team, then its children, then theirs, and so on.
func (t *tenant) subtreeLevels(team Object) [][]Object {
	children := map[string][]Object{}
	for _, other := range t.all(teams).inOrder {
		// Leaving the team itself out breaks any loop that it is part of.
		if parent := other.text(parentKey); parent != "" && other.text(teams.idKey) != team.text(teams.idKey) {
			children[parent] = append(children[parent], other)
		}
	}
	var all [][]Object
	for level := []Object{team}; len(level) > 0; {
		all = append(all, level)
		var below []Object
		for _, each := range level {
			below = append(below, children[each.text(teams.idKey)]...)
		}
		level = below
	}
	return all
}

// subtree returns a team, and then every team below it.
func (t *tenant) subtree(team Object) []Object { return slices.Concat(t.subtreeLevels(team)...) }

// addTreeProperties fills in the properties that follow from a team's parent.
func (c *call) addTreeProperties(team Object) {
	c.copyReferenced(team, parentKey, teams, map[string]string{"parentExternalKey": teams.externalKey})
	// A team whose parent is missing, as in unvalidated test data, keeps its stored level.
	if above := c.tenant.ancestors(team); len(above) > 0 || team.text(parentKey) == "" {
		team["displayLevel"] = len(above) + 1
	}
}

func moveTeam(c *call, team Object) (reply, error) {
	next, _, err := c.write(placementSchema, team)
	if err != nil {
		return reply{}, err
	}
	// write demands a required property only in a create, but every move needs this one.
	if !c.bodyHas("displayOrder") {
		return reply{}, missing("displayOrder")
	}
	if !c.bodyHas(parentKey) && !c.MoveKeepsOmittedParent {
		next[parentKey] = nil
	}
	if err := c.resolveParent(team, next); err != nil {
		return reply{}, err
	}
	c.removeFromSiblings(team)
	// save copies next onto the stored object, which is team, so team has its new place from here on.
	c.tenant.save(teams, next)
	c.insertAmongSiblings(team)
	return success(c.show(team)), nil
}

// resolveParent turns a team's reference to its parent into an ID, and checks that a new parent can take it.
func (c *call) resolveParent(current, next Object) error {
	// "" is the path of the body's top level, for messages.
	if err := c.resolveAt(teams, next.integer("domainId"), next, "", parentKey); err != nil {
		return err
	}
	if next.text(parentKey) == current.text(parentKey) {
		return nil
	}
	above := c.tenant.ancestors(next)
	switch {
	case slices.Contains(above, next.text(teams.idKey)):
		return invalid(parentKey, "is the orgunit itself or one of its sub-orgunits")
	case len(above)+len(c.tenant.subtreeLevels(next)) > maxDepth:
		return overLimit("the tree under this "+parentKey, maxDepth, "levels")
	}
	return c.tenant.checkVisibility(next)
}

func (t *tenant) checkVisibility(team Object) error {
	if parent := t.parentOf(team); parent != nil && !parent.flag("visible") && team.flag("visible") {
		return invalid("visible", "must be false under a hidden parent")
	}
	return nil
}

// siblings returns the other teams that have a team's parent, in display order.
func (t *tenant) siblings(team Object) []Object {
	siblings := slices.DeleteFunc(t.inDomain(teams, team.integer("domainId")), func(other Object) bool {
		return other.text(parentKey) != team.text(parentKey) || other.text(teams.idKey) == team.text(teams.idKey)
	})
	slices.SortStableFunc(siblings, byDisplayOrder)
	return siblings
}

// insertAmongSiblings renumbers the siblings of a stored team to make room for it at its displayOrder.
func (c *call) insertAmongSiblings(team Object) {
	if c.RenumbersTeams {
		siblings := c.tenant.siblings(team)
		position := min(max(team.integer("displayOrder")-1, 0), len(siblings))
		renumber(slices.Insert(siblings, position, team))
	}
}

// removeFromSiblings renumbers a team's siblings to close the gap that it leaves.
func (c *call) removeFromSiblings(team Object) {
	if c.RenumbersTeams {
		renumber(c.tenant.siblings(team))
	}
}

func renumber(siblings []Object) {
	for i, team := range siblings {
		team["displayOrder"] = i + 1
	}
}
