package acceptance

import (
	"net/http"
	"os"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

const proxyPage = "<html><body>Not here</body></html>"

func TestEachCallOfACreateMayFailInTurn(t *testing.T) {
	faults := map[string]sandbox.Fault{
		"5xx before the effect": {Status: http.StatusBadGateway, Body: proxyPage, ContentType: "text/html"},
		"5xx after the effect":  {AfterEffect: true},
		"dropped reply":         {AfterEffect: true, Drop: true},
		"empty object":          {AfterEffect: true, Status: http.StatusOK, Body: "{}"},
		"429":                   {Status: http.StatusTooManyRequests},
	}
	config := userTypeHCL("staff") + memberHCL("sato", `external_key = "K"`, `user_type_id = lineworks_user_type.staff.id`, `suspended = true`,
		`leave_of_absence = { start_time = "2090-01-01T00:00:00Z", end_time = "2091-01-01T00:00:00Z" }`, `on_destroy = "force_delete"`)
	operations := []string{"POST /directory/user-types", "POST /users", "POST /users/{id}/set-leave-of-absence", "POST /users/{id}/suspend",
		"DELETE /users/{id}/forcedelete", "DELETE /directory/user-types/{id}"}
	t.Parallel()
	for name, fault := range faults {
		t.Run(name, func(t *testing.T) {
			underBothProfiles(t, sandbox.Options{SSO: true}, func(r *run) {
				for _, operation := range operations {
					fault := fault
					fault.Operation = operation
					r.server.Inject(fault)
				}
				r.apply(config).Lacks("Warning: Cannot")
				r.holds(r.get("/users"), `{"users": [{"isSuspended": true, "userTypeName": "staff"}]}`)
				r.holds(r.state()["lineworks_user.sato"], `{"id": "<user:sato>"}`)
				if fault.AfterEffect {
					equal(r, "creates", r.count("POST /users")+r.count("POST /directory/user-types"), 2)
				}
				r.applyOnly("")
				r.holds(r.get("/users"), `{"users": []}`)
				r.holds(r.get("/directory/user-types"), `{"userTypes": []}`)
			})
		})
	}
}

func TestALaterStepOfACreateThatKeepsFailingIsShownAgain(t *testing.T) {
	underBothProfiles(t, sandbox.Options{SSO: true}, func(r *run) {
		for _, operation := range []string{"POST /users/{id}/suspend", "POST /users/{id}/set-leave-of-absence"} {
			r.server.Inject(sandbox.Fault{Operation: operation, Status: http.StatusForbidden})
		}
		config := memberHCL("sato", `external_key = "K"`, `suspended = true`, `leave_of_absence = { start_time = "2090-01-01T00:00:00Z", end_time = "2091-01-01T00:00:00Z" }`)
		r.applyOnly(config).Says("Warning: Cannot suspend", "Warning: Cannot set the leave", "next plan shows this step again")
		r.apply(config).Says("0 added, 1 changed, 0 destroyed")
		equal(r, "writes", len(r.writes()), 2)
	})
}

func TestALostCreateDoesNotAdoptSomeoneElse(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addMember("sato", `{"userName": {"lastName": "山田", "firstName": "別人"}}`)
		r.server.Inject(sandbox.Fault{Operation: "POST /users", Drop: true})
		r.applyFails(memberHCL("sato")).Says("already exists", "import {")
		equal(r, "state", len(r.state()), 0)
	})
}

func TestACreateThatTimesOutIsLookedUp(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.server.Inject(sandbox.Fault{Operation: "POST /users", AfterEffect: true, Hang: true})
		r.apply(memberHCL("sato", `timeouts = { create = "3s" }`, `hired_date = "2020-04-01"`))
		r.holds(r.state()["lineworks_user.sato"], `{"id": "<user:sato>"}`)
	})
}

func TestAnInterruptedCreateIsLookedUp(t *testing.T) {
	arrived := make(chan struct{}, 1)
	r := start(t, sandbox.Options{OnRequest: func(request sandbox.Request) {
		if request.Operation == "POST /users" {
			arrived <- struct{}{}
		}
	}})
	r.server.Inject(sandbox.Fault{Operation: "POST /users", AfterEffect: true, Hang: true})
	r.useBinary()
	r.configure(memberHCL("sato"))
	apply := r.command("apply", "-auto-approve")
	r.must(apply.Start())
	<-arrived
	r.must(apply.Process.Signal(os.Interrupt))
	_ = apply.Wait() // An interrupted apply fails; what counts is the state that it leaves.
	r.plansEmpty()
}

func TestOnlyTheAPIsOwnAnswerRemovesAnObjectFromState(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.apply(memberHCL("sato") + userTypeHCL("staff"))
	for _, fault := range []sandbox.Fault{
		{Status: http.StatusNotFound, Body: proxyPage, ContentType: "text/html"},
		{Status: http.StatusNotFound, Body: `{"message": "no route"}`},
		{Status: http.StatusNotFound, Body: `{"code": "NOT_FOUND", "description": "Api not exists"}`},
		{Status: http.StatusForbidden},
		{Status: http.StatusOK, Body: `{}`},
		{Status: http.StatusOK, Body: `null`},
	} {
		for _, fault.Operation = range []string{"GET /users/{id}", "GET /directory/user-types/{id}"} {
			r.server.Inject(fault)
		}
		r.terraform(1, "apply", "-refresh-only", "-auto-approve").Says("Cannot read member sato@example.com", "Cannot read user type staff")
	}
	r.plansEmpty()
}

func TestARevokedTokenIsReplaced(t *testing.T) {
	var r *run
	r = start(t, sandbox.Options{OnRequest: func(request sandbox.Request) {
		if request.Operation == "POST /directory/user-types" {
			r.server.RevokeTokens()
		}
	}})
	r.applyOnly(userTypeHCL("staff") + memberHCL("sato", `user_type_id = lineworks_user_type.staff.id`))
	equal(r, "sign-ins", r.count("POST /token"), 2)
}

func TestABulkApplyStaysWithinAnEnforcedQuota(t *testing.T) {
	underBothProfiles(t, sandbox.Options{RateLimit: 8, RateWindow: 2 * time.Second, Latency: 20 * time.Millisecond}, func(r *run) {
		r.configure(membersHCL(30, `hired_date = "2020-04-01"`) + userTypeHCL("many", "count = 20", `name = "t${count.index}"`))
		r.terraform(0, "apply", "-auto-approve", "-parallelism=50").Says("50 added")
		equal(r, "creates", r.count("POST /users")+r.count("POST /directory/user-types"), 50)
		equal(r, "invitations", len(r.server.Invitations()), 30)
	})
}
