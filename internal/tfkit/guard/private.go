package guard

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// privateState is this package's part of a resource's Terraform private state. It carries the findings of a plan to
// Delete, also through a saved plan file. Its JSON keys must not change.
type privateState struct {
	// DestroyPlanned says that a plan has shown and checked the destroy.
	DestroyPlanned bool `json:"destroy_planned,omitempty"`
	// ReplacedIdentifiers holds the old object's identifiers when an attribute change forces a replacement. The new object may reuse them.
	ReplacedIdentifiers []string `json:"replaced,omitempty"`
	// LinkIsRecreated is true if the plan both destroys and creates one link, such as a group membership. Delete then leaves it on the server.
	LinkIsRecreated bool `json:"keep_link,omitempty"`
	// Plan identifies the plan that checked the destroy, so that an apply on the same machine can find the temporary files that the plan wrote.
	Plan planOrApply `json:"plan,omitzero"`
}

const privateKey = "guard"

func loadPrivate(ctx context.Context, private mapping.PrivateState, diags *diag.Diagnostics) privateState {
	state, _ := mapping.LoadPrivateKey[privateState](ctx, private, privateKey, diags)
	return state
}

func (p privateState) save(ctx context.Context, private mapping.PrivateState, diags *diag.Diagnostics) {
	// The ID of the Terraform command is empty if no plan is recorded. With nothing for Delete to know, the key is removed.
	if !p.DestroyPlanned && !p.LinkIsRecreated && p.Plan.CommandID == "" {
		diags.Append(private.SetKey(ctx, privateKey, nil)...)
		return
	}
	mapping.SavePrivateKey(ctx, private, privateKey, p, diags)
}
