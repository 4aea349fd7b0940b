package chart

import "slices"

// isManaged reports whether a resource manages the team, as opposed to one that is only read or referred to.
func (p *reader) isManaged(key string) bool {
	return slices.ContainsFunc(p.directories[:], func(d directory) bool {
		t, ok := d.teams[key]
		return ok && !t.onlyIfReferenced
	})
}

func (p *reader) readTeam(v value) team {
	return team{
		name: v.get("name").text(p.lang), externalKey: v.get("external_key").plain(), order: v.get("display_order").number(),
		hidden: v.get("visible").is(false), flagsUnknownUntilApply: v.get("visible").isUnknownOrSensitive(),
	}
}

// edit changes a team, if it exists on that side: before or after the apply.
func (p *reader) edit(s side, key string, change func(*team)) {
	if t, ok := p.directories[s].teams[key]; ok {
		change(&t)
		p.directories[s].teams[key] = t
	}
}

// readTeams adds all teams first and resolves their parents afterwards, since a parent may come later in the plan.
func (p *reader) readTeams() {
	var parents []func()
	enter := func(s side, key string, t team, parent func() string) {
		p.directories[s].teams[key] = t
		parents = append(parents, func() { p.edit(s, key, func(t *team) { t.parent = parent() }) })
	}
	for _, r := range managed(p.all, teamType) {
		for _, s := range sides {
			if r.values[s].exists() {
				enter(s, r.key(s), p.readTeam(r.values[s]), func() string { return p.parentOf(s, r) })
			}
		}
		// A team that only leaves the state still exists after the apply.
		if r.forgotten {
			enter(after, r.key(before), p.readTeam(r.values[before]), func() string { return p.parentOf(before, r) })
		}
	}
	for _, v := range fromDataSources(p.all, teamType, "org_units") {
		if t := p.readTeam(v); !p.isManaged(v.identity()) {
			t.onlyIfReferenced = true
			for _, s := range sides {
				enter(s, v.identity(), t, func() string { return p.place(before, v.get("parent_id")) })
			}
		}
	}
	for _, resolve := range parents {
		resolve()
	}
}

func (p *reader) parentOf(s side, r *resource) string {
	// A new team whose parent is left to the server starts at the top.
	if s == after && r.isNew() && r.values[s].get("parent_id").isUnknown() && p.origins.omits(r, "parent_id") {
		return top
	}
	// A place is a team's key. tracedPlace follows an unknown value through the configuration, and gives unknownPlace if that fails.
	return p.tracedPlace(s, r, "parent_id")
}

// readLinks applies each lineworks_org_unit_parent (a link), which overrides its team's parent_id. Destroying one moves the team to the top.
func (p *reader) readLinks() {
	links := managed(p.all, linkType)
	for _, r := range links {
		if r.values[before].exists() {
			key, parent := p.applyLink(before, r)
			if r.destroyed && p.directories[after].teams[key].parent == parent {
				p.edit(after, key, func(t *team) { t.parent, t.onlyIfReferenced = top, false })
			}
		}
	}
	// If a link's team is unknown until apply, each new team that it may be (maybeLinked) gets an unknown parent.
	linked, maybeLinked := map[string]bool{}, map[string]bool{}
	for _, r := range links {
		if !r.values[after].exists() {
			continue
		}
		key, _ := p.applyLink(after, r)
		linked[key] = true
		if key == unknownPlace {
			p.note(textUnknownLink)
			candidates, _ := p.origins.of(r, "org_unit_id", teamType)
			for _, candidate := range candidates {
				maybeLinked[candidate] = true
			}
		}
	}
	for key := range maybeLinked {
		if !linked[key] && p.directories[after].teams[key].parent == top {
			p.edit(after, key, func(t *team) { t.parent = unknownPlace })
		}
	}
}

func (p *reader) applyLink(s side, link *resource) (key, parent string) {
	key, parent = p.tracedPlace(s, link, "org_unit_id"), p.tracedPlace(s, link, "parent_id")
	p.edit(s, key, func(t *team) {
		t.parent, t.onlyIfReferenced = parent, false
		if order := link.values[s].get("display_order").number(); order != 0 {
			t.order = order
		}
	})
	return key, parent
}
