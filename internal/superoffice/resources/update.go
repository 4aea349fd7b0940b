package resources

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/superoffice/api"
)

// update applies the planned changes. It un-retires a user first and retires one last, since a retired user can hold no licence.
func (w *write) update(ctx context.Context) {
	// setRetired does nothing unless the plan changes retired to that value. It and read return false if they fail.
	if len(w.unapplied) == 0 && len(w.personUnapplied) == 0 && w.password == "" || !w.read(ctx) || !w.setRetired(ctx, false) {
		return
	}
	if w.prior.PersonID.IsNull() && len(w.personUnapplied) > 0 {
		w.addPerson(ctx)
	} else {
		w.patch(ctx)
		w.patchPerson(ctx)
	}
	w.setPassword(ctx)
	w.setRetired(ctx, true)
}

func (w *write) patch(ctx context.Context) {
	sending := w.unapplied.Without("retired")
	if len(sending) == 0 {
		return
	}
	body, sent, err := w.body(ctx, sending, w.latest)
	// A user is linked to a person by sending the whole person, which the server's template for a new user supplies.
	if err == nil && sent.PersonID.Present {
		var template api.User
		template, err = w.client.Template(ctx, w.plan.typeOrInternal(), *sent.PersonID.Value)
		body.Person = template.Person
	}
	if !w.ok("update", err) {
		return
	}
	before := w.latest
	if reply, err := w.client.PatchUser(ctx, before, body); w.ok("update", err, sending.Names()...) {
		w.recordReply(reply, body)
		// A change of user plan (a bundle of licences) may drop licences that were to stay. verifyPlanSets checks those in the bundle.
		w.restoreLicenses(ctx, before, body)
		w.verify(sent)
		w.verifyPlanSets(before, body)
	}
}

// addPerson creates a person (SuperOffice's record of a name and contact details) and links it to a user who has none.
func (w *write) addPerson(ctx context.Context) {
	id, err := w.createPerson(ctx)
	if !w.ok("create the person of", err, "person") {
		return
	}
	w.planned.PersonID, w.unapplied = jsonfield.Set(&id), append(w.unapplied, table(w.private).Only("person_id")...)
	w.patch(ctx)
	switch {
	case w.latest.PersonID() != id && !w.read(ctx):
		w.diags.Append(orphanedPersonWarning(id, "It is not known whether the user got them."))
	case w.latest.PersonID() != id:
		w.rollBackPerson(ctx, id)
	default:
		w.verifyPerson()
	}
}

func (w *write) patchPerson(ctx context.Context) {
	if len(w.personUnapplied) == 0 {
		return
	}
	// Write only if the user still has the person that the plan was made for.
	err := errOtherPerson
	if id := w.prior.PersonID.ValueInt32(); id == w.latest.PersonID() {
		// Body's prior and current values are empty: it needs them only to merge lists, and a person has none.
		err = w.client.PatchPerson(ctx, id, w.personUnapplied.Body(api.PersonChange{}, personValues(w.plan.Person), api.PersonChange{}))
	}
	if w.ok("update the person of", err, "person") && w.read(ctx) {
		w.verifyPerson()
	}
}

// state returns the plan, with the prior value of each change that was not applied.
func (w *write) state() types.Object {
	state := w.plan
	w.unapplied.CopyModel(&state, w.prior)
	if len(w.personUnapplied) > 0 {
		state.Person = w.prior.Person
	}
	// The password is cleared once it has been set. If it was not, keep the old version, so that the next plan tries again.
	if w.password != "" {
		state.PasswordVersion = w.prior.PasswordVersion
	}
	// There has been no reply to take unknown values from.
	if w.latest.ID == 0 {
		return state.fillFrom(w.prior)
	}
	return state.fill(w.latest, w.private)
}
