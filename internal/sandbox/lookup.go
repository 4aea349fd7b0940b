package sandbox

import (
	"slices"
	"strings"
)

const externalKeyPrefix = "externalKey:"

func (c *call) sameKey(a, b string) bool {
	return a != "" && (a == b || !c.CaseSensitiveKeys && strings.EqualFold(a, b))
}

// find returns the object that an ID or an external key names in a domain, or nil. If a deleted member shares the key with
// another, it prefers the other.
func (c *call) find(rt *resourceType, domain int, reference string) Object {
	inDomain := func(o Object) bool { return domain == anyDomain || o.integer("domainId") == domain }
	all := c.tenant.all(rt)
	key, byKey := strings.CutPrefix(reference, externalKeyPrefix)
	if !byKey {
		if o := all.byID[reference]; inDomain(o) {
			return o
		}
		return nil
	}
	var deleted Object
	for _, o := range all.candidates(keyTerm(key)) {
		if !c.sameKey(key, o.text(rt.externalKey)) || !inDomain(o) {
			continue
		}
		if !o.flag("isDeleted") {
			return o
		}
		deleted = o
	}
	return deleted
}

// findMember finds a member, even a deleted one, by ID, external key or mail address.
func (c *call) findMember(reference string) Object {
	if member := c.find(members, anyDomain, reference); member != nil {
		return member
	}
	for _, member := range c.tenant.all(members).candidates(addressTerm(reference)) {
		if strings.EqualFold(member.text("email"), reference) ||
			!c.AliasIsNoReference && slices.Contains(aliasesOf(member), strings.ToLower(reference)) {
			return member
		}
	}
	return nil
}

// findAnywhere finds an object in any domain by ID or external key, and a member also by mail address.
func (c *call) findAnywhere(rt *resourceType, reference string) Object {
	if rt == members {
		return c.findMember(reference)
	}
	return c.find(rt, anyDomain, reference)
}

// pathObject returns the object that the path names, or nil.
func (c *call) pathObject() Object {
	rt := c.route.resourceType
	if c.reference == "" {
		return nil
	}
	if rt == definitions {
		return c.findDefinition()
	}
	if rt == levels || rt == positions {
		return c.findLevelOrPosition(rt)
	}
	return c.findAnywhere(rt, c.reference)
}

// resolve replaces the external key in referrer[rt.idKey] with the ID of the object that it names, and fails if there is no such object.
func (c *call) resolve(rt *resourceType, domain int, referrer Object, path string) error {
	return c.resolveAt(rt, domain, referrer, path, rt.idKey)
}

// resolveAt is like resolve, for the property referrer[key].
func (c *call) resolveAt(rt *resourceType, domain int, referrer Object, path, key string) error {
	reference := referrer.text(key)
	if reference == "" {
		return nil
	}
	path = join(path, key)
	if c.tenant.switchedOff[rt] {
		return invalid(path, "cannot be set: "+rt.featureOff())
	}
	found := c.find(rt, domain, reference)
	if found == nil {
		return invalid(path, reference+" names no "+rt.noun+" of the domain")
	}
	referrer[key] = found[rt.idKey]
	return nil
}

// onObject runs a handler on the object that the path names, even a deleted member that can still be restored.
func onObject(handle func(*call, Object) (reply, error)) func(*call) (reply, error) {
	return func(c *call) (reply, error) {
		o := c.pathObject()
		if o == nil {
			return reply{}, c.notFound(c.route.resourceType)
		}
		return handle(c, o)
	}
}

func getObject(c *call, o Object) (reply, error) {
	return success(c.show(o)), nil
}

// checkKeyIsFree refuses an external key that another object of the type has.
// current is the stored object (nil in a create), and next the one about to be stored.
func (c *call) checkKeyIsFree(rt *resourceType, domain int, current, next Object) error {
	key := next.text(rt.externalKey)
	if key == "" || key == current.text(rt.externalKey) {
		return nil
	}
	owner := c.find(rt, domain, externalKeyPrefix+key)
	if owner == nil || owner.text(rt.idKey) == next.text(rt.idKey) || owner.flag("isDeleted") && c.FreesKeyOfDeleted {
		return nil
	}
	return c.duplicate(rt.externalKey, key)
}

func sameText(a, b string) bool { return a == b }

// checkNameIsFree refuses a name that another object of the route's type has in the domain.
func (c *call) checkNameIsFree(key string, same func(a, b string) bool, current, next Object) error {
	name := next.text(key)
	hasName := func(other Object) bool { return same(other.text(key), name) }
	if !hasName(current) && slices.ContainsFunc(c.tenant.inDomain(c.route.resourceType, next.integer("domainId")), hasName) {
		return c.duplicate(key, name)
	}
	return nil
}

// keepDomain keeps an object in its domain, since a PATCH cannot move it.
func (c *call) keepDomain(current, next Object) error {
	if c.RefusesDomainChange && next.integer("domainId") != current.integer("domainId") {
		return unchangeable("domainId")
	}
	next["domainId"] = current["domainId"]
	return nil
}
