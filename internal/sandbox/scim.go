package sandbox

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

const (
	scimUsersPath           = "/Users"
	scimMessageSchemaPrefix = "urn:ietf:params:scim:api:messages:2.0:"
)

var scimRoutes = []route{
	{http.MethodPost, members, noPathSuffix, createSCIMUser},
	{http.MethodGet, members, noPathSuffix, listSCIMUsers},
	{http.MethodGet, members, "/{id}", withSCIMUser(getSCIMUser)},
	{http.MethodPatch, members, "/{id}", withSCIMUser(patchSCIMUser)},
	{http.MethodDelete, members, "/{id}", withSCIMUser(deactivateSCIMUser)},
}

func findSCIMTarget(method string, address *url.URL, prefix string) requestTarget {
	t := findTargetAmong(scimRoutes, func(*route) string { return scimUsersPath }, method, address, prefix)
	t.isSCIM = true
	return t
}

// withSCIMUser runs a handler on the member that the path names. That must be an ID, unless the call simulates the Admin console.
func withSCIMUser(handle func(*call, Object) (reply, error)) func(*call) (reply, error) {
	return withPathObject(func(c *call, member Object) (reply, error) {
		switch {
		case member.text(members.idProperty) != c.pathReference && !c.viaAdminConsole, c.hiddenFromSCIM(member):
			return reply{}, c.notFoundError(members.noun)
		case member.flag("isDeleted") && c.route.method == http.MethodPatch:
			return reply{}, errors.New("the user is deleted")
		}
		return handle(c, member)
	})
}

func (c *call) hiddenFromSCIM(member Object) bool {
	return member.flag("isDeleted") && c.behaviour.HidesDeletedFromGet
}

func getSCIMUser(c *call, member Object) (reply, error) {
	return okReply(c.renderSCIMUser(member)), nil
}

func listSCIMUsers(c *call) (reply, error) {
	start, startErr := strconv.Atoi(cmp.Or(c.query.Get("startIndex"), "1"))
	count, countErr := strconv.Atoi(cmp.Or(c.query.Get("count"), strconv.Itoa(maxPageSize)))
	if startErr != nil || countErr != nil || start < 1 || count < 0 || count > maxPageSize {
		return reply{}, invalidError("startIndex", "must be 1 or more, and count from 0 to 100")
	}
	all, err := c.filteredMembers()
	if err != nil {
		return reply{}, err
	}
	first := min(max(start-1+c.pageShiftFault, 0), len(all)) // A test may inject a fault that moves the start of the page.
	resources := jsonArray{}
	for _, member := range all[first:min(first+min(count, c.tenant.options.PageSize), len(all))] {
		if member == nil {
			resources = append(resources, Object{"schemas": jsonArray{scimCoreSchema}, "id": "service0-sand-4box-8000-000000000000", "userName": serviceAccount, "active": true})
		} else {
			resources = append(resources, c.renderSCIMUser(member))
		}
	}
	page := Object{"schemas": jsonArray{scimMessageSchemaPrefix + "ListResponse"}, "totalResults": len(all), "startIndex": start, "itemsPerPage": len(resources)}
	if len(resources) > 0 || !c.behaviour.SCIMOmitsUnset {
		page["Resources"] = resources
	}
	return okReply(page), nil
}

// filteredMembers returns the members that match the query. A nil entry stands for the service account, which SCIM lists too.
func (c *call) filteredMembers() ([]Object, error) {
	if !c.query.Has("filter") {
		return slices.DeleteFunc(append([]Object{nil}, c.tenant.collectionOf(members).inCreationOrder...), c.hiddenFromSCIM), nil
	}
	conditions, ok := parseFilter(c.query.Get("filter"))
	if !ok || len(conditions) != 1 || !conditions.has("userName") {
		return nil, &apiError{http.StatusBadRequest, "INVALID_FILTER", "the only filter is userName eq"}
	}
	return slices.DeleteFunc(c.tenant.collectionOf(members).indexedUnder(addressIndexTerm(conditions.text("userName"))), func(member Object) bool {
		return c.hiddenFromSCIM(member) || !c.matchesFilter(Object{"userName": member["email"]}, conditions)
	}), nil
}

func createSCIMUser(c *call) (reply, error) {
	user, err := parseObject(c.body)
	switch {
	case err != nil:
		return reply{}, err
	case !slices.Contains(itemsOfType[string](user["schemas"]), scimCoreSchema):
		return reply{}, missingError("schemas")
	case user.has("active") && !user.flag("active"):
		return reply{}, invalidError("active", "must be true")
	}
	user["active"] = true
	member, sentProperties, err := c.scimToMember(nothingStored, user)
	if err != nil {
		return reply{}, err
	}
	if err := c.saveNewMember(member, sentProperties); err != nil {
		return reply{}, inSCIMTerms(err)
	}
	return c.createdReply(c.renderSCIMUser(member)), nil
}

// deactivateSCIMUser suspends a member.
func deactivateSCIMUser(c *call, member Object) (reply, error) {
	if member.flag("isSuspended") && c.behaviour.RefusesRepeats {
		return reply{}, errors.New("the user is already suspended")
	}
	return noContent(), c.setActive(member, false)
}

// setActive suspends a member or lifts the suspension. "In use" means activated and having logged in, and "leave" is a leave of absence.
func (c *call) setActive(member Object, active bool) error {
	switch {
	case active:
		member["isSuspended"], member["suspendedReason"] = false, nil
	case member.flag("isAdministrator"):
		return invalidError("active", "cannot be false for the super administrator")
	case c.behaviour.SCIMSuspendsOnlyInUse && (member.flag("isPending") || c.awaitsActivation(member)):
		return invalidError("active", "can be false only for a user who is in use")
	case c.leaveBlocksSuspension(member):
		return errOnLeave
	default:
		member["isSuspended"], member["suspendedReason"] = true, suspendedByAdministrator
	}
	return nil
}

// scimTypes maps the Directory API's error codes to the scimType of RFC 7644.
var scimTypes = map[string]string{
	"ALREADY_EXIST": "uniqueness", "NO_TARGET": "noTarget", "INVALID_PATH": "invalidPath", "INVALID_FILTER": "invalidFilter",
	"INVALID_PARAMETER": "invalidValue", "MISSING_PARAMETER": "invalidValue", "LIMIT_EXCEEDED": "invalidValue",
}

// asSCIMError rewrites an error in the format of RFC 7644 under SCIMErrorsFollowRFC. A 429 has a documented body, which stays.
func (c *call) asSCIMError(r reply) reply {
	if !c.isSCIM || !c.behaviour.SCIMErrorsFollowRFC || r.status < http.StatusBadRequest || r.status == http.StatusTooManyRequests {
		return r
	}
	original, _ := parseObject(r.body)
	if !original.has("code") {
		return r
	}
	// The Directory API's wording for an unknown path is its own, and no part of the RFC's format.
	detail := strings.Replace(original.text("description"), errNoSuchAPI.description, "not found", 1)
	body := Object{"schemas": jsonArray{scimMessageSchemaPrefix + "Error"}, "status": strconv.Itoa(r.status), "detail": detail}
	if scimType, ok := scimTypes[original.text("code")]; ok {
		body["scimType"] = scimType
	}
	return jsonReply(r.status, body)
}
