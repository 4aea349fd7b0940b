package sandbox

import (
	"net/http"
	"net/url"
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

var routes = []route{
	{http.MethodPost, members, "", createMember},
	{http.MethodGet, members, "", listMembers},
	{http.MethodGet, members, "/{id}", onMember(getMember)},
	{http.MethodPatch, members, "/{id}", onLivingMember(patchMember)},
	{http.MethodDelete, members, "/{id}", onMember(deleteMember)},
	{http.MethodDelete, members, "/{id}/forcedelete", onMember(forceDeleteMember)},
	{http.MethodPost, members, "/{id}/undelete", onMember(undeleteMember)},
	{http.MethodPost, members, "/{id}/suspend", onLivingMember(suspendMember)},
	{http.MethodPost, members, "/{id}/unsuspend", onLivingMember(unsuspendMember)},
	{http.MethodPost, members, "/{id}/move", onLivingMember(moveMember)},
	{http.MethodPost, members, "/{id}/set-leave-of-absence", onLivingMember(setLeave)},
	{http.MethodPost, members, "/{id}/clear-leave-of-absence", onLivingMember(clearLeave)},

	{http.MethodPost, userTypes, "", createLabel},
	{http.MethodGet, userTypes, "", listInDisplayOrder},
	{http.MethodGet, userTypes, "/{id}", onObject(getObject)},
	{http.MethodPatch, userTypes, "/{id}", onObject(patchLabel)},
	{http.MethodDelete, userTypes, "/{id}", onObject(deleteLabel)},

	{http.MethodGet, levels, "", listInDisplayOrder},
	{http.MethodGet, levels, "/{id}", onObject(getObject)},
	{http.MethodGet, positions, "", listInDisplayOrder},
	{http.MethodGet, positions, "/{id}", onObject(getObject)},
	{http.MethodGet, teams, "", listInDisplayOrder},
	{http.MethodGet, teams, "/{id}", onObject(getObject)},
	{http.MethodGet, definitions, "", listDefinitions},
	{http.MethodGet, definitions, "/{id}", getDefinition},
}

// target is what a request addresses.
type target struct {
	// route is nil for an unknown path.
	route     *route
	operation string
	// reference is what stood for {id}.
	reference string
	query     url.Values
}

func findTarget(method string, address *url.URL, prefix string) target {
	segments := strings.Split(address.EscapedPath(), "/")
	for i := range routes {
		r := &routes[i]
		pattern := r.kind.path + r.suffix
		if reference, matches := match(prefix+pattern, segments); matches && r.method == method {
			return target{r, method + " " + pattern, reference, address.Query()}
		}
	}
	return target{operation: method + " " + strings.TrimPrefix(address.Path, prefix)}
}

// match decodes each segment on its own, so that an encoded slash stays inside a reference.
func match(pattern string, segments []string) (reference string, matches bool) {
	wanted := strings.Split(pattern, "/")
	if len(wanted) != len(segments) {
		return "", false
	}
	for i, want := range wanted {
		segment, err := url.PathUnescape(segments[i])
		switch {
		case err == nil && want == "{id}" && segment != "":
			reference = segment
		case err != nil || want != segment:
			return "", false
		}
	}
	return reference, true
}
