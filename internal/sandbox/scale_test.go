package sandbox_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

// CallAsAdmin calls the sandbox as an administrator, without HTTP or limits. Seed adds an object and Overwrite changes one, both without validation.
func TestLookUpsFollowEveryChange(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	id := s.addMember("mori", noProperties)
	s.addMember("hara", noProperties)
	s.mustSucceed(s.Overwrite("/users/"+id, `{"email":"Hayashi@example.com","userExternalKey":"ΟΔΟΣ",`+
		membershipsProperty(`{"orgUnitId":"`+s.callAsAdmin("GET"+salesTeamPath, noBody).textAt("orgUnitId")+`"}`)+`}`))
	for reference, status := range map[string]int{"mori@example.com": 404, "externalKey:mori": 404, "hayashi@example.com": 200, "externalKey:οδος": 200} {
		s.callAPI("GET /users/"+reference, noBody).expectStatus(status)
	}
	s.callAPI("GET"+salesTeamPath+"/members", noBody).expectJSON("members.#", "1")
	s.callAPI("GET /users", noBody).expectJSON("users.#", "2", "users.0.userId", `"`+id+`"`)
	s.callAPI("POST /users", memberJSON("hayashi", noProperties)).expectStatus(409)
	s.callAPI("POST /users", memberJSON("mori", noProperties)).expectStatus(201)
}

const largeTenantSize = 20_000

func numberedMemberJSON(i int) string {
	return memberJSON(fmt.Sprint("m", i), fmt.Sprintf(`"userId":"u%d",`, i)+membershipsProperty(`{"orgUnitId":"externalKey:sales","isManager":true}`))
}

func startWithMembers(b *testing.B, options sandbox.Options, size int, add func(*sandbox.Server, string) error) *sandbox.Server {
	b.Helper()
	server, err := sandbox.Start(options)
	for i := 0; i < size && err == nil; i++ {
		err = add(server, numberedMemberJSON(i))
	}
	if err != nil {
		b.Fatal(err)
	}
	b.Cleanup(server.Close)
	return server
}

func seedMember(server *sandbox.Server, body string) error { return server.Seed("/users", body) }

func BenchmarkSeed20000(b *testing.B) {
	for b.Loop() {
		startWithMembers(b, sandbox.Options{}, largeTenantSize, seedMember)
	}
}

func BenchmarkCallAsAdmin5000(b *testing.B) {
	for b.Loop() {
		startWithMembers(b, sandbox.Options{}, 5000, func(server *sandbox.Server, body string) error {
			if status, reply := server.CallAsAdmin(http.MethodPost, "/users", body); status != http.StatusCreated {
				return fmt.Errorf("status %d: %s", status, reply)
			}
			return nil
		})
	}
}

func BenchmarkLargeTenant(b *testing.B) {
	// This clock advances a minute on each call, so no limit is ever reached.
	now := clockStart
	server := startWithMembers(b, sandbox.WithClock(sandbox.Options{}, func() time.Time { now = now.Add(time.Minute); return now }), largeTenantSize, seedMember)
	s, next := &testSandbox{Server: server}, largeTenantSize
	for _, call := range []string{
		"GET /users", "GET /users/u19999", "GET /users/m19999@example.com", "GET /users/externalKey:m19999", "PATCH /users/u0", "POST /users",
	} {
		b.Run(call, func(b *testing.B) {
			for b.Loop() {
				next++
				s.token = s.AccessToken()
				r, err := s.tryAPI(b.Context(), call, numberedMemberJSON(next))
				if err != nil || r.status/100 != 2 {
					b.Fatal(err, r.body)
				}
			}
		})
	}
}
