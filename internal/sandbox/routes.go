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
	method string
	kind   *kind
	// suffix follows the kind's path.
	suffix string
	handle func(*call) (reply, error)
}

var routes = slices.Concat([]route{
	{http.MethodPost, members, "", createMember},
	{http.MethodGet, members, "", listMembers},
	{http.MethodGet, members, "/{id}", onObject(getMember)},
	{http.MethodPatch, members, "/{id}", onLivingMember(patchMember)},
	{http.MethodDelete, members, "/{id}", onObject(deleteMember)},
	{http.MethodDelete, members, "/{id}/forcedelete", onObject(forceDeleteMember)},
	{http.MethodPost, members, "/{id}/undelete", onObject(undeleteMember)},
	{http.MethodPost, members, "/{id}/suspend", onLivingMember(suspendMember)},
	{http.MethodPost, members, "/{id}/unsuspend", onLivingMember(unsuspendMember)},
	{http.MethodPost, members, "/{id}/move", onLivingMember(moveMember)},
	{http.MethodPost, members, "/{id}/set-leave-of-absence", onLivingMember(setLeave)},
	{http.MethodPost, members, "/{id}/clear-leave-of-absence", onLivingMember(clearLeave)},
	{http.MethodPost, members, "/{id}/send-invitation-email", onLivingMember(inviteMember)},
	{http.MethodPost, members, "/{id}/force-logout", onLivingMember(forceLogout)},

	{http.MethodPost, teams, "", creating(saveTeam)},
	{http.MethodGet, teams, "", listInDisplayOrder},
	{http.MethodGet, teams, "/{id}", onObject(getObject)},
	{http.MethodPatch, teams, "/{id}", onObject(patchTeam)},
	{http.MethodDelete, teams, "/{id}", onObject(deleteTeam)},
	{http.MethodPost, teams, "/{id}/move", onObject(moveTeam)},
	{http.MethodGet, teams, "/{id}/members", onObject(listTeamMembers)},

	{http.MethodPost, groups, "", creating(saveGroup)},
	{http.MethodGet, groups, "", listInDisplayOrder},
	{http.MethodGet, groups, "/{id}", onObject(getObject)},
	{http.MethodPatch, groups, "/{id}", onObject(patching(saveGroup))},
	{http.MethodDelete, groups, "/{id}", deleteGroup},
	{http.MethodGet, groups, "/{id}/members", onObject(groupMembers.list)},
	{http.MethodPost, groups, "/{id}/members", onObject(groupMembers.add)},
	{http.MethodDelete, groups, "/{id}/members/{memberId}", onObject(groupMembers.remove)},
	{http.MethodGet, groups, "/{id}/administrators", onObject(groupAdministrators.list)},
	{http.MethodPost, groups, "/{id}/administrators", onObject(groupAdministrators.add)},
	{http.MethodDelete, groups, "/{id}/administrators/{userId}", onObject(groupAdministrators.remove)},

	{http.MethodPost, definitions, "", creating(saveDefinition)},
	{http.MethodGet, definitions, "", listDefinitions},
	{http.MethodGet, definitions, "/{id}", onQueriedDefinition(getObject)},
	{http.MethodPatch, definitions, "/{id}", onObject(patchDefinition)},
	{http.MethodDelete, definitions, "/{id}", onQueriedDefinition(deleteDefinition)},
}, labelRoutes(userTypes), labelRoutes(levels), labelRoutes(positions), restrictionRoutes(teams), restrictionRoutes(userTypes))

func labelRoutes(k *kind) []route {
	return []route{
		{http.MethodPost, k, "", creating(saveLabel)},
		{http.MethodGet, k, "", listInDisplayOrder},
		{http.MethodGet, k, "/{id}", onObject(getObject)},
		{http.MethodPatch, k, "/{id}", onObject(patching(saveLabel))},
		{http.MethodDelete, k, "/{id}", onObject(deleteLabel)},
	}
}

func restrictionRoutes(owner *kind) []route {
	return []route{
		{http.MethodPost, owner, restrictionPath, onObject(createRestriction)},
		{http.MethodGet, owner, restrictionPath, onObject(getRestriction)},
		{http.MethodPut, owner, restrictionPath, onObject(replaceRestriction)},
		{http.MethodDelete, owner, restrictionPath, onObject(deleteRestriction)},
	}
}

// target is what a request addresses.
type target struct {
	// route is nil for an unknown path.
	route     *route
	operation string
	// reference is what stood for {id}, and entry what stood for a later placeholder.
	reference, entry string
	query            url.Values
	// scim says that it is in the SCIM API.
	scim bool
}

func (t target) isSignIn() bool { return t.operation == tokenOperation }
func (t target) isWrite() bool  { return t.route != nil && t.route.method != http.MethodGet }

// isPage says whether the target is a listing that has pages, as all but that of definitions do.
func (t target) isPage() bool {
	r := t.route
	return r != nil && !t.isWrite() && r.kind != definitions && r.suffix != "/{id}" && r.suffix != restrictionPath
}

func (t target) isLaterPage() bool {
	start, _ := strconv.Atoi(t.query.Get("startIndex"))
	return t.isPage() && (t.query.Get("cursor") != "" || t.scim && start > 1)
}

func findTarget(method string, address *url.URL, prefix string) target {
	return findAmong(routes, func(r *route) string { return r.kind.path }, method, address, prefix)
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
	wanted := strings.Split(pattern, "/")
	if len(wanted) != len(segments) {
		return "", "", false
	}
	for i, want := range wanted {
		segment, err := url.PathUnescape(segments[i])
		switch {
		case err == nil && want == "{id}" && segment != "":
			reference = segment
		case err == nil && strings.HasPrefix(want, "{") && segment != "":
			entry = segment
		case err != nil || want != segment:
			return "", "", false
		}
	}
	return reference, entry, true
}
