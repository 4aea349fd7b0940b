package sandbox

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// collection holds the objects of one kind, with an index that keeps look-ups cheap in a large tenant.
type collection struct {
	kind    *kind
	inOrder []Object
	byID    map[string]Object
	// ranks holds each object's place in the order of creation. It outlives the object, which a lag may bring back.
	ranks map[string]int
	// index holds the objects that have each term, in order, and filed the terms that each ID is under.
	index map[term][]Object
	filed map[string][]term
}

// term is something to look objects up by. The index gives candidates, which callers check: it ignores letter case,
// and does not see what is taken from an object in place. What is added must go through tenant.save.
type term struct{ property, value string }

func domainTerm(id int) term          { return term{"domain", strconv.Itoa(id)} }
func keyTerm(key string) term         { return term{"key", folded(key)} }
func addressTerm(address string) term { return term{"address", folded(address)} }
func postTerm(teamID string) term     { return term{"post", teamID} }
func managerTerm(teamID string) term  { return term{"manager", teamID} }

// folded goes through upper case because some letters have two lower cases, which strings.EqualFold takes as equal.
func folded(s string) string { return strings.ToLower(strings.ToUpper(s)) }

func (k *kind) termsOf(o Object) []term {
	terms := []term{domainTerm(o.integer("domainId"))}
	add := func(t term) {
		if t.value != "" && !slices.Contains(terms, t) {
			terms = append(terms, t)
		}
	}
	add(keyTerm(o.text(k.externalKey)))
	for _, address := range k.addressesOf(o) {
		add(addressTerm(address))
	}
	for _, post := range postsOf(o) {
		add(postTerm(post.text(teams.idKey)))
		if post.flag("isManager") {
			add(managerTerm(post.text(teams.idKey)))
		}
	}
	return terms
}

func newCollection(k *kind) *collection {
	return &collection{kind: k, byID: map[string]Object{}, ranks: map[string]int{}, index: map[term][]Object{}, filed: map[string][]term{}}
}

// under returns a copy of the list of candidates for a term.
func (c *collection) under(t term) []Object { return slices.Clone(c.index[t]) }

// put stores an object under an ID, or removes the ID if the object is nil. It returns what was there.
func (c *collection) put(id string, o Object) (former Object) {
	if former = c.byID[id]; former != nil {
		c.inOrder = c.without(c.inOrder, id)
		for _, t := range c.filed[id] {
			c.index[t] = c.without(c.index[t], id)
		}
		delete(c.byID, id)
		delete(c.filed, id)
	}
	if o == nil {
		return former
	}
	if _, known := c.ranks[id]; !known {
		c.ranks[id] = len(c.ranks)
	}
	c.byID[id], c.filed[id] = o, c.kind.termsOf(o)
	c.inOrder = slices.Insert(c.inOrder, c.place(c.inOrder, id), o)
	for _, t := range c.filed[id] {
		c.index[t] = slices.Insert(c.index[t], c.place(c.index[t], id), o)
	}
	return former
}

func (c *collection) without(objects []Object, id string) []Object {
	i := c.place(objects, id)
	return slices.Delete(objects, i, i+1)
}

// place returns where an ID is, or belongs, among objects in order.
func (c *collection) place(objects []Object, id string) int {
	i, _ := slices.BinarySearchFunc(objects, c.ranks[id], func(o Object, rank int) int {
		return cmp.Compare(c.ranks[o.text(c.kind.idKey)], rank)
	})
	return i
}
