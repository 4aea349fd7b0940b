package member

import (
	"cmp"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

type (
	organizationList = jsonfield.List[lineworks.Organization]
	membershipList   = jsonfield.List[lineworks.Membership]
	flagPart         = mapping.Part[types.Bool, *bool]
)

const (
	teamsPath     = attrOrganizations + ".org_units"
	isManagerPath = teamsPath + ".is_manager"
	// otherDomainsPath stands for the entries of domains that the configuration has none for.
	otherDomainsPath = attrOrganizations + ".other_domains"
)

// organizationRules holds the rules of organizations and of the teams inside. Entries are matched by domain and by team.
type organizationRules struct {
	ruleContext
	level, position                    textPart
	isManager, visible, useTeamFeature flagPart
}

func (f ruleContext) organizationRules() *organizationRules {
	return &organizationRules{
		ruleContext:    f,
		level:          textPart{ValueRules: f.References.Rules(attribute.ToLevel), Path: attrOrganizations + ".level_id", Unmanaged: f.unmanaged},
		position:       textPart{ValueRules: f.References.Rules(attribute.ToPosition), Path: teamsPath + ".position_id", Unmanaged: f.unmanaged},
		isManager:      flagPart{ValueRules: mapping.Flag(false), Path: isManagerPath, Unmanaged: f.unmanaged},
		visible:        flagPart{ValueRules: mapping.Flag(true), Path: teamsPath + ".visible", Unmanaged: f.unmanaged},
		useTeamFeature: flagPart{ValueRules: mapping.Flag(true), Path: teamsPath + ".use_team_feature", Unmanaged: f.unmanaged},
	}
}

func (p *organizationRules) kind() mapping.ValueRules[types.List, organizationList] {
	entries := p.organizations()
	return mapping.ValueRules[types.List, organizationList]{
		Unknown: types.ListUnknown(organizationType),
		ToAPI:   p.toAPI, FromAPI: p.fromAPI, Complete: p.complete, Check: p.check,
		Same: func(a, b organizationList) bool { return entries.Same(p.owned(a, b), p.orBare(b)) },
		Merge: func(prior, planned, current organizationList) organizationList {
			return onePrimary(entries.Merge(p.owned(prior, planned), planned, current), organizationPrimary)
		},
		NormalizeReply: func(held, reply organizationList) organizationList {
			return entries.NormalizeReply(held, onePrimary(p.orBare(reply), organizationPrimary))
		},
	}
}

// owned returns prior without the entries that are unmanaged because planned has none for their domain.
func (p *organizationRules) owned(prior, planned organizationList) organizationList {
	return slices.DeleteFunc(slices.Clone(p.orBare(prior)), func(o lineworks.Organization) bool {
		_, named := p.organizations().Find(p.orBare(planned), o)
		return !named && !o.Primary && p.unmanaged.Has(otherDomainsPath)
	})
}

func (p *organizationRules) organizations() mapping.Entries[lineworks.Organization, int32] {
	return mapping.Entries[lineworks.Organization, int32]{
		Key: func(o lineworks.Organization) int32 { return o.DomainID },
		SameEntry: func(a, b lineworks.Organization) bool {
			return a.Primary == b.Primary && mapping.SameAddress(a.Email, b.Email) &&
				p.level.Same(a.LevelID.Value, b.LevelID.Value) && p.teams().Same(a.OrgUnits.Value, b.OrgUnits.Value)
		},
		MergeEntry: p.mergeOrganization,
		NormalizeEntry: func(held, reply lineworks.Organization) lineworks.Organization {
			if held.Primary = reply.Primary; held.Email != "" || !p.verifyingWrite {
				held.Email = reply.Email
			}
			held.LevelID = p.level.NormalizeReply(held.LevelID, reply.LevelID)
			if reply.OrgUnits.Present {
				held.OrgUnits.Value = p.teams().NormalizeReply(held.OrgUnits.Value, onePrimary(reply.OrgUnits.Value, membershipPrimary))
			}
			return held
		},
	}
}

func (p *organizationRules) mergeOrganization(prior, planned, current lineworks.Organization) lineworks.Organization {
	before, after := prior.OrgUnits.Value, planned.OrgUnits.Value
	if p.unmanaged.Has(teamsPath) && current.OrgUnits.Present {
		before, after = current.OrgUnits.Value, current.OrgUnits.Value
	}
	return lineworks.Organization{
		DomainID: planned.DomainID,
		Primary:  planned.Primary,
		Email:    mapping.MergeText(prior.Email, planned.Email, current.Email),
		LevelID:  p.level.Merge(prior.LevelID, planned.LevelID, current.LevelID),
		OrgUnits: jsonfield.Set(onePrimary(p.teams().Merge(before, after, current.OrgUnits.Value), membershipPrimary)),
	}
}

func (p *organizationRules) teamID(reference jsonfield.Text) jsonfield.Text {
	return p.References.Resolve(attribute.ToOrgUnit, reference)
}

func (p *organizationRules) teams() mapping.Entries[lineworks.Membership, jsonfield.Text] {
	return mapping.Entries[lineworks.Membership, jsonfield.Text]{
		Key: func(m lineworks.Membership) jsonfield.Text { return p.teamID(m.OrgUnitID) },
		SameEntry: func(a, b lineworks.Membership) bool {
			return a.Primary == b.Primary && p.position.Same(a.PositionID.Value, b.PositionID.Value) &&
				p.isManager.Same(a.IsManager.Value, b.IsManager.Value) && p.visible.Same(a.Visible.Value, b.Visible.Value) &&
				p.useTeamFeature.Same(a.UseTeamFeature.Value, b.UseTeamFeature.Value)
		},
		MergeEntry: func(prior, planned, current lineworks.Membership) lineworks.Membership {
			return lineworks.Membership{
				OrgUnitID:      cmp.Or(current.OrgUnitID, planned.OrgUnitID),
				Primary:        planned.Primary,
				PositionID:     p.position.Merge(prior.PositionID, planned.PositionID, current.PositionID),
				IsManager:      p.isManager.Merge(prior.IsManager, planned.IsManager, current.IsManager),
				Visible:        p.visible.Merge(prior.Visible, planned.Visible, current.Visible),
				UseTeamFeature: p.useTeamFeature.Merge(prior.UseTeamFeature, planned.UseTeamFeature, current.UseTeamFeature),
			}
		},
		NormalizeEntry: func(held, reply lineworks.Membership) lineworks.Membership {
			return lineworks.Membership{
				OrgUnitID:      held.OrgUnitID,
				Primary:        reply.Primary,
				PositionID:     p.position.NormalizeReply(held.PositionID, reply.PositionID),
				IsManager:      p.isManager.NormalizeReply(held.IsManager, reply.IsManager),
				Visible:        p.visible.NormalizeReply(held.Visible, reply.Visible),
				UseTeamFeature: p.useTeamFeature.NormalizeReply(held.UseTeamFeature, reply.UseTeamFeature),
			}
		},
	}
}

func organizationPrimary(o *lineworks.Organization) *bool { return &o.Primary }
func membershipPrimary(m *lineworks.Membership) *bool     { return &m.Primary }

// onePrimary returns list with its first primary entry, or else its first entry, as the only primary one.
func onePrimary[E any](list jsonfield.List[E], primary func(*E) *bool) jsonfield.List[E] {
	list = slices.Clone(list)
	first := max(0, slices.IndexFunc(list, func(e E) bool { return *primary(&e) }))
	for i := range list {
		*primary(&list[i]) = i == first
	}
	return list
}

// orBare returns, for no entries, the one that the server adds.
func (p *organizationRules) orBare(list organizationList) organizationList {
	if len(list) > 0 {
		return list
	}
	return organizationList{{DomainID: p.domain.ValueInt32(), Primary: true}}
}
