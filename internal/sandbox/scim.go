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
	scimUsersPath = "/Users"
	scimMessages  = "urn:ietf:params:scim:api:messages:2.0:"
)

var scimRoutes = []route{
	{http.MethodPost, members, "", createSCIMUser},
	{http.MethodGet, members, "", listSCIMUsers},
	{http.MethodGet, members, "/{id}", onSCIMUser(getSCIMUser)},
	{http.MethodPatch, members, "/{id}", onSCIMUser(patchSCIMUser)},
	{http.MethodDelete, members, "/{id}", onSCIMUser(deactivateSCIMUser)},
}

func findSCIMTarget(method string, address *url.URL, prefix string) target {
	t := findAmong(scimRoutes, func(*route) string { return scimUsersPath }, method, address, prefix)
	t.scim = true
	return t
}

// onSCIMUser runs a handler on the member that the path names. Over HTTP that must be an ID; Server.Console may also use a login or an external key.
func onSCIMUser(handle func(*call, Object) (reply, error)) func(*call) (reply, error) {
	return onObject(func(c *call, member Object) (reply, error) {
		switch {
		case member.text(members.idKey) != c.reference && !c.console, c.hiddenFromSCIM(member):
			return reply{}, c.absent(members.noun)
		case member.flag("isDeleted") && c.route.method == http.MethodPatch:
			return reply{}, errors.New("the user is deleted")
		}
		return handle(c, member)
	})
}

func (c *call) hiddenFromSCIM(member Object) bool {
	return member.flag("isDeleted") && c.HidesDeletedFromGet
}

func getSCIMUser(c *call, member Object) (reply, error) { return success(c.showSCIMUser(member)), nil }

func listSCIMUsers(c *call) (reply, error) {
	start, startErr := strconv.Atoi(cmp.Or(c.query.Get("startIndex"), "1"))
	count, countErr := strconv.Atoi(cmp.Or(c.query.Get("count"), strconv.Itoa(maxCount)))
	if startErr != nil || countErr != nil || start < 1 || count < 0 || count > maxCount {
		return reply{}, invalid("startIndex", "must be 1 or more, and count from 0 to 100")
	}
	all, err := c.filteredMembers()
	if err != nil {
		return reply{}, err
	}
	// c.shift is zero unless a fault moves the start of the page.
	first := min(max(start-1+c.shift, 0), len(all))
	resources := list{}
	for _, member := range all[first:min(first+min(count, c.tenant.options.PageSize), len(all))] {
		if member == nil {
			resources = append(resources, Object{"schemas": list{scimCoreSchema}, "id": "service0-sand-4box-8000-000000000000", "userName": serviceAccount, "active": true})
		} else {
			resources = append(resources, c.showSCIMUser(member))
		}
	}
	page := Object{"schemas": list{scimMessages + "ListResponse"}, "totalResults": len(all), "startIndex": start, "itemsPerPage": len(resources)}
	if len(resources) > 0 || !c.SCIMOmitsUnset {
		page["Resources"] = resources
	}
	return success(page), nil
}

// filteredMembers returns the members that match the query. A nil entry stands for the service account, which SCIM lists too.
func (c *call) filteredMembers() ([]Object, error) {
	if !c.query.Has("filter") {
		return slices.DeleteFunc(append([]Object{nil}, c.tenant.all(members).inOrder...), c.hiddenFromSCIM), nil
	}
	conditions, ok := parseFilter(c.query.Get("filter"))
	if !ok || len(conditions) != 1 || !conditions.has("userName") {
		return nil, &apiError{http.StatusBadRequest, "INVALID_FILTER", "the only filter is userName eq"}
	}
	return slices.DeleteFunc(c.tenant.all(members).candidates(addressTerm(conditions.text("userName"))), func(member Object) bool {
		return c.hiddenFromSCIM(member) || !c.matchesFilter(Object{"userName": member["email"]}, conditions)
	}), nil
}

func createSCIMUser(c *call) (reply, error) {
	user, err := parseObject(c.body)
	switch {
	case err != nil:
		return reply{}, err
	case !slices.Contains(itemsOf[string](user["schemas"]), scimCoreSchema):
		return reply{}, missing("schemas")
	case user.has("active") && !user.flag("active"):
		return reply{}, invalid("active", "must be true")
	}
	user["active"] = true
	member, sent, err := c.asMember(nil, user)
	if err != nil {
		return reply{}, err
	}
	if err := c.saveNewMember(member, sent); err != nil {
		return reply{}, inSCIMTerms(err)
	}
	return c.created(c.showSCIMUser(member)), nil
}

func deactivateSCIMUser(c *call, member Object) (reply, error) {
	if member.flag("isSuspended") && c.RefusesRepeats {
		return reply{}, errors.New("the user is already suspended")
	}
	return noContent(), c.setActive(member, false)
}

// setActive suspends a member or lifts the suspension. Pending means never logged in, and awaiting that the activation date is
// ahead. The reason MASTER means suspended by an administrator.
func (c *call) setActive(member Object, active bool) error {
	switch {
	case active:
		member["isSuspended"], member["suspendedReason"] = false, nil
	case member.flag("isAdministrator"):
		return invalid("active", "cannot be false for the super administrator")
	case c.SCIMSuspendsOnlyInUse && (member.flag("isPending") || c.isAwaiting(member)):
		return invalid("active", "can be false only for a user who is in use")
	case c.leaveBlocksSuspension(member):
		return errOnLeave
	default:
		member["isSuspended"], member["suspendedReason"] = true, "MASTER"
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
	if !c.scim || !c.SCIMErrorsFollowRFC || r.status < http.StatusBadRequest || r.status == http.StatusTooManyRequests {
		return r
	}
	original, _ := parseObject(r.body)
	if !original.has("code") {
		return r
	}
	// The Directory API's wording for an unknown path is its own, and no part of the RFC's format.
	detail := strings.Replace(original.text("description"), errNoSuchAPI.description, "not found", 1)
	body := Object{"schemas": list{scimMessages + "Error"}, "status": strconv.Itoa(r.status), "detail": detail}
	if scimType, ok := scimTypes[original.text("code")]; ok {
		body["scimType"] = scimType
	}
	return jsonReply(r.status, body)
}
