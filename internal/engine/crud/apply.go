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

// create runs Spec.Create after the writes that it needs. others are about other resources' writes that it has made.
func (r *objectResource[M, A]) create(ctx context.Context, plan M) (w *Write[M, A], exists bool, others diag.Diagnostics) {
	s := r.spec
	planned := s.describe(plan, GuardInput{})
	try := func(ctx context.Context, later bool) guard.Result {
		attempt := s.NewWrite(r.Tenant, *new(M), plan, PrivateState{})
		attempt.takes = planned.UniqueValuesNotIn(guard.Object{})
		created := s.Create(ctx, attempt)
		if later {
			return attempt.Result
		}
		if w, exists = attempt, created; exists {
			return guard.Result{}
		}
		return w.Result
	}
	write := guard.NewWrite(r.Run, guard.Object{}, planned, try, r.release(plan))
	if s.PutsOffCreate {
		write.Alone, write.Later = false, func(ctx context.Context) guard.Result { return try(ctx, true) }
	}
	outcome := r.Do(ctx, write)
	if outcome.PutOff {
		w.Diags, exists = nil, true
	}
	return w, exists, outcome.Others
}

// uniqueAttributes are the attributes, of any Spec, whose values another object may be waiting for.
var uniqueAttributes = []string{"external_key", "name", "display_name", "user_name", "email", "alias_emails"}

// release returns what makes part of the planned update of an object beside this one. Its own resource reports any failure when its turn comes.
func (r *objectResource[M, A]) release(beside M) func(context.Context, guard.Release[A]) bool {
	s := r.spec
	return func(ctx context.Context, release guard.Release[A]) bool {
		var holder M
		s.Common(&holder).ID, s.Common(&holder).DomainID = types.StringValue(release.ID), s.Common(&beside).DomainID
		current, found, _ := s.Find(ctx, r.Direct(), holder)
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

// update runs Spec.Update after the writes that it needs.
func (r *objectResource[M, A]) update(ctx context.Context, prior, plan M, known PrivateState) (w *Write[M, A], others diag.Diagnostics) {
	s, facts := r.spec, GuardInput{PrivateState: known}
	before, after := s.describe(prior, facts), s.describe(plan, facts)
	outcome := r.Do(ctx, guard.NewWrite(r.Run, before, after, func(ctx context.Context, later bool) guard.Result {
		attempt := s.NewWrite(r.Tenant, prior, plan, known)
		if attempt.takes = after.UniqueValuesNotIn(before); len(attempt.Unapplied) > 0 {
			s.Update(ctx, attempt)
		}
		if r.Free(before.UniqueValuesNotIn(s.describe(attempt.Applied(plan, prior), facts))...); !later {
			w = attempt
		}
		return attempt.Result
	}, r.release(plan)))
	if outcome.PutOff {
		w.Diags, w.Unapplied = nil, nil
	}
	return w, outcome.Others
}

// WaitIfTaken has the write tried again if it was refused for a unique value that another write then gives up.
func (w *Write[M, A]) WaitIfTaken(err error) {
	if w.MayBeFreed(w.takes, lineworks.IsRefused(err), lineworks.IsDuplicate(err)) {
		w.WaitsFor = append(w.WaitsFor, w.takes...)
	}
}

// ClaimLink comes before a create writes the link of that ID.
func (w *Write[M, A]) ClaimLink(ctx context.Context, id jsonfield.Text) (link guard.Object, state guard.LinkState) {
	link = w.spec.describe(w.Plan, GuardInput{})
	link.ID = string(id)
	return link, w.Run.ClaimLink(ctx, link)
}

// meansAnother reports whether a login or key by which state names the ends of a link now belongs to another object.
func (r *objectResource[M, A]) meansAnother(ctx context.Context, state M, known PrivateState) bool {
	ends := r.spec.references(r.spec.Table(known).Only(r.spec.ReplacedBy...).ToAPI(state))
	now, err := r.Resolve(ctx, nil, ends)
	return err == nil && slices.ContainsFunc(ends, func(end attribute.Reference) bool {
		then := known.References.Resolve(end.Target, end.ID)
		return attribute.IsID(then) && then != now.Resolve(end.Target, end.ID)
	})
}

// DescribeLink is Spec.Describe for a link. ends is what it connects as the configuration writes that, and id is the same by IDs.
// Either is empty while it is not known.
func DescribeLink(noun, loss, ends, id string) guard.Object {
	return guard.Object{Noun: noun, Loss: loss, IsLink: true, Identifiers: []guard.Identifier{{Kind: guard.Link, Value: ends}, {Kind: guard.Link, Value: id}}}
}
