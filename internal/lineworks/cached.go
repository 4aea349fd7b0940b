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
	fromExpiringCache
	// fromPermanentCache uses listings that never expire. That cache also holds the replies to this process's writes.
	fromPermanentCache
)

// Cached returns a Client that answers from cached listings where that takes fewer requests. Its data is no older than this
// process's last write that could have changed it. domainID is the domain to list when looking for an object, or zero if unknown.
func (c *Client) Cached(domainID int32) *Client { return c.withReadMode(fromExpiringCache, domainID) }

// CachedForIDs is Cached for looking up IDs. Writes do not expire its listings, so other fields may be out of date.
func (c *Client) CachedForIDs(domainID int32) *Client {
	return c.withReadMode(fromPermanentCache, domainID)
}

func (c *Client) withReadMode(mode readMode, domainID int32) *Client {
	other := *c
	other.readMode, other.domainToList = mode, domainID
	return &other
}

type listingCaches struct {
	mu sync.Mutex
	// Each map has a cache per type of object. expiring starts as the same map as permanent, and is replaced after a write that may change other objects.
	permanent, expiring *sync.Map
	longestGroupList    int // If the API truncates the lists inside a group, its limit is no lower than this.
}

func newListingCaches() *listingCaches {
	all := &sync.Map{}
	return &listingCaches{permanent: all, expiring: all}
}

func (l *listingCaches) expire() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.expiring = &sync.Map{}
}

// recordGroupListLength notes the length of a member or administrator list inside a listed group, and returns the longest so far.
func (l *listingCaches) recordGroupListLength(length int) int {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.longestGroupList = max(l.longestGroupList, length)
	return l.longestGroupList
}

func (l *listingCaches) forReadMode(mode readMode) *sync.Map {
	l.mu.Lock()
	defer l.mu.Unlock()
	if mode == fromExpiringCache {
		return l.expiring
	}
	return l.permanent
}

// objectReader reads one type of object, from the API or from the cache as the client's readMode says.
type objectReader[T listingEntry] struct {
	client       *Client
	cacheName    string
	listEndpoint func(domainID int32) listingEndpoint
	readFromAPI  func(ctx context.Context, reference jsonfield.Text) (T, bool, error)
	describe     func(T) listcache.Description[jsonfield.Text]
	// aliasesPerDomain says that an alias (another way to name an object, such as its external key) is unique only in its domain.
	aliasesPerDomain bool
}

func (r objectReader[T]) cache(mode readMode) *listcache.Cache[jsonfield.Text, T] {
	caches := r.client.listingCaches.forReadMode(mode)
	stored, ok := caches.Load(r.cacheName)
	if !ok {
		stored, _ = caches.LoadOrStore(r.cacheName, listcache.NewCache(listcache.Source[jsonfield.Text, T]{
			NewPageReader: func(domainID int32) listcache.PageReader[T] {
				return newPageReader[T](r.client, r.listEndpoint(domainID))
			},
			Read: r.readFromAPI, Describe: r.describe, AliasesPerDomain: r.aliasesPerDomain,
		}))
	}
	cache, _ := stored.(*listcache.Cache[jsonfield.Text, T])
	return cache
}

func (r objectReader[T]) find(ctx context.Context, reference jsonfield.Text) (object T, found bool, err error) {
	switch c := r.client; {
	case c.readMode == fromAPI:
		return r.readFromAPI(ctx, reference)
	case c.cacheDisabled:
		object, found, err = r.readFromAPI(ctx, reference)
	default:
		object, found, err = r.cache(c.readMode).Find(ctx, c.domainToList, reference)
	}
	// The API's reads may not yet show an object that was created a moment ago.
	if !found && err == nil {
		object, found = r.cache(fromPermanentCache).RecentWrite(reference)
	}
	return object, found, err
}

func (r objectReader[T]) list(ctx context.Context, domainID int32) (all []T, err error) {
	if r.client.readMode == fromAPI {
		all, err = listAll[T](ctx, r.client, r.listEndpoint(domainID))
	} else {
		all, err = r.cache(r.client.readMode).All(ctx, domainID)
		err = r.listEndpoint(domainID).addOperationToError(err)
	}
	if err != nil {
		return nil, err
	}
	return r.cache(fromPermanentCache).AddRecentWrites(all, domainID), nil
}

// cacheWriteReply caches the reply to a successful write, since reads can lag behind it. It returns its arguments.
func (r objectReader[T]) cacheWriteReply(object T, err error) (T, error) {
	if err == nil {
		r.cache(fromPermanentCache).RecordWrite(object)
	}
	return object, err
}

func (r objectReader[T]) recordDelete(id jsonfield.Text, err error) error {
	if err == nil {
		r.cache(fromPermanentCache).RecordDelete(id)
	}
	return err
}
