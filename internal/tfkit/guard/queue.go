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
	// Try makes the API calls. It runs again when a key in its Result.WaitsFor has been freed.
	Try func(context.Context) Result
	// TryDeferred, if set, lets the resource return while the write waits, which frees its slot of Terraform's -parallelism
	// for the write that it waits for. It is called later in place of Try, so it must share no data with the resource.
	TryDeferred func(context.Context) Result
	// Unblock, if set, is called once when waiting has not helped, for a write that cannot be deferred. It reports whether another Try is worthwhile.
	Unblock func(context.Context) bool
	// SkipDeferred stops this write from running other resources' deferred writes afterwards. A create sets it, since their errors would taint it.
	SkipDeferred bool
}

// Result is the outcome of one try.
type Result struct {
	Diags diag.Diagnostics
	// WaitsFor is set if the try failed over a value, such as an address, that another write may yet give up. That write passes these keys to WakeWaitersFor.
	WaitsFor []string
	// ExpectsFreeing is true if a write that frees the value is expected, even though the plan is not known to contain one.
	ExpectsFreeing bool
}

// Outcome is the outcome of a Write.
type Outcome struct {
	// Deferred says that another resource finishes the write and reports on it. State should hold what was planned.
	Deferred bool
	// Diags are the write's own diagnostics. Others are those of the deferred writes that it ran or waited for.
	Diags, Others diag.Diagnostics
}

// queue orders the writes of an apply that Terraform runs in any order, such as those of the instances of one resource.
type queue struct {
	mu sync.Mutex
	// busy counts the writes that are under way and not waiting.
	busy int
	// idleSince is when a write began to wait, if none has succeeded since.
	idleSince time.Time
	// freedAt maps each key to the value of clock when it was last freed. clock counts the keys freed so far.
	freedAt  map[string]int
	clock    int
	deferred []*deferredWrite
	// watched is true while one resource waits for the deferred writes, in order to report those that fail.
	watched bool
}

type deferredWrite struct {
	Write
	// last is the result of the latest try, and since is the queue's clock before that try.
	last  Result
	since int
	// warned says that the user was told of the delay, and that no resource waits for the write any longer.
	running, warned bool
}

func (q *queue) locked(do func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	do()
}

// freedSince reports whether any key was freed after the clock showed since. The caller must hold the lock.
func (q *queue) freedSince(since int, keys []string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return q.freedAt[key] > since })
}

// WakeWaitersFor makes the writes that have any of these keys in Result.WaitsFor try again.
func (r *Run) WakeWaitersFor(keys ...string) {
	q := &r.queue
	for _, key := range keys {
		q.locked(func() {
			if q.clock++; q.freedAt == nil {
				q.freedAt = map[string]int{}
			}
			q.freedAt[key] = q.clock
		})
	}
}

// WillFree records that the plan contains a write that will free a key, and then call WakeWaitersFor.
func (r *Run) WillFree(key string) { r.setNote(topicWillBeFreed, key, yes) }

// MayBeFreed reports whether a failed write should wait for another to free the unique values that it needs: if the server refused it as a
// duplicate, or refused it for any reason while this apply frees one of the values. Neither vendor documents its error for a duplicate.
func (r *Run) MayBeFreed(values []string, refused, asDuplicate bool) (may bool) {
	r.queue.locked(func() {
		may = asDuplicate || refused && (r.plannedToBeFreed(values) || r.queue.freedSince(0, values))
	})
	return may
}

// plannedToBeFreed reports whether the plan has a write that frees one of the keys and has not done so yet. The caller must hold the queue's lock.
func (r *Run) plannedToBeFreed(keys []string) bool {
	return slices.ContainsFunc(keys, func(key string) bool {
		// When a saved plan is applied, likelyPlan is a guess at which one it is.
		return r.queue.freedAt[key] == 0 && cmp.Or(r.noteFromPlanOrApply(topicWillBeFreed, key), r.noteOf(r.likelyPlan, topicWillBeFreed, key)) != ""
	})
}

// await polls done, with the lock held. It returns false if the context ends, or the other writes are idle for idleTimeout, before done is true.
func (q *queue) await(ctx context.Context, idleTimeout time.Duration, done func() bool) (happened bool) {
	q.locked(func() { q.busy-- })
	defer q.locked(func() { q.busy++ })
	for {
		var idle bool
		q.locked(func() {
			if happened = done(); !happened && q.idleSince.IsZero() {
				q.idleSince = time.Now()
			}
			idle = q.busy == 0 && time.Since(q.idleSince) > idleTimeout
		})
		if happened || idle || !sleep(ctx) {
			return happened
		}
	}
}

// try runs one attempt, and also returns the queue's clock from before it.
func (q *queue) try(ctx context.Context, try func(context.Context) Result) (result Result, since int) {
	q.locked(func() { since = q.clock })
	if result = try(ctx); !result.Diags.HasError() {
		q.locked(func() { q.idleSince = time.Time{} })
	}
	return result, since
}

// Do runs a write, retrying it as other writes free what it waits for. Then it runs the deferred writes that can now proceed.
func (r *Run) Do(ctx context.Context, w Write) Outcome {
	q := &r.queue
	// The first write tells the other provider processes that this is an apply, not a plan.
	if !r.applying.Swap(true) {
		r.current.notes.MarkApplied(r.current.Number)
	}
	q.locked(func() { q.busy++ })
	defer q.locked(func() { q.busy-- })
	outcome, watching := r.doOwn(ctx, w)
	if !w.SkipDeferred {
		outcome.Others = r.resume(ctx)
	}
	if watching {
		outcome.Others.Append(r.watch(ctx)...)
	}
	return outcome
}

func (r *Run) doOwn(ctx context.Context, w Write) (_ Outcome, watching bool) {
	q := &r.queue
	for {
		result, since := q.try(ctx, w.Try)
		freed := func() bool { return q.freedSince(since, result.WaitsFor) }
		if len(result.WaitsFor) == 0 {
			return Outcome{Diags: result.Diags}, watching
		}
		if q.await(ctx, shortIdleTimeout, freed) {
			continue
		}
		if unblock := w.Unblock; unblock != nil && w.TryDeferred == nil {
			if w.Unblock = nil; unblock(ctx) {
				continue
			}
		}
		var planned bool
		q.locked(func() { planned = r.plannedToBeFreed(result.WaitsFor) })
		if w.TryDeferred != nil && ctx.Err() == nil {
			later := &deferredWrite{Write: w, last: result, since: since}
			if !watching && q.deferIfWatched(later) {
				return Outcome{Deferred: true}, false
			}
			// This resource is now the one that waits for deferred writes. Other waiting resources can therefore return, which may let
			// the freeing write start.
			if watching = true; q.await(ctx, 2*shortIdleTimeout, freed) {
				continue
			}
			if planned {
				q.locked(func() { q.deferred = append(q.deferred, later) })
				return Outcome{Deferred: true}, true
			}
		}
		if !planned && !result.ExpectsFreeing || !q.await(ctx, longIdleTimeout, freed) {
			return Outcome{Diags: result.Diags}, watching
		}
	}
}

// Retry is for one step inside a Write. It runs try, and runs it again whenever a key in its Result.WaitsFor is freed.
func (r *Run) Retry(ctx context.Context, try func(context.Context) Result) diag.Diagnostics {
	outcome, _ := r.doOwn(ctx, Write{Try: try})
	return outcome.Diags
}
