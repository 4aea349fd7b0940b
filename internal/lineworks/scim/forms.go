package scim

import (
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// valueOperations are the ways to change one value. The caller picks one, by whether there is a value before and after.
type valueOperations struct {
	removal, addition Operation
	replacement       []Operation
}

// operationForms builds the PATCH operations for the changes that LINE WORKS's own example does not show. before is the member before the change.
// A typedList is the entries of one type in a list, such as the "work" phone numbers. worksExtensionSchema is the URN of the vendor's extension.
type operationForms interface {
	textOperations(path string, value jsonfield.Text) valueOperations
	externalKeyOperations(value jsonfield.Text) valueOperations
	replaceEntry(list typedList, before User, old, value jsonfield.Text) []Operation
	addAliases(added []jsonfield.Text) []Operation
	removeAliases(before User, removed []jsonfield.Text) []Operation
}

// standardForms are the most direct operations of RFC 7644, which the vendor says that it follows.
type standardForms struct{}

func (standardForms) textOperations(path string, value jsonfield.Text) valueOperations {
	return valueOperations{
		removal: removeOperation(path), addition: newOperation("add", path, value), replacement: []Operation{newOperation("replace", path, value)},
	}
}

func (f standardForms) externalKeyOperations(value jsonfield.Text) valueOperations {
	return f.textOperations(worksExtensionSchema+":userExternalKey", value)
}

func (standardForms) replaceEntry(list typedList, before User, old, value jsonfield.Text) []Operation {
	return []Operation{list.replaceOperation(before, old, value)}
}

func (standardForms) addAliases(added []jsonfield.Text) []Operation {
	return []Operation{newOperation("add", aliasList.attribute, aliasList.newEntries(added...))}
}

func (standardForms) removeAliases(_ User, removed []jsonfield.Text) (ops []Operation) {
	for _, alias := range removed {
		ops = append(ops, removeOperation(aliasList.pathOfEntry(alias)))
	}
	return ops
}

// fallbackForms are for a server that refuses a standard form. They use what the vendor's reference shows or allows: an add that
// overwrites, a null value, an operation without a path, and the removal of all entries of a type. A rewritten entry is not primary.
type fallbackForms struct{}

func (fallbackForms) textOperations(path string, value jsonfield.Text) valueOperations {
	set := newOperation("add", path, value)
	return valueOperations{removal: newOperation("add", path, jsonfield.Text("")), addition: set, replacement: []Operation{set}}
}

// extensionOnly is the value of an operation without a path that changes only the vendor's extension.
type extensionOnly struct {
	Works struct {
		ExternalKey jsonfield.Text `json:"userExternalKey"`
	} `json:"urn:ietf:params:scim:schemas:extension:works:2.0:User"`
}

func (fallbackForms) externalKeyOperations(value jsonfield.Text) valueOperations {
	const noPath = ""
	var changed extensionOnly
	changed.Works.ExternalKey = value
	set := newOperation("add", noPath, changed)
	return valueOperations{removal: newOperation("add", noPath, extensionOnly{}), addition: set, replacement: []Operation{set}}
}

func (fallbackForms) replaceEntry(list typedList, _ User, _, value jsonfield.Text) []Operation {
	return []Operation{removeOperation(list.pathOfAllEntries()), list.addOperation(value)}
}

// addAliases names each new alias in a filter. That matches nothing, and so creates the entry and overwrites no other.
func (fallbackForms) addAliases(added []jsonfield.Text) (ops []Operation) {
	for _, alias := range added {
		ops = append(ops, newOperation("add", aliasList.pathOfEntry(alias)+".value", alias))
	}
	return ops
}

func (f fallbackForms) removeAliases(before User, removed []jsonfield.Text) []Operation {
	if len(removed) == 0 {
		return nil
	}
	kept := slices.DeleteFunc(slices.Clone(before.Aliases.Value), func(alias jsonfield.Text) bool { return slices.Contains(removed, alias) })
	return append([]Operation{removeOperation(aliasList.pathOfAllEntries())}, f.addAliases(kept)...)
}
