package user

import (
	"context"
	"errors"
	"maps"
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
	// takes lists the unique values that the member is to gain, and waitsFor is set if one of them is in use.
	takes, waitsFor []string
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
	if w.waitIfTaken(err); !lineworks.IsRefused(err) {
		hint = ""
	}
	err = explain.WithoutPersonal(err, w.want.Birthday.Value, w.want.Telephone.Value, w.want.CellPhone.Value, w.want.PrivateEmail.Value)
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
	startsWait := w.undone.Has(attrActivation) && waitsForHire(w.want, w.now)
	if w.undone.GoesWhole() || startsWait {
		user, found, err := w.Client.FindLivingUser(ctx, w.want.ID)
		if err == nil && !found {
			err = errDeleted
		}
		if err != nil {
			w.fail("update", err, "", nil)
			return
		}
		if w.sees(asMember(user)); skipsWait(w.want, user, w.now) {
			w.prior.ActivationDate, w.undone = w.want.ActivationDate, w.undone.Without(attrActivation)
		}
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
