package sandbox

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// maxPageSize is the largest page that a request may ask for, and the default.
const maxPageSize = 100

// pageReply answers with the part of objects that count and cursor ask for. An injected pageShiftFault moves its start by that many entries.
func (c *call) pageReply(listProperty string, objects []Object, render func(Object) Object) (reply, error) {
	count, err := strconv.Atoi(cmp.Or(c.query.Get("count"), strconv.Itoa(maxPageSize)))
	if err != nil || count < 1 {
		return reply{}, invalidError("count", "must be a number from 1 to 100")
	}
	pageCursor, err := parseCursor(c.query.Get("cursor"))
	if err != nil {
		return reply{}, err
	}
	// The real API is reported to answer too high a count with an empty page, and no error.
	if count > maxPageSize || pageCursor.endless && !pageCursor.repeatsFirstPage {
		objects = nil
	}
	start := min(max(pageCursor.offset+c.pageShiftFault, 0), len(objects))
	if pageCursor.endless {
		start = 0
	}
	end := min(start+min(count, c.tenant.options.PageSize), len(objects))

	items := jsonArray{}
	for _, o := range objects[start:end] {
		items = append(items, render(o))
	}
	return okReply(Object{listProperty: items, "responseMetaData": Object{"nextCursor": c.nextCursor(pageCursor, end, len(objects))}}), nil
}

// nextCursor returns the cursor that follows the page that starts at pageCursor and ends before the index end.
func (c *call) nextCursor(pageCursor cursor, end, total int) jsonValue {
	switch {
	case pageCursor.endless:
		if pageCursor.changesCursor {
			pageCursor.offset++
		}
		return pageCursor.encode()
	case c.endlessPagingFault != nil:
		return cursor{offset: end, endless: true, endlessListingPages: *c.endlessPagingFault}.encode()
	case end < total:
		return cursor{offset: end}.encode()
	case c.behaviour.EmptyLastCursor:
		return ""
	default:
		return nil
	}
}

// inDisplayOrder returns the objects of the route's type in the queried domain, sorted by displayOrder.
func (c *call) inDisplayOrder() ([]Object, error) {
	domain, err := c.queriedDomain()
	if err != nil {
		return nil, err
	}
	objects := c.tenant.objectsInDomain(c.route.resourceType, domain)
	slices.SortStableFunc(objects, byDisplayOrder)
	return objects, nil
}

// byDisplayOrder puts objects without a displayOrder last.
func byDisplayOrder(a, b Object) int {
	rank := func(o Object) int {
		if o["displayOrder"] == nil {
			return math.MaxInt
		}
		return o.integer("displayOrder")
	}
	return cmp.Compare(rank(a), rank(b))
}

func listInDisplayOrder(c *call) (reply, error) {
	objects, err := c.inDisplayOrder()
	if err != nil {
		return reply{}, err
	}
	return c.pageReply(c.route.resourceType.pluralJSONName, objects, c.render)
}

const (
	// cursorPrefix is "++++////" in base64, so a client that forgets to URL-encode a cursor fails every time.
	cursorPrefix = "\xfb\xef\xbe\xff\xff\xff"
	cursorFormat = "%d %t %t %t"
)

// cursor says where a page starts. It also carries an injected endless-listing fault, so that no other listing is affected.
type cursor struct {
	// offset is the index of the first entry. In an endless listing it only makes cursors differ.
	offset  int
	endless bool
	endlessListingPages
}

// endlessListingPages says what the pages of a listing that never ends look like.
type endlessListingPages struct {
	// repeatsFirstPage fills each page with the entries of the first, instead of none.
	repeatsFirstPage bool
	// changesCursor gives each page a new cursor, instead of the same.
	changesCursor bool
}

func (c cursor) encode() string {
	return base64.StdEncoding.EncodeToString(fmt.Appendf([]byte(cursorPrefix), cursorFormat, c.offset, c.endless, c.repeatsFirstPage, c.changesCursor))
}

func parseCursor(encoded string) (cursor, error) {
	var c cursor
	if encoded == "" {
		return c, nil
	}
	decoded, _ := base64.StdEncoding.DecodeString(encoded)
	_, err := fmt.Sscanf(strings.TrimPrefix(string(decoded), cursorPrefix), cursorFormat, &c.offset, &c.endless, &c.repeatsFirstPage, &c.changesCursor)
	if err != nil || c.offset < 0 || c.encode() != encoded {
		return c, invalidError("cursor", "is not one that this server gave")
	}
	return c, nil
}
