package sandbox

import (
	"net/url"
	"slices"
)

// Request is one request that reached the server.
type Request struct {
	Method string
	// Path is decoded, below /v1.0 or /scim/v2, and without the query.
	Path string
	// Operation is the method and the path's pattern, such as "PATCH /users/{id}". A sign-in is "POST /token",
	// and those of SCIM have /Users, with a capital.
	Operation string
	Query     url.Values
	// Body is as sent. That of a sign-in is not kept.
	Body []byte
	// Status is 0 if a fault prevented the reply.
	Status int
	// Trouble is the random failure that Options.Chaos caused, if any. A Fault that a test gave to Inject leaves it empty.
	Trouble Trouble
}

// Requests returns the requests so far, in the order in which they were answered.
func (s *Server) Requests() []Request {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(s.requests)
}

func (s *Server) ClearRequests() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.requests = nil
}

// Invitations returns the address of each invitation that the API has sent, for a new member or on request.
func (s *Server) Invitations() []string { return s.readLog(&s.tenant.invitations) }

// ForcedLogouts returns the ID of each member whom the API has logged out.
func (s *Server) ForcedLogouts() []string { return s.readLog(&s.tenant.forcedLogouts) }

// ErasedData has a line such as "group <ID>: useNote" for each feature of a team or group that the API has switched
// off, losing its data. Deleting the team or group adds none.
func (s *Server) ErasedData() []string { return s.readLog(&s.tenant.erasedData) }

func (s *Server) readLog(log *[]string) []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(*log)
}

func (s *Server) record(request Request) {
	s.mutex.Lock()
	s.requests = append(s.requests, request)
	s.mutex.Unlock()
	if s.options.OnRequest != nil {
		s.options.OnRequest(request)
	}
}
