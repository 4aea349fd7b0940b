package acceptance

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"

	"terraform-provider-lineworks/internal/dev/tfbinary"
	"terraform-provider-lineworks/internal/engine/settings"
	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/test/tftest"
)

// binaryDir holds the built programs. It is also the providers' TMPDIR, because the path of a test's own directory is too long for a Unix socket.
var binaryDir string

func TestMain(m *testing.M) {
	var err error
	if binaryDir, err = os.MkdirTemp("", "lineworks-provider"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(binaryDir)
	// The tests spend much of their time waiting on API rate limits, so run more of them than there are cores.
	if parallel := flag.Lookup("test.parallel"); runtime.GOMAXPROCS(0) < 6 {
		_ = parallel.Value.Set("6") // Set fails only for a value that is not a number.
	}
	debug.SetGCPercent(400)
	m.Run()
}

var (
	buildProvider    = sync.OnceValue(func() error { return buildBinaries("../../..", "../../../cmd/terraform-provider-superoffice") })
	buildLineworksTF = sync.OnceValue(func() error { return buildBinaries("../../../cmd/lineworks-tf") })
)

func buildBinaries(packages ...string) error {
	if text, err := exec.Command("go", append([]string{"build", "-o", binaryDir + string(filepath.Separator)}, packages...)...).CombinedOutput(); err != nil {
		return fmt.Errorf("building %s: %w\n%s", packages, err, text)
	}
	return nil
}

// useProviderBinary makes Terraform start the built provider, instead of using the one in this process.
// Tests of logs, signals and data shared between provider processes need that.
func (r *testRun) useProviderBinary() {
	r.Helper()
	r.must(buildProvider())
	r.writeFile("terraformrc", tfbinary.DevOverride(settings.SourceAddress, binaryDir))
	r.terraformEnv = slices.DeleteFunc(r.terraformEnv, func(v string) bool { return strings.HasPrefix(v, "TF_REATTACH_PROVIDERS=") })
	r.terraformEnv = append(r.terraformEnv, "TMPDIR="+binaryDir)
	for name, value := range r.providerEnv.Range {
		r.terraformEnv = append(r.terraformEnv, fmt.Sprintf("%s=%s", name, value))
	}
}

func (r *testRun) readSavedPlan(name string) string {
	r.Helper()
	return tftest.ReadSavedPlan(r.T, r.filePath(name))
}

func TestSecretsReachNoPatchStatePlanOrLog(t *testing.T) {
	const password = "s3cret-Passw0rd"
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.useProviderBinary()
		r.terraformEnv = append(r.terraformEnv, "TF_VAR_password="+password, "TF_LOG=TRACE", "TF_LOG_PATH="+r.filePath("log"))
		config := func(task string) string {
			return "variable \"password\" {\n ephemeral = true\n}\n" +
				memberHCL("sato", `initial_password_wo = var.password`, `change_password_at_next_login = false`, `task = "`+task+`"`)
		}
		r.server.Inject(sandbox.Fault{Operation: "POST /users", Status: 400, Body: `{"code": "INVALID_PARAMETER", "description": "weak: ` + password + `"}`})
		r.applyExpectingError(config("a")).AssertContains("weak: ***")
		r.savePlan(config("a")).AssertLacks("invites", password)
		plan := r.readSavedPlan("saved")
		r.applySavedPlan()
		r.assertableText(r.writeRequests()[0]).AssertContains(`"passwordConfig":{"changePasswordAtNextLogin":false,"password":"` + password + `","passwordCreationType":"ADMIN"}`)
		assertEqual(r, "invitations", len(r.server.Invitations()), 0)

		// The placeholder <user:sato> stands for the ID of that member in the sandbox.
		r.terraform(exitSuccess, "state", "rm", "lineworks_user.sato")
		r.applyAndAssertEmptyPlan(config("confidential-task") + importHCL("lineworks_user.sato", r.expandPlaceholders("<user:sato>")))
		r.assertWrites(`PATCH /users/<user:sato> {"task": "confidential-task"}`)

		env, log := r.server.Environment(), r.readFile("log")
		secrets := []string{password, env["LINEWORKS_CLIENT_SECRET"], strings.Split(env["LINEWORKS_PRIVATE_KEY"], "\n")[2], "Bearer ", "eyJhbGci"}
		for artifact, content := range map[string]string{"plan": plan, "state": r.readFile("terraform.tfstate"), "log": log} {
			for _, secret := range secrets {
				if strings.Contains(content, secret) {
					r.Errorf("the %s holds %q", artifact, secret)
				}
			}
		}
		if !strings.Contains(log, "PATCH /users/{id}") || strings.Contains(log, "confidential-task") {
			r.Error("the log should name the operation, and not its values")
		}
	})
}

func TestTheProviderLinksNoTestCode(t *testing.T) {
	t.Parallel()
	text, err := exec.Command("go", "list", "-deps", "../../..").Output()
	if err != nil {
		t.Fatal(err)
	}
	tftest.Output{T: t, Text: string(text)}.AssertContains("internal/rest/transport").
		AssertLacks("internal/sandbox", "terraform-exec", "terraform-plugin-testing", "pgregory.net", "elimity-com")

	if text, err = exec.Command("go", "list", "-deps", "../../../cmd/lineworks-tf").Output(); err != nil {
		t.Fatal(err)
	}
	tftest.Output{T: t, Text: string(text)}.AssertContains("internal/sandbox").AssertLacks("elimity-com")
}
