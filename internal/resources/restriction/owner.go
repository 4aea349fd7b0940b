package restriction

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// The prefixes of an import ID that say what its owner is.
const (
	teamPrefix     = "org_unit/"
	userTypePrefix = "user_type/"
	userPrefix     = "user/"
)

func ownedBy(team, userType, user jsonfield.Text) api {
	return api{Team: jsonfield.Set(team), UserType: jsonfield.Set(userType), User: jsonfield.Set(user)}
}

func ofTeam(team jsonfield.Text) api         { return ownedBy(team, "", "") }
func ofUserType(userType jsonfield.Text) api { return ownedBy("", userType, "") }
func ofUser(user jsonfield.Text) api         { return ownedBy("", "", user) }

// ownerIn returns what a restriction applies to. It uses the ID, since the external key or login may have changed.
// A restriction's ID is that of its owner. An api is a restriction with its owner, and here has only the owner.
func ownerIn(state model) api {
	switch id := mapping.ToText(state.ID); {
	case state.OrgUnitID.ValueString() != "":
		return ofTeam(id)
	case state.UserID.ValueString() != "":
		return ofUser(id)
	default:
		return ofUserType(id)
	}
}

// findImportedOwner returns the owner that an import ID names. Without a prefix, it is a member only if it is no team or user type.
func findImportedOwner(ctx context.Context, t tenant.View, id jsonfield.Text) (api, bool, error) {
	for prefix, of := range map[string]func(jsonfield.Text) api{teamPrefix: ofTeam, userTypePrefix: ofUserType, userPrefix: ofUser} {
		if reference, ok := strings.CutPrefix(string(id), prefix); ok {
			return findOwner(ctx, t, of(jsonfield.Text(reference)))
		}
	}
	if lineworks.IsAddress(id) {
		return findOwner(ctx, t, ofUser(id))
	}
	owner, found, err := findOwner(ctx, t, ofTeam(id), ofUserType(id))
	if found || errors.Is(err, errAmbiguous) {
		return owner, found, err
	}
	if owner, found, userErr := findOwner(ctx, t, ofUser(id)); found || err == nil {
		return owner, found, userErr
	}
	return owner, false, err
}

func endpoint(t *tenant.Tenant, owner api) lineworks.Restrictions {
	switch {
	case owner.Team.Value != "":
		return t.Client.OrgUnits().Restriction(owner.owner())
	case owner.User.Value != "":
		return t.Client.UserRestriction(owner.owner())
	default:
		return lineworks.Labels[lineworks.UserType](t.Client).Restriction(owner.owner())
	}
}

var errAmbiguous = errors.New("both a team and a user type")

// findOwner looks up the candidates, and returns the one that exists, with its ID and external key.
// A failed look-up is ignored if another finds something, since the domain may have user types switched off.
func findOwner(ctx context.Context, t tenant.View, candidates ...api) (owner api, found bool, err error) {
	for _, candidate := range candidates {
		identified, exists, findErr := identify(ctx, t, candidate)
		if err = cmp.Or(err, findErr); findErr != nil || !exists {
			continue
		}
		if found {
			return owner, false, fmt.Errorf("%w are %s. Import %s or %s", errAmbiguous, candidate.owner(), teamPrefix+candidate.owner(), userTypePrefix+candidate.owner())
		}
		owner, found = identified, true
	}
	if found {
		return owner, true, nil
	}
	return owner, false, err
}

// identify reads a candidate. A deleted member does not count as found.
func identify(ctx context.Context, t tenant.View, candidate api) (owner api, found bool, err error) {
	switch {
	case candidate.Team.Value != "":
		team, found, err := t.Client.OrgUnits().Find(ctx, candidate.owner())
		owner = ofTeam(team.ID)
		owner.ownerKey = team.ExternalKey.Value
		return owner, found, err
	case candidate.User.Value != "":
		user, found, err := t.Client.FindLivingUser(ctx, candidate.owner())
		owner = ofUser(user.ID)
		owner.ownerKey, owner.ownerLogin = user.ExternalKey.Value, user.Email.Value
		return owner, found, err
	default:
		userType, found, err := lineworks.Labels[lineworks.UserType](t.Client).Find(ctx, candidate.owner())
		owner = ofUserType(userType.ID)
		owner.ownerKey = userType.ExternalKey.Value
		return owner, found, err
	}
}
