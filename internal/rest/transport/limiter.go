package transport

import (
	"context"
	"net/http"
	"slices"
	"sync"
	"time"
)

// halfRateAfter is how long a process runs before the limiter drops to half of each quota, as LINE WORKS advises for long runs.
const halfRateAfter = 30 * time.Minute

// limiter starts a request when its rate quota, its lanes (named rules that space requests out, or let one through at a time) and the in-flight
// cap all allow it at the same instant. With a separate limiter for each, a request would pass one and then wait for the next, and requests
// released together would start closer than the first had allowed.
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
	// finishedCountAtStart is how many of the quota's requests had finished on admission. It tells whether the reply's headers are stale.
	finishedCountAtStart int
	admitted             chan struct{}
}

func newLimiter(opts Options) *limiter {
	return &limiter{opts: opts, created: time.Now(), quotas: map[string]*quota{}, lanes: map[string]*laneState{}}
}

// acquire waits for the call's turn. The caller must pass the result to release.
func (l *limiter) acquire(ctx context.Context, call Call) (*waiter, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	w := l.enqueue(call)
	select {
	case <-w.admitted:
		return w, nil
	case <-ctx.Done():
		if !l.withdraw(w) {
			l.release(w, nil)
		}
		return nil, ctx.Err()
	}
}

func (l *limiter) enqueue(call Call) *waiter {
	l.mu.Lock()
	defer l.mu.Unlock()

	if l.quotas[call.Operation] == nil {
		l.quotas[call.Operation] = &quota{assumedPerMinute: l.opts.AssumedPerMinute, maxPerMinute: l.opts.MaxPerMinute}
	}
	for _, lane := range call.Lanes {
		if l.lanes[lane.Name] == nil {
			l.lanes[lane.Name] = &laneState{}
			if lane.Serial && lane.MinInterval > 0 {
				// An earlier process, such as that of the previous terraform command, may have just sent such a request. So act as if one ended at l.created.
				l.lanes[lane.Name].endTimes.record(l.created, endTimesKeptFor)
			}
		}
	}
	w := &waiter{lanes: call.Lanes, quota: l.quotas[call.Operation], admitted: make(chan struct{})}
	l.queue = append(l.queue, w)
	l.dispatch()
	return w
}

// withdraw removes a waiter from the queue. It returns false if the waiter had already been admitted.
func (l *limiter) withdraw(w *waiter) bool {
	l.mu.Lock()
	defer l.mu.Unlock()

	i := slices.Index(l.queue, w)
	if i >= 0 {
		l.queue = slices.Delete(l.queue, i, i+1)
	}
	return i >= 0
}

// release ends an attempt. resp is nil if no reply came.
func (l *limiter) release(w *waiter, resp *http.Response) {
	l.mu.Lock()
	defer l.mu.Unlock()

	now := time.Now()
	l.inFlight--
	w.quota.finish(now, w.finishedCountAtStart, resp)
	for _, lane := range w.lanes {
		l.lanes[lane.Name].finish(now)
	}
	l.dispatch()
}

// dispatch starts every waiter that may start, oldest first, and sets the timer for the next. The caller holds mu.
func (l *limiter) dispatch() {
	now := time.Now()
	var next time.Time
	l.queue = slices.DeleteFunc(l.queue, func(w *waiter) bool {
		at, ok := l.earliestStart(w, now)
		if ok && !at.After(now) {
			l.admit(w, now)
			return true
		}
		if ok && (next.IsZero() || at.Before(next)) {
			next = at
		}
		return false
	})

	if l.timer != nil {
		l.timer.Stop()
	}
	if !next.IsZero() {
		l.timer = time.AfterFunc(next.Sub(now), func() {
			l.mu.Lock()
			defer l.mu.Unlock()
			l.dispatch()
		})
	}
}

// earliestStart returns the earliest time for the waiter to start, or false if a reply has to come first.
func (l *limiter) earliestStart(w *waiter, now time.Time) (time.Time, bool) {
	if l.opts.MaxInFlight > 0 && l.inFlight >= l.opts.MaxInFlight {
		return time.Time{}, false
	}
	at, ok := w.quota.earliestStart(now, now.Sub(l.created) >= halfRateAfter)
	for _, lane := range w.lanes {
		laneAt, laneOK := l.lanes[lane.Name].earliestStart(lane)
		at, ok = laterOf(at, laneAt), ok && laneOK
	}
	return at, ok
}

func (l *limiter) admit(w *waiter, now time.Time) {
	l.inFlight++
	w.finishedCountAtStart = w.quota.start(now)
	for _, lane := range w.lanes {
		l.lanes[lane.Name].start(now)
	}
	close(w.admitted)
}
