package chart

import "slices"

// A team's key is its ID, or its resource's address while it has none. resolveTeamKey turns a value of the plan into a key.
// traceTeamKey and idTracer also look in the configuration, to see what a value that is unknown until apply refers to.

// teamHasResource reports whether a resource manages the team, as opposed to one that is only read or referred to.
func (p *planReader) teamHasResource(key string) bool {
	return slices.ContainsFunc(p.bySide[:], func(d teamsAndMembers) bool {
		t, ok := d.teams[key]
		return ok && !t.drawOnlyIfReferenced
	})
}

func (p *planReader) readTeam(v planValue) team {
	return team{
		name: v.get("name").displayText(p.lang), externalKey: v.get("external_key").stringOrEmpty(), displayOrder: v.get("display_order").number(),
		hidden: v.get("visible").equalsBool(false), hiddenIsUnknown: v.get("visible").isUnknownOrSensitive(),
	}
}

// editTeam changes a team, if it exists on that side: before or after the apply.
func (p *planReader) editTeam(s side, key string, change func(*team)) {
	if t, ok := p.bySide[s].teams[key]; ok {
		change(&t)
		p.bySide[s].teams[key] = t
	}
}

// readTeams adds all teams first and resolves their parents afterwards, since a parent may come later in the plan.
func (p *planReader) readTeams() {
	var parentResolvers []func()
	addTeam := func(s side, key string, t team, parent func() string) {
		p.bySide[s].teams[key] = t
		parentResolvers = append(parentResolvers, func() { p.editTeam(s, key, func(t *team) { t.parentKey = parent() }) })
	}
	for _, r := range managedResources(p.resources, teamType) {
		for _, s := range sides {
			if r.values[s].exists() {
				addTeam(s, r.key(s), p.readTeam(r.values[s]), func() string { return p.parentKeyOf(s, r) })
			}
		}
		// A team that only leaves the state still exists after the apply.
		if r.onlyLeavesState {
			addTeam(after, r.key(before), p.readTeam(r.values[before]), func() string { return p.parentKeyOf(before, r) })
		}
	}
	for _, v := range fromDataSources(p.resources, teamType, "org_units") {
		if t := p.readTeam(v); !p.teamHasResource(v.objectID()) {
			t.drawOnlyIfReferenced = true
			for _, s := range sides {
				addTeam(s, v.objectID(), t, func() string { return p.resolveTeamKey(before, v.get("parent_id")) })
			}
		}
	}
	for _, resolve := range parentResolvers {
		resolve()
	}
}

func (p *planReader) parentKeyOf(s side, r *resource) string {
	// A new team whose parent is left to the server starts at the top.
	if s == after && r.isNew() && r.values[s].get("parent_id").isUnknown() && p.idTracer.omitsAttribute(r, "parent_id") {
		return rootKey
	}
	return p.traceTeamKey(s, r, "parent_id")
}

// readParentLinks applies each lineworks_org_unit_parent, which overrides its team's parent_id. Destroying one moves the team to the top.
func (p *planReader) readParentLinks() {
	links := managedResources(p.resources, orgUnitParentType)
	for _, r := range links {
		if r.values[before].exists() {
			key, parent := p.applyParentLink(before, r)
			if r.destroyed && p.bySide[after].teams[key].parentKey == parent {
				p.editTeam(after, key, func(t *team) { t.parentKey, t.drawOnlyIfReferenced = rootKey, false })
			}
		}
	}
	// If a link's team is unknown until apply, each new team that it may be (maybeLinked) gets an unknown parent.
	linked, maybeLinked := map[string]bool{}, map[string]bool{}
	for _, r := range links {
		if !r.values[after].exists() {
			continue
		}
		key, _ := p.applyParentLink(after, r)
		linked[key] = true
		if key == unknownTeamKey {
			p.addNote(textUnknownParentLink)
			candidates, _ := p.idTracer.possibleNewObjects(r, "org_unit_id", teamType)
			for _, candidate := range candidates {
				maybeLinked[candidate] = true
			}
		}
	}
	for key := range maybeLinked {
		if !linked[key] && p.bySide[after].teams[key].parentKey == rootKey {
			p.editTeam(after, key, func(t *team) { t.parentKey = unknownTeamKey })
		}
	}
}

func (p *planReader) applyParentLink(s side, link *resource) (key, parent string) {
	key, parent = p.traceTeamKey(s, link, "org_unit_id"), p.traceTeamKey(s, link, "parent_id")
	p.editTeam(s, key, func(t *team) {
		t.parentKey, t.drawOnlyIfReferenced = parent, false
		if order := link.values[s].get("display_order").number(); order != 0 {
			t.displayOrder = order
		}
	})
	return key, parent
}
