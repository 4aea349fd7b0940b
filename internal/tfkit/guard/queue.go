package guard

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// A write may have to wait for another to free a unique value, such as a login. It gives up when no write has made progress for this
// long. The longer time applies if the freeing write is expected, since that may itself be waiting for another provider.
const (
	shortIdleTimeout = 3 * time.Second
	longIdleTimeout  = 20 * time.Second
)

// Write is one resource's create, update or delete.
type Write struct {
	// Label names the object in a message.
	Label string
	// Try makes the API calls. It runs again when a key in its TryResult.WaitsFor has been freed.
	Try func(context.Context) TryResult
	// TryDeferred, if set, lets the resource return while the write waits, which frees its slot of Terraform's -parallelism
	// for the write that it waits for. It is called later in place of Try, so it must share no data with the resource.
	TryDeferred func(context.Context) TryResult
	// Unblock, if set, is called once when waiting has not helped, for a write that cannot be deferred. It reports whether another Try is worthwhile.
	Unblock func(context.Context) bool
	// SkipDeferred stops this write from running other resources' deferred writes afterwards. A create sets it, since their errors would taint it.
	SkipDeferred bool
}

type TryResult struct {
	Diags diag.Diagnostics
	// WaitsFor is set if the try failed over a value, such as an address, that another write may yet give up. That write passes these keys to WakeWaitersFor.
	WaitsFor []string
	// ExpectsFreeing is true if a write that frees the value is expected, even though the plan is not known to contain one.
	ExpectsFreeing bool
}

type WriteOutcome struct {
	// Deferred says that another resource finishes the write and reports on it. State should hold what was planned.
	Deferred bool
	// Diags are the write's own diagnostics. DeferredWriteDiags are those of the deferred writes that it ran or waited for.
	Diags, DeferredWriteDiags diag.Diagnostics
}

// writeQueue orders the writes that Terraform runs in any order, such as those of the instances of one resource. Each Run (what the
// resources of one provider block share during one pass, that is, one plan or apply) has one.
type writeQueue struct {
	mu sync.Mutex
	// activeWrites counts the writes that are under way and not waiting.
	activeWrites int
	// idleSince is when a write began to wait, if none has succeeded since.
	idleSince time.Time
	// logicalClock counts the keys freed so far. freedAt maps each key to the value of logicalClock when it was last freed.
	freedAt      map[string]int
	logicalClock int
	deferred     []*deferredWrite
	// hasWatcher is true while one resource waits for the deferred writes, in order to report those that fail.
	hasWatcher bool
}

type deferredWrite struct {
	Write
	lastResult     TryResult
	clockBeforeTry int
	// warned says that the user was told of the delay, and that no resource waits for the write any longer.
	running, warned bool
}

func (q *writeQueue) withLock(do func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	do()
}

// freedSince reports whether any key was freed after the clock showed clockBeforeTry. The caller must hold the lock.
func (q *writeQueue) freedSince(clockBeforeTry int, keys []string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return q.freedAt[key] > clockBeforeTry })
}

// WakeWaitersFor makes the writes that have any of these keys in TryResult.WaitsFor try again.
func (r *Run) WakeWaitersFor(keys ...string) {
	q := &r.writeQueue
	for _, key := range keys {
		q.withLock(func() {
			if q.logicalClock++; q.freedAt == nil {
				q.freedAt = map[string]int{}
			}
			q.freedAt[key] = q.logicalClock
		})
	}
}

// AnnounceWaitKey records that the plan contains a write that will free a key and then call WakeWaitersFor.
// It does so in a shared note: an entry in a temporary file, which other provider processes and later passes can read.
func (r *Run) AnnounceWaitKey(key string) { r.setSharedNote(topicWillBeFreed, key, noteExists) }

// MayBeFreed reports whether a failed write should wait for another to free the unique values that it needs: if the server refused it as a
// duplicate, or refused it for any reason while this apply frees one of the values. A server does not always report a duplicate as one.
func (r *Run) MayBeFreed(values []string, refused, asDuplicate bool) (may bool) {
	const startOfApply = 0
	r.writeQueue.withLock(func() {
		may = asDuplicate || refused && (r.plannedToBeFreed(values) || r.writeQueue.freedSince(startOfApply, values))
	})
	return may
}

// plannedToBeFreed reports whether the plan has a write that frees one of the keys and has not done so yet. The caller must hold the queue's lock.
// An apply of a saved plan cannot tell which pass made the plan, so it guesses the last pass that ran in the working directory (guessedPlanPass).
func (r *Run) plannedToBeFreed(keys []string) bool {
	return slices.ContainsFunc(keys, func(key string) bool {
		return r.writeQueue.freedAt[key] == 0 &&
			cmp.Or(r.sharedNoteOfThisPassOrItsPlan(topicWillBeFreed, key), r.sharedNoteIn(r.guessedPlanPass, topicWillBeFreed, key)) != ""
	})
}

// waitUntil polls done, with the lock held. It returns false if the context ends, or the other writes are idle for idleTimeout, before done is true.
func (q *writeQueue) waitUntil(ctx context.Context, idleTimeout time.Duration, done func() bool) (happened bool) {
	q.withLock(func() { q.activeWrites-- })
	defer q.withLock(func() { q.activeWrites++ })
	for {
		var idle bool
		q.withLock(func() {
			if happened = done(); !happened && q.idleSince.IsZero() {
				q.idleSince = time.Now()
			}
			idle = q.activeWrites == 0 && time.Since(q.idleSince) > idleTimeout
		})
		if happened || idle || !pauseBetweenPolls(ctx) {
			return happened
		}
	}
}

func (q *writeQueue) tryOnce(ctx context.Context, try func(context.Context) TryResult) (result TryResult, clockBeforeTry int) {
	q.withLock(func() { clockBeforeTry = q.logicalClock })
	if result = try(ctx); !result.Diags.HasError() {
		q.withLock(func() { q.idleSince = time.Time{} })
	}
	return result, clockBeforeTry
}

// DoWrite runs a write, retrying it as other writes free what it waits for. Then it runs the deferred writes that can now proceed.
func (r *Run) DoWrite(ctx context.Context, w Write) WriteOutcome {
	q := &r.writeQueue
	// The first write tells the other provider processes that this is an apply, not a plan.
	if !r.applying.Swap(true) {
		r.currentPass.sharedNotes.MarkPassAsApply(r.currentPass.Number)
	}
	q.withLock(func() { q.activeWrites++ })
	defer q.withLock(func() { q.activeWrites-- })
	outcome, isWatcher := r.tryUntilDoneOrDeferred(ctx, w)
	if !w.SkipDeferred {
		outcome.DeferredWriteDiags = r.runReadyDeferredWrites(ctx)
	}
	if isWatcher {
		outcome.DeferredWriteDiags.Append(r.watchDeferredWrites(ctx)...)
	}
	return outcome
}

func (r *Run) tryUntilDoneOrDeferred(ctx context.Context, w Write) (_ WriteOutcome, isWatcher bool) {
	q := &r.writeQueue
	for {
		result, clockBeforeTry := q.tryOnce(ctx, w.Try)
		freed := func() bool { return q.freedSince(clockBeforeTry, result.WaitsFor) }
		if len(result.WaitsFor) == 0 {
			return WriteOutcome{Diags: result.Diags}, isWatcher
		}
		if q.waitUntil(ctx, shortIdleTimeout, freed) {
			continue
		}
		if unblock := w.Unblock; unblock != nil && w.TryDeferred == nil {
			if w.Unblock = nil; unblock(ctx) {
				continue
			}
		}
		var freeingIsPlanned bool
		q.withLock(func() { freeingIsPlanned = r.plannedToBeFreed(result.WaitsFor) })
		if w.TryDeferred != nil && ctx.Err() == nil {
			deferred := &deferredWrite{Write: w, lastResult: result, clockBeforeTry: clockBeforeTry}
			if !isWatcher && q.deferIfWatched(deferred) {
				return WriteOutcome{Deferred: true}, false
			}
			// This resource is now the one that waits for deferred writes. Other waiting resources can therefore return, which may let
			// the freeing write start.
			if isWatcher = true; q.waitUntil(ctx, 2*shortIdleTimeout, freed) {
				continue
			}
			if freeingIsPlanned {
				q.withLock(func() { q.deferred = append(q.deferred, deferred) })
				return WriteOutcome{Deferred: true}, true
			}
		}
		if !freeingIsPlanned && !result.ExpectsFreeing || !q.waitUntil(ctx, longIdleTimeout, freed) {
			return WriteOutcome{Diags: result.Diags}, isWatcher
		}
	}
}

// Retry is for one step inside a Write. It runs try, and runs it again whenever a key in its TryResult.WaitsFor is freed.
func (r *Run) Retry(ctx context.Context, try func(context.Context) TryResult) diag.Diagnostics {
	outcome, _ := r.tryUntilDoneOrDeferred(ctx, Write{Try: try})
	return outcome.Diags
}
