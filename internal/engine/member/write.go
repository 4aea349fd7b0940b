package member

import (
	"context"
	"errors"
	"maps"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/diagnose"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

var errDeleted = errors.New("the member has been deleted since the plan was made. Plan again")

// write brings one member to their planned state, in as few calls as that takes.
type write struct {
	*tenant.Tenant
	ruleContext
	label string
	mapping.Progress[Profile, APIValue]
	// added lists the languages that this write gave the member.
	added i18nNameList
	diags diag.Diagnostics
	// takes lists the unique values that the member is to gain, and waitsFor is set if one of them is in use.
	takes, waitsFor []string
}

func newWrite(t *tenant.Tenant, config Config, plan Profile, known PrivateState) *write {
	w := &write{Tenant: t, ruleContext: contextOf(plan, known), label: plan.Label()}
	w.Planned = toAPI(plan, known)
	w.unmanaged, w.verifyingWrite = mapping.NewUnmanaged(config.UnmanagedAttributes), true
	w.Planned.ActivationDate.Value = upcoming(w.Planned.ActivationDate.Value, w.now)
	// A plan that keeps the prior value also holds the spared keys, which are not ours to write.
	configured := customToAPI(config.CustomProperties)
	maps.DeleteFunc(w.Planned.CustomProperties.Value, func(key string, _ lineworks.CustomValue) bool {
		_, named := configured[key]
		return w.spares(key) && !named
	})
	return w
}

func (w *write) fail(action string, err error, hint string, sent table) {
	if w.waitIfTaken(err); !lineworks.IsRefused(err) {
		hint = ""
	}
	err = diagnose.WithoutPersonal(err, w.Planned.Birthday.Value, w.Planned.Telephone.Value, w.Planned.CellPhone.Value, w.Planned.PrivateEmail.Value)
	w.diags.Append(apierror.WithHint(action+" "+w.label, err, hint, sent.Names()...))
}

// changes returns the managed attributes in which prior differs from the plan.
func (w *write) changes() table { return w.table().Managed(w.unmanaged).Changed(w.Prior, w.Planned) }

func (w *write) update(ctx context.Context, prior Profile) {
	w.Prior = toAPI(prior, w.PrivateState)
	w.Prior.Organizations.Value = withoutLogin(w.Prior.Organizations.Value, w.Planned.Email.Value)
	w.Prior.LeaveOfAbsence.Value.IsLeaveOfAbsence = w.OnLeave
	w.Unapplied = w.changes()
	if w.Unapplied.Has(AttrRelations) {
		if !w.resolveRelations(ctx) {
			return
		}
		// The change may have been only another spelling.
		w.Unapplied = w.changes()
	}
	startsWait := w.Unapplied.Has(attrActivation) && waitsForHire(w.Planned, w.now)
	if w.Unapplied.NeedsReadBeforeWrite() || startsWait {
		user, found, err := w.Client.FindLivingUser(ctx, w.Planned.ID)
		if err == nil && !found {
			err = errDeleted
		}
		if err != nil {
			w.fail("update", err, "", nil)
			return
		}
		if w.recordRead(fromReply(user)); skipsWait(w.Planned, user, w.now) {
			w.Prior.ActivationDate, w.Unapplied = w.Planned.ActivationDate, w.Unapplied.Without(attrActivation)
		}
	}
	w.converge(ctx)
}

// converge makes the calls for w.Unapplied. A suspension goes ahead even if a
// step before it failed: it may be the urgent part.
func (w *write) converge(ctx context.Context) {
	if w.Unapplied.Has(attrSuspended) && !*w.Planned.Suspended.Value {
		w.setSuspended(ctx)
	}
	if !w.Unapplied.Has(AttrDomain) || w.move(ctx) {
		w.patch(ctx)
	}
	if w.Unapplied.Has(attrLeave) {
		w.setLeave(ctx)
	}
	if w.Unapplied.Has(attrSuspended) && *w.Planned.Suspended.Value {
		w.setSuspended(ctx)
	}
}

// recordRead takes in a reply.
func (w *write) recordRead(reply APIValue) {
	w.Latest = reply
	w.References = w.References.With(w.learnReferences(w.Planned, reply))
}

func (w *write) resolveRelations(ctx context.Context) bool {
	var err error
	if w.References, err = w.Resolve(ctx, w.References, RelationReferences(w.Planned.Relations.Value)); err != nil {
		w.fail("write", err, "", w.table().Only(AttrRelations))
	}
	return err == nil
}

// recordWrite takes in the reply to a write.
func (w *write) recordWrite(sent, reply APIValue) {
	before := w.Latest
	before.Email = before.Email.Or(w.Prior.Email)
	w.added = append(w.added, attribute.AddedLanguages(sent.I18nNames.Value, before.I18nNames.Value, reply.I18nNames.Value)...)
	w.PrivateState = w.afterWrite(before, sent, reply)
	w.recordRead(reply)
}

// mismatchedInReply holds the latest reply against all that was sent, unmanaged parts included.
func (w *write) mismatchedInReply(sent APIValue) table {
	f := w.ruleContext
	f.unmanaged = mapping.Unmanaged{}
	return f.table().MismatchedInReply(sent, w.Latest)
}

// result returns the plan with its unknown values filled in, and settles the
// memory. Known values stay as planned, even if the server has moved on since:
// Terraform would call that a bug, and the next refresh shows it.
func (w *write) result(ctx context.Context, plan Profile) Profile {
	if w.Latest.ID == "" {
		return plan
	}
	w.PrivateState = w.afterRead(toAPI(plan, w.PrivateState), w.Latest, time.Now())
	w.HiddenLanguages = append(w.HiddenLanguages, tenant.HiddenOnRead(ctx, w.Tenant, w.Latest.Domain(), w.added, func(ctx context.Context) ([]lineworks.UserI18nName, bool) {
		user, found, _ := w.Client.FindUser(ctx, w.Latest.ID)
		return user.I18nNames.Value, found
	})...)
	w.table().Fill(&plan, w.Latest)
	reported := plan
	reported.report(w.Latest)
	if plan.ID.IsUnknown() {
		plan.ID, plan.IsAdministrator = reported.ID, reported.IsAdministrator
	}
	if plan.Status.IsUnknown() {
		plan.Status, plan.SuspendedReason = reported.Status, reported.SuspendedReason
	}
	return plan
}
