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
	// The two rate limits are requests per operation and minute.
	paidPlanRateLimit   = 240
	freePlanRateLimit   = 60
	maxInFlight         = 5
	newMembersPerSecond = 10
)

var errRateLimit = &apiError{http.StatusTooManyRequests, "TOO_MANY_REQUESTS", "API rate limit exceeded"}

// limits enforces the vendor's limits on request rate and concurrency, and logs each violation. It uses real time, not the tenant's simulated date.
type limits struct {
	options  Options
	windows  map[string]*quotaWindow
	inFlight int
	// recentMemberCreates holds when each member create of the last second arrived.
	recentMemberCreates []time.Time
	// lastTeamWrite holds when the last write to each team tree arrived.
	lastTeamWrite map[writeLock]time.Time
	heldLocks     map[writeLock]bool
	violations    []string
}

func newLimits(options Options) *limits {
	return &limits{options: options, windows: map[string]*quotaWindow{}, lastTeamWrite: map[writeLock]time.Time{}, heldLocks: map[writeLock]bool{}}
}

// LimitViolations describes each request that was refused for exceeding one of the vendor's limits.
func (s *Server) LimitViolations() []string { return s.readLog(&s.limits.violations) }

// writeLock names what a write needs exclusive use of while it is in flight. Other requests have the zero value.
type writeLock struct{ noun, id string }

// teamTreeNoun is the noun of a lock on all the teams of one domain.
const teamTreeNoun = "team tree"

// writeLock returns the lock that c needs. A call is one operation on the tenant, and an httpExchange embeds the one that it carries.
func (c *call) writeLock() writeLock {
	r := c.route
	switch {
	case r.method == http.MethodGet || r.pathSuffix == orgChartRestrictionPath:
		return writeLock{}
	// A create has no object in its path, so the domain is the body's.
	case r.resourceType == teams:
		return writeLock{teamTreeNoun, strconv.Itoa(cmp.Or(c.pathObject().integer("domainId"), c.bodyDomain()))}
	}
	noun := map[*resourceType]string{members: "member", groups: "group"}[r.resourceType]
	if id := c.pathObject().text(r.resourceType.idProperty); noun != "" && id != "" {
		return writeLock{noun, id}
	}
	return writeLock{}
}

// admit checks a request against every limit, and counts it as in flight until release is called.
func (l *limits) admit(x *httpExchange) (release func(), err error) {
	operation, lock, apiErr := x.operation, x.writeLock(), errRateLimit
	var violation string
	switch allowed := l.consumeQuota(x); {
	// Another app used part of the quota, so the client is at fault only if it had been told that none was left.
	case !allowed && x.quotaWindow.usedByOtherApps > 0:
		if !l.ignoredQuotaUsedUp(x) {
			return nil, apiErr
		}
		violation = "a request after RateLimit-Remaining: 0"
	case !allowed:
		violation = fmt.Sprintf("more than %d requests in %s", l.options.RateLimit, l.options.RateWindow)
	case l.inFlight >= maxInFlight:
		violation = fmt.Sprintf("more than %d requests in flight", maxInFlight)
	// A write to members with no path suffix is a create.
	case x.isWrite() && x.route.resourceType == members && x.route.pathSuffix == "" && !l.admitCreate():
		violation = fmt.Sprintf("more than %d new members a second", newMembersPerSecond)
	case l.heldLocks[lock]:
		violation = "overlapping writes to " + lock.noun + " " + lock.id
		apiErr = &apiError{http.StatusConflict, "CONFLICT", "another write to this " + lock.noun + " is in progress"}
	case lock.noun == teamTreeNoun && !l.admitTeamWrite(lock):
		violation = fmt.Sprintf("team writes less than %s apart in domain %s", l.options.TeamWriteGap, lock.id)
	}
	if violation != "" {
		l.violations = append(l.violations, operation+": "+violation)
		return nil, apiErr
	}

	l.inFlight++
	if lock != (writeLock{}) {
		l.heldLocks[lock] = true
	}
	return func() {
		l.inFlight--
		delete(l.heldLocks, lock)
	}, nil
}

func (l *limits) admitTeamWrite(tree writeLock) bool {
	now := l.options.realNow()
	if now.Before(l.lastTeamWrite[tree].Add(l.options.TeamWriteGap)) {
		return false
	}
	l.lastTeamWrite[tree] = now
	return true
}

func (l *limits) admitCreate() bool {
	now := l.options.realNow()
	l.recentMemberCreates = slices.DeleteFunc(l.recentMemberCreates, func(arrival time.Time) bool { return now.Sub(arrival) >= time.Second })
	if len(l.recentMemberCreates) >= newMembersPerSecond {
		return false
	}
	l.recentMemberCreates = append(l.recentMemberCreates, now)
	return true
}

const (
	remainingHeader = "RateLimit-Remaining"
	// warningGrace allows for requests that were already in flight when the client was told that no quota is left.
	warningGrace = time.Second
)

// quotaWindow is one operation's quota until its reset.
type quotaWindow struct {
	end                                  time.Time
	limit, usedByClient, usedByOtherApps int
	// toldUsedUpAt holds when each access token was first told that no quota is left. It is per token, since another client has not seen that reply.
	toldUsedUpAt map[string]time.Time
}

func (w *quotaWindow) remaining() int { return w.limit - w.usedByClient - w.usedByOtherApps }

// consumeQuota takes one request from the operation's window, if any is left, and sets the rate limit headers.
func (l *limits) consumeQuota(x *httpExchange) bool {
	w := l.windows[x.operation]
	if now := l.options.realNow(); w == nil || !now.Before(w.end) {
		w = &quotaWindow{end: now.Add(l.options.RateWindow), limit: l.options.RateLimit, toldUsedUpAt: map[string]time.Time{}}
		l.windows[x.operation] = w
	}
	allowed := w.remaining() > 0
	if allowed {
		w.usedByClient++
	}
	x.quotaWindow = w
	l.setRateLimitHeaders(x)
	return allowed
}

func (l *limits) setRateLimitHeaders(x *httpExchange) {
	w := x.quotaWindow
	x.replyHeader.Set("RateLimit-Limit", strconv.Itoa(w.limit))
	x.replyHeader.Set(remainingHeader, strconv.Itoa(w.remaining()))
	x.replyHeader.Set("RateLimit-Used", strconv.Itoa(w.usedByClient+w.usedByOtherApps))
	x.replyHeader.Set("RateLimit-Reset", strconv.Itoa(max(int(math.Ceil(w.end.Sub(l.options.realNow()).Seconds())), 0)))
}

// otherAppUsage describes how another app of the domain uses the quota that it shares with the client.
type otherAppUsage struct {
	// fraction is the share of the remaining quota that the app uses.
	fraction float64
	// usesQuotaFirst makes the app use its share before the request arrives. Otherwise the reply's headers do not show that use yet.
	usesQuotaFirst bool
}

// chargeOtherApp lets another app use quota in an admitted request's window, and says whether that request still fits.
func (l *limits) chargeOtherApp(x *httpExchange, app otherAppUsage) bool {
	w := x.quotaWindow
	// An app that came first and used all of the quota also took this request's place.
	displaced := app.usesQuotaFirst && app.fraction == 1
	if displaced {
		w.usedByClient--
	}
	w.usedByOtherApps += int(math.Ceil(app.fraction * float64(w.remaining())))
	if app.usesQuotaFirst {
		l.setRateLimitHeaders(x)
	}
	return !displaced
}

func (l *limits) clearOtherAppsUsage() {
	for _, w := range l.windows {
		w.usedByOtherApps = 0
		clear(w.toldUsedUpAt)
	}
}

// recordIfToldQuotaUsedUp records when a reply first told the client that no quota is left.
func (l *limits) recordIfToldQuotaUsedUp(x *httpExchange, delivered http.Header) {
	if _, ok := x.quotaWindow.toldUsedUpAt[x.token()]; !ok && delivered.Get(remainingHeader) == "0" {
		x.quotaWindow.toldUsedUpAt[x.token()] = l.options.realNow()
	}
}

// ignoredQuotaUsedUp reports whether the client sent this request although it had been told that no quota is left.
func (l *limits) ignoredQuotaUsedUp(x *httpExchange) bool {
	since, warned := x.quotaWindow.toldUsedUpAt[x.token()]
	return warned && l.options.realNow().Sub(since) > warningGrace
}

func (x *httpExchange) token() string { return x.requestHeader.Get("Authorization") }
