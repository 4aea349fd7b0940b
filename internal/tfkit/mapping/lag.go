package mapping

import (
	"context"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/rest/transport"
)

// readAfterWriteAttempts spans at least 5 seconds.
const readAfterWriteAttempts = 6

// lastWrite is kept from a write until the next refresh, which may come before
// reads show it. Its JSON is a stored format.
type lastWrite[A any] struct {
	At time.Time `json:"at"`
	// Changed names the attributes that an update changed, and Before has what they were.
	Changed []string `json:"changed,omitempty"`
	Before  *A       `json:"before,omitempty"`
}

// RecordCreate records a create for ReadAfterWrite.
func RecordCreate(ctx context.Context, private Private, diags *diag.Diagnostics) {
	Store(ctx, private, lastWriteKey, lastWrite[struct{}]{At: time.Now().UTC()}, diags)
}

// RecordUpdate records for ReadAfterWrite that the table's attributes have changed from prior.
func (t Table[M, A]) RecordUpdate(ctx context.Context, private Private, prior A, diags *diag.Diagnostics) {
	if len(t) > 0 {
		var before A
		t.CopyAPI(&before, prior)
		Store(ctx, private, lastWriteKey, lastWrite[A]{At: time.Now().UTC(), Changed: t.Names(), Before: &before}, diags)
	}
}

// ReadResult is the outcome of a read.
type ReadResult[A any] struct {
	Reply A
	Found bool
	Err   error
}

// ReadAfterWrite reads for a refresh. If that shows the object as it was before a write of a
// moment ago, it reads afresh for a few seconds. Otherwise a new object would leave state.
func ReadAfterWrite[M, A any](ctx context.Context, private Private, table func() Table[M, A], state M, read func(afresh bool) ReadResult[A], diags *diag.Diagnostics) ReadResult[A] {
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
		return len(changed.MismatchedInReply(changed.ToAPI(state), r.Reply)) > 0 && len(changed.MismatchedInReply(*last.Before, r.Reply)) == 0
	}
	// The write may have been made on a machine whose clock is ahead.
	if time.Since(last.At).Abs() < transport.MaxReadLag && lags() {
		_, r.Err = transport.PollN(ctx, readAfterWriteAttempts, func(context.Context) (bool, error) {
			r = read(true)
			return !lags(), r.Err
		})
	}
	if r.Err == nil {
		diags.Append(private.SetKey(ctx, lastWriteKey, nil)...)
	}
	return r
}
