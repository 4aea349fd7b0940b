package transport

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"sync/atomic"
	"time"
)

const (
	attemptTimeout = 30 * time.Second
	maxReplyBytes  = 32 << 20
)

var (
	errTimeout         = fmt.Errorf("no complete reply within %s", attemptTimeout)
	errTooLarge        = fmt.Errorf("the reply is larger than the limit of %d MiB", maxReplyBytes>>20)
	errConnectionBroke = errors.New("the connection broke before a reply")
	errNotJSON         = errors.New("the reply is not valid JSON: it was cut short, or came from a proxy")
)

// attemptError is an attempt that brought no usable reply.
type attemptError struct {
	error
	mayHaveArrived bool
	// transient is set if another attempt may fare better.
	transient bool
}

func (f *attemptError) Unwrap() error { return f.error }

// sendAttempt makes one attempt and reads the whole reply, so that a body that breaks off fails here,
// where it can be retried. Its error is a [*attemptError].
func sendAttempt(network http.RoundTripper, req *http.Request) (*http.Response, error) {
	var dialled, connected atomic.Bool
	ctx, cancel := context.WithTimeout(req.Context(), attemptTimeout)
	defer cancel()
	ctx = httptrace.WithClientTrace(context.WithValue(ctx, connectedKey{}, &connected), &httptrace.ClientTrace{
		GetConn: func(string) { dialled.Store(true) },
		GotConn: func(httptrace.GotConnInfo) { connected.Store(true) },
	})

	resp, err := network.RoundTrip(req.WithContext(ctx))
	if err == nil {
		err = bufferBody(resp)
	}
	switch {
	case err == nil:
		return resp, nil
	case req.Context().Err() != nil:
		return nil, &attemptError{error: context.Cause(req.Context()), mayHaveArrived: connected.Load()}
	case ctx.Err() != nil:
		err = errTimeout
	}
	// If net/http failed before it looked for a connection, the request is malformed, and a retry would not help.
	return nil, &attemptError{error: err, mayHaveArrived: connected.Load(), transient: dialled.Load() && !isPermanent(err)}
}

// connectedKey is the context key under which sendAttempt tells proxyOrRefuseResend whether the attempt has had a connection.
type connectedKey struct{}

// proxyOrRefuseResend is http.ProxyFromEnvironment, but fails if the request has already had a connection. net/http silently resends a GET when
// a reused connection breaks, which would bypass the rate limiter, and Proxy is the only hook that it calls before each try.
func proxyOrRefuseResend(req *http.Request) (*url.URL, error) {
	if connected, ok := req.Context().Value(connectedKey{}).(*atomic.Bool); ok && connected.Load() {
		return nil, errConnectionBroke
	}
	return http.ProxyFromEnvironment(req)
}

func bufferBody(resp *http.Response) error {
	body, err := io.ReadAll(io.LimitReader(resp.Body, maxReplyBytes+1))
	_ = resp.Body.Close()
	switch {
	case err != nil:
		return fmt.Errorf("the reply broke off: %w", err)
	case len(body) > maxReplyBytes:
		return errTooLarge
	case resp.StatusCode/100 == 2 && len(bytes.TrimSpace(body)) > 0 && !json.Valid(body):
		return errNotJSON
	}
	resp.Body = io.NopCloser(bytes.NewReader(body))
	return nil
}

func isPermanent(err error) bool {
	_, badCertificate := errors.AsType[*tls.CertificateVerificationError](err)
	_, notTLS := errors.AsType[tls.RecordHeaderError](err)
	return badCertificate || notTLS || errors.Is(err, errTooLarge)
}
