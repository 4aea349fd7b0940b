package lineworks

import (
	"context"
	"fmt"
	"net/http"
)

// pageSize is the documented maximum. A larger count has been seen to give an empty page.
const pageSize = "100"

type paged struct {
	ResponseMetaData struct {
		NextCursor string `json:"nextCursor"`
	} `json:"responseMetaData"`
}

func (p paged) nextCursor() string { return p.ResponseMetaData.NextCursor }

type identified interface {
	reply
	id() Text
}

type page[T identified] interface {
	reply
	items() []T
	nextCursor() string
}

// listAll follows the cursor to its end. An object that a concurrent change
// shifts onto a second page is returned once.
func listAll[P page[T], T identified](ctx context.Context, c *Client, route string, domainID int32) ([]T, error) {
	r := request{method: http.MethodGet, route: route, query: inDomain(domainID)}
	r.query.Set("count", pageSize)
	var all []T
	seen := map[Text]bool{}
	for barrenPages := 0; barrenPages < maxBarrenPages; {
		p, err := call[P](ctx, c, r)
		if err != nil {
			return nil, err
		}
		barrenPages++
		for _, item := range p.items() {
			if !item.complete() {
				return nil, fmt.Errorf("%s: %w: an entry has no ID", r.operation(), ErrUnreadable)
			}
			if !seen[item.id()] {
				seen[item.id()], barrenPages = true, 0
				all = append(all, item)
			}
		}
		if p.nextCursor() == "" {
			return all, nil
		}
		r.query.Set("cursor", p.nextCursor())
	}
	return nil, fmt.Errorf("%s: the listing does not end: %d pages in a row brought nothing new", r.operation(), maxBarrenPages)
}

// maxBarrenPages is how many pages in a row may add nothing before the cursor counts as endless.
const maxBarrenPages = 10
