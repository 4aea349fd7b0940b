package acceptance

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-lineworks/internal/sandbox"
)

// object is a JSON object, one level deep.
type object map[string]json.RawMessage

func (o object) text(key string) string {
	var text string
	_ = json.Unmarshal(o[key], &text) // Anything but a string reads as "".
	return text
}

// canonical rewrites JSON with sorted keys, so that equal values are equal texts.
func canonical(text string) string {
	var value any
	if json.Unmarshal([]byte(text), &value) != nil {
		return text
	}
	data, _ := json.Marshal(value) // It was just decoded.
	return string(data)
}

func differingKeys(a, b object) []string {
	all := maps.Clone(a)
	maps.Copy(all, b)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(key string) bool {
		return canonical(string(a[key])) == canonical(string(b[key]))
	})
}

// console calls the sandbox directly, as an administrator would outside Terraform. The call must succeed.
func (r *run) console(method, path, body string) object {
	r.Helper()
	status, reply := r.server.Console(method, r.inOwnDomain(r.withIDs(path)), r.withIDs(body))
	if status/100 != 2 {
		r.Fatalf("console: %s %s answered %d: %s", method, path, status, reply)
	}
	if len(reply) == 0 {
		return nil
	}
	return decode[object](r, string(reply))
}

func (r *run) get(path string) object {
	r.Helper()
	return r.console(http.MethodGet, path, "")
}

func (r *run) edit(path, body string) {
	r.Helper()
	r.console(http.MethodPatch, path, body)
}

func (r *run) overwrite(path, body string) {
	r.Helper()
	r.must(r.server.Overwrite(path, r.withIDs(body)))
}

// memberPath is the path of the member that memberHCL and addMember give a name.
func memberPath(name string) string { return "/users/" + name + "@example.com" }

// resourceHCL declares a resource. An attribute in more replaces the usual one of the same name.
func resourceHCL(resourceType, name string, usual map[string]string, more []string) string {
	lines := slices.Clone(more)
	for _, attribute := range slices.Sorted(maps.Keys(usual)) {
		if !regexp.MustCompile(`(?m)^\s*` + attribute + `\s*=`).MatchString(strings.Join(more, "\n")) {
			lines = append(lines, attribute+" = "+usual[attribute])
		}
	}
	return fmt.Sprintf("\nresource %q %q {\n%s\n}\n", resourceType, name, strings.Join(lines, "\n"))
}

// memberHCL is the smallest valid member, with more attributes.
func memberHCL(name string, more ...string) string {
	return resourceHCL("lineworks_user", name, map[string]string{
		"email": `"` + name + `@example.com"`, "name": `{ last_name = "山田" }`, "private_email": `"` + name + `@example.net"`,
	}, more)
}

func importHCL(address, id string) string {
	return fmt.Sprintf("import {\n to = %s\n id = %q\n}\n", address, id)
}

// addMember makes memberHCL's member in the console, with more properties, and returns their ID.
func (r *run) addMember(name, more string) string {
	r.Helper()
	body := decode[object](r, fmt.Sprintf(
		`{"domainId": %d, "email": "%[2]s@example.com", "privateEmail": "%[2]s@example.net", "userName": {"lastName": "山田"}}`, sandbox.DomainID, name))
	maps.Copy(body, decode[object](r, r.withIDs(more)))
	return r.console(http.MethodPost, "/users", encode(r, body)).text("userId")
}

func (r *run) addUserType(key string) string {
	r.Helper()
	return r.console(http.MethodPost, "/directory/user-types", fmt.Sprintf(
		`{"domainId": %d, "displayOrder": 1, "userTypeName": %[2]q, "userTypeExternalKey": %[2]q}`, sandbox.DomainID, key)).text("userTypeId")
}

// logIn takes a member out of the pending state.
func (r *run) logIn(name string) { r.must(r.server.LogIn(r.withIDs(name + "@example.com"))) }

var (
	placeholder = regexp.MustCompile(`<(user|type|team|level|position|property|group):([\w.-]+)>`)
	collections = map[string]struct{ path, idKey string }{
		"user":     {"/users/%s@example.com", "userId"},
		"type":     {"/directory/user-types/externalKey:%s", "userTypeId"},
		"team":     {"/orgunits/externalKey:%s", "orgUnitId"},
		"level":    {"/directory/levels/externalKey:%s", "levelId"},
		"position": {"/directory/positions/externalKey:%s", "positionId"},
		"property": {"/directory/users/custom-properties/%s", "customPropertyId"},
		"group":    {"/groups/externalKey:%s", "groupId"},
	}
)

// withIDs replaces <user:name>, <team:key> and their like by resource IDs. In the second domain, it also replaces the first
// domain's ID and address suffix.
func (r *run) withIDs(text string) string {
	r.Helper()
	if r.secondDomain {
		text = toSecondDomain.Replace(text)
	}
	return placeholder.ReplaceAllStringFunc(text, func(found string) string {
		match := placeholder.FindStringSubmatch(found)
		collection := collections[match[1]]
		return r.get(fmt.Sprintf(collection.path, match[2])).text(collection.idKey)
	})
}

// writes returns each write since the configuration was last set, as "METHOD path body".
func (r *run) writes() []string {
	var writes []string
	for _, request := range r.server.Requests() {
		if request.Method != http.MethodGet && request.Operation != "POST /token" {
			writes = append(writes, strings.TrimSpace(request.Method+" "+request.Path+" "+canonical(string(request.Body))))
		}
	}
	return writes
}

func (r *run) count(operation string) int {
	return len(slices.DeleteFunc(r.server.Requests(), func(request sandbox.Request) bool { return request.Operation != operation }))
}

// wrote requires exactly these writes, in any order.
func (r *run) wrote(want ...string) {
	r.Helper()
	var expected []string
	for _, write := range want {
		parts := append(strings.SplitN(r.withIDs(write), " ", 3), "")
		expected = append(expected, strings.TrimSpace(parts[0]+" "+parts[1]+" "+canonical(parts[2])))
	}
	if diff := cmp.Diff(slices.Sorted(slices.Values(expected)), slices.Sorted(slices.Values(r.writes()))); diff != "" {
		r.Errorf("writes (-want +got):\n%s", diff)
	}
}

// holds requires got to have the properties of want. Nested objects may have more too; arrays may not.
func (r *run) holds(got object, want string) {
	r.Helper()
	for _, problem := range mismatches("", decode[any](r, r.withIDs(want)), recode[any](r, got)) {
		r.Error(problem)
	}
}

func mismatches(at string, want, got any) []string {
	var problems []string
	wantObject, isObject := want.(map[string]any)
	gotObject, gotAnObject := got.(map[string]any)
	wantList, isList := want.([]any)
	gotList, gotAList := got.([]any)
	switch {
	case isObject && gotAnObject && len(wantObject) > 0:
		for key, value := range wantObject {
			problems = append(problems, mismatches(at+"."+key, value, gotObject[key])...)
		}
	case isList && gotAList && len(wantList) == len(gotList):
		for i, value := range wantList {
			problems = append(problems, mismatches(fmt.Sprintf("%s[%d]", at, i), value, gotList[i])...)
		}
	case !cmp.Equal(want, got):
		problems = append(problems, fmt.Sprintf("%s is %v, want %v", at, got, want))
	}
	return problems
}

func equal[T any](r *run, what string, got, want T) {
	r.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		r.Errorf("%s (-want +got):\n%s", what, diff)
	}
}
