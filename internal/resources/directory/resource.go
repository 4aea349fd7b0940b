// Package directory is lineworks_directory. Package reconcile decides what to do. This one reads its input and carries out its steps.
// It keeps in private state the memory (what earlier applies matched and set) and the snapshot (the tenant as last read).
package directory

import (
	"context"
	"fmt"
	"strconv"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/snapshot"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/tfkit/lifecycle"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

const typeName = "lineworks_directory"

type directoryResource struct {
	tenant.Resource
	plans *Plans
	now   func() time.Time
}

// NewResource returns lineworks_directory. plans holds each domain's computed steps between Plan and the apply, which the framework
// calls on different instances, so a provider must pass the same one each time. now is the clock, and nil means time.Now.
func NewResource(plans *Plans, now func() time.Time) resource.Resource {
	if now == nil {
		now = time.Now
	}
	// The last argument is the description of the one attribute in the resource's identity schema.
	return lifecycle.Wrap(&directoryResource{Resource: tenant.Resource{TypeName: typeName}, plans: plans, now: now}, "The domain's ID.")
}

func (r *directoryResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{MarkdownDescription: resourceDescription, Attributes: attributes}
}

func (r *directoryResource) Validate(config types.Object) diag.Diagnostics {
	return mapping.ObjectToStruct[model](config).validate()
}

// Refresh reads the tenant into private state, where the plan finds it. So when Terraform plans again to apply a saved plan, it uses the same snapshot.
func (r *directoryResource) Refresh(ctx context.Context, inState types.Object, private mapping.PrivateState, diags *diag.Diagnostics) types.Object {
	state := mapping.ObjectToStruct[model](inState)
	// Only an import can put something else than a domain's ID here.
	domain, err := strconv.ParseInt(state.ID.ValueString(), 10, 32)
	if err != nil || domain < 1 {
		diags.AddError("Cannot import "+typeName, fmt.Sprintf("%s is not a domain's ID. No import is needed: a new directory matches the accounts that exist.", state.ID))
	}
	memory, _ := loadMemory(ctx, private, diags)
	if diags.HasError() {
		return inState
	}
	earlier := loadSnapshot(ctx, private)
	if earlier == nil {
		earlier = &snapshot.Snapshot{}
	}
	s, err := snapshot.Reader{Client: r.Client, Domain: int32(domain), Memory: memory}.Read(ctx, r.now(), earlier)
	if err != nil {
		diags.Append(apierror.Error("read the directory", err))
		return inState
	}
	savePrivateState(ctx, private, memory, s, diags)

	exists := map[reconcile.ID]bool{}
	for i := range s.Members {
		exists[s.Members[i].ID] = !s.Members[i].IsDeleted && s.Members[i].Domain() == s.Domain
	}
	for _, t := range s.Teams {
		exists[t.ID] = true
	}
	isThere := func(id reconcile.ID) bool { return exists[id] }
	state.setDomain(s.Domain)
	state.UserIDs, state.OrgUnitIDs = filterIDs(state.UserIDs, isThere), filterIDs(state.OrgUnitIDs, isThere)
	// A refresh may not have listed the groups, so this drops only the null IDs of groups whose creation failed.
	state.GroupIDs = filterIDs(state.GroupIDs, func(id reconcile.ID) bool { return id != "" })
	// Changes and Review (the input of lineworks-tf chart --plan) describe one plan, which has been applied by now.
	state.Changes, state.Review = stringList(nil), types.StringNull()
	state.UnmatchedMembers = stringList(reconcile.UnmatchedLogins(&s.Snapshot, mapping.Strings(state.IgnoreMembers), memory.IsMatched))
	return state.toObject()
}

func (r *directoryResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	config, planned := lifecycle.GetModel[model](ctx, req.Config, &resp.Diagnostics), lifecycle.GetModel[model](ctx, req.Plan, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	const isCreate = true
	if state, shouldStore := r.apply(ctx, config, planned, resp.Private, isCreate, &resp.Diagnostics); shouldStore {
		tenant.SetIdentity(ctx, resp.Identity, state.ID, &resp.Diagnostics)
		resp.Diagnostics.Append(resp.State.Set(ctx, state.toObject())...)
	}
}

func (r *directoryResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	config, planned := lifecycle.GetModel[model](ctx, req.Config, &resp.Diagnostics), lifecycle.GetModel[model](ctx, req.Plan, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	tenant.SetIdentity(ctx, resp.Identity, planned.ID, &resp.Diagnostics)
	const isCreate = false
	if state, shouldStore := r.apply(ctx, config, planned, resp.Private, isCreate, &resp.Diagnostics); shouldStore {
		resp.Diagnostics.Append(resp.State.Set(ctx, state.toObject())...)
	}
}

// Delete sends nothing. Members, teams and groups stay as they are.
func (r *directoryResource) Delete(context.Context, resource.DeleteRequest, *resource.DeleteResponse) {
}
