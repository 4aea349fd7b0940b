package sandbox_test

import (
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// callAsAdmin acts as an administrator does in the Admin console, without HTTP. Seed adds an object and Overwrite changes one, both without validation.
// An echo is a property that a reply repeats from another object, such as the levelName beside a levelId.

func TestConsoleIgnoresBehaviourLimitsAndFaults(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Behaviour: sandbox.Awkward(), RateLimit: 1})
	s.Inject(sandbox.Fault{Operation: "PATCH /users/{id}", Times: sandbox.EveryCall})
	s.addMember("mori", `"customProperties":{"hobby":"釣り","desk":1},"i18nNames":[{"language":"ko_KR","lastName":"모리"}]`)
	s.callAsAdmin("PATCH"+moriPath, `{"customProperties":{"desk":null}}`).expectStatus(200)
	s.callAsAdmin("PATCH"+moriPath, `{"userName":{"firstName":"葵"}}`).expectStatus(200).expectJSON(
		"customProperties", `{"hobby":"釣り"}`, "userName.lastName", `"森"`, "task", "null", "i18nNames.#", "1")
	s.callAsAdmin("GET /users?count=1", noBody).expectJSON("users.#", "1")
	s.callAsAdmin("GET /nothing", noBody).expectStatus(404)
	assertEqual(t, "requests", len(s.Requests()), 0)
}

func TestSeedKeepsIDsAndEchoes(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.mustSucceed(s.Seed("/directory/levels", `{"levelId":"own-level","levelName":"顧問"}`))
	s.mustSucceed(s.Seed("/users", `{"userId":"own-user","email":"X@example.com","userTypeId":"gone","userTypeName":"旧",
		"organizations":[{"domainId":10000001,"levelId":"own-level","organizationName":"旧社"}]}`))
	s.callAPI("GET /users/own-user", noBody).expectStatus(200).expectJSON(
		"email", `"X@example.com"`, "searchable", "true", "userTypeName", `"旧"`,
		"organizations.0.levelName", `"顧問"`, "organizations.0.organizationName", `"旧社"`)
}

func TestSeedAndOverwriteReachTheOrgChart(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.mustSucceed(s.Seed("/groups", `{"groupId":"g","groupName":"部活"}`))
	s.callAPI("GET /groups/g", noBody).expectJSON("members", "[]", "administrators", "[]", "visible", "true")
	s.mustSucceed(s.Overwrite("/groups/g", `{"members":[{"id":"gone","type":"USER","externalKey":"old"}]}`))
	s.callAPI("GET /groups/g/members", noBody).expectJSON("members.0.externalKey", `"old"`)
	s.callAPI("DELETE /groups/g/members/gone?type=USER", noBody).expectStatus(204)

	s.mustSucceed(s.Overwrite("/directory/users/custom-properties/shirt", `{"displayName":""}`))
	s.callAPI("GET"+shirtDefinitionPath, noBody).expectJSON("displayName", `""`)

	s.mustSucceed(s.Seed("/orgunits", `{"orgUnitId":"a","parentOrgUnitId":"b","displayLevel":7}`))
	s.callAPI("GET /orgunits/a", noBody).expectJSON("displayLevel", "7", "displayOrder", "1")
	// A loop, which no call could make, must not hang the server.
	s.mustSucceed(s.Seed("/orgunits", `{"orgUnitId":"b","parentOrgUnitId":"a"}`))
	s.callAPI("GET /orgunits", noBody).expectJSON("orgUnits.#", "6")
	s.callAPI("DELETE /orgunits/a", noBody).expectStatus(204)
	s.callAPI("GET /orgunits/b", noBody).expectStatus(404)
}

func TestSeedAndOverwriteReportMistakes(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	id := s.addMember("mori", noProperties)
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
