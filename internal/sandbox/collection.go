package sandbox

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// collection stores the objects of one resource type, with an index that keeps look-ups cheap in a large tenant.
type collection struct {
	resourceType    *resourceType
	inCreationOrder []Object
	byID            map[string]Object
	// creationRanks is each ID's position in creation order. It is kept after a delete, since the object is put back briefly to simulate a stale read.
	creationRanks map[string]int
	// index lists the objects that have each term, in creation order. termsByID is its reverse.
	index     map[indexTerm][]Object
	termsByID map[string][]indexTerm
}

// indexTerm is a key of the index. The index gives only candidates, which callers must check: it ignores letter case, and misses
// values removed from an object in place. Values added to an object must go through tenant.save.
type indexTerm struct{ property, value string }

func domainIndexTerm(id int) indexTerm            { return indexTerm{"domain", strconv.Itoa(id)} }
func externalKeyIndexTerm(key string) indexTerm   { return indexTerm{"key", caseFolded(key)} }
func addressIndexTerm(address string) indexTerm   { return indexTerm{"address", caseFolded(address)} }
func membershipIndexTerm(teamID string) indexTerm { return indexTerm{"membership", teamID} }
func managerIndexTerm(teamID string) indexTerm    { return indexTerm{"manager", teamID} }

// caseFolded returns a case-insensitive form of s. It converts to upper case first, since some letters have two lower cases
// that strings.EqualFold treats as equal.
func caseFolded(s string) string { return strings.ToLower(strings.ToUpper(s)) }

func (rt *resourceType) termsOf(o Object) []indexTerm {
	terms := []indexTerm{domainIndexTerm(o.integer("domainId"))}
	add := func(t indexTerm) {
		if t.value != "" && !slices.Contains(terms, t) {
			terms = append(terms, t)
		}
	}
	add(externalKeyIndexTerm(o.text(rt.externalKeyProperty)))
	for _, address := range rt.addressesOf(o) {
		add(addressIndexTerm(address))
	}
	for _, membership := range membershipsOf(o) {
		add(membershipIndexTerm(membership.text(teams.idProperty)))
		if membership.flag("isManager") {
			add(managerIndexTerm(membership.text(teams.idProperty)))
		}
	}
	return terms
}

// indexedUnder returns a copy of the list of objects indexed under a term.
func (c *collection) indexedUnder(t indexTerm) []Object { return slices.Clone(c.index[t]) }

// putOrRemove stores an object under an ID, or removes the ID if the object is nil. It returns what was there.
func (c *collection) putOrRemove(id string, o Object) (former Object) {
	if former = c.byID[id]; former != nil {
		c.inCreationOrder = c.without(c.inCreationOrder, id)
		for _, t := range c.termsByID[id] {
			c.index[t] = c.without(c.index[t], id)
		}
		delete(c.byID, id)
		delete(c.termsByID, id)
	}
	if o == nil {
		return former
	}
	if _, ok := c.creationRanks[id]; !ok {
		c.creationRanks[id] = len(c.creationRanks)
	}
	c.byID[id], c.termsByID[id] = o, c.resourceType.termsOf(o)
	c.inCreationOrder = slices.Insert(c.inCreationOrder, c.position(c.inCreationOrder, id), o)
	for _, t := range c.termsByID[id] {
		c.index[t] = slices.Insert(c.index[t], c.position(c.index[t], id), o)
	}
	return former
}

func (c *collection) without(objects []Object, id string) []Object {
	i := c.position(objects, id)
	return slices.Delete(objects, i, i+1)
}

// position returns where an ID is, or belongs, among objects in creation order.
func (c *collection) position(objects []Object, id string) int {
	i, _ := slices.BinarySearchFunc(objects, c.creationRanks[id], func(o Object, rank int) int {
		return cmp.Compare(c.creationRanks[o.text(c.resourceType.idProperty)], rank)
	})
	return i
}
