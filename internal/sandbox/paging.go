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

// maxCount is the largest page that a request may ask for, and the default.
const maxCount = 100

// page answers with the part of objects that count and cursor ask for.
func (c *call) page(listKey string, objects []Object, show func(Object) Object) (reply, error) {
	count, err := strconv.Atoi(cmp.Or(c.query.Get("count"), strconv.Itoa(maxCount)))
	if err != nil || count < 1 {
		return reply{}, invalid("count", "must be a number from 1 to 100")
	}
	at, err := parseCursor(c.query.Get("cursor"))
	if err != nil {
		return reply{}, err
	}
	// The real API is reported to answer too high a count with an empty page, and no error.
	if count > maxCount || at.endless && !at.repeats {
		objects = nil
	}
	// c.shift is zero unless an injected fault moves the start of the page.
	start := min(max(at.offset+c.shift, 0), len(objects))
	if at.endless {
		start = 0
	}
	end := min(start+min(count, c.tenant.options.PageSize), len(objects))

	items := list{}
	for _, o := range objects[start:end] {
		items = append(items, show(o))
	}
	return success(Object{listKey: items, "responseMetaData": Object{"nextCursor": c.nextCursor(at, end, len(objects))}}), nil
}

// nextCursor returns the cursor that follows the page from at to end. c.endless is set by a fault that makes a listing endless from here on.
func (c *call) nextCursor(at cursor, end, total int) value {
	switch {
	case at.endless:
		if at.advances {
			at.offset++
		}
		return at.encode()
	case c.endless != nil:
		return cursor{end, true, *c.endless}.encode()
	case end < total:
		return cursor{offset: end}.encode()
	case c.EmptyLastCursor:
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
	objects := c.tenant.inDomain(c.route.resourceType, domain)
	slices.SortStableFunc(objects, byDisplayOrder)
	return objects, nil
}

// byDisplayOrder compares objects by displayOrder. Those without one come last.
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
	return c.page(c.route.resourceType.listKey, objects, c.show)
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
	endlessMode
}

// endlessMode says what the pages of a listing that never ends look like.
type endlessMode struct {
	// repeats fills each page with the entries of the first, instead of none.
	repeats bool
	// advances gives each page a new cursor, instead of the same.
	advances bool
}

func (c cursor) encode() string {
	return base64.StdEncoding.EncodeToString(fmt.Appendf([]byte(cursorPrefix), cursorFormat, c.offset, c.endless, c.repeats, c.advances))
}

func parseCursor(encoded string) (cursor, error) {
	var c cursor
	if encoded == "" {
		return c, nil
	}
	decoded, _ := base64.StdEncoding.DecodeString(encoded)
	_, err := fmt.Sscanf(strings.TrimPrefix(string(decoded), cursorPrefix), cursorFormat, &c.offset, &c.endless, &c.repeats, &c.advances)
	if err != nil || c.offset < 0 || c.encode() != encoded {
		return c, invalid("cursor", "is not one that this server gave")
	}
	return c, nil
}
