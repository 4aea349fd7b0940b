// Package listcache reads paged list responses ("listings"), and caches them to answer reads of single objects.
package listcache

import (
	"context"
	"errors"
	"fmt"
)

// ErrEndless marks a listing whose cursor does not come to an end.
var ErrEndless = errors.New("the listing does not end")

const (
	// maxStalePages is how many pages in a row may have no new entry before the listing is restarted.
	maxStalePages = 10
	// maxPages is twice the number of pages of the longest possible listing, 100,000 groups.
	maxPages = 2000
	// maxPasses is how often a listing is read from its first page, if it does not end or keeps returning new entries.
	maxPasses = 5
)

// Pages reads the page at a cursor. The cursor of the first page is "", and so is next on the last page.
type Pages[T any] func(ctx context.Context, cursor string) (entries []T, next string, err error)

// pager reads a listing page by page, and detects a cursor that never ends.
// passes counts the restarts.
type pager[K comparable, T any] struct {
	pages Pages[T]
	id    func(T) K

	pass   pass[K]
	passes int
	done   bool
}

// pass is one run from the first page.
type pass[K comparable] struct {
	cursor            string
	seen              map[K]bool
	pages, stalePages int
}

// next reads one page. After an error it can be called again.
func (w *pager[K, T]) next(ctx context.Context) ([]T, error) {
	entries, cursor, err := w.pages(ctx, w.pass.cursor)
	if err != nil {
		return nil, err
	}
	p := &w.pass
	if p.seen == nil {
		p.seen = map[K]bool{}
	}
	p.cursor, p.pages, p.stalePages = cursor, p.pages+1, p.stalePages+1
	for _, entry := range entries {
		if id := w.id(entry); !p.seen[id] {
			p.seen[id], p.stalePages = true, 0
		}
	}
	switch {
	case cursor == "":
		w.done = true
	case p.pages >= maxPages:
		return nil, fmt.Errorf("%w: it has more than %d pages", ErrEndless, maxPages)
	case p.stalePages >= maxStalePages:
		if w.pass, w.passes = (pass[K]{}), w.passes+1; w.passes >= maxPasses {
			return nil, fmt.Errorf("%w: %d pages in a row brought nothing new, in each of %d tries", ErrEndless, maxStalePages, maxPasses)
		}
	}
	return entries, nil
}

// ReadOnce follows the cursor to its end, and gives each entry to visit once. It may miss one if the listing changes meanwhile.
func ReadOnce[K comparable, T any](ctx context.Context, pages Pages[T], id func(T) K, visit func(T)) error {
	seen := map[K]bool{}
	for w := (pager[K, T]{pages: pages, id: id}); !w.done; {
		entries, err := w.next(ctx)
		if err != nil {
			return err
		}
		for _, entry := range entries {
			if !seen[id(entry)] {
				seen[id(entry)] = true
				visit(entry)
			}
		}
	}
	return nil
}

// ReadAll follows the cursor to its end. A change between two pages shifts the entries, so that one may be
// missed. So it reads a listing of several pages again, until that brings nothing new.
func ReadAll[K comparable, T any](ctx context.Context, pages Pages[T], id func(T) K) ([]T, error) {
	var all []T
	indexByID := map[K]int{}
	for range maxPasses {
		before, w := len(all), pager[K, T]{pages: pages, id: id}
		for !w.done {
			entries, err := w.next(ctx)
			if err != nil {
				return nil, err
			}
			for _, entry := range entries {
				if i, ok := indexByID[id(entry)]; ok {
					all[i] = entry
				} else {
					indexByID[id(entry)], all = len(all), append(all, entry)
				}
			}
		}
		if w.pass.pages == 1 || len(all) == before {
			break
		}
	}
	return all, nil
}
