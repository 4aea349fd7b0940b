package member

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Describe tells the rules that span resources which member a profile is.
func (p *Profile) Describe() guard.Object {
	name := mapping.Struct[nameModel](p.Name)
	return guard.Object{
		TypeName: TypeName, Noun: "member", ID: p.ID.ValueString(), Label: p.Label(), Loss: "deletes or suspends them, and a delete erases their chats",
		KeyPrefix: string(lineworks.ByExternalKey("")), IsPerson: true, Name: name.LastName.ValueString(), GivenName: name.FirstName.ValueString(),
		AlsoUnique: attribute.UniqueAddresses(types.StringNull(), p.AliasEmails),
		Identifiers: []guard.Identifier{
			{Kind: guard.Login, Attribute: AttrEmail, Value: string(mapping.ToText(p.Email).Lower())},
			{Kind: guard.Key, Attribute: "external_key", Value: p.ExternalKey.ValueString()},
			{Kind: guard.Number, Attribute: "employee_number", Value: p.EmployeeNumber.ValueString()},
			{Kind: guard.Contact, Attribute: "private_email", Value: string(mapping.ToText(p.PrivateEmail).Lower())},
		},
	}
}

// warnOfCreate says how the new member will get in.
func warnOfCreate(config Config) diag.Diagnostics {
	switch {
	case config.InitialPassword.IsUnknown() || config.InitialPassword.ValueString() != "":
	case config.PrivateEmail.IsUnknown() || config.PrivateEmail.ValueString() != "":
		return guard.Warn("This plan invites new members", "Unless the tenant uses SSO, creating "+config.Label()+
			" mails an invitation to their private_email. To create a member without one, set "+firstPassword+".")
	case !config.ExternalKey.IsUnknown() && config.ExternalKey.ValueString() == "":
		return guard.Warn("A new member has no way to log in", "LINE WORKS is likely to refuse "+config.Label()+". "+whatACreateNeeds)
	}
	return nil
}

func warnOfUpdate(p Plan) diag.Diagnostics {
	label := p.prior.Label()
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
