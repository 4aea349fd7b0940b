// Package roster reads staff and team files as offices save them, and writes files that read back unchanged.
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
	// Sheet names the sheet of a workbook.
	Sheet string
	// Encoding names the encoding of a text file.
	Encoding string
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
	Location, Task                      string
	Messenger                           Messenger
	// The dates are YYYY-MM-DD, and ActivationDate is RFC 3339.
	Birthday, HiredDate, LeftDate, ActivationDate string
	Locale, TimeZone                              string
	UserType, Level                               string
	// Manager is the key of another user.
	Manager string
	// OrgUnits has the primary team first.
	OrgUnits []Membership
	// CustomProperties has a key for every such column of the file.
	CustomProperties map[string]string
}

// Messenger is an account on another service. The zero value is none.
type Messenger struct{ Protocol, ID, CustomProtocol string }

// Membership is a place in a team, which Key gives by its key or name.
type Membership struct {
	Key, Position string
	// IsManager means something only where the fields have "is_manager".
	IsManager bool
}

// Staff is what a staff file holds, in the order of its rows.
type Staff struct {
	Users, Former []User
	// Fields names the attributes that the file has a column for, and "position" and "is_manager".
	Fields   []string
	Warnings []string
}

// Team is one team. Parent is a key, and a DisplayOrder of 0 is none.
type Team struct {
	Key, Name, Parent string
	DisplayOrder      int
}

// Teams is what a team file holds, in the order of its rows.
type Teams struct {
	Teams    []Team
	Warnings []string
}
