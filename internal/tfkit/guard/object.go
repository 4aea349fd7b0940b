package guard

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Object describes what a resource manages, as state holds it or as it is planned. Values that are not known yet are empty.
type Object struct {
	TypeName string
	// Noun says what it is, such as "member". Resource types that manage the same objects have the same Noun.
	Noun string
	// ID is empty for a new object. Label names the object in a message.
	ID, Label string
	// DestroyEffect says what destroying it does, such as "erases their chats".
	DestroyEffect string

	// Name is its name, or a person's family name. GivenName is only for a person.
	Name, GivenName string
	IsPerson        bool
	Identifiers     []Identifier
	// OtherUniqueValues holds further values that no two objects can share, such as mail aliases in the form that AddressKey returns.
	OtherUniqueValues []string

	// KeyPrefix precedes the object's external key in a reference to it, such as "externalKey:".
	KeyPrefix string

	// IsLink marks a resource that only connects objects (such as a group membership) or sets an option on one. Replacing it loses no data.
	IsLink bool
	// ReferenceReassigned, if set, reports whether a login or key in the link's identifiers has passed to another object since it was linked.
	ReferenceReassigned func(context.Context) bool
	// HasImmutableAttribute is true if some attribute of this type cannot be changed in place, so that a replacement may be legitimate.
	HasImmutableAttribute bool
}

// IdentifierKind says whether an identifier is unique, and whether it stays with its object.
type IdentifierKind int

const (
	// KindLogin is unique, and may change or pass to a colleague.
	KindLogin IdentifierKind = iota
	// KindExternalKey is unique and stays with its object.
	KindExternalKey
	// KindEmployeeNumber stays with its object, but the server lets two objects share it.
	KindEmployeeNumber
	// KindPrivateEmail is a person's private mail address. Several people may share one, and no message may quote it.
	KindPrivateEmail
	// KindUniqueName and KindName are the name of an object that is not a person. The server lets two objects share a KindName.
	KindUniqueName
	KindName
	// KindLink names the objects that a link connects, joined by slashes, such as "<group>/USER/<member>".
	KindLink
)

// Identifier is the value of an attribute that tells which object it is.
type Identifier struct {
	Kind             IdentifierKind
	Attribute, Value string
	// Scope is what the value is compared within, such as a domain or a parent team. It is empty for the whole tenant.
	Scope string
	// Unmanaged is true if the configuration does not set the value. That it is unchanged is then no evidence that the object is the same.
	Unmanaged bool
}

func (i Identifier) String() string { return fmt.Sprintf("%s %q", i.Attribute, i.Value) }

func (i Identifier) isName() bool { return i.Kind == KindUniqueName || i.Kind == KindName }

func (i Identifier) isUnique() bool {
	return i.Kind == KindLogin || i.Kind == KindExternalKey || i.Kind == KindUniqueName
}

// AddressKey returns the entry of OtherUniqueValues for a mail address, which members, teams and groups cannot share.
func AddressKey(address string) string { return "address " + strings.ToLower(address) }

// identifierKey returns the string under which an identifier is compared with those of other objects.
func (o Object) identifierKey(i Identifier) string {
	if i.Kind == KindLogin {
		return AddressKey(i.Value)
	}
	return fmt.Sprint(o.Noun, " ", i.Kind, " ", i.Scope, " ", i.Value)
}

// IDKey returns the string by which a resource that manages many objects (a [BulkResource]) lists one of them.
func IDKey(noun, id string) string { return noun + " " + id }

func (o Object) nounAndID() string { return IDKey(o.Noun, o.ID) }

// WithUnmanaged marks the identifiers whose attributes a configuration lists as unmanaged.
func (o Object) WithUnmanaged(unmanaged mapping.Unmanaged) Object {
	o.Identifiers = slices.Clone(o.Identifiers)
	for n, i := range o.Identifiers {
		o.Identifiers[n].Unmanaged = unmanaged.Has(i.Attribute)
	}
	return o
}

func (o Object) nonEmptyIdentifiers() []Identifier {
	return slices.DeleteFunc(slices.Clone(o.Identifiers), func(i Identifier) bool { return i.Value == "" })
}

func (o Object) hasIdentifier(i Identifier) bool {
	return slices.ContainsFunc(o.Identifiers, func(own Identifier) bool {
		return own.Kind == i.Kind && own.Value == i.Value && own.Scope == i.Scope
	})
}

func (o Object) identifiersNotIn(other Object) []Identifier {
	return slices.DeleteFunc(o.nonEmptyIdentifiers(), other.hasIdentifier)
}

func (o Object) identifierValue(kind IdentifierKind) string {
	if i := slices.IndexFunc(o.Identifiers, func(i Identifier) bool { return i.Kind == kind }); i >= 0 {
		return o.Identifiers[i].Value
	}
	return ""
}

// referenceBy returns the object's login or external key as another resource would refer to it, such as "externalKey:x", or "" if it has none.
func (o Object) referenceBy(kind IdentifierKind) string {
	if kind == KindExternalKey && o.identifierValue(KindExternalKey) != "" {
		return o.KeyPrefix + o.identifierValue(KindExternalKey)
	}
	return o.identifierValue(kind)
}

func (o Object) fullNameIdentifier() Identifier {
	return Identifier{Kind: KindName, Attribute: "name", Value: o.comparableFullName()}
}

// UniqueValuesNotIn returns the unique values (those that the server lets only one object have) that o has and other lacks.
func (o Object) UniqueValuesNotIn(other Object) []string {
	theirs := other.uniqueValues()
	return slices.DeleteFunc(o.uniqueValues(), func(value string) bool { return slices.Contains(theirs, value) })
}

func (o Object) uniqueValues() []string {
	values := slices.Clone(o.OtherUniqueValues)
	for _, i := range o.nonEmptyIdentifiers() {
		if i.isUnique() {
			values = append(values, o.identifierKey(i))
		}
	}
	return values
}

// comparableFullName ignores letter case, full-width forms, spaces and the split between family and given name.
func (o Object) comparableFullName() string { return jsonfield.Fold(o.Name + o.GivenName) }

func (o Object) movedBlockAdvice() string {
	return fmt.Sprintf("If the resource's name, key or provider has changed, say so:\n\n  moved {\n    from = %[1]s.old\n    to   = %[1]s.new\n  }", o.TypeName)
}
