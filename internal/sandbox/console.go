package sandbox

import (
	"fmt"
	"net/http"
	"net/url"
)

// CallAsAdmin makes a change or a read as an administrator does in the Admin console: no HTTP, token, limit or fault is involved, and nothing is
// added to the server's logs (Requests, Invitations, ForcedLogouts, ErasedData). It has the API's routes: path is below /v1.0 or /scim/v2, and may have a query.
// It validates with every Behaviour switch off, and its replies show what is stored, even properties that Options.HiddenProperties omits from the API's.
func (s *Server) CallAsAdmin(method, path, jsonBody string) (status int, body []byte) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	result := s.consoleCall(method, path, jsonBody).run()
	return result.status, result.body
}

// Overwrite stores top-level properties on the object at path, such as "/users/externalKey:E1", with no validation. Tests use it for
// states that no API call can produce, such as a member who is locked out, or a value that the API would refuse.
func (s *Server) Overwrite(path, jsonBody string) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	c := s.consoleCall(http.MethodGet, path, jsonBody)
	if c.route == nil || c.route.pathSuffix != "/{id}" {
		return fmt.Errorf("overwriting %s: not the path of an object", path)
	}
	rt := c.route.resourceType
	stored := c.pathObject()
	if stored == nil {
		return fmt.Errorf("overwriting %s: %w", path, c.pathObjectNotFoundError(rt))
	}
	properties, err := parseObject(c.body)
	if err != nil {
		return fmt.Errorf("overwriting %s: %w", path, err)
	}
	if properties.has(rt.idProperty) && properties.text(rt.idProperty) != stored.text(rt.idProperty) {
		return fmt.Errorf("overwriting %s: an ID cannot change", path)
	}
	properties[rt.idProperty] = stored[rt.idProperty]
	s.tenant.save(rt, properties)
	return nil
}

// Seed stores an object in the shape of the API's replies, with no validation, in a collection such as "/orgunits".
// The object keeps its ID if it has one. Top-level properties that it lacks get their defaults.
func (s *Server) Seed(collectionPath, jsonBody string) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	c := s.consoleCall(http.MethodGet, collectionPath, jsonBody)
	if c.route == nil || c.pathReference != "" {
		return fmt.Errorf("seeding %s: not the path of a collection", collectionPath)
	}
	properties, err := parseObject(c.body)
	if err != nil {
		return fmt.Errorf("seeding %s: %w", collectionPath, err)
	}
	rt := c.route.resourceType
	if id := properties.text(rt.idProperty); s.tenant.collectionOf(rt).byID[id] != nil {
		return fmt.Errorf("seeding %s: the ID %s is taken", collectionPath, id)
	}
	s.tenant.seed(rt, properties)
	return nil
}

func (s *Server) consoleCall(method, path, jsonBody string) *call {
	s.tenant.eraseExpiredMembers()
	const noPrefix = ""
	var found requestTarget
	if address, err := url.Parse(path); err == nil {
		if found = findTarget(method, address, noPrefix); found.route == nil {
			found = findSCIMTarget(method, address, noPrefix)
		}
	}
	return &call{behaviour: Forgiving(), requestTarget: found, tenant: s.tenant, body: []byte(jsonBody), viaAdminConsole: true}
}
