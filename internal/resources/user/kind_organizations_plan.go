package user

import (
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/resources/check"
	"terraform-provider-lineworks/internal/resources/mapping"
)

const maxTeams = 30

// complete plans what the entries omit. An omitted list is one entry that omits everything.
func (p *posts) complete(config, prior types.List) types.List {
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

func (p *posts) completeOrganizations(config, prior types.List) types.List {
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
func (p *posts) planAddress(config, prior types.String) types.String {
	if !config.IsNull() || !prior.IsUnknown() && unlessLogin(mapping.ToText(prior), p.priorLogin) == "" {
		return config
	}
	return prior
}

func (p *posts) completeTeams(config, prior types.List) types.List {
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

func (p *posts) matchTeam(held []membershipModel, team types.String) membershipModel {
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
func (p *posts) planPrimaries(unmanagedPath string, config types.List, flags []primaryFlag) {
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

func (p *posts) check(prior, planned types.List, at path.Path) diag.Diagnostics {
	entries, held := mapping.Structs[organizationModel](planned), mapping.Structs[organizationModel](prior)
	diags := checkEntries(planned, at, "domain_id", func(i int) (attr.Value, types.Bool) { return entries[i].DomainID, entries[i].Primary })
	if diags.HasError() {
		return diags
	}
	if before := p.toAPI(prior); len(p.owned(before, p.toAPI(planned))) < len(before) {
		diags.AddAttributeWarning(at, "Posts in other domains are kept",
			"The plan shows them as if they went away, since it can hold no entries that the configuration lacks. They are unmanaged, and stay.")
	}
	noneSaysPrimary := !slices.ContainsFunc(entries, func(o organizationModel) bool { return !o.Primary.Equal(types.BoolValue(false)) })
	for i, o := range entries {
		here := at.AtListIndex(i)
		if unlessLogin(mapping.ToText(o.Email), p.login) != "" {
			diags.Append(check.Text(matchOrganization(held, o.DomainID).Email, o.Email, here.AtName("email"), check.MaxLength(90))...)
		}
		diags.Append(p.checkTeams(o.OrgUnits, here.AtName("org_units"))...)
		// What a PATCH does with another primary domain is undocumented, and a move without preserveGroup erases chats.
		if (o.Primary.ValueBool() || noneSaysPrimary && i == 0) && !o.DomainID.IsUnknown() && !p.domain.IsUnknown() && !o.DomainID.Equal(p.domain) {
			diags.Append(check.Invalid(here.AtName("domain_id"), fmt.Sprintf(
				"The primary entry is in domain %s, and the member in domain %s. Make the entry for the member's own domain primary, "+
					"or set the member's domain_id to %[1]s, which moves them.", o.DomainID, p.domain))...)
		}
	}
	return diags
}

func (p *posts) checkTeams(planned types.List, at path.Path) diag.Diagnostics {
	entries := mapping.Structs[membershipModel](planned)
	diags := check.Count(len(entries), maxTeams, at)
	diags.Append(checkEntries(planned, at, "org_unit_id", func(i int) (attr.Value, types.Bool) {
		if entries[i].OrgUnitID.IsUnknown() {
			return entries[i].OrgUnitID, entries[i].Primary
		}
		return mapping.FromText(p.teamID(mapping.ToText(entries[i].OrgUnitID))), entries[i].Primary
	})...)
	return diags
}

// checkEntries refuses an entry without a key, a repeated key and a second primary.
func checkEntries(list types.List, at path.Path, keyName string, entry func(i int) (key attr.Value, primary types.Bool)) diag.Diagnostics {
	var diags diag.Diagnostics
	var keys []attr.Value
	hasPrimary := false
	for i, element := range list.Elements() {
		here := at.AtListIndex(i)
		switch key, primary := entry(i); {
		case element.IsUnknown():
		case element.IsNull():
			diags.Append(check.Invalid(here, "An entry must not be null.")...)
		case key.IsNull():
			diags.Append(check.Given(types.StringNull(), here.AtName(keyName))...)
		case primary.ValueBool() && hasPrimary:
			diags.Append(check.Invalid(here.AtName("primary"), "An earlier entry is primary too, and only one can be.")...)
		case !key.IsUnknown() && slices.ContainsFunc(keys, key.Equal):
			diags.Append(check.Invalid(here.AtName(keyName), "An earlier entry has the same "+keyName+". Merge the two.")...)
		default:
			keys, hasPrimary = append(keys, key), hasPrimary || primary.ValueBool()
		}
	}
	return diags
}
