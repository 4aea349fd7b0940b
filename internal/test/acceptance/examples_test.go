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
	// The directory's example needs the sample company, and has the next test.
	singles := func(file string) string {
		return strings.Replace(r.examples("resources/*/"+file), r.examples("resources/lineworks_directory/"+file), "", 1)
	}
	resources := singles("resource.tf")
	r.apply(resources)
	r.write("staff.csv", r.examples("data-sources/*/staff.csv"))
	r.write("teams.csv", r.examples("data-sources/*/teams.csv"))
	// This provider runs in the test's process, and so not in Terraform's directory.
	dataSources := strings.ReplaceAll(r.examples("data-sources/*/data-source.tf"), "${path.module}", filepath.ToSlash(r.dir))
	r.apply(resources+dataSources).Says(`"開発部", "人事部"`, `"mio.kondo@example.com" = 12`,
		`"aoi.nakamura@example.com" = "2010-04-01"`, `leavers = tolist([ "0103", ])`, `"west" = "sales"`)

	r.importAgain(singles("import.sh"))
	r.plansEmpty()
}

func TestTheDirectorysReferenceExampleWorks(t *testing.T) {
	r := start(t, sandbox.Options{Empty: true, Administrator: true})
	r.useSampleCompany()
	r.terraform(0, "init")
	config := requiredProviders + r.examples("resources/lineworks_directory/resource.tf")
	r.savePlan(config)
	r.edit(memberPath("miura"), `{"location": "福岡"}`)
	// r.terraform refuses this output, in which Terraform blames the provider.
	stale := r.begin("apply", "saved")
	equal(r, "the exit code", stale.end(), 1)
	r.output(stale.printed.String()).Says("inconsistent final plan")
	r.wrote()

	r.apply(config).Says("Group 大阪オフィス (osaka): created", "adds members (3)").Lacks("no row matches")
	r.importAgain(r.examples("resources/lineworks_directory/import.sh"))
	r.apply(config)
	r.wrote()
}

// importAgain runs the imports of a script, each after taking its resource out of state.
func (r *run) importAgain(script string) {
	r.Helper()
	for line := range strings.Lines(script) {
		if words := strings.Fields(strings.ReplaceAll(line, "'", "")); len(words) > 0 && words[0] == "terraform" {
			r.terraform(0, "state", "rm", words[2])
			r.terraform(0, words[1:]...)
		}
	}
}
