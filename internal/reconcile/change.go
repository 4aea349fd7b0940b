package reconcile

// Change is one thing that a plan does, in words for a reviewer: it has names and keys, and no IDs. It is part of a [Review], the description of a plan
// that the lineworks-tf command reads, so its JSON keys and the values of its constants must not change.
type Change struct {
	Subject Subject `json:"subject"`
	// Key is the subject's key in the input, if it has one, and Name is its name. A team that shares its name is named by its path.
	Key  string `json:"key,omitempty"`
	Name string `json:"name,omitempty"`
	Kind Kind   `json:"kind"`
	// Field is the input's name for the value that changes, such as "cell_phone" or "custom_properties.hobby". See [FieldDisplayName].
	Field string `json:"field,omitempty"`
	// Team names the team of the membership that changes.
	Team string `json:"team,omitempty"`
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
	// IsPrivate is true for a birthday, a personal mail address and a phone number. From and To are then empty.
	IsPrivate bool `json:"is_private,omitempty"`
}

// Subject is the sort of object that a Change is about.
type Subject string

// SubjectDirectory is the input as a whole, as when it loses a column. Such a Change has no name, and is Remembered or Forgotten.
const (
	SubjectMember    Subject = "member"
	SubjectTeam      Subject = "team"
	SubjectGroup     Subject = "group"
	SubjectPosition  Subject = "position"
	SubjectLevel     Subject = "level"
	SubjectUserType  Subject = "user_type"
	SubjectDirectory Subject = "directory"
)

// Kind says what a Change does, and so what its other fields mean.
type Kind string

// The kinds of change to a member.
const (
	// Joins creates an account. Team is the primary team, if any, and To is the login.
	Joins Kind = "joins"
	// Suspended closes the account of someone who has left.
	Suspended Kind = "suspended"
	// DeletionScheduled starts to count the days for a leaver who is suspended already. To is the first day on which they can be deleted.
	DeletionScheduled Kind = "deletion_scheduled"
	// DeletedUnused deletes the account of someone who has left without ever logging in.
	DeletedUnused Kind = "deleted_unused"
	// Reopened lifts the suspension of someone who returns, and Restored brings back their deleted account.
	Reopened Kind = "reopened"
	Restored Kind = "restored"
	// ReturnsLater leaves a former leaver's account closed until their hire date, To.
	ReturnsLater Kind = "returns_later"
	// ActivationDateSet sets the activation date To, before which the account cannot be used. ActivationDateRemoved removes the activation date From.
	ActivationDateSet     Kind = "waits"
	ActivationDateRemoved Kind = "wait_lifted"
	LeaveStarts           Kind = "leave_starts"
	LeaveEnds             Kind = "leave_ends"
	// Transferred changes the primary team. From or To is empty for none.
	Transferred Kind = "transferred"
	// MembershipAdded and MembershipRemoved are about an additional (not primary) membership in Team.
	MembershipAdded   Kind = "post_added"
	MembershipRemoved Kind = "post_removed"
	// BecomesManager and StopsManaging are about who manages Team.
	BecomesManager Kind = "becomes_manager"
	StopsManaging  Kind = "stops_managing"
	// ValueChanged sets Field to To, and ValueCleared empties it. From is empty if there was no value, or an administrator has hidden that item from the API.
	// For the field "position", Team is set unless the membership is the primary one.
	ValueChanged Kind = "value_changed"
	ValueCleared Kind = "value_cleared"
)

// The kinds of change to a group's lists. To or From is the member's name and key.
const (
	MemberAdded          Kind = "member_added"
	MemberRemoved        Kind = "member_removed"
	AdministratorAdded   Kind = "administrator_added"
	AdministratorRemoved Kind = "administrator_removed"
)

// The kinds of change to several sorts of Subject.
const (
	// Created is for all but members. To is a new team's parent, and empty at the top level.
	Created Kind = "created"
	// Deleted is for a team, and for a leaver once delete_leavers_after_days have passed.
	Deleted Kind = "deleted"
	// Renamed is for a team or a group.
	Renamed Kind = "renamed"
	// Moved gives a team another parent. From or To is empty for the top level.
	Moved Kind = "moved"
	// Reordered gives a team the display order To.
	Reordered Kind = "reordered"
	// Remembered and Forgotten send no request. They change what the resource keeps in its state. To is the login of an account that is newly matched.
	Remembered Kind = "remembered"
	Forgotten  Kind = "forgotten"
)
