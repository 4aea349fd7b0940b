package listcache

import (
	"slices"
	"time"

	"terraform-provider-lineworks/internal/rest/transport"
)

// RecordWrite caches the reply to a write. Reads can lag behind writes, so no read replaces it.
func (c *Cache[K, T]) RecordWrite(object T) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.index.putUnlessLessReliable(c.source.Describe(object), object, originWrite)
}

// RecordDelete marks an object as deleted, so that a lagging listing does not bring it back.
func (c *Cache[K, T]) RecordDelete(id K) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.index.putUnlessLessReliable(Description[K]{ID: id}, *new(T), originWrite)
	c.index.records[id].deleted = true
}

// RecordUncertainWrite lets the next read replace the cached object, after a write whose outcome is unknown.
func (c *Cache[K, T]) RecordUncertainWrite(id K) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if r := c.index.records[id]; r != nil {
		// A listing is the least reliable origin, so any reply now replaces the record, and it no longer counts as a recent write.
		r.origin, r.cachedAt = originListing, time.Time{}
	}
}

// RecentWrite returns the reply to a write so recent that reads may not show it yet. reference is the object's ID, or an alias such as its login.
func (c *Cache[K, T]) RecentWrite(reference K) (object T, ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if r := c.index.find(reference, c.source.Describe); r != nil && r.origin == originWrite && !r.deleted && time.Since(r.cachedAt) < transport.MaxReadLag {
		return r.object, true
	}
	return object, false
}

// AddRecentWrites corrects a domain's list response, which may lag: it adds the objects written a moment ago, and removes the deleted ones.
func (c *Cache[K, T]) AddRecentWrites(all []T, domain int32) []T {
	c.mu.Lock()
	defer c.mu.Unlock()
	included := map[K]bool{}
	all = slices.DeleteFunc(all, func(object T) bool {
		id := c.source.Describe(object).ID
		included[id] = true
		return c.index.records[id] != nil && c.index.records[id].deleted
	})
	// The origin is checked because RecordUncertainWrite may have reset it since the write.
	for _, id := range c.index.writtenIDs {
		if r := c.index.records[id]; r.origin == originWrite && !r.deleted && !included[id] && time.Since(r.cachedAt) < transport.MaxReadLag &&
			c.source.Describe(r.object).Domain == domain {
			included[id], all = true, append(all, r.object)
		}
	}
	return all
}
