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

// call is what a handler needs of a request. id is the path's one parameter.
type call struct {
	id    string
	query url.Values
	body  []byte
}

func (c call) number() int {
	n, _ := strconv.Atoi(c.id)
	return n
}

func (c call) object() (Object, error) {
	var o Object
	if json.Unmarshal(c.body, &o) != nil || o == nil {
		return nil, invalid("The body is not a JSON object")
	}
	return o, nil
}

// route is one endpoint. A handler that returns nil is answered with 204.
type route struct {
	method, path string
	handle       func(*site, call) (any, error)
}

// routes are tried in order, so a user name that is all digits, or "current", never reaches userByName.
var routes = []route{
	{"GET", "/User", (*site).queryUsers},
	{"POST", "/User", (*site).postUser},
	{"GET", "/User/Default", (*site).defaultUser},
	{"GET", "/User/current", (*site).currentUser},
	{"GET", "/User/{id}", (*site).getUser},
	{"PATCH", "/User/{id}", (*site).patchUser},
	{"DELETE", "/User/{id}", (*site).deleteUser},
	{"GET", "/User/{userName}", (*site).userByName},
	{"POST", "/Agents/User/SetPassword", (*site).setPassword},
	{"POST", "/Agents/User/MakeRetired", (*site).makeRetired},
	{"GET", "/Person", (*site).queryPersons},
	{"POST", "/Person", (*site).postPerson},
	{"GET", "/Person/default", defaultPerson},
	{"GET", "/Person/{id}", (*site).getPerson},
	{"PATCH", "/Person/{id}", (*site).patchPerson},
	{"DELETE", "/Person/{id}", (*site).deletePerson},
	{"GET", "/Archive/{archiveProviderName}", (*site).queryArchive},
	{"GET", "/License", (*site).listLicenses},
	{"GET", "/Role/{roleType}", listRoles},
	{"GET", "/List/UserGroup/Items", listGroups},
}

var digits = regexp.MustCompile(`^\d+$`)

// match returns the route for a request, or the zero route, and the value of its path parameter.
func match(method, path string) (route, string) {
	path, ok := strings.CutPrefix(path, prefix)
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

var condition = regexp.MustCompile(`(?:^| and )(\w+) is '((?:[^']|'')*)'`)

// query answers an OData query ($filter, $select, $skip, $top) from rows, which are keyed by ID.
// A page ends at $top or s.PageSize, whichever is less. Zero is no limit.
func (s *site) query(c call, entity string, rows map[int]Object) (any, error) {
	filter := c.query.Get("$filter")
	if condition.ReplaceAllString(filter, "") != "" {
		return nil, invalid("The stand-in filters only with: column is 'text'")
	}
	matching := []Object{}
	for _, id := range slices.Sorted(maps.Keys(rows)) {
		if slices.ContainsFunc(condition.FindAllStringSubmatch(filter, -1), func(parts []string) bool {
			return !strings.EqualFold(text(rows[id][parts[1]]), strings.ReplaceAll(parts[2], "''", "'"))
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
	reply := Object{"odata.metadata": prefix + "/Archive/" + entity + "/$metadata", "value": matching}
	for _, limit := range []int{top, s.PageSize} {
		if limit > 0 && len(matching) > limit {
			matching = matching[:limit]
			next := maps.Clone(c.query)
			next.Set("$skip", strconv.Itoa(skip+limit))
			reply["value"], reply["odata.nextLink"] = matching, "?"+next.Encode()
		}
	}
	return reply, nil
}
