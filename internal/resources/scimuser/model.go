package scimuser

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/lineworks/scim"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

type model struct {
	crud.CommonFields
	UserName          types.String `tfsdk:"user_name"`
	Name              types.Object `tfsdk:"name"`
	ExternalID        types.String `tfsdk:"external_id"`
	NickName          types.String `tfsdk:"nick_name"`
	PreferredLanguage types.String `tfsdk:"preferred_language"`
	Timezone          types.String `tfsdk:"timezone"`
	Active            types.Bool   `tfsdk:"active"`
	AliasEmails       types.List   `tfsdk:"alias_emails"`
	PrivateEmail      types.String `tfsdk:"private_email"`
	WorkPhone         types.String `tfsdk:"work_phone"`
	MobilePhone       types.String `tfsdk:"mobile_phone"`
	MessengerID       types.String `tfsdk:"messenger_id"`
}

// The attribute names that are used in more than one place.
const (
	attrUserName     = "user_name"
	attrExternalID   = "external_id"
	attrExternalKey  = "external_key"
	attrNickName     = "nick_name"
	attrActive       = "active"
	attrAliases      = "alias_emails"
	attrPrivateEmail = "private_email"
	attrWorkPhone    = "work_phone"
	attrMobilePhone  = "mobile_phone"
	attrMessengerID  = "messenger_id"
)

type (
	table     = mapping.Table[model, scim.User]
	textField = attribute.TextField
)

var bindText = mapping.Bind[model, scim.User, types.String, jsonfield.Text]

// newTable binds the attributes to the API's fields. FormerLoginAliases are former logins that the server made aliases. They stay out of state.
func newTable(private crud.PrivateState) table {
	maxLength100 := attribute.MaxLength(100)
	return table{
		bindText(attrUserName, mapping.Required(attribute.LowerCaseAddress(attribute.LoginRule)), func(m *model, u *scim.User) (*types.String, *textField) { return &m.UserName, &u.UserName }),
		bindText(attrExternalID, mapping.Text(maxLength100), func(m *model, u *scim.User) (*types.String, *textField) { return &m.ExternalID, &u.ExternalID }),
		bindText(attrExternalKey, mapping.Text(attribute.ExternalKeyRule), func(m *model, u *scim.User) (*types.String, *textField) { return &m.ExternalKey, &u.ExternalKey }),
		bindText(attrNickName, mapping.Text(maxLength100, attribute.PersonNameRule), func(m *model, u *scim.User) (*types.String, *textField) { return &m.NickName, &u.NickName }),
		bindText("preferred_language", mapping.Text(validate.OneOf(scim.Languages...)).KeepIfOmitted(), func(m *model, u *scim.User) (*types.String, *textField) {
			return &m.PreferredLanguage, &u.PreferredLanguage
		}),
		bindText("timezone", mapping.Text().KeepIfOmitted(), func(m *model, u *scim.User) (*types.String, *textField) { return &m.Timezone, &u.Timezone }),
		bindText(attrPrivateEmail, mapping.RedactedInErrors(mapping.CaseInsensitiveText(attribute.AnyMailAddressRule)), func(m *model, u *scim.User) (*types.String, *textField) { return &m.PrivateEmail, &u.PrivateEmail }),
		bindText(attrWorkPhone, mapping.RedactedInErrors(mapping.Text(attribute.PhoneRule)), func(m *model, u *scim.User) (*types.String, *textField) { return &m.WorkPhone, &u.WorkPhone }),
		bindText(attrMobilePhone, mapping.RedactedInErrors(mapping.Text(attribute.PhoneRule)), func(m *model, u *scim.User) (*types.String, *textField) { return &m.MobilePhone, &u.MobilePhone }),
		bindText(attrMessengerID, mapping.Text(maxLength100), func(m *model, u *scim.User) (*types.String, *textField) { return &m.MessengerID, &u.MessengerID }),

		mapping.Bind("name", nameRules, func(m *model, u *scim.User) (*types.Object, *jsonfield.Field[scim.Name]) { return &m.Name, &u.Name }),
		mapping.Bind(attrActive, mapping.FlagWithDefault(true).KeepIfOmitted(), func(m *model, u *scim.User) (*types.Bool, *attribute.FlagField) { return &m.Active, &u.Active }),
		mapping.Bind(attrAliases, attribute.MemberAliases(private.FormerLoginAliases), func(m *model, u *scim.User) (*types.List, *attribute.TextsField) { return &m.AliasEmails, &u.Aliases }),
	}
}

type nameModel struct {
	Family types.String `tfsdk:"family_name"`
	Given  types.String `tfsdk:"given_name"`
}

var nameType = mapping.ObjectType(nameSchema)

var nameRules = mapping.ValueRules[types.Object, scim.Name]{
	Unknown: types.ObjectUnknown(nameType.AttrTypes),
	ToAPI: func(v types.Object) scim.Name {
		name := mapping.ObjectToStruct[nameModel](v)
		return scim.Name{Family: mapping.ToText(name.Family), Given: mapping.ToText(name.Given)}
	},
	FromAPI: func(name scim.Name) types.Object {
		return mapping.StructToObject(nameType, nameModel{Family: mapping.FromText(name.Family), Given: mapping.FromText(name.Given)})
	},
	Same: func(a, b scim.Name) bool { return a.Family.Same(b.Family) && a.Given.Same(b.Given) },
	// A part that the plan does not change stays as the server has it now.
	Merge: func(prior, planned, current scim.Name) scim.Name {
		if !prior.Family.Same(planned.Family) {
			current.Family = planned.Family
		}
		if !prior.Given.Same(planned.Given) {
			current.Given = planned.Given
		}
		return current
	},
	Check: func(inState, planned types.Object, at path.Path) diag.Diagnostics {
		prior, name := mapping.ObjectToStruct[nameModel](inState), mapping.ObjectToStruct[nameModel](planned)
		diags := slices.Concat(
			validate.Text(prior.Family, name.Family, at.AtName("family_name"), attribute.NamePartRule),
			validate.Text(prior.Given, name.Given, at.AtName("given_name"), attribute.NamePartRule))
		if diags.HasError() {
			return diags
		}
		return attribute.CheckFullName(prior.Family.ValueString()+prior.Given.ValueString(), name.Family, name.Given, at, "family_name", "given_name")
	},
}
