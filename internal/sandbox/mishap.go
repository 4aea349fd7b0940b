package sandbox

import (
	"cmp"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// mishap is what befalls one request: a Fault, with the particulars that only Chaos varies.
type mishap struct {
	Fault
	// trouble is empty for an injected fault.
	trouble Trouble
	// refusal is answered as by the API itself, with its headers.
	refusal *apiError
	rival   rival
	hangFor time.Duration
	cut     cut
	chain   chain
}

// cut is how a reply is truncated.
type cut struct {
	// kept is the share of the body that is sent.
	kept           float64
	announcesWhole bool
}

// settle runs a request that has been admitted, through whatever befalls it. The mutex must be held.
func (s *Server) settle(x *exchange) outcome {
	m := cmp.Or(s.dueFault(x), s.lottery.draw(x), &mishap{Fault: Fault{Answers: true}})
	if m.trouble == RevokesToken {
		s.authority.revoke()
	}
	if m.trouble == SharedQuota && !s.limits.share(x, m.rival) {
		m.refusal = errRateLimit
	}

	result := outcome{header: x.header, trouble: m.trouble}
	switch {
	case m.refusal != nil:
		result.reply = errorReply(m.refusal)
	case m.losesReply():
		if m.AfterEffect {
			s.perform(x, m)
		}
		return m.inPlaceOfReply()
	default:
		result.reply = s.perform(x, m)
		if m.Truncate && result.succeeded() && len(result.body) > 0 {
			return m.cut.applyTo(result)
		}
		result.trouble = m.metBy(result.reply)
	}
	return result
}

// perform gives a request its effect, and returns the true reply.
func (s *Server) perform(x *exchange, m *mishap) reply {
	if x.isSignIn() {
		return s.authority.grant(x.sent, x.body)
	}
	if x.isWrite() {
		return x.runLagging(m.Lag)
	}
	x.shift = m.Shift
	if m.Endless {
		x.derail = &m.chain
	}
	return x.runBehindLags()
}

// metBy names the trouble of a request whose true reply went out whole. Most troubles need a success to work on.
func (m *mishap) metBy(r reply) Trouble {
	switch {
	case m.trouble == SharedQuota || r.succeeded() && !m.Truncate:
		return m.trouble
	case m.trouble == Truncates && r.succeeded() && m.Lag > 0:
		return Lags
	default:
		return ""
	}
}

func (m *mishap) losesReply() bool {
	return m.Drop || m.Hang || !m.Answers && !m.Truncate && !m.Endless && m.Shift == 0
}

func (m *mishap) inPlaceOfReply() outcome {
	if m.Drop || m.Hang {
		return outcome{drop: m.Drop, hang: m.Hang, hangFor: m.hangFor, trouble: m.trouble}
	}
	status := cmp.Or(m.Status, http.StatusInternalServerError)
	body := []byte(m.Body)
	if m.Body == "" && status >= http.StatusBadRequest {
		code := strings.ToUpper(strings.ReplaceAll(http.StatusText(status), " ", "_"))
		body = errorReply(&apiError{status, code, "injected fault"}).body
	}
	return outcome{reply: reply{status, cmp.Or(m.ContentType, jsonType), body}, trouble: m.trouble}
}

func (c cut) applyTo(result outcome) outcome {
	whole := len(result.body)
	result.body, result.truncated = result.body[:max(int(c.kept*float64(whole)), 1)], true
	announced := len(result.body)
	if c.announcesWhole {
		announced = whole
	}
	result.header.Set("Content-Length", strconv.Itoa(announced))
	return result
}
