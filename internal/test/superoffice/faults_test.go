package superoffice

import (
	"fmt"
	"net/http"
	"testing"

	"terraform-provider-lineworks/internal/sandbox/superoffice"
)

const htmlErrorPage = "<html><body>Runtime Error at /secret/path</body></html>"

var htmlHeader = http.Header{"Content-Type": {"text/html"}}

func TestACreateWhoseReplyIsLostLeavesOneUserAndOnePerson(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, func(w *workspace) {
		w.server.Inject(
			superoffice.Fault{Operation: "POST /Person", TakesEffectFirst: true},
			superoffice.Fault{Operation: "POST /Person", Status: http.StatusBadGateway, Header: htmlHeader, Body: htmlErrorPage},
			superoffice.Fault{Operation: "POST /User", TakesEffectFirst: true},
			superoffice.Fault{Operation: "POST /User"},
			superoffice.Fault{Operation: "POST /User", TakesEffectFirst: true, Status: http.StatusOK, Body: "{}"},
			superoffice.Fault{Operation: "POST /User", TakesEffectFirst: true, Status: http.StatusGatewayTimeout, Header: htmlHeader, Body: htmlErrorPage},
		)
		// The server has a Kari Nordmann already.
		kari := `person = { first_name = "Kari", last_name = "Nordmann" }`
		config := userHCL("a", kari, `licenses = ["ten-service"]`) + userHCL("b", kari) + userHCL("c", `name = "0042"`, `person_id = 3`, `tooltip = "x"`)
		w.mustApply(config).AssertLacks("Warning")
		assertEqual(w, "users and people", []int{len(w.server.Accounts()), w.server.PersonCount()}, []int{4, 5})
		for resource, name := range map[string]string{"a": "a", "b": "b", "c": "0042"} {
			assertEqual(w, "ID of "+name, w.attributesInState()[resource]["id"], any(fmt.Sprint(w.userOnServer(name).ID)))
		}
		assertEqual(w, "sum of the new people's IDs", w.userOnServer("a").PersonID+w.userOnServer("b").PersonID, 4+5)
		w.assertEmptyPlan(config)
	})
}

func TestACreateNeedsNoListsAndNeverGuessesAtAnOutcome(t *testing.T) {
	withSandbox(t, superoffice.Options{}, func(w *workspace) {
		refuseNext := func(operations ...string) {
			for _, operation := range operations {
				w.server.Inject(superoffice.Fault{Operation: operation, Status: http.StatusForbidden, Body: `{"Error": true}`})
			}
		}
		a := userHCL("a", `person = { last_name = "A" }`, `role_id = 2`, `user_group_id = 2`)
		refuseNext("GET /User", "GET /Person", "GET /Person/default", "GET /Role/{roleType}", "GET /List/UserGroup/Items")
		w.mustApply(a).AssertLacks("Warning")

		refuseNext("GET /User", "GET /User", "GET /User")
		w.server.Inject(superoffice.Fault{Operation: "POST /User", TakesEffectFirst: true})
		w.mustFailToApply(a+userHCL("b", `name = "42"`, `person = { last_name = "B" }`)).AssertContains("may have taken effect", "imported by name", "Person 5 was created")
		assertEqual(w, "writes, of which none is repeated or taken back", len(w.lastCommandWrites()), 2)
	})
}

func TestSomeoneElsesUserIsNotAdoptedAfterALostReply(t *testing.T) {
	withSandbox(t, superoffice.Options{}, func(w *workspace) {
		w.sendAsAdmin(http.MethodPost, "/User", `{"Name": "a", "Type": "SystemAssociate", "Tooltip": "theirs"}`)
		// The first search finds nobody, as if the other user were created just after it.
		w.server.Inject(
			superoffice.Fault{Operation: "GET /User/{userName}", Status: http.StatusOK, Body: "null"},
			superoffice.Fault{Operation: "GET /User", Status: http.StatusOK, Body: `{"value": []}`},
			superoffice.Fault{Operation: "POST /User"},
		)
		w.mustFailToApply(userHCL("a")).AssertContains("the name is taken", `id = "2"`)
		assertEqual(w, "resources in state", len(w.attributesInState()), 0)
	})
}

func TestRefusalsAreExplainedAndLeaveNoPerson(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, func(w *workspace) {
		first, person := userHCL("first", `licenses = ["ten-marketing"]`, `nick_name = "nick"`), `person = { last_name = "P" }`
		w.mustApply(first)
		w.mustFailToApply(first+userHCL("seat", person, `licenses = ["Marketing"]`)+userHCL("nick", person, `nick_name = "nick"`)+userHCL("role", person, `role_id = 99`)).AssertContains(
			"Cannot create user seat: no free licence", "ten-marketing has 1 of 1 in use", "Cannot create user nick: a name is taken", "Role 99 does not exist")
		assertEqual(w, "users and people", []int{len(w.server.Accounts()), w.server.PersonCount()}, []int{2, 3})
		assertEqual(w, "writes: three people made and deleted, two users refused once each", len(w.lastCommandWrites()), 8)
	})
}

func TestOnlyTheAPIsOwnAnswerRemovesAUserFromState(t *testing.T) {
	withSandbox(t, superoffice.Options{}, func(w *workspace) {
		config := ""
		for i, fault := range []superoffice.Fault{
			{Status: http.StatusNotFound, Header: htmlHeader, Body: htmlErrorPage},
			{Status: http.StatusNotFound, Body: `{"Message": "No HTTP resource was found"}`},
			{Status: http.StatusOK, Body: "null"},
			{Status: http.StatusForbidden, Body: `{"Error": true, "ErrorType": "SoException"}`},
			{Status: http.StatusUnauthorized},
			{Status: http.StatusMisdirectedRequest},
			{Status: http.StatusFound, Header: http.Header{"Location": {"/api/v1/User/1"}}},
		} {
			fault.Operation = "GET /User/{id}"
			w.server.Inject(fault)
			config += userHCL(fmt.Sprint("u", i))
		}
		w.mustApply(config)
		w.mustFailToApply(config).AssertLacks("/secret/path").AssertContains("the reply is not from the API", "(text/html) is not JSON", "No HTTP resource", "it is not what was asked for",
			"missing rights", "User Administrator", "the credentials were refused", "on another host", "Redirects are not followed")
		assertEqual(w, "requests", len(w.server.Requests())-w.requestsBeforeLastCommand, 7)
		assertEqual(w, "resources in state", len(w.attributesInState()), 7)
	})
}

func TestAClosedInstallationSaysWhy(t *testing.T) {
	t.Parallel()
	t.Run("Online", func(t *testing.T) {
		withSandbox(t, superoffice.Options{Online: true}, func(w *workspace) {
			w.providerEnv["SUPEROFFICE_TICKET"], w.providerEnv["SUPEROFFICE_APP_TOKEN"] = w.server.Ticket, w.server.AppToken
			w.mustFailToApply(fullUserHCL()).AssertContains("CRM Online does not allow user management", "SCIM").AssertLacks("Ask SuperOffice")
			w.assertLastCommandWrites()
		})
	})
	t.Run("no rights", func(t *testing.T) {
		// Awkward is the behaviour that is hardest on a client while every write still takes effect.
		withSandbox(t, superoffice.Options{ReadOnlyCaller: true, Behaviour: superoffice.Awkward()}, func(w *workspace) {
			w.providerEnv["SUPEROFFICE_ACCESS_TOKEN"], w.providerEnv["SUPEROFFICE_PASSWORD"] = w.server.AccessToken, ""
			w.mustFailToApply(userHCL("a")).AssertContains("Cannot create user a: missing rights", "User Administrator")
			assertEqual(w, "writes", len(w.lastCommandWrites()), 1)
		})
	})
}

func TestAWriteThatDoesNotTakeIsNeverASuccess(t *testing.T) {
	behaviour := superoffice.Behaviour{HidesSeatCount: true, IgnoresTypeChange: true, DeleteOnlyRetires: true, ListsNoRetired: true, MatchesOnlyUserName: true, UnknownUserReply: superoffice.UnknownUserIsNull}
	withSandbox(t, superoffice.Options{Behaviour: behaviour}, func(w *workspace) {
		const administratorID = 1
		w.server.SetLicense(administratorID, "ten-marketing", isAssigned)
		a := userHCL("a", `licenses = ["ten-marketing"]`, `custom_fields = { x_typo = "1" }`, `retired = false`)
		w.server.Inject(superoffice.Fault{Operation: "POST /Agents/User/MakeRetired", Status: http.StatusNoContent})
		w.mustApply(a+userHCL("b", `on_destroy = "delete"`)+userHCL("c", "retired = true")).AssertContains(
			"Warning: The change to licenses did not take", "Warning: The change to custom_fields did not take", "Warning: The change to retired did not take")
		assertEqual(w, "untainted users", len(w.attributesInState()), 3)

		w.mustFailToApply(a+userHCL("c", `type = "AnonymousAssociate"`, `tooltip = "takes"`, "retired = true")).AssertContains(
			"Error: The change to licenses did not take", "Error: The change to type did not take", "Warning: SuperOffice kept user b")
		c := w.attributesInState()["c"]
		assertEqual(w, "state", []any{c["type"], c["tooltip"], c["retired"]}, []any{"SystemAssociate", "takes", true})

		// Lists omit the retired user, and a lookup matches only UserName (the login), not Name. So the error response alone must explain the conflict.
		w.server.Inject(superoffice.Fault{Operation: "POST /Agents/User/MakeRetired", Status: http.StatusNoContent})
		w.mustFailToApply(userHCL("b")+userHCL("c")).AssertContains("also among retired users", "Cannot retire user a", "still active")
	})
}
