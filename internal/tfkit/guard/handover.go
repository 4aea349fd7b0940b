package guard

import (
	"slices"
	"strings"
	"sync"

	"terraform-provider-lineworks/internal/rest/jsonfield"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// plannedChange is the plan of one object. prior is zero (it has no Noun) for a create, and planned is zero for a destroy. Changes are compared
// to catch a plan that gives one object's identity to another, as happens when a list under count shifts.
type plannedChange struct{ prior, planned Object }

func (c plannedChange) isCreate() bool { return c.prior.Noun == "" }

func (c plannedChange) renames() bool {
	return c.prior.comparableFullName() != c.planned.comparableFullName()
}

func (c plannedChange) changesIdentity() bool {
	return c.renames() || len(c.planned.identifiersNotIn(c.prior))+len(c.prior.identifiersNotIn(c.planned)) > 0 ||
		!slices.Equal(c.prior.OtherUniqueValues, c.planned.OtherUniqueValues)
}

// keepsIdentifier ignores an Unmanaged identifier, which the configuration does not set: that it is unchanged proves nothing.
func (c plannedChange) keepsIdentifier(kind IdentifierKind) bool {
	return slices.ContainsFunc(c.planned.nonEmptyIdentifiers(), func(i Identifier) bool { return i.Kind == kind && !i.Unmanaged && c.prior.hasIdentifier(i) })
}

// replacesIdentifier reports whether the identifier changes to another value. Setting it, clearing it or copying the login into it does not count.
func (c plannedChange) replacesIdentifier(kind IdentifierKind) bool {
	before, after := c.prior.identifierValue(kind), c.planned.identifierValue(kind)
	return before != "" && after != "" && before != after && !copiesLogin(c.planned, after)
}

// copiesLogin reports whether a key is only a copy of the login, and so says nothing more than the login does.
func copiesLogin(o Object, key string) bool {
	login := o.identifierValue(KindLogin)
	return strings.EqualFold(key, login) || strings.EqualFold(key, localPart(login))
}

func localPart(login string) string {
	local, _, _ := strings.Cut(login, "@")
	return local
}

func (c plannedChange) replacesKeyOrNumber() bool {
	return c.replacesIdentifier(KindExternalKey) || c.replacesIdentifier(KindEmployeeNumber)
}

// keepsStableIdentifier reports whether the external key, employee number or private address is unchanged, which shows that the object is the
// same. People may share a private address, so it counts only if the family or given name stays too, and neither key nor number is replaced.
func (c plannedChange) keepsStableIdentifier() bool {
	keepsPartOfName := jsonfield.Fold(c.prior.Name) == jsonfield.Fold(c.planned.Name) || jsonfield.Fold(c.prior.GivenName) == jsonfield.Fold(c.planned.GivenName)
	return c.keepsIdentifier(KindExternalKey) || c.keepsIdentifier(KindEmployeeNumber) || c.keepsIdentifier(KindPrivateEmail) && keepsPartOfName && !c.replacesKeyOrNumber()
}

// gainedIdentifiers does not count a name as gained if the object is new, or if a stable identifier shows that the change is a plain rename.
func (c plannedChange) gainedIdentifiers() []Identifier {
	return slices.DeleteFunc(c.planned.identifiersNotIn(c.prior), func(i Identifier) bool {
		return i.isName() && (c.isCreate() || c.keepsStableIdentifier())
	})
}

// becomesAnotherPerson reports whether login and name change together, and nothing shows that the person is the same. A
// new family name alone is accepted, as after a marriage, unless the external key or employee number is new too.
func (c plannedChange) becomesAnotherPerson() bool {
	before, after := c.prior, c.planned
	if !before.IsPerson || after.identifierValue(KindLogin) == "" || after.comparableFullName() == "" || before.comparableFullName() == "" {
		return false
	}
	newGivenName := before.GivenName != "" && after.GivenName != "" && jsonfield.Fold(before.GivenName) != jsonfield.Fold(after.GivenName)
	return localPart(before.identifierValue(KindLogin)) != localPart(after.identifierValue(KindLogin)) &&
		c.renames() && !c.keepsStableIdentifier() && (newGivenName || c.replacesKeyOrNumber())
}

// takesIdentityOf reports whether c gains so much of what other gives up that it becomes that object: its name, two of its
// identifiers, or one identifier along with a person's full name. One identifier alone may pass on, as a login does to a colleague.
func (c plannedChange) takesIdentityOf(other plannedChange) bool {
	// A create beside a destroy is checked by PlanCreate and PlanDestroy.
	if c.isCreate() && other.planned.Noun == "" {
		return false
	}
	// passed is keyed by value, so that a value that is in two attributes counts once.
	passed, namePassed := map[string]bool{}, false
	for _, i := range c.gainedIdentifiers() {
		if other.prior.hasIdentifier(i) && !other.planned.hasIdentifier(i) && (i.Kind == KindLogin || !copiesLogin(c.planned, i.Value)) {
			passed[i.Value], namePassed = true, namePassed || i.isName()
		}
	}
	renamed := c.renames()
	if c.isCreate() {
		renamed = other.renames() && !other.keepsStableIdentifier()
	}
	return namePassed || len(passed) > 1 ||
		len(passed) == 1 && renamed && c.planned.comparableFullName() != "" && c.planned.comparableFullName() == other.prior.comparableFullName()
}

// indexKeys returns the map keys that match a change that gives up an identifier with one that takes it.
func indexKeys(o Object, identifiers []Identifier) []string {
	var keys []string
	for _, i := range identifiers {
		if i.Kind == KindPrivateEmail {
			// Many people may share a private address, so match it only together with the name.
			i.Scope = o.comparableFullName()
		}
		keys = append(keys, o.identifierKey(i))
	}
	return keys
}

// plannedChanges holds the plan's creates and destroys, and the updates that change who or what an object is.
type plannedChanges struct {
	mu                  sync.Mutex
	byGivenUp, byGained map[string][]plannedChange
	byFreedValue        map[string]plannedChange
}

// addAndCheck records a change. It returns an error if, with the changes recorded so far, one object takes another's identity, or objects swap unique values.
func (all *plannedChanges) addAndCheck(c plannedChange) diag.Diagnostics {
	all.mu.Lock()
	defer all.mu.Unlock()
	if all.byFreedValue == nil {
		all.byGivenUp, all.byGained, all.byFreedValue = map[string][]plannedChange{}, map[string][]plannedChange{}, map[string]plannedChange{}
	}
	var givers, takers []plannedChange
	for _, key := range indexKeys(c.planned, c.gainedIdentifiers()) {
		givers, all.byGained[key] = append(givers, all.byGivenUp[key]...), append(all.byGained[key], c)
	}
	for _, key := range indexKeys(c.prior, c.prior.identifiersNotIn(c.planned)) {
		takers, all.byGivenUp[key] = append(takers, all.byGained[key]...), append(all.byGivenUp[key], c)
	}
	for _, value := range c.prior.UniqueValuesNotIn(c.planned) {
		all.byFreedValue[value] = c
	}

	if i := slices.IndexFunc(givers, c.takesIdentityOf); i >= 0 {
		return handoverError(c, givers[i])
	}
	if i := slices.IndexFunc(takers, func(taker plannedChange) bool { return taker.takesIdentityOf(c) }); i >= 0 {
		return handoverError(takers[i], c)
	}
	if c.becomesAnotherPerson() {
		return errorDiags(handoverSummary(c.prior),
			"It changes the login and the name of %s at once, to those of %s, and no key or number shows that it is one person. "+
				"The new person would get the account, with all that is in it. %s", c.prior.Label, c.planned.Label, shiftedListAdvice(c.prior))
	}
	if cycle := all.findSwapCycle(c, c, map[string]bool{}); cycle != nil {
		return errorDiags("This plan swaps values that must be unique",
			"Each of these takes a login, address, key or name that the next gives up, so none can go first: %s.\n\n"+
				"Give one of them a value that nobody has, in an apply of its own.", strings.Join(slices.Sorted(slices.Values(cycle)), ", "))
	}
	return nil
}

// findSwapCycle follows each unique value that from takes to the change that gives it up. If that leads back to start, it returns the labels on the way.
func (all *plannedChanges) findSwapCycle(start, from plannedChange, seen map[string]bool) []string {
	if from.isCreate() || seen[from.prior.nounAndID()] {
		return nil
	}
	seen[from.prior.nounAndID()] = true
	for _, value := range from.planned.UniqueValuesNotIn(from.prior) {
		giver, isFreed := all.byFreedValue[value]
		if isFreed && giver.prior.nounAndID() == start.prior.nounAndID() {
			return []string{from.prior.Label}
		}
		if rest := all.findSwapCycle(start, giver, seen); rest != nil {
			return append(rest, from.prior.Label)
		}
	}
	return nil
}

func handoverSummary(o Object) string {
	if o.IsPerson {
		return "This plan hands an account to another person"
	}
	return "This plan turns one " + o.Noun + " into another"
}

func handoverError(taker, giver plannedChange) diag.Diagnostics {
	o, who := giver.prior, taker.prior.Label
	if taker.isCreate() {
		who = "a new " + o.Noun
	}
	return errorDiags(handoverSummary(o), "It gives %s the name, login or key by which %s is known. The data would not follow: it stays with the %s that holds it. %s",
		who, o.Label, o.Noun, shiftedListAdvice(o))
}

func shiftedListAdvice(o Object) string {
	ifMeant := "If the renames are meant, make them in separate applies."
	if o.IsPerson {
		ifMeant = "If the change is meant, apply the login on its own."
	}
	return "That happens when a list under count shifts, or the keys of a for_each do. Use for_each with keys that never change. " + o.movedBlockAdvice() + "\n\n" + ifMeant
}
