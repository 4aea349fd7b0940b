package user

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/lineworks"
)

// Topics of the ledger. A team is under its ID where that is known.
const (
	managersByID  = "managers by team ID"
	managersByKey = "managers by team key"
)

// guardManagers refuses a second manager for a team: setting one unseats the
// other, so each apply would undo the last.
func (r *userResource) guardManagers(ctx context.Context, p planned) diag.Diagnostics {
	if u := p.facts.unmanaged; u.Has(attrOrganizations) || u.Has(teamsPath) || u.Has(isManagerPath) {
		return nil
	}
	var diags diag.Diagnostics
	posts := p.facts.posts()
	for _, o := range posts.toAPI(p.Organizations) {
		for _, team := range o.OrgUnits.Value {
			if team.OrgUnitID == "" || !*team.IsManager.Value {
				continue
			}
			if rival, taken := r.claimTeam(ctx, posts.teamID(team.OrgUnitID), p.label()); taken {
				diags.AddAttributeError(path.Root(attrOrganizations), "Two members manage one team",
					fmt.Sprintf("Both %s and %s have is_manager = true in team %s. A team has one manager, so they would unseat each other at every apply. "+
						"Set it on one of them.", rival, p.label(), team.OrgUnitID))
			}
		}
	}
	return diags
}

// claimTeam looks a key up only when the plan names teams by ID too. If that
// fails, the rule is not applied across the two spellings.
func (r *userResource) claimTeam(ctx context.Context, team lineworks.Text, manager string) (string, bool) {
	if !lineworks.IsExternalKey(team) {
		if rival, taken := r.Ledger.Claim(managersByID, string(team), manager); taken {
			return rival, true
		}
		for key, rival := range r.Ledger.Claims(managersByKey) {
			if id, _ := r.OrgUnitID(ctx, lineworks.Text(key)); id == team {
				return rival, true
			}
		}
		return "", false
	}
	if rival, taken := r.Ledger.Claim(managersByKey, string(team), manager); taken || len(r.Ledger.Claims(managersByID)) == 0 {
		return rival, taken
	}
	id, _ := r.OrgUnitID(ctx, team)
	return r.Ledger.Holder(managersByID, string(id))
}
