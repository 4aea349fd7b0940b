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
	for _, o := range all.inOrder {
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
	for _, member := range c.tenant.all(members).inOrder {
		if strings.EqualFold(member.text("email"), reference) ||
			!c.AliasIsNoReference && slices.Contains(aliasesOf(member), strings.ToLower(reference)) {
			return member
		}
	}
	return nil
}

// resolve replaces the reference that holder has to a kind, if it has one, with the ID.
func (c *call) resolve(k *kind, domain int, holder Object, path string) error {
	reference := holder.text(k.idKey)
	if reference == "" {
		return nil
	}
	path = join(path, k.idKey)
	if c.tenant.switchedOff[k] {
		return invalid(path, "cannot be set: "+k.featureOff())
	}
	found := c.find(k, domain, reference)
	if found == nil {
		return invalid(path, reference+" names no "+k.noun+" of the domain")
	}
	holder[k.idKey] = found[k.idKey]
	return nil
}

// onObject runs a handler on the object that the path names.
func onObject(handle func(*call, Object) (reply, error)) func(*call) (reply, error) {
	return func(c *call) (reply, error) {
		o := c.find(c.route.kind, anyDomain, c.reference)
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

// keepDomain holds an object in its domain, since a PATCH cannot move it.
func (c *call) keepDomain(current, next Object) error {
	if c.RefusesDomainChange && next.integer("domainId") != current.integer("domainId") {
		return invalid("domainId", "cannot be changed by an update")
	}
	next["domainId"] = current["domainId"]
	return nil
}
