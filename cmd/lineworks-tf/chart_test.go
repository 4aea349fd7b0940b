package main

import (
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/sandbox"
)

func mustRunChart(t *testing.T, wantCode int, args ...string) string {
	t.Helper()
	var out strings.Builder
	if got := run(t.Context(), append([]string{"chart"}, args...), &out, &out); got != wantCode {
		t.Fatalf("%q: exit code %d, want %d:\n%s", args, got, wantCode, &out)
	}
	return out.String()
}

func TestChartOfAPlanFile(t *testing.T) {
	t.Chdir(t.TempDir())
	const plan = `{"format_version": "1.2", "planned_values": {}}`
	if err := os.WriteFile("plan.json", []byte(plan), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args     string
		code     int
		wantText string
	}{
		{"--plan plan.json", exitSuccess, "flowchart LR\n"},
		{"--plan plan.json --format markdown", exitSuccess, "No change to the org chart: 0 teams, 0 members.\n\n```mermaid\n"},
		{"--plan plan.json --out c.HTML --title 組織図", exitSuccess, "Wrote c.HTML"},
		{"--plan plan.json --out c.HTML --root x", exitFailure, "--root: no team"},
		{"--plan plan.json --out ./plan.json", exitFailure, "would overwrite the plan"},
		{"--plan c.HTML", exitFailure, "reading c.HTML: it is not a JSON object"},
		{"--plan missing.json", exitFailure, "missing.json"},
		{"--plan=", exitUsage, "give a file"},
		{"--format svg", exitUsage, "[mermaid markdown html csv]"},
		{"--lang jp", exitUsage, "[en ja ko]"},
		{"--format csv", exitFailure, "give --plan"},
		{"--members some", exitUsage, "[all managers changed none]"},
	} {
		if output := mustRunChart(t, c.code, strings.Fields(c.args)...); !strings.Contains(output, c.wantText) {
			t.Errorf("%s: want %q in:\n%s", c.args, c.wantText, output)
		}
	}
	if page := string(must(os.ReadFile("c.HTML"))); !strings.Contains(page, "<title>組織図</title>") {
		t.Errorf("not the page:\n%s", page)
	}
}

func TestChartOfADirectoryForExcel(t *testing.T) {
	t.Chdir(t.TempDir())
	// A Review is the list of changes that lineworks_directory puts in its review attribute.
	review := must(reconcile.Review{Changes: []reconcile.Change{{Subject: reconcile.SubjectMember, Key: "E1", Name: "青木 葵", Kind: reconcile.Suspended}}}.Encode())
	plan := fmt.Sprintf(`{"format_version": "1.2", "resource_changes": [
		{"address": "lineworks_directory.a", "mode": "managed", "type": "lineworks_directory", "change": {"actions": ["update"], "after": {"review": %q}}},
		{"address": "lineworks_directory.b", "mode": "managed", "type": "lineworks_directory", "change": {"actions": ["create"], "after": {}, "after_unknown": {"review": true}}}]}`, review)
	if err := os.WriteFile("plan.json", []byte(plan), 0o600); err != nil {
		t.Fatal(err)
	}
	output := mustRunChart(t, exitSuccess, "--plan", "plan.json", "--lang", "ja", "--out", "april.csv")
	if !strings.Contains(output, "lineworks_directory.b の変更は表示できません") {
		t.Errorf("no word of the directory that is not listed:\n%s", output)
	}
	const want = "\ufeff区分,種別,対象,番号・コード,所属,項目,変更前,変更後,リソース\r\n退職（一時停止）,メンバー,青木 葵,E1,,,,,lineworks_directory.a\r\n注記,"
	if got := string(must(os.ReadFile("april.csv"))); !strings.HasPrefix(got, want) {
		t.Errorf("got %q, want it to start with %q", got, want)
	}
}

// Awkward is the sandbox's hardest behaviour for a client, and Forgiving its easiest.
func TestChartOfATenantOnlyLists(t *testing.T) {
	for name, options := range map[string]sandbox.Options{
		"awkward":      {Behaviour: sandbox.Awkward()},
		"features off": {Behaviour: sandbox.Forgiving(), LevelsOff: true, PositionsOff: true},
	} {
		t.Run(name, func(t *testing.T) {
			server := must(sandbox.Start(options))
			defer server.Close()
			for variable, value := range server.Environment() {
				t.Setenv(variable, value)
			}
			level, position, want := `"externalKey:L3"`, `"externalKey:head"`, "★ stays · 部長 · 役員"
			if options.LevelsOff {
				level, position, want = "null", "null", "★ stays\""
			}
			for _, login := range []string{"gone", "stays"} {
				if status, reply := server.CallAsAdmin(http.MethodPost, "/users", fmt.Sprintf(`{"domainId": %d, "email": "%s@example.com", "userName": {"lastName": %[2]q},
					"privateEmail": "home@example.net", "birthday": "1990-01-02", "organizations": [{"domainId": %[1]d, "primary": true, "levelId": %[3]s,
					"orgUnits": [{"orgUnitId": "externalKey:dev", "primary": true, "isManager": true, "positionId": %[4]s}]}]}`, sandbox.DomainID, login, level, position)); status/100 != 2 {
					t.Fatalf("%d %s", status, reply)
				}
			}
			if err := server.Overwrite("/users/gone@example.com", `{"isPending": false}`); err != nil { // As if they had logged in.
				t.Fatal(err)
			}
			server.CallAsAdmin(http.MethodDelete, "/users/gone@example.com", "")
			output := mustRunChart(t, exitSuccess) + mustRunChart(t, exitSuccess, "--format", "html")
			if !strings.Contains(output, "<b>開発部</b><br/>"+want) || strings.Contains(output, "gone") ||
				strings.Contains(output, "home@") || strings.Contains(output, "1990") {
				t.Errorf("want %q, and nothing deleted or private, in:\n%s", want, output)
			}
			for _, request := range server.Requests() {
				if op := request.Operation; op != "POST /token" && op != "GET /users" && op != "GET /orgunits" {
					t.Errorf("sent %s", op)
				}
			}
		})
	}
}
