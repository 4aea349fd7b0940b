package guard

import (
	"slices"
	"strings"
	"sync"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// change is the plan of one object. prior is zero for a create, and planned for a destroy.
type change struct{ prior, planned Object }

func (c change) isCreate() bool { return c.prior.Noun == "" }

func (c change) renames() bool { return c.prior.fullName() != c.planned.fullName() }

func (c change) changesIdentity() bool {
	return c.renames() || len(c.planned.without(c.prior))+len(c.prior.without(c.planned)) > 0 ||
		!slices.Equal(c.prior.AlsoUnique, c.planned.AlsoUnique)
}

func (c change) keeps(kind Kind) bool {
	return c.prior.value(kind) != "" && c.prior.value(kind) == c.planned.value(kind)
}

// replacesValue reports whether a value gives way to another. Setting or clearing one does not count.
func (c change) replacesValue(kind Kind) bool {
	before, after := c.prior.value(kind), c.planned.value(kind)
	return before != "" && after != "" && before != after && !followsLogin(c.planned, after)
}

// followsLogin reports whether a key is only a copy of the login, and so says nothing more than the login does.
func followsLogin(o Object, key string) bool {
	login := o.value(Login)
	return strings.EqualFold(key, login) || strings.EqualFold(key, localPart(login))
}

func localPart(login string) string {
	local, _, _ := strings.Cut(login, "@")
	return local
}

func (c change) rekeys() bool { return c.replacesValue(Key) || c.replacesValue(Number) }

// showsSameObject reports whether a value that stays with its object is unchanged.
func (c change) showsSameObject() bool {
	return c.keeps(Key) || c.keeps(Number) || c.keeps(Contact) && !c.rekeys()
}

// takes returns the identifiers that the object gains. A name counts only where it is new, and nothing better shows which object it is.
func (c change) takes() []Identifier {
	return slices.DeleteFunc(c.planned.without(c.prior), func(i Identifier) bool {
		return i.isName() && (c.isCreate() || !c.renames() || c.showsSameObject())
	})
}

// becomesAnotherPerson reports whether login and name change together, and nothing shows that the person is the same.
// A new family name alone is a marriage, unless the key or number is new too.
func (c change) becomesAnotherPerson() bool {
	before, after := c.prior, c.planned
	if !before.IsPerson || after.value(Login) == "" || after.fullName() == "" || before.fullName() == "" {
		return false
	}
	newGivenName := before.GivenName != "" && after.GivenName != "" && fold(before.GivenName) != fold(after.GivenName)
	return localPart(before.value(Login)) != localPart(after.value(Login)) && c.renames() && !c.showsSameObject() && (newGivenName || c.rekeys())
}

// impersonates reports whether c takes over the identity that other gives up. c's new name is other's old one.
// One value alone may pass on, as a login does to a colleague, unless the name passes with it.
func (c change) impersonates(other change) bool {
	if c.isCreate() && other.planned.Noun == "" {
		return false
	}
	passed := slices.DeleteFunc(c.takes(), func(i Identifier) bool {
		return !other.prior.has(i) || other.planned.has(i) || i.Kind == Key && followsLogin(c.planned, i.Value)
	})
	namePasses := c.renames()
	if c.isCreate() {
		namePasses = other.renames() && !other.showsSameObject()
	}
	return len(passed) > 1 || len(passed) == 1 && namePasses
}

// changes holds the plan's creates and destroys, and the updates that change who or what an object is.
type changes struct {
	mu sync.Mutex
	// The changes by their object's sort and name, before and after.
	byOldName, byNewName map[string][]change
	// givers has the change that gives up each unique value.
	givers map[string]change
}

// add records a change, and checks it against those before it.
func (all *changes) add(c change) diag.Diagnostics {
	all.mu.Lock()
	defer all.mu.Unlock()
	if all.givers == nil {
		all.byOldName, all.byNewName, all.givers = map[string][]change{}, map[string][]change{}, map[string]change{}
	}
	oldName, newName := c.prior.Noun+" "+c.prior.fullName(), c.planned.Noun+" "+c.planned.fullName()
	givers, takers := all.byOldName[newName], all.byNewName[oldName]
	if c.prior.fullName() != "" {
		all.byOldName[oldName] = append(all.byOldName[oldName], c)
	}
	if c.planned.fullName() != "" {
		all.byNewName[newName] = append(all.byNewName[newName], c)
	}
	for _, value := range c.prior.UniqueValuesNotIn(c.planned) {
		all.givers[value] = c
	}

	if i := slices.IndexFunc(givers, c.impersonates); i >= 0 {
		return handedOver(c, givers[i])
	}
	if i := slices.IndexFunc(takers, func(taker change) bool { return taker.impersonates(c) }); i >= 0 {
		return handedOver(takers[i], c)
	}
	if c.becomesAnotherPerson() {
		return refusal(handOverSummary(c.prior), "It changes the login and the name of %s at once, to those of %s, and no key or number shows that it is one person. "+
			"The new person would get the account, with all that is in it. %s", c.prior.Label, c.planned.Label, howToShift(c.prior))
	}
	if ring := all.ring(c, c, map[string]bool{}); ring != nil {
		return refusal("This plan swaps values that must be unique", "Each of these takes a login, address, key or name that the next gives up, so none can go first: %s.\n\n"+
			"Give one of them a value that nobody has, in an apply of its own.", strings.Join(slices.Sorted(slices.Values(ring)), ", "))
	}
	return nil
}

// ring follows the unique values that from takes to those who give them up. It returns their labels if that leads back to start.
func (all *changes) ring(start, from change, seen map[string]bool) []string {
	if from.isCreate() || seen[from.prior.idKey()] {
		return nil
	}
	seen[from.prior.idKey()] = true
	for _, value := range from.planned.UniqueValuesNotIn(from.prior) {
		giver, given := all.givers[value]
		if given && giver.prior.idKey() == start.prior.idKey() {
			return []string{from.prior.Label}
		}
		if rest := all.ring(start, giver, seen); rest != nil {
			return append(rest, from.prior.Label)
		}
	}
	return nil
}

func handOverSummary(o Object) string {
	if o.IsPerson {
		return "This plan hands an account to another person"
	}
	return "This plan turns one " + o.Noun + " into another"
}

func handedOver(taker, giver change) diag.Diagnostics {
	o, who := giver.prior, taker.prior.Label
	if taker.isCreate() {
		who = "a new " + o.Noun
	}
	return refusal(handOverSummary(o), "It gives %s the name of %s, with what else identifies that %s. The data would not follow: it stays with the object that holds it. %s",
		who, o.Label, o.Noun, howToShift(o))
}

func howToShift(o Object) string {
	ifMeant := "If the renames are meant, make them in separate applies."
	if o.IsPerson {
		ifMeant = "If the change is meant, apply the name and the rest separately."
	}
	return "That happens when a list under count shifts, or the keys of a for_each do. Use for_each with keys that never change. " + o.howToMove() + "\n\n" + ifMeant
}
