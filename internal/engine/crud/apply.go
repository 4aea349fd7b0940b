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

// create runs Spec.Create, retrying if it must wait for another resource's write.
// others are the diagnostics of other resources' deferred writes that ran meanwhile.
func (r *objectResource[M, A]) create(ctx context.Context, plan M) (w *Write[M, A], exists bool, others diag.Diagnostics) {
	s := r.spec
	planned := s.describe(plan, GuardInput{})
	try := func(ctx context.Context, later bool) guard.Result {
		attempt := s.NewWrite(r.Tenant, *new(M), plan, PrivateState{})
		attempt.gainedValues = planned.UniqueValuesNotIn(guard.Object{})
		created := s.Create(ctx, attempt)
		// later is true for a deferred attempt, which runs after create has returned.
		if later {
			return attempt.Result
		}
		// Once the object exists, the create must not be tried again, whatever else failed. The caller reports w.Diags.
		if w, exists = attempt, created; exists {
			return guard.Result{}
		}
		return w.Result
	}
	write := guard.NewWrite(r.Run, guard.Object{}, planned, try, r.release(plan))
	if s.CanDeferCreate {
		// Let this create finish later in the apply, and run other resources' deferred writes, as an update does.
		write.SkipDeferred, write.TryDeferred = false, func(ctx context.Context) guard.Result { return try(ctx, true) }
	}
	outcome := r.Do(ctx, write)
	if outcome.Deferred {
		w.Diags, exists = nil, true
	}
	return w, exists, outcome.Others
}

// uniqueAttributes are the attributes, of any Spec, whose values another object may be waiting for.
var uniqueAttributes = []string{"external_key", "name", "display_name", "user_name", "email", "alias_emails"}

// release returns a function that sends early the part of another object's planned update that frees a unique value, such as a key,
// which the object waiting needs. Failures are not reported here: the other object's resource reports them when it runs.
func (r *objectResource[M, A]) release(waiting M) func(context.Context, guard.Release[A]) bool {
	s := r.spec
	return func(ctx context.Context, release guard.Release[A]) bool {
		var other M
		s.Common(&other).ID, s.Common(&other).DomainID = types.StringValue(release.ID), s.Common(&waiting).DomainID
		current, found, _ := s.Find(ctx, r.Direct(), other)
		if !found {
			return false
		}
		prior, plan, changed := s.Model(current), s.Model(current), s.Table(PrivateState{}).Only(release.Attributes...)
		changed.Read(&prior, release.Prior)
		changed.Read(&plan, release.Planned)
		w := s.NewWrite(r.Tenant, prior, plan, PrivateState{})
		if len(w.Unapplied) > 0 {
			s.Update(ctx, w)
		}
		return !w.Diags.HasError()
	}
}

// update runs Spec.Update, retrying if it must wait for another resource's write. others is as for create.
func (r *objectResource[M, A]) update(ctx context.Context, prior, plan M, private PrivateState) (w *Write[M, A], others diag.Diagnostics) {
	s, input := r.spec, GuardInput{PrivateState: private}
	before, after := s.describe(prior, input), s.describe(plan, input)
	outcome := r.Do(ctx, guard.NewWrite(r.Run, before, after, func(ctx context.Context, later bool) guard.Result {
		attempt := s.NewWrite(r.Tenant, prior, plan, private)
		if attempt.gainedValues = after.UniqueValuesNotIn(before); len(attempt.Unapplied) > 0 {
			s.Update(ctx, attempt)
		}
		// later is true for a deferred attempt, which runs after update has returned.
		if r.WakeWaitersFor(before.UniqueValuesNotIn(s.describe(attempt.Applied(plan, prior), input))...); !later {
			w = attempt
		}
		return attempt.Result
	}, r.release(plan)))
	if outcome.Deferred {
		// Another resource finishes the write and reports on it, so state gets the planned values.
		w.Diags, w.Unapplied = nil, nil
	}
	return w, outcome.Others
}

// WaitIfTaken schedules a retry if err may be a conflict over a unique value that another write will free.
func (w *Write[M, A]) WaitIfTaken(err error) {
	if w.MayBeFreed(w.gainedValues, lineworks.IsRefused(err), lineworks.IsDuplicate(err)) {
		w.WaitsFor = append(w.WaitsFor, w.gainedValues...)
	}
}

// ClaimLink must be called before creating a link (a resource that only connects objects, such as a membership).
// It tells whether this apply has destroyed another resource for the same link.
func (w *Write[M, A]) ClaimLink(ctx context.Context, id jsonfield.Text) (link guard.Object, state guard.LinkState) {
	link = w.spec.describe(w.Plan, GuardInput{})
	link.ID = string(id)
	return link, w.Run.ClaimLink(ctx, link)
}

// linkEndReassigned reports whether a login or key that a link has in state now belongs to a different object.
func (r *objectResource[M, A]) linkEndReassigned(ctx context.Context, state M, private PrivateState) bool {
	// A link's ends, the objects that it connects, are the attributes that force its replacement.
	ends := r.spec.references(r.spec.Table(private).Only(r.spec.RequiresReplace...).ToAPI(state))
	current, err := r.Resolve(ctx, nil, ends)
	return err == nil && slices.ContainsFunc(ends, func(end attribute.Reference) bool {
		storedID := private.References.Resolve(end.Target, end.ID)
		return attribute.IsID(storedID) && storedID != current.Resolve(end.Target, end.ID)
	})
}

// DescribeLink implements Spec.Describe for a link. loss says what destroying it does. ends joins the connected objects
// with slashes as the configuration names them, and id does so with their IDs. Either is empty while it is unknown.
func DescribeLink(noun, loss, ends, id string) guard.Object {
	return guard.Object{Noun: noun, DestroyEffect: loss, IsLink: true, Identifiers: []guard.Identifier{{Kind: guard.Link, Value: ends}, {Kind: guard.Link, Value: id}}}
}
