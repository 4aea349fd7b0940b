package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-lineworks/internal/roster"
	"terraform-provider-lineworks/internal/sandbox"
)

type companySize struct{ members, teams int }

// startSeededSandbox starts a sandbox with a company of the given size. Each member is in two teams and has a manager.
func startSeededSandbox(t testing.TB, options sandbox.Options, size companySize) *sandbox.Server {
	t.Helper()
	server, err := sandbox.Start(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	for i := range size.teams {
		err = errors.Join(err, server.Seed("/orgunits", fmt.Sprintf(`{"orgUnitId": "t%d", "orgUnitName": "第%d課", "displayOrder": 1}`, i, i/2)))
	}
	for i := range size.members {
		err = errors.Join(err, server.Seed("/users", fmt.Sprintf(`{"userId": "u%[1]d", "email": "m%[1]d@example.com", "userName": {"lastName": "山田", "firstName": "花子"},
			"telephone": "03-%04[1]d", "aliasEmails": ["a%[1]d@example.com", "b%[1]d@example.com"], "customProperties": {"floors": [1, 2, 3], "desk": %[1]d},
			"relations": [{"relationUserId": "u%[2]d", "relationName": "Manager"}, {"relationUserId": "u0", "relationName": "Mentor"}],
			"organizations": [{"domainId": %[3]d, "primary": true, "orgUnits": [{"orgUnitId": "t%[4]d", "primary": true}, {"orgUnitId": "t%[5]d"}]}]}`,
			i, i/8, sandbox.DomainID, i%size.teams, (i+1)%size.teams)))
	}
	if err != nil {
		t.Fatal(err)
	}
	return server
}

func optionsFor(server *sandbox.Server, format Format, dir string) Options {
	environment := server.Environment()
	return Options{Format: format, Dir: dir, Progress: io.Discard, Getenv: func(name string) string { return environment[name] }}
}

func readAllFiles(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	if err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		var data []byte
		if err == nil && !entry.IsDir() {
			data, err = os.ReadFile(filepath.Join(dir, name))
		}
		files[name] = string(data)
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return files
}

func TestAnExportReadsFewPagesRepeatsItselfAndHoldsNoSecret(t *testing.T) {
	for _, format := range Formats {
		server := startSeededSandbox(t, sandbox.Options{NoReadyMadeObjects: true, Behaviour: sandbox.Awkward()}, companySize{members: 250, teams: 40})
		var exports []map[string]string
		for range 2 {
			server.ClearRequests()
			dir := t.TempDir()
			if _, err := Run(t.Context(), optionsFor(server, format, dir)); err != nil {
				t.Fatal(err)
			}
			exports = append(exports, readAllFiles(t, dir))
		}
		if diff := cmp.Diff(exports[0], exports[1]); diff != "" {
			t.Errorf("%s: two exports differ:\n%s", format, diff)
		}
		if count := len(server.Requests()); count > 20 {
			t.Errorf("%s: %d requests", format, count)
		}
		for _, request := range server.Requests() {
			if request.Method != http.MethodGet && request.Operation != "POST /token" {
				t.Errorf("%s: sent %s", format, request.Operation)
			}
		}
		for name, value := range server.Environment() {
			if name != "LINEWORKS_DOMAIN_ID" && strings.Contains(fmt.Sprint(exports[0]), value) {
				t.Errorf("%s: the export holds %s", format, name)
			}
		}
	}
}

// "Joined" means that the exported files would become part of a configuration or a state that is already in the directory.
func TestNothingIsOverwrittenOrJoined(t *testing.T) {
	server := startSeededSandbox(t, sandbox.Options{}, companySize{members: 1, teams: 2})
	for _, name := range []string{"main.tf", "other.tf.json", "Staff.CSV", "terraform.tfstate", "modules/org-chart/x"} {
		dir := t.TempDir()
		if _, err := writeAll(t.Context(), dir, map[string][]byte{name: []byte("mine")}); err != nil {
			t.Fatal(err)
		}
		before := readAllFiles(t, dir)
		if _, err := Run(t.Context(), optionsFor(server, CSVWithModule, dir)); err == nil || !strings.Contains(err.Error(), "overwrites nothing") {
			t.Errorf("%s: %v", name, err)
		}
		if diff := cmp.Diff(before, readAllFiles(t, dir)); diff != "" || len(server.Requests()) > 0 {
			t.Errorf("%s: %d requests, and the directory changed by:\n%s", name, len(server.Requests()), diff)
		}
	}
}

func TestAFailedWriteLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "z"), []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := writeAll(t.Context(), dir, map[string][]byte{"a": nil, "b/c/d": nil, "z": nil}); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v", err)
	}
	if diff := cmp.Diff(map[string]string{".": "", "z": "mine"}, readAllFiles(t, dir)); diff != "" {
		t.Error(diff)
	}
}

// cancelOnProgress is a progress writer that cancels the export once the tenant has been read.
type cancelOnProgress struct{ cancel func() }

func (c cancelOnProgress) Write(line []byte) (int, error) {
	if strings.HasPrefix(string(line), "Checking") {
		c.cancel()
	}
	return len(line), nil
}

func TestAnInterruptLeavesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	parent := t.TempDir()
	options := optionsFor(startSeededSandbox(t, sandbox.Options{}, companySize{members: 1, teams: 2}), CSVWithModule, filepath.Join(parent, "new", "export"))
	options.Progress = cancelOnProgress{cancel}
	if _, err := Run(ctx, options); !errors.Is(err, context.Canceled) || len(readAllFiles(t, parent)) != 1 {
		t.Errorf("got %v and %q", err, readAllFiles(t, parent))
	}
}

func BenchmarkExport5000Members(b *testing.B) {
	server := startSeededSandbox(b, sandbox.Options{RateLimit: 1 << 20}, companySize{members: 5000, teams: 200})
	for _, format := range Formats {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				server.ClearRequests()
				if _, err := Run(b.Context(), optionsFor(server, format, b.TempDir())); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(len(server.Requests())), "requests")
		})
	}
}

func TestEveryCellIsExactOrUnmanaged(t *testing.T) {
	texts := []string{
		"", "plain", " x", "a\nb", "a\r\nb", "a;b", "=1", "+81 3", "'7", "007", "7", "-", "#N/A", "1E+5", "ｱｲ", "０３", "\ufa10", "\x01", "合計", "※", `"`, "a,b", "2020-02-30", "R2.4.1",
	}
	fields := []string{"external_key", "employee_number", "nick_name", "telephone", "location", "task", "hired_date", "locale", "last_name", "first_name", "phonetic_last_name"}
	random := rand.New(rand.NewPCG(1, 2))
	s := &staffSheet{columns: (&exportJob{domainObjects: &domainObjects{}}).allStaffColumns()}
	var original []roster.User
	for i := range 200 {
		r := &staffRow{User: placeholderUser(i)}
		for _, field := range fields {
			*roster.TextFieldAccessor(field)(&r.User) = texts[random.IntN(len(texts))]
		}
		s.rows, original = append(s.rows, r), append(original, r.User)
	}
	if err := s.markUnreadableCellsUnmanaged(); err != nil {
		t.Fatal(err)
	}
	read, ok := s.roundTrip(s.columns)
	if !ok {
		t.Fatal("the file does not read")
	}
	for i, r := range s.rows {
		for _, field := range fields {
			want, got, unmanaged := *roster.TextFieldAccessor(field)(&original[i]), *roster.TextFieldAccessor(field)(&read[i]), slices.Contains(r.unmanaged, column(field))
			if got != want && !unmanaged || unmanaged && field == "task" && slices.Contains([]string{"plain", "=1", "007", "a;b", "a\nb"}, want) {
				t.Errorf("%s %q reads as %q, and unmanaged is %t", field, want, got, unmanaged)
			}
		}
	}
}
