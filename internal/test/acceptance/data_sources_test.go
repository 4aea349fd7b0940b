package acceptance

import (
	"fmt"
	"net/http"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

const noArguments = ""

func dataSourceHCL(dataType, name, body string) string {
	return fmt.Sprintf("data %q %q {\n%s\n}\n", "lineworks_"+dataType, name, body)
}

// A sandbox is a fake of the API. Where the API is undocumented, the forgiving one is lenient and the awkward one strict.
func TestAMemberAndAUserTypeAreLookedUpInEveryWay(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		typeID := r.addUserTypeToServer("社員")
		id := r.addMemberToServer("sato", `{"userExternalKey": "K 1+", "userTypeId": "`+typeID+`", "customProperties": {"desk": 7}, "organizations": `+
			organizationsJSON(existingMembershipJSON("sales", noOverriddenProperties))+`}`)
		r.mustApply(dataSourceHCL("user", "id", `id = "`+id+`"`) + dataSourceHCL("user", "email", `email = "Sato@example.com"`) +
			dataSourceHCL("user", "key", `external_key = "K 1+"`) +
			dataSourceHCL("user_type", "id", `id = "`+typeID+`"`) + dataSourceHCL("user_type", "name", `name = "社員"`) +
			dataSourceHCL("user_type", "key", `external_key = "社員"`))
		state := r.resourcesInState()
		for _, lookupBy := range []string{"id", "email", "key"} {
			r.assertIncludesJSON(state["data.lineworks_user."+lookupBy],
				`{"id": "`+id+`", "user_type_name": "社員", "custom_properties": {"desk": 7}, "alias_emails": [], "telephone": null,
				"organizations": [{"email": "sato@example.com", "org_units": [{"org_unit_name": "営業部", "org_unit_external_key": "sales"}]}]}`)
		}
		for _, lookupBy := range []string{"id", "name", "key"} {
			r.assertIncludesJSON(state["data.lineworks_user_type."+lookupBy], `{"id": "`+typeID+`", "name": "社員", "display_order": 1, "code": null, "i18n_names": {}}`)
		}

		r.callAsAdmin(http.MethodDelete, memberPath("sato"), noBody)
		r.planExpectingError(dataSourceHCL("user", "a", `email = "sato@example.com"`)+dataSourceHCL("user_type", "a", `name = "none"`)).
			AssertContains("No such member", "No such user type")
		r.planExpectingError(dataSourceHCL("user", "a", noArguments)+dataSourceHCL("user_type", "a", "name = \"a\"\nid = \"b\"")).
			AssertContains("No attribute specified", "2 attributes specified")
	})
}

func TestListsAreReadToTheirLastPage(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{PageSize: 3}, func(r *testRun) {
		for i := range 10 {
			r.addMemberToServer(numberedName(i), fmt.Sprintf(`{"customProperties": {"floors": [%d]}}`, i))
			r.addUserTypeToServer(numberedName(i))
		}
		r.callAsAdmin(http.MethodDelete, memberPath(numberedName(0)), noBody)
		r.mustApply(allUsersDataSourceHCL + dataSourceHCL("users", "other", "domain_id = 10000002") +
			dataSourceHCL("user_types", "all", noArguments) + dataSourceHCL("user_type", "last", `name = "s09"`) + `
			output "summary" {
				value = join(" ", [
					length(data.lineworks_users.all.users), length(data.lineworks_users.other.users), length(data.lineworks_user_types.all.user_types),
					data.lineworks_users.all.custom_properties[data.lineworks_users.all.users[8].id].floors[0], data.lineworks_user_type.last.external_key,
				])
			}`).AssertContains(`summary = "9 0 10 9 s09"`)
	})
}
