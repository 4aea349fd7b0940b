//go:build unix

package main

import (
	"io"
	"net/http"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func startDoctorSandbox(t *testing.T, onRequest func(sandbox.Request)) *sandbox.Server {
	server := must(sandbox.Start(sandbox.Options{WithSuperAdministrator: true, OnRequest: onRequest}))
	t.Cleanup(server.Close)
	for name, value := range server.Environment() {
		t.Setenv(name, value)
	}
	for _, name := range []string{"ACCESS_TOKEN", "PRIVATE_KEY_FILE", "SCOPES"} {
		t.Setenv("LINEWORKS_"+name, "")
	}
	return server
}

func receivedWrite(server *sandbox.Server) bool {
	return slices.ContainsFunc(server.Requests(), func(r sandbox.Request) bool { return r.Method != http.MethodGet && r.Path != "/token" })
}

func TestDoctorExitCodes(t *testing.T) {
	server := startDoctorSandbox(t, nil)
	for _, c := range []struct {
		flags, scopes, wantText string
		code                    int
	}{
		{flags: "", scopes: "directory", wantText: "enough for plan and apply", code: exitSuccess},
		{flags: "", scopes: "directory.read", wantText: "fine for plan", code: exitSuccess},
		{flags: "", scopes: "mail", wantText: "would stop the provider", code: exitFailure},
		{flags: "--probe --yes", scopes: "directory.read", wantText: "the token is read-only", code: exitFailure},
		{flags: "--yes", scopes: "directory", wantText: "without --probe", code: exitFailure},
	} {
		t.Setenv("LINEWORKS_SCOPES", c.scopes)
		var output strings.Builder
		code := run(t.Context(), strings.Fields("doctor "+c.flags), &output, &output)
		if code != c.code || !strings.Contains(output.String(), c.wantText) || receivedWrite(server) {
			t.Errorf("%+v: exit code %d, wrote %t\n%s", c, code, receivedWrite(server), &output)
		}
	}
}

// To probe is to run experiments that create temporary objects in the tenant.
func TestDoctorProbesOnlyAfterYes(t *testing.T) {
	server := startDoctorSandbox(t, nil)
	for _, route := range []string{"/users", "/orgunits", "/directory/users/custom-properties"} {
		server.Inject(sandbox.Fault{Operation: "POST " + route, Status: http.StatusForbidden, Times: sandbox.EveryCall})
	}
	for _, typed := range []string{"", "\n", "y\n", "no\nyes\n", "yes please\n", "yes\r\n"} {
		var stdout, stderr strings.Builder
		o := doctorOptions{probe: true, getenv: os.Getenv, stdin: strings.NewReader(typed)}
		err := o.run(t.Context(), &stdout, &stderr)
		confirmed := typed == "yes\r\n"
		if err == nil || receivedWrite(server) != confirmed || strings.HasPrefix(stdout.String(), "# ") != confirmed || !strings.Contains(stderr.String(), "bill") {
			t.Errorf("after %q: %v, wrote %t\nstdout: %s\nstderr: %s", typed, err, receivedWrite(server), &stdout, &stderr)
		}
	}
}

// interruptingWriter interrupts this process once more when the command prints that it is still removing objects.
type interruptingWriter struct{ sawStillRemoving chan struct{} }

func (w interruptingWriter) Write(line []byte) (int, error) {
	if strings.Contains(string(line), "Still removing") {
		close(w.sawStillRemoving)
		return len(line), syscall.Kill(os.Getpid(), syscall.SIGINT)
	}
	return len(line), nil
}

func TestDoctorNamesWhatIsLeftOnTheThirdInterrupt(t *testing.T) {
	stderr := interruptingWriter{make(chan struct{})}
	var sawCreate, sawDelete bool
	server := startDoctorSandbox(t, func(r sandbox.Request) {
		// SIGTERM is the first interrupt, on which main would cancel the context. main does not run here, so SIGHUP is sent too: the probe
		// stops on it, and does not count it. SIGINT is the second interrupt, and interruptingWriter sends the third.
		if r.Operation == "POST /users" && !sawCreate {
			sawCreate = true
			_ = syscall.Kill(os.Getpid(), syscall.SIGHUP)
			_ = syscall.Kill(os.Getpid(), syscall.SIGTERM)
		} else if r.Method == http.MethodDelete && !sawDelete {
			sawDelete = true
			_ = syscall.Kill(os.Getpid(), syscall.SIGINT)
		}
	})
	server.Inject(sandbox.Fault{Operation: "DELETE /users/{id}/forcedelete", Times: sandbox.EveryCall})
	o := doctorOptions{probe: true, skipConfirmation: true, getenv: os.Getenv}
	err := o.run(t.Context(), io.Discard, stderr)
	if err == nil || !strings.Contains(err.Error(), "\n  member lineworks-tf-probe-") {
		t.Errorf("the member is not named: %v", err)
	}
	select {
	case <-stderr.sawStillRemoving:
	default:
		t.Error("the second interrupt got no answer")
	}
}
