package rosterfile

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-lineworks/internal/engine/inputfile"
	"terraform-provider-lineworks/internal/roster"
	"terraform-provider-lineworks/internal/tfkit/dsschema"
)

// NewUserFile returns lineworks_user_file.
func NewUserFile() datasource.DataSource { return userFile() }

func userFile() *fileDataSource {
	return &fileDataSource{
		name: "user_file", description: "The people in a staff file.", read: readUsers, settings: inputfile.StaffSettings,
		computedAttributes: map[string]schema.Attribute{
			"users":        computedObjectMap("The people who have not left, by key. An empty cell is null.", userSchema),
			"former_users": computedObjectMap("The people whose leaving date is before today in UTC+9, or whose status says that they have left, by key.", userSchema),
			"fields": schema.ListAttribute{
				Computed: true, ElementType: types.StringType,
				MarkdownDescription: "The attributes of a user that the file has a column for, and `position` and `is_manager` if it has those.",
			},
		},
	}
}

var userSchema = map[string]schema.Attribute{
	"email":               dsschema.ComputedString("The login address, in lower case."),
	"external_key":        dsschema.ComputedString("The external key."),
	"employee_number":     dsschema.ComputedString("The employee number."),
	"last_name":           dsschema.ComputedString("The family name."),
	"first_name":          dsschema.ComputedString("The given name."),
	"phonetic_last_name":  dsschema.ComputedString("The reading of the family name, in katakana."),
	"phonetic_first_name": dsschema.ComputedString("The reading of the given name, in katakana."),
	"nick_name":           dsschema.ComputedString("A nickname."),
	"private_email":       dsschema.ComputedString("A personal address, in lower case."),
	"alias_emails":        schema.ListAttribute{Computed: true, ElementType: types.StringType, MarkdownDescription: "Other addresses, in lower case."},
	"telephone":           dsschema.ComputedString("The office phone number."),
	"cell_phone":          dsschema.ComputedString("The mobile phone number."),
	"location":            dsschema.ComputedString("The workplace."),
	"task":                dsschema.ComputedString("The person's duties."),
	"messenger":           schema.SingleNestedAttribute{Computed: true, Attributes: messengerSchema, MarkdownDescription: "An account on another messaging service."},
	"birthday":            dsschema.ComputedString("The date of birth, as `YYYY-MM-DD`."),
	"hired_date":          dsschema.ComputedString("The date of hire, as `YYYY-MM-DD`."),
	"left_date":           dsschema.ComputedString("The last day of employment, as `YYYY-MM-DD`. Null for a placeholder, and for someone who was hired again after it."), // A placeholder is a stand-in for no date, such as 9999-12-31.
	"activation_date":     dsschema.ComputedString("When the account starts to work, such as `2030-04-01T09:00:00+09:00`."),
	"locale":              dsschema.ComputedString("The language, such as `ja_JP`."),
	"time_zone":           dsschema.ComputedString("The time zone."),
	"user_type":           dsschema.ComputedString("The key or name of the user type."),
	"level":               dsschema.ComputedString("The key or name of the job level."),
	"manager":             dsschema.ComputedString("The manager's key in `users`."),
	"org_units":           dsschema.ComputedObjectList("The person's teams, the primary one first.", membershipSchema),
	"custom_properties": schema.MapAttribute{
		Computed: true, ElementType: types.StringType,
		MarkdownDescription: "The value of each `custom_properties.<name>` column, by name. An empty cell is a null entry.",
	},
}

var messengerSchema = map[string]schema.Attribute{
	"protocol":        dsschema.ComputedString("The service: `LINE`, `FACEBOOK`, `X`, `TWITTER` or `CUSTOM`."),
	"custom_protocol": dsschema.ComputedString("The name of the service, with `CUSTOM`."),
	"id":              dsschema.ComputedString("The person's ID on that service."),
}

var membershipSchema = map[string]schema.Attribute{
	"key":        dsschema.ComputedString("The key or name of the team. A path gives the last name in it, or the whole path, as in `Tokyo > Sales`, if the file has several teams of that name."),
	"position":   dsschema.ComputedString("The key or name of the position in the team."),
	"is_manager": dsschema.ComputedBool("Whether the person leads the team. Null if the file has no such column."),
}

var (
	userObjectType       = objectType(userSchema)
	messengerType        = objectType(messengerSchema)
	membershipType       = objectType(membershipSchema)
	customPropertiesType = tftypes.Map{ElementType: tftypes.String}
)

func readUsers(name string, data []byte, options roster.Options) (attributeValues, []string, error) {
	staff, err := roster.ReadUsers(name, data, options)
	hasManagerColumn := slices.Contains(staff.Fields, "is_manager")
	byKey := func(users []roster.User) tftypes.Value {
		all := make(attributeValues, len(users))
		for i := range users {
			all[users[i].Key] = userValue(&users[i], hasManagerColumn)
		}
		return tftypes.NewValue(tftypes.Map{ElementType: userObjectType}, all)
	}
	return attributeValues{
		"users": byKey(staff.Users), "former_users": byKey(staff.Former), "fields": listOrNull(tftypes.String, staff.Fields, stringOrNull),
	}, staff.Warnings, err
}

func userValue(u *roster.User, hasManagerColumn bool) tftypes.Value {
	attributes := make(attributeValues, len(userSchema))
	for _, field := range roster.Fields {
		// The fields that are not a single string have no accessor, and are set below.
		if accessor := roster.TextFieldAccessor(field); accessor != nil {
			attributes[field] = stringOrNull(*accessor(u))
		}
	}
	attributes["alias_emails"] = listOrNull(tftypes.String, u.AliasEmails, stringOrNull)
	attributes["messenger"] = messengerValue(u.Messenger)
	attributes["custom_properties"] = customPropertiesValue(u.CustomProperties)
	attributes["org_units"] = listOrNull(membershipType, u.OrgUnits, func(m roster.Membership) tftypes.Value {
		var isManager *bool
		if hasManagerColumn {
			isManager = &m.IsManager
		}
		return tftypes.NewValue(membershipType, attributeValues{"key": stringOrNull(m.Key), "position": stringOrNull(m.Position), "is_manager": tftypes.NewValue(tftypes.Bool, isManager)})
	})
	return tftypes.NewValue(userObjectType, attributes)
}

func messengerValue(m roster.Messenger) tftypes.Value {
	if m == (roster.Messenger{}) {
		return tftypes.NewValue(messengerType, nil)
	}
	return tftypes.NewValue(messengerType, attributeValues{"protocol": stringOrNull(m.Protocol), "custom_protocol": stringOrNull(m.CustomProtocol), "id": stringOrNull(m.ID)})
}

func customPropertiesValue(properties map[string]string) tftypes.Value {
	if len(properties) == 0 {
		return tftypes.NewValue(customPropertiesType, nil)
	}
	all := make(attributeValues, len(properties))
	for name, value := range properties {
		all[name] = stringOrNull(value)
	}
	return tftypes.NewValue(customPropertiesType, all)
}
