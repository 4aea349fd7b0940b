package orgunit

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/engine/team"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// visibilityWaitKey names the event that a team's visibility has changed. A refused write that has it in WaitsFor is tried again after that event.
func visibilityWaitKey(id jsonfield.Text) string { return "visibility of team " + string(id) }

// patchTeam sends a PATCH. A visible team cannot be under a hidden one, so a refused change of visibility waits for the teams in conflict.
func patchTeam(ctx context.Context, w *write, body apiTeam) (apiTeam, error) {
	reply, err := team.Patch(ctx, w.Tenant, w.LatestReply, body)
	if lineworks.IsRefused(err) && body.Visible.Present {
		if conflicts := visibilityConflicts(ctx, w.Client.OrgUnits(), w.LatestReply, *body.Visible.Value); len(conflicts) > 0 {
			for _, other := range conflicts {
				w.WaitsFor = append(w.WaitsFor, visibilityWaitKey(other.ID))
			}
			return reply, fmt.Errorf("%w. A visible team cannot be under a hidden one, so first change visible, in an apply of its own, on: %s", err, strings.Join(team.Names(conflicts), ", "))
		}
		// No team conflicts now, but one may have changed since the refusal, so try once more.
		reply, err = team.Patch(ctx, w.Tenant, w.LatestReply, body)
	}
	if err == nil && body.Visible.Present {
		w.WakeWaitersFor(visibilityWaitKey(w.LatestReply.ID))
	}
	return reply, err
}

// visibilityConflicts returns the hidden parent when showing a team, or the visible sub-teams when hiding it. It is empty if listing fails.
func visibilityConflicts(ctx context.Context, teams lineworks.OrgUnits, team apiTeam, showing bool) []apiTeam {
	all, _ := teams.List(ctx, team.Identity().DomainID)
	return slices.DeleteFunc(all, func(other apiTeam) bool {
		visible := other.Visible.Value == nil || *other.Visible.Value
		return visible == showing || showing && other.ID != team.ParentID.Value || !showing && other.ParentID.Value != team.ID
	})
}
