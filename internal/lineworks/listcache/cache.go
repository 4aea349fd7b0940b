package listcache

import (
	"cmp"
	"context"
	"slices"
	"sync"
)

// The size of a tenant is not known in advance. So the first few objects are read with single GETs, and each cache miss after that
// fetches a few more pages: n objects cost at most 5n requests, and a whole listing of p pages about 1.25p.
const (
	sampleReads  = 5
	pagesPerMiss = 4
)

// Description is what a Cache needs to know of an object.
type Description[K comparable] struct {
	ID K
	// AlternateReferences ("aliases") are the other values by which the object can be read, such as its login or external key.
	AlternateReferences []K
	Domain              int32
	// PresentPropertyBits has a bit for each property that was present in the reply.
	PresentPropertyBits uint64
	// NeedsGet says that Find must not answer with this object from the cache, as for one that is flagged as deleted.
	NeedsGet bool
}

// Source tells a Cache how to list and read one type of object.
type Source[K comparable, T any] struct {
	NewPageReader func(domain int32) PageReader[T]
	Read          func(ctx context.Context, reference K) (T, bool, error)
	Describe      func(T) Description[K]
	// AliasesPerDomain says that another domain may use an alias for another object.
	AliasesPerDomain bool
}

// Cache keeps the list responses ("listings") of one type of object, by domain. It is safe for concurrent use. Callers share the
// objects, and must not change what those point to.
type Cache[K comparable, T any] struct {
	source Source[K, T]

	mu               sync.Mutex
	index            index[K, T]
	progressByDomain map[int32]*listingProgress[K, T]
	// samplesDone is closed when the samples, which are the first sampleReads single GETs, have all finished.
	samplesDone                  chan struct{}
	samplesStarted, samplesEnded int
	// defaultDomain is the domain to list when a caller gives none: that of the last object read without one.
	defaultDomain int32
	// aliasDomain is the domain in which the server last resolved an alias.
	aliasDomain int32
	// Bit sets, one bit per JSON property: those that a single GET has returned, and those that listings are trusted to return too.
	// Find uses list entries only while the second set includes the first.
	propertiesSeenInGet, propertiesSafeInList uint64
}

// NewCache returns an empty Cache.
func NewCache[K comparable, T any](source Source[K, T]) *Cache[K, T] {
	empty := index[K, T]{records: map[K]*record[T]{}, aliases: map[K]K{}}
	return &Cache[K, T]{source: source, index: empty, progressByDomain: map[int32]*listingProgress[K, T]{}, samplesDone: make(chan struct{})}
}

// Find returns the object with an ID or alias, from a listing where that is cheaper. It reports an object as missing only
// after a single GET. domain is the domain to list, or zero if unknown.
func (c *Cache[K, T]) Find(ctx context.Context, domain int32, reference K) (T, bool, error) {
	if c.startSample(reference) {
		defer c.endSample()
	} else if object, ok := c.findInListing(ctx, domain, reference); ok {
		return object, true, nil
	}
	object, found, err := c.source.Read(ctx, reference)
	if found && err == nil {
		c.recordRead(domain, reference, object)
	}
	return object, found, err
}

// startSample reports whether this is one of the first few reads, which use a GET to learn what properties objects have.
func (c *Cache[K, T]) startSample(reference K) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.samplesStarted == sampleReads || c.isCachedFromGetOrWrite(reference) {
		return false
	}
	c.samplesStarted++
	return true
}

func (c *Cache[K, T]) endSample() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.samplesEnded++; c.samplesEnded == sampleReads {
		close(c.samplesDone)
	}
}

func (c *Cache[K, T]) isCachedFromGetOrWrite(reference K) bool {
	r := c.lookUp(reference)
	return r != nil && r.origin != originListing
}

func (c *Cache[K, T]) waitUnlocked(ctx context.Context, event <-chan struct{}) {
	c.mu.Unlock()
	defer c.mu.Lock()
	select {
	case <-event:
	case <-ctx.Done():
	}
}

func (c *Cache[K, T]) findInListing(ctx context.Context, domain int32, reference K) (object T, ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.samplesStarted == sampleReads && !c.isCachedFromGetOrWrite(reference) {
		if c.waitUnlocked(ctx, c.samplesDone); ctx.Err() != nil {
			return object, false
		}
	}
	if c.lookUp(reference) == nil {
		p := c.progressForDomain(cmp.Or(domain, c.defaultDomain))
		p.pageBudget += pagesPerMiss
		// If the listing fails, Find falls back on a single GET, and reports that error instead.
		_ = c.fetchPagesUntil(ctx, p, func() bool { return p.pageBudget <= 0 || c.lookUp(reference) != nil })
	}
	r := c.lookUp(reference)
	if r == nil || r.deleted || c.source.Describe(r.object).NeedsGet {
		return object, false
	}
	// A listing may omit properties that a GET returns, which would hide drift. Use its entry only if no property is known to be omitted.
	return r.object, r.origin != originListing || c.propertiesSeenInGet&^c.propertiesSafeInList == 0
}

// lookUp returns the cached record, or nil. Under AliasesPerDomain an alias counts only in the domain in which the server resolves aliases.
func (c *Cache[K, T]) lookUp(reference K) *record[T] {
	r := c.index.find(reference, c.source.Describe)
	if r != nil && c.source.AliasesPerDomain {
		if d := c.source.Describe(r.object); d.ID != reference && d.Domain != c.aliasDomain {
			return nil
		}
	}
	return r
}

func (c *Cache[K, T]) recordRead(domain int32, reference K, object T) {
	c.mu.Lock()
	defer c.mu.Unlock()
	d := c.source.Describe(object)
	if domain == 0 {
		c.defaultDomain = d.Domain
	}
	if reference != d.ID {
		c.aliasDomain = d.Domain
	}
	if d.NeedsGet {
		return
	}
	if r := c.index.records[d.ID]; r != nil && r.origin == originListing {
		// A property that the GET lacks too is empty in this object, not omitted by the listing.
		c.propertiesSafeInList |= c.propertiesSeenInGet &^ d.PresentPropertyBits
	}
	c.propertiesSeenInGet |= d.PresentPropertyBits
	c.index.putUnlessLessReliable(d, object, originGet)
}

// All returns a domain's objects, including those recorded by RecordWrite. It reads the pages once, so it may miss an
// object if others are created or deleted meanwhile.
func (c *Cache[K, T]) All(ctx context.Context, domain int32) ([]T, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	p := c.progressForDomain(domain)
	if err := c.fetchPagesUntil(ctx, p, func() bool { return false }); err != nil {
		return nil, err
	}
	var all []T
	seen := map[K]bool{}
	for i, id := range slices.Concat(p.listedIDs, c.index.writtenIDs) {
		// The written IDs, which follow the listed ones, are of every domain.
		if r := c.index.records[id]; !r.deleted && !seen[id] && (i < len(p.listedIDs) || c.source.Describe(r.object).Domain == domain) {
			seen[id], all = true, append(all, r.object)
		}
	}
	return all, nil
}

// IsListed reports whether the cached copy of an object came from a listing.
func (c *Cache[K, T]) IsListed(id K) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	r := c.index.records[id]
	return r != nil && r.origin == originListing
}
