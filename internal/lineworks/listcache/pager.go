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

// PageReader reads the page at a cursor. The cursor of the first page is "", and so is next on the last page.
type PageReader[T any] func(ctx context.Context, cursor string) (entries []T, next string, err error)

// pager reads a listing page by page, and detects a cursor that never ends.
type pager[K comparable, T any] struct {
	readPage PageReader[T]
	idOf     func(T) K

	pass     listingPass[K]
	restarts int
	done     bool
}

type listingPass[K comparable] struct {
	cursor                string
	seen                  map[K]bool
	pagesRead, stalePages int
}

// nextPage reads one page. After an error it can be called again.
func (p *pager[K, T]) nextPage(ctx context.Context) ([]T, error) {
	entries, cursor, err := p.readPage(ctx, p.pass.cursor)
	if err != nil {
		return nil, err
	}
	pass := &p.pass
	if pass.seen == nil {
		pass.seen = map[K]bool{}
	}
	pass.cursor, pass.pagesRead, pass.stalePages = cursor, pass.pagesRead+1, pass.stalePages+1
	for _, entry := range entries {
		if id := p.idOf(entry); !pass.seen[id] {
			pass.seen[id], pass.stalePages = true, 0
		}
	}
	switch {
	case cursor == "":
		p.done = true
	case pass.pagesRead >= maxPages:
		return nil, fmt.Errorf("%w: it has more than %d pages", ErrEndless, maxPages)
	case pass.stalePages >= maxStalePages:
		if p.pass, p.restarts = (listingPass[K]{}), p.restarts+1; p.restarts >= maxPasses {
			return nil, fmt.Errorf("%w: %d pages in a row brought nothing new, in each of %d tries", ErrEndless, maxStalePages, maxPasses)
		}
	}
	return entries, nil
}

// ReadOnce follows the cursor to its end, and gives each entry to visit once. It may miss one if the listing changes meanwhile.
func ReadOnce[K comparable, T any](ctx context.Context, readPage PageReader[T], idOf func(T) K, visit func(T)) error {
	seen := map[K]bool{}
	for listing := (pager[K, T]{readPage: readPage, idOf: idOf}); !listing.done; {
		entries, err := listing.nextPage(ctx)
		if err != nil {
			return err
		}
		for _, entry := range entries {
			if !seen[idOf(entry)] {
				seen[idOf(entry)] = true
				visit(entry)
			}
		}
	}
	return nil
}

// ReadAll follows the cursor to its end. A change between two pages shifts the entries, so that one may be
// missed. So it reads a listing of several pages again, until that brings nothing new.
func ReadAll[K comparable, T any](ctx context.Context, readPage PageReader[T], idOf func(T) K) ([]T, error) {
	var all []T
	indexByID := map[K]int{}
	for range maxPasses {
		countBefore, listing := len(all), pager[K, T]{readPage: readPage, idOf: idOf}
		for !listing.done {
			entries, err := listing.nextPage(ctx)
			if err != nil {
				return nil, err
			}
			for _, entry := range entries {
				if i, ok := indexByID[idOf(entry)]; ok {
					all[i] = entry
				} else {
					indexByID[idOf(entry)], all = len(all), append(all, entry)
				}
			}
		}
		if listing.pass.pagesRead == 1 || len(all) == countBefore {
			break
		}
	}
	return all, nil
}
