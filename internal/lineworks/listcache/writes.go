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
	c.index.put(c.source.Describe(object), object, written)
}

// RecordDelete marks an object as deleted, so that a lagging listing does not bring it back.
func (c *Cache[K, T]) RecordDelete(id K) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.index.put(Description[K]{ID: id}, *new(T), written)
	c.index.records[id].gone = true
}

// RecordUncertainWrite lets the next read replace the cached object, after a write whose outcome is unknown.
func (c *Cache[K, T]) RecordUncertainWrite(id K) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if r := c.index.records[id]; r != nil {
		// listed is the lowest-ranked origin, so any reply now replaces the record, and it no longer counts as a recent write.
		r.origin, r.at = listed, time.Time{}
	}
}

// RecentWrite returns the reply to a write so recent that reads may not show it yet. reference is the object's ID, or an alias such as its login.
func (c *Cache[K, T]) RecentWrite(reference K) (object T, ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if r := c.index.find(reference, c.source.Describe); r != nil && r.origin == written && !r.gone && time.Since(r.at) < transport.MaxReadLag {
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
		return c.index.records[id] != nil && c.index.records[id].gone
	})
	// index.written has every ID that this run has written. The origin may since have been reset by RecordUncertainWrite.
	for _, id := range c.index.written {
		if r := c.index.records[id]; r.origin == written && !r.gone && !included[id] && time.Since(r.at) < transport.MaxReadLag && c.source.Describe(r.object).Domain == domain {
			included[id], all = true, append(all, r.object)
		}
	}
	return all
}
