package superoffice

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-lineworks/internal/sandbox/superoffice"
	"terraform-provider-lineworks/internal/superoffice/provider"
	"terraform-provider-lineworks/internal/test/tftest"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

const providerDir = "../../../cmd/terraform-provider-superoffice"

// Terraform's exit codes.
const exitSuccess, exitFailure = 0, 1

var noOtherProviders map[string]tfprotov6.ProviderServer

// workspace is one test's Terraform working directory, its sandbox (a fake SuperOffice), and the provider.
type workspace struct {
	*testing.T
	server                    *superoffice.Server
	dir                       string
	providerEnv               map[string]string
	terraformEnv              []string
	requestsBeforeLastCommand int
}

// withSandbox runs a test against a new sandbox, and then validates every request that it received against the vendor's Swagger.
func withSandbox(t *testing.T, options superoffice.Options, test func(w *workspace)) {
	t.Parallel()
	server := must(superoffice.Start(options))
	t.Cleanup(server.Close)
	w := &workspace{T: t, server: server, dir: t.TempDir(), providerEnv: server.Environment()}
	test(w)
	t.Run("Swagger", func(t *testing.T) {
		spec := swaggerOrSkip(t)
		for _, request := range server.Requests() {
			if err := spec.check(request); err != nil {
				t.Errorf("%s %s: %v", request.Method, request.URL, err)
			}
		}
	})
}

// inForgivingAndAwkwardSandboxes runs a test against the sandbox that is easiest on a client, and against the one that is hardest.
func inForgivingAndAwkwardSandboxes(t *testing.T, test func(w *workspace)) {
	t.Parallel()
	for name, behaviour := range map[string]superoffice.Behaviour{"forgiving": superoffice.Forgiving(), "awkward": superoffice.Awkward()} {
		t.Run(name, func(t *testing.T) { withSandbox(t, superoffice.Options{Behaviour: behaviour}, test) })
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// serveProviders serves the provider in this process, beside any others. fastpath is the framework's protocol server with some calls made faster.
func (w *workspace) serveProviders(others map[string]tfprotov6.ProviderServer) {
	servers := map[string]tfprotov6.ProviderServer{
		provider.Address: fastpath.NewServer(&provider.Provider{Version: "test", Getenv: func(name string) string { return w.providerEnv[name] }}),
	}
	maps.Copy(servers, others)
	w.writeFile("terraformrc", "")
	w.writeFile("versions.tf", readFiles(providerDir+"/examples/provider/provider.tf"))
	w.terraformEnv = []string{
		"CHECKPOINT_DISABLE=1", "GOGC=400", "HOME=" + w.dir, "PATH=" + os.Getenv("PATH"),
		"TF_CLI_CONFIG_FILE=" + w.path("terraformrc"), "TF_REATTACH_PROVIDERS=" + tftest.Serve(w.T, servers),
	}
}

func (w *workspace) path(name string) string { return filepath.Join(w.dir, name) }

func (w *workspace) writeFile(name, text string) {
	if err := os.WriteFile(w.path(name), []byte(text), 0o600); err != nil {
		w.Fatal(err)
	}
}

// readFiles joins the files that match a pattern, of which there must be some.
func readFiles(pattern string) string {
	files := must(filepath.Glob(pattern))
	text := string(must(os.ReadFile(files[0])))
	for _, file := range files[1:] {
		text += string(must(os.ReadFile(file)))
	}
	return text
}

func (w *workspace) mustRunTerraform(wantExitCode int, hcl string, args ...string) tftest.Output {
	w.Helper()
	if w.terraformEnv == nil {
		w.serveProviders(noOtherProviders)
	}
	w.writeFile("main.tf", hcl)
	w.requestsBeforeLastCommand = len(w.server.Requests())
	return tftest.Run(w.T, tftest.Command(w.T, w.dir, w.terraformEnv, args...), wantExitCode)
}

func (w *workspace) mustApply(hcl string) tftest.Output {
	w.Helper()
	return w.mustRunTerraform(exitSuccess, hcl, "apply", "-auto-approve")
}

func (w *workspace) mustFailToApply(hcl string) tftest.Output {
	w.Helper()
	return w.mustRunTerraform(exitFailure, hcl, "apply", "-auto-approve")
}

func (w *workspace) assertEmptyPlan(hcl string) {
	w.Helper()
	w.mustRunTerraform(exitSuccess, hcl, "plan", "-detailed-exitcode")
}

// attributesInState returns the attributes in state, by resource name. It fails on a tainted resource.
func (w *workspace) attributesInState() map[string]superoffice.Object {
	w.Helper()
	var state struct {
		Resources []struct {
			Name      string
			Instances []struct {
				Status     string
				Attributes superoffice.Object
			}
		}
	}
	if err := json.Unmarshal([]byte(readFiles(w.path("terraform.tfstate"))), &state); err != nil {
		w.Fatal(err)
	}
	all := map[string]superoffice.Object{}
	for _, resource := range state.Resources {
		for _, instance := range resource.Instances {
			assertEqual(w, "status of "+resource.Name, instance.Status, "")
			all[resource.Name] = instance.Attributes
		}
	}
	return all
}

// userHCL declares a user. Unless attributeLines say otherwise, it has the given name and is a system user, which needs no person record.
func userHCL(name string, attributeLines ...string) string {
	lines := strings.Join(attributeLines, "\n")
	if !regexp.MustCompile(`(?m)^name `).MatchString(lines) {
		lines += fmt.Sprintf("\nname = %q", name)
	}
	if !regexp.MustCompile(`(?m)^(type|person|person_id) `).MatchString(lines) {
		lines += "\ntype = \"SystemAssociate\""
	}
	return fmt.Sprintf("resource \"superoffice_user\" %q {\n%s\n}\n", name, lines)
}
