package chart

import (
	"slices"

	tfjson "github.com/hashicorp/terraform-json"
)

// reader collects the teams and members before and after a Terraform plan.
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
	for typeName, list := range map[string]string{teamType: "org_units", positionType: "positions", levelType: "levels"} {
		c := newCatalog()
		p.catalogs[typeName] = c
		for _, r := range managed(p.all, typeName) {
			c.addResource(r)
		}
		for _, v := range fromDataSources(p.all, typeName, list) {
			c.addUnmanaged(v.identity(), v.get("name"), v.get("external_key"), v.get("domain_id"))
		}
	}
	// A user data source also has the names of the user's teams, positions and level.
	addReferenced := func(typeName, prefix string, v, domain value) {
		p.catalogs[typeName].addUnmanaged(v.get(prefix+"_id").plain(), v.get(prefix+"_name"), v.get(prefix+"_external_key"), domain)
	}
	for _, user := range fromDataSources(p.all, userType, "users") {
		for _, o := range user.get("organizations").items() {
			addReferenced(levelType, "level", o, o.get("domain_id"))
			for _, in := range o.get("org_units").items() {
				addReferenced(teamType, "org_unit", in, o.get("domain_id"))
				addReferenced(positionType, "position", in, o.get("domain_id"))
			}
		}
	}
}

// place returns the key of the team that a reference names, or that of a placeholder heading if the reference is unknown or sensitive.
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
			d.ensureTeam(key, teams.name(s, key))
		}
	}
	return key
}

// tracedPlace is like place, for an attribute of r. If the value is unknown, it looks in the configuration for the one new team that it can be.
func (p *reader) tracedPlace(s side, r *resource, attribute string) string {
	key := p.place(s, r.values[s].get(attribute))
	if key == unknownPlace {
		if found, complete := p.origins.of(r, attribute, teamType); complete && len(found) == 1 {
			return found[0]
		}
	}
	return key
}

// catalog resolves references (an ID or "externalKey:x") to one type of object, and gives its name, before and after a plan.
type catalog struct {
	names [2]map[string]string
	keys  [2]map[string][]keyOwner
}

type keyOwner struct {
	key    string
	domain int
}

func newCatalog() *catalog {
	return &catalog{[2]map[string]string{{}, {}}, [2]map[string][]keyOwner{{}, {}}}
}

// add keeps the first entry for a key, so callers add resources before data sources.
func (c *catalog) add(s side, key string, name, externalKey, domain value) {
	if _, ok := c.names[s][key]; ok || key == "" {
		return
	}
	c.names[s][key] = name.text()
	if externalKey.plain() != "" {
		reference := string(keyPrefix) + externalKey.plain()
		c.keys[s][reference] = append(c.keys[s][reference], keyOwner{key, domain.number()})
	}
}

func (c *catalog) addResource(r *resource) {
	for _, s := range sides {
		if v := r.values[s]; v.exists() {
			c.add(s, r.key(s), v.get("name"), v.get("external_key"), v.get("domain_id"))
		}
	}
}

// addUnmanaged adds an object that the plan leaves alone.
func (c *catalog) addUnmanaged(key string, name, externalKey, domain value) {
	if _, ok := c.names[before][key]; !ok {
		c.add(before, key, name, externalKey, domain)
		c.add(after, key, name, externalKey, domain)
	}
}

// resolve returns the key of the object that a reference names. An ID, or an external key that is not found, is returned unchanged.
func (c *catalog) resolve(s side, reference string, domain int) string {
	owners := c.keys[s][reference]
	if len(owners) == 0 {
		// The plan may delete the object, or change its external key, while something still refers to the old one.
		owners = c.keys[before][reference]
	}
	if len(owners) > 1 {
		owners = slices.DeleteFunc(slices.Clone(owners), func(h keyOwner) bool { return h.domain != domain })
	}
	if len(owners) == 1 {
		return owners[0].key
	}
	return reference
}

func (c *catalog) name(s side, key string) string {
	if name, ok := c.names[s][key]; ok {
		return name
	}
	return c.names[before][key]
}
