package sandbox

import (
	"cmp"
	"encoding/base64"
	"math"
	"slices"
	"strconv"
	"strings"
)

const maxCount = 100

// cursorPrefix is "++++////" in base64, so a client that forgets to URL-encode a cursor fails every time.
const cursorPrefix = "\xfb\xef\xbe\xff\xff\xff"

// page answers with the part of objects that count and cursor ask for.
func (c *call) page(listKey string, objects []Object, show func(Object) Object) (reply, error) {
	count, start, err := c.pageWanted()
	if err != nil {
		return reply{}, err
	}
	if count > maxCount {
		// The real API is reported to answer so, with no error.
		objects = nil
	}
	start = min(start, len(objects))
	end := min(start+min(count, c.tenant.options.PageSize), len(objects))

	items := list{}
	for _, o := range objects[start:end] {
		items = append(items, show(o))
	}
	var next value
	if end < len(objects) {
		next = base64.StdEncoding.EncodeToString([]byte(cursorPrefix + strconv.Itoa(end)))
	} else if c.EmptyLastCursor {
		next = ""
	}
	return success(Object{listKey: items, "responseMetaData": Object{"nextCursor": next}}), nil
}

func (c *call) pageWanted() (count, start int, err error) {
	count, err = strconv.Atoi(cmp.Or(c.query.Get("count"), strconv.Itoa(maxCount)))
	if err != nil || count < 1 {
		return 0, 0, invalid("count", "must be a number from 1 to 100")
	}
	if c.query.Get("cursor") == "" {
		return count, 0, nil
	}
	decoded, decodeErr := base64.StdEncoding.DecodeString(c.query.Get("cursor"))
	offset, issued := strings.CutPrefix(string(decoded), cursorPrefix)
	start, err = strconv.Atoi(offset)
	if decodeErr != nil || !issued || err != nil || start < 0 {
		return 0, 0, invalid("cursor", "is not one that this server gave")
	}
	return count, start, nil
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
