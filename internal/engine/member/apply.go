package member

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/diagnose"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Create adds a member, waiting for any other write that frees their login, key or alias. It returns the new state, and false if no member was created.
// Failures after the member exists are warnings, since an error would taint the resource.
func Create(ctx context.Context, t *tenant.Tenant, config Config, domain int32, privateStore mapping.PrivateState, diags *diag.Diagnostics) (_ Profile, exists bool) {
	var noPrior *Profile
	plan := NewPlan(config, noPrior, PrivateState{}, types.Int32Value(domain)).Profile
	planned := plan.GuardObject()
	var w *write
	t.DoWrite(ctx, guard.NewWrite(t.Run, guard.Object{}, planned, func(ctx context.Context, _ bool) guard.TryResult {
		w = newWrite(t, config, plan, PrivateState{})
		w.newUniqueValues = planned.UniqueValuesNotIn(guard.Object{})
		if exists = w.create(ctx, config); exists {
			return guard.TryResult{}
		}
		return guard.TryResult{Diags: w.diags, WaitsFor: w.uniqueValuesToWaitFor}
	}, releaseFunc(t)))
	if !exists {
		diags.Append(w.diags...)
		return plan, false
	}
	diags.Append(diagnose.AsWarnings(plan.Label(), w.diags)...)
	plan = w.fillInUnknowns(ctx, plan)
	mapping.SavePrivate(ctx, privateStore, w.PrivateState, diags)
	// The next refresh then waits out a read that does not find the member yet.
	mapping.RecordCreate(ctx, privateStore, diags)
	return plan, true
}

// Update changes a member, waiting like Create for the unique values it needs. It returns the plan, with the prior value of each change that failed.
func Update(ctx context.Context, t *tenant.Tenant, config Config, prior, plan Profile, privateStore mapping.PrivateState, diags *diag.Diagnostics) Profile {
	private, _ := mapping.LoadPrivate[PrivateState](ctx, privateStore, diags)
	if diags.HasError() {
		return prior
	}
	before, after := prior.GuardObject(), plan.GuardObject()
	var w *write
	// DoWrite may defer the write, which another resource then finishes. It outlives this function, so it works on a copy.
	planned := plan
	outcome := t.DoWrite(ctx, guard.NewWrite(t.Run, before, after, func(ctx context.Context, isDeferred bool) guard.TryResult {
		attempt := newWrite(t, config, planned, private)
		attempt.newUniqueValues = after.UniqueValuesNotIn(before)
		attempt.update(ctx, prior)
		applied := attempt.PlanWithoutUnapplied(planned, prior)
		// A deferred attempt runs after Update has returned, so it must not set w.
		if t.WakeWaitersFor(before.UniqueValuesNotIn(applied.GuardObject())...); !isDeferred {
			w = attempt
		}
		return guard.TryResult{Diags: attempt.diags, WaitsFor: attempt.uniqueValuesToWaitFor}
	}, releaseFunc(t)))
	// The resource that finishes a deferred write reports on it, so state gets the planned values.
	if outcome.Deferred {
		w.diags, w.Unapplied = nil, nil
	}
	diags.Append(append(w.diags, outcome.DeferredWriteDiags...)...)
	plan = w.PlanWithoutUnapplied(w.fillInUnknowns(ctx, plan), prior)
	// Record what changed, so that the next refresh can recognise a read that lags behind it.
	w.managedChanges().Without(w.Unapplied.Names()...).RecordUpdate(ctx, privateStore, w.Prior, diags)
	if plan.Status.IsUnknown() {
		plan.Status, plan.SuspendedReason = prior.Status, prior.SuspendedReason
	}
	mapping.SavePrivate(ctx, privateStore, w.PrivateState, diags)
	return plan
}

// retryLaterIfTaken schedules a retry if err may be a conflict over a login, key or alias that another write will free.
func (w *write) retryLaterIfTaken(err error) {
	if w.MayBeFreed(w.newUniqueValues, lineworks.IsRefused(err), lineworks.IsDuplicate(err)) {
		w.uniqueValuesToWaitFor = w.newUniqueValues
	}
}

// RecordRelease records the login, key or aliases that this update frees, so that a write that needs one can make that part of the update early.
// It skips a member who changes domain: their new login is valid only after the move. t.Run is what the resources share during one plan or apply.
func (p Plan) RecordRelease(t *tenant.Tenant, plannedProfile types.Object) {
	if p.prior == nil || p.changesDomain() || p.Email.Equal(p.prior.Email) && p.ExternalKey.Equal(p.prior.ExternalKey) && p.AliasEmails.Equal(p.prior.AliasEmails) {
		return
	}
	guard.RecordRelease(t.Run, p.prior.GuardObject(), p.GuardObject(), p.ruleContext.attributeTable().Only(AttrEmail, "external_key", "alias_emails"), *p.prior, plannedProfile)
}

// releaseFunc returns a function that sends the part of another member's planned update that frees a unique value. That member's own update reports any failure.
func releaseFunc(t *tenant.Tenant) func(context.Context, guard.Release[APIValue]) bool {
	return func(ctx context.Context, release guard.Release[APIValue]) bool {
		user, found, _ := t.Client.FindUndeletedUser(ctx, jsonfield.Text(release.ID))
		if !found {
			return false
		}
		w := &write{Tenant: t}
		w.Prior, w.Planned, w.LatestReply, w.Unapplied = release.Prior, release.Planned, fromReply(user), w.attributeTable().Only(release.Attributes...)
		w.Planned.ID = user.ID
		w.patch(ctx) // It sends the attributes in w.Unapplied.
		return !w.diags.HasError()
	}
}
