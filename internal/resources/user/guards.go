package user

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/guard"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/object"
	"terraform-provider-lineworks/internal/resources/tenant"
)

// describe tells the rules that span resources which member a profile is.
func (p *profile) describe() guard.Object {
	name := mapping.Struct[nameModel](p.Name)
	return guard.Object{
		TypeName: typeName, Noun: "member", ID: p.ID.ValueString(), Label: p.label(), Loss: "deletes or suspends them, and a delete erases their chats",
		KeyPrefix: string(lineworks.ByExternalKey("")), IsPerson: true, Name: name.LastName.ValueString(), GivenName: name.FirstName.ValueString(),
		AlsoUnique: object.Addresses(types.StringNull(), p.AliasEmails),
		Identifiers: []guard.Identifier{
			{Kind: guard.Login, Attribute: attrEmail, Value: string(mapping.ToText(p.Email).Lower())},
			{Kind: guard.Key, Attribute: "external_key", Value: p.ExternalKey.ValueString()},
			{Kind: guard.Number, Attribute: "employee_number", Value: p.EmployeeNumber.ValueString()},
			{Kind: guard.Contact, Attribute: "private_email", Value: string(mapping.ToText(p.PrivateEmail).Lower())},
		},
	}
}

func (r *userResource) guardDestroy(ctx context.Context, state model, private mapping.Private) diag.Diagnostics {
	diags := r.PlanDestroy(ctx, state.describe(), private, r.onDestroy(state) == tenant.Abandon)
	switch r.onDestroy(state) {
	case tenant.Abandon:
		return diags
	case tenant.Suspend:
		diags.Append(tenant.WarnOfSuspension(state.label())...)
	case tenant.Delete:
		diags.Append(guard.Warn("This plan deletes members", "It deletes "+state.label()+". Their chats are lost at once and for good; "+
			`the account itself can be restored for 7 days. To keep the data, suspend them instead, with the provider's user_on_destroy = "suspend".`)...)
	case tenant.ForceDelete:
		diags.Append(guard.Warn("This plan deletes members for good",
			"It force-deletes "+state.label()+". Their chats, their data and the account are lost at once, with no way back.")...)
	}
	return append(diags, r.CountDeletion("members", state.ID.ValueString())...)
}

// warnOfCreate says how the new member will get in.
func warnOfCreate(config model) diag.Diagnostics {
	switch {
	case config.InitialPassword.IsUnknown() || config.InitialPassword.ValueString() != "":
	case config.PrivateEmail.IsUnknown() || config.PrivateEmail.ValueString() != "":
		return guard.Warn("This plan invites new members", "Unless the tenant uses SSO, creating "+config.label()+
			" mails an invitation to their private_email. To create a member without one, set "+firstPassword+".")
	case !config.ExternalKey.IsUnknown() && config.ExternalKey.ValueString() == "":
		return guard.Warn("A new member has no way to log in", "LINE WORKS is likely to refuse "+config.label()+". "+whatACreateNeeds)
	}
	return nil
}

func warnOfUpdate(p planned) diag.Diagnostics {
	label := p.prior.label()
	diags := slices.Concat(tenant.WarnOfNewLogin(label, p.prior.Email, p.Email), tenant.WarnOfNewKey(label, p.prior.ExternalKey, p.ExternalKey), warnOfWait(p))
	switch {
	case p.Suspended.Equal(p.prior.Suspended):
	case p.prior.Suspended.ValueBool():
		diags.Append(tenant.WarnOfLiftedSuspension(label, "suspended = false")...)
	case p.Suspended.ValueBool():
		diags.Append(tenant.WarnOfSuspension(label)...)
	}
	if p.moves() {
		diags.Append(guard.Warn("This plan moves members to another domain", "It moves "+label+
			". Their custom values in the old domain are erased, and they leave every team that organizations does not list again. Their groups and chats are kept.")...)
	}
	return diags
}
