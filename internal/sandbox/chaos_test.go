package sandbox_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

func chaosOnEveryRequest(troubles ...sandbox.Trouble) sandbox.Chaos {
	return sandbox.Chaos{Rate: 1, Troubles: troubles, HangFor: time.Millisecond}
}

func (s *testSandbox) lastTrouble() sandbox.Trouble {
	requests := s.Requests()
	return requests[len(requests)-1].Trouble
}

// distinctResults calls try often enough for every variant of a random failure to come up, and returns the different results, sorted.
func distinctResults(try func(i int) string) string {
	seen := map[string]bool{}
	for i := range 60 {
		seen[try(i)] = true
	}
	return strings.Join(slices.Sorted(maps.Keys(seen)), ", ")
}

// describeReply says how a reply looks to a client: "short" of its Content-Length, an HTML "page", JSON that is "cut" off, or "none" at all.
func describeReply(r response, err error) string {
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF) && r.status != 0:
		return fmt.Sprint(r.status, " short")
	case err != nil:
		return "none"
	case strings.HasPrefix(r.body, "<") && r.header.Get("Content-Type") == "text/html":
		return fmt.Sprint(r.status, " page")
	case !json.Valid([]byte(r.body)):
		return fmt.Sprint(r.status, " cut")
	}
	return fmt.Sprint(r.status)
}

func TestTroublesOfAWrite(t *testing.T) {
	for trouble, want := range map[sandbox.Trouble]string{
		sandbox.Throttled:    "429",
		sandbox.FailsBefore:  "500, 502, 503, 504",
		sandbox.FailsAfter:   "500 done, 502 done, 503 done, 504 done",
		sandbox.Drops:        "none, none done",
		sandbox.Hangs:        "none, none done",
		sandbox.ProxyPage:    "200 page, 200 page done, 502 page, 502 page done, 503 page, 503 page done",
		sandbox.Truncates:    "200 cut done, 200 short done",
		sandbox.RevokesToken: "401",
		sandbox.Lags:         "200 done",
	} {
		t.Run(string(trouble), func(t *testing.T) {
			s := startSandbox(t, sandbox.Options{Chaos: chaosOnEveryRequest(trouble)})
			s.addMember("mori", noProperties)
			assertEqual(t, "results", distinctResults(func(i int) string {
				s.token = s.AccessToken()
				result := describeReply(s.tryAPI(t.Context(), "PATCH"+moriPath, fmt.Sprintf(`{"task":"%d"}`, i)))
				assertEqual(t, "recorded", s.lastTrouble(), trouble)
				if s.callAsAdmin("GET"+moriPath, noBody).textAt("task") == fmt.Sprint(i) {
					result += " done"
				}
				return result
			}), want)
			assertEqual(t, "breaches", len(s.LimitViolations()), 0)
		})
	}
}

// Lags hides a write from reads for a while, ShiftsPage makes a later page of a list start early or late, and SharedQuota has another app use up the rate limit.
func TestTroublesMeetOnlyWhatTheyApplyTo(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Chaos: chaosOnEveryRequest(sandbox.FailsAfter, sandbox.Lags, sandbox.ShiftsPage)})
	s.callAPI("GET /orgunits", noBody).expectStatus(200)
	s.mustSucceed(s.SetChaos(chaosOnEveryRequest(sandbox.Truncates, sandbox.EndlessCursor, sandbox.Lags)))
	s.callAPI("GET"+moriPath, noBody).expectStatus(404).expectJSON("code", `"NOT_FOUND"`)
	s.callAPI("DELETE"+moriPath, noBody).expectStatus(404)
	s.mustSucceed(s.SetChaos(chaosOnEveryRequest(sandbox.SharedQuota, sandbox.RevokesToken, sandbox.Lags, sandbox.ShiftsPage, sandbox.EndlessCursor)))
	s.signIn(signInOverrides{}).expectStatus(200)
	for _, request := range s.Requests() {
		assertEqual(t, request.Operation, request.Trouble, "")
	}

	s.mustSucceed(s.SetChaos(chaosOnEveryRequest(sandbox.ProxyPage)))
	assertEqual(t, "type of a sign-in's reply", s.signIn(signInOverrides{}).header.Get("Content-Type"), "text/html")
	assertEqual(t, "recorded", s.lastTrouble(), sandbox.ProxyPage)
}

func TestThrottlingShowsQuota(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Chaos: chaosOnEveryRequest(sandbox.Throttled)})
	r := s.callAPI("GET /users", noBody).expectStatus(429).expectJSON("code", `"TOO_MANY_REQUESTS"`, "description", `"API rate limit exceeded"`)
	assertEqual(t, "remaining", r.header.Get("RateLimit-Remaining"), "239")
}

func TestRevokingEndsEveryToken(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Chaos: chaosOnEveryRequest(sandbox.RevokesToken)})
	other := s.AccessToken()
	s.callAPI("GET /users", noBody).expectStatus(401)
	s.mustSucceed(s.SetChaos(sandbox.Chaos{}))
	s.token = other
	s.callAPI("GET /users", noBody).expectStatus(401)
}

func TestSharedQuotaLowersTheRemainingCountInTheHeaders(t *testing.T) {
	s := startSandbox(t, sandbox.Options{RateLimit: 101, Chaos: chaosOnEveryRequest(sandbox.SharedQuota)})
	assertEqual(t, "first replies of a window", distinctResults(func(int) string {
		s.advanceClock(time.Minute)
		r := s.callAPI("GET /users", noBody)
		return fmt.Sprint(r.status, " ", r.header.Get("RateLimit-Remaining"))
	}), "200 10, 200 100, 200 50, 200 75, 429 0")
}

func TestSharedQuotaBlamesOnlyAClientThatWasWarned(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Chaos: chaosOnEveryRequest(sandbox.SharedQuota)})
	for s.callAPI("GET /users", noBody).header.Get("RateLimit-Remaining") != "0" {
		s.advanceClock(2 * time.Second)
	}
	s.callAPI("GET /users", noBody).expectStatus(429)
	s.advanceClock(2 * time.Second)
	warned := s.token
	s.token = s.AccessToken()
	s.callAPI("GET /users", noBody).expectStatus(429)
	assertEqual(t, "breaches", len(s.LimitViolations()), 0)

	s.token = warned
	s.callAPI("GET /users", noBody).expectStatus(429)
	assertEqual(t, "breaches", fmt.Sprint(s.LimitViolations()), "[GET /users: a request after RateLimit-Remaining: 0]")
	s.mustSucceed(s.SetChaos(sandbox.Chaos{}))
	s.callAPI("GET /users", noBody).expectStatus(200)
}

func TestOneSeedGivesOneSequence(t *testing.T) {
	sequence := func(seed uint64, between ...string) (results []string, troubled int) {
		s := startSandbox(t, sandbox.Options{RateLimit: 1000, Chaos: sandbox.Chaos{Seed: seed, Rate: 0.3, HangFor: time.Millisecond}})
		for range 200 {
			s.advanceClock(time.Minute)
			for _, call := range append(between, "GET /orgunits") {
				s.token = s.AccessToken()
				r, err := s.tryAPI(t.Context(), call, noBody)
				if call == "GET /orgunits" {
					results = append(results, describeReply(r, err)+string(s.lastTrouble()))
				}
			}
			if s.lastTrouble() != "" {
				troubled++
			}
		}
		return results, troubled
	}
	first, troubled := sequence(1)
	again, _ := sequence(1, "GET /users")
	other, _ := sequence(2)
	assertEqual(t, "same seed, among other requests", slices.Equal(first, again), true)
	assertEqual(t, "another seed", slices.Equal(first, other), false)
	if troubled < 40 || troubled > 80 {
		t.Errorf("%d of 200 requests met a trouble at a rate of 0.3", troubled)
	}
}

func TestBadChaosIsRefused(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	for mention, chaos := range map[string]sandbox.Chaos{
		"not 1.5": {Rate: 1.5}, "not -1": {Rate: -1}, "not NaN": {Rate: math.NaN()},
		"hang": {HangFor: -1}, "lag": {Lag: -1}, `"slow" is not a fault`: chaosOnEveryRequest("slow"),
	} {
		_, startErr := sandbox.Start(sandbox.Options{Chaos: chaos})
		for _, err := range []error{startErr, s.SetChaos(chaos)} {
			if err == nil || !strings.Contains(err.Error(), mention) {
				t.Errorf("got %v, want %q", err, mention)
			}
		}
	}
}

func TestAnOutageSparesTheSignIn(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Chaos: chaosOnEveryRequest(sandbox.SharedQuota)})
	s.Inject(sandbox.Fault{Operation: "*", Times: sandbox.EveryCall, Status: 503})
	s.signIn(signInOverrides{}).expectStatus(200)
	s.callAPI("GET /users", noBody).expectStatus(503)
	s.callAPI("DELETE"+salesTeamPath, noBody).expectStatus(503)
	assertEqual(t, "trouble beside a fault", s.lastTrouble(), "")
}

func TestInjectedTruncation(t *testing.T) {
	s := startSandbox(t, sandbox.Options{})
	s.Inject(sandbox.Fault{Operation: "POST /users", Truncate: true})
	half := s.callAPI("POST /users", memberJSON("mori", noProperties)).expectStatus(201).body
	whole := s.callAPI("GET"+moriPath, noBody).expectStatus(200).body
	assertEqual(t, "body", half, whole[:len(whole)/2])
}
