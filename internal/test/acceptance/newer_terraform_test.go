package acceptance

import (
	"os"
	"strings"
	"testing"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/test/tftest"
)

func TestTerraformImportsEveryResourceByIdentity(t *testing.T) {
	r := start(t, sandbox.Options{})
	tftest.Needs(t, tftest.ImportByIdentity)
	r.addBossAndPeer()
	config := oneOfEach + memberHCL("x", `email = "xx@example.com"`)
	r.apply(config)
	var imports strings.Builder
	for _, resource := range decode[tfjson.State](r, r.terraform(0, "show", "-json").Text).Values.RootModule.Resources {
		if strings.HasPrefix(resource.Type, "lineworks_") {
			imports.WriteString("import {\n to = " + resource.Address + "\n identity = " + encode(r, resource.IdentityValues) + "\n}\n")
		}
	}
	r.removeOneOfEachFromState()
	r.terraform(0, "state", "rm", "lineworks_user.x")
	r.apply(config + imports.String()).Says("11 imported, 0 added, 0 changed")
}

func TestTerraformQueryWritesAConfigurationThatPlansEmpty(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		tftest.Needs(r.T, tftest.Queries)
		want := r.addQueryable()
		r.configure(providerHCL())
		r.write("find.tfquery.hcl", r.examples("list-resources/*/list-resource.tfquery.hcl"))
		out := r.terraform(0, "query", "-generate-config-out=generated.tf")
		for _, names := range want {
			out.Says(names...)
		}
		r.must(os.Remove(r.path("find.tfquery.hcl")))
		r.apply(providerHCL()).Says("13 imported, 0 added, 0 changed")
		r.wrote()
	})
}

func TestTerraformInvokesTheActions(t *testing.T) {
	r := start(t, sandbox.Options{})
	tftest.Needs(t, tftest.Actions)
	id := r.addMember("mio.kondo", `{}`)
	actions := r.examples("actions/*/action.tf")
	r.configure(actions)
	r.terraform(0, "apply", "-auto-approve", "-invoke=action.lineworks_send_invitation.kondo").Says("Sent an invitation to member mio.kondo@example.com")
	equal(r, "invitations", r.server.Invitations(), []string{"mio.kondo@example.net"})
	r.apply(actions + resourceHCL("terraform_data", "laptop_lost", nil, []string{
		"lifecycle {\n action_trigger {\n events = [after_create]\n actions = [action.lineworks_force_logout.kondo]\n }\n}",
	}))
	equal(r, "sign-outs", r.server.ForcedLogouts(), []string{id})
}
