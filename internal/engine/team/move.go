// Package team has the writes that change the tree of teams, for the resources that manage one team and for lineworks_directory.
package team

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/guard"
)

// Destination is where a team is to go.
type Destination struct {
	// Parent is "" for the top level. It is ignored if KeepsParent is true.
	Parent      jsonfield.Text
	KeepsParent bool
	// Order is nil to keep the team's present one.
	Order *int32
	// SendEvenIfInPlace sends the move even if a read shows the team already in place, for when that read may be stale.
	SendEvenIfInPlace bool
}

// loopError means that the new parent is currently a descendant of the team. path runs from that parent up to the team.
type loopError struct{ path []lineworks.OrgUnit }

func (e *loopError) Error() string {
	names := Names(e.path)
	slices.Reverse(names)
	return fmt.Sprintf("that would form a loop, since the new parent is below the team: %s. No other move in this apply took it out. "+
		"If the configuration does move it, apply again", strings.Join(names, " > "))
}

// MoveOrDeleteWaitKey returns the key that a write waits on (guard.TryResult.WaitsFor) until a team has moved or been deleted. reference is the team's ID or external key.
func MoveOrDeleteWaitKey(reference jsonfield.Text) string {
	return "place of team " + string(reference)
}

// MoveOrDeleteWaitKeys returns MoveOrDeleteWaitKey for each way to name the teams.
func MoveOrDeleteWaitKeys(teams ...lineworks.OrgUnit) []string {
	var keys []string
	for _, team := range teams {
		keys = append(keys, MoveOrDeleteWaitKey(team.ID))
		if key := team.ExternalKey.Value; key != "" {
			keys = append(keys, MoveOrDeleteWaitKey(lineworks.ByExternalKey(key.NFC())))
		}
	}
	return keys
}

// RetryLaterIfLoop schedules a retry of a move that would form a loop. The retry waits until a team between the new parent and this team has moved.
func RetryLaterIfLoop(result *guard.TryResult, err error) {
	if loop, ok := errors.AsType[*loopError](err); ok && len(loop.path) > 1 {
		// The path ends with the team itself. ExpectsFreeing makes the write wait for one of the others to move, even if the plan is not known to move any.
		result.WaitsFor, result.ExpectsFreeing = append(result.WaitsFor, MoveOrDeleteWaitKeys(loop.path[:len(loop.path)-1]...)...), true
	}
}

// Move gives a team a new parent or display order. After an error it returns the unchanged team, if that was found.
func Move(ctx context.Context, t *tenant.Tenant, reference jsonfield.Text, to Destination) (lineworks.OrgUnit, error) {
	// The lock keeps this process's other changes to the tree from coming between the check for a loop and the move.
	unlock, err := t.TeamTreeMutex.Lock(ctx)
	if err != nil {
		return lineworks.OrgUnit{}, err
	}
	defer unlock()
	teams := t.Client.OrgUnits()
	// The API's reads can lag behind this process's own creates and moves, which FindWithRecentMoves makes up for.
	team, found, err := lineworks.WaitToAppear(ctx, reference, teams.FindWithRecentMoves)
	if !found {
		return team, cmp.Or(err, crud.ErrGone)
	}
	parent := team.ParentID.Value
	if !to.KeepsParent {
		if parent, err = checkedParent(ctx, teams, team, to.Parent); err != nil {
			return team, err
		}
	}
	if !to.SendEvenIfInPlace && parent == team.ParentID.Value && (to.Order == nil || team.DisplayOrder.Value != nil && *to.Order == *team.DisplayOrder.Value) {
		// The team is in place already, but other writes may be waiting for this move.
		t.WakeWaitersFor(MoveOrDeleteWaitKeys(team)...)
		return team, nil
	}
	// Every move needs a display order, and those start at 1.
	moved, err := teams.Move(ctx, team.ID, parent, max(1, *cmp.Or(to.Order, team.DisplayOrder.Value, new(int32))))
	if err != nil {
		return team, err
	}
	t.WakeWaitersFor(MoveOrDeleteWaitKeys(team)...)
	return moved, nil
}

// checkedParent returns the new parent's ID, or a *loopError if that parent is the team or one of its descendants.
func checkedParent(ctx context.Context, teams lineworks.OrgUnits, team lineworks.OrgUnit, parent jsonfield.Text) (jsonfield.Text, error) {
	var path []lineworks.OrgUnit
	for next := parent; next != "" && !slices.ContainsFunc(path, func(a lineworks.OrgUnit) bool { return a.ID == next }); {
		ancestor, found, err := lineworks.WaitToAppear(ctx, next, teams.FindWithRecentMoves)
		if !found {
			return "", cmp.Or(err, fmt.Errorf("there is no team %s to move it under", next))
		}
		if path = append(path, ancestor); ancestor.ID == team.ID {
			return "", &loopError{path}
		}
		next = ancestor.ParentID.Value
	}
	if len(path) == 0 {
		return "", nil
	}
	return path[0].ID, nil
}

func Names(teams []lineworks.OrgUnit) []string {
	var names []string
	for _, team := range teams {
		names = append(names, string(team.Name.Value))
	}
	return names
}
