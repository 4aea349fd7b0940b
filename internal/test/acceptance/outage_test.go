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

// running is a Terraform command that has not ended yet.
type running struct {
	*exec.Cmd
	printed bytes.Buffer
}

func (r *run) begin(args ...string) *running {
	r.Helper()
	c := &running{Cmd: r.command(args...)}
	c.Stdout, c.Stderr = &c.printed, &c.printed
	r.must(c.Start())
	return c
}

func (c *running) end() (exitCode int) {
	_ = c.Wait() // The exit code says it.
	return c.ProcessState.ExitCode()
}

func (r *run) until(done func() bool) {
	r.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			r.Fatalf("it never came to that: %v", r.operations())
		}
	}
}

func TestAnOutageFailsARefreshOnceAndRemovesNothing(t *testing.T) {
	const count = 60
	r := start(t, sandbox.Options{})
	r.applyOnly(membersHCL(count, `task = "a"`) + r.addMany(count, `{"task": "a"}`))
	before := r.read("terraform.tfstate")
	for _, test := range []struct {
		fault sandbox.Fault
		says  string
		most  int
	}{
		{sandbox.Fault{Operation: "*", Status: http.StatusServiceUnavailable}, "503", 2 * count},
		{sandbox.Fault{Operation: "*", Status: http.StatusUnauthorized}, "does not accept the token", count},
		{sandbox.Fault{Operation: "*", Status: http.StatusForbidden}, "may lack a scope", count / 2},
		{sandbox.Fault{Operation: "*", Status: http.StatusNotFound, Body: proxyPage, ContentType: "text/html"}, "nothing was removed from state", count / 2},
		{sandbox.Fault{Operation: "POST /token", Status: http.StatusUnauthorized}, "the sign-in was refused", 0},
	} {
		test.fault.Times = -1
		r.server.ClearFaults()
		r.server.ClearRequests()
		r.server.Inject(test.fault)
		out := r.terraform(1, "apply", "-refresh-only", "-auto-approve").Says(test.says, "Not refreshed")
		if sent := r.count("GET /users") + r.count("GET /users/{id}"); sent > test.most || strings.Count(out.Text, "Error: ") > 9 {
			r.Errorf("%+v: %d requests and %d errors", test.fault, sent, strings.Count(out.Text, "Error: "))
		}
		equal(r, "state", r.read("terraform.tfstate"), before)
	}
}

func TestAnInterruptedApplyIsFinishedByTheNext(t *testing.T) {
	const count = 30
	r := start(t, sandbox.Options{Latency: 400 * time.Millisecond})
	r.useBinary()
	r.configure(membersHCL(count))
	apply := r.begin("apply", "-auto-approve")
	r.until(func() bool { return r.count("POST /users") >= 5 })
	r.must(apply.Process.Signal(os.Interrupt))
	equal(r, "exit code", apply.end(), 1)
	created := len(r.server.Invitations())
	equal(r, "members in state", len(r.state()), created)

	// This command is interrupted while it waits a minute for the rate limit to reset, and must stop without finishing the wait.
	usual := r.processEnv
	r.processEnv = append(r.processEnv, "LINEWORKS_REQUESTS_PER_MINUTE=1")
	apply = r.begin("apply", "-auto-approve", "-refresh=false")
	r.until(func() bool { return len(r.server.Invitations()) > created })
	r.must(apply.Process.Signal(os.Interrupt))
	equal(r, "exit code", apply.end(), 1)
	equal(r, "members in state", len(r.state()), created+1)

	r.processEnv = usual
	r.apply(membersHCL(count))
	equal(r, "invitations", len(r.server.Invitations()), count)
}

func TestAfterAKillTheNextApplySaysWhatToImport(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.useBinary()
	for _, path := range []string{"/users", "/orgunits", "/directory/user-types"} {
		r.server.Inject(sandbox.Fault{Operation: "POST " + path, AfterEffect: true, Hang: true})
	}
	config := memberHCL("sato") + teamHCL("x", `external_key = "x"`) + userTypeHCL("staff")
	r.configure(config)
	apply := r.begin("apply", "-auto-approve")
	r.until(func() bool { return len(r.writes()) == 3 })
	r.must(apply.Process.Kill())
	apply.end()

	var imports string
	for _, block := range regexp.MustCompile(`(?s)import \{.*?\}`).FindAllString(r.applyFails(config).Text, -1) {
		imports += block + "\n"
	}
	r.apply(config + imports).Says("3 imported, 0 added, 0 changed")
	equal(r, "invitations", len(r.server.Invitations()), 1)

	id := r.console(http.MethodPost, "/orgunits", fmt.Sprintf(`{"domainId": %d, "orgUnitName": "keyless", "displayOrder": 1}`, sandbox.DomainID)).text("orgUnitId")
	r.savePlan(config+teamHCL("keyless", `unmanaged_attributes = ["parent_id"]`)).Says("A second team keyless", `id = "`+id+`"`)
}
