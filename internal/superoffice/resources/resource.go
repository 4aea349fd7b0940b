package resources

import (
	"context"
	"errors"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/tfkit/diagnose"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/lifecycle"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// ProviderData is what the resources of one provider block share for the length of one plan or apply.
type ProviderData struct {
	Client *api.Client
	Run    *guard.Run // Run holds the checks that span resources. A model's guardObject identifies the user to them.
}

type userResource struct {
	// Both are nil until the provider is configured, and so during validation.
	client *api.Client
	run    *guard.Run
}

// NewUser returns superoffice_user. The text describes the one attribute of its identity. SuperOffice calls a user an associate.
func NewUser() resource.Resource { return lifecycle.Wrap(&userResource{}, "The associate ID.") }

func (r *userResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = typeName
}

func (r *userResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{MarkdownDescription: "A user of SuperOffice CRM.", Attributes: userAttributes}
}

func (r *userResource) Configure(_ context.Context, req resource.ConfigureRequest, _ *resource.ConfigureResponse) {
	if data, ok := req.ProviderData.(*ProviderData); ok {
		r.client, r.run = data.Client, data.Run
	}
}

// findUser takes an ID, a name or a login name. A name that is all digits needs "name:" before it.
func findUser(ctx context.Context, client *api.Client, reference types.String) (api.User, bool, error) {
	if id := parseID(reference); id != 0 {
		return client.User(ctx, id)
	}
	name, onlyName := strings.CutPrefix(reference.ValueString(), "name:")
	user, found, err := client.UserByName(ctx, name, api.Cached)
	if found || err != nil || onlyName {
		return user, found, err
	}
	return client.UserByLogin(ctx, name, api.Cached)
}

func (r *userResource) Refresh(ctx context.Context, inState types.Object, store mapping.PrivateState, diags *diag.Diagnostics) types.Object {
	state := mapping.ObjectToStruct[model](inState)
	private, _ := mapping.LoadPrivate[privateState](ctx, store, diags)
	user, found, err := findUser(ctx, r.client, state.ID)
	if found {
		private.Licenses, err = private.Licenses.afterRead(ctx, r.client, user)
	}
	switch {
	case err != nil:
		diags.Append(errorDiagnostic("read "+state.displayName(), err))
		return inState
	case !found:
		mapping.ClearPrivate(ctx, store, diags)
		// The zero value is null, which removes the resource from state.
		return types.Object{}
	}
	// Only an import leaves the name out.
	if state.Name.IsNull() {
		private.Imported, state = true, modelOf(user, private)
	}
	// Create could not set the password. A version that no configuration has makes the next plan try again.
	if private.PasswordPending {
		private.PasswordPending, state.PasswordVersion = false, types.Int32Value(pendingPasswordVersion)
	}
	state.refresh(user, private)
	// A user who is refreshed and then never planned is tainted, which the plan reports. A refresh has no configuration, hence model{}.
	r.run.MarkRefreshed(state.guardObject(model{}))
	mapping.SavePrivate(ctx, store, private, diags)
	return state.toObject()
}

func (r *userResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	plan, config := lifecycle.GetModel[model](ctx, req.Plan, diags), lifecycle.GetModel[model](ctx, req.Config, diags)
	if diags.HasError() {
		return
	}
	// A guarded create or update first waits for any write of another resource that frees a name it needs.
	write, exists := r.guardedCreate(ctx, plan, config)
	if !exists {
		diags.Append(write.diags...)
		return
	}
	// The user exists. An error would taint the resource, so later failures are warnings.
	diags.Append(diagnose.AsWarnings(plan.displayName(), write.diags)...)
	mapping.SavePrivate(ctx, resp.Private, write.private, diags)
	diags.Append(resp.Identity.SetAttribute(ctx, path.Root("id"), computedAttributesOf(write.latestReply).ID)...)
	diags.Append(resp.State.Set(ctx, plan.fillUnknownFromReply(write.latestReply, write.private))...)
}

func (r *userResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	prior, plan, config := lifecycle.GetModel[model](ctx, req.State, diags), lifecycle.GetModel[model](ctx, req.Plan, diags), lifecycle.GetModel[model](ctx, req.Config, diags)
	private, _ := mapping.LoadPrivate[privateState](ctx, req.Private, diags)
	if diags.HasError() {
		return
	}
	write, otherResourcesDiags := r.guardedUpdate(ctx, prior, plan, config, private) // Other resources' deferred writes may run meanwhile.
	diags.Append(append(write.diags, otherResourcesDiags...)...)
	// Imported lasts until the first update that succeeds.
	write.private.Imported = write.private.Imported && diags.HasError()
	mapping.SavePrivate(ctx, resp.Private, write.private, diags)
	diags.Append(resp.Identity.SetAttribute(ctx, path.Root("id"), prior.ID)...)
	diags.Append(resp.State.Set(ctx, write.resultingState())...)
}

func (r *userResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	if state := lifecycle.GetModel[model](ctx, req.State, &resp.Diagnostics); !resp.Diagnostics.HasError() {
		resp.Diagnostics.Append(r.run.Delete(ctx, state.guardObject(model{}), req.Private, func(ctx context.Context) diag.Diagnostics {
			return destroy(ctx, r.client, state)
		})...)
	}
}

// destroy retires or deletes a user, and judges the result by a read: neither call documents its answer for a user who is already
// gone or cannot be removed.
func destroy(ctx context.Context, client *api.Client, state model) diag.Diagnostics {
	id, action := parseID(state.ID), onDestroyRetire
	var err error
	if state.OnDestroy.ValueString() == onDestroyDelete {
		action, err = onDestroyDelete, client.DeleteUser(ctx, id)
	} else {
		err = client.MakeRetired(ctx, id, toRetired) // toRetired is the constant true. With false, the call makes a user active again.
	}
	user, found, readErr := client.User(ctx, id)
	switch {
	case readErr == nil && !found, readErr == nil && action == onDestroyRetire && user.Retired():
		return nil
	case err != nil:
	case readErr != nil:
		err = readErr
	case user.Retired():
		return diag.Diagnostics{diag.NewWarningDiagnostic("SuperOffice kept "+state.displayName(),
			"It accepted the deletion, but the user still exists, retired, and their name stays taken. They are no longer in state.")}
	default:
		err = errors.New("SuperOffice accepted the request, but the user is still active. They may be logged on")
	}
	return diag.Diagnostics{errorDiagnostic(action+" "+state.displayName(), err)}
}
