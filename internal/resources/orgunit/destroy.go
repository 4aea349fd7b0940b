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

// The Ledger's topics, each by a team's ID.
const (
	deletedTeams = "deleted teams"
	// formerParents has the parent that this run's destroy of a link has taken the team from.
	formerParents = "former parents"
)

func teamWithID(id jsonfield.Text) guard.Object { return guard.Object{Noun: noun, ID: string(id)} }

// destroy waits for sub-teams that are about to move or go. A team that cannot be deleted stays under its parent.
func destroy(ctx context.Context, t *tenant.Tenant, state model, _ crud.PrivateState) diag.Diagnostics {
	id := mapping.ToText(state.ID)
	diags := t.Retry(ctx, func(ctx context.Context) guard.Result {
		members, children, err := deleteWithSubTeams(ctx, t, state.DomainID.ValueInt32(), id)
		return guard.Result{WaitsFor: placesOf(children...), Diags: slices.Concat(
			apierror.MembersInTheWay(state.label(), "Its members", members), apierror.SubTeamsInTheWay(state.label(), names(children)), crud.Failure("delete "+state.label(), err))}
	})
	if parent, lifted := t.Registry.Holder(formerParents, string(id)); lifted && diags.HasError() {
		_, err := move(ctx, t, id, destination{parent: jsonfield.Text(parent)})
		diags.Append(crud.Failure("put "+state.label()+" back under its parent", err)...)
	}
	return diags
}

// deleteWithSubTeams first deletes the sub-teams that this apply destroys too: Terraform may have no slot for them while this one waits.
// It asks again if the team is not empty, since reads may lag behind this run's own writes.
func deleteWithSubTeams(ctx context.Context, t *tenant.Tenant, domain int32, id jsonfield.Text) (members []lineworks.User, children []api, err error) {
	tried := map[jsonfield.Text]bool{}
	_, err = transport.PollUntil(ctx, func(ctx context.Context) (_ bool, err error) {
		members, children, err = deleteIfEmpty(ctx, t, domain, id)
		for _, child := range children {
			if !tried[child.ID] && t.IsDestroyed(teamWithID(child.ID)) {
				tried[child.ID] = true
				_, _, _ = deleteWithSubTeams(ctx, t, domain, child.ID) // Its own resource reports what is in the way.
			}
		}
		return len(members)+len(children) == 0, err
	})
	return members, children, err
}

// deleteIfEmpty looks first: the server would take empty sub-teams with the team, and names nothing when it refuses.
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

// membersOf returns a team's living members. One who cannot be read has their ID for a login.
func membersOf(ctx context.Context, t *tenant.Tenant, domain int32, id jsonfield.Text) ([]lineworks.User, error) {
	entries, err := t.Client.OrgUnits().Members(ctx, id)
	if len(entries) == 0 {
		if lineworks.IsGone(err) {
			return nil, nil
		}
		return nil, err
	}
	var members []lineworks.User
	for _, entry := range entries {
		// A deleted member may stay on the list.
		if user, living, err := t.Cached(domain).Client.FindLivingUser(ctx, entry.UserID); living || err != nil {
			user.Email.Value = cmp.Or(user.Email.Value, entry.UserID)
			members = append(members, user)
		}
	}
	return members, nil
}
