package reconcile

import (
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// The names of the staff input's fields (its columns) that the code refers to. They are those of roster.Fields.
// fieldIsManager says that a member leads their team, and fieldManager names the person they report to.
const (
	fieldEmail             = "email"
	fieldExternalKey       = "external_key"
	fieldLastName          = "last_name"
	fieldFirstName         = "first_name"
	fieldPhoneticLastName  = "phonetic_last_name"
	fieldPhoneticFirstName = "phonetic_first_name"
	fieldAliases           = "alias_emails"
	fieldMessenger         = "messenger"
	fieldPrivateEmail      = "private_email"
	fieldHiredDate         = "hired_date"
	fieldActivation        = "activation_date"
	fieldTeams             = "org_units"
	fieldPosition          = "position"
	fieldIsManager         = "is_manager"
	fieldManager           = "manager"
	fieldLevel             = "level"
	fieldLocation          = "location"
	fieldLeftDate          = "left_date"
	fieldUserType          = "user_type"
	fieldCustom            = "custom_properties"
	customPrefix           = fieldCustom + "."
)

type textValue = jsonfield.Field[jsonfield.Text]

// textField is a value that is one cell of the input and one string of an account. The "reading" of a name is its phonetic spelling.
type textField struct {
	name, displayName string
	fieldOfUser       func(*lineworks.User) *textValue
	// isPrivate keeps the value out of plans and state.
	isPrivate bool
	// cannotBeEmpty is true if the API has no way to clear it.
	cannotBeEmpty bool
}

var textFields = []textField{
	{name: fieldEmail, displayName: "login", cannotBeEmpty: true, fieldOfUser: func(u *lineworks.User) *textValue { return &u.Email }},
	{name: fieldLastName, displayName: "last name", fieldOfUser: func(u *lineworks.User) *textValue { return &u.Name.Value.LastName }},
	{name: fieldFirstName, displayName: "first name", fieldOfUser: func(u *lineworks.User) *textValue { return &u.Name.Value.FirstName }},
	{name: fieldPhoneticLastName, displayName: "reading of the last name", fieldOfUser: func(u *lineworks.User) *textValue { return &u.Name.Value.PhoneticLastName }},
	{name: fieldPhoneticFirstName, displayName: "reading of the first name", fieldOfUser: func(u *lineworks.User) *textValue { return &u.Name.Value.PhoneticFirstName }},
	{name: "nick_name", displayName: "nickname", fieldOfUser: func(u *lineworks.User) *textValue { return &u.NickName }},
	{name: fieldExternalKey, displayName: "external key", fieldOfUser: func(u *lineworks.User) *textValue { return &u.ExternalKey }},
	{name: "employee_number", displayName: "employee number", fieldOfUser: func(u *lineworks.User) *textValue { return &u.EmployeeNumber }},
	{name: fieldPrivateEmail, displayName: "private address", isPrivate: true, fieldOfUser: func(u *lineworks.User) *textValue { return &u.PrivateEmail }},
	{name: "telephone", displayName: "telephone", isPrivate: true, fieldOfUser: func(u *lineworks.User) *textValue { return &u.Telephone }},
	{name: "cell_phone", displayName: "mobile phone", isPrivate: true, fieldOfUser: func(u *lineworks.User) *textValue { return &u.CellPhone }},
	{name: fieldLocation, displayName: "location", fieldOfUser: func(u *lineworks.User) *textValue { return &u.Location }},
	{name: "task", displayName: "duties", fieldOfUser: func(u *lineworks.User) *textValue { return &u.Task }},
	{name: "birthday", displayName: "birthday", isPrivate: true, fieldOfUser: func(u *lineworks.User) *textValue { return &u.Birthday }},
	{name: fieldHiredDate, displayName: "hire date", fieldOfUser: func(u *lineworks.User) *textValue { return &u.HiredDate }},
	{name: "locale", displayName: "language", cannotBeEmpty: true, fieldOfUser: func(u *lineworks.User) *textValue { return &u.Locale }},
	{name: "time_zone", displayName: "time zone", cannotBeEmpty: true, fieldOfUser: func(u *lineworks.User) *textValue { return &u.TimeZone }},
}

var otherFieldDisplayNames = map[string]string{
	fieldAliases: "aliases", fieldUserType: "user type", fieldTeams: "team", fieldIsManager: "the team manager's flag", ColumnAdditionalTeams: "further posts",
}

// FieldDisplayName returns the English words for a [Change.Field].
func FieldDisplayName(field string) string {
	for _, f := range textFields {
		if f.name == field {
			return f.displayName
		}
	}
	if displayName, ok := otherFieldDisplayNames[field]; ok {
		return displayName
	}
	return strings.TrimPrefix(field, customPrefix)
}

// presentFlag points at the flag that says whether a reply has the API property for one of the input's columns. It returns nil for
// a column that has no property of its own.
func presentFlag(u *lineworks.User, column string) *bool {
	home := slices.IndexFunc(u.Organizations.Value, func(o lineworks.Organization) bool { return o.DomainID == u.Domain() })
	switch {
	case (column == fieldTeams || column == fieldLevel) && home < 0:
		return &u.Organizations.Present
	case column == fieldTeams:
		return &u.Organizations.Value[home].OrgUnits.Present
	case column == fieldLevel:
		return &u.Organizations.Value[home].LevelID.Present
	case column == fieldAliases:
		return &u.AliasEmails.Present
	case column == fieldMessenger:
		return &u.Messenger.Present
	case column == fieldManager:
		return &u.Relations.Present
	case column == fieldUserType:
		return &u.UserTypeID.Present
	case column == ColumnStatus: // The employment status, which can say that someone is on leave.
		return &u.LeaveOfAbsence.Present
	case strings.HasPrefix(column, customPrefix):
		return &u.CustomProperties.Present
	}
	for _, f := range textFields {
		if f.name == column {
			return &f.fieldOfUser(u).Present
		}
	}
	return nil
}

// ReplyHasColumn reports whether a reply has the API property for one of the input's columns. A property that it lacks is unknown, not empty.
func ReplyHasColumn(u *lineworks.User, column string) bool {
	isPresent := presentFlag(u, column)
	return isPresent == nil || *isPresent
}

// MarkColumnEmpty records that the API property for a column is empty and not unknown, for a server that leaves out what has no value.
func MarkColumnEmpty(u *lineworks.User, column string) {
	if isPresent := presentFlag(u, column); isPresent != nil {
		*isPresent = true
	}
}

// IsListColumn reports whether the API property for a column has several values. Such a property is read again before it is written, and merged.
func IsListColumn(column string) bool {
	return column == fieldTeams || column == fieldAliases || column == fieldManager || strings.HasPrefix(column, customPrefix)
}

// organizationInOwnDomain returns a member's level and memberships in their own domain.
func organizationInOwnDomain(u *lineworks.User) lineworks.Organization {
	for _, o := range u.Organizations.Value {
		if o.DomainID == u.Domain() {
			return o
		}
	}
	return lineworks.Organization{}
}
