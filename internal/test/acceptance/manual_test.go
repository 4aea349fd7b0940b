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

var fencedHCL = regexp.MustCompile("(?s)```(?:hcl|terraform)\n(.*?)```")

// snippets returns the HCL that stands in the manual's own text. The rest is in examples/.
func (r *run) snippets() []string {
	var snippets []string
	for _, pattern := range []string{"../README.md", "../modules/*/README.md", "../templates/*.md*", "../templates/*/*.md*"} {
		for _, match := range fencedHCL.FindAllStringSubmatch(r.examples(pattern), -1) {
			snippets = append(snippets, match[1])
		}
	}
	return snippets
}

func TestTheManualsSnippetsAreValid(t *testing.T) {
	r := start(t, sandbox.Options{})
	var calls strings.Builder
	for i, snippet := range append(r.snippets(), r.examples("functions/*/function.tf")) {
		switch dir := fmt.Sprint("snippet", i); {
		case strings.HasPrefix(snippet, "provider_installation"):
			r.write("terraformrc", snippet)
			r.terraform(0, "version").Lacks("CLI configuration")
			r.write("terraformrc", "")
		case !strings.HasPrefix(snippet, "import") && !strings.HasPrefix(snippet, "list"):
			r.must(os.CopyFS(r.path(dir+"/modules/org-chart"), os.DirFS(moduleDir)))
			r.write(dir+"/main.tf", requiredProviders+snippet)
			fmt.Fprintf(&calls, "module %q { source = \"./%[1]s\" }\n", dir)
		}
	}
	r.configure(calls.String())
	r.terraform(0, "get").Says("directory in snippet")
	r.terraform(0, "validate")
}

func TestTheManualsSnippetsForNewerTerraformAreValid(t *testing.T) {
	r := start(t, sandbox.Options{})
	tftest.Needs(t, tftest.Queries)
	for _, snippet := range r.snippets() {
		if strings.HasPrefix(snippet, "import") {
			r.write("main.tf", snippet)
		} else if strings.HasPrefix(snippet, "list") {
			r.write("find.tfquery.hcl", snippet)
		}
	}
	tftest.Output{T: t, Text: r.read("main.tf") + r.read("find.tfquery.hcl")}.Says("identity", "include_resource")
	r.terraform(0, "validate", "-query")
}

func TestTheFirstMemberAndTheModuleTestWork(t *testing.T) {
	r := start(t, sandbox.Options{Behaviour: sandbox.Awkward()})
	r.must(os.CopyFS(r.path("module"), os.DirFS("../../../examples/module-test")))
	r.terraform(0, "-chdir=module", "test").Says("1 passed, 0 failed")

	r.write("versions.tf", "")
	r.processEnv = append(r.processEnv, "TF_VAR_login=trial@example.com", "TF_VAR_password=Change-me-2468")
	r.apply(r.examples("first-member/main.tf"))
	r.terraform(0, "destroy", "-auto-approve")
	r.holds(r.get("/users"), `{"users": []}`)
	equal(r, "invitations", r.server.Invitations(), []string{"intern@example.net"})
}

func TestTheReadmesCommandsLeadToAReviewedAndAppliedApril(t *testing.T) {
	r := start(t, sandbox.Options{})
	blocks := r.section(r.examples("../README.md"), "Try it, without an account")
	serve, installs := strings.CutPrefix(blocks[0].text, "make install\n")
	if !installs {
		t.Fatalf("the README starts with:\n%s", serve)
	}
	r.install()
	r.copyExample("directory", "examples/directory")

	firstShell := r.shellCommand("exec " + serve + "\n")
	log, err := os.Create(r.path("sandbox.log"))
	r.must(err)
	defer log.Close()
	firstShell.Stderr = log
	exports, err := firstShell.StdoutPipe()
	r.must(err)
	r.must(firstShell.Start())
	t.Cleanup(func() { _ = firstShell.Wait() }) // The test's context has killed it.
	_, err = exports.Read(make([]byte, 1))
	r.must(err)

	var script strings.Builder
	for _, block := range blocks[1:] {
		script.WriteString(block.text)
	}
	r.shell(0, script.String()+"terraform plan -detailed-exitcode").Lacks("not fully applied").
		Says("堀内 徹 (E13): has left, and is suspended", "1 added, 0 changed", "Team 研究課: created", "0 added, 1 changed", "No changes.")
	r.output(r.read("trial/april.html")).Says("入社", "望月 陽菜", "退職", "成瀬 大輔", "異動", "兼務")
	sent := r.read("sandbox.log")
	equal(r, "suspensions, new members and new teams", []int{strings.Count(sent, "/suspend 204"), strings.Count(sent, "POST /users 201"), strings.Count(sent, "POST /orgunits 201")}, []int{2, 2, 1})
}

func TestTheFirstDayAndTheEverydayTasksGoAsTheGuidesShow(t *testing.T) {
	underBothProfiles(t, sandbox.Options{Empty: true, Administrator: true}, func(r *run) {
		r.useSampleCompany()
		task := func(guide, heading string, writes int) {
			r.Helper()
			r.follow(r.guide(guide), heading, 0)
			if sent := r.writes(); !r.awkward && len(sent) != writes {
				r.Errorf("%s took %d writes, want %d:\n%s", heading, len(sent), writes, strings.Join(sent, "\n"))
			}
		}
		task("getting-started", "2. Check HR's file", 0)
		task("getting-started", "3. Apply", 3)
		task("everyday", "A joiner", 1)
		task("everyday", "A leaver", 1)
		task("everyday", "A rehire", 2)
		task("everyday", "April", 10)
		r.output(r.read("april.html")).Says("2026-04-01", "望月 陽菜")
		task("everyday", "A renamed team", 1)
		r.edit(memberPath("miura"), `{"location": "福岡"}`)
		task("everyday", "An edit in the console", 1)
		r.edit(memberPath("miura"), `{"location": "福岡"}`)
		task("everyday", "Accepting it", 0)
		task("everyday", "The auditor's questions", 0)
		r.follow(r.guide("everyday"), "A refused file", 1)
		r.wrote()
		r.holds(r.get(memberPath("kikuchi")), `{"cellPhone": "090-0000-0110", "organizations": [{"orgUnits": [{"orgUnitName": "東日本課"}, {"orgUnitName": "総務部"}]}]}`)
	})
}

func TestTheJapaneseGuidesHaveTheEnglishExamples(t *testing.T) {
	r := start(t, sandbox.Options{})
	for _, name := range []string{"getting-started", "everyday"} {
		equal(r, name+"-ja", fencedBlock.FindAllString(r.guide(name+"-ja"), -1), fencedBlock.FindAllString(r.guide(name), -1))
	}
}

func TestTheGuidesMoveFromTheModuleSendsNoWrite(t *testing.T) {
	r := start(t, sandbox.Options{Empty: true})
	r.install()
	r.exportCredentials()
	r.must(os.CopyFS(r.path("modules/org-chart"), os.DirFS(moduleDir)))
	r.copyExample("staff-file/march", "march")
	r.write("main.tf", strings.Replace(r.examples("staff-file/main.tf"), "../../modules", "./modules", 1))
	r.shell(0, "terraform init; terraform apply -var month=march")

	r.apply(requiredProviders + r.section(r.guide("adopting-a-tenant"), "Moving from the module")[0].text).Says("1 added, 0 changed, 0 destroyed")
	r.wrote()
}

func TestTheGuidesExportSendsNoWrite(t *testing.T) {
	r := start(t, sandbox.Options{Empty: true, Administrator: true})
	r.useSampleCompany()
	r.follow(r.guide("adopting-a-tenant"), "Without a usable HR file", 0)
	r.wrote()
	r.output(r.read("directory/terraform.tfstate")).Says("lineworks_directory", "E01")
}

func TestThePipelinesCommandsWork(t *testing.T) {
	r := start(t, sandbox.Options{Empty: true, Administrator: true})
	r.useSampleCompany()
	r.shell(0, "terraform init")
	step := func(name, scope string) {
		script := regexp.MustCompile(`(?s)name: ` + name + `\n.*?run: (?:\|\n)?(.*?)(?:\n\n|\n *- |\n$)`).FindStringSubmatch(r.examples("pipeline/directory.yml"))[1]
		r.shell(0, "export LINEWORKS_SCOPES="+scope+"\n"+script)
	}
	step("Plan and chart", "directory.read")
	r.output(r.read("chart.md")).Says("堀内 徹", "```mermaid")
	step("Apply", "directory")
	r.holds(r.get(memberPath("horiuchi")), `{"isSuspended": true}`)

	r.console(http.MethodPost, memberPath("horiuchi")+"/unsuspend", "")
	step("Apply", "directory")
	r.holds(r.get(memberPath("horiuchi")), `{"isSuspended": true}`)
}
