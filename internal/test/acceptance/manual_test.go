package acceptance

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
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

func TestTheGuidesFirstApplyAndModuleTestWork(t *testing.T) {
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

func TestThePipelinesCommandsWork(t *testing.T) {
	r := start(t, sandbox.Options{})
	terraform := r.command().Path
	r.must(os.Symlink(terraform, r.path("terraform")))
	if text, err := exec.Command("go", "build", "-o", r.dir+string(filepath.Separator), "../../../cmd/lineworks-tf").CombinedOutput(); err != nil {
		r.Fatalf("%v\n%s", err, text)
	}
	step := func(name, scope string, code int) {
		script := regexp.MustCompile(`(?s)name: ` + name + `\n.*?run: (?:\|\n)?(.*?)(?:\n\n|\n *- |\n$)`).FindStringSubmatch(r.examples("pipeline/directory.yml"))[1]
		r.set("scopes", scope)
		shell := exec.Command("bash", "-eo", "pipefail", "-c", script)
		shell.Dir, shell.Env = r.dir, slices.Concat(r.command().Env, []string{"PATH=" + r.dir})
		if text, _ := shell.CombinedOutput(); shell.ProcessState.ExitCode() != code {
			r.Fatalf("%s exited with %d:\n%s", name, shell.ProcessState.ExitCode(), text)
		}
	}
	r.configure(memberHCL("sato"))
	step("Plan and chart", "directory.read", 0)
	tftest.Output{T: t, Text: r.read("chart.md")}.Says("1 joiner", "```mermaid")
	step("Apply", "directory", 0)
	step("Check for drift", "directory.read", 0)
	r.console(http.MethodPatch, memberPath("sato"), `{"task": "x"}`)
	step("Check for drift", "directory.read", 2)
}
