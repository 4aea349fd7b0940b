package team

import (
	"context"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
)

// Patch sends a PATCH of a team that has just been read. The API requires its address in every one.
func Patch(ctx context.Context, t *tenant.Tenant, current, body lineworks.OrgUnit) (lineworks.OrgUnit, error) {
	body.Email = body.Email.Or(current.Email)
	return t.Client.OrgUnits().Patch(ctx, current.ID, body)
}
