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

const unknownLimit = 0

var companyNames = map[int]string{DomainID: "サンドボックス商事", SecondDomainID: "サンドボックス物流"}

func checkDomain(path string, id int) error {
	if companyNames[id] == "" {
		return invalidError(path, "is not a domain of this tenant")
	}
	return nil
}

// resourceType describes one collection of the API, such as users or groups.
type resourceType struct {
	// noun is what errors call an object.
	noun, path, oauthScope string
	// The JSON property names of the array in a list response, and of an object's ID, external key, name and mail address.
	pluralJSONName, idProperty, externalKeyProperty, nameProperty, addressProperty string
	// featureSetting is the domain setting that switches the type on, if it has one.
	featureSetting string
	// maxPerDomain is how many objects a domain can have, or unknownLimit.
	maxPerDomain int
	schema       schema
}

func (rt *resourceType) featureOffMessage() string {
	return rt.featureSetting + " is false for this domain"
}

// tenant is all that the server stores. The server's mutex guards it.
type tenant struct {
	options         Options
	collections     map[*resourceType]*collection
	featureDisabled map[*resourceType]bool
	// erasedIDs holds the IDs of the objects that were removed for good, unlike a deleted member who can be restored.
	erasedIDs map[string]bool
	// formerLoginAliases holds, by member ID, the former logins that aliasEmails must go on including.
	formerLoginAliases map[string][]string
	// restrictions holds the limits on which teams may be seen in the org chart, by the ID of the team, user type or member that each binds.
	restrictions map[string]Object
	// dynamicGroupIDs holds the IDs of the groups whose members follow a condition.
	dynamicGroupIDs map[string]bool
	// laggingWrites are the recent writes that an injected fault still hides from reads.
	laggingWrites []laggingWrite
	// restorableUntil holds, by ID, when each deleted member is erased for good.
	restorableUntil map[string]time.Time

	// The logs that the Server methods of the same names return.
	invitations, forcedLogouts, erasedData []string

	lastID, lastTeamAddressNumber int
	shuffler                      *rand.Rand // Reorders the lists in replies, for Behaviour.ShufflesLists.
}

func newTenant(options Options) *tenant {
	t := &tenant{
		options:            options,
		collections:        map[*resourceType]*collection{},
		featureDisabled:    map[*resourceType]bool{userTypes: options.UserTypesOff, levels: options.LevelsOff, positions: options.PositionsOff},
		erasedIDs:          map[string]bool{},
		formerLoginAliases: map[string][]string{},
		restrictions:       map[string]Object{},
		dynamicGroupIDs:    map[string]bool{},
		shuffler:           rand.New(rand.NewPCG(1, 2)), //nolint:gosec // Test failures must be reproducible.

		restorableUntil: map[string]time.Time{},
	}
	if !options.NoReadyMadeObjects {
		t.seedDefaults()
	}
	if options.WithSuperAdministrator {
		t.addAdministrator()
	}
	return t
}

// collectionOf returns the objects of one type, with their order of creation and an index by terms (property and value), such as their domain.
func (t *tenant) collectionOf(rt *resourceType) *collection {
	if t.collections[rt] == nil {
		t.collections[rt] = &collection{
			resourceType: rt, byID: map[string]Object{}, creationRanks: map[string]int{}, index: map[indexTerm][]Object{}, termsByID: map[string][]indexTerm{},
		}
	}
	return t.collections[rt]
}

func (t *tenant) objectsInDomain(rt *resourceType, domain int) []Object {
	return t.collectionOf(rt).indexedUnder(domainIndexTerm(domain))
}

// save stores a new object, giving it an ID if it has none, or copies o's properties onto the one with its ID.
func (t *tenant) save(rt *resourceType, o Object) {
	all := t.collectionOf(rt)
	if stored := all.byID[o.text(rt.idProperty)]; stored != nil {
		maps.Copy(stored, o)
		all.putOrRemove(o.text(rt.idProperty), stored)
		return
	}
	if o.text(rt.idProperty) == "" {
		// Like real LINE WORKS IDs, these have the shape of a UUID but are not valid ones.
		t.lastID++
		o[rt.idProperty] = fmt.Sprintf("%.8s-sand-4box-8000-%012d", strings.ReplaceAll(rt.noun, " ", "")+"0000", t.lastID)
	}
	all.putOrRemove(o.text(rt.idProperty), o)
}

// seed stores an object without validation, with defaults for the properties that it lacks.
func (t *tenant) seed(rt *resourceType, properties Object) {
	o := rt.schema.defaults()
	o["domainId"] = DomainID
	switch rt {
	case teams:
		o["displayOrder"], o["email"] = 1, t.newTeamAddress(cmp.Or(properties.integer("domainId"), DomainID))
	case groups:
		o[groupMembers.property], o[groupAdministrators.property] = jsonArray{}, jsonArray{}
	}
	maps.Copy(o, properties)
	if rt == members && !properties.has("organizations") {
		o["organizations"] = defaultOrganizations(o)
	}
	t.save(rt, o)
}

func (t *tenant) erase(rt *resourceType, o Object) {
	id := o.text(rt.idProperty)
	t.collectionOf(rt).putOrRemove(id, nil)
	delete(t.restrictions, id)
	t.erasedIDs[id] = true
}
