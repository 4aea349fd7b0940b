package main

import (
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestExport(t *testing.T) {
	server, err := sandbox.Start(sandbox.Options{WithSuperAdministrator: true})
	if err != nil {
		t.Fatal(err)
	}
	defer server.Close()
	for name, value := range server.Environment() {
		t.Setenv(name, value)
	}
	dir := filepath.Join(t.TempDir(), "my tenant")
	for _, c := range []struct {
		args           []string
		code           int
		stdout, stderr string
	}{
		{[]string{"--format", "yaml", "--out", dir}, exitUsage, "", "use hcl, directory or files"},
		{[]string{"--include", "groups,pets", "--out", dir}, exitUsage, "", `"pets" is none of`},
		{[]string{"--format", "files"}, exitFailure, "", "--out is required"},
		{[]string{"--include", "group", "--include=birthday", "--out", dir}, exitSuccess, "--include private-addresses.\n\nNext, with the same LINEWORKS_* variables set:\n\n  cd '" + dir + "'\n", "members: 1"},
		{[]string{"--format", "directory", "--out", t.TempDir()}, exitSuccess, "terraform plan    # 1 to add, 0 to change, 0 to destroy\n", "members: 1"},
		{[]string{"--out", dir}, exitFailure, "", "overwrites nothing"},
	} {
		var stdout, stderr strings.Builder
		code := run(t.Context(), append([]string{"export"}, c.args...), &stdout, &stderr)
		if code != c.code || !strings.Contains(stdout.String(), c.stdout) || !strings.Contains(stderr.String(), c.stderr) {
			t.Errorf("%q: exit code %d, want %d\nstdout: %s\nstderr: %s", c.args, code, c.code, &stdout, &stderr)
		}
	}
}
