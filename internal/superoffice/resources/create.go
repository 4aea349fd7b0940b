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
func (w *userWrite) create(ctx context.Context) bool {
	// Check the name first. That avoids creating a person record for nothing, and proves that a user found after a lost reply is new.
	existing, taken, err := w.client.UserByName(ctx, w.plan.Name.ValueString(), api.Cached)
	if taken {
		w.reportNameTaken(existing)
	}
	// If the users cannot be listed, go on: the server still refuses a duplicate name.
	if taken || !errors.Is(err, api.ErrCannotListUsers) && !w.succeededOrReport("create", err) {
		return false
	}
	// unconfirmedPersonAttributes holds the configured values of person. If there are any, that record must be created before the user.
	personID, createsPerson := w.plan.PersonID.ValueInt32(), len(w.unconfirmedPersonAttributes) > 0
	if createsPerson {
		if personID, err = w.createPerson(ctx); !w.succeededOrReport("create the person of", err, "person") {
			return false
		}
	}
	if err := w.postUser(ctx, personID); err != nil {
		if refused := w.reportFailedCreate(ctx, err, personID); createsPerson && refused {
			w.rollBackPerson(ctx, personID)
		} else if createsPerson {
			w.diags.Append(orphanedPersonWarning(personID, "It is not known whether the user was."))
		}
		return false
	}
	w.verifyPerson()
	w.setPassword(ctx)
	w.private.PasswordPending = w.unsentPassword != ""
	w.applyRetiredIfPlanned(ctx, toRetired) // If the plan has retired = true, that takes a request of its own.
	return true
}

// postUser fills in the server's defaults for a new user, saves the result, and verifies the reply.
// A flatUser, such as w.plannedFlat, is an API user in the shape of the configuration: its nested objects are IDs or names.
func (w *userWrite) postUser(ctx context.Context, personID int32) error {
	userType := w.plan.typeOrInternal()
	defaults, err := w.client.NewUserDefaults(ctx, userType, personID)
	if err != nil {
		return err
	}
	if len(defaults.LicenseOwners.Value) == 0 && len(w.plannedFlat.Licenses.Value) > 0 {
		// The defaults may lack the list of licences, so fetch it separately, and mark none of them as assigned.
		owners, err := w.client.LicenseOwners(ctx)
		if err != nil {
			return err
		}
		defaults.LicenseOwners = jsonfield.Set(owners.WithOnlyAssigned(nil))
	}
	// Record the default licences in private state as if they had been read, and treat them as the prior ones, so that those not configured are taken away.
	w.private.Licenses = w.private.Licenses.afterReply(noLicensesSent, defaults)
	w.priorFlat.Licenses = userTable(w.private).NormalizeReply(flatUser{}, flattenUser(defaults)).Licenses
	// Send every planned value, even an empty one, so that the server's default does not replace it.
	body, sent, err := w.requestBody(ctx, userTable(w.private).PresentIn(w.plannedFlat).Without("retired"), defaults)
	if err != nil {
		return err
	}
	configuredBody := body
	body.Type, body.Person = jsonfield.Set(userType), defaults.Person
	body.UserName, body.NickName, body.Rank = body.UserName.Or(defaults.UserName), body.NickName.Or(defaults.NickName), body.Rank.Or(defaults.Rank)
	body.LicenseOwners = body.LicenseOwners.Or(defaults.LicenseOwners)
	fields := customValues{}
	maps.Copy(fields, defaults.CustomFields.Value)
	maps.Copy(fields, body.CustomFields.Value)
	body.CustomFields = jsonfield.Set(fields)

	created, err := w.client.CreateUser(ctx, body, func(candidate api.User) bool {
		// After a lost reply, a user linked to the person created just now must be ours. With an existing person, compare the other values too.
		return candidate.PersonID() == personID && (len(w.unconfirmedPersonAttributes) > 0 || !candidate.Retired() &&
			candidate.Type.Value == userType && len(userTable(w.private).Without("licenses").MismatchedInReply(sent, flattenUser(candidate))) == 0)
	})
	if err == nil {
		w.recordReply(created, configuredBody)
		w.verifyReply(sent)
		w.warnOfLicenseMismatches(defaults, configuredBody)
	}
	return err
}

// reportFailedCreate adds the diagnostic for a failed create, and reports whether it is certain that no user was created.
func (w *userWrite) reportFailedCreate(ctx context.Context, err error, personID int32) (refused bool) {
	lost := errors.Is(err, transport.ErrOutcomeUnknown)
	if _, answered := errors.AsType[*api.Error](err); answered || lost {
		// The error for a duplicate is undocumented, so look the name up instead.
		if existing, taken, _ := w.client.UserByName(ctx, w.plan.Name.ValueString(), api.Uncached); taken {
			w.reportNameTaken(existing)
			return existing.PersonID() != personID
		}
	}
	w.succeededOrReport("create", err)
	return !lost
}

func (w *userWrite) reportNameTaken(existing api.User) {
	w.hitDuplicateName = true
	who, hint := "A user", ""
	if existing.Retired() {
		who, hint = "A retired user", "\n\nThen retired = false brings them back."
	}
	w.diags.AddAttributeError(path.Root("name"), fmt.Sprintf("Cannot create %s: the name is taken", w.plan.displayName()),
		fmt.Sprintf("%s named %s already exists, with ID %d. If that is someone else, choose another name. To manage them, import them:\n\n%s%s",
			who, existing.Name.Value, existing.ID, diagnose.ImportBlock(typeName, existing.Name.Value, jsonfield.Text(fmt.Sprint(existing.ID))), hint))
}
