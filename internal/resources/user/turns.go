package user

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/guard"
	"terraform-provider-lineworks/internal/lineworks"
)

// create adds a member, after any write that gives up their login, key or alias.
func (r *userResource) create(ctx context.Context, config model, plan profile) (w *write, exists bool) {
	planned := plan.describe()
	r.Do(ctx, guard.NewWrite(r.Run, guard.Object{}, planned, func(ctx context.Context, _ bool) guard.Result {
		w = newWrite(r.Tenant, config, plan, memory{})
		w.takes = planned.UniqueValuesNotIn(guard.Object{})
		if exists = w.create(ctx, config); exists {
			return guard.Result{}
		}
		return guard.Result{Diags: w.diags, WaitsFor: w.waitsFor}
	}, r.release))
	return w, exists
}

// update does the same for a change. others are about other resources' writes that it has made.
func (r *userResource) update(ctx context.Context, config model, prior, plan profile, known memory) (w *write, others diag.Diagnostics) {
	before, after := prior.describe(), plan.describe()
	outcome := r.Do(ctx, guard.NewWrite(r.Run, before, after, func(ctx context.Context, later bool) guard.Result {
		attempt := newWrite(r.Tenant, config, plan, known)
		attempt.takes = after.UniqueValuesNotIn(before)
		attempt.update(ctx, prior)
		now := plan
		attempt.undone.CopyModel(&now, prior)
		if r.Free(before.UniqueValuesNotIn(now.describe())...); !later {
			w = attempt
		}
		return guard.Result{Diags: attempt.diags, WaitsFor: attempt.waitsFor}
	}, r.release))
	if outcome.PutOff {
		w.diags, w.undone = nil, nil
	}
	return w, outcome.Others
}

// waitIfTaken has the write tried again if it was refused for a unique value that another write then gives up.
func (w *write) waitIfTaken(err error) {
	if w.MayBeFreed(w.takes, lineworks.IsRefused(err), lineworks.IsDuplicate(err)) {
		w.waitsFor = w.takes
	}
}

// noteRelease leaves out a member who moves: their new login belongs to another domain.
func (r *userResource) noteRelease(p planned, value types.Object) {
	if p.prior == nil || p.moves() || p.Email.Equal(p.prior.Email) && p.ExternalKey.Equal(p.prior.ExternalKey) && p.AliasEmails.Equal(p.prior.AliasEmails) {
		return
	}
	guard.NoteRelease(r.Run, p.prior.describe(), p.describe(), p.facts.table().Only(attrEmail, "external_key", "alias_emails"), *p.prior, value)
}

// release makes part of another resource's planned update. That resource reports any failure when its turn comes.
func (r *userResource) release(ctx context.Context, release guard.Release[member]) bool {
	user, found, _ := r.Client.FindLivingUser(ctx, lineworks.Text(release.ID))
	if !found {
		return false
	}
	w := &write{Tenant: r.Tenant, prior: release.Prior, want: release.Planned, latest: asMember(user)}
	w.want.ID, w.undone = user.ID, w.table().Only(release.Attributes...)
	w.patch(ctx)
	return !w.diags.HasError()
}
