package sandbox_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// startWithLetters starts a sandbox with the members a to h, four to a page.
func startWithLetters(t *testing.T, chaos sandbox.Chaos) *tenant {
	t.Helper()
	s := start(t, sandbox.Options{PageSize: 4, RateLimit: 1000, Chaos: chaos})
	for _, letter := range "abcdefgh" {
		s.must(s.Seed("/users", fmt.Sprintf(`{"userId":"%c"}`, letter)))
	}
	return s
}

// walk follows a listing for up to three pages, and says whether it would go on, and with which cursor.
func (s *tenant) walk() string {
	var pages []string
	var cursor, previous string
	for range 3 {
		page, ids := s.api("GET /users?cursor="+url.QueryEscape(cursor), "").is(200), ""
		for i := 0; page.at(fmt.Sprint("users.", i)) != absent; i++ {
			ids += page.text(fmt.Sprint("users.", i, ".userId"))
		}
		pages = append(pages, ids)
		if previous, cursor = cursor, page.text("responseMetaData.nextCursor"); cursor == "null" {
			return strings.Join(pages, "/")
		}
	}
	return strings.Join(pages, "/") + map[bool]string{true: " same", false: " new"}[cursor == previous]
}

func TestInjectedPagingFaults(t *testing.T) {
	for want, fault := range map[string]sandbox.Fault{
		"abcd/fgh":           {Shift: 1},
		"abcd/cdef/gh":       {Shift: -2, Skip: 1},
		"abcd/abcd/efgh":     {Shift: -9},
		"abcd/efgh/abcd new": {Endless: true, Skip: 1},
	} {
		s := startWithLetters(t, sandbox.Chaos{})
		fault.Operation = "GET /users"
		s.Inject(fault)
		equal(t, "listing", s.walk(), want)
		equal(t, "next listing", s.walk(), "abcd/efgh")
	}
}

func TestPagesShiftEitherWay(t *testing.T) {
	s := startWithLetters(t, always(sandbox.Shifts))
	equal(t, "first entries of the second page", distinct(func(int) string { return s.walk()[:6] }),
		"abcd/b, abcd/c, abcd/d, abcd/f, abcd/g, abcd/h")
	equal(t, "recorded", s.lastTrouble(), sandbox.Shifts)
}

func TestCursorsAreEndlessInFourWays(t *testing.T) {
	s := startWithLetters(t, always(sandbox.EndlessCursor))
	equal(t, "listings", distinct(func(int) string { return s.walk() }),
		"abcd// new, abcd// same, abcd/abcd/abcd new, abcd/abcd/abcd same")
	equal(t, "recorded", s.lastTrouble(), sandbox.EndlessCursor)
}
