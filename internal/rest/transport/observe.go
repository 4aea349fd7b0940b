package transport

import (
	"context"
	"net/http"
	"time"
)

// Observation is what a reply's headers say of the server. What they do not say is zero.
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

func observe(ctx context.Context, resp *http.Response) {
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
