package member

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// Plan is the plan of one member.
type Plan struct {
	Profile
	// prior is nil for a create.
	prior *Profile
	rules ruleContext
}

// NewPlan depends on nothing but its arguments: Terraform plans again
// when it applies, and stops if the two plans differ.
func NewPlan(config Config, prior *Profile, known PrivateState, defaultDomain types.Int32) Plan {
	f := contextOf(config.Profile, known)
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

	p := Plan{Profile: f.table().Plan(config.Profile, prior, f.unmanaged), prior: prior, rules: f}
	p.DomainID = f.domain
	if prior != nil && config.ActivationDate.IsNull() && f.unmanaged.Has(otherWaitsPath) && !waitsForHire(toAPI(*prior, known), f.now) {
		p.ActivationDate = prior.ActivationDate
	}
	p.rules.lunarBirthday = p.BirthdayCalendarType.IsUnknown() && !config.BirthdayCalendarType.IsNull() || p.BirthdayCalendarType.ValueString() == "LUNAR"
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

func (p Plan) moves() bool {
	return p.prior != nil && !p.DomainID.IsUnknown() && !p.DomainID.Equal(p.prior.DomainID)
}

// Check returns the plan's errors and warnings. It may read the tenant's definitions and teams.
func (p Plan) Check(ctx context.Context, t *tenant.Tenant, config Config) diag.Diagnostics {
	var diags diag.Diagnostics
	if p.prior == nil {
		diags = warnOfCreate(config)
	} else {
		diags = warnOfUpdate(p)
	}
	if diags.Append(p.checkValues()...); diags.HasError() {
		return diags
	}
	return slices.Concat(diags, checkCustomValues(ctx, t, p), guardManagers(ctx, t, p))
}

func (p Plan) checkValues() diag.Diagnostics {
	diags := p.rules.table().Check(p.prior, p.Profile)
	// An unchanged list has not been checked, and names the old domain.
	if p.moves() && p.Organizations.Equal(p.prior.Organizations) {
		diags.Append(validate.Invalid(path.Root(attrOrganizations), fmt.Sprintf(
			"The member moves to domain %s, and their primary entry stays in domain %s. A move sets organizations: "+
				"give the primary entry the new domain, and do not ignore or unmanage organizations in this plan.", p.DomainID, p.prior.DomainID))...)
	}
	return diags
}

// checkCustomValues only warns of a key without a definition, which the same apply may create.
func checkCustomValues(ctx context.Context, t *tenant.Tenant, p Plan) diag.Diagnostics {
	var held lineworks.CustomValues
	if p.prior != nil && !p.moves() {
		held = customToAPI(p.prior.CustomProperties)
	}
	if p.DomainID.IsUnknown() && (p.prior != nil || t.DomainID != 0) {
		return nil
	}
	result := conform(ctx, t, p.DomainID.ValueInt32(), held, customToAPI(p.CustomProperties))
	for _, key := range result.undefined {
		if t.Registry.First("undefined property " + key) {
			result.diags.AddAttributeWarning(path.Root(AttrCustom), "The custom property "+key+" is not defined",
				"The domain has no custom property of that name. Unless it is defined by the time of the apply, LINE WORKS will refuse the value.")
		}
	}
	return result.diags
}
