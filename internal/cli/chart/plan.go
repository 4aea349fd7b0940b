package chart

import (
	"slices"

	tfjson "github.com/hashicorp/terraform-json"
)

// reader fills a directory for each side of a plan.
type reader struct {
	all         []*resource
	origins     *origins
	catalogs    map[string]*catalog
	directories [2]directory
	notes       []string
}

func fromPlan(plan *tfjson.Plan) *Chart {
	all := resources(plan)
	p := &reader{all: all, origins: newOrigins(plan.Config, all), directories: [2]directory{newDirectory(), newDirectory()}}
	p.readCatalogs()
	p.readTeams()
	p.readLinks()
	p.readMembers(providersOnDestroy(plan.Config))
	c := compare(p.directories[before], p.directories[after])
	c.notes = append([]string{"Only members managed here are shown."}, p.notes...)
	return c
}

func (p *reader) note(text string) {
	if !slices.Contains(p.notes, text) {
		p.notes = append(p.notes, text)
	}
}

func (p *reader) readCatalogs() {
	p.catalogs = map[string]*catalog{}
	for kind, list := range map[string]string{teamType: "org_units", positionType: "positions", levelType: "levels"} {
		c := newCatalog()
		p.catalogs[kind] = c
		for _, r := range managed(p.all, kind) {
			c.addResource(r)
		}
		for _, v := range lookedUp(p.all, kind, list) {
			c.addUnmanaged(v.identity(), v.get("name"), v.get("external_key"), v.get("domain_id"))
		}
	}
	// A member who was looked up echoes the names of what they refer to.
	echo := func(kind, prefix string, v, domain value) {
		p.catalogs[kind].addUnmanaged(v.get(prefix+"_id").plain(), v.get(prefix+"_name"), v.get(prefix+"_external_key"), domain)
	}
	for _, user := range lookedUp(p.all, userType, "users") {
		for _, o := range user.get("organizations").items() {
			echo(levelType, "level", o, o.get("domain_id"))
			for _, in := range o.get("org_units").items() {
				echo(teamType, "org_unit", in, o.get("domain_id"))
				echo(positionType, "position", in, o.get("domain_id"))
			}
		}
	}
}

// place returns the team that a reference names, or the heading for one that cannot be told.
func (p *reader) place(s side, reference value) string {
	switch {
	case reference.isSensitive():
		p.note("Where a place is sensitive, a move is not marked.")
		return sensitivePlace
	case reference.isUnknown():
		return unknownPlace
	}
	teams := p.catalogs[teamType]
	key := teams.resolve(s, reference.plain(), 0)
	if !p.isManaged(key) {
		for _, d := range p.directories {
			d.mention(key, teams.name(s, key))
		}
	}
	return key
}

// tracedPlace is place for an attribute that holds one reference, and follows the configuration if that is unknown.
func (p *reader) tracedPlace(s side, r *resource, attribute string) string {
	key := p.place(s, r.values[s].get(attribute))
	if key == unknownPlace {
		if found, complete := p.origins.of(r, attribute, teamType); complete && len(found) == 1 {
			return found[0]
		}
	}
	return key
}
