package guard

import (
	"context"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// A write is deferred when it needs a unique value, such as a login, that another write has yet to free: its resource
// returns, and the write runs later. One resource, the watcher, stays behind to report the deferred writes that fail.

// deferIfWatched queues w if there is a watcher. Otherwise it returns false: the caller is now the watcher, and must call watchDeferredWrites.
func (q *writeQueue) deferIfWatched(w *deferredWrite) (deferred bool) {
	q.withLock(func() {
		if deferred, q.hasWatcher = q.hasWatcher, true; deferred {
			q.deferred = append(q.deferred, w)
		}
	})
	return deferred
}

// runReadyDeferredWrites retries, by its TryDeferred function, each write whose awaited value has been freed since its last try. One write may
// free the value that the next is waiting for. The clock in clockBeforeTry is a count of the values freed so far.
func (r *Run) runReadyDeferredWrites(ctx context.Context) (diags diag.Diagnostics) {
	q := &r.writeQueue
	for {
		var next *deferredWrite
		q.withLock(func() {
			if i := slices.IndexFunc(q.deferred, func(w *deferredWrite) bool {
				return !w.running && q.freedSince(w.clockBeforeTry, w.lastResult.WaitsFor)
			}); i >= 0 {
				next = q.deferred[i]
				next.running = true
			}
		})
		if next == nil {
			return diags
		}
		result, clockBeforeTry := q.tryOnce(ctx, next.TryDeferred)
		q.withLock(func() {
			if next.running, next.lastResult, next.clockBeforeTry = false, result, clockBeforeTry; len(result.WaitsFor) == 0 {
				q.deferred = slices.DeleteFunc(q.deferred, func(w *deferredWrite) bool { return w == next })
				diags.Append(withoutPaths(result.Diags)...)
			}
		})
	}
}

// watchDeferredWrites waits for the deferred writes. One that does not finish is reported as failed, unless a planned write will free its value.
// Then it stays queued, with a warning, because Terraform's -parallelism may keep the freeing write from starting until this resource returns.
func (r *Run) watchDeferredWrites(ctx context.Context) (diags diag.Diagnostics) {
	q := &r.writeQueue
	unreported := func(w *deferredWrite) bool { return !w.warned }
	expectsUnplannedFreeing := func(w *deferredWrite) bool {
		return !w.warned && w.lastResult.ExpectsFreeing && !r.plannedToBeFreed(w.lastResult.WaitsFor)
	}
	// Wait briefly for all of them, and longer for those that expect a freeing write which the plan does not show.
	// A wait times out only if no other write is running, and none has succeeded for that long.
	q.waitUntil(ctx, 2*shortIdleTimeout, func() bool { return !slices.ContainsFunc(q.deferred, unreported) })
	q.waitUntil(ctx, longIdleTimeout, func() bool { return !slices.ContainsFunc(q.deferred, expectsUnplannedFreeing) })

	var delayedLabels []string
	q.withLock(func() {
		q.hasWatcher = false
		q.deferred = slices.DeleteFunc(q.deferred, func(w *deferredWrite) bool {
			failed := !w.warned && !w.running && (ctx.Err() != nil || !r.plannedToBeFreed(w.lastResult.WaitsFor))
			if failed {
				diags.Append(withoutPaths(w.lastResult.Diags)...)
			} else if !w.warned {
				delayedLabels, w.warned = append(delayedLabels, w.Label), true
			}
			return failed
		})
	})
	if len(delayedLabels) > 0 {
		diags.AddWarning("Some changes are made later in this apply", "These need another planned change first, which Terraform had not started: "+
			strings.Join(delayedLabels, ", ")+". They are made right after it. If it does not come, the next plan shows them again.")
	}
	return diags
}

// withoutPaths drops the attribute paths. Another resource reports these diagnostics, so Terraform would point at that resource's attribute.
func withoutPaths(diags diag.Diagnostics) (plain diag.Diagnostics) {
	for _, d := range diags {
		if d.Severity() == diag.SeverityError {
			plain.AddError(d.Summary(), d.Detail())
		} else {
			plain.AddWarning(d.Summary(), d.Detail())
		}
	}
	return plain
}
