package scim

import (
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

const (
	coreSchema  = "urn:ietf:params:scim:schemas:core:2.0:User"
	worksSchema = "urn:ietf:params:scim:schemas:extension:works:2.0:User"
)

// resource is a User as the API writes it.
type resource struct {
	Schemas           []string               `json:"schemas"`
	ID                jsonfield.Text         `json:"id,omitempty"`
	UserName          textField              `json:"userName,omitzero"`
	Name              jsonfield.Field[Name]  `json:"name,omitzero"`
	ExternalID        textField              `json:"externalId,omitzero"`
	NickName          textField              `json:"nickName,omitzero"`
	PreferredLanguage textField              `json:"preferredLanguage,omitzero"`
	Timezone          textField              `json:"timezone,omitzero"`
	Active            jsonfield.Field[*bool] `json:"active,omitzero"`
	Emails            []entry                `json:"emails,omitempty"`
	PhoneNumbers      []entry                `json:"phoneNumbers,omitempty"`
	IMs               []entry                `json:"ims,omitempty"`
	Works             struct {
		ExternalKey textField `json:"userExternalKey,omitzero"`
	} `json:"urn:ietf:params:scim:schemas:extension:works:2.0:User,omitzero"`
}

type entry struct {
	Type    string         `json:"type"`
	Primary bool           `json:"primary"`
	Value   jsonfield.Text `json:"value"`
}

// typedList selects the entries of one type in a SCIM multi-valued attribute, such as the "work" entries of phoneNumbers.
type typedList struct{ list, entryType string }

var (
	aliases      = typedList{"emails", "alias"}
	privateEmail = typedList{"emails", "other"}
	workPhone    = typedList{"phoneNumbers", "work"}
	mobilePhone  = typedList{"phoneNumbers", "mobile"}
	messenger    = typedList{"ims", "work"}
)

func (s typedList) values(list []entry) (values []jsonfield.Text) {
	for _, e := range list {
		if e.Type == s.entryType && e.Value != "" {
			values = append(values, e.Value)
		}
	}
	return values
}

// value returns the one entry of this type. Of several it picks the smallest, so that their order does not matter.
func (s typedList) value(list []entry) textField {
	if values := s.values(list); len(values) > 0 {
		return jsonfield.Set(slices.Min(values))
	}
	return textField{}
}

func (s typedList) entries(values ...jsonfield.Text) (list []entry) {
	for _, value := range values {
		if value != "" {
			list = append(list, entry{Type: s.entryType, Value: value})
		}
	}
	return list
}

// complete reports whether a reply is really a member. A proxy's {} would otherwise look like one whose values were all erased.
func (r resource) complete() bool { return r.ID != "" && r.UserName.Value != "" }

func (r resource) user() User {
	u := User{
		ID: r.ID, UserName: r.UserName, Name: r.Name, ExternalID: r.ExternalID, ExternalKey: r.Works.ExternalKey, NickName: r.NickName,
		PreferredLanguage: r.PreferredLanguage, Timezone: r.Timezone, Active: r.Active,
		PrivateEmail: privateEmail.value(r.Emails), MessengerID: messenger.value(r.IMs),
		WorkPhone: workPhone.value(r.PhoneNumbers), MobilePhone: mobilePhone.value(r.PhoneNumbers),
		Primaries: slices.DeleteFunc(slices.Concat(r.Emails, r.PhoneNumbers, r.IMs), func(e entry) bool { return !e.Primary }),
	}
	// Present is false without aliases, as for the other entries: a reply does not tell "none" from "not shown".
	u.Aliases.Value = aliases.values(r.Emails)
	u.Aliases.Present = len(u.Aliases.Value) > 0
	return u
}

// newResource returns the body of a create, which has nothing empty and must be active.
func newResource(u User) resource {
	given := func(f textField) textField { return textField{Value: f.Value, Present: f.Value != ""} }
	r := resource{
		Schemas: []string{coreSchema}, UserName: u.UserName, Name: u.Name, ExternalID: given(u.ExternalID), NickName: given(u.NickName),
		PreferredLanguage: given(u.PreferredLanguage), Timezone: given(u.Timezone), Active: jsonfield.Set(new(true)),
		Emails:       append(aliases.entries(u.Aliases.Value...), privateEmail.entries(u.PrivateEmail.Value)...),
		PhoneNumbers: append(workPhone.entries(u.WorkPhone.Value), mobilePhone.entries(u.MobilePhone.Value)...),
		IMs:          messenger.entries(u.MessengerID.Value),
	}
	if r.Works.ExternalKey = given(u.ExternalKey); r.Works.ExternalKey.Present {
		r.Schemas = append(r.Schemas, worksSchema)
	}
	return r
}
