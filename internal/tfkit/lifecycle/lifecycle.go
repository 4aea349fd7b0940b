// Package lifecycle defines the interface that every LINE WORKS and SuperOffice resource implements, and adapts it to
// terraform-plugin-framework. Its methods take whole objects, so that package fastpath can call them without the framework's overhead.
package lifecycle

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/identityschema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Resource is a resource whose identity is its id attribute. The first six methods are the framework's.
type Resource interface {
	Metadata(context.Context, resource.MetadataRequest, *resource.MetadataResponse)
	Schema(context.Context, resource.SchemaRequest, *resource.SchemaResponse)
	Configure(context.Context, resource.ConfigureRequest, *resource.ConfigureResponse)
	Create(context.Context, resource.CreateRequest, *resource.CreateResponse)
	Update(context.Context, resource.UpdateRequest, *resource.UpdateResponse)
	Delete(context.Context, resource.DeleteRequest, *resource.DeleteResponse)

	// Validate runs the checks that the schema cannot express.
	Validate(config types.Object) diag.Diagnostics
	// Refresh returns null for an object that is gone. For an import, state holds only the import ID, in id.
	Refresh(ctx context.Context, state types.Object, private mapping.PrivateState, diags *diag.Diagnostics) types.Object
	// Plan is given a null prior for a create, and a null config for a destroy.
	Plan(ctx context.Context, config, prior types.Object, private mapping.PrivateState, diags *diag.Diagnostics) Planned
}

// Planned is the plan of one resource. It is ignored after an error, and for a destroy.
type Planned struct {
	Value types.Object
	// RequiresReplace names the attributes whose change replaces the resource.
	RequiresReplace []string
}

// Wrapped is a Resource with the rest of the methods that the framework calls.
type Wrapped struct {
	Resource
	idDescription string
}

// Wrap returns r as a resource of the framework. idDescription describes the one attribute of its identity.
func Wrap(r Resource, idDescription string) resource.Resource { return Wrapped{r, idDescription} }

// GetModel reads a configuration, plan or state that is not null into the struct that mirrors its schema.
func GetModel[M any](ctx context.Context, from mapping.Source, diags *diag.Diagnostics) M {
	return mapping.ObjectToStruct[M](mapping.Get[types.Object](ctx, from, diags))
}

// IdentitySchema implements resource.ResourceWithIdentity.
func (w Wrapped) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = identityschema.Schema{Attributes: map[string]identityschema.Attribute{
		"id": identityschema.StringAttribute{RequiredForImport: true, Description: w.idDescription},
	}}
}

// ImportState leaves the import ID in id. The refresh that follows puts the object's own ID in its place.
func (w Wrapped) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	resource.ImportStatePassthroughWithIdentity(ctx, path.Root("id"), path.Root("id"), req, resp)
}

// ConfigValidators returns the wrapped Resource's validators, if it has any.
func (w Wrapped) ConfigValidators(ctx context.Context) []resource.ConfigValidator {
	if r, ok := w.Resource.(interface {
		ConfigValidators(context.Context) []resource.ConfigValidator
	}); ok {
		return r.ConfigValidators(ctx)
	}
	return nil
}

func (w Wrapped) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	if config := mapping.Get[types.Object](ctx, req.Config, &resp.Diagnostics); !resp.Diagnostics.HasError() {
		resp.Diagnostics.Append(w.Validate(config)...)
	}
}

// Read calls Refresh. The framework requires an identity even if the object is gone.
func (w Wrapped) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	state := mapping.Get[types.Object](ctx, req.State, diags)
	if diags.HasError() {
		return
	}
	if refreshed := w.Refresh(ctx, state, resp.Private, diags); refreshed.IsNull() {
		resp.State.RemoveResource(ctx)
	} else {
		state = refreshed
		diags.Append(resp.State.Set(ctx, state)...)
	}
	diags.Append(resp.Identity.SetAttribute(ctx, path.Root("id"), IDOf(state))...)
}

// IDOf returns the id attribute of a resource's state.
func IDOf(state types.Object) types.String {
	id, _ := state.Attributes()["id"].(types.String)
	return id
}

func (w Wrapped) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	var config types.Object
	if !req.Plan.Raw.IsNull() {
		config = mapping.Get[types.Object](ctx, req.Config, diags)
	}
	prior := mapping.Get[types.Object](ctx, req.State, diags)
	if diags.HasError() || config.IsNull() && prior.IsNull() {
		return
	}
	planned := w.Plan(ctx, config, prior, resp.Private, diags)
	if diags.HasError() || config.IsNull() {
		return
	}
	for _, name := range planned.RequiresReplace {
		resp.RequiresReplace.Append(path.Root(name))
	}
	diags.Append(resp.Plan.Set(ctx, planned.Value)...)
}
