// Package scim is a typed client for the members of the LINE WORKS SCIM API. It imports nothing of Terraform.
package scim

import (
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

type textField = jsonfield.Field[jsonfield.Text]

// User is a member, with SCIM's lists of emails, phones and messengers split into fields. A Field is absent if a reply has nothing
// for it, which may mean unset or hidden. Its JSON is stored in Terraform's private state, and is not the API's.
// ExternalID is the member's ID in the system that provisions them, and only SCIM shows it. ExternalKey is the tenant's own key for them.
type User struct {
	ID                jsonfield.Text                                  `json:"-"`
	UserName          textField                                       `json:"user_name,omitzero"`
	Name              jsonfield.Field[Name]                           `json:"name,omitzero"`
	ExternalID        textField                                       `json:"external_id,omitzero"`
	ExternalKey       textField                                       `json:"external_key,omitzero"`
	NickName          textField                                       `json:"nick_name,omitzero"`
	PreferredLanguage textField                                       `json:"preferred_language,omitzero"`
	Timezone          textField                                       `json:"timezone,omitzero"`
	Active            jsonfield.Field[*bool]                          `json:"active,omitzero"`
	Aliases           jsonfield.Field[jsonfield.List[jsonfield.Text]] `json:"aliases,omitzero"`
	PrivateEmail      textField                                       `json:"private_email,omitzero"`
	WorkPhone         textField                                       `json:"work_phone,omitzero"`
	MobilePhone       textField                                       `json:"mobile_phone,omitzero"`
	MessengerID       textField                                       `json:"messenger_id,omitzero"`

	// Primaries are the emails, phones and messengers, each with its type, that the server marks as primary, so that a replacement can be marked too.
	Primaries []typedEntry `json:"-"`
}

// Name is a member's name. At least one part is set.
type Name struct {
	Family jsonfield.Text `json:"familyName,omitempty"`
	Given  jsonfield.Text `json:"givenName,omitempty"`
}

// Languages are the codes that PreferredLanguage takes.
var Languages = []string{"ja-JP", "ko-KR", "en-US", "zh-CN", "zh-TW"}

// Suspended reports whether active is false. It is true by default.
func (u User) Suspended() bool { return u.Active.Value != nil && !*u.Active.Value }

// HasLogin reports whether address is the member's login, ignoring letter case as LINE WORKS does.
func (u User) HasLogin(address jsonfield.Text) bool { return sameAddress(u.UserName.Value, address) }

// HasAlias reports whether address is one of the member's aliases, ignoring letter case.
func (u User) HasAlias(address jsonfield.Text) bool {
	return slices.ContainsFunc(u.Aliases.Value, func(alias jsonfield.Text) bool { return sameAddress(alias, address) })
}

func sameAddress(a, b jsonfield.Text) bool { return a.Lower().Same(b.Lower()) }
