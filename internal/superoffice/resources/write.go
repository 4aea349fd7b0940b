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

// write is one create or update of a user, which may take several API calls.
type write struct {
	client      *api.Client
	prior, plan model
	private     privateState
	// priorRecord and planned are prior and plan in the API's types, and latest is the last reply.
	priorRecord, planned record
	latest               api.User
	// unapplied and personUnapplied are the changes that no reply has confirmed yet. password is "" once it has been set.
	unapplied       mapping.Table[model, record]
	personUnapplied mapping.Table[person, api.PersonChange]
	password        string
	diags           diag.Diagnostics
	// refused is true if the server answered a request with an error, and duplicate if that was about a name in use.
	refused, duplicate bool
}

// newWrite starts a write. For a create, prior is the zero model.
func newWrite(client *api.Client, prior, plan, config model, private privateState) *write {
	t := table(private)
	w := &write{client: client, prior: prior, plan: plan, private: private, priorRecord: t.ToAPI(prior), planned: t.ToAPI(plan)}
	w.unapplied = t.Changed(w.priorRecord, w.planned)
	// A retired user can hold no licence, so send none.
	if plan.Retired.ValueBool() && len(w.planned.Licenses.Value) > 0 {
		w.planned.Licenses, w.unapplied = namesField{}, w.unapplied.Without("licenses")
	} else if w.unapplied.Has("retired") && !plan.Retired.ValueBool() && w.planned.Licenses.Present {
		// Send the licences when a user is brought back: retiring removed them, even if state still lists them.
		w.unapplied = append(w.unapplied.Without("licenses"), t.Only("licenses")...)
	}
	if !config.Person.IsNull() {
		w.personUnapplied = personTable.Changed(personValues(prior.Person), personValues(plan.Person))
	}
	// The first apply after an import only records password_wo_version, and leaves the user's password alone.
	if prior.ID.IsNull() || asksForPassword(prior, plan) && !private.Imported {
		w.password = config.Password.ValueString()
	}
	return w
}

// ok reports whether err is nil, and adds a diagnostic if not. sent names the attributes in the request.
func (w *write) ok(action string, err error, sent ...string) bool {
	if err != nil {
		p := personValues(w.plan.Person)
		w.diags.Append(errorDiagnostic(action+" "+w.plan.label(), diagnose.WithoutPersonal(err, p.Email.Value, p.DirectPhone.Value, p.MobilePhone.Value), sent...))
		_, answered := errors.AsType[*api.Error](err)
		w.refused, w.duplicate = w.refused || answered, w.duplicate || api.CauseOf(err) == api.Duplicate
	}
	return err == nil
}

// recordReply saves the latest reply and updates the licence state from it. sent is the body that it answers, if any.
func (w *write) recordReply(reply, sent api.User) {
	// A licence in the reply that was neither sent nor assigned before is one that the server added.
	var expected api.Owners
	if sent.LicenseOwners.Present {
		expected = slices.Concat(sent.LicenseOwners.Value, w.latest.LicenseOwners.Value)
	}
	w.latest, w.private.Licenses = reply, w.private.Licenses.afterReply(expected, reply)
}

func (w *write) read(ctx context.Context) bool {
	user, found, err := w.client.User(ctx, cmp.Or(w.latest.ID, parseID(w.prior.ID)))
	if err == nil && !found {
		err = errGone
	}
	if err == nil {
		w.recordReply(user, api.User{})
	}
	return w.ok("read", err)
}

// body builds the request body for the attributes in sending, merged with the user's current values. It also returns them as a record, to verify the reply against.
func (w *write) body(ctx context.Context, sending mapping.Table[model, record], current api.User) (api.User, record, error) {
	r := sending.Body(w.priorRecord, w.planned, recordOf(current))
	one := func(f intField, of func(context.Context, int32) api.Named) jsonfield.Field[*api.Named] {
		return convert(f, func(id *int32) *api.Named {
			if id == nil {
				return nil
			}
			return new(of(ctx, *id))
		})
	}
	many := func(f idsField, of func(context.Context, int32) api.Named) jsonfield.Field[jsonfield.List[api.Named]] {
		return convert(f, func(ids idList) (list jsonfield.List[api.Named]) {
			for _, id := range ids {
				list = append(list, of(ctx, id))
			}
			return list
		})
	}
	body := api.User{
		Name: api.StringField(r.Name), UserName: api.StringField(r.UserName), NickName: api.StringField(r.NickName), Type: api.StringField(r.Type),
		Tooltip: api.StringField(r.Tooltip), RequestSignature: api.StringField(r.RequestSignature),
		Rank: r.Rank, WaitingForApproval: r.WaitingForApproval, CustomFields: r.CustomFields,
		Role: one(r.RoleID, w.client.RoleOf), UserGroup: one(r.UserGroupID, w.client.GroupOf), OtherGroups: many(r.OtherGroupIDs, w.client.GroupOf),
		TicketCategories: many(r.TicketCategoryIDs, func(_ context.Context, id int32) api.Named { return api.FindNamed(current.TicketCategories.Value, id) }),
	}
	if r.Licenses.Present {
		all := current.LicenseOwners.Value.All()
		keys, err := w.licensesToSend(ctx, all, r.Licenses.Value)
		if err != nil {
			return body, r, licenseError{err}
		}
		// If the user has exactly these licences already, the body leaves them out.
		if !slices.Equal(keys, all.Assigned().Keys()) {
			body.LicenseOwners = jsonfield.Set(current.LicenseOwners.Value.Assigning(keys))
		}
	}
	return body, r, nil
}

// mismatchedInReply returns the attributes that a reply shows otherwise than they were sent.
func (w *write) mismatchedInReply(sent record, reply api.User) []string {
	wrong := table(w.private).Without("licenses").MismatchedInReply(sent, recordOf(reply)).Names()
	if !sent.Licenses.Present || !reply.LicenseOwners.Present {
		return wrong
	}
	// A licence that someone else has added since the plan is not a mismatch.
	all := reply.LicenseOwners.Value.All()
	if keys, err := w.private.Licenses.assign(all, w.priorRecord.Licenses.Value, sent.Licenses.Value); err != nil ||
		!slices.Equal(w.withoutAutomatic(keys, sent), w.withoutAutomatic(all.Assigned().Keys(), sent)) {
		wrong = append(wrong, "licenses")
	}
	return wrong
}

// withoutAutomatic leaves out the licences that the server assigns on its own.
func (w *write) withoutAutomatic(keys []string, sent record) names {
	return w.private.Licenses.rules().NormalizeReply(sent.Licenses.Value, keys)
}

// verify compares the latest reply with what was sent. Matches are removed from unapplied, and the rest are errors.
func (w *write) verify(sent record) {
	wrong := w.mismatchedInReply(sent, w.latest)
	w.diags.Append(notApplied(w.plan.label(), wrong...)...)
	w.unapplied = w.unapplied.Without(table(w.private).In(sent).Without(wrong...).Names()...)
}

func (w *write) verifyPerson() {
	w.personUnapplied = w.personUnapplied.MismatchedInReply(personValues(w.plan.Person), personOf(w.latest))
	for _, name := range w.personUnapplied.Names() {
		w.diags.Append(notApplied(w.plan.label(), "person."+name)...)
	}
}

// createPerson puts an employee in the owner company, unless the configuration names one.
func (w *write) createPerson(ctx context.Context) (int32, error) {
	// Every value that the configuration decides is sent, so that no default of the server's takes its place.
	body := personValues(w.plan.Person)
	if body.ContactID.Value == nil && w.plan.typeOrInternal() == api.Internal {
		company, err := ownerCompany(ctx, w.client)
		if err != nil {
			return 0, err
		}
		body.ContactID = jsonfield.Set(company)
	}
	return w.client.CreatePerson(ctx, body)
}

// rollBackPerson deletes a person who was created for a user that the server then refused, so that the next apply makes no second one.
func (w *write) rollBackPerson(ctx context.Context, personID int32) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 15*time.Second)
	defer cancel()
	if err := w.client.DeletePerson(ctx, personID); err != nil {
		why := "Deleting them again failed"
		if a, ok := advice[api.CauseOf(err)]; ok {
			why += ": " + a.headline
		}
		w.diags.Append(orphanedPersonWarning(personID, why+". "+sentence(err)))
	}
}

func (w *write) setPassword(ctx context.Context) {
	if w.password != "" && w.ok("set the password of", w.client.SetPassword(ctx, w.latest.ID, w.password), "password_wo") {
		w.password = ""
		w.read(ctx)
	}
}

// setRetired makes the planned change to retired, if it is to the given value. It returns false if that change failed.
func (w *write) setRetired(ctx context.Context, retired bool) bool {
	if !w.unapplied.Has("retired") || w.plan.Retired.ValueBool() != retired {
		return true
	}
	if w.ok("update", w.client.MakeRetired(ctx, w.latest.ID, retired), "retired") && w.read(ctx) {
		w.verify(record{Retired: w.planned.Retired})
	}
	return !w.unapplied.Has("retired")
}
