package sandbox

import (
	"errors"
	"slices"
)

// User types, levels and positions are labels: named, ordered objects that a member refers to, all of one shape.
// Only positions have a documented limit.
var (
	userTypes = labelType("user type", "/directory/user-types", "userType", "useUserType", 0, schema{
		"userTypeCode": nullable(text(50,
			matching(`^[A-Za-z][A-Za-z0-9_]*$`, "must start with a letter, and hold only letters, digits and _"))),
	})
	levels    = labelType("level", "/directory/levels", "level", "useLevel", 0, schema{"executive": required(boolean)})
	positions = labelType("position", "/directory/positions", "position", "usePosition", 50, nil)
)

// labelType describes one kind of label. prefix starts its JSON property names, feature is the domain setting that switches it
// on, limit is how many a domain can have (0 if not known), and extra has the properties that only this kind has.
func labelType(noun, path, prefix, feature string, limit int, extra schema) *resourceType {
	rt := &resourceType{
		noun: noun, path: path, scope: "directory", feature: feature, limit: limit,
		listKey: prefix + "s", idKey: prefix + "Id", externalKey: prefix + "ExternalKey", nameKey: prefix + "Name",
	}
	rt.schema = schema{
		"domainId":     required(int32Number),
		"displayOrder": required(int32Number),
		rt.nameKey:     required(nameText),
		rt.externalKey: nullable(externalKeyText),
		"i18nNames":    translations(100),
	}.with(extra)
	return rt
}

func saveLabel(c *call, current, next, _ Object) error {
	rt, domain := c.route.resourceType, next.integer("domainId")
	if err := c.checkNameIsFree(rt.nameKey, sameText, current, next); err != nil {
		return err
	}
	// A user type's key is unique in the tenant, the others' only in the domain.
	if rt == userTypes {
		domain = anyDomain
	}
	if err := c.checkKeyIsFree(rt, domain, current, next); err != nil {
		return err
	}
	c.tenant.save(rt, next)
	return nil
}

// deleteLabel also clears the label from members, who hold a user type themselves, a level in an organization, and a position in a team.
func deleteLabel(c *call, label Object) (reply, error) {
	rt := c.route.resourceType
	var referrers []Object
	for _, member := range c.tenant.all(members).inOrder {
		for _, referrer := range slices.Concat([]Object{member}, member.entries("organizations"), membershipsOf(member)) {
			if referrer.text(rt.idKey) != label.text(rt.idKey) {
				continue
			}
			// Despite its name, this Behaviour switch covers levels and positions too.
			if c.RefusesDeletingTypeInUse && !member.flag("isDeleted") {
				return reply{}, errors.New("the " + rt.noun + " is in use by a user")
			}
			referrers = append(referrers, referrer)
		}
	}
	for _, referrer := range referrers {
		referrer[rt.idKey] = nil
	}
	c.tenant.erase(rt, label)
	return noContent(), nil
}
