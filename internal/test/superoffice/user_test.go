package superoffice

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox/superoffice"
	"terraform-provider-lineworks/internal/test/tftest"
)

func fullHCL(more ...string) string {
	return userHCL("ib", append([]string{
		`user_name = "Ingrid.Berg@example.com"`, `nick_name = "ingrid"`, `rank = 3`, `tooltip = "Key accounts"`, `request_signature = "Hilsen\nIngrid"`,
		`person = { first_name = "Ingrid", last_name = "O'Berg", email = "ib@example.com", mobile_phone = "+47 1", contact_id = 1 }`,
		`role_id = 2`, `user_group_id = 2`, `other_group_ids = [4, 1, 3]`, `ticket_category_ids = [3, 1]`, `waiting_for_approval = true`,
		`custom_fields = { "SuperOffice:2" = 5, x_start = "2030-04-01" }`,
	}, more...)...)
}

func importHCL(name, id string) string {
	return fmt.Sprintf("import {\n to = superoffice_user.%s\n id = %q\n}\n", name, id)
}

func TestAFullUserIsCreatedKeepsWhatOthersOwnAndIsRetiredAndBroughtBack(t *testing.T) {
	underBothProfiles(t, func(r *run) {
		service := `licenses = ["ten-service"]`
		r.apply(fullHCL(service)).Lacks("Warning")
		writes, ib := r.writes(), r.account("ib")
		if len(writes) != 2 || !strings.HasPrefix(writes[0], "POST /Person ") || !strings.HasPrefix(writes[1], `POST /User {"AssociateId":0,`) {
			r.Errorf("the create wrote %q", writes)
		}
		equal(r, "licences", ib.Licenses, []string{"chat", "ten-service", "user", "web"})
		equal(r, "the ID in Service", r.stored()["ib"]["ej_user_id"], 1002.0)

		r.edit("/User", ib.ID, "/CustomFields/x_desk", `"theirs"`)
		r.edit("/User", ib.ID, "/Credentials", `[{"Type": {"Type": "ActiveDirectory"}, "Value": "S-1-5", "DisplayValue": "ib"}]`)
		r.edit("/Person", ib.PersonID, "/Emails", `[{"Value": "IB@example.com", "Description": "work"}, {"Value": "home@example.net"}]`)
		r.plansEmpty(strings.NewReplacer("[4, 1, 3]", "[1, 3, 4]", "= 5", `= "[I:5]"`).Replace(fullHCL(`licenses = ["web", "Service"]`)))

		// What changes on the server between plan and apply is neither overwritten nor a reason to fail.
		edited := strings.NewReplacer("[4, 1, 3]", "[4]", "Key accounts", "Retail", "ib@", "ingrid@", `, x_start = "2030-04-01"`, "").Replace
		r.terraform(0, edited(fullHCL(`licenses = []`)), "plan", "-out=saved")
		r.edit("/User", ib.ID, "/Rank", "9")
		r.terraform(0, "", "apply", "saved")
		r.wrote(`PATCH /Person/4 replace /Emails home@example.net ingrid@example.com`,
			`PATCH /User/2 replace /LicenseOwners ; replace /OtherGroups 4; replace /Tooltip "Retail"; replace /CustomFields/x_start ""`)
		ib = r.account("ib")
		equal(r, "licences", ib.Licenses, nil)
		equal(r, "what others own", []any{ib.User["Rank"], ib.User["CustomFields"].(superoffice.Object)["x_desk"], brief(ib.User["Credentials"])}, []any{9.0, "theirs", "S-1-5"})

		r.apply(fullHCL(service))
		r.apply(fullHCL(service, "retired = true"))
		r.wrote(`POST /Agents/User/MakeRetired {"AssociateId":2,"Retired":true}`)
		r.plansEmpty(fullHCL(service))
		r.retire(ib.ID, false)
		r.apply(fullHCL(service, "retired = true"))
		r.wrote(`POST /Agents/User/MakeRetired {"AssociateId":2,"Retired":true}`)
		r.apply(fullHCL(service, "retired = false"))
		r.wrote(`POST /Agents/User/MakeRetired {"AssociateId":2,"Retired":false}`, "PATCH /User/2 replace /LicenseOwners chat ten-service user web")

		r.apply("").Says("This plan retires SuperOffice users")
		r.wrote(`POST /Agents/User/MakeRetired {"AssociateId":2,"Retired":true}`)
		r.applyFails(fullHCL(service)).Says("A retired user named", `to = superoffice_user.ib`, `id = "2"`, "retired = false")
		r.wrote()
	})
}

func TestImportsPlanEmptyAndDestroyDeletesOnRequest(t *testing.T) {
	underBothProfiles(t, func(r *run) {
		config := fullHCL(`licenses = ["Sales", "quote"]`) + userHCL("by_id", "person_id = 2", "licenses = []") +
			userHCL("digits", `name = "0042"`) + userHCL("login", `user_name = "l@example.com"`) + userHCL("fixed", `name = "current"`, `retired = true`, `licenses = []`)
		r.apply(config).Lacks("Warning")
		r.applyFails(config+userHCL("twin", `name = "BY_id"`)).Says("the name is taken", "A user named", fmt.Sprintf(`id = "%d"`, r.account("by_id").ID))
		r.terraform(1, config, "plan", "-replace=superoffice_user.ib").Says("Cannot replace user ib")

		r.write("terraform.tfstate", "")
		r.apply(config + importHCL("ib", "IB") + importHCL("by_id", fmt.Sprint(r.account("by_id").ID)) + importHCL("digits", "name:0042") +
			importHCL("login", "L@example.com") + importHCL("fixed", "current")).Says("5 imported, 0 added, 0 changed, 0 destroyed")
		equal(r, "id", r.stored()["digits"]["id"], any(fmt.Sprint(r.account("0042").ID)))

		r.console(http.MethodDelete, fmt.Sprintf("/User/%d", r.account("login").ID), "")
		r.apply(strings.ReplaceAll(config, "\n}\n", "\non_destroy = \"delete\"\n}\n")).Says("1 added, 4 changed")
		equal(r, "writes, which are the one create", len(r.writes()), 1)
		r.apply("").Says("This plan deletes SuperOffice users")
		equal(r, "users and people", []int{len(r.server.Accounts()), r.server.People()}, []int{1, 4})
	})
}

func TestImportByIdentity(t *testing.T) {
	with(t, superoffice.Options{}, func(r *run) {
		tftest.Needs(r.T, tftest.ImportByIdentity)
		r.apply(userHCL("adm", "person_id = 1", "role_id = 1", "user_group_id = 1") +
			"import {\n to = superoffice_user.adm\n identity = { id = \"1\" }\n}\n").Says("1 imported, 0 added, 0 changed")
	})
}

func TestValuesThatAreUnknownAtPlanTimeAndAPersonAddedLater(t *testing.T) {
	with(t, superoffice.Options{Behaviour: superoffice.Awkward()}, func(r *run) {
		config := func(n int, more string) string {
			return fmt.Sprintf("resource \"terraform_data\" \"d\" {\n input = { n = %d, text = \"t%[1]d\", l = \"quote\", p = { last_name = \"W%[1]d\" } }\n}\n", n) +
				"locals {\n d = terraform_data.d.output\n}\n" +
				userHCL("deep", `name = local.d.text`, `person = { last_name = local.d.text }`, `other_group_ids = [local.d.n]`, `licenses = [local.d.l]`,
					`custom_fields = { x_desk = local.d.text, x_start = null }`, `role_id = local.d.n`, `tooltip = ""`, `ticket_category_ids = []`, `retired = local.d.n > 5`) +
				userHCL("whole", `person = local.d.p`) + userHCL("by_id", `person_id = local.d.n`) + userHCL("later", `type = "SystemAssociate"`, more)
		}
		r.apply(config(2, "")).Lacks("Warning")
		second := config(3, `person = { first_name = "Late" }`)
		r.apply(second).Lacks("Warning")
		r.plansEmpty(second)
		equal(r, "names", []any{r.account("t3").Person["Lastname"], r.account("whole").Person["Lastname"], r.account("later").Person["Firstname"]}, []any{"t3", "W3", "Late"})
		equal(r, "people", r.server.People(), 6)
	})
}

func TestMistakesAreCaughtAtPlanTimeAndOnlyRequestsNeedCredentials(t *testing.T) {
	with(t, superoffice.Options{}, func(r *run) {
		r.terraform(1, userHCL("a", `licenses = ["ten-seles"]`)+userHCL("b", `type = "Employee"`)+userHCL("c", `rank = 65536`)+
			userHCL("d", `type = null`)+userHCL("e", `user_group_id = 2`, `other_group_ids = [2, 0]`)+userHCL("f", `person = { title = "x" }`)+
			userHCL("g", `person = { last_name = "`+strings.Repeat("x", 100)+`" }`)+`data "superoffice_role" "a" { name = "guest" }
			data "superoffice_user_group" "a" { name = "Telex" }
			data "superoffice_user" "a" { name = "nobody" }`, "plan").Says(
			`no licence "ten-seles". It has: chat, example.maps, quote, ten-marketing,`, `"Employee" is not one of InternalAssociate`, "from 0 to 65535",
			"InternalAssociate needs a person", "Group 2 is user_group_id already", "other_group_ids[1]", "needs first_name or last_name", "Invalid value for person.last_name",
			"ExternalUser ID 4, Anonymous ID 5", `no user group is named "Telex"`, `no user has the name "nobody"`)
		r.wrote()

		clear(r.settings)
		r.terraform(1, userHCL("a", `person_id = 2`, `person = {}`, `on_destroy = "keep"`), "validate").Says("person_id is set too", "is not one of retire, delete")
		r.applyFails(fullHCL(`licenses = ["ten-sales"]`)).Says("Plan: 1 to add", "set url (SUPEROFFICE_URL)")
	})
}
