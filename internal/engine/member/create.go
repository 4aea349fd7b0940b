package member

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/diagnose"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

const (
	firstPassword    = "initial_password_wo (in the org-chart module, initial_passwords)"
	whatACreateNeeds = "Without SSO, a new member needs private_email, for an invitation, or " + firstPassword + ". With SSO, they need external_key."
	HowToRestore     = "To bring the same person back, create the resource with restore_deleted = true and their external_key or employee_number. Their chats do not return."
	howToFree        = "For someone else to have it, wait out the 7 days, or erase the deleted member for good in the Admin console."
)

// create reports whether the member exists afterwards. If so, w.diags holds the failures of the later steps.
func (w *write) create(ctx context.Context, config Config) bool {
	if !w.resolveRelations(ctx) || !w.convertCustomValues(ctx) {
		return false
	}
	sending := w.changes().Without(attrSuspended, attrLeave)
	body := sending.Body(APIValue{}, w.Planned, APIValue{})
	body.DomainID = w.Planned.DomainID
	if password := config.InitialPassword.ValueString(); password != "" {
		body.PasswordConfig = lineworks.FirstPassword(password, config.ChangePasswordAtNextLogin.ValueBoolPointer())
	}

	user, err := w.Client.CreateUser(ctx, body.User, func(candidate lineworks.User) bool { return w.isTheOneSent(body, candidate) })
	switch {
	case err == nil:
		w.adopt(body, user)
	case !lineworks.IsRefused(err):
		w.fail("create", err, "", sending)
		return false
	case !w.handleCreateConflict(ctx, config, err, sending):
		return false
	}
	w.converge(ctx)
	return true
}

// adopt makes a reply the prior state, and lists what still differs from the
// plan: the steps that a create cannot take, and any default that the server added.
func (w *write) adopt(sent APIValue, user lineworks.User) {
	w.recordWrite(sent, fromReply(user))
	w.Planned.ID = user.ID
	all := w.table()
	w.Prior = all.NormalizeReply(w.Planned, w.Latest)
	w.CustomKeys = nil
	all.In(sent).Without(all.In(w.Latest).Names()...).CopyAPI(&w.Prior, w.Planned)
	w.Unapplied = w.changes()
}

// isTheOneSent allows for one value that the server may add: a hire date.
func (w *write) isTheOneSent(body APIValue, candidate lineworks.User) bool {
	trial := *w
	trial.adopt(body, candidate)
	differences := trial.Unapplied.Without(attrSuspended, attrLeave)
	if !body.HiredDate.Present {
		differences = differences.Without("hired_date")
	}
	return len(differences) == 0 && !candidate.IsSuspended && !candidate.IsAdministrator
}

// handleCreateConflict explains a refused create by who holds the address or key, and
// reports whether it restored them. A duplicate has no documented status or code.
func (w *write) handleCreateConflict(ctx context.Context, config Config, refusal error, sent table) bool {
	restore := config.RestoreDeleted.ValueBool()
	w.waitIfTaken(refusal)
	holders, err := w.findConflictingUsers(ctx, restore || lineworks.IsDuplicate(refusal))
	if err != nil {
		w.fail("create", refusal, "Finding out whether another member has this login or external_key failed too: "+err.Error()+".", sent)
		return false
	}
	if i := slices.IndexFunc(holders, func(u lineworks.User) bool { return !u.IsDeleted }); i >= 0 {
		w.explainLiving(holders[i])
		return false
	}
	stranger := slices.IndexFunc(holders, func(u lineworks.User) bool { return !w.isSamePerson(u) })
	switch {
	case len(holders) > 0 && !restore:
		w.explainDeleted(holders[0], HowToRestore+" "+howToFree)
	case stranger >= 0:
		w.explainDeleted(holders[stranger], "restore_deleted is set, but neither their external_key nor their employee_number matches, "+
			"so they may be someone else, whose mail and files the new member must not inherit. "+howToFree)
	case len(holders) > 0 && w.inOtherDomain(config, holders[0]):
	case len(holders) > 0:
		return w.restore(ctx, config, holders[0].ID)
	case !lineworks.IsDuplicate(refusal):
		w.fail("create", refusal, missingForCreate(config, refusal), sent)
	case restore && w.Planned.ExternalKey.Value != "":
		// No read shows the holder. Undeleting by key cannot reach anyone else.
		return w.restore(ctx, config, lineworks.ByExternalKey(w.Planned.ExternalKey.Value))
	default:
		w.fail("create", refusal, "No member that can be read has this login or external_key. A team, a group or an alias may have the address, "+
			"or a member deleted in the last 7 days. "+HowToRestore, sent)
	}
	return false
}

// findConflictingUsers returns the members, living or deleted, who have the address or
// the key.
func (w *write) findConflictingUsers(ctx context.Context, searchListing bool) ([]lineworks.User, error) {
	var holders []lineworks.User
	key := w.Planned.ExternalKey.Value
	references := []jsonfield.Text{w.Planned.Email.Value}
	if key != "" {
		references = append(references, lineworks.ByExternalKey(key))
	}
	for _, reference := range references {
		user, found, err := w.Client.FindUser(ctx, reference)
		if err != nil {
			return nil, err
		}
		if found {
			holders = append(holders, user)
		}
	}
	if len(holders) > 0 || !searchListing {
		return holders, nil
	}
	// A direct read may answer 404 for a deleted member whom the listing still shows.
	deleted, err := w.DeletedMembers(ctx, w.Planned.Domain())
	return slices.DeleteFunc(deleted, func(u lineworks.User) bool {
		return !mapping.SameAddress(u.Email.Value, w.Planned.Email.Value) && (key == "" || !key.Same(u.ExternalKey.Value))
	}), err
}

// inOtherDomain refuses a move that neither the configuration asks for nor the plan warned of.
func (w *write) inOtherDomain(config Config, u lineworks.User) bool {
	other := config.DomainID.IsNull() && u.Domain() != w.Planned.Domain()
	if other {
		w.diags.AddAttributeError(path.Root(AttrDomain), "Cannot restore "+w.label+" into another domain", fmt.Sprintf(
			"They belong to domain %[1]d. Set domain_id = %[1]d to keep them there, or domain_id = %d to move them, which erases their custom values.", u.Domain(), w.Planned.Domain()))
	}
	return other
}

func (w *write) isSamePerson(u lineworks.User) bool {
	same := func(a, b attribute.TextField) bool { return a.Value != "" && a.Value.Same(b.Value) }
	return same(w.Planned.ExternalKey, u.ExternalKey) || same(w.Planned.EmployeeNumber, u.EmployeeNumber)
}

func (w *write) restore(ctx context.Context, config Config, reference jsonfield.Text) bool {
	user, err := w.Client.UndeleteUser(ctx, reference)
	if err != nil {
		w.diags.Append(apierror.WithHint("restore "+w.label, err,
			"Their address or key is taken. If a deleted member has it, and not this external_key or employee_number, they may be someone else. "+howToFree))
		return false
	}
	if config.InitialPassword.ValueString() != "" {
		w.diags.AddAttributeWarning(path.Root("initial_password_wo"), "A restored member keeps their password",
			"The API sets a password only on a new account, so initial_password_wo was not used for "+w.label+".")
	}
	if w.adopt(APIValue{}, user); w.inOtherDomain(config, user) {
		w.Unapplied = nil
	}
	return true
}

// clash returns the attribute in which a holder stands in the way.
func (w *write) clash(holder lineworks.User) string {
	if key := w.Planned.ExternalKey.Value; key != "" && key.Same(holder.ExternalKey.Value) && !mapping.SameAddress(holder.Email.Value, w.Planned.Email.Value) {
		return "external_key"
	}
	return AttrEmail
}

func (w *write) explainLiving(holder lineworks.User) {
	suspended := ""
	if holder.IsSuspended {
		suspended = " They are suspended, and an import leaves that as it is: lift it in the Admin console."
	}
	name, _, _ := strings.Cut(string(holder.Email.Value), "@")
	w.diags.AddAttributeError(path.Root(w.clash(holder)), "Cannot create "+w.label+": the member already exists",
		fmt.Sprintf("The member %s has this %s.%s If that is the same person, import them:\n\n%s\n\nThe address is the one after \"with\" above, also for a resource in a module.",
			holder.Email.Value, w.clash(holder), suspended, diagnose.ImportBlock(TypeName, name, holder.ID)))
}

func (w *write) explainDeleted(holder lineworks.User, wayOut string) {
	w.diags.AddAttributeError(path.Root(w.clash(holder)), "Cannot create "+w.label+": a deleted member is in the way",
		fmt.Sprintf("The member %s was deleted in the last 7 days, and still has this %s.\n\n%s", holder.Email.Value, w.clash(holder), wayOut))
}

// missingForCreate returns whatACreateNeeds if that may be the reason: no call tells whether SSO is on.
func missingForCreate(config Config, refusal error) string {
	answer := strings.ToLower(refusal.Error())
	noWayIn := config.PrivateEmail.ValueString() == "" && config.InitialPassword.ValueString() == ""
	noKey := config.ExternalKey.ValueString() == ""
	saysMissing := slices.ContainsFunc([]string{"missing", "required", "externalkey", "sso"}, func(word string) bool { return strings.Contains(answer, word) })
	if noWayIn || noKey && saysMissing {
		return whatACreateNeeds
	}
	return ""
}
