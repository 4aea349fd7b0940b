package sandbox

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
)

// Trouble is one way in which Chaos makes a request go wrong.
type Trouble string

const (
	// Throttled answers 429, while the RateLimit headers still show quota.
	Throttled Trouble = "throttled"
	// SharedQuota has another app use part or all of what is left of the operation's window, just before or after the
	// request. The 429s that follow count as broken limits only for a client that had been told that nothing is left.
	SharedQuota Trouble = "shared-quota"
	// FailsBefore answers 500, 502, 503 or 504 before the effect.
	FailsBefore Trouble = "5xx-before"
	// FailsAfter lets a write take effect, and then answers as FailsBefore does.
	FailsAfter Trouble = "5xx-after"
	// Drops closes the connection, before or after the effect.
	Drops Trouble = "drop"
	// Hangs is Drops after a wait of Chaos.HangFor.
	Hangs Trouble = "hang"
	// ProxyPage answers with an HTML page and the status 200, 502 or 503, before or after the effect.
	ProxyPage Trouble = "proxy-page"
	// Truncates cuts the JSON of a successful reply short. Content-Length is that of the part, or that of the whole.
	Truncates Trouble = "truncated"
	// RevokesToken revokes every token so far, and answers 401.
	RevokesToken Trouble = "revoked-token"
	// Lags answers a write truthfully, and hides it from the API's reads for Chaos.Lag.
	Lags Trouble = "lag"
	// Shifts starts a page after the first up to three entries early or late.
	Shifts Trouble = "shifting-listing"
	// EndlessCursor gives a page a cursor whose chain never ends. Its pages are empty or repeat the first.
	EndlessCursor Trouble = "endless-cursor"
)

// Troubles lists every Trouble.
var Troubles = []Trouble{
	Throttled, SharedQuota, FailsBefore, FailsAfter, Drops, Hangs, ProxyPage, Truncates, RevokesToken, Lags, Shifts, EndlessCursor,
}

func (t Trouble) appliesTo(x *exchange) bool {
	switch t {
	case Throttled:
		return x.isSignIn() || x.window.remaining() > 0
	case SharedQuota:
		return !x.isSignIn() && x.window.remaining() > 0
	case RevokesToken:
		return !x.isSignIn() && !x.scim
	case FailsAfter, Lags:
		return x.isWrite()
	case Truncates:
		return x.isSignIn() || x.route.method != http.MethodDelete
	case Shifts:
		return x.isLaterPage()
	case EndlessCursor:
		return x.isPage() && !x.scim
	default:
		return true
	}
}

// mishap draws the particulars of a trouble.
func (t Trouble) mishap(dice *rand.Rand, chaos Chaos) *mishap {
	m := &mishap{trouble: t}
	toss := func() bool { return pick(dice, false, true) }
	switch t {
	case Throttled:
		m.refusal = errRateLimit
	case SharedQuota:
		m.Answers, m.rival = true, rival{share: pick(dice, 0.25, 0.5, 0.9, 1, 1), first: toss()}
	case FailsBefore, FailsAfter:
		m.AfterEffect = t == FailsAfter
		m.Status = pick(dice, http.StatusInternalServerError, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout)
	case Drops:
		m.Drop, m.AfterEffect = true, toss()
	case Hangs:
		m.Hang, m.AfterEffect, m.hangFor = true, toss(), chaos.HangFor
	case ProxyPage:
		m.AfterEffect, m.Status = toss(), pick(dice, http.StatusOK, http.StatusBadGateway, http.StatusServiceUnavailable)
		m.ContentType = "text/html"
		m.Body = fmt.Sprintf("<!DOCTYPE html>\n<html><head><title>%d</title></head><body><h1>Please try again later</h1></body></html>\n", m.Status)
	case Truncates:
		m.Truncate, m.cut = true, cut{kept: dice.Float64(), announcesWhole: toss()}
	case RevokesToken:
		m.refusal = errUnauthorized
	case Lags:
		m.Answers, m.Lag = true, chaos.Lag
	case Shifts:
		m.Shift = pick(dice, -3, -2, -1, 1, 2, 3)
	case EndlessCursor:
		m.Endless, m.chain = true, chain{repeats: toss(), advances: toss()}
	}
	if (m.AfterEffect || m.Truncate) && toss() && slices.Contains(chaos.Troubles, Lags) {
		m.Lag = chaos.Lag
	}
	return m
}
