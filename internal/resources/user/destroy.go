package user

import (
	"cmp"
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/member"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

const (
	whoCanBeDeleted = "An administrator cannot be deleted: take the role away in the Admin console first."
	howToAbandon    = ` To drop the member from state and leave the account as it is, use terraform state rm, or the provider's user_on_destroy = "abandon".`
)

func (r *userResource) onDestroy(state model) tenant.OnDestroy {
	return cmp.Or(tenant.OnDestroy(state.OnDestroy.ValueString()), r.UserOnDestroy)
}

// destroy applies the less destructive of the planned and the current on_destroy: a saved plan may be applied under other provider settings.
// planned comes from private state, and is ignored if empty.
func (r *userResource) destroy(ctx context.Context, state model, planned tenant.OnDestroy) diag.Diagnostics {
	id := mapping.ToText(state.ID)
	var err error
	action, hint := "delete ", whoCanBeDeleted
	switch r.onDestroy(state).LessDestructive(planned) {
	case tenant.Abandon:
	case tenant.Delete:
		err = r.Client.DeleteUser(ctx, id)
	case tenant.ForceDelete:
		err = r.Client.ForceDeleteUser(ctx, id)
	case tenant.Suspend:
		action, hint = "suspend ", member.WhoCanBeSuspended+" They were not deleted instead, and stay in state."
		err = r.suspendUnlessGone(ctx, id)
	}
	if err == nil {
		return nil
	}
	if !lineworks.IsRefused(err) {
		return diag.Diagnostics{apierror.Error(action+state.Label(), err)}
	}
	return diag.Diagnostics{apierror.WithHint(action+state.Label(), err, hint+howToAbandon)}
}

func (r *userResource) suspendUnlessGone(ctx context.Context, id jsonfield.Text) error {
	const suspended = true
	_, err := r.Client.SetSuspended(ctx, id, suspended)
	if err != nil {
		if _, isUndeleted, readErr := r.Client.FindUndeletedUser(ctx, id); readErr == nil && !isUndeleted {
			return nil
		}
	}
	return err
}
