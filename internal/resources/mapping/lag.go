package mapping

import (
	"context"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/listing"
	"terraform-provider-lineworks/internal/once"
)

// catchUpAttempts spans at least 5 seconds.
const catchUpAttempts = 6

// lastWrite is kept from a write until the next refresh, which may come before
// reads show it. Its JSON is a stored format.
type lastWrite[A any] struct {
	At time.Time `json:"at"`
	// Changed names the attributes that an update changed, and Before has what they were.
	Changed []string `json:"changed,omitempty"`
	Before  *A       `json:"before,omitempty"`
}

// NoteCreate records a create for CatchUp.
func NoteCreate(ctx context.Context, private Private, diags *diag.Diagnostics) {
	Store(ctx, private, lastWriteKey, lastWrite[struct{}]{At: time.Now().UTC()}, diags)
}

// NoteUpdate records for CatchUp that the table's attributes have changed from prior.
func (t Table[M, A]) NoteUpdate(ctx context.Context, private Private, prior A, diags *diag.Diagnostics) {
	if len(t) > 0 {
		var before A
		t.CopyAPI(&before, prior)
		Store(ctx, private, lastWriteKey, lastWrite[A]{At: time.Now().UTC(), Changed: t.Names(), Before: &before}, diags)
	}
}

// Reading is the outcome of a read.
type Reading[A any] struct {
	Reply A
	Found bool
	Err   error
}

// CatchUp reads for a refresh. If that shows the object as it was before a write of a
// moment ago, it reads afresh for a few seconds. Otherwise a new object would leave state.
func CatchUp[M, A any](ctx context.Context, private Private, table func() Table[M, A], state M, read func(afresh bool) Reading[A], diags *diag.Diagnostics) Reading[A] {
	r := read(false)
	last, noted := Load[lastWrite[A]](ctx, private, lastWriteKey, diags)
	if !noted || r.Err != nil {
		return r
	}
	lags := func() bool {
		if last.Before == nil || !r.Found {
			return last.Before == nil && !r.Found
		}
		changed := table().Only(last.Changed...)
		return len(changed.Contradicted(changed.ToAPI(state), r.Reply)) > 0 && len(changed.Contradicted(*last.Before, r.Reply)) == 0
	}
	// The write may have been made on a machine whose clock is ahead.
	if time.Since(last.At).Abs() < listing.Lag && lags() {
		_, r.Err = once.Ask(ctx, catchUpAttempts, func(context.Context) (bool, error) {
			r = read(true)
			return !lags(), r.Err
		})
	}
	if r.Err == nil {
		diags.Append(private.SetKey(ctx, lastWriteKey, nil)...)
	}
	return r
}
