package object

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/mapping"
	"terraform-provider-lineworks/internal/resources/tenant"
	"terraform-provider-lineworks/internal/shortcut"
)

func (r *objectResource[M, A]) Plan(ctx context.Context, configured, stored types.Object, private mapping.Private, diags *diag.Diagnostics) (planned shortcut.Planned) {
	s, config := r.spec, mapping.Struct[M](configured)
	var prior *M
	if !stored.IsNull() {
		prior = new(mapping.Struct[M](stored))
	}
	known, hasMemory := mapping.Recall[Memory](ctx, private, diags)
	if configured.IsNull() && s.PlanDestroy != nil {
		diags.Append(s.PlanDestroy(r.Tenant, s.precious(*prior), &known)...)
		mapping.Remember(ctx, private, known, diags)
		return planned
	}
	if configured.IsNull() {
		diags.Append(r.guardDestroy(ctx, prior, known)...)
		return planned
	}
	if prior != nil && len(s.ReplacedBy) > 0 {
		known = r.withLogins(ctx, *prior, config, known)
		mapping.Remember(ctx, private, known, diags)
	}
	facts, table := Facts{known, mapping.UnmanagedIn(configured)}, s.Table(known)
	plan := table.Plan(config, prior, facts.Unmanaged)
	head := s.Head(&plan)
	if prior != nil {
		head.ID = s.Head(prior).ID
		planned.ReplacedBy = table.Only(s.ReplacedBy...).MayChange(*prior, plan).Names()
		if s.Precious != nil {
			diags.Append(r.GuardUpdate(s.precious(*prior), s.precious(plan))...)
		}
	} else {
		head.ID = types.StringUnknown()
		if head.DomainID.IsUnknown() && s.Head(&config).DomainID.IsNull() {
			head.DomainID = r.PlannedDomain()
		}
		if s.Precious != nil {
			diags.Append(r.guardCreate(ctx, plan, s.Head(&config).DomainID, hasMemory)...)
		}
	}
	if diags.Append(table.Check(prior, plan)...); !diags.HasError() && s.Guard != nil {
		diags.Append(s.Guard(ctx, r.Tenant, prior, &plan, facts)...)
	}
	planned.Value = s.value(plan)
	return planned
}

// withLogins looks up the member of a link that is now named by a login, which would otherwise replace the link.
func (r *objectResource[M, A]) withLogins(ctx context.Context, prior, config M, known Memory) Memory {
	fixed := r.spec.Table(known).Only(r.spec.ReplacedBy...)
	if slices.ContainsFunc(r.spec.references(fixed.ToAPI(config)), func(ref mapping.Reference) bool {
		return lineworks.IsAddress(known.References.Resolve(ref.Target, ref.ID))
	}) {
		known.References = known.References.With(r.Spellings(ctx, r.spec.references(fixed.ToAPI(prior))))
	}
	return known
}

// guardCreate finds out the default domain if it can: a name identifies an object only there.
func (r *objectResource[M, A]) guardCreate(ctx context.Context, plan M, configuredDomain types.Int32, hasMemory bool) diag.Diagnostics {
	if configuredDomain.IsNull() && r.spec.Attributes["domain_id"] != nil {
		if domain, err := r.Domain(ctx, configuredDomain); err == nil {
			r.spec.Head(&plan).DomainID = types.Int32Value(domain)
		}
	}
	return r.GuardCreate(r.spec.precious(plan), hasMemory)
}

func (s *Spec[M, A]) precious(m M) tenant.Precious {
	p := s.Precious(m)
	p.TypeName, p.Noun, p.ID, p.Label = s.TypeName, s.Noun, s.Head(&m).ID.ValueString(), s.LabelOf(m)
	return p
}

func (r *objectResource[M, A]) guardDestroy(ctx context.Context, prior *M, known Memory) diag.Diagnostics {
	var diags diag.Diagnostics
	s := r.spec
	if s.Guard != nil {
		diags.Append(s.Guard(ctx, r.Tenant, prior, nil, Facts{Memory: known})...)
	}
	if s.Precious != nil {
		diags.Append(r.GuardDestroy(s.precious(*prior), false)...)
		diags.Append(r.WarnOnce("This plan deletes "+s.Noun+"s", "It deletes "+s.LabelOf(*prior)+". Its chats, notes, calendar and folder are lost for good.")...)
		diags.Append(r.CountDeletion(s.Noun+"s", s.Head(prior).ID.ValueString())...)
	}
	return diags
}
