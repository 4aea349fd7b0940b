package sandbox_test

import (
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestConsoleIgnoresBehaviourLimitsAndFaults(t *testing.T) {
	s := start(t, sandbox.Options{Behaviour: sandbox.Awkward(), RateLimit: 1})
	s.Inject(sandbox.Fault{Operation: "PATCH /users/{id}", Times: -1})
	s.hire("mori", `"customProperties":{"hobby":"釣り","desk":1},"i18nNames":[{"language":"ko_KR","lastName":"모리"}]`)
	s.console("PATCH"+mori, `{"customProperties":{"desk":null}}`).is(200)
	s.console("PATCH"+mori, `{"userName":{"firstName":"葵"}}`).is(200).has(
		"customProperties", `{"hobby":"釣り"}`, "userName.lastName", `"森"`, "task", "null", "i18nNames.#", "1")
	s.console("GET /users?count=1", "").has("users.#", "1")
	s.console("GET /nothing", "").is(404)
	equal(t, "requests", len(s.Requests()), 0)
}

func TestSeedKeepsIDsAndEchoes(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.must(s.Seed("/directory/levels", `{"levelId":"own-level","levelName":"顧問"}`))
	s.must(s.Seed("/users", `{"userId":"own-user","email":"X@example.com","userTypeId":"gone","userTypeName":"旧",
		"organizations":[{"domainId":10000001,"levelId":"own-level","organizationName":"旧社"}]}`))
	s.api("GET /users/own-user", "").is(200).has(
		"email", `"X@example.com"`, "searchable", "true", "userTypeName", `"旧"`,
		"organizations.0.levelName", `"顧問"`, "organizations.0.organizationName", `"旧社"`)
}

func TestSeedAndOverwriteReportMistakes(t *testing.T) {
	s := start(t, sandbox.Options{})
	id := s.hire("mori", "")
	for name, err := range map[string]error{
		"unknown collection": s.Seed("/people", "{}"),
		"seeding an object":  s.Seed("/users/"+id, "{}"),
		"taken ID":           s.Seed("/users", `{"userId":"`+id+`"}`),
		"seed is not JSON":   s.Seed("/users", "{"),
		"a collection":       s.Overwrite("/users", "{}"),
		"unknown member":     s.Overwrite("/users/nobody", "{}"),
		"new ID":             s.Overwrite("/users/"+id, `{"userId":"other"}`),
		"body is not JSON":   s.Overwrite("/users/"+id, "[]"),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
