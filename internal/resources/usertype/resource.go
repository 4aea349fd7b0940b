package usertype

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/resources/explain"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/tenant"
)

const typeName = "lineworks_user_type"

var errDeleted = errors.New("it has been deleted since the plan was made. Plan again")

type userTypeResource struct{ tenant.Resource }

var (
	_ resource.ResourceWithImportState = (*userTypeResource)(nil)
	_ resource.ResourceWithModifyPlan  = (*userTypeResource)(nil)
)

// NewResource returns lineworks_user_type.
func NewResource() resource.Resource { return &userTypeResource{tenant.Resource{TypeName: typeName}} }

func (r *userTypeResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "A class of members, such as full-time staff. User types must be switched on for the domain, in the Admin console.",
		Attributes:          attributes,
	}
}

func (r *userTypeResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	if req.Plan.Raw.IsNull() {
		return
	}
	diags := &resp.Diagnostics
	config, prior := mapping.Get[model](ctx, req.Config, diags), mapping.Get[*model](ctx, req.State, diags)
	known, _ := mapping.Recall[memory](ctx, req.Private, diags)
	if diags.HasError() {
		return
	}
	plan := known.table().Plan(config, prior, mapping.Unmanaged{})
	plan.ID = types.StringUnknown()
	if prior != nil {
		plan.ID = prior.ID
	} else if config.DomainID.IsNull() {
		plan.DomainID = r.PlannedDomain()
	}
	diags.Append(known.table().Check(prior, plan)...)
	diags.Append(resp.Plan.Set(ctx, plan)...)
}

func (r *userTypeResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	plan := mapping.Get[model](ctx, req.Plan, diags)
	if diags.HasError() {
		return
	}
	domain, err := r.Domain(ctx, plan.DomainID)
	if err != nil {
		diags.Append(explain.Error("create "+plan.label(), err))
		return
	}
	plan.DomainID = types.Int32Value(domain)
	want := memory{}.table().ToAPI(plan)
	sending := memory{}.table().Changed(api{}, want)
	contradicted := func(reply api) []string {
		return memory{}.after(api{}, want, reply).table().Contradicted(want, reply).Names()
	}

	created, err := r.Client.CreateUserType(ctx, sending.Body(api{}, want, api{}), func(found api) bool { return len(contradicted(found)) == 0 })
	if err != nil {
		diags.Append(r.explainCreate(ctx, plan, err, sending.Names()))
		return
	}
	diags.Append(explain.AsWarnings(plan.label(), explain.NotTaken(plan.label(), contradicted(created)))...)
	plan.ID = mapping.FromText(created.ID)
	diags.Append(resp.State.Set(ctx, plan)...)
	mapping.Remember(ctx, resp.Private, memory{}.after(api{}, want, created), diags)
}

func (r *userTypeResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	state := mapping.Get[model](ctx, req.State, diags)
	known, _ := mapping.Recall[memory](ctx, req.Private, diags)
	if diags.HasError() {
		return
	}
	reply, found, err := r.Client.FindUserType(ctx, mapping.ToText(state.ID))
	switch {
	case err != nil:
		diags.Append(explain.Error("read "+state.label(), err))
	case !found:
		resp.State.RemoveResource(ctx)
		mapping.Forget(ctx, resp.Private, diags)
	default:
		known = known.after(api{}, api{}, reply)
		known.table().Refresh(&state, reply)
		state.ID = mapping.FromText(reply.ID)
		diags.Append(resp.State.Set(ctx, state)...)
		mapping.Remember(ctx, resp.Private, known, diags)
	}
}

func (r *userTypeResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	plan, prior := mapping.Get[model](ctx, req.Plan, diags), mapping.Get[model](ctx, req.State, diags)
	known, _ := mapping.Recall[memory](ctx, req.Private, diags)
	if diags.HasError() {
		return
	}
	known, notTaken, err := r.patch(ctx, prior, plan, known)
	if err != nil {
		diags.Append(err)
		return
	}
	diags.Append(explain.NotTaken(plan.label(), notTaken)...)
	known.table().Only(notTaken...).CopyModel(&plan, prior)
	diags.Append(resp.State.Set(ctx, plan)...)
	mapping.Remember(ctx, resp.Private, known, diags)
}

func (r *userTypeResource) patch(ctx context.Context, prior, plan model, known memory) (_ memory, notTaken []string, failure diag.Diagnostic) {
	id, before, want := mapping.ToText(plan.ID), known.table().ToAPI(prior), known.table().ToAPI(plan)
	sending := known.table().Changed(before, want)
	if len(sending) == 0 {
		return known, nil, nil
	}
	var current api
	if sending.GoesWhole() {
		read, found, err := r.Client.FindUserType(ctx, id)
		if err == nil && !found {
			err = errDeleted
		}
		if current = read; err != nil {
			return known, nil, explain.Error("update "+plan.label(), err)
		}
	}
	body := sending.Body(before, want, current)
	reply, err := r.Client.PatchUserType(ctx, id, body)
	if err != nil {
		return known, nil, explain.Error("update "+plan.label(), err, sending.Names()...)
	}
	known = known.after(current, body, reply)
	return known, known.table().Contradicted(body, reply).Names(), nil
}

func (r *userTypeResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	state := mapping.Get[model](ctx, req.State, diags)
	if diags.HasError() {
		return
	}
	if diags.Append(r.refuseIfHeld(ctx, state)...); diags.HasError() {
		return
	}
	if err := r.Client.DeleteUserType(ctx, mapping.ToText(state.ID)); err != nil {
		diags.Append(explain.Error("delete "+state.label(), err))
	}
}
