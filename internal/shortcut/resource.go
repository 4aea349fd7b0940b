// Package shortcut answers the four calls that a plan makes for every resource
// in state, and the reads of data sources, without the framework. The framework walks the whole schema for each
// value at every step, which for a member is five sixths of the provider's time.
// Whatever is out of the ordinary still goes through it, to the same methods.
package shortcut

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/resources/mapping"
)

// Resource is one whose schema has no default, plan modifier, semantic equality
// or validator that objects to null, since those are the framework's to apply, and whose identity is its id.
type Resource interface {
	resource.ResourceWithConfigure
	// Validate adds to what the schema checks.
	Validate(config types.Object) diag.Diagnostics
	// Refresh returns null for an object that is gone.
	Refresh(ctx context.Context, state types.Object, private mapping.Private, diags *diag.Diagnostics) types.Object
	// Plan is given a null prior for a create, and a null config for a destroy.
	Plan(ctx context.Context, config, prior types.Object, private mapping.Private, diags *diag.Diagnostics) Planned
}

// Planned is the plan of one resource. It does not count after an error, or for a destroy.
type Planned struct {
	Value types.Object
	// ReplacedBy names the attributes whose change replaces the resource.
	ReplacedBy []string
}

// ValidateConfig is the framework's way to r.Validate.
func ValidateConfig(ctx context.Context, r Resource, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	if config := mapping.Get[types.Object](ctx, req.Config, &resp.Diagnostics); !resp.Diagnostics.HasError() {
		resp.Diagnostics.Append(r.Validate(config)...)
	}
}

// Read is the framework's way to r.Refresh. The framework wants an identity also of an object that is gone.
func Read(ctx context.Context, r Resource, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	state := mapping.Get[types.Object](ctx, req.State, diags)
	if diags.HasError() {
		return
	}
	if refreshed := r.Refresh(ctx, state, resp.Private, diags); refreshed.IsNull() {
		resp.State.RemoveResource(ctx)
	} else {
		state = refreshed
		diags.Append(resp.State.Set(ctx, state)...)
	}
	diags.Append(resp.Identity.SetAttribute(ctx, path.Root("id"), idOf(state))...)
}

func idOf(state types.Object) types.String {
	id, _ := state.Attributes()["id"].(types.String)
	return id
}

// ModifyPlan is the framework's way to r.Plan.
func ModifyPlan(ctx context.Context, r Resource, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	var config types.Object
	if !req.Plan.Raw.IsNull() {
		config = mapping.Get[types.Object](ctx, req.Config, diags)
	}
	prior := mapping.Get[types.Object](ctx, req.State, diags)
	if diags.HasError() || config.IsNull() && prior.IsNull() {
		return
	}
	planned := r.Plan(ctx, config, prior, resp.Private, diags)
	if diags.HasError() || config.IsNull() {
		return
	}
	for _, name := range planned.ReplacedBy {
		resp.RequiresReplace.Append(path.Root(name))
	}
	diags.Append(resp.Plan.Set(ctx, planned.Value)...)
}
