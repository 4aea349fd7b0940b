package member

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Topics of the ledger. A team is under its ID where that is known.
const (
	managersByID  = "managers by team ID"
	managersByKey = "managers by team key"
)

// guardManagers refuses a second manager for a team: setting one unseats the
// other, so each apply would undo the last.
func guardManagers(ctx context.Context, t *tenant.Tenant, p Plan) diag.Diagnostics {
	if u := p.rules.unmanaged; u.Has(attrOrganizations) || u.Has(teamsPath) || u.Has(isManagerPath) {
		return nil
	}
	var diags diag.Diagnostics
	posts := p.rules.organizationRules()
	for _, o := range posts.toAPI(p.Organizations) {
		for _, team := range o.OrgUnits.Value {
			if team.OrgUnitID == "" || !*team.IsManager.Value {
				continue
			}
			if rival, taken := claimTeam(ctx, t, posts.teamID(team.OrgUnitID), p.Label()); taken {
				diags.AddAttributeError(path.Root(attrOrganizations), "Two members manage one team",
					fmt.Sprintf("Both %s and %s have is_manager = true in team %s. A team has one manager, so they would unseat each other at every apply. "+
						"Set it on one of them.", rival, p.Label(), team.OrgUnitID))
			}
		}
	}
	return diags
}

// claimTeam looks a key up only when the plan names teams by ID too. If that
// fails, the rule is not applied across the two spellings.
func claimTeam(ctx context.Context, t *tenant.Tenant, team jsonfield.Text, manager string) (string, bool) {
	if !lineworks.IsExternalKey(team) {
		if rival, taken := t.Registry.Claim(managersByID, string(team), manager); taken {
			return rival, true
		}
		for key, rival := range t.Registry.Claims(managersByKey) {
			if id, _ := t.OrgUnitID(ctx, jsonfield.Text(key)); id == team {
				return rival, true
			}
		}
		return "", false
	}
	if rival, taken := t.Registry.Claim(managersByKey, string(team), manager); taken || len(t.Registry.Claims(managersByID)) == 0 {
		return rival, taken
	}
	id, _ := t.OrgUnitID(ctx, team)
	return t.Registry.Holder(managersByID, string(id))
}
