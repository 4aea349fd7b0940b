package sandbox

import (
	"errors"
	"slices"
)

// User types, levels and positions are labels: named, ordered objects that a member refers to, all of one shape.
var (
	userTypes = labelKind("user type", "/directory/user-types", "userType", "useUserType")
	levels    = labelKind("level", "/directory/levels", "level", "useLevel")
	positions = labelKind("position", "/directory/positions", "position", "usePosition")
)

// labelExtras holds the properties that only one kind of label has, by the prefix of its property names.
var labelExtras = map[string]schema{
	"userType": {"userTypeCode": nullable(text(50,
		matching(`^[A-Za-z][A-Za-z0-9_]*$`, "must start with a letter, and hold only letters, digits and _")))},
	"level": {"executive": required(boolean)},
}

// labelLimits holds the one documented cap on labels, by the same prefix.
var labelLimits = map[string]int{"position": 50}

func labelKind(noun, path, prefix, feature string) *kind {
	k := &kind{
		noun: noun, path: path, scope: "directory", feature: feature, limit: labelLimits[prefix],
		listKey: prefix + "s", idKey: prefix + "Id", externalKey: prefix + "ExternalKey", nameKey: prefix + "Name",
	}
	k.schema = schema{
		"domainId":     required(int32Number),
		"displayOrder": required(int32Number),
		k.nameKey:      required(nameText),
		k.externalKey:  nullable(externalKeyText),
		"i18nNames":    translations(100),
	}.with(labelExtras[prefix])
	return k
}

func saveLabel(c *call, current, next, _ Object) error {
	k, domain := c.route.kind, next.integer("domainId")
	if err := c.checkNameIsFree(k.nameKey, sameText, current, next); err != nil {
		return err
	}
	// A user type's key is unique in the tenant, the others' only in the domain.
	if k == userTypes {
		domain = anyDomain
	}
	if err := c.checkKeyIsFree(k, domain, current, next); err != nil {
		return err
	}
	c.tenant.save(k, next)
	return nil
}

func deleteLabel(c *call, label Object) (reply, error) {
	k := c.route.kind
	var holders []Object
	for _, member := range c.tenant.all(members).inOrder {
		for _, holder := range slices.Concat([]Object{member}, member.entries("organizations"), postsOf(member)) {
			if holder.text(k.idKey) != label.text(k.idKey) {
				continue
			}
			if c.RefusesDeletingTypeInUse && !member.flag("isDeleted") {
				return reply{}, errors.New("the " + k.noun + " is in use by a user")
			}
			holders = append(holders, holder)
		}
	}
	for _, holder := range holders {
		holder[k.idKey] = nil
	}
	c.tenant.erase(k, label)
	return noContent(), nil
}
