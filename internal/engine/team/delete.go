package team

import (
	"cmp"
	"context"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// deletedTeams names the set, in Tenant.Registry, of the IDs of the teams that this run has deleted.
const deletedTeams = "deleted teams"

// DeleteIfEmpty checks for members and sub-teams itself: the server would delete empty sub-teams too, and its errors name nothing.
// It returns what keeps the team from being deleted. After a deletion it wakes the writes that were waiting for the team to go.
func DeleteIfEmpty(ctx context.Context, t *tenant.Tenant, domain int32, id jsonfield.Text) (members []lineworks.User, children []lineworks.OrgUnit, err error) {
	teams := t.Client.OrgUnits()
	// This run makes no other change to the hierarchy between the checks and the delete.
	unlock, err := t.TeamTreeMutex.Lock(ctx)
	if err != nil {
		return nil, nil, err
	}
	defer unlock()
	if t.Registry.Has(deletedTeams, string(id)) {
		return nil, nil, nil
	}
	if children, err = teams.Children(ctx, domain, id); err != nil {
		return nil, nil, err
	}
	if members, err = undeletedMembers(ctx, t, domain, id); err != nil || len(members)+len(children) > 0 {
		return members, children, err
	}
	if err = teams.Delete(ctx, id); err == nil {
		t.Registry.Add(deletedTeams, string(id))
		t.WakeWaitersFor(MoveOrDeleteWaitKey(id))
	}
	return nil, nil, err
}

// undeletedMembers returns a team's members who are not deleted. One who cannot be read counts too, with the ID in place of the login.
func undeletedMembers(ctx context.Context, t *tenant.Tenant, domain int32, id jsonfield.Text) ([]lineworks.User, error) {
	entries, err := t.Client.OrgUnits().InDomain(domain).Members(ctx, id)
	if len(entries) == 0 {
		if lineworks.IsGone(err) {
			return nil, nil
		}
		return nil, err
	}
	var members []lineworks.User
	for _, entry := range entries {
		// The API may still list a deleted member in the team, so each is looked up, through the domain's cached listing.
		if user, isUndeleted, err := t.Cached(domain).Client.FindUndeletedUser(ctx, entry.UserID); isUndeleted || err != nil {
			user.Email.Value = cmp.Or(user.Email.Value, entry.UserID)
			members = append(members, user)
		}
	}
	return members, nil
}
