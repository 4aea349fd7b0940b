package resources

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/superoffice/api"
)

// destroy goes by a read afterwards: neither call has a documented answer for a user who is gone, or who cannot go.
func destroy(ctx context.Context, client *api.Client, state model) diag.Diagnostics {
	id, action := parseID(state.ID), retire
	var err error
	if state.OnDestroy.ValueString() == remove {
		action, err = remove, client.DeleteUser(ctx, id)
	} else {
		err = client.MakeRetired(ctx, id, true)
	}
	user, found, readErr := client.User(ctx, id)
	switch {
	case readErr == nil && !found, readErr == nil && action == retire && user.Retired():
		return nil
	case err != nil:
	case readErr != nil:
		err = readErr
	case user.Retired():
		return diag.Diagnostics{diag.NewWarningDiagnostic("SuperOffice kept "+state.label(),
			"It accepted the deletion, but the user still exists, retired, and their name stays taken. They are no longer in state.")}
	default:
		err = errors.New("SuperOffice accepted the request, but the user is still active. They may be logged on")
	}
	return diag.Diagnostics{failure(action+" "+state.label(), err)}
}
