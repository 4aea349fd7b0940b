package superoffice

import (
	"cmp"
	"encoding/json"
	"strconv"
	"strings"
)

const shortestPassword = 8

func (s *site) user(id int) (*user, error) {
	if u, exists := s.users[id]; exists {
		return u, nil
	}
	return nil, notFound("User")
}

func (s *site) getUser(c call) (any, error) {
	u, err := s.user(c.number())
	if err != nil {
		return nil, err
	}
	return s.showWithLinks(u), nil
}

// currentUser serves the caller, who is always the administrator with ID 1.
func (s *site) currentUser(call) (any, error) {
	u, err := s.user(1)
	if err != nil {
		return nil, err
	}
	return s.show(u), nil
}

// userByName looks for c.id, the path's parameter, among the logins (UserName) and the short user IDs (Name).
func (s *site) userByName(c call) (any, error) {
	for _, u := range s.users {
		if strings.EqualFold(c.id, text(u.properties["UserName"])) || !s.MatchesOnlyUserName && strings.EqualFold(c.id, text(u.properties["Name"])) {
			return s.show(u), nil
		}
	}
	// The vendor does not document the answer for an unknown name, so Behaviour.Miss chooses it.
	switch s.Miss {
	case MissIsNull:
		return json.RawMessage("null"), nil
	case MissIsEmptyUser:
		return s.show(blankUser("Unknown", 0)), nil
	default:
		return nil, notFound("User")
	}
}

// defaultUser serves an unsaved user, for a client to fill in and post.
func (s *site) defaultUser(c call) (any, error) {
	userType := cmp.Or(c.query.Get("userType"), "InternalAssociate")
	person, _ := strconv.Atoi(c.query.Get("personId"))
	if s.persons[person] == nil && (person != 0 || s.DefaultNeedsPerson && needsPerson(userType)) {
		return nil, invalid("Person %d does not exist", person)
	}
	return s.show(blankUser(userType, person)), nil
}

func (s *site) queryUsers(c call) (any, error) {
	rows := map[int]Object{}
	for id, u := range s.users {
		if !s.ListsNoRetired || u.properties["Deleted"] != true {
			rows[id] = Object{"associateDbId": id, "assocName": u.properties["Name"], "userName": u.properties["UserName"], "personId": u.person}
		}
	}
	return s.query(c, "AllUsers", rows)
}

// postUser creates a user, or overwrites an existing one if the body has its AssociateId.
func (s *site) postUser(c call) (any, error) {
	body, err := c.object()
	if err != nil {
		return nil, err
	}
	before := blankUser("", 0)
	if id := number(body["AssociateId"]); id != 0 {
		if before, err = s.user(id); err != nil {
			return nil, err
		}
	}
	return s.save(before, body)
}

func (s *site) patchUser(c call) (any, error) {
	u, err := s.user(c.number())
	if err != nil {
		return nil, err
	}
	body := clone(s.show(u))
	if err := applyPatch(body, c.body); err != nil {
		return nil, err
	}
	return s.save(u, body)
}

func (s *site) deleteUser(c call) (any, error) {
	u, err := s.user(c.number())
	if err == nil && s.DeleteOnlyRetires {
		s.retire(u, true)
	} else if err == nil {
		delete(s.users, u.id)
	}
	return nil, err
}

// agentCall parses the body of a call under /Agents (SuperOffice's RPC-style endpoints), and returns it with the user that it names.
func (s *site) agentCall(c call) (Object, *user, error) {
	body, err := c.object()
	if err != nil {
		return nil, nil, err
	}
	u, err := s.user(number(body["AssociateId"]))
	return body, u, err
}

// setPassword answers false, and no error, to a password that is too short.
func (s *site) setPassword(c call) (any, error) {
	body, u, err := s.agentCall(c)
	if err != nil || len(text(body["Password"])) < shortestPassword {
		return false, err
	}
	u.password = text(body["Password"])
	return true, nil
}

func (s *site) makeRetired(c call) (any, error) {
	body, u, err := s.agentCall(c)
	if err == nil {
		s.retire(u, body["Retired"] == true)
	}
	return nil, err
}

// retire marks a user and their person record as a former employee, or undoes that. A user's Deleted property means retired.
func (s *site) retire(u *user, retired bool) {
	if u.properties["Deleted"] = retired; retired {
		clear(u.licenses)
	}
	if person := s.persons[u.person]; person != nil {
		person["Retired"] = retired
	}
}
