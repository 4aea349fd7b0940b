package superoffice

import (
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox/superoffice"
)

// A user plan, such as ten-sales, is a licence that bundles others: its "set". The server marks some, such as user and web, as hidden.
// superoffice.Awkward is the sandbox behaviour that is hardest on a client.

const isAssigned, notAssigned = true, false

func (w *workspace) assertLicenses(name, licenses string) {
	w.Helper()
	assertEqual(w, "licences of "+name, strings.Join(w.userOnServer(name).Licenses, " "), licenses)
}

func TestAUserPlanIsSentWithItsSetAndTakesOnlyThatAway(t *testing.T) {
	t.Parallel()
	for name, behaviour := range map[string]superoffice.Behaviour{
		"the server adds and removes sets": {},
		"it only adds":                     {KeepsHiddenLicenses: true},
		"it only removes":                  {OmitsIncludedLicenses: true},
		"it does neither":                  superoffice.Awkward(),
	} {
		t.Run(name, func(t *testing.T) {
			withSandbox(t, superoffice.Options{Behaviour: behaviour}, func(w *workspace) {
				config := func(a, b string) string { return userHCL("a", "licenses = "+a) + userHCL("b", "licenses = "+b) }
				w.mustApply(config(`["ten-sales"]`, `["ten-service", "chat"]`)).AssertLacks("Warning")
				w.assertLicenses("a", "quote-cal sale-cal ten-sales user web")
				w.assertLicenses("b", "chat ten-service user web")

				w.server.SetLicense(w.userOnServer("a").ID, "travel-cal", isAssigned)
				changed := config(`["ten-service"]`, `["ten-sales", "chat"]`)
				w.mustApply(changed).AssertLacks("Warning")
				w.assertLicenses("a", "chat ten-service travel-cal user web")
				w.assertLicenses("b", "chat quote-cal sale-cal ten-sales user web")

				// chat is not a hidden licence, so an import can tell that user a has it through ten-service only from that user plan's set.
				w.writeFile("terraform.tfstate", "")
				w.mustApply(changed + importHCL("a", "a") + importHCL("b", "b") + `data "superoffice_user" "found" { name = "a" }`).AssertContains("2 imported, 0 added, 0 changed")
				assertEqual(w, "the data source's licences", w.attributesInState()["found"]["licenses"], any([]any{"ten-service"}))
				w.assertEmptyPlan(changed)
				assertEqual(w, "requests of a refresh", len(w.server.Requests())-w.requestsBeforeLastCommand, 2)
			})
		})
	}
}

func TestNoSelectionIsNoLicense(t *testing.T) {
	withSandbox(t, superoffice.Options{Behaviour: superoffice.Awkward()}, func(w *workspace) {
		others := userHCL("named", `licenses = ["superlicense-no-selection"]`) + userHCL("described", `licenses = ["(No Selection)", "quote"]`) +
			userHCL("omitted") + "data \"superoffice_licenses\" \"all\" {}\n"
		config := others + userHCL("a", `licenses = []`)
		w.mustApply(config).AssertLacks("Warning")
		w.assertEmptyPlan(config)
		state := w.attributesInState()
		assertEqual(w, "licenses and assigned_licenses", []any{state["omitted"]["licenses"], state["a"]["assigned_licenses"]}, []any{[]any{}, []any{}})
		assertEqual(w, "names", summarizeJSON(state["all"]["names"]), `"chat" "example.maps" "quote" "ten-marketing" "ten-sales" "ten-service"`)

		w.mustApply(others + userHCL("a", `licenses = ["ten-marketing"]`)).AssertLacks("Warning")
		w.assertLastCommandWrites("PATCH /User/" + state["a"]["id"].(string) + " replace /LicenseOwners ten-marketing user web")
	})
}

func TestAPlanWhoseSetIsNotKnownOrNotAssignedIsReported(t *testing.T) {
	t.Parallel()
	sales := userHCL("a", `licenses = ["ten-sales"]`)
	t.Run("the list is refused", func(t *testing.T) {
		withSandbox(t, superoffice.Options{Behaviour: superoffice.Behaviour{ForbidsLicenseList: true}}, func(w *workspace) {
			w.mustApply(sales).AssertContains("Warning: The licences of a user plan are not known", "Access denied")
			w.assertLicenses("a", "quote-cal sale-cal ten-sales user web")
			w.mustApply(userHCL("a", `licenses = ["ten-sales", "quote"]`)).AssertLacks("Warning")
		})
	})
	t.Run("the list fails, and then the server ignores part of the set", func(t *testing.T) {
		withSandbox(t, superoffice.Options{}, func(w *workspace) {
			// The transport does not repeat a request after a 501, as it does after any other 5xx.
			w.server.Inject(superoffice.Fault{Operation: "GET /License", Status: http.StatusNotImplemented, Header: htmlHeader, Body: htmlErrorPage})
			w.mustFailToApply(sales).AssertContains("GET /License answered 501")
			w.assertLastCommandWrites()

			w.server.Inject(superoffice.Fault{Operation: "POST /User", TakesEffectFirst: true, Status: http.StatusOK, Body: `{"AssociateId": 2, "Name": "a", "LicenseOwners": [
				{"Name": "SuperOffice", "RestrictedModuleLicenses": [{"Name": "ten-sales", "ExtraFlags": 1, "Assigned": true}, {"Name": "web", "IsHidden": true}]}]}`})
			w.mustApply(sales).AssertContains("Warning: Part of a user plan did not take", "web is not assigned")
		})
	})
}
