package transport

import (
	"cmp"
	"net/http"
	"time"
)

// paddedMinute adds a second of margin: the server counts when requests arrive, and the client knows only when it sent them.
const paddedMinute = time.Minute + time.Second

// quota tracks one operation's rate limit. It follows the server's headers, which alone show the window's length and what other programs have
// used. It also counts requests per minute itself, for a server that sends no such headers, for the user's ceiling, and for halving the rate in a long run.
type quota struct {
	// Both are per minute, and zero for none: assumed holds until the server announces a limit, and ceiling is the user's own.
	assumed, ceiling int

	inFlight int
	starts   timestamps
	// replies counts finished requests, and so serves as a clock that orders them.
	replies int
	// limit is the last RateLimit-Limit, or zero.
	limit int
	// reportsRemaining is set once the server has shown that it reports what is left of each window.
	reportsRemaining bool
	window           window
}

// window is what the latest headers said of the server's current rate limit period.
type window struct {
	remaining int
	resetAt   time.Time
	// reply is the value of quota.replies when this was learnt.
	reply int
}

// earliestStart returns the earliest time for another start, or false if a reply has to come first.
// halfRate is set in a long run, for which LINE WORKS advises using half the quota.
func (q *quota) earliestStart(now time.Time, halfRate bool) (time.Time, bool) {
	var at time.Time
	switch {
	case now.Before(q.window.resetAt):
		if q.window.remaining <= q.inFlight {
			at = q.window.resetAt
		}
	case q.reportsRemaining || (q.replies == 0 && q.assumed > 0):
		// Nothing is known about this window, so one request goes ahead to find out.
		if q.inFlight > 0 {
			return time.Time{}, false
		}
	}
	for _, perMinute := range []int{q.ceiling, q.countedLimit(halfRate)} {
		if perMinute > 0 {
			at = later(at, q.starts.fewerThan(perMinute, paddedMinute))
		}
	}
	return at, true
}

// countedLimit returns the requests per minute that the client must enforce by counting, or zero if following the headers is enough.
func (q *quota) countedLimit(halfRate bool) int {
	limit := cmp.Or(q.limit, q.assumed)
	switch {
	case halfRate && limit > 1:
		return limit / 2
	case q.reportsRemaining:
		return 0
	default:
		return limit
	}
}

// start counts a new request. Pass the result to finish, which uses it to tell whether the reply's headers are stale.
func (q *quota) start(now time.Time) (repliesAtStart int) {
	q.inFlight++
	q.starts.record(now, paddedMinute)
	return q.replies
}

// finish updates the quota from a reply's rate-limit headers. resp is nil if no reply came.
func (q *quota) finish(now time.Time, repliesAtStart int, resp *http.Response) {
	q.inFlight--
	q.replies++
	if resp != nil {
		if limit, ok := headerNumber(resp.Header, "RateLimit-Limit"); ok {
			q.limit = limit
		}
	}

	remaining, reset, ok := announcedWindow(resp)
	if !ok {
		q.window.remaining = max(0, q.window.remaining-1)
		return
	}
	q.reportsRemaining = q.reportsRemaining || resp.StatusCode != http.StatusTooManyRequests

	// Replies may arrive out of order. Trust this one if its request started after the stored window was learnt. If the two
	// requests overlapped, keep the lower remaining count.
	if repliesAtStart >= q.window.reply || remaining <= q.window.remaining {
		resetAt := now.Add(reset)
		if repliesAtStart < q.window.reply && q.window.remaining == 0 {
			// The two replies may describe different windows, both used up.
			resetAt = later(resetAt, q.window.resetAt)
		}
		q.window = window{remaining: remaining, resetAt: resetAt, reply: q.replies}
	}
}
