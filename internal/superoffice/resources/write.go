package resources

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/tfkit/diagnose"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// userWrite is one create or update of a user, which may take several API calls.
type userWrite struct {
	client                 *api.Client
	prior, plan            model
	private                privateState
	priorFlat, plannedFlat flatUser // A flatUser has API values, with nested objects reduced to IDs or names.
	latestReply            api.User
	// unconfirmedAttributes and unconfirmedPersonAttributes list the attributes whose change no reply has confirmed yet.
	unconfirmedAttributes           mapping.Table[model, flatUser]
	unconfirmedPersonAttributes     mapping.Table[person, api.PersonChange]
	unsentPassword                  string
	diags                           diag.Diagnostics
	gotErrorReply, hitDuplicateName bool
}

// newUserWrite starts a write. For a create, prior is the zero model.
func newUserWrite(client *api.Client, prior, plan, config model, private privateState) *userWrite {
	t := userTable(private)
	w := &userWrite{client: client, prior: prior, plan: plan, private: private, priorFlat: t.ToAPI(prior), plannedFlat: t.ToAPI(plan)}
	w.unconfirmedAttributes = t.Changed(w.priorFlat, w.plannedFlat)
	// A retired user can hold no licence, so send none.
	if plan.Retired.ValueBool() && len(w.plannedFlat.Licenses.Value) > 0 {
		w.plannedFlat.Licenses, w.unconfirmedAttributes = namesField{}, w.unconfirmedAttributes.Without("licenses")
	} else if w.unconfirmedAttributes.Has("retired") && !plan.Retired.ValueBool() && w.plannedFlat.Licenses.Present {
		// Send the licences when a user is brought back: retiring removed them, even if state still lists them.
		w.unconfirmedAttributes = append(w.unconfirmedAttributes.Without("licenses"), t.Only("licenses")...)
	}
	if !config.Person.IsNull() {
		w.unconfirmedPersonAttributes = personTable.Changed(personToAPI(prior.Person), personToAPI(plan.Person))
	}
	// The first apply after an import only records password_wo_version, and leaves the user's password alone.
	if prior.ID.IsNull() || shouldSendPassword(prior, plan) && !private.Imported {
		w.unsentPassword = config.Password.ValueString()
	}
	return w
}

// succeededOrReport reports whether err is nil, and adds a diagnostic if not.
func (w *userWrite) succeededOrReport(action string, err error, sentAttributes ...string) bool {
	if err != nil {
		p := personToAPI(w.plan.Person)
		w.diags.Append(errorDiagnostic(action+" "+w.plan.displayName(),
			diagnose.MaskPersonalData(err, p.Email.Value, p.DirectPhone.Value, p.MobilePhone.Value), sentAttributes...))
		_, answered := errors.AsType[*api.Error](err)
		w.gotErrorReply, w.hitDuplicateName = w.gotErrorReply || answered, w.hitDuplicateName || api.CauseOf(err) == api.DuplicateName
	}
	return err == nil
}

// recordReply saves the latest reply, and notes in private state which licences the server assigns by itself. sent is the body that it answers, if any.
func (w *userWrite) recordReply(reply, sent api.User) {
	// A licence in the reply that was neither sent nor assigned before is one that the server added.
	var expected api.LicenseOwners
	if sent.LicenseOwners.Present {
		expected = slices.Concat(sent.LicenseOwners.Value, w.latestReply.LicenseOwners.Value)
	}
	w.latestReply, w.private.Licenses = reply, w.private.Licenses.afterReply(expected, reply)
}

func (w *userWrite) readUser(ctx context.Context) bool {
	user, found, err := w.client.User(ctx, cmp.Or(w.latestReply.ID, parseID(w.prior.ID)))
	if err == nil && !found {
		err = errUserGone
	}
	if err == nil {
		w.recordReply(user, api.User{})
	}
	return w.succeededOrReport("read", err)
}

// requestBody builds the body for the attributes in toSend, merged with the user's current values. It also returns the values that it
// holds as a flatUser, to verify the reply against.
func (w *userWrite) requestBody(ctx context.Context, toSend mapping.Table[model, flatUser], current api.User) (api.User, flatUser, error) {
	values := toSend.Body(w.priorFlat, w.plannedFlat, flattenUser(current))
	toListItem := func(f intField, itemByID func(context.Context, int32) api.ListItem) jsonfield.Field[*api.ListItem] {
		return convertField(f, func(id *int32) *api.ListItem {
			if id == nil {
				return nil
			}
			return new(itemByID(ctx, *id))
		})
	}
	toListItems := func(f idsField, itemByID func(context.Context, int32) api.ListItem) jsonfield.Field[jsonfield.List[api.ListItem]] {
		return convertField(f, func(ids idList) (list jsonfield.List[api.ListItem]) {
			for _, id := range ids {
				list = append(list, itemByID(ctx, id))
			}
			return list
		})
	}
	body := api.User{
		Name: api.StringField(values.Name), UserName: api.StringField(values.UserName), NickName: api.StringField(values.NickName), Type: api.StringField(values.Type),
		Tooltip: api.StringField(values.Tooltip), RequestSignature: api.StringField(values.RequestSignature),
		Rank: values.Rank, WaitingForApproval: values.WaitingForApproval, CustomFields: values.CustomFields,
		Role: toListItem(values.RoleID, w.client.RoleReference), UserGroup: toListItem(values.UserGroupID, w.client.GroupReference),
		OtherGroups: toListItems(values.OtherGroupIDs, w.client.GroupReference),
		TicketCategories: toListItems(values.TicketCategoryIDs, func(_ context.Context, id int32) api.ListItem {
			return api.ListItemByID(current.TicketCategories.Value, id)
		}),
	}
	if values.Licenses.Present {
		all := current.LicenseOwners.Value.Licenses()
		keys, err := w.licensesToSend(ctx, all, values.Licenses.Value)
		if err != nil {
			return body, values, licenseError{err}
		}
		if !slices.Equal(keys, all.Assigned().Keys()) {
			body.LicenseOwners = jsonfield.Set(current.LicenseOwners.Value.WithOnlyAssigned(keys))
		}
	}
	return body, values, nil
}

// mismatchedInReply returns the attributes that a reply shows otherwise than they were sent.
func (w *userWrite) mismatchedInReply(sent flatUser, reply api.User) []string {
	mismatched := userTable(w.private).Without("licenses").MismatchedInReply(sent, flattenUser(reply)).Names()
	if !sent.Licenses.Present || !reply.LicenseOwners.Present {
		return mismatched
	}
	// A licence that someone else has added since the plan is not a mismatch.
	all := reply.LicenseOwners.Value.Licenses()
	if keys, err := w.private.Licenses.keysToAssign(all, w.priorFlat.Licenses.Value, sent.Licenses.Value); err != nil ||
		!slices.Equal(w.withoutAutomatic(keys, sent), w.withoutAutomatic(all.Assigned().Keys(), sent)) {
		mismatched = append(mismatched, "licenses")
	}
	return mismatched
}

// withoutAutomatic leaves out the licences that the server assigns on its own.
func (w *userWrite) withoutAutomatic(keys []string, sent flatUser) nameList {
	return w.private.Licenses.rules().NormalizeReply(sent.Licenses.Value, keys)
}

// verifyReply compares the latest reply with what was sent. Matches are removed from unconfirmedAttributes, and the rest are errors.
func (w *userWrite) verifyReply(sent flatUser) {
	mismatched := w.mismatchedInReply(sent, w.latestReply)
	w.diags.Append(notAppliedErrors(w.plan.displayName(), mismatched...)...)
	w.unconfirmedAttributes = w.unconfirmedAttributes.Without(userTable(w.private).PresentIn(sent).Without(mismatched...).Names()...)
}

func (w *userWrite) verifyPerson() {
	w.unconfirmedPersonAttributes = w.unconfirmedPersonAttributes.MismatchedInReply(personToAPI(w.plan.Person), personValuesInReply(w.latestReply))
	for _, name := range w.unconfirmedPersonAttributes.Names() {
		w.diags.Append(notAppliedErrors(w.plan.displayName(), "person."+name)...)
	}
}

// createPerson puts an employee in the installation's owner company, unless the configuration names one.
func (w *userWrite) createPerson(ctx context.Context) (int32, error) {
	// Every value that the configuration decides is sent, so that no default of the server's takes its place.
	body := personToAPI(w.plan.Person)
	if body.ContactID.Value == nil && w.plan.typeOrInternal() == api.InternalUser {
		company, err := ownerCompany(ctx, w.client)
		if err != nil {
			return 0, err
		}
		body.ContactID = jsonfield.Set(company)
	}
	return w.client.CreatePerson(ctx, body)
}

// rollBackPerson deletes a person who was created for a user that the server then refused, so that the next apply makes no second one.
func (w *userWrite) rollBackPerson(ctx context.Context, personID int32) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 15*time.Second)
	defer cancel()
	if err := w.client.DeletePerson(ctx, personID); err != nil {
		why := "Deleting them again failed"
		if a, ok := adviceByCause[api.CauseOf(err)]; ok {
			why += ": " + a.headline
		}
		w.diags.Append(orphanedPersonWarning(personID, why+". "+asSentence(err)))
	}
}

func (w *userWrite) setPassword(ctx context.Context) {
	if w.unsentPassword != "" && w.succeededOrReport("set the password of", w.client.SetPassword(ctx, w.latestReply.ID, w.unsentPassword), "password_wo") {
		w.unsentPassword = ""
		w.readUser(ctx)
	}
}

const toRetired, toActive = true, false

// applyRetiredIfPlanned makes the planned change to retired, if it is to the given value. It returns false if that change failed.
func (w *userWrite) applyRetiredIfPlanned(ctx context.Context, retired bool) bool {
	if !w.unconfirmedAttributes.Has("retired") || w.plan.Retired.ValueBool() != retired {
		return true
	}
	if w.succeededOrReport("update", w.client.MakeRetired(ctx, w.latestReply.ID, retired), "retired") && w.readUser(ctx) {
		w.verifyReply(flatUser{Retired: w.plannedFlat.Retired})
	}
	return !w.unconfirmedAttributes.Has("retired")
}
