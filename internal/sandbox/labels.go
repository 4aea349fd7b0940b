package sandbox

import (
	"errors"
	"slices"
)

const maxPositions = 50

// User types, levels and positions are labels: named, ordered objects that a member refers to, all of one shape.
// Only positions have a documented limit.
var (
	userTypes = newLabelType("user type", "/directory/user-types", "userType", "useUserType", unknownLimit, schema{
		"userTypeCode": nullable(textUpTo(50,
			matching(`^[A-Za-z][A-Za-z0-9_]*$`, "must start with a letter, and hold only letters, digits and _"))),
	})
	levels    = newLabelType("level", "/directory/levels", "level", "useLevel", unknownLimit, schema{"executive": required(boolean)})
	positions = newLabelType("position", "/directory/positions", "position", "usePosition", maxPositions, schema{})
)

// newLabelType describes one kind of label. featureSetting is the domain setting that switches that kind on.
func newLabelType(noun, path, propertyPrefix, featureSetting string, maxPerDomain int, extraProperties schema) *resourceType {
	rt := &resourceType{
		noun: noun, path: path, oauthScope: "directory", featureSetting: featureSetting, maxPerDomain: maxPerDomain,
		pluralJSONName: propertyPrefix + "s", idProperty: propertyPrefix + "Id", externalKeyProperty: propertyPrefix + "ExternalKey", nameProperty: propertyPrefix + "Name",
	}
	rt.schema = schema{
		"domainId":             required(int32Number),
		"displayOrder":         required(int32Number),
		rt.nameProperty:        required(nameText),
		rt.externalKeyProperty: nullable(externalKeyText),
		"i18nNames":            translatedNamesUpTo(100),
	}.with(extraProperties)
	return rt
}

func saveLabel(c *call, current, toStore, _ Object) error {
	rt, domain := c.route.resourceType, toStore.integer("domainId")
	if err := c.checkNameIsFree(rt.nameProperty, sameText, current, toStore); err != nil {
		return err
	}
	// A user type's key is unique in the tenant, the others' only in the domain.
	if rt == userTypes {
		domain = anyDomain
	}
	if err := c.checkExternalKeyIsFree(rt, domain, current, toStore); err != nil {
		return err
	}
	c.tenant.save(rt, toStore)
	return nil
}

// deleteLabel also clears the label from members, who hold a user type themselves, a level in an organization, and a position in a team.
func deleteLabel(c *call, label Object) (reply, error) {
	rt := c.route.resourceType
	var referrers []Object
	for _, member := range c.tenant.collectionOf(members).inCreationOrder {
		for _, referrer := range slices.Concat([]Object{member}, member.entries("organizations"), membershipsOf(member)) {
			if referrer.text(rt.idProperty) != label.text(rt.idProperty) {
				continue
			}
			// Despite its name, RefusesDeletingTypeInUse covers levels and positions too.
			if c.behaviour.RefusesDeletingTypeInUse && !member.flag("isDeleted") {
				return reply{}, errors.New("the " + rt.noun + " is in use by a user")
			}
			referrers = append(referrers, referrer)
		}
	}
	for _, referrer := range referrers {
		referrer[rt.idProperty] = nil
	}
	c.tenant.erase(rt, label)
	return noContent(), nil
}
