package listcache

import (
	"slices"
	"time"
)

// origin is where a cached object came from: a list response, a single GET, or the reply to a write. A record is never replaced by one of a lower origin.
type origin int

const (
	originListing origin = iota
	originGet
	originWrite
)

type record[T any] struct {
	object   T
	origin   origin
	cachedAt time.Time
	deleted  bool
}

// index has the most reliable copy of each object, by ID and by alias. It is not safe for concurrent use.
type index[K comparable, T any] struct {
	records map[K]*record[T]
	// aliases gives the ID for each other value by which an object can be read, such as a login or external key.
	aliases map[K]K
	// writtenIDs has the IDs that this process has written. They are added to a listing that lags behind.
	writtenIDs []K
}

func (x *index[K, T]) putUnlessLessReliable(d Description[K], object T, from origin) {
	existing := x.records[d.ID]
	if existing != nil && existing.origin > from {
		return
	}
	if from == originWrite && (existing == nil || existing.origin != originWrite) {
		x.writtenIDs = append(x.writtenIDs, d.ID)
	}
	x.records[d.ID] = &record[T]{object: object, origin: from, cachedAt: time.Now()}
	for _, alias := range d.AlternateReferences {
		x.aliases[alias] = d.ID
	}
}

// find looks up an ID or an alias. It returns nil for an alias that the object no longer has.
func (x *index[K, T]) find(reference K, describe func(T) Description[K]) *record[T] {
	if r := x.records[reference]; r != nil {
		return r
	}
	if r := x.records[x.aliases[reference]]; r != nil && slices.Contains(describe(r.object).AlternateReferences, reference) {
		return r
	}
	return nil
}
