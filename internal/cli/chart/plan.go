package chart

import (
	"slices"
	"strings"

	tfjson "github.com/hashicorp/terraform-json"
)

// reader collects the teams and members before and after a Terraform plan.
type reader struct {
	all     []*resource
	origins *origins
	// catalogs are by resource type. directories has the teams and members before and after the plan, indexed by side.
	catalogs    map[string]*catalog
	directories [2]directory
	lang        Language
	// notes explain the chart, and notices warn of what it leaves out.
	notes, notices []string
}

// fromPlan also takes a state, as a plan with nothing but its prior state.
func fromPlan(plan *tfjson.Plan, isPlan bool, lang Language) (*Chart, error) {
	all := resources(plan)
	p := &reader{all: all, origins: newOrigins(plan.Config, all), directories: [2]directory{newDirectory(), newDirectory()}, lang: lang}
	if plan.Complete != nil && !*plan.Complete {
		p.notices = []string{lang.say(textPartialPlan)}
	}
	// A review is the list of changes, with the teams and members, that one lineworks_directory puts in its plan.
	reviews, err := p.readReviews(isPlan)
	if err != nil {
		return nil, err
	}
	p.note(textOnlyManaged)
	p.readCatalogs()
	for _, r := range reviews {
		p.catalogTeams(r)
	}
	p.readTeams()
	// A link is a lineworks_org_unit_parent, which overrides its team's parent_id.
	p.readLinks()
	// The argument is the provider's user_on_destroy, for members that set no on_destroy.
	p.readMembers(providersOnDestroy(plan.Config))
	// List the changes of resources such as lineworks_user before the reviews are merged in, so that none is listed twice.
	changes := comparison{before: p.directories[before], after: p.directories[after], lang: lang}.changes()
	for _, r := range reviews {
		changes = append(changes, r.listChanges(lang)...)
		p.merge(r)
	}
	c := compare(p.directories[before], p.directories[after], lang)
	c.isPlan, c.changes, c.notes, c.notices = isPlan, changes, p.notes, p.notices
	c.hasOtherResources = slices.ContainsFunc(all, func(r *resource) bool {
		return r.isChanged && !r.isData && r.typeName != directoryType && strings.HasPrefix(r.typeName, "lineworks_")
	})
	return c, nil
}

func (p *reader) note(note phrase, values ...string) {
	text := p.lang.say(note, values...)
	if !slices.Contains(p.notes, text) {
		p.notes = append(p.notes, text)
	}
}

func (p *reader) readCatalogs() {
	p.catalogs = map[string]*catalog{}
	for typeName, list := range map[string]string{teamType: "org_units", positionType: "positions", levelType: "levels"} {
		c := newCatalog(p.lang)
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
		p.note(textSensitivePlace)
		return sensitivePlace
	case reference.isUnknown():
		return unknownPlace
	}
	teams := p.catalogs[teamType]
	// The domain only decides between teams that share an external key. It is not known here, hence 0.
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
	lang Language
	// For each side, names maps an object's key to its name, and keys maps "externalKey:x" to the objects that have it.
	names [2]map[string]string
	keys  [2]map[string][]keyOwner
}

type keyOwner struct {
	key    string
	domain int
}

func newCatalog(lang Language) *catalog {
	return &catalog{lang, [2]map[string]string{{}, {}}, [2]map[string][]keyOwner{{}, {}}}
}

// add keeps the first entry for a key, so callers add resources before data sources.
func (c *catalog) add(s side, key, name, externalKey string, domain int) {
	if _, ok := c.names[s][key]; ok || key == "" {
		return
	}
	c.names[s][key] = name
	if externalKey != "" {
		reference := string(keyPrefix) + externalKey
		c.keys[s][reference] = append(c.keys[s][reference], keyOwner{key, domain})
	}
}

func (c *catalog) addResource(r *resource) {
	for _, s := range sides {
		if v := r.values[s]; v.exists() {
			c.add(s, r.key(s), v.get("name").text(c.lang), v.get("external_key").plain(), v.get("domain_id").number())
		}
	}
}

// addUnmanaged adds an object that the plan leaves alone.
func (c *catalog) addUnmanaged(key string, name, externalKey, domain value) {
	if _, ok := c.names[before][key]; !ok {
		for _, s := range sides {
			c.add(s, key, name.text(c.lang), externalKey.plain(), domain.number())
		}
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
