package guard

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// privateState is this package's part of a resource's private state. Its JSON is a stored format.
// What the plan of a destroy or a replacement leaves in it reaches Delete, also through a saved plan.
type privateState struct {
	// DestroyPlanned says that a plan has shown and checked the destroy.
	DestroyPlanned bool `json:"destroy_planned,omitempty"`
	// Replaced holds the identifiers of an object that a change of attribute replaces.
	Replaced []string `json:"replaced,omitempty"`
	// KeepLink says that the plan also creates the link that it destroys.
	KeepLink bool `json:"keep_link,omitempty"`
	// Plan is the plan of the destroy, whose notes the apply of a saved plan can read if it is on the same machine.
	Plan pass `json:"plan,omitzero"`
}

const privateKey = "guard"

func loadPrivate(ctx context.Context, private mapping.Private, diags *diag.Diagnostics) privateState {
	state, _ := mapping.Load[privateState](ctx, private, privateKey, diags)
	return state
}

func (p privateState) save(ctx context.Context, private mapping.Private, diags *diag.Diagnostics) {
	if !p.DestroyPlanned && !p.KeepLink && p.Plan.Command == "" {
		diags.Append(private.SetKey(ctx, privateKey, nil)...)
		return
	}
	mapping.Store(ctx, private, privateKey, p, diags)
}
