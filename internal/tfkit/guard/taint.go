package guard

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// taintIdleTimeout is how long Terraform must have refreshed and planned nothing before a refreshed but unplanned object is assumed to be tainted.
const taintIdleTimeout = 5 * time.Second

// refreshes holds the objects that Terraform has refreshed and not yet planned. That normally lasts for a moment.
// A tainted one is never planned: Terraform plans a plain create in its place, with no sign of the replacement.
type refreshes struct {
	mu        sync.Mutex
	unplanned map[string]Object
	// done holds the planned objects. For a destroy, Terraform plans first and refreshes afterwards, which must not mark the object as unplanned.
	done     map[string]bool
	lastCall time.Time
}

// MarkRefreshed records an object in state that a refresh has found.
func (r *Run) MarkRefreshed(o Object) {
	all := &r.refreshes
	all.mu.Lock()
	defer all.mu.Unlock()
	if all.unplanned == nil {
		all.unplanned = map[string]Object{}
	}
	if all.lastCall = time.Now(); !all.done[o.idKey()] {
		all.unplanned[o.idKey()] = o
	}
}

func (all *refreshes) markPlanned(o Object) {
	all.mu.Lock()
	defer all.mu.Unlock()
	delete(all.unplanned, o.idKey())
	if all.done == nil {
		all.done = map[string]bool{}
	}
	all.done[o.idKey()], all.lastCall = true, time.Now()
}

// matching returns the unplanned objects that keep accepts, and whether taintIdleTimeout has passed since the last refresh or plan.
func (all *refreshes) matching(keep func(Object) bool) (objects []Object, idle bool) {
	all.mu.Lock()
	defer all.mu.Unlock()
	objects = slices.DeleteFunc(slices.Collect(maps.Values(all.unplanned)), func(o Object) bool { return !keep(o) })
	return objects, time.Since(all.lastCall) > taintIdleTimeout
}

// refuseIfTainted returns an error if the create seems to replace a tainted object: one that was refreshed and is still
// unplanned after a wait. Terraform refreshes and plans a resource in one step, so the wait cannot deadlock on
// -parallelism. Delete would refuse too, but under create_before_destroy only after the new object exists.
func (r *Run) refuseIfTainted(ctx context.Context, created Object) diag.Diagnostics {
	candidates, idle := r.refreshes.matching(func(o Object) bool { return r.mayReplace(created, o) })
	for len(candidates) > 0 && !idle && sleep(ctx) {
		earlier := candidates
		candidates, idle = r.refreshes.matching(func(o Object) bool {
			return slices.ContainsFunc(earlier, func(candidate Object) bool { return candidate.idKey() == o.idKey() })
		})
	}
	if len(candidates) == 0 {
		return nil
	}
	o := candidates[0]
	if i := slices.IndexFunc(candidates, created.resembles); i >= 0 {
		o = candidates[i]
	}
	return refusal("A "+o.Noun+" in state seems to be tainted", "Terraform has refreshed %s and planned no change to it, and it plans to create %s. "+
		"That is how it replaces a tainted resource, and the destroy %s. Run terraform untaint, also before terraform destroy, and change the %s in place.\n\n"+
		"If nothing is tainted, mend this plan's other errors first, and apply any removed block on its own.", o.Label, created.Label, o.DestroyEffect, o.Noun)
}

// mayReplace reports whether created could be the replacement of o, if o is tainted. People must share an identifier or the name.
// For other objects the same type is enough, except under OpenTofu, where an unplanned object may just be in a removed block.
// plansAllItRefreshes is false under OpenTofu.
func (r *Run) mayReplace(created, o Object) bool {
	return o.TypeName == created.TypeName && (created.resembles(o) || !o.IsPerson && r.plansAllItRefreshes)
}

func (o Object) resembles(other Object) bool {
	return slices.ContainsFunc(o.identifiers(), other.has) || o.fullName() != "" && o.fullName() == other.fullName()
}

// sleep pauses between two polls. It returns false if the context has ended.
func sleep(ctx context.Context) bool {
	select {
	case <-time.After(20 * time.Millisecond):
		return true
	case <-ctx.Done():
		return false
	}
}
