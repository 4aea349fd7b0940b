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

// run is one test's Terraform working directory, its sandbox (a fake SuperOffice), and the provider.
type run struct {
	*testing.T
	server *superoffice.Server
	dir    string
	// settings is the provider's environment, and env Terraform's.
	settings map[string]string
	env      []string
	// seen counts the requests from before the configuration was last set.
	seen int
}

// with runs a test against a new sandbox, and then validates every request that it received against the vendor's Swagger.
func with(t *testing.T, options superoffice.Options, test func(r *run)) {
	t.Parallel()
	server := must(superoffice.Start(options))
	t.Cleanup(server.Close)
	r := &run{T: t, server: server, dir: t.TempDir(), settings: server.Environment()}
	test(r)
	t.Run("Swagger", func(t *testing.T) {
		spec := swagger(t)
		for _, request := range server.Requests() {
			if err := spec.check(request); err != nil {
				t.Errorf("%s %s: %v", request.Method, request.URL, err)
			}
		}
	})
}

func underBothProfiles(t *testing.T, test func(r *run)) {
	t.Parallel()
	for name, behaviour := range map[string]superoffice.Behaviour{"forgiving": superoffice.Forgiving(), "awkward": superoffice.Awkward()} {
		t.Run(name, func(t *testing.T) { with(t, superoffice.Options{Behaviour: behaviour}, test) })
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// prepare serves the provider in this process, beside any others.
func (r *run) prepare(others map[string]tfprotov6.ProviderServer) {
	servers := map[string]tfprotov6.ProviderServer{
		provider.Address: fastpath.NewServer(&provider.Provider{Version: "test", Getenv: func(name string) string { return r.settings[name] }}),
	}
	maps.Copy(servers, others)
	r.write("terraformrc", "")
	r.write("versions.tf", content(providerDir+"/examples/provider/provider.tf"))
	r.env = []string{
		"CHECKPOINT_DISABLE=1", "GOGC=400", "HOME=" + r.dir, "PATH=" + os.Getenv("PATH"),
		"TF_CLI_CONFIG_FILE=" + r.path("terraformrc"), "TF_REATTACH_PROVIDERS=" + tftest.Serve(r.T, servers),
	}
}

func (r *run) path(name string) string { return filepath.Join(r.dir, name) }

func (r *run) write(name, text string) {
	if err := os.WriteFile(r.path(name), []byte(text), 0o600); err != nil {
		r.Fatal(err)
	}
}

// content joins the files that match a pattern, of which there must be some.
func content(pattern string) string {
	files := must(filepath.Glob(pattern))
	text := string(must(os.ReadFile(files[0])))
	for _, file := range files[1:] {
		text += string(must(os.ReadFile(file)))
	}
	return text
}

func (r *run) terraform(code int, hcl string, args ...string) tftest.Output {
	r.Helper()
	if r.env == nil {
		r.prepare(nil)
	}
	r.write("main.tf", hcl)
	r.seen = len(r.server.Requests())
	return tftest.Run(r.T, tftest.Command(r.T, r.dir, r.env, args...), code)
}

func (r *run) apply(hcl string) tftest.Output {
	r.Helper()
	return r.terraform(0, hcl, "apply", "-auto-approve")
}

func (r *run) applyFails(hcl string) tftest.Output {
	r.Helper()
	return r.terraform(1, hcl, "apply", "-auto-approve")
}

func (r *run) plansEmpty(hcl string) {
	r.Helper()
	r.terraform(0, hcl, "plan", "-detailed-exitcode")
}

// stored returns the attributes in state, by resource name. It fails on a tainted resource.
func (r *run) stored() map[string]superoffice.Object {
	r.Helper()
	var state struct {
		Resources []struct {
			Name      string
			Instances []struct {
				Status     string
				Attributes superoffice.Object
			}
		}
	}
	if err := json.Unmarshal([]byte(content(r.path("terraform.tfstate"))), &state); err != nil {
		r.Fatal(err)
	}
	all := map[string]superoffice.Object{}
	for _, resource := range state.Resources {
		for _, instance := range resource.Instances {
			equal(r, "status of "+resource.Name, instance.Status, "")
			all[resource.Name] = instance.Attributes
		}
	}
	return all
}

// userHCL declares a user who needs no person. A line of more replaces the usual one for the same attribute.
func userHCL(name string, more ...string) string {
	lines := strings.Join(more, "\n")
	if !regexp.MustCompile(`(?m)^name `).MatchString(lines) {
		lines += fmt.Sprintf("\nname = %q", name)
	}
	if !regexp.MustCompile(`(?m)^(type|person|person_id) `).MatchString(lines) {
		lines += "\ntype = \"SystemAssociate\""
	}
	return fmt.Sprintf("resource \"superoffice_user\" %q {\n%s\n}\n", name, lines)
}
