package sandbox

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// collection stores the objects of one resource type, with an index that keeps look-ups cheap in a large tenant.
type collection struct {
	resourceType *resourceType
	inOrder      []Object
	byID         map[string]Object
	// ranks is each ID's position in creation order. It is kept after a delete, since a lagging read puts the object back.
	ranks map[string]int
	// index lists the objects that have each term, in creation order. termsByID is its reverse.
	index     map[term][]Object
	termsByID map[string][]term
}

// term is a key of the index. The index gives only candidates, which callers must check: it ignores letter case, and misses
// values removed from an object in place. Values added to an object must go through tenant.save.
type term struct{ property, value string }

func domainTerm(id int) term            { return term{"domain", strconv.Itoa(id)} }
func keyTerm(key string) term           { return term{"key", folded(key)} }
func addressTerm(address string) term   { return term{"address", folded(address)} }
func membershipTerm(teamID string) term { return term{"membership", teamID} }
func managerTerm(teamID string) term    { return term{"manager", teamID} }

// folded returns a case-insensitive form of s. It converts to upper case first, since some letters have two lower cases
// that strings.EqualFold treats as equal.
func folded(s string) string { return strings.ToLower(strings.ToUpper(s)) }

func (rt *resourceType) termsOf(o Object) []term {
	terms := []term{domainTerm(o.integer("domainId"))}
	add := func(t term) {
		if t.value != "" && !slices.Contains(terms, t) {
			terms = append(terms, t)
		}
	}
	add(keyTerm(o.text(rt.externalKey)))
	for _, address := range rt.addressesOf(o) {
		add(addressTerm(address))
	}
	for _, membership := range membershipsOf(o) {
		add(membershipTerm(membership.text(teams.idKey)))
		if membership.flag("isManager") {
			add(managerTerm(membership.text(teams.idKey)))
		}
	}
	return terms
}

// candidates returns a copy of the list of objects indexed under a term.
func (c *collection) candidates(t term) []Object { return slices.Clone(c.index[t]) }

// put stores an object under an ID, or removes the ID if the object is nil. It returns what was there.
func (c *collection) put(id string, o Object) (former Object) {
	if former = c.byID[id]; former != nil {
		c.inOrder = c.without(c.inOrder, id)
		for _, t := range c.termsByID[id] {
			c.index[t] = c.without(c.index[t], id)
		}
		delete(c.byID, id)
		delete(c.termsByID, id)
	}
	if o == nil {
		return former
	}
	if _, ok := c.ranks[id]; !ok {
		c.ranks[id] = len(c.ranks)
	}
	c.byID[id], c.termsByID[id] = o, c.resourceType.termsOf(o)
	c.inOrder = slices.Insert(c.inOrder, c.position(c.inOrder, id), o)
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
	i, _ := slices.BinarySearchFunc(objects, c.ranks[id], func(o Object, rank int) int {
		return cmp.Compare(c.ranks[o.text(c.resourceType.idKey)], rank)
	})
	return i
}
