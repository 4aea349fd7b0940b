package restriction

import (
	"cmp"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

const (
	typeWithSpecifiedTeams = "ONLY_MY_AND_SPECIFIED_ORGUNIT"
	maxTeams               = 200
)

var restrictionTypes = []string{"ONLY_ME", "ONLY_MY_ORGUNIT", typeWithSpecifiedTeams}

var teamSchema = map[string]schema.Attribute{
	"org_unit_id":           mapping.RequiredEntryTextSchema("The team." + attribute.ReferenceFormsSentence),
	"include_sub_org_units": mapping.OptionalFlag("Whether its sub-teams are in sight too. Defaults to `false`."),
}

var attributes = map[string]schema.Attribute{
	"id":           schema.StringAttribute{Computed: true, MarkdownDescription: "The resource ID of the team, user type or member."},
	"org_unit_id":  mapping.OptionalText("The team whose members are restricted." + attribute.ReferenceFormsSentence + " Set one of this, `user_type_id` and `user_id`."),
	"user_type_id": mapping.OptionalText("The user type whose members are restricted." + attribute.ReferenceFormsSentence),
	"user_id":      mapping.OptionalText("The one member who is restricted." + attribute.MemberReferenceFormsSentence),
	"type":         schema.StringAttribute{Required: true, MarkdownDescription: "What they see: " + mapping.MarkdownCodeList(restrictionTypes) + "."},
	"org_units":    mapping.OptionalList("The other teams that they see, with `"+typeWithSpecifiedTeams+"`. At most 200, in any order.", teamSchema),
}

type model struct {
	crud.CommonFields
	OrgUnitID  types.String `tfsdk:"org_unit_id"`
	UserTypeID types.String `tfsdk:"user_type_id"`
	UserID     types.String `tfsdk:"user_id"`
	Type       types.String `tfsdk:"type"`
	OrgUnits   types.List   `tfsdk:"org_units"`
}

// owner returns the reference to the team, user type or member, as it is configured.
func (m model) owner() string {
	return cmp.Or(m.OrgUnitID.ValueString(), m.UserTypeID.ValueString(), m.UserID.ValueString())
}

// ownedRestriction is a limit on what members see of the org chart, with its owner: the team, user type or member that it applies to.
// Only one of the three is set. ownerKey and ownerLogin are the owner's external key and, for a member, login.
type ownedRestriction struct {
	lineworks.Restriction
	Team, UserType, User attribute.TextField
	ownerKey, ownerLogin jsonfield.Text
}

func (a ownedRestriction) owner() jsonfield.Text {
	return cmp.Or(a.Team.Value, a.UserType.Value, a.User.Value)
}

type (
	team  = lineworks.VisibleOrgUnit
	teams = jsonfield.List[team]
)

// table binds each attribute to its field in the API value. private.References has the IDs behind external keys and logins, so under
// its Rules two references are the same if they resolve to the same ID.
func table(private crud.PrivateState) mapping.Table[model, ownedRestriction] {
	type api = ownedRestriction
	return mapping.Table[model, api]{
		mapping.Bind("org_unit_id", private.References.Rules(attribute.ToOrgUnit), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.OrgUnitID, &a.Team }),
		mapping.Bind("user_type_id", private.References.Rules(attribute.ToUserType), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.UserTypeID, &a.UserType }),
		mapping.Bind("user_id", private.References.Rules(attribute.ToUser), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.UserID, &a.User }),
		mapping.Bind("type", mapping.Required(mapping.Text(validate.OneOf(restrictionTypes...))), func(m *model, a *api) (*types.String, *attribute.TextField) { return &m.Type, &a.Type }),
		mapping.Bind("org_units", teamsRules(private.References), func(m *model, a *api) (*types.List, *jsonfield.Field[teams]) { return &m.OrgUnits, &a.OrgUnits }),
	}
}

type teamModel struct {
	ID          types.String `tfsdk:"org_unit_id"`
	IncludeSubs types.Bool   `tfsdk:"include_sub_org_units"`
}

func teamsRules(refs attribute.References) mapping.ValueRules[types.List, teams] {
	id := func(t team) jsonfield.Text { return refs.Resolve(attribute.ToOrgUnit, t.ID) }
	entries := mapping.Entries[team, jsonfield.Text]{
		Key:       id,
		SameEntry: func(a, b team) bool { return a.IncludeSubOrgUnits == b.IncludeSubOrgUnits },
		MergeEntry: func(_, planned, _ team) team {
			return team{ID: id(planned), IncludeSubOrgUnits: planned.IncludeSubOrgUnits}
		},
		NormalizeEntry: func(inState, reply team) team {
			return team{ID: inState.ID, IncludeSubOrgUnits: reply.IncludeSubOrgUnits}
		},
	}
	return attribute.ObjectList(teamSchema, entries,
		func(t teamModel) team {
			return team{ID: mapping.ToText(t.ID), IncludeSubOrgUnits: t.IncludeSubs.ValueBool()}
		},
		func(t team) teamModel {
			return teamModel{mapping.FromText(t.ID), types.BoolValue(t.IncludeSubOrgUnits)}
		},
		func(t teamModel, at path.Path) diag.Diagnostics {
			return validate.Required(t.ID, at.AtName("org_unit_id"))
		}, maxTeams)
}

func referencesInReply(a ownedRestriction) []attribute.Reference {
	all := []attribute.Reference{
		{Target: attribute.ToOrgUnit, ID: a.Team.Value, ExternalKey: a.ownerKey},
		{Target: attribute.ToUserType, ID: a.UserType.Value, ExternalKey: a.ownerKey},
	}
	if a.User.Value != "" {
		all = append(all, attribute.Reference{Target: attribute.ToUser, ID: a.User.Value, ExternalKey: a.ownerKey, Login: a.ownerLogin})
	}
	for _, t := range a.OrgUnits.Value {
		all = append(all, attribute.Reference{Target: attribute.ToOrgUnit, ID: t.ID, ExternalKey: t.ExternalKey})
	}
	return all
}
