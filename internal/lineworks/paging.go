package lineworks

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
)

const (
	// pageSize is the documented maximum. A larger count has been seen to give an empty page.
	pageSize = "100"
	// maxBarrenPages is how many pages in a row may add nothing before the cursor counts as endless.
	maxBarrenPages = 10
)

// entry is what a listing holds.
type entry interface {
	// key is unique in the listing, and empty for an entry that cannot be read.
	key() Text
}

type page map[string]json.RawMessage

func (p page) complete() bool { return p != nil }

// listing describes a list endpoint.
type listing struct {
	route string
	id    Text
	query url.Values
	// names are those under which a reply may hold the array.
	names []string
}

func readPage[T entry](ctx context.Context, c *Client, l listing) (entries []T, nextCursor string, err error) {
	r := request{method: http.MethodGet, route: l.route, id: l.id, query: l.query}
	p, err := call[page](ctx, c, r)
	if err != nil {
		return nil, "", err
	}
	var meta struct{ NextCursor string }
	if raw, ok := p["responseMetaData"]; ok {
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
		return nil, "", fmt.Errorf("%s: %w: %w", r.operation(), ErrUnreadable, err)
	}
	return entries, meta.NextCursor, nil
}

// listAll follows the cursor to its end. An entry that a concurrent change
// shifts onto a second page is returned once.
func listAll[T entry](ctx context.Context, c *Client, l listing) ([]T, error) {
	l.query.Set("count", pageSize)
	var all []T
	seen := map[Text]bool{}
	for barrenPages := 0; barrenPages < maxBarrenPages; {
		entries, cursor, err := readPage[T](ctx, c, l)
		if err != nil {
			return nil, err
		}
		barrenPages++
		for _, e := range entries {
			if !seen[e.key()] {
				seen[e.key()], barrenPages = true, 0
				all = append(all, e)
			}
		}
		if cursor == "" {
			return all, nil
		}
		l.query.Set("cursor", cursor)
	}
	return nil, fmt.Errorf("GET %s: the listing does not end: %d pages in a row brought nothing new", l.route, maxBarrenPages)
}
