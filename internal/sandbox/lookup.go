package sandbox

import (
	"slices"
	"strings"
)

const externalKeyPrefix = "externalKey:"

func (c *call) sameKey(a, b string) bool {
	return a != "" && (a == b || !c.CaseSensitiveKeys && strings.EqualFold(a, b))
}

// find returns the object that an ID or an external key names in a domain, or nil.
func (c *call) find(k *kind, domain int, reference string) Object {
	inDomain := func(o Object) bool { return domain == anyDomain || o.integer("domainId") == domain }
	all := c.tenant.all(k)
	key, byKey := strings.CutPrefix(reference, externalKeyPrefix)
	if !byKey {
		if o := all.byID[reference]; inDomain(o) {
			return o
		}
		return nil
	}
	var deleted Object
	for _, o := range all.under(keyTerm(key)) {
		if !c.sameKey(key, o.text(k.externalKey)) || !inDomain(o) {
			continue
		}
		if !o.flag("isDeleted") {
			return o
		}
		deleted = o
	}
	return deleted
}

// findMember also takes an address, and also finds members in the grace period.
func (c *call) findMember(reference string) Object {
	if member := c.find(members, anyDomain, reference); member != nil {
		return member
	}
	for _, member := range c.tenant.all(members).under(addressTerm(reference)) {
		if strings.EqualFold(member.text("email"), reference) ||
			!c.AliasIsNoReference && slices.Contains(aliasesOf(member), strings.ToLower(reference)) {
			return member
		}
	}
	return nil
}

// findAnywhere finds an object in any domain, by whatever kind of reference its kind takes.
func (c *call) findAnywhere(k *kind, reference string) Object {
	if k == members {
		return c.findMember(reference)
	}
	return c.find(k, anyDomain, reference)
}

// addressed returns the object that the path names, or nil.
func (c *call) addressed() Object {
	k := c.route.kind
	if c.reference == "" {
		return nil
	}
	if k == definitions {
		return c.findDefinition()
	}
	// Two domains may each have a level or a position with one key, and then the queried domain's is meant.
	if domain, err := c.queriedDomain(); err == nil && (k == levels || k == positions) {
		if o := c.find(k, domain, c.reference); o != nil {
			return o
		}
	}
	return c.findAnywhere(k, c.reference)
}

// resolve replaces the reference that holder has to a kind, if it has one, with the ID.
func (c *call) resolve(k *kind, domain int, holder Object, path string) error {
	return c.resolveAt(k, domain, holder, path, k.idKey)
}

// resolveAt is resolve for a reference under any key.
func (c *call) resolveAt(k *kind, domain int, holder Object, path, key string) error {
	reference := holder.text(key)
	if reference == "" {
		return nil
	}
	path = join(path, key)
	if c.tenant.switchedOff[k] {
		return invalid(path, "cannot be set: "+k.featureOff())
	}
	found := c.find(k, domain, reference)
	if found == nil {
		return invalid(path, reference+" names no "+k.noun+" of the domain")
	}
	holder[key] = found[k.idKey]
	return nil
}

// onObject runs a handler on the object that the path names, even a member in the grace period.
func onObject(handle func(*call, Object) (reply, error)) func(*call) (reply, error) {
	return func(c *call) (reply, error) {
		o := c.addressed()
		if o == nil {
			return reply{}, c.notFound(c.route.kind)
		}
		return handle(c, o)
	}
}

func getObject(c *call, o Object) (reply, error) {
	return success(c.show(o)), nil
}

// checkKeyIsFree refuses an external key that another object of the kind has.
func (c *call) checkKeyIsFree(k *kind, domain int, current, next Object) error {
	key := next.text(k.externalKey)
	if key == "" || key == current.text(k.externalKey) {
		return nil
	}
	holder := c.find(k, domain, externalKeyPrefix+key)
	if holder == nil || holder.text(k.idKey) == next.text(k.idKey) || holder.flag("isDeleted") && c.FreesKeyOfDeleted {
		return nil
	}
	return c.duplicate(k.externalKey, key)
}

func sameText(a, b string) bool { return a == b }

// checkNameIsFree refuses a name that another object of the route's kind has in the domain.
func (c *call) checkNameIsFree(key string, same func(a, b string) bool, current, next Object) error {
	name := next.text(key)
	hasName := func(other Object) bool { return same(other.text(key), name) }
	if !hasName(current) && slices.ContainsFunc(c.tenant.inDomain(c.route.kind, next.integer("domainId")), hasName) {
		return c.duplicate(key, name)
	}
	return nil
}

// keepDomain holds an object in its domain, since a PATCH cannot move it.
func (c *call) keepDomain(current, next Object) error {
	if c.RefusesDomainChange && next.integer("domainId") != current.integer("domainId") {
		return unchangeable("domainId")
	}
	next["domainId"] = current["domainId"]
	return nil
}
