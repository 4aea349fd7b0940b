package directory

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/team"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

func textField(s string) jsonfield.Field[jsonfield.Text] { return jsonfield.Set(jsonfield.Text(s)) }

func int32Field(n int) jsonfield.Field[*int32] {
	return jsonfield.Set(new(int32(min(n, math.MaxInt32)))) //nolint:gosec // It is capped, and never negative.
}

// listTeamsAddedSincePlan returns the teams that r.recorder lacks: it has the tenant as the plan read it, with this run's writes.
func (r *applyRun) listTeamsAddedSincePlan(ctx context.Context) ([]lineworks.OrgUnit, error) {
	all, err := r.Client.OrgUnits().List(ctx, r.domain)
	r.mu.Lock()
	defer r.mu.Unlock()
	isKnown := map[reconcile.ID]bool{}
	for _, t := range r.recorder.Teams {
		isKnown[t.ID] = true
	}
	return slices.DeleteFunc(all, func(t lineworks.OrgUnit) bool { return isKnown[t.ID] }), err
}

// createTeam takes over a team of that name and parent that has appeared since the plan, because the server would accept a duplicate.
func (r *applyRun) createTeam(ctx context.Context, a reconcile.CreateTeam) error {
	parent := r.resolveID(a.Team.Parent)
	hasNameAndParent := func(t lineworks.OrgUnit) bool {
		return t.Name.Value.Same(jsonfield.Text(a.Team.Name)) && t.ParentID.Value == parent
	}
	appeared, err := r.cachedTeamsAddedSincePlan()
	if err != nil {
		return err
	}
	if i := slices.IndexFunc(appeared, hasNameAndParent); i >= 0 {
		r.recordCreatedID(a.Team.ID, appeared[i].ID)
		appeared[i].Name.Value = "" // So that a second team of that name does not take it too.
		return nil
	}
	body := lineworks.OrgUnit{Room: r.newTeamChatAndMailFeatures, DomainID: jsonfield.Set(&r.domain), Name: textField(a.Team.Name), DisplayOrder: int32Field(a.Team.Order)}
	body.ParentID = jsonfield.Field[jsonfield.Text]{Value: parent, Present: parent != ""}
	if a.Team.IsHidden {
		body.Visible = jsonfield.Set(new(false))
	}
	created, err := r.createTeamWithKey(ctx, body, a.Team.ExternalKey, hasNameAndParent)
	if errors.Is(err, errKeyInOtherDomain) && a.SpareKey != a.Team.ExternalKey {
		created, err = r.createTeamWithKey(ctx, body, a.SpareKey, hasNameAndParent)
	}
	if err == nil {
		r.recordCreatedID(a.Team.ID, created.ID)
	}
	return err
}

var errKeyInOtherDomain = errors.New("a team of another domain has its external key")

// createTeamWithKey creates a team with an external key, by which it is found if the reply is lost. Such keys are unique across domains.
func (r *applyRun) createTeamWithKey(ctx context.Context, body lineworks.OrgUnit, key string, hasNameAndParent func(lineworks.OrgUnit) bool) (lineworks.OrgUnit, error) {
	teams := r.Client.OrgUnits()
	// Changes to the team hierarchy go one at a time.
	unlock, err := r.TeamTreeMutex.Lock(ctx)
	if err != nil {
		return body, err
	}
	defer unlock()
	body.ExternalKey = textField(key)
	created, err := teams.Create(ctx, body, func(_ context.Context, t lineworks.OrgUnit) bool {
		return t.ExternalKey.Value.Same(body.ExternalKey.Value)
	})
	if !lineworks.IsDuplicate(err) {
		return created, err
	}
	switch holder, found, _ := lineworks.WaitToAppear(ctx, lineworks.ByExternalKey(body.ExternalKey.Value), teams.Find); {
	case found && holder.Identity().DomainID != r.domain:
		return created, errKeyInOtherDomain
	case found && hasNameAndParent(holder):
		// A run that was killed has created it so recently that no listing had it.
		return holder, nil
	default:
		return created, err
	}
}

func (r *applyRun) renameTeam(ctx context.Context, a reconcile.RenameTeam) error {
	current, found, err := r.Client.OrgUnits().Find(ctx, a.ID)
	if !found {
		return cmp.Or(err, crud.ErrGone)
	}
	_, err = team.Patch(ctx, r.Tenant, current, lineworks.OrgUnit{Name: textField(a.Name)})
	return err
}

func (r *applyRun) moveTeam(ctx context.Context, a reconcile.MoveTeam) error {
	parent := r.resolveID(a.Parent)
	// An earlier move may have renumbered the team, which a read may not show yet.
	moved, err := team.Move(ctx, r.Tenant, a.ID, team.Destination{Parent: parent, Order: int32Field(a.Order).Value, SendEvenIfInPlace: true})
	if err == nil && moved.ParentID.Present && moved.ParentID.Value != parent {
		return errors.New("the server accepted the move, and left the team where it was")
	}
	return err
}

// deleteTeam polls while the team is not empty, since reads may lag behind the writes that emptied it.
func (r *applyRun) deleteTeam(ctx context.Context, a reconcile.DeleteTeam) error {
	var remaining []string
	_, err := transport.PollUntil(ctx, func(ctx context.Context) (bool, error) {
		members, children, err := team.DeleteIfEmpty(ctx, r.Tenant, r.domain, a.ID)
		remaining = team.Names(children)
		for _, u := range members {
			remaining = append(remaining, string(u.Email.Value))
		}
		return len(remaining) == 0, err
	})
	if err == nil && len(remaining) > 0 {
		return fmt.Errorf("it is no longer empty: %s", reconcile.FirstFew(remaining))
	}
	return err
}
