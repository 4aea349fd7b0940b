package scimuser

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/object"
	"terraform-provider-lineworks/internal/resources/tenant"
)

// precious names a member as lineworks_user does, so that the guards hold between the two resources too.
func precious(m model) tenant.Precious {
	login := string(mapping.ToText(m.UserName).Lower())
	return tenant.Precious{
		Identifiers: []tenant.Identifier{
			{Attribute: attrUserName, SameAs: "email", Value: login},
			{Attribute: attrExternalKey, Value: string(mapping.ToText(m.ExternalKey).Normal())},
			{Attribute: attrExternalID, Value: string(mapping.ToText(m.ExternalID).Normal()), Repeats: true},
		},
		Fingerprint: login, OnlySuspended: true,
	}
}

func planDestroy(t *tenant.Tenant, p tenant.Precious, known *object.Memory) diag.Diagnostics {
	known.PlannedDestroy = t.UserOnDestroy.OrGentler(tenant.Suspend)
	diags := t.GuardDestroy(p, known.PlannedDestroy == tenant.Abandon)
	if known.PlannedDestroy == tenant.Abandon {
		return diags
	}
	diags.Append(t.WarnOnce("This plan suspends members instead of deleting them", "SCIM cannot delete, so destroying "+p.Label+
		" only suspends them. They cannot log in, and keep their data and their address. To take them back later, import them and set active = true.")...)
	return append(diags, t.CountDeletion("members", p.ID)...)
}

// warn says what a create or an update does to the person.
func warn(_ context.Context, t *tenant.Tenant, prior, plan *model, _ object.Facts) (diags diag.Diagnostics) {
	label := "a new member"
	if login := plan.UserName.ValueString(); prior != nil {
		label = "member " + prior.UserName.ValueString()
	} else if login != "" {
		label = "member " + login
	}
	mayBeSet := func(v types.String) bool { return v.IsUnknown() || v.ValueString() != "" }
	switch {
	case prior != nil && !plan.UserName.Equal(prior.UserName):
		diags = t.WarnOfNewLogin(label)
	case prior != nil:
	case mayBeSet(plan.PrivateEmail):
		diags = t.WarnOnce("This plan invites new members", "Unless the tenant uses SSO, creating "+label+" mails an invitation to their private_email.")
	case !mayBeSet(plan.ExternalKey):
		diags = t.WarnOnce("A new member may have no way to log in", "LINE WORKS may refuse "+label+". "+whatACreateNeeds)
	}
	if plan.Active.Equal(types.BoolValue(false)) && (prior == nil || !plan.Active.Equal(prior.Active)) {
		diags.Append(t.WarnOnce("This plan suspends members", "It suspends "+label+", who cannot log in until active is true again.")...)
	}
	return diags
}
