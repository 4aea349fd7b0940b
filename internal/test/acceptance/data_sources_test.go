package acceptance

import (
	"fmt"
	"net/http"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func dataHCL(dataType, name, body string) string {
	return fmt.Sprintf("data %q %q {\n%s\n}\n", "lineworks_"+dataType, name, body)
}

func TestAMemberAndAUserTypeAreLookedUpInEveryWay(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		typeID := r.addUserType("社員")
		id := r.addMember("sato", `{"userExternalKey": "K 1+", "userTypeId": "`+typeID+`", "customProperties": {"desk": 7}, "organizations": `+inTeams(storedTeam("sales", ""))+`}`)
		r.applyOnly(dataHCL("user", "id", `id = "`+id+`"`) + dataHCL("user", "email", `email = "Sato@example.com"`) + dataHCL("user", "key", `external_key = "K 1+"`) +
			dataHCL("user_type", "id", `id = "`+typeID+`"`) + dataHCL("user_type", "name", `name = "社員"`) + dataHCL("user_type", "key", `external_key = "社員"`))
		state := r.state()
		for _, way := range []string{"id", "email", "key"} {
			r.holds(state["data.lineworks_user."+way], `{"id": "`+id+`", "user_type_name": "社員", "custom_properties": {"desk": 7}, "alias_emails": [], "telephone": null,
				"organizations": [{"email": "sato@example.com", "org_units": [{"org_unit_name": "営業部", "org_unit_external_key": "sales"}]}]}`)
		}
		for _, way := range []string{"id", "name", "key"} {
			r.holds(state["data.lineworks_user_type."+way], `{"id": "`+typeID+`", "name": "社員", "display_order": 1, "code": null, "i18n_names": {}}`)
		}

		r.console(http.MethodDelete, memberPath("sato"), "")
		r.planFails(dataHCL("user", "a", `email = "sato@example.com"`)+dataHCL("user_type", "a", `name = "none"`)).Says("No such member", "No such user type")
		r.planFails(dataHCL("user", "a", "")+dataHCL("user_type", "a", "name = \"a\"\nid = \"b\"")).Says("No attribute specified", "2 attributes specified")
	})
}

func TestListsAreReadToTheirLastPage(t *testing.T) {
	underBothProfiles(t, sandbox.Options{PageSize: 3}, func(r *run) {
		for i := range 10 {
			r.addMember(subjectName(i), fmt.Sprintf(`{"customProperties": {"floors": [%d]}}`, i))
			r.addUserType(subjectName(i))
		}
		r.console(http.MethodDelete, memberPath(subjectName(0)), "")
		r.applyOnly(listMembers + dataHCL("users", "other", "domain_id = 10000002") + dataHCL("user_types", "all", "") + dataHCL("user_type", "last", `name = "s09"`) + `
			output "summary" {
				value = join(" ", [
					length(data.lineworks_users.all.users), length(data.lineworks_users.other.users), length(data.lineworks_user_types.all.user_types),
					data.lineworks_users.all.custom_properties[data.lineworks_users.all.users[8].id].floors[0], data.lineworks_user_type.last.external_key,
				])
			}`).Says(`summary = "9 0 10 9 s09"`)
	})
}
