package acceptance

import (
	"net/http"
	"os"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

// The sandbox is a local fake of the API. Where the vendor documents nothing, a forgiving one is lenient and an awkward one is strict.
// A placeholder such as <user:sato> stands for the ID of that object in the sandbox.

const proxyErrorPage = "<html><body>Not here</body></html>"

func TestEachCallOfACreateMayFailInTurn(t *testing.T) {
	faults := map[string]sandbox.Fault{
		"5xx before the effect": {Status: http.StatusBadGateway, Body: proxyErrorPage, ContentType: "text/html"},
		"5xx after the effect":  {TakesEffectFirst: true},
		"dropped reply":         {TakesEffectFirst: true, DropConnection: true},
		"empty object":          {TakesEffectFirst: true, Status: http.StatusOK, Body: "{}"},
		"429":                   {Status: http.StatusTooManyRequests},
	}
	config := userTypeHCL("staff") + memberHCL("sato", `external_key = "K"`, `user_type_id = lineworks_user_type.staff.id`, `suspended = true`,
		`leave_of_absence = { start_time = "2090-01-01T00:00:00Z", end_time = "2091-01-01T00:00:00Z" }`, `on_destroy = "force_delete"`)
	operations := []string{"POST /directory/user-types", "POST /users", "POST /users/{id}/set-leave-of-absence", "POST /users/{id}/suspend",
		"DELETE /users/{id}/forcedelete", "DELETE /directory/user-types/{id}"}
	t.Parallel()
	for name, fault := range faults {
		t.Run(name, func(t *testing.T) {
			inForgivingAndAwkwardSandboxes(t, sandbox.Options{SSO: true}, func(r *testRun) {
				for _, operation := range operations {
					fault := fault
					fault.Operation = operation
					r.server.Inject(fault)
				}
				r.applyAndAssertEmptyPlan(config).AssertLacks("Warning: Cannot")
				r.assertIncludesJSON(r.getFromServer("/users"), `{"users": [{"isSuspended": true, "userTypeName": "staff"}]}`)
				r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"], `{"id": "<user:sato>"}`)
				if fault.TakesEffectFirst {
					assertEqual(r, "creates", r.requestCount("POST /users")+r.requestCount("POST /directory/user-types"), 2)
				}
				r.mustApply(emptyConfig)
				r.assertIncludesJSON(r.getFromServer("/users"), `{"users": []}`)
				r.assertIncludesJSON(r.getFromServer("/directory/user-types"), `{"userTypes": []}`)
			})
		})
	}
}

func TestALaterStepOfACreateThatKeepsFailingIsShownAgain(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{SSO: true}, func(r *testRun) {
		for _, operation := range []string{"POST /users/{id}/suspend", "POST /users/{id}/set-leave-of-absence"} {
			r.server.Inject(sandbox.Fault{Operation: operation, Status: http.StatusForbidden})
		}
		config := memberHCL("sato", `external_key = "K"`, `suspended = true`,
			`leave_of_absence = { start_time = "2090-01-01T00:00:00Z", end_time = "2091-01-01T00:00:00Z" }`)
		r.mustApply(config).AssertContains("Warning: Cannot suspend", "Warning: Cannot set the leave", "next plan shows this step again")
		r.applyAndAssertEmptyPlan(config).AssertContains("0 added, 1 changed, 0 destroyed")
		assertEqual(r, "writes", len(r.writeRequests()), 2)
	})
}

func TestALostCreateDoesNotAdoptSomeoneElse(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMemberToServer("sato", `{"userName": {"lastName": "山田", "firstName": "別人"}}`)
		r.server.Inject(sandbox.Fault{Operation: "POST /users", DropConnection: true})
		r.applyExpectingError(memberHCL("sato")).AssertContains("already exists", "import {")
		assertEqual(r, "state", len(r.resourcesInState()), 0)
	})
}

func TestACreateThatTimesOutIsLookedUp(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.server.Inject(sandbox.Fault{Operation: "POST /users", TakesEffectFirst: true, Hang: true})
		r.applyAndAssertEmptyPlan(memberHCL("sato", `timeouts = { create = "3s" }`, `hired_date = "2020-04-01"`))
		r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"], `{"id": "<user:sato>"}`)
	})
}

func TestAnInterruptedCreateIsLookedUp(t *testing.T) {
	arrived := make(chan struct{}, 1)
	r := startTestRun(t, sandbox.Options{OnRequest: func(request sandbox.Request) {
		if request.Operation == "POST /users" {
			arrived <- struct{}{}
		}
	}})
	r.server.Inject(sandbox.Fault{Operation: "POST /users", TakesEffectFirst: true, Hang: true})
	r.useProviderBinary()
	r.writeConfig(memberHCL("sato"))
	apply := r.terraformCommand("apply", "-auto-approve")
	r.must(apply.Start())
	<-arrived
	r.must(apply.Process.Signal(os.Interrupt))
	_ = apply.Wait() // An interrupted apply fails; what counts is the state that it leaves.
	r.assertEmptyPlan()
}

func TestOnlyTheAPIsOwnAnswerRemovesAnObjectFromState(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(memberHCL("sato") + userTypeHCL("staff"))
	for _, fault := range []sandbox.Fault{
		{Status: http.StatusNotFound, Body: proxyErrorPage, ContentType: "text/html"},
		{Status: http.StatusNotFound, Body: `{"message": "no route"}`},
		{Status: http.StatusNotFound, Body: `{"code": "NOT_FOUND", "description": "Api not exists"}`},
		{Status: http.StatusForbidden},
		{Status: http.StatusOK, Body: `{}`},
		{Status: http.StatusOK, Body: `null`},
	} {
		for _, fault.Operation = range []string{"GET /users/{id}", "GET /directory/user-types/{id}"} {
			r.server.Inject(fault)
		}
		r.terraform(exitError, "apply", "-refresh-only", "-auto-approve").AssertContains("Cannot read member sato@example.com", "Cannot read user type staff")
	}
	r.assertEmptyPlan()
}

func TestARevokedTokenIsReplaced(t *testing.T) {
	var r *testRun
	r = startTestRun(t, sandbox.Options{OnRequest: func(request sandbox.Request) {
		if request.Operation == "POST /directory/user-types" {
			r.server.RevokeTokens()
		}
	}})
	r.mustApply(userTypeHCL("staff") + memberHCL("sato", `user_type_id = lineworks_user_type.staff.id`))
	assertEqual(r, "sign-ins", r.requestCount("POST /token"), 2)
}

func TestABulkApplyStaysWithinAnEnforcedQuota(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{RateLimit: 8, RateWindow: 2 * time.Second, Latency: 20 * time.Millisecond}, func(r *testRun) {
		r.writeConfig(manyMembersHCL(30, `hired_date = "2020-04-01"`) + userTypeHCL("many", "count = 20", `name = "t${count.index}"`))
		r.terraform(exitSuccess, "apply", "-auto-approve", "-parallelism=50").AssertContains("50 added")
		assertEqual(r, "creates", r.requestCount("POST /users")+r.requestCount("POST /directory/user-types"), 50)
		assertEqual(r, "invitations", len(r.server.Invitations()), 30)
	})
}
