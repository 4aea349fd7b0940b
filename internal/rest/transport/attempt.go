package transport

import (
	"context"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"
)

// callState is the state of one API call over all of its attempts.
type callState struct {
	clientTransport *clientTransport
	call            Call

	attempts      int
	authorization string
	retryCounts   retryCounts
}

// RoundTrip makes one attempt, once the circuit breaker and the rate limiter allow it.
func (e *callState) RoundTrip(req *http.Request) (*http.Response, error) {
	ctx := req.Context()
	e.attempts++

	breaker := &e.clientTransport.breaker
	// Only a call's first attempt may be the probe that a tripped breaker lets through.
	probing, err := breaker.check(e.call.Operation, e.attempts == 1)
	if err != nil {
		return nil, err
	}
	// Get the token first: signing in can be slow, and must not occupy one of the limiter's in-flight slots.
	if err := e.authorize(ctx); err != nil {
		return nil, err
	}
	queued := time.Now()
	waiter, err := e.clientTransport.limiter.acquire(ctx, e.call)
	if err != nil {
		return nil, err
	}
	// The breaker may have tripped while this request waited in the limiter's queue.
	if _, err := breaker.check(e.call.Operation, false); err != nil && !probing {
		e.clientTransport.limiter.release(waiter, nil)
		return nil, err
	}
	started := time.Now()
	resp, err := e.sendAuthorized(req)
	// counts is false for an attempt that the breaker ignores, such as a 401 that a new token may cure.
	if class, counts := e.clientTransport.classify(resp, err); counts {
		breaker.record(e.call.Operation, class, resp, err)
		if class == noFailure {
			// Note the token that worked, and forget those refused before it.
			e.clientTransport.accepted.Store(new(e.authorization))
			e.clientTransport.refused.clear()
		}
	}
	e.clientTransport.limiter.release(waiter, resp)

	fields := e.logFields(started.Sub(queued))
	fields["duration"] = time.Since(started).String()
	// Do not log err: its text may quote what the server sent.
	if err != nil {
		tflog.Debug(ctx, "API request got no usable reply", fields)
		return nil, err
	}
	observe(ctx, resp)
	fields["status"] = resp.StatusCode
	tflog.Debug(ctx, "API request answered", fields)
	return resp, nil
}

func (e *callState) sendAuthorized(req *http.Request) (*http.Response, error) {
	// The token may have run out during the wait.
	if err := e.authorize(req.Context()); err != nil {
		return nil, err
	}
	req = req.Clone(req.Context())
	if e.authorization != "" {
		req.Header.Set("Authorization", e.authorization)
	}
	if agent := e.clientTransport.opts.UserAgent; agent != "" {
		req.Header.Set("User-Agent", agent)
	}
	if e.call.Once {
		ctx, release := withGracePeriod(req.Context())
		defer release()
		// singleUse opens a new connection for each request.
		return send(e.clientTransport.singleUse, req.WithContext(ctx))
	}
	return send(e.clientTransport.pooled, req)
}

// cancelGracePeriod is how long a write that is not safe to repeat may go on after a cancellation, once it has a connection.
// Its reply is the one sure way to learn what it did.
const cancelGracePeriod = 2 * time.Second

func withGracePeriod(parent context.Context) (ctx context.Context, release func()) {
	var connected atomic.Bool
	ctx, cancel := context.WithCancelCause(context.WithoutCancel(parent))
	stop := context.AfterFunc(parent, func() {
		if connected.Load() {
			select {
			case <-time.After(cancelGracePeriod):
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

// credentialsError marks a failed sign-in, so that it is not retried or reported as a failure of this call.
type credentialsError struct{ error }

func (e *callState) authorize(ctx context.Context) error {
	if e.clientTransport.opts.Credentials == nil {
		return nil
	}
	authorization, err := e.clientTransport.opts.Credentials.Authorization(ctx)
	if err != nil {
		return credentialsError{err}
	}
	e.authorization = authorization
	return nil
}

func (e *callState) logFields(wait time.Duration) map[string]any {
	return map[string]any{"operation": e.call.Operation, "attempt": e.attempts, "wait": wait.String()}
}
