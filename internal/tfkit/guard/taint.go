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

// refreshedObjects holds the objects that Terraform has refreshed and not yet planned. That normally lasts for a moment.
// A tainted one is never planned: Terraform plans a plain create in its place, with no sign of the replacement.
type refreshedObjects struct {
	mu        sync.Mutex
	unplanned map[string]Object
	// planned exists because for a destroy Terraform plans first and refreshes afterwards, which must not mark the object as unplanned.
	planned           map[string]bool
	lastRefreshOrPlan time.Time
}

// MarkRefreshed records, for the length of this plan or apply (the Run), that a refresh has found an object in state.
func (r *Run) MarkRefreshed(o Object) {
	all := &r.refreshedObjects
	all.mu.Lock()
	defer all.mu.Unlock()
	if all.unplanned == nil {
		all.unplanned = map[string]Object{}
	}
	if all.lastRefreshOrPlan = time.Now(); !all.planned[o.nounAndID()] {
		all.unplanned[o.nounAndID()] = o
	}
}

func (all *refreshedObjects) markPlanned(o Object) {
	all.mu.Lock()
	defer all.mu.Unlock()
	delete(all.unplanned, o.nounAndID())
	if all.planned == nil {
		all.planned = map[string]bool{}
	}
	all.planned[o.nounAndID()], all.lastRefreshOrPlan = true, time.Now()
}

// unplannedMatching returns the unplanned objects that keep accepts, and whether taintIdleTimeout has passed since the last refresh or plan.
func (all *refreshedObjects) unplannedMatching(keep func(Object) bool) (objects []Object, idle bool) {
	all.mu.Lock()
	defer all.mu.Unlock()
	objects = slices.DeleteFunc(slices.Collect(maps.Values(all.unplanned)), func(o Object) bool { return !keep(o) })
	return objects, time.Since(all.lastRefreshOrPlan) > taintIdleTimeout
}

// refuseIfTainted returns an error if the create seems to replace a tainted object: one that was refreshed and is still
// unplanned after a wait. Terraform refreshes and plans a resource in one step, so the wait cannot deadlock on
// -parallelism. Delete would refuse too, but under create_before_destroy only after the new object exists.
func (r *Run) refuseIfTainted(ctx context.Context, created Object) diag.Diagnostics {
	candidates, idle := r.refreshedObjects.unplannedMatching(func(o Object) bool { return r.mayReplace(created, o) })
	for len(candidates) > 0 && !idle && pauseBetweenPolls(ctx) {
		earlier := candidates
		candidates, idle = r.refreshedObjects.unplannedMatching(func(o Object) bool {
			return slices.ContainsFunc(earlier, func(candidate Object) bool { return candidate.nounAndID() == o.nounAndID() })
		})
	}
	if len(candidates) == 0 {
		return nil
	}
	o := candidates[0]
	if i := slices.IndexFunc(candidates, created.sharesIdentifierOrName); i >= 0 {
		o = candidates[i]
	}
	return errorDiags("A "+o.Noun+" in state seems to be tainted", "Terraform has refreshed %s and planned no change to it, and it plans to create %s. "+
		"That is how it replaces a tainted resource, and the destroy %s. Run terraform untaint, also before terraform destroy, and change the %s in place.\n\n"+
		"If nothing is tainted, mend this plan's other errors first, and apply any removed block on its own.", o.Label, created.Label, o.DestroyEffect, o.Noun)
}

// mayReplace reports whether created could be the replacement of o, if o is tainted. People must share an identifier or the name.
// For other objects the same type is enough, except under OpenTofu, which refreshes the objects of a removed block without planning them.
func (r *Run) mayReplace(created, o Object) bool {
	return o.TypeName == created.TypeName && (created.sharesIdentifierOrName(o) || !o.IsPerson && r.plansAllItRefreshes)
}

func (o Object) sharesIdentifierOrName(other Object) bool {
	return slices.ContainsFunc(o.nonEmptyIdentifiers(), other.hasIdentifier) || o.comparableFullName() != "" && o.comparableFullName() == other.comparableFullName()
}

// pauseBetweenPolls returns false if the context has ended.
func pauseBetweenPolls(ctx context.Context) bool {
	select {
	case <-time.After(20 * time.Millisecond):
		return true
	case <-ctx.Done():
		return false
	}
}
