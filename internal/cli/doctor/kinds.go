package doctor

import (
	"net/url"
	"strconv"
)

// kind is one collection of the API.
type kind struct {
	noun, route, idKey string
	// lists are the names under which a listing may hold its array.
	lists []string
	// name is the path to what the probe calls an object of its own.
	name []string
}

var (
	members     = &kind{"member", "/users", "userId", []string{"users"}, []string{"userName", "lastName"}}
	teams       = &kind{"team", "/orgunits", "orgUnitId", []string{"orgUnits"}, []string{"orgUnitName"}}
	groups      = &kind{"group", "/groups", "groupId", []string{"groups"}, []string{"groupName"}}
	userTypes   = &kind{"user type", "/directory/user-types", "userTypeId", []string{"userTypes"}, []string{"userTypeName"}}
	levels      = &kind{"level", "/directory/levels", "levelId", []string{"levels"}, []string{"levelName"}}
	positions   = &kind{"position", "/directory/positions", "positionId", []string{"positions"}, []string{"positionName"}}
	definitions = &kind{"custom property", "/directory/users/custom-properties", "customPropertyId",
		[]string{"customProperties", "customAttributes"}, []string{"propertyName"}}
)

func (k *kind) plural() string {
	if k == definitions {
		return "custom properties"
	}
	return k.noun + "s"
}

// inDomain returns the query that selects a domain. Zero selects the token's own.
func inDomain(domain int32) url.Values {
	if domain == 0 {
		return url.Values{}
	}
	return url.Values{"domainId": {strconv.Itoa(int(domain))}}
}
