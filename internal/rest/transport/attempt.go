package transport

import (
	"context"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"
)

// exchange is one call, over all of its attempts.
type exchange struct {
	stack *stack
	call  Call

	attempts      int
	authorization string
	tally         tally
}

// RoundTrip makes one attempt, when its turn comes.
func (e *exchange) RoundTrip(req *http.Request) (*http.Response, error) {
	ctx := req.Context()
	e.attempts++

	breaker := &e.stack.breaker
	probing, err := breaker.check(e.call.Operation, e.attempts == 1)
	if err != nil {
		return nil, err
	}
	// Signing in can be slow or fail, and should do neither while it holds a place in flight.
	if err := e.authorize(ctx); err != nil {
		return nil, err
	}
	queued := time.Now()
	ticket, err := e.stack.gate.enter(ctx, e.call)
	if err != nil {
		return nil, err
	}
	// Those ahead in the queue may have shown meanwhile that it is no use.
	if _, err := breaker.check(e.call.Operation, false); err != nil && !probing {
		e.stack.gate.leave(ticket, nil)
		return nil, err
	}
	started := time.Now()
	resp, err := e.sendAuthorized(req)
	if kind, telling := e.stack.troubleOf(resp, err); telling {
		breaker.record(e.call.Operation, kind, resp, err)
		if kind == noTrouble {
			e.stack.accepted.Store(new(e.authorization))
			e.stack.refused.clear()
		}
	}
	e.stack.gate.leave(ticket, resp)

	fields := e.logFields(started.Sub(queued))
	fields["duration"] = time.Since(started).String()
	// An error's text may quote what the server sent, so it is left to the caller.
	if err != nil {
		tflog.Debug(ctx, "API request got no usable reply", fields)
		return nil, err
	}
	observe(ctx, resp)
	fields["status"] = resp.StatusCode
	tflog.Debug(ctx, "API request answered", fields)
	return resp, nil
}

func (e *exchange) sendAuthorized(req *http.Request) (*http.Response, error) {
	// The token may have run out during the wait.
	if err := e.authorize(req.Context()); err != nil {
		return nil, err
	}
	req = req.Clone(req.Context())
	if e.authorization != "" {
		req.Header.Set("Authorization", e.authorization)
	}
	if agent := e.stack.opts.UserAgent; agent != "" {
		req.Header.Set("User-Agent", agent)
	}
	if e.call.Once {
		ctx, release := withGrace(req.Context())
		defer release()
		return send(e.stack.fresh, req.WithContext(ctx))
	}
	return send(e.stack.pooled, req)
}

// grace is how long a write that is not safe to repeat may go on after a cancellation, once it has a connection.
// Its reply is the one sure way to learn what it did.
const grace = 2 * time.Second

func withGrace(parent context.Context) (ctx context.Context, release func()) {
	var connected atomic.Bool
	ctx, cancel := context.WithCancelCause(context.WithoutCancel(parent))
	stop := context.AfterFunc(parent, func() {
		if connected.Load() {
			select {
			case <-time.After(grace):
			case <-ctx.Done():
			}
		}
		cancel(parent.Err())
	})
	return httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { connected.Store(true) }}), func() {
		stop()
		cancel(nil)
	}
}

// credentialsError keeps the failures of a sign-in's own requests from passing for this call's.
type credentialsError struct{ error }

func (e *exchange) authorize(ctx context.Context) error {
	if e.stack.opts.Credentials == nil {
		return nil
	}
	authorization, err := e.stack.opts.Credentials.Authorization(ctx)
	if err != nil {
		return credentialsError{err}
	}
	e.authorization = authorization
	return nil
}

func (e *exchange) logFields(wait time.Duration) map[string]any {
	return map[string]any{"operation": e.call.Operation, "attempt": e.attempts, "wait": wait.String()}
}
