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
	// flagPart, like textPart, has the rules for one scalar within an entry, which unmanaged_attributes can name by its Path.
	flagPart = mapping.Part[types.Bool, *bool]
)

const (
	orgUnitsAttributePath = attrOrganizations + ".org_units"
	isManagerPath         = orgUnitsAttributePath + ".is_manager"
	// otherDomainsPath, in unmanaged_attributes, keeps the member's organizations in domains that the configuration does not list.
	otherDomainsPath = attrOrganizations + ".other_domains"
)

// organizationRules converts, compares and merges a member's organizations attribute: one entry for each domain, with
// their job level and teams there. Entries are matched by domain, and teams by ID. ruleContext has the facts about the member and the operation.
type organizationRules struct {
	ruleContext
	level, position                    textPart
	isManager, visible, useTeamFeature flagPart
}

func (rc ruleContext) organizationRules() *organizationRules {
	return &organizationRules{
		ruleContext:    rc,
		level:          textPart{ValueRules: rc.References.Rules(attribute.ToLevel), Path: attrOrganizations + ".level_id", Unmanaged: rc.unmanagedAttributes},
		position:       textPart{ValueRules: rc.References.Rules(attribute.ToPosition), Path: orgUnitsAttributePath + ".position_id", Unmanaged: rc.unmanagedAttributes},
		isManager:      flagPart{ValueRules: mapping.FlagWithDefault(false), Path: isManagerPath, Unmanaged: rc.unmanagedAttributes},
		visible:        flagPart{ValueRules: mapping.FlagWithDefault(true), Path: orgUnitsAttributePath + ".visible", Unmanaged: rc.unmanagedAttributes},
		useTeamFeature: flagPart{ValueRules: mapping.FlagWithDefault(true), Path: orgUnitsAttributePath + ".use_team_feature", Unmanaged: rc.unmanagedAttributes},
	}
}

func (r *organizationRules) conversionAndComparisonRules() mapping.ValueRules[types.List, organizationList] {
	entries := r.organizationEntries()
	return mapping.ValueRules[types.List, organizationList]{
		Unknown: types.ListUnknown(organizationType),
		// PlanValue fills in what the configuration omits. NormalizeReply keeps the order and spelling of state, so that neither shows as drift.
		ToAPI: r.toAPI, FromAPI: r.fromAPI, PlanValue: r.complete, Check: r.check,
		// Same is not symmetric: a must be the older value, such as the prior one.
		Same: func(a, b organizationList) bool {
			return entries.Same(r.withoutUnmanagedDomains(a, b), r.orOwnDomainEntry(b))
		},
		Merge: func(prior, planned, current organizationList) organizationList {
			return withOnePrimary(entries.Merge(r.withoutUnmanagedDomains(prior, planned), planned, current), organizationPrimaryFlag)
		},
		NormalizeReply: func(inState, reply organizationList) organizationList {
			return entries.NormalizeReply(inState, withOnePrimary(r.orOwnDomainEntry(reply), organizationPrimaryFlag))
		},
	}
}

func (r *organizationRules) withoutUnmanagedDomains(prior, planned organizationList) organizationList {
	return slices.DeleteFunc(slices.Clone(r.orOwnDomainEntry(prior)), func(o lineworks.Organization) bool {
		_, named := r.organizationEntries().Find(r.orOwnDomainEntry(planned), o)
		return !named && !o.Primary && r.unmanagedAttributes.Has(otherDomainsPath)
	})
}

func (r *organizationRules) organizationEntries() mapping.Entries[lineworks.Organization, int32] {
	return mapping.Entries[lineworks.Organization, int32]{
		Key: func(o lineworks.Organization) int32 { return o.DomainID },
		SameEntry: func(a, b lineworks.Organization) bool {
			return a.Primary == b.Primary && mapping.SameAddress(a.Email, b.Email) &&
				r.level.Same(a.LevelID.Value, b.LevelID.Value) && r.membershipEntries().Same(a.OrgUnits.Value, b.OrgUnits.Value)
		},
		MergeEntry: r.mergeOrganization,
		NormalizeEntry: func(inState, reply lineworks.Organization) lineworks.Organization {
			// If a create or update (verifyingWrite) sent no address, the server picks one, which is no mismatch.
			if inState.Primary = reply.Primary; inState.Email != "" || !r.verifyingWrite {
				inState.Email = reply.Email
			}
			inState.LevelID = r.level.NormalizeReply(inState.LevelID, reply.LevelID)
			if reply.OrgUnits.Present {
				inState.OrgUnits.Value = r.membershipEntries().NormalizeReply(inState.OrgUnits.Value, withOnePrimary(reply.OrgUnits.Value, membershipPrimaryFlag))
			}
			return inState
		},
	}
}

func (r *organizationRules) mergeOrganization(prior, planned, current lineworks.Organization) lineworks.Organization {
	before, after := prior.OrgUnits.Value, planned.OrgUnits.Value
	if r.unmanagedAttributes.Has(orgUnitsAttributePath) && current.OrgUnits.Present {
		// With no change to merge, the server's teams are sent back as they are.
		before, after = current.OrgUnits.Value, current.OrgUnits.Value
	}
	return lineworks.Organization{
		DomainID: planned.DomainID,
		Primary:  planned.Primary,
		Email:    mapping.MergeText(prior.Email, planned.Email, current.Email),
		LevelID:  r.level.Merge(prior.LevelID, planned.LevelID, current.LevelID),
		OrgUnits: jsonfield.Set(withOnePrimary(r.membershipEntries().Merge(before, after, current.OrgUnits.Value), membershipPrimaryFlag)),
	}
}

func (r *organizationRules) resolveTeamID(reference jsonfield.Text) jsonfield.Text {
	return r.References.Resolve(attribute.ToOrgUnit, reference)
}

func (r *organizationRules) membershipEntries() mapping.Entries[lineworks.Membership, jsonfield.Text] {
	return mapping.Entries[lineworks.Membership, jsonfield.Text]{
		Key: func(m lineworks.Membership) jsonfield.Text { return r.resolveTeamID(m.OrgUnitID) },
		SameEntry: func(a, b lineworks.Membership) bool {
			return a.Primary == b.Primary && r.position.Same(a.PositionID.Value, b.PositionID.Value) &&
				r.isManager.Same(a.IsManager.Value, b.IsManager.Value) && r.visible.Same(a.Visible.Value, b.Visible.Value) &&
				r.useTeamFeature.Same(a.UseTeamFeature.Value, b.UseTeamFeature.Value)
		},
		MergeEntry: func(prior, planned, current lineworks.Membership) lineworks.Membership {
			return lineworks.Membership{
				OrgUnitID:      cmp.Or(current.OrgUnitID, planned.OrgUnitID),
				Primary:        planned.Primary,
				PositionID:     r.position.Merge(prior.PositionID, planned.PositionID, current.PositionID),
				IsManager:      r.isManager.Merge(prior.IsManager, planned.IsManager, current.IsManager),
				Visible:        r.visible.Merge(prior.Visible, planned.Visible, current.Visible),
				UseTeamFeature: r.useTeamFeature.Merge(prior.UseTeamFeature, planned.UseTeamFeature, current.UseTeamFeature),
			}
		},
		NormalizeEntry: func(inState, reply lineworks.Membership) lineworks.Membership {
			return lineworks.Membership{
				OrgUnitID:      inState.OrgUnitID,
				Primary:        reply.Primary,
				PositionID:     r.position.NormalizeReply(inState.PositionID, reply.PositionID),
				IsManager:      r.isManager.NormalizeReply(inState.IsManager, reply.IsManager),
				Visible:        r.visible.NormalizeReply(inState.Visible, reply.Visible),
				UseTeamFeature: r.useTeamFeature.NormalizeReply(inState.UseTeamFeature, reply.UseTeamFeature),
			}
		},
	}
}

func organizationPrimaryFlag(o *lineworks.Organization) *bool { return &o.Primary }
func membershipPrimaryFlag(m *lineworks.Membership) *bool     { return &m.Primary }

// withOnePrimary returns list with its first primary entry, or else its first entry, as the only primary one.
func withOnePrimary[E any](list jsonfield.List[E], primary func(*E) *bool) jsonfield.List[E] {
	list = slices.Clone(list)
	first := max(0, slices.IndexFunc(list, func(e E) bool { return *primary(&e) }))
	for i := range list {
		*primary(&list[i]) = i == first
	}
	return list
}

// orOwnDomainEntry returns list, or if it is empty the entry that the server adds for the member's own domain.
func (r *organizationRules) orOwnDomainEntry(list organizationList) organizationList {
	if len(list) > 0 {
		return list
	}
	return organizationList{{DomainID: r.memberDomain.ValueInt32(), Primary: true}}
}
