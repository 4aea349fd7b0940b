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

func doctorSandbox(t *testing.T, onRequest func(sandbox.Request)) *sandbox.Server {
	server := must(sandbox.Start(sandbox.Options{Administrator: true, OnRequest: onRequest}))
	t.Cleanup(server.Close)
	for name, value := range server.Environment() {
		t.Setenv(name, value)
	}
	for _, name := range []string{"ACCESS_TOKEN", "PRIVATE_KEY_FILE", "SCOPES"} {
		t.Setenv("LINEWORKS_"+name, "")
	}
	return server
}

func hasWrite(server *sandbox.Server) bool {
	return slices.ContainsFunc(server.Requests(), func(r sandbox.Request) bool { return r.Method != http.MethodGet && r.Path != "/token" })
}

func TestDoctorExitCodes(t *testing.T) {
	server := doctorSandbox(t, nil)
	for _, c := range []struct {
		flags, scopes, mention string
		code                   int
	}{
		{"", "directory", "enough for plan and apply", 0},
		{"", "directory.read", "fine for plan", 0},
		{"", "mail", "would stop the provider", exitFailure},
		{"--probe --yes", "directory.read", "the token is read-only", exitFailure},
		{"--yes", "directory", "without --probe", exitFailure},
	} {
		t.Setenv("LINEWORKS_SCOPES", c.scopes)
		var said strings.Builder
		code := run(t.Context(), strings.Fields("doctor "+c.flags), &said, &said)
		if code != c.code || !strings.Contains(said.String(), c.mention) || hasWrite(server) {
			t.Errorf("%+v: exit code %d, wrote %t\n%s", c, code, hasWrite(server), &said)
		}
	}
}

func TestDoctorProbesOnlyAfterYes(t *testing.T) {
	server := doctorSandbox(t, nil)
	for _, route := range []string{"/users", "/orgunits", "/directory/users/custom-properties"} {
		server.Inject(sandbox.Fault{Operation: "POST " + route, Status: http.StatusForbidden, Times: -1})
	}
	for _, typed := range []string{"", "\n", "y\n", "no\nyes\n", "yes please\n", "yes\r\n"} {
		var stdout, stderr strings.Builder
		o := doctorOptions{probe: true, getenv: os.Getenv, stdin: strings.NewReader(typed)}
		err := o.run(t.Context(), &stdout, &stderr)
		confirmed := typed == "yes\r\n"
		if err == nil || hasWrite(server) != confirmed || strings.HasPrefix(stdout.String(), "# ") != confirmed || !strings.Contains(stderr.String(), "bill") {
			t.Errorf("after %q: %v, wrote %t\nstdout: %s\nstderr: %s", typed, err, hasWrite(server), &stdout, &stderr)
		}
	}
}

// onLine interrupts this process once more when the command says that it is still at work.
type onLine struct{ seen chan struct{} }

func (w onLine) Write(line []byte) (int, error) {
	if strings.Contains(string(line), "Still removing") {
		close(w.seen)
		return len(line), syscall.Kill(os.Getpid(), syscall.SIGINT)
	}
	return len(line), nil
}

func TestDoctorNamesWhatIsLeftOnTheThirdInterrupt(t *testing.T) {
	stderr := onLine{make(chan struct{})}
	var created, erased bool
	server := doctorSandbox(t, func(r sandbox.Request) {
		// The hang-up stands in for main, which ends the context at the first interrupt.
		if r.Operation == "POST /users" && !created {
			created = true
			_ = syscall.Kill(os.Getpid(), syscall.SIGHUP)
			_ = syscall.Kill(os.Getpid(), syscall.SIGTERM)
		} else if r.Method == http.MethodDelete && !erased {
			erased = true
			_ = syscall.Kill(os.Getpid(), syscall.SIGINT)
		}
	})
	server.Inject(sandbox.Fault{Operation: "DELETE /users/{id}/forcedelete", Times: -1})
	o := doctorOptions{probe: true, yes: true, getenv: os.Getenv}
	err := o.run(t.Context(), io.Discard, stderr)
	if err == nil || !strings.Contains(err.Error(), "\n  member lineworks-tf-probe-") {
		t.Errorf("the member is not named: %v", err)
	}
	select {
	case <-stderr.seen:
	default:
		t.Error("the second interrupt got no answer")
	}
}
