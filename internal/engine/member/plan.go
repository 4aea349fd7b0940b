package member

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

type Plan struct {
	Profile
	// prior is nil for a create.
	prior       *Profile
	ruleContext ruleContext
}

// NewPlan plans a member; prior is nil for a create. It reads neither clock nor API: Terraform plans again at apply, and stops if the plans differ.
func NewPlan(config Config, prior *Profile, private PrivateState, defaultDomain types.Int32) Plan {
	rc := newRuleContext(config.Profile, private)
	// ActivationSeenPassedAt stands in for the clock. It is when the activation date was first seen to have passed, and zero until then.
	rc.unmanagedAttributes, rc.now = mapping.NewUnmanaged(config.UnmanagedAttributes), private.ActivationSeenPassedAt
	switch {
	case !config.DomainID.IsNull():
	case prior != nil:
		rc.memberDomain = prior.DomainID
	default:
		rc.memberDomain = domainOfNewMember(config.Organizations, defaultDomain)
	}
	if prior != nil {
		rc.priorLogin = mapping.ToText(prior.Email)
	}

	p := Plan{Profile: rc.attributeTable().Plan(config.Profile, prior, rc.unmanagedAttributes), prior: prior, ruleContext: rc}
	p.DomainID = rc.memberDomain
	// The entry activation_date.other_than_hired_date in unmanaged_attributes leaves the date managed only while it makes the member wait for
	// a future hire date. Any other activation date is kept when the configuration omits it.
	if prior != nil && config.ActivationDate.IsNull() && rc.unmanagedAttributes.Has(activationOtherThanHireDatePath) && !activatesOnHireDate(toAPI(*prior, private), rc.now) {
		p.ActivationDate = prior.ActivationDate
	}
	// While a configured calendar is unknown, check the birthday as a lunar date, which allows 30 days in every month.
	p.ruleContext.lunarBirthday = p.BirthdayCalendarType.IsUnknown() && !config.BirthdayCalendarType.IsNull() || p.BirthdayCalendarType.ValueString() == "LUNAR"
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
	entries := mapping.ListToStructs[organizationModel](organizations)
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

func (p Plan) changesDomain() bool {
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
	return slices.Concat(diags, checkCustomValues(ctx, t, p), refuseSecondTeamManager(ctx, t, p))
}

func (p Plan) checkValues() diag.Diagnostics {
	diags := p.ruleContext.attributeTable().Check(p.prior, p.Profile)
	// Table.Check skips an unchanged organizations list, but after a move to another domain its primary entry would name the old one.
	if p.changesDomain() && p.Organizations.Equal(p.prior.Organizations) {
		diags.Append(validate.Invalid(path.Root(attrOrganizations), fmt.Sprintf(
			"The member moves to domain %s, and their primary entry stays in domain %s. A move sets organizations: "+
				"give the primary entry the new domain, and do not ignore or unmanage organizations in this plan.", p.DomainID, p.prior.DomainID))...)
	}
	return diags
}

// checkCustomValues checks custom_properties against the domain's definitions. An undefined key is only a warning, since this apply may define it.
func checkCustomValues(ctx context.Context, t *tenant.Tenant, p Plan) diag.Diagnostics {
	var inState lineworks.CustomValues
	if p.prior != nil && !p.changesDomain() {
		inState = customToAPI(p.prior.CustomProperties)
	}
	// An unknown domain cannot be checked, except for a new member when the provider names none: 0 then reads the token's domain.
	if p.DomainID.IsUnknown() && (p.prior != nil || t.DomainID != 0) {
		return nil
	}
	result := convertToDefinedTypes(ctx, t, p.DomainID.ValueInt32(), inState, customToAPI(p.CustomProperties))
	for _, key := range result.undefined {
		if t.Registry.IsFirstMention("undefined property " + key) {
			result.diags.AddAttributeWarning(path.Root(AttrCustomProperties), "The custom property "+key+" is not defined",
				"The domain has no custom property of that name. Unless it is defined by the time of the apply, LINE WORKS will refuse the value.")
		}
	}
	return result.diags
}

// GuardObject returns the member's identifiers, for the checks across resources in package guard.
func (p *Profile) GuardObject() guard.Object {
	name := mapping.ObjectToStruct[nameModel](p.Name)
	noLogin := types.StringNull() // The login is among the Identifiers instead.
	return guard.Object{
		TypeName: TypeName, Noun: "member", ID: p.ID.ValueString(), Label: p.Label(), DestroyEffect: "deletes or suspends them, and a delete erases their chats",
		KeyPrefix: string(lineworks.ByExternalKey("")), IsPerson: true, Name: name.LastName.ValueString(), GivenName: name.FirstName.ValueString(),
		OtherUniqueValues: attribute.UniqueAddresses(noLogin, p.AliasEmails),
		Identifiers: []guard.Identifier{
			{Kind: guard.KindLogin, Attribute: AttrEmail, Value: string(mapping.ToText(p.Email).Lower())},
			{Kind: guard.KindExternalKey, Attribute: "external_key", Value: p.ExternalKey.ValueString()},
			{Kind: guard.KindEmployeeNumber, Attribute: "employee_number", Value: p.EmployeeNumber.ValueString()},
			{Kind: guard.KindPrivateEmail, Attribute: "private_email", Value: string(mapping.ToText(p.PrivateEmail).Lower())},
		},
	}
}

func warnOfCreate(config Config) diag.Diagnostics {
	switch {
	case config.InitialPassword.IsUnknown() || config.InitialPassword.ValueString() != "":
	case config.PrivateEmail.IsUnknown() || config.PrivateEmail.ValueString() != "":
		return guard.Warn("This plan invites new members", "Unless the tenant uses SSO, creating "+config.Label()+
			" mails an invitation to their private_email. To create a member without one, set "+initialPasswordName+".")
	case !config.ExternalKey.IsUnknown() && config.ExternalKey.ValueString() == "":
		return guard.Warn("A new member has no way to log in", "LINE WORKS is likely to refuse "+config.Label()+". "+createRequirements)
	}
	return nil
}

func warnOfUpdate(p Plan) diag.Diagnostics {
	label := p.prior.Label()
	diags := slices.Concat(tenant.WarnOfNewLogin(label, p.prior.Email, p.Email), tenant.WarnOfNewKey(label, p.prior.ExternalKey, p.ExternalKey), warnOfActivation(p))
	switch {
	case p.Suspended.Equal(p.prior.Suspended):
	case p.prior.Suspended.ValueBool():
		diags.Append(tenant.WarnOfLiftedSuspension(label, "suspended = false")...)
	case p.Suspended.ValueBool():
		diags.Append(tenant.WarnOfSuspension(label)...)
	}
	if p.changesDomain() {
		diags.Append(guard.Warn("This plan moves members to another domain", "It moves "+label+
			". Their custom values in the old domain are erased, and they leave every team that organizations does not list again. Their groups and chats are kept. "+loginInNewDomainAdvice)...)
	}
	return diags
}
