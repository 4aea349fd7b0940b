package chart

import (
	"slices"
	"strings"

	tfjson "github.com/hashicorp/terraform-json"
)

// planReader collects the teams and members before and after a Terraform plan.
type planReader struct {
	resources []*resource
	idTracer  *idTracer
	catalogs  map[string]*catalog // by resource type
	bySide    [2]teamsAndMembers
	lang      Language
	// omissionWarnings say which parts of the plan the chart does not draw.
	notes, omissionWarnings []string
}

// fromPlan builds the chart of a plan. With isPlan false it takes a state, as a plan with nothing but its prior state.
func fromPlan(plan *tfjson.Plan, isPlan bool, lang Language) (*Chart, error) {
	all := listResources(plan)
	p := &planReader{resources: all, idTracer: newIDTracer(plan.Config, all), bySide: [2]teamsAndMembers{newTeamsAndMembers(), newTeamsAndMembers()}, lang: lang}
	if plan.Complete != nil && !*plan.Complete {
		p.omissionWarnings = []string{lang.translate(textPartialPlan)}
	}
	// A review is the list of changes, with the teams and members, that one lineworks_directory puts in its plan.
	reviews, err := p.readReviews(isPlan)
	if err != nil {
		return nil, err
	}
	p.addNote(textOnlyManagedMembers)
	p.readCatalogs()
	for _, r := range reviews {
		p.addReviewTeamsToCatalog(r)
	}
	p.readTeams()
	p.readParentLinks()
	p.readMembers(userOnDestroySetting(plan.Config))
	// List the changes of resources such as lineworks_user before the reviews are merged in, so that none is listed twice.
	changes := comparison{before: p.bySide[before], after: p.bySide[after], lang: lang}.listChanges()
	for _, r := range reviews {
		changes = append(changes, r.listChanges(lang)...)
		p.mergeReview(r)
	}
	c := compare(p.bySide[before], p.bySide[after], lang)
	c.isPlan, c.changes, c.notes, c.omissionWarnings = isPlan, changes, p.notes, p.omissionWarnings
	c.hasOtherResources = slices.ContainsFunc(all, func(r *resource) bool {
		return r.isChanged && !r.isData && r.typeName != directoryType && strings.HasPrefix(r.typeName, "lineworks_")
	})
	return c, nil
}

func (p *planReader) addNote(note phrase, values ...string) {
	text := p.lang.translate(note, values...)
	if !slices.Contains(p.notes, text) {
		p.notes = append(p.notes, text)
	}
}

func (p *planReader) readCatalogs() {
	p.catalogs = map[string]*catalog{}
	for typeName, list := range map[string]string{teamType: "org_units", positionType: "positions", levelType: "levels"} {
		c := newCatalog(p.lang)
		p.catalogs[typeName] = c
		for _, r := range managedResources(p.resources, typeName) {
			c.addResource(r)
		}
		for _, v := range fromDataSources(p.resources, typeName, list) {
			c.addUnmanaged(v.objectID(), v.get("name"), v.get("external_key"), v.get("domain_id"))
		}
	}
	// A user data source also has the names of the user's teams, positions and level.
	addReferenced := func(typeName, prefix string, v, domain planValue) {
		p.catalogs[typeName].addUnmanaged(v.get(prefix+"_id").stringOrEmpty(), v.get(prefix+"_name"), v.get(prefix+"_external_key"), domain)
	}
	for _, user := range fromDataSources(p.resources, userResourceType, "users") {
		for _, o := range user.get("organizations").items() {
			addReferenced(levelType, "level", o, o.get("domain_id"))
			for _, orgUnit := range o.get("org_units").items() {
				addReferenced(teamType, "org_unit", orgUnit, o.get("domain_id"))
				addReferenced(positionType, "position", orgUnit, o.get("domain_id"))
			}
		}
	}
}

// resolveTeamKey returns the key of the team that a reference names, or that of a placeholder heading if the reference is unknown or sensitive.
func (p *planReader) resolveTeamKey(s side, reference planValue) string {
	switch {
	case reference.isSensitive():
		p.addNote(textSensitiveTeamNote)
		return sensitiveTeamKey
	case reference.isUnknown():
		return unknownTeamKey
	}
	teams := p.catalogs[teamType]
	key := teams.resolve(s, reference.stringOrEmpty(), unknownDomain)
	if !p.teamHasResource(key) {
		for _, d := range p.bySide {
			d.addPlaceholderIfMissing(key, teams.name(s, key))
		}
	}
	return key
}

// traceTeamKey resolves an attribute of r. If the value is unknown, it looks in the configuration for the only new team that it can refer to.
func (p *planReader) traceTeamKey(s side, r *resource, attribute string) string {
	key := p.resolveTeamKey(s, r.values[s].get(attribute))
	if key == unknownTeamKey {
		if newTeamKeys, mustBeOneOfThem := p.idTracer.possibleNewObjects(r, attribute, teamType); mustBeOneOfThem && len(newTeamKeys) == 1 {
			return newTeamKeys[0]
		}
	}
	return key
}

// catalog resolves references (an ID or "externalKey:x") to one type of object, and gives its name, before and after a plan.
// An object's key is its ID, or its resource's address while it has no ID.
type catalog struct {
	lang Language
	// For each side, names maps an object's key to its name, and byExternalKey maps "externalKey:x" to the objects that have that external key.
	names         [2]map[string]string
	byExternalKey [2]map[string][]externalKeyOwner
}

// unknownDomain stands for a domain that the plan does not name. A domain only decides between objects that share an external key.
const unknownDomain = 0

type externalKeyOwner struct {
	key    string
	domain int
}

func newCatalog(lang Language) *catalog {
	return &catalog{lang: lang, names: [2]map[string]string{{}, {}}, byExternalKey: [2]map[string][]externalKeyOwner{{}, {}}}
}

// add keeps the first entry for a key, so callers add resources before data sources.
func (c *catalog) add(s side, key, name, externalKey string, domain int) {
	if _, ok := c.names[s][key]; ok || key == "" {
		return
	}
	c.names[s][key] = name
	if externalKey != "" {
		reference := string(externalKeyPrefix) + externalKey
		c.byExternalKey[s][reference] = append(c.byExternalKey[s][reference], externalKeyOwner{key, domain})
	}
}

func (c *catalog) addResource(r *resource) {
	for _, s := range sides {
		if v := r.values[s]; v.exists() {
			c.add(s, r.key(s), v.get("name").displayText(c.lang), v.get("external_key").stringOrEmpty(), v.get("domain_id").number())
		}
	}
}

// addUnmanaged adds an object that the plan leaves alone.
func (c *catalog) addUnmanaged(key string, name, externalKey, domain planValue) {
	if _, ok := c.names[before][key]; !ok {
		for _, s := range sides {
			c.add(s, key, name.displayText(c.lang), externalKey.stringOrEmpty(), domain.number())
		}
	}
}

// resolve returns the key of the object that a reference names. An ID, or an external key that is not found, is returned unchanged.
func (c *catalog) resolve(s side, reference string, domain int) string {
	owners := c.byExternalKey[s][reference]
	if len(owners) == 0 {
		// The plan may delete the object, or change its external key, while something still refers to the old one.
		owners = c.byExternalKey[before][reference]
	}
	if len(owners) > 1 {
		owners = slices.DeleteFunc(slices.Clone(owners), func(owner externalKeyOwner) bool { return owner.domain != domain })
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
