package lineworks

import (
	"context"
	"sync"

	"terraform-provider-lineworks/internal/lineworks/listcache"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// readMode says whether a Client reads from the API or from cached list responses ("listings").
type readMode int

const (
	fromAPI readMode = iota
	// fromFreshCache uses listings that a write expires.
	fromFreshCache
	// fromIDCache uses listings that never expire. That cache also holds the replies to this process's writes.
	fromIDCache
)

// Cached returns a Client that answers from cached listings where that takes fewer requests. Its data is no older than this
// process's last write that could have changed it. domainID is where an object is likely to be, or zero.
func (c *Client) Cached(domainID int32) *Client { return c.with(fromFreshCache, domainID) }

// CachedForIDs is Cached for looking up IDs. Writes do not expire its listings, so other fields may be out of date.
func (c *Client) CachedForIDs(domainID int32) *Client { return c.with(fromIDCache, domainID) }

func (c *Client) with(v readMode, domainID int32) *Client {
	other := *c
	other.readMode, other.likelyDomain = v, domainID
	return &other
}

// listings holds a listcache.Cache for each kind of object, by name.
type listings struct {
	mu sync.Mutex
	// Two maps of caches. forIDs never expires, and serves ID look-ups. current starts as the same map, and is replaced by an
	// empty one after a write that may have changed other objects.
	forIDs, current  *sync.Map
	longestGroupList int
}

func newListings() *listings {
	all := &sync.Map{}
	return &listings{forIDs: all, current: all}
}

func (l *listings) expire() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.current = &sync.Map{}
}

// recordGroupListLength notes the length of a member or administrator list inside a listed group, and returns the longest so far.
func (l *listings) recordGroupListLength(length int) int {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.longestGroupList = max(l.longestGroupList, length)
	return l.longestGroupList
}

func (l *listings) of(v readMode) *sync.Map {
	l.mu.Lock()
	defer l.mu.Unlock()
	if v == fromFreshCache {
		return l.current
	}
	return l.forIDs
}

// objectReader reads one type of object, from the API or from the cache as the client's readMode says.
type objectReader[T entry] struct {
	client *Client
	name   string
	// listEndpoint returns the endpoint that lists a domain's objects.
	listEndpoint func(domainID int32) endpoint
	read         func(ctx context.Context, reference jsonfield.Text) (T, bool, error)
	describe     func(T) listcache.Description[jsonfield.Text]
	// aliasesPerDomain says that an alias (another way to name an object, such as its external key) is unique only in its domain.
	aliasesPerDomain bool
}

func (r objectReader[T]) cache(v readMode) *listcache.Cache[jsonfield.Text, T] {
	caches := r.client.listings.of(v)
	stored, ok := caches.Load(r.name)
	if !ok {
		stored, _ = caches.LoadOrStore(r.name, listcache.NewCache(listcache.Source[jsonfield.Text, T]{
			Pages: func(domainID int32) listcache.Pages[T] { return pages[T](r.client, r.listEndpoint(domainID)) },
			Read:  r.read, Describe: r.describe, AliasesPerDomain: r.aliasesPerDomain,
		}))
	}
	cache, _ := stored.(*listcache.Cache[jsonfield.Text, T])
	return cache
}

func (r objectReader[T]) find(ctx context.Context, reference jsonfield.Text) (object T, found bool, err error) {
	switch c := r.client; {
	case c.readMode == fromAPI:
		return r.read(ctx, reference)
	// The provider's refresh_by_listing is false.
	case c.cacheDisabled:
		object, found, err = r.read(ctx, reference)
	default:
		object, found, err = r.cache(c.readMode).Find(ctx, c.likelyDomain, reference)
	}
	// The API's reads may not yet show an object that was created a moment ago.
	if !found && err == nil {
		object, found = r.cache(fromIDCache).RecentWrite(reference)
	}
	return object, found, err
}

func (r objectReader[T]) list(ctx context.Context, domainID int32) (all []T, err error) {
	if r.client.readMode == fromAPI {
		all, err = listAll[T](ctx, r.client, r.listEndpoint(domainID))
	} else {
		all, err = r.cache(r.client.readMode).All(ctx, domainID)
		err = r.listEndpoint(domainID).withOperation(err)
	}
	if err != nil {
		return nil, err
	}
	return r.cache(fromIDCache).AddRecentWrites(all, domainID), nil
}

// recordWrite caches the reply to a successful write, since reads can lag behind it. It returns its arguments.
func (r objectReader[T]) recordWrite(object T, err error) (T, error) {
	if err == nil {
		r.cache(fromIDCache).RecordWrite(object)
	}
	return object, err
}

// recordDelete marks the object as deleted in the cache if err is nil. It returns err.
func (r objectReader[T]) recordDelete(id jsonfield.Text, err error) error {
	if err == nil {
		r.cache(fromIDCache).RecordDelete(id)
	}
	return err
}
