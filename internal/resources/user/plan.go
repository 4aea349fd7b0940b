package user

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/member"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/lifecycle"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Plan plans one member. PlanCreate, PlanUpdate and PlanDestroy check the change against other resources' changes, by the identifiers in GuardObject.
func (r *userResource) Plan(ctx context.Context, configured, inState types.Object, privateStore mapping.PrivateState, diags *diag.Diagnostics) lifecycle.Planned {
	config, state := mapping.ObjectToStruct[model](configured), mapping.ObjectToStruct[model](inState)
	private, hasPrivate := mapping.LoadPrivate[member.PrivateState](ctx, privateStore, diags)
	if configured.IsNull() {
		diags.Append(r.checkDestroy(ctx, state, privateStore)...)
		// Delete needs what the plan announced, since a saved plan may be applied under other settings.
		private.PlannedDestroy = r.onDestroy(state)
		mapping.SavePrivate(ctx, privateStore, private, diags)
		return lifecycle.Planned{}
	}
	var p member.Plan
	if inState.IsNull() {
		p = member.NewPlan(config.Config, nil, private, r.DefaultDomainOrUnknown())
		if config.RestoreDeleted.ValueBool() {
			// A restored member keeps their ID, so lists that name a deleted member must plan to add them again.
			r.RecordRestore()
		}
		// A create has private state only if it is half of a replacement.
		diags.Append(r.PlanCreate(ctx, p.GuardObject(), privateStore, hasPrivate)...)
	} else {
		p = member.NewPlan(config.Config, &state.Profile, private, r.DefaultDomainOrUnknown())
		diags.Append(r.PlanUpdate(ctx, state.GuardObject(), p.GuardObject().WithUnmanaged(mapping.UnmanagedIn(configured)), privateStore)...)
	}
	if diags.Append(p.Check(ctx, r.Tenant, config.Config)...); diags.HasError() {
		return lifecycle.Planned{}
	}
	// Build the value without the write-only attributes, which Terraform requires to be null in a plan.
	value := model{Config: member.Config{Profile: p.Profile, UnmanagedAttributes: types.ListNull(types.StringType)}, OnDestroy: config.OnDestroy, Timeouts: config.Timeouts}.objectValue()
	// Record the login, key or aliases that this update gives up, so that another member's write that needs one can send that part of this update first.
	p.RecordRelease(r.Tenant, value)
	return lifecycle.Planned{Value: value}
}

func (r *userResource) checkDestroy(ctx context.Context, state model, privateStore mapping.PrivateState) diag.Diagnostics {
	sendsNoRequest := r.onDestroy(state) == tenant.Abandon
	diags := r.PlanDestroy(ctx, state.GuardObject(), privateStore, sendsNoRequest)
	switch r.onDestroy(state) {
	case tenant.Abandon:
		return diags
	case tenant.Suspend:
		diags.Append(tenant.WarnOfSuspension(state.Label())...)
	case tenant.Delete:
		diags.Append(guard.Warn("This plan deletes members", "It deletes "+state.Label()+". Their chats are lost at once and for good; "+
			`the account itself can be restored for 7 days. To keep the data, suspend them instead, with the provider's user_on_destroy = "suspend".`)...)
	case tenant.ForceDelete:
		diags.Append(guard.Warn("This plan deletes members for good",
			"It force-deletes "+state.Label()+". Their chats, their data and the account are lost at once, with no way back.")...)
	}
	return append(diags, r.CountTowardsMaxDeletions("members", state.ID.ValueString())...)
}
