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

type objectResource[M, A any] struct {
	tenant.Resource
	spec *Spec[M, A]
}

// NewResource returns the resource.
func (s *Spec[M, A]) NewResource() resource.Resource {
	return lifecycle.Wrap(&objectResource[M, A]{tenant.Resource{TypeName: s.TypeName}, s}, tenant.IDDescription)
}

func (r *objectResource[M, A]) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{MarkdownDescription: r.spec.About, Attributes: r.spec.Attributes}
}

func (r *objectResource[M, A]) Validate(config types.Object) diag.Diagnostics {
	return mapping.ValidateUnmanaged(config, mapping.Unmanageable(r.spec.Attributes))
}

func (r *objectResource[M, A]) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags, s := &resp.Diagnostics, r.spec
	plan := lifecycle.Get[M](ctx, req.Plan, diags)
	if diags.HasError() {
		return
	}
	head := s.Common(&plan)
	if head.DomainID.IsUnknown() {
		domain, err := r.Domain(ctx, head.DomainID)
		if err != nil {
			diags.Append(apierror.Error("create "+s.LabelOf(plan), err))
			return
		}
		head.DomainID = types.Int32Value(domain)
	}
	w, exists, others := r.create(ctx, plan)
	if diags.Append(others...); !exists {
		diags.Append(w.Diags...)
		return
	}
	diags.Append(diagnose.AsWarnings(s.LabelOf(plan), w.Diags)...)
	head.ID = mapping.FromText(s.ID(w.Latest))
	mapping.SavePrivate(ctx, resp.Private, w.finish(ctx, &plan), diags)
	mapping.RecordCreate(ctx, resp.Private, diags)
	tenant.Identify(ctx, resp.Identity, head.ID, diags)
	diags.Append(resp.State.Set(ctx, s.value(plan))...)
}

func (r *objectResource[M, A]) Refresh(ctx context.Context, stored types.Object, private mapping.Private, diags *diag.Diagnostics) types.Object {
	s, state := r.spec, mapping.Struct[M](stored)
	known, hasMemory := mapping.LoadPrivate[PrivateState](ctx, private, diags)
	if diags.HasError() {
		return stored
	}
	read := mapping.ReadAfterWrite(ctx, private, func() mapping.Table[M, A] { return s.Table(known) }, state, func(afresh bool) (read mapping.ReadResult[A]) {
		read.Reply, read.Found, read.Err = s.Find(ctx, r.View(afresh, s.Common(&state).DomainID.ValueInt32()), state)
		if read.Found && len(s.OmittedWhenEmpty) > 0 {
			// This comes before the test for lag, to which an absence would say nothing.
			var none A
			s.spellOutEmpty(&read.Reply, s.learn(known, s.Table(known).ToAPI(state), none, none, read.Reply))
		}
		return read
	}, diags)
	switch {
	case read.Err != nil:
		diags.Append(r.RefreshFailed(s.LabelOf(state), read.Err, !hasMemory))
		return stored
	case !read.Found:
		mapping.ClearPrivate(ctx, private, diags)
		return types.Object{}
	case !hasMemory:
		known.Imported = true
		known.References = r.LookUpReferenceForms(ctx, s.references(read.Reply))
	}
	mapping.SavePrivate(ctx, private, s.refresh(&state, read.Reply, known), diags)
	r.Refreshed(s.describe(state, GuardInput{PrivateState: known}))
	return s.value(state)
}

// spellOutEmpty makes those attributes empty that a reply leaves out and an earlier one has shown.
func (s *Spec[M, A]) spellOutEmpty(reply *A, known PrivateState) {
	table := s.Table(known)
	table.Only(known.Shown...).Without(table.In(*reply).Names()...).CopyAPI(reply, table.ToAPI(*new(M)))
}

// refresh brings a model up to date with a reply, and returns the memory to go with it.
func (s *Spec[M, A]) refresh(state *M, reply A, known PrivateState) PrivateState {
	var none A
	known = s.learn(known, s.Table(known).ToAPI(*state), none, none, reply)
	s.Table(known).Refresh(state, reply)
	s.Common(state).ID = mapping.FromText(s.ID(reply))
	return known
}

func (r *objectResource[M, A]) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags, s := &resp.Diagnostics, r.spec
	plan := lifecycle.Get[M](ctx, req.Plan, diags)
	prior := lifecycle.Get[M](ctx, req.State, diags)
	known, _ := mapping.LoadPrivate[PrivateState](ctx, req.Private, diags)
	if diags.HasError() {
		return
	}
	w, others := r.update(ctx, prior, plan, known)
	diags.Append(append(w.Diags, others...)...)
	mapping.SavePrivate(ctx, resp.Private, w.finish(ctx, &plan), diags)
	plan = w.Applied(plan, prior)
	w.Table().Changed(w.Prior, w.Planned).Without(w.Unapplied.Names()...).RecordUpdate(ctx, resp.Private, w.Prior, diags)
	tenant.Identify(ctx, resp.Identity, s.Common(&plan).ID, diags)
	diags.Append(resp.State.Set(ctx, s.value(plan))...)
}

func (r *objectResource[M, A]) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	state := lifecycle.Get[M](ctx, req.State, diags)
	known, _ := mapping.LoadPrivate[PrivateState](ctx, req.Private, diags)
	if diags.HasError() {
		return
	}
	o := r.spec.describe(state, GuardInput{PrivateState: known})
	o.MeansAnother = func(ctx context.Context) bool { return r.meansAnother(ctx, state, known) }
	diags.Append(r.Run.Delete(ctx, o, req.Private, func(ctx context.Context) diag.Diagnostics { return r.spec.Delete(ctx, r.Tenant, state, known) })...)
}
