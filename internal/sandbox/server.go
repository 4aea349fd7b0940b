// Package sandbox is a stateful stand-in for a LINE WORKS tenant, served on loopback.
//
// It works on raw JSON and shares no types or validation with the client, so that one mistake cannot hide in both.
// Where the vendor's documents leave a question open, Behaviour chooses the answer.
package sandbox

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"net"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	apiPrefix   = "/v1.0"
	scimPrefix  = "/scim/v2"
	tokenPath   = "/oauth2/v2.0/token" //nolint:gosec // A path, not a credential.
	maxBodySize = 1 << 20
)

// Server is a running sandbox. Its methods are safe for concurrent use.
type Server struct {
	options Options
	url     string
	http    *http.Server
	stopped chan struct{}

	mutex          sync.Mutex
	tenant         *tenant
	tokenIssuer    *tokenIssuer
	limits         *limits // The limits on request rate and concurrency.
	injectedFaults []*Fault
	chaosPicker    *chaosPicker
	requests       []Request
}

// Start serves a new tenant until Close.
func Start(options Options) (*Server, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	tokenIssuer, err := newTokenIssuer(options)
	if err != nil {
		return nil, err
	}
	listener, err := new(net.ListenConfig).Listen(context.Background(), "tcp", options.Address)
	if err != nil {
		return nil, fmt.Errorf("starting the sandbox: %w", err)
	}
	s := &Server{
		options:     options,
		url:         "http://" + listener.Addr().String(),
		stopped:     make(chan struct{}),
		tenant:      newTenant(options),
		tokenIssuer: tokenIssuer,
		limits:      newLimits(options),
		chaosPicker: newChaosPicker(options.Chaos),
	}
	s.http = &http.Server{Handler: http.HandlerFunc(s.serve), ReadHeaderTimeout: time.Minute}
	go func() {
		defer close(s.stopped)
		_ = s.http.Serve(listener)
	}()
	return s, nil
}

// Close stops the server and drops its connections.
func (s *Server) Close() {
	_ = s.http.Close()
	<-s.stopped
}

// Environment returns the variables that point the provider at this server.
func (s *Server) Environment() map[string]string {
	return map[string]string{
		"LINEWORKS_API_URL":         s.url + apiPrefix,
		"LINEWORKS_TOKEN_URL":       s.url + tokenPath,
		"LINEWORKS_CLIENT_ID":       clientID,
		"LINEWORKS_CLIENT_SECRET":   s.tokenIssuer.clientSecret,
		"LINEWORKS_SERVICE_ACCOUNT": serviceAccount,
		"LINEWORKS_PRIVATE_KEY":     s.tokenIssuer.key.pem,
		"LINEWORKS_SCIM_URL":        s.url + scimPrefix,
		"LINEWORKS_SCIM_TOKEN":      s.tokenIssuer.scimToken,
		"LINEWORKS_DOMAIN_ID":       strconv.Itoa(DomainID),
	}
}

// httpExchange is a call (one operation on the tenant, with its parameters and body) that came over HTTP.
type httpExchange struct {
	*call
	requestHeader, replyHeader http.Header
	// quotaWindow is the rate limit window that the request counts in. A request for a token has none.
	quotaWindow *quotaWindow
}

// outcome is what becomes of a request: a reply, or a fault that prevents one.
type outcome struct {
	reply
	header                http.Header
	drop, hang, truncated bool
	// hangFor is zero for a hang without end.
	hangFor time.Duration
	// chaosTrouble is the kind of random failure that was drawn for the request, if any. It goes into the request log.
	chaosTrouble Trouble
}

// serve logs a request and releases its limits before it answers, so a client that has its reply sees both done.
func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	// This is the sandbox's own route, which stands for a member's first login in a browser.
	if s.serveLogIn(w, r) {
		return
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBodySize))
	request := Request{Method: r.Method, Query: r.URL.Query()}
	x := &httpExchange{requestHeader: r.Header, replyHeader: http.Header{}}
	var result outcome
	if r.Method == http.MethodPost && r.URL.Path == tokenPath {
		x.call = s.tenant.apiCall(requestTarget{operation: signInOperation}, body)
		request.Path = "/token"
		result = s.serveToken(x)
	} else {
		find, prefix := findTarget, apiPrefix
		if strings.HasPrefix(r.URL.Path, scimPrefix+"/") {
			find, prefix = findSCIMTarget, scimPrefix
		}
		x.call = s.tenant.apiCall(find(r.Method, r.URL, prefix), body)
		request.Path, request.Body = strings.TrimPrefix(r.URL.Path, prefix), body
		if err != nil {
			result.reply = errorReply(fmt.Errorf("reading the body: %w", err))
		} else {
			result = s.serveAPI(r.Context(), x)
		}
		// This changes only the error of a SCIM request, and only if Behaviour.SCIMErrorsFollowRFC is set.
		result.reply = x.asSCIMError(result.reply)
	}
	request.Operation, request.Status, request.Trouble = x.operation, result.status, result.chaosTrouble
	s.record(request)
	result.send(r.Context(), w)
}

func (o outcome) send(ctx context.Context, w http.ResponseWriter) {
	if o.hang {
		pause(ctx, cmp.Or(o.hangFor, math.MaxInt64))
	}
	if o.hang || o.drop {
		// This makes net/http close the connection without a reply.
		panic(http.ErrAbortHandler)
	}
	maps.Copy(w.Header(), o.header)
	if o.contentType != "" {
		w.Header().Set("Content-Type", o.contentType)
	}
	w.WriteHeader(o.status)
	_, _ = w.Write(o.body)
}

func pause(ctx context.Context, duration time.Duration) {
	select {
	case <-time.After(duration):
	case <-ctx.Done():
	}
}

func (s *Server) serveToken(x *httpExchange) outcome {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.respond(x)
}

func (s *Server) serveAPI(ctx context.Context, x *httpExchange) outcome {
	release, err := s.admit(x)
	if err != nil {
		return outcome{reply: errorReply(err), header: x.replyHeader}
	}
	pause(ctx, s.options.Latency)

	s.mutex.Lock()
	defer s.mutex.Unlock()
	defer release()
	result := s.respond(x)
	// A client may discard a truncated reply, headers and all, so such a reply does not count as telling it that no quota is left.
	if !result.truncated {
		s.limits.recordIfToldQuotaUsedUp(x, result.header)
	}
	return result
}

// admit makes the checks that come before an operation runs. Call release with the mutex held.
func (s *Server) admit(x *httpExchange) (release func(), err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if x.route == nil {
		return nil, errNoSuchAPI
	}
	if err := s.tokenIssuer.authorize(x.requestHeader, x.requestTarget); err != nil {
		return nil, err
	}
	if len(x.body) > 0 && !hasMediaType(x.requestHeader, "application/json") {
		return nil, errors.New("the Content-Type must be application/json")
	}
	if release, err = s.limits.admit(x); err != nil {
		s.limits.recordIfToldQuotaUsedUp(x, x.replyHeader)
	}
	return release, err
}
