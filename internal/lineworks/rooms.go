package lineworks

import "terraform-provider-lineworks/internal/rest/jsonfield"

// Room has the chat room and mail settings that teams and groups share. Switching off a feature can erase its data.
type Room struct {
	UseMessage             jsonfield.Field[*bool]                          `json:"useMessage,omitzero"`
	UseNote                jsonfield.Field[*bool]                          `json:"useNote,omitzero"`
	UseCalendar            jsonfield.Field[*bool]                          `json:"useCalendar,omitzero"`
	UseTask                jsonfield.Field[*bool]                          `json:"useTask,omitzero"`
	UseFolder              jsonfield.Field[*bool]                          `json:"useFolder,omitzero"`
	UseServiceNotification jsonfield.Field[*bool]                          `json:"useServiceNotification,omitzero"`
	Description            jsonfield.Field[jsonfield.Text]                 `json:"description,omitzero"`
	Visible                jsonfield.Field[*bool]                          `json:"visible,omitzero"`
	AliasEmails            jsonfield.Field[jsonfield.List[jsonfield.Text]] `json:"aliasEmails,omitzero"`
	CanReceiveExternalMail jsonfield.Field[*bool]                          `json:"canReceiveExternalMail,omitzero"`
}

// UserEntry names a member in a list of a team or a group.
type UserEntry struct {
	UserID jsonfield.Text `json:"userId"`

	// ExternalKey is never sent, and only some replies have it.
	ExternalKey jsonfield.Text `json:"userExternalKey,omitzero"`
}

// keyInListing identifies the entry among those of a paged list.
func (e UserEntry) keyInListing() jsonfield.Text { return e.UserID }
