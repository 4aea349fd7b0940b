package transport

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/go-retryablehttp"
	"github.com/hashicorp/terraform-plugin-log/tflog"
)

// MaxAttempts is how often a call may fail with a 5xx or a broken connection. The waits between
// them add up to between 10 and 15 seconds.
const MaxAttempts = 7

// maxThrottledAttempts is how often a call may be answered 429. The back-off between that many attempts lasts more than three one-minute rate limit windows.
const maxThrottledAttempts = 15

// maxNewTokens is how many new tokens in a row may get a 401 without ever having worked. After that, each call may sign in again only once.
const maxNewTokens = 5

// refusedTokens holds the tokens that have been refused since the last good reply.
type refusedTokens struct {
	mu     sync.Mutex
	tokens []string
}

// add records a refused token, and returns how many are recorded, at most maxNewTokens.
func (r *refusedTokens) add(token string) int {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.tokens) < maxNewTokens && !slices.Contains(r.tokens, token) {
		r.tokens = append(r.tokens, token)
	}
	return len(r.tokens)
}

func (r *refusedTokens) clear() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.tokens = nil
}

// retryCounts counts a call's attempts by the reason that they failed, and has the wait before the next.
type retryCounts struct {
	failed, throttled int
	// revoked counts the 401s to a token that had worked. triedNewToken is set after a 401 to one that never had.
	revoked       int
	triedNewToken bool
	wait          time.Duration
}

// RoundTrip makes as many attempts as the call needs and is allowed.
func (t *clientTransport) RoundTrip(req *http.Request) (*http.Response, error) {
	state := &callState{clientTransport: t, call: callOf(req)}
	retrying := retryablehttp.RoundTripper{Client: &retryablehttp.Client{
		HTTPClient: &http.Client{
			Transport: state,
			// Leave redirects to the outer http.Client, which checks where they lead.
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
		RetryMax:     math.MaxInt, // shouldRetry sets the bounds.
		CheckRetry:   state.checkRetry,
		Backoff:      func(_, _ time.Duration, _ int, _ *http.Response) time.Duration { return state.retryCounts.wait },
		ErrorHandler: retryablehttp.PassthroughErrorHandler,
	}}
	if req.Body != nil {
		// retryablehttp copies the body and leaves the original open.
		defer req.Body.Close()
	}
	return state.outcome(retrying.RoundTrip(req.Clone(req.Context())))
}

func (c *callState) checkRetry(ctx context.Context, resp *http.Response, err error) (bool, error) {
	again := c.shouldRetry(resp, err)
	if again {
		tflog.Info(ctx, "API request will be sent again", c.logFields(c.retryCounts.wait))
	}
	return again, nil
}

func (c *callState) shouldRetry(resp *http.Response, err error) bool {
	counts := &c.retryCounts
	switch {
	case err != nil:
		f, ok := errors.AsType[*attemptError](err)
		// A request that is not safe to repeat is retried only if the server cannot have seen it.
		return ok && f.transient && (!f.mayHaveArrived || !c.call.UnsafeToRepeat) && counts.countAttempt(&counts.failed, MaxAttempts, nil)
	case resp.StatusCode == http.StatusTooManyRequests:
		// If the quota is used up, the limiter also delays the next attempt until the reset.
		return counts.countAttempt(&counts.throttled, maxThrottledAttempts, resp)
	case resp.StatusCode == http.StatusUnauthorized && c.clientTransport.opts.Credentials != nil:
		return c.mayRenew() && c.clientTransport.opts.Credentials.Invalidate(c.authorization)
	case c.clientTransport.isServerError(resp) && resp.StatusCode != http.StatusNotImplemented:
		return !c.call.UnsafeToRepeat && counts.countAttempt(&counts.failed, MaxAttempts, resp)
	default:
		return false
	}
}

// isServerError reports whether the server failed to deal with a request. A deliberate 5xx, with which the API rejects the request, does not count.
func (t *clientTransport) isServerError(resp *http.Response) bool {
	return resp.StatusCode >= http.StatusInternalServerError && (t.opts.IsDeliberate5xx == nil || !t.opts.IsDeliberate5xx(peekBody(resp)))
}

// mayRenew reports whether to sign in again after a 401. If the token has worked before, it was revoked and the credentials are
// probably fine. If it never worked, only a few more are tried, in case the server revoked it before its first use.
func (c *callState) mayRenew() bool {
	counts := &c.retryCounts
	counts.wait = 0
	if accepted := c.clientTransport.lastAcceptedToken.Load(); accepted != nil && *accepted == c.authorization {
		counts.revoked++
		return counts.revoked < MaxAttempts
	}
	first := !counts.triedNewToken
	counts.triedNewToken = true
	return c.clientTransport.refusedTokens.add(c.authorization) < maxNewTokens || first
}

// countAttempt counts an attempt against an allowance, and reports whether another is left.
func (r *retryCounts) countAttempt(used *int, allowed int, resp *http.Response) bool {
	*used++
	r.wait = max(backoff(*used), retryAfter(resp))
	return *used < allowed
}

// outcome turns the last attempt's result into the call's.
func (c *callState) outcome(resp *http.Response, err error) (*http.Response, error) {
	if signIn, ok := errors.AsType[credentialsError](err); ok {
		return nil, signIn.error
	}
	f, failed := errors.AsType[*attemptError](err)
	switch {
	case err == nil && c.call.UnsafeToRepeat && c.clientTransport.isServerError(resp):
		err = wrapUncertain(serverError(resp))
	case err == nil:
		if resp.StatusCode == http.StatusUnauthorized {
			// The breaker, which stops requests that keep failing, learns of a 401 only here, when no new token has helped.
			c.clientTransport.breaker.record(c.call.Operation, unauthorized, resp, nil)
		}
		return resp, nil
	case failed && f.mayHaveArrived && c.call.UnsafeToRepeat:
		err = wrapUncertain(err)
	case failed && f.transient:
		err = fmt.Errorf("gave up after %d attempts: %w", c.attempts, err)
	}
	return nil, fmt.Errorf("%s: %w", c.call.Operation, err)
}

const (
	firstBackoff = 200 * time.Millisecond
	maxBackoff   = 30 * time.Second
)

// backoff is the wait after the given attempt, counted from 1. It doubles each time, give or take
// a fifth so that requests that failed together do not return together.
func backoff(attempt int) time.Duration {
	wait := firstBackoff
	for ; attempt > 1 && wait < maxBackoff; attempt-- {
		wait = min(2*wait, maxBackoff)
	}
	return wait*4/5 + rand.N(wait*2/5) //nolint:gosec // Jitter need not be unpredictable.
}

// WaitBackoff waits as the transport would between the given attempt, counted from 1, and the next.
// It returns early, with the context's error, when the context ends.
func WaitBackoff(ctx context.Context, attempt int) error {
	select {
	case <-time.After(backoff(attempt)):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// MaxReadLag is how long after a write a read may still return the old data. LINE WORKS says that it is usually seconds.
const MaxReadLag = time.Minute
