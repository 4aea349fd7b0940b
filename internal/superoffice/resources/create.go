package resources

import (
	"context"
	"errors"
	"fmt"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/tfkit/diagnose"
)

// create reports whether the user exists afterwards.
func (w *write) create(ctx context.Context) bool {
	// Check the name first. That avoids creating a person record for nothing, and proves that a user found after a lost reply is new.
	existing, taken, err := w.client.UserByName(ctx, w.plan.Name.ValueString(), api.Cached)
	if taken {
		w.nameIsTaken(existing)
	}
	// If the users cannot be listed, go on: the server still refuses a duplicate name.
	if taken || !errors.Is(err, api.ErrNoList) && !w.ok("create", err) {
		return false
	}
	// personUnapplied holds the configured values of person. If there are any, that record must be created before the user.
	personID, isNew := w.plan.PersonID.ValueInt32(), len(w.personUnapplied) > 0
	if isNew {
		if personID, err = w.createPerson(ctx); !w.ok("create the person of", err, "person") {
			return false
		}
	}
	if err := w.post(ctx, personID); err != nil {
		if refused := w.explainCreate(ctx, err, personID); isNew && refused {
			w.rollBackPerson(ctx, personID)
		} else if isNew {
			w.diags.Append(orphanedPersonWarning(personID, "It is not known whether the user was."))
		}
		return false
	}
	w.verifyPerson()
	w.setPassword(ctx)
	// setPassword empties w.password if it succeeds.
	w.private.PasswordPending = w.password != ""
	// This does nothing unless the plan has retired = true.
	w.setRetired(ctx, true)
	return true
}

// post fills in the server's template, saves it and verifies the reply.
func (w *write) post(ctx context.Context, personID int32) error {
	userType := w.plan.typeOrInternal()
	template, err := w.client.Template(ctx, userType, personID)
	if err != nil {
		return err
	}
	if len(template.LicenseOwners.Value) == 0 && len(w.planned.Licenses.Value) > 0 {
		// The defaults may lack the list of licences, so fetch it separately.
		owners, err := w.client.Licenses(ctx)
		if err != nil {
			return err
		}
		// Assigning(nil) lists every licence as not assigned.
		template.LicenseOwners = jsonfield.Set(owners.Assigning(nil))
	}
	// Treat the template's licences as the prior ones, so that those which the configuration does not list are taken away.
	w.private.Licenses = w.private.Licenses.afterReply(nil, template)
	w.priorRecord.Licenses = table(w.private).NormalizeReply(record{}, recordOf(template)).Licenses
	// Send every planned value, even an empty one, so that the server's default does not replace it.
	body, sent, err := w.body(ctx, table(w.private).In(w.planned).Without("retired"), template)
	if err != nil {
		return err
	}
	asked := body
	body.Type, body.Person = jsonfield.Set(userType), template.Person
	body.UserName, body.NickName, body.Rank = body.UserName.Or(template.UserName), body.NickName.Or(template.NickName), body.Rank.Or(template.Rank)
	body.LicenseOwners = body.LicenseOwners.Or(template.LicenseOwners)
	fields := customValues{}
	maps.Copy(fields, template.CustomFields.Value)
	maps.Copy(fields, body.CustomFields.Value)
	body.CustomFields = jsonfield.Set(fields)

	created, err := w.client.CreateUser(ctx, body, func(candidate api.User) bool {
		// After a lost reply, a user linked to the person created just now must be ours. With an existing person, compare the other values too.
		return candidate.PersonID() == personID && (len(w.personUnapplied) > 0 || !candidate.Retired() &&
			candidate.Type.Value == userType && len(table(w.private).Without("licenses").MismatchedInReply(sent, recordOf(candidate))) == 0)
	})
	if err == nil {
		w.recordReply(created, asked)
		w.verify(sent)
		w.verifyPlanSets(template, asked)
	}
	return err
}

// explainCreate adds the diagnostic for a failed create, and reports whether it is certain that no user was created.
func (w *write) explainCreate(ctx context.Context, err error, personID int32) (refused bool) {
	lost := errors.Is(err, transport.ErrOutcomeUnknown)
	if _, answered := errors.AsType[*api.Error](err); answered || lost {
		// The error for a duplicate is undocumented, so look the name up instead.
		if existing, taken, _ := w.client.UserByName(ctx, w.plan.Name.ValueString(), api.Uncached); taken {
			w.nameIsTaken(existing)
			return existing.PersonID() != personID
		}
	}
	w.ok("create", err)
	return !lost
}

func (w *write) nameIsTaken(existing api.User) {
	w.duplicate = true
	who, then := "A user", ""
	if existing.Retired() {
		who, then = "A retired user", "\n\nThen retired = false brings them back."
	}
	w.diags.AddAttributeError(path.Root("name"), fmt.Sprintf("Cannot create %s: the name is taken", w.plan.label()),
		fmt.Sprintf("%s named %s already exists, with ID %d. If that is someone else, choose another name. To manage them, import them:\n\n%s%s",
			who, existing.Name.Value, existing.ID, diagnose.ImportBlock(typeName, existing.Name.Value, jsonfield.Text(fmt.Sprint(existing.ID))), then))
}
