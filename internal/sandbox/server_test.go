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
	// The bad port keeps these from binding anywhere, even if the check of the host were lost.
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
	s := start(t, sandbox.Options{Address: "localhost:0"})
	for _, call := range []string{"GET /people", "GET /users/", "POST /users/x/promote", "DELETE /users"} {
		s.api(call, "").refuses(404, "Api not exists")
	}
	for _, body := range []string{"", "null", "[]", "{", "{} {}"} {
		s.api("POST /users", body).refuses(400, "not a JSON object")
	}
	r, err := s.try(t.Context(), http.MethodPost, s.Environment()["LINEWORKS_API_URL"]+"/users", "text/plain", member("mori", ""))
	s.must(err)
	r.refuses(400, "Content-Type")
}

func TestObjectRoundTrips(t *testing.T) {
	const text = `{"a":[{"b":9007199254740993},null],"c":"森"}`
	encoded, err := json.Marshal(parse(text))
	equal(t, "error", err, nil)
	equal(t, "JSON", string(encoded), text)
}

func TestRequestsAreRecorded(t *testing.T) {
	told := make(chan sandbox.Request, 1)
	s := start(t, sandbox.Options{OnRequest: func(r sandbox.Request) { told <- r }})
	s.addMember("mori", "")
	s.api("PATCH /users/mori%40example.com?x=1", `{"task": "経理"}`).is(200)

	want := sandbox.Request{
		Method: "PATCH", Path: "/users/mori@example.com", Operation: "PATCH /users/{id}",
		Query: url.Values{"x": {"1"}}, Body: []byte(`{"task": "経理"}`), Status: 200,
	}
	equal(t, "difference", cmp.Diff([]sandbox.Request{want, want}, append(s.Requests(), <-told)), "")
	s.ClearRequests()
	equal(t, "requests after clearing", len(s.Requests()), 0)
}

func TestPaging(t *testing.T) {
	s := start(t, sandbox.Options{PageSize: 2})
	for i := range 5 {
		s.addMember(fmt.Sprint("m", i), fmt.Sprintf(`"userName":{"lastName":"%d"}`, (i+3)%5))
	}
	var keys, cursor string
	for range 3 {
		page := s.api("GET /users?cursor="+url.QueryEscape(cursor), "").is(200)
		keys += page.text("users.0.userExternalKey") + " " + page.text("users.1.userExternalKey") + " "
		cursor = page.text("responseMetaData.nextCursor")
	}
	equal(t, "pages", keys+cursor, "m0 m1 m2 m3 m4 absent null")

	unencoded := s.api("GET /users?count=1", "").has("users.#", "1").text("responseMetaData.nextCursor")
	s.api("GET /users?cursor="+unencoded, "").refuses(400, "cursor")
	s.api("GET /users?count=101", "").is(200).has("users", "[]", "responseMetaData.nextCursor", "null")
	s.api("GET /users?orderBy=NAME&sortOrder=DESCENDING", "").has("users.0.userExternalKey", `"m1"`)
	s.api("GET /users?domainId=10000002", "").has("users", "[]")
	for name, bad := range map[string]string{"count": "0", "domainId": "7", "orderBy": "AGE"} {
		s.api("GET /users?"+name+"="+bad, "").refuses(400, name)
	}
}

func TestRateWindowOpensPerOperation(t *testing.T) {
	s := start(t, sandbox.Options{RateLimit: 2})
	quota := func(r response) string {
		return fmt.Sprint(r.header["Ratelimit-Limit"], r.header["Ratelimit-Used"], r.header["Ratelimit-Remaining"], r.header["Ratelimit-Reset"])
	}
	equal(t, "first", quota(s.api("GET /users/a", "").is(404)), "[2] [1] [1] [60]")
	s.wait(20500 * time.Millisecond)
	s.api("GET /users/b", "").is(404)
	equal(t, "third", quota(s.api("GET /users/c", "").is(429).has("code", `"TOO_MANY_REQUESTS"`)), "[2] [2] [0] [40]")
	equal(t, "another operation", quota(s.api("GET /users", "").is(200)), "[2] [1] [1] [60]")
	s.wait(40 * time.Second)
	s.api("GET /users/c", "").is(404)
	equal(t, "breaches", fmt.Sprint(s.BrokenLimits()), "[GET /users/{id}: more than 2 requests in 1m0s]")
}

func TestTenNewMembersASecond(t *testing.T) {
	s := start(t, sandbox.Options{})
	for i := range 10 {
		s.api("POST /users", member(fmt.Sprint("m", i), "")).is(201)
		s.wait(99 * time.Millisecond)
	}
	s.api("POST /users", member("mori", "")).is(429)
	s.wait(10 * time.Millisecond)
	s.api("POST /users", member("mori", "")).is(201)
	equal(t, "breaches", fmt.Sprint(s.BrokenLimits()), "[POST /users: more than 10 new members a second]")
}

// hold keeps calls in flight until the test ends. The server needs a long Latency.
func (s *tenant) hold(calls ...string) {
	var pending sync.WaitGroup
	s.t.Cleanup(pending.Wait)
	for _, call := range calls {
		pending.Go(func() { _, _ = s.tryAPI(s.t.Context(), call, "{}") })
	}
	for s.InFlight() < len(calls) && len(s.BrokenLimits()) == 0 {
		time.Sleep(time.Millisecond)
	}
}

func TestFiveInFlight(t *testing.T) {
	s := start(t, sandbox.Options{Latency: time.Hour})
	s.hold("GET /users", "GET /users", "GET /users/a", "GET /orgunits", "GET /directory/levels")
	s.api("GET /directory/positions", "").is(429)
	equal(t, "breaches", fmt.Sprint(s.BrokenLimits()), "[GET /directory/positions: more than 5 requests in flight]")
}

func TestWritesToOneMemberMayNotOverlap(t *testing.T) {
	s := start(t, sandbox.Options{Latency: time.Hour})
	mori, hara := s.addMember("mori", ""), s.addMember("hara", "")
	s.hold("PATCH /users/"+mori, "GET /users/"+mori, "PATCH /users/"+hara)
	s.api("POST /users/mori@example.com/suspend", "").is(409)
	equal(t, "breaches", fmt.Sprint(s.BrokenLimits()), "[POST /users/{id}/suspend: overlapping writes to member "+mori+"]")
}

func TestWritesToOneGroupOrTeamTreeMayNotOverlap(t *testing.T) {
	s := start(t, sandbox.Options{Latency: time.Hour})
	s.addMember("mori", "")
	id := s.console("POST /groups", group("club", "")).is(201).text("groupId")
	s.hold("PATCH /groups/"+id, "PATCH"+sales, "PATCH /orgunits/externalKey:subsidiary", "PUT"+sales+restriction)
	s.api("POST"+club+"/members", "{}").is(409)
	s.paced("DELETE /orgunits/externalKey:hr", "").is(409)
	equal(t, "breaches", fmt.Sprint(s.BrokenLimits()), "[POST /groups/{id}/members: overlapping writes to group "+id+
		" DELETE /orgunits/{id}: overlapping writes to team tree 10000001]")
}

func TestTeamWritesKeepTheirGap(t *testing.T) {
	for option, gap := range map[time.Duration]time.Duration{0: time.Second, time.Minute: time.Minute} {
		s := start(t, sandbox.Options{TeamWriteGap: option})
		s.api("POST /orgunits", team("east", "")).is(201)
		s.api("POST /orgunits", team("depot", `"domainId":10000002`)).is(201)
		s.wait(gap - time.Millisecond)
		s.api("GET"+sales, "").is(200)
		s.api("POST"+sales+"/move", `{"displayOrder":1}`).is(429)
		s.wait(time.Millisecond)
		s.api("DELETE"+sales, "").is(204)
		equal(t, "breaches", fmt.Sprint(s.BrokenLimits()),
			fmt.Sprintf("[POST /orgunits/{id}/move: team writes less than %s apart in domain 10000001]", gap))
	}
}

func TestDomainQuotas(t *testing.T) {
	for path, c := range map[string]struct {
		limit int
		body  string
	}{
		"/orgunits":                          {10_000, team("east", "")},
		"/directory/positions":               {50, `{"domainId":10000001,"displayOrder":1,"positionName":"係長"}`},
		"/directory/users/custom-properties": {50, definition("car", "")},
	} {
		s := start(t, sandbox.Options{Empty: true})
		for range c.limit - 1 {
			s.must(s.Seed(path, "{}"))
		}
		s.paced("POST "+path, c.body).is(201)
		s.paced("POST "+path, c.body).has("code", `"LIMIT_EXCEEDED"`).refuses(403, fmt.Sprint(c.limit))
	}
}

func TestFaultsSkipThenFail(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.Inject(sandbox.Fault{Operation: "GET /users", Skip: 1, Times: 2, Status: 503})
	s.api("GET /orgunits", "").is(200)
	for _, status := range []int{200, 503, 503, 200} {
		s.api("GET /users", "").is(status)
	}

	s.Inject(sandbox.Fault{Operation: "POST /token", Times: -1, Status: 502, Body: "<html>", ContentType: "text/html"})
	for range 3 {
		r := s.signIn(signIn{}).is(502)
		equal(t, "reply", r.header.Get("Content-Type")+r.body, "text/html<html>")
	}
	s.ClearFaults()
	s.signIn(signIn{}).is(200)
}

func TestFaultsBeforeAndAfterTheEffect(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.Inject(sandbox.Fault{Operation: "POST /users"})
	s.Inject(sandbox.Fault{Operation: "POST /users", AfterEffect: true, Drop: true})
	s.api("POST /users", member("mori", "")).is(500).has("code", `"INTERNAL_SERVER_ERROR"`)
	s.api("GET /users/externalKey:mori", "").is(404)
	if r, err := s.tryAPI(t.Context(), "POST /users", member("mori", "")); err == nil {
		t.Errorf("a dropped request got status %d", r.status)
	}
	s.api("GET /users/externalKey:mori", "").is(200)
	equal(t, "recorded status", s.Requests()[2].Status, 0)
}

func TestHangLastsUntilEitherSideGivesUp(t *testing.T) {
	for name, closeServer := range map[string]bool{"client": false, "server": true} {
		t.Run(name, func(t *testing.T) {
			arrived := make(chan struct{})
			s := start(t, sandbox.Options{OnRequest: func(sandbox.Request) { close(arrived) }})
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
			if r, err := s.tryAPI(ctx, "GET /users", ""); err == nil {
				t.Errorf("a hung request got status %d", r.status)
			}
			equal(t, "requests in flight", s.InFlight(), 0)
		})
	}
}
