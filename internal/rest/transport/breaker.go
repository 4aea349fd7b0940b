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
	// failuresToTrip is how many attempts in a row must fail.
	failuresToTrip = 10
	// timeoutWeight is how many failures an attempt that timed out counts as.
	timeoutWeight = 3
	// probeInterval is how often a tripped breaker lets one request through, to see whether the server has recovered.
	probeInterval = 10 * time.Second
)

// failureClass is a kind of failure that does not depend on the request's content, so that the next request would fail too.
type failureClass int

const (
	noFailure failureClass = iota
	// unreachable is no usable reply or a 5xx, unauthorized a 401, forbidden a 3xx or 4xx that every request of the operation would get, and throttled a 429.
	unreachable
	unauthorized
	forbidden
	throttled
)

// tripRules gives how long each class must last to trip the breaker, and whether it can trip it for all operations.
var tripRules = map[failureClass]struct {
	minDuration   time.Duration
	allOperations bool
}{
	unreachable:  {minDuration: 15 * time.Second, allOperations: true},
	unauthorized: {allOperations: true},
	forbidden:    {},
	throttled:    {minDuration: 4 * time.Minute},
}

// CircuitOpenError is the error of a request that was not sent, because those before it all failed.
type CircuitOpenError struct {
	Operation string
	// Status, ContentType and Body are those of the last failure. Status is zero if it had no reply.
	Status      int
	ContentType string
	Body        []byte
	cause       error
}

// Why returns the sentence that follows the last failure in an error message.
func (e *CircuitOpenError) Why() string {
	return "That happened many times in a row, so the run has stopped asking"
}

func (e *CircuitOpenError) Error() string { return fmt.Sprintf("%v. %s", e.cause, e.Why()) }

// failureStreak is a run of failures of one class, with no good reply in between.
type failureStreak struct {
	weight                 int
	startedAt, nextProbeAt time.Time
	operations             map[string]bool
	// openErr is set once the streak has tripped the breaker.
	openErr *CircuitOpenError
}

// everyOperation is the key of the streaks that count the failures of all operations together.
const everyOperation = ""

// breaker stops requests that are bound to fail.
type breaker struct {
	mu sync.Mutex
	// streaks is keyed by operation, such as "PATCH /users/{id}", or by everyOperation.
	streaks map[string]map[failureClass]*failureStreak
}

// check returns a *CircuitOpenError if the operation is not to be sent. With mayProbe it lets one through now and then.
func (b *breaker) check(operation string, mayProbe bool) (isProbe bool, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	now := time.Now()
	var dueForProbe []*failureStreak
	for _, key := range []string{operation, everyOperation} {
		for _, s := range b.streaks[key] {
			switch {
			case s.openErr == nil:
			case mayProbe && now.After(s.nextProbeAt):
				dueForProbe = append(dueForProbe, s)
			default:
				openErr := *s.openErr
				openErr.Operation = operation
				return false, &openErr
			}
		}
	}
	for _, s := range dueForProbe {
		// Allow for the time that this probe may take, so that no second one starts meanwhile.
		s.nextProbeAt = now.Add(probeInterval + attemptTimeout)
	}
	return len(dueForProbe) > 0, nil
}

// record ends or extends the failure streaks, according to an attempt's outcome.
func (b *breaker) record(operation string, class failureClass, resp *http.Response, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !tripRules[class].allOperations {
		delete(b.streaks, everyOperation)
	} else {
		b.extendStreak(everyOperation, operation, class, resp, err)
	}
	if class == noFailure {
		delete(b.streaks, operation)
	} else {
		b.extendStreak(operation, operation, class, resp, err)
	}
}

func (b *breaker) extendStreak(key, operation string, class failureClass, resp *http.Response, err error) {
	now := time.Now()
	if b.streaks == nil {
		b.streaks = map[string]map[failureClass]*failureStreak{}
	}
	if b.streaks[key] == nil {
		b.streaks[key] = map[failureClass]*failureStreak{}
	}
	s := b.streaks[key][class]
	if s == nil {
		s = &failureStreak{startedAt: now, operations: map[string]bool{}}
		b.streaks[key][class] = s
	}
	if s.weight++; errors.Is(err, errTimeout) {
		s.weight += timeoutWeight - 1
	}
	// The breaker for all operations trips only if at least two different operations fail.
	s.operations[operation] = true
	if s.weight < failuresToTrip || key == everyOperation && len(s.operations) < 2 || now.Sub(s.startedAt) < tripRules[class].minDuration {
		return
	}
	s.nextProbeAt, s.openErr = now.Add(probeInterval), &CircuitOpenError{cause: err}
	if resp != nil {
		s.openErr = &CircuitOpenError{
			Status: resp.StatusCode, ContentType: resp.Header.Get("Content-Type"), Body: peekBody(resp),
			cause: fmt.Errorf("the server answered %d", resp.StatusCode),
		}
	}
}

// classify returns an attempt's failure class, or false if the breaker should ignore the attempt.
func (t *clientTransport) classify(resp *http.Response, err error) (failureClass, bool) {
	if err != nil {
		f, ok := errors.AsType[*attemptError](err)
		// Transient and permanent (TLS, an oversized reply) failures both count. A cancelled or malformed request does not.
		return unreachable, ok && (f.transient || isPermanent(f.error))
	}
	switch status := resp.StatusCode; {
	case t.isServerError(resp):
		return unreachable, true
	case status == http.StatusUnauthorized:
		// The caller records a 401 later, if a new token has not helped.
		return unauthorized, false
	case status == http.StatusTooManyRequests:
		return throttled, true
	case status >= http.StatusMultipleChoices && t.opts.FailsEveryRequest != nil && t.opts.FailsEveryRequest(status, peekBody(resp)):
		return forbidden, true
	default:
		return noFailure, true
	}
}

// peekBody returns a buffered body, and leaves it to be read again.
func peekBody(resp *http.Response) []byte {
	body, _ := io.ReadAll(resp.Body) // The body is in memory, so reading cannot fail.
	resp.Body = io.NopCloser(bytes.NewReader(body))
	return body
}
