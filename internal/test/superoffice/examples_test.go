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
	needVendorFiles(t)
	example := content(vendorDir + "create-user.response.json")
	equal(t, "the reply, read and written again", decode[any](must(json.Marshal(decode[api.User]([]byte(example))))), decode[any]([]byte(example)))

	with(t, superoffice.Options{}, func(r *run) {
		want := decode[superoffice.Object]([]byte(example))
		id := brief(want["AssociateId"])
		r.server.Inject(superoffice.Fault{Operation: "GET /User/{id}", Status: http.StatusOK, Body: example})
		r.apply(`data "superoffice_user" "example" { id = ` + id + ` }`)
		got := r.stored()["example"]
		for attribute, property := range map[string]string{
			"name": "Name", "user_name": "UserName", "nick_name": "NickName", "type": "Type", "rank": "Rank", "tooltip": "Tooltip", "role_id": "Role",
			"user_group_id": "UserGroup", "person": "Person", "other_group_ids": "OtherGroups", "ticket_category_ids": "TicketCategories", "retired": "Deleted",
			"request_signature": "RequestSignature", "waiting_for_approval": "WaitingForApproval", "custom_fields": "CustomFields", "ej_user_id": "EjUserId",
			"is_on_travel": "IsOnTravel", "is_person_retired": "IsPersonRetired", "last_login": "Lastlogin", "last_logout": "Lastlogout",
		} {
			equal(r, attribute, brief(got[attribute]), brief(want[property]))
		}
	})
}

func TestTheReferencePagesExamplesWork(t *testing.T) {
	with(t, superoffice.Options{Behaviour: superoffice.Awkward()}, func(r *run) {
		r.write("terraform.tfvars", `password = "long enough"`)
		config := content(providerDir+"/examples/resources/*/resource.tf") + content(providerDir+"/examples/data-sources/*/data-source.tf")
		r.apply(config).Says("free_service_plans = 500").Lacks("Warning")
		state := r.stored()
		equal(r, "what was found", []any{state["administrator"]["id"], state["guest"]["id"], state["support"]["id"], state["berg"]["role_id"]}, []any{"1", 4.0, 3.0, 3.0})
		equal(r, "password", r.account("IB").Password, "long enough")
		r.plansEmpty(config)

		r.write("terraform.tfstate", "")
		_, command, _ := strings.Cut(content(providerDir+"/examples/resources/*/import.sh"), "\nterraform ")
		r.terraform(0, config, strings.Fields(command)...)
		r.apply(config)
		r.wrote()
	})
}

func TestOneStaffFileFeedsBothProviders(t *testing.T) {
	with(t, superoffice.Options{}, func(r *run) {
		tenant := must(sandbox.Start(sandbox.Options{}))
		r.Cleanup(tenant.Close)
		r.prepare(map[string]tfprotov6.ProviderServer{
			settings.Address: fastpath.NewServer(&lineworks.Provider{Version: "test", Getenv: func(name string) string { return tenant.Environment()[name] }}),
		})
		config, staff := content("../../../examples/two-providers/main.tf"), content("../../../examples/two-providers/staff.csv")
		// The provider is served in this process, whose working directory is not Terraform's.
		config = strings.Replace(config, "${path.module}", r.dir, 1)
		r.write("versions.tf", "")
		r.write("staff.csv", staff)
		r.apply(config).Says("5 added")
		equal(r, "licences", r.account("E0101").Licenses, []string{"quote-cal", "sale-cal", "ten-sales", "user", "web"})
		equal(r, "family name", r.account("E0102").Person["Lastname"], "小林")
		r.plansEmpty(config)

		r.write("staff.csv", strings.Replace(staff, "Support,", "Support,2020-03-31", 1))
		r.apply(config).Says("0 added, 0 changed, 2 destroyed")
		_, member := tenant.Console(http.MethodGet, "/users/ren.kobayashi@example.com", "")
		equal(r, "the leaver's accounts are closed", []any{decode[superoffice.Object](member)["isDeleted"], r.account("E0102").User["Deleted"]}, []any{true, true})
	})
}
