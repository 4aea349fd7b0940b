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

// A fixture is a folder with a configuration, the state that an earlier version wrote for it, and
// the writes that it sent, from which the servers are rebuilt. None is ever rewritten.
// It may also have the objects that the tenant held beforehand, each with the path of its collection.
const (
	seedsFile  = "seeds.jsonl"
	fixtures   = "testdata/state"
	stateFile  = "state.json"
	writesFile = "writes.jsonl"
)

var (
	record     = flag.Bool("record", false, "write the state of each fixture that has only a main.tf")
	recordWith = flag.String("record.with", "", "a folder with a built LINE WORKS provider to record with, in place of this code")
	module     = flag.String("record.module", "../../../modules/org-chart", "the folder of the module to record with")
)

type write struct {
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

// content joins the files that match a pattern.
func content(t *testing.T, pattern string) string {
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
	fixture, dir string
	tenant       *sandbox.Server
	crm          *crmsandbox.Server
	env          []string
	// provider is nil while recording with a built one.
	provider *tftest.PlanOrder
}

func open(t *testing.T, fixture string) *workspace {
	w := &workspace{T: t, fixture: fixture, dir: t.TempDir(), tenant: must(sandbox.Start(sandbox.Options{})), crm: must(crmsandbox.Start(crmsandbox.Options{}))}
	t.Cleanup(w.tenant.Close)
	t.Cleanup(w.crm.Close)
	w.save(filepath.Join(w.dir, "main.tf"), content(t, filepath.Join(fixture, "main.tf")))
	if err := os.CopyFS(filepath.Join(w.dir, "org-chart"), os.DirFS(*module)); err != nil {
		t.Fatal(err)
	}
	getenv := func(name string) string { return w.tenant.Environment()[name] + w.crm.Environment()[name] }
	servers := map[string]tfprotov6.ProviderServer{superoffice.Address: fastpath.NewServer(&superoffice.Provider{Getenv: getenv})}
	config := ""
	if *recordWith == "" {
		w.provider = &tftest.PlanOrder{ProviderServer: fastpath.NewServer(&provider.Provider{Getenv: getenv}), T: t}
		servers[settings.Address] = w.provider
	} else {
		config = tfbinary.DevOverride(settings.Address, *recordWith)
		for name, value := range w.tenant.Environment() {
			w.env = append(w.env, name+"="+value)
		}
	}
	w.save(filepath.Join(w.dir, "terraformrc"), config)
	w.env = append(w.env, "CHECKPOINT_DISABLE=1", "HOME="+w.dir, "TF_CLI_CONFIG_FILE="+filepath.Join(w.dir, "terraformrc"), "TF_REATTACH_PROVIDERS="+tftest.Serve(t, servers))
	w.terraform("get")
	for _, seed := range w.load(seedsFile) {
		if err := w.tenant.Seed(seed.Path, string(seed.Body)); err != nil {
			t.Fatal(err)
		}
	}
	return w
}

// load reads one of the fixture's files that have a JSON object on each line.
func (w *workspace) load(name string) []write {
	var all []write
	for line := range strings.Lines(content(w.T, filepath.Join(w.fixture, name))) {
		var entry write
		if err := json.Unmarshal([]byte(line), &entry); err != nil {
			w.Fatal(err)
		}
		all = append(all, entry)
	}
	return all
}

func (w *workspace) save(path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		w.Fatal(err)
	}
}

func (w *workspace) terraform(args ...string) tftest.Output {
	w.Helper()
	return tftest.Run(w.T, tftest.Command(w.T, w.dir, w.env, args...), 0)
}

func (w *workspace) terraformFails(args ...string) tftest.Output {
	w.Helper()
	return tftest.Run(w.T, tftest.Command(w.T, w.dir, w.env, args...), 1)
}

func (w *workspace) writes() []write {
	var writes []write
	for _, r := range w.tenant.Requests() {
		if r.Method != http.MethodGet && r.Path != "/token" {
			writes = append(writes, write{false, r.Method, r.Path, r.Body})
		}
	}
	for _, r := range w.crm.Requests() {
		if _, path, _ := strings.Cut(r.URL.Path, "/api/v1"); r.Method != http.MethodGet {
			writes = append(writes, write{true, r.Method, path, r.Body})
		}
	}
	return writes
}

// wrote requires exactly these writes since it was last called, in any order, each as "METHOD path body".
func (w *workspace) wrote(want ...string) {
	w.Helper()
	var got []string
	for _, sent := range w.writes() {
		got = append(got, strings.TrimSpace(fmt.Sprintf("%s %s %s", sent.Method, sent.Path, sent.Body)))
	}
	if diff := cmp.Diff(slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(got))); diff != "" {
		w.Errorf("writes (-want +got):\n%s", diff)
	}
	w.tenant.ClearRequests()
}

// edit replaces a text that the configuration has once.
func (w *workspace) edit(old, replacement string) {
	w.Helper()
	path := filepath.Join(w.dir, "main.tf")
	config := content(w.T, path)
	if count := strings.Count(config, old); count != 1 {
		w.Fatalf("main.tf has %q %d times", old, count)
	}
	w.save(path, strings.Replace(config, old, replacement, 1))
}

func (w *workspace) record() {
	// The servers number objects in the order of their creation.
	w.terraform("apply", "-auto-approve", "-parallelism=1")
	var lines strings.Builder
	for _, sent := range w.writes() {
		fmt.Fprintf(&lines, "%s\n", must(json.Marshal(sent)))
	}
	w.save(filepath.Join(w.fixture, writesFile), lines.String())
	w.save(filepath.Join(w.fixture, stateFile), content(w.T, filepath.Join(w.dir, "terraform.tfstate")))
}

// restore gives the servers and the working directory what they held when the fixture was recorded.
func (w *workspace) restore() {
	w.save(filepath.Join(w.dir, "terraform.tfstate"), content(w.T, filepath.Join(w.fixture, stateFile)))
	for _, sent := range w.load(writesFile) {
		if sent.CRM {
			must(w.crm.Console(sent.Method, sent.Path, string(sent.Body)))
		} else if status, reply := w.tenant.Console(sent.Method, sent.Path, string(sent.Body)); status/100 != 2 {
			w.Fatalf("%s %s answered %s", sent.Method, sent.Path, reply)
		}
	}
}

func TestEarlierStateOpensAndPlansEmpty(t *testing.T) {
	for _, fixture := range must(os.ReadDir(fixtures)) {
		t.Run(fixture.Name(), func(t *testing.T) {
			t.Parallel()
			w := open(t, filepath.Join(fixtures, fixture.Name()))
			if *record && content(t, filepath.Join(w.fixture, stateFile)) == "" {
				w.record()
				return
			}
			w.restore()
			w.terraform("plan", "-detailed-exitcode", "-refresh=false")
			w.terraform("plan", "-detailed-exitcode")
		})
	}
}

func TestTheFixturesHoldEveryResource(t *testing.T) {
	states := content(t, fixtures+"/*/"+stateFile)
	for _, p := range []fastpath.Provider{provider.New("test"), superoffice.New("test")} {
		for name := range must(fastpath.NewServer(p).GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})).ResourceSchemas {
			if !strings.Contains(states, fmt.Sprintf(`"type": %q`, name)) {
				t.Errorf("no fixture has a %s. Add a folder with a main.tf to %s, and run: go test ./internal/test/upgrades -run Earlier -record", name, fixtures)
			}
		}
	}
}
