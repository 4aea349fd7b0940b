package guard

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Delete calls remove, with two exceptions. It refuses to delete an object whose destroy no plan has checked, and it
// leaves a link (such as a group membership) on the server if this apply also creates it.
func (r *Run) Delete(ctx context.Context, o Object, private mapping.PrivateState, remove func(context.Context) diag.Diagnostics) (diags diag.Diagnostics) {
	state := loadPrivate(ctx, private, &diags)
	// Each plan or apply within a terraform command is a numbered "pass". Open the temporary files left by the plan that checked this destroy.
	if state.Plan.CommandID != "" {
		r.planPass.Store(new(openPlanOrApply(state.Plan.CommandID, state.Plan.Number)))
	}
	if !o.IsLink {
		diags.Append(r.refuseUnplannedDestroy(o, state)...)
	}
	if diags.HasError() {
		return diags
	}
	outcome := r.DoWrite(ctx, Write{Try: func(ctx context.Context) (result TryResult) {
		if o.IsLink {
			result.Diags = r.deleteLink(ctx, o, state, remove)
		} else if result.Diags = remove(ctx); !result.Diags.HasError() {
			r.WakeWaitersFor(o.uniqueValues()...) // Other writes may be waiting to take its login, key or name.
		}
		return result
	}})
	// DoWrite also runs or waits for the writes that other resources had to defer, so their diagnostics are reported here.
	return append(outcome.Diags, outcome.DeferredWriteDiags...)
}

// refuseUnplannedDestroy returns an error if the destroy is half of the replacement of a tainted resource. Terraform plans no destroy for one,
// so private state has no record of it. Under create_before_destroy it does plan one, but during the apply, and so in this same process.
func (r *Run) refuseUnplannedDestroy(o Object, state privateState) diag.Diagnostics {
	const explanation = "This destroy is half of a replacement, as after terraform taint, and it %s. The %s has been left as it is.\n\n"
	if !state.DestroyPlanned {
		return errorDiags("Cannot destroy "+o.Label,
			explanation+"Run terraform untaint, and change it in place. To be rid of it, remove its resource.", o.DestroyEffect, o.Noun)
	}
	if r.Registry.Has(topicDestroysPlannedInProcess, o.nounAndID()) && !o.HasImmutableAttribute {
		return errorDiags("Cannot destroy "+o.Label,
			explanation+"Under create_before_destroy its successor has been created already. To go back, delete the successor in the console, "+
				"run terraform state rm on this resource, and import the ID %s. To go on, delete this one in the console.", o.DestroyEffect, o.Noun, o.ID)
	}
	return nil
}
