package sandbox

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"time"
)

// Chaos makes a random share of requests go wrong. The zero value is off. It affects only requests that passed the checks of
// token, scope and limits, and to which no injected Fault applies.
//
// A Fault is a failure that a test asks for on a given operation. A Trouble is a kind of failure that Chaos picks at random.
type Chaos struct {
	// Seed makes the choices repeatable. Each choice depends only on the seed, on the request's operation, path and query, and on how many
	// such requests came before, so the order of unrelated requests does not matter.
	Seed uint64
	// Rate is the share of requests that go wrong, from 0 to 1.
	Rate float64
	// Troubles are the failures to choose from. Empty means all.
	// If Lags is among them, half of the writes that take effect and lose their reply lag too.
	Troubles []Trouble
	// HangFor is how long Hangs withholds a reply. Zero means until the client gives up.
	// Lag is how long Lags hides a write. The default is a second.
	HangFor, Lag time.Duration
}

// SetChaos replaces the chaos, and restarts its random sequence.
// A Rate of zero also ends every lag, and gives back the quota that SharedQuota took.
func (s *Server) SetChaos(chaos Chaos) error {
	if err := chaos.validate(); err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.chaosPicker = newChaosPicker(chaos)
	if chaos.Rate == 0 {
		s.tenant.laggingWrites = nil
		s.limits.clearOtherAppsUsage()
	}
	return nil
}

func (c Chaos) validate() error {
	// Written this way round, the test refuses NaN too.
	if inRange := c.Rate >= 0 && c.Rate <= 1; !inRange {
		return fmt.Errorf("the fault rate must be from 0 to 1, not %v", c.Rate)
	}
	if c.HangFor < 0 || c.Lag < 0 {
		return errors.New("the length of a hang or a lag cannot be negative")
	}
	for _, trouble := range c.Troubles {
		if !slices.Contains(Troubles, trouble) {
			return fmt.Errorf("%q is not a fault: use any of %v", trouble, Troubles)
		}
	}
	return nil
}

// chaosPicker decides which requests get which Trouble. requestCounts counts identical requests.
type chaosPicker struct {
	Chaos
	requestCounts map[string]int
}

func newChaosPicker(chaos Chaos) *chaosPicker {
	// Filtering the full list makes the result independent of order and duplicates in chaos.Troubles.
	chaos.Troubles = slices.DeleteFunc(slices.Clone(Troubles), func(trouble Trouble) bool {
		return len(chaos.Troubles) > 0 && !slices.Contains(chaos.Troubles, trouble)
	})
	chaos.Lag = cmp.Or(chaos.Lag, time.Second)
	return &chaosPicker{chaos, map[string]int{}}
}

// drawFault returns the fault for a request, or nil.
func (p *chaosPicker) drawFault(x *httpExchange) *requestFault {
	if p.Rate == 0 {
		return nil
	}
	// The two references are the parameters in the URL path, such as a group and then one of its members.
	request := fmt.Sprintf("%s %q %q %s", x.operation, x.pathReference, x.pathEntryReference, x.query.Encode())
	p.requestCounts[request]++
	seed := sha256.Sum256(fmt.Append(nil, p.Seed, request, p.requestCounts[request]))
	rng := rand.New(rand.NewChaCha8(seed)) //nolint:gosec // Test failures must be reproducible.

	possible := slices.DeleteFunc(slices.Clone(p.Troubles), func(trouble Trouble) bool { return !trouble.appliesTo(x) })
	if rng.Float64() >= p.Rate || len(possible) == 0 {
		return nil
	}
	return pickRandom(rng, possible...).requestFault(rng, p.Chaos)
}

func pickRandom[T jsonValue](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

type Trouble string

const (
	// Throttled answers 429, while the RateLimit headers still show quota.
	Throttled Trouble = "throttled"
	// SharedQuota has another app use part or all of the operation's remaining rate limit, just before or after the request. The
	// 429s that follow are logged in Server.LimitViolations only for a client that had been told that nothing is left.
	SharedQuota Trouble = "shared-quota"
	// FailsBefore answers 500, 502, 503 or 504 without running the operation.
	FailsBefore Trouble = "5xx-before"
	// FailsAfter lets a write take effect, and then answers as FailsBefore does.
	FailsAfter Trouble = "5xx-after"
	// Drops closes the connection, before or after the effect.
	Drops Trouble = "drop"
	// Hangs waits for Chaos.HangFor, and then closes the connection.
	Hangs Trouble = "hang"
	// ProxyPage answers with an HTML page and the status 200, 502 or 503, before or after the effect.
	ProxyPage Trouble = "proxy-page"
	// Truncates cuts the JSON of a successful reply short. Content-Length is randomly that of the cut body or of the full one.
	Truncates Trouble = "truncated"
	// RevokesToken revokes every token so far, and answers 401.
	RevokesToken Trouble = "revoked-token"
	// Lags answers a write normally, and hides it from the API's reads for Chaos.Lag.
	Lags Trouble = "lag"
	// ShiftsPage makes a page of a list, other than the first, start up to three entries early or late.
	ShiftsPage Trouble = "shifting-listing"
	// EndlessCursor makes a listing never end. Its later pages are empty or repeat the first.
	EndlessCursor Trouble = "endless-cursor"
)

var Troubles = []Trouble{
	Throttled, SharedQuota, FailsBefore, FailsAfter, Drops, Hangs, ProxyPage, Truncates, RevokesToken, Lags, ShiftsPage, EndlessCursor,
}

func (t Trouble) appliesTo(x *httpExchange) bool {
	switch t {
	case Throttled:
		return x.isSignIn() || x.quotaWindow.remaining() > 0
	case SharedQuota:
		return !x.isSignIn() && x.quotaWindow.remaining() > 0
	case RevokesToken:
		return !x.isSignIn() && !x.isSCIM
	case FailsAfter, Lags:
		return x.isWrite()
	case Truncates:
		return x.isSignIn() || x.route.method != http.MethodDelete
	case ShiftsPage:
		return x.isLaterPage()
	case EndlessCursor:
		return x.isPagedListing() && !x.isSCIM
	default:
		return true
	}
}

// requestFault chooses the random details of a trouble. A fault with TakesEffectFirst runs the operation but loses its reply.
func (t Trouble) requestFault(rng *rand.Rand, chaos Chaos) *requestFault {
	fault := &requestFault{chaosTrouble: t}
	randomBool := func() bool { return pickRandom(rng, false, true) }
	switch t {
	case Throttled:
		fault.apiErr = errRateLimit
	case SharedQuota:
		// The fraction 1 is listed twice to make it likelier.
		fault.SendsRealReply, fault.otherAppUsage = true, otherAppUsage{fraction: pickRandom(rng, 0.25, 0.5, 0.9, 1, 1), usesQuotaFirst: randomBool()}
	case FailsBefore, FailsAfter:
		fault.TakesEffectFirst = t == FailsAfter
		fault.Status = pickRandom(rng, http.StatusInternalServerError, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout)
	case Drops:
		fault.DropConnection, fault.TakesEffectFirst = true, randomBool()
	case Hangs:
		fault.Hang, fault.TakesEffectFirst, fault.hangFor = true, randomBool(), chaos.HangFor
	case ProxyPage:
		fault.TakesEffectFirst, fault.Status = randomBool(), pickRandom(rng, http.StatusOK, http.StatusBadGateway, http.StatusServiceUnavailable)
		fault.ContentType = "text/html"
		fault.Body = fmt.Sprintf("<!DOCTYPE html>\n<html><head><title>%d</title></head><body><h1>Please try again later</h1></body></html>\n", fault.Status)
	case Truncates:
		fault.Truncate, fault.truncation = true, truncation{fraction: rng.Float64(), fullContentLength: randomBool()}
	case RevokesToken:
		fault.apiErr = errUnauthorized
	case Lags:
		fault.SendsRealReply, fault.Lag = true, chaos.Lag
	case ShiftsPage:
		fault.ShiftPageBy = pickRandom(rng, -3, -2, -1, 1, 2, 3)
	case EndlessCursor:
		fault.EndlessListing, fault.endlessMode = true, endlessListingPages{repeatsFirstPage: randomBool(), changesCursor: randomBool()}
	}
	if (fault.TakesEffectFirst || fault.Truncate) && randomBool() && slices.Contains(chaos.Troubles, Lags) {
		fault.Lag = chaos.Lag
	}
	return fault
}
