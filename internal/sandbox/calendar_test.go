package sandbox_test

import (
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

// startWithCalendar returns a sandbox, and the number of days by which its calendar is ahead.
func startWithCalendar(t *testing.T, options sandbox.Options) (*tenant, *atomic.Int64) {
	t.Helper()
	days := new(atomic.Int64)
	options.Now = func() time.Time { return epoch.AddDate(0, 0, int(days.Load())) }
	return start(t, options), days
}

func TestTheCalendarDecidesDates(t *testing.T) {
	s, days := startWithCalendar(t, sandbox.Options{SSO: true, Behaviour: sandbox.Behaviour{FillsDateDefaults: true}})
	s.api("POST /users", member("mori", `"activationDate":"2031-04-10T00:00:00+09:00"`)).has("isAwaiting", "true", "hiredDate", `"2031-04-09"`)
	s.api("POST"+mori+"/set-leave-of-absence", `{"startTime":"2031-04-11T00:00:00+09:00","endTime":"2031-04-12T00:00:00+09:00"}`).is(204)
	for _, onLeave := range []string{"false", "true", "false"} {
		days.Add(1)
		s.api("GET"+mori, "").has("isAwaiting", "false", "leaveOfAbsence.isLeaveOfAbsence", onLeave)
	}
	s.api("POST /users", member("hara", "")).has("hiredDate", `"2031-04-12"`)
}

func TestADeletedMemberIsErasedAfterSevenDays(t *testing.T) {
	s, days := startWithCalendar(t, sandbox.Options{})
	s.addMember("mori", "")
	s.addMember("hara", "")
	s.api("DELETE"+mori, "").is(204)
	s.api("DELETE /users/hara@example.com", "").is(204)

	days.Store(6)
	s.api("DELETE"+mori, "").is(204) // A repeat does not restart the 7 days.
	s.api("POST /users", member("mori", "")).is(409)
	s.api("POST /users/hara@example.com/undelete", "").is(200)

	days.Store(7)
	s.console("GET /users", "").has("users.#", "1", "users.0.email", `"hara@example.com"`)
	s.api("POST"+mori+"/undelete", "").is(404)
	s.api("POST /users", member("mori", "")).is(201)
}

func TestTokensLimitsAndLagIgnoreTheCalendar(t *testing.T) {
	s, days := startWithCalendar(t, sandbox.Options{RateLimit: 1})
	s.addMember("mori", "")
	s.Inject(sandbox.Fault{Operation: "PATCH /users/{id}", Answers: true, Lag: time.Second})
	s.api("PATCH"+mori, `{"task":"a"}`).is(200)
	days.Store(30)
	s.api("GET"+mori, "").is(200).has("task", "null")
	s.api("GET"+mori, "").is(429)
}
