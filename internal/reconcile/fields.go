package reconcile

import (
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// The names of the staff input's fields (its columns) that the code refers to. They are those of roster.Fields. A reading is a phonetic name.
// fieldIsManager says that a member leads their team, and fieldManager names the person they report to.
const (
	fieldEmail        = "email"
	fieldExternalKey  = "external_key"
	fieldLastName     = "last_name"
	fieldFirstName    = "first_name"
	fieldLastReading  = "phonetic_last_name"
	fieldReading      = "phonetic_first_name"
	fieldAliases      = "alias_emails"
	fieldMessenger    = "messenger"
	fieldPrivateEmail = "private_email"
	fieldHiredDate    = "hired_date"
	fieldActivation   = "activation_date"
	fieldTeams        = "org_units"
	fieldPosition     = "position"
	fieldIsManager    = "is_manager"
	fieldManager      = "manager"
	fieldLevel        = "level"
	fieldLocation     = "location"
	fieldLeftDate     = "left_date"
	fieldUserType     = "user_type"
	fieldCustom       = "custom_properties"
	customPrefix      = fieldCustom + "."
)

type textValue = jsonfield.Field[jsonfield.Text]

// textField is a value that is one cell of the input and one string of an account.
type textField struct {
	name, label string
	// of points at the field in an account.
	of func(*lineworks.User) *textValue
	// isPrivate keeps the value out of plans and state.
	isPrivate bool
	// cannotBeEmpty is true if the API has no way to clear it.
	cannotBeEmpty bool
}

var textFields = []textField{
	{name: fieldEmail, label: "login", cannotBeEmpty: true, of: func(u *lineworks.User) *textValue { return &u.Email }},
	{name: fieldLastName, label: "last name", of: func(u *lineworks.User) *textValue { return &u.Name.Value.LastName }},
	{name: fieldFirstName, label: "first name", of: func(u *lineworks.User) *textValue { return &u.Name.Value.FirstName }},
	{name: fieldLastReading, label: "reading of the last name", of: func(u *lineworks.User) *textValue { return &u.Name.Value.PhoneticLastName }},
	{name: fieldReading, label: "reading of the first name", of: func(u *lineworks.User) *textValue { return &u.Name.Value.PhoneticFirstName }},
	{name: "nick_name", label: "nickname", of: func(u *lineworks.User) *textValue { return &u.NickName }},
	{name: fieldExternalKey, label: "external key", of: func(u *lineworks.User) *textValue { return &u.ExternalKey }},
	{name: "employee_number", label: "employee number", of: func(u *lineworks.User) *textValue { return &u.EmployeeNumber }},
	{name: fieldPrivateEmail, label: "private address", isPrivate: true, of: func(u *lineworks.User) *textValue { return &u.PrivateEmail }},
	{name: "telephone", label: "telephone", isPrivate: true, of: func(u *lineworks.User) *textValue { return &u.Telephone }},
	{name: "cell_phone", label: "mobile phone", isPrivate: true, of: func(u *lineworks.User) *textValue { return &u.CellPhone }},
	{name: fieldLocation, label: "location", of: func(u *lineworks.User) *textValue { return &u.Location }},
	{name: "task", label: "duties", of: func(u *lineworks.User) *textValue { return &u.Task }},
	{name: "birthday", label: "birthday", isPrivate: true, of: func(u *lineworks.User) *textValue { return &u.Birthday }},
	{name: fieldHiredDate, label: "hire date", of: func(u *lineworks.User) *textValue { return &u.HiredDate }},
	{name: "locale", label: "language", cannotBeEmpty: true, of: func(u *lineworks.User) *textValue { return &u.Locale }},
	{name: "time_zone", label: "time zone", cannotBeEmpty: true, of: func(u *lineworks.User) *textValue { return &u.TimeZone }},
}

var otherLabels = map[string]string{
	fieldAliases: "aliases", fieldUserType: "user type", fieldTeams: "team", fieldIsManager: "the team manager's flag", ColumnFurtherPosts: "further posts",
}

// FieldLabel returns the English words for a [Change.Field].
func FieldLabel(field string) string {
	for _, f := range textFields {
		if f.name == field {
			return f.label
		}
	}
	if label, ok := otherLabels[field]; ok {
		return label
	}
	return strings.TrimPrefix(field, customPrefix)
}

// presence returns the flag that says whether a reply has the property behind one of the input's columns. It returns nil for
// a column that has none of its own.
func presence(u *lineworks.User, column string) *bool {
	own := slices.IndexFunc(u.Organizations.Value, func(o lineworks.Organization) bool { return o.DomainID == u.Domain() })
	switch {
	case (column == fieldTeams || column == fieldLevel) && own < 0:
		return &u.Organizations.Present
	case column == fieldTeams:
		return &u.Organizations.Value[own].OrgUnits.Present
	case column == fieldLevel:
		return &u.Organizations.Value[own].LevelID.Present
	case column == fieldAliases:
		return &u.AliasEmails.Present
	case column == fieldMessenger:
		return &u.Messenger.Present
	case column == fieldManager:
		return &u.Relations.Present
	case column == fieldUserType:
		return &u.UserTypeID.Present
	case column == ColumnStatus:
		return &u.LeaveOfAbsence.Present
	case strings.HasPrefix(column, customPrefix):
		return &u.CustomProperties.Present
	}
	for _, f := range textFields {
		if f.name == column {
			return &f.of(u).Present
		}
	}
	return nil
}

// Shows reports whether a reply has the property behind one of the input's columns. One that it lacks is unknown, not empty.
func Shows(u *lineworks.User, column string) bool {
	isPresent := presence(u, column)
	return isPresent == nil || *isPresent
}

// MarkEmpty makes the property behind a column known to be empty, for a server that leaves out what has no value.
func MarkEmpty(u *lineworks.User, column string) {
	if isPresent := presence(u, column); isPresent != nil {
		*isPresent = true
	}
}

// IsList reports whether the property behind a column has several values. Such a property is read again before it is written, and merged.
func IsList(column string) bool {
	return column == fieldTeams || column == fieldAliases || column == fieldManager || strings.HasPrefix(column, customPrefix)
}

// organizationOf returns a member's level and posts (memberships in teams) in their own domain.
func organizationOf(u *lineworks.User) lineworks.Organization {
	for _, o := range u.Organizations.Value {
		if o.DomainID == u.Domain() {
			return o
		}
	}
	return lineworks.Organization{}
}
