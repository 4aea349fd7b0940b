package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"strings"
	"testing"
)

func TestSandboxServesSuperOfficeAndLogsNoPassword(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	printed, stdout := io.Pipe()
	var stderr strings.Builder
	done := make(chan int, 1)
	go func() {
		done <- run(ctx, []string{"sandbox"}, stdout, &stderr)
		stdout.Close()
	}()
	env := map[string]string{}
	for lines := bufio.NewScanner(printed); len(env) < 3 && lines.Scan(); {
		if assignment, ok := strings.CutPrefix(lines.Text(), "export SUPEROFFICE_"); ok {
			name, value, _ := strings.Cut(assignment, "=")
			env[name] = strings.Trim(value, "'")
		}
	}
	request := must(http.NewRequest(http.MethodPost, env["URL"]+"/Agents/User/SetPassword", strings.NewReader(`{"AssociateId": 1, "Password": "long enough"}`)))
	request.SetBasicAuth(env["USERNAME"], env["PASSWORD"])
	request.Header.Set("Content-Type", "application/json")
	must(http.DefaultClient.Do(request)).Body.Close()
	interrupt()
	<-done
	if want := `POST /api/v1/Agents/User/SetPassword 200 {"AssociateId":1,"Password":"***"}` + "\n"; stderr.String() != want {
		t.Errorf("the log is\n%swant\n%s", &stderr, want)
	}
}
