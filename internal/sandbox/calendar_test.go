package sandbox_test

import (
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

// startWithCalendar returns a sandbox, and the number of days by which its calendar is ahead. The calendar is a second clock, used only for dates.
func startWithCalendar(t *testing.T, options sandbox.Options) (*testSandbox, *atomic.Int64) {
	t.Helper()
	daysAhead := new(atomic.Int64)
	options.CalendarNow = func() time.Time { return clockStart.AddDate(0, 0, int(daysAhead.Load())) }
	return startSandbox(t, options), daysAhead
}

func TestTheCalendarDecidesDates(t *testing.T) {
	s, daysAhead := startWithCalendar(t, sandbox.Options{SSO: true, Behaviour: sandbox.Behaviour{FillsDateDefaults: true}})
	s.callAPI("POST /users", memberJSON("mori", `"activationDate":"2031-04-10T00:00:00+09:00"`)).expectJSON("isAwaiting", "true", "hiredDate", `"2031-04-09"`)
	s.callAPI("POST"+moriPath+"/set-leave-of-absence", `{"startTime":"2031-04-11T00:00:00+09:00","endTime":"2031-04-12T00:00:00+09:00"}`).expectStatus(204)
	for _, onLeave := range []string{"false", "true", "false"} {
		daysAhead.Add(1)
		s.callAPI("GET"+moriPath, noBody).expectJSON("isAwaiting", "false", "leaveOfAbsence.isLeaveOfAbsence", onLeave)
	}
	s.callAPI("POST /users", memberJSON("hara", noProperties)).expectJSON("hiredDate", `"2031-04-12"`)
}

func TestADeletedMemberIsErasedAfterSevenDays(t *testing.T) {
	s, daysAhead := startWithCalendar(t, sandbox.Options{})
	s.addMember("mori", noProperties)
	s.addMember("hara", noProperties)
	s.callAPI("DELETE"+moriPath, noBody).expectStatus(204)
	s.callAPI("DELETE /users/hara@example.com", noBody).expectStatus(204)

	daysAhead.Store(6)
	s.callAPI("DELETE"+moriPath, noBody).expectStatus(204) // A repeat does not restart the 7 days.
	s.callAPI("POST /users", memberJSON("mori", noProperties)).expectStatus(409)
	s.callAPI("POST /users/hara@example.com/undelete", noBody).expectStatus(200)

	daysAhead.Store(7)
	s.callAsAdmin("GET /users", noBody).expectJSON("users.#", "1", "users.0.email", `"hara@example.com"`) // The Admin console shows what is stored.
	s.callAPI("POST"+moriPath+"/undelete", noBody).expectStatus(404)
	s.callAPI("POST /users", memberJSON("mori", noProperties)).expectStatus(201)
}

func TestTokensLimitsAndLagIgnoreTheCalendar(t *testing.T) {
	s, daysAhead := startWithCalendar(t, sandbox.Options{RateLimit: 1})
	s.addMember("mori", noProperties)
	s.Inject(sandbox.Fault{Operation: "PATCH /users/{id}", SendsRealReply: true, Lag: time.Second}) // The write succeeds, but reads lag behind it.
	s.callAPI("PATCH"+moriPath, `{"task":"a"}`).expectStatus(200)
	daysAhead.Store(30)
	s.callAPI("GET"+moriPath, noBody).expectStatus(200).expectJSON("task", "null")
	s.callAPI("GET"+moriPath, noBody).expectStatus(429)
}
