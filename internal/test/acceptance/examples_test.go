package acceptance

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// readGlobInExamples returns the joined content of the files that match a pattern, which is relative to examples/.
func (r *testRun) readGlobInExamples(pattern string) string {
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
	r := startTestRun(t, sandbox.Options{})
	r.writeFile("versions.tf", r.readGlobInExamples("provider/provider.tf"))
	// The example of lineworks_directory is left out. It needs the sample company, so TestTheDirectorysReferenceExampleWorks runs it.
	allButDirectoryExample := func(file string) string {
		return strings.Replace(r.readGlobInExamples("resources/*/"+file), r.readGlobInExamples("resources/lineworks_directory/"+file), "", 1)
	}
	resources := allButDirectoryExample("resource.tf")
	r.applyAndAssertEmptyPlan(resources)
	r.writeFile("staff.csv", r.readGlobInExamples("data-sources/*/staff.csv"))
	r.writeFile("teams.csv", r.readGlobInExamples("data-sources/*/teams.csv"))
	// This provider runs in the test's process, and so not in Terraform's directory.
	dataSources := strings.ReplaceAll(r.readGlobInExamples("data-sources/*/data-source.tf"), "${path.module}", filepath.ToSlash(r.dir))
	r.applyAndAssertEmptyPlan(resources+dataSources).AssertContains(`"開発部", "人事部"`, `"mio.kondo@example.com" = 12`,
		`"aoi.nakamura@example.com" = "2010-04-01"`, `leavers = tolist([ "0103", ])`, `"west" = "sales"`)

	r.reimportFromScript(allButDirectoryExample("import.sh"))
	r.assertEmptyPlan()
}

func TestTheDirectorysReferenceExampleWorks(t *testing.T) {
	r := startTestRun(t, sandbox.Options{NoReadyMadeObjects: true, WithSuperAdministrator: true})
	r.useSampleCompany() // This copies examples/directory to the working directory, and adds its company to the sandbox.
	r.terraform(exitSuccess, "init")
	config := requiredProvidersHCL + r.readGlobInExamples("resources/lineworks_directory/resource.tf")
	r.savePlan(config)
	r.patchAsAdmin(memberPath("miura"), `{"location": "福岡"}`)
	// Terraform reports the stale plan as a "bug in the provider", a phrase on which r.terraform would fail the test.
	stale := r.startTerraform("apply", "saved")
	assertEqual(r, "the exit code", stale.waitForExitCode(), exitError)
	r.assertableText(stale.output.String()).AssertContains("inconsistent final plan")
	r.assertNoWrites()

	r.applyAndAssertEmptyPlan(config).AssertContains("Group 大阪オフィス (osaka): created", "adds members (3)").AssertLacks("no row matches")
	r.reimportFromScript(r.readGlobInExamples("resources/lineworks_directory/import.sh"))
	r.applyAndAssertEmptyPlan(config)
	r.assertNoWrites()
}

// reimportFromScript runs the imports of a script, each after taking its resource out of state.
func (r *testRun) reimportFromScript(script string) {
	r.Helper()
	for line := range strings.Lines(script) {
		if words := strings.Fields(strings.ReplaceAll(line, "'", "")); len(words) > 0 && words[0] == "terraform" {
			r.terraform(exitSuccess, "state", "rm", words[2])
			r.terraform(exitSuccess, words[1:]...)
		}
	}
}
