package superoffice

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

const (
	apiPrefix         = "/api/v1"
	administratorName = "ADM"
	maxBodySize       = 1 << 20
)

// Server is a running fake of the SuperOffice API. Its methods are safe for concurrent use.
type Server struct {
	// URL goes up to and including /api/v1. The credentials are new on each start.
	URL, Password, Ticket, AppToken, AccessToken string

	http *http.Server

	mutex        sync.Mutex
	installation *installation
	faults       []*Fault
	requests     []Request
}

// Start serves a new installation until Close.
func Start(options Options) (*Server, error) {
	address, err := sandbox.LoopbackAddress(cmp.Or(options.Address, "127.0.0.1:0"))
	if err != nil {
		return nil, err
	}
	listener, err := new(net.ListenConfig).Listen(context.Background(), "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("starting the stand-in for SuperOffice: %w", err)
	}
	s := &Server{
		URL: "http://" + listener.Addr().String() + apiPrefix, installation: newInstallation(options),
		Password: rand.Text(), Ticket: "7T:" + rand.Text() + "==", AppToken: rand.Text(), AccessToken: "8A:" + rand.Text(),
	}
	s.http = &http.Server{Handler: http.HandlerFunc(s.serve), ReadHeaderTimeout: time.Minute}
	go func() { _ = s.http.Serve(listener) }()
	return s, nil
}

// Close stops the server and drops its connections.
func (s *Server) Close() { _ = s.http.Close() }

// Environment returns the variables that point the provider at this server.
func (s *Server) Environment() map[string]string {
	return map[string]string{"SUPEROFFICE_URL": s.URL, "SUPEROFFICE_USERNAME": administratorName, "SUPEROFFICE_PASSWORD": s.Password}
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBodySize))
	if err != nil {
		http.Error(w, "the request cannot be read", http.StatusBadRequest)
		return
	}
	request, header := s.handle(r, body)
	// A fault without a status drops the connection.
	if request.Status == 0 {
		panic(http.ErrAbortHandler)
	}
	maps.Copy(w.Header(), header)
	w.WriteHeader(request.Status)
	_, _ = w.Write(request.Reply)
}

func (s *Server) handle(r *http.Request, body []byte) (Request, http.Header) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	found, id := matchRoute(r.Method, r.URL.Path)
	request := Request{Method: r.Method, URL: r.URL, Route: found.path, Header: r.Header, Body: body}
	header := http.Header{"Content-Type": {"application/json; charset=utf-8"}}
	fault := s.takeFault(r.Method + " " + found.path)
	switch {
	case found.handle == nil:
		request.Status, request.Reply = http.StatusNotFound, []byte("<html><body>Not Found</body></html>")
		header.Set("Content-Type", "text/html")
	case fault == nil || fault.TakesEffectFirst: // Such a fault lets the request take effect, and replaces only its reply.
		request.Status, request.Reply = s.answer(r, found, call{pathParameter: id, query: r.URL.Query(), body: body})
	}
	if fault != nil {
		request.Status, request.Reply, request.ReplyIsInjectedFault = fault.Status, []byte(fault.Body), true
		maps.Copy(header, fault.Header)
	}
	s.requests = append(s.requests, request)
	if s.installation.options.OnRequest != nil {
		s.installation.options.OnRequest(request)
	}
	return request, header
}

func (s *Server) answer(r *http.Request, found route, c call) (int, []byte) {
	var reply any
	err := s.authorize(r, c)
	if err == nil {
		reply, err = found.handle(s.installation, c)
	}
	status := http.StatusOK
	if apiErr, ok := errors.AsType[*apiError](err); ok {
		status, reply = apiErr.status, Object{"Error": true, "ErrorType": apiErr.errorType, "ErrorMessage": apiErr.message, "ErrorSource": "SoDatabase"}
		if s.installation.options.RefusesWith500 && (status == http.StatusBadRequest || status == http.StatusForbidden) {
			status = http.StatusInternalServerError
		}
	} else if reply == nil {
		return http.StatusNoContent, nil
	}
	data, _ := json.Marshal(reply) // Handlers return only JSON values.
	return status, data
}

func (s *Server) authorize(r *http.Request, c call) error {
	name, password, _ := r.BasicAuth()
	// Online is the hosted edition of SuperOffice, as opposed to a customer's own server.
	authorization, online := r.Header.Get("Authorization"), s.installation.options.Online
	signedIn := !online && name == administratorName && password == s.Password || authorization == "Bearer "+s.AccessToken ||
		authorization == "SOTicket "+s.Ticket && (!online || r.Header.Get("SO-AppToken") == s.AppToken)
	switch {
	case !signedIn:
		return newAPIError(http.StatusUnauthorized, "SoSessionException", "Authentication failed")
	case online && strings.Contains(r.URL.Path, "/User/") && !strings.Contains(r.URL.Path, "/List/"),
		online && r.Method != http.MethodGet && r.URL.Path == apiPrefix+"/User":
		return newAPIError(http.StatusForbidden, "SoAccessException", "The User agent is restricted in Online")
	case s.installation.options.ReadOnlyCaller && r.Method != http.MethodGet:
		return newAPIError(http.StatusForbidden, "SentryException", "Access denied")
	case len(c.body) > 0 && !strings.Contains(r.Header.Get("Content-Type"), "json"):
		return newAPIError(http.StatusUnsupportedMediaType, "SoException", "The stand-in takes only JSON")
	}
	return nil
}

func (s *Server) takeFault(operation string) *Fault {
	i := slices.IndexFunc(s.faults, func(f *Fault) bool { return f.Operation == operation })
	if i < 0 {
		return nil
	}
	fault := s.faults[i]
	if fault.Skip--; fault.Skip >= 0 {
		return nil
	}
	s.faults = slices.Delete(s.faults, i, i+1)
	return fault
}
