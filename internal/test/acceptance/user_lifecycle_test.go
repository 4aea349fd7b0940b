package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestSuspensionIsSetLiftedAndLeftAlone(t *testing.T) {
	underBothProfiles(t, sandbox.Options{SSO: true}, func(r *run) {
		with := func(value string) string { return memberHCL("sato", `external_key = "K"`, "suspended = "+value) }
		r.apply(with("true"))
		r.holds(r.state()["lineworks_user.sato"], `{"status": "suspended", "suspended_reason": "MASTER"}`)
		r.plansEmptyFor(with("null"))
		r.apply(with("false"))
		r.wrote(`POST /users/<user:sato>/unsuspend`)
		r.holds(r.state()["lineworks_user.sato"], `{"status": "active", "suspended_reason": null}`)

		r.console(http.MethodPost, memberPath("sato")+"/suspend", "")
		r.plansEmptyFor(with("null"))
		r.apply(with("false"))
		r.wrote(`POST /users/<user:sato>/unsuspend`)

		r.savePlan(with("true"))
		r.console(http.MethodPost, memberPath("sato")+"/suspend", "")
		r.applySaved()

		r.overwrite(memberPath("sato"), `{"isSuspended": true, "suspendedReason": "LOGIN_FAIL"}`)
		r.apply(with("false"))
		r.wrote()
		r.holds(r.state()["lineworks_user.sato"], `{"suspended": false, "status": "suspended", "suspended_reason": "LOGIN_FAIL"}`)
	})
}

func TestAMemberWhoCannotBeSuspendedYetIsNotTainted(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.applyOnly(memberHCL("sato", `suspended = true`)).Says("Warning: Cannot suspend member sato@example.com", "yet to log in")
		config := memberHCL("sato", `suspended = true`, `task = "a"`)
		r.applyFails(config).Says("Error: Cannot suspend")
		r.holds(r.state()["lineworks_user.sato"], `{"suspended": false, "task": "a", "status": "pending"}`)
		r.logIn("sato")
		r.apply(config)
		r.wrote(`POST /users/<user:sato>/suspend`)
	})
}

func TestLeaveOfAbsenceIsSetChangedEndedAndLeftAlone(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		with := func(value string) string { return memberHCL("sato", "leave_of_absence = "+value) }
		leave := func(start, end string) (hcl, write string) {
			return with(fmt.Sprintf(`{ start_time = "%s-01-01T00:00:00+09:00", end_time = "%s-01-01T00:00:00+09:00" }`, start, end)),
				fmt.Sprintf(`POST /users/<user:sato>/set-leave-of-absence {"startTime": "%s-01-01T00:00:00+09:00", "endTime": "%s-01-01T00:00:00+09:00"}`, start, end)
		}
		const end = `POST /users/<user:sato>/clear-leave-of-absence`
		r.apply(with("{}"))
		for _, years := range [][2]string{{"2020", "2090"}, {"2021", "2090"}, {"2021", "2091"}} {
			hcl, write := leave(years[0], years[1])
			r.apply(hcl)
			r.wrote(write)
		}
		r.plansEmptyFor(with("null"))
		r.console(http.MethodPost, memberPath("sato")+"/clear-leave-of-absence", "")
		hcl, write := leave("2021", "2091")
		r.apply(hcl)
		r.wrote(write)
		r.apply(with("{}"))
		r.wrote(end)

		r.overwrite(memberPath("sato"), `{"leaveOfAbsence": {"startTime": "2020-01-01T00:00:00Z", "endTime": "2090-01-01T00:00:00Z"}}`)
		r.plansEmptyFor(with("null"))
		r.apply(with("{}"))
		r.wrote(end)
	})
}

// sharedLogin has a suffix that both of the sandbox's domains accept.
const sharedLogin = `email = "sato@example.org"`

func TestAMoveKeepsTheAccountItsGroupsAndItsKey(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		in := func(domain, team, task string) string {
			return memberHCL("sato", sharedLogin, `external_key = "K"`, `custom_properties = { hobby = "a" }`, `task = "`+task+`"`, "domain_id = "+domain,
				`organizations = [{ org_units = [{ org_unit_id = "externalKey:`+team+`" }] }]`)
		}
		r.apply(in("null", "sales", "a"))
		id := r.get("/users/externalKey:K").text("userId")
		moveTo := func(domain, key string) string {
			return `POST /users/` + id + `/move {"preserveGroup": true, "userExternalKey": "K", "organizations":
				[{"domainId": ` + domain + `, "primary": true, "email": "sato@example.org", "orgUnits": [` + team("externalKey:"+key, "") + `]}]}`
		}
		r.apply(in("10000002", "subsidiary", "b")).Says("This plan moves members to another domain", "0 added, 1 changed, 0 destroyed")
		r.wrote(moveTo("10000002", "subsidiary"), `PATCH /users/`+id+` {"task": "b", "customProperties": {"hobby": "a"}}`)
		r.plansEmptyFor(in("null", "subsidiary", "b"))

		r.console(http.MethodPost, "/users/"+id+"/move", `{"organizations": [{"domainId": 10000001, "primary": true}], "preserveGroup": true, "userExternalKey": "K"}`)
		r.apply(in("10000002", "subsidiary", "b"))
		r.wrote(moveTo("10000002", "subsidiary"), `PATCH /users/`+id+` {"customProperties": {"hobby": "a"}}`)

		r.planFails(memberHCL("sato", `domain_id = 10000001`, `unmanaged_attributes = ["organizations"]`)).Says("A move sets organizations")
		r.planFails(memberHCL("sato", `organizations = [{ domain_id = 10000001 }]`)).Says("organizations[0].domain_id", "which moves them")
	})
}

func TestOnDestroy(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		var config string
		for _, name := range []string{"delete", "force_delete", "suspend", "abandon"} {
			config += memberHCL(name, `on_destroy = "`+name+`"`)
		}
		r.apply(config + memberHCL("unset") + memberHCL("pending", `on_destroy = "suspend"`))
		r.logIn("suspend")
		r.logIn("unset")
		r.set("user_on_destroy", "suspend")
		want := strings.Split(r.withIDs("DELETE /users/<user:delete>,DELETE /users/<user:force_delete>/forcedelete,"+
			"POST /users/<user:suspend>/suspend,POST /users/<user:unset>/suspend,POST /users/<user:pending>/suspend"), ",")
		r.applyFails("").Says("This plan deletes members", "chats are lost", "deletes members for good", "Cannot suspend member pending@example.com", "not deleted instead")
		r.wrote(want...)
		equal(r, "members left in state", len(r.state()), 1)
	})
}

func TestAnAdministratorIsNotDeleted(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.apply(memberHCL("sato"))
	r.overwrite(memberPath("sato"), `{"isAdministrator": true}`)
	r.applyFails("").Says("Cannot delete member sato@example.com", "take the role away")
	r.holds(r.state()["lineworks_user.sato"], `{"id": "<user:sato>"}`)
}

func TestAnObjectDeletedElsewhereIsPlannedAgain(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		config := memberHCL("flagged") + memberHCL("erased") + userTypeHCL("staff", `external_key = "K"`)
		r.apply(config)
		r.savePlan("")
		r.console(http.MethodDelete, memberPath("flagged"), "")
		r.console(http.MethodDelete, memberPath("erased")+"/forcedelete", "")
		r.console(http.MethodDelete, "/directory/user-types/externalKey:K", "")
		r.configure(config)
		r.terraform(2, "plan", "-detailed-exitcode").Says("3 to add, 0 to change, 0 to destroy")
		r.applySaved().Says("3 destroyed")
	})
}

func TestAMemberDeletedAfterThePlanFailsTheUpdate(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.apply(memberHCL("sato"))
		r.savePlan(memberHCL("sato", `task = "a"`))
		r.console(http.MethodDelete, memberPath("sato"), "")
		r.terraform(1, "apply", "saved").Says("Cannot update member sato@example.com", "deleted")
	})
}

func TestACreateThatMeetsALivingMemberSaysWhatToImport(t *testing.T) {
	underBothProfiles(t, sandbox.Options{SSO: true}, func(r *run) {
		id := r.addMember("sato", `{"userExternalKey": "K"}`)
		r.console(http.MethodPost, memberPath("sato")+"/suspend", "")
		block := `import { to = lineworks_user.sato # this resource's address id = "` + id + `" }`
		r.applyFails(memberHCL("sato", `external_key = "K"`, `restore_deleted = true`)).Says("already exists", "They are suspended", block)
		r.applyFails(memberHCL("other", `external_key = "K"`)).Says("sato@example.com has this external_key", block)
		equal(r, "state", len(r.state()), 0)
	})
}

func TestADeletedMemberIsRestoredOnRequestAndOnlyIfTheyAreTheSamePerson(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		id := r.addMember("sato", `{"userExternalKey": "K", "employeeNumber": "1", "task": "old", "location": "old", "cellPhone": "1", "customProperties": {"desk": 1}}`)
		r.console(http.MethodDelete, memberPath("sato"), "")
		r.applyFails(memberHCL("sato", `external_key = "K"`)).Says("deleted in the last 7 days", "restore_deleted = true")
		r.applyFails(memberHCL("sato", `restore_deleted = true`)).Says("may be someone else")
		r.applyFails(memberHCL("sato", `restore_deleted = true`, `external_key = "L"`, `employee_number = "2"`)).Says("may be someone else")
		equal(r, "undeletes", r.count("POST /users/{id}/undelete"), 0)

		r.apply(memberHCL("sato", `restore_deleted = true`, `employee_number = "1"`, `task = "new"`, `unmanaged_attributes = ["cell_phone"]`,
			`initial_password_wo = "first-Passw0rd"`, `custom_properties = { hobby = "a" }`)).Says("keeps their password")
		equal(r, "later writes", r.writes()[1:], []string{
			"POST /users/" + id + "/undelete",
			"PATCH /users/" + id + ` {"customProperties":{"desk":1,"hobby":"a"},"location":null,"task":"new","userExternalKey":null}`,
		})
		r.holds(r.state()["lineworks_user.sato"], `{"id": "`+id+`", "cell_phone": "1"}`)
	})
}

func TestADeletedMemberWhomNoReadShowsIsRestoredByKey(t *testing.T) {
	behaviour := sandbox.Awkward()
	behaviour.HidesDeletedFromList = true
	r := start(t, sandbox.Options{Behaviour: behaviour})
	id := r.addMember("sato", `{"userExternalKey": "K"}`)
	r.console(http.MethodDelete, memberPath("sato"), "")
	r.applyFails(memberHCL("sato", `external_key = "K"`)).Says("deleted in the last 7 days")
	r.applyFails(memberHCL("sato", `external_key = "L"`, `restore_deleted = true`)).Says("may be someone else")
	r.apply(memberHCL("sato", `external_key = "K"`, `restore_deleted = true`))
	r.holds(r.state()["lineworks_user.sato"], `{"id": "`+id+`"}`)
}

func TestACreateSaysWhatItNeeds(t *testing.T) {
	t.Parallel()
	t.Run("without SSO", func(t *testing.T) {
		start(t, sandbox.Options{}).applyFails(memberHCL("sato", `private_email = null`, `external_key = "K"`)).Says("needs private_email", "initial_password_wo")
	})
	t.Run("with SSO", func(t *testing.T) {
		start(t, sandbox.Options{SSO: true}).applyFails(memberHCL("sato")).Says("With SSO, they need external_key")
	})
}

func TestARestoreNeverReachesALivingMemberOrMovesOne(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addMember("other", `{"userExternalKey": "K"}`)
		for _, unseen := range []sandbox.Fault{{Body: proxyPage}, {}} {
			unseen.Operation, unseen.Status, unseen.Times = "GET /users/{id}", http.StatusNotFound, 2
			r.server.Inject(unseen)
			r.applyFails(memberHCL("sato", `external_key = "K"`, `restore_deleted = true`))
			r.server.ClearFaults()
			r.holds(r.get("/users/externalKey:K"), `{"email": "other@example.com"}`)
		}

		r.addMember("far", `{"userExternalKey": "F", "domainId": 10000002}`)
		r.console(http.MethodDelete, memberPath("far"), "")
		r.configure(memberHCL("far", `external_key = "F"`, `restore_deleted = true`))
		text, _ := r.command("apply", "-auto-approve").CombinedOutput() // It warns where it could see the domain only by undeleting.
		r.output(string(text)).Says("into another domain", "domain_id = 10000002")
		equal(r, "moves", r.count("POST /users/{id}/move"), 0)
	})
}

func TestAMoveLeavesTheLoginAlone(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.apply(memberHCL("sato", `organizations = [{}, { domain_id = 10000002, email = "post@example.com" }]`))
		id := r.withIDs("<user:sato>")
		r.savePlan(memberHCL("sato", `domain_id = 10000002`))
		r.overwrite(memberPath("sato"), `{"email": "later@example.org"}`)
		r.applySaved()
		r.holds(r.get("/users/"+id), `{"domainId": 10000002, "email": "later@example.org", "aliasEmails": []}`)
	})
}
