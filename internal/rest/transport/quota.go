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
	// assumedPerMinute holds until the server announces a limit, and maxPerMinute is the user's own ceiling. Zero is no limit.
	assumedPerMinute, maxPerMinute int

	inFlight   int
	startTimes timestamps
	// finishedCount counts finished requests, and so serves as a clock that orders them.
	finishedCount int
	// announcedLimit is the last RateLimit-Limit, or zero.
	announcedLimit int
	// reportsRemaining is set once the server has shown that it reports what is left of each window.
	reportsRemaining bool
	window           rateWindow
}

// rateWindow is what the latest headers said of the server's current rate limit period.
type rateWindow struct {
	remaining               int
	resetAt                 time.Time
	finishedCountWhenLearnt int
}

// earliestStart returns the earliest time for another start, or false if a reply has to come first.
// halfRate is set once the process has run for half an hour, since LINE WORKS advises using half the quota in long runs.
func (q *quota) earliestStart(now time.Time, halfRate bool) (time.Time, bool) {
	var at time.Time
	switch {
	case now.Before(q.window.resetAt):
		if q.window.remaining <= q.inFlight {
			at = q.window.resetAt
		}
	case q.reportsRemaining || (q.finishedCount == 0 && q.assumedPerMinute > 0):
		// Nothing is known about this window, so one request goes ahead to find out.
		if q.inFlight > 0 {
			return time.Time{}, false
		}
	}
	for _, perMinute := range []int{q.maxPerMinute, q.countedLimit(halfRate)} {
		if perMinute > 0 {
			at = laterOf(at, q.startTimes.whenFewerThan(perMinute, paddedMinute))
		}
	}
	return at, true
}

// countedLimit returns the requests per minute that the client must enforce by counting, or zero if following the headers is enough.
func (q *quota) countedLimit(halfRate bool) int {
	limit := cmp.Or(q.announcedLimit, q.assumedPerMinute)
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
func (q *quota) start(now time.Time) (finishedCountAtStart int) {
	q.inFlight++
	q.startTimes.record(now, paddedMinute)
	return q.finishedCount
}

// finish updates the quota from a reply's rate-limit headers. resp is nil if no reply came.
func (q *quota) finish(now time.Time, finishedCountAtStart int, resp *http.Response) {
	q.inFlight--
	q.finishedCount++
	if resp != nil {
		if limit, ok := headerNumber(resp.Header, "RateLimit-Limit"); ok {
			q.announcedLimit = limit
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
	if finishedCountAtStart >= q.window.finishedCountWhenLearnt || remaining <= q.window.remaining {
		resetAt := now.Add(reset)
		if finishedCountAtStart < q.window.finishedCountWhenLearnt && q.window.remaining == 0 {
			// The two replies may describe different windows, both used up.
			resetAt = laterOf(resetAt, q.window.resetAt)
		}
		q.window = rateWindow{remaining: remaining, resetAt: resetAt, finishedCountWhenLearnt: q.finishedCount}
	}
}
