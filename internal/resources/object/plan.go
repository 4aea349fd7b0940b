package object

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/tenant"
)

func (r *objectResource[M, A]) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags, s := &resp.Diagnostics, r.spec
	prior, _ := get[M](ctx, req.State, diags)
	known, hasMemory := mapping.Recall[Memory](ctx, req.Private, diags)
	if req.Plan.Raw.IsNull() {
		if prior != nil {
			diags.Append(r.guardDestroy(prior, known)...)
		}
		return
	}
	config, whole := get[M](ctx, req.Config, diags)
	if diags.HasError() {
		return
	}
	facts, table := Facts{known, unmanagedIn(whole)}, s.Table(known)
	plan := table.Plan(*config, prior, facts.Unmanaged)
	head := s.Head(&plan)
	if prior != nil {
		head.ID = s.Head(prior).ID
		for _, name := range table.Only(s.ReplacedBy...).Differing(*prior, plan).Names() {
			resp.RequiresReplace.Append(path.Root(name))
		}
		if s.Precious != nil {
			diags.Append(r.GuardUpdate(s.precious(*prior), s.precious(plan))...)
		}
	} else {
		head.ID = types.StringUnknown()
		if head.DomainID.IsUnknown() && s.Head(config).DomainID.IsNull() {
			head.DomainID = r.PlannedDomain()
		}
		if s.Precious != nil {
			diags.Append(r.GuardCreate(s.precious(plan), hasMemory)...)
		}
	}
	if diags.Append(table.Check(prior, plan)...); !diags.HasError() && s.Guard != nil {
		diags.Append(s.Guard(r.Tenant, prior, &plan, facts)...)
	}
	diags.Append(resp.Plan.Set(ctx, s.value(plan))...)
}

func (s *Spec[M, A]) precious(m M) tenant.Precious {
	p := s.Precious(m)
	p.TypeName, p.Noun, p.ID, p.Label = s.TypeName, s.Noun, s.Head(&m).ID.ValueString(), s.LabelOf(m)
	return p
}

func (r *objectResource[M, A]) guardDestroy(prior *M, known Memory) diag.Diagnostics {
	var diags diag.Diagnostics
	s := r.spec
	if s.Guard != nil {
		diags.Append(s.Guard(r.Tenant, prior, nil, Facts{Memory: known})...)
	}
	if s.Precious != nil {
		diags.Append(r.GuardDestroy(s.precious(*prior), false)...)
		diags.Append(r.WarnOnce("This plan deletes "+s.Noun+"s", "It deletes "+s.LabelOf(*prior)+". Its chats, notes, calendar and folder are lost for good.")...)
		diags.Append(r.CountDeletion(s.Noun+"s", s.Head(prior).ID.ValueString())...)
	}
	return diags
}
