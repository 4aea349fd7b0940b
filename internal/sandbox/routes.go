package sandbox

import (
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

var errNoSuchAPI = &apiError{http.StatusNotFound, "NOT_FOUND", "Api not exists"}

type route struct {
	method       string
	resourceType *resourceType
	// suffix follows the resource type's path.
	suffix string
	handle func(*call) (reply, error)
}

// routes is the Directory API. A wrapper such as onObject finds the object that {id} names and passes it to the handler.
// definitions are those of custom properties, and a label is a user type, a level or a position.
// inQueriedDomain and onQueriedDefinition also require the object to be in the domain that the query names.
var routes = slices.Concat([]route{
	{http.MethodPost, members, "", createMember},
	{http.MethodGet, members, "", listMembers},
	{http.MethodGet, members, "/{id}", onObject(getMember)},
	{http.MethodPatch, members, "/{id}", onUndeletedMember(patchHandler(savePatchedMember))},
	{http.MethodDelete, members, "/{id}", onObject(deleteMember)},
	{http.MethodDelete, members, "/{id}/forcedelete", onObject(forceDeleteMember)},
	{http.MethodPost, members, "/{id}/undelete", onObject(undeleteMember)},
	{http.MethodPost, members, "/{id}/suspend", onUndeletedMember(suspendMember)},
	{http.MethodPost, members, "/{id}/unsuspend", onUndeletedMember(unsuspendMember)},
	{http.MethodPost, members, "/{id}/move", onUndeletedMember(moveMember)},
	{http.MethodPost, members, "/{id}/set-leave-of-absence", onUndeletedMember(setLeave)},
	{http.MethodPost, members, "/{id}/clear-leave-of-absence", onUndeletedMember(clearLeave)},
	{http.MethodPost, members, "/{id}/send-invitation-email", onUndeletedMember(inviteMember)},
	{http.MethodPost, members, "/{id}/force-logout", onUndeletedMember(forceLogout)},

	{http.MethodPost, teams, "", createHandler(saveTeam)},
	{http.MethodGet, teams, "", listInDisplayOrder},
	{http.MethodGet, teams, "/{id}", onObject(getObject)},
	{http.MethodPatch, teams, "/{id}", onObject(patchTeam)},
	{http.MethodDelete, teams, "/{id}", onObject(deleteTeam)},
	{http.MethodPost, teams, "/{id}/move", onObject(moveTeam)},
	{http.MethodGet, teams, "/{id}/members", inQueriedDomain(listTeamMembers)},

	{http.MethodPost, groups, "", createHandler(saveGroup)},
	{http.MethodGet, groups, "", listInDisplayOrder},
	{http.MethodGet, groups, "/{id}", onObject(getObject)},
	{http.MethodPatch, groups, "/{id}", onObject(patchHandler(saveGroup))},
	{http.MethodDelete, groups, "/{id}", deleteGroup},
	{http.MethodGet, groups, "/{id}/members", inQueriedDomain(groupMembers.list)},
	{http.MethodPost, groups, "/{id}/members", onObject(groupMembers.add)},
	{http.MethodDelete, groups, "/{id}/members/{memberId}", inQueriedDomain(groupMembers.remove)},
	{http.MethodGet, groups, "/{id}/administrators", inQueriedDomain(groupAdministrators.list)},
	{http.MethodPost, groups, "/{id}/administrators", onObject(groupAdministrators.add)},
	{http.MethodDelete, groups, "/{id}/administrators/{userId}", inQueriedDomain(groupAdministrators.remove)},

	{http.MethodPost, definitions, "", createHandler(saveDefinition)},
	{http.MethodGet, definitions, "", listDefinitions},
	{http.MethodGet, definitions, "/{id}", onQueriedDefinition(getObject)},
	{http.MethodPatch, definitions, "/{id}", onObject(patchDefinition)},
	{http.MethodDelete, definitions, "/{id}", onQueriedDefinition(deleteDefinition)},
}, labelRoutes(userTypes), labelRoutes(levels), labelRoutes(positions),
	restrictionRoutes(teams, onObject), restrictionRoutes(userTypes, onObject), restrictionRoutes(members, onUndeletedMember))

func labelRoutes(rt *resourceType) []route {
	return []route{
		{http.MethodPost, rt, "", createHandler(saveLabel)},
		{http.MethodGet, rt, "", listInDisplayOrder},
		{http.MethodGet, rt, "/{id}", onObject(getObject)},
		{http.MethodPatch, rt, "/{id}", onObject(patchHandler(saveLabel))},
		{http.MethodDelete, rt, "/{id}", onObject(deleteLabel)},
	}
}

// restrictionRoutes returns the routes of the restriction that limits what its owner's members see of the org chart.
func restrictionRoutes(owner *resourceType, onOwner func(func(*call, Object) (reply, error)) func(*call) (reply, error)) []route {
	return []route{
		{http.MethodPost, owner, restrictionPath, onOwner(createRestriction)},
		{http.MethodGet, owner, restrictionPath, onOwner(getRestriction)},
		{http.MethodPut, owner, restrictionPath, onOwner(replaceRestriction)},
		{http.MethodDelete, owner, restrictionPath, onOwner(deleteRestriction)},
	}
}

// target is what a request addresses.
type target struct {
	// route is nil for an unknown path.
	route     *route
	operation string
	// reference is the path's {id}, and entry is its second parameter, such as {memberId}.
	reference, entry string
	query            url.Values
	// scim is true for the SCIM API, and false for the Directory API.
	scim bool
}

func (t target) isSignIn() bool { return t.operation == tokenOperation }
func (t target) isWrite() bool  { return t.route != nil && t.route.method != http.MethodGet }

// isPage says whether the target is a listing that has pages, as all do but the list of custom property definitions.
func (t target) isPage() bool {
	r := t.route
	return r != nil && !t.isWrite() && r.resourceType != definitions && r.suffix != "/{id}" && r.suffix != restrictionPath
}

func (t target) isLaterPage() bool {
	start, _ := strconv.Atoi(t.query.Get("startIndex"))
	return t.isPage() && (t.query.Get("cursor") != "" || t.scim && start > 1)
}

func findTarget(method string, address *url.URL, prefix string) target {
	return findAmong(routes, func(r *route) string { return r.resourceType.path }, method, address, prefix)
}

func findAmong(routes []route, collectionPath func(*route) string, method string, address *url.URL, prefix string) target {
	segments := strings.Split(address.EscapedPath(), "/")
	for i := range routes {
		r := &routes[i]
		pattern := collectionPath(r) + r.suffix
		if reference, entry, matches := match(prefix+pattern, segments); matches && r.method == method {
			return target{route: r, operation: method + " " + pattern, reference: reference, entry: entry, query: address.Query()}
		}
	}
	return target{operation: method + " " + strings.TrimPrefix(address.Path, prefix)}
}

// match decodes each segment on its own, so that an encoded slash stays inside a reference.
func match(pattern string, segments []string) (reference, entry string, matches bool) {
	parts := strings.Split(pattern, "/")
	if len(parts) != len(segments) {
		return "", "", false
	}
	for i, part := range parts {
		segment, err := url.PathUnescape(segments[i])
		switch {
		case err == nil && part == "{id}" && segment != "":
			reference = segment
		case err == nil && strings.HasPrefix(part, "{") && segment != "":
			entry = segment
		case err != nil || part != segment:
			return "", "", false
		}
	}
	return reference, entry, true
}
