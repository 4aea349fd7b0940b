package listcache

import "context"

// progress is how far one domain has been listed.
type progress[K comparable, T any] struct {
	// walk belongs to whoever set turning.
	walk walk[K, T]
	// turning is closed when the page under way has come, and nil if there is none.
	turning chan struct{}
	ids     []K
	paid    int
	done    bool
	err     error
}

func (c *Cache[K, T]) progressOf(domain int32) *progress[K, T] {
	if c.listings[domain] == nil {
		c.listings[domain] = &progress[K, T]{walk: walk[K, T]{pages: c.source.Pages(domain), id: func(o T) K { return c.source.Describe(o).ID }}}
	}
	return c.listings[domain]
}

// advance turns pages until there are enough. The caller holds mu, which is released while it waits.
func (c *Cache[K, T]) advance(ctx context.Context, p *progress[K, T], enough func() bool) error {
	for !p.done && p.err == nil && ctx.Err() == nil && !enough() {
		if p.turning != nil {
			c.await(ctx, p.turning)
		} else {
			c.turn(ctx, p)
		}
	}
	if p.err == nil && !p.done {
		return ctx.Err()
	}
	return p.err
}

func (c *Cache[K, T]) turn(ctx context.Context, p *progress[K, T]) {
	p.turning = make(chan struct{})
	c.mu.Unlock()
	entries, err := p.walk.next(ctx)
	c.mu.Lock()
	for _, entry := range entries {
		d := c.source.Describe(entry)
		c.accounted |= d.Properties
		c.index.put(d, entry, listed)
		p.ids = append(p.ids, d.ID)
	}
	// A reader who gave up tells the others nothing.
	if ctx.Err() == nil {
		p.err = err
	}
	p.done, p.paid = p.walk.done, max(0, p.paid-1)
	close(p.turning)
	p.turning = nil
}
