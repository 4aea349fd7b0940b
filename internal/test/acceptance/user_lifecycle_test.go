package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:sato> stands for the ID of that object in the sandbox. assertWrites checks the writes of the latest apply.
// Where the API is undocumented, a forgiving sandbox (fake server) is as lenient as possible, and an awkward one as strict.

func TestSuspensionIsSetLiftedAndLeftAlone(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{SSO: true}, func(r *testRun) {
		satoHCL := func(value string) string { return memberHCL("sato", `external_key = "K"`, "suspended = "+value) }
		r.applyAndAssertEmptyPlan(satoHCL("true"))
		r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"], `{"status": "suspended", "suspended_reason": "MASTER"}`)
		r.assertEmptyPlanFor(satoHCL("null"))
		r.applyAndAssertEmptyPlan(satoHCL("false"))
		r.assertWrites(`POST /users/<user:sato>/unsuspend`)
		r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"], `{"status": "active", "suspended_reason": null}`)

		r.callAsAdmin(http.MethodPost, memberPath("sato")+"/suspend", noBody)
		r.assertEmptyPlanFor(satoHCL("null"))
		r.applyAndAssertEmptyPlan(satoHCL("false"))
		r.assertWrites(`POST /users/<user:sato>/unsuspend`)

		r.savePlan(satoHCL("true"))
		r.callAsAdmin(http.MethodPost, memberPath("sato")+"/suspend", noBody)
		r.applySavedPlan()

		r.storeWithoutValidation(memberPath("sato"), `{"isSuspended": true, "suspendedReason": "LOGIN_FAIL"}`)
		r.applyAndAssertEmptyPlan(satoHCL("false"))
		r.assertNoWrites()
		r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"], `{"suspended": false, "status": "suspended", "suspended_reason": "LOGIN_FAIL"}`)
	})
}

func TestAMemberWhoCannotBeSuspendedYetIsNotTainted(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.mustApply(memberHCL("sato", `suspended = true`)).AssertContains("Warning: Cannot suspend member sato@example.com", "yet to log in")
		config := memberHCL("sato", `suspended = true`, `task = "a"`)
		r.applyExpectingError(config).AssertContains("Error: Cannot suspend")
		r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"], `{"suspended": false, "task": "a", "status": "pending"}`)
		r.markLoggedIn("sato")
		r.applyAndAssertEmptyPlan(config)
		r.assertWrites(`POST /users/<user:sato>/suspend`)
	})
}

func TestLeaveOfAbsenceIsSetChangedEndedAndLeftAlone(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		satoHCL := func(value string) string { return memberHCL("sato", "leave_of_absence = "+value) }
		leave := func(start, end string) (hcl, write string) {
			return satoHCL(fmt.Sprintf(`{ start_time = "%s-01-01T00:00:00+09:00", end_time = "%s-01-01T00:00:00+09:00" }`, start, end)),
				fmt.Sprintf(`POST /users/<user:sato>/set-leave-of-absence {"startTime": "%s-01-01T00:00:00+09:00", "endTime": "%s-01-01T00:00:00+09:00"}`, start, end)
		}
		const end = `POST /users/<user:sato>/clear-leave-of-absence`
		r.applyAndAssertEmptyPlan(satoHCL("{}"))
		for _, years := range [][2]string{{"2020", "2090"}, {"2021", "2090"}, {"2021", "2091"}} {
			hcl, write := leave(years[0], years[1])
			r.applyAndAssertEmptyPlan(hcl)
			r.assertWrites(write)
		}
		r.assertEmptyPlanFor(satoHCL("null"))
		r.callAsAdmin(http.MethodPost, memberPath("sato")+"/clear-leave-of-absence", noBody)
		hcl, write := leave("2021", "2091")
		r.applyAndAssertEmptyPlan(hcl)
		r.assertWrites(write)
		r.applyAndAssertEmptyPlan(satoHCL("{}"))
		r.assertWrites(end)

		r.storeWithoutValidation(memberPath("sato"), `{"leaveOfAbsence": {"startTime": "2020-01-01T00:00:00Z", "endTime": "2090-01-01T00:00:00Z"}}`)
		r.assertEmptyPlanFor(satoHCL("null"))
		r.applyAndAssertEmptyPlan(satoHCL("{}"))
		r.assertWrites(end)
	})
}

// example.org belongs to neither of the sandbox's domains, so a member can keep this login when they move.
const loginValidInBothDomains = `email = "sato@example.org"`

func TestAMoveKeepsTheAccountItsGroupsAndItsKey(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		satoInDomainHCL := func(domain, team, task string) string {
			return memberHCL("sato", loginValidInBothDomains, `external_key = "K"`, `custom_properties = { hobby = "a" }`, `task = "`+task+`"`, "domain_id = "+domain,
				`organizations = [{ org_units = [{ org_unit_id = "externalKey:`+team+`" }] }]`)
		}
		r.applyAndAssertEmptyPlan(satoInDomainHCL("null", "sales", "a"))
		id := r.getFromServer("/users/externalKey:K").stringField("userId")
		moveTo := func(domain, key string) string {
			return `POST /users/` + id + `/move {"preserveGroup": true, "userExternalKey": "K", "organizations":
				[{"domainId": ` + domain + `, "primary": true, "email": "sato@example.org", "orgUnits": [` + membershipJSON("externalKey:"+key, noOverriddenProperties) + `]}]}`
		}
		r.applyAndAssertEmptyPlan(satoInDomainHCL("10000002", "subsidiary", "b")).
			AssertContains("This plan moves members to another domain", "0 added, 1 changed, 0 destroyed")
		r.assertWrites(moveTo("10000002", "subsidiary"), `PATCH /users/`+id+` {"task": "b", "customProperties": {"hobby": "a"}}`)
		r.assertEmptyPlanFor(satoInDomainHCL("null", "subsidiary", "b"))

		r.callAsAdmin(http.MethodPost, "/users/"+id+"/move",
			`{"organizations": [{"domainId": 10000001, "primary": true}], "preserveGroup": true, "userExternalKey": "K"}`)
		r.applyAndAssertEmptyPlan(satoInDomainHCL("10000002", "subsidiary", "b"))
		r.assertWrites(moveTo("10000002", "subsidiary"), `PATCH /users/`+id+` {"customProperties": {"hobby": "a"}}`)

		r.planExpectingError(memberHCL("sato", `domain_id = 10000001`, `unmanaged_attributes = ["organizations"]`)).AssertContains("A move sets organizations")
		r.planExpectingError(memberHCL("sato", `organizations = [{ domain_id = 10000001 }]`)).AssertContains("organizations[0].domain_id", "which moves them")
	})
}

func TestOnDestroy(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		var config string
		for _, name := range []string{"delete", "force_delete", "suspend", "abandon"} {
			config += memberHCL(name, `on_destroy = "`+name+`"`)
		}
		r.applyAndAssertEmptyPlan(config + memberHCL("unset") + memberHCL("pending", `on_destroy = "suspend"`))
		r.markLoggedIn("suspend")
		r.markLoggedIn("unset")
		r.setProviderEnv("user_on_destroy", "suspend")
		want := strings.Split(r.expandPlaceholders("DELETE /users/<user:delete>,DELETE /users/<user:force_delete>/forcedelete,"+
			"POST /users/<user:suspend>/suspend,POST /users/<user:unset>/suspend,POST /users/<user:pending>/suspend"), ",")
		r.applyExpectingError(emptyConfig).AssertContains("This plan deletes members", "chats are lost", "deletes members for good",
			"Cannot suspend member pending@example.com", "not deleted instead")
		r.assertWrites(want...)
		assertEqual(r, "members left in state", len(r.resourcesInState()), 1)
	})
}

func TestAnAdministratorIsNotDeleted(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(memberHCL("sato"))
	r.storeWithoutValidation(memberPath("sato"), `{"isAdministrator": true}`)
	r.applyExpectingError(emptyConfig).AssertContains("Cannot delete member sato@example.com", "take the role away")
	r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"], `{"id": "<user:sato>"}`)
}

func TestAnObjectDeletedElsewhereIsPlannedAgain(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		config := memberHCL("flagged") + memberHCL("erased") + userTypeHCL("staff", `external_key = "K"`)
		r.applyAndAssertEmptyPlan(config)
		r.savePlan(emptyConfig)
		r.callAsAdmin(http.MethodDelete, memberPath("flagged"), noBody)
		r.callAsAdmin(http.MethodDelete, memberPath("erased")+"/forcedelete", noBody)
		r.callAsAdmin(http.MethodDelete, "/directory/user-types/externalKey:K", noBody)
		r.writeConfig(config)
		r.terraform(exitPlanHasChanges, "plan", "-detailed-exitcode").AssertContains("3 to add, 0 to change, 0 to destroy")
		r.applySavedPlan().AssertContains("3 destroyed")
	})
}

func TestAMemberDeletedAfterThePlanFailsTheUpdate(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.applyAndAssertEmptyPlan(memberHCL("sato"))
		r.savePlan(memberHCL("sato", `task = "a"`))
		r.callAsAdmin(http.MethodDelete, memberPath("sato"), noBody)
		r.terraform(exitError, "apply", "saved").AssertContains("Cannot update member sato@example.com", "deleted")
	})
}

func TestACreateThatMeetsALivingMemberSaysWhatToImport(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{SSO: true}, func(r *testRun) {
		id := r.addMemberToServer("sato", `{"userExternalKey": "K"}`)
		r.callAsAdmin(http.MethodPost, memberPath("sato")+"/suspend", noBody)
		importBlock := `import { to = lineworks_user.sato # this resource's address id = "` + id + `" }`
		r.applyExpectingError(memberHCL("sato", `external_key = "K"`, `restore_deleted = true`)).AssertContains("already exists", "They are suspended", importBlock)
		r.applyExpectingError(memberHCL("other", `external_key = "K"`)).AssertContains("sato@example.com has this external_key", importBlock)
		assertEqual(r, "state", len(r.resourcesInState()), 0)
	})
}

func TestADeletedMemberIsRestoredOnRequestAndOnlyIfTheyAreTheSamePerson(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		id := r.addMemberToServer("sato", `{"userExternalKey": "K", "employeeNumber": "1", "task": "old", "location": "old", "cellPhone": "1", "customProperties": {"desk": 1}}`)
		r.callAsAdmin(http.MethodDelete, memberPath("sato"), noBody)
		r.applyExpectingError(memberHCL("sato", `external_key = "K"`)).AssertContains("deleted in the last 7 days", "restore_deleted = true")
		r.applyExpectingError(memberHCL("sato", `restore_deleted = true`)).AssertContains("may be someone else")
		r.applyExpectingError(memberHCL("sato", `restore_deleted = true`, `external_key = "L"`, `employee_number = "2"`)).AssertContains("may be someone else")
		assertEqual(r, "undeletes", r.requestCount("POST /users/{id}/undelete"), 0)

		r.applyAndAssertEmptyPlan(memberHCL("sato", `restore_deleted = true`, `employee_number = "1"`, `task = "new"`, `unmanaged_attributes = ["cell_phone"]`,
			`initial_password_wo = "first-Passw0rd"`, `custom_properties = { hobby = "a" }`)).AssertContains("keeps their password")
		assertEqual(r, "later writes", r.writeRequests()[1:], []string{
			"POST /users/" + id + "/undelete",
			"PATCH /users/" + id + ` {"customProperties":{"desk":1,"hobby":"a"},"location":null,"task":"new","userExternalKey":null}`,
		})
		r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"], `{"id": "`+id+`", "cell_phone": "1"}`)
	})
}

func TestADeletedMemberWhomNoReadShowsIsRestoredByKey(t *testing.T) {
	behaviour := sandbox.Awkward()
	behaviour.HidesDeletedFromList = true
	r := startTestRun(t, sandbox.Options{Behaviour: behaviour})
	id := r.addMemberToServer("sato", `{"userExternalKey": "K"}`)
	r.callAsAdmin(http.MethodDelete, memberPath("sato"), noBody)
	r.applyExpectingError(memberHCL("sato", `external_key = "K"`)).AssertContains("deleted in the last 7 days")
	r.applyExpectingError(memberHCL("sato", `external_key = "L"`, `restore_deleted = true`)).AssertContains("may be someone else")
	r.applyAndAssertEmptyPlan(memberHCL("sato", `external_key = "K"`, `restore_deleted = true`))
	r.assertIncludesJSON(r.resourcesInState()["lineworks_user.sato"], `{"id": "`+id+`"}`)
}

func TestACreateSaysWhatItNeeds(t *testing.T) {
	t.Parallel()
	t.Run("without SSO", func(t *testing.T) {
		startTestRun(t, sandbox.Options{}).applyExpectingError(memberHCL("sato", `private_email = null`, `external_key = "K"`)).
			AssertContains("needs private_email", "initial_password_wo")
	})
	t.Run("with SSO", func(t *testing.T) {
		startTestRun(t, sandbox.Options{SSO: true}).applyExpectingError(memberHCL("sato")).AssertContains("With SSO, they need external_key")
	})
}

func TestARestoreNeverReachesALivingMemberOrMovesOne(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMemberToServer("other", `{"userExternalKey": "K"}`)
		for _, notFound := range []sandbox.Fault{{Body: proxyErrorPage}, {}} {
			notFound.Operation, notFound.Status, notFound.Times = "GET /users/{id}", http.StatusNotFound, 2
			r.server.Inject(notFound)
			r.applyExpectingError(memberHCL("sato", `external_key = "K"`, `restore_deleted = true`))
			r.server.ClearFaults()
			r.assertIncludesJSON(r.getFromServer("/users/externalKey:K"), `{"email": "other@example.com"}`)
		}

		r.addMemberToServer("far", `{"userExternalKey": "F", "domainId": 10000002}`)
		r.callAsAdmin(http.MethodDelete, memberPath("far"), noBody)
		r.writeConfig(memberHCL("far", `external_key = "F"`, `restore_deleted = true`))
		// The exit code is ignored. If the sandbox shows the domain only after the undelete, the apply warns instead of failing.
		text, _ := r.terraformCommand("apply", "-auto-approve").CombinedOutput()
		r.assertableText(string(text)).AssertContains("into another domain", "domain_id = 10000002")
		assertEqual(r, "moves", r.requestCount("POST /users/{id}/move"), 0)
	})
}

func TestAMoveLeavesTheLoginAlone(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.applyAndAssertEmptyPlan(memberHCL("sato", `organizations = [{}, { domain_id = 10000002, email = "post@example.com" }]`))
		id := r.expandPlaceholders("<user:sato>")
		r.savePlan(memberHCL("sato", `domain_id = 10000002`))
		r.storeWithoutValidation(memberPath("sato"), `{"email": "later@example.org"}`)
		r.applySavedPlan()
		r.assertIncludesJSON(r.getFromServer("/users/"+id), `{"domainId": 10000002, "email": "later@example.org", "aliasEmails": []}`)
	})
}
