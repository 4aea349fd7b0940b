// Package orgunit is lineworks_org_unit, its data sources, and lineworks_org_unit_parent.
package orgunit

import (
	"cmp"

	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// The attributes that are changed with the API's move call, not with PATCH.
const (
	attrParent = "parent_id"
	attrOrder  = "display_order"
)

// ChatRoom is the chat, mail and other attributes that teams (org units) share with groups. The limits are the longest description and the most aliases.
var chatRoomLimits = attribute.ChatRoomLimits{Description: 160, Aliases: 20}

var (
	parentSchema = mapping.OptionalText("The parent team." + attribute.ReferenceFormsSentence + " Omitted, the team is at the top level.")
	orderSchema  = mapping.OptionalInteger("The place among its siblings, from 1. It is sent when it changes and not refreshed, since the server may renumber siblings." + mapping.KeptIfOmittedSentence)
)

var attributes = attribute.ChatRoomSchema("team", chatRoomLimits, map[string]schema.Attribute{
	"name":          schema.StringAttribute{Required: true, MarkdownDescription: "The name, which need not be unique. At most 100 characters."},
	attrParent:      parentSchema,
	attrOrder:       orderSchema,
	"display_level": schema.Int32Attribute{Computed: true, MarkdownDescription: "The team's depth in the tree, from 1."},
	"i18n_names":    attribute.OptionalTranslationsSchema("The name"),
	"email":         mapping.OptionalText("The team's address. A new team without one is given one." + mapping.KeptIfOmittedSentence),
	"visible":       mapping.OptionalFlag("Whether the org chart shows the team. Defaults to `true`, and must be `false` under a hidden parent."),
	"members_allowed_to_use_org_unit_email_as_recipient": mapping.OptionalTexts("The members who may send mail to the team's address." + attribute.MemberReferenceFormsSentence),
	"members_allowed_to_use_org_unit_email_as_sender":    mapping.OptionalTexts("The members who may send mail from the team's address." + attribute.MemberReferenceFormsSentence),
})

// placement is embedded by the models of lineworks_org_unit and lineworks_org_unit_parent.
type placement struct {
	ParentID     types.String `tfsdk:"parent_id"`
	DisplayOrder types.Int32  `tfsdk:"display_order"`
}

type model struct {
	crud.CommonFields
	attribute.ChatRoom
	placement
	DisplayLevel types.Int32  `tfsdk:"display_level"`
	I18nNames    types.Map    `tfsdk:"i18n_names"`
	Email        types.String `tfsdk:"email"`
	Recipients   types.List   `tfsdk:"members_allowed_to_use_org_unit_email_as_recipient"`
	Senders      types.List   `tfsdk:"members_allowed_to_use_org_unit_email_as_sender"`
}

type apiTeam = lineworks.OrgUnit

var addressRule = validate.All(attribute.TenantAddressRule, validate.Pattern(`^[^@]{2,64}@`, "must have 2 to 64 characters before the @"),
	validate.Pattern(`^[A-Za-z0-9!#][\w!#-]*(\.[\w!#-]+)*@`, "may hold only letters, digits and . - _ ! # before the @, with no . - or _ first, and no dot last or twice in a row"))

// orderRules prefers the display_order in state to the one in a reply, since the server may renumber siblings.
func orderRules() mapping.ValueRules[types.Int32, *int32] {
	rules := attribute.DisplayOrder()
	rules.NormalizeReply = func(inState, reply *int32) *int32 { return cmp.Or(inState, reply) }
	return rules
}

func table(private crud.PrivateState) mapping.Table[model, apiTeam] {
	type api = apiTeam
	return append(attribute.ChatRoomTable(chatRoomLimits, func(m *model, a *api) (*attribute.ChatRoom, *lineworks.Room) { return &m.ChatRoom, &a.Room }),
		mapping.Bind("domain_id", attribute.UnchangeableDomainRules(), func(m *model, a *api) (*types.Int32, *attribute.IntField) { return &m.DomainID, &a.DomainID }),
		mapping.Bind("name", mapping.Required(mapping.Text(attribute.ObjectNameRule)), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.Name, &a.Name }),
		mapping.Bind("external_key", mapping.Text(attribute.ExternalKeyRule), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.ExternalKey, &a.ExternalKey }),
		mapping.Bind(attrParent, private.References.Rules(attribute.ToOrgUnit), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.ParentID, &a.ParentID }),
		mapping.Bind(attrOrder, orderRules(), func(m *model, a *api) (*types.Int32, *attribute.IntField) { return &m.DisplayOrder, &a.DisplayOrder }),
		// display_level cannot be configured, so it is always omitted, and has the server's value.
		mapping.Bind("display_level", mapping.Integer().KeepIfOmitted(), func(m *model, a *api) (*types.Int32, *attribute.IntField) { return &m.DisplayLevel, &a.DisplayLevel }),
		// HiddenLanguages are those that the server accepted but does not return. Their absence is not drift.
		mapping.Bind("i18n_names", attribute.I18nNames(private.HiddenLanguages), func(m *model, a *api) (*types.Map, *attribute.NamesField) { return &m.I18nNames, &a.I18nNames }),
		mapping.Bind("email", attribute.LowerCaseAddress(addressRule).KeepIfOmitted(), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.Email, &a.Email }),
		mapping.Bind("members_allowed_to_use_org_unit_email_as_recipient", private.References.UserListRules(), func(m *model, a *api) (*types.List, *attribute.UsersField) {
			return &m.Recipients, &a.Recipients
		}),
		mapping.Bind("members_allowed_to_use_org_unit_email_as_sender", private.References.UserListRules(), func(m *model, a *api) (*types.List, *attribute.UsersField) {
			return &m.Senders, &a.Senders
		}),
	)
}

func selfAndParentReferences(a apiTeam) []attribute.Reference {
	return []attribute.Reference{
		{Target: attribute.ToOrgUnit, ID: a.ID, ExternalKey: a.ExternalKey.Value},
		{Target: attribute.ToOrgUnit, ID: a.ParentID.Value, ExternalKey: a.ParentExternalKey},
	}
}

func mailReferences(a apiTeam) []attribute.Reference {
	return attribute.UserReferences(a.Recipients, a.Senders)
}
