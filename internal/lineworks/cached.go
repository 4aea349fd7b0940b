package lineworks

import (
	"context"
	"sync"

	"terraform-provider-lineworks/internal/lineworks/listcache"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// view is where a Client's reads of objects and of their listings are answered.
type view int

const (
	direct view = iota
	cached
	cachedForIDs
)

// Cached returns a Client that answers from the run's listings where that is
// cheaper. What it shows is no older than the run's last write that could have
// changed it. domainID is where an object is likely to be, or zero.
func (c *Client) Cached(domainID int32) *Client { return c.with(cached, domainID) }

// CachedForIDs is Listed for finding out an ID. No write makes it list again, so the
// rest of an object may be out of date.
func (c *Client) CachedForIDs(domainID int32) *Client { return c.with(cachedForIDs, domainID) }

func (c *Client) with(v view, domainID int32) *Client {
	other := *c
	other.view, other.likelyDomain = v, domainID
	return &other
}

// listings holds a listcache.Cache for each kind of object, by name.
type listings struct {
	mu sync.Mutex
	// cachedForIDs lasts for the run. current is the same until a write may have changed other objects than its own.
	known, current   *sync.Map
	longestGroupList int
}

func newListings() *listings {
	all := &sync.Map{}
	return &listings{known: all, current: all}
}

func (l *listings) expire() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.current = &sync.Map{}
}

// sawGroupList returns the length of the longest list that a group's entry has held.
func (l *listings) sawGroupList(length int) int {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.longestGroupList = max(l.longestGroupList, length)
	return l.longestGroupList
}

func (l *listings) of(v view) *sync.Map {
	l.mu.Lock()
	defer l.mu.Unlock()
	if v == cached {
		return l.current
	}
	return l.known
}

// objectReader is how to read one objectReader of object, under any view.
type objectReader[T entry] struct {
	client *Client
	name   string
	// in returns the listing of a domain.
	in               func(domainID int32) endpoint
	read             func(ctx context.Context, reference jsonfield.Text) (T, bool, error)
	describe         func(T) listcache.Description[jsonfield.Text]
	aliasesPerDomain bool
}

func (k objectReader[T]) cache(v view) *listcache.Cache[jsonfield.Text, T] {
	caches := k.client.listings.of(v)
	held, ok := caches.Load(k.name)
	if !ok {
		held, _ = caches.LoadOrStore(k.name, listcache.NewCache(listcache.Source[jsonfield.Text, T]{
			Pages: func(domainID int32) listcache.Pages[T] { return pages[T](k.client, k.in(domainID)) },
			Read:  k.read, Describe: k.describe, AliasesPerDomain: k.aliasesPerDomain,
		}))
	}
	cache, _ := held.(*listcache.Cache[jsonfield.Text, T])
	return cache
}

func (k objectReader[T]) find(ctx context.Context, reference jsonfield.Text) (object T, found bool, err error) {
	switch c := k.client; {
	case c.view == direct:
		return k.read(ctx, reference)
	case c.readsSingly:
		object, found, err = k.read(ctx, reference)
	default:
		object, found, err = k.cache(c.view).Find(ctx, c.likelyDomain, reference)
	}
	if !found && err == nil {
		object, found = k.cache(cachedForIDs).RecentWrite(reference)
	}
	return object, found, err
}

func (k objectReader[T]) list(ctx context.Context, domainID int32) (all []T, err error) {
	if k.client.view == direct {
		all, err = listAll[T](ctx, k.client, k.in(domainID))
	} else {
		all, err = k.cache(k.client.view).All(ctx, domainID)
		err = k.in(domainID).blame(err)
	}
	if err != nil {
		return nil, err
	}
	return k.cache(cachedForIDs).AddRecentWrites(all, domainID), nil
}

// recordWrite passes on the outcome of a write, and keeps its reply.
func (k objectReader[T]) recordWrite(object T, err error) (T, error) {
	if err == nil {
		k.cache(cachedForIDs).RecordWrite(object)
	}
	return object, err
}

// recordDelete passes on the outcome of a delete.
func (k objectReader[T]) recordDelete(id jsonfield.Text, err error) error {
	if err == nil {
		k.cache(cachedForIDs).RecordDelete(id)
	}
	return err
}
