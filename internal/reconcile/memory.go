package reconcile

import (
	"maps"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Memory is what earlier applies of lineworks_directory ("the directory") have matched and set. It is kept in private state, and the
// directory takes away only what is recorded here. Its inputs are two tables: the staff input, with a row for each person, and the team input.
// It is a stored format: the JSON keys of all the types in this file must not change. Dates are YYYY-MM-DD.
type Memory struct {
	ApplyCount int                 `json:"serial"`
	Members    map[ID]MemberMemory `json:"members"`
	// Teams has the team that each entry of the team input, and each team code or path in the staff input, was matched to.
	Teams map[string]ID `json:"teams"`
	// ListedTeams has the teams that the team input lists, each with its display order there. Only these are ever deleted.
	ListedTeams map[ID]int `json:"listed_teams"`
	// Renames has the entries of renamed_teams that were matched, by old path.
	Renames map[string]RenameMemory `json:"renames"`
	// Groups is indexed by the key in the groups argument.
	Groups map[string]GroupMemory `json:"groups"`
	// Columns has the columns of the last input, and LeaverKeys has the keys of the rows that said that someone has left.
	Columns    []string `json:"columns,omitempty"`
	LeaverKeys []string `json:"leaver_keys,omitempty"`
}

// The keys of Memory.Teams start with one of these: for an entry of the team input, and for a code or a path in the staff input.
const (
	teamInputKeyPrefix = "key "
	codeKeyPrefix      = "code "
	pathKeyPrefix      = "path "
)

// NewMemory returns the memory of a directory that has never been applied. Decode stored JSON into it.
func NewMemory() *Memory {
	return &Memory{
		Members: map[ID]MemberMemory{}, Teams: map[string]ID{}, ListedTeams: map[ID]int{}, Renames: map[string]RenameMemory{}, Groups: map[string]GroupMemory{},
	}
}

// MemberMemory is about an account that a row has matched.
type MemberMemory struct {
	// Key is the value that identifies the row in the staff input, such as an employee number. It is empty if that key has passed to another account.
	Key string `json:"key"`
	// These are as last seen, for an account that can no longer be read.
	Login     jsonfield.Text `json:"login,omitempty"`
	LastName  jsonfield.Text `json:"last_name,omitempty"`
	FirstName jsonfield.Text `json:"first_name,omitempty"`
	// HasBeenUsed is true once the account has been seen in use.
	HasBeenUsed   bool          `json:"has_worked,omitempty"`
	AppliedValues AppliedValues `json:"given,omitzero"`

	// IsSuspended, IsOnLeave and ActivationDate (in RFC 3339) are what the directory has set, and so may lift.
	IsSuspended    bool           `json:"is_suspended,omitempty"`
	IsOnLeave      bool           `json:"is_on_leave,omitempty"`
	ActivationDate jsonfield.Text `json:"waits_until,omitempty"`
	// LeftOn is the day of the apply that first treated them as a leaver, or last had to suspend them.
	LeftOn string `json:"left_on,omitempty"`
	// WasSeenUnsuspended is true if the account has been seen without a suspension since LeftOn. The days to its deletion then start anew.
	WasSeenUnsuspended bool `json:"was_open,omitempty"`
	// DeletedOn is set if the account may be restored when the person's row comes back.
	DeletedOn         string `json:"deleted_on,omitempty"`
	DeletionRefusedOn string `json:"deletion_refused_on,omitempty"`
	// RefusedEditDigest is the digest of an edit that the server refused while the member was suspended.
	RefusedEditDigest string `json:"refused_edit,omitempty"`
	// IsInOtherDomain is true for an account that has moved to another domain. Only its key is kept, so that its row creates no second one.
	IsInOtherDomain bool `json:"is_elsewhere,omitempty"`
}

// AppliedValues is what applies have set on an account from its row.
type AppliedValues struct {
	// CellDigests has a digest of each cell with a value, by field.
	CellDigests map[string]string   `json:"values,omitempty"`
	Aliases     []jsonfield.Text    `json:"aliases,omitempty"`
	Memberships []AppliedMembership `json:"posts,omitempty"`
	Manager     lineworks.Relation  `json:"manager,omitzero"`
}

// AppliedMembership is a membership that a row has set. InAdditionalColumn is true if it came from the column of additional teams.
type AppliedMembership struct {
	Team               ID   `json:"team"`
	Position           ID   `json:"position,omitempty"`
	IsManager          bool `json:"is_manager,omitempty"`
	InAdditionalColumn bool `json:"in_further_column,omitempty"`
}

// RenameMemory is an entry of renamed_teams.
type RenameMemory struct {
	To     string `json:"to"`
	Team   ID     `json:"team"`
	IsDone bool   `json:"is_done,omitempty"`
}

// GroupMemory is a group, and the people whom its entry in the groups argument has selected.
type GroupMemory struct {
	ID             ID   `json:"id"`
	Members        []ID `json:"members,omitempty"`
	Administrators []ID `json:"administrators,omitempty"`
	// NamedStaffKeys are the staff keys that the entry names. A key that was valid once stays valid after its row has been removed.
	NamedStaffKeys []string `json:"keys,omitempty"`
}

const restorableDays = 7

// Observe records what s, a read of the tenant, shows of each account, and drops deleted ones that can no longer be restored.
// These updates appear in no plan. If they are not saved, the next read makes them again.
func (m *Memory) Observe(s *Snapshot) {
	exists := make(map[ID]bool, len(s.Members))
	for i := range s.Members {
		exists[s.Members[i].ID] = true
		if entry, ok := m.Members[s.Members[i].ID]; ok && !entry.IsInOtherDomain && !s.Members[i].IsDeleted {
			entry.recordAccount(&s.Members[i], s.Today)
			entry.WasSeenUnsuspended = entry.LeftOn != "" && (entry.WasSeenUnsuspended || !s.Members[i].IsSuspendedByAdministrator())
			m.Members[s.Members[i].ID] = entry
		}
	}
	maps.DeleteFunc(m.Members, func(id ID, entry MemberMemory) bool {
		return entry.DeletedOn != "" && !exists[id] && !entry.canBeRestored(s.Today)
	})
}

func (m *MemberMemory) recordAccount(u *lineworks.User, today string) {
	m.Login, m.LastName, m.FirstName = u.Email.Value.Lower(), u.Name.Value.LastName.Value, u.Name.Value.FirstName.Value
	// IsPending means never logged in, and IsAwaiting that the activation date is ahead.
	m.HasBeenUsed = m.HasBeenUsed || !u.IsPending && !u.IsAwaiting
	if m.ActivationDate != "" && !u.IsAwaiting && dayOfInstant(m.ActivationDate) <= today {
		m.ActivationDate = ""
	}
}

// updateMember edits a member's entry, and adds one if there is none.
func (m *Memory) updateMember(id ID, edit func(*MemberMemory)) {
	entry := m.Members[id]
	edit(&entry)
	m.Members[id] = entry
}

func (m MemberMemory) canBeRestored(today string) bool {
	return m.DeletedOn != "" && today <= addDays(m.DeletedOn, restorableDays)
}

// HasValueFrom reports whether a column of the staff input has set a value. The constants field… and Column… both name such columns.
func (v AppliedValues) HasValueFrom(column string) bool {
	_, hasValue := v.CellDigests[column]
	return hasValue || column == fieldTeams && len(v.Memberships) > 0 || column == fieldAliases && len(v.Aliases) > 0 || column == fieldManager && v.Manager.UserID != ""
}

func (v AppliedValues) equal(other AppliedValues) bool {
	return maps.Equal(v.CellDigests, other.CellDigests) && slices.Equal(v.Aliases, other.Aliases) && slices.Equal(v.Memberships, other.Memberships) && v.Manager == other.Manager
}

// withResolvedIDs returns a copy with real IDs in place of placeholders, the made-up IDs of what the plan creates.
func (v AppliedValues) withResolvedIDs(resolve func(ID) ID) AppliedValues {
	v.Memberships, v.Manager.UserID = slices.Clone(v.Memberships), resolve(v.Manager.UserID)
	for i, membership := range v.Memberships {
		v.Memberships[i].Team, v.Memberships[i].Position = resolve(membership.Team), resolve(membership.Position)
	}
	return v
}

// withoutColumns returns the entry without what was set by columns that the input no longer has. Their values then count as set by hand, and are never cleared.
func (m MemberMemory) withoutColumns(removedColumns []string) MemberMemory {
	if len(removedColumns) == 0 {
		return m
	}
	applied := &m.AppliedValues
	applied.CellDigests, applied.Memberships = maps.Clone(applied.CellDigests), slices.Clone(applied.Memberships)
	for _, column := range removedColumns {
		delete(applied.CellDigests, column)
		switch column {
		case fieldAliases:
			applied.Aliases = nil
		case fieldManager:
			applied.Manager = lineworks.Relation{}
		case fieldTeams:
			applied.Memberships = nil
		case ColumnAdditionalTeams:
			applied.Memberships = slices.DeleteFunc(applied.Memberships, func(membership AppliedMembership) bool { return membership.InAdditionalColumn })
		case ColumnStatus:
			m.IsOnLeave = false
		}
		for i := range applied.Memberships {
			switch column {
			case fieldPosition:
				applied.Memberships[i].Position = ""
			case fieldIsManager:
				applied.Memberships[i].IsManager = false
			}
		}
	}
	return m
}

func (v AppliedValues) membershipIn(team ID) (AppliedMembership, bool) {
	if i := slices.IndexFunc(v.Memberships, func(membership AppliedMembership) bool { return membership.Team == team }); i >= 0 {
		return v.Memberships[i], true
	}
	return AppliedMembership{}, false
}
