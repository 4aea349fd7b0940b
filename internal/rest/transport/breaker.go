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

// Terraform goes on to every other resource after one has failed. Without a
// breaker, each of thousands would wait for the same failure in turn.
const (
	// haltAfter is how many attempts in a row must fail.
	haltAfter = 10
	// timeoutWeight is how many failures an attempt that timed out counts as.
	timeoutWeight = 3
	// probeEvery is how often a request is let through a halt, to see whether it is over.
	probeEvery = 10 * time.Second
)

// trouble is a way for an attempt to fail that has nothing to do with what it asked.
type trouble int

const (
	noTrouble trouble = iota
	unreachable
	unauthorized
	forbidden
	throttled
)

// troubles says how long each must have lasted, and whether it can concern all operations alike.
var troubles = map[trouble]struct {
	patience time.Duration
	general  bool
}{
	unreachable:  {patience: 15 * time.Second, general: true},
	unauthorized: {general: true},
	forbidden:    {},
	throttled:    {patience: 4 * time.Minute},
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

// streak is a run of one trouble, with no good reply in between.
type streak struct {
	weight       int
	since, probe time.Time
	operations   map[string]bool
	// halt is set once the streak is long enough.
	halt *Halt
}

// breaker stops requests that are bound to fail.
type breaker struct {
	mu sync.Mutex
	// streaks are by operation. Those of all operations together are under "".
	streaks map[string]map[trouble]*streak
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
		s.probe = now.Add(probeEvery + attemptTimeout)
	}
	return len(due) > 0, nil
}

// record takes in the outcome of an attempt.
func (b *breaker) record(operation string, kind trouble, resp *http.Response, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !troubles[kind].general {
		delete(b.streaks, "")
	} else {
		b.extend("", operation, kind, resp, err)
	}
	if kind == noTrouble {
		delete(b.streaks, operation)
	} else {
		b.extend(operation, operation, kind, resp, err)
	}
}

func (b *breaker) extend(key, operation string, kind trouble, resp *http.Response, err error) {
	now := time.Now()
	if b.streaks == nil {
		b.streaks = map[string]map[trouble]*streak{}
	}
	if b.streaks[key] == nil {
		b.streaks[key] = map[trouble]*streak{}
	}
	s := b.streaks[key][kind]
	if s == nil {
		s = &streak{since: now, operations: map[string]bool{}}
		b.streaks[key][kind] = s
	}
	if s.weight++; errors.Is(err, errTimeout) {
		s.weight += timeoutWeight - 1
	}
	// One operation that is down says nothing of the others.
	s.operations[operation] = true
	if s.weight < haltAfter || key == "" && len(s.operations) < 2 || now.Sub(s.since) < troubles[kind].patience {
		return
	}
	s.probe, s.halt = now.Add(probeEvery), &Halt{cause: err}
	if resp != nil {
		s.halt = &Halt{Status: resp.StatusCode, ContentType: resp.Header.Get("Content-Type"), Body: peek(resp), cause: fmt.Errorf("the server answered %d", resp.StatusCode)}
	}
}

// troubleOf returns false for an attempt that says nothing of the server.
func (s *stack) troubleOf(resp *http.Response, err error) (trouble, bool) {
	if err != nil {
		f, ok := errors.AsType[*failure](err)
		return unreachable, ok && (f.transient || isPermanent(f.error))
	}
	switch status := resp.StatusCode; {
	case s.isFault(resp):
		return unreachable, true
	case status == http.StatusUnauthorized:
		// It counts once a new token has not helped.
		return unauthorized, false
	case status == http.StatusTooManyRequests:
		return throttled, true
	case status >= http.StatusMultipleChoices && s.opts.RefusesAll != nil && s.opts.RefusesAll(status, peek(resp)):
		return forbidden, true
	default:
		return noTrouble, true
	}
}

// peek returns a buffered body, and leaves it to be read again.
func peek(resp *http.Response) []byte {
	body, _ := io.ReadAll(resp.Body) // It is in memory.
	resp.Body = io.NopCloser(bytes.NewReader(body))
	return body
}
