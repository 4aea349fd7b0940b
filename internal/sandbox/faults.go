package sandbox

import (
	"cmp"
	"net/http"
	"strconv"
	"strings"
	"time"
)

const everyOperation = "*"

// EveryCall, as a Fault's Times, makes the fault last until it is cleared.
const EveryCall = -1

// Fault makes calls of one operation fail. It affects only calls that passed the checks of token, scope and limits.
// A test injects a Fault on purpose, whereas Chaos fails requests at random, each with a kind of failure called a Trouble.
type Fault struct {
	// Operation is a method and a path pattern, such as "PATCH /users/{id}", or "*" for every operation but the sign-in.
	Operation string
	// The first SkipCalls matching calls succeed, and the next Times calls fail: one if Times is 0, and all if it is negative.
	SkipCalls, Times int
	// TakesEffectFirst lets the operation take effect first, so that only its reply is lost.
	TakesEffectFirst bool
	// Status is 500 by default.
	Status int
	// Body defaults to an error in the API's format if Status is an error. ContentType defaults to JSON.
	Body, ContentType string
	// DropConnection closes the connection without a reply.
	DropConnection bool
	// Hang withholds the reply until the client gives up or the server closes.
	Hang bool
	// SendsRealReply lets the operation take effect and sends its real reply. Truncate, ShiftPageBy and EndlessListing imply it.
	SendsRealReply bool
	// Lag is how long the API's reads do not show a write that took effect through TakesEffectFirst or SendsRealReply.
	Lag time.Duration
	// Truncate sends only the first half of a successful reply's JSON, with a Content-Length to match.
	Truncate bool
	// ShiftPageBy makes a page of a list start this many entries late, or early if it is negative. A first page cannot shift: it
	// counts towards SkipCalls, but not towards Times.
	ShiftPageBy int
	// EndlessListing makes a listing never end: each later page repeats the first, under a new cursor.
	EndlessListing bool
}

// Inject adds a fault. Where several match a call, the earliest whose SkipCalls is used up applies.
func (s *Server) Inject(fault Fault) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	fault.Times = cmp.Or(fault.Times, 1)
	s.injectedFaults = append(s.injectedFaults, &fault)
}

func (s *Server) ClearFaults() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.injectedFaults = nil
}

// dueFault returns the injected fault that applies to a request, or nil.
func (s *Server) dueFault(x *httpExchange) *requestFault {
	for _, fault := range s.injectedFaults {
		matches := fault.Operation == x.operation || fault.Operation == everyOperation && !x.isSignIn()
		if !matches || fault.Times == 0 {
			continue
		}
		if fault.SkipCalls > 0 {
			fault.SkipCalls--
			continue
		}
		if fault.ShiftPageBy != 0 && !x.isLaterPage() {
			continue
		}
		if fault.Times > 0 {
			fault.Times--
		}
		return &requestFault{Fault: *fault, truncation: truncation{fraction: 0.5}, endlessMode: endlessListingPages{repeatsFirstPage: true, changesCursor: true}}
	}
	return nil
}

// requestFault is what goes wrong with one request: a Fault, plus the details that only Chaos varies.
type requestFault struct {
	Fault
	// chaosTrouble is empty for an injected fault.
	chaosTrouble Trouble
	// apiErr is sent as the API's own error, with the rate limit headers.
	apiErr        *apiError
	otherAppUsage otherAppUsage
	hangFor       time.Duration
	truncation    truncation
	endlessMode   endlessListingPages
}

// truncation says what fraction of a body is sent, and whether Content-Length is still that of the full body.
type truncation struct {
	fraction          float64
	fullContentLength bool
}

// respond runs a request that passed the checks of token and limits, and applies any fault. The caller holds the mutex.
func (s *Server) respond(x *httpExchange) outcome {
	// The last choice, which only sends the real reply, stands for no fault at all.
	fault := cmp.Or(s.dueFault(x), s.chaosPicker.drawFault(x), &requestFault{Fault: Fault{SendsRealReply: true}})
	if fault.chaosTrouble == RevokesToken {
		s.tokenIssuer.revoke()
	}
	// Another app uses some of the rate limit. The request gets a 429 if it then no longer fits.
	if fault.chaosTrouble == SharedQuota && !s.limits.chargeOtherApp(x, fault.otherAppUsage) {
		fault.apiErr = errRateLimit
	}

	result := outcome{header: x.replyHeader, chaosTrouble: fault.chaosTrouble}
	switch {
	case fault.apiErr != nil:
		result.reply = errorReply(fault.apiErr)
	case fault.losesReply():
		if fault.TakesEffectFirst {
			s.runOperation(x, fault)
		}
		return fault.failureOutcome()
	default:
		result.reply = s.runOperation(x, fault)
		if fault.Truncate && result.succeeded() && len(result.body) > 0 {
			return fault.truncation.applyTo(result)
		}
		result.chaosTrouble = fault.reportedTrouble(result.reply)
	}
	return result
}

func (s *Server) runOperation(x *httpExchange, fault *requestFault) reply {
	if x.isSignIn() {
		return s.tokenIssuer.answerTokenRequest(x.requestHeader, x.body)
	}
	s.tenant.eraseExpiredMembers()
	if x.isWrite() {
		return x.runLaggingWrite(fault.Lag)
	}
	x.pageShiftFault = fault.ShiftPageBy
	if fault.EndlessListing {
		x.endlessPagingFault = &fault.endlessMode
	}
	return x.runReadWithoutLaggingWrites()
}

// reportedTrouble returns the trouble to log for a real reply that was sent in full, or "" if the trouble had no effect, as on most error replies.
func (fault *requestFault) reportedTrouble(r reply) Trouble {
	switch {
	case fault.chaosTrouble == SharedQuota || r.succeeded() && !fault.Truncate:
		return fault.chaosTrouble
	// The reply had no body to truncate, so only the lag took effect.
	case fault.chaosTrouble == Truncates && r.succeeded() && fault.Lag > 0:
		return Lags
	default:
		return ""
	}
}

// losesReply reports whether the client gets a made-up failure, or nothing, in place of the operation's real reply.
func (fault *requestFault) losesReply() bool {
	return fault.DropConnection || fault.Hang || !fault.SendsRealReply && !fault.Truncate && !fault.EndlessListing && fault.ShiftPageBy == 0
}

func (fault *requestFault) failureOutcome() outcome {
	if fault.DropConnection || fault.Hang {
		return outcome{drop: fault.DropConnection, hang: fault.Hang, hangFor: fault.hangFor, chaosTrouble: fault.chaosTrouble}
	}
	status := cmp.Or(fault.Status, http.StatusInternalServerError)
	body := []byte(fault.Body)
	if fault.Body == "" && status >= http.StatusBadRequest {
		code := strings.ToUpper(strings.ReplaceAll(http.StatusText(status), " ", "_"))
		body = errorReply(&apiError{status, code, "injected fault"}).body
	}
	return outcome{reply: reply{status, cmp.Or(fault.ContentType, jsonType), body}, chaosTrouble: fault.chaosTrouble}
}

func (c truncation) applyTo(result outcome) outcome {
	fullLength := len(result.body)
	result.body, result.truncated = result.body[:max(int(c.fraction*float64(fullLength)), 1)], true
	contentLength := len(result.body)
	if c.fullContentLength {
		contentLength = fullLength
	}
	result.header.Set("Content-Length", strconv.Itoa(contentLength))
	return result
}
