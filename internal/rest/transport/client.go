// Package transport is the HTTP stack under every API client. It authorises requests, keeps them
// within the server's limits, retries what is safe to retry, and logs without secrets or personal
// values. It knows no vendor's paths: a client describes each request with [WithCall].
package transport

import (
	"cmp"
	"context"
	"errors"
	"net"
	"net/http"
	"net/url"
	"sync/atomic"
	"time"
)

// Credentials supplies the Authorization header. Implementations are safe for concurrent use.
type Credentials interface {
	// Authorization returns the header's value. It is asked often, so it should cache.
	Authorization(ctx context.Context) (string, error)
	// Invalidate reports that the server answered 401 to this value, and returns whether Authorization can come up with another.
	Invalidate(authorization string) (renewable bool)
}

// Options configures a client. An operation is a method and a route, such as "PATCH /things/{id}".
type Options struct {
	// Credentials may be nil.
	Credentials Credentials
	UserAgent   string
	// MaxInFlight caps the requests in flight over all operations. Zero is no cap.
	MaxInFlight int
	// AssumedPerMinute is each operation's quota until the server announces one. Zero is no quota.
	AssumedPerMinute int
	// MaxPerMinute is the user's own ceiling for each operation. Zero is no ceiling.
	MaxPerMinute int
	// FailsEveryRequest, if set, recognises a 3xx or 4xx that every request of the operation would get. These trip the circuit breaker.
	FailsEveryRequest func(status int, body []byte) bool
	// IsDeliberate5xx, if set, recognises a 5xx with which the API rejects a request. Like a 4xx, it is not retried.
	IsDeliberate5xx func(body []byte) bool
}

// New returns a client for a JSON API. The limits hold across everything that shares the client.
// Pass its errors through [WithoutURL] before showing them.
func New(opts Options) *http.Client {
	// net/http resends on its own when a reused connection fails, and on some HTTP/2 errors. A new
	// HTTP/1 connection rules out both, and cannot have been closed by the server while idle.
	singleUse := newHTTPTransport()
	singleUse.DisableKeepAlives = true
	singleUse.ForceAttemptHTTP2 = false

	return newClient(opts, newHTTPTransport(), singleUse)
}

func newClient(opts Options, pooled, singleUse http.RoundTripper) *http.Client {
	return &http.Client{
		Transport:     &clientTransport{opts: opts, limiter: newLimiter(opts), pooledTransport: pooled, newConnectionTransport: singleUse},
		CheckRedirect: checkRedirect,
	}
}

// WithSharedLimits returns a client for another API whose requests count towards the rate limits of client, which must
// come from New. Each keeps its own credentials and circuit breaker.
func WithSharedLimits(client *http.Client, credentials Credentials, failsEveryRequest func(status int, body []byte) bool) *http.Client {
	first, _ := client.Transport.(*clientTransport)
	second := &clientTransport{opts: first.opts, limiter: first.limiter, pooledTransport: first.pooledTransport, newConnectionTransport: first.newConnectionTransport}
	second.opts.Credentials, second.opts.FailsEveryRequest = credentials, failsEveryRequest
	return &http.Client{Transport: second, CheckRedirect: checkRedirect}
}

// PerMinute returns the quota of one operation for a client that comes from New: the highest that the server has announced, or else
// the assumed one, within the user's ceiling.
func PerMinute(client *http.Client) int {
	t, _ := client.Transport.(*clientTransport)
	t.limiter.mu.Lock()
	defer t.limiter.mu.Unlock()
	announced := 0
	for _, q := range t.limiter.quotas {
		announced = max(announced, q.announcedLimit)
	}
	limit := cmp.Or(announced, t.opts.AssumedPerMinute)
	return min(limit, cmp.Or(t.opts.MaxPerMinute, limit))
}

func newHTTPTransport() *http.Transport {
	const connectTimeout = 10 * time.Second
	return &http.Transport{
		Proxy:               proxyOrRefuseResend, // It also stops net/http from silently resending a GET, which would bypass the rate limiter.
		DialContext:         (&net.Dialer{Timeout: connectTimeout}).DialContext,
		TLSHandshakeTimeout: connectTimeout,
		ForceAttemptHTTP2:   true,
		MaxIdleConnsPerHost: 10,
		IdleConnTimeout:     30 * time.Second,
	}
}

// clientTransport is a client's http.RoundTripper, with the state that all of its calls share.
type clientTransport struct {
	opts    Options
	limiter *limiter
	breaker breaker
	// newConnectionTransport opens a new connection for each request that is not safe to repeat. pooledTransport carries the rest.
	pooledTransport, newConnectionTransport http.RoundTripper
	// After a 401, these tell a token that worked and was revoked from a series of new tokens that never work.
	lastAcceptedToken atomic.Pointer[string]
	refusedTokens     refusedTokens
}

// WithoutURL removes the request's URL, which [http.Client] adds to every error after the transport has returned it.
func WithoutURL(err error) error {
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		return withURL.Err
	}
	return err
}
