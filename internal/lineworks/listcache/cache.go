package listcache

import (
	"cmp"
	"context"
	"slices"
	"sync"
)

// The size of a tenant is not known in advance. So the first few objects are
// read singly, and each miss after them pays for a few pages: n objects cost at
// most 5n requests, and a whole listing of p pages about 1.25p.
const (
	firstReads   = 5
	pagesPerMiss = 4
)

// Description is what a Cache needs to know of an object.
type Description[K comparable] struct {
	ID K
	// Aliases are the other references that a read takes.
	Aliases []K
	Domain  int32
	// Properties has a bit for each property that the reply held.
	Properties uint64
	// Doubtful says that only a direct read may give this answer, as for an object that is flagged as deleted.
	Doubtful bool
}

// Source is one kind of object.
type Source[K comparable, T any] struct {
	Pages    func(domain int32) Pages[T]
	Read     func(ctx context.Context, reference K) (T, bool, error)
	Describe func(T) Description[K]
	// AliasesPerDomain says that another domain may use an alias for another object.
	AliasesPerDomain bool
}

// Cache keeps a kind's listings for one run. It is safe for concurrent use.
// Callers share the objects, and must not change what those point to.
type Cache[K comparable, T any] struct {
	source Source[K, T]

	mu       sync.Mutex
	index    index[K, T]
	listings map[int32]*progress[K, T]
	// sampled is closed when the first reads have all ended.
	sampled               chan struct{}
	samples, samplesEnded int
	// home is the domain of the last object that was read with no word of its domain.
	home int32
	// aliasDomain is where the server has looked for an alias.
	aliasDomain int32
	// shown are the properties that direct reads have held, and accounted those that a listing is not suspected of leaving out.
	shown, accounted uint64
}

// NewCache returns an empty Cache.
func NewCache[K comparable, T any](source Source[K, T]) *Cache[K, T] {
	return &Cache[K, T]{source: source, index: newIndex[K, T](), listings: map[int32]*progress[K, T]{}, sampled: make(chan struct{})}
}

// Find returns an object, from a listing where that is cheaper. Only a direct
// read says that there is none. domain is where to look, or zero if unknown.
func (c *Cache[K, T]) Find(ctx context.Context, domain int32, reference K) (T, bool, error) {
	if c.takeSample(reference) {
		defer c.endSample()
	} else if object, ok := c.fromListing(ctx, domain, reference); ok {
		return object, true, nil
	}
	object, found, err := c.source.Read(ctx, reference)
	if found && err == nil {
		c.takeRead(domain, reference, object)
	}
	return object, found, err
}

// takeSample reports whether this is one of the first few reads. They show what a listing is held against.
func (c *Cache[K, T]) takeSample(reference K) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.samples == firstReads || c.isFirstHand(reference) {
		return false
	}
	c.samples++
	return true
}

func (c *Cache[K, T]) endSample() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.samplesEnded++; c.samplesEnded == firstReads {
		close(c.sampled)
	}
}

func (c *Cache[K, T]) isFirstHand(reference K) bool {
	r := c.lookUp(reference)
	return r != nil && r.origin != listed
}

// await releases mu until an event, or until the context ends.
func (c *Cache[K, T]) await(ctx context.Context, event <-chan struct{}) {
	c.mu.Unlock()
	defer c.mu.Lock()
	select {
	case <-event:
	case <-ctx.Done():
	}
}

func (c *Cache[K, T]) fromListing(ctx context.Context, domain int32, reference K) (object T, ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.samples == firstReads && !c.isFirstHand(reference) {
		if c.await(ctx, c.sampled); ctx.Err() != nil {
			return object, false
		}
	}
	if c.lookUp(reference) == nil {
		p := c.progressOf(cmp.Or(domain, c.home))
		p.paid += pagesPerMiss
		// A listing that fails leaves the direct read, whose own failure says more.
		_ = c.advance(ctx, p, func() bool { return p.paid <= 0 || c.lookUp(reference) != nil })
	}
	r := c.lookUp(reference)
	if r == nil || r.gone || c.source.Describe(r.object).Doubtful {
		return object, false
	}
	// Nothing promises that a listing's entries have every property. If one was missing, its drift would go unseen.
	return r.object, r.origin != listed || c.shown&^c.accounted == 0
}

func (c *Cache[K, T]) lookUp(reference K) *record[T] {
	r := c.index.find(reference, c.source.Describe)
	if r != nil && c.source.AliasesPerDomain {
		if d := c.source.Describe(r.object); d.ID != reference && d.Domain != c.aliasDomain {
			return nil
		}
	}
	return r
}

func (c *Cache[K, T]) takeRead(domain int32, reference K, object T) {
	c.mu.Lock()
	defer c.mu.Unlock()
	d := c.source.Describe(object)
	if domain == 0 {
		c.home = d.Domain
	}
	if reference != d.ID {
		c.aliasDomain = d.Domain
	}
	if d.Doubtful {
		return
	}
	if r := c.index.records[d.ID]; r != nil && r.origin == listed {
		// What the direct read lacks too is merely empty.
		c.accounted |= c.shown &^ d.Properties
	}
	c.shown |= d.Properties
	c.index.put(d, object, read)
}

// All returns a domain's objects, with those that were written to the cache. One pass is
// made, so an entry can be missed if objects come or go meanwhile.
func (c *Cache[K, T]) All(ctx context.Context, domain int32) ([]T, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	p := c.progressOf(domain)
	if err := c.advance(ctx, p, func() bool { return false }); err != nil {
		return nil, err
	}
	var all []T
	seen := map[K]bool{}
	for i, id := range slices.Concat(p.ids, c.index.written) {
		if r := c.index.records[id]; !r.gone && !seen[id] && (i < len(p.ids) || c.source.Describe(r.object).Domain == domain) {
			seen[id], all = true, append(all, r.object)
		}
	}
	return all, nil
}

// IsListed reports whether what the cache has of an object is a listing's entry.
func (c *Cache[K, T]) IsListed(id K) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	r := c.index.records[id]
	return r != nil && r.origin == listed
}
