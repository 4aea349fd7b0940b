package superoffice

import (
	"net/http"
	"testing"

	"terraform-provider-lineworks/internal/sandbox/superoffice"
)

func (r *run) answers(operation string, bodies ...string) {
	for _, body := range bodies {
		r.server.Inject(superoffice.Fault{Operation: operation, Status: http.StatusOK, Body: body})
	}
}

func TestACreateCopesWithNamesInSeveralLanguagesAndABareTemplate(t *testing.T) {
	with(t, superoffice.Options{}, func(r *run) {
		r.answers("GET /List/UserGroup/Items", `[{"Id": 2, "Value": "NO:\"Salg\";US:\"Sales\";"}, {"Id": 3, "Value": "After \"Sales\""}]`)
		r.answers("GET /User/Default", "{}", "{}", "{}")
		r.apply(`data "superoffice_user_group" "g" { name = "sales" }` + "\n" +
			userHCL("a", `person = { last_name = "A" }`, `licenses = ["ten-service"]`, `user_group_id = data.superoffice_user_group.g.id`)).Lacks("Warning")
		a := r.stored()["a"]
		equal(r, "group, owner company and licences", []any{a["user_group_id"], a["person"].(superoffice.Object)["contact_id"], a["licenses"]}, []any{2.0, 1.0, []any{"ten-service"}})
	})
}

func TestNoCompanyIsGuessedAndNoStrangerIsTakenForALostPerson(t *testing.T) {
	with(t, superoffice.Options{}, func(r *run) {
		// Terraform configures the provider once to plan and once to apply, and each asks.
		r.answers("GET /Archive/{archiveProviderName}", `{"value": []}`, `{"value": []}`)
		r.answers("GET /Person", `{"value": []}`, `{"value": [{"personId": 3, "firstName": "Ola", "lastName": "Nordmann"}]}`)
		r.server.Inject(superoffice.Fault{Operation: "POST /Person"})
		a := userHCL("a", `person = { last_name = "A" }`)
		r.apply(a).Lacks("Warning")
		equal(r, "person", r.account("a").PersonID, 4)
		equal(r, "company", r.stored()["a"]["person"].(superoffice.Object)["contact_id"], nil)

		r.answers("GET /Person", `{"value": []}`, `{"value": [{"PrimaryKey": "5"}]}`)
		r.server.Inject(superoffice.Fault{Operation: "POST /Person", AfterEffect: true})
		r.applyFails(a + userHCL("b", `person = { last_name = "B" }`)).Says("may have taken effect")
		equal(r, "people", r.server.People(), 5)
	})
}
