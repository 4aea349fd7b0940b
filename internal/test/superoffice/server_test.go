package superoffice

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-lineworks/internal/sandbox/superoffice"
)

func (w *workspace) userOnServer(name string) superoffice.Account {
	w.Helper()
	account, exists := w.server.Accounts()[strings.ToUpper(name)]
	if !exists {
		w.Fatalf("the server has no user %s", name)
	}
	return account
}

func (w *workspace) sendAsAdmin(method, path, body string) superoffice.Object {
	w.Helper()
	reply, err := w.server.CallAsAdmin(method, path, body)
	if err != nil {
		w.Fatalf("console: %s %s: %v", method, path, err)
	}
	return reply
}

func (w *workspace) patchAsAdmin(route string, id int, path, value string) {
	w.Helper()
	w.sendAsAdmin(http.MethodPatch, fmt.Sprintf("%s/%d", route, id), fmt.Sprintf(`[{"op": "replace", "path": %q, "value": %s}]`, path, value))
}

func (w *workspace) setRetiredAsAdmin(id int, retired bool) {
	w.Helper()
	w.sendAsAdmin(http.MethodPost, "/Agents/User/MakeRetired", fmt.Sprintf(`{"AssociateId": %d, "Retired": %t}`, id, retired))
}

// lastCommandWrites returns the last command's writes, sorted, as "METHOD path body". A patch is shown as its
// operations, with a role, group, category or person as the ID and licences as those assigned.
func (w *workspace) lastCommandWrites() (writes []string) {
	for _, request := range w.server.Requests()[w.requestsBeforeLastCommand:] {
		body := string(request.Body)
		switch request.Method {
		case http.MethodGet:
			continue
		case http.MethodPatch:
			assertEqual(w, "content type", request.Header.Get("Content-Type"), "application/json-patch+json")
			var operations []string
			for _, o := range decode[[]superoffice.Object](request.Body) {
				operations = append(operations, fmt.Sprint(o["op"], " ", o["path"], " ", summarizeJSON(o["value"])))
			}
			body = strings.Join(operations, "; ")
		}
		writes = append(writes, strings.TrimSpace(request.Method+" "+strings.TrimPrefix(request.URL.Path, "/api/v1")+" "+body))
	}
	return slices.Sorted(slices.Values(writes))
}

// summarizeJSON shortens a decoded JSON value: a list to its sorted entries, an object to its ID or Value, and licences to the assigned names.
func summarizeJSON(value any) string {
	switch v := value.(type) {
	case []any:
		var entries []string
		for _, entry := range v {
			entries = append(entries, strings.Fields(summarizeJSON(entry))...)
		}
		return strings.Join(slices.Sorted(slices.Values(entries)), " ")
	case superoffice.Object:
		if assigned, isLicense := v["Assigned"].(bool); isLicense {
			return map[bool]string{true: v["Name"].(string)}[assigned]
		}
		for _, key := range []string{"Id", "PersonId", "Value"} {
			if v[key] != nil {
				return fmt.Sprint(v[key])
			}
		}
		if restricted, hasLicenseLists := v["RestrictedModuleLicenses"]; hasLicenseLists {
			return summarizeJSON([]any{restricted, v["UnrestrictedModuleLicenses"]})
		}
	}
	return string(must(json.Marshal(value)))
}

func (w *workspace) assertLastCommandWrites(want ...string) {
	w.Helper()
	assertEqual(w, "writes", w.lastCommandWrites(), slices.Sorted(slices.Values(want)))
}

func decode[T any](data []byte) (value T) {
	if err := json.Unmarshal(data, &value); err != nil {
		panic(err)
	}
	return value
}

func assertEqual[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}
