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

const (
	noBody = ""
	// These two are valid both in JSON and in HCL. noMembers goes between the brackets of a group's member list, and noParent is a top-level team's parent.
	noMembers = ""
	noParent  = "null"
)

var noDefaultArguments map[string]string

// jsonObject is a JSON object whose values are left undecoded.
type jsonObject map[string]json.RawMessage

func (o jsonObject) stringField(key string) string {
	var text string
	_ = json.Unmarshal(o[key], &text) // Anything but a string reads as "".
	return text
}

// canonicalJSON rewrites JSON with sorted keys, so that equal values are equal texts.
func canonicalJSON(text string) string {
	var value any
	if json.Unmarshal([]byte(text), &value) != nil {
		return text
	}
	data, _ := json.Marshal(value) // It was just decoded.
	return string(data)
}

func differingKeys(a, b jsonObject) []string {
	all := maps.Clone(a)
	maps.Copy(all, b)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(key string) bool {
		return canonicalJSON(string(a[key])) == canonicalJSON(string(b[key]))
	})
}

// callAsAdmin calls the sandbox directly, as an administrator would outside Terraform. The call must succeed.
func (r *testRun) callAsAdmin(method, path, body string) jsonObject {
	r.Helper()
	status, reply := r.server.CallAsAdmin(method, r.withSecondDomainQueryIfUsed(r.expandPlaceholders(path)), r.expandPlaceholders(body))
	if status/100 != 2 {
		r.Fatalf("console: %s %s answered %d: %s", method, path, status, reply)
	}
	if len(reply) == 0 {
		return nil
	}
	return decodeJSON[jsonObject](r, string(reply))
}

func (r *testRun) getFromServer(path string) jsonObject {
	r.Helper()
	return r.callAsAdmin(http.MethodGet, path, noBody)
}

func (r *testRun) patchAsAdmin(path, body string) {
	r.Helper()
	r.callAsAdmin(http.MethodPatch, path, body)
}

func (r *testRun) storeWithoutValidation(path, body string) {
	r.Helper()
	r.must(r.server.Overwrite(path, r.expandPlaceholders(body)))
}

// memberPath returns the API path of the member whose login is name@example.com.
func memberPath(name string) string { return "/users/" + name + "@example.com" }

// resourceHCL declares a resource. An argument in extraLines replaces the default of the same name.
func resourceHCL(resourceType, name string, defaults map[string]string, extraLines []string) string {
	lines := slices.Clone(extraLines)
	for _, attribute := range slices.Sorted(maps.Keys(defaults)) {
		if !regexp.MustCompile(`(?m)^\s*` + attribute + `\s*=`).MatchString(strings.Join(extraLines, "\n")) {
			lines = append(lines, attribute+" = "+defaults[attribute])
		}
	}
	return fmt.Sprintf("\nresource %q %q {\n%s\n}\n", resourceType, name, strings.Join(lines, "\n"))
}

// memberHCL declares the smallest valid member, plus the lines in more.
func memberHCL(name string, more ...string) string {
	return resourceHCL("lineworks_user", name, map[string]string{
		"email": `"` + name + `@example.com"`, "name": `{ last_name = "山田" }`, "private_email": `"` + name + `@example.net"`,
	}, more)
}

func importHCL(address, id string) string {
	return fmt.Sprintf("import {\n to = %s\n id = %q\n}\n", address, id)
}

// addMemberToServer creates the member that memberHCL declares, plus the properties of the JSON object more. It returns their ID.
func (r *testRun) addMemberToServer(name, more string) string {
	r.Helper()
	body := decodeJSON[jsonObject](r, fmt.Sprintf(
		`{"domainId": %d, "email": "%[2]s@example.com", "privateEmail": "%[2]s@example.net", "userName": {"lastName": "山田"}}`, sandbox.DomainID, name))
	maps.Copy(body, decodeJSON[jsonObject](r, r.expandPlaceholders(more)))
	return r.callAsAdmin(http.MethodPost, "/users", encodeJSON(r, body)).stringField("userId")
}

func (r *testRun) addUserTypeToServer(key string) string {
	r.Helper()
	return r.callAsAdmin(http.MethodPost, "/directory/user-types", fmt.Sprintf(
		`{"domainId": %d, "displayOrder": 1, "userTypeName": %[2]q, "userTypeExternalKey": %[2]q}`, sandbox.DomainID, key)).stringField("userTypeId")
}

// markLoggedIn takes a member out of the pending state.
func (r *testRun) markLoggedIn(name string) {
	r.must(r.server.LogIn(r.expandPlaceholders(name + "@example.com")))
}

var (
	idPlaceholder      = regexp.MustCompile(`<(user|type|team|level|position|property|group):([\w.-]+)>`)
	placeholderLookups = map[string]struct{ path, idKey string }{
		"user":     {"/users/%s@example.com", "userId"},
		"type":     {"/directory/user-types/externalKey:%s", "userTypeId"},
		"team":     {"/orgunits/externalKey:%s", "orgUnitId"},
		"level":    {"/directory/levels/externalKey:%s", "levelId"},
		"position": {"/directory/positions/externalKey:%s", "positionId"},
		"property": {"/directory/users/custom-properties/%s", "customPropertyId"},
		"group":    {"/groups/externalKey:%s", "groupId"},
	}
)

// expandPlaceholders replaces each placeholder, such as <user:name> or <team:key>, by the ID of that object in the sandbox.
// If the test works in the second domain, it also replaces the first domain's ID and email suffix by those of the second.
func (r *testRun) expandPlaceholders(text string) string {
	r.Helper()
	if r.usesSecondDomain {
		text = toSecondDomain.Replace(text)
	}
	return idPlaceholder.ReplaceAllStringFunc(text, func(found string) string {
		match := idPlaceholder.FindStringSubmatch(found)
		collection := placeholderLookups[match[1]]
		return r.getFromServer(fmt.Sprintf(collection.path, match[2])).stringField(collection.idKey)
	})
}

// writeRequests returns each write since the sandbox's request log was last cleared, as "METHOD path body".
func (r *testRun) writeRequests() []string {
	var writes []string
	for _, request := range r.server.Requests() {
		if request.Method != http.MethodGet && request.Operation != "POST /token" {
			writes = append(writes, strings.TrimSpace(request.Method+" "+request.Path+" "+canonicalJSON(string(request.Body))))
		}
	}
	return writes
}

func (r *testRun) requestCount(operation string) int {
	return len(slices.DeleteFunc(r.server.Requests(), func(request sandbox.Request) bool { return request.Operation != operation }))
}

// assertWrites requires exactly these writes, in any order.
func (r *testRun) assertWrites(want ...string) {
	r.Helper()
	var expected []string
	for _, write := range want {
		parts := append(strings.SplitN(r.expandPlaceholders(write), " ", 3), "")
		expected = append(expected, strings.TrimSpace(parts[0]+" "+parts[1]+" "+canonicalJSON(parts[2])))
	}
	if diff := cmp.Diff(slices.Sorted(slices.Values(expected)), slices.Sorted(slices.Values(r.writeRequests()))); diff != "" {
		r.Errorf("writes (-want +got):\n%s", diff)
	}
}

func (r *testRun) assertNoWrites() {
	r.Helper()
	r.assertWrites()
}

// assertIncludesJSON requires got to have the properties of want. Nested objects may have more too; arrays may not.
func (r *testRun) assertIncludesJSON(got jsonObject, want string) {
	r.Helper()
	for _, problem := range jsonMismatches("", decodeJSON[any](r, r.expandPlaceholders(want)), convertViaJSON[any](r, got)) {
		r.Error(problem)
	}
}

func jsonMismatches(path string, want, got any) []string {
	var problems []string
	wantObject, isObject := want.(map[string]any)
	gotObject, gotAnObject := got.(map[string]any)
	wantList, isList := want.([]any)
	gotList, gotAList := got.([]any)
	switch {
	case isObject && gotAnObject && len(wantObject) > 0:
		for key, value := range wantObject {
			problems = append(problems, jsonMismatches(path+"."+key, value, gotObject[key])...)
		}
	case isList && gotAList && len(wantList) == len(gotList):
		for i, value := range wantList {
			problems = append(problems, jsonMismatches(fmt.Sprintf("%s[%d]", path, i), value, gotList[i])...)
		}
	case !cmp.Equal(want, got):
		problems = append(problems, fmt.Sprintf("%s is %v, want %v", path, got, want))
	}
	return problems
}

func assertEqual[T any](r *testRun, what string, got, want T) {
	r.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		r.Errorf("%s (-want +got):\n%s", what, diff)
	}
}
