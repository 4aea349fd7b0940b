package member

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// complete plans a member's organizations (their job level and teams in each domain). What an entry omits is planned as its default or, if
// unmanaged_attributes lists it, as its prior value. An omitted list is planned as one entry that omits everything.
func (r *organizationRules) complete(config, prior types.List) types.List {
	if len(config.Elements()) > 0 {
		return r.completeOrganizations(config, prior)
	}
	blank := mapping.StructToObject(organizationType, organizationModel{OrgUnits: types.ListNull(membershipType)})
	defaults := r.completeOrganizations(types.ListValueMust(organizationType, []attr.Value{blank}), prior)
	switch {
	case config.IsNull():
		return defaults
	// Terraform lets a configured [] be planned only as itself or as the prior value.
	case !prior.IsNull() && mapping.IsFullyKnown(defaults) && r.conversionAndComparisonRules().Same(r.toAPI(prior), r.toAPI(defaults)):
		return prior
	default:
		return config
	}
}

func (r *organizationRules) completeOrganizations(config, prior types.List) types.List {
	entries, inState := mapping.ListToStructs[organizationModel](config), mapping.ListToStructs[organizationModel](prior)
	primaries := make([]primaryFlag, len(entries))
	for i := range entries {
		o := &entries[i]
		if o.DomainID.IsNull() {
			o.DomainID = r.memberDomain
		}
		before := priorOrganization(inState, o.DomainID)
		// When the member moves into a domain that was secondary, their separate address there is not kept.
		if !o.DomainID.Equal(r.memberDomain) || !before.Primary.Equal(types.BoolValue(false)) {
			o.Email = r.planAddress(o.Email, before.Email)
		}
		o.LevelID = r.level.Plan(o.LevelID, before.LevelID)
		o.OrgUnits = r.completeTeams(o.OrgUnits, before.OrgUnits)
		primaries[i] = primaryFlag{planned: &o.Primary, prior: before.Primary}
	}
	r.planPrimaries(attrOrganizations+".primary", config, primaries)
	return replaceKnownEntries(config, organizationType, entries)
}

// priorOrganization returns the prior entry for a domain: null values if there is none, unknown ones if that cannot be told yet.
func priorOrganization(inState []organizationModel, domain types.Int32) organizationModel {
	if domain.IsUnknown() && len(inState) > 0 {
		return organizationModel{
			Primary: types.BoolUnknown(), Email: types.StringUnknown(), LevelID: types.StringUnknown(), OrgUnits: types.ListUnknown(membershipType),
		}
	}
	if i := slices.IndexFunc(inState, func(o organizationModel) bool { return o.DomainID.Equal(domain) }); i >= 0 {
		return inState[i]
	}
	return organizationModel{OrgUnits: types.ListNull(membershipType)}
}

// planAddress plans the member's address in one domain. An omitted address keeps its prior value, unless that was just the login.
func (r *organizationRules) planAddress(config, prior types.String) types.String {
	if !config.IsNull() || !prior.IsUnknown() && emptyIfLogin(mapping.ToText(prior), r.priorLogin) == "" {
		return config
	}
	return prior
}

func (r *organizationRules) completeTeams(config, prior types.List) types.List {
	switch {
	case config.IsNull() && r.unmanagedAttributes.Unknown():
		return types.ListUnknown(membershipType)
	case config.IsNull() && r.unmanagedAttributes.Has(orgUnitsAttributePath):
		return prior
	case len(config.Elements()) == 0:
		return config
	}
	entries, inState := mapping.ListToStructs[membershipModel](config), mapping.ListToStructs[membershipModel](prior)
	primaries := make([]primaryFlag, len(entries))
	for i := range entries {
		m := &entries[i]
		before := r.priorMembership(inState, m.OrgUnitID)
		if prior.IsUnknown() || m.OrgUnitID.IsUnknown() && len(inState) > 0 {
			unknown := types.BoolUnknown()
			before = membershipModel{Primary: unknown, PositionID: types.StringUnknown(), IsManager: unknown, Visible: unknown, UseTeamFeature: unknown}
		}
		m.PositionID = r.position.Plan(m.PositionID, before.PositionID)
		m.IsManager = r.isManager.Plan(m.IsManager, before.IsManager)
		m.Visible = r.visible.Plan(m.Visible, before.Visible)
		m.UseTeamFeature = r.useTeamFeature.Plan(m.UseTeamFeature, before.UseTeamFeature)
		primaries[i] = primaryFlag{planned: &m.Primary, prior: before.Primary}
	}
	r.planPrimaries(orgUnitsAttributePath+".primary", config, primaries)
	return replaceKnownEntries(config, membershipType, entries)
}

func (r *organizationRules) priorMembership(inState []membershipModel, team types.String) membershipModel {
	for _, m := range inState {
		if r.resolveTeamID(mapping.ToText(m.OrgUnitID)) == r.resolveTeamID(mapping.ToText(team)) {
			return m
		}
	}
	return membershipModel{}
}

// primaryFlag is one entry's primary attribute: where to plan it, and its value in state.
type primaryFlag struct {
	planned *types.Bool
	prior   types.Bool
}

// planPrimaries fills in the omitted primary flags. If no entry is primary, the first that omits the flag becomes so.
func (r *organizationRules) planPrimaries(unmanagedPath string, config types.List, flags []primaryFlag) {
	var omitted []*types.Bool
	hasPrimary, undecided := false, r.unmanagedAttributes.Unknown() || slices.ContainsFunc(config.Elements(), attr.Value.IsUnknown)
	for _, flag := range flags {
		if flag.planned.IsNull() {
			omitted = append(omitted, flag.planned)
			if r.unmanagedAttributes.Has(unmanagedPath) {
				*flag.planned = flag.prior
			}
		}
		hasPrimary, undecided = hasPrimary || flag.planned.ValueBool(), undecided || flag.planned.IsUnknown()
	}
	for i, flag := range omitted {
		switch {
		case undecided:
			*flag = types.BoolUnknown()
		case !flag.ValueBool():
			*flag = types.BoolValue(i == 0 && !hasPrimary)
		}
	}
}

// replaceKnownEntries returns entries as a list. An entry of config that is null or unknown as a whole stays so.
func replaceKnownEntries[S any](config types.List, t types.ObjectType, entries []S) types.List {
	elements := config.Elements()
	for i, element := range elements {
		if !element.IsNull() && !element.IsUnknown() {
			elements[i] = mapping.StructToObject(t, entries[i])
		}
	}
	return types.ListValueMust(t, elements)
}
