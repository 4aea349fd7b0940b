package crud

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/lifecycle"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Plan plans a create (stored is null), a destroy (configured is null) or an update. M is the Terraform model, and A the API type.
func (r *objectResource[M, A]) Plan(ctx context.Context, configured, stored types.Object, store mapping.Private, diags *diag.Diagnostics) (planned lifecycle.Planned) {
	s, config := r.spec, mapping.Struct[M](configured)
	var prior *M
	if !stored.IsNull() {
		prior = new(mapping.Struct[M](stored))
	}
	private, hasPrivate := mapping.LoadPrivate[PrivateState](ctx, store, diags)
	if configured.IsNull() {
		diags.Append(r.planDestroy(ctx, *prior, private, store)...)
		return planned
	}
	if prior != nil && len(s.RequiresReplace) > 0 {
		private = r.withLogins(ctx, *prior, config, private)
		mapping.SavePrivate(ctx, store, private, diags)
	}
	input, table := GuardInput{private, mapping.UnmanagedIn(configured), configured, stored}, s.Table(private)
	plan := table.Plan(config, prior, input.Unmanaged)
	common := s.Common(&plan)
	if prior != nil {
		common.ID = s.Common(prior).ID
		planned.RequiresReplace = table.Only(s.RequiresReplace...).MayChange(*prior, plan).Names()
		if len(planned.RequiresReplace) > 0 {
			diags.Append(r.planDestroy(ctx, *prior, private, store)...)
		} else {
			before, after := s.describe(*prior, input), s.describe(plan, input)
			diags.Append(r.PlanUpdate(ctx, before, after, store)...)
			// Record the unique values that this update gives up, so that a write that needs one can free it early.
			guard.RecordRelease(r.Run, before, after, table.Only(uniqueAttributes...), *prior, s.value(plan))
		}
	} else {
		common.ID = types.StringUnknown()
		// PlannedDomain is the provider's domain_id, or unknown. The domain that inKnownDomain looks up is only for the checks.
		if common.DomainID.IsUnknown() && s.Common(&config).DomainID.IsNull() {
			common.DomainID = r.PlannedDomain()
		}
		// A create has private state only if it is half of a replacement.
		diags.Append(r.PlanCreate(ctx, s.describe(r.inKnownDomain(ctx, plan, s.Common(&config).DomainID), input), store, hasPrivate)...)
	}
	if diags.Append(table.Check(prior, plan)...); !diags.HasError() && s.Guard != nil {
		diags.Append(s.Guard(ctx, r.Tenant, prior, &plan, input)...)
	}
	planned.Value = s.value(plan)
	return planned
}

// withLogins looks up the logins of the members in prior if the configuration has an unresolved login.
// Otherwise, writing the same member as a login instead of an ID would replace the resource.
func (r *objectResource[M, A]) withLogins(ctx context.Context, prior, config M, private PrivateState) PrivateState {
	fixed := r.spec.Table(private).Only(r.spec.RequiresReplace...)
	if slices.ContainsFunc(r.spec.references(fixed.ToAPI(config)), func(ref attribute.Reference) bool {
		return lineworks.IsAddress(private.References.Resolve(ref.Target, ref.ID))
	}) {
		private.References = private.References.With(r.LookUpReferenceForms(ctx, r.spec.references(fixed.ToAPI(prior))))
	}
	return private
}

// inKnownDomain returns plan with the default domain filled in, if none is configured. The checks for duplicate names need it: names are unique per domain.
func (r *objectResource[M, A]) inKnownDomain(ctx context.Context, plan M, configuredDomain types.Int32) M {
	if configuredDomain.IsNull() && r.spec.Attributes["domain_id"] != nil {
		if domain, err := r.Domain(ctx, configuredDomain); err == nil {
			r.spec.Common(&plan).DomainID = types.Int32Value(domain)
		}
	}
	return plan
}

func (r *objectResource[M, A]) planDestroy(ctx context.Context, prior M, private PrivateState, store mapping.Private) (diags diag.Diagnostics) {
	o, sendsNoRequest := r.spec.describe(prior, GuardInput{PrivateState: private}), false
	if r.spec.PlanDestroy != nil {
		sendsNoRequest, diags = r.spec.PlanDestroy(r.Tenant, o, prior, &private)
		mapping.SavePrivate(ctx, store, private, &diags)
	}
	return append(diags, r.PlanDestroy(ctx, o, store, sendsNoRequest)...)
}

// PlanDeletion is Spec.PlanDestroy for a team or a group. It warns that their data is lost, and counts the deletion against max_deletions.
func PlanDeletion[M any](t *tenant.Tenant, o guard.Object, _ M, _ *PrivateState) (sendsNoRequest bool, diags diag.Diagnostics) {
	diags = guard.Warn("This plan deletes "+o.Noun+"s", "It deletes "+o.Label+". Its chats, notes, calendar and folder are lost for good.")
	return false, append(diags, t.CountDeletion(o.Noun+"s", o.ID)...)
}
