package transport

import (
	"context"
	"net/http"
	"slices"
	"sync"
	"time"
)

// longRun is the age at which a run drops to half of each quota.
const longRun = 30 * time.Minute

// gate lets a request start when its quota, its lanes and the in-flight cap all allow it at the
// same instant. With a limiter for each, a request would hold one while it waited for the next,
// and those released together would start closer than the earlier limiters had allowed.
type gate struct {
	opts    Options
	created time.Time

	mu       sync.Mutex
	inFlight int
	quotas   map[string]*quota
	lanes    map[string]*traffic
	queue    []*ticket
	alarm    *time.Timer
}

// ticket is one attempt's place in the queue, and then in flight.
type ticket struct {
	lanes    []Lane
	quota    *quota
	mark     int
	admitted chan struct{}
}

func newGate(opts Options) *gate {
	return &gate{opts: opts, created: time.Now(), quotas: map[string]*quota{}, lanes: map[string]*traffic{}}
}

// enter waits for the call's turn. The ticket must be handed back to leave.
func (g *gate) enter(ctx context.Context, call Call) (*ticket, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	t := g.enqueue(call)
	select {
	case <-t.admitted:
		return t, nil
	case <-ctx.Done():
		if !g.withdraw(t) {
			g.leave(t, nil)
		}
		return nil, ctx.Err()
	}
}

func (g *gate) enqueue(call Call) *ticket {
	g.mu.Lock()
	defer g.mu.Unlock()

	if g.quotas[call.Operation] == nil {
		g.quotas[call.Operation] = &quota{assumed: g.opts.AssumedPerMinute, ceiling: g.opts.MaxPerMinute}
	}
	for _, lane := range call.Lanes {
		if g.lanes[lane.Name] == nil {
			g.lanes[lane.Name] = &traffic{}
			if lane.Serial && lane.Gap > 0 {
				// The process before this one may have used the lane until a moment ago.
				g.lanes[lane.Name].ends.record(g.created, time.Second)
			}
		}
	}
	t := &ticket{lanes: call.Lanes, quota: g.quotas[call.Operation], admitted: make(chan struct{})}
	g.queue = append(g.queue, t)
	g.dispatch()
	return t
}

// withdraw reports whether the ticket was still waiting.
func (g *gate) withdraw(t *ticket) bool {
	g.mu.Lock()
	defer g.mu.Unlock()

	i := slices.Index(g.queue, t)
	if i >= 0 {
		g.queue = slices.Delete(g.queue, i, i+1)
	}
	return i >= 0
}

// leave ends an attempt. resp is nil if no reply came.
func (g *gate) leave(t *ticket, resp *http.Response) {
	g.mu.Lock()
	defer g.mu.Unlock()

	now := time.Now()
	g.inFlight--
	t.quota.finish(now, t.mark, resp)
	for _, lane := range t.lanes {
		g.lanes[lane.Name].finish(now)
	}
	g.dispatch()
}

// dispatch admits whoever may start, longest wait first, and sets the alarm for the next who will.
// The caller holds mu.
func (g *gate) dispatch() {
	now := time.Now()
	var next time.Time
	g.queue = slices.DeleteFunc(g.queue, func(t *ticket) bool {
		at, ok := g.opensAt(t, now)
		if ok && !at.After(now) {
			g.admit(t, now)
			return true
		}
		if ok && (next.IsZero() || at.Before(next)) {
			next = at
		}
		return false
	})

	if g.alarm != nil {
		g.alarm.Stop()
	}
	if !next.IsZero() {
		g.alarm = time.AfterFunc(next.Sub(now), func() {
			g.mu.Lock()
			defer g.mu.Unlock()
			g.dispatch()
		})
	}
}

// opensAt returns the earliest time for the ticket to start, or false if a reply has to come first.
func (g *gate) opensAt(t *ticket, now time.Time) (time.Time, bool) {
	if g.opts.MaxInFlight > 0 && g.inFlight >= g.opts.MaxInFlight {
		return time.Time{}, false
	}
	at, ok := t.quota.opensAt(now, now.Sub(g.created) >= longRun)
	for _, lane := range t.lanes {
		laneAt, laneOK := g.lanes[lane.Name].opensAt(lane)
		at, ok = later(at, laneAt), ok && laneOK
	}
	return at, ok
}

func (g *gate) admit(t *ticket, now time.Time) {
	g.inFlight++
	t.mark = t.quota.start(now)
	for _, lane := range t.lanes {
		g.lanes[lane.Name].start(now)
	}
	close(t.admitted)
}
