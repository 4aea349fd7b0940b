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

// listingEntry is an element of a list response (a "listing").
type listingEntry interface {
	// keyInListing is unique in the listing, and empty for an entry that cannot be read.
	keyInListing() jsonfield.Text
}

type page map[string]json.RawMessage

// hasEssentialFields makes sendAndDecode refuse a reply of null.
func (p page) hasEssentialFields() bool { return p != nil }

type listingEndpoint struct {
	route string
	id    jsonfield.Text // Replaces {id} in route.
	query url.Values
	// arrayKeys are the JSON keys under which a reply may have the array.
	arrayKeys []string
	unpaged   bool
}

func readPage[T listingEntry](ctx context.Context, c *Client, endpoint listingEndpoint) (entries []T, nextCursor string, err error) {
	r := request{method: http.MethodGet, route: endpoint.route, id: endpoint.id, query: endpoint.query}
	p, err := sendAndDecode[page](ctx, c, r)
	if err != nil {
		return nil, "", err
	}
	var meta struct{ NextCursor string }
	if raw, ok := p["responseMetaData"]; ok && !endpoint.unpaged {
		err = json.Unmarshal(raw, &meta)
	}
	keyIndex := slices.IndexFunc(endpoint.arrayKeys, func(name string) bool { return p[name] != nil })
	if keyIndex < 0 {
		err = fmt.Errorf("it has no %s", endpoint.arrayKeys[0])
	} else if err == nil {
		err = json.Unmarshal(p[endpoint.arrayKeys[keyIndex]], &entries)
	}
	if err == nil && slices.ContainsFunc(entries, func(e T) bool { return e.keyInListing() == "" }) {
		err = errors.New("an entry has no ID")
	}
	if err != nil {
		return nil, "", fmt.Errorf("%s: %w: %w", r.operation(), transport.ErrUnreadableReply, err)
	}
	return entries, meta.NextCursor, nil
}

func newPageReader[T listingEntry](c *Client, endpoint listingEndpoint) listcache.PageReader[T] {
	return func(ctx context.Context, cursor string) ([]T, string, error) {
		pageEndpoint := endpoint
		pageEndpoint.query = maps.Clone(endpoint.query)
		if !endpoint.unpaged {
			pageEndpoint.query.Set("count", strconv.Itoa(PageSize))
		}
		if cursor != "" {
			pageEndpoint.query.Set("cursor", cursor)
		}
		return readPage[T](ctx, c, pageEndpoint)
	}
}

// listAll reads every page from the API, bypassing the cache. An object missing from the result does not exist.
// A change between two pages can hide an entry, so a listing of several pages is read again until that brings nothing new.
func listAll[T listingEntry](ctx context.Context, c *Client, endpoint listingEndpoint) ([]T, error) {
	all, err := listcache.ReadAll(ctx, newPageReader[T](c, endpoint), T.keyInListing)
	return all, endpoint.addOperationToError(err)
}

// scanListing gives each entry to visit, in one pass that bypasses the cache. An object that is not visited may still exist.
func scanListing[T listingEntry](ctx context.Context, c *Client, endpoint listingEndpoint, visit func(T)) error {
	return endpoint.addOperationToError(listcache.ReadOnce(ctx, newPageReader[T](c, endpoint), T.keyInListing, visit))
}

// addOperationToError changes only ErrEndless, since the errors of single requests name the operation already.
func (endpoint listingEndpoint) addOperationToError(err error) error {
	if errors.Is(err, listcache.ErrEndless) {
		return fmt.Errorf("GET %s: %w", endpoint.route, err)
	}
	return err
}
