package scimuser

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/scim"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/diagnose"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

const (
	whatANewMemberNeeds  = "Without SSO, a new member needs private_email, for an invitation. With SSO, they may need external_key."
	whoCannotBeSuspended = "LINE WORKS may refuse to suspend a member who has yet to log in, one on leave, and an administrator."
	noHint               = ""
)

// write is one create or update in progress. Its Unapplied attributes are the planned changes that no reply has confirmed yet.
type write = crud.Write[model, scim.User]

func create(ctx context.Context, w *write) bool {
	body := w.CreateBody()
	// A member is created active, and suspended afterwards if the plan says so.
	body.Active = jsonfield.Set(new(true))
	created, err := w.SCIM.Create(ctx, body, func(candidate scim.User) bool { return matchesPlan(w, candidate) })
	if err != nil {
		reportFailedCreate(ctx, w, err)
		return false
	}
	// Check active in the reply only if the configuration asks for true.
	if !w.Planned.Active.Present || w.Planned.Suspended() {
		body.Active = attribute.FlagField{}
	}
	recordAndVerify(w, body, created)
	if w.Planned.Suspended() {
		// A member who has never logged in may read as inactive, so suspend them whatever the reply says.
		created.Active = attribute.FlagField{}
		patchOrReport(ctx, w, w.Table().Only(attrActive), created)
	}
	return true
}

// matchesPlan reports whether candidate is the member just sent. Every sent value must be present, or anyone with the login could match.
func matchesPlan(w *write, candidate scim.User) bool {
	compared := w.Table().Without(attrActive)
	return !candidate.Suspended() && len(compared.MismatchedInReply(w.Planned, candidate)) == 0 && len(sentButNotInReply(compared, w.Planned, candidate)) == 0
}

// reportFailedCreate searches for a conflicting member, because the API documents no status for a duplicate.
func reportFailedCreate(ctx context.Context, w *write, refusal error) {
	refusal = redactPersonalData(refusal, w.Planned)
	w.RetryLaterIfUniqueValueTaken(refusal)
	hint := ""
	if lineworks.IsRefused(refusal) {
		existing, attribute, err := findConflictingUser(ctx, w, scim.IsDuplicate(refusal))
		switch {
		case err != nil:
			hint = "Finding out whether another member has this user_name failed too: " + err.Error() + "."
		case attribute != "":
			reportConflict(w, existing, attribute, refusal)
			return
		case scim.IsDuplicate(refusal):
			hint = "No member that SCIM shows has this user_name or external_key. A team, a group or an alias may have the address, or a member deleted in the last 7 days."
		case w.Planned.PrivateEmail.Value == "" || w.Planned.ExternalKey.Value == "" && strings.Contains(strings.ToLower(refusal.Error()), "externalkey"):
			hint = whatANewMemberNeeds
		}
	}
	w.Diags.Append(apierror.WithHint("create "+w.Label(), refusal, hint, w.Unapplied.Names()...))
}

// findConflictingUser returns the member who has the planned user name or key, and the name of that attribute ("" if none).
func findConflictingUser(ctx context.Context, w *write, isDuplicate bool) (scim.User, string, error) {
	existing, found, err := w.SCIM.Find(ctx, w.Planned.UserName.Value)
	attribute := attrUserName
	if key := w.Planned.ExternalKey.Value; !found && err == nil && key != "" && isDuplicate {
		existing, found, err = w.SCIM.Find(ctx, lineworks.ByExternalKey(key))
		attribute = attrExternalKey
	}
	if !found {
		attribute = ""
	}
	return existing, attribute, err
}

func reportConflict(w *write, existing scim.User, attribute string, refusal error) {
	name, _, _ := strings.Cut(string(existing.UserName.Value), "@")
	suspended, restoreAdvice := "", ""
	if existing.Suspended() {
		suspended = " They are suspended, which is all that destroying a " + typeName + " does."
		restoreAdvice = "\n\nAfter the import, active = true takes them back, with their data. For someone else to have the " + attribute + ", delete the member in the Admin console."
	}
	w.Diags.AddAttributeError(path.Root(attribute), "Cannot create "+w.Label()+": the member already exists",
		fmt.Sprintf("%s.\n\nThe member %s has this %s.%s If that is the same person, import them:\n\n%s%s", strings.TrimSuffix(refusal.Error(), "."),
			existing.UserName.Value, attribute, suspended, diagnose.ImportBlock(typeName, name, existing.ID), restoreAdvice))
}

// update reads the member first. Whether a PATCH operation is an add or a replace, and the value in its filter, depend on the current values.
func update(ctx context.Context, w *write) {
	if !w.Read(ctx, w.SCIM.Find) {
		return
	}
	sending := w.UnappliedTable()
	others := sending.Without(attrActive)
	if !sending.Has(attrActive) || !w.Planned.Suspended() || len(others) == 0 {
		patchOrReport(ctx, w, sending, w.LatestReply)
		return
	}
	// A PATCH applies wholly or not at all. If it fails, the suspension is sent alone. If that is refused, the other changes are sent alone.
	err := sendPatch(ctx, w, sending, w.LatestReply)
	if err == nil {
		return
	}
	suspension := sending.Only(attrActive)
	suspensionErr := sendPatch(ctx, w, suspension, w.LatestReply)
	switch {
	case suspensionErr == nil:
		reportFailedPatch(w, others, err, "The member was suspended, in a request of its own. The other changes were not made.")
	case lineworks.IsRefused(suspensionErr):
		reportFailedPatch(w, suspension, suspensionErr, whoCannotBeSuspended)
		patchOrReport(ctx, w, others, w.LatestReply)
	default:
		reportFailedPatch(w, sending, suspensionErr, noHint)
	}
}

func patchOrReport(ctx context.Context, w *write, sending table, current scim.User) {
	err := sendPatch(ctx, w, sending, current)
	switch {
	case err == nil:
	case sending.Has(attrActive) && w.Planned.Suspended() && lineworks.IsRefused(err):
		reportFailedPatch(w, sending, err, whoCannotBeSuspended)
	case current.Suspended() && !sending.Has(attrActive) && lineworks.IsRefused(err) && !scim.IsDuplicate(err):
		reportFailedPatch(w, sending, err, tenant.SuspendedMayRefuseChanges)
	default:
		reportFailedPatch(w, sending, err, noHint)
	}
}

// sendPatch changes the attributes in sending, and records the reply if that works.
func sendPatch(ctx context.Context, w *write, sending table, member scim.User) error {
	var body scim.User
	reply, err := w.SCIM.Update(ctx, member, func(current scim.User) (from, to scim.User) {
		// An attribute counts as hidden by the server if this read omits it, and no earlier reply has included it. current gets its value from state.
		// That is skipped if the plan gives it a new value, since an add overwrites the old one. An add does not overwrite aliases, so they are never skipped.
		hidden := sending.Only(omittedWhenEmpty...).Without(w.SeenInReplies...).Without(sending.PresentIn(current).Names()...)
		hidden.Without(nonEmptyIn(hidden, w.Planned).Without(attrAliases).Names()...).CopyAPI(&current, w.Prior)

		body = sending.Body(w.Prior, w.Planned, current)
		// If the login changes back to one that the server kept as an alias, drop that alias.
		body.Aliases.Value = slices.DeleteFunc(body.Aliases.Value, func(alias jsonfield.Text) bool { return body.HasLogin(alias) && !w.Planned.HasAlias(alias) })
		return current, body
	})
	if err != nil {
		return redactPersonalData(err, w.Planned, member)
	}
	recordAndVerify(w, body, reply)
	return nil
}

func reportFailedPatch(w *write, sent table, err error, hint string) {
	w.RetryLaterIfUniqueValueTaken(err)
	w.Diags.Append(apierror.WithHint("update "+w.Label(), err, hint, sent.Names()...))
}

// redactPersonalData should be given the former values too, since PATCH filters contain them.
func redactPersonalData(err error, users ...scim.User) error {
	for _, u := range users {
		err = diagnose.MaskPersonalData(err, u.PrivateEmail.Value, u.WorkPhone.Value, u.MobilePhone.Value)
	}
	return err
}

// recordAndVerify compares a reply with what was sent. A missing value is an error if the previous
// read included the attribute. Otherwise the tenant may hide it, which is only a warning.
func recordAndVerify(w *write, sent, reply scim.User) {
	lacking := sentButNotInReply(w.Table(), sent, reply)
	// Set those that the previous read included to empty, so that VerifyLatestReply reports them.
	lacking.PresentIn(w.LatestReply).CopyAPI(&reply, w.Table().ToAPI(model{}))
	for _, attribute := range lacking.Without(lacking.PresentIn(w.LatestReply).Names()...).Names() {
		w.Diags.Append(guard.Warn("LINE WORKS does not show "+attribute, fmt.Sprintf("It accepted %s for %s, but its reply leaves that out. "+
			"The tenant may hide the item, or not let it be set (Manage Items, in the Admin console). State keeps the configured value, unconfirmed.", attribute, w.Label()))...)
	}
	w.RecordWrite(sent, reply)
	w.VerifyLatestReply(sent)
}

// destroy suspends the member, unless user_on_destroy is "abandon" now or was when the plan was made.
func destroy(ctx context.Context, t *tenant.Tenant, state model, private crud.PrivateState) diag.Diagnostics {
	if t.UserOnDestroy.LessDestructive(private.PlannedDestroy) == tenant.Abandon {
		return nil
	}
	action := "suspend member " + state.UserName.ValueString()
	err := t.SCIM.Suspend(ctx, mapping.ToText(state.ID))
	if errors.Is(err, scim.ErrInactive) {
		return diag.Diagnostics{diag.NewWarningDiagnostic("Check that "+state.UserName.ValueString()+" is suspended", err.Error()+
			".\n\nThey are no longer in state. They were most likely suspended already, but a member who has yet to log in may read the same, "+
			"and can still accept their invitation. The Admin console shows which.")}
	}
	if lineworks.IsRefused(err) {
		return diag.Diagnostics{apierror.WithHint(action, err, whoCannotBeSuspended+
			` They stay in state. To drop them and leave the account as it is, use terraform state rm, or the provider's user_on_destroy = "abandon".`)}
	}
	return crud.DiagsIfError(action, err)
}
