package acceptance

import (
	"net/http"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:sato> stands for the ID of that object in the sandbox.

const (
	longLeaveHCL  = `leave_of_absence = { start_time = "2020-01-01T00:00:00Z", end_time = "2090-01-01T00:00:00Z" }`
	longLeaveJSON = `{"startTime": "2020-01-01T00:00:00Z", "endTime": "2090-01-01T00:00:00Z"}`
)

func TestAMemberOnLeaveIsSuspendedAndKeepsTheLeave(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.applyAndAssertEmptyPlan(memberHCL("sato", longLeaveHCL) + memberHCL("mori", longLeaveHCL, `on_destroy = "suspend"`))
		r.applyExpectingError(memberHCL("sato", longLeaveHCL, `suspended = true`)).AssertContains("yet to log in")
		assertEqual(r, "leaves ended for members who cannot be suspended anyway", r.requestCount("POST /users/{id}/clear-leave-of-absence"), 0)

		r.markLoggedIn("sato")
		r.markLoggedIn("mori")
		r.applyAndAssertEmptyPlan(memberHCL("sato", longLeaveHCL, `suspended = true`))
		// Only the awkward sandbox, which is strict wherever the API is undocumented, refuses to suspend a member on leave.
		assertEqual(r, "a leave was ended", r.requestCount("POST /users/{id}/clear-leave-of-absence") > 0, r.isAwkwardSandbox)
		for _, name := range []string{"sato", "mori"} {
			r.assertIncludesJSON(r.getFromServer(memberPath(name)), `{"isSuspended": true, "leaveOfAbsence": `+longLeaveJSON+`}`)
		}
	})
}

func TestALeaveThatASuspensionLosesIsReported(t *testing.T) {
	r := startTestRun(t, sandbox.Options{Behaviour: sandbox.Behaviour{LeaveBlocksSuspension: true}})
	r.mustApply(memberHCL("sato", longLeaveHCL))
	r.markLoggedIn("sato")
	r.server.Inject(sandbox.Fault{Operation: "POST /users/{id}/set-leave-of-absence", Status: http.StatusBadRequest})
	config := memberHCL("sato", longLeaveHCL, `suspended = true`)
	r.applyExpectingError(config).AssertContains("the member is suspended, but their leave", "2090-01-01").AssertLacks("yet to log in")
	r.applyAndAssertEmptyPlan(config)
	r.assertWrites(`POST /users/<user:sato>/set-leave-of-absence ` + longLeaveJSON)
}

func TestAMemberWhoRefusesAPatchWhileSuspendedIsNeverOpenedForIt(t *testing.T) {
	r := startTestRun(t, sandbox.Options{SSO: true, Behaviour: sandbox.Behaviour{SuspendedRefusesPatch: true}})
	satoHCL := func(value, suspended string) string {
		return memberHCL("sato", `external_key = "K"`, `task = "`+value+`"`, "suspended = "+suspended)
	}
	r.mustApply(satoHCL("a", "false"))
	r.applyAndAssertEmptyPlan(satoHCL("b", "true"))
	r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"task": "b", "isSuspended": true}`)

	r.applyExpectingError(satoHCL("c", "true")).AssertContains("The member is suspended", "does not open an account")
	r.assertWrites(`PATCH /users/<user:sato> {"task": "c"}`)
	r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"], `{"task": "b"}`)

	r.applyAndAssertEmptyPlan(satoHCL("c", "false"))
	r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"task": "c", "isSuspended": false}`)
}
