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

// These name two maps in Tenant.Registry, which all resources of a plan share. They record each team's manager, by team ID if known, else by external key.
const (
	managersByID  = "managers by team ID"
	managersByKey = "managers by team key"
)

// refuseSecondTeamManager refuses a second manager for a team. The API removes the first when another is set, so each apply would undo the last.
func refuseSecondTeamManager(ctx context.Context, t *tenant.Tenant, p Plan) diag.Diagnostics {
	if u := p.ruleContext.unmanagedAttributes; u.Has(attrOrganizations) || u.Has(orgUnitsAttributePath) || u.Has(isManagerPath) {
		return nil
	}
	var diags diag.Diagnostics
	orgRules := p.ruleContext.organizationRules()
	for _, o := range orgRules.toAPI(p.Organizations) {
		for _, team := range o.OrgUnits.Value {
			// toAPI never leaves IsManager nil. OrgUnitID is empty while it is unknown.
			if team.OrgUnitID == "" || !*team.IsManager.Value {
				continue
			}
			if otherManager, taken := claimTeamManager(ctx, t, orgRules.resolveTeamID(team.OrgUnitID), p.Label()); taken {
				diags.AddAttributeError(path.Root(attrOrganizations), "Two members manage one team",
					fmt.Sprintf("Both %s and %s have is_manager = true in team %s. A team has one manager, so they would unseat each other at every apply. "+
						"Set it on one of them.", otherManager, p.Label(), team.OrgUnitID))
			}
		}
	}
	return diags
}

// claimTeamManager records a team's manager, and returns any other that the plan has for it. It looks up an external key only when the plan
// also names teams by ID. If that lookup fails, a conflict between an ID and a key goes unnoticed.
func claimTeamManager(ctx context.Context, t *tenant.Tenant, team jsonfield.Text, manager string) (string, bool) {
	if !lineworks.IsExternalKey(team) {
		if otherManager, taken := t.Registry.Claim(managersByID, string(team), manager); taken {
			return otherManager, true
		}
		for key, otherManager := range t.Registry.Claims(managersByKey) {
			if id, _ := t.OrgUnitID(ctx, jsonfield.Text(key)); id == team {
				return otherManager, true
			}
		}
		return "", false
	}
	if otherManager, taken := t.Registry.Claim(managersByKey, string(team), manager); taken || len(t.Registry.Claims(managersByID)) == 0 {
		return otherManager, taken
	}
	id, _ := t.OrgUnitID(ctx, team)
	return t.Registry.Holder(managersByID, string(id))
}
