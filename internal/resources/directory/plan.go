package directory

import (
	"context"
	"fmt"
	"sync"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/snapshot"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/roster"
	"terraform-provider-lineworks/internal/tfkit/lifecycle"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// plan is the steps for one domain, and what they were worked out from: the snapshot (the tenant as it was read) and the memory
// (what earlier applies recorded). Both are kept in private state.
type plan struct {
	reconcile.Result
	snapshot *snapshot.Snapshot
	memory   *reconcile.Memory
	// review is the review attribute: the encoded plan, with a digest of its writes. It is null if there are no steps.
	review types.String
}

// Plans keeps each domain's last plan. Terraform plans a resource again just before it applies it, and the framework gives a create
// no way to pass anything from that plan to the apply.
type Plans struct{ byDomain sync.Map }

// take returns the domain's plan, once, if it is the one that has this review.
func (p *Plans) take(domain int32, review types.String) *plan {
	stored, _ := p.byDomain.LoadAndDelete(domain)
	if last, ok := stored.(*plan); ok && last.review.Equal(review) {
		return last
	}
	return nil
}

// Plan implements lifecycle.Resource. After a refresh it makes no request, unless the input needs something that it did not before.
func (r *directoryResource) Plan(ctx context.Context, configured, inState types.Object, private mapping.PrivateState, diags *diag.Diagnostics) lifecycle.Planned {
	if configured.IsNull() {
		return lifecycle.Planned{}
	}
	config, state := mapping.ObjectToStruct[model](configured), mapping.ObjectToStruct[model](inState)
	if diags.Append(config.validate()...); diags.HasError() {
		return lifecycle.Planned{}
	}
	if !isKnownExceptPasswords(configured) {
		diags.AddWarning("The directory's changes are not known yet", "An argument depends on something that this apply makes, so the plan cannot show them, "+
			"and the apply will make them unreviewed. To review them, apply the rest first, with -target.")
		return lifecycle.Planned{Value: config.withUnknownResults(state).toObject()}
	}
	domain, ok := r.planDomain(ctx, config, state, diags)
	if !ok {
		return lifecycle.Planned{}
	}
	// For -replace Terraform plans twice, the second time as a create with the first plan's private state. A create must start with
	// nothing, so it gets empty private state. The first plan has claimed the domain already, so a replacement does not claim it again.
	isReplacement := false
	if inState.IsNull() {
		_, isReplacement = loadMemory(ctx, private, diags)
		private = mapping.InMemoryPrivate{}
	}
	if !isReplacement && !r.ClaimScope(fmt.Sprint("directory of ", domain)) {
		diags.AddError("A domain has one directory", fmt.Sprintf("Two %s resources are for domain %d, and each would take the other's members for strangers. "+
			"Join their inputs, or give each its own domain_id.", typeName, domain))
		return lifecycle.Planned{}
	}
	p := r.makePlan(ctx, config, domain, private, diags)
	if diags.HasError() {
		return lifecycle.Planned{}
	}
	r.plans.byDomain.Store(domain, p)

	planned := config
	planned.setDomain(domain)
	planned.setResults(p.Result, reconcile.KeepPlaceholderIDs) // What the apply will create has only a placeholder for an ID.
	if len(p.Steps) == 0 && !inState.IsNull() {
		// Without a refresh, state still has the last apply's changes and review. They stay if nothing else changes.
		if planned.Changes, planned.Review = state.Changes, state.Review; planned.toObject().Equal(inState) {
			return lifecycle.Planned{Value: inState}
		}
	}
	// Lines has a line for each object that the plan touches. Before the first apply it omits those that need no request.
	planned.Changes, planned.Review = stringList(p.Lines(p.memory.ApplyCount == 0)), p.review
	return lifecycle.Planned{Value: planned.toObject()}
}

func isKnownExceptPasswords(config types.Object) bool {
	for name, value := range config.Attributes() {
		if name != "initial_passwords" && !mapping.IsFullyKnown(value) {
			return false
		}
	}
	return true
}

func (m model) withUnknownResults(state model) model {
	if m.ID = state.ID; m.ID.IsNull() {
		m.ID = types.StringUnknown()
	}
	if m.DomainID.IsNull() {
		if m.DomainID = state.DomainID; m.DomainID.IsNull() {
			m.DomainID = types.Int32Unknown()
		}
	}
	ids, texts := types.MapUnknown(types.StringType), types.ListUnknown(types.StringType)
	m.Changes, m.Review, m.UserIDs, m.OrgUnitIDs, m.GroupIDs, m.UnmatchedMembers = texts, types.StringUnknown(), ids, ids, ids, texts
	return m
}

func (r *directoryResource) planDomain(ctx context.Context, config, state model, diags *diag.Diagnostics) (int32, bool) {
	if state.DomainID.IsNull() {
		domain, err := r.Domain(ctx, config.DomainID)
		if err != nil {
			diags.Append(apierror.Error("read the directory", err))
		}
		return domain, err == nil
	}
	if !config.DomainID.IsNull() && !config.DomainID.Equal(state.DomainID) {
		diags.Append(validate.Invalid(path.Root("domain_id"), fmt.Sprintf("This directory is that of domain %s, and moves nobody to another. "+
			"For domain %s, declare a resource under a new name. Removing this one sends no request.", state.DomainID, config.DomainID))...)
	}
	return state.DomainID.ValueInt32(), !diags.HasError()
}

// makePlan plans from the memory and the snapshot in private state, and reads from the tenant whatever the snapshot lacks.
func (r *directoryResource) makePlan(ctx context.Context, config model, domain int32, private mapping.PrivateState, diags *diag.Diagnostics) *plan {
	memory, _ := loadMemory(ctx, private, diags)
	s, now := loadSnapshot(ctx, private), r.now()
	today := roster.DateInJapan(now)
	if s != nil && s.Today != today {
		diags.AddWarning("The directory is planned for an earlier day", fmt.Sprintf("The tenant was read on %s, so the plan knows nothing of those who have left or started since. "+
			"A plan with a refresh does.", s.Today))
		today = s.Today
	}
	in, inputDiags := config.readInput(today)
	// The faulty rows of the staff file make one error together. If that is the only error, go on, to report the problems of the other rows too.
	if diags.Append(inputDiags...); diags.ErrorsCount() > 1 || diags.HasError() && in.Staff.FaultyRows == nil {
		return nil
	}
	reader, needs := snapshot.Reader{Client: r.Client, Domain: domain, Memory: memory}, snapshot.NeedsOf(in)
	var err error
	if s == nil {
		s, err = reader.ReadComplete(ctx, now, needs)
	} else {
		err = reader.Complete(ctx, s, needs)
	}
	if err != nil {
		diags.Append(apierror.Error("read the directory", err))
		return nil
	}

	p := &plan{Result: reconcile.Plan(in, &s.Snapshot, memory), snapshot: s, memory: memory}
	if diags.HasError() {
		diags.Append(r.checkReadableRows(ctx, p, in.Staff)...)
		return nil
	}
	if diags.Append(r.checkPlan(ctx, p)...); diags.HasError() || len(p.Steps) == 0 {
		return p
	}
	review, err := p.Review(memory.ApplyCount).Encode()
	if err != nil {
		diags.AddError("Cannot encode the plan for its review", err.Error())
	}
	p.review = types.StringValue(review)
	return p
}
