// Package orgunit is lineworks_org_unit, its data sources, and lineworks_org_unit_parent.
package orgunit

import (
	"cmp"

	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/check"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/object"
	"terraform-provider-lineworks/internal/resources/room"
)

// The attributes that go through a move.
const (
	attrParent = "parent_id"
	attrOrder  = "display_order"
)

var limits = room.Limits{Description: 160, Aliases: 20}

var (
	parentSchema = mapping.OptionalText("The parent team." + mapping.ByReference + " Omitted, the team is at the top level.")
	orderSchema  = mapping.OptionalInteger("The place among its siblings, from 1. It is sent when it changes and not refreshed, since the server may renumber siblings." + mapping.LeftAlone)
)

var attributes = room.Schema("team", limits, map[string]schema.Attribute{
	"name":          schema.StringAttribute{Required: true, MarkdownDescription: "The name, which need not be unique. At most 100 characters."},
	attrParent:      parentSchema,
	attrOrder:       orderSchema,
	"display_level": schema.Int32Attribute{Computed: true, MarkdownDescription: "The team's depth in the tree, from 1."},
	"i18n_names":    mapping.OptionalNames("The name"),
	"email":         mapping.OptionalText("The team's address. A new team without one is given one." + mapping.LeftAlone),
	"visible":       mapping.OptionalFlag("Whether the org chart shows the team. Defaults to `true`, and must be `false` under a hidden parent."),
	"members_allowed_to_use_org_unit_email_as_recipient": mapping.OptionalTexts("The members who may send mail to the team's address." + mapping.ByMemberReference),
	"members_allowed_to_use_org_unit_email_as_sender":    mapping.OptionalTexts("The members who may send mail from the team's address." + mapping.ByMemberReference),
})

// placement is embedded by a team and by a parent link.
type placement struct {
	ParentID     types.String `tfsdk:"parent_id"`
	DisplayOrder types.Int32  `tfsdk:"display_order"`
}

type model struct {
	object.Head
	room.Room
	placement
	DisplayLevel types.Int32  `tfsdk:"display_level"`
	I18nNames    types.Map    `tfsdk:"i18n_names"`
	Email        types.String `tfsdk:"email"`
	Recipients   types.List   `tfsdk:"members_allowed_to_use_org_unit_email_as_recipient"`
	Senders      types.List   `tfsdk:"members_allowed_to_use_org_unit_email_as_sender"`
}

type api = lineworks.OrgUnit

var addressRule = check.All(check.SharedAddress, check.Pattern(`^[^@]{2,64}@`, "must have 2 to 64 characters before the @"),
	check.Pattern(`^[A-Za-z0-9!#][\w!#-]*(\.[\w!#-]+)*@`, "may hold only letters, digits and . - _ ! # before the @, with no . - or _ first, and no dot last or twice in a row"))

func orderKind() mapping.Kind[types.Int32, *int32] {
	kind := mapping.Rank()
	kind.Respell = func(held, reply *int32) *int32 { return cmp.Or(held, reply) }
	return kind
}

func table(known object.Memory) mapping.Table[model, api] {
	return append(room.Table(limits, func(m *model, a *api) (*room.Room, *lineworks.Room) { return &m.Room, &a.Room }),
		mapping.Bind("domain_id", mapping.FixedDomain(), func(m *model, a *api) (*types.Int32, *object.IntField) { return &m.DomainID, &a.DomainID }),
		mapping.Bind("name", mapping.Required(mapping.Text(check.ObjectName)), func(m *model, a *api) (*types.String, *object.TextField) { return &m.Name, &a.Name }),
		mapping.Bind("external_key", mapping.Text(check.ExternalKey), func(m *model, a *api) (*types.String, *object.TextField) { return &m.ExternalKey, &a.ExternalKey }),
		mapping.Bind(attrParent, known.References.Kind(mapping.ToOrgUnit), func(m *model, a *api) (*types.String, *object.TextField) { return &m.ParentID, &a.ParentID }),
		mapping.Bind(attrOrder, orderKind(), func(m *model, a *api) (*types.Int32, *object.IntField) { return &m.DisplayOrder, &a.DisplayOrder }),
		mapping.Bind("display_level", mapping.Integer().OrServers(), func(m *model, a *api) (*types.Int32, *object.IntField) { return &m.DisplayLevel, &a.DisplayLevel }),
		mapping.Bind("i18n_names", mapping.Names(known.HiddenLanguages), func(m *model, a *api) (*types.Map, *object.NamesField) { return &m.I18nNames, &a.I18nNames }),
		mapping.Bind("email", mapping.Login(addressRule).OrServers(), func(m *model, a *api) (*types.String, *object.TextField) { return &m.Email, &a.Email }),
		mapping.Bind("members_allowed_to_use_org_unit_email_as_recipient", known.References.Users(), func(m *model, a *api) (*types.List, *object.UsersField) {
			return &m.Recipients, &a.Recipients
		}),
		mapping.Bind("members_allowed_to_use_org_unit_email_as_sender", known.References.Users(), func(m *model, a *api) (*types.List, *object.UsersField) {
			return &m.Senders, &a.Senders
		}),
	)
}

// treeReferences are the team itself and its parent.
func treeReferences(a api) []mapping.Reference {
	return []mapping.Reference{
		{Target: mapping.ToOrgUnit, ID: a.ID, ExternalKey: a.ExternalKey.Value},
		{Target: mapping.ToOrgUnit, ID: a.ParentID.Value, ExternalKey: a.ParentExternalKey},
	}
}

func mailReferences(a api) []mapping.Reference {
	return mapping.UserReferences(a.Recipients, a.Senders)
}
