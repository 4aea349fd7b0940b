package sandbox

import (
	"slices"
	"time"
)

// laggingWrite imitates eventual consistency: for a while after a write, reads show the object as it was before. It covers only the object
// written to. What the write does to other objects shows at once.
type laggingWrite struct {
	until time.Time
	// swapVersions exchanges the stored object with the saved old version, so a second call undoes the first.
	swapVersions func()
}

// runLaggingWrite runs a write, and hides it from the API's reads for a while.
func (c *call) runLaggingWrite(duration time.Duration) reply {
	if duration <= 0 {
		return c.run()
	}
	rt, t := c.route.resourceType, c.tenant
	objects, id := t.collectionOf(rt), c.pathObject().text(rt.idProperty)
	object, restriction := cloneOrNil(objects.byID[id]), cloneOrNil(t.restrictions[id])
	result := c.run()
	if !result.succeeded() {
		return result
	}
	// A path without an ID is a create, whose object is the newest.
	if c.pathReference == "" {
		id = objects.inCreationOrder[len(objects.inCreationOrder)-1].text(rt.idProperty)
	}

	addLag := func(swap func()) {
		t.laggingWrites = append(t.laggingWrites, laggingWrite{t.options.realNow().Add(duration), swap})
	}
	if c.route.pathSuffix != orgChartRestrictionPath {
		// putOrRemove returns the version that it replaces.
		addLag(func() { object = objects.putOrRemove(id, object) })
	}
	// Erasing (deleting for good) a team or a user type also erases its org chart restriction, so that must lag too.
	if c.route.pathSuffix == orgChartRestrictionPath || t.erasedIDs[id] {
		addLag(func() {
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

// runReadWithoutLaggingWrites runs a read with each lagging object as it was before the earliest write that still lags.
func (c *call) runReadWithoutLaggingWrites() reply {
	t, now := c.tenant, c.tenant.options.realNow()
	t.laggingWrites = slices.DeleteFunc(t.laggingWrites, func(l laggingWrite) bool { return !now.Before(l.until) })
	for _, l := range slices.Backward(t.laggingWrites) {
		l.swapVersions()
		defer l.swapVersions()
	}
	return c.run()
}
