package guard

import (
	"context"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// putOffIfWatched returns false if nobody is watching. The caller must then do so.
func (q *queue) putOffIfWatched(w *putOffWrite) (putOff bool) {
	q.locked(func() {
		if putOff, q.watched = q.watched, true; putOff {
			q.putOff = append(q.putOff, w)
		}
	})
	return putOff
}

// resume makes the writes that were put off and can go now. Each may free the next.
func (r *Run) resume(ctx context.Context) (diags diag.Diagnostics) {
	q := &r.queue
	for {
		var next *putOffWrite
		q.locked(func() {
			if i := slices.IndexFunc(q.putOff, func(w *putOffWrite) bool { return !w.running && q.freedSince(w.since, w.last.WaitsFor) }); i >= 0 {
				next = q.putOff[i]
				next.running = true
			}
		})
		if next == nil {
			return diags
		}
		result, since := q.try(ctx, next.Later)
		q.locked(func() {
			if next.running, next.last, next.since = false, result, since; len(result.WaitsFor) == 0 {
				q.putOff = slices.DeleteFunc(q.putOff, func(w *putOffWrite) bool { return w == next })
				diags.Append(withoutPaths(result.Diags)...)
			}
		})
	}
}

// watch waits for the writes that were put off. Of those that are left, one that the plan is known to free stays
// in the queue, since this slot may be the only one. Any other has failed.
func (r *Run) watch(ctx context.Context) (diags diag.Diagnostics) {
	q := &r.queue
	unreported := func(w *putOffWrite) bool { return !w.warned }
	likely := func(w *putOffWrite) bool { return !w.warned && w.last.Likely && !r.plannedToBeFreed(w.last.WaitsFor) }
	q.await(ctx, 2*shortPatience, func() bool { return !slices.ContainsFunc(q.putOff, unreported) })
	q.await(ctx, longPatience, func() bool { return !slices.ContainsFunc(q.putOff, likely) })

	var left []string
	q.locked(func() {
		q.watched = false
		q.putOff = slices.DeleteFunc(q.putOff, func(w *putOffWrite) bool {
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

// withoutPaths is for diagnostics that another resource reports, where Terraform would point at the wrong attribute.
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
