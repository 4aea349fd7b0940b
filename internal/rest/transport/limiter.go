package transport

import (
	"context"
	"net/http"
	"slices"
	"sync"
	"time"
)

// longRun is how long a process runs before the limiter drops to half of each quota, as LINE WORKS advises for long runs.
const longRun = 30 * time.Minute

// limiter starts a request when its rate quota, its [Lane] rules and the in-flight cap all allow it at the same instant. With a
// separate limiter for each, a request would pass one and then wait for the next, and requests released together would start closer
// than the first had allowed.
type limiter struct {
	opts    Options
	created time.Time

	mu       sync.Mutex
	inFlight int
	quotas   map[string]*quota
	lanes    map[string]*laneState
	queue    []*waiter
	timer    *time.Timer
}

// waiter is one attempt at a request, first queued and then in flight.
type waiter struct {
	lanes []Lane
	quota *quota
	// repliesAtStart is how many replies the quota had seen on admission, which tells whether this one's headers are stale.
	repliesAtStart int
	admitted       chan struct{}
}

func newLimiter(opts Options) *limiter {
	return &limiter{opts: opts, created: time.Now(), quotas: map[string]*quota{}, lanes: map[string]*laneState{}}
}

// acquire waits for the call's turn. The caller must pass the result to release.
func (g *limiter) acquire(ctx context.Context, call Call) (*waiter, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	t := g.enqueue(call)
	select {
	case <-t.admitted:
		return t, nil
	case <-ctx.Done():
		if !g.withdraw(t) {
			g.release(t, nil)
		}
		return nil, ctx.Err()
	}
}

func (g *limiter) enqueue(call Call) *waiter {
	g.mu.Lock()
	defer g.mu.Unlock()

	if g.quotas[call.Operation] == nil {
		// assumed holds until the server announces a limit, and ceiling is the user's own.
		g.quotas[call.Operation] = &quota{assumed: g.opts.AssumedPerMinute, ceiling: g.opts.MaxPerMinute}
	}
	for _, lane := range call.Lanes {
		if g.lanes[lane.Name] == nil {
			g.lanes[lane.Name] = &laneState{}
			if lane.Serial && lane.Gap > 0 {
				// An earlier process, such as that of the previous terraform command, may have just sent such a request. So wait one gap first.
				// time.Second is how long ends are remembered, not the gap.
				g.lanes[lane.Name].ends.record(g.created, time.Second)
			}
		}
	}
	t := &waiter{lanes: call.Lanes, quota: g.quotas[call.Operation], admitted: make(chan struct{})}
	g.queue = append(g.queue, t)
	g.dispatch()
	return t
}

// withdraw removes a waiter from the queue. It returns false if the waiter had already been admitted.
func (g *limiter) withdraw(t *waiter) bool {
	g.mu.Lock()
	defer g.mu.Unlock()

	i := slices.Index(g.queue, t)
	if i >= 0 {
		g.queue = slices.Delete(g.queue, i, i+1)
	}
	return i >= 0
}

// release ends an attempt. resp is nil if no reply came.
func (g *limiter) release(t *waiter, resp *http.Response) {
	g.mu.Lock()
	defer g.mu.Unlock()

	now := time.Now()
	g.inFlight--
	t.quota.finish(now, t.repliesAtStart, resp)
	for _, lane := range t.lanes {
		g.lanes[lane.Name].finish(now)
	}
	g.dispatch()
}

// dispatch starts every waiter that may start, oldest first, and sets the timer for the next. The caller holds mu.
func (g *limiter) dispatch() {
	now := time.Now()
	var next time.Time
	g.queue = slices.DeleteFunc(g.queue, func(t *waiter) bool {
		at, ok := g.earliestStart(t, now)
		if ok && !at.After(now) {
			g.admit(t, now)
			return true
		}
		if ok && (next.IsZero() || at.Before(next)) {
			next = at
		}
		return false
	})

	if g.timer != nil {
		g.timer.Stop()
	}
	if !next.IsZero() {
		g.timer = time.AfterFunc(next.Sub(now), func() {
			g.mu.Lock()
			defer g.mu.Unlock()
			g.dispatch()
		})
	}
}

// earliestStart returns the earliest time for the waiter to start, or false if a reply has to come first.
func (g *limiter) earliestStart(t *waiter, now time.Time) (time.Time, bool) {
	if g.opts.MaxInFlight > 0 && g.inFlight >= g.opts.MaxInFlight {
		return time.Time{}, false
	}
	at, ok := t.quota.earliestStart(now, now.Sub(g.created) >= longRun)
	for _, lane := range t.lanes {
		laneAt, laneOK := g.lanes[lane.Name].earliestStart(lane)
		at, ok = later(at, laneAt), ok && laneOK
	}
	return at, ok
}

func (g *limiter) admit(t *waiter, now time.Time) {
	g.inFlight++
	t.repliesAtStart = t.quota.start(now)
	for _, lane := range t.lanes {
		g.lanes[lane.Name].start(now)
	}
	close(t.admitted)
}
