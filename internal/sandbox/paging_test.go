package sandbox_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func startWithMembersAToH(t *testing.T, chaos sandbox.Chaos) *testSandbox {
	t.Helper()
	s := startSandbox(t, sandbox.Options{PageSize: 4, RateLimit: 1000, Chaos: chaos})
	for _, letter := range "abcdefgh" {
		s.mustSucceed(s.Seed("/users", fmt.Sprintf(`{"userId":"%c"}`, letter)))
	}
	return s
}

// describeListing returns the IDs on up to three pages of members, with "/" between pages. If the listing would go on, it adds
// whether the last cursor is the "same" as the one before or a "new" one.
func (s *testSandbox) describeListing() string {
	var pages []string
	var cursor, previous string
	for range 3 {
		page, ids := s.callAPI("GET /users?cursor="+url.QueryEscape(cursor), noBody).expectStatus(200), ""
		for i := 0; page.jsonAt(fmt.Sprint("users.", i)) != absentFromJSON; i++ {
			ids += page.textAt(fmt.Sprint("users.", i, ".userId"))
		}
		pages = append(pages, ids)
		if previous, cursor = cursor, page.textAt("responseMetaData.nextCursor"); cursor == "null" {
			return strings.Join(pages, "/")
		}
	}
	return strings.Join(pages, "/") + map[bool]string{true: " same", false: " new"}[cursor == previous]
}

func TestInjectedPagingFaults(t *testing.T) {
	for want, fault := range map[string]sandbox.Fault{
		"abcd/fgh":           {ShiftPageBy: 1},
		"abcd/cdef/gh":       {ShiftPageBy: -2, SkipCalls: 1},
		"abcd/abcd/efgh":     {ShiftPageBy: -9},
		"abcd/efgh/abcd new": {EndlessListing: true, SkipCalls: 1},
	} {
		s := startWithMembersAToH(t, sandbox.Chaos{})
		fault.Operation = "GET /users"
		s.Inject(fault)
		assertEqual(t, "listing", s.describeListing(), want)
		assertEqual(t, "next listing", s.describeListing(), "abcd/efgh")
	}
}

func TestPagesShiftEitherWay(t *testing.T) {
	s := startWithMembersAToH(t, chaosOnEveryRequest(sandbox.ShiftsPage))
	// The shift is random, so distinctResults repeats the call often enough for every variant to come up, and returns the different results, sorted.
	assertEqual(t, "first entries of the second page", distinctResults(func(int) string { return s.describeListing()[:6] }),
		"abcd/b, abcd/c, abcd/d, abcd/f, abcd/g, abcd/h")
	assertEqual(t, "recorded", s.lastTrouble(), sandbox.ShiftsPage)
}

func TestCursorsAreEndlessInFourWays(t *testing.T) {
	s := startWithMembersAToH(t, chaosOnEveryRequest(sandbox.EndlessCursor))
	assertEqual(t, "listings", distinctResults(func(int) string { return s.describeListing() }),
		"abcd// new, abcd// same, abcd/abcd/abcd new, abcd/abcd/abcd same")
	assertEqual(t, "recorded", s.lastTrouble(), sandbox.EndlessCursor)
}
