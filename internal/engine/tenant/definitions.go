package tenant

import (
	"context"
	"slices"
	"sync"

	"terraform-provider-lineworks/internal/lineworks"
)

type definitionCache struct {
	onServer memo[int32, []lineworks.CustomProperty]

	mu      sync.Mutex
	planned []lineworks.CustomProperty
}

// CustomPropertyDefinitions returns the extra fields that a domain defines for its members, read once per run. Those planned so far
// come first, so that a search finds them before the server's version. A failed read is cached too, and its error comes with the planned ones.
func (t *Tenant) CustomPropertyDefinitions(ctx context.Context, domainID int32) ([]lineworks.CustomProperty, error) {
	onServer, err := t.customPropertyDefinitions.onServer.get(ctx, domainID, func(ctx context.Context) ([]lineworks.CustomProperty, error) {
		return t.Client.CustomProperties(domainID).List(ctx, domainID)
	})
	t.customPropertyDefinitions.mu.Lock()
	defer t.customPropertyDefinitions.mu.Unlock()
	planned := slices.DeleteFunc(slices.Clone(t.customPropertyDefinitions.planned), func(p lineworks.CustomProperty) bool {
		// Zero means that the domain is not known yet, and matches any domain.
		domain := p.Identity().DomainID
		return domain != domainID && domain != 0 && domainID != 0
	})
	return append(planned, onServer...), err
}

// RecordPlannedDefinition records a custom property as it will be after the apply.
func (t *Tenant) RecordPlannedDefinition(p lineworks.CustomProperty) {
	t.customPropertyDefinitions.mu.Lock()
	defer t.customPropertyDefinitions.mu.Unlock()
	t.customPropertyDefinitions.planned = slices.Insert(t.customPropertyDefinitions.planned, 0, p)
}

func (t *Tenant) InvalidateDefinitions(domainID int32) {
	t.customPropertyDefinitions.onServer.forget(domainID)
}
