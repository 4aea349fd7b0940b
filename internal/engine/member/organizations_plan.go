package member

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// complete plans what the entries omit. An omitted list is one entry that omits everything.
func (p *organizationRules) complete(config, prior types.List) types.List {
	if len(config.Elements()) > 0 {
		return p.completeOrganizations(config, prior)
	}
	blank := mapping.Object(organizationType, organizationModel{OrgUnits: types.ListNull(membershipType)})
	bare := p.completeOrganizations(types.ListValueMust(organizationType, []attr.Value{blank}), prior)
	switch {
	case config.IsNull():
		return bare
	// Terraform lets a configured [] be planned only as itself or as the prior value.
	case !prior.IsNull() && mapping.Known(bare) && p.kind().Same(p.toAPI(prior), p.toAPI(bare)):
		return prior
	default:
		return config
	}
}

func (p *organizationRules) completeOrganizations(config, prior types.List) types.List {
	entries, held := mapping.Structs[organizationModel](config), mapping.Structs[organizationModel](prior)
	primaries := make([]primaryFlag, len(entries))
	for i := range entries {
		o := &entries[i]
		if o.DomainID.IsNull() {
			o.DomainID = p.domain
		}
		before := matchOrganization(held, o.DomainID)
		// The address of a concurrent post ends when the member moves into it.
		if !o.DomainID.Equal(p.domain) || !before.Primary.Equal(types.BoolValue(false)) {
			o.Email = p.planAddress(o.Email, before.Email)
		}
		o.LevelID = p.level.Plan(o.LevelID, before.LevelID)
		o.OrgUnits = p.completeTeams(o.OrgUnits, before.OrgUnits)
		primaries[i] = primaryFlag{planned: &o.Primary, prior: before.Primary}
	}
	p.planPrimaries(attrOrganizations+".primary", config, primaries)
	return rebuild(config, organizationType, entries)
}

// matchOrganization returns the prior entry for a domain: null values if there is none, unknown ones if that cannot be told yet.
func matchOrganization(held []organizationModel, domain types.Int32) organizationModel {
	if domain.IsUnknown() && len(held) > 0 {
		return organizationModel{
			Primary: types.BoolUnknown(), Email: types.StringUnknown(), LevelID: types.StringUnknown(), OrgUnits: types.ListUnknown(membershipType),
		}
	}
	if i := slices.IndexFunc(held, func(o organizationModel) bool { return o.DomainID.Equal(domain) }); i >= 0 {
		return held[i]
	}
	return organizationModel{OrgUnits: types.ListNull(membershipType)}
}

// planAddress keeps an omitted address, unless it was only the login.
func (p *organizationRules) planAddress(config, prior types.String) types.String {
	if !config.IsNull() || !prior.IsUnknown() && unlessLogin(mapping.ToText(prior), p.priorLogin) == "" {
		return config
	}
	return prior
}

func (p *organizationRules) completeTeams(config, prior types.List) types.List {
	switch {
	case config.IsNull() && p.unmanaged.Unknown():
		return types.ListUnknown(membershipType)
	case config.IsNull() && p.unmanaged.Has(teamsPath):
		return prior
	case len(config.Elements()) == 0:
		return config
	}
	entries, held := mapping.Structs[membershipModel](config), mapping.Structs[membershipModel](prior)
	primaries := make([]primaryFlag, len(entries))
	for i := range entries {
		m := &entries[i]
		before := p.matchTeam(held, m.OrgUnitID)
		if prior.IsUnknown() || m.OrgUnitID.IsUnknown() && len(held) > 0 {
			unknown := types.BoolUnknown()
			before = membershipModel{Primary: unknown, PositionID: types.StringUnknown(), IsManager: unknown, Visible: unknown, UseTeamFeature: unknown}
		}
		m.PositionID = p.position.Plan(m.PositionID, before.PositionID)
		m.IsManager = p.isManager.Plan(m.IsManager, before.IsManager)
		m.Visible = p.visible.Plan(m.Visible, before.Visible)
		m.UseTeamFeature = p.useTeamFeature.Plan(m.UseTeamFeature, before.UseTeamFeature)
		primaries[i] = primaryFlag{planned: &m.Primary, prior: before.Primary}
	}
	p.planPrimaries(teamsPath+".primary", config, primaries)
	return rebuild(config, membershipType, entries)
}

func (p *organizationRules) matchTeam(held []membershipModel, team types.String) membershipModel {
	for _, m := range held {
		if p.teamID(mapping.ToText(m.OrgUnitID)) == p.teamID(mapping.ToText(team)) {
			return m
		}
	}
	return membershipModel{}
}

type primaryFlag struct {
	planned *types.Bool
	prior   types.Bool
}

// planPrimaries fills in the omitted flags. Where no entry is primary, the first that leaves it open is.
func (p *organizationRules) planPrimaries(unmanagedPath string, config types.List, flags []primaryFlag) {
	var omitted []*types.Bool
	settled, open := false, p.unmanaged.Unknown() || slices.ContainsFunc(config.Elements(), attr.Value.IsUnknown)
	for _, flag := range flags {
		if flag.planned.IsNull() {
			omitted = append(omitted, flag.planned)
			if p.unmanaged.Has(unmanagedPath) {
				*flag.planned = flag.prior
			}
		}
		settled, open = settled || flag.planned.ValueBool(), open || flag.planned.IsUnknown()
	}
	for i, flag := range omitted {
		switch {
		case open:
			*flag = types.BoolUnknown()
		case !flag.ValueBool():
			*flag = types.BoolValue(i == 0 && !settled)
		}
	}
}

// rebuild returns entries as a list. An entry of config that is null or unknown as a whole stays so.
func rebuild[S any](config types.List, t types.ObjectType, entries []S) types.List {
	elements := config.Elements()
	for i, element := range elements {
		if !element.IsNull() && !element.IsUnknown() {
			elements[i] = mapping.Object(t, entries[i])
		}
	}
	return types.ListValueMust(t, elements)
}
