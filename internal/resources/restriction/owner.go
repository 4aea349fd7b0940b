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

// A restriction limits what its owner sees of the org chart. The owner is a team, a user type or a member, and these prefixes of an import ID say which.
const (
	teamPrefix     = "org_unit/"
	userTypePrefix = "user_type/"
	userPrefix     = "user/"
)

func ownedBy(team, userType, user jsonfield.Text) ownedRestriction {
	return ownedRestriction{Team: jsonfield.Set(team), UserType: jsonfield.Set(userType), User: jsonfield.Set(user)}
}

func ownedByTeam(team jsonfield.Text) ownedRestriction         { return ownedBy(team, "", "") }
func ownedByUserType(userType jsonfield.Text) ownedRestriction { return ownedBy("", userType, "") }
func ownedByUser(user jsonfield.Text) ownedRestriction         { return ownedBy("", "", user) }

// ownerInState returns only the owner, named by the restriction's ID, which is also the owner's. The external key or login may have changed.
func ownerInState(state model) ownedRestriction {
	switch id := mapping.ToText(state.ID); {
	case state.OrgUnitID.ValueString() != "":
		return ownedByTeam(id)
	case state.UserID.ValueString() != "":
		return ownedByUser(id)
	default:
		return ownedByUserType(id)
	}
}

// findImportedOwner returns the owner that an import ID names. Without a prefix, an ID or key is looked up as a member only if no team or user type has it.
func findImportedOwner(ctx context.Context, t tenant.View, id jsonfield.Text) (ownedRestriction, bool, error) {
	for prefix, ownedByType := range map[string]func(jsonfield.Text) ownedRestriction{teamPrefix: ownedByTeam, userTypePrefix: ownedByUserType, userPrefix: ownedByUser} {
		if reference, ok := strings.CutPrefix(string(id), prefix); ok {
			return findOwner(ctx, t, ownedByType(jsonfield.Text(reference)))
		}
	}
	if lineworks.IsAddress(id) {
		return findOwner(ctx, t, ownedByUser(id))
	}
	owner, found, err := findOwner(ctx, t, ownedByTeam(id), ownedByUserType(id))
	if found || errors.Is(err, errAmbiguous) {
		return owner, found, err
	}
	if owner, found, userErr := findOwner(ctx, t, ownedByUser(id)); found || err == nil {
		return owner, found, userErr
	}
	return owner, false, err
}

// owner.owner() is whichever of Team, UserType and User is set. A label is a level, a position or, as here, a user type.
func restrictionEndpoint(t *tenant.Tenant, owner ownedRestriction) lineworks.Restrictions {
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
func findOwner(ctx context.Context, t tenant.View, candidates ...ownedRestriction) (owner ownedRestriction, found bool, err error) {
	for _, candidate := range candidates {
		identified, exists, findErr := readOwner(ctx, t, candidate)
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

// readOwner may be answered from the run's cache. A deleted member does not count as found.
func readOwner(ctx context.Context, t tenant.View, candidate ownedRestriction) (owner ownedRestriction, found bool, err error) {
	switch {
	case candidate.Team.Value != "":
		team, found, err := t.Client.OrgUnits().Find(ctx, candidate.owner())
		owner = ownedByTeam(team.ID)
		owner.ownerKey = team.ExternalKey.Value
		return owner, found, err
	case candidate.User.Value != "":
		user, found, err := t.Client.FindUndeletedUser(ctx, candidate.owner())
		owner = ownedByUser(user.ID)
		owner.ownerKey, owner.ownerLogin = user.ExternalKey.Value, user.Email.Value
		return owner, found, err
	default:
		userType, found, err := lineworks.Labels[lineworks.UserType](t.Client).Find(ctx, candidate.owner())
		owner = ownedByUserType(userType.ID)
		owner.ownerKey = userType.ExternalKey.Value
		return owner, found, err
	}
}
