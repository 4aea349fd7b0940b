package superoffice

import (
	"fmt"
	"net/http"
	"slices"
	"testing"

	"terraform-provider-lineworks/internal/rest/transport"
	"terraform-provider-lineworks/internal/sandbox/superoffice"
)

// urlAdvice is part of the advice for a wrong URL, which no error in this file should give.
const urlAdvice = "SUPEROFFICE_URL"

// webServerPage is a reply of the web server in front of SuperOffice. schemes are the ways to sign in that it offers.
func webServerPage(operation string, status int, schemes ...string) superoffice.Fault {
	return superoffice.Fault{Operation: operation, Status: status, Header: http.Header{"Content-Type": {"text/html"}, "Www-Authenticate": schemes}, Body: htmlErrorPage}
}

func TestAWebServerThatBlocksPatchAndDeleteIsNamed(t *testing.T) {
	withSandbox(t, superoffice.Options{}, func(w *workspace) {
		w.mustApply(userHCL("a") + userHCL("b", `person = { last_name = "B" }`) + userHCL("c", `on_destroy = "delete"`))
		w.server.Inject(
			webServerPage("PATCH /User/{id}", http.StatusMethodNotAllowed), webServerPage("PATCH /Person/{id}", http.StatusNotFound),
			webServerPage("DELETE /User/{id}", http.StatusNotFound), webServerPage("DELETE /Person/{id}", http.StatusMethodNotAllowed),
		)
		const blocks = ": the web server blocks PATCH or DELETE"
		w.mustFailToApply(userHCL("a", `tooltip = "x"`)+userHCL("b", `person = { last_name = "B", title = "x" }`)+userHCL("d", `person = { last_name = "D" }`, `role_id = 99`)).
			AssertContains("update user a"+blocks, "the person of user b"+blocks, "delete user c"+blocks, "all verbs", "Deleting them again failed"+blocks).AssertLacks(urlAdvice)
		assertEqual(w, "resources in state", len(w.attributesInState()), 3)
	})
}

func TestMaintenanceIsNotTakenForAWrongAddress(t *testing.T) {
	withSandbox(t, superoffice.Options{}, func(w *workspace) {
		w.server.Inject(slices.Repeat([]superoffice.Fault{webServerPage("GET /User/{userName}", http.StatusServiceUnavailable)}, transport.MaxAttempts)...)
		w.mustFailToApply(userHCL("a")).AssertContains("SuperOffice is not available", "maintenance").AssertLacks(urlAdvice)
		w.assertLastCommandWrites() // There were none.
	})
}

func TestASiteThatTakesOnlyWindowsSignInIsToldFromAWrongPassword(t *testing.T) {
	withSandbox(t, superoffice.Options{}, func(w *workspace) {
		const users, operation = 20, "GET /User/{userName}"
		w.server.Inject(webServerPage(operation, http.StatusUnauthorized, `Negotiate, Basic realm="crm"`), superoffice.Fault{
			Operation: operation, Status: http.StatusUnauthorized, Header: http.Header{"Www-Authenticate": {"NTLM"}}, Body: `{"Error": true}`,
		})
		w.mustFailToApply(userHCL("a")+userHCL("b")).AssertContains("user a: the credentials were refused", "user b: the credentials were refused").AssertLacks("Windows")

		// With this many, the last users fail without a request, and still get the same advice.
		config := ""
		for i := range users {
			w.server.Inject(webServerPage(operation, http.StatusUnauthorized, "Negotiate", "NTLM"))
			config += userHCL(fmt.Sprint("u", i))
		}
		w.mustFailToApply(config).AssertContains("the site takes only Windows sign-in", "stopped asking").AssertLacks("the credentials were refused", urlAdvice)
	})
}
