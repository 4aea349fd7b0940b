package sandbox

import (
	"cmp"
	"net/http"
	"strings"
)

// Fault makes calls of one operation fail. It meets only calls that passed the checks of token, scope and limits.
type Fault struct {
	// Operation is as in Request.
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

func (s *Server) withFaults(operation string, run func() outcome) outcome {
	for _, fault := range s.faults {
		if fault.Operation != operation || fault.Times == 0 {
			continue
		}
		if fault.Skip > 0 {
			fault.Skip--
			continue
		}
		if fault.Times > 0 {
			fault.Times--
		}
		if fault.AfterEffect {
			run()
		}
		return fault.outcome()
	}
	return run()
}

func (f *Fault) outcome() outcome {
	if f.Drop || f.Hang {
		return outcome{drop: f.Drop, hang: f.Hang}
	}
	status := cmp.Or(f.Status, http.StatusInternalServerError)
	body := []byte(f.Body)
	if f.Body == "" && status >= http.StatusBadRequest {
		code := strings.ToUpper(strings.ReplaceAll(http.StatusText(status), " ", "_"))
		body = errorReply(&apiError{status, code, "injected fault"}).body
	}
	return outcome{reply: reply{status, cmp.Or(f.ContentType, jsonType), body}}
}
