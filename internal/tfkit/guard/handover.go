package guard

import (
	"slices"
	"strings"
	"sync"

	"terraform-provider-lineworks/internal/rest/jsonfield"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// change is the plan of one object. prior is zero for a create, and planned is zero for a destroy. Changes are compared to catch
// a plan that gives one object's identity to another, as happens when a list under count shifts.
// Of the kinds of identifier, Key is an external key, Number an employee number, and Contact a private address.
// a.without(b) is the identifiers of a that b lacks.
type change struct{ prior, planned Object }

func (c change) isCreate() bool { return c.prior.Noun == "" }

func (c change) renames() bool { return c.prior.fullName() != c.planned.fullName() }

func (c change) changesIdentity() bool {
	return c.renames() || len(c.planned.without(c.prior))+len(c.prior.without(c.planned)) > 0 ||
		!slices.Equal(c.prior.AlsoUnique, c.planned.AlsoUnique)
}

func (c change) keeps(kind Kind) bool {
	return slices.ContainsFunc(c.planned.identifiers(), func(i Identifier) bool { return i.Kind == kind && !i.Unmanaged && c.prior.has(i) })
}

// replacesValue reports whether the identifier of this kind changes to another value. Setting it, clearing it or copying the login into it does not count.
func (c change) replacesValue(kind Kind) bool {
	before, after := c.prior.value(kind), c.planned.value(kind)
	return before != "" && after != "" && before != after && !copiesLogin(c.planned, after)
}

// copiesLogin reports whether a key is only a copy of the login, and so says nothing more than the login does.
func copiesLogin(o Object, key string) bool {
	login := o.value(Login)
	return strings.EqualFold(key, login) || strings.EqualFold(key, localPart(login))
}

func localPart(login string) string {
	local, _, _ := strings.Cut(login, "@")
	return local
}

func (c change) replacesKeyOrNumber() bool { return c.replacesValue(Key) || c.replacesValue(Number) }

// keepsStableIdentifier reports whether the external key, employee number or private address is unchanged, which shows that the object is the
// same. People may share a private address, so it counts only if the family or given name stays too, and neither key nor number is replaced.
func (c change) keepsStableIdentifier() bool {
	partOfName := jsonfield.Fold(c.prior.Name) == jsonfield.Fold(c.planned.Name) || jsonfield.Fold(c.prior.GivenName) == jsonfield.Fold(c.planned.GivenName)
	return c.keeps(Key) || c.keeps(Number) || c.keeps(Contact) && partOfName && !c.replacesKeyOrNumber()
}

// takes returns the identifiers that the object gains. A new name is left out for a create, and if a stable identifier shows that this is a plain rename.
func (c change) takes() []Identifier {
	return slices.DeleteFunc(c.planned.without(c.prior), func(i Identifier) bool {
		return i.isName() && (c.isCreate() || c.keepsStableIdentifier())
	})
}

// becomesAnotherPerson reports whether login and name change together, and nothing shows that the person is the same. A
// new family name alone is accepted, as after a marriage, unless the external key or employee number is new too.
func (c change) becomesAnotherPerson() bool {
	before, after := c.prior, c.planned
	if !before.IsPerson || after.value(Login) == "" || after.fullName() == "" || before.fullName() == "" {
		return false
	}
	newGivenName := before.GivenName != "" && after.GivenName != "" && jsonfield.Fold(before.GivenName) != jsonfield.Fold(after.GivenName)
	return localPart(before.value(Login)) != localPart(after.value(Login)) && c.renames() && !c.keepsStableIdentifier() && (newGivenName || c.replacesKeyOrNumber())
}

// takesIdentityOf reports whether c gains so much of what other gives up that it becomes that object: its name, two of its
// identifiers, or one identifier along with a person's full name. One identifier alone may pass on, as a login does to a colleague.
func (c change) takesIdentityOf(other change) bool {
	// A create beside a destroy is checked by PlanCreate and PlanDestroy.
	if c.isCreate() && other.planned.Noun == "" {
		return false
	}
	// passed is keyed by value, so that a value that is in two attributes counts once.
	passed, namePassed := map[string]bool{}, false
	for _, i := range c.takes() {
		if other.prior.has(i) && !other.planned.has(i) && (i.Kind == Login || !copiesLogin(c.planned, i.Value)) {
			passed[i.Value], namePassed = true, namePassed || i.isName()
		}
	}
	renamed := c.renames()
	if c.isCreate() {
		renamed = other.renames() && !other.keepsStableIdentifier()
	}
	return namePassed || len(passed) > 1 || len(passed) == 1 && renamed && c.planned.fullName() != "" && c.planned.fullName() == other.prior.fullName()
}

// indexKeys returns the map keys that match a change that gives up an identifier with one that takes it.
func indexKeys(o Object, identifiers []Identifier) []string {
	var keys []string
	for _, i := range identifiers {
		if i.Kind == Contact {
			// Many people may share a private address, so match it only together with the name.
			i.Scope = o.fullName()
		}
		keys = append(keys, o.key(i))
	}
	return keys
}

// changes holds the plan's creates and destroys, and the updates that change who or what an object is.
type changes struct {
	mu sync.Mutex
	// The changes by the identifiers that they give up, and by those that they take.
	byGivenUp, byTaken map[string][]change
	// givers maps each unique value, such as a login, to the change that gives it up.
	givers map[string]change
}

// add records a change. It returns an error if, with the changes recorded so far, one object takes another's identity, or objects swap unique values.
func (all *changes) add(c change) diag.Diagnostics {
	all.mu.Lock()
	defer all.mu.Unlock()
	if all.givers == nil {
		all.byGivenUp, all.byTaken, all.givers = map[string][]change{}, map[string][]change{}, map[string]change{}
	}
	var givers, takers []change
	for _, key := range indexKeys(c.planned, c.takes()) {
		givers, all.byTaken[key] = append(givers, all.byGivenUp[key]...), append(all.byTaken[key], c)
	}
	for _, key := range indexKeys(c.prior, c.prior.without(c.planned)) {
		takers, all.byGivenUp[key] = append(takers, all.byTaken[key]...), append(all.byGivenUp[key], c)
	}
	for _, value := range c.prior.UniqueValuesNotIn(c.planned) {
		all.givers[value] = c
	}

	if i := slices.IndexFunc(givers, c.takesIdentityOf); i >= 0 {
		return handoverError(c, givers[i])
	}
	if i := slices.IndexFunc(takers, func(taker change) bool { return taker.takesIdentityOf(c) }); i >= 0 {
		return handoverError(takers[i], c)
	}
	if c.becomesAnotherPerson() {
		return refusal(handOverSummary(c.prior), "It changes the login and the name of %s at once, to those of %s, and no key or number shows that it is one person. "+
			"The new person would get the account, with all that is in it. %s", c.prior.Label, c.planned.Label, shiftedListAdvice(c.prior))
	}
	if cycle := all.cycle(c, c, map[string]bool{}); cycle != nil {
		return refusal("This plan swaps values that must be unique", "Each of these takes a login, address, key or name that the next gives up, so none can go first: %s.\n\n"+
			"Give one of them a value that nobody has, in an apply of its own.", strings.Join(slices.Sorted(slices.Values(cycle)), ", "))
	}
	return nil
}

// cycle follows each unique value that from takes to the change that gives it up. If that leads back to start, it returns the labels on the way.
func (all *changes) cycle(start, from change, seen map[string]bool) []string {
	if from.isCreate() || seen[from.prior.idKey()] {
		return nil
	}
	seen[from.prior.idKey()] = true
	for _, value := range from.planned.UniqueValuesNotIn(from.prior) {
		giver, given := all.givers[value]
		if given && giver.prior.idKey() == start.prior.idKey() {
			return []string{from.prior.Label}
		}
		if rest := all.cycle(start, giver, seen); rest != nil {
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

func handoverError(taker, giver change) diag.Diagnostics {
	o, who := giver.prior, taker.prior.Label
	if taker.isCreate() {
		who = "a new " + o.Noun
	}
	return refusal(handOverSummary(o), "It gives %s the name, login or key by which %s is known. The data would not follow: it stays with the %s that holds it. %s",
		who, o.Label, o.Noun, shiftedListAdvice(o))
}

func shiftedListAdvice(o Object) string {
	ifMeant := "If the renames are meant, make them in separate applies."
	if o.IsPerson {
		ifMeant = "If the change is meant, apply the login on its own."
	}
	return "That happens when a list under count shifts, or the keys of a for_each do. Use for_each with keys that never change. " + o.howToMove() + "\n\n" + ifMeant
}
