package orgunit

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/team"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// topicFormerParents names one of the maps (topics) in Tenant.Registry. It maps a team's ID to the parent that the team had before this run
// destroyed its lineworks_org_unit_parent. Registry.Holder returns the value for a key.
const topicFormerParents = "former parents"

func teamWithID(id jsonfield.Text) guard.Object { return guard.Object{Noun: noun, ID: string(id)} }

// destroy deletes a team, retrying once this apply has moved or deleted its sub-teams (WaitsFor). If it fails, the team is put back under its former parent.
func destroy(ctx context.Context, t *tenant.Tenant, state model, _ crud.PrivateState) diag.Diagnostics {
	id := mapping.ToText(state.ID)
	diags := t.Retry(ctx, func(ctx context.Context) guard.TryResult {
		members, children, err := deleteWithSubTeams(ctx, t, state.DomainID.ValueInt32(), id)
		return guard.TryResult{WaitsFor: team.MoveOrDeleteWaitKeys(children...), Diags: slices.Concat(
			apierror.InUseByMembers(state.label(), "Its members", members), apierror.InUseBySubTeams(state.label(), team.Names(children)), crud.DiagsIfError("delete "+state.label(), err))}
	})
	if parent, unlinked := t.Registry.Holder(topicFormerParents, string(id)); unlinked && diags.HasError() {
		_, err := team.Move(ctx, t, id, team.Destination{Parent: jsonfield.Text(parent)})
		diags.Append(crud.DiagsIfError("put "+state.label()+" back under its parent", err)...)
	}
	return diags
}

// deleteWithSubTeams first deletes the sub-teams that this apply also destroys: Terraform's parallelism limit may keep them from starting.
// It polls while the team is not empty, since reads may lag behind this run's writes. It returns what prevents the deletion.
func deleteWithSubTeams(ctx context.Context, t *tenant.Tenant, domain int32, id jsonfield.Text) (members []lineworks.User, children []apiTeam, err error) {
	tried := map[jsonfield.Text]bool{}
	_, err = transport.PollUntil(ctx, func(ctx context.Context) (_ bool, err error) {
		members, children, err = team.DeleteIfEmpty(ctx, t, domain, id)
		for _, child := range children {
			if !tried[child.ID] && t.IsPlannedForDestroy(teamWithID(child.ID)) {
				tried[child.ID] = true
				_, _, _ = deleteWithSubTeams(ctx, t, domain, child.ID) // The sub-team's own resource reports any failure.
			}
		}
		return len(members)+len(children) == 0, err
	})
	return members, children, err
}
