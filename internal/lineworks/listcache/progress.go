package listcache

import "context"

type listingProgress[K comparable, T any] struct {
	// pager is used only by the goroutine that set fetchDone.
	pager pager[K, T]
	// fetchDone is closed when the page being fetched has arrived. It is nil if no fetch is in progress.
	fetchDone chan struct{}
	listedIDs []K
	// pageBudget is how many more pages may be fetched to answer cache misses.
	pageBudget int
	done       bool
	err        error
}

func (c *Cache[K, T]) progressForDomain(domain int32) *listingProgress[K, T] {
	if c.progressByDomain[domain] == nil {
		c.progressByDomain[domain] = &listingProgress[K, T]{
			pager: pager[K, T]{readPage: c.source.NewPageReader(domain), idOf: func(o T) K { return c.source.Describe(o).ID }},
		}
	}
	return c.progressByDomain[domain]
}

// fetchPagesUntil fetches pages until the listing ends or enough returns true. The caller holds mu, which is released during each fetch.
func (c *Cache[K, T]) fetchPagesUntil(ctx context.Context, p *listingProgress[K, T], enough func() bool) error {
	for !p.done && p.err == nil && ctx.Err() == nil && !enough() {
		if p.fetchDone != nil {
			c.waitUnlocked(ctx, p.fetchDone)
		} else {
			c.fetchPage(ctx, p)
		}
	}
	if p.err == nil && !p.done {
		return ctx.Err()
	}
	return p.err
}

func (c *Cache[K, T]) fetchPage(ctx context.Context, p *listingProgress[K, T]) {
	p.fetchDone = make(chan struct{})
	c.mu.Unlock()
	entries, err := p.pager.nextPage(ctx)
	c.mu.Lock()
	for _, entry := range entries {
		d := c.source.Describe(entry)
		// Each bit is a JSON property. A listing may omit properties that a GET returns, but once any entry has one, listings are trusted to include it.
		c.propertiesSafeInList |= d.PresentPropertyBits
		c.index.putUnlessLessReliable(d, entry, originListing)
		p.listedIDs = append(p.listedIDs, d.ID)
	}
	// One caller's cancellation must not fail the listing for the others.
	if ctx.Err() == nil {
		p.err = err
	}
	p.done, p.pageBudget = p.pager.done, max(0, p.pageBudget-1)
	close(p.fetchDone)
	p.fetchDone = nil
}
