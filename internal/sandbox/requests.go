package sandbox

import (
	"net/url"
	"slices"
)

// Request is one request that reached the server.
type Request struct {
	Method string
	// Path is decoded, below /v1.0, and without the query.
	Path string
	// Operation is the method and the path's pattern, such as "PATCH /users/{id}". A sign-in is "POST /token".
	Operation string
	Query     url.Values
	// Body is as sent. That of a sign-in is not kept.
	Body []byte
	// Status is 0 if a fault prevented the reply.
	Status int
}

// Requests returns the requests so far, in the order in which they were answered.
func (s *Server) Requests() []Request {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(s.requests)
}

// ClearRequests empties the list that Requests returns.
func (s *Server) ClearRequests() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.requests = nil
}

// Invitations returns the private address of each member whom a create through the API has invited.
func (s *Server) Invitations() []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(s.tenant.invitations)
}

func (s *Server) record(request Request) {
	s.mutex.Lock()
	s.requests = append(s.requests, request)
	s.mutex.Unlock()
	if s.options.OnRequest != nil {
		s.options.OnRequest(request)
	}
}
