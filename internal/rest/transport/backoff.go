package transport

import (
	"context"
	"math/rand/v2"
	"time"
)

const (
	firstBackoff = 200 * time.Millisecond
	maxBackoff   = 30 * time.Second
)

// backoff is the wait after the given attempt, counted from 1. It doubles each time, give or take
// a fifth so that requests that failed together do not return together.
func backoff(attempt int) time.Duration {
	wait := firstBackoff
	for ; attempt > 1 && wait < maxBackoff; attempt-- {
		wait = min(2*wait, maxBackoff)
	}
	return wait*4/5 + rand.N(wait*2/5) //nolint:gosec // Jitter need not be unpredictable.
}

// Pause waits as the transport would between the given attempt, counted from 1, and the next.
// It returns early, with the context's error, when the context ends.
func Pause(ctx context.Context, attempt int) error {
	select {
	case <-time.After(backoff(attempt)):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// MaxReadLag is how long reads are suspected of not showing a write. LINE WORKS says that they usually do within seconds.
const MaxReadLag = time.Minute
