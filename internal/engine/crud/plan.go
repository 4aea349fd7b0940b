package crud

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/lifecycle"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

func (r *objectResource[M, A]) Plan(ctx context.Context, configured, stored types.Object, private mapping.Private, diags *diag.Diagnostics) (planned lifecycle.Planned) {
	s, config := r.spec, mapping.Struct[M](configured)
	var prior *M
	if !stored.IsNull() {
		prior = new(mapping.Struct[M](stored))
	}
	known, hasMemory := mapping.LoadPrivate[PrivateState](ctx, private, diags)
	if configured.IsNull() {
		diags.Append(r.planDestroy(ctx, *prior, known, private)...)
		return planned
	}
	if prior != nil && len(s.ReplacedBy) > 0 {
		known = r.withLogins(ctx, *prior, config, known)
		mapping.SavePrivate(ctx, private, known, diags)
	}
	facts, table := GuardInput{known, mapping.UnmanagedIn(configured), configured, stored}, s.Table(known)
	plan := table.Plan(config, prior, facts.Unmanaged)
	head := s.Common(&plan)
	if prior != nil {
		head.ID = s.Common(prior).ID
		planned.ReplacedBy = table.Only(s.ReplacedBy...).MayChange(*prior, plan).Names()
		if len(planned.ReplacedBy) > 0 {
			diags.Append(r.planDestroy(ctx, *prior, known, private)...)
		} else {
			before, after := s.describe(*prior, facts), s.describe(plan, facts)
			diags.Append(r.PlanUpdate(ctx, before, after, private)...)
			guard.NoteRelease(r.Run, before, after, table.Only(uniqueAttributes...), *prior, s.value(plan))
		}
	} else {
		head.ID = types.StringUnknown()
		if head.DomainID.IsUnknown() && s.Common(&config).DomainID.IsNull() {
			head.DomainID = r.PlannedDomain()
		}
		diags.Append(r.PlanCreate(ctx, s.describe(r.inKnownDomain(ctx, plan, s.Common(&config).DomainID), facts), private, hasMemory)...)
	}
	if diags.Append(table.Check(prior, plan)...); !diags.HasError() && s.Guard != nil {
		diags.Append(s.Guard(ctx, r.Tenant, prior, &plan, facts)...)
	}
	planned.Value = s.value(plan)
	return planned
}

// withLogins looks up the member of a link that is now named by a login, which would otherwise replace the link.
func (r *objectResource[M, A]) withLogins(ctx context.Context, prior, config M, known PrivateState) PrivateState {
	fixed := r.spec.Table(known).Only(r.spec.ReplacedBy...)
	if slices.ContainsFunc(r.spec.references(fixed.ToAPI(config)), func(ref attribute.Reference) bool {
		return lineworks.IsAddress(known.References.Resolve(ref.Target, ref.ID))
	}) {
		known.References = known.References.With(r.LookUpReferenceForms(ctx, r.spec.references(fixed.ToAPI(prior))))
	}
	return known
}

// inKnownDomain finds out the default domain if it can: a name identifies an object only there.
func (r *objectResource[M, A]) inKnownDomain(ctx context.Context, plan M, configuredDomain types.Int32) M {
	if configuredDomain.IsNull() && r.spec.Attributes["domain_id"] != nil {
		if domain, err := r.Domain(ctx, configuredDomain); err == nil {
			r.spec.Common(&plan).DomainID = types.Int32Value(domain)
		}
	}
	return plan
}

func (r *objectResource[M, A]) planDestroy(ctx context.Context, prior M, known PrivateState, private mapping.Private) (diags diag.Diagnostics) {
	o, harmless := r.spec.describe(prior, GuardInput{PrivateState: known}), false
	if r.spec.PlanDestroy != nil {
		harmless, diags = r.spec.PlanDestroy(r.Tenant, o, prior, &known)
		mapping.SavePrivate(ctx, private, known, &diags)
	}
	return append(diags, r.PlanDestroy(ctx, o, private, harmless)...)
}

// PlanDeletion is Spec.PlanDestroy for a team or a group, which hold people's data and which max_deletions counts.
func PlanDeletion[M any](t *tenant.Tenant, o guard.Object, _ M, _ *PrivateState) (harmless bool, diags diag.Diagnostics) {
	diags = guard.Warn("This plan deletes "+o.Noun+"s", "It deletes "+o.Label+". Its chats, notes, calendar and folder are lost for good.")
	return false, append(diags, t.CountDeletion(o.Noun+"s", o.ID)...)
}
