package sandbox

import (
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

var errNoSuchAPI = &apiError{http.StatusNotFound, "NOT_FOUND", "Api not exists"}

const noPathSuffix = ""

type route struct {
	method       string
	resourceType *resourceType
	pathSuffix   string
	handle       func(*call) (reply, error)
}

// routes is the Directory API. Each with… wrapper finds the object that {id} names and passes it to the handler. The …InQueriedDomain
// ones find it only in the domain that the query names. Labels are user types, levels and positions.
var routes = slices.Concat([]route{
	{http.MethodPost, members, noPathSuffix, createMember},
	{http.MethodGet, members, noPathSuffix, listMembers},
	{http.MethodGet, members, "/{id}", withPathObject(getMember)},
	{http.MethodPatch, members, "/{id}", withUndeletedMember(patchHandler(savePatchedMember))},
	{http.MethodDelete, members, "/{id}", withPathObject(deleteMember)},
	{http.MethodDelete, members, "/{id}/forcedelete", withPathObject(forceDeleteMember)},
	{http.MethodPost, members, "/{id}/undelete", withPathObject(undeleteMember)},
	{http.MethodPost, members, "/{id}/suspend", withUndeletedMember(suspendMember)},
	{http.MethodPost, members, "/{id}/unsuspend", withUndeletedMember(unsuspendMember)},
	{http.MethodPost, members, "/{id}/move", withUndeletedMember(moveMember)},
	{http.MethodPost, members, "/{id}/set-leave-of-absence", withUndeletedMember(setLeave)},
	{http.MethodPost, members, "/{id}/clear-leave-of-absence", withUndeletedMember(clearLeave)},
	{http.MethodPost, members, "/{id}/send-invitation-email", withUndeletedMember(inviteMember)},
	{http.MethodPost, members, "/{id}/force-logout", withUndeletedMember(forceLogout)},

	{http.MethodPost, teams, noPathSuffix, createHandler(saveTeam)},
	{http.MethodGet, teams, noPathSuffix, listInDisplayOrder},
	{http.MethodGet, teams, "/{id}", withPathObject(getObject)},
	{http.MethodPatch, teams, "/{id}", withPathObject(patchTeam)},
	{http.MethodDelete, teams, "/{id}", withPathObject(deleteTeam)},
	{http.MethodPost, teams, "/{id}/move", withPathObject(moveTeam)},
	{http.MethodGet, teams, "/{id}/members", withObjectInQueriedDomain(listTeamMembers)},

	{http.MethodPost, groups, noPathSuffix, createHandler(saveGroup)},
	{http.MethodGet, groups, noPathSuffix, listInDisplayOrder},
	{http.MethodGet, groups, "/{id}", withPathObject(getObject)},
	{http.MethodPatch, groups, "/{id}", withPathObject(patchHandler(saveGroup))},
	{http.MethodDelete, groups, "/{id}", deleteGroup},
	{http.MethodGet, groups, "/{id}/members", withObjectInQueriedDomain(groupMembers.handleList)},
	{http.MethodPost, groups, "/{id}/members", withPathObject(groupMembers.handleAdd)},
	{http.MethodDelete, groups, "/{id}/members/{memberId}", withObjectInQueriedDomain(groupMembers.handleRemove)},
	{http.MethodGet, groups, "/{id}/administrators", withObjectInQueriedDomain(groupAdministrators.handleList)},
	{http.MethodPost, groups, "/{id}/administrators", withPathObject(groupAdministrators.handleAdd)},
	{http.MethodDelete, groups, "/{id}/administrators/{userId}", withObjectInQueriedDomain(groupAdministrators.handleRemove)},

	{http.MethodPost, propertyDefinitions, noPathSuffix, createHandler(saveDefinition)},
	{http.MethodGet, propertyDefinitions, noPathSuffix, listDefinitions},
	{http.MethodGet, propertyDefinitions, "/{id}", withDefinitionInQueriedDomain(getObject)},
	{http.MethodPatch, propertyDefinitions, "/{id}", withPathObject(patchDefinition)},
	{http.MethodDelete, propertyDefinitions, "/{id}", withDefinitionInQueriedDomain(deleteDefinition)},
}, labelRoutes(userTypes), labelRoutes(levels), labelRoutes(positions),
	restrictionRoutes(teams, withPathObject), restrictionRoutes(userTypes, withPathObject), restrictionRoutes(members, withUndeletedMember))

func labelRoutes(rt *resourceType) []route {
	return []route{
		{http.MethodPost, rt, noPathSuffix, createHandler(saveLabel)},
		{http.MethodGet, rt, noPathSuffix, listInDisplayOrder},
		{http.MethodGet, rt, "/{id}", withPathObject(getObject)},
		{http.MethodPatch, rt, "/{id}", withPathObject(patchHandler(saveLabel))},
		{http.MethodDelete, rt, "/{id}", withPathObject(deleteLabel)},
	}
}

// restrictionRoutes returns the routes of the restriction that limits what its owner's members see of the org chart.
func restrictionRoutes(owner *resourceType, withOwner func(func(*call, Object) (reply, error)) func(*call) (reply, error)) []route {
	return []route{
		{http.MethodPost, owner, orgChartRestrictionPath, withOwner(createRestriction)},
		{http.MethodGet, owner, orgChartRestrictionPath, withOwner(getRestriction)},
		{http.MethodPut, owner, orgChartRestrictionPath, withOwner(replaceRestriction)},
		{http.MethodDelete, owner, orgChartRestrictionPath, withOwner(deleteRestriction)},
	}
}

type requestTarget struct {
	// route is nil for an unknown path.
	route     *route
	operation string
	// pathReference is the path's {id}: an ID, an address or an external key. pathEntryReference is its second parameter, such as {memberId}.
	pathReference, pathEntryReference string
	query                             url.Values
	isSCIM                            bool
}

func (t requestTarget) isSignIn() bool { return t.operation == signInOperation }
func (t requestTarget) isWrite() bool  { return t.route != nil && t.route.method != http.MethodGet }

// isPagedListing says whether the target is a listing that has pages, as all do but the list of custom property definitions.
func (t requestTarget) isPagedListing() bool {
	r := t.route
	return r != nil && !t.isWrite() && r.resourceType != propertyDefinitions && r.pathSuffix != "/{id}" && r.pathSuffix != orgChartRestrictionPath
}

func (t requestTarget) isLaterPage() bool {
	start, _ := strconv.Atoi(t.query.Get("startIndex"))
	return t.isPagedListing() && (t.query.Get("cursor") != "" || t.isSCIM && start > 1)
}

func findTarget(method string, address *url.URL, prefix string) requestTarget {
	return findTargetAmong(routes, func(r *route) string { return r.resourceType.path }, method, address, prefix)
}

func findTargetAmong(routes []route, collectionPath func(*route) string, method string, address *url.URL, prefix string) requestTarget {
	segments := strings.Split(address.EscapedPath(), "/")
	for i := range routes {
		r := &routes[i]
		pattern := collectionPath(r) + r.pathSuffix
		if reference, entryReference, matches := matchPath(prefix+pattern, segments); matches && r.method == method {
			return requestTarget{route: r, operation: method + " " + pattern, pathReference: reference, pathEntryReference: entryReference, query: address.Query()}
		}
	}
	return requestTarget{operation: method + " " + strings.TrimPrefix(address.Path, prefix)}
}

// matchPath decodes each segment on its own, so that an encoded slash stays inside a reference.
func matchPath(pattern string, segments []string) (reference, entryReference string, matches bool) {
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
			entryReference = segment
		case err != nil || part != segment:
			return "", "", false
		}
	}
	return reference, entryReference, true
}
