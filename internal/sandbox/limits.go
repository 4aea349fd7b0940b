package sandbox

import (
	"cmp"
	"fmt"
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

var errRateLimit = &apiError{http.StatusTooManyRequests, "TOO_MANY_REQUESTS", "API rate limit exceeded"}

type limits struct {
	options  Options
	windows  map[string]*window
	inFlight int
	// creates holds when each member create of the last second arrived.
	creates []time.Time
	// teamWrites holds when the last write to each team tree arrived.
	teamWrites map[claim]time.Time
	writing    map[claim]bool
	broken     []string
}

func newLimits(options Options) *limits {
	return &limits{options: options, windows: map[string]*window{}, teamWrites: map[claim]time.Time{}, writing: map[claim]bool{}}
}

// BrokenLimits describes each request that was refused for exceeding one of the vendor's limits.
func (s *Server) BrokenLimits() []string { return s.readLog(&s.limits.broken) }

// claim is what a write needs to itself while it is in flight. Other requests have the zero claim.
type claim struct{ noun, id string }

// teamTree is the noun of a claim on all the teams of one domain.
const teamTree = "team tree"

func (c *call) claim() claim {
	r := c.route
	switch {
	case r.method == http.MethodGet || r.suffix == restrictionPath:
		return claim{}
	case r.kind == teams:
		return claim{teamTree, strconv.Itoa(cmp.Or(c.addressed().integer("domainId"), c.bodyDomain()))}
	}
	noun := map[*kind]string{members: "member", groups: "group"}[r.kind]
	if id := c.addressed().text(r.kind.idKey); noun != "" && id != "" {
		return claim{noun, id}
	}
	return claim{}
}

// admit counts a request in.
func (l *limits) admit(x *exchange) (release func(), err error) {
	operation, wanted, refusal := x.operation, x.claim(), errRateLimit
	var breach string
	switch allowed := l.spend(x); {
	case !allowed && x.window.taken > 0:
		if !l.ignoredWarning(x) {
			return nil, refusal
		}
		breach = "a request after RateLimit-Remaining: 0"
	case !allowed:
		breach = fmt.Sprintf("more than %d requests in %s", l.options.RateLimit, l.options.RateWindow)
	case l.inFlight >= maxInFlight:
		breach = fmt.Sprintf("more than %d requests in flight", maxInFlight)
	case x.isWrite() && x.route.kind == members && x.route.suffix == "" && !l.admitCreate():
		breach = fmt.Sprintf("more than %d new members a second", newMembersPerSecond)
	case l.writing[wanted]:
		breach = "overlapping writes to " + wanted.noun + " " + wanted.id
		refusal = &apiError{http.StatusConflict, "CONFLICT", "another write to this " + wanted.noun + " is in progress"}
	case wanted.noun == teamTree && !l.admitTeamWrite(wanted):
		breach = fmt.Sprintf("team writes less than %s apart in domain %s", l.options.TeamWriteGap, wanted.id)
	}
	if breach != "" {
		l.broken = append(l.broken, operation+": "+breach)
		return nil, refusal
	}

	l.inFlight++
	if wanted != (claim{}) {
		l.writing[wanted] = true
	}
	return func() {
		l.inFlight--
		delete(l.writing, wanted)
	}, nil
}

func (l *limits) admitTeamWrite(tree claim) bool {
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
