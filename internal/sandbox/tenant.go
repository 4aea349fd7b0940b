package sandbox

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"time"
)

// The tenant's domains. Tokens belong to the first.
const (
	DomainID       = 10000001
	SecondDomainID = 10000002
)

// anyDomain in place of a domain ID makes a look-up search the whole tenant.
const anyDomain = 0

var companyNames = map[int]string{DomainID: "サンドボックス商事", SecondDomainID: "サンドボックス物流"}

func checkDomain(path string, id int) error {
	if companyNames[id] == "" {
		return invalid(path, "is not a domain of this tenant")
	}
	return nil
}

// resourceType describes one collection of the API, such as users or groups.
type resourceType struct {
	// noun is what errors call an object, and scope is the OAuth scope that its routes need.
	noun, path, scope string
	// The JSON property names of the array in a list response, and of an object's ID, external key, name and mail address.
	listKey, idKey, externalKey, nameKey, addressKey string
	// feature is the domain setting that switches the type on, if it has one.
	feature string
	// limit is how many a domain can have, or 0 if that is not known.
	limit  int
	schema schema
}

func (rt *resourceType) featureOff() string { return rt.feature + " is false for this domain" }

// tenant is all that the server stores. The server's mutex guards it.
type tenant struct {
	options     Options
	collections map[*resourceType]*collection
	switchedOff map[*resourceType]bool
	// erased holds the IDs of the objects that were removed for good, unlike a deleted member who can be restored.
	erased map[string]bool
	// keptAliases holds, by member ID, the former logins that aliasEmails must go on including.
	keptAliases map[string][]string
	// restrictions holds the org-chart restrictions by the ID of their team, user type or member.
	restrictions map[string]Object
	// dynamicGroups holds the IDs of the groups whose members follow a condition.
	dynamicGroups map[string]bool
	// lags are the recent writes that an injected fault still hides from reads.
	lags []lag
	// restorableUntil holds, by ID, when each deleted member is erased for good.
	restorableUntil map[string]time.Time

	// The logs that the Server methods of the same names return.
	invitations, forcedLogouts, erasedData []string

	lastID, lastTeamAddress int
	shuffler                *rand.Rand // Reorders the lists in replies, for ShufflesLists.
}

func newTenant(options Options) *tenant {
	t := &tenant{
		options:       options,
		collections:   map[*resourceType]*collection{},
		switchedOff:   map[*resourceType]bool{userTypes: options.UserTypesOff, levels: options.LevelsOff, positions: options.PositionsOff},
		erased:        map[string]bool{},
		keptAliases:   map[string][]string{},
		restrictions:  map[string]Object{},
		dynamicGroups: map[string]bool{},
		shuffler:      rand.New(rand.NewPCG(1, 2)), //nolint:gosec // Test failures must be reproducible.

		restorableUntil: map[string]time.Time{},
	}
	if !options.Empty {
		t.seedDefaults()
	}
	if options.Administrator {
		t.addAdministrator()
	}
	return t
}

func (t *tenant) all(rt *resourceType) *collection {
	if t.collections[rt] == nil {
		t.collections[rt] = &collection{
			resourceType: rt, byID: map[string]Object{}, ranks: map[string]int{}, index: map[term][]Object{}, termsByID: map[string][]term{},
		}
	}
	return t.collections[rt]
}

func (t *tenant) inDomain(rt *resourceType, domain int) []Object {
	return t.all(rt).candidates(domainTerm(domain))
}

// save stores a new object, giving it an ID if it has none, or copies o's properties onto the one with its ID.
func (t *tenant) save(rt *resourceType, o Object) {
	all := t.all(rt)
	if stored := all.byID[o.text(rt.idKey)]; stored != nil {
		maps.Copy(stored, o)
		all.put(o.text(rt.idKey), stored)
		return
	}
	if o.text(rt.idKey) == "" {
		// Like real LINE WORKS IDs, these have the shape of a UUID but are not valid ones.
		t.lastID++
		o[rt.idKey] = fmt.Sprintf("%.8s-sand-4box-8000-%012d", strings.ReplaceAll(rt.noun, " ", "")+"0000", t.lastID)
	}
	all.put(o.text(rt.idKey), o)
}

// seed stores an object without validation, with defaults for the properties that it lacks.
func (t *tenant) seed(rt *resourceType, properties Object) {
	o := rt.schema.defaults()
	o["domainId"] = DomainID
	switch rt {
	case teams:
		o["displayOrder"], o["email"] = 1, t.newTeamAddress(cmp.Or(properties.integer("domainId"), DomainID))
	case groups:
		o[groupMembers.key], o[groupAdministrators.key] = list{}, list{}
	}
	maps.Copy(o, properties)
	if rt == members && !properties.has("organizations") {
		o["organizations"] = defaultOrganizations(o)
	}
	t.save(rt, o)
}

func (t *tenant) erase(rt *resourceType, o Object) {
	id := o.text(rt.idKey)
	t.all(rt).put(id, nil)
	delete(t.restrictions, id)
	t.erased[id] = true
}
