package mapping

import (
	"context"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/rest/transport"
)

// readAfterWriteAttempts is how often a stale object is read again. With the pauses in between, that takes at least 5 seconds.
const readAfterWriteAttempts = 6

// lastWrite stays in private state until the next refresh, because the API's reads lag behind its writes. Its JSON keys must not change.
type lastWrite[A any] struct {
	At time.Time `json:"at"`
	// Changed names the attributes that an update changed, and Before has what they were.
	Changed []string `json:"changed,omitempty"`
	Before  *A       `json:"before,omitempty"`
}

func RecordCreate(ctx context.Context, private PrivateState, diags *diag.Diagnostics) {
	SavePrivateKey(ctx, private, lastWriteKey, lastWrite[struct{}]{At: time.Now().UTC()}, diags)
}

// RecordUpdate records for ReadAfterWrite that the attributes listed in t have changed from prior. M is the Terraform model, and A the API's object.
func (t Table[M, A]) RecordUpdate(ctx context.Context, private PrivateState, prior A, diags *diag.Diagnostics) {
	if len(t) > 0 {
		var before A
		t.CopyAPI(&before, prior)
		SavePrivateKey(ctx, private, lastWriteKey, lastWrite[A]{At: time.Now().UTC(), Changed: t.Names(), Before: &before}, diags)
	}
}

type ReadResult[A any] struct {
	Reply A
	Found bool
	Err   error
}

// ReadAfterWrite reads for a refresh. If the result predates a recent write, it polls without the cache for a few seconds.
// Otherwise a new object would be dropped from state, and an update would show as drift.
// table is a function so that it is built only if there is an update to check.
func ReadAfterWrite[M, A any](ctx context.Context, private PrivateState, table func() Table[M, A], state M, read func(uncached bool) ReadResult[A], diags *diag.Diagnostics) ReadResult[A] {
	const cached, uncached = false, true
	result := read(cached)
	last, recorded := LoadPrivateKey[lastWrite[A]](ctx, private, lastWriteKey, diags)
	if !recorded || result.Err != nil {
		return result
	}
	// After a create (Before is nil), stale means not found. After an update, it means that the changed attributes still have their old values.
	isStale := func() bool {
		if last.Before == nil || !result.Found {
			return last.Before == nil && !result.Found
		}
		changed := table().Only(last.Changed...)
		return len(changed.MismatchedInReply(changed.ToAPI(state), result.Reply)) > 0 && len(changed.MismatchedInReply(*last.Before, result.Reply)) == 0
	}
	// The write may have been made on a machine whose clock is ahead.
	if time.Since(last.At).Abs() < transport.MaxReadLag && isStale() {
		_, result.Err = transport.PollN(ctx, readAfterWriteAttempts, func(context.Context) (bool, error) {
			result = read(uncached)
			return !isStale(), result.Err
		})
	}
	if result.Err == nil {
		diags.Append(private.SetKey(ctx, lastWriteKey, nil)...)
	}
	return result
}
