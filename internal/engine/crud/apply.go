package crud

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/guard"
)

// Package guard coordinates the writes of an apply, which it records in r.Run, and knows each object by the description that guardObject gives. It may defer a
// blocked write: that write's resource reports success, and another resource finishes it later in the apply. M is a resource's model, and A its API type.

// createWithRetries runs Spec.Create, retrying if it must wait for another resource's write. otherWritesDiags come from deferred writes that ran meanwhile.
func (r *objectResource[M, A]) createWithRetries(ctx context.Context, plan M) (w *Write[M, A], exists bool, otherWritesDiags diag.Diagnostics) {
	s := r.spec
	planned := s.guardObject(plan, GuardInput{})
	try := func(ctx context.Context, isDeferred bool) guard.TryResult {
		attempt := s.NewWrite(r.Tenant, *new(M), plan, PrivateState{})
		attempt.newUniqueValues = planned.UniqueValuesNotIn(guard.Object{})
		created := s.Create(ctx, attempt)
		// A deferred attempt runs after createWithRetries has returned, so it must not set the results.
		if isDeferred {
			return attempt.TryResult
		}
		// Once the object exists, the create must not be tried again, whatever else failed. The caller reports w.Diags.
		if w, exists = attempt, created; exists {
			return guard.TryResult{}
		}
		return w.TryResult
	}
	write := guard.NewWrite(r.Run, guard.Object{}, planned, try, r.releaseFunc(plan))
	if s.CanDeferCreate {
		// Let this create finish later in the apply, and run other resources' deferred writes, as an update does.
		write.SkipDeferred, write.TryDeferred = false, func(ctx context.Context) guard.TryResult { return try(ctx, true) }
	}
	outcome := r.DoWrite(ctx, write)
	if outcome.Deferred {
		w.Diags, exists = nil, true
	}
	return w, exists, outcome.DeferredWriteDiags
}

// uniqueAttributes are the attributes, of any Spec, whose values another object may be waiting for.
var uniqueAttributes = []string{"external_key", "name", "display_name", "user_name", "email", "alias_emails"}

// releaseFunc returns a function that frees a unique value, such as a key, that the object waiting needs. It does so by sending early that
// part of another object's planned update. Failures are not reported here: the other object's resource reports them when it runs.
func (r *objectResource[M, A]) releaseFunc(waiting M) func(context.Context, guard.Release[A]) bool {
	s := r.spec
	return func(ctx context.Context, release guard.Release[A]) bool {
		var other M
		s.CommonFields(&other).ID, s.CommonFields(&other).DomainID = types.StringValue(release.ID), s.CommonFields(&waiting).DomainID
		current, found, _ := s.Find(ctx, r.UncachedView(), other)
		if !found {
			return false
		}
		prior, plan, changedAttributes := s.Model(current), s.Model(current), s.Table(PrivateState{}).Only(release.Attributes...)
		changedAttributes.Read(&prior, release.Prior)
		changedAttributes.Read(&plan, release.Planned)
		w := s.NewWrite(r.Tenant, prior, plan, PrivateState{})
		if len(w.Unapplied) > 0 {
			s.Update(ctx, w)
		}
		return !w.Diags.HasError()
	}
}

// updateWithRetries runs Spec.Update, retrying if it must wait for another resource's write. otherWritesDiags is as for createWithRetries.
func (r *objectResource[M, A]) updateWithRetries(ctx context.Context, prior, plan M, private PrivateState) (w *Write[M, A], otherWritesDiags diag.Diagnostics) {
	s, input := r.spec, GuardInput{PrivateState: private}
	before, after := s.guardObject(prior, input), s.guardObject(plan, input)
	outcome := r.DoWrite(ctx, guard.NewWrite(r.Run, before, after, func(ctx context.Context, isDeferred bool) guard.TryResult {
		attempt := s.NewWrite(r.Tenant, prior, plan, private)
		if attempt.newUniqueValues = after.UniqueValuesNotIn(before); len(attempt.Unapplied) > 0 {
			s.Update(ctx, attempt)
		}
		// A deferred attempt runs after updateWithRetries has returned, so it must not set w.
		if r.WakeWaitersFor(before.UniqueValuesNotIn(s.guardObject(attempt.PlanWithoutUnapplied(plan, prior), input))...); !isDeferred {
			w = attempt
		}
		return attempt.TryResult
	}, r.releaseFunc(plan)))
	if outcome.Deferred {
		// Another resource finishes the write and reports on it, so state gets the planned values.
		w.Diags, w.Unapplied = nil, nil
	}
	return w, outcome.DeferredWriteDiags
}

// RetryLaterIfUniqueValueTaken schedules a retry if err may be a conflict over a unique value that another write will free.
func (w *Write[M, A]) RetryLaterIfUniqueValueTaken(err error) {
	if w.MayBeFreed(w.newUniqueValues, lineworks.IsRefused(err), lineworks.IsDuplicate(err)) {
		w.WaitsFor = append(w.WaitsFor, w.newUniqueValues...)
	}
}

// ClaimLink must be called before creating a link (a resource that only connects objects, such as a membership).
// It tells whether this apply has destroyed another resource for the same link.
func (w *Write[M, A]) ClaimLink(ctx context.Context, id jsonfield.Text) (link guard.Object, state guard.LinkState) {
	link = w.spec.guardObject(w.PlannedModel, GuardInput{})
	link.ID = string(id)
	return link, w.Run.ClaimLink(ctx, link)
}

// linkEndReassigned reports whether a login or key that a link has in state now belongs to a different object.
func (r *objectResource[M, A]) linkEndReassigned(ctx context.Context, state M, private PrivateState) bool {
	// A link's ends, the objects that it connects, are the attributes that force its replacement.
	ends := r.spec.referencesIn(r.spec.Table(private).Only(r.spec.RequiresReplace...).ToAPI(state))
	current, err := r.Resolve(ctx, attribute.References{}, ends)
	return err == nil && slices.ContainsFunc(ends, func(end attribute.Reference) bool {
		storedID := private.References.Resolve(end.Target, end.ID)
		return attribute.IsID(storedID) && storedID != current.Resolve(end.Target, end.ID)
	})
}

// DescribeLink implements Spec.Describe for a link. configuredEnds joins the connected objects with slashes
// as the configuration names them, and id does so with their IDs. Either is empty while it is unknown.
func DescribeLink(noun, destroyEffect, configuredEnds, id string) guard.Object {
	return guard.Object{Noun: noun, DestroyEffect: destroyEffect, IsLink: true, Identifiers: []guard.Identifier{{Kind: guard.KindLink, Value: configuredEnds}, {Kind: guard.KindLink, Value: id}}}
}
