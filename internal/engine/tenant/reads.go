package tenant

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// View is a Tenant with a choice of how to read: its Client answers from the run's cache, or always asks the server.
type View struct {
	*Tenant
	Client   *lineworks.Client
	Uncached bool
}

// ProviderDomain is the domain ID that stands for the provider's domain.
const ProviderDomain = 0

// Cached returns the view for refreshes, imports and data sources. domainID is the object's, or ProviderDomain if that is unknown.
func (t *Tenant) Cached(domainID int32) View {
	return View{Tenant: t, Client: t.Client.Cached(cmp.Or(domainID, t.DomainID))}
}

// UncachedView returns the view that bypasses the cache, for reads that a write depends on.
func (t *Tenant) UncachedView() View { return View{Tenant: t, Client: t.Client, Uncached: true} }

func (t *Tenant) View(uncached bool, domainID int32) View {
	if uncached {
		return t.UncachedView()
	}
	return t.Cached(domainID)
}

// Group reads a group. A cached view reads it once per run, however many memberships ask.
func (v View) Group(ctx context.Context, reference jsonfield.Text) (lineworks.Group, bool, error) {
	if v.Uncached {
		return v.Client.Groups().Find(ctx, reference)
	}
	group, err := v.groupsByReference.get(ctx, reference, func(ctx context.Context) (lineworks.Group, error) {
		group, _, err := v.Client.Groups().Find(ctx, reference)
		return group, err
	})
	// A group that was not found is remembered as the zero Group.
	return group, err == nil && group.ID != "", err
}

// GroupMembers reads a group's full member list. A cached view reads it once per run.
func (v View) GroupMembers(ctx context.Context, id jsonfield.Text) ([]lineworks.GroupMember, error) {
	read := func(ctx context.Context) ([]lineworks.GroupMember, error) { return v.Client.Groups().Members(ctx, id) }
	if v.Uncached {
		return read(ctx)
	}
	return v.membersByGroup.get(ctx, id, read)
}

// maxRepeatedErrors is how many resources report the same read failure as an error.
const maxRepeatedErrors = 3

// RefreshFailed reports that an object could not be read. Repeats of one error become warnings,
// because Terraform collapses repeated warnings but would print thousands of errors.
// An import has no state to fall back on, so it always gets an error.
func (t *Tenant) RefreshFailed(label string, err error, importing bool) diag.Diagnostic {
	t.failedReadsMu.Lock()
	defer t.failedReadsMu.Unlock()
	if t.failedReads == nil {
		t.failedReads = map[string]int{}
	}
	if t.failedReads[err.Error()]++; t.failedReads[err.Error()] > maxRepeatedErrors && !importing {
		return diag.NewWarningDiagnostic("Not refreshed", "Reading "+label+" failed too, as this run's errors say. State keeps what it had.")
	}
	return apierror.Error("read "+label, err)
}

type domainLanguage struct {
	domainID int32
	language jsonfield.Text
}

// LanguagesHiddenOnRead returns the languages in added (translated names that a write added) that a GET omits, although the write's reply
// included them. That depends on a setting of the domain, so read is called only for a language that this run has not checked yet.
func LanguagesHiddenOnRead[E attribute.Translation](ctx context.Context, t *Tenant, domainID int32, added []E, read func(context.Context) ([]E, bool)) []jsonfield.Text {
	readOnce := sync.OnceValues(func() ([]E, bool) { return read(ctx) })
	var hidden []jsonfield.Text
	for _, entry := range added {
		// If the read fails, the language is assumed to be visible.
		if isHidden, _ := t.hiddenLanguages.get(ctx, domainLanguage{domainID, entry.LanguageCode()}, func(context.Context) (bool, error) {
			shown, ok := readOnce()
			return ok && !slices.ContainsFunc(shown, func(e E) bool { return e.LanguageCode() == entry.LanguageCode() }), nil
		}); isHidden {
			hidden = append(hidden, entry.LanguageCode())
		}
	}
	return hidden
}
