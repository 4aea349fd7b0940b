package reconcile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// Input is what HR says of the company, and the settings of the resource.
type Input struct {
	Staff Staff
	// TeamInput is nil if there is no team input.
	TeamInput *TeamInput
	Settings
}

// Staff is the people of a staff file, or of the users argument.
type Staff struct {
	// Source names the file or the argument in messages.
	Source string
	People []Person
	// Columns says what the input carries: names from roster.Fields, "custom_properties.<name>", and the Column constants.
	Columns []string
	// FaultyRows has the rows that could not be read. If there are any, the plan fails, and is made only to report the problems of the other rows.
	FaultyRows []int
}

// The entries of Staff.Columns that are not fields of a member.
const (
	ColumnStatus = "status"
	// ColumnAdditionalTeams is a column of the teams that someone is in besides their primary one.
	ColumnAdditionalTeams = "further_posts"
	// ColumnAllCustomProperties stands for every custom property that the input carries or has carried.
	ColumnAllCustomProperties = customPrefix + "*"
)

// Person is one row of the staff input. Details has what User has no field for, such as Row, which is NoRow if the input is not a file.
type Person struct {
	roster.User
	roster.Details
	HasLeft bool
	// Custom takes the place of User.CustomProperties, which can hold only text.
	Custom lineworks.CustomValues
}

// TeamInput is the teams of a team file, or of the org_units argument.
type TeamInput struct {
	Source string
	roster.Teams
}

// Settings are the other arguments of lineworks_directory.
type Settings struct {
	// AsOf is YYYY-MM-DD, or "" for the day on which the tenant was read.
	AsOf string
	// DeleteLeaversAfterDays is zero for never.
	DeleteLeaversAfterDays int
	CreateMissing          []Subject         // The kinds of object, such as teams or positions, to create if the tenant lacks one that a row names.
	RenamedTeams           map[string]string // A team's new path, by its old one.
	ManagerPositions       []string          // The positions whose holder manages the team, for rows that do not say.
	ManagerRelation        string            // The name of the relation that points at a member's manager.
	// HasPassword reports whether initial_passwords has a key.
	HasPassword      func(key string) bool
	ExternalKeyFrom  string // The field that becomes the external key of a member who has none.
	Groups           map[string]GroupRule
	UnmatchedPolicy  string   // What to do about accounts that no row matches, and that are neither deleted nor suspended.
	IgnoreMembers    []string // Logins that are neither reported nor written to. * stands for any text.
	ConfirmedMatches []string // The keys of people whose account is theirs although the first name differs.
	// A plan fails if it changes the name or login of more than MaxMassChanges members, or clears one field for more. It is negative for no limit.
	MaxMassChanges int
}

// DefaultSettings returns the settings of a resource that has only a staff file.
func DefaultSettings() Settings {
	return Settings{
		CreateMissing: []Subject{SubjectTeam}, ManagerRelation: "Manager", UnmatchedPolicy: UnmatchedWarn, MaxMassChanges: 10, HasPassword: func(string) bool { return false },
	}
}

// The values of Settings.UnmatchedPolicy.
const (
	UnmatchedWarn   = "warn"
	UnmatchedFail   = "fail"
	UnmatchedIgnore = "ignore"
)

// GroupRule says who is in a group. Administrators and ExtraMembers are staff keys.
type GroupRule struct {
	Name                         string
	Administrators, ExtraMembers []string
	// Where has the accepted values for each of GroupConditions. If it is nil, it selects nobody, and if it is empty, everybody.
	Where map[string][]string
}

const conditionTeam = "org_unit"

// GroupConditions are the keys that GroupRule.Where takes.
var GroupConditions = []string{conditionTeam, fieldPosition, fieldLevel, fieldUserType, fieldLocation}

// StaffOfFile converts what the reader found in a staff file. The people are in the order of their rows.
func StaffOfFile(name string, file roster.Staff) Staff {
	staff := Staff{Source: name, FaultyRows: file.FaultyRows, People: make([]Person, 0, len(file.Users)+len(file.Former))}
	staff.Columns = slices.DeleteFunc(slices.Clone(file.Fields), func(field string) bool { return field == fieldCustom })
	for i, u := range slices.Concat(file.Users, file.Former) {
		person := Person{User: u, Details: file.Details[u.Key], HasLeft: i >= len(file.Users)}
		for property, cell := range u.CustomProperties {
			if cell != "" && person.Custom == nil {
				person.Custom = lineworks.CustomValues{}
			}
			if cell != "" {
				person.Custom[property] = lineworks.CustomValue{Items: []lineworks.CustomItem{{Value: jsonfield.Text(cell)}}}
			}
		}
		staff.People = append(staff.People, person)
	}
	slices.SortFunc(staff.People, func(a, b Person) int { return cmp.Compare(a.Row, b.Row) })
	// Every row has an entry for each column of custom properties, so the first will do.
	if len(staff.People) > 0 {
		for _, property := range slices.Sorted(maps.Keys(staff.People[0].CustomProperties)) {
			staff.Columns = append(staff.Columns, customPrefix+property)
		}
	}
	if file.HasStatus {
		staff.Columns = append(staff.Columns, ColumnStatus)
	}
	if file.HasAdditionalTeamColumns {
		staff.Columns = append(staff.Columns, ColumnAdditionalTeams)
	}
	return staff
}

// ColumnsNeeded returns the columns whose API property a plan looks at: those of the input, and those that the settings depend on.
func (in Input) ColumnsNeeded() []string {
	var more []string
	if in.ExternalKeyFrom != "" {
		more = append(more, fieldExternalKey)
	}
	for _, rule := range in.Groups {
		for name := range rule.Where {
			more = append(more, columnOfCondition(name))
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(in.Staff.Columns, more))))
}

// LabelsNeeded returns the sorts of label (level, position, user type) that a plan looks up. The others must not be listed,
// since a tenant may have switched them off.
func (in Input) LabelsNeeded() []Subject {
	var needed []Subject
	need := func(label Subject, isNamedBy func(Person) bool) {
		inRule := slices.ContainsFunc(slices.Collect(maps.Values(in.Groups)), func(g GroupRule) bool { return len(g.Where[string(label)]) > 0 })
		if inRule || slices.ContainsFunc(in.Staff.People, func(p Person) bool { return !p.HasLeft && isNamedBy(p) }) {
			needed = append(needed, label)
		}
	}
	need(SubjectLevel, func(p Person) bool { return p.Level != "" })
	need(SubjectPosition, func(p Person) bool {
		return len(in.ManagerPositions) > 0 || slices.ContainsFunc(p.OrgUnits, func(m roster.Membership) bool { return m.Position != "" })
	})
	need(SubjectUserType, func(p Person) bool { return p.UserType != "" })
	return needed
}

// NoRow is the row number of an entry that comes from an argument, and not from a file.
const NoRow = 0

// InputLocation returns where an entry of the input is, such as `staff.csv, row 4` or, for NoRow, `users["E001"]`.
func InputLocation(source string, row int, key string) string {
	if row == NoRow {
		return fmt.Sprintf("%s[%s]", source, quote(key))
	}
	return fmt.Sprintf("%s, row %d", source, row)
}

func (p *Person) fullName() string { return cmp.Or(p.UnsplitName, joinName(p.LastName, p.FirstName)) }

// startDate returns the first day of the person's present employment, or "".
func (p *Person) startDate() string { return max(p.HiredDate, p.RehiredDate) }
