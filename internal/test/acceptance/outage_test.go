package acceptance

import (
	"bytes"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

type runningCommand struct {
	*exec.Cmd
	output bytes.Buffer
}

func (r *testRun) startTerraform(args ...string) *runningCommand {
	r.Helper()
	c := &runningCommand{Cmd: r.terraformCommand(args...)}
	c.Stdout, c.Stderr = &c.output, &c.output
	r.must(c.Start())
	return c
}

func (c *runningCommand) waitForExitCode() (exitCode int) {
	_ = c.Wait() // The caller checks the exit code instead.
	return c.ProcessState.ExitCode()
}

func (r *testRun) waitUntil(done func() bool) {
	r.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			r.Fatalf("it never came to that: %v", r.requestCountsByOperation())
		}
	}
}

func TestAnOutageFailsARefreshOnceAndRemovesNothing(t *testing.T) {
	const count = 60
	r := startTestRun(t, sandbox.Options{})
	r.mustApply(manyMembersHCL(count, `task = "a"`) + r.addManyMembersForImport(count, `{"task": "a"}`))
	before := r.readFile("terraform.tfstate")
	for _, test := range []struct {
		fault       sandbox.Fault
		errorPhrase string
		maxRequests int
	}{
		{fault: sandbox.Fault{Operation: "*", Status: http.StatusServiceUnavailable}, errorPhrase: "503", maxRequests: 2 * count},
		{fault: sandbox.Fault{Operation: "*", Status: http.StatusUnauthorized}, errorPhrase: "does not accept the token", maxRequests: count},
		{fault: sandbox.Fault{Operation: "*", Status: http.StatusForbidden}, errorPhrase: "may lack a scope", maxRequests: count / 2},
		{fault: sandbox.Fault{Operation: "*", Status: http.StatusNotFound, Body: proxyErrorPage, ContentType: "text/html"},
			errorPhrase: "nothing was removed from state", maxRequests: count / 2},
		{fault: sandbox.Fault{Operation: "POST /token", Status: http.StatusUnauthorized}, errorPhrase: "the sign-in was refused", maxRequests: 0},
	} {
		test.fault.Times = sandbox.EveryCall
		r.server.ClearFaults()
		r.server.ClearRequests()
		r.server.Inject(test.fault)
		out := r.terraform(exitError, "apply", "-refresh-only", "-auto-approve").AssertContains(test.errorPhrase, "Not refreshed")
		if sent := r.requestCount("GET /users") + r.requestCount("GET /users/{id}"); sent > test.maxRequests || strings.Count(out.Text, "Error: ") > 9 {
			r.Errorf("%+v: %d requests and %d errors", test.fault, sent, strings.Count(out.Text, "Error: "))
		}
		assertEqual(r, "state", r.readFile("terraform.tfstate"), before)
	}
}

func TestAnInterruptedApplyIsFinishedByTheNext(t *testing.T) {
	const count = 30
	r := startTestRun(t, sandbox.Options{Latency: 400 * time.Millisecond})
	r.useProviderBinary()
	r.writeConfig(manyMembersHCL(count))
	apply := r.startTerraform("apply", "-auto-approve")
	r.waitUntil(func() bool { return r.requestCount("POST /users") >= 5 })
	r.must(apply.Process.Signal(os.Interrupt))
	assertEqual(r, "exit code", apply.waitForExitCode(), exitError)
	created := len(r.server.Invitations())
	assertEqual(r, "members in state", len(r.resourcesInState()), created)

	// This command is interrupted while it waits a minute for the rate limit to reset, and must stop without finishing the wait.
	originalEnv := r.terraformEnv
	r.terraformEnv = append(r.terraformEnv, "LINEWORKS_REQUESTS_PER_MINUTE=1")
	apply = r.startTerraform("apply", "-auto-approve", "-refresh=false")
	r.waitUntil(func() bool { return len(r.server.Invitations()) > created })
	r.must(apply.Process.Signal(os.Interrupt))
	assertEqual(r, "exit code", apply.waitForExitCode(), exitError)
	assertEqual(r, "members in state", len(r.resourcesInState()), created+1)

	r.terraformEnv = originalEnv
	r.applyAndAssertEmptyPlan(manyMembersHCL(count))
	assertEqual(r, "invitations", len(r.server.Invitations()), count)
}

func TestAfterAKillTheNextApplySaysWhatToImport(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.useProviderBinary()
	for _, path := range []string{"/users", "/orgunits", "/directory/user-types"} {
		r.server.Inject(sandbox.Fault{Operation: "POST " + path, TakesEffectFirst: true, Hang: true})
	}
	config := memberHCL("sato") + teamHCL("x", `external_key = "x"`) + userTypeHCL("staff")
	r.writeConfig(config)
	apply := r.startTerraform("apply", "-auto-approve")
	r.waitUntil(func() bool { return len(r.writeRequests()) == 3 })
	r.must(apply.Process.Kill())
	apply.waitForExitCode()

	var imports string
	for _, block := range regexp.MustCompile(`(?s)import \{.*?\}`).FindAllString(r.applyExpectingError(config).Text, -1) {
		imports += block + "\n"
	}
	r.applyAndAssertEmptyPlan(config + imports).AssertContains("3 imported, 0 added, 0 changed")
	assertEqual(r, "invitations", len(r.server.Invitations()), 1)

	id := r.callAsAdmin(http.MethodPost, "/orgunits",
		fmt.Sprintf(`{"domainId": %d, "orgUnitName": "keyless", "displayOrder": 1}`, sandbox.DomainID)).stringField("orgUnitId")
	r.savePlan(config+teamHCL("keyless", `unmanaged_attributes = ["parent_id"]`)).AssertContains("A second team keyless", `id = "`+id+`"`)
}
