// Package tftest drives real Terraform from tests, against providers that are served in the test's process.
package tftest

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-lineworks/internal/dev/tfbinary"
)

var findTerraform = sync.OnceValues(func() (string, error) { return tfbinary.Find(context.Background()) })

// Serve serves providers, by source address, until the test ends. It returns the value of TF_REATTACH_PROVIDERS.
func Serve(t *testing.T, servers map[string]tfprotov6.ProviderServer) string {
	var entries []string
	for address, server := range servers {
		ctx, cancel := context.WithCancel(context.WithoutCancel(t.Context()))
		ready, closed := make(chan *plugin.ReattachConfig, 1), make(chan struct{})
		go func() {
			err := tf6server.Serve(address, func() tfprotov6.ProviderServer { return server },
				tf6server.WithDebug(ctx, ready, closed), tf6server.WithGoPluginLogger(hclog.NewNullLogger()),
				tf6server.WithLoggingSink(t), tf6server.WithoutLogStderrOverride())
			if err != nil {
				panic(err)
			}
		}()
		t.Cleanup(func() {
			cancel()
			<-closed
		})
		config := <-ready
		entries = append(entries, fmt.Sprintf(`%q: {"Protocol": "grpc", "ProtocolVersion": 6, "Pid": %d, "Test": true, "Addr": {"Network": %q, "String": %q}}`,
			address, config.Pid, config.Addr.Network(), config.Addr.String()))
	}
	return "{" + strings.Join(entries, ", ") + "}"
}

// Command returns a Terraform command that has env for its whole environment.
func Command(t *testing.T, dir string, env []string, args ...string) *exec.Cmd {
	t.Helper()
	binary, err := findTerraform()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), binary, args...)
	cmd.Dir, cmd.Env = dir, append([]string{"TF_CLI_ARGS=-no-color", "TF_INPUT=0"}, env...)
	return cmd
}

func Run(t *testing.T, cmd *exec.Cmd, wantExitCode int) Output {
	t.Helper()
	text, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatal(err)
	}
	if got := cmd.ProcessState.ExitCode(); got != wantExitCode {
		t.Fatalf("terraform %s exited with %d, not %d:\n%s", strings.Join(cmd.Args[1:], " "), got, wantExitCode, text)
	}
	// Terraform prints this phrase when a provider breaks its rules, which no test should accept.
	return Output{T: t, Text: string(text)}.AssertLacks("bug in the provider")
}

// Output is what Terraform printed.
type Output struct {
	T    *testing.T
	Text string
}

func (o Output) WithoutLineWraps() string { return strings.Join(strings.Fields(o.Text), " ") }

func (o Output) AssertContains(phrases ...string) Output {
	o.T.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(o.WithoutLineWraps(), phrase) {
			o.T.Errorf("the output lacks %q:\n%s", phrase, o.Text)
		}
	}
	return o
}

func (o Output) AssertLacks(phrases ...string) Output {
	o.T.Helper()
	for _, phrase := range phrases {
		if strings.Contains(o.WithoutLineWraps(), phrase) {
			o.T.Errorf("the output holds %q:\n%s", phrase, o.Text)
		}
	}
	return o
}

// ReadSavedPlan returns all the files in a saved plan's zip archive, joined for searching.
func ReadSavedPlan(t *testing.T, path string) string {
	t.Helper()
	archive, err := zip.OpenReader(path)
	if err != nil {
		t.Fatal(err)
	}
	defer archive.Close()
	var all strings.Builder
	for _, file := range archive.File {
		content, err := fs.ReadFile(archive, file.Name)
		if err != nil {
			t.Fatal(err)
		}
		all.Write(content)
	}
	return all.String()
}
