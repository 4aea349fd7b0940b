package superoffice

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-lineworks/internal/engine/settings"
	lineworks "terraform-provider-lineworks/internal/provider"
	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/sandbox/superoffice"
	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

func TestTheVendorsExampleReplyIsReadWithoutLoss(t *testing.T) {
	skipWithoutVendorFiles(t)
	example := readFiles(vendorDir + "create-user.response.json")
	assertEqual(t, "the reply, read and written again", decode[any](must(json.Marshal(decode[api.User]([]byte(example))))), decode[any]([]byte(example)))

	withSandbox(t, superoffice.Options{}, func(w *workspace) {
		want := decode[superoffice.Object]([]byte(example))
		id := summarizeJSON(want["AssociateId"])
		w.server.Inject(superoffice.Fault{Operation: "GET /User/{id}", Status: http.StatusOK, Body: example})
		w.mustApply(`data "superoffice_user" "example" { id = ` + id + ` }`)
		got := w.attributesInState()["example"]
		for attribute, property := range map[string]string{
			"name": "Name", "user_name": "UserName", "nick_name": "NickName", "type": "Type", "rank": "Rank", "tooltip": "Tooltip", "role_id": "Role",
			"user_group_id": "UserGroup", "person": "Person", "other_group_ids": "OtherGroups", "ticket_category_ids": "TicketCategories", "retired": "Deleted",
			"request_signature": "RequestSignature", "waiting_for_approval": "WaitingForApproval", "custom_fields": "CustomFields", "ej_user_id": "EjUserId",
			"is_on_travel": "IsOnTravel", "is_person_retired": "IsPersonRetired", "last_login": "Lastlogin", "last_logout": "Lastlogout",
		} {
			// summarizeJSON reduces an object to its ID, so that role_id equals the Role.
			assertEqual(w, attribute, summarizeJSON(got[attribute]), summarizeJSON(want[property]))
		}
	})
}

// Awkward makes the fake server as hard on a client as the vendor's documents allow.
func TestTheReferencePagesExamplesWork(t *testing.T) {
	withSandbox(t, superoffice.Options{Behaviour: superoffice.Awkward()}, func(w *workspace) {
		w.writeFile("terraform.tfvars", `password = "long enough"`)
		config := readFiles(providerDir+"/examples/resources/*/resource.tf") + readFiles(providerDir+"/examples/data-sources/*/data-source.tf")
		w.mustApply(config).AssertContains("free_service_plans = 500").AssertLacks("Warning")
		state := w.attributesInState()
		assertEqual(w, "what was found",
			[]any{state["administrator"]["id"], state["guest"]["id"], state["support"]["id"], state["berg"]["role_id"]}, []any{"1", 4.0, 3.0, 3.0})
		assertEqual(w, "password", w.userOnServer("IB").Password, "long enough")
		w.assertEmptyPlan(config)

		w.writeFile("terraform.tfstate", "")
		_, command, _ := strings.Cut(readFiles(providerDir+"/examples/resources/*/import.sh"), "\nterraform ")
		w.mustRunTerraform(exitSuccess, config, strings.Fields(command)...)
		w.mustApply(config)
		w.assertLastCommandWrites() // It expects none.
	})
}

func TestOneStaffFileFeedsBothProviders(t *testing.T) {
	withSandbox(t, superoffice.Options{}, func(w *workspace) {
		tenant := must(sandbox.Start(sandbox.Options{}))
		w.Cleanup(tenant.Close)
		w.serveProviders(map[string]tfprotov6.ProviderServer{
			settings.SourceAddress: fastpath.NewServer(&lineworks.Provider{Version: "test", Getenv: func(name string) string { return tenant.Environment()[name] }}),
		})
		config, staff := readFiles("../../../examples/two-providers/main.tf"), readFiles("../../../examples/two-providers/staff.csv")
		// The provider is served in this process, whose working directory is not Terraform's.
		config = strings.Replace(config, "${path.module}", w.dir, 1)
		w.writeFile("versions.tf", "")
		w.writeFile("staff.csv", staff)
		w.mustApply(config).AssertContains("5 added")
		assertEqual(w, "licences", w.userOnServer("E0101").Licenses, []string{"quote-cal", "sale-cal", "ten-sales", "user", "web"})
		assertEqual(w, "family name", w.userOnServer("E0102").Person["Lastname"], "小林")
		w.assertEmptyPlan(config)

		w.writeFile("staff.csv", strings.Replace(staff, "Support,", "Support,2020-03-31", 1))
		w.mustApply(config).AssertContains("0 added, 0 changed, 2 destroyed")
		_, member := tenant.CallAsAdmin(http.MethodGet, "/users/ren.kobayashi@example.com", "")
		assertEqual(w, "the leaver's accounts are closed",
			[]any{decode[superoffice.Object](member)["isDeleted"], w.userOnServer("E0102").User["Deleted"]}, []any{true, true})
	})
}
