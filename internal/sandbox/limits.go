package sandbox

import (
	"fmt"
	"math"
	"net/http"
	"slices"
	"strconv"
	"time"
)

const (
	paidPlanRate        = 240
	freePlanRate        = 60
	maxInFlight         = 5
	newMembersPerSecond = 10
)

type window struct {
	end  time.Time
	used int
}

type limits struct {
	options  Options
	windows  map[string]window
	inFlight int
	// creates holds when each member create of the last second arrived.
	creates []time.Time
	writing map[string]bool
	broken  []string
}

func newLimits(options Options) *limits {
	return &limits{options: options, windows: map[string]window{}, writing: map[string]bool{}}
}

// BrokenLimits describes each request that was refused for exceeding one of the vendor's limits.
func (s *Server) BrokenLimits() []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(s.limits.broken)
}

// admit counts a request in. memberID names the member whom it writes, if any.
func (l *limits) admit(operation, memberID string, header http.Header) (release func(), err error) {
	refusal := &apiError{http.StatusTooManyRequests, "TOO_MANY_REQUESTS", "API rate limit exceeded"}
	var breach string
	switch {
	case !l.spend(operation, header):
		breach = fmt.Sprintf("more than %d requests in %s", l.options.RateLimit, l.options.RateWindow)
	case l.inFlight >= maxInFlight:
		breach = fmt.Sprintf("more than %d requests in flight", maxInFlight)
	case operation == "POST "+members.path && !l.admitCreate():
		breach = fmt.Sprintf("more than %d new members a second", newMembersPerSecond)
	case l.writing[memberID]:
		breach = "overlapping writes to member " + memberID
		refusal = &apiError{http.StatusConflict, "CONFLICT", "another write to this member is in progress"}
	}
	if breach != "" {
		l.broken = append(l.broken, operation+": "+breach)
		return nil, refusal
	}

	l.inFlight++
	if memberID != "" {
		l.writing[memberID] = true
	}
	return func() {
		l.inFlight--
		delete(l.writing, memberID)
	}, nil
}

// spend takes one request from the operation's window, if any is left, and announces the rest.
func (l *limits) spend(operation string, header http.Header) bool {
	now, limit := l.options.now(), l.options.RateLimit
	w := l.windows[operation]
	if !now.Before(w.end) {
		w = window{end: now.Add(l.options.RateWindow)}
	}
	allowed := w.used < limit
	if allowed {
		w.used++
	}
	l.windows[operation] = w

	header.Set("RateLimit-Limit", strconv.Itoa(limit))
	header.Set("RateLimit-Remaining", strconv.Itoa(limit-w.used))
	header.Set("RateLimit-Used", strconv.Itoa(w.used))
	header.Set("RateLimit-Reset", strconv.Itoa(int(math.Ceil(w.end.Sub(now).Seconds()))))
	return allowed
}

func (l *limits) admitCreate() bool {
	now := l.options.now()
	l.creates = slices.DeleteFunc(l.creates, func(arrival time.Time) bool { return now.Sub(arrival) >= time.Second })
	if len(l.creates) >= newMembersPerSecond {
		return false
	}
	l.creates = append(l.creates, now)
	return true
}
