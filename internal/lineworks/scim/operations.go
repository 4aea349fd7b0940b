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

type patch struct {
	Schemas    []string    `json:"schemas"`
	Operations []Operation `json:"Operations"`
}

func operation[T jsonfield.Text | bool | entry | []entry | extensionOnly](op, path string, value T) Operation {
	encoded, _ := json.Marshal(value) // None of these types can fail.
	return Operation{Op: op, Path: path, Value: encoded}
}

func remove(path string) Operation { return Operation{Op: "remove", Path: path} }

// Operations returns the PATCH steps that change from to match the attributes present in to. Values that differ only in Unicode form
// or an address's case are skipped. The server may validate after each step, so each leaves a valid member.
func Operations(from, to User) []Operation { return operations(standardForms{}, from, to) }

// operations is Operations in the given forms: the standard ones of RFC 7644, or the fallbacks for a server that refuses those.
func operations(f forms, from, to User) []Operation {
	scalar := func(path string, from, to textField, same func(a, b jsonfield.Text) bool) []Operation {
		return changeValue(from, to, same, f.text(path, to.Value))
	}
	beforeRename, afterRename := aliasOperations(f, from, to)
	ops := slices.Concat(
		beforeRename, scalar("userName", from.UserName, to.UserName, sameAddress), afterRename,
		nameOperations(f, from.Name.Value, to.Name.Or(from.Name).Value),
		scalar("externalId", from.ExternalID, to.ExternalID, jsonfield.Text.Same),
		changeValue(from.ExternalKey, to.ExternalKey, jsonfield.Text.Same, f.externalKey(to.ExternalKey.Value)),
		scalar("nickName", from.NickName, to.NickName, jsonfield.Text.Same),
		scalar("preferredLanguage", from.PreferredLanguage, to.PreferredLanguage, jsonfield.Text.Same),
		scalar("timezone", from.Timezone, to.Timezone, jsonfield.Text.Same),
		privateEmail.change(f, from, from.PrivateEmail, to.PrivateEmail, sameAddress),
		workPhone.change(f, from, from.WorkPhone, to.WorkPhone, jsonfield.Text.Same),
		mobilePhone.change(f, from, from.MobilePhone, to.MobilePhone, jsonfield.Text.Same),
		messenger.change(f, from, from.MessengerID, to.MessengerID, jsonfield.Text.Same))
	// Unsuspend first and suspend last, in case the server refuses to edit a suspended member.
	switch {
	case !to.Active.Present || to.Suspended() == from.Suspended():
		return ops
	case to.Suspended():
		return append(ops, operation("replace", "active", false))
	default:
		return slices.Insert(ops, 0, operation("replace", "active", true))
	}
}

// changeValue picks the operations that turn from into to, or none if nothing changes.
func changeValue(from, to textField, same func(a, b jsonfield.Text) bool, ways edits) []Operation {
	switch {
	case !to.Present || same(from.Value, to.Value):
		return nil
	case to.Value == "":
		return []Operation{ways.removal}
	case from.Value == "":
		return []Operation{ways.addition}
	default:
		return ways.replacement
	}
}

// nameOperations orders the changes to family and given name so that the name is valid between them. Above all it must not
// be empty. Otherwise the part that grows less goes first, since the two share one limit on length.
func nameOperations(f forms, from, to Name) []Operation {
	part := func(path string, from, to jsonfield.Text) []Operation {
		ways := f.text(path, to)
		// The vendor's example replaces a part of the name, so that needs no fallback.
		ways.replacement = []Operation{operation("replace", path, to)}
		return changeValue(textField{Value: from}, jsonfield.Set(to), jsonfield.Text.Same, ways)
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
// Additions and replacements go after, since the old login may be one. The standard forms name single entries, so that aliases it does not know of survive.
func aliasOperations(f forms, from, to User) (before, after []Operation) {
	if !to.Aliases.Present {
		return nil, nil
	}
	added := User{}
	for _, alias := range to.Aliases.Value {
		if !from.HasAlias(alias) && !added.HasAlias(alias) {
			added.Aliases.Value = append(added.Aliases.Value, alias)
		}
	}
	left := added.Aliases.Value
	var removed []jsonfield.Text
	for _, alias := range slices.Compact(slices.Sorted(slices.Values(from.Aliases.Value))) {
		switch {
		case to.HasAlias(alias):
		case len(left) == 0 || to.HasLogin(alias):
			removed = append(removed, alias)
		default:
			after, left = append(after, aliases.replace(from, alias, left[0])), left[1:]
		}
	}
	// The documented way to add an alias, through a filter on its type, overwrites any existing alias. Use it only if there can be none.
	keepsLogin := !to.UserName.Present || from.HasLogin(to.UserName.Value)
	switch {
	case len(left) == 1 && len(from.Aliases.Value) == 0 && keepsLogin:
		after = append(after, aliases.add(left[0]))
	case len(left) > 0:
		after = append(after, f.addAliases(left)...)
	}
	return f.removeAliases(from, removed), after
}

// change is changeValue for a type of list entry that a member has at most one of, such as the work phone.
func (s typedList) change(f forms, u User, from, to textField, same func(a, b jsonfield.Text) bool) []Operation {
	return changeValue(from, to, same, edits{remove(s.all()), s.add(to.Value), f.replaceEntry(s, u, from.Value, to.Value)})
}

func (s typedList) add(value jsonfield.Text) Operation {
	return operation("add", s.all()+".value", value)
}

func (s typedList) replace(u User, old, value jsonfield.Text) Operation {
	primary := slices.Contains(u.Primaries, entry{Type: s.entryType, Primary: true, Value: old})
	return operation("replace", s.only(old), entry{Type: s.entryType, Primary: primary, Value: value})
}

// all returns the path of every entry of the type, and only that of the entry with one value.
func (s typedList) all() string {
	return s.list + "[" + equals("type", jsonfield.Text(s.entryType)) + "]"
}

func (s typedList) only(value jsonfield.Text) string {
	return s.list + "[" + equals("type", jsonfield.Text(s.entryType)) + " and " + equals("value", value) + "]"
}

// equals returns a filter. Its value is a JSON string, with no more escapes than it needs.
func equals(attribute string, value jsonfield.Text) string {
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(string(value)) // A string cannot fail.
	return attribute + " eq " + strings.TrimSpace(quoted.String())
}
