package scim

import (
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

const (
	coreSchema           = "urn:ietf:params:scim:schemas:core:2.0:User"
	worksExtensionSchema = "urn:ietf:params:scim:schemas:extension:works:2.0:User"
)

// apiUser is a User in the JSON form of the SCIM API.
type apiUser struct {
	Schemas           []string               `json:"schemas"`
	ID                jsonfield.Text         `json:"id,omitempty"`
	UserName          textField              `json:"userName,omitzero"`
	Name              jsonfield.Field[Name]  `json:"name,omitzero"`
	ExternalID        textField              `json:"externalId,omitzero"`
	NickName          textField              `json:"nickName,omitzero"`
	PreferredLanguage textField              `json:"preferredLanguage,omitzero"`
	Timezone          textField              `json:"timezone,omitzero"`
	Active            jsonfield.Field[*bool] `json:"active,omitzero"`
	Emails            []typedEntry           `json:"emails,omitempty"`
	PhoneNumbers      []typedEntry           `json:"phoneNumbers,omitempty"`
	IMs               []typedEntry           `json:"ims,omitempty"`
	Works             struct {
		ExternalKey textField `json:"userExternalKey,omitzero"`
	} `json:"urn:ietf:params:scim:schemas:extension:works:2.0:User,omitzero"`
}

type typedEntry struct {
	Type    string         `json:"type"`
	Primary bool           `json:"primary"`
	Value   jsonfield.Text `json:"value"`
}

// typedList selects the entries of one type in a SCIM multi-valued attribute, such as the "work" entries of phoneNumbers.
type typedList struct{ attribute, entryType string }

var (
	aliasList        = typedList{attribute: "emails", entryType: "alias"}
	privateEmailList = typedList{attribute: "emails", entryType: "other"}
	workPhoneList    = typedList{attribute: "phoneNumbers", entryType: "work"}
	mobilePhoneList  = typedList{attribute: "phoneNumbers", entryType: "mobile"}
	messengerList    = typedList{attribute: "ims", entryType: "work"}
)

func (s typedList) values(list []typedEntry) (values []jsonfield.Text) {
	for _, e := range list {
		if e.Type == s.entryType && e.Value != "" {
			values = append(values, e.Value)
		}
	}
	return values
}

// singleValue returns the one entry of this type. Of several it picks the smallest, so that their order does not matter.
func (s typedList) singleValue(list []typedEntry) textField {
	if values := s.values(list); len(values) > 0 {
		return jsonfield.Set(slices.Min(values))
	}
	return textField{}
}

func (s typedList) newEntries(values ...jsonfield.Text) (list []typedEntry) {
	for _, value := range values {
		if value != "" {
			list = append(list, typedEntry{Type: s.entryType, Value: value})
		}
	}
	return list
}

// hasEssentialFields reports whether a reply is really a member. A proxy's {} would otherwise look like one whose values were all erased.
func (r apiUser) hasEssentialFields() bool { return r.ID != "" && r.UserName.Value != "" }

// toUser keeps the entries that the server marks as primary in Primaries, so that a replacement can be marked too.
func (r apiUser) toUser() User {
	u := User{
		ID: r.ID, UserName: r.UserName, Name: r.Name, ExternalID: r.ExternalID, ExternalKey: r.Works.ExternalKey, NickName: r.NickName,
		PreferredLanguage: r.PreferredLanguage, Timezone: r.Timezone, Active: r.Active,
		PrivateEmail: privateEmailList.singleValue(r.Emails), MessengerID: messengerList.singleValue(r.IMs),
		WorkPhone: workPhoneList.singleValue(r.PhoneNumbers), MobilePhone: mobilePhoneList.singleValue(r.PhoneNumbers),
		Primaries: slices.DeleteFunc(slices.Concat(r.Emails, r.PhoneNumbers, r.IMs), func(e typedEntry) bool { return !e.Primary }),
	}
	// Present is false without aliases, as for the other entries: a reply does not tell "none" from "not shown".
	u.Aliases.Value = aliasList.values(r.Emails)
	u.Aliases.Present = len(u.Aliases.Value) > 0
	return u
}

// newCreateBody returns the body of a create, which has nothing empty and must be active.
func newCreateBody(u User) apiUser {
	absentIfEmpty := func(f textField) textField { return textField{Value: f.Value, Present: f.Value != ""} }
	r := apiUser{
		Schemas: []string{coreSchema}, UserName: u.UserName, Name: u.Name, ExternalID: absentIfEmpty(u.ExternalID), NickName: absentIfEmpty(u.NickName),
		PreferredLanguage: absentIfEmpty(u.PreferredLanguage), Timezone: absentIfEmpty(u.Timezone), Active: jsonfield.Set(new(true)),
		Emails:       append(aliasList.newEntries(u.Aliases.Value...), privateEmailList.newEntries(u.PrivateEmail.Value)...),
		PhoneNumbers: append(workPhoneList.newEntries(u.WorkPhone.Value), mobilePhoneList.newEntries(u.MobilePhone.Value)...),
		IMs:          messengerList.newEntries(u.MessengerID.Value),
	}
	if r.Works.ExternalKey = absentIfEmpty(u.ExternalKey); r.Works.ExternalKey.Present {
		r.Schemas = append(r.Schemas, worksExtensionSchema)
	}
	return r
}
