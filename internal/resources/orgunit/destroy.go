package orgunit

import (
	"cmp"
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// The names of two maps in Tenant.Registry, both keyed by team ID.
const (
	deletedTeams = "deleted teams"
	// formerParents records a team's parent before this run destroyed its lineworks_org_unit_parent.
	formerParents = "former parents"
)

func teamWithID(id jsonfield.Text) guard.Object { return guard.Object{Noun: noun, ID: string(id)} }

// destroy deletes a team, waiting for sub-teams that this apply moves or deletes. If it fails, the team is put back under its former parent.
func destroy(ctx context.Context, t *tenant.Tenant, state model, _ crud.PrivateState) diag.Diagnostics {
	id := mapping.ToText(state.ID)
	diags := t.Retry(ctx, func(ctx context.Context) guard.Result {
		members, children, err := deleteWithSubTeams(ctx, t, state.DomainID.ValueInt32(), id)
		return guard.Result{WaitsFor: placesOf(children...), Diags: slices.Concat(
			apierror.InUseByMembers(state.label(), "Its members", members), apierror.InUseBySubTeams(state.label(), names(children)), crud.Failure("delete "+state.label(), err))}
	})
	if parent, unlinked := t.Registry.Holder(formerParents, string(id)); unlinked && diags.HasError() {
		_, err := move(ctx, t, id, destination{parent: jsonfield.Text(parent)})
		diags.Append(crud.Failure("put "+state.label()+" back under its parent", err)...)
	}
	return diags
}

// deleteWithSubTeams first deletes the sub-teams that this apply also destroys: Terraform's parallelism limit may keep them from starting.
// It polls while the team is not empty, since reads may lag behind this run's writes. It returns what prevents the deletion.
func deleteWithSubTeams(ctx context.Context, t *tenant.Tenant, domain int32, id jsonfield.Text) (members []lineworks.User, children []api, err error) {
	tried := map[jsonfield.Text]bool{}
	_, err = transport.PollUntil(ctx, func(ctx context.Context) (_ bool, err error) {
		members, children, err = deleteIfEmpty(ctx, t, domain, id)
		for _, child := range children {
			if !tried[child.ID] && t.IsDestroyed(teamWithID(child.ID)) {
				tried[child.ID] = true
				_, _, _ = deleteWithSubTeams(ctx, t, domain, child.ID) // The sub-team's own resource reports any failure.
			}
		}
		return len(members)+len(children) == 0, err
	})
	return members, children, err
}

// deleteIfEmpty checks for members and sub-teams itself: the server would delete empty sub-teams too, and its errors name nothing.
func deleteIfEmpty(ctx context.Context, t *tenant.Tenant, domain int32, id jsonfield.Text) (members []lineworks.User, children []api, err error) {
	teams := t.Client.OrgUnits()
	unlock, err := t.Tree.Lock(ctx)
	if err != nil {
		return nil, nil, err
	}
	defer unlock()
	if _, deleted := t.Registry.Holder(deletedTeams, string(id)); deleted {
		return nil, nil, nil
	}
	if children, err = teams.Children(ctx, domain, id); err != nil {
		return nil, nil, err
	}
	if members, err = membersOf(ctx, t, domain, id); err != nil || len(members)+len(children) > 0 {
		return members, children, err
	}
	if err = teams.Delete(ctx, id); err == nil {
		t.Registry.Claim(deletedTeams, string(id), "")
		t.Free(placeOf(id))
	}
	return nil, nil, err
}

// membersOf returns a team's members who are not deleted. For one who cannot be read, the ID is used as the login.
func membersOf(ctx context.Context, t *tenant.Tenant, domain int32, id jsonfield.Text) ([]lineworks.User, error) {
	entries, err := t.Client.OrgUnits().InDomain(domain).Members(ctx, id)
	if len(entries) == 0 {
		if lineworks.IsGone(err) {
			return nil, nil
		}
		return nil, err
	}
	var members []lineworks.User
	for _, entry := range entries {
		// The API may still list a deleted member in the team.
		if user, living, err := t.Cached(domain).Client.FindLivingUser(ctx, entry.UserID); living || err != nil {
			user.Email.Value = cmp.Or(user.Email.Value, entry.UserID)
			members = append(members, user)
		}
	}
	return members, nil
}
