package listcache

import (
	"slices"
	"time"
)

// origin is where the index has an object from. A later one outranks an earlier.
type origin int

const (
	listed origin = iota
	read
	written
)

type record[T any] struct {
	object T
	origin origin
	at     time.Time
	// gone says that this run deleted it.
	gone bool
}

// index holds the best knowledge of each object. It is not safe for concurrent use.
type index[K comparable, T any] struct {
	records map[K]*record[T]
	aliases map[K]K
	// written has the IDs that the run has written.
	written []K
}

func newIndex[K comparable, T any]() index[K, T] {
	return index[K, T]{records: map[K]*record[T]{}, aliases: map[K]K{}}
}

func (x *index[K, T]) put(d Description[K], object T, from origin) {
	held := x.records[d.ID]
	if held != nil && held.origin > from {
		return
	}
	if from == written && (held == nil || held.origin != written) {
		x.written = append(x.written, d.ID)
	}
	x.records[d.ID] = &record[T]{object: object, origin: from, at: time.Now()}
	for _, alias := range d.Aliases {
		x.aliases[alias] = d.ID
	}
}

// find returns nil for an alias that its object has given up since.
func (x *index[K, T]) find(reference K, describe func(T) Description[K]) *record[T] {
	if r := x.records[reference]; r != nil {
		return r
	}
	if r := x.records[x.aliases[reference]]; r != nil && slices.Contains(describe(r.object).Aliases, reference) {
		return r
	}
	return nil
}
