package resources

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/superoffice/api"
)

// update applies the planned changes. It un-retires a user first and retires one last, since a retired user can hold no licence.
// unconfirmedAttributes and unconfirmedPersonAttributes list the attributes whose change no reply has confirmed yet. They are parts of tables such as userTable,
// which binds each attribute to a field of plannedFlat: the planned API values, with nested objects reduced to IDs or names.
func (w *userWrite) update(ctx context.Context) {
	if len(w.unconfirmedAttributes) == 0 && len(w.unconfirmedPersonAttributes) == 0 && w.unsentPassword == "" || !w.readUser(ctx) || !w.applyRetiredIfPlanned(ctx, toActive) {
		return
	}
	if w.prior.PersonID.IsNull() && len(w.unconfirmedPersonAttributes) > 0 {
		w.addPerson(ctx)
	} else {
		w.patchUser(ctx)
		w.patchPerson(ctx)
	}
	w.setPassword(ctx)
	w.applyRetiredIfPlanned(ctx, toRetired)
}

func (w *userWrite) patchUser(ctx context.Context) {
	toSend := w.unconfirmedAttributes.Without("retired")
	if len(toSend) == 0 {
		return
	}
	body, sent, err := w.requestBody(ctx, toSend, w.latestReply)
	// A user is linked to a person by sending the whole person, which the server's defaults for a new user include.
	if err == nil && sent.PersonID.Present {
		var defaults api.User
		defaults, err = w.client.NewUserDefaults(ctx, w.plan.typeOrInternal(), *sent.PersonID.Value)
		body.Person = defaults.Person
	}
	if !w.succeededOrReport("update", err) {
		return
	}
	before := w.latestReply
	if reply, err := w.client.PatchUser(ctx, before, body); w.succeededOrReport("update", err, toSend.Names()...) {
		w.recordReply(reply, body)
		// A change of user plan (a bundle of licences) may drop licences that were to stay.
		w.restoreDroppedLicenses(ctx, before, body)
		w.verifyReply(sent)
		w.warnOfLicenseMismatches(before, body)
	}
}

// addPerson creates a person (SuperOffice's record of a name and contact details) and links it to a user who has none.
func (w *userWrite) addPerson(ctx context.Context) {
	id, err := w.createPerson(ctx)
	if !w.succeededOrReport("create the person of", err, "person") {
		return
	}
	w.plannedFlat.PersonID, w.unconfirmedAttributes = jsonfield.Set(&id), append(w.unconfirmedAttributes, userTable(w.private).Only("person_id")...)
	w.patchUser(ctx)
	switch {
	case w.latestReply.PersonID() != id && !w.readUser(ctx):
		w.diags.Append(orphanedPersonWarning(id, "It is not known whether the user got them."))
	case w.latestReply.PersonID() != id:
		w.rollBackPerson(ctx, id)
	default:
		w.verifyPerson()
	}
}

func (w *userWrite) patchPerson(ctx context.Context) {
	if len(w.unconfirmedPersonAttributes) == 0 {
		return
	}
	// Write only if the user still has the person that the plan was made for.
	err := errPersonChanged
	if id := w.prior.PersonID.ValueInt32(); id == w.latestReply.PersonID() {
		// Body's prior and current values are empty: it needs them only to merge lists, and a person has none.
		err = w.client.PatchPerson(ctx, id, w.unconfirmedPersonAttributes.Body(api.PersonChange{}, personToAPI(w.plan.Person), api.PersonChange{}))
	}
	if w.succeededOrReport("update the person of", err, "person") && w.readUser(ctx) {
		w.verifyPerson()
	}
}

// resultingState returns the plan, with the prior value of each change that was not applied.
func (w *userWrite) resultingState() types.Object {
	state := w.plan
	w.unconfirmedAttributes.CopyModel(&state, w.prior)
	if len(w.unconfirmedPersonAttributes) > 0 {
		state.Person = w.prior.Person
	}
	// If the password could not be set, keep the old version, so that the next plan tries again.
	if w.unsentPassword != "" {
		state.PasswordVersion = w.prior.PasswordVersion
	}
	// There has been no reply to take unknown values from.
	if w.latestReply.ID == 0 {
		return state.fillUnknownFrom(w.prior)
	}
	return state.fillUnknownFromReply(w.latestReply, w.private)
}
