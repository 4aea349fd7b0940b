package acceptance

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-lineworks/internal/engine/settings"
	"terraform-provider-lineworks/internal/provider"
	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/test/scimtest"
	"terraform-provider-lineworks/internal/test/tftest"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

const requiredProviders = `terraform {
  required_providers {
    lineworks = { source = "` + settings.Address + `" }
  }
}
`

// run is one test's Terraform working directory, its sandbox (a fake LINE WORKS), and the provider. The
// provider is served in this process, so that the race detector sees it.
type run struct {
	*testing.T
	server       *sandbox.Server
	awkward, sso bool
	// secondDomain is true if the test works in the domain that is not the token's. See inSecondDomain.
	secondDomain bool
	dir          string
	// processEnv is Terraform's environment, and settings the provider's.
	processEnv []string
	settings   sync.Map
	// daysAhead sets the calendar of the sandbox and of lineworks_directory ahead.
	daysAhead atomic.Int64
}

// underBothProfiles runs a test twice. Where the API's documentation leaves a behaviour open,
// the "forgiving" sandbox takes the most lenient reading and the "awkward" one the strictest.
func underBothProfiles(t *testing.T, options sandbox.Options, test func(r *run)) {
	t.Parallel()
	for name, behaviour := range map[string]sandbox.Behaviour{"forgiving": sandbox.Forgiving(), "awkward": sandbox.Awkward()} {
		t.Run(name, func(t *testing.T) {
			options := options
			options.Behaviour = behaviour
			r := start(t, options)
			r.awkward = name == "awkward"
			test(r)
		})
	}
}

// start makes the test parallel, and fails it if any of the vendor's limits is broken,
// or if an independent implementation of SCIM refuses a PATCH.
func start(t *testing.T, options sandbox.Options) *run {
	t.Parallel()
	onRequest, checkPatch := options.OnRequest, scimtest.CheckPatch
	if options.Behaviour.SCIMRefusesTextRemove {
		checkPatch = scimtest.CheckPatchWithNulls
	}
	options.OnRequest = func(request sandbox.Request) {
		if request.Operation == scimPatch {
			checkPatch(t, request.Body)
		}
		if onRequest != nil {
			onRequest(request)
		}
	}
	r := &run{T: t, dir: t.TempDir(), sso: options.SSO}
	options.Now = r.now
	server, err := sandbox.Start(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	t.Cleanup(func() {
		if broken := server.BrokenLimits(); len(broken) > 0 {
			t.Errorf("limits broken: %q", broken)
		}
	})
	r.server = server
	for name, value := range server.Environment() {
		r.settings.Store(name, value)
	}
	r.write("terraformrc", "")
	r.write("versions.tf", requiredProviders)
	r.processEnv = []string{
		"CHECKPOINT_DISABLE=1", "GOGC=400", "HOME=" + r.dir, "PATH=" + os.Getenv("PATH"),
		"TF_CLI_CONFIG_FILE=" + r.path("terraformrc"), "TF_REATTACH_PROVIDERS=" + r.serve(fastpath.NewServer(r.newProvider())),
	}
	return r
}

func (r *run) now() time.Time { return time.Now().AddDate(0, 0, int(r.daysAhead.Load())) }

func (r *run) newProvider() *provider.Provider {
	return &provider.Provider{Version: "test", Now: r.now, Getenv: func(name string) string {
		value, _ := r.settings.Load(name)
		text, _ := value.(string)
		return text
	}}
}

func (r *run) serve(server tfprotov6.ProviderServer) string {
	return tftest.Serve(r.T, map[string]tfprotov6.ProviderServer{settings.Address: server})
}

// set changes one of the provider's environment variables. "" unsets it.
func (r *run) set(setting, value string) {
	r.settings.Store("LINEWORKS_"+strings.ToUpper(setting), value)
}

func (r *run) path(name string) string { return filepath.Join(r.dir, name) }

func (r *run) write(name, content string) {
	r.Helper()
	r.must(os.WriteFile(r.path(name), []byte(content), 0o600))
}

func (r *run) read(name string) string {
	r.Helper()
	content, err := os.ReadFile(r.path(name))
	r.must(err)
	return string(content)
}

func (r *run) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

// output wraps any text, so that it can be checked with Says and Lacks.
func (r *run) output(text string) tftest.Output { return tftest.Output{T: r.T, Text: text} }

func (r *run) command(args ...string) *exec.Cmd {
	r.Helper()
	return tftest.Command(r.T, r.dir, r.processEnv, args...)
}

// terraform runs a command that must end with the given exit code.
func (r *run) terraform(code int, args ...string) tftest.Output {
	r.Helper()
	return tftest.Run(r.T, r.command(args...), code)
}

func (r *run) configure(hcl string) {
	r.Helper()
	r.write("main.tf", hcl)
	r.server.ClearRequests()
}

// apply applies a configuration and requires the next plan to be empty. Afterwards r.writes holds the apply's writes.
func (r *run) apply(hcl string) tftest.Output {
	r.Helper()
	out := r.applyOnly(hcl)
	r.plansEmpty()
	return out
}

func (r *run) applyOnly(hcl string) tftest.Output {
	r.Helper()
	r.configure(hcl)
	return r.terraform(0, "apply", "-auto-approve")
}

func (r *run) applyFails(hcl string) tftest.Output {
	r.Helper()
	r.configure(hcl)
	return r.terraform(1, "apply", "-auto-approve")
}

func (r *run) planFails(hcl string, args ...string) tftest.Output {
	r.Helper()
	r.configure(hcl)
	return r.terraform(1, append([]string{"plan"}, args...)...)
}

func (r *run) plansEmpty() {
	r.Helper()
	r.terraform(0, "plan", "-detailed-exitcode")
}

// plansEmptyFor requires that another spelling of the configuration plans nothing.
func (r *run) plansEmptyFor(hcl string) {
	r.Helper()
	r.configure(hcl)
	r.plansEmpty()
}

// savePlan requires a plan with changes, and saves it for applySaved.
func (r *run) savePlan(hcl string) tftest.Output {
	r.Helper()
	r.configure(hcl)
	return r.terraform(2, "plan", "-detailed-exitcode", "-out=saved")
}

func (r *run) applySaved() tftest.Output {
	r.Helper()
	r.server.ClearRequests()
	return r.terraform(0, "apply", "saved")
}
