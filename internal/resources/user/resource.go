package user

import (
	"context"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/member"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/tfkit/lifecycle"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

type userResource struct{ tenant.Resource }

// NewResource returns lineworks_user.
func NewResource() resource.Resource {
	return lifecycle.Wrap(&userResource{tenant.Resource{TypeName: member.TypeName}}, tenant.IDDescription)
}

func (r *userResource) Schema(ctx context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = resourceSchema(ctx)
}

func (r *userResource) Validate(config types.Object) diag.Diagnostics {
	return mapping.ValidateUnmanaged(config, member.UnmanageablePaths)
}

func (r *userResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	config, plan := lifecycle.GetModel[model](ctx, req.Config, diags), lifecycle.GetModel[model](ctx, req.Plan, diags)
	ctx, cancel := withTimeout(ctx, plan.Timeouts.Create, diags)
	defer cancel()
	if diags.HasError() {
		return
	}
	domain, err := r.Domain(ctx, plan.DomainID)
	if err != nil {
		diags.Append(apierror.Error("create "+plan.Label(), err))
		return
	}
	// Profile is the member's attributes. Config is those and the write-only settings, such as the first password.
	var exists bool
	if plan.Profile, exists = member.Create(ctx, r.Tenant, config.Config, domain, resp.Private, diags); exists {
		tenant.SetIdentity(ctx, resp.Identity, plan.ID, diags)
		diags.Append(resp.State.Set(ctx, plan.objectValue())...)
	}
}

func (r *userResource) Refresh(ctx context.Context, inState types.Object, privateStore mapping.PrivateState, diags *diag.Diagnostics) types.Object {
	state := mapping.ObjectToStruct[model](inState)
	private, _ := mapping.LoadPrivate[member.PrivateState](ctx, privateStore, diags)
	ctx, cancel := withTimeout(ctx, state.Timeouts.Read, diags)
	defer cancel()
	if diags.HasError() {
		return inState
	}
	// email is required, so only an import leaves it null.
	importing := state.Email.IsNull()
	read := state.Read(ctx, r.Tenant, private, privateStore, diags)
	switch {
	case read.Err != nil:
		diags.Append(r.RefreshFailed(state.Label(), read.Err, importing))
		return inState
	case read.Reply.IsDeleted && importing:
		diags.AddError("Cannot import "+state.Label(), "They were deleted in the last 7 days. "+member.HowToRestore)
		return inState
	case !read.Found:
		// Resources that refer to the member use this record to tell whether the plan may restore them.
		r.RecordDeletedMember(mapping.ToText(state.ID))
		mapping.ClearPrivate(ctx, privateStore, diags)
		// Null takes the resource out of state.
		return types.Object{}
	}
	mapping.SavePrivate(ctx, privateStore, state.Refresh(read.Reply.User, private, importing), diags)
	// Terraform refreshes a tainted member, but plans only a create in their place. Recording the refresh lets the plan refuse that create.
	r.MarkRefreshed(state.GuardObject())
	return state.objectValue()
}

func (r *userResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	config, plan := lifecycle.GetModel[model](ctx, req.Config, diags), lifecycle.GetModel[model](ctx, req.Plan, diags)
	prior := lifecycle.GetModel[model](ctx, req.State, diags)
	ctx, cancel := withTimeout(ctx, plan.Timeouts.Update, diags)
	defer cancel()
	if diags.HasError() {
		return
	}
	plan.Profile = member.Update(ctx, r.Tenant, config.Config, prior.Profile, plan.Profile, resp.Private, diags)
	tenant.SetIdentity(ctx, resp.Identity, plan.ID, diags)
	diags.Append(resp.State.Set(ctx, plan.objectValue())...)
}

func (r *userResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	state := lifecycle.GetModel[model](ctx, req.State, diags)
	private, _ := mapping.LoadPrivate[member.PrivateState](ctx, req.Private, diags)
	ctx, cancel := withTimeout(ctx, state.Timeouts.Delete, diags)
	defer cancel()
	if !diags.HasError() {
		// r.Run guards this apply: it refuses a destroy that no plan has checked. PlannedDestroy is what the plan said it would do, such as suspend.
		diags.Append(r.Run.Delete(ctx, state.GuardObject(), req.Private, func(ctx context.Context) diag.Diagnostics { return r.destroy(ctx, state, private.PlannedDestroy) })...)
	}
}

func withTimeout(ctx context.Context, configured func(context.Context, time.Duration) (time.Duration, diag.Diagnostics), diags *diag.Diagnostics) (context.Context, context.CancelFunc) {
	timeout, problems := configured(ctx, defaultTimeout)
	diags.Append(problems...)
	return context.WithTimeout(ctx, timeout)
}
