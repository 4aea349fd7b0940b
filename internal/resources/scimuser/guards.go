package scimuser

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// describe identifies a member as lineworks_user does, so that the checks across resources cover both types.
func describe(m model, _ crud.GuardInput) guard.Object {
	name := mapping.ObjectToStruct[nameModel](m.Name)
	noLogin := types.StringNull() // The login is among the Identifiers instead.
	return guard.Object{
		DestroyEffect: "suspends them", IsPerson: true, Name: name.Family.ValueString(), GivenName: name.Given.ValueString(),
		OtherUniqueValues: attribute.UniqueAddresses(noLogin, m.AliasEmails),
		Identifiers: []guard.Identifier{
			{Kind: guard.KindLogin, Attribute: attrUserName, Value: string(mapping.ToText(m.UserName).Lower())},
			{Kind: guard.KindExternalKey, Attribute: attrExternalKey, Value: m.ExternalKey.ValueString()},
			{Kind: guard.KindEmployeeNumber, Attribute: attrExternalID, Value: m.ExternalID.ValueString()},
			{Kind: guard.KindPrivateEmail, Attribute: attrPrivateEmail, Value: string(mapping.ToText(m.PrivateEmail).Lower())},
		},
	}
}

func planDestroy(t *tenant.Tenant, o guard.Object, _ model, private *crud.PrivateState) (sendsNoRequest bool, diags diag.Diagnostics) {
	// SCIM cannot delete, so every setting but "abandon" means suspend, which counts towards max_deletions.
	if private.PlannedDestroy = t.UserOnDestroy.LessDestructive(tenant.Suspend); private.PlannedDestroy == tenant.Abandon {
		return true, nil
	}
	diags = guard.Warn("This plan suspends members instead of deleting them", "SCIM cannot delete, so destroying "+o.Label+
		" only suspends them. They cannot log in, and keep their data and their address. To take them back later, import them and set active = true.")
	return false, append(diags, t.CountTowardsMaxDeletions("members", o.ID)...)
}

func warnOfEffects(_ context.Context, _ *tenant.Tenant, prior, plan *model, _ crud.GuardInput) (diags diag.Diagnostics) {
	label := "a new member"
	if login := plan.UserName.ValueString(); prior != nil {
		label = "member " + prior.UserName.ValueString()
	} else if login != "" {
		label = "member " + login
	}
	mayBeSet := func(v types.String) bool { return v.IsUnknown() || v.ValueString() != "" }
	switch {
	case prior != nil:
		diags = append(tenant.WarnOfNewLogin(label, prior.UserName, plan.UserName), tenant.WarnOfNewKey(label, prior.ExternalKey, plan.ExternalKey)...)
	case mayBeSet(plan.PrivateEmail):
		diags = guard.Warn("This plan invites new members", "Unless the tenant uses SSO, creating "+label+" mails an invitation to their private_email.")
	default:
		diags = guard.Warn("A new member may have no way to log in", "LINE WORKS may refuse "+label+", who has no private_email. "+whatANewMemberNeeds)
	}
	if plan.Active.Equal(types.BoolValue(false)) && (prior == nil || !plan.Active.Equal(prior.Active)) {
		diags.Append(tenant.WarnOfSuspension(label)...)
	}
	if prior != nil && prior.Active.Equal(types.BoolValue(false)) && !plan.Active.Equal(prior.Active) {
		diags.Append(tenant.WarnOfLiftedSuspension(label, "active = true")...)
	}
	return diags
}
