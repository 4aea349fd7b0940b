package files

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-lineworks/internal/resources/lookup"
	"terraform-provider-lineworks/internal/roster"
)

// NewUserFile returns lineworks_user_file.
func NewUserFile() datasource.DataSource { return userFile() }

func userFile() *file {
	return &file{
		name: "user_file", about: "The people in a staff file.", read: readUsers,
		attributes: map[string]schema.Attribute{
			"email_domain": setting("The domain of addresses that the file gives without an `@`."),
			"key_column": setting("The header or field that gives each person's key. Defaults to a column headed `key`, " +
				"else the external key, else the employee number, else the address."),
			"users":        objects("The people who have not left, by key. An empty cell is null.", userSchema),
			"former_users": objects("The people whose leaving date is before today in UTC+9, or whose status says that they have left, by key.", userSchema),
			"fields": schema.ListAttribute{
				Computed: true, ElementType: types.StringType,
				MarkdownDescription: "The attributes of a user that the file has a column for, and `position` and `is_manager` if it has those.",
			},
		},
	}
}

var userSchema = map[string]schema.Attribute{
	"email":               lookup.Text("The login address, in lower case."),
	"external_key":        lookup.Text("The external key."),
	"employee_number":     lookup.Text("The employee number."),
	"last_name":           lookup.Text("The family name."),
	"first_name":          lookup.Text("The given name."),
	"phonetic_last_name":  lookup.Text("The reading of the family name, in katakana."),
	"phonetic_first_name": lookup.Text("The reading of the given name, in katakana."),
	"nick_name":           lookup.Text("A nickname."),
	"private_email":       lookup.Text("A personal address, in lower case."),
	"alias_emails":        schema.ListAttribute{Computed: true, ElementType: types.StringType, MarkdownDescription: "Other addresses, in lower case."},
	"telephone":           lookup.Text("The office phone number."),
	"cell_phone":          lookup.Text("The mobile phone number."),
	"location":            lookup.Text("The workplace."),
	"task":                lookup.Text("The person's duties."),
	"messenger":           schema.SingleNestedAttribute{Computed: true, Attributes: messengerSchema, MarkdownDescription: "An account on another messaging service."},
	"birthday":            lookup.Text("The date of birth, as `YYYY-MM-DD`."),
	"hired_date":          lookup.Text("The date of hire, as `YYYY-MM-DD`."),
	"left_date":           lookup.Text("The last day of employment, as `YYYY-MM-DD`."),
	"activation_date":     lookup.Text("When the account starts to work, such as `2030-04-01T09:00:00+09:00`."),
	"locale":              lookup.Text("The language, such as `ja_JP`."),
	"time_zone":           lookup.Text("The time zone."),
	"user_type":           lookup.Text("The key or name of the user type."),
	"level":               lookup.Text("The key or name of the job level."),
	"manager":             lookup.Text("The manager's key in `users`."),
	"org_units":           lookup.List("The person's teams, the primary one first.", membershipSchema),
	"custom_properties": schema.MapAttribute{
		Computed: true, ElementType: types.StringType,
		MarkdownDescription: "The value of each `custom_properties.<name>` column, by name. An empty cell is a null entry.",
	},
}

var messengerSchema = map[string]schema.Attribute{
	"protocol":        lookup.Text("The service: `LINE`, `FACEBOOK`, `X`, `TWITTER` or `CUSTOM`."),
	"custom_protocol": lookup.Text("The name of the service, with `CUSTOM`."),
	"id":              lookup.Text("The person's ID on that service."),
}

var membershipSchema = map[string]schema.Attribute{
	"key":        lookup.Text("The key or name of the team."),
	"position":   lookup.Text("The key or name of the position in the team."),
	"is_manager": lookup.Flag("Whether the person leads the team. Null if the file has no such column."),
}

var (
	userType       = typeOf(userSchema)
	messengerType  = typeOf(messengerSchema)
	membershipType = typeOf(membershipSchema)
	customType     = tftypes.Map{ElementType: tftypes.String}
)

func readUsers(name string, data []byte, options roster.Options) (values, []string, error) {
	staff, err := roster.ReadUsers(name, data, options)
	statesLeads := slices.Contains(staff.Fields, "is_manager")
	byKey := func(users []roster.User) tftypes.Value {
		all := make(values, len(users))
		for i := range users {
			all[users[i].Key] = user(&users[i], statesLeads)
		}
		return tftypes.NewValue(tftypes.Map{ElementType: userType}, all)
	}
	return values{
		"users": byKey(staff.Users), "former_users": byKey(staff.Former), "fields": list(tftypes.String, staff.Fields, text),
	}, staff.Warnings, err
}

func user(u *roster.User, statesLeads bool) tftypes.Value {
	attributes := make(values, len(userSchema))
	for _, field := range roster.Fields {
		if of := roster.Text(field); of != nil {
			attributes[field] = text(*of(u))
		}
	}
	attributes["alias_emails"] = list(tftypes.String, u.AliasEmails, text)
	attributes["messenger"] = messenger(u.Messenger)
	attributes["custom_properties"] = custom(u.CustomProperties)
	attributes["org_units"] = list(membershipType, u.OrgUnits, func(m roster.Membership) tftypes.Value {
		var leads *bool
		if statesLeads {
			leads = &m.IsManager
		}
		return tftypes.NewValue(membershipType, values{"key": text(m.Key), "position": text(m.Position), "is_manager": tftypes.NewValue(tftypes.Bool, leads)})
	})
	return tftypes.NewValue(userType, attributes)
}

func messenger(m roster.Messenger) tftypes.Value {
	if m == (roster.Messenger{}) {
		return tftypes.NewValue(messengerType, nil)
	}
	return tftypes.NewValue(messengerType, values{"protocol": text(m.Protocol), "custom_protocol": text(m.CustomProtocol), "id": text(m.ID)})
}

func custom(properties map[string]string) tftypes.Value {
	if len(properties) == 0 {
		return tftypes.NewValue(customType, nil)
	}
	all := make(values, len(properties))
	for name, value := range properties {
		all[name] = text(value)
	}
	return tftypes.NewValue(customType, all)
}
