package user

import (
	"context"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/resources/explain"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/tenant"
	"terraform-provider-lineworks/internal/shortcut"
)

const typeName = "lineworks_user"

type userResource struct{ tenant.Resource }

var (
	_ resource.ResourceWithIdentity       = (*userResource)(nil)
	_ resource.ResourceWithImportState    = (*userResource)(nil)
	_ resource.ResourceWithModifyPlan     = (*userResource)(nil)
	_ resource.ResourceWithValidateConfig = (*userResource)(nil)
)

// NewResource returns lineworks_user.
func NewResource() resource.Resource { return &userResource{tenant.Resource{TypeName: typeName}} }

func (r *userResource) Schema(ctx context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = resourceSchema(ctx)
}

func (r *userResource) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	shortcut.ValidateConfig(ctx, r, req, resp)
}

func (r *userResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	shortcut.ModifyPlan(ctx, r, req, resp)
}

func (r *userResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	shortcut.Read(ctx, r, req, resp)
}

func (r *userResource) Validate(config types.Object) diag.Diagnostics {
	return mapping.ValidateUnmanaged(config, unmanageable)
}

func (r *userResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	config, plan := get(ctx, req.Config, diags), get(ctx, req.Plan, diags)
	ctx, cancel := withTimeout(ctx, plan.Timeouts.Create, diags)
	defer cancel()
	if diags.HasError() {
		return
	}
	domain, err := r.Domain(ctx, plan.DomainID)
	if err != nil {
		diags.Append(explain.Error("create "+plan.label(), err))
		return
	}
	plan.profile = planProfile(config, nil, memory{}, types.Int32Value(domain)).profile

	w, exists := r.create(ctx, config, plan.profile)
	if !exists {
		diags.Append(w.diags...)
		return
	}
	diags.Append(explain.AsWarnings(plan.label(), w.diags)...)
	plan.profile = w.result(ctx, plan.profile)
	tenant.Identify(ctx, resp.Identity, plan.ID, diags)
	diags.Append(resp.State.Set(ctx, plan.value())...)
	mapping.Remember(ctx, resp.Private, w.memory, diags)
	mapping.NoteCreate(ctx, resp.Private, diags)
}

func (r *userResource) Refresh(ctx context.Context, stored types.Object, private mapping.Private, diags *diag.Diagnostics) types.Object {
	state := mapping.Struct[model](stored)
	known, _ := mapping.Recall[memory](ctx, private, diags)
	ctx, cancel := withTimeout(ctx, state.Timeouts.Read, diags)
	defer cancel()
	if diags.HasError() {
		return stored
	}
	importing := state.Email.IsNull()
	read := mapping.CatchUp(ctx, private, func() table { return factsOf(state.profile, known).table() }, state.profile, func(afresh bool) mapping.Reading[member] {
		user, found, err := r.View(afresh, state.DomainID.ValueInt32()).Client.FindLivingUser(ctx, mapping.ToText(state.ID))
		return mapping.Reading[member]{Reply: asMember(user), Found: found, Err: err}
	}, diags)
	switch {
	case read.Err != nil:
		diags.Append(r.RefreshFailed(state.label(), read.Err, importing))
		return stored
	case read.Reply.IsDeleted && importing:
		diags.AddError("Cannot import "+state.label(), "They were deleted in the last 7 days. "+howToRestore)
		return stored
	case !read.Found:
		r.NoteGoneMember(mapping.ToText(state.ID))
		mapping.Forget(ctx, private, diags)
		return types.Object{}
	}
	mapping.Remember(ctx, private, state.refresh(read.Reply, known, importing), diags)
	r.Refreshed(state.describe())
	return state.value()
}

// refresh brings a profile up to date with a reply, and returns the memory to go with it.
func (p *profile) refresh(reply member, known memory, allKeys bool) memory {
	held := toAPI(*p, known)
	f := factsOf(*p, known.afterRead(held, reply, time.Now()))
	f.domain, f.login, f.readsAllKeys = types.Int32Value(reply.Domain()), reply.Email.Value, allKeys
	if skipsWait(held, reply.User, f.now) {
		reply.ActivationDate = held.ActivationDate
	}
	f.table().Refresh(p, reply)
	p.report(reply)
	return f.memory
}

func (r *userResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	config, plan := get(ctx, req.Config, diags), get(ctx, req.Plan, diags)
	prior := get(ctx, req.State, diags)
	known, _ := mapping.Recall[memory](ctx, req.Private, diags)
	ctx, cancel := withTimeout(ctx, plan.Timeouts.Update, diags)
	defer cancel()
	if diags.HasError() {
		return
	}
	w, others := r.update(ctx, config, prior.profile, plan.profile, known)
	diags.Append(append(w.diags, others...)...)
	plan.profile = w.result(ctx, plan.profile)
	tenant.Identify(ctx, resp.Identity, plan.ID, diags)
	w.undone.CopyModel(&plan.profile, prior.profile)
	w.changes().Without(w.undone.Names()...).NoteUpdate(ctx, resp.Private, w.prior, diags)
	if plan.Status.IsUnknown() {
		plan.Status, plan.SuspendedReason = prior.Status, prior.SuspendedReason
	}
	diags.Append(resp.State.Set(ctx, plan.value())...)
	mapping.Remember(ctx, resp.Private, w.memory, diags)
}

func (r *userResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	state := get(ctx, req.State, diags)
	known, _ := mapping.Recall[memory](ctx, req.Private, diags)
	ctx, cancel := withTimeout(ctx, state.Timeouts.Delete, diags)
	defer cancel()
	if !diags.HasError() {
		diags.Append(r.Run.Delete(ctx, state.describe(), req.Private, func(ctx context.Context) diag.Diagnostics { return r.destroy(ctx, state, known.PlannedDestroy) })...)
	}
}

func withTimeout(ctx context.Context, configured func(context.Context, time.Duration) (time.Duration, diag.Diagnostics), diags *diag.Diagnostics) (context.Context, context.CancelFunc) {
	timeout, problems := configured(ctx, defaultTimeout)
	diags.Append(problems...)
	return context.WithTimeout(ctx, timeout)
}
