package sandbox

import (
	"slices"
	"time"
)

// lag imitates eventual consistency: for a while after a write, reads show the object as it was before. It covers only the object
// written to. What the write does to other objects shows at once.
type lag struct {
	until time.Time
	// swap exchanges the stored object with the saved old version, so a second call undoes the first.
	swap func()
}

// runLaggingWrite runs a write, and hides it from the API's reads for a while.
func (c *call) runLaggingWrite(duration time.Duration) reply {
	if duration <= 0 {
		return c.run()
	}
	rt, t := c.route.resourceType, c.tenant
	all, id := t.all(rt), c.pathObject().text(rt.idKey)
	object, restriction := cloneOrNil(all.byID[id]), cloneOrNil(t.restrictions[id])
	result := c.run()
	if !result.succeeded() {
		return result
	}
	// A path without an ID is a create, whose object is the newest.
	if c.reference == "" {
		id = all.inOrder[len(all.inOrder)-1].text(rt.idKey)
	}

	hide := func(swap func()) { t.lags = append(t.lags, lag{t.options.now().Add(duration), swap}) }
	if c.route.suffix != restrictionPath {
		// put returns what it replaces, and removes the ID if given nil.
		hide(func() { object = all.put(id, object) })
	}
	// Erasing a team or a user type also erases its org chart restriction, so that must lag too.
	if c.route.suffix == restrictionPath || t.erased[id] {
		hide(func() {
			restriction, t.restrictions[id] = t.restrictions[id], restriction
		})
	}
	return result
}

func cloneOrNil(stored Object) Object {
	if stored == nil {
		return nil
	}
	return stored.clone()
}

// runStaleRead runs a read with each lagging object as it was before the earliest write that still lags.
func (c *call) runStaleRead() reply {
	t, now := c.tenant, c.tenant.options.now()
	t.lags = slices.DeleteFunc(t.lags, func(l lag) bool { return !now.Before(l.until) })
	for _, l := range slices.Backward(t.lags) {
		l.swap()
		defer l.swap()
	}
	return c.run()
}
