package sandbox

import (
	"encoding/json"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
)

var (
	errNoTarget = &apiError{http.StatusBadRequest, "NO_TARGET", "the path matches nothing"}

	filterCondition = regexp.MustCompile(`^(\w+) eq ("(?:[^"\\]|\\.)*")(?: and (.+))?$`)
	// filteredPath splits a path such as emails[type eq "alias"].value into attribute, filter and ".value".
	filteredPath = regexp.MustCompile(`^(\w+)(?:\[(.+)\](\.value)?)?$`)
)

func invalidPathError(path string) error {
	return &apiError{http.StatusBadRequest, "INVALID_PATH", "the path " + path + " is not supported"}
}

// patchSCIMUser works on a copy, so that nothing changes unless every operation is valid.
func patchSCIMUser(c *call, current Object) (reply, error) {
	body, err := parseObject(c.body)
	switch {
	case err != nil:
		return reply{}, err
	case !slices.Contains(itemsOfType[string](body["schemas"]), scimMessageSchemaPrefix+"PatchOp"):
		return reply{}, missingError("schemas")
	case len(body.entries("Operations")) == 0:
		return reply{}, missingError("Operations")
	}
	user := memberToSCIM(current)
	for _, operation := range body.entries("Operations") {
		if c.refusesOperationForm(operation.text("op"), operation.text("path")) {
			return reply{}, invalidPathError(operation.text("path"))
		}
		if err := c.applyOperation(user, operation); err != nil {
			return reply{}, err
		}
		if c.behaviour.SuspendedRefusesPatch && !user.flag("active") && operation.text("path") != "active" {
			return reply{}, errSuspended
		}
		if err := c.checkAfterOperation(current, user); err != nil {
			return reply{}, err
		}
	}
	toStore, sent, err := c.scimToMember(current, user)
	if err != nil {
		return reply{}, err
	}
	if err := c.saveMember(current, toStore, sent); err != nil {
		return reply{}, inSCIMTerms(err)
	}
	return okReply(c.renderSCIMUser(toStore)), nil
}

// checkAfterOperation validates the SCIM user as it stands between two operations. current is the stored member.
// The package variable members describes the Directory API's /users.
func (c *call) checkAfterOperation(current, user Object) error {
	if !c.behaviour.SCIMChecksEachStep {
		return nil
	}
	toStore, _, err := c.scimToMember(current, user)
	if err != nil {
		return err
	}
	// The server removes a former login from the aliases itself when it becomes the login again, so it is no duplicate.
	toStore["aliasEmails"] = toJSONArray(slices.DeleteFunc(aliasesOf(toStore), func(alias string) bool {
		return slices.Contains(c.tenant.formerLoginAliases[toStore.text(members.idProperty)], alias)
	}))
	if err := c.checkNewEmailAddresses(members, current, toStore); err != nil {
		return inSCIMTerms(err)
	}
	return nil
}

// refusesOperationForm reports whether a Behaviour switch rules out an operation, whatever its value. A "text" is a single-valued attribute.
func (c *call) refusesOperationForm(op, path string) bool {
	if strings.HasPrefix(path, scimExtensionSchema) && c.behaviour.SCIMRefusesExtensionPath {
		return true
	}
	parts := filteredPath.FindStringSubmatch(path)
	if parts == nil || scimListProperties[parts[1]] == nil {
		return op == "remove" && c.behaviour.SCIMRefusesTextRemove || op == "replace" && parts != nil && path != "active" && c.behaviour.SCIMRefusesTextReplace
	}
	conditions, _ := parseFilter(parts[2])
	switch op {
	case "add":
		return len(conditions) == 0 && c.behaviour.SCIMRefusesListAdd
	case "remove":
		return conditions.has("value") && c.behaviour.SCIMRefusesRemoveByValue
	default:
		return conditions.text("type") != "alias" && c.behaviour.SCIMRefusesEntryReplace
	}
}

// applyWithoutPath takes an object that holds only the vendor's extension, and applies the operation to each attribute in that.
func (c *call) applyWithoutPath(user Object, op string, attributes Object) error {
	extension := attributes.child(scimExtensionSchema)
	if len(attributes) != 1 || len(extension) == 0 {
		return missingError("path")
	}
	for name, v := range extension {
		if err := c.applyOperation(user, Object{"op": op, "path": scimExtensionSchema + ":" + name, "value": v}); err != nil {
			return err
		}
	}
	return nil
}

func (c *call) applyOperation(user, operation Object) error {
	op, path, v := operation.text("op"), operation.text("path"), operation["value"]
	switch {
	case op == "remove":
		v = nil
	case op != "add" && op != "replace":
		return invalidError("op", "must be one of add, replace, remove")
	case !operation.has("value"):
		return missingError("value")
	case path == "":
		return c.applyWithoutPath(user, op, asOrZero[Object](v))
	}
	if parts := filteredPath.FindStringSubmatch(path); parts != nil && scimListProperties[parts[1]] != nil {
		return c.applyListOperation(user, op, parts[1], parts[2], parts[3] != "", v)
	}
	parent, key := user, path
	if part, ok := strings.CutPrefix(path, "name."); ok {
		parent, key = user.child("name"), part
	} else if part, ok := strings.CutPrefix(path, scimExtensionSchema+":"); ok {
		parent, key = user.child(scimExtensionSchema), part
	}
	switch {
	// user has a key for every writable attribute, even if it is unset. A path must end at a single value, not at an object.
	case !parent.has(key) || parent.child(key) != nil:
		return invalidPathError(path)
	case parent[key] == nil && op != "add" && c.behaviour.SCIMNeedsTarget:
		return errNoTarget
	}
	parent[key] = v
	return nil
}

// applyListOperation changes the entries that match filter. A nil v removes them. With SCIMNeedsTarget, only an add may match nothing.
func (c *call) applyListOperation(user Object, op, attribute, filter string, pathEndsInValue bool, v jsonValue) error {
	if filter == "" {
		entries := jsonArray{}
		if op == "add" {
			entries = asOrZero[jsonArray](user[attribute])
		}
		if v != nil && asOrZero[jsonArray](v) == nil {
			return invalidError(attribute, "must be an array")
		}
		user[attribute] = append(entries, asOrZero[jsonArray](v)...)
		return nil
	}
	conditions, ok := parseFilter(filter)
	if !ok {
		return invalidPathError(attribute + "[" + filter + "]")
	}
	matches := func(entry Object) bool { return c.matchesFilter(entry, conditions) }
	if !slices.ContainsFunc(user.entries(attribute), matches) {
		if op != "add" && c.behaviour.SCIMNeedsTarget {
			return errNoTarget
		}
		// Nothing matches, so start an entry from the filter's values. The code below fills it in, or removes it again.
		user[attribute] = append(asOrZero[jsonArray](user[attribute]), conditions.clone())
	}
	if v == nil {
		user.dropEntries(attribute, matches)
	}
	for _, entry := range user.entries(attribute) {
		switch {
		case !matches(entry):
		case pathEndsInValue:
			entry["value"] = v
		default:
			clear(entry)
			maps.Copy(entry, asOrZero[Object](v))
		}
	}
	return nil
}

// parseFilter reads comparisons with eq that are joined by and, and returns the value for each attribute.
func parseFilter(filter string) (conditions Object, ok bool) {
	conditions = Object{}
	for filter != "" {
		var literal string
		parts := filterCondition.FindStringSubmatch(filter)
		if parts == nil || json.Unmarshal([]byte(parts[2]), &literal) != nil {
			return nil, false
		}
		conditions[parts[1]], filter = literal, parts[3]
	}
	return conditions, true
}

func (c *call) matchesFilter(o, conditions Object) bool {
	for key := range conditions {
		if actual, expected := o.text(key), conditions.text(key); actual != expected && (c.behaviour.SCIMFiltersMindCase || !strings.EqualFold(actual, expected)) {
			return false
		}
	}
	return true
}
