package sandbox_test

import (
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestConsoleIgnoresBehaviourLimitsAndFaults(t *testing.T) {
	s := start(t, sandbox.Options{Behaviour: sandbox.Awkward(), RateLimit: 1})
	s.Inject(sandbox.Fault{Operation: "PATCH /users/{id}", Times: -1})
	s.addMember("mori", `"customProperties":{"hobby":"釣り","desk":1},"i18nNames":[{"language":"ko_KR","lastName":"모리"}]`)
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

func TestSeedAndOverwriteReachTheOrgChart(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.must(s.Seed("/groups", `{"groupId":"g","groupName":"部活"}`))
	s.api("GET /groups/g", "").has("members", "[]", "administrators", "[]", "visible", "true")
	s.must(s.Overwrite("/groups/g", `{"members":[{"id":"gone","type":"USER","externalKey":"old"}]}`))
	s.api("GET /groups/g/members", "").has("members.0.externalKey", `"old"`)
	s.api("DELETE /groups/g/members/gone?type=USER", "").is(204)

	s.must(s.Overwrite("/directory/users/custom-properties/shirt", `{"displayName":""}`))
	s.api("GET"+shirt, "").has("displayName", `""`)

	s.must(s.Seed("/orgunits", `{"orgUnitId":"a","parentOrgUnitId":"b","displayLevel":7}`))
	s.api("GET /orgunits/a", "").has("displayLevel", "7", "displayOrder", "1")
	// A loop, which no call could make, must not hang the server.
	s.must(s.Seed("/orgunits", `{"orgUnitId":"b","parentOrgUnitId":"a"}`))
	s.api("GET /orgunits", "").has("orgUnits.#", "6")
	s.api("DELETE /orgunits/a", "").is(204)
	s.api("GET /orgunits/b", "").is(404)
}

func TestSeedAndOverwriteReportMistakes(t *testing.T) {
	s := start(t, sandbox.Options{})
	id := s.addMember("mori", "")
	for name, err := range map[string]error{
		"unknown collection": s.Seed("/people", "{}"),
		"seeding an object":  s.Seed("/users/"+id, "{}"),
		"taken ID":           s.Seed("/users", `{"userId":"`+id+`"}`),
		"seed is not JSON":   s.Seed("/users", "{"),
		"a collection":       s.Overwrite("/users", "{}"),
		"below an object":    s.Overwrite("/orgunits/externalKey:hr/members", "{}"),
		"unknown member":     s.Overwrite("/users/nobody", "{}"),
		"new ID":             s.Overwrite("/users/"+id, `{"userId":"other"}`),
		"body is not JSON":   s.Overwrite("/users/"+id, "[]"),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
