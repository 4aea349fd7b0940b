package member

import (
	"cmp"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// organizationModel is a member's level, address and team memberships in one domain.
type organizationModel struct {
	DomainID types.Int32  `tfsdk:"domain_id"`
	Primary  types.Bool   `tfsdk:"primary"`
	Email    types.String `tfsdk:"email"`
	LevelID  types.String `tfsdk:"level_id"`
	OrgUnits types.List   `tfsdk:"org_units"`
}

type membershipModel struct {
	OrgUnitID      types.String `tfsdk:"org_unit_id"`
	Primary        types.Bool   `tfsdk:"primary"`
	PositionID     types.String `tfsdk:"position_id"`
	IsManager      types.Bool   `tfsdk:"is_manager"`
	Visible        types.Bool   `tfsdk:"visible"`
	UseTeamFeature types.Bool   `tfsdk:"use_team_feature"`
}

var (
	organizationType = mapping.ObjectType(organizationSchema)
	membershipType   = mapping.ObjectType(membershipSchema)
)

// emptyIfLogin returns an organization's address in lower case, or "" if it is just the login: the server changes such an address along with the login.
func emptyIfLogin(address, login jsonfield.Text) jsonfield.Text {
	if mapping.SameAddress(address, login) {
		return ""
	}
	return address.Lower()
}

// toAPI converts the organizations attribute. r.level, r.position and so on each convert one nested attribute, and Field gives its API field.
// An empty list stands for the entry that the server adds for the member's own domain (orOwnDomainEntry).
func (r *organizationRules) toAPI(v types.List) organizationList {
	var list organizationList
	for _, o := range mapping.ListToStructs[organizationModel](v) {
		var memberships membershipList
		for _, m := range mapping.ListToStructs[membershipModel](o.OrgUnits) {
			memberships = append(memberships, lineworks.Membership{
				OrgUnitID:      mapping.ToText(m.OrgUnitID),
				Primary:        m.Primary.ValueBool(),
				PositionID:     r.position.Field(m.PositionID),
				IsManager:      r.isManager.Field(m.IsManager),
				Visible:        r.visible.Field(m.Visible),
				UseTeamFeature: r.useTeamFeature.Field(m.UseTeamFeature),
			})
		}
		list = append(list, lineworks.Organization{
			DomainID: cmp.Or(o.DomainID.ValueInt32(), r.memberDomain.ValueInt32()),
			Primary:  o.Primary.ValueBool(),
			Email:    emptyIfLogin(mapping.ToText(o.Email), r.login),
			LevelID:  r.level.Field(o.LevelID),
			OrgUnits: jsonfield.Set(withOnePrimary(memberships, membershipPrimaryFlag)),
		})
	}
	return withOnePrimary(r.orOwnDomainEntry(list), organizationPrimaryFlag)
}

func (r *organizationRules) fromAPI(list organizationList) types.List {
	return mapping.List(organizationType, r.orOwnDomainEntry(list), func(o lineworks.Organization) types.Object {
		return mapping.StructToObject(organizationType, r.organizationModel(o))
	})
}

func (r *organizationRules) organizationModel(o lineworks.Organization) organizationModel {
	return organizationModel{
		DomainID: types.Int32Value(o.DomainID),
		Primary:  types.BoolValue(o.Primary),
		Email:    mapping.FromText(o.Email),
		LevelID:  mapping.FromText(o.LevelID.Value),
		OrgUnits: mapping.List(membershipType, o.OrgUnits.Value, func(m lineworks.Membership) types.Object {
			return mapping.StructToObject(membershipType, r.membershipModel(m))
		}),
	}
}

func (r *organizationRules) membershipModel(m lineworks.Membership) membershipModel {
	return membershipModel{
		OrgUnitID:      mapping.FromText(m.OrgUnitID),
		Primary:        types.BoolValue(m.Primary),
		PositionID:     mapping.FromText(m.PositionID.Value),
		IsManager:      r.isManager.FromAPI(m.IsManager.Value),
		Visible:        r.visible.FromAPI(m.Visible.Value),
		UseTeamFeature: r.useTeamFeature.FromAPI(m.UseTeamFeature.Value),
	}
}
