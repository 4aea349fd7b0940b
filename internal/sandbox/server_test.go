package sandbox_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestStartRefusesBadOptions(t *testing.T) {
	// The invalid port keeps the server from listening on these hosts, even if Start stopped checking the host.
	for mention, addresses := range map[string][]string{
		"not a loopback address": {":-1", "0.0.0.0:-1", "[::]:-1"},
		"not a host and port":    {"127.0.0.1"},
	} {
		for _, address := range addresses {
			if _, err := sandbox.Start(sandbox.Options{Address: address}); err == nil || !strings.Contains(err.Error(), mention) {
				t.Errorf("%s: got %v, want %q", address, err, mention)
			}
		}
	}
	if _, err := sandbox.Start(sandbox.Options{PageSize: -1}); err == nil {
		t.Error("a negative page size was accepted")
	}
}

func TestMalformedRequests(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Address: "localhost:0"})
	for _, call := range []string{"GET /people", "GET /users/", "POST /users/x/promote", "DELETE /users"} {
		s.callAPI(call, noBody).expectError(404, "Api not exists")
	}
	for _, body := range []string{"", "null", "[]", "{", "{} {}"} {
		s.callAPI("POST /users", body).expectError(400, "not a JSON object")
	}
	r, err := s.tryRequest(t.Context(), http.MethodPost, s.Environment()["LINEWORKS_API_URL"]+"/users", "text/plain", memberJSON("mori", noProperties))
	s.mustSucceed(err)
	r.expectError(400, "Content-Type")
}

func TestObjectRoundTrips(t *testing.T) {
	const text = `{"a":[{"b":9007199254740993},null],"c":"森"}`
	encoded, err := json.Marshal(mustParseObject(text))
	assertEqual(t, "error", err, nil)
	assertEqual(t, "JSON", string(encoded), text)
}

func TestRequestsAreRecorded(t *testing.T) {
	reported := make(chan sandbox.Request, 1)
	s := startSandbox(t, sandbox.Options{OnRequest: func(r sandbox.Request) { reported <- r }})
	s.addMember("mori", noProperties)
	s.callAPI("PATCH /users/mori%40example.com?x=1", `{"task": "経理"}`).expectStatus(200)

	want := sandbox.Request{
		Method: "PATCH", Path: "/users/mori@example.com", Operation: "PATCH /users/{id}",
		Query: url.Values{"x": {"1"}}, Body: []byte(`{"task": "経理"}`), Status: 200,
	}
	assertEqual(t, "difference", cmp.Diff([]sandbox.Request{want, want}, append(s.Requests(), <-reported)), "")
	s.ClearRequests()
	assertEqual(t, "requests after clearing", len(s.Requests()), 0)
}

func TestPaging(t *testing.T) {
	s := startSandbox(t, sandbox.Options{PageSize: 2})
	for i := range 5 {
		s.addMember(fmt.Sprint("m", i), fmt.Sprintf(`"userName":{"lastName":"%d"}`, (i+3)%5))
	}
	var keys, cursor string
	for range 3 {
		page := s.callAPI("GET /users?cursor="+url.QueryEscape(cursor), noBody).expectStatus(200)
		keys += page.textAt("users.0.userExternalKey") + " " + page.textAt("users.1.userExternalKey") + " "
		cursor = page.textAt("responseMetaData.nextCursor")
	}
	assertEqual(t, "pages", keys+cursor, "m0 m1 m2 m3 m4 absent null")

	unencoded := s.callAPI("GET /users?count=1", noBody).expectJSON("users.#", "1").textAt("responseMetaData.nextCursor")
	s.callAPI("GET /users?cursor="+unencoded, noBody).expectError(400, "cursor")
	s.callAPI("GET /users?count=101", noBody).expectStatus(200).expectJSON("users", "[]", "responseMetaData.nextCursor", "null")
	s.callAPI("GET /users?orderBy=NAME&sortOrder=DESCENDING", noBody).expectJSON("users.0.userExternalKey", `"m1"`)
	s.callAPI("GET /users?domainId=10000002", noBody).expectJSON("users", "[]")
	for name, bad := range map[string]string{"count": "0", "domainId": "7", "orderBy": "AGE"} {
		s.callAPI("GET /users?"+name+"="+bad, noBody).expectError(400, name)
	}
}

func TestRateWindowOpensPerOperation(t *testing.T) {
	s := startSandbox(t, sandbox.Options{RateLimit: 2})
	quota := func(r response) string {
		return fmt.Sprint(r.header["Ratelimit-Limit"], r.header["Ratelimit-Used"], r.header["Ratelimit-Remaining"], r.header["Ratelimit-Reset"])
	}
	assertEqual(t, "first", quota(s.callAPI("GET /users/a", noBody).expectStatus(404)), "[2] [1] [1] [60]")
	s.advanceClock(20500 * time.Millisecond)
	s.callAPI("GET /users/b", noBody).expectStatus(404)
	assertEqual(t, "third", quota(s.callAPI("GET /users/c", noBody).expectStatus(429).expectJSON("code", `"TOO_MANY_REQUESTS"`)), "[2] [2] [0] [40]")
	assertEqual(t, "another operation", quota(s.callAPI("GET /users", noBody).expectStatus(200)), "[2] [1] [1] [60]")
	s.advanceClock(40 * time.Second)
	s.callAPI("GET /users/c", noBody).expectStatus(404)
	assertEqual(t, "breaches", fmt.Sprint(s.LimitViolations()), "[GET /users/{id}: more than 2 requests in 1m0s]")
}

func TestTenNewMembersASecond(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	for i := range 10 {
		s.callAPI("POST /users", memberJSON(fmt.Sprint("m", i), noProperties)).expectStatus(201)
		s.advanceClock(99 * time.Millisecond)
	}
	s.callAPI("POST /users", memberJSON("mori", noProperties)).expectStatus(429)
	s.advanceClock(10 * time.Millisecond)
	s.callAPI("POST /users", memberJSON("mori", noProperties)).expectStatus(201)
	assertEqual(t, "breaches", fmt.Sprint(s.LimitViolations()), "[POST /users: more than 10 new members a second]")
}

// holdInFlight keeps calls in flight until the test ends. The server needs a long Latency.
func (s *testSandbox) holdInFlight(calls ...string) {
	var pending sync.WaitGroup
	s.t.Cleanup(pending.Wait)
	for _, call := range calls {
		pending.Go(func() { _, _ = s.tryAPI(s.t.Context(), call, "{}") })
	}
	for s.InFlight() < len(calls) && len(s.LimitViolations()) == 0 {
		time.Sleep(time.Millisecond)
	}
}

func TestFiveInFlight(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Latency: time.Hour})
	s.holdInFlight("GET /users", "GET /users", "GET /users/a", "GET /orgunits", "GET /directory/levels")
	s.callAPI("GET /directory/positions", noBody).expectStatus(429)
	assertEqual(t, "breaches", fmt.Sprint(s.LimitViolations()), "[GET /directory/positions: more than 5 requests in flight]")
}

func TestWritesToOneMemberMayNotOverlap(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Latency: time.Hour})
	mori, hara := s.addMember("mori", noProperties), s.addMember("hara", noProperties)
	s.holdInFlight("PATCH /users/"+mori, "GET /users/"+mori, "PATCH /users/"+hara)
	s.callAPI("POST /users/mori@example.com/suspend", noBody).expectStatus(409)
	assertEqual(t, "breaches", fmt.Sprint(s.LimitViolations()), "[POST /users/{id}/suspend: overlapping writes to member "+mori+"]")
}

func TestWritesToOneGroupOrTeamTreeMayNotOverlap(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Latency: time.Hour})
	s.addMember("mori", noProperties)
	id := s.callAsAdmin("POST /groups", groupJSON("club", noProperties)).expectStatus(201).textAt("groupId") // The Admin console has no latency or limits.
	s.holdInFlight("PATCH /groups/"+id, "PATCH"+salesTeamPath, "PATCH /orgunits/externalKey:subsidiary", "PUT"+salesTeamPath+orgChartRestrictionSuffix)
	s.callAPI("POST"+clubGroupPath+"/members", "{}").expectStatus(409)
	s.callAPIAfter1s("DELETE /orgunits/externalKey:hr", noBody).expectStatus(409)
	assertEqual(t, "breaches", fmt.Sprint(s.LimitViolations()), "[POST /groups/{id}/members: overlapping writes to group "+id+
		" DELETE /orgunits/{id}: overlapping writes to team tree 10000001]")
}

func TestTeamWritesKeepTheirGap(t *testing.T) {
	for option, gap := range map[time.Duration]time.Duration{0: time.Second, time.Minute: time.Minute} {
		s := startSandbox(t, sandbox.Options{TeamWriteGap: option})
		s.callAPI("POST /orgunits", teamJSON("east", noProperties)).expectStatus(201)
		s.callAPI("POST /orgunits", teamJSON("depot", `"domainId":10000002`)).expectStatus(201)
		s.advanceClock(gap - time.Millisecond)
		s.callAPI("GET"+salesTeamPath, noBody).expectStatus(200)
		s.callAPI("POST"+salesTeamPath+"/move", `{"displayOrder":1}`).expectStatus(429)
		s.advanceClock(time.Millisecond)
		s.callAPI("DELETE"+salesTeamPath, noBody).expectStatus(204)
		assertEqual(t, "breaches", fmt.Sprint(s.LimitViolations()),
			fmt.Sprintf("[POST /orgunits/{id}/move: team writes less than %s apart in domain 10000001]", gap))
	}
}

func TestDomainQuotas(t *testing.T) {
	for path, c := range map[string]struct {
		limit int
		body  string
	}{
		"/orgunits":                          {10_000, teamJSON("east", noProperties)},
		"/directory/positions":               {50, `{"domainId":10000001,"displayOrder":1,"positionName":"係長"}`},
		"/directory/users/custom-properties": {50, customPropertyJSON("car", noProperties)},
	} {
		s := startSandbox(t, sandbox.Options{NoReadyMadeObjects: true})
		for range c.limit - 1 {
			s.mustSucceed(s.Seed(path, "{}"))
		}
		s.callAPIAfter1s("POST "+path, c.body).expectStatus(201)
		s.callAPIAfter1s("POST "+path, c.body).expectJSON("code", `"LIMIT_EXCEEDED"`).expectError(403, fmt.Sprint(c.limit))
	}
}

func TestFaultsSkipThenFail(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.Inject(sandbox.Fault{Operation: "GET /users", SkipCalls: 1, Times: 2, Status: 503})
	s.callAPI("GET /orgunits", noBody).expectStatus(200)
	for _, status := range []int{200, 503, 503, 200} {
		s.callAPI("GET /users", noBody).expectStatus(status)
	}

	s.Inject(sandbox.Fault{Operation: "POST /token", Times: sandbox.EveryCall, Status: 502, Body: "<html>", ContentType: "text/html"})
	for range 3 {
		r := s.signIn(signInOverrides{}).expectStatus(502)
		assertEqual(t, "reply", r.header.Get("Content-Type")+r.body, "text/html<html>")
	}
	s.ClearFaults()
	s.signIn(signInOverrides{}).expectStatus(200)
}

func TestFaultsBeforeAndAfterTheEffect(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.Inject(sandbox.Fault{Operation: "POST /users"})
	s.Inject(sandbox.Fault{Operation: "POST /users", TakesEffectFirst: true, DropConnection: true})
	s.callAPI("POST /users", memberJSON("mori", noProperties)).expectStatus(500).expectJSON("code", `"INTERNAL_SERVER_ERROR"`)
	s.callAPI("GET /users/externalKey:mori", noBody).expectStatus(404)
	if r, err := s.tryAPI(t.Context(), "POST /users", memberJSON("mori", noProperties)); err == nil {
		t.Errorf("a dropped request got status %d", r.status)
	}
	s.callAPI("GET /users/externalKey:mori", noBody).expectStatus(200)
	assertEqual(t, "recorded status", s.Requests()[2].Status, 0)
}

func TestHangLastsUntilEitherSideGivesUp(t *testing.T) {
	for name, closeServer := range map[string]bool{"client": false, "server": true} {
		t.Run(name, func(t *testing.T) {
			arrived := make(chan struct{})
			s := startSandbox(t, sandbox.Options{OnRequest: func(sandbox.Request) { close(arrived) }})
			s.Inject(sandbox.Fault{Operation: "GET /users", Hang: true})
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			go func() {
				if <-arrived; closeServer {
					s.Close()
				} else {
					cancel()
				}
			}()
			if r, err := s.tryAPI(ctx, "GET /users", noBody); err == nil {
				t.Errorf("a hung request got status %d", r.status)
			}
			assertEqual(t, "requests in flight", s.InFlight(), 0)
		})
	}
}
