package sandbox

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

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
	// The real API is reported to answer too high a count so, with no error.
	if count > maxCount || at.endless && !at.repeats {
		objects = nil
	}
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

func (c *call) nextCursor(at cursor, end, total int) value {
	switch {
	case at.endless:
		if at.advances {
			at.offset++
		}
		return at.encode()
	case c.derail != nil:
		return cursor{end, true, *c.derail}.encode()
	case end < total:
		return cursor{offset: end}.encode()
	case c.EmptyLastCursor:
		return ""
	default:
		return nil
	}
}

// inDisplayOrder returns the route's objects in the queried domain.
func (c *call) inDisplayOrder() ([]Object, error) {
	domain, err := c.queriedDomain()
	if err != nil {
		return nil, err
	}
	objects := c.tenant.inDomain(c.route.kind, domain)
	slices.SortStableFunc(objects, byDisplayOrder)
	return objects, nil
}

// byDisplayOrder puts objects that have none last.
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
	return c.page(c.route.kind.listKey, objects, c.show)
}
