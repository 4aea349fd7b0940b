package superoffice

import (
	"testing"

	"terraform-provider-lineworks/internal/sandbox/superoffice"
)

func TestANewPersonHasTheServersDefaultsExceptWhereTheConfigurationDecides(t *testing.T) {
	with(t, superoffice.Options{Behaviour: superoffice.Awkward()}, func(r *run) {
		r.answers("GET /Person/default", `{"PersonId": 0, "Title": "Default", "Associate": {"AssociateId": 7}, "Country": {"CountryId": 752}, "Contact": {"ContactId": 0}}`)
		config := userHCL("a", `person = { last_name = "A" }`)
		r.apply(config).Lacks("Warning")
		p := r.account("a").Person
		equal(r, "title, owner, country and company", []string{brief(p["Title"]), brief(p["Associate"]), brief(p["Country"]), brief(p["Contact"])},
			[]string{`""`, `{"AssociateId":7}`, `{"CountryId":752}`, `{"ContactId":1}`})
		r.plansEmpty(config)
	})
}

func TestANewEmployeeNeedsACompanyWhereThereAreSeveral(t *testing.T) {
	with(t, superoffice.Options{SecondCompany: true, Behaviour: superoffice.Awkward()}, func(r *run) {
		const choice = "1 (Example AS), 2 (Example AB)"
		others := userHCL("by_id", "person_id = 2") + userHCL("guest", `type = "ExternalAssociate"`, `person = { last_name = "G" }`)
		r.apply(others + userHCL("a", `person = { last_name = "A", contact_id = 2 }`) + userHCL("system")).Lacks("Warning")
		equal(r, "company", brief(r.account("a").Person["Contact"]), `{"ContactId":2}`)

		// Someone who exists keeps their company.
		others += userHCL("a", `person = { last_name = "A" }`)
		joiner := userHCL("b", `person = { last_name = "B" }`)
		out := r.terraform(1, others+joiner+userHCL("system", `type = "InternalAssociate"`, `person = { last_name = "S" }`), "plan")
		out.Says("person.contact_id", choice, "with superoffice_user.b,", "with superoffice_user.system,").Lacks("with superoffice_user.a,")

		// The plan sees one company, and the apply two.
		r.answers("GET /Archive/{archiveProviderName}", `{"value": [{"contactId": 1}]}`)
		r.applyFails(others+joiner+userHCL("system")).Says("Plan: 1 to add", choice)
		r.wrote()
	})
}
