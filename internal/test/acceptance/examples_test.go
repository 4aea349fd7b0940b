package acceptance

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// examples returns the content of the files under examples/ that match a pattern.
func (r *run) examples(pattern string) string {
	r.Helper()
	files, err := filepath.Glob(filepath.Join("../../../examples", pattern))
	if err != nil || len(files) == 0 {
		r.Fatalf("no example matches %s (%v)", pattern, err)
	}
	var all strings.Builder
	for _, file := range files {
		content, err := os.ReadFile(file)
		r.must(err)
		all.Write(content)
	}
	return all.String()
}

func TestTheReferencePagesExamplesWork(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.write("versions.tf", r.examples("provider/provider.tf"))
	resources := r.examples("resources/*/resource.tf")
	r.apply(resources)
	r.write("staff.csv", r.examples("data-sources/*/staff.csv"))
	r.write("teams.csv", r.examples("data-sources/*/teams.csv"))
	// This provider runs in the test's process, and so not in Terraform's directory.
	dataSources := strings.ReplaceAll(r.examples("data-sources/*/data-source.tf"), "${path.module}", filepath.ToSlash(r.dir))
	r.apply(resources+dataSources).Says(`"開発部", "人事部"`, `"mio.kondo@example.com" = 12`,
		`"aoi.nakamura@example.com" = "2010-04-01"`, `leavers = tolist([ "0103", ])`, `"west" = "sales"`)

	for line := range strings.Lines(r.examples("resources/*/import.sh")) {
		if words := strings.Fields(strings.ReplaceAll(line, "'", "")); len(words) > 0 && words[0] == "terraform" {
			r.terraform(0, "state", "rm", words[2])
			r.terraform(0, words[1:]...)
		}
	}
	r.plansEmpty()
}
