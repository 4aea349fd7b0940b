package superoffice

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox/superoffice"
	"terraform-provider-lineworks/internal/test/tftest"
)

// fullUserHCL configures Ingrid Berg, whose name in Terraform and in SuperOffice is "ib".
func fullUserHCL(attributeLines ...string) string {
	return userHCL("ib", append([]string{
		`user_name = "Ingrid.Berg@example.com"`, `nick_name = "ingrid"`, `rank = 3`, `tooltip = "Key accounts"`, `request_signature = "Hilsen\nIngrid"`,
		`person = { first_name = "Ingrid", last_name = "O'Berg", email = "ib@example.com", mobile_phone = "+47 1", contact_id = 1 }`,
		`role_id = 2`, `user_group_id = 2`, `other_group_ids = [4, 1, 3]`, `ticket_category_ids = [3, 1]`, `waiting_for_approval = true`,
		`custom_fields = { "SuperOffice:2" = 5, x_start = "2030-04-01" }`,
	}, attributeLines...)...)
}

func importHCL(name, id string) string {
	return fmt.Sprintf("import {\n to = superoffice_user.%s\n id = %q\n}\n", name, id)
}

func TestAFullUserIsCreatedKeepsWhatOthersOwnAndIsRetiredAndBroughtBack(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, func(w *workspace) {
		service := `licenses = ["ten-service"]`
		w.mustApply(fullUserHCL(service)).AssertLacks("Warning")
		writes, ib := w.lastCommandWrites(), w.userOnServer("ib")
		if len(writes) != 2 || !strings.HasPrefix(writes[0], "POST /Person ") || !strings.HasPrefix(writes[1], `POST /User {"AssociateId":0,`) {
			w.Errorf("the create wrote %q", writes)
		}
		assertEqual(w, "licences", ib.Licenses, []string{"chat", "ten-service", "user", "web"})
		assertEqual(w, "the ID in Service", w.attributesInState()["ib"]["ej_user_id"], 1002.0)

		w.patchAsAdmin("/User", ib.ID, "/CustomFields/x_desk", `"theirs"`)
		w.patchAsAdmin("/User", ib.ID, "/Credentials", `[{"Type": {"Type": "ActiveDirectory"}, "Value": "S-1-5", "DisplayValue": "ib"}]`)
		w.patchAsAdmin("/Person", ib.PersonID, "/Emails", `[{"Value": "IB@example.com", "Description": "work"}, {"Value": "home@example.net"}]`)
		w.assertEmptyPlan(strings.NewReplacer("[4, 1, 3]", "[1, 3, 4]", "= 5", `= "[I:5]"`).Replace(fullUserHCL(`licenses = ["web", "Service"]`)))

		// What changes on the server between plan and apply is neither overwritten nor a reason to fail.
		edited := strings.NewReplacer("[4, 1, 3]", "[4]", "Key accounts", "Retail", "ib@", "ingrid@", `, x_start = "2030-04-01"`, "").Replace
		w.mustRunTerraform(exitSuccess, edited(fullUserHCL(`licenses = []`)), "plan", "-out=saved")
		w.patchAsAdmin("/User", ib.ID, "/Rank", "9")
		w.mustRunTerraform(exitSuccess, "", "apply", "saved")
		w.assertLastCommandWrites(`PATCH /Person/4 replace /Emails home@example.net ingrid@example.com`,
			`PATCH /User/2 replace /LicenseOwners ; replace /OtherGroups 4; replace /Tooltip "Retail"; replace /CustomFields/x_start ""`)
		ib = w.userOnServer("ib")
		assertEqual(w, "licences", ib.Licenses, nil)
		assertEqual(w, "what others own", []any{ib.User["Rank"], ib.User["CustomFields"].(superoffice.Object)["x_desk"], summarizeJSON(ib.User["Credentials"])},
			[]any{9.0, "theirs", "S-1-5"})

		w.mustApply(fullUserHCL(service))
		w.mustApply(fullUserHCL(service, "retired = true"))
		w.assertLastCommandWrites(`POST /Agents/User/MakeRetired {"AssociateId":2,"Retired":true}`)
		w.assertEmptyPlan(fullUserHCL(service))
		const notRetired = false
		w.setRetiredAsAdmin(ib.ID, notRetired)
		w.mustApply(fullUserHCL(service, "retired = true"))
		w.assertLastCommandWrites(`POST /Agents/User/MakeRetired {"AssociateId":2,"Retired":true}`)
		w.mustApply(fullUserHCL(service, "retired = false"))
		w.assertLastCommandWrites(`POST /Agents/User/MakeRetired {"AssociateId":2,"Retired":false}`, "PATCH /User/2 replace /LicenseOwners chat ten-service user web")

		w.mustApply("").AssertContains("This plan retires SuperOffice users")
		w.assertLastCommandWrites(`POST /Agents/User/MakeRetired {"AssociateId":2,"Retired":true}`)
		w.mustFailToApply(fullUserHCL(service)).AssertContains("A retired user named", `to = superoffice_user.ib`, `id = "2"`, "retired = false")
		w.assertLastCommandWrites()
	})
}

func TestImportsPlanEmptyAndDestroyDeletesOnRequest(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, func(w *workspace) {
		config := fullUserHCL(`licenses = ["Sales", "quote"]`) + userHCL("by_id", "person_id = 2", "licenses = []") +
			userHCL("digits", `name = "0042"`) + userHCL("login", `user_name = "l@example.com"`) + userHCL("fixed", `name = "current"`, `retired = true`, `licenses = []`)
		w.mustApply(config).AssertLacks("Warning")
		w.mustFailToApply(config+userHCL("twin", `name = "BY_id"`)).AssertContains("the name is taken", "A user named", fmt.Sprintf(`id = "%d"`, w.userOnServer("by_id").ID))
		w.mustRunTerraform(exitFailure, config, "plan", "-replace=superoffice_user.ib").AssertContains("Cannot replace user ib")

		w.writeFile("terraform.tfstate", "")
		w.mustApply(config + importHCL("ib", "IB") + importHCL("by_id", fmt.Sprint(w.userOnServer("by_id").ID)) + importHCL("digits", "name:0042") +
			importHCL("login", "L@example.com") + importHCL("fixed", "current")).AssertContains("5 imported, 0 added, 0 changed, 0 destroyed")
		assertEqual(w, "id", w.attributesInState()["digits"]["id"], any(fmt.Sprint(w.userOnServer("0042").ID)))

		w.sendAsAdmin(http.MethodDelete, fmt.Sprintf("/User/%d", w.userOnServer("login").ID), "")
		w.mustApply(strings.ReplaceAll(config, "\n}\n", "\non_destroy = \"delete\"\n}\n")).AssertContains("1 added, 4 changed")
		assertEqual(w, "writes, which are the one create", len(w.lastCommandWrites()), 1)
		w.mustApply("").AssertContains("This plan deletes SuperOffice users")
		assertEqual(w, "users and people", []int{len(w.server.Accounts()), w.server.PersonCount()}, []int{1, 4})
	})
}

func TestImportByIdentity(t *testing.T) {
	withSandbox(t, superoffice.Options{}, func(w *workspace) {
		tftest.SkipUnlessSupported(w.T, tftest.ImportByIdentity)
		w.mustApply(userHCL("adm", "person_id = 1", "role_id = 1", "user_group_id = 1") +
			"import {\n to = superoffice_user.adm\n identity = { id = \"1\" }\n}\n").AssertContains("1 imported, 0 added, 0 changed")
	})
}

func TestValuesThatAreUnknownAtPlanTimeAndAPersonAddedLater(t *testing.T) {
	withSandbox(t, superoffice.Options{Behaviour: superoffice.Awkward()}, func(w *workspace) {
		config := func(n int, more string) string {
			return fmt.Sprintf("resource \"terraform_data\" \"d\" {\n input = { n = %d, text = \"t%[1]d\", l = \"quote\", p = { last_name = \"W%[1]d\" } }\n}\n", n) +
				"locals {\n d = terraform_data.d.output\n}\n" +
				userHCL("deep", `name = local.d.text`, `person = { last_name = local.d.text }`, `other_group_ids = [local.d.n]`, `licenses = [local.d.l]`,
					`custom_fields = { x_desk = local.d.text, x_start = null }`, `role_id = local.d.n`, `tooltip = ""`, `ticket_category_ids = []`, `retired = local.d.n > 5`) +
				userHCL("whole", `person = local.d.p`) + userHCL("by_id", `person_id = local.d.n`) + userHCL("later", `type = "SystemAssociate"`, more)
		}
		w.mustApply(config(2, "")).AssertLacks("Warning")
		second := config(3, `person = { first_name = "Late" }`)
		w.mustApply(second).AssertLacks("Warning")
		w.assertEmptyPlan(second)
		assertEqual(w, "names", []any{w.userOnServer("t3").Person["Lastname"], w.userOnServer("whole").Person["Lastname"], w.userOnServer("later").Person["Firstname"]},
			[]any{"t3", "W3", "Late"})
		assertEqual(w, "people", w.server.PersonCount(), 6)
	})
}

func TestMistakesAreCaughtAtPlanTimeAndOnlyRequestsNeedCredentials(t *testing.T) {
	withSandbox(t, superoffice.Options{}, func(w *workspace) {
		w.mustRunTerraform(exitFailure, userHCL("a", `licenses = ["ten-seles"]`)+userHCL("b", `type = "Employee"`)+userHCL("c", `rank = 65536`)+
			userHCL("d", `type = null`)+userHCL("e", `user_group_id = 2`, `other_group_ids = [2, 0]`)+userHCL("f", `person = { title = "x" }`)+
			userHCL("g", `person = { last_name = "`+strings.Repeat("x", 100)+`" }`)+`data "superoffice_role" "a" { name = "guest" }
			data "superoffice_user_group" "a" { name = "Telex" }
			data "superoffice_user" "a" { name = "nobody" }`, "plan").AssertContains(
			`no licence "ten-seles". It has: chat, example.maps, quote, ten-marketing,`, `"Employee" is not one of InternalAssociate`, "from 0 to 65535",
			"InternalAssociate needs a person", "Group 2 is user_group_id already", "other_group_ids[1]", "needs first_name or last_name", "Invalid value for person.last_name",
			"ExternalUser ID 4, Anonymous ID 5", `no user group is named "Telex"`, `no user has the name "nobody"`)
		w.assertLastCommandWrites()

		clear(w.providerEnv)
		w.mustRunTerraform(exitFailure, userHCL("a", `person_id = 2`, `person = {}`, `on_destroy = "keep"`), "validate").AssertContains("person_id is set too", "is not one of retire, delete")
		w.mustFailToApply(fullUserHCL(`licenses = ["ten-sales"]`)).AssertContains("Plan: 1 to add", "set url (SUPEROFFICE_URL)")
	})
}
