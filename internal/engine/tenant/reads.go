package tenant

import (
	"cmp"
	"context"
	"sync"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// View is the tenant with the Client that a read is to go through.
type View struct {
	*Tenant
	Client *lineworks.Client
	// Uncached says that nothing read earlier in the run will do.
	Uncached bool
}

// Cached is for a refresh, an import and a data source. domainID is the object's, or zero if unknown.
func (t *Tenant) Cached(domainID int32) View {
	return View{Tenant: t, Client: t.Client.Cached(cmp.Or(domainID, t.DomainID))}
}

// Direct is for a read that a write rests on.
func (t *Tenant) Direct() View { return View{Tenant: t, Client: t.Client, Uncached: true} }

// View is Direct if afresh, and else Listed.
func (t *Tenant) View(afresh bool, domainID int32) View {
	if afresh {
		return t.Direct()
	}
	return t.Cached(domainID)
}

// Group reads a group once a run, for all its memberships.
func (v View) Group(ctx context.Context, reference jsonfield.Text) (lineworks.Group, bool, error) {
	if v.Uncached {
		return v.Client.Groups().Find(ctx, reference)
	}
	group, err := v.groups.get(ctx, reference, func(ctx context.Context) (lineworks.Group, error) {
		group, _, err := v.Client.Groups().Find(ctx, reference)
		return group, err
	})
	return group, err == nil && group.ID != "", err
}

// GroupMembers does the same for the whole list of its members.
func (v View) GroupMembers(ctx context.Context, id jsonfield.Text) ([]lineworks.GroupMember, error) {
	read := func(ctx context.Context) ([]lineworks.GroupMember, error) { return v.Client.Groups().Members(ctx, id) }
	if v.Uncached {
		return read(ctx)
	}
	return v.groupMembers.get(ctx, id, read)
}

// sameErrors is how many resources report one failure in full.
const sameErrors = 3

type failedReads struct {
	mu     sync.Mutex
	counts map[string]int
}

// RefreshFailed explains why an object in state could not be read. The first
// errors fail the run. Terraform would print thousands more, and folds only warnings.
// An import has no state to keep, so it always fails.
func (t *Tenant) RefreshFailed(label string, err error, importing bool) diag.Diagnostic {
	f := &t.failedReads
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.counts == nil {
		f.counts = map[string]int{}
	}
	if f.counts[err.Error()]++; f.counts[err.Error()] > sameErrors && !importing {
		return diag.NewWarningDiagnostic("Not refreshed", "Reading "+label+" failed too, as this run's errors say. State keeps what it had.")
	}
	return apierror.Error("read "+label, err)
}
