package acceptance

import (
	"net/http"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

const (
	longLeaveHCL  = `leave_of_absence = { start_time = "2020-01-01T00:00:00Z", end_time = "2090-01-01T00:00:00Z" }`
	longLeaveJSON = `{"startTime": "2020-01-01T00:00:00Z", "endTime": "2090-01-01T00:00:00Z"}`
)

func TestAMemberOnLeaveIsSuspendedAndKeepsTheLeave(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.apply(memberHCL("sato", longLeaveHCL) + memberHCL("mori", longLeaveHCL, `on_destroy = "suspend"`))
		r.applyFails(memberHCL("sato", longLeaveHCL, `suspended = true`)).Says("yet to log in")
		equal(r, "leaves ended for members who cannot be suspended anyway", r.count("POST /users/{id}/clear-leave-of-absence"), 0)

		r.logIn("sato")
		r.logIn("mori")
		r.apply(memberHCL("sato", longLeaveHCL, `suspended = true`))
		equal(r, "a leave was ended", r.count("POST /users/{id}/clear-leave-of-absence") > 0, r.awkward)
		for _, name := range []string{"sato", "mori"} {
			r.holds(r.get(memberPath(name)), `{"isSuspended": true, "leaveOfAbsence": `+longLeaveJSON+`}`)
		}
	})
}

func TestALeaveThatASuspensionLosesIsReported(t *testing.T) {
	r := start(t, sandbox.Options{Behaviour: sandbox.Behaviour{LeaveBlocksSuspension: true}})
	r.applyOnly(memberHCL("sato", longLeaveHCL))
	r.logIn("sato")
	r.server.Inject(sandbox.Fault{Operation: "POST /users/{id}/set-leave-of-absence", Status: http.StatusBadRequest})
	config := memberHCL("sato", longLeaveHCL, `suspended = true`)
	r.applyFails(config).Says("the member is suspended, but their leave", "2090-01-01").Lacks("yet to log in")
	r.apply(config)
	r.wrote(`POST /users/<user:sato>/set-leave-of-absence ` + longLeaveJSON)
}

func TestAMemberWhoRefusesAPatchWhileSuspendedIsNeverOpenedForIt(t *testing.T) {
	r := start(t, sandbox.Options{SSO: true, Behaviour: sandbox.Behaviour{SuspendedRefusesPatch: true}})
	with := func(value, suspended string) string {
		return memberHCL("sato", `external_key = "K"`, `task = "`+value+`"`, "suspended = "+suspended)
	}
	r.applyOnly(with("a", "false"))
	r.apply(with("b", "true"))
	r.holds(r.get(memberPath("sato")), `{"task": "b", "isSuspended": true}`)

	r.applyFails(with("c", "true")).Says("The member is suspended", "does not open an account")
	r.wrote(`PATCH /users/<user:sato> {"task": "c"}`)
	r.holds(r.state()["lineworks_user.sato"], `{"task": "b"}`)

	r.apply(with("c", "false"))
	r.holds(r.get(memberPath("sato")), `{"task": "c", "isSuspended": false}`)
}
