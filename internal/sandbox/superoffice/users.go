package superoffice

import (
	"cmp"
	"encoding/json"
	"strconv"
	"strings"
)

const minPasswordLength = 8

func (s *installation) userByID(id int) (*user, error) {
	if u, exists := s.users[id]; exists {
		return u, nil
	}
	return nil, notFoundError("User")
}

func (s *installation) getUser(c call) (any, error) {
	u, err := s.userByID(c.pathID())
	if err != nil {
		return nil, err
	}
	return s.renderUserWithLinks(u), nil
}

// currentUser serves the caller, who is always the administrator.
func (s *installation) currentUser(call) (any, error) {
	u, err := s.userByID(administratorID)
	if err != nil {
		return nil, err
	}
	return s.renderUser(u), nil
}

// getUserByName looks among the logins (UserName) and the short user IDs (Name).
func (s *installation) getUserByName(c call) (any, error) {
	for _, u := range s.users {
		if strings.EqualFold(c.pathParameter, asString(u.properties["UserName"])) ||
			!s.options.MatchesOnlyUserName && strings.EqualFold(c.pathParameter, asString(u.properties["Name"])) {
			return s.renderUser(u), nil
		}
	}
	// The vendor does not document the answer for an unknown name, so an option chooses it.
	switch s.options.UnknownUserReply {
	case UnknownUserIsNull:
		return json.RawMessage("null"), nil
	case UnknownUserIsEmpty:
		return s.renderUser(blankUser("Unknown", noPersonID)), nil
	default:
		return nil, notFoundError("User")
	}
}

// defaultUser serves an unsaved user, for a client to fill in and post. With DefaultNeedsPerson it refuses a call that names no person, if the type needs one.
func (s *installation) defaultUser(c call) (any, error) {
	userType := cmp.Or(c.query.Get("userType"), "InternalAssociate")
	personID, _ := strconv.Atoi(c.query.Get("personId"))
	if s.persons[personID] == nil && (personID != 0 || s.options.DefaultNeedsPerson && needsPerson(userType)) {
		return nil, validationError("Person %d does not exist", personID)
	}
	return s.renderUser(blankUser(userType, personID)), nil
}

func (s *installation) queryUsers(c call) (any, error) {
	rows := map[int]Object{}
	for id, u := range s.users {
		if !s.options.ListsNoRetired || u.properties["Deleted"] != true {
			rows[id] = Object{"associateDbId": id, "assocName": u.properties["Name"], "userName": u.properties["UserName"], "personId": u.personID}
		}
	}
	return s.answerQuery(c, "AllUsers", rows)
}

// postUser creates a user, or overwrites an existing one if the body has its AssociateId.
func (s *installation) postUser(c call) (any, error) {
	body, err := c.bodyObject()
	if err != nil {
		return nil, err
	}
	current := blankUser(noUserType, noPersonID)
	if id := asInt(body["AssociateId"]); id != 0 {
		if current, err = s.userByID(id); err != nil {
			return nil, err
		}
	}
	return s.saveUser(current, body)
}

func (s *installation) patchUser(c call) (any, error) {
	u, err := s.userByID(c.pathID())
	if err != nil {
		return nil, err
	}
	body := clone(s.renderUser(u))
	if err := applyPatch(body, c.body); err != nil {
		return nil, err
	}
	return s.saveUser(u, body)
}

func (s *installation) deleteUser(c call) (any, error) {
	u, err := s.userByID(c.pathID())
	if err == nil && s.options.DeleteOnlyRetires {
		s.setRetired(u, true)
	} else if err == nil {
		delete(s.users, u.id)
	}
	return nil, err
}

// parseAgentCall parses the body of a call under /Agents (SuperOffice's RPC-style endpoints), and returns it with the user that it names.
func (s *installation) parseAgentCall(c call) (Object, *user, error) {
	body, err := c.bodyObject()
	if err != nil {
		return nil, nil, err
	}
	u, err := s.userByID(asInt(body["AssociateId"]))
	return body, u, err
}

// setPassword answers false, and no error, to a password that is too short.
func (s *installation) setPassword(c call) (any, error) {
	body, u, err := s.parseAgentCall(c)
	if err != nil || len(asString(body["Password"])) < minPasswordLength {
		return false, err
	}
	u.password = asString(body["Password"])
	return true, nil
}

func (s *installation) makeRetired(c call) (any, error) {
	body, u, err := s.parseAgentCall(c)
	if err == nil {
		s.setRetired(u, body["Retired"] == true)
	}
	return nil, err
}

// setRetired marks a user and their person record as a former employee, or undoes that. A user's Deleted property means retired.
func (s *installation) setRetired(u *user, retired bool) {
	if u.properties["Deleted"] = retired; retired {
		clear(u.licenses)
	}
	if person := s.persons[u.personID]; person != nil {
		person["Retired"] = retired
	}
}
