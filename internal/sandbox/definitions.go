package sandbox

const maxDisplayName = 20

// definitions describe the custom properties that members can have.
var definitions = &resourceType{
	noun: "custom property", path: "/directory/users/custom-properties", scope: "directory", limit: 50,
	listKey: "customProperties", idKey: "customPropertyId", nameKey: "propertyName",
	schema: schema{
		"domainId": required(int32Number),
		"propertyName": required(text(120,
			matching(`^[A-Za-z_][A-Za-z0-9_]*$`, "must hold only letters, digits and _, and not start with a digit"))),
		"propertyType":     required(oneOf("STRING", "LINK", "INTEGER", "DATE")),
		"displayName":      required(text(maxDisplayName, notEmpty)),
		"i18nDisplayNames": translations(maxDisplayName),
		"displayOrder":     nullable(ordinal),
		"multiValued":      optional(boolean, false),
		"options":          optional(propertyOptions, list{}),
		"mandatory":        optional(boolean, false),
		"readAccessType":   optional(oneOf("ALL", "ADMIN_AND_SELF"), "ALL"),
		"writeAccessType":  optional(oneOf("ADMIN", "ADMIN_AND_SELF"), "ADMIN"),
	},
}

var optionSchema = schema{
	"optionName":       required(text(100, notEmpty)),
	"displayName":      optional(text(maxDisplayName), nil),
	"i18nDisplayNames": translations(maxDisplayName),
}

func propertyOptions(in input) (value, error) {
	s := optionSchema
	// The capitalised flags of in and c in this file are switches of Behaviour.
	if in.OptionNeedsDisplayName {
		s = s.with(schema{"displayName": required(s["displayName"].rule)})
	}
	options, err := distinctBy("optionName", unlimited, object(s))(in)
	if n := len(as[list](options)); err == nil && (n == 1 || n == 0 && in.RefusesEmptyOptions) {
		return nil, invalid(in.path, "must have at least 2 entries")
	}
	return options, err
}

func listDefinitions(c *call) (reply, error) {
	all, err := c.inDisplayOrder()
	if err != nil {
		return reply{}, err
	}
	for i, definition := range all {
		all[i] = c.show(definition)
	}
	key := definitions.listKey
	if c.ListsCustomAttributes {
		key = "customAttributes"
	}
	return success(Object{key: listOf(all)}), nil
}

// findDefinition returns the custom property definition that the path names, by ID or by name. A name is looked up in the
// domain of the query, or else of the body.
func (c *call) findDefinition() Object {
	domain := c.namedDomain()
	if definition := c.tenant.all(definitions).byID[c.reference]; definition != nil && (!c.IDsNeedDomain || definition.integer("domainId") == domain) {
		return definition
	}
	for _, definition := range c.tenant.inDomain(definitions, domain) {
		if definition.text(definitions.nameKey) == c.reference {
			return definition
		}
	}
	return nil
}

// onQueriedDefinition runs a handler on the definition that the path names, provided it is in the domain that the query names.
func onQueriedDefinition(handle func(*call, Object) (reply, error)) func(*call) (reply, error) {
	return func(c *call) (reply, error) {
		domain, err := c.queriedDomain()
		if err != nil {
			return reply{}, err
		}
		definition := c.findDefinition()
		// A missing definition is nil, whose domain reads as 0.
		if definition.integer("domainId") != domain {
			return reply{}, c.notFound(definitions)
		}
		return handle(c, definition)
	}
}

func patchDefinition(c *call, current Object) (reply, error) {
	if err := c.refuseInPatch(definitions.nameKey, "propertyType", "multiValued"); err != nil {
		return reply{}, err
	}
	return patchHandler(saveDefinition)(c, current)
}

func saveDefinition(c *call, current, next, sent Object) error {
	if sent.has("options") && len(next.entries("options")) > 0 && next.text("propertyType") != "STRING" {
		return invalid("options", "are only for a STRING property")
	}
	for _, key := range []string{definitions.nameKey, "displayName"} {
		if err := c.checkNameIsFree(key, sameText, current, next); err != nil {
			return err
		}
	}
	if c.NumbersDefinitions && next["displayOrder"] == nil && (current == nil || sent.has("displayOrder")) {
		last := 0
		for _, other := range c.tenant.inDomain(definitions, next.integer("domainId")) {
			last = max(last, other.integer("displayOrder"))
		}
		next["displayOrder"] = last + 1
	}
	c.tenant.save(definitions, next)
	return nil
}

func deleteDefinition(c *call, definition Object) (reply, error) {
	for _, member := range c.tenant.inDomain(members, definition.integer("domainId")) {
		delete(member.child("customProperties"), definition.text(definitions.nameKey))
	}
	c.tenant.erase(definitions, definition)
	return noContent(), nil
}
