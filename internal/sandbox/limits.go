package sandbox

import (
	"cmp"
	"fmt"
	"math"
	"net/http"
	"slices"
	"strconv"
	"time"
)

const (
	// The two rates are requests per operation and minute.
	paidPlanRate        = 240
	freePlanRate        = 60
	maxInFlight         = 5
	newMembersPerSecond = 10
)

var errRateLimit = &apiError{http.StatusTooManyRequests, "TOO_MANY_REQUESTS", "API rate limit exceeded"}

// limits enforces the vendor's limits on request rate and concurrency, and logs each violation.
type limits struct {
	options  Options
	windows  map[string]*window
	inFlight int
	// creates holds when each member create of the last second arrived.
	creates []time.Time
	// teamWrites holds when the last write to each team tree arrived.
	teamWrites map[writeLock]time.Time
	writing    map[writeLock]bool
	violations []string
}

func newLimits(options Options) *limits {
	return &limits{options: options, windows: map[string]*window{}, teamWrites: map[writeLock]time.Time{}, writing: map[writeLock]bool{}}
}

// BrokenLimits describes each request that was refused for exceeding one of the vendor's limits.
func (s *Server) BrokenLimits() []string { return s.readLog(&s.limits.violations) }

// writeLock names what a write needs exclusive use of while it is in flight. Other requests have the zero value.
type writeLock struct{ noun, id string }

// teamTree is the noun of a lock on all the teams of one domain.
const teamTree = "team tree"

func (c *call) writeLock() writeLock {
	r := c.route
	switch {
	// restrictionPath is the route of an org chart restriction, whose writes take no lock.
	case r.method == http.MethodGet || r.suffix == restrictionPath:
		return writeLock{}
	// A create has no object in its path, so the domain is the body's.
	case r.resourceType == teams:
		return writeLock{teamTree, strconv.Itoa(cmp.Or(c.pathObject().integer("domainId"), c.bodyDomain()))}
	}
	noun := map[*resourceType]string{members: "member", groups: "group"}[r.resourceType]
	if id := c.pathObject().text(r.resourceType.idKey); noun != "" && id != "" {
		return writeLock{noun, id}
	}
	return writeLock{}
}

// admit checks a request against every limit, and counts it as in flight until release is called.
func (l *limits) admit(x *exchange) (release func(), err error) {
	operation, lock, apiErr := x.operation, x.writeLock(), errRateLimit
	var violation string
	switch allowed := l.consumeQuota(x); {
	// Another app used part of the quota, so the client is at fault only if it had been told that none was left.
	case !allowed && x.window.taken > 0:
		if !l.ignoredQuotaUsedUp(x) {
			return nil, apiErr
		}
		violation = "a request after RateLimit-Remaining: 0"
	case !allowed:
		violation = fmt.Sprintf("more than %d requests in %s", l.options.RateLimit, l.options.RateWindow)
	case l.inFlight >= maxInFlight:
		violation = fmt.Sprintf("more than %d requests in flight", maxInFlight)
	// A write to members with no path suffix is a create.
	case x.isWrite() && x.route.resourceType == members && x.route.suffix == "" && !l.admitCreate():
		violation = fmt.Sprintf("more than %d new members a second", newMembersPerSecond)
	case l.writing[lock]:
		violation = "overlapping writes to " + lock.noun + " " + lock.id
		apiErr = &apiError{http.StatusConflict, "CONFLICT", "another write to this " + lock.noun + " is in progress"}
	case lock.noun == teamTree && !l.admitTeamWrite(lock):
		violation = fmt.Sprintf("team writes less than %s apart in domain %s", l.options.TeamWriteGap, lock.id)
	}
	if violation != "" {
		l.violations = append(l.violations, operation+": "+violation)
		return nil, apiErr
	}

	l.inFlight++
	if lock != (writeLock{}) {
		l.writing[lock] = true
	}
	return func() {
		l.inFlight--
		delete(l.writing, lock)
	}, nil
}

func (l *limits) admitTeamWrite(tree writeLock) bool {
	now := l.options.now()
	if now.Before(l.teamWrites[tree].Add(l.options.TeamWriteGap)) {
		return false
	}
	l.teamWrites[tree] = now
	return true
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

const (
	remainingHeader = "RateLimit-Remaining"
	// warningGrace allows for requests that were already in flight when the client was told that no quota is left.
	warningGrace = time.Second
)

// window is one operation's quota until its reset.
type window struct {
	end time.Time
	// used is the client's part of the limit, and taken that of other apps.
	limit, used, taken int
	// warned holds when each access token was first told that no quota is left. It is per token, since another client has not seen that reply.
	warned map[string]time.Time
}

func (w *window) remaining() int { return w.limit - w.used - w.taken }

// consumeQuota takes one request from the operation's window, if any is left, and sets the rate limit headers.
func (l *limits) consumeQuota(x *exchange) bool {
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
	l.setRateLimitHeaders(x)
	return allowed
}

func (l *limits) setRateLimitHeaders(x *exchange) {
	w := x.window
	x.header.Set("RateLimit-Limit", strconv.Itoa(w.limit))
	x.header.Set(remainingHeader, strconv.Itoa(w.remaining()))
	x.header.Set("RateLimit-Used", strconv.Itoa(w.used+w.taken))
	x.header.Set("RateLimit-Reset", strconv.Itoa(max(int(math.Ceil(w.end.Sub(l.options.now()).Seconds())), 0)))
}

// otherApp is another app of the domain, which uses the same quota.
type otherApp struct {
	// fraction is the share of the remaining quota that the app uses.
	fraction float64
	// first makes the app use it before the request arrives. Otherwise the reply's headers do not show that use yet.
	first bool
}

// chargeOtherApp lets another app use quota in an admitted request's window, and says whether that request still fits.
func (l *limits) chargeOtherApp(x *exchange, app otherApp) bool {
	w := x.window
	// An app that came first and used all of the quota also took this request's place.
	displaced := app.first && app.fraction == 1
	if displaced {
		w.used--
	}
	w.taken += int(math.Ceil(app.fraction * float64(w.remaining())))
	if app.first {
		l.setRateLimitHeaders(x)
	}
	return !displaced
}

func (l *limits) clearOtherApps() {
	for _, w := range l.windows {
		w.taken = 0
		clear(w.warned)
	}
}

// recordQuotaUsedUp records when a reply first told the client that no quota is left.
func (l *limits) recordQuotaUsedUp(x *exchange, delivered http.Header) {
	if _, ok := x.window.warned[x.token()]; !ok && delivered.Get(remainingHeader) == "0" {
		x.window.warned[x.token()] = l.options.now()
	}
}

// ignoredQuotaUsedUp reports whether the client sent this request although it had been told that no quota is left.
func (l *limits) ignoredQuotaUsedUp(x *exchange) bool {
	since, warned := x.window.warned[x.token()]
	return warned && l.options.now().Sub(since) > warningGrace
}

func (x *exchange) token() string { return x.sent.Get("Authorization") }
