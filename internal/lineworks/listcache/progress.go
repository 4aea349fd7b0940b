package listcache

import "context"

// progress is how far one domain has been listed.
type progress[K comparable, T any] struct {
	// pager is used only by the goroutine that set fetching.
	pager pager[K, T]
	// fetching is closed when the page being fetched has arrived. It is nil if no fetch is in progress.
	fetching chan struct{}
	ids      []K
	// pageBudget is how many more pages may be fetched to answer cache misses.
	pageBudget int
	done       bool
	err        error
}

func (c *Cache[K, T]) progressOf(domain int32) *progress[K, T] {
	if c.listings[domain] == nil {
		c.listings[domain] = &progress[K, T]{pager: pager[K, T]{pages: c.source.Pages(domain), id: func(o T) K { return c.source.Describe(o).ID }}}
	}
	return c.listings[domain]
}

// advance fetches pages until enough returns true. The caller holds mu, which is released while it waits.
func (c *Cache[K, T]) advance(ctx context.Context, p *progress[K, T], enough func() bool) error {
	for !p.done && p.err == nil && ctx.Err() == nil && !enough() {
		if p.fetching != nil {
			c.await(ctx, p.fetching)
		} else {
			c.fetchPage(ctx, p)
		}
	}
	if p.err == nil && !p.done {
		return ctx.Err()
	}
	return p.err
}

func (c *Cache[K, T]) fetchPage(ctx context.Context, p *progress[K, T]) {
	p.fetching = make(chan struct{})
	c.mu.Unlock()
	entries, err := p.pager.next(ctx)
	c.mu.Lock()
	for _, entry := range entries {
		d := c.source.Describe(entry)
		// These are bit sets of JSON properties. One that any entry has is trusted to be in listings.
		c.safeInList |= d.Properties
		// A listed entry does not replace one from a single read or a write.
		c.index.put(d, entry, listed)
		p.ids = append(p.ids, d.ID)
	}
	// One caller's cancellation must not fail the listing for the others.
	if ctx.Err() == nil {
		p.err = err
	}
	p.done, p.pageBudget = p.pager.done, max(0, p.pageBudget-1)
	close(p.fetching)
	p.fetching = nil
}
