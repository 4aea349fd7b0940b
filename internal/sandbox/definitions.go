package sandbox

const maxDisplayName = 20

// propertyDefinitions describe the custom properties that members can have.
var propertyDefinitions = &resourceType{
	noun: "custom property", path: "/directory/users/custom-properties", oauthScope: "directory", maxPerDomain: 50,
	pluralJSONName: "customProperties", idProperty: "customPropertyId", nameProperty: "propertyName",
	schema: schema{
		"domainId": required(int32Number),
		"propertyName": required(textUpTo(120,
			matching(`^[A-Za-z_][A-Za-z0-9_]*$`, "must hold only letters, digits and _, and not start with a digit"))),
		"propertyType":     required(oneOf("STRING", "LINK", "INTEGER", "DATE")),
		"displayName":      required(textUpTo(maxDisplayName, notEmpty)),
		"i18nDisplayNames": translatedNamesUpTo(maxDisplayName),
		"displayOrder":     nullable(positiveInt32),
		"multiValued":      optionalWithDefault(boolean, false),
		"options":          optionalWithDefault(propertyOptionsRule, jsonArray{}),
		"mandatory":        optionalWithDefault(boolean, false),
		"readAccessType":   optionalWithDefault(oneOf("ALL", "ADMIN_AND_SELF"), "ALL"),
		"writeAccessType":  optionalWithDefault(oneOf("ADMIN", "ADMIN_AND_SELF"), "ADMIN"),
	},
}

var optionSchema = schema{
	"optionName":       required(textUpTo(100, notEmpty)),
	"displayName":      optionalWithDefault(textUpTo(maxDisplayName), nil),
	"i18nDisplayNames": translatedNamesUpTo(maxDisplayName),
}

func propertyOptionsRule(in ruleInput) (jsonValue, error) {
	s := optionSchema
	if in.behaviour.OptionNeedsDisplayName {
		s = s.with(schema{"displayName": required(s["displayName"].rule)})
	}
	options, err := arrayDistinctBy("optionName", unlimited, objectOf(s))(in)
	if n := len(asOrZero[jsonArray](options)); err == nil && (n == 1 || n == 0 && in.behaviour.RefusesEmptyOptions) {
		return nil, invalidError(in.path, "must have at least 2 entries")
	}
	return options, err
}

func listDefinitions(c *call) (reply, error) {
	all, err := c.inDisplayOrder()
	if err != nil {
		return reply{}, err
	}
	for i, definition := range all {
		all[i] = c.render(definition)
	}
	nameOfList := propertyDefinitions.pluralJSONName
	if c.behaviour.ListsCustomAttributes {
		nameOfList = "customAttributes"
	}
	return okReply(Object{nameOfList: toJSONArray(all)}), nil
}

// findDefinition returns the custom property definition that the path names, by ID or by name. A name is looked up only in the
// requested domain: that of the query, or else of the body, or else of the token. With IDsNeedDomain, so is an ID.
func (c *call) findDefinition() Object {
	domain := c.requestedDomain()
	if definition := c.tenant.collectionOf(propertyDefinitions).byID[c.pathReference]; definition != nil &&
		(!c.behaviour.IDsNeedDomain || definition.integer("domainId") == domain) {
		return definition
	}
	for _, definition := range c.tenant.objectsInDomain(propertyDefinitions, domain) {
		if definition.text(propertyDefinitions.nameProperty) == c.pathReference {
			return definition
		}
	}
	return nil
}

// withDefinitionInQueriedDomain runs a handler on the definition that the path names, provided it is in the domain that the query names.
func withDefinitionInQueriedDomain(handle func(*call, Object) (reply, error)) func(*call) (reply, error) {
	return func(c *call) (reply, error) {
		domain, err := c.queriedDomain()
		if err != nil {
			return reply{}, err
		}
		definition := c.findDefinition()
		// A missing definition is nil, whose domain reads as 0.
		if definition.integer("domainId") != domain {
			return reply{}, c.pathObjectNotFoundError(propertyDefinitions)
		}
		return handle(c, definition)
	}
}

func patchDefinition(c *call, current Object) (reply, error) {
	if err := c.refuseInPatch(propertyDefinitions.nameProperty, "propertyType", "multiValued"); err != nil {
		return reply{}, err
	}
	return patchHandler(saveDefinition)(c, current)
}

func saveDefinition(c *call, current, toStore, sent Object) error {
	if sent.has("options") && len(toStore.entries("options")) > 0 && toStore.text("propertyType") != "STRING" {
		return invalidError("options", "are only for a STRING property")
	}
	for _, property := range []string{propertyDefinitions.nameProperty, "displayName"} {
		if err := c.checkNameIsFree(property, sameText, current, toStore); err != nil {
			return err
		}
	}
	if c.behaviour.NumbersDefinitions && toStore["displayOrder"] == nil && (current == nil || sent.has("displayOrder")) {
		last := 0
		for _, other := range c.tenant.objectsInDomain(propertyDefinitions, toStore.integer("domainId")) {
			last = max(last, other.integer("displayOrder"))
		}
		toStore["displayOrder"] = last + 1
	}
	c.tenant.save(propertyDefinitions, toStore)
	return nil
}

func deleteDefinition(c *call, definition Object) (reply, error) {
	for _, member := range c.tenant.objectsInDomain(members, definition.integer("domainId")) {
		delete(member.child("customProperties"), definition.text(propertyDefinitions.nameProperty))
	}
	c.tenant.erase(propertyDefinitions, definition)
	return noContent(), nil
}
