package export

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/roster"
)

// The fields of the staff file (the exported CSV file of members) that need special handling.
const (
	fieldEmail            = "email"
	fieldLastName         = "last_name"
	fieldFirstName        = "first_name"
	fieldTeams            = "org_units"
	fieldPosition         = "position"
	fieldIsManager        = "is_manager"
	fieldManager          = "manager"
	fieldLevel            = "level"
	fieldHiredDate        = "hired_date"
	fieldLeftDate         = "left_date"
	fieldPrivateEmail     = "private_email"
	fieldActivationDate   = "activation_date"
	fieldCustomProperties = "custom_properties"
	customPropertyPrefix  = fieldCustomProperties + "."
)

var requiredFields = []string{fieldEmail, fieldLastName, fieldFirstName}

// column is a field of the staff file, or one custom property, named as in the unmanaged_fields variable of the Terraform module modules/org-chart.
type column string

func (c column) field() string {
	field, _, _ := strings.Cut(string(c), ".")
	return field
}

func (c column) customPropertyName() (string, bool) {
	return strings.CutPrefix(string(c), customPropertyPrefix)
}

// comparableValue returns the user's cell in a form for comparing, or "" if it is empty. roster.TextFieldAccessor is nil for a field that is not a single string.
func (c column) comparableValue(u *roster.User) string {
	if text := roster.TextFieldAccessor(string(c)); text != nil {
		return *text(u)
	}
	if name, ok := c.customPropertyName(); ok {
		return u.CustomProperties[name]
	}
	var parts []string
	switch c {
	case "alias_emails":
		parts = u.AliasEmails
	case "messenger":
		parts = []string{u.Messenger.Protocol, u.Messenger.CustomProtocol, u.Messenger.ID}
	default:
		for _, m := range u.OrgUnits {
			parts = append(parts, c.membershipPart(m))
		}
	}
	if strings.Join(parts, "") == "" {
		return ""
	}
	return fmt.Sprintf("%q", parts)
}

func (c column) membershipPart(m roster.Membership) string {
	switch {
	case c == fieldTeams:
		return m.Key
	case c == fieldPosition:
		return m.Position
	case c == fieldIsManager && m.IsManager:
		return "true"
	default:
		return ""
	}
}

func (c column) clear(u *roster.User) {
	if text := roster.TextFieldAccessor(string(c)); text != nil {
		*text(u) = ""
	}
	if name, ok := c.customPropertyName(); ok {
		u.CustomProperties[name] = ""
	}
	switch c {
	case "alias_emails":
		u.AliasEmails = nil
	case "messenger":
		u.Messenger = roster.Messenger{}
	case fieldTeams:
		u.OrgUnits = nil
	case fieldPosition, fieldIsManager:
		for i, m := range u.OrgUnits {
			u.OrgUnits[i] = roster.Membership{Key: m.Key, IsManager: m.IsManager && c != fieldIsManager}
			if c != fieldPosition {
				u.OrgUnits[i].Position = m.Position
			}
		}
	}
}

func fieldsOf(columns []column) []string {
	var fields []string
	for _, c := range columns {
		fields = append(fields, c.field())
	}
	return slices.Compact(fields)
}

// withoutUnlistedCustomProperties drops the user's custom properties that are not among columns. The CSV writer would add a column for each.
func withoutUnlistedCustomProperties(u roster.User, columns []column) roster.User {
	u.CustomProperties = maps.Clone(u.CustomProperties)
	maps.DeleteFunc(u.CustomProperties, func(name, _ string) bool { return !slices.Contains(columns, column(customPropertyPrefix+name)) })
	return u
}
