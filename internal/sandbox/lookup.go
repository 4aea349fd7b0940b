package sandbox

import (
	"slices"
	"strings"
)

const externalKeyPrefix = "externalKey:"

func (c *call) sameExternalKey(a, b string) bool {
	return a != "" && (a == b || !c.behaviour.CaseSensitiveKeys && strings.EqualFold(a, b))
}

// findInDomain returns the object that an ID or an external key names in a domain, or nil. If a deleted member and an undeleted one
// share the key, it returns the undeleted one.
func (c *call) findInDomain(rt *resourceType, domain int, reference string) Object {
	inDomain := func(o Object) bool { return domain == anyDomain || o.integer("domainId") == domain }
	all := c.tenant.collectionOf(rt)
	key, byKey := strings.CutPrefix(reference, externalKeyPrefix)
	if !byKey {
		if o := all.byID[reference]; inDomain(o) {
			return o
		}
		return nil
	}
	var deleted Object
	for _, o := range all.indexedUnder(externalKeyIndexTerm(key)) {
		if !c.sameExternalKey(key, o.text(rt.externalKeyProperty)) || !inDomain(o) {
			continue
		}
		if !o.flag("isDeleted") {
			return o
		}
		deleted = o
	}
	return deleted
}

// findMember finds a member, even a deleted one, by ID, external key, login or, if the sandbox's behaviour allows it, alias address.
func (c *call) findMember(reference string) Object {
	if member := c.findInDomain(members, anyDomain, reference); member != nil {
		return member
	}
	for _, member := range c.tenant.collectionOf(members).indexedUnder(addressIndexTerm(reference)) {
		if strings.EqualFold(member.text("email"), reference) ||
			!c.behaviour.AliasIsNoReference && slices.Contains(aliasesOf(member), strings.ToLower(reference)) {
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
	return c.findInDomain(rt, anyDomain, reference)
}

// pathObject returns the object that the path names, or nil.
func (c *call) pathObject() Object {
	rt := c.route.resourceType
	if c.pathReference == "" {
		return nil
	}
	if rt == propertyDefinitions {
		return c.findDefinition()
	}
	if rt == levels || rt == positions {
		return c.findLevelOrPosition(rt)
	}
	return c.findAnywhere(rt, c.pathReference)
}

// resolveToID replaces the external key in referrer[rt.idProperty] with the ID of the object that it names, and fails if there is no such object.
func (c *call) resolveToID(rt *resourceType, domain int, referrer Object, pathInBody string) error {
	return c.resolvePropertyToID(rt, domain, referrer, pathInBody, rt.idProperty)
}

// resolvePropertyToID is like resolveToID, for referrer[property].
func (c *call) resolvePropertyToID(rt *resourceType, domain int, referrer Object, pathInBody, property string) error {
	reference := referrer.text(property)
	if reference == "" {
		return nil
	}
	pathInBody = joinPath(pathInBody, property)
	if c.tenant.featureDisabled[rt] {
		return invalidError(pathInBody, "cannot be set: "+rt.featureOffMessage())
	}
	found := c.findInDomain(rt, domain, reference)
	if found == nil {
		return invalidError(pathInBody, reference+" names no "+rt.noun+" of the domain")
	}
	referrer[property] = found[rt.idProperty]
	return nil
}

// withPathObject runs a handler on the object that the path names, even a deleted member that can still be restored.
func withPathObject(handle func(*call, Object) (reply, error)) func(*call) (reply, error) {
	return func(c *call) (reply, error) {
		o := c.pathObject()
		if o == nil {
			return reply{}, c.pathObjectNotFoundError(c.route.resourceType)
		}
		return handle(c, o)
	}
}

func getObject(c *call, o Object) (reply, error) {
	return okReply(c.render(o)), nil
}

// checkExternalKeyIsFree refuses an external key that another object of the type has. current is nil in a create.
func (c *call) checkExternalKeyIsFree(rt *resourceType, domain int, current, toStore Object) error {
	key := toStore.text(rt.externalKeyProperty)
	if key == "" || key == current.text(rt.externalKeyProperty) {
		return nil
	}
	owner := c.findInDomain(rt, domain, externalKeyPrefix+key)
	if owner == nil || owner.text(rt.idProperty) == toStore.text(rt.idProperty) || owner.flag("isDeleted") && c.behaviour.FreesKeyOfDeleted {
		return nil
	}
	return c.duplicateError(rt.externalKeyProperty, key)
}

func sameText(a, b string) bool { return a == b }

// checkNameIsFree refuses a name that another object of the route's type has in the domain.
func (c *call) checkNameIsFree(property string, same func(a, b string) bool, current, toStore Object) error {
	name := toStore.text(property)
	hasName := func(other Object) bool { return same(other.text(property), name) }
	if !hasName(current) && slices.ContainsFunc(c.tenant.objectsInDomain(c.route.resourceType, toStore.integer("domainId")), hasName) {
		return c.duplicateError(property, name)
	}
	return nil
}

// refuseOrUndoDomainChange keeps an object in its domain, since a PATCH cannot move it.
func (c *call) refuseOrUndoDomainChange(current, toStore Object) error {
	if c.behaviour.RefusesDomainChange && toStore.integer("domainId") != current.integer("domainId") {
		return unchangeableError("domainId")
	}
	toStore["domainId"] = current["domainId"]
	return nil
}
