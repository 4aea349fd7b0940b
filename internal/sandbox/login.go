package sandbox

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
)

// logInPath is the one route that only the sandbox has. It takes no token, since it stands for what a member does in a browser.
const logInPath = "/sandbox/users/{id}/log-in"

// LogIn acts as a member's first login, which takes them from pending to in use. reference is their ID, address or externalKey:<key>.
// It fails for a member who could not log in: one who is deleted, suspended or awaiting their activation date.
func (s *Server) LogIn(reference string) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	// The call is never served: it only gives access to the tenant, as from the Admin console.
	c := s.consoleCall(http.MethodGet, members.path+"/"+url.PathEscape(reference), "")
	switch member := c.findMember(reference); {
	case member == nil:
		return fmt.Errorf("logging in as %s: %w", reference, c.notFoundError(members.noun))
	case member.flag("isDeleted"), member.flag("isSuspended"), c.awaitsActivation(member):
		return errors.New(reference + " cannot log in: they are deleted, suspended or awaiting their activation date")
	default:
		member["isPending"] = false
		return nil
	}
}

// serveLogIn answers a request for logInPath, and reports whether r was one. No limit or injected fault applies, so the reply is never lost.
func (s *Server) serveLogIn(w http.ResponseWriter, r *http.Request) bool {
	reference, _, matches := matchPath(apiPrefix+logInPath, strings.Split(r.URL.EscapedPath(), "/"))
	if !matches || r.Method != http.MethodPost {
		return false
	}
	result := noContent()
	if err := s.LogIn(reference); err != nil {
		result = errorReply(err)
	}
	s.record(Request{Method: r.Method, Path: strings.TrimPrefix(r.URL.Path, apiPrefix), Operation: r.Method + " " + logInPath, Status: result.status})
	outcome{reply: result}.send(r.Context(), w)
	return true
}
