package superoffice

import (
	"net/http"
	"testing"

	"terraform-provider-lineworks/internal/sandbox/superoffice"
)

func (w *workspace) stubReplies(operation string, bodies ...string) {
	for _, body := range bodies {
		w.server.Inject(superoffice.Fault{Operation: operation, Status: http.StatusOK, Body: body})
	}
}

func TestACreateCopesWithNamesInSeveralLanguagesAndABareTemplate(t *testing.T) {
	withSandbox(t, superoffice.Options{}, func(w *workspace) {
		w.stubReplies("GET /List/UserGroup/Items", `[{"Id": 2, "Value": "NO:\"Salg\";US:\"Sales\";"}, {"Id": 3, "Value": "After \"Sales\""}]`)
		w.stubReplies("GET /User/Default", "{}", "{}", "{}")
		w.mustApply(`data "superoffice_user_group" "g" { name = "sales" }` + "\n" +
			userHCL("a", `person = { last_name = "A" }`, `licenses = ["ten-service"]`, `user_group_id = data.superoffice_user_group.g.id`)).AssertLacks("Warning")
		a := w.attributesInState()["a"]
		assertEqual(w, "group, owner company and licences", []any{a["user_group_id"], a["person"].(superoffice.Object)["contact_id"], a["licenses"]},
			[]any{2.0, 1.0, []any{"ten-service"}})
	})
}

func TestNoCompanyIsGuessedAndNoStrangerIsTakenForALostPerson(t *testing.T) {
	withSandbox(t, superoffice.Options{}, func(w *workspace) {
		// Terraform configures the provider once to plan and once to apply, and each run reads the companies that own the installation.
		w.stubReplies("GET /Archive/{archiveProviderName}", `{"value": []}`, `{"value": []}`)
		w.stubReplies("GET /Person", `{"value": []}`, `{"value": [{"personId": 3, "firstName": "Ola", "lastName": "Nordmann"}]}`)
		// A Fault without a Status drops the connection: before the request is carried out, or with TakesEffectFirst after it.
		w.server.Inject(superoffice.Fault{Operation: "POST /Person"})
		a := userHCL("a", `person = { last_name = "A" }`)
		w.mustApply(a).AssertLacks("Warning")
		assertEqual(w, "person", w.userOnServer("a").PersonID, 4)
		assertEqual(w, "company", w.attributesInState()["a"]["person"].(superoffice.Object)["contact_id"], nil)

		w.stubReplies("GET /Person", `{"value": []}`, `{"value": [{"PrimaryKey": "5"}]}`)
		w.server.Inject(superoffice.Fault{Operation: "POST /Person", TakesEffectFirst: true})
		w.mustFailToApply(a + userHCL("b", `person = { last_name = "B" }`)).AssertContains("may have taken effect")
		assertEqual(w, "people", w.server.PersonCount(), 5)
	})
}
