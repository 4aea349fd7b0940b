package restriction

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

func ofTeam(team jsonfield.Text) api {
	return api{Team: jsonfield.Set(team), UserType: jsonfield.Set[jsonfield.Text]("")}
}

func ofUserType(userType jsonfield.Text) api {
	return api{Team: jsonfield.Set[jsonfield.Text](""), UserType: jsonfield.Set(userType)}
}

// ownerIn returns the team or user type that a restriction applies to. It uses the ID, since the external key may have changed.
func ownerIn(state model) api {
	if state.OrgUnitID.ValueString() != "" {
		return ofTeam(mapping.ToText(state.ID))
	}
	return ofUserType(mapping.ToText(state.ID))
}

// importedOwners returns the owners that an import ID may name. Without a prefix, it may be a team or a user type.
func importedOwners(id jsonfield.Text) []api {
	if team, ok := strings.CutPrefix(string(id), "org_unit/"); ok {
		return []api{ofTeam(jsonfield.Text(team))}
	}
	if userType, ok := strings.CutPrefix(string(id), "user_type/"); ok {
		return []api{ofUserType(jsonfield.Text(userType))}
	}
	return []api{ofTeam(id), ofUserType(id)}
}

func endpoint(t *tenant.Tenant, owner api) lineworks.Restrictions {
	if owner.Team.Value != "" {
		return t.Client.OrgUnits().Restriction(owner.owner())
	}
	return lineworks.Labels[lineworks.UserType](t.Client).Restriction(owner.owner())
}

// findOwner looks up the candidates (teams or user types), and returns the one that exists, with its ID and external key.
// A failed look-up is ignored if another finds something, since the domain may have user types switched off.
func findOwner(ctx context.Context, t tenant.View, candidates ...api) (owner api, found bool, err error) {
	for _, candidate := range candidates {
		identity, of, findErr := identify(ctx, t, candidate)
		if err = cmp.Or(err, findErr); findErr != nil || identity.ID == "" {
			continue
		}
		if found {
			return owner, false, fmt.Errorf("both a team and a user type are %[1]s. Import org_unit/%[1]s or user_type/%[1]s", candidate.owner())
		}
		owner, found = of(identity.ID), true
		owner.ownerKey = identity.ExternalKey
	}
	if found {
		return owner, true, nil
	}
	return owner, false, err
}

func identify(ctx context.Context, t tenant.View, candidate api) (lineworks.Identity, func(jsonfield.Text) api, error) {
	if candidate.Team.Value != "" {
		team, _, err := t.Client.OrgUnits().Find(ctx, candidate.owner())
		return team.Identity(), ofTeam, err
	}
	userType, _, err := lineworks.Labels[lineworks.UserType](t.Client).Find(ctx, candidate.owner())
	return userType.Identity(), ofUserType, err
}
