package export

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/settings"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// domainObjects holds a domain's objects, sorted so that the export does not depend on the server's order.
type domainObjects struct {
	tenant     *tenant.Tenant
	domain     int32
	users      []lineworks.User
	teams      []lineworks.OrgUnit
	userTypes  []lineworks.Label[lineworks.UserType]
	levels     []lineworks.Label[lineworks.Level]
	positions  []lineworks.Label[lineworks.Position]
	properties []lineworks.CustomProperty
	groups     []lineworks.Group
	// dynamicGroupIDs has the IDs of the groups whose members follow a condition.
	dynamicGroupIDs map[jsonfield.Text]bool
}

func (j *exportJob) readTenant(ctx context.Context) error {
	t, err := settings.FromEnvironment(j.Getenv, j.UserAgent)
	if err != nil {
		return err
	}
	// Null asks for the configured domain, or else that of the credentials.
	if t.DomainID, err = t.Domain(ctx, types.Int32Null()); err != nil {
		return asError(apierror.Error("read the tenant", err))
	}
	j.domainObjects = &domainObjects{tenant: t, domain: t.DomainID}
	j.progressf("Reading domain %d", j.domain)
	client := t.Cached(j.domain).Client
	const optional, required = true, false
	steps := []func(context.Context) error{
		j.readUsers,
		listStep(j, "teams", client.OrgUnits().Collection, &j.teams, required),
		listStep(j, "user types", lineworks.Labels[lineworks.UserType](client), &j.userTypes, optional),
		listStep(j, "levels", lineworks.Labels[lineworks.Level](client), &j.levels, optional),
		listStep(j, "positions", lineworks.Labels[lineworks.Position](client), &j.positions, optional),
		listStep(j, "custom properties", client.CustomProperties(j.domain), &j.properties, optional),
	}
	if j.Include.Groups {
		steps = append(steps, listStep(j, "groups", client.Groups().Collection, &j.groups, required))
	}
	for _, step := range steps {
		if err := step(ctx); err != nil {
			return err
		}
	}
	j.teams = inTreeOrder(j.teams)
	return nil
}

// listStep returns a step that lists a collection into a slice. It skips an optional collection that the domain does not offer.
func listStep[T lineworks.Object](j *exportJob, plural string, from lineworks.Collection[T], into *[]T, optional bool) func(context.Context) error {
	return func(ctx context.Context) error {
		all, err := from.List(ctx, j.domain)
		if optional && isUnavailable(err) {
			j.notef("Skipped %s: they are switched off, or outside the plan or the app's scopes (%v).", plural, err)
			return nil
		}
		if err != nil {
			return asError(apierror.Error("list "+plural, err))
		}
		*into = slices.SortedFunc(slices.Values(all), func(a, b T) int {
			return cmp.Or(cmp.Compare(a.Identity().Name, b.Identity().Name), cmp.Compare(a.Identity().ID, b.Identity().ID))
		})
		j.progressf("  %s: %d", plural, len(all))
		return nil
	}
}

// isUnavailable reports whether the API refused a listing because the domain or the token lacks the feature. It accepts 400 as well as 403:
// the vendor does not document the status for a feature that is switched off.
func isUnavailable(err error) bool {
	answer, ok := errors.AsType[*lineworks.Error](err)
	// An error without a code is not the API's own: a proxy may have answered.
	return ok && answer.Code != "" && (answer.Status == http.StatusForbidden || answer.Status == http.StatusBadRequest)
}

// readUsers reads each member as a refresh does. The cached list serves those reads, unless it omits properties.
func (j *exportJob) readUsers(ctx context.Context) error {
	client := j.tenant.Cached(j.domain).Client
	entries, err := client.ListUndeletedUsers(ctx, j.domain)
	if err != nil {
		return asError(apierror.Error("list members", err))
	}
	j.progressf("  members: %d", len(entries))
	for _, entry := range entries {
		user, found, err := client.FindUndeletedUser(ctx, entry.ID)
		if err != nil {
			return asError(apierror.Error("read member "+string(entry.Email.Value), err))
		}
		// A member whose primary organization is in another domain belongs to that domain's export.
		if found && cmp.Or(user.Domain(), j.domain) == j.domain {
			j.users = append(j.users, user)
		}
	}
	slices.SortFunc(j.users, func(a, b lineworks.User) int { return cmp.Compare(a.Email.Value.Lower(), b.Email.Value.Lower()) })
	return nil
}

// inTreeOrder puts each team after its parent, and siblings in their display order.
func inTreeOrder(teams []lineworks.OrgUnit) []lineworks.OrgUnit {
	slices.SortStableFunc(teams, func(a, b lineworks.OrgUnit) int {
		return cmp.Compare(valueOrZero(a.DisplayOrder), valueOrZero(b.DisplayOrder))
	})
	children := map[jsonfield.Text][]lineworks.OrgUnit{}
	for _, team := range teams {
		children[team.ParentID.Value] = append(children[team.ParentID.Value], team)
	}
	var ordered []lineworks.OrgUnit
	placed := map[jsonfield.Text]bool{}
	var appendSubtrees func([]lineworks.OrgUnit)
	appendSubtrees = func(siblings []lineworks.OrgUnit) {
		for _, team := range siblings {
			if !placed[team.ID] {
				placed[team.ID], ordered = true, append(ordered, team)
				appendSubtrees(children[team.ID])
			}
		}
	}
	appendSubtrees(children[""])
	appendSubtrees(teams) // The teams that remain have a parent that was not listed.
	return ordered
}

func valueOrZero[T any](field jsonfield.Field[*T]) (value T) {
	if field.Value != nil {
		return *field.Value
	}
	return value
}

// coManagers returns the members who manage a team together with another. The provider refuses to plan two managers for a team.
func (d *domainObjects) coManagers() map[jsonfield.Text]bool {
	managers, coManagers := map[jsonfield.Text]jsonfield.Text{}, map[jsonfield.Text]bool{}
	for _, user := range d.users {
		for _, organization := range user.Organizations.Value {
			for _, team := range organization.OrgUnits.Value {
				if !valueOrZero(team.IsManager) {
					continue
				}
				if other, taken := managers[team.OrgUnitID]; taken {
					coManagers[other], coManagers[user.ID] = true, true
				}
				managers[team.OrgUnitID] = user.ID
			}
		}
	}
	return coManagers
}
