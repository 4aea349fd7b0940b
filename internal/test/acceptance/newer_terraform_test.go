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
	r := startTestRun(t, sandbox.Options{})
	tftest.SkipUnlessSupported(t, tftest.ImportByIdentity)
	r.addMembersBossAndPeer()
	config := oneOfEachResourceHCL + memberHCL("x", `email = "xx@example.com"`)
	r.applyAndAssertEmptyPlan(config)
	var imports strings.Builder
	for _, resource := range decodeJSON[tfjson.State](r, r.terraform(exitSuccess, "show", "-json").Text).Values.RootModule.Resources {
		if strings.HasPrefix(resource.Type, "lineworks_") {
			imports.WriteString("import {\n to = " + resource.Address + "\n identity = " + encodeJSON(r, resource.IdentityValues) + "\n}\n")
		}
	}
	r.removeOneOfEachFromState()
	r.terraform(exitSuccess, "state", "rm", "lineworks_user.x")
	r.applyAndAssertEmptyPlan(config + imports.String()).AssertContains("11 imported, 0 added, 0 changed")
}

func TestTerraformQueryWritesAConfigurationThatPlansEmpty(t *testing.T) {
	// Where the API is undocumented, the forgiving sandbox (a fake API) is lenient and the awkward one is strict.
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		tftest.SkipUnlessSupported(r.T, tftest.Queries)
		want := r.addListableObjects()
		r.writeConfig(providerHCL())
		r.writeFile("find.tfquery.hcl", r.readGlobInExamples("list-resources/*/list-resource.tfquery.hcl"))
		out := r.terraform(exitSuccess, "query", "-generate-config-out=generated.tf")
		for _, names := range want {
			out.AssertContains(names...)
		}
		r.must(os.Remove(r.filePath("find.tfquery.hcl")))
		r.applyAndAssertEmptyPlan(providerHCL()).AssertContains("13 imported, 0 added, 0 changed")
		r.assertNoWrites()
	})
}

func TestTerraformInvokesTheActions(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	tftest.SkipUnlessSupported(t, tftest.Actions)
	id := r.addMemberToServer("mio.kondo", `{}`)
	actions := r.readGlobInExamples("actions/*/action.tf")
	r.writeConfig(actions)
	r.terraform(exitSuccess, "apply", "-auto-approve", "-invoke=action.lineworks_send_invitation.kondo").
		AssertContains("Sent an invitation to member mio.kondo@example.com")
	assertEqual(r, "invitations", r.server.Invitations(), []string{"mio.kondo@example.net"})
	// resourceHCL writes a resource block from a map of default arguments, here none, and further lines.
	r.applyAndAssertEmptyPlan(actions + resourceHCL("terraform_data", "laptop_lost", noDefaultArguments, []string{
		"lifecycle {\n action_trigger {\n events = [after_create]\n actions = [action.lineworks_force_logout.kondo]\n }\n}",
	}))
	assertEqual(r, "sign-outs", r.server.ForcedLogouts(), []string{id})
}
