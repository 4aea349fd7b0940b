package user

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/check"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/shortcut"
)

func (r *userResource) Plan(ctx context.Context, configured, stored types.Object, private mapping.Private, diags *diag.Diagnostics) shortcut.Planned {
	config, state := mapping.Struct[model](configured), mapping.Struct[model](stored)
	known, hasMemory := mapping.Recall[memory](ctx, private, diags)
	if configured.IsNull() {
		diags.Append(r.guardDestroy(ctx, state, private)...)
		known.PlannedDestroy = r.onDestroy(state)
		mapping.Remember(ctx, private, known, diags)
		return shortcut.Planned{}
	}
	var p planned
	if stored.IsNull() {
		p = planProfile(config, nil, known, r.PlannedDomain())
		if config.RestoreDeleted.ValueBool() {
			r.NoteRestore()
		}
		if diags.Append(r.PlanCreate(ctx, p.describe(), private, hasMemory)...); !diags.HasError() {
			diags.Append(warnOfCreate(config)...)
		}
	} else {
		p = planProfile(config, &state.profile, known, r.PlannedDomain())
		if diags.Append(r.PlanUpdate(ctx, state.describe(), p.describe().WithUnmanaged(p.facts.unmanaged), private)...); !diags.HasError() {
			diags.Append(warnOfUpdate(p)...)
		}
	}
	if diags.Append(p.check()...); diags.HasError() {
		return shortcut.Planned{}
	}
	diags.Append(r.checkCustomValues(ctx, p)...)
	diags.Append(r.guardManagers(ctx, p)...)
	// No write-only value may reach the plan.
	value := model{profile: p.profile, OnDestroy: config.OnDestroy, Timeouts: config.Timeouts, UnmanagedAttributes: types.ListNull(types.StringType)}.value()
	r.noteRelease(p, value)
	return shortcut.Planned{Value: value}
}

// planned is the plan of one member.
type planned struct {
	profile
	// prior is nil for a create.
	prior *profile
	facts facts
}

// planProfile depends on nothing but its arguments: Terraform plans again
// when it applies, and stops if the two plans differ.
func planProfile(config model, prior *profile, known memory, defaultDomain types.Int32) planned {
	f := factsOf(config.profile, known)
	f.unmanaged, f.now = mapping.NewUnmanaged(config.UnmanagedAttributes), known.ActivatedBy
	switch {
	case !config.DomainID.IsNull():
	case prior != nil:
		f.domain = prior.DomainID
	default:
		f.domain = domainOfNewMember(config.Organizations, defaultDomain)
	}
	if prior != nil {
		f.priorLogin = mapping.ToText(prior.Email)
	}

	p := planned{profile: f.table().Plan(config.profile, prior, f.unmanaged), prior: prior, facts: f}
	p.DomainID = f.domain
	if prior != nil && config.ActivationDate.IsNull() && f.unmanaged.Has(otherWaitsPath) && !waitsForHire(toAPI(*prior, known), f.now) {
		p.ActivationDate = prior.ActivationDate
	}
	p.facts.lunarBirthday = p.BirthdayCalendarType.IsUnknown() && !config.BirthdayCalendarType.IsNull() || p.BirthdayCalendarType.ValueString() == "LUNAR"
	p.ID, p.IsAdministrator = types.StringUnknown(), types.BoolUnknown()
	p.Status, p.SuspendedReason = types.StringUnknown(), types.StringUnknown()
	if prior != nil {
		p.ID, p.IsAdministrator = prior.ID, prior.IsAdministrator
		if p.Suspended.Equal(prior.Suspended) && p.ActivationDate.Equal(prior.ActivationDate) {
			p.Status, p.SuspendedReason = prior.Status, prior.SuspendedReason
		}
	}
	return p
}

// domainOfNewMember returns the domain that the primary organization names, if it names one.
func domainOfNewMember(organizations types.List, defaultDomain types.Int32) types.Int32 {
	if organizations.IsUnknown() || slices.ContainsFunc(organizations.Elements(), attr.Value.IsUnknown) {
		return types.Int32Unknown()
	}
	entries := mapping.Structs[organizationModel](organizations)
	primary := slices.IndexFunc(entries, func(o organizationModel) bool { return o.Primary.ValueBool() || o.Primary.IsUnknown() })
	if primary < 0 {
		primary = max(0, slices.IndexFunc(entries, func(o organizationModel) bool { return o.Primary.IsNull() }))
	}
	switch {
	case len(entries) > 1 && entries[primary].Primary.IsUnknown():
		return types.Int32Unknown()
	case len(entries) == 0 || entries[primary].DomainID.IsNull():
		return defaultDomain
	default:
		return entries[primary].DomainID
	}
}

func (p planned) moves() bool {
	return p.prior != nil && !p.DomainID.IsUnknown() && !p.DomainID.Equal(p.prior.DomainID)
}

func (p planned) check() diag.Diagnostics {
	diags := p.facts.table().Check(p.prior, p.profile)
	// An unchanged list has not been checked, and names the old domain.
	if p.moves() && p.Organizations.Equal(p.prior.Organizations) {
		diags.Append(check.Invalid(path.Root(attrOrganizations), fmt.Sprintf(
			"The member moves to domain %s, and their primary entry stays in domain %s. A move sets organizations: "+
				"give the primary entry the new domain, and do not ignore or unmanage organizations in this plan.", p.DomainID, p.prior.DomainID))...)
	}
	return diags
}

// checkCustomValues only warns of a key without a definition, which the same apply may create.
func (r *userResource) checkCustomValues(ctx context.Context, p planned) diag.Diagnostics {
	var held lineworks.CustomValues
	if p.prior != nil && !p.moves() {
		held = customToAPI(p.prior.CustomProperties)
	}
	if p.DomainID.IsUnknown() && (p.prior != nil || r.DomainID != 0) {
		return nil
	}
	result := conform(ctx, r.Tenant, p.DomainID.ValueInt32(), held, customToAPI(p.CustomProperties))
	for _, key := range result.undefined {
		if r.Ledger.First("undefined property " + key) {
			result.diags.AddAttributeWarning(path.Root(attrCustom), "The custom property "+key+" is not defined",
				"The domain has no custom property of that name. Unless it is defined by the time of the apply, LINE WORKS will refuse the value.")
		}
	}
	return result.diags
}
