package api

import (
	"encoding/json"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// The values of User.Type.
const (
	InternalUser  = "InternalAssociate"
	ExternalUser  = "ExternalAssociate"
	ResourceUser  = "ResourceAssociate"
	AnonymousUser = "AnonymousAssociate"
	SystemUser    = "SystemAssociate"
)

// CallerAccessRights holds the caller's access rights, which the API may add to any object.
type CallerAccessRights struct {
	TableRight      json.RawMessage `json:",omitzero"`
	FieldProperties json.RawMessage `json:",omitzero"`
}

// User is the API's user. In a write, only what is present is sent. Name is the user ID or initials, and UserName the login. NickName and
// RequestSignature are the alias and the signature on tickets in Service, SuperOffice's help desk. LicenseOwners lists licences by their owner.
type User struct {
	ID                 int32                                     `json:"AssociateId,omitzero"`
	Name               jsonfield.Field[string]                   `json:",omitzero"`
	UserName           jsonfield.Field[string]                   `json:",omitzero"`
	NickName           jsonfield.Field[string]                   `json:",omitzero"`
	Type               jsonfield.Field[string]                   `json:",omitzero"`
	Rank               jsonfield.Field[*int32]                   `json:",omitzero"` // The place in lists.
	Tooltip            jsonfield.Field[string]                   `json:",omitzero"` // A description.
	Person             jsonfield.Field[*Person]                  `json:",omitzero"`
	Role               jsonfield.Field[*ListItem]                `json:",omitzero"`
	UserGroup          jsonfield.Field[*ListItem]                `json:",omitzero"`
	OtherGroups        jsonfield.Field[jsonfield.List[ListItem]] `json:",omitzero"`
	TicketCategories   jsonfield.Field[jsonfield.List[ListItem]] `json:",omitzero"`
	LicenseOwners      jsonfield.Field[LicenseOwners]            `json:",omitzero"`
	RequestSignature   jsonfield.Field[string]                   `json:",omitzero"`
	WaitingForApproval jsonfield.Field[*bool]                    `json:",omitzero"`
	CustomFields       jsonfield.Field[map[string]string]        `json:",omitzero"`

	// These are only read, and those of type json.RawMessage are not used. Deleted means retired, IsOnTravel is a flag that the vendor documents
	// only as "the user is on travel", and ServiceUserID is the user's ID in Service. The times are text, since they may lack an offset.
	Deleted          jsonfield.Field[*bool]  `json:",omitzero"`
	IsPersonRetired  jsonfield.Field[bool]   `json:",omitzero"`
	IsOnTravel       jsonfield.Field[bool]   `json:",omitzero"`
	ServiceUserID    jsonfield.Field[int32]  `json:"EjUserId,omitzero"`
	Lastlogin        jsonfield.Field[string] `json:",omitzero"`
	Lastlogout       jsonfield.Field[string] `json:",omitzero"`
	Credentials      []Credential            `json:",omitzero"`
	ExtraFields      json.RawMessage         `json:",omitzero"`
	PostSaveCommands json.RawMessage         `json:",omitzero"`
	Links            json.RawMessage         `json:"_Links,omitzero"`
	CallerAccessRights
}

// Retired reports whether the user is a former employee.
func (u User) Retired() bool { return u.Deleted.Value != nil && *u.Deleted.Value }

// PersonID returns zero for a user without a person.
func (u User) PersonID() int32 {
	if u.Person.Value == nil {
		return 0
	}
	return u.Person.Value.Fields.ID
}

// WithUnknownFields is a JSON object of which T has only some fields. One that came from the server is sent back unchanged, so that the others survive.
type WithUnknownFields[T any] struct {
	Fields T
	raw    json.RawMessage
}

func (w *WithUnknownFields[T]) UnmarshalJSON(data []byte) error {
	w.raw = append(json.RawMessage(nil), data...)
	return json.Unmarshal(data, &w.Fields)
}

func (w WithUnknownFields[T]) MarshalJSON() ([]byte, error) {
	if w.raw != nil {
		return w.raw, nil
	}
	return json.Marshal(w.Fields)
}

// ListItem is a role, a user group or a category of support tickets.
type ListItem = WithUnknownFields[ListItemFields]

// ListItemFields has the fields that the provider uses of a ListItem. Value is the name of a role or a group.
type ListItemFields struct {
	ID      int32  `json:"Id"`
	Value   string `json:",omitzero"`
	Tooltip string `json:",omitzero"`
	Deleted bool   `json:",omitzero"`
}

// Credential is a way to log in.
type Credential = WithUnknownFields[struct{ Type struct{ Type string } }]

// Person is the summary of a person inside a user.
type Person = WithUnknownFields[PersonSummary]

// PersonSummary has the fields that the provider uses of a Person.
// Mrmrs is the form of address, and ContactID the company, which SuperOffice calls a contact.
type PersonSummary struct {
	ID          int32  `json:"PersonId"`
	Firstname   string `json:",omitzero"`
	MiddleName  string `json:",omitzero"`
	Lastname    string `json:",omitzero"`
	Mrmrs       string `json:",omitzero"`
	Title       string `json:",omitzero"`
	Email       string `json:",omitzero"`
	DirectPhone string `json:",omitzero"`
	MobilePhone string `json:",omitzero"`
	ContactID   int32  `json:"ContactId,omitzero"`
	CountryID   int32  `json:"CountryId,omitzero"`
}
