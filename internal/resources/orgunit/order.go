package orgunit

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/tenant"
)

// How long a write waits for its turn after the run's last write to any team.
// A move waits longest: the one that frees it may itself wait for other resources.
const (
	loopPatience  = 20 * time.Second
	shortPatience = 4 * time.Second
)

// inTurn repeats an attempt each time that the run writes one of the teams in
// its way. Terraform cannot order the instances of one resource.
func inTurn(ctx context.Context, t *tenant.Tenant, patience time.Duration, attempt func() (inTheWay []api, err error)) error {
	for {
		_, mark, _ := t.Tree.Since(0)
		inTheWay, err := attempt()
		if len(inTheWay) == 0 {
			return err
		}
		var ids []lineworks.Text
		for _, team := range inTheWay {
			ids = append(ids, team.ID)
		}
		if !t.Tree.Await(ctx, mark, ids, patience) {
			return cmp.Or(ctx.Err(), err)
		}
	}
}

func names(teams []api) []string {
	var names []string
	for _, team := range teams {
		names = append(names, string(team.Name.Value))
	}
	return names
}

// patchInTurn waits, if a change of visibility is refused, for the hidden parent or the visible sub-teams.
func patchInTurn(ctx context.Context, t *tenant.Tenant, team, body api) (reply api, err error) {
	teams := t.Client.OrgUnits()
	err = inTurn(ctx, t, shortPatience, func() ([]api, error) {
		if reply, err = teams.Patch(ctx, team.ID, body); !lineworks.IsRefused(err) || !body.Visible.Present {
			t.Tree.Wrote(team.ID)
			return nil, err
		}
		// A refused write takes its second too, which those who wait must allow for.
		t.Tree.Wrote("")
		// If the listing fails, the refusal is passed on as it came.
		all, _ := teams.List(ctx, team.Identity().DomainID)
		showing := *body.Visible.Value
		inTheWay := slices.DeleteFunc(all, func(other api) bool {
			visible := other.Visible.Value == nil || *other.Visible.Value
			return visible == showing || showing && other.ID != team.ParentID.Value || !showing && other.ParentID.Value != team.ID
		})
		if len(inTheWay) == 0 {
			// They may have changed since the refusal.
			reply, err = teams.Patch(ctx, team.ID, body)
			t.Tree.Wrote(team.ID)
			return nil, err
		}
		return inTheWay, fmt.Errorf("%w. A visible team cannot be under a hidden one, so first change visible, in an apply of its own, on: %s", err, strings.Join(names(inTheWay), ", "))
	})
	return reply, err
}
