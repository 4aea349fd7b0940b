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

func always(troubles ...sandbox.Trouble) sandbox.Chaos {
	return sandbox.Chaos{Rate: 1, Troubles: troubles, HangFor: time.Millisecond}
}

func (s *tenant) lastTrouble() sandbox.Trouble {
	requests := s.Requests()
	return requests[len(requests)-1].Trouble
}

// distinct returns the different results of enough tries for every variant of a trouble to come up.
func distinct(try func(i int) string) string {
	seen := map[string]bool{}
	for i := range 60 {
		seen[try(i)] = true
	}
	return strings.Join(slices.Sorted(maps.Keys(seen)), ", ")
}

// describe says how a reply looks to a client.
func describe(r response, err error) string {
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
			s := start(t, sandbox.Options{Chaos: always(trouble)})
			s.addMember("mori", "")
			equal(t, "results", distinct(func(i int) string {
				s.token = s.AccessToken()
				result := describe(s.tryAPI(t.Context(), "PATCH"+mori, fmt.Sprintf(`{"task":"%d"}`, i)))
				equal(t, "recorded", s.lastTrouble(), trouble)
				if s.console("GET"+mori, "").text("task") == fmt.Sprint(i) {
					result += " done"
				}
				return result
			}), want)
			equal(t, "breaches", len(s.BrokenLimits()), 0)
		})
	}
}

func TestTroublesMeetOnlyWhatTheyApplyTo(t *testing.T) {
	s := start(t, sandbox.Options{Chaos: always(sandbox.FailsAfter, sandbox.Lags, sandbox.Shifts)})
	s.api("GET /orgunits", "").is(200)
	s.must(s.SetChaos(always(sandbox.Truncates, sandbox.EndlessCursor, sandbox.Lags)))
	s.api("GET"+mori, "").is(404).has("code", `"NOT_FOUND"`)
	s.api("DELETE"+mori, "").is(404)
	s.must(s.SetChaos(always(sandbox.SharedQuota, sandbox.RevokesToken, sandbox.Lags, sandbox.Shifts, sandbox.EndlessCursor)))
	s.signIn(signIn{}).is(200)
	for _, request := range s.Requests() {
		equal(t, request.Operation, request.Trouble, "")
	}

	s.must(s.SetChaos(always(sandbox.ProxyPage)))
	equal(t, "type of a sign-in's reply", s.signIn(signIn{}).header.Get("Content-Type"), "text/html")
	equal(t, "recorded", s.lastTrouble(), sandbox.ProxyPage)
}

func TestThrottlingShowsQuota(t *testing.T) {
	s := start(t, sandbox.Options{Chaos: always(sandbox.Throttled)})
	r := s.api("GET /users", "").is(429).has("code", `"TOO_MANY_REQUESTS"`, "description", `"API rate limit exceeded"`)
	equal(t, "remaining", r.header.Get("RateLimit-Remaining"), "239")
}

func TestRevokingEndsEveryToken(t *testing.T) {
	s := start(t, sandbox.Options{Chaos: always(sandbox.RevokesToken)})
	other := s.AccessToken()
	s.api("GET /users", "").is(401)
	s.must(s.SetChaos(sandbox.Chaos{}))
	s.token = other
	s.api("GET /users", "").is(401)
}

func TestSharedQuotaDropsTheHeaders(t *testing.T) {
	s := start(t, sandbox.Options{RateLimit: 101, Chaos: always(sandbox.SharedQuota)})
	equal(t, "first replies of a window", distinct(func(int) string {
		s.wait(time.Minute)
		r := s.api("GET /users", "")
		return fmt.Sprint(r.status, " ", r.header.Get("RateLimit-Remaining"))
	}), "200 10, 200 100, 200 50, 200 75, 429 0")
}

func TestSharedQuotaBlamesOnlyAClientThatWasWarned(t *testing.T) {
	s := start(t, sandbox.Options{Chaos: always(sandbox.SharedQuota)})
	for s.api("GET /users", "").header.Get("RateLimit-Remaining") != "0" {
		s.wait(2 * time.Second)
	}
	s.api("GET /users", "").is(429)
	s.wait(2 * time.Second)
	warned := s.token
	s.token = s.AccessToken()
	s.api("GET /users", "").is(429)
	equal(t, "breaches", len(s.BrokenLimits()), 0)

	s.token = warned
	s.api("GET /users", "").is(429)
	equal(t, "breaches", fmt.Sprint(s.BrokenLimits()), "[GET /users: a request after RateLimit-Remaining: 0]")
	s.must(s.SetChaos(sandbox.Chaos{}))
	s.api("GET /users", "").is(200)
}

func TestOneSeedGivesOneSequence(t *testing.T) {
	sequence := func(seed uint64, between ...string) (results []string, troubled int) {
		s := start(t, sandbox.Options{RateLimit: 1000, Chaos: sandbox.Chaos{Seed: seed, Rate: 0.3, HangFor: time.Millisecond}})
		for range 200 {
			s.wait(time.Minute)
			for _, call := range append(between, "GET /orgunits") {
				s.token = s.AccessToken()
				r, err := s.tryAPI(t.Context(), call, "")
				if call == "GET /orgunits" {
					results = append(results, describe(r, err)+string(s.lastTrouble()))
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
	equal(t, "same seed, among other requests", slices.Equal(first, again), true)
	equal(t, "another seed", slices.Equal(first, other), false)
	if troubled < 40 || troubled > 80 {
		t.Errorf("%d of 200 requests met a trouble at a rate of 0.3", troubled)
	}
}

func TestBadChaosIsRefused(t *testing.T) {
	s := start(t, sandbox.Options{})
	for mention, chaos := range map[string]sandbox.Chaos{
		"not 1.5": {Rate: 1.5}, "not -1": {Rate: -1}, "not NaN": {Rate: math.NaN()},
		"hang": {HangFor: -1}, "lag": {Lag: -1}, `"slow" is not a fault`: always("slow"),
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
	s := start(t, sandbox.Options{Chaos: always(sandbox.SharedQuota)})
	s.Inject(sandbox.Fault{Operation: "*", Times: -1, Status: 503})
	s.signIn(signIn{}).is(200)
	s.api("GET /users", "").is(503)
	s.api("DELETE"+sales, "").is(503)
	equal(t, "trouble beside a fault", s.lastTrouble(), "")
}

func TestInjectedTruncation(t *testing.T) {
	s := start(t, sandbox.Options{})
	s.Inject(sandbox.Fault{Operation: "POST /users", Truncate: true})
	half := s.api("POST /users", member("mori", "")).is(201).body
	whole := s.api("GET"+mori, "").is(200).body
	equal(t, "body", half, whole[:len(whole)/2])
}
