package transport

import (
	"context"
	"errors"
	"fmt"
	"math"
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

// maxThrottled is how often a call may be answered 429. Even with back-off alone, that outlasts
// three windows of a minute.
const maxThrottled = 15

// maxNewTokens is how many tokens in a row the server may refuse from the start. After that, each call signs in once.
const maxNewTokens = 5

// refusedTokens holds the tokens that have been refused since the last good reply.
type refusedTokens struct {
	mu     sync.Mutex
	tokens []string
}

// add returns how many there are.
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

// tally is how much of each allowance a call has used, and the wait before its next attempt.
type tally struct {
	failed, throttled int
	revoked           int
	renewed           bool
	wait              time.Duration
}

// RoundTrip makes as many attempts as the call needs and is allowed.
func (s *stack) RoundTrip(req *http.Request) (*http.Response, error) {
	e := &exchange{stack: s, call: callOf(req)}
	retrying := retryablehttp.RoundTripper{Client: &retryablehttp.Client{
		HTTPClient: &http.Client{
			Transport: e,
			// Redirects are for the outer client to judge.
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
		RetryMax:     math.MaxInt, // The tally sets the bounds.
		CheckRetry:   e.checkRetry,
		Backoff:      func(_, _ time.Duration, _ int, _ *http.Response) time.Duration { return e.tally.wait },
		ErrorHandler: retryablehttp.PassthroughErrorHandler,
	}}
	if req.Body != nil {
		// retryablehttp copies the body and leaves the original open.
		defer req.Body.Close()
	}
	return e.outcome(retrying.RoundTrip(req.Clone(req.Context())))
}

func (e *exchange) checkRetry(ctx context.Context, resp *http.Response, err error) (bool, error) {
	again := e.shouldRetry(resp, err)
	if again {
		tflog.Info(ctx, "API request will be sent again", e.logFields(e.tally.wait))
	}
	return again, nil
}

func (e *exchange) shouldRetry(resp *http.Response, err error) bool {
	t := &e.tally
	switch {
	case err != nil:
		f, ok := errors.AsType[*failure](err)
		return ok && f.transient && (!f.sent || !e.call.Once) && t.spend(&t.failed, MaxAttempts, nil)
	case resp.StatusCode == http.StatusTooManyRequests:
		// If the quota is spent, the gate also holds the next attempt until the reset.
		return t.spend(&t.throttled, maxThrottled, resp)
	case resp.StatusCode == http.StatusUnauthorized && e.stack.opts.Credentials != nil:
		return e.mayRenew() && e.stack.opts.Credentials.Refused(e.authorization)
	case e.stack.isFault(resp) && resp.StatusCode != http.StatusNotImplemented:
		return !e.call.Once && t.spend(&t.failed, MaxAttempts, resp)
	default:
		return false
	}
}

// isFault reports whether the server failed to deal with a request.
func (s *stack) isFault(resp *http.Response) bool {
	return resp.StatusCode >= http.StatusInternalServerError && (s.opts.IsRefusal == nil || !s.opts.IsRefusal(peek(resp)))
}

// mayRenew allows a few more sign-ins for tokens that have never worked: the server may revoke a new one before its first use.
// One that has worked was revoked since, which says nothing of the credentials.
func (e *exchange) mayRenew() bool {
	t := &e.tally
	t.wait = 0
	if accepted := e.stack.accepted.Load(); accepted != nil && *accepted == e.authorization {
		t.revoked++
		return t.revoked < MaxAttempts
	}
	first := !t.renewed
	t.renewed = true
	return e.stack.refused.add(e.authorization) < maxNewTokens || first
}

// spend counts an attempt against an allowance, and reports whether another is left.
func (t *tally) spend(used *int, allowed int, resp *http.Response) bool {
	*used++
	t.wait = max(backoff(*used), retryAfter(resp))
	return *used < allowed
}

// outcome turns the last attempt's result into the call's.
func (e *exchange) outcome(resp *http.Response, err error) (*http.Response, error) {
	if signIn, ok := errors.AsType[credentialsError](err); ok {
		return nil, signIn.error
	}
	f, failed := errors.AsType[*failure](err)
	switch {
	case err == nil && e.call.Once && e.stack.isFault(resp):
		err = uncertain(serverFault(resp))
	case err == nil:
		if resp.StatusCode == http.StatusUnauthorized {
			e.stack.breaker.record(e.call.Operation, unauthorized, resp, nil)
		}
		return resp, nil
	case failed && f.sent && e.call.Once:
		err = uncertain(err)
	case failed && f.transient:
		err = fmt.Errorf("gave up after %d attempts: %w", e.attempts, err)
	}
	return nil, fmt.Errorf("%s: %w", e.call.Operation, err)
}
