package superoffice

import (
	"fmt"
	"net/http"
	"testing"

	"terraform-provider-lineworks/internal/sandbox/superoffice"
)

const page = "<html><body>Runtime Error at /secret/path</body></html>"

var html = http.Header{"Content-Type": {"text/html"}}

func TestACreateWhoseReplyIsLostLeavesOneUserAndOnePerson(t *testing.T) {
	underBothProfiles(t, func(r *run) {
		r.server.Inject(
			superoffice.Fault{Operation: "POST /Person", AfterEffect: true},
			superoffice.Fault{Operation: "POST /Person", Status: http.StatusBadGateway, Header: html, Body: page},
			superoffice.Fault{Operation: "POST /User", AfterEffect: true},
			superoffice.Fault{Operation: "POST /User"},
			superoffice.Fault{Operation: "POST /User", AfterEffect: true, Status: http.StatusOK, Body: "{}"},
			superoffice.Fault{Operation: "POST /User", AfterEffect: true, Status: http.StatusGatewayTimeout, Header: html, Body: page},
		)
		// The server has a Kari Nordmann already.
		kari := `person = { first_name = "Kari", last_name = "Nordmann" }`
		config := userHCL("a", kari, `licenses = ["ten-service"]`) + userHCL("b", kari) + userHCL("c", `name = "0042"`, `person_id = 3`, `tooltip = "x"`)
		r.apply(config).Lacks("Warning")
		equal(r, "users and people", []int{len(r.server.Accounts()), r.server.People()}, []int{4, 5})
		for resource, name := range map[string]string{"a": "a", "b": "b", "c": "0042"} {
			equal(r, "ID of "+name, r.stored()[resource]["id"], any(fmt.Sprint(r.account(name).ID)))
		}
		equal(r, "sum of the new people's IDs", r.account("a").PersonID+r.account("b").PersonID, 4+5)
		r.plansEmpty(config)
	})
}

func TestACreateNeedsNoListsAndNeverGuessesAtAnOutcome(t *testing.T) {
	with(t, superoffice.Options{}, func(r *run) {
		refused := func(operations ...string) {
			for _, operation := range operations {
				r.server.Inject(superoffice.Fault{Operation: operation, Status: http.StatusForbidden, Body: `{"Error": true}`})
			}
		}
		a := userHCL("a", `person = { last_name = "A" }`, `role_id = 2`, `user_group_id = 2`)
		refused("GET /User", "GET /Person", "GET /Person/default", "GET /Role/{roleType}", "GET /List/UserGroup/Items")
		r.apply(a).Lacks("Warning")

		refused("GET /User", "GET /User", "GET /User")
		r.server.Inject(superoffice.Fault{Operation: "POST /User", AfterEffect: true})
		r.applyFails(a+userHCL("b", `name = "42"`, `person = { last_name = "B" }`)).Says("may have taken effect", "imported by name", "Person 5 was created")
		equal(r, "writes, of which none is repeated or taken back", len(r.writes()), 2)
	})
}

func TestSomeoneElsesUserIsNotAdoptedAfterALostReply(t *testing.T) {
	with(t, superoffice.Options{}, func(r *run) {
		r.console(http.MethodPost, "/User", `{"Name": "a", "Type": "SystemAssociate", "Tooltip": "theirs"}`)
		// The first search finds nobody, as if the other user were created just after it.
		r.server.Inject(
			superoffice.Fault{Operation: "GET /User/{userName}", Status: http.StatusOK, Body: "null"},
			superoffice.Fault{Operation: "GET /User", Status: http.StatusOK, Body: `{"value": []}`},
			superoffice.Fault{Operation: "POST /User"},
		)
		r.applyFails(userHCL("a")).Says("the name is taken", `id = "2"`)
		equal(r, "resources in state", len(r.stored()), 0)
	})
}

func TestRefusalsAreExplainedAndLeaveNoPerson(t *testing.T) {
	underBothProfiles(t, func(r *run) {
		first, person := userHCL("first", `licenses = ["ten-marketing"]`, `nick_name = "nick"`), `person = { last_name = "P" }`
		r.apply(first)
		r.applyFails(first+userHCL("seat", person, `licenses = ["Marketing"]`)+userHCL("nick", person, `nick_name = "nick"`)+userHCL("role", person, `role_id = 99`)).Says(
			"Cannot create user seat: no free licence", "ten-marketing has 1 of 1 in use", "Cannot create user nick: a name is taken", "Role 99 does not exist")
		equal(r, "users and people", []int{len(r.server.Accounts()), r.server.People()}, []int{2, 3})
		equal(r, "writes: three people made and deleted, two users refused once each", len(r.writes()), 8)
	})
}

func TestOnlyTheAPIsOwnAnswerRemovesAUserFromState(t *testing.T) {
	with(t, superoffice.Options{}, func(r *run) {
		config := ""
		for i, fault := range []superoffice.Fault{
			{Status: http.StatusNotFound, Header: html, Body: page},
			{Status: http.StatusNotFound, Body: `{"Message": "No HTTP resource was found"}`},
			{Status: http.StatusOK, Body: "null"},
			{Status: http.StatusForbidden, Body: `{"Error": true, "ErrorType": "SoException"}`},
			{Status: http.StatusUnauthorized},
			{Status: http.StatusMisdirectedRequest},
			{Status: http.StatusFound, Header: http.Header{"Location": {"/api/v1/User/1"}}},
		} {
			fault.Operation = "GET /User/{id}"
			r.server.Inject(fault)
			config += userHCL(fmt.Sprint("u", i))
		}
		r.apply(config)
		r.applyFails(config).Lacks("/secret/path").Says("the reply is not from the API", "(text/html) is not JSON", "No HTTP resource", "it is not what was asked for",
			"missing rights", "User Administrator", "the credentials were refused", "on another host", "Redirects are not followed")
		equal(r, "requests", len(r.server.Requests())-r.seen, 7)
		equal(r, "resources in state", len(r.stored()), 7)
	})
}

func TestAClosedInstallationSaysWhy(t *testing.T) {
	t.Parallel()
	t.Run("Online", func(t *testing.T) {
		with(t, superoffice.Options{Online: true}, func(r *run) {
			r.settings["SUPEROFFICE_TICKET"], r.settings["SUPEROFFICE_APP_TOKEN"] = r.server.Ticket, r.server.AppToken
			r.applyFails(fullHCL()).Says("CRM Online does not allow user management", "SCIM").Lacks("Ask SuperOffice")
			r.wrote()
		})
	})
	t.Run("no rights", func(t *testing.T) {
		with(t, superoffice.Options{NoRights: true, Behaviour: superoffice.Awkward()}, func(r *run) {
			r.settings["SUPEROFFICE_ACCESS_TOKEN"], r.settings["SUPEROFFICE_PASSWORD"] = r.server.AccessToken, ""
			r.applyFails(userHCL("a")).Says("Cannot create user a: missing rights", "User Administrator")
			equal(r, "writes", len(r.writes()), 1)
		})
	})
}

func TestAWriteThatDoesNotTakeIsNeverASuccess(t *testing.T) {
	behaviour := superoffice.Behaviour{HidesSeatCount: true, FixedType: true, DeleteOnlyRetires: true, ListsNoRetired: true, MatchesOnlyUserName: true, Miss: superoffice.MissIsNull}
	with(t, superoffice.Options{Behaviour: behaviour}, func(r *run) {
		r.server.Assign(1, "ten-marketing", true)
		a := userHCL("a", `licenses = ["ten-marketing"]`, `custom_fields = { x_typo = "1" }`, `retired = false`)
		r.server.Inject(superoffice.Fault{Operation: "POST /Agents/User/MakeRetired", Status: http.StatusNoContent})
		r.apply(a+userHCL("b", `on_destroy = "delete"`)+userHCL("c", "retired = true")).Says(
			"Warning: The change to licenses did not take", "Warning: The change to custom_fields did not take", "Warning: The change to retired did not take")
		equal(r, "untainted users", len(r.stored()), 3)

		r.applyFails(a+userHCL("c", `type = "AnonymousAssociate"`, `tooltip = "takes"`, "retired = true")).Says(
			"Error: The change to licenses did not take", "Error: The change to type did not take", "Warning: SuperOffice kept user b")
		c := r.stored()["c"]
		equal(r, "state", []any{c["type"], c["tooltip"], c["retired"]}, []any{"SystemAssociate", "takes", true})

		// No search finds the retired user here, so the provider must explain the conflict from the error response alone.
		r.server.Inject(superoffice.Fault{Operation: "POST /Agents/User/MakeRetired", Status: http.StatusNoContent})
		r.applyFails(userHCL("b")+userHCL("c")).Says("also among retired users", "Cannot retire user a", "still active")
	})
}
