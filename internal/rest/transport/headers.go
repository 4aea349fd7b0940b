package transport

import (
	"context"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// maxAnnouncedWait keeps a wrong header, such as a timestamp where seconds belong, from stalling a run.
const maxAnnouncedWait = 2 * time.Minute

// headerNumber reads the first number of a header, which may go on as in "240, 240;w=60".
func headerNumber(h http.Header, name string) (int, bool) {
	value := h.Get(name)
	// The dot drops a fraction.
	if end := strings.IndexAny(value, ",;."); end >= 0 {
		value = value[:end]
	}
	n, err := strconv.Atoi(strings.TrimSpace(value))
	return n, err == nil && n >= 0
}

func headerSeconds(h http.Header, name string) (time.Duration, bool) {
	n, ok := headerNumber(h, name)
	return time.Duration(min(n, int(maxAnnouncedWait/time.Second))) * time.Second, ok
}

// retryAfter returns the wait that the Retry-After header asks for, or zero.
func retryAfter(resp *http.Response) time.Duration {
	if resp == nil {
		return 0
	}
	if wait, ok := headerSeconds(resp.Header, "Retry-After"); ok {
		return wait
	}
	if at, err := http.ParseTime(resp.Header.Get("Retry-After")); err == nil {
		return min(max(time.Until(at), 0), maxAnnouncedWait)
	}
	return 0
}

// announcedWindow returns what a reply says is left of the quota, and how long until it is refilled.
func announcedWindow(resp *http.Response) (remaining int, reset time.Duration, ok bool) {
	if resp == nil {
		return 0, 0, false
	}
	if wait := retryAfter(resp); wait > 0 && resp.StatusCode == http.StatusTooManyRequests {
		return 0, wait, true
	}
	remaining, hasRemaining := headerNumber(resp.Header, "RateLimit-Remaining")
	reset, hasReset := headerSeconds(resp.Header, "RateLimit-Reset")
	// The server may have rounded the seconds down.
	return remaining, reset + time.Second, hasRemaining && hasReset
}

// Observation is what a reply's headers show of the server's clock and rate limit. A field is zero if its header is missing.
type Observation struct {
	Date time.Time
	// PerMinute is the operation's announced quota.
	PerMinute int
}

type observerKey struct{}

// WithObserver reports each reply to a request made with the returned context, those of sign-ins and
// of failed attempts too. A sign-in may report from another goroutine, and after its caller has given up.
func WithObserver(ctx context.Context, observer func(Observation)) context.Context {
	return context.WithValue(ctx, observerKey{}, observer)
}

func notifyContextObserver(ctx context.Context, resp *http.Response) {
	observer, ok := ctx.Value(observerKey{}).(func(Observation))
	if !ok {
		return
	}
	var seen Observation
	seen.Date, _ = http.ParseTime(resp.Header.Get("Date"))
	if limit, ok := headerNumber(resp.Header, "RateLimit-Limit"); ok {
		seen.PerMinute = limit
	}
	observer(seen)
}
