package sandbox

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
)

// The tenant's domains. Tokens belong to the first.
const (
	DomainID       = 10000001
	SecondDomainID = 10000002
)

const anyDomain = 0

var companyNames = map[int]string{DomainID: "サンドボックス商事", SecondDomainID: "サンドボックス物流"}

func checkDomain(path string, id int) error {
	if companyNames[id] == "" {
		return invalid(path, "is not a domain of this tenant")
	}
	return nil
}

// kind describes one collection of the API.
type kind struct {
	noun, path, scope string
	// The names of the list in a page, and of an object's ID, external key, name and mail address.
	listKey, idKey, externalKey, nameKey, addressKey string
	// feature is the domain setting that switches the kind on, if it has one.
	feature string
	// limit is how many a domain can have, or 0 if that is not known.
	limit  int
	schema schema
}

func (k *kind) featureOff() string { return k.feature + " is false for this domain" }

// tenant is all that the server stores. The server's mutex guards it.
type tenant struct {
	options     Options
	collections map[*kind]*collection
	switchedOff map[*kind]bool
	erased      map[string]bool
	// keptAliases holds, by member ID, the former logins that aliasEmails must go on including.
	keptAliases map[string][]string
	// restrictions holds the org-chart restrictions by the ID of their team or user type.
	restrictions map[string]Object
	lags         []lag

	invitations, forcedLogouts, erasedData []string

	lastID, lastTeamAddress int
	shuffler                *rand.Rand
}

func newTenant(options Options) *tenant {
	t := &tenant{
		options:      options,
		collections:  map[*kind]*collection{},
		switchedOff:  map[*kind]bool{userTypes: options.UserTypesOff, levels: options.LevelsOff, positions: options.PositionsOff},
		erased:       map[string]bool{},
		keptAliases:  map[string][]string{},
		restrictions: map[string]Object{},
		shuffler:     rand.New(rand.NewPCG(1, 2)), //nolint:gosec // A failure must repeat.
	}
	if !options.Empty {
		t.furnish()
	}
	if options.Administrator {
		t.addAdministrator()
	}
	return t
}

func (t *tenant) all(k *kind) *collection {
	if t.collections[k] == nil {
		t.collections[k] = newCollection(k)
	}
	return t.collections[k]
}

func (t *tenant) inDomain(k *kind, domain int) []Object {
	return t.all(k).under(domainTerm(domain))
}

// save stores a new object, giving it an ID if it has none, or replaces the one with its ID.
func (t *tenant) save(k *kind, o Object) {
	all := t.all(k)
	if stored := all.byID[o.text(k.idKey)]; stored != nil {
		maps.Copy(stored, o)
		all.put(o.text(k.idKey), stored)
		return
	}
	if o.text(k.idKey) == "" {
		// Like the vendor's, these look like UUIDs and are not.
		t.lastID++
		o[k.idKey] = fmt.Sprintf("%.8s-sand-4box-8000-%012d", strings.ReplaceAll(k.noun, " ", "")+"0000", t.lastID)
	}
	all.put(o.text(k.idKey), o)
}

func (t *tenant) seed(k *kind, properties Object) {
	o := k.schema.defaults()
	o["domainId"] = DomainID
	switch k {
	case teams:
		o["displayOrder"], o["email"] = 1, t.newTeamAddress()
	case groups:
		o[groupMembers.key], o[groupAdministrators.key] = list{}, list{}
	}
	maps.Copy(o, properties)
	if k == members && !properties.has("organizations") {
		o["organizations"] = bareOrganizations(o)
	}
	t.save(k, o)
}

func (t *tenant) erase(k *kind, o Object) {
	id := o.text(k.idKey)
	t.all(k).put(id, nil)
	delete(t.restrictions, id)
	t.erased[id] = true
}
