package sandbox_test

import (
	"fmt"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestReadsLagBehindEachSortOfWrite(t *testing.T) {
	const salesMembers = "GET" + sales + "/members"
	for _, c := range []struct {
		write, body string
		reads       []string
	}{
		{"POST /users", member("hara", memberships(`{"orgUnitId":"externalKey:sales"}`)), []string{"GET /users/hara@example.com", "GET /users/externalKey:hara", "GET /users", salesMembers}},
		{"PATCH" + mori, `{"email":"hayashi@example.com","organizations":[]}`, []string{"GET" + mori, "GET /users/hayashi@example.com", "GET /users", salesMembers}},
		{"DELETE" + mori, "", []string{"GET" + mori, salesMembers}},
		{"DELETE" + mori + "/forcedelete", "", []string{"GET" + mori, "GET /users"}},
		{"POST" + mori + "/move", toSecond, []string{"GET /users", "GET /users?domainId=10000002"}},
		{"POST" + club + "/members", `{"type":"ORGUNIT","id":"externalKey:dev"}`, []string{"GET" + club, "GET" + club + "/members"}},
		{"POST" + sales + restriction, onlyMe, []string{"GET" + sales + restriction}},
		{"DELETE /orgunits/externalKey:hr", "", []string{"GET /orgunits", "GET /orgunits/externalKey:hr" + restriction}},
	} {
		t.Run(c.write, func(t *testing.T) {
			s := startWithMori(t, sandbox.Forgiving())
			s.addMember("ueda", "")
			s.console("POST /groups", group("club", "")).is(201)
			s.console("POST /orgunits/externalKey:hr"+restriction, onlyMe).is(201)
			before := map[string]string{}
			for _, read := range c.reads {
				before[read] = s.api(read, "").body
			}
			s.must(s.SetChaos(always(sandbox.Lags)))
			equal(t, "class of the status", s.api(c.write, c.body).status/100, 2)

			s.wait(time.Second - time.Millisecond)
			for _, read := range c.reads {
				equal(t, read+" in the lag", s.api(read, "").body, before[read])
				equal(t, read+" is stale in the console", s.console(read, "").body == before[read], false)
			}
			s.wait(time.Millisecond)
			for _, read := range c.reads {
				equal(t, read+" is stale after the lag", s.api(read, "").body == before[read], false)
			}
		})
	}
}

func TestWritesSeeThroughALag(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.Inject(sandbox.Fault{Operation: "POST /users", AfterEffect: true, Lag: time.Minute})
	s.Inject(sandbox.Fault{Operation: "PATCH /users/{id}", Answers: true, Lag: time.Hour})
	s.api("POST /users", member("mori", "")).is(500)
	s.api("GET"+mori, "").is(404)
	s.api("POST /users", member("mori", "")).is(409)
	s.api("PATCH"+mori, `{"task":"経理"}`).is(200).has("task", `"経理"`)
	s.api("GET"+mori, "").is(404)
	s.wait(time.Minute)
	s.api("GET"+mori, "").is(200).has("task", "null")
	s.must(s.SetChaos(sandbox.Chaos{}))
	s.api("GET"+mori, "").has("task", `"経理"`)
}

func TestALostReplySometimesLags(t *testing.T) {
	for want, chaos := range map[string]sandbox.Chaos{
		"5xx-after 200":                         always(sandbox.FailsAfter),
		"5xx-after 200, 5xx-after 404, lag 404": always(sandbox.FailsAfter, sandbox.Lags),
	} {
		s := start(t, sandbox.Options{Chaos: chaos})
		equal(t, "reads after a create", distinct(func(i int) string {
			s.paced("POST /users", member(fmt.Sprint("m", i), ""))
			trouble := s.lastTrouble()
			return fmt.Sprint(trouble, " ", s.api(fmt.Sprint("GET /users/externalKey:m", i), "").status)
		}), want)
	}
}
