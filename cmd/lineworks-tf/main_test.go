package main

import (
	"bufio"
	"context"
	"encoding/base64"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestUsage(t *testing.T) {
	directory := t.TempDir()
	for _, c := range []struct {
		args     []string
		code     int
		wantText string
	}{
		{[]string{"version"}, exitSuccess, "lineworks-tf dev\n"},
		{[]string{"--help"}, exitSuccess, "sandbox"},
		{[]string{"help", "sandbox"}, exitSuccess, "-env-file path"},
		{nil, exitUsage, "Commands:"},
		{[]string{"serve"}, exitUsage, `unknown command "serve"`},
		{[]string{"sandbox", "now"}, exitUsage, `unexpected argument "now"`},
		{[]string{"sandbox", "--port=1"}, exitUsage, "-port"},
		{[]string{"sandbox", "--profile", "strict"}, exitUsage, "use forgiving or awkward"},
		{[]string{"sandbox", "--sample", "--empty"}, exitFailure, "give one"},
		{[]string{"sandbox", "--fault-rate", "10"}, exitFailure, "from 0 to 1, not 10"},
		{[]string{"sandbox", "--fault-rate", "0.1", "--faults", "lag,slow"}, exitFailure, `"slow" is not a fault: use any of [throttled `},
		{[]string{"sandbox", "--faults", "lag"}, exitFailure, "without --fault-rate"},
		{[]string{"sandbox", "--fault-seed", "7"}, exitFailure, "without --fault-rate"},
		{[]string{"sandbox", "--fault-seed", "-1"}, exitUsage, `invalid value "-1" for flag -fault-seed`},
		{[]string{"sandbox", "--latency", "200"}, exitUsage, "such as 200ms"},
		{[]string{"sandbox", "--latency", "-1s"}, exitFailure, "latency cannot be negative"},
		{[]string{"sandbox", "--listen", ":-1"}, exitFailure, "not a loopback address"},
		{[]string{"sandbox", "--superoffice-listen", ":-1"}, exitFailure, "not a loopback address"},
		{[]string{"sandbox", "--env-file", directory}, exitFailure, "not a regular file"},
		{[]string{"sandbox", "--env-file", filepath.Join(directory, "missing", "env")}, exitFailure, "writing"},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		var stdout, stderr strings.Builder
		code := run(ctx, c.args, &stdout, &stderr)
		output, otherStream := stdout.String(), stderr.String()
		if c.code != exitSuccess {
			output, otherStream = otherStream, output
		}
		if code != c.code || !strings.Contains(output, c.wantText) || otherStream != "" {
			t.Errorf("%q: exit code %d, want %d with %q\nstdout: %s\nstderr: %s", c.args, code, c.code, c.wantText, &stdout, &stderr)
		}
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// logOfSandboxSession serves a sandbox, creates a member with the credentials that a shell reads from the file, and returns the log.
func logOfSandboxSession(t *testing.T, flags ...string) string {
	t.Helper()
	envFile := filepath.Join(t.TempDir(), "env")
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	printed, stdout := io.Pipe()
	var stderr strings.Builder
	exitCode := make(chan int, 1)
	go func() {
		exitCode <- run(ctx, append([]string{"sandbox", "--env-file", envFile}, flags...), stdout, &stderr)
		stdout.Close()
	}()
	output := bufio.NewReader(printed)
	must(output.Peek(1))

	createMember(t, func(name string) string {
		return string(must(exec.Command("sh", "-c", `. "$0" && printf %s "$LINEWORKS_`+name+`"`, envFile).Output()))
	})

	interrupt()
	if all := string(must(io.ReadAll(output))); all != string(must(os.ReadFile(envFile))) || strings.Count(all, "\n") != 12 || strings.Count(all, "export LINEWORKS_") != 9 {
		t.Errorf("standard output is not the file's twelve lines:\n%s", all)
	}
	if mode := must(os.Stat(envFile)).Mode(); mode != 0o600 {
		t.Errorf("the file has mode %v", mode)
	}
	if code := <-exitCode; code != exitSuccess {
		t.Errorf("exit code %d", code)
	}
	return stderr.String()
}

func createMember(t *testing.T, env func(string) string) {
	t.Helper()
	key := must(jwt.ParseRSAPrivateKeyFromPEM(must(base64.StdEncoding.DecodeString(env("PRIVATE_KEY")))))
	now := time.Now().Unix()
	claims := jwt.MapClaims{"iss": env("CLIENT_ID"), "sub": env("SERVICE_ACCOUNT"), "iat": now, "exp": now + 600}
	granted := must(http.PostForm(env("TOKEN_URL"), url.Values{
		"grant_type": {"urn:ietf:params:oauth:grant-type:jwt-bearer"},
		"assertion":  {must(jwt.NewWithClaims(jwt.SigningMethodRS256, claims).SignedString(key))},
		"client_id":  {env("CLIENT_ID")}, "client_secret": {env("CLIENT_SECRET")}, "scope": {"user"},
	}))
	defer granted.Body.Close()
	var token sandbox.Object
	if err := token.UnmarshalJSON(must(io.ReadAll(granted.Body))); err != nil {
		t.Fatal(err)
	}

	request := must(http.NewRequest(http.MethodPost, env("API_URL")+"/users", strings.NewReader(
		`{"domainId": `+env("DOMAIN_ID")+`, "email": "mori@example.com", "userExternalKey": "1", "userName": {"lastName": "森"},
		"customProperties": {"desk": 1}}`)))
	request.Header.Set("Authorization", "Bearer "+token["access_token"].(string))
	request.Header.Set("Content-Type", "application/json")
	must(http.DefaultClient.Do(request)).Body.Close()
}

func TestSandboxServesUntilInterrupted(t *testing.T) {
	logged := func(status string) string {
		return "POST /token 200\nPOST /users " + status +
			` {"domainId":10000001,"email":"mori@example.com","userExternalKey":"1","userName":{"lastName":"森"},"customProperties":{"desk":1}}` + "\n"
	}
	for flags, want := range map[string]string{
		"":                        logged("400"),
		"--sso":                   logged("201"),
		"--sso --profile awkward": logged("200"),
		"--sso --sample":          logged("400"),
		"--sso --empty":           logged("400"),
		"--sso --latency 1ms --fault-rate 1 --fault-seed 7 --faults lag,endless-cursor": logged("201 [lag]"),
		"--quiet": "",
	} {
		if got := logOfSandboxSession(t, strings.Fields(flags)...); got != want {
			t.Errorf("with %q the log is\n%swant\n%s", flags, got, want)
		}
	}
}

func TestLogLineHoldsNoPassword(t *testing.T) {
	for body, want := range map[string]string{
		`{"passwordConfig": {"password" : "a\"b,c", "changePasswordAtNextLogin": true}}`: `{"passwordConfig":{"password":"***","changePasswordAtNextLogin":true}}`,
		`{"task":"a","Password":12345678}`:                                               `{"task":"a","Password":"***"}`,
		`{"password":"abc`:                                                               `(16 bytes, not JSON)`,
	} {
		got := logLine(sandbox.Request{Method: http.MethodPost, Path: "/a\nb", Status: 400, Body: []byte(body)})
		if want = `POST /a\nb 400 ` + want; got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
