package guard

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// How long a write waits while no other write makes progress. The longer time applies when the freeing write is
// expected, since it may itself be waiting for another provider.
const (
	shortIdleTimeout = 3 * time.Second
	longIdleTimeout  = 20 * time.Second
)

// Write is one resource's create, update or delete.
type Write struct {
	// Label names the object in a message.
	Label string
	// Try makes the calls. It is repeated when something that it waits for has been freed.
	Try func(context.Context) Result
	// TryDeferred, if set, lets the write be deferred: it is Try for after the resource has returned, and must share no data with it.
	// A waiting write occupies one slot of Terraform's -parallelism, and the write that it waits for may need that slot.
	TryDeferred func(context.Context) Result
	// Unblock, if set, is called once when waiting has not helped, for a write that cannot be deferred. It reports whether another Try is worthwhile.
	Unblock func(context.Context) bool
	// SkipDeferred stops this write from running deferred writes afterwards. It is for a create, which their errors would taint.
	SkipDeferred bool
}

// Result is the outcome of one try.
type Result struct {
	Diags diag.Diagnostics
	// WaitsFor is set if the try failed for something that another write may yet Free, such as an address.
	WaitsFor []string
	// Likely says that such a write is expected, even if no known plan contains one.
	Likely bool
}

// Outcome is the outcome of a Write.
type Outcome struct {
	// Deferred says that another resource finishes the write and reports on it. State should hold what was planned.
	Deferred bool
	// Diags are the write's own, and Others are about deferred writes.
	Diags, Others diag.Diagnostics
}

// queue orders the writes of an apply where Terraform does not, as between the instances of one resource.
type queue struct {
	mu sync.Mutex
	// busy counts the writes that are under way and not waiting.
	busy int
	// idleSince is when a write began to wait, if none has succeeded since.
	idleSince time.Time
	// freedAt has the value of clock, a counter, when each key was last freed.
	freedAt  map[string]int
	clock    int
	deferred []*deferredWrite
	// watched says that one resource keeps its slot until the deferred writes are done, to report those that never are.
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

// freedSince needs the lock.
func (q *queue) freedSince(since int, keys []string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return q.freedAt[key] > since })
}

// Free makes the writes that have any of these keys in Result.WaitsFor try again.
func (r *Run) Free(keys ...string) {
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

// WillFree records that the plan contains a write that will Free a key.
func (r *Run) WillFree(key string) { r.setNote(topicWillBeFreed, key, yes) }

// MayBeFreed reports whether a failed write should wait for the unique values that it takes.
// No vendor documents how it refuses a duplicate, so any refusal counts where the plan is known to free one of them.
func (r *Run) MayBeFreed(values []string, refused, asDuplicate bool) (may bool) {
	r.queue.locked(func() {
		may = asDuplicate || refused && (r.plannedToBeFreed(values) || r.queue.freedSince(0, values))
	})
	return may
}

// plannedToBeFreed leaves out what has been freed already. It needs the queue's lock.
func (r *Run) plannedToBeFreed(keys []string) bool {
	return slices.ContainsFunc(keys, func(key string) bool {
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
			// The other waiting writes now give up their slots, which may let the freeing write start.
			if watching = true; q.await(ctx, 2*shortIdleTimeout, freed) {
				continue
			}
			if planned {
				q.locked(func() { q.deferred = append(q.deferred, later) })
				return Outcome{Deferred: true}, true
			}
		}
		if !planned && !result.Likely || !q.await(ctx, longIdleTimeout, freed) {
			return Outcome{Diags: result.Diags}, watching
		}
	}
}

// Retry repeats a try that is part of a Write, each time that something is freed which it waits for.
func (r *Run) Retry(ctx context.Context, try func(context.Context) Result) diag.Diagnostics {
	outcome, _ := r.doOwn(ctx, Write{Try: try})
	return outcome.Diags
}
