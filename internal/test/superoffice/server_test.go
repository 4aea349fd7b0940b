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

func (r *run) account(name string) superoffice.Account {
	r.Helper()
	account, exists := r.server.Accounts()[strings.ToUpper(name)]
	if !exists {
		r.Fatalf("the server has no user %s", name)
	}
	return account
}

func (r *run) console(method, path, body string) superoffice.Object {
	r.Helper()
	reply, err := r.server.Console(method, path, body)
	if err != nil {
		r.Fatalf("console: %s %s: %v", method, path, err)
	}
	return reply
}

func (r *run) edit(route string, id int, path, value string) {
	r.Helper()
	r.console(http.MethodPatch, fmt.Sprintf("%s/%d", route, id), fmt.Sprintf(`[{"op": "replace", "path": %q, "value": %s}]`, path, value))
}

func (r *run) retire(id int, retired bool) {
	r.Helper()
	r.console(http.MethodPost, "/Agents/User/MakeRetired", fmt.Sprintf(`{"AssociateId": %d, "Retired": %t}`, id, retired))
}

// writes returns the last command's writes, sorted, as "METHOD path body". A patch is shown as its
// operations, with a role, group, category or person as the ID and licences as those assigned.
func (r *run) writes() (writes []string) {
	for _, request := range r.server.Requests()[r.seen:] {
		body := string(request.Body)
		switch request.Method {
		case http.MethodGet:
			continue
		case http.MethodPatch:
			equal(r, "content type", request.Header.Get("Content-Type"), "application/json-patch+json")
			var operations []string
			for _, o := range decode[[]superoffice.Object](request.Body) {
				operations = append(operations, fmt.Sprint(o["op"], " ", o["path"], " ", brief(o["value"])))
			}
			body = strings.Join(operations, "; ")
		}
		writes = append(writes, strings.TrimSpace(request.Method+" "+strings.TrimPrefix(request.URL.Path, "/api/v1")+" "+body))
	}
	return slices.Sorted(slices.Values(writes))
}

func brief(value any) string {
	switch v := value.(type) {
	case []any:
		var entries []string
		for _, entry := range v {
			entries = append(entries, strings.Fields(brief(entry))...)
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
		if restricted, isOwner := v["RestrictedModuleLicenses"]; isOwner {
			return brief([]any{restricted, v["UnrestrictedModuleLicenses"]})
		}
	}
	return string(must(json.Marshal(value)))
}

func (r *run) wrote(want ...string) {
	r.Helper()
	equal(r, "writes", r.writes(), slices.Sorted(slices.Values(want)))
}

func decode[T any](data []byte) (value T) {
	if err := json.Unmarshal(data, &value); err != nil {
		panic(err)
	}
	return value
}

func equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}
