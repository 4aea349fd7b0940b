package superoffice

import (
	"encoding/json"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// call is what a handler needs of a request. A path has at most one parameter.
type call struct {
	pathParameter string
	query         url.Values
	body          []byte
}

func (c call) pathID() int {
	n, _ := strconv.Atoi(c.pathParameter)
	return n
}

func (c call) bodyObject() (Object, error) {
	var o Object
	if json.Unmarshal(c.body, &o) != nil || o == nil {
		return nil, validationError("The body is not a JSON object")
	}
	return o, nil
}

// route is one endpoint of an installation, which is a simulated SuperOffice database. A handler that returns nil is answered with 204.
type route struct {
	method, path string
	handle       func(*installation, call) (any, error)
}

// routes are tried in order, so a user name that is all digits, or "current", never reaches getUserByName.
var routes = []route{
	{"GET", "/User", (*installation).queryUsers},
	{"POST", "/User", (*installation).postUser},
	{"GET", "/User/Default", (*installation).defaultUser},
	{"GET", "/User/current", (*installation).currentUser},
	{"GET", "/User/{id}", (*installation).getUser},
	{"PATCH", "/User/{id}", (*installation).patchUser},
	{"DELETE", "/User/{id}", (*installation).deleteUser},
	{"GET", "/User/{userName}", (*installation).getUserByName},
	{"POST", "/Agents/User/SetPassword", (*installation).setPassword},
	{"POST", "/Agents/User/MakeRetired", (*installation).makeRetired},
	{"GET", "/Person", (*installation).queryPersons},
	{"POST", "/Person", (*installation).postPerson},
	{"GET", "/Person/default", defaultPerson},
	{"GET", "/Person/{id}", (*installation).getPerson},
	{"PATCH", "/Person/{id}", (*installation).patchPerson},
	{"DELETE", "/Person/{id}", (*installation).deletePerson},
	{"GET", "/Archive/{archiveProviderName}", (*installation).queryArchive},
	{"GET", "/License", (*installation).listLicenses},
	{"GET", "/Role/{roleType}", listRoles},
	{"GET", "/List/UserGroup/Items", listGroups},
}

var digits = regexp.MustCompile(`^\d+$`)

// matchRoute returns the route for a request, or the zero route, and the value of its path parameter.
func matchRoute(method, path string) (route, string) {
	path, ok := strings.CutPrefix(path, apiPrefix)
	if !ok {
		return route{}, ""
	}
	for _, r := range routes {
		fixed, parameter, hasParameter := strings.Cut(r.path, "{")
		id, hasPrefix := strings.CutPrefix(path, fixed)
		switch {
		case r.method != method:
		case !hasParameter && strings.EqualFold(path, r.path):
			return r, ""
		case hasParameter && hasPrefix && id != "" && !strings.Contains(id, "/") && (parameter != "id}" || digits.MatchString(id)):
			return r, id
		}
	}
	return route{}, ""
}

var filterCondition = regexp.MustCompile(`(?:^| and )(\w+) is '((?:[^']|'')*)'`)

// answerQuery answers an OData query ($filter, $select, $skip, $top) from rows, which are keyed by ID.
// A page ends at $top or options.PageSize, whichever is less. Zero is no limit.
func (s *installation) answerQuery(c call, entity string, rows map[int]Object) (any, error) {
	filter := c.query.Get("$filter")
	if filterCondition.ReplaceAllString(filter, "") != "" {
		return nil, validationError("The stand-in filters only with: column is 'text'")
	}
	matching := []Object{}
	for _, id := range slices.Sorted(maps.Keys(rows)) {
		if slices.ContainsFunc(filterCondition.FindAllStringSubmatch(filter, -1), func(parts []string) bool {
			return !strings.EqualFold(asString(rows[id][parts[1]]), strings.ReplaceAll(parts[2], "''", "'"))
		}) {
			continue
		}
		row := Object{"PrimaryKey": strconv.Itoa(id), "EntityName": entity}
		for column, value := range rows[id] {
			if !c.query.Has("$select") || slices.Contains(strings.Split(c.query.Get("$select"), ","), column) {
				row[column] = value
			}
		}
		matching = append(matching, row)
	}
	skip, _ := strconv.Atoi(c.query.Get("$skip"))
	top, _ := strconv.Atoi(c.query.Get("$top"))
	matching = matching[min(max(skip, 0), len(matching)):]
	reply := Object{"odata.metadata": apiPrefix + "/Archive/" + entity + "/$metadata", "value": matching}
	for _, limit := range []int{top, s.options.PageSize} {
		if limit > 0 && len(matching) > limit {
			matching = matching[:limit]
			next := maps.Clone(c.query)
			next.Set("$skip", strconv.Itoa(skip+limit))
			reply["value"], reply["odata.nextLink"] = matching, "?"+next.Encode()
		}
	}
	return reply, nil
}
