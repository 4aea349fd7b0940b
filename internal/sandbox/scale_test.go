package sandbox_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestLookUpsFollowEveryChange(t *testing.T) {
	s := start(t, sandbox.Options{})
	id := s.addMember("mori", "")
	s.addMember("hara", "")
	s.must(s.Overwrite("/users/"+id, `{"email":"Hayashi@example.com","userExternalKey":"ΟΔΟΣ",`+memberships(`{"orgUnitId":"`+s.console("GET"+sales, "").text("orgUnitId")+`"}`)+`}`))
	for reference, status := range map[string]int{"mori@example.com": 404, "externalKey:mori": 404, "hayashi@example.com": 200, "externalKey:οδος": 200} {
		s.api("GET /users/"+reference, "").is(status)
	}
	s.api("GET"+sales+"/members", "").has("members.#", "1")
	s.api("GET /users", "").has("users.#", "2", "users.0.userId", `"`+id+`"`)
	s.api("POST /users", member("hayashi", "")).is(409)
	s.api("POST /users", member("mori", "")).is(201)
}

const largeTenant = 20_000

func numberedMember(i int) string {
	return member(fmt.Sprint("m", i), fmt.Sprintf(`"userId":"u%d",`, i)+memberships(`{"orgUnitId":"externalKey:sales","isManager":true}`))
}

func fill(b *testing.B, options sandbox.Options, size int, add func(*sandbox.Server, string) error) *sandbox.Server {
	b.Helper()
	server, err := sandbox.Start(options)
	for i := 0; i < size && err == nil; i++ {
		err = add(server, numberedMember(i))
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
		fill(b, sandbox.Options{}, largeTenant, seedMember)
	}
}

func BenchmarkConsole5000(b *testing.B) {
	for b.Loop() {
		fill(b, sandbox.Options{}, 5000, func(server *sandbox.Server, body string) error {
			if status, reply := server.Console(http.MethodPost, "/users", body); status != http.StatusCreated {
				return fmt.Errorf("status %d: %s", status, reply)
			}
			return nil
		})
	}
}

func BenchmarkLargeTenant(b *testing.B) {
	// This clock advances a minute on each call, so no limit is ever reached.
	now := epoch
	server := fill(b, sandbox.WithClock(sandbox.Options{}, func() time.Time { now = now.Add(time.Minute); return now }), largeTenant, seedMember)
	s, next := &tenant{Server: server}, largeTenant
	for _, call := range []string{
		"GET /users", "GET /users/u19999", "GET /users/m19999@example.com", "GET /users/externalKey:m19999", "PATCH /users/u0", "POST /users",
	} {
		b.Run(call, func(b *testing.B) {
			for b.Loop() {
				next++
				s.token = s.AccessToken()
				r, err := s.tryAPI(b.Context(), call, numberedMember(next))
				if err != nil || r.status/100 != 2 {
					b.Fatal(err, r.body)
				}
			}
		})
	}
}
