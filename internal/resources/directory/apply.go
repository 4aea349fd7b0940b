package directory

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/roster"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// apply carries out the plan of a lineworks_directory, and returns the new state. If shouldStore is false, the caller must keep the prior state.
func (r *directoryResource) apply(ctx context.Context, config, planned model, private mapping.PrivateState, isCreate bool, diags *diag.Diagnostics) (_ model, shouldStore bool) {
	today := roster.DateInJapan(r.now())
	if asOf := config.AsOf.ValueString(); asOf != "" && asOf != today {
		diags.AddAttributeError(path.Root("as_of"), "A plan for another day cannot be applied",
			fmt.Sprintf("as_of is %s, and today is %s in UTC+9. Nothing has been written. Remove as_of, or apply on that day.", asOf, today))
		return planned, false
	}
	p := r.planToApply(ctx, config, planned, private, diags)
	if diags.HasError() {
		return planned, false
	}
	run := newApplyRun(r.Tenant, p, today, mapping.StringMap(config.InitialPasswords), config.newTeamFeatures())
	run.runAllPhases(ctx)

	const summary = "The directory is not fully applied"
	// An expected refusal, as of an edit of a suspended member, only warns. Failures are the other steps that failed or were not tried.
	diags.Append(run.refusalWarning()...)
	switch failures := run.failureText(); {
	case failures == "":
	case isCreate && run.hasWritten:
		// An error would taint the new resource, and its replacement would not know whom this apply has suspended.
		diags.AddWarning(summary, failures)
	case isCreate:
		diags.AddError(summary, failures)
		return planned, false
	default:
		diags.AddError(summary, failures)
	}
	// Private state gets the memory (which object each row was matched to, and which values were set) and a snapshot of the tenant after the writes.
	p.memory.ApplyCount++
	// An interrupt must not keep what was done from being saved.
	savePrivateState(context.WithoutCancel(ctx), private, p.memory, p.snapshot.AfterApply(run.recorder.Snapshot, today), diags)
	planned.setResults(p.Result, run.resolveID)
	return planned, true
}

// planToApply returns the plan that Terraform had this process make just before the apply. If there is none, it plans once more, and
// requires the same review attribute, which has a digest of the writes.
func (r *directoryResource) planToApply(ctx context.Context, config, planned model, private mapping.PrivateState, diags *diag.Diagnostics) *plan {
	domain := planned.DomainID.ValueInt32()
	if p := r.plans.take(domain, planned.Review); p != nil {
		return p
	}
	var replanDiags diag.Diagnostics
	p := r.makePlan(ctx, config, domain, private, &replanDiags)
	if diags.Append(replanDiags.Errors()...); !diags.HasError() && !p.review.Equal(planned.Review) {
		diags.AddError("The directory has changed since it was planned", "The input or the tenant is no longer what the plan showed. Nothing has been written. Plan again.")
	}
	return p
}
