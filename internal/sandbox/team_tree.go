package sandbox

import "slices"

const (
	parentIDProperty = "parentOrgUnitId"
	maxDepth         = 15
)

// placementSchema holds what a create or a move sets, and a PATCH cannot.
var placementSchema = schema{parentIDProperty: nullable(anyText), "displayOrder": required(positiveInt32)}

func (t *tenant) parentOf(team Object) Object {
	return t.collectionOf(teams).byID[team.text(parentIDProperty)]
}

// ancestorIDs returns the IDs of a team's parent, grandparent and so on. It stops at a loop, which unvalidated test data can contain.
func (t *tenant) ancestorIDs(team Object) []string {
	var ids []string
	for above := t.parentOf(team); above != nil && !slices.Contains(ids, above.text(teams.idProperty)); above = t.parentOf(above) {
		ids = append(ids, above.text(teams.idProperty))
	}
	return ids
}

// subtreeByDepth returns a team, then its children, then theirs, and so on.
func (t *tenant) subtreeByDepth(team Object) [][]Object {
	children := map[string][]Object{}
	for _, other := range t.collectionOf(teams).inCreationOrder {
		// Leaving the team itself out breaks any loop that it is part of.
		if parent := other.text(parentIDProperty); parent != "" && other.text(teams.idProperty) != team.text(teams.idProperty) {
			children[parent] = append(children[parent], other)
		}
	}
	var all [][]Object
	for sameDepth := []Object{team}; len(sameDepth) > 0; {
		all = append(all, sameDepth)
		var below []Object
		for _, each := range sameDepth {
			below = append(below, children[each.text(teams.idProperty)]...)
		}
		sameDepth = below
	}
	return all
}

func (t *tenant) subtree(team Object) []Object { return slices.Concat(t.subtreeByDepth(team)...) }

// addPropertiesFromParent fills in the properties that follow from a team's parent: the parent's external key, and the team's depth.
func (c *call) addPropertiesFromParent(team Object) {
	c.copyReferenced(team, parentIDProperty, teams, map[string]string{"parentExternalKey": teams.externalKeyProperty})
	// A team whose parent is missing, as in unvalidated test data, keeps its stored level.
	if above := c.tenant.ancestorIDs(team); len(above) > 0 || team.text(parentIDProperty) == "" {
		team["displayLevel"] = len(above) + 1
	}
}

func moveTeam(c *call, team Object) (reply, error) {
	toStore, _, err := c.validateAndMergeBody(placementSchema, team)
	if err != nil {
		return reply{}, err
	}
	// The schema demands a required property only in a create, but every move needs displayOrder.
	if !c.bodyHas("displayOrder") {
		return reply{}, missingError("displayOrder")
	}
	if !c.bodyHas(parentIDProperty) && !c.behaviour.MoveKeepsOmittedParent {
		toStore[parentIDProperty] = nil
	}
	if err := c.resolveParent(team, toStore); err != nil {
		return reply{}, err
	}
	c.removeFromSiblings(team)
	// save copies toStore onto the stored object, which is team, so team has its new parent and order from here on.
	c.tenant.save(teams, toStore)
	c.insertAmongSiblings(team)
	return okReply(c.render(team)), nil
}

// resolveParent turns a team's reference to its parent into an ID, and checks that a new parent can take it.
func (c *call) resolveParent(current, toStore Object) error {
	if err := c.resolvePropertyToID(teams, toStore.integer("domainId"), toStore, pathOfWholeBody, parentIDProperty); err != nil {
		return err
	}
	if toStore.text(parentIDProperty) == current.text(parentIDProperty) {
		return nil
	}
	above := c.tenant.ancestorIDs(toStore)
	switch {
	case slices.Contains(above, toStore.text(teams.idProperty)):
		return invalidError(parentIDProperty, "is the orgunit itself or one of its sub-orgunits")
	case len(above)+len(c.tenant.subtreeByDepth(toStore)) > maxDepth:
		return tooLargeError("the tree under this "+parentIDProperty, maxDepth, "levels")
	}
	return c.tenant.checkVisibility(toStore)
}

func (t *tenant) checkVisibility(team Object) error {
	if parent := t.parentOf(team); parent != nil && !parent.flag("visible") && team.flag("visible") {
		return invalidError("visible", "must be false under a hidden parent")
	}
	return nil
}

// siblings returns the other teams that have a team's parent, in display order.
func (t *tenant) siblings(team Object) []Object {
	siblings := slices.DeleteFunc(t.objectsInDomain(teams, team.integer("domainId")), func(other Object) bool {
		return other.text(parentIDProperty) != team.text(parentIDProperty) || other.text(teams.idProperty) == team.text(teams.idProperty)
	})
	slices.SortStableFunc(siblings, byDisplayOrder)
	return siblings
}

// insertAmongSiblings renumbers the siblings of a stored team to make room for it at its displayOrder.
func (c *call) insertAmongSiblings(team Object) {
	if c.behaviour.RenumbersTeams {
		siblings := c.tenant.siblings(team)
		position := min(max(team.integer("displayOrder")-1, 0), len(siblings))
		renumber(slices.Insert(siblings, position, team))
	}
}

// removeFromSiblings renumbers a team's siblings to close the gap that it leaves.
func (c *call) removeFromSiblings(team Object) {
	if c.behaviour.RenumbersTeams {
		renumber(c.tenant.siblings(team))
	}
}

func renumber(siblings []Object) {
	for i, team := range siblings {
		team["displayOrder"] = i + 1
	}
}
