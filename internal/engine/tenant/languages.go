package tenant

import (
	"context"
	"slices"
	"sync"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

type domainLanguage struct {
	domainID int32
	language jsonfield.Text
}

// HiddenOnRead returns the languages of added that a read leaves out, though
// the reply to a write had them. That is a setting of the domain, so the object
// is read only for a language that this run has not met.
func HiddenOnRead[E attribute.Translation](ctx context.Context, t *Tenant, domainID int32, added []E, read func(context.Context) ([]E, bool)) []jsonfield.Text {
	readOnce := sync.OnceValues(func() ([]E, bool) { return read(ctx) })
	var hidden []jsonfield.Text
	for _, entry := range added {
		// Nothing fails here: without an answer, the language counts as shown.
		if isHidden, _ := t.hiddenLanguages.get(ctx, domainLanguage{domainID, entry.Code()}, func(context.Context) (bool, error) {
			shown, ok := readOnce()
			return ok && !slices.ContainsFunc(shown, func(e E) bool { return e.Code() == entry.Code() }), nil
		}); isHidden {
			hidden = append(hidden, entry.Code())
		}
	}
	return hidden
}
