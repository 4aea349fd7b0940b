package user

import (
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/tenant"
)

// Topics of the ledger.
const (
	destroyedMembers = "members destroyed"
	createdMembers   = "members created"
	membersInState   = "members in state"
)

const othersToo = " This is said once, however many members it concerns."

// identifier is a value that tells who a member is.
type identifier struct{ attribute, value string }

func (i identifier) String() string { return fmt.Sprintf("%s %q", i.attribute, i.value) }

// identifiers returns those that are known and not empty.
func (p *profile) identifiers() []identifier {
	var known []identifier
	for _, i := range []identifier{
		{attrEmail, strings.ToLower(p.Email.ValueString())},
		{"external_key", p.ExternalKey.ValueString()},
		{"employee_number", p.EmployeeNumber.ValueString()},
	} {
		if i.value != "" {
			known = append(known, i)
		}
	}
	return known
}

// person is equal for two profiles that are plainly of one person.
func (p *profile) person() string {
	name := mapping.Struct[nameModel](p.Name)
	return fmt.Sprintf("%q %q %q %q", mapping.ToText(p.Email).Lower(), mapping.ToText(p.ExternalKey).Normal(),
		mapping.ToText(name.LastName).Normal(), mapping.ToText(name.FirstName).Normal())
}

// noteInState is how a tainted member is recognised: Terraform refreshes
// them, and then plans a create that carries no sign of the replacement.
func (r *userResource) noteInState(p profile) { r.Ledger.Claim(membersInState, p.person(), p.label()) }

func (r *userResource) warnOnce(diags *diag.Diagnostics, summary, detail string) {
	if r.Ledger.First(summary) {
		diags.AddWarning(summary, detail+othersToo)
	}
}

func (r *userResource) guardDestroy(state model) diag.Diagnostics {
	var diags diag.Diagnostics
	for _, i := range state.identifiers() {
		r.Ledger.Claim(destroyedMembers, i.String(), state.label())
	}
	diags.Append(r.refuseRekeying(state.profile, createdMembers)...)

	switch r.onDestroy(state) {
	case tenant.Abandon:
		return diags
	case tenant.Suspend:
	case tenant.Delete:
		r.warnOnce(&diags, "This plan deletes members", "It deletes "+state.label()+". Their chats are lost at once and for good; "+
			`the account itself can be restored for 7 days. To keep the data, suspend them instead, with the provider's user_on_destroy = "suspend".`)
	case tenant.ForceDelete:
		r.warnOnce(&diags, "This plan deletes members for good", "It force-deletes "+state.label()+". Their chats, their data and the account are lost at once, with no way back.")
	}
	diags.Append(r.CountDeletion("members", state.ID.ValueString())...)
	return diags
}

// refuseRekeying is called for both halves, since either may be planned first.
func (r *userResource) refuseRekeying(p profile, otherHalf string) diag.Diagnostics {
	for _, i := range p.identifiers() {
		if _, found := r.Ledger.Holder(otherHalf, i.String()); found {
			return diag.Diagnostics{diag.NewErrorDiagnostic("This plan destroys and creates the same member",
				fmt.Sprintf("A member that is destroyed and one that is created both have %s. That is one person under a new resource address, "+
					"and deleting them would erase their chats. %s\n\nIf they are two people, destroy the first in an apply of its own.", i, howToMove))}
		}
	}
	return nil
}

const howToMove = "If the resource's name or key has changed, say so:\n\n  moved {\n    from = lineworks_user.old\n    to   = lineworks_user.new\n  }"

// guardCreate is given hasMemory, because the second half of a -replace arrives as a create with private state.
func (r *userResource) guardCreate(config model, hasMemory bool) diag.Diagnostics {
	var diags diag.Diagnostics
	if hasMemory {
		diags.AddError("A member cannot be replaced", "Replacing "+config.label()+" would delete them, which erases their chats, and the new account would then collide with the deleted one. "+
			"Every attribute can be changed in place, so leave out -replace or replace_triggered_by.")
		return diags
	}
	for _, i := range config.identifiers() {
		// Employee numbers need not be unique.
		if _, taken := r.Ledger.Claim(createdMembers, i.String(), config.label()); taken && i.attribute != "employee_number" {
			diags.AddAttributeError(path.Root(i.attribute), "Two new members have the same "+i.attribute, fmt.Sprintf("This plan creates two members with %s, which must be unique.", i))
		}
	}
	diags.Append(r.refuseRekeying(config.profile, destroyedMembers)...)
	if _, held := r.Ledger.Holder(membersInState, config.person()); held && !diags.HasError() {
		diags.AddError("This member is in state already", "This plan creates "+config.label()+", whom state holds already. "+
			"If the resource is tainted, run terraform untaint: replacing a member would delete them and erase their chats. "+howToMove)
	}

	hasPassword := config.InitialPassword.IsUnknown() || config.InitialPassword.ValueString() != ""
	switch {
	case hasPassword:
	case config.PrivateEmail.IsUnknown() || config.PrivateEmail.ValueString() != "":
		r.warnOnce(&diags, "This plan invites new members", "Unless the tenant uses SSO, creating "+config.label()+
			" mails an invitation to their private_email. Set initial_password_wo to create a member without one.")
	case !config.ExternalKey.IsUnknown() && config.ExternalKey.ValueString() == "":
		r.warnOnce(&diags, "A new member has no way to log in", "LINE WORKS is likely to refuse "+config.label()+". "+whatACreateNeeds)
	}
	return diags
}

func (r *userResource) guardUpdate(p planned) diag.Diagnostics {
	var diags diag.Diagnostics
	if !p.Email.Equal(p.prior.Email) {
		r.warnOnce(&diags, "This plan changes logins", "It changes the login of "+p.prior.label()+
			". They are signed out within minutes and must use the new address, and mail to the old one stops arriving.")
	}
	if p.moves() {
		r.warnOnce(&diags, "This plan moves members to another domain", "It moves "+p.prior.label()+
			". Their custom values in the old domain are erased, and they leave every team that organizations does not list again. Their groups and chats are kept.")
	}
	return diags
}
