package transport

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"sync"
	"time"
)

// Terraform carries on with every other resource after one has failed. Without a circuit breaker, thousands would each wait for the same failure in turn.
const (
	// haltAfter is how many attempts in a row must fail.
	haltAfter = 10
	// timeoutWeight is how many failures an attempt that timed out counts as.
	timeoutWeight = 3
	// probeEvery is how often a tripped breaker lets one request through, to see whether the server has recovered.
	probeEvery = 10 * time.Second
)

// failureClass is a kind of failure that does not depend on the request's content, so that the next request would fail too.
type failureClass int

const (
	noFailure failureClass = iota
	// unreachable is no usable reply or a 5xx, unauthorized a 401, forbidden what Options.RefusesAll recognises, and throttled a 429.
	unreachable
	unauthorized
	forbidden
	throttled
)

// failureClasses gives how long each class must last to trip the breaker, and whether it can trip it for all operations.
var failureClasses = map[failureClass]struct {
	minDuration   time.Duration
	allOperations bool
}{
	unreachable:  {minDuration: 15 * time.Second, allOperations: true},
	unauthorized: {allOperations: true},
	forbidden:    {},
	throttled:    {minDuration: 4 * time.Minute},
}

// Halt is the error of a request that was not sent, because those before it all failed.
type Halt struct {
	Operation string
	// Status, ContentType and Body are those of the last failure. Status is zero if it had no reply.
	Status      int
	ContentType string
	Body        []byte
	cause       error
}

// Why says why the request was not sent.
func (h *Halt) Why() string {
	return "That happened many times in a row, so the run has stopped asking"
}

func (h *Halt) Error() string { return fmt.Sprintf("%v. %s", h.cause, h.Why()) }

// streak is a run of failures of one class, with no good reply in between.
type streak struct {
	weight       int
	since, probe time.Time
	operations   map[string]bool
	// halt is set once the streak is long enough.
	halt *Halt
}

// breaker is a circuit breaker: it stops requests that are bound to fail.
type breaker struct {
	mu sync.Mutex
	// streaks are by operation. Those of all operations together are under "".
	streaks map[string]map[failureClass]*streak
}

// check returns a *Halt if the operation is not to be sent. With mayProbe it lets one through now and then.
func (b *breaker) check(operation string, mayProbe bool) (probing bool, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	now := time.Now()
	var due []*streak
	for _, key := range []string{operation, ""} {
		for _, s := range b.streaks[key] {
			switch {
			case s.halt == nil:
			case mayProbe && now.After(s.probe):
				due = append(due, s)
			default:
				halt := *s.halt
				halt.Operation = operation
				return false, &halt
			}
		}
	}
	for _, s := range due {
		// Allow for the time that this probe may take, so that no second one starts meanwhile.
		s.probe = now.Add(probeEvery + attemptTimeout)
	}
	return len(due) > 0, nil
}

// record ends or extends the failure streaks, according to an attempt's outcome.
func (b *breaker) record(operation string, class failureClass, resp *http.Response, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !failureClasses[class].allOperations {
		delete(b.streaks, "")
	} else {
		b.extend("", operation, class, resp, err)
	}
	if class == noFailure {
		delete(b.streaks, operation)
	} else {
		b.extend(operation, operation, class, resp, err)
	}
}

func (b *breaker) extend(key, operation string, class failureClass, resp *http.Response, err error) {
	now := time.Now()
	if b.streaks == nil {
		b.streaks = map[string]map[failureClass]*streak{}
	}
	if b.streaks[key] == nil {
		b.streaks[key] = map[failureClass]*streak{}
	}
	s := b.streaks[key][class]
	if s == nil {
		s = &streak{since: now, operations: map[string]bool{}}
		b.streaks[key][class] = s
	}
	if s.weight++; errors.Is(err, errTimeout) {
		s.weight += timeoutWeight - 1
	}
	// The breaker for all operations (key "") trips only if at least two different operations fail.
	s.operations[operation] = true
	if s.weight < haltAfter || key == "" && len(s.operations) < 2 || now.Sub(s.since) < failureClasses[class].minDuration {
		return
	}
	s.probe, s.halt = now.Add(probeEvery), &Halt{cause: err}
	if resp != nil {
		s.halt = &Halt{Status: resp.StatusCode, ContentType: resp.Header.Get("Content-Type"), Body: peekBody(resp), cause: fmt.Errorf("the server answered %d", resp.StatusCode)}
	}
}

// classify returns an attempt's failure class, or false if the breaker should ignore the attempt.
func (s *clientTransport) classify(resp *http.Response, err error) (failureClass, bool) {
	if err != nil {
		f, ok := errors.AsType[*failure](err)
		// A permanent failure is one of TLS, or a reply that is too large. A cancelled or malformed request is neither that nor transient.
		return unreachable, ok && (f.transient || isPermanent(f.error))
	}
	switch status := resp.StatusCode; {
	case s.isServerError(resp):
		return unreachable, true
	case status == http.StatusUnauthorized:
		// The caller records a 401 later, if a new token has not helped.
		return unauthorized, false
	case status == http.StatusTooManyRequests:
		return throttled, true
	case status >= http.StatusMultipleChoices && s.opts.RefusesAll != nil && s.opts.RefusesAll(status, peekBody(resp)):
		return forbidden, true
	default:
		return noFailure, true
	}
}

// peekBody returns a buffered body, and leaves it to be read again.
func peekBody(resp *http.Response) []byte {
	body, _ := io.ReadAll(resp.Body) // It is in memory.
	resp.Body = io.NopCloser(bytes.NewReader(body))
	return body
}
