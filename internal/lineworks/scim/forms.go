package scim

import (
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// edits has the operations that remove a value, set one that is missing, and change one that is there.
type edits struct {
	removal, addition Operation
	replacement       []Operation
}

// forms writes the changes for which the vendor's example of a PATCH shows no operation.
// u is the user before the change. Of a typedList, such as aliases, all is the path of its entries, and only that of the one with a value.
type forms interface {
	text(path string, value jsonfield.Text) edits
	externalKey(value jsonfield.Text) edits
	replaceEntry(list typedList, u User, old, value jsonfield.Text) []Operation
	addAliases(added []jsonfield.Text) []Operation
	removeAliases(u User, removed []jsonfield.Text) []Operation
}

// standardForms are the most direct operations of RFC 7644, which the vendor says that it follows.
type standardForms struct{}

func (standardForms) text(path string, value jsonfield.Text) edits {
	return edits{remove(path), operation("add", path, value), []Operation{operation("replace", path, value)}}
}

func (f standardForms) externalKey(value jsonfield.Text) edits {
	return f.text(worksSchema+":userExternalKey", value)
}

func (standardForms) replaceEntry(list typedList, u User, old, value jsonfield.Text) []Operation {
	return []Operation{list.replace(u, old, value)}
}

func (standardForms) addAliases(added []jsonfield.Text) []Operation {
	return []Operation{operation("add", aliases.list, aliases.entries(added...))}
}

func (standardForms) removeAliases(_ User, removed []jsonfield.Text) (ops []Operation) {
	for _, alias := range removed {
		ops = append(ops, remove(aliases.only(alias)))
	}
	return ops
}

// fallbackForms are for a server that refuses a standard form. They use what the vendor's reference shows or allows: an add that
// overwrites, a null value, an operation without a path, and the removal of all entries of a type. A rewritten entry is not primary.
type fallbackForms struct{}

func (fallbackForms) text(path string, value jsonfield.Text) edits {
	set := operation("add", path, value)
	return edits{operation("add", path, jsonfield.Text("")), set, []Operation{set}}
}

// extensionOnly is the value of an operation without a path that changes only the vendor's extension.
type extensionOnly struct {
	Works struct {
		ExternalKey jsonfield.Text `json:"userExternalKey"`
	} `json:"urn:ietf:params:scim:schemas:extension:works:2.0:User"`
}

func (fallbackForms) externalKey(value jsonfield.Text) edits {
	var changed extensionOnly
	changed.Works.ExternalKey = value
	set := operation("add", "", changed)
	return edits{operation("add", "", extensionOnly{}), set, []Operation{set}}
}

func (fallbackForms) replaceEntry(list typedList, _ User, _, value jsonfield.Text) []Operation {
	return []Operation{remove(list.all()), list.add(value)}
}

// addAliases names each new alias in a filter. That matches nothing, and so creates the entry and overwrites no other.
func (fallbackForms) addAliases(added []jsonfield.Text) (ops []Operation) {
	for _, alias := range added {
		ops = append(ops, operation("add", aliases.only(alias)+".value", alias))
	}
	return ops
}

func (f fallbackForms) removeAliases(u User, removed []jsonfield.Text) []Operation {
	if len(removed) == 0 {
		return nil
	}
	kept := slices.DeleteFunc(slices.Clone(u.Aliases.Value), func(alias jsonfield.Text) bool { return slices.Contains(removed, alias) })
	return append([]Operation{remove(aliases.all())}, f.addAliases(kept)...)
}
