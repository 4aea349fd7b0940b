package user

import (
	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/tenant"
)

func (p *profile) precious() tenant.Precious {
	login, key := mapping.ToText(p.Email).Lower(), mapping.ToText(p.ExternalKey).Normal()
	return tenant.Precious{
		TypeName: typeName, Noun: "member", ID: p.ID.ValueString(), Label: p.label(),
		Identifiers: []tenant.Identifier{
			{Attribute: attrEmail, Value: string(login)},
			{Attribute: "external_key", Value: string(key)},
			{Attribute: "employee_number", Value: p.EmployeeNumber.ValueString(), Repeats: true},
		},
		Fingerprint: string(login),
	}
}

func (r *userResource) guardDestroy(state model) diag.Diagnostics {
	diags := r.GuardDestroy(state.precious(), r.onDestroy(state) == tenant.Abandon)
	switch r.onDestroy(state) {
	case tenant.Abandon:
		return diags
	case tenant.Suspend:
	case tenant.Delete:
		diags.Append(r.WarnOnce("This plan deletes members", "It deletes "+state.label()+". Their chats are lost at once and for good; "+
			`the account itself can be restored for 7 days. To keep the data, suspend them instead, with the provider's user_on_destroy = "suspend".`)...)
	case tenant.ForceDelete:
		diags.Append(r.WarnOnce("This plan deletes members for good",
			"It force-deletes "+state.label()+". Their chats, their data and the account are lost at once, with no way back.")...)
	}
	return append(diags, r.CountDeletion("members", state.ID.ValueString())...)
}

func (r *userResource) guardCreate(config model, hasPrivateState bool) diag.Diagnostics {
	diags := r.GuardCreate(config.precious(), hasPrivateState)
	switch {
	case diags.HasError() || config.InitialPassword.IsUnknown() || config.InitialPassword.ValueString() != "":
	case config.PrivateEmail.IsUnknown() || config.PrivateEmail.ValueString() != "":
		diags.Append(r.WarnOnce("This plan invites new members", "Unless the tenant uses SSO, creating "+config.label()+
			" mails an invitation to their private_email. Set initial_password_wo to create a member without one.")...)
	case !config.ExternalKey.IsUnknown() && config.ExternalKey.ValueString() == "":
		diags.Append(r.WarnOnce("A new member has no way to log in", "LINE WORKS is likely to refuse "+config.label()+". "+whatACreateNeeds)...)
	}
	return diags
}

func (r *userResource) guardUpdate(p planned) diag.Diagnostics {
	diags := r.GuardUpdate(p.prior.precious(), p.precious())
	if !p.Email.Equal(p.prior.Email) {
		diags.Append(r.WarnOfNewLogin(p.prior.label())...)
	}
	if p.moves() {
		diags.Append(r.WarnOnce("This plan moves members to another domain", "It moves "+p.prior.label()+
			". Their custom values in the old domain are erased, and they leave every team that organizations does not list again. Their groups and chats are kept.")...)
	}
	return diags
}
