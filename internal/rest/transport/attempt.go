package transport

import (
	"context"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"
)

// callState lasts over all attempts of one API call.
type callState struct {
	clientTransport *clientTransport
	call            Call

	attempts      int
	authorization string
	retryCounts   retryCounts
}

// RoundTrip makes one attempt, once the circuit breaker and the rate limiter allow it.
func (c *callState) RoundTrip(req *http.Request) (*http.Response, error) {
	ctx := req.Context()
	c.attempts++

	breaker := &c.clientTransport.breaker
	// Only a call's first attempt may be the probe that a tripped breaker lets through.
	mayProbe := c.attempts == 1
	isProbe, err := breaker.check(c.call.Operation, mayProbe)
	if err != nil {
		return nil, err
	}
	// Get the token first: signing in can be slow, and must not occupy one of the limiter's in-flight slots.
	if err := c.authorize(ctx); err != nil {
		return nil, err
	}
	queued := time.Now()
	inFlightSlot, err := c.clientTransport.limiter.acquire(ctx, c.call)
	if err != nil {
		return nil, err
	}
	const neverProbe = false
	// The breaker may have tripped while this request waited in the limiter's queue.
	if _, err := breaker.check(c.call.Operation, neverProbe); err != nil && !isProbe {
		c.clientTransport.limiter.release(inFlightSlot, nil)
		return nil, err
	}
	started := time.Now()
	resp, err := c.sendAuthorized(req)
	// The breaker ignores some attempts, such as a 401 that a new token may cure.
	if class, countsForBreaker := c.clientTransport.classify(resp, err); countsForBreaker {
		breaker.record(c.call.Operation, class, resp, err)
		if class == noFailure {
			c.clientTransport.lastAcceptedToken.Store(new(c.authorization))
			c.clientTransport.refusedTokens.clear()
		}
	}
	c.clientTransport.limiter.release(inFlightSlot, resp)

	fields := c.logFields(started.Sub(queued))
	fields["duration"] = time.Since(started).String()
	// Do not log err: its text may quote what the server sent.
	if err != nil {
		tflog.Debug(ctx, "API request got no usable reply", fields)
		return nil, err
	}
	notifyContextObserver(ctx, resp)
	fields["status"] = resp.StatusCode
	tflog.Debug(ctx, "API request answered", fields)
	return resp, nil
}

func (c *callState) sendAuthorized(req *http.Request) (*http.Response, error) {
	// The token may have run out during the wait.
	if err := c.authorize(req.Context()); err != nil {
		return nil, err
	}
	req = req.Clone(req.Context())
	if c.authorization != "" {
		req.Header.Set("Authorization", c.authorization)
	}
	if agent := c.clientTransport.opts.UserAgent; agent != "" {
		req.Header.Set("User-Agent", agent)
	}
	if c.call.UnsafeToRepeat {
		ctx, release := withGracePeriod(req.Context())
		defer release()
		return sendAttempt(c.clientTransport.newConnectionTransport, req.WithContext(ctx))
	}
	return sendAttempt(c.clientTransport.pooledTransport, req)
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

func (c *callState) authorize(ctx context.Context) error {
	if c.clientTransport.opts.Credentials == nil {
		return nil
	}
	authorization, err := c.clientTransport.opts.Credentials.Authorization(ctx)
	if err != nil {
		return credentialsError{err}
	}
	c.authorization = authorization
	return nil
}

func (c *callState) logFields(wait time.Duration) map[string]any {
	return map[string]any{"operation": c.call.Operation, "attempt": c.attempts, "wait": wait.String()}
}
