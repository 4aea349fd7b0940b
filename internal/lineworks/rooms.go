package lineworks

// Room holds the properties that a team and a group share. Switching off a
// feature of the room can erase its data.
type Room struct {
	UseMessage             Field[*bool]      `json:"useMessage,omitzero"`
	UseNote                Field[*bool]      `json:"useNote,omitzero"`
	UseCalendar            Field[*bool]      `json:"useCalendar,omitzero"`
	UseTask                Field[*bool]      `json:"useTask,omitzero"`
	UseFolder              Field[*bool]      `json:"useFolder,omitzero"`
	UseServiceNotification Field[*bool]      `json:"useServiceNotification,omitzero"`
	Description            Field[Text]       `json:"description,omitzero"`
	Visible                Field[*bool]      `json:"visible,omitzero"`
	AliasEmails            Field[List[Text]] `json:"aliasEmails,omitzero"`
	CanReceiveExternalMail Field[*bool]      `json:"canReceiveExternalMail,omitzero"`
}

// UserEntry names a member in a list of a team or a group.
type UserEntry struct {
	UserID Text `json:"userId"`

	// Only in replies, and not in all.
	ExternalKey Text `json:"userExternalKey,omitzero"`
}

func (e UserEntry) key() Text { return e.UserID }
