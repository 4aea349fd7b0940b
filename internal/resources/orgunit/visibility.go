package orgunit

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// visibilityOf names a team's visibility, as something that a PATCH frees.
func visibilityOf(id jsonfield.Text) string { return "visibility of team " + string(id) }

// patchTeam has a refused change of visibility wait for the hidden parent, or for the visible sub-teams.
func patchTeam(ctx context.Context, w *write, body api) (api, error) {
	team, teams := w.Latest, w.Client.OrgUnits()
	// The API requires it, so the one just read goes along.
	body.Email = body.Email.Or(team.Email)
	reply, err := teams.Patch(ctx, team.ID, body)
	if lineworks.IsRefused(err) && body.Visible.Present {
		if inTheWay := visibilityConflicts(ctx, teams, team, *body.Visible.Value); len(inTheWay) > 0 {
			for _, other := range inTheWay {
				w.WaitsFor = append(w.WaitsFor, visibilityOf(other.ID))
			}
			return reply, fmt.Errorf("%w. A visible team cannot be under a hidden one, so first change visible, in an apply of its own, on: %s", err, strings.Join(names(inTheWay), ", "))
		}
		// They may have changed since the refusal.
		reply, err = teams.Patch(ctx, team.ID, body)
	}
	if err == nil && body.Visible.Present {
		w.Free(visibilityOf(team.ID))
	}
	return reply, err
}

// visibilityConflicts returns nothing if the listing fails, so that the refusal is passed on as it came.
func visibilityConflicts(ctx context.Context, teams lineworks.OrgUnits, team api, showing bool) []api {
	all, _ := teams.List(ctx, team.Identity().DomainID)
	return slices.DeleteFunc(all, func(other api) bool {
		visible := other.Visible.Value == nil || *other.Visible.Value
		return visible == showing || showing && other.ID != team.ParentID.Value || !showing && other.ParentID.Value != team.ID
	})
}
