package lineworks

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"terraform-provider-lineworks/internal/lineworks/listcache"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// PageSize is the documented maximum. A larger count has been seen to give an empty page.
const PageSize = 100

// entry is an element of a list response (a "listing").
type entry interface {
	// key is unique in the listing, and empty for an entry that cannot be read.
	key() jsonfield.Text
}

type page map[string]json.RawMessage

func (p page) complete() bool { return p != nil }

// endpoint describes a listing.
type endpoint struct {
	route string
	id    jsonfield.Text
	query url.Values
	// names are the JSON keys under which a reply may have the array.
	names   []string
	unpaged bool
}

func readPage[T entry](ctx context.Context, c *Client, l endpoint) (entries []T, nextCursor string, err error) {
	r := request{method: http.MethodGet, route: l.route, id: l.id, query: l.query}
	p, err := call[page](ctx, c, r)
	if err != nil {
		return nil, "", err
	}
	var meta struct{ NextCursor string }
	if raw, ok := p["responseMetaData"]; ok && !l.unpaged {
		err = json.Unmarshal(raw, &meta)
	}
	named := slices.IndexFunc(l.names, func(name string) bool { return p[name] != nil })
	if named < 0 {
		err = fmt.Errorf("it has no %s", l.names[0])
	} else if err == nil {
		err = json.Unmarshal(p[l.names[named]], &entries)
	}
	if err == nil && slices.ContainsFunc(entries, func(e T) bool { return e.key() == "" }) {
		err = errors.New("an entry has no ID")
	}
	if err != nil {
		return nil, "", fmt.Errorf("%s: %w: %w", r.operation(), transport.ErrUnreadable, err)
	}
	return entries, meta.NextCursor, nil
}

// pages returns the pages of a listing.
func pages[T entry](c *Client, l endpoint) listcache.Pages[T] {
	return func(ctx context.Context, cursor string) ([]T, string, error) {
		at := l
		at.query = maps.Clone(l.query)
		if !l.unpaged {
			at.query.Set("count", strconv.Itoa(PageSize))
		}
		if cursor != "" {
			at.query.Set("cursor", cursor)
		}
		return readPage[T](ctx, c, at)
	}
}

// listAll reads every page from the API, bypassing the cache. An object missing from the result does not exist.
// A change between pages can hide an entry, so it reads several pages again until nothing new comes.
func listAll[T entry](ctx context.Context, c *Client, l endpoint) ([]T, error) {
	all, err := listcache.ReadAll(ctx, pages[T](c, l), T.key)
	return all, l.withOperation(err)
}

// scan gives each entry to visit, in one pass that bypasses the cache. An object that it lacks may still exist.
func scan[T entry](ctx context.Context, c *Client, l endpoint, visit func(T)) error {
	return l.withOperation(listcache.ReadOnce(ctx, pages[T](c, l), T.key, visit))
}

// withOperation adds the operation to ErrEndless. Errors of single requests name it already.
func (l endpoint) withOperation(err error) error {
	if errors.Is(err, listcache.ErrEndless) {
		return fmt.Errorf("GET %s: %w", l.route, err)
	}
	return err
}
