package sandbox

import (
	"cmp"
	"time"
)

const everyOperation = "*"

// Fault makes calls of one operation fail. It meets only calls that passed the checks of token, scope and limits.
type Fault struct {
	// Operation is as in Request, or "*" for every operation but the sign-in.
	Operation string
	// Skip matching calls go through, and then Times calls fail: one if Times is 0, and all if it is negative.
	Skip, Times int
	// AfterEffect lets the operation take effect first, so that only its reply is lost.
	AfterEffect bool
	// Status is 500 by default.
	Status int
	// Body is by default an error in the API's shape if Status is an error, and ContentType that of JSON.
	Body, ContentType string
	// Drop closes the connection without a reply.
	Drop bool
	// Hang withholds the reply until the client gives up or the server closes.
	Hang bool
	// Answers lets the operation take effect and sends its true reply. Truncate, Shift and Endless imply it.
	Answers bool
	// Lag hides a write that took effect, by AfterEffect or Answers, from the API's reads for so long.
	Lag time.Duration
	// Truncate sends only the first half of a successful reply's JSON, with a Content-Length to match.
	Truncate bool
	// Shift starts a page so many entries late, or early if it is negative.
	// A listing's first page cannot shift: it counts towards Skip, and not towards Times.
	Shift int
	// Endless gives a page a cursor whose chain never ends: each page repeats the first, under a new cursor.
	Endless bool
}

// Inject adds a fault. Where several match a call, the earliest that is due takes it.
func (s *Server) Inject(fault Fault) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	fault.Times = cmp.Or(fault.Times, 1)
	s.faults = append(s.faults, &fault)
}

// ClearFaults removes every fault.
func (s *Server) ClearFaults() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.faults = nil
}

// dueFault returns what an injected fault makes of a request, or nil.
func (s *Server) dueFault(x *exchange) *mishap {
	for _, fault := range s.faults {
		matches := fault.Operation == x.operation || fault.Operation == everyOperation && !x.isSignIn()
		if !matches || fault.Times == 0 {
			continue
		}
		if fault.Skip > 0 {
			fault.Skip--
			continue
		}
		if fault.Shift != 0 && !x.isLaterPage() {
			continue
		}
		if fault.Times > 0 {
			fault.Times--
		}
		return &mishap{Fault: *fault, cut: cut{kept: 0.5}, chain: chain{repeats: true, advances: true}}
	}
	return nil
}
