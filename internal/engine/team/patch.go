package team

import (
	"context"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
)

// Patch sends body as a PATCH of the team current, which has just been read. The API requires the team's email address in every PATCH.
func Patch(ctx context.Context, t *tenant.Tenant, current, body lineworks.OrgUnit) (lineworks.OrgUnit, error) {
	body.Email = body.Email.Or(current.Email)
	return t.Client.OrgUnits().Patch(ctx, current.ID, body)
}
