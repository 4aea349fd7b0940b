package upgrades

import (
	"encoding/json"
	"flag"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-lineworks/internal/dev/tfbinary"
	"terraform-provider-lineworks/internal/engine/settings"
	"terraform-provider-lineworks/internal/provider"
	"terraform-provider-lineworks/internal/sandbox"
	crmsandbox "terraform-provider-lineworks/internal/sandbox/superoffice"
	superoffice "terraform-provider-lineworks/internal/superoffice/provider"
	"terraform-provider-lineworks/internal/test/tftest"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

// A fixture is a folder with a configuration, the state that an earlier version wrote for it, and the writes that it sent, from which the servers
// are rebuilt. None is ever rewritten. It may also have the objects that the tenant held beforehand, each with the path of its collection.
const (
	seedsFile   = "seeds.jsonl"
	fixturesDir = "testdata/state"
	stateFile   = "state.json"
	writesFile  = "writes.jsonl"
)

var (
	recordFlag     = flag.Bool("record", false, "write the state of each fixture that has only a main.tf")
	recordWithFlag = flag.String("record.with", "", "a folder with a built LINE WORKS provider to record with, in place of this code")
	moduleDirFlag  = flag.String("record.module", "../../../modules/org-chart", "the folder of the module to record with")
)

// Terraform's exit codes.
const exitSuccess, exitFailure = 0, 1

// writeRequest is a line of a fixture's writes or seeds. CRM is true for a request to SuperOffice, and false for one to LINE WORKS.
type writeRequest struct {
	CRM          bool `json:",omitempty"`
	Method, Path string
	Body         json.RawMessage `json:",omitempty"`
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// readFiles joins the files that match a pattern.
func readFiles(t *testing.T, pattern string) string {
	t.Helper()
	var text strings.Builder
	for _, file := range must(filepath.Glob(pattern)) {
		text.Write(must(os.ReadFile(file)))
	}
	return text.String()
}

// workspace is a copy of a fixture, with fresh servers.
type workspace struct {
	*testing.T
	fixtureDir, dir string
	tenant          *sandbox.Server
	superOffice     *crmsandbox.Server
	env             []string
	// provider is nil when -record.with names a built provider.
	provider *tftest.PlanOrderingProvider
}

func newWorkspace(t *testing.T, fixture string) *workspace {
	w := &workspace{
		T: t, fixtureDir: fixture, dir: t.TempDir(),
		tenant: must(sandbox.Start(sandbox.Options{})), superOffice: must(crmsandbox.Start(crmsandbox.Options{})),
	}
	t.Cleanup(w.tenant.Close)
	t.Cleanup(w.superOffice.Close)
	w.writeFile(filepath.Join(w.dir, "main.tf"), readFiles(t, filepath.Join(fixture, "main.tf")))
	if err := os.CopyFS(filepath.Join(w.dir, "org-chart"), os.DirFS(*moduleDirFlag)); err != nil {
		t.Fatal(err)
	}
	getenv := func(name string) string { return w.tenant.Environment()[name] + w.superOffice.Environment()[name] }
	// fastpath.NewServer serves a provider, bypassing the plugin framework for the most frequent calls.
	servers := map[string]tfprotov6.ProviderServer{superoffice.Address: fastpath.NewServer(&superoffice.Provider{Getenv: getenv})}
	config := ""
	if *recordWithFlag == "" {
		w.provider = &tftest.PlanOrderingProvider{ProviderServer: fastpath.NewServer(&provider.Provider{Getenv: getenv}), T: t}
		servers[settings.SourceAddress] = w.provider
	} else {
		config = tfbinary.DevOverride(settings.SourceAddress, *recordWithFlag)
		for name, value := range w.tenant.Environment() {
			w.env = append(w.env, name+"="+value)
		}
	}
	w.writeFile(filepath.Join(w.dir, "terraformrc"), config)
	w.env = append(w.env, "CHECKPOINT_DISABLE=1", "HOME="+w.dir, "TF_CLI_CONFIG_FILE="+filepath.Join(w.dir, "terraformrc"), "TF_REATTACH_PROVIDERS="+tftest.Serve(t, servers))
	w.mustRunTerraform("get")
	for _, seed := range w.loadRequests(seedsFile) {
		if err := w.tenant.Seed(seed.Path, string(seed.Body)); err != nil {
			t.Fatal(err)
		}
	}
	return w
}

// loadRequests reads one of the fixture's files that have a JSON object on each line.
func (w *workspace) loadRequests(name string) []writeRequest {
	var all []writeRequest
	for line := range strings.Lines(readFiles(w.T, filepath.Join(w.fixtureDir, name))) {
		var entry writeRequest
		if err := json.Unmarshal([]byte(line), &entry); err != nil {
			w.Fatal(err)
		}
		all = append(all, entry)
	}
	return all
}

func (w *workspace) writeFile(path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		w.Fatal(err)
	}
}

func (w *workspace) mustRunTerraform(args ...string) tftest.Output {
	w.Helper()
	return tftest.Run(w.T, tftest.Command(w.T, w.dir, w.env, args...), exitSuccess)
}

func (w *workspace) mustFailTerraform(args ...string) tftest.Output {
	w.Helper()
	return tftest.Run(w.T, tftest.Command(w.T, w.dir, w.env, args...), exitFailure)
}

func (w *workspace) receivedWrites() []writeRequest {
	var writes []writeRequest
	for _, r := range w.tenant.Requests() {
		if r.Method != http.MethodGet && r.Path != "/token" {
			writes = append(writes, writeRequest{Method: r.Method, Path: r.Path, Body: r.Body})
		}
	}
	for _, r := range w.superOffice.Requests() {
		if _, path, _ := strings.Cut(r.URL.Path, "/api/v1"); r.Method != http.MethodGet {
			writes = append(writes, writeRequest{CRM: true, Method: r.Method, Path: path, Body: r.Body})
		}
	}
	return writes
}

// assertWrites requires exactly these writes since it was last called, in any order, each as "METHOD path body".
func (w *workspace) assertWrites(want ...string) {
	w.Helper()
	var got []string
	for _, sent := range w.receivedWrites() {
		got = append(got, strings.TrimSpace(fmt.Sprintf("%s %s %s", sent.Method, sent.Path, sent.Body)))
	}
	if diff := cmp.Diff(slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(got))); diff != "" {
		w.Errorf("writes (-want +got):\n%s", diff)
	}
	w.tenant.ClearRequests()
}

// replaceInConfig replaces a text that the configuration has once.
func (w *workspace) replaceInConfig(old, replacement string) {
	w.Helper()
	path := filepath.Join(w.dir, "main.tf")
	config := readFiles(w.T, path)
	if count := strings.Count(config, old); count != 1 {
		w.Fatalf("main.tf has %q %d times", old, count)
	}
	w.writeFile(path, strings.Replace(config, old, replacement, 1))
}

func (w *workspace) recordFixture() {
	// The servers number objects in the order of their creation.
	w.mustRunTerraform("apply", "-auto-approve", "-parallelism=1")
	var lines strings.Builder
	for _, sent := range w.receivedWrites() {
		fmt.Fprintf(&lines, "%s\n", must(json.Marshal(sent)))
	}
	w.writeFile(filepath.Join(w.fixtureDir, writesFile), lines.String())
	w.writeFile(filepath.Join(w.fixtureDir, stateFile), readFiles(w.T, filepath.Join(w.dir, "terraform.tfstate")))
}

// restoreRecordedStateAndServers replays the recorded writes with CallAsAdmin, which keeps them out of the servers' request logs.
func (w *workspace) restoreRecordedStateAndServers() {
	w.writeFile(filepath.Join(w.dir, "terraform.tfstate"), readFiles(w.T, filepath.Join(w.fixtureDir, stateFile)))
	for _, sent := range w.loadRequests(writesFile) {
		if sent.CRM {
			must(w.superOffice.CallAsAdmin(sent.Method, sent.Path, string(sent.Body)))
		} else if status, reply := w.tenant.CallAsAdmin(sent.Method, sent.Path, string(sent.Body)); status/100 != 2 {
			w.Fatalf("%s %s answered %s", sent.Method, sent.Path, reply)
		}
	}
}

func TestEarlierStateOpensAndPlansEmpty(t *testing.T) {
	for _, fixture := range must(os.ReadDir(fixturesDir)) {
		t.Run(fixture.Name(), func(t *testing.T) {
			t.Parallel()
			w := newWorkspace(t, filepath.Join(fixturesDir, fixture.Name()))
			if *recordFlag && readFiles(t, filepath.Join(w.fixtureDir, stateFile)) == "" {
				w.recordFixture()
				return
			}
			w.restoreRecordedStateAndServers()
			w.mustRunTerraform("plan", "-detailed-exitcode", "-refresh=false")
			w.mustRunTerraform("plan", "-detailed-exitcode")
		})
	}
}

func TestTheFixturesHoldEveryResource(t *testing.T) {
	states := readFiles(t, fixturesDir+"/*/"+stateFile)
	for _, p := range []fastpath.Provider{provider.New("test"), superoffice.New("test")} {
		for name := range must(fastpath.NewServer(p).GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})).ResourceSchemas {
			if !strings.Contains(states, fmt.Sprintf(`"type": %q`, name)) {
				t.Errorf("no fixture has a %s. Add a folder with a main.tf to %s, and run: go test ./internal/test/upgrades -run Earlier -record", name, fixturesDir)
			}
		}
	}
}
