package superoffice

import (
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox/superoffice"
)

func (r *run) holds(name, licenses string) {
	r.Helper()
	equal(r, "licences of "+name, strings.Join(r.account(name).Licenses, " "), licenses)
}

func TestAUserPlanIsSentWithItsSetAndTakesOnlyThatAway(t *testing.T) {
	t.Parallel()
	for name, behaviour := range map[string]superoffice.Behaviour{
		"the server adds and removes sets": {},
		"it only adds":                     {KeepsHiddenLicenses: true},
		"it only removes":                  {AddsNoPlanSet: true},
		"it does neither":                  superoffice.Awkward(),
	} {
		t.Run(name, func(t *testing.T) {
			with(t, superoffice.Options{Behaviour: behaviour}, func(r *run) {
				config := func(a, b string) string { return userHCL("a", "licenses = "+a) + userHCL("b", "licenses = "+b) }
				r.apply(config(`["ten-sales"]`, `["ten-service", "chat"]`)).Lacks("Warning")
				r.holds("a", "quote-cal sale-cal ten-sales user web")
				r.holds("b", "chat ten-service user web")

				r.server.Assign(r.account("a").ID, "travel-cal", true)
				changed := config(`["ten-service"]`, `["ten-sales", "chat"]`)
				r.apply(changed).Lacks("Warning")
				r.holds("a", "chat ten-service travel-cal user web")
				r.holds("b", "chat quote-cal sale-cal ten-sales user web")

				// chat is not hidden, so only the plan's set tells an import that it is no licence of a's own.
				r.write("terraform.tfstate", "")
				r.apply(changed + importHCL("a", "a") + importHCL("b", "b") + `data "superoffice_user" "found" { name = "a" }`).Says("2 imported, 0 added, 0 changed")
				equal(r, "the data source's licences", r.stored()["found"]["licenses"], any([]any{"ten-service"}))
				r.plansEmpty(changed)
				equal(r, "requests of a refresh", len(r.server.Requests())-r.seen, 2)
			})
		})
	}
}

func TestNoSelectionIsNoLicense(t *testing.T) {
	with(t, superoffice.Options{Behaviour: superoffice.Awkward()}, func(r *run) {
		others := userHCL("named", `licenses = ["superlicense-no-selection"]`) + userHCL("described", `licenses = ["(No Selection)", "quote"]`) +
			userHCL("omitted") + "data \"superoffice_licenses\" \"all\" {}\n"
		config := others + userHCL("a", `licenses = []`)
		r.apply(config).Lacks("Warning")
		r.plansEmpty(config)
		state := r.stored()
		equal(r, "licenses and assigned_licenses", []any{state["omitted"]["licenses"], state["a"]["assigned_licenses"]}, []any{[]any{}, []any{}})
		equal(r, "names", brief(state["all"]["names"]), `"chat" "example.maps" "quote" "ten-marketing" "ten-sales" "ten-service"`)

		r.apply(others + userHCL("a", `licenses = ["ten-marketing"]`)).Lacks("Warning")
		r.wrote("PATCH /User/" + state["a"]["id"].(string) + " replace /LicenseOwners ten-marketing user web")
	})
}

func TestAPlanWhoseSetIsNotKnownOrNotAssignedIsReported(t *testing.T) {
	t.Parallel()
	sales := userHCL("a", `licenses = ["ten-sales"]`)
	t.Run("the list is refused", func(t *testing.T) {
		with(t, superoffice.Options{Behaviour: superoffice.Behaviour{HidesPlanSets: true}}, func(r *run) {
			r.apply(sales).Says("Warning: The licences of a user plan are not known", "Access denied")
			r.holds("a", "quote-cal sale-cal ten-sales user web")
			r.apply(userHCL("a", `licenses = ["ten-sales", "quote"]`)).Lacks("Warning")
		})
	})
	t.Run("the list fails, and then the server ignores part of the set", func(t *testing.T) {
		with(t, superoffice.Options{}, func(r *run) {
			// The transport does not repeat a request after a 501, as it does after any other 5xx.
			r.server.Inject(superoffice.Fault{Operation: "GET /License", Status: http.StatusNotImplemented, Header: html, Body: page})
			r.applyFails(sales).Says("GET /License answered 501")
			r.wrote()

			r.server.Inject(superoffice.Fault{Operation: "POST /User", AfterEffect: true, Status: http.StatusOK, Body: `{"AssociateId": 2, "Name": "a", "LicenseOwners": [
				{"Name": "SuperOffice", "RestrictedModuleLicenses": [{"Name": "ten-sales", "ExtraFlags": 1, "Assigned": true}, {"Name": "web", "IsHidden": true}]}]}`})
			r.apply(sales).Says("Warning: Part of a user plan did not take", "web is not assigned")
		})
	})
}
