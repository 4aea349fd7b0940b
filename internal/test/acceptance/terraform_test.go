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

const requiredProvidersHCL = `terraform {
  required_providers {
    lineworks = { source = "` + settings.SourceAddress + `" }
  }
}
`

// Terraform's exit codes. A plan ends with exitPlanHasChanges only under -detailed-exitcode.
const (
	exitSuccess        = 0
	exitError          = 1
	exitPlanHasChanges = 2
)

// emptyConfig declares nothing, so applying it destroys everything in state.
const emptyConfig = ""

// testRun is one test's Terraform working directory, its sandbox (a fake LINE WORKS), and the provider. The
// provider is served in this process, so that the race detector sees it.
type testRun struct {
	*testing.T
	server                    *sandbox.Server
	isAwkwardSandbox, usesSSO bool
	// usesSecondDomain is true if the test works in the tenant's second domain. The API's default is the first, for which the access token is issued.
	usesSecondDomain bool
	dir              string
	terraformEnv     []string
	providerEnv      sync.Map
	// daysAhead is added to today's date, both in the sandbox and in lineworks_directory.
	daysAhead atomic.Int64
}

// inForgivingAndAwkwardSandboxes runs a test twice. Where the API's documentation leaves a behaviour open,
// the "forgiving" sandbox behaves in the most lenient way and the "awkward" one in the strictest.
func inForgivingAndAwkwardSandboxes(t *testing.T, options sandbox.Options, test func(r *testRun)) {
	t.Parallel()
	for name, behaviour := range map[string]sandbox.Behaviour{"forgiving": sandbox.Forgiving(), "awkward": sandbox.Awkward()} {
		t.Run(name, func(t *testing.T) {
			options := options
			options.Behaviour = behaviour
			r := startTestRun(t, options)
			r.isAwkwardSandbox = name == "awkward"
			test(r)
		})
	}
}

// startTestRun starts a sandbox and a provider. It makes the test parallel, and fails it if any of the vendor's limits is broken,
// or if an independent implementation of SCIM refuses a PATCH.
func startTestRun(t *testing.T, options sandbox.Options) *testRun {
	t.Parallel()
	onRequest, checkPatch := options.OnRequest, scimtest.AssertValidPatch
	if options.Behaviour.SCIMRefusesTextRemove {
		checkPatch = scimtest.AssertValidPatchWithNulls
	}
	options.OnRequest = func(request sandbox.Request) {
		if request.Operation == scimPatchOperation {
			checkPatch(t, request.Body)
		}
		if onRequest != nil {
			onRequest(request)
		}
	}
	r := &testRun{T: t, dir: t.TempDir(), usesSSO: options.SSO}
	options.CalendarNow = r.now
	server, err := sandbox.Start(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	t.Cleanup(func() {
		if broken := server.LimitViolations(); len(broken) > 0 {
			t.Errorf("limits broken: %q", broken)
		}
	})
	r.server = server
	for name, value := range server.Environment() {
		r.providerEnv.Store(name, value)
	}
	r.writeFile("terraformrc", "")
	r.writeFile("versions.tf", requiredProvidersHCL)
	r.terraformEnv = []string{
		"CHECKPOINT_DISABLE=1", "GOGC=400", "HOME=" + r.dir, "PATH=" + os.Getenv("PATH"),
		"TF_CLI_CONFIG_FILE=" + r.filePath("terraformrc"), "TF_REATTACH_PROVIDERS=" + r.serveProvider(fastpath.NewServer(r.newProvider())),
	}
	return r
}

func (r *testRun) now() time.Time { return time.Now().AddDate(0, 0, int(r.daysAhead.Load())) }

func (r *testRun) newProvider() *provider.Provider {
	return &provider.Provider{Version: "test", Now: r.now, Getenv: func(name string) string {
		value, _ := r.providerEnv.Load(name)
		text, _ := value.(string)
		return text
	}}
}

// serveProvider serves a provider until the test ends, and returns the value of TF_REATTACH_PROVIDERS.
func (r *testRun) serveProvider(server tfprotov6.ProviderServer) string {
	return tftest.Serve(r.T, map[string]tfprotov6.ProviderServer{settings.SourceAddress: server})
}

// setProviderEnv sets the environment variable of a provider setting: LINEWORKS_DOMAIN_ID for "domain_id".
func (r *testRun) setProviderEnv(setting, value string) {
	r.providerEnv.Store("LINEWORKS_"+strings.ToUpper(setting), value)
}

func (r *testRun) unsetProviderEnv(setting string) { r.setProviderEnv(setting, "") }

func (r *testRun) filePath(name string) string { return filepath.Join(r.dir, name) }

func (r *testRun) writeFile(name, content string) {
	r.Helper()
	r.must(os.WriteFile(r.filePath(name), []byte(content), 0o600))
}

func (r *testRun) readFile(name string) string {
	r.Helper()
	content, err := os.ReadFile(r.filePath(name))
	r.must(err)
	return string(content)
}

func (r *testRun) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

// assertableText wraps any text, so that a test can assert which phrases it contains.
func (r *testRun) assertableText(text string) tftest.Output { return tftest.Output{T: r.T, Text: text} }

func (r *testRun) terraformCommand(args ...string) *exec.Cmd {
	r.Helper()
	return tftest.Command(r.T, r.dir, r.terraformEnv, args...)
}

// terraform runs a command that must end with the given exit code.
func (r *testRun) terraform(wantExitCode int, args ...string) tftest.Output {
	r.Helper()
	return tftest.Run(r.T, r.terraformCommand(args...), wantExitCode)
}

// writeConfig replaces main.tf and clears the sandbox's request log, so that later assertions see only the requests that follow.
func (r *testRun) writeConfig(hcl string) {
	r.Helper()
	r.writeFile("main.tf", hcl)
	r.server.ClearRequests()
}

func (r *testRun) applyAndAssertEmptyPlan(hcl string) tftest.Output {
	r.Helper()
	out := r.mustApply(hcl)
	r.assertEmptyPlan()
	return out
}

func (r *testRun) mustApply(hcl string) tftest.Output {
	r.Helper()
	r.writeConfig(hcl)
	return r.terraform(exitSuccess, "apply", "-auto-approve")
}

func (r *testRun) applyExpectingError(hcl string) tftest.Output {
	r.Helper()
	r.writeConfig(hcl)
	return r.terraform(exitError, "apply", "-auto-approve")
}

func (r *testRun) planExpectingError(hcl string, args ...string) tftest.Output {
	r.Helper()
	r.writeConfig(hcl)
	return r.terraform(exitError, append([]string{"plan"}, args...)...)
}

func (r *testRun) assertEmptyPlan() {
	r.Helper()
	r.terraform(exitSuccess, "plan", "-detailed-exitcode")
}

func (r *testRun) assertEmptyPlanFor(hcl string) {
	r.Helper()
	r.writeConfig(hcl)
	r.assertEmptyPlan()
}

// savePlan plans a configuration, which must have changes, and writes the plan to the file "saved".
func (r *testRun) savePlan(hcl string) tftest.Output {
	r.Helper()
	r.writeConfig(hcl)
	return r.terraform(exitPlanHasChanges, "plan", "-detailed-exitcode", "-out=saved")
}

func (r *testRun) applySavedPlan() tftest.Output {
	r.Helper()
	r.server.ClearRequests()
	return r.terraform(exitSuccess, "apply", "saved")
}
