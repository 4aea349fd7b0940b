package crud

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/tfkit/diagnose"
	"terraform-provider-lineworks/internal/tfkit/lifecycle"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// objectResource is the resource of a Spec. M is its Terraform model, and A the API's type.
type objectResource[M, A any] struct {
	tenant.Resource
	spec *Spec[M, A]
}

func (s *Spec[M, A]) NewResource() resource.Resource {
	return lifecycle.Wrap(&objectResource[M, A]{tenant.Resource{TypeName: s.TypeName}, s}, tenant.IDDescription)
}

func (r *objectResource[M, A]) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{MarkdownDescription: r.spec.Description, Attributes: r.spec.Attributes}
}

func (r *objectResource[M, A]) Validate(config types.Object) diag.Diagnostics {
	return mapping.ValidateUnmanaged(config, mapping.AllowedUnmanagedPaths(r.spec.Attributes))
}

func (r *objectResource[M, A]) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags, s := &resp.Diagnostics, r.spec
	plan := lifecycle.GetModel[M](ctx, req.Plan, diags)
	if diags.HasError() {
		return
	}
	common := s.CommonFields(&plan)
	if common.DomainID.IsUnknown() {
		domain, err := r.Domain(ctx, common.DomainID)
		if err != nil {
			diags.Append(apierror.Error("create "+s.LabelOf(plan), err))
			return
		}
		common.DomainID = types.Int32Value(domain)
	}
	// otherWritesDiags come from other resources' writes that were put off until a unique value became free, and may run during this one.
	w, exists, otherWritesDiags := r.createWithRetries(ctx, plan)
	if diags.Append(otherWritesDiags...); !exists {
		diags.Append(w.Diags...)
		return
	}
	// The object exists, and an error would taint it.
	diags.Append(diagnose.AsWarnings(s.LabelOf(plan), w.Diags)...)
	common.ID = mapping.FromText(s.ID(w.LatestReply))
	mapping.SavePrivate(ctx, resp.Private, w.fillUnknownsAndUpdatePrivate(ctx, &plan), diags)
	mapping.RecordCreate(ctx, resp.Private, diags)
	tenant.SetIdentity(ctx, resp.Identity, common.ID, diags)
	diags.Append(resp.State.Set(ctx, s.objectValue(plan))...)
}

func (r *objectResource[M, A]) Refresh(ctx context.Context, inState types.Object, privateStore mapping.PrivateState, diags *diag.Diagnostics) types.Object {
	s, state := r.spec, mapping.ObjectToStruct[M](inState)
	private, hasPrivate := mapping.LoadPrivate[PrivateState](ctx, privateStore, diags)
	if diags.HasError() {
		return inState
	}
	read := mapping.ReadAfterWrite(ctx, privateStore, func() mapping.Table[M, A] { return s.Table(private) }, state, func(uncached bool) (read mapping.ReadResult[A]) {
		read.Reply, read.Found, read.Err = s.Find(ctx, r.View(uncached, s.CommonFields(&state).DomainID.ValueInt32()), state)
		if read.Found && len(s.OmittedWhenEmpty) > 0 {
			// Do this before ReadAfterWrite checks for a stale reply, since that check ignores absent attributes.
			s.fillOmitted(&read.Reply, s.privateAfterRead(private, state, read.Reply))
		}
		return read
	}, diags)
	switch {
	case read.Err != nil:
		importing := !hasPrivate
		diags.Append(r.RefreshFailed(s.LabelOf(state), read.Err, importing))
		return inState
	case !read.Found:
		mapping.ClearPrivate(ctx, privateStore, diags)
		return types.Object{}
	case !hasPrivate:
		// Only an import has no private state yet. Its configuration may name members by login or external key, so look those up.
		private.Imported = true
		private.References = r.LookUpReferenceForms(ctx, s.referencesIn(read.Reply))
	}
	updated := s.privateAfterRead(private, state, read.Reply)
	s.Table(updated).Refresh(&state, read.Reply)
	s.CommonFields(&state).ID = mapping.FromText(s.ID(read.Reply))
	mapping.SavePrivate(ctx, privateStore, updated, diags)
	// Terraform refreshes a tainted object, but plans only a create in its place. Recording the refresh lets the plan refuse that create.
	// guardObject describes the object to package guard, which makes such checks across resources.
	r.MarkRefreshed(s.guardObject(state, GuardInput{PrivateState: private}))
	return s.objectValue(state)
}

// fillOmitted sets to empty the attributes that reply omits and an earlier reply included. The API omits them once they have been cleared.
func (s *Spec[M, A]) fillOmitted(reply *A, private PrivateState) {
	table := s.Table(private)
	table.Only(private.SeenInReplies...).Without(table.PresentIn(*reply).Names()...).CopyAPI(reply, table.ToAPI(*new(M)))
}

func (r *objectResource[M, A]) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags, s := &resp.Diagnostics, r.spec
	plan := lifecycle.GetModel[M](ctx, req.Plan, diags)
	prior := lifecycle.GetModel[M](ctx, req.State, diags)
	private, _ := mapping.LoadPrivate[PrivateState](ctx, req.Private, diags)
	if diags.HasError() {
		return
	}
	w, otherWritesDiags := r.updateWithRetries(ctx, prior, plan, private)
	diags.Append(append(w.Diags, otherWritesDiags...)...)
	mapping.SavePrivate(ctx, resp.Private, w.fillUnknownsAndUpdatePrivate(ctx, &plan), diags)
	plan = w.PlanWithoutUnapplied(plan, prior)
	// Record what changed, so that the next refresh can recognise a read that lags behind it.
	w.Table().Changed(w.Prior, w.Planned).Without(w.Unapplied.Names()...).RecordUpdate(ctx, resp.Private, w.Prior, diags)
	tenant.SetIdentity(ctx, resp.Identity, s.CommonFields(&plan).ID, diags)
	diags.Append(resp.State.Set(ctx, s.objectValue(plan))...)
}

func (r *objectResource[M, A]) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	state := lifecycle.GetModel[M](ctx, req.State, diags)
	private, _ := mapping.LoadPrivate[PrivateState](ctx, req.Private, diags)
	if diags.HasError() {
		return
	}
	// r.Run, which the resources of this apply share, skips the delete of a link (such as a group membership) that the apply also creates.
	// It is not the same link if the login or key of a linked object has since passed to another object.
	o := r.spec.guardObject(state, GuardInput{PrivateState: private})
	o.ReferenceReassigned = func(ctx context.Context) bool { return r.linkEndReassigned(ctx, state, private) }
	diags.Append(r.Run.Delete(ctx, o, req.Private, func(ctx context.Context) diag.Diagnostics { return r.spec.Delete(ctx, r.Tenant, state, private) })...)
}
