package sandbox

import (
	"slices"
	"time"
)

// lag keeps what a write replaced, for the API's reads to show in its place.
// It covers the object written to. What the write does to other objects shows at once.
type lag struct {
	until time.Time
	// swap exchanges what is stored with what is kept, so a second call undoes the first.
	swap func()
}

// runLagging runs a write, and hides it from the API's reads for a while.
func (c *call) runLagging(duration time.Duration) reply {
	if duration <= 0 {
		return c.run()
	}
	k, t := c.route.kind, c.tenant
	all, id := t.all(k), c.addressed().text(k.idKey)
	object, restriction := keep(all.byID[id]), keep(t.restrictions[id])
	result := c.run()
	if !result.succeeded() {
		return result
	}
	if c.reference == "" {
		id = all.inOrder[len(all.inOrder)-1].text(k.idKey)
	}

	hide := func(swap func()) { t.lags = append(t.lags, lag{c.now().Add(duration), swap}) }
	if c.route.suffix != restrictionPath {
		hide(func() { object = all.put(id, object) })
	}
	// A restriction is erased with its owner.
	if c.route.suffix == restrictionPath || t.erased[id] {
		hide(func() {
			restriction, t.restrictions[id] = t.restrictions[id], restriction
		})
	}
	return result
}

func keep(stored Object) Object {
	if stored == nil {
		return nil
	}
	return stored.clone()
}

// runBehindLags runs a read with each lagging object as it was before the earliest write that still lags.
func (c *call) runBehindLags() reply {
	t, now := c.tenant, c.now()
	t.lags = slices.DeleteFunc(t.lags, func(l lag) bool { return !now.Before(l.until) })
	for _, l := range slices.Backward(t.lags) {
		l.swap()
		defer l.swap()
	}
	return c.run()
}
