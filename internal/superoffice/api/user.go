package api

import (
	"encoding/json"

	"terraform-provider-lineworks/internal/wire"
)

// The types of user.
const (
	Internal  = "InternalAssociate"
	External  = "ExternalAssociate"
	Resource  = "ResourceAssociate"
	Anonymous = "AnonymousAssociate"
	System    = "SystemAssociate"
)

// Carrier holds what every object may have: the caller's rights to it.
type Carrier struct {
	TableRight      json.RawMessage `json:",omitzero"`
	FieldProperties json.RawMessage `json:",omitzero"`
}

// User is the API's user. In a write, only what is present is sent.
type User struct {
	ID                 int32                         `json:"AssociateId,omitzero"`
	Name               wire.Field[string]            `json:",omitzero"`
	UserName           wire.Field[string]            `json:",omitzero"`
	NickName           wire.Field[string]            `json:",omitzero"`
	Type               wire.Field[string]            `json:",omitzero"`
	Rank               wire.Field[*int32]            `json:",omitzero"`
	Tooltip            wire.Field[string]            `json:",omitzero"`
	Person             wire.Field[*Person]           `json:",omitzero"`
	Role               wire.Field[*Named]            `json:",omitzero"`
	UserGroup          wire.Field[*Named]            `json:",omitzero"`
	OtherGroups        wire.Field[wire.List[Named]]  `json:",omitzero"`
	TicketCategories   wire.Field[wire.List[Named]]  `json:",omitzero"`
	LicenseOwners      wire.Field[Owners]            `json:",omitzero"`
	RequestSignature   wire.Field[string]            `json:",omitzero"`
	WaitingForApproval wire.Field[*bool]             `json:",omitzero"`
	CustomFields       wire.Field[map[string]string] `json:",omitzero"`

	// These are only read. The times are text, since they may lack an offset.
	Deleted          wire.Field[*bool]  `json:",omitzero"`
	IsPersonRetired  wire.Field[bool]   `json:",omitzero"`
	IsOnTravel       wire.Field[bool]   `json:",omitzero"`
	EjUserID         wire.Field[int32]  `json:"EjUserId,omitzero"`
	Lastlogin        wire.Field[string] `json:",omitzero"`
	Lastlogout       wire.Field[string] `json:",omitzero"`
	Credentials      []Credential       `json:",omitzero"`
	ExtraFields      json.RawMessage    `json:",omitzero"`
	PostSaveCommands json.RawMessage    `json:",omitzero"`
	Links            json.RawMessage    `json:"_Links,omitzero"`
	Carrier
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

// Whole is an object of which only some fields matter here. One that came from the server goes back as it came.
type Whole[T any] struct {
	Fields T
	raw    json.RawMessage
}

// UnmarshalJSON keeps the text.
func (w *Whole[T]) UnmarshalJSON(data []byte) error {
	w.raw = append(json.RawMessage(nil), data...)
	return json.Unmarshal(data, &w.Fields)
}

// MarshalJSON writes the text that was read, if there is one.
func (w Whole[T]) MarshalJSON() ([]byte, error) {
	if w.raw != nil {
		return w.raw, nil
	}
	return json.Marshal(w.Fields)
}

// Named is a role, a user group or a ticket category.
type Named = Whole[Item]

// Item is what matters of a Named. Value is the name of a role or a group.
type Item struct {
	ID      int32  `json:"Id"`
	Value   string `json:",omitzero"`
	Tooltip string `json:",omitzero"`
	Deleted bool   `json:",omitzero"`
}

// Credential is a way to log in.
type Credential = Whole[struct{ Type struct{ Type string } }]

// Person is the summary of a person inside a user.
type Person = Whole[PersonSummary]

// PersonSummary is what matters of a Person.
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
