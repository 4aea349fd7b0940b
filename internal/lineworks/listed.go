package lineworks

import (
	"context"
	"sync"

	"terraform-provider-lineworks/internal/listing"
)

// view is where a Client's reads of objects and of their listings are answered.
type view int

const (
	direct view = iota
	listed
	known
)

// Listed returns a Client that answers from the run's listings where that is
// cheaper. What it shows is no older than the run's last write that could have
// changed it. domainID is where an object is likely to be, or zero.
func (c *Client) Listed(domainID int32) *Client { return c.with(listed, domainID) }

// Known is Listed for finding out an ID. No write makes it list again, so the
// rest of an object may be out of date.
func (c *Client) Known(domainID int32) *Client { return c.with(known, domainID) }

func (c *Client) with(v view, domainID int32) *Client {
	other := *c
	other.view, other.likelyDomain = v, domainID
	return &other
}

// listings holds a listing.Cache for each kind of object, by name.
type listings struct {
	mu sync.Mutex
	// known lasts for the run. current is the same until a write may have changed other objects than its own.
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
	if v == listed {
		return l.current
	}
	return l.known
}

// kind is how to read one kind of object, under any view.
type kind[T entry] struct {
	client *Client
	name   string
	// in returns the listing of a domain.
	in               func(domainID int32) endpoint
	read             func(ctx context.Context, reference Text) (T, bool, error)
	describe         func(T) listing.Description[Text]
	aliasesPerDomain bool
}

func (k kind[T]) cache(v view) *listing.Cache[Text, T] {
	caches := k.client.listings.of(v)
	held, ok := caches.Load(k.name)
	if !ok {
		held, _ = caches.LoadOrStore(k.name, listing.NewCache(listing.Source[Text, T]{
			Pages: func(domainID int32) listing.Pages[T] { return pages[T](k.client, k.in(domainID)) },
			Read:  k.read, Describe: k.describe, AliasesPerDomain: k.aliasesPerDomain,
		}))
	}
	cache, _ := held.(*listing.Cache[Text, T])
	return cache
}

func (k kind[T]) find(ctx context.Context, reference Text) (object T, found bool, err error) {
	switch c := k.client; {
	case c.view == direct:
		return k.read(ctx, reference)
	case c.readsSingly:
		object, found, err = k.read(ctx, reference)
	default:
		object, found, err = k.cache(c.view).Find(ctx, c.likelyDomain, reference)
	}
	if !found && err == nil {
		object, found = k.cache(known).JustWritten(reference)
	}
	return object, found, err
}

func (k kind[T]) list(ctx context.Context, domainID int32) (all []T, err error) {
	if k.client.view == direct {
		all, err = listAll[T](ctx, k.client, k.in(domainID))
	} else {
		all, err = k.cache(k.client.view).All(ctx, domainID)
		err = k.in(domainID).blame(err)
	}
	if err != nil {
		return nil, err
	}
	return k.cache(known).CatchUp(all, domainID), nil
}

// wrote passes on the outcome of a write, and keeps its reply.
func (k kind[T]) wrote(object T, err error) (T, error) {
	if err == nil {
		k.cache(known).Wrote(object)
	}
	return object, err
}

// deleted passes on the outcome of a delete.
func (k kind[T]) deleted(id Text, err error) error {
	if err == nil {
		k.cache(known).Deleted(id)
	}
	return err
}
