package superoffice

import (
	"testing"

	"terraform-provider-lineworks/internal/sandbox/superoffice"
)

// superoffice.Awkward is the behaviour that is hardest on a client wherever the vendor's documentation is silent.
func TestANewPersonHasTheServersDefaultsExceptWhereTheConfigurationDecides(t *testing.T) {
	withSandbox(t, superoffice.Options{Behaviour: superoffice.Awkward()}, func(w *workspace) {
		w.stubReplies("GET /Person/default", `{"PersonId": 0, "Title": "Default", "Associate": {"AssociateId": 7}, "Country": {"CountryId": 752}, "Contact": {"ContactId": 0}}`)
		config := userHCL("a", `person = { last_name = "A" }`)
		w.mustApply(config).AssertLacks("Warning")
		p := w.userOnServer("a").Person
		assertEqual(w, "title, owner, country and company",
			[]string{summarizeJSON(p["Title"]), summarizeJSON(p["Associate"]), summarizeJSON(p["Country"]), summarizeJSON(p["Contact"])},
			[]string{`""`, `{"AssociateId":7}`, `{"CountryId":752}`, `{"ContactId":1}`})
		w.assertEmptyPlan(config)
	})
}

func TestANewEmployeeNeedsACompanyWhereThereAreSeveral(t *testing.T) {
	withSandbox(t, superoffice.Options{SecondCompany: true, Behaviour: superoffice.Awkward()}, func(w *workspace) {
		const choice = "1 (Example AS), 2 (Example AB)"
		others := userHCL("by_id", "person_id = 2") + userHCL("guest", `type = "ExternalAssociate"`, `person = { last_name = "G" }`)
		w.mustApply(others + userHCL("a", `person = { last_name = "A", contact_id = 2 }`) + userHCL("system")).AssertLacks("Warning")
		assertEqual(w, "company", summarizeJSON(w.userOnServer("a").Person["Contact"]), `{"ContactId":2}`)

		// Someone who exists keeps their company.
		others += userHCL("a", `person = { last_name = "A" }`)
		joiner := userHCL("b", `person = { last_name = "B" }`)
		out := w.mustRunTerraform(exitFailure, others+joiner+userHCL("system", `type = "InternalAssociate"`, `person = { last_name = "S" }`), "plan")
		out.AssertContains("person.contact_id", choice, "with superoffice_user.b,", "with superoffice_user.system,").AssertLacks("with superoffice_user.a,")

		// The plan sees one company, and the apply two.
		w.stubReplies("GET /Archive/{archiveProviderName}", `{"value": [{"contactId": 1}]}`)
		w.mustFailToApply(others+joiner+userHCL("system")).AssertContains("Plan: 1 to add", choice)
		w.assertLastCommandWrites() // No write is expected.
	})
}
