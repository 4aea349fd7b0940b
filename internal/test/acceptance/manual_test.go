package acceptance

import (
	"fmt"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/test/tftest"
)

// The sandbox is a fake API. Where the real one is undocumented, a forgiving sandbox is lenient and an awkward one is strict.
// "April" is the sample company's yearly round of joiners, leavers and transfers.

var fencedHCL = regexp.MustCompile("(?s)```(?:hcl|terraform)\n(.*?)```")

// manualSnippets returns the HCL blocks that are written out in the READMEs and the documentation's templates, as opposed to included from examples/.
func (r *testRun) manualSnippets() []string {
	var snippets []string
	for _, pattern := range []string{"../README.md", "../modules/*/README.md", "../templates/*.md*", "../templates/*/*.md*"} {
		for _, match := range fencedHCL.FindAllStringSubmatch(r.readGlobInExamples(pattern), -1) {
			snippets = append(snippets, match[1])
		}
	}
	return snippets
}

func TestTheManualsSnippetsAreValid(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	var calls strings.Builder
	for i, snippet := range append(r.manualSnippets(), r.readGlobInExamples("functions/*/function.tf")) {
		switch dir := fmt.Sprint("snippet", i); {
		case strings.HasPrefix(snippet, "provider_installation"):
			r.writeFile("terraformrc", snippet)
			r.terraform(exitSuccess, "version").AssertLacks("CLI configuration")
			r.writeFile("terraformrc", "")
		case !strings.HasPrefix(snippet, "import") && !strings.HasPrefix(snippet, "list"):
			r.must(os.CopyFS(r.filePath(dir+"/modules/org-chart"), os.DirFS(orgChartModuleDir)))
			r.writeFile(dir+"/main.tf", requiredProvidersHCL+snippet)
			fmt.Fprintf(&calls, "module %q { source = \"./%[1]s\" }\n", dir)
		}
	}
	r.writeConfig(calls.String())
	r.terraform(exitSuccess, "get").AssertContains("directory in snippet")
	r.terraform(exitSuccess, "validate")
}

func TestTheManualsSnippetsForNewerTerraformAreValid(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	tftest.SkipUnlessSupported(t, tftest.Queries)
	for _, snippet := range r.manualSnippets() {
		if strings.HasPrefix(snippet, "import") {
			r.writeFile("main.tf", snippet)
		} else if strings.HasPrefix(snippet, "list") {
			r.writeFile("find.tfquery.hcl", snippet)
		}
	}
	tftest.Output{T: t, Text: r.readFile("main.tf") + r.readFile("find.tfquery.hcl")}.AssertContains("identity", "include_resource")
	r.terraform(exitSuccess, "validate", "-query")
}

func TestTheFirstMemberAndTheModuleTestWork(t *testing.T) {
	r := startTestRun(t, sandbox.Options{Behaviour: sandbox.Awkward()})
	r.must(os.CopyFS(r.filePath("module"), os.DirFS("../../../examples/module-test")))
	r.terraform(exitSuccess, "-chdir=module", "test").AssertContains("1 passed, 0 failed")

	r.writeFile("versions.tf", "")
	r.terraformEnv = append(r.terraformEnv, "TF_VAR_login=trial@example.com", "TF_VAR_password=Change-me-2468")
	r.applyAndAssertEmptyPlan(r.readGlobInExamples("first-member/main.tf"))
	r.terraform(exitSuccess, "destroy", "-auto-approve")
	r.assertIncludesJSON(r.getFromServer("/users"), `{"users": []}`)
	assertEqual(r, "invitations", r.server.Invitations(), []string{"intern@example.net"})
}

func TestTheReadmesCommandsLeadToAReviewedAndAppliedApril(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	blocks := r.codeBlocksUnderHeading(r.readGlobInExamples("../README.md"), "Try it, without an account")
	sandboxCommand, startsWithInstall := strings.CutPrefix(blocks[0].text, "make install\n")
	if !startsWithInstall {
		t.Fatalf("the README starts with:\n%s", sandboxCommand)
	}
	r.installBinaries()
	r.copyExample("directory", "examples/directory")

	firstShell := r.shellCommand("exec " + sandboxCommand + "\n")
	log, err := os.Create(r.filePath("sandbox.log"))
	r.must(err)
	defer log.Close()
	firstShell.Stderr = log
	sandboxOutput, err := firstShell.StdoutPipe()
	r.must(err)
	r.must(firstShell.Start())
	t.Cleanup(func() { _ = firstShell.Wait() })  // The test's context has killed the shell, so Wait returns an error.
	_, err = sandboxOutput.Read(make([]byte, 1)) // Wait until the sandbox has started.
	r.must(err)

	var script strings.Builder
	for _, block := range blocks[1:] {
		script.WriteString(block.text)
	}
	r.runShell(exitSuccess, script.String()+"terraform plan -detailed-exitcode").AssertLacks("not fully applied").
		AssertContains("堀内 徹 (E13): has left, and is suspended", "1 added, 0 changed", "Team 研究課: created", "0 added, 1 changed", "No changes.")
	r.assertableText(r.readFile("trial/april.html")).AssertContains("入社", "望月 陽菜", "退職", "成瀬 大輔", "異動", "兼務")
	sent := r.readFile("sandbox.log")
	assertEqual(r, "suspensions, new members and new teams",
		[]int{strings.Count(sent, "/suspend 204"), strings.Count(sent, "POST /users 201"), strings.Count(sent, "POST /orgunits 201")}, []int{2, 2, 1})
}

func TestTheFirstDayAndTheEverydayTasksGoAsTheGuidesShow(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{NoReadyMadeObjects: true, WithSuperAdministrator: true}, func(r *testRun) {
		r.useSampleCompany()
		followAndAssertWriteCount := func(guide, heading string, writes int) {
			r.Helper()
			r.followGuideSection(r.readGuide(guide), heading, exitSuccess)
			if sent := r.writeRequests(); !r.isAwkwardSandbox && len(sent) != writes {
				r.Errorf("%s took %d writes, want %d:\n%s", heading, len(sent), writes, strings.Join(sent, "\n"))
			}
		}
		followAndAssertWriteCount("getting-started", "2. Check HR's file", 0)
		followAndAssertWriteCount("getting-started", "3. Apply", 3)
		followAndAssertWriteCount("everyday", "A joiner", 1)
		followAndAssertWriteCount("everyday", "A leaver", 1)
		followAndAssertWriteCount("everyday", "A rehire", 2)
		followAndAssertWriteCount("everyday", "April", 10)
		r.assertableText(r.readFile("april.html")).AssertContains("2026-04-01", "望月 陽菜")
		followAndAssertWriteCount("everyday", "A renamed team", 1)
		r.patchAsAdmin(memberPath("miura"), `{"location": "福岡"}`)
		followAndAssertWriteCount("everyday", "An edit in the console", 1)
		r.patchAsAdmin(memberPath("miura"), `{"location": "福岡"}`)
		followAndAssertWriteCount("everyday", "Accepting it", 0)
		followAndAssertWriteCount("everyday", "The auditor's questions", 0)
		r.followGuideSection(r.readGuide("everyday"), "A refused file", exitError)
		r.assertNoWrites()
		r.assertIncludesJSON(r.getFromServer(memberPath("kikuchi")),
			`{"cellPhone": "090-0000-0110", "organizations": [{"orgUnits": [{"orgUnitName": "東日本課"}, {"orgUnitName": "総務部"}]}]}`)
	})
}

func TestTheJapaneseGuidesHaveTheEnglishExamples(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	for _, name := range []string{"getting-started", "everyday"} {
		assertEqual(r, name+"-ja", fencedBlock.FindAllString(r.readGuide(name+"-ja"), -1), fencedBlock.FindAllString(r.readGuide(name), -1))
	}
}

func TestTheGuidesMoveFromTheModuleSendsNoWrite(t *testing.T) {
	r := startTestRun(t, sandbox.Options{NoReadyMadeObjects: true})
	r.installBinaries()
	r.addCredentialsToEnv()
	r.must(os.CopyFS(r.filePath("modules/org-chart"), os.DirFS(orgChartModuleDir)))
	r.copyExample("staff-file/march", "march")
	r.writeFile("main.tf", strings.Replace(r.readGlobInExamples("staff-file/main.tf"), "../../modules", "./modules", 1))
	r.runShell(exitSuccess, "terraform init; terraform apply -var month=march")

	r.applyAndAssertEmptyPlan(requiredProvidersHCL + r.codeBlocksUnderHeading(r.readGuide("adopting-a-tenant"), "Moving from the module")[0].text).
		AssertContains("1 added, 0 changed, 0 destroyed")
	r.assertNoWrites()
}

func TestTheGuidesExportSendsNoWrite(t *testing.T) {
	r := startTestRun(t, sandbox.Options{NoReadyMadeObjects: true, WithSuperAdministrator: true})
	r.useSampleCompany()
	r.followGuideSection(r.readGuide("adopting-a-tenant"), "Without a usable HR file", exitSuccess)
	r.assertNoWrites()
	r.assertableText(r.readFile("directory/terraform.tfstate")).AssertContains("lineworks_directory", "E01")
}

func TestThePipelinesCommandsWork(t *testing.T) {
	r := startTestRun(t, sandbox.Options{NoReadyMadeObjects: true, WithSuperAdministrator: true})
	r.useSampleCompany()
	r.runShell(exitSuccess, "terraform init")
	runPipelineStep := func(name, scope string) {
		script := regexp.MustCompile(`(?s)name: ` + name + `\n.*?run: (?:\|\n)?(.*?)(?:\n\n|\n *- |\n$)`).FindStringSubmatch(r.readGlobInExamples("pipeline/directory.yml"))[1]
		r.runShell(exitSuccess, "export LINEWORKS_SCOPES="+scope+"\n"+script)
	}
	runPipelineStep("Plan and chart", "directory.read")
	r.assertableText(r.readFile("chart.md")).AssertContains("堀内 徹", "```mermaid")
	runPipelineStep("Apply", "directory")
	r.assertIncludesJSON(r.getFromServer(memberPath("horiuchi")), `{"isSuspended": true}`)

	r.callAsAdmin(http.MethodPost, memberPath("horiuchi")+"/unsuspend", noBody)
	runPipelineStep("Apply", "directory")
	r.assertIncludesJSON(r.getFromServer(memberPath("horiuchi")), `{"isSuspended": true}`)
}
