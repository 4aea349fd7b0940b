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

// Parts of messages about a failed create.
const (
	initialPasswordName = "initial_password_wo (in the org-chart module, initial_passwords)"
	createRequirements  = "Without SSO, a new member needs private_email, for an invitation, or " + initialPasswordName + ". With SSO, they need external_key."
	// HowToRestore ends an error about a member who was deleted in the last 7 days.
	HowToRestore        = "To bring the same person back, create the resource with restore_deleted = true and their external_key or employee_number. Their chats do not return."
	howToFreeLoginOrKey = "For someone else to have it, wait out the 7 days, or erase the deleted member for good in the Admin console."
)

// create reports whether the member exists afterwards. If so, w.diags holds the failures of the later steps.
func (w *write) create(ctx context.Context, config Config) bool {
	if !w.resolveRelations(ctx) || !w.convertCustomValues(ctx) {
		return false
	}
	body, sending := w.createBody(config.InitialPassword.ValueString(), config.ChangePasswordAtNextLogin.ValueBoolPointer())
	user, err := w.Client.CreateUser(ctx, body.User, func(candidate lineworks.User) bool { return w.matchesCreateRequest(body, candidate) })
	switch {
	case err == nil:
		w.setPriorFromReply(body, user)
	case !lineworks.IsRefused(err):
		w.reportFailure("create", err, noHint, sending)
		return false
	case !w.handleCreateConflict(ctx, config, err, sending):
		return false
	}
	w.applyChanges(ctx)
	return true
}

// createBody returns the planned member in the API's form, and a table of the attributes that this sends. Without a password, the member is invited.
func (w *write) createBody(password string, changeAtNextLogin *bool) (APIValue, table) {
	sending := w.managedChanges().Without(attrSuspended, attrLeaveOfAbsence)
	body := sending.Body(APIValue{}, w.Planned, APIValue{}) // There is no prior member, and none on the server to merge lists with.
	body.DomainID = w.Planned.DomainID
	if password != "" {
		body.PasswordConfig = lineworks.FirstPassword(password, changeAtNextLogin)
	}
	return body, sending
}

// setPriorFromReply treats the response to a create or restore as the prior state of an update. What still differs from
// the plan becomes w.Unapplied: attributes that a create cannot set, and defaults that the server added.
func (w *write) setPriorFromReply(sent APIValue, user lineworks.User) {
	w.recordWrite(sent, fromReply(user)) // This sets w.LatestReply.
	w.Planned.ID = user.ID
	all := w.attributeTable()
	w.Prior = all.NormalizeReply(w.Planned, w.LatestReply)
	// Forget which custom properties have a value on the server, so that a configured null causes no write.
	w.CustomKeysOnServer = nil
	// An attribute that was sent and that the response omits may be hidden by the tenant, so count it as applied.
	all.PresentIn(sent).Without(all.PresentIn(w.LatestReply).Names()...).CopyAPI(&w.Prior, w.Planned)
	w.Unapplied = w.managedChanges()
}

// matchesCreateRequest reports whether candidate is the member made by a create whose response was lost. A hire date that the server added is ignored.
func (w *write) matchesCreateRequest(body APIValue, candidate lineworks.User) bool {
	scratch := *w
	scratch.setPriorFromReply(body, candidate)
	differences := scratch.Unapplied.Without(attrSuspended, attrLeaveOfAbsence)
	if !body.HiredDate.Present {
		differences = differences.Without("hired_date")
	}
	return len(differences) == 0 && !candidate.IsSuspended && !candidate.IsAdministrator
}

// handleCreateConflict looks for a member with the same login or key, since the API documents no status or code for a duplicate.
// It restores a deleted one if restore_deleted allows, and returns true. Otherwise it reports why the create was refused.
func (w *write) handleCreateConflict(ctx context.Context, config Config, refusal error, sent table) bool {
	restore := config.RestoreDeleted.ValueBool()
	w.retryLaterIfTaken(refusal) // Another write of this apply may free the login or key.
	conflicting, err := w.findConflictingUsers(ctx, restore || lineworks.IsDuplicate(refusal))
	if err != nil {
		w.reportFailure("create", refusal, "Finding out whether another member has this login or external_key failed too: "+err.Error()+".", sent)
		return false
	}
	if i := slices.IndexFunc(conflicting, func(u lineworks.User) bool { return !u.IsDeleted }); i >= 0 {
		w.reportExistingConflict(conflicting[i])
		return false
	}
	otherPerson := slices.IndexFunc(conflicting, func(u lineworks.User) bool { return !w.isSamePerson(u) })
	switch {
	case len(conflicting) > 0 && !restore:
		w.reportDeletedConflict(conflicting[0], HowToRestore+" "+howToFreeLoginOrKey)
	case otherPerson >= 0:
		w.reportDeletedConflict(conflicting[otherPerson], "restore_deleted is set, but neither their external_key nor their employee_number matches, "+
			"so they may be someone else, whose mail and files the new member must not inherit. "+howToFreeLoginOrKey)
	case len(conflicting) > 0 && w.refuseIfInOtherDomain(config, conflicting[0]):
		// The error has been reported.
	case len(conflicting) > 0:
		return w.restore(ctx, config, conflicting[0].ID)
	case !lineworks.IsDuplicate(refusal):
		w.reportFailure("create", refusal, createRequirementsHint(config, refusal), sent)
	case restore && w.Planned.ExternalKey.Value != "":
		// No read finds the conflicting member. Undeleting by external key cannot restore a different person.
		return w.restore(ctx, config, lineworks.ByExternalKey(w.Planned.ExternalKey.Value))
	default:
		w.reportFailure("create", refusal, "No member that can be read has this login or external_key. A team, a group or an alias may have the address, "+
			"or a member deleted in the last 7 days. "+HowToRestore, sent)
	}
	return false
}

// findConflictingUsers returns the members, deleted or not, who have the planned login or external key.
// With searchListing, it also looks through the domain's deleted members if direct reads find nobody.
func (w *write) findConflictingUsers(ctx context.Context, searchListing bool) ([]lineworks.User, error) {
	var conflicting []lineworks.User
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
			conflicting = append(conflicting, user)
		}
	}
	if len(conflicting) > 0 || !searchListing {
		return conflicting, nil
	}
	// A direct read may answer 404 for a deleted member whom the listing still shows.
	deleted, err := w.DeletedMembers(ctx, w.Planned.Domain())
	return slices.DeleteFunc(deleted, func(u lineworks.User) bool {
		return !mapping.SameAddress(u.Email.Value, w.Planned.Email.Value) && (key == "" || !key.Same(u.ExternalKey.Value))
	}), err
}

// refuseIfInOtherDomain adds an error and returns true if restoring u would move them to a domain that the configuration does not name.
func (w *write) refuseIfInOtherDomain(config Config, u lineworks.User) bool {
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
			"Their address or key is taken. If a deleted member has it, and not this external_key or employee_number, they may be someone else. "+howToFreeLoginOrKey))
		return false
	}
	if config.InitialPassword.ValueString() != "" {
		w.diags.AddAttributeWarning(path.Root("initial_password_wo"), "A restored member keeps their password",
			"The API sets a password only on a new account, so initial_password_wo was not used for "+w.label+".")
	}
	// A restore sends no attributes, hence the empty APIValue. If the member came back in another domain, change nothing.
	if w.setPriorFromReply(APIValue{}, user); w.refuseIfInOtherDomain(config, user) {
		w.Unapplied = nil
	}
	return true
}

// conflictingAttribute returns the attribute whose planned value the existing member already has.
func (w *write) conflictingAttribute(existing lineworks.User) string {
	if key := w.Planned.ExternalKey.Value; key != "" && key.Same(existing.ExternalKey.Value) && !mapping.SameAddress(existing.Email.Value, w.Planned.Email.Value) {
		return "external_key"
	}
	return AttrEmail
}

func (w *write) reportExistingConflict(existing lineworks.User) {
	suspended := ""
	if existing.IsSuspended {
		suspended = " They are suspended, and an import leaves that as it is: lift it in the Admin console."
	}
	name, _, _ := strings.Cut(string(existing.Email.Value), "@")
	w.diags.AddAttributeError(path.Root(w.conflictingAttribute(existing)), "Cannot create "+w.label+": the member already exists",
		fmt.Sprintf("The member %s has this %s.%s If that is the same person, import them:\n\n%s\n\nThe address is the one after \"with\" above, also for a resource in a module.",
			existing.Email.Value, w.conflictingAttribute(existing), suspended, diagnose.ImportBlock(TypeName, name, existing.ID)))
}

func (w *write) reportDeletedConflict(existing lineworks.User, advice string) {
	w.diags.AddAttributeError(path.Root(w.conflictingAttribute(existing)), "Cannot create "+w.label+": a deleted member is in the way",
		fmt.Sprintf("The member %s was deleted in the last 7 days, and still has this %s.\n\n%s", existing.Email.Value, w.conflictingAttribute(existing), advice))
}

// createRequirementsHint returns createRequirements if that may be the reason: no call tells whether SSO is on.
func createRequirementsHint(config Config, refusal error) string {
	answer := strings.ToLower(refusal.Error())
	cannotLogIn := config.PrivateEmail.ValueString() == "" && config.InitialPassword.ValueString() == ""
	noKey := config.ExternalKey.ValueString() == ""
	saysMissing := slices.ContainsFunc([]string{"missing", "required", "externalkey", "sso"}, func(word string) bool { return strings.Contains(answer, word) })
	if cannotLogIn || noKey && saysMissing {
		return createRequirements
	}
	return ""
}
