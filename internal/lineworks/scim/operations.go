package scim

import (
	"encoding/json"
	"slices"
	"strings"
	"unicode/utf8"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

const patchSchema = "urn:ietf:params:scim:api:messages:2.0:PatchOp"

// Operation is one step of a PATCH. A remove has no value. Only a fallback, for a server that refuses the standard form, has a null value, or no path.
type Operation struct {
	Op    string          `json:"op"`
	Path  string          `json:"path,omitempty"`
	Value json.RawMessage `json:"value,omitempty"`
}

type patchBody struct {
	Schemas    []string    `json:"schemas"`
	Operations []Operation `json:"Operations"`
}

// newOperation encodes value. The type extensionOnly is for an operation without a path, and holds only the vendor's extension of the user schema.
func newOperation[T jsonfield.Text | bool | typedEntry | []typedEntry | extensionOnly](op, path string, value T) Operation {
	encoded, _ := json.Marshal(value) // None of these types can fail.
	return Operation{Op: op, Path: path, Value: encoded}
}

func removeOperation(path string) Operation { return Operation{Op: "remove", Path: path} }

// Operations returns the PATCH steps that change from to match the attributes present in to. Values that differ only in Unicode form
// or an address's case are skipped. The server may validate after each step, so each leaves a valid member.
func Operations(from, to User) []Operation { return operationsInForms(standardForms{}, from, to) }

// operationsInForms is Operations in the given forms: the standard ones of RFC 7644, or the fallbacks for a server that refuses those.
func operationsInForms(f operationForms, from, to User) []Operation {
	scalar := func(path string, from, to textField, same func(a, b jsonfield.Text) bool) []Operation {
		return operationsForChange(from, to, same, f.textOperations(path, to.Value))
	}
	beforeRename, afterRename := aliasOperations(f, from, to)
	ops := slices.Concat(
		beforeRename, scalar("userName", from.UserName, to.UserName, sameAddress), afterRename,
		nameOperations(f, from.Name.Value, to.Name.Or(from.Name).Value),
		scalar("externalId", from.ExternalID, to.ExternalID, jsonfield.Text.Same),
		operationsForChange(from.ExternalKey, to.ExternalKey, jsonfield.Text.Same, f.externalKeyOperations(to.ExternalKey.Value)),
		scalar("nickName", from.NickName, to.NickName, jsonfield.Text.Same),
		scalar("preferredLanguage", from.PreferredLanguage, to.PreferredLanguage, jsonfield.Text.Same),
		scalar("timezone", from.Timezone, to.Timezone, jsonfield.Text.Same),
		privateEmailList.changeOperations(f, from, from.PrivateEmail, to.PrivateEmail, sameAddress),
		workPhoneList.changeOperations(f, from, from.WorkPhone, to.WorkPhone, jsonfield.Text.Same),
		mobilePhoneList.changeOperations(f, from, from.MobilePhone, to.MobilePhone, jsonfield.Text.Same),
		messengerList.changeOperations(f, from, from.MessengerID, to.MessengerID, jsonfield.Text.Same))
	// Unsuspend first and suspend last, in case the server refuses to edit a suspended member.
	switch {
	case !to.Active.Present || to.Suspended() == from.Suspended():
		return ops
	case to.Suspended():
		return append(ops, newOperation("replace", "active", false))
	default:
		return slices.Insert(ops, 0, newOperation("replace", "active", true))
	}
}

func operationsForChange(from, to textField, same func(a, b jsonfield.Text) bool, choices valueOperations) []Operation {
	switch {
	case !to.Present || same(from.Value, to.Value):
		return nil
	case to.Value == "":
		return []Operation{choices.removal}
	case from.Value == "":
		return []Operation{choices.addition}
	default:
		return choices.replacement
	}
}

// nameOperations orders the changes to family and given name so that the name is valid between them. Above all it must not
// be empty. Otherwise the part that grows less goes first, since the two share one limit on length.
func nameOperations(f operationForms, from, to Name) []Operation {
	part := func(path string, from, to jsonfield.Text) []Operation {
		choices := f.textOperations(path, to)
		// The vendor's example replaces a part of the name, so that needs no fallback.
		choices.replacement = []Operation{newOperation("replace", path, to)}
		return operationsForChange(textField{Value: from}, jsonfield.Set(to), jsonfield.Text.Same, choices)
	}
	growth := func(from, to jsonfield.Text) int {
		return utf8.RuneCountInString(string(to)) - utf8.RuneCountInString(string(from))
	}
	family, given := part("name.familyName", from.Family, to.Family), part("name.givenName", from.Given, to.Given)
	if to.Family+from.Given == "" || from.Family+to.Given != "" && growth(from.Given, to.Given) < growth(from.Family, to.Family) {
		return append(given, family...)
	}
	return append(family, given...)
}

// aliasOperations returns the alias changes to send before and after a change of login. Removals go before, since the new login may be one of them.
// Additions and replacements go after, since the old login may be one. The standard forms name single entries, so that other aliases on the server survive.
func aliasOperations(f operationForms, from, to User) (before, after []Operation) {
	if !to.Aliases.Present {
		return nil, nil
	}
	added := User{}
	for _, alias := range to.Aliases.Value {
		if !from.HasAlias(alias) && !added.HasAlias(alias) {
			added.Aliases.Value = append(added.Aliases.Value, alias)
		}
	}
	toAdd := added.Aliases.Value
	var removed []jsonfield.Text
	for _, alias := range slices.Compact(slices.Sorted(slices.Values(from.Aliases.Value))) {
		switch {
		case to.HasAlias(alias):
		case len(toAdd) == 0 || to.HasLogin(alias):
			removed = append(removed, alias)
		default:
			after, toAdd = append(after, aliasList.replaceOperation(from, alias, toAdd[0])), toAdd[1:]
		}
	}
	// The documented way to add an alias, through a filter on its type, overwrites any existing alias. Use it only if there can be none.
	keepsLogin := !to.UserName.Present || from.HasLogin(to.UserName.Value)
	switch {
	case len(toAdd) == 1 && len(from.Aliases.Value) == 0 && keepsLogin:
		after = append(after, aliasList.addOperation(toAdd[0]))
	case len(toAdd) > 0:
		after = append(after, f.addAliases(toAdd)...)
	}
	return f.removeAliases(from, removed), after
}

// changeOperations is operationsForChange for a typedList (the entries of one type in a list) that has at most one entry, such as the work phone.
func (s typedList) changeOperations(f operationForms, u User, from, to textField, same func(a, b jsonfield.Text) bool) []Operation {
	return operationsForChange(from, to, same, valueOperations{
		removal: removeOperation(s.pathOfAllEntries()), addition: s.addOperation(to.Value), replacement: f.replaceEntry(s, u, from.Value, to.Value),
	})
}

func (s typedList) addOperation(value jsonfield.Text) Operation {
	return newOperation("add", s.pathOfAllEntries()+".value", value)
}

func (s typedList) replaceOperation(u User, old, value jsonfield.Text) Operation {
	wasPrimary := slices.Contains(u.Primaries, typedEntry{Type: s.entryType, Primary: true, Value: old})
	return newOperation("replace", s.pathOfEntry(old), typedEntry{Type: s.entryType, Primary: wasPrimary, Value: value})
}

func (s typedList) pathOfAllEntries() string {
	return s.attribute + "[" + equalsFilter("type", jsonfield.Text(s.entryType)) + "]"
}

func (s typedList) pathOfEntry(value jsonfield.Text) string {
	return s.attribute + "[" + equalsFilter("type", jsonfield.Text(s.entryType)) + " and " + equalsFilter("value", value) + "]"
}

// equalsFilter writes value as a JSON string, with no more escapes than it needs.
func equalsFilter(attribute string, value jsonfield.Text) string {
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(string(value)) // A string cannot fail.
	return attribute + " eq " + strings.TrimSpace(quoted.String())
}
