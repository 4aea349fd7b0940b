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

var translationSchema = schema{"language": required(language), "name": required(text(100, notEmpty))}

func labelKind(noun, path, prefix, feature string) *kind {
	k := &kind{
		noun: noun, path: path, scope: "directory", feature: feature,
		listKey: prefix + "s", idKey: prefix + "Id", externalKey: prefix + "ExternalKey", nameKey: prefix + "Name",
	}
	k.schema = schema{
		"domainId":     required(int32Number),
		"displayOrder": required(int32Number),
		k.nameKey:      required(text(100, notEmpty, punctuatedBy(namePunctuation))),
		k.externalKey:  nullable(externalKeyText),
		"i18nNames":    optional(distinctBy("language", unlimited, object(translationSchema)), list{}),
	}.with(labelExtras[prefix])
	return k
}

func createLabel(c *call) (reply, error) {
	label, _, err := c.write(c.route.kind.schema, nil)
	if err != nil {
		return reply{}, err
	}
	if err := checkDomain("domainId", label.integer("domainId")); err != nil {
		return reply{}, err
	}
	if err := c.saveLabel(nil, label); err != nil {
		return reply{}, err
	}
	return c.created(c.show(label)), nil
}

func patchLabel(c *call, current Object) (reply, error) {
	next, _, err := c.write(c.route.kind.schema, current)
	if err != nil {
		return reply{}, err
	}
	if err := c.keepDomain(current, next); err != nil {
		return reply{}, err
	}
	if err := c.saveLabel(current, next); err != nil {
		return reply{}, err
	}
	return success(c.show(next)), nil
}

func (c *call) saveLabel(current, next Object) error {
	k, domain := c.route.kind, next.integer("domainId")
	name := next.text(k.nameKey)
	hasName := func(other Object) bool { return other.text(k.nameKey) == name }
	if !hasName(current) && slices.ContainsFunc(c.tenant.inDomain(k, domain), hasName) {
		return c.duplicate(k.nameKey, name)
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
