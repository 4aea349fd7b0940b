package sandbox

import (
	"encoding/base64"
	"fmt"
	"strings"
)

const (
	// cursorPrefix is "++++////" in base64, so a client that forgets to URL-encode a cursor fails every time.
	cursorPrefix = "\xfb\xef\xbe\xff\xff\xff"
	cursorFormat = "%d %t %t %t"
)

// cursor says where a page starts. It carries the state of an endless chain, so that no other listing is affected.
type cursor struct {
	// offset only counts pages in an endless chain.
	offset  int
	endless bool
	chain
}

// chain is the manner in which a listing never ends.
type chain struct {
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
