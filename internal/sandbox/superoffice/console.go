package superoffice

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Inject queues faults. Each applies once.
func (s *Server) Inject(faults ...Fault) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, fault := range faults {
		s.faults = append(s.faults, &fault)
	}
}

// Requests returns every request so far.
func (s *Server) Requests() []Request {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(s.requests)
}

// Account is what the server has stored for one user.
type Account struct {
	ID, PersonID int
	Password     string
	Licenses     []string
	// User and Person are the JSON that a GET of the user, and of their person record, would return.
	User, Person Object
}

// Accounts returns every user, by name in capitals.
func (s *Server) Accounts() map[string]Account {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	accounts := map[string]Account{}
	for id, u := range s.installation.users {
		accounts[strings.ToUpper(asString(u.properties["Name"]))] = Account{
			id, u.personID, u.password, slices.Sorted(maps.Keys(u.licenses)), clone(s.installation.userJSON(u)), clone(s.installation.persons[u.personID]),
		}
	}
	return accounts
}

// PersonCount counts the person records, whether or not they have a user.
func (s *Server) PersonCount() int {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return len(s.installation.persons)
}

// CallAsAdmin makes an API call directly, as another administrator would: no Fault applies, and Requests omits it.
func (s *Server) CallAsAdmin(method, path, body string) (Object, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	found, id := matchRoute(method, apiPrefix+path)
	if found.handle == nil {
		return nil, fmt.Errorf("there is no %s %s", method, path)
	}
	if !json.Valid([]byte(cmp.Or(body, "null"))) {
		return nil, fmt.Errorf("%s is not JSON", body)
	}
	reply, err := found.handle(s.installation, call{pathParameter: id, body: []byte(body)})
	return clone(asObject(reply)), err
}

// SetLicense gives a user a licence or takes it away, with no check of seats and no effect on other licences.
func (s *Server) SetLicense(userID int, licenseName string, assigned bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.installation.users[userID].licenses[licenseName] = true; !assigned {
		delete(s.installation.users[userID].licenses, licenseName)
	}
}
