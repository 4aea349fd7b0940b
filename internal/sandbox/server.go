// Package sandbox is a stateful stand-in for a LINE WORKS tenant, served on loopback.
//
// It works on raw JSON and shares no types or validation with the client, so that one mistake cannot hide in both.
// Where the vendor's documents leave a question open, Behaviour chooses the answer.
package sandbox

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	apiPrefix   = "/v1.0"
	tokenPath   = "/oauth2/v2.0/token" //nolint:gosec // A path, not a credential.
	maxBodySize = 1 << 20
)

// Server is a running sandbox. Its methods are safe for concurrent use.
type Server struct {
	options Options
	url     string
	http    *http.Server
	stopped chan struct{}

	mutex     sync.Mutex
	tenant    *tenant
	authority *authority
	limits    *limits
	faults    []*Fault
	requests  []Request
}

// Start serves a new tenant until Close.
func Start(options Options) (*Server, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	authority, err := newAuthority(options)
	if err != nil {
		return nil, err
	}
	listener, err := new(net.ListenConfig).Listen(context.Background(), "tcp", options.Address)
	if err != nil {
		return nil, fmt.Errorf("starting the sandbox: %w", err)
	}
	s := &Server{
		options:   options,
		url:       "http://" + listener.Addr().String(),
		stopped:   make(chan struct{}),
		tenant:    newTenant(options),
		authority: authority,
		limits:    newLimits(options),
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
		"LINEWORKS_CLIENT_SECRET":   s.authority.clientSecret,
		"LINEWORKS_SERVICE_ACCOUNT": serviceAccount,
		"LINEWORKS_PRIVATE_KEY":     s.authority.key.pem,
		"LINEWORKS_DOMAIN_ID":       strconv.Itoa(DomainID),
	}
}

// outcome is what becomes of a request: a reply, or a fault that prevents one.
type outcome struct {
	reply
	header     http.Header
	drop, hang bool
}

// serve records a request and frees its slots before it answers, so a client that has its reply sees both done.
func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBodySize))
	request := Request{Method: r.Method, Query: r.URL.Query()}
	var result outcome
	if r.Method == http.MethodPost && r.URL.Path == tokenPath {
		request.Path, request.Operation = "/token", tokenOperation
		result = s.serveToken(r.Header, body)
	} else {
		target := findTarget(r.Method, r.URL, apiPrefix)
		request.Path, request.Operation, request.Body = strings.TrimPrefix(r.URL.Path, apiPrefix), target.operation, body
		if err != nil {
			result.reply = errorReply(fmt.Errorf("reading the body: %w", err))
		} else {
			result = s.serveAPI(r, target, body)
		}
	}
	request.Status = result.status
	s.record(request)

	if result.hang {
		<-r.Context().Done()
	}
	if result.hang || result.drop {
		panic(http.ErrAbortHandler)
	}
	maps.Copy(w.Header(), result.header)
	if result.contentType != "" {
		w.Header().Set("Content-Type", result.contentType)
	}
	w.WriteHeader(result.status)
	_, _ = w.Write(result.body)
}

func (s *Server) serveToken(header http.Header, body []byte) outcome {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.withFaults(tokenOperation, func() outcome {
		return outcome{reply: s.authority.grant(header, body)}
	})
}

func (s *Server) serveAPI(r *http.Request, target target, body []byte) outcome {
	c := s.tenant.apiCall(target, body)
	header := http.Header{}
	release, err := s.admit(r.Header, c, header)
	if err != nil {
		return outcome{reply: errorReply(err), header: header}
	}
	select {
	case <-time.After(s.options.Latency):
	case <-r.Context().Done():
	}

	s.mutex.Lock()
	defer s.mutex.Unlock()
	defer release()
	return s.withFaults(target.operation, func() outcome {
		return outcome{reply: c.run(), header: header}
	})
}

// admit makes the checks that come before an operation runs. Call release with the mutex held.
func (s *Server) admit(sent http.Header, c *call, replyHeader http.Header) (release func(), err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if c.route == nil {
		return nil, errNoSuchAPI
	}
	if err := s.authority.authorize(sent, c.route); err != nil {
		return nil, err
	}
	if len(c.body) > 0 && !hasMediaType(sent, "application/json") {
		return nil, errors.New("the Content-Type must be application/json")
	}
	return s.limits.admit(c.operation, c.claim(), replyHeader)
}
