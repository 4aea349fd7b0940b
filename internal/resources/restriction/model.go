package restriction

import (
	"cmp"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/check"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/object"
)

const (
	withSpecified = "ONLY_MY_AND_SPECIFIED_ORGUNIT"
	maxTeams      = 200
)

var restrictionTypes = []string{"ONLY_ME", "ONLY_MY_ORGUNIT", withSpecified}

var teamSchema = map[string]schema.Attribute{
	"org_unit_id":           mapping.EntryKey("The team." + mapping.ByReference),
	"include_sub_org_units": mapping.OptionalFlag("Whether its sub-teams are in sight too. Defaults to `false`."),
}

var attributes = map[string]schema.Attribute{
	"id":           schema.StringAttribute{Computed: true, MarkdownDescription: "The resource ID of the team or user type."},
	"org_unit_id":  mapping.OptionalText("The team whose members are restricted." + mapping.ByReference + " Set this or `user_type_id`."),
	"user_type_id": mapping.OptionalText("The user type whose members are restricted." + mapping.ByReference),
	"type":         schema.StringAttribute{Required: true, MarkdownDescription: "What they see: " + mapping.Quoted(restrictionTypes) + "."},
	"org_units":    mapping.OptionalList("The other teams that they see, with `"+withSpecified+"`. At most 200, in any order.", teamSchema),
}

type model struct {
	object.Head
	OrgUnitID  types.String `tfsdk:"org_unit_id"`
	UserTypeID types.String `tfsdk:"user_type_id"`
	Type       types.String `tfsdk:"type"`
	OrgUnits   types.List   `tfsdk:"org_units"`
}

// api is a restriction with its owner, of which it has one or the other.
type api struct {
	lineworks.Restriction
	Team, UserType object.TextField
	ownerKey       lineworks.Text
}

func (a api) owner() lineworks.Text { return cmp.Or(a.Team.Value, a.UserType.Value) }

type (
	team  = lineworks.VisibleOrgUnit
	teams = lineworks.List[team]
)

func table(known object.Memory) mapping.Table[model, api] {
	return mapping.Table[model, api]{
		mapping.Bind("org_unit_id", known.References.Kind(mapping.ToOrgUnit), func(m *model, a *api) (*types.String, *object.TextField) { return &m.OrgUnitID, &a.Team }),
		mapping.Bind("user_type_id", known.References.Kind(mapping.ToUserType), func(m *model, a *api) (*types.String, *object.TextField) { return &m.UserTypeID, &a.UserType }),
		mapping.Bind("type", mapping.Required(mapping.Text(check.OneOf(restrictionTypes...))), func(m *model, a *api) (*types.String, *object.TextField) { return &m.Type, &a.Type }),
		mapping.Bind("org_units", teamsKind(known.References), func(m *model, a *api) (*types.List, *lineworks.Field[teams]) { return &m.OrgUnits, &a.OrgUnits }),
	}
}

type teamModel struct {
	ID          types.String `tfsdk:"org_unit_id"`
	IncludeSubs types.Bool   `tfsdk:"include_sub_org_units"`
}

func teamsKind(known mapping.References) mapping.Kind[types.List, teams] {
	id := func(t team) lineworks.Text { return known.Resolve(mapping.ToOrgUnit, t.ID) }
	entries := mapping.Entries[team, lineworks.Text]{
		Key:       id,
		SameEntry: func(a, b team) bool { return a.IncludeSubOrgUnits == b.IncludeSubOrgUnits },
		MergeEntry: func(_, planned, _ team) team {
			return team{ID: id(planned), IncludeSubOrgUnits: planned.IncludeSubOrgUnits}
		},
		RespellEntry: func(held, reply team) team { return team{ID: held.ID, IncludeSubOrgUnits: reply.IncludeSubOrgUnits} },
	}
	return mapping.ObjectList(teamSchema, entries,
		func(t teamModel) team {
			return team{ID: mapping.ToText(t.ID), IncludeSubOrgUnits: t.IncludeSubs.ValueBool()}
		},
		func(t team) teamModel {
			return teamModel{mapping.FromText(t.ID), types.BoolValue(t.IncludeSubOrgUnits)}
		},
		func(t teamModel, at path.Path) diag.Diagnostics { return check.Given(t.ID, at.AtName("org_unit_id")) }, maxTeams)
}

func references(a api) []mapping.Reference {
	all := []mapping.Reference{
		{Target: mapping.ToOrgUnit, ID: a.Team.Value, ExternalKey: a.ownerKey},
		{Target: mapping.ToUserType, ID: a.UserType.Value, ExternalKey: a.ownerKey},
	}
	for _, t := range a.OrgUnits.Value {
		all = append(all, mapping.Reference{Target: mapping.ToOrgUnit, ID: t.ID, ExternalKey: t.ExternalKey})
	}
	return all
}
