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

// Plan plans a create (inState is null), a destroy (configured is null) or an update. M is the Terraform model, and A the API type.
// Package guard checks the rules that span resources, and r.Run is its record of this plan. guardObject describes a model to it, with the help of a GuardInput.
func (r *objectResource[M, A]) Plan(ctx context.Context, configured, inState types.Object, privateStore mapping.PrivateState, diags *diag.Diagnostics) (planned lifecycle.Planned) {
	s, config := r.spec, mapping.ObjectToStruct[M](configured)
	var prior *M
	if !inState.IsNull() {
		prior = new(mapping.ObjectToStruct[M](inState))
	}
	private, hasPrivate := mapping.LoadPrivate[PrivateState](ctx, privateStore, diags)
	if configured.IsNull() {
		diags.Append(r.checkDestroy(ctx, *prior, private, privateStore)...)
		return planned
	}
	if prior != nil && len(s.RequiresReplace) > 0 {
		private = r.withLoginsResolved(ctx, *prior, config, private)
		mapping.SavePrivate(ctx, privateStore, private, diags)
	}
	input, table := GuardInput{PrivateState: private, Unmanaged: mapping.UnmanagedIn(configured), Config: configured, Prior: inState}, s.Table(private)
	plan := table.Plan(config, prior, input.Unmanaged)
	common := s.CommonFields(&plan)
	if prior != nil {
		common.ID = s.CommonFields(prior).ID
		planned.RequiresReplace = table.Only(s.RequiresReplace...).MayChange(*prior, plan).Names()
		if len(planned.RequiresReplace) > 0 {
			diags.Append(r.checkDestroy(ctx, *prior, private, privateStore)...)
		} else {
			before, after := s.guardObject(*prior, input), s.guardObject(plan, input)
			diags.Append(r.PlanUpdate(ctx, before, after, privateStore)...)
			// Record the unique values that this update gives up, so that another resource's write that needs one can send this part of the update itself.
			guard.RecordRelease(r.Run, before, after, table.Only(uniqueAttributes...), *prior, s.objectValue(plan))
		}
	} else {
		common.ID = types.StringUnknown()
		// DefaultDomainOrUnknown is the provider's domain_id, or unknown. The domain that withDefaultDomain looks up is only for the checks.
		if common.DomainID.IsUnknown() && s.CommonFields(&config).DomainID.IsNull() {
			common.DomainID = r.DefaultDomainOrUnknown()
		}
		// A create has private state only if it is half of a replacement.
		diags.Append(r.PlanCreate(ctx, s.guardObject(r.withDefaultDomain(ctx, plan, s.CommonFields(&config).DomainID), input), privateStore, hasPrivate)...)
	}
	if diags.Append(table.Check(prior, plan)...); !diags.HasError() && s.CheckPlan != nil {
		diags.Append(s.CheckPlan(ctx, r.Tenant, prior, &plan, input)...)
	}
	planned.Value = s.objectValue(plan)
	return planned
}

// withLoginsResolved looks up the other forms (login and external key) of the member IDs in prior, if the configuration has an unresolved login.
// Otherwise, writing the same member as a login instead of an ID would replace the resource.
func (r *objectResource[M, A]) withLoginsResolved(ctx context.Context, prior, config M, private PrivateState) PrivateState {
	immutable := r.spec.Table(private).Only(r.spec.RequiresReplace...)
	if slices.ContainsFunc(r.spec.referencesIn(immutable.ToAPI(config)), func(ref attribute.Reference) bool {
		return lineworks.IsAddress(private.References.Resolve(ref.Target, ref.ID))
	}) {
		private.References = private.References.With(r.LookUpReferenceForms(ctx, r.spec.referencesIn(immutable.ToAPI(prior))))
	}
	return private
}

// withDefaultDomain returns plan with the default domain filled in, if none is configured. The checks for duplicate names need it: names are unique per domain.
func (r *objectResource[M, A]) withDefaultDomain(ctx context.Context, plan M, configuredDomain types.Int32) M {
	if configuredDomain.IsNull() && r.spec.Attributes["domain_id"] != nil {
		if domain, err := r.Domain(ctx, configuredDomain); err == nil {
			r.spec.CommonFields(&plan).DomainID = types.Int32Value(domain)
		}
	}
	return plan
}

func (r *objectResource[M, A]) checkDestroy(ctx context.Context, prior M, private PrivateState, privateStore mapping.PrivateState) (diags diag.Diagnostics) {
	o, sendsNoRequest := r.spec.guardObject(prior, GuardInput{PrivateState: private}), false
	if r.spec.PlanDestroy != nil {
		sendsNoRequest, diags = r.spec.PlanDestroy(r.Tenant, o, prior, &private)
		mapping.SavePrivate(ctx, privateStore, private, &diags)
	}
	return append(diags, r.PlanDestroy(ctx, o, privateStore, sendsNoRequest)...)
}

// PlanDeletion is Spec.PlanDestroy for a team or a group. It warns that their data is lost, and counts the deletion against max_deletions.
func PlanDeletion[M any](t *tenant.Tenant, o guard.Object, _ M, _ *PrivateState) (sendsNoRequest bool, diags diag.Diagnostics) {
	diags = guard.Warn("This plan deletes "+o.Noun+"s", "It deletes "+o.Label+". Its chats, notes, calendar and folder are lost for good.")
	return false, append(diags, t.CountTowardsMaxDeletions(o.Noun+"s", o.ID)...)
}
