// Package roster reads lists of staff and of teams from CSV, TSV and xlsx files, with the varied headers and layouts that
// offices use. It also writes CSV files that read back unchanged.
package roster

import "time"

// Options are the settings of a read. An ordinary file needs none.
type Options struct {
	// EmailDomain completes addresses that have no @.
	EmailDomain string
	// Columns maps a header to a field, or to "ignore".
	Columns map[string]string
	// KeyColumn is the header or the field that gives each row's key.
	KeyColumn string
	// Sheet names the sheet of a workbook, and Encoding the encoding of a text file.
	Sheet    string
	Encoding string
	// StatusValues says what a column's own codes mean: by header and then by cell, "employed", "on_leave" or "left". The cell "" is an empty one.
	StatusValues map[string]map[string]string
	// KeepUnsplitNames puts a full name that cannot be split, such as 山田太郎, in [Details]. Otherwise it is an error.
	KeepUnsplitNames bool
	// KeepFaultyRows makes a read return the Staff as well as the error if only some rows are bad, so that the others can be checked. See [Staff.FaultyRows].
	KeepFaultyRows bool
	// Now decides who has left. The zero value is the present.
	Now time.Time
}

// User is one person. An empty cell is "".
type User struct {
	Key string

	Email, ExternalKey, EmployeeNumber  string
	LastName, FirstName, NickName       string
	PhoneticLastName, PhoneticFirstName string
	PrivateEmail                        string
	AliasEmails                         []string
	Telephone, CellPhone                string
	Location, Task                      string // Task describes the person's duties.
	Messenger                           Messenger
	// The dates are YYYY-MM-DD, and ActivationDate is RFC 3339.
	Birthday, HiredDate, LeftDate, ActivationDate string
	Locale, TimeZone                              string
	UserType, Level                               string
	// Manager is the key of another user.
	Manager string
	// OrgUnits has the primary team first.
	OrgUnits []Membership
	// CustomProperties has a key for each of the file's custom property columns.
	CustomProperties map[string]string
}

// Messenger is an account on another service. The zero value is none.
type Messenger struct{ Protocol, ID, CustomProtocol string }

// Membership is a person's place in a team. Key is the team's code or name, or its path, as in "東京 > 総務", if the file has several teams of that name.
type Membership struct {
	Key, Position string
	// IsManager means something only if [Staff.Fields] has "is_manager".
	IsManager bool
}

// Staff is what a staff file holds, in the order of its rows.
type Staff struct {
	Users, Former []User
	// Fields names the fields that the file has a column for. Besides the attributes of a user, those can be "position" and "is_manager".
	Fields []string
	// HasStatus is true if a column says who is employed, on leave or has left.
	// HasAdditionalTeamColumns is true if a column is only for additional memberships, those beside a person's primary one.
	HasStatus, HasAdditionalTeamColumns bool
	// FaultyRows has the numbers of the rows that have errors. Nothing that was read from them can be trusted.
	FaultyRows []int
	// Details has an entry for each of Users and Former, by key.
	Details map[string]Details
	// Columns says how each of the file's columns was read.
	Columns  []Column
	Warnings []string
}

// Details is what a file says of a person beyond [User]. User mirrors the attributes of the lineworks_user_file data source, which
// cannot gain any: users' copies of the org-chart module refuse an attribute that they do not know.
type Details struct {
	// Row is the number of the person's first row.
	Row     int
	OnLeave bool
	// RehiredDate is when someone who had left starts again, in a file that keeps their first hire date.
	RehiredDate string
	// UnsplitName and UnsplitPhoneticName are set in place of the user's last and first names. See [Options.KeepUnsplitNames].
	UnsplitName, UnsplitPhoneticName string
	// MembershipSources has an entry for each of [User.OrgUnits], in the same order.
	MembershipSources []MembershipSource
	// EmptyFields has the entries of [Staff.Fields] whose cells are empty or a dash, with "custom_properties.<name>" for each such property.
	// A field can be "" without being listed: a manager who has left, a placeholder date, a name that was not split.
	EmptyFields []string
}

// MembershipSource is how the file names the team of one [Membership].
type MembershipSource struct {
	// Code is the entry in a column of team codes, or "".
	Code string
	// Path is the team's name after those of the ancestors that the file gives, from the top down. It is nil if the file gives only a code.
	Path []string
	// UnsplitPath is the entry in a column of team names before it was split into Path, since a team's name may hold a slash.
	// It is "" if the path comes from one column for each level.
	UnsplitPath string
	// HasManagerFlag is true if a cell says whether the person leads this team.
	HasManagerFlag bool
	// InAdditionalColumn is true if the team is in a column that is only for additional memberships.
	InAdditionalColumn bool
}

// Team has the key of its Parent, and a DisplayOrder of 0 if the file gives none.
type Team struct {
	Key, Name, Parent string
	DisplayOrder      int
}

// Teams is what a team file holds, in the order of its rows.
type Teams struct {
	Teams []Team
	// Rows has the number of each team's row, by key.
	Rows     map[string]int
	Warnings []string
}
