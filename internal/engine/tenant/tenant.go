// Package tenant has the API clients, settings and caches that the resources of one provider block share during one run (a plan or an apply).
package tenant

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/scim"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/guard"
)

// Settings are the provider's settings that resources act on.
type Settings struct {
	// DomainID is zero when it is not set, or not yet known.
	DomainID int32
	// MaxDeletions is negative for no limit.
	MaxDeletions  int64
	UserOnDestroy OnDestroy
}

// Tenant is a configured provider block. guard.Run holds its safety checks across resources. It is safe for concurrent use.
type Tenant struct {
	Settings
	*guard.Run
	Client        *lineworks.Client
	SCIM          *scim.Client
	TeamTreeMutex TeamTreeMutex

	customPropertyDefinitions definitionCache
	tokenDomain               memo[struct{}, int32]
	orgUnitIDs                memo[jsonfield.Text, jsonfield.Text]
	hiddenLanguages           memo[domainLanguage, bool] // true if the domain accepts names in the language but does not show them
	teamsByDomain             memo[int32, []lineworks.OrgUnit]
	membersByGroup            memo[jsonfield.Text, []lineworks.GroupMember]
	groupsByReference         memo[jsonfield.Text, lineworks.Group]

	failedReadsMu sync.Mutex
	failedReads   map[string]int // by error text
}

// DefaultDomainOrUnknown returns the domain to plan for a new object that names none.
func (t *Tenant) DefaultDomainOrUnknown() types.Int32 {
	if t.DomainID == 0 {
		return types.Int32Unknown()
	}
	return types.Int32Value(t.DomainID)
}

// Domain returns chosen if it is known, else the provider's domain_id, else the domain that the credentials belong to.
func (t *Tenant) Domain(ctx context.Context, chosen types.Int32) (int32, error) {
	if id := cmp.Or(chosen.ValueInt32(), t.DomainID); id != 0 {
		return id, nil
	}
	id, err := t.tokenDomain.get(ctx, struct{}{}, t.Client.TokenDomain)
	if err != nil {
		return 0, fmt.Errorf("domain_id is not set, and finding it out failed: %w", err)
	}
	return id, nil
}

// DeletedMembers returns the members of a domain that the listing flags as deleted.
// The listing comes from the cache for looking up IDs, which never expires, so it may be older than this run's writes.
func (t *Tenant) DeletedMembers(ctx context.Context, domainID int32) ([]lineworks.User, error) {
	all, err := t.Client.CachedForIDs(domainID).ListUsers(ctx, domainID)
	return slices.DeleteFunc(all, func(u lineworks.User) bool { return !u.IsDeleted }), err
}

// OrgUnitID returns the ID of the team that reference names by ID or external key, or reference itself if there is no such team. It is read once a run.
func (t *Tenant) OrgUnitID(ctx context.Context, reference jsonfield.Text) (jsonfield.Text, error) {
	return t.orgUnitIDs.get(ctx, reference, func(ctx context.Context) (jsonfield.Text, error) {
		team, _, err := t.Client.CachedForIDs(t.DomainID).OrgUnits().Find(ctx, reference)
		return cmp.Or(team.ID, reference), err
	})
}

// InitialTeams returns a domain's teams as they were at the first call in this run.
func (t *Tenant) InitialTeams(ctx context.Context, domainID int32) ([]lineworks.OrgUnit, error) {
	return t.teamsByDomain.get(ctx, domainID, func(ctx context.Context) ([]lineworks.OrgUnit, error) {
		return t.Client.OrgUnits().List(ctx, domainID)
	})
}

// TeamTreeMutex is a cancellable mutex that serializes changes to the team hierarchy, with the reads that check them.
type TeamTreeMutex struct {
	once      sync.Once
	semaphore chan struct{}
}

func (t *TeamTreeMutex) Lock(ctx context.Context) (unlock func(), err error) {
	t.once.Do(func() { t.semaphore = make(chan struct{}, 1) })
	select {
	case t.semaphore <- struct{}{}:
		return func() { <-t.semaphore }, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
