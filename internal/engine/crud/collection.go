package crud

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/engine/apierror"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/diagnose"
)

// Create posts the planned object to a collection as it is, and reports whether that worked.
func Create[M any, A lineworks.Object](ctx context.Context, w *Write[M, A], c lineworks.Collection[A], required ...string) bool {
	created, err := c.Create(ctx, w.CreateBody(required...), func(_ context.Context, candidate A) bool { return w.Matches(candidate) })
	if err != nil {
		ExplainCreate(ctx, w, c, err, true)
		return false
	}
	w.Created(created)
	return true
}

// ExplainCreate looks for the object that is in the way: a duplicate has no documented status.
func ExplainCreate[M any, A lineworks.Object](ctx context.Context, w *Write[M, A], c lineworks.Collection[A], err error, uniqueNames bool) {
	w.WaitIfTaken(err)
	hint, want := "", w.Planned.Identity()
	if lineworks.IsRefused(err) {
		// If the listing fails, the refusal is passed on as it came.
		all, _ := c.List(ctx, want.DomainID)
		if i := slices.IndexFunc(all, func(a A) bool {
			other := a.Identity()
			return want.ExternalKey != "" && other.ExternalKey.Same(want.ExternalKey) || uniqueNames && strings.EqualFold(string(other.Name.Normal()), string(want.Name))
		}); i >= 0 {
			holder := all[i].Identity()
			hint = fmt.Sprintf("The %s %s already exists, with this name or key. To manage it, import it:\n\n%s",
				w.spec.Noun, holder.Name, diagnose.ImportBlock(w.spec.TypeName, string(cmp.Or(holder.ExternalKey, holder.Name)), holder.ID))
		}
	}
	w.Diags.Append(apierror.WithHint("create "+w.Label(), err, hint, w.Unapplied.Names()...))
}

// IDOf is Spec.ID for the objects of a collection.
func IDOf[A lineworks.Object](a A) jsonfield.Text { return a.Identity().ID }
