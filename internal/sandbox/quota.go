package sandbox

import (
	"math"
	"net/http"
	"strconv"
	"time"
)

const (
	remainingHeader = "RateLimit-Remaining"
	// warningGrace excuses the requests that were on their way when a client learnt that no quota is left.
	warningGrace = time.Second
)

// window is one operation's quota until its reset.
type window struct {
	end time.Time
	// used is the client's part of the limit, and taken that of other apps.
	limit, used, taken int
	// warned holds when each token was first told that nothing is left. Another run, with its own token, cannot know.
	warned map[string]time.Time
}

func (w *window) remaining() int { return w.limit - w.used - w.taken }

// spend takes one request from the operation's window, if any is left, and announces the rest.
func (l *limits) spend(x *exchange) bool {
	w := l.windows[x.operation]
	if now := l.options.now(); w == nil || !now.Before(w.end) {
		w = &window{end: now.Add(l.options.RateWindow), limit: l.options.RateLimit, warned: map[string]time.Time{}}
		l.windows[x.operation] = w
	}
	allowed := w.remaining() > 0
	if allowed {
		w.used++
	}
	x.window = w
	l.announce(x)
	return allowed
}

func (l *limits) announce(x *exchange) {
	w := x.window
	x.header.Set("RateLimit-Limit", strconv.Itoa(w.limit))
	x.header.Set(remainingHeader, strconv.Itoa(w.remaining()))
	x.header.Set("RateLimit-Used", strconv.Itoa(w.used+w.taken))
	x.header.Set("RateLimit-Reset", strconv.Itoa(max(int(math.Ceil(w.end.Sub(l.options.now()).Seconds())), 0)))
}

// rival is another app of the domain, which draws on the same quota.
type rival struct {
	// share is how much it takes of what is left.
	share float64
	// first puts it ahead of the request. Otherwise the reply's headers do not show it yet.
	first bool
}

// share lets a rival into the window of an admitted request, and says whether that request still has its place.
func (l *limits) share(x *exchange, r rival) bool {
	w := x.window
	displaced := r.first && r.share == 1
	if displaced {
		w.used--
	}
	w.taken += int(math.Ceil(r.share * float64(w.remaining())))
	if r.first {
		l.announce(x)
	}
	return !displaced
}

func (l *limits) stopSharing() {
	for _, w := range l.windows {
		w.taken = 0
		clear(w.warned)
	}
}

// noteWarning takes the headers that reach the client.
func (l *limits) noteWarning(x *exchange, delivered http.Header) {
	if _, known := x.window.warned[x.token()]; !known && delivered.Get(remainingHeader) == "0" {
		x.window.warned[x.token()] = l.options.now()
	}
}

func (l *limits) ignoredWarning(x *exchange) bool {
	since, warned := x.window.warned[x.token()]
	return warned && l.options.now().Sub(since) > warningGrace
}

func (x *exchange) token() string { return x.sent.Get("Authorization") }
