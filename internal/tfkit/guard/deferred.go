package guard

import (
	"context"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// A write is deferred when it needs a unique value, such as a login, that another write has yet to free: its resource
// returns, and the write runs later. One resource, the watcher, stays behind to report the deferred writes that fail.

// deferIfWatched queues w if there is a watcher. Otherwise it returns false: the caller is now the watcher, and must call watch.
func (q *queue) deferIfWatched(w *deferredWrite) (deferred bool) {
	q.locked(func() {
		if deferred, q.watched = q.watched, true; deferred {
			q.deferred = append(q.deferred, w)
		}
	})
	return deferred
}

// resume runs each deferred write whose awaited value has been freed. One write may free the value that the next is waiting for.
func (r *Run) resume(ctx context.Context) (diags diag.Diagnostics) {
	q := &r.queue
	for {
		var next *deferredWrite
		q.locked(func() {
			// w.last is the result of the write's latest try, and w.since the queue's clock before it.
			if i := slices.IndexFunc(q.deferred, func(w *deferredWrite) bool { return !w.running && q.freedSince(w.since, w.last.WaitsFor) }); i >= 0 {
				next = q.deferred[i]
				next.running = true
			}
		})
		if next == nil {
			return diags
		}
		result, since := q.try(ctx, next.TryDeferred)
		q.locked(func() {
			if next.running, next.last, next.since = false, result, since; len(result.WaitsFor) == 0 {
				q.deferred = slices.DeleteFunc(q.deferred, func(w *deferredWrite) bool { return w == next })
				diags.Append(withoutPaths(result.Diags)...)
			}
		})
	}
}

// watch waits for the deferred writes to finish. One that does not is reported as failed, unless a planned write will free its value. Then it
// stays queued, with a warning, because Terraform's -parallelism may keep that write from starting until this resource returns.
func (r *Run) watch(ctx context.Context) (diags diag.Diagnostics) {
	q := &r.queue
	unreported := func(w *deferredWrite) bool { return !w.warned }
	likely := func(w *deferredWrite) bool {
		return !w.warned && w.last.ExpectsFreeing && !r.plannedToBeFreed(w.last.WaitsFor)
	}
	// Wait briefly for all of them, and longer for those that expect a freeing write which the plan does not show.
	// A wait times out only if no other write is running, and none has succeeded for that long.
	q.await(ctx, 2*shortIdleTimeout, func() bool { return !slices.ContainsFunc(q.deferred, unreported) })
	q.await(ctx, longIdleTimeout, func() bool { return !slices.ContainsFunc(q.deferred, likely) })

	var left []string
	q.locked(func() {
		q.watched = false
		q.deferred = slices.DeleteFunc(q.deferred, func(w *deferredWrite) bool {
			failed := !w.warned && !w.running && (ctx.Err() != nil || !r.plannedToBeFreed(w.last.WaitsFor))
			if failed {
				diags.Append(withoutPaths(w.last.Diags)...)
			} else if !w.warned {
				left, w.warned = append(left, w.Label), true
			}
			return failed
		})
	})
	if len(left) > 0 {
		diags.AddWarning("Some changes are made later in this apply", "These need another planned change first, which Terraform had not started: "+
			strings.Join(left, ", ")+". They are made right after it. If it does not come, the next plan shows them again.")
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
