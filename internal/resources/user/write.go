package user

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/explain"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/tenant"
)

var errDeleted = errors.New("the member has been deleted since the plan was made. Plan again")

// write brings one member to their planned state, in as few calls as that takes.
type write struct {
	*tenant.Tenant
	facts
	label string
	// want is the plan, prior what it was made against, and latest the last reply, if there has been one.
	want, prior, latest member
	// undone lists the changes that have not been seen to take.
	undone table
	// added lists the languages that this write gave the member.
	added i18nNameList
	diags diag.Diagnostics
}

func newWrite(t *tenant.Tenant, config model, plan profile, known memory) *write {
	w := &write{Tenant: t, facts: factsOf(plan, known), label: plan.label(), want: toAPI(plan, known)}
	w.unmanaged, w.writing = mapping.NewUnmanaged(config.UnmanagedAttributes), true
	w.want.ActivationDate.Value = upcoming(w.want.ActivationDate.Value, w.now)
	// A plan that keeps the prior value also holds the spared keys, which are not ours to write.
	configured := customToAPI(config.CustomProperties)
	maps.DeleteFunc(w.want.CustomProperties.Value, func(key string, _ lineworks.CustomValue) bool {
		_, named := configured[key]
		return w.spares(key) && !named
	})
	return w
}

func (w *write) fail(action string, err error, hint string, sent table) {
	if !lineworks.IsRefused(err) {
		hint = ""
	}
	w.diags.Append(explain.WithHint(action+" "+w.label, err, hint, sent.Names()...))
}

// changes returns the managed attributes in which prior differs from the plan.
func (w *write) changes() table { return w.table().Managed(w.unmanaged).Changed(w.prior, w.want) }

func (w *write) update(ctx context.Context, prior profile) {
	w.prior = toAPI(prior, w.memory)
	w.prior.Organizations.Value = withoutLogin(w.prior.Organizations.Value, w.want.Email.Value)
	w.prior.LeaveOfAbsence.Value.IsLeaveOfAbsence = w.OnLeave
	w.undone = w.changes()
	if w.undone.Has(attrRelations) {
		if !w.resolveRelations(ctx) {
			return
		}
		// The change may have been only another spelling.
		w.undone = w.changes()
	}
	if w.undone.GoesWhole() {
		user, found, err := w.Client.FindLivingUser(ctx, w.want.ID)
		if err == nil && !found {
			err = errDeleted
		}
		if err != nil {
			w.fail("update", err, "", nil)
			return
		}
		w.sees(asMember(user))
	}
	w.converge(ctx)
}

// converge makes the calls for w.undone. A suspension goes ahead even if a
// step before it failed: it may be the urgent part.
func (w *write) converge(ctx context.Context) {
	if w.undone.Has(attrSuspended) && !*w.want.Suspended.Value {
		w.setSuspended(ctx)
	}
	if !w.undone.Has(attrDomain) || w.move(ctx) {
		w.patch(ctx)
	}
	if w.undone.Has(attrLeave) {
		w.setLeave(ctx)
	}
	if w.undone.Has(attrSuspended) && *w.want.Suspended.Value {
		w.setSuspended(ctx)
	}
}

// sees takes in a reply.
func (w *write) sees(reply member) {
	w.latest = reply
	w.References = w.References.With(w.learnReferences(w.want, reply))
}

func (w *write) resolveRelations(ctx context.Context) bool {
	var err error
	if w.References, err = w.Resolve(ctx, w.References, relationReferences(w.want.Relations.Value)); err != nil {
		w.fail("write", err, "", w.table().Only(attrRelations))
	}
	return err == nil
}

// convertCustomValues reads the definitions again if they do not fit: this apply may have changed them.
func (w *write) convertCustomValues(ctx context.Context) bool {
	attempt := func() conformed {
		return conform(ctx, w.Tenant, w.want.Domain(), w.prior.CustomProperties.Value, w.want.CustomProperties.Value)
	}
	result := attempt()
	if len(result.undefined) > 0 || result.diags.HasError() {
		w.ForgetDefinitions(w.want.Domain())
		result = attempt()
	}
	w.want.CustomProperties.Value = result.values
	w.diags.Append(result.diags...)
	return !result.diags.HasError()
}

func (w *write) patch(ctx context.Context) {
	sending := w.table().Only(w.undone.Names()...).Without(attrDomain, attrSuspended, attrLeave)
	if len(sending) == 0 || sending.Has(attrCustom) && !w.convertCustomValues(ctx) {
		return
	}
	body := sending.Body(w.prior, w.want, w.latest)
	user, err := w.Client.PatchUser(ctx, w.want.ID, body.User)
	if lineworks.IsGone(err) || err == nil && user.IsDeleted {
		// A reference to something that does not exist may answer 404 too.
		if _, living, readErr := w.Client.FindLivingUser(ctx, w.want.ID); readErr == nil && !living {
			err = errDeleted
		}
	}
	if err != nil {
		w.fail("update", err, "", sending)
		return
	}
	w.wrote(body, asMember(user))

	contradicted := w.contradicted(body).Names()
	w.diags.Append(explain.NotTaken(w.label, contradicted)...)
	w.undone = w.undone.Without(sending.Without(contradicted...).Names()...)
}

// wrote takes in the reply to a write.
func (w *write) wrote(sent, reply member) {
	before := w.latest
	before.Email = before.Email.Or(w.prior.Email)
	w.added = append(w.added, mapping.AddedLanguages(sent.I18nNames.Value, before.I18nNames.Value, reply.I18nNames.Value)...)
	w.memory = w.afterWrite(before, sent, reply)
	w.sees(reply)
}

// contradicted holds the latest reply against all that was sent, unmanaged parts included.
func (w *write) contradicted(sent member) table {
	f := w.facts
	f.unmanaged = mapping.Unmanaged{}
	return f.table().Contradicted(sent, w.latest)
}

// move sets the domain and organizations, and then counts as undone whatever else the move changed.
func (w *write) move(ctx context.Context) bool {
	before := w.latest
	sending := w.table().Only(attrOrganizations)
	body := sending.Body(w.prior, w.want, before)
	organizations := slices.Clone(body.Organizations.Value)
	for i, o := range organizations {
		// The primary entry's address becomes the login. A change of that is for the PATCH.
		if o.Primary {
			organizations[i].Email = before.Email.Value
		}
	}
	// Whether a move without the key erases it is undocumented.
	user, err := w.Client.MoveUser(ctx, w.want.ID, w.want.Domain(), before.ExternalKey.Or(w.want.ExternalKey), organizations)
	if err != nil {
		w.fail("move", err, "The super admin cannot be moved.", w.table().Only(attrDomain))
		return false
	}
	w.wrote(body, asMember(user))

	w.table().Changed(before, w.latest).Without(attrCustom).CopyAPI(&w.prior, w.table().Respell(w.want, w.latest))
	if len(w.contradicted(body)) == 0 {
		sending.CopyAPI(&w.prior, w.want)
	}
	w.prior.CustomProperties, w.CustomKeys = lineworks.Field[lineworks.CustomValues]{}, nil
	stillUndone := w.undone.Only(attrSuspended, attrLeave)
	w.undone = append(w.changes().Without(attrDomain, attrSuspended, attrLeave), stillUndone...)
	return true
}

func (w *write) setSuspended(ctx context.Context) {
	action, hint := "lift the suspension of", ""
	if *w.want.Suspended.Value {
		action, hint = "suspend", whoCanBeSuspended
	}
	user, err := w.Client.SetSuspended(ctx, w.want.ID, *w.want.Suspended.Value)
	w.finish(attrSuspended, action, hint, user, err)
}

func (w *write) setLeave(ctx context.Context) {
	leave := w.want.LeaveOfAbsence.Value
	user, err := w.Client.SetLeaveOfAbsence(ctx, w.want.ID, leave, func(shown lineworks.LeaveOfAbsence) bool { return sameLeave(leave, shown) })
	w.finish(attrLeave, "set the leave of", "", user, err)
}

func (w *write) finish(attribute, action, hint string, reply lineworks.User, err error) {
	if err != nil {
		w.fail(action, err, hint, w.table().Only(attribute))
		return
	}
	w.sees(asMember(reply))
	w.undone = w.undone.Without(attribute)
}

// result returns the plan with its unknown values filled in, and settles the
// memory. Known values stay as planned, even if the server has moved on since:
// Terraform would call that a bug, and the next refresh shows it.
func (w *write) result(ctx context.Context, plan profile) profile {
	if w.latest.ID == "" {
		return plan
	}
	w.memory = w.afterRead(toAPI(plan, w.memory), w.latest, time.Now())
	w.HiddenLanguages = append(w.HiddenLanguages, tenant.HiddenOnRead(ctx, w.Tenant, w.latest.Domain(), w.added, func(ctx context.Context) ([]lineworks.UserI18nName, bool) {
		user, found, _ := w.Client.FindUser(ctx, w.latest.ID)
		return user.I18nNames.Value, found
	})...)
	w.table().Fill(&plan, w.latest)
	reported := plan
	reported.report(w.latest)
	if plan.ID.IsUnknown() {
		plan.ID, plan.IsAdministrator = reported.ID, reported.IsAdministrator
	}
	if plan.Status.IsUnknown() {
		plan.Status, plan.SuspendedReason = reported.Status, reported.SuspendedReason
	}
	return plan
}
