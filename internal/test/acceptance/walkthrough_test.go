package acceptance

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"terraform-provider-lineworks/internal/engine/settings"
	"terraform-provider-lineworks/internal/sandbox/sample"
	"terraform-provider-lineworks/internal/test/tftest"
)

// This file follows the manual's pages as a reader would, in a shell.

var fencedBlock = regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")

type codeBlock struct{ language, text string }

func codeBlocks(markdown string) []codeBlock {
	var blocks []codeBlock
	for _, match := range fencedBlock.FindAllStringSubmatch(markdown, -1) {
		blocks = append(blocks, codeBlock{match[1], match[2]})
	}
	return blocks
}

func (r *testRun) readGuide(name string) string {
	return r.readGlobInExamples("../templates/guides/" + name + ".md*")
}

func (r *testRun) codeBlocksUnderHeading(page, heading string) []codeBlock {
	r.Helper()
	_, text, _ := strings.Cut(page, "# "+heading+"\n")
	text, _, _ = strings.Cut(text, "\n##")
	// The manual uses the year 2030 for any date in the future.
	blocks := codeBlocks(strings.ReplaceAll(text, "2030", strconv.Itoa(time.Now().Year()+2)))
	if len(blocks) == 0 {
		r.Fatalf("no code under the heading %q", heading)
	}
	return blocks
}

// installBinaries stands in for make install, which would compile everything again. The provider gets no credentials.
func (r *testRun) installBinaries() {
	r.Helper()
	r.must(buildProvider())
	r.must(buildLineworksTF())
	const provider = "terraform-provider-lineworks"
	plugins := r.filePath(filepath.Join(".terraform.d/plugins", settings.SourceAddress, "0.0.1", runtime.GOOS+"_"+runtime.GOARCH))
	r.must(os.MkdirAll(plugins, 0o700))
	r.must(os.Link(filepath.Join(binaryDir, provider), filepath.Join(plugins, provider)))
	r.must(os.Mkdir(r.filePath("bin"), 0o700))
	r.must(os.Symlink(r.terraformCommand().Path, r.filePath("bin/terraform")))
	r.must(os.Symlink(filepath.Join(binaryDir, "lineworks-tf"), r.filePath("bin/lineworks-tf")))
	r.terraformEnv = slices.DeleteFunc(r.terraformEnv, func(v string) bool { return strings.HasPrefix(v, "TF_REATTACH_PROVIDERS=") })
	// -auto-approve stands in for the reader typing yes.
	r.terraformEnv = append(r.terraformEnv, "TMPDIR="+binaryDir, "PATH="+r.filePath("bin")+":"+os.Getenv("PATH"), "TF_CLI_ARGS_apply=-auto-approve")
	r.must(os.Remove(r.filePath("versions.tf")))
}

// addCredentialsToEnv points the installed programs at the test's sandbox.
func (r *testRun) addCredentialsToEnv() {
	for name, value := range r.server.Environment() {
		r.terraformEnv = append(r.terraformEnv, name+"="+value)
	}
}

// copyExample copies an example's .tf and .csv files. It leaves out any state from someone having run the example in its own folder.
func (r *testRun) copyExample(name, to string) {
	r.Helper()
	r.must(os.MkdirAll(r.filePath(to), 0o700))
	entries, err := os.ReadDir("../../../examples/" + name)
	r.must(err)
	for _, entry := range entries {
		if slices.Contains([]string{".tf", ".csv"}, filepath.Ext(entry.Name())) {
			r.writeFile(filepath.Join(to, entry.Name()), r.readGlobInExamples(name+"/"+entry.Name()))
		}
	}
}

// useSampleCompany copies examples/directory to the working directory, and adds its company to the sandbox, which must be empty.
func (r *testRun) useSampleCompany() {
	r.Helper()
	r.must(sample.Fill(r.server, withoutSSO))
	r.installBinaries()
	r.addCredentialsToEnv()
	r.copyExample("directory", ".")
}

func (r *testRun) shellCommand(script string) *exec.Cmd {
	shell := exec.CommandContext(r.Context(), "bash", "-eo", "pipefail", "-c", script)
	shell.Dir, shell.Env = r.dir, r.terraformCommand().Env
	return shell
}

func (r *testRun) runShell(wantExitCode int, script string) tftest.Output {
	r.Helper()
	return tftest.Run(r.T, r.shellCommand(script), wantExitCode)
}

// followGuideSection does what a section shows. A shell block is run, and must end with the given exit code. A diff block edits a file. Each line of a
// text block must be in the output of the commands before it, or else of a terraform apply.
// Afterwards the sandbox's request log has only the section's requests.
func (r *testRun) followGuideSection(page, heading string, wantExitCode int) {
	r.Helper()
	r.server.ClearRequests()
	var printed tftest.Output
	for _, block := range r.codeBlocksUnderHeading(page, heading) {
		switch block.language {
		case "shell":
			printed = r.runShell(wantExitCode, block.text)
		case "diff":
			r.applyDiff(block.text)
			printed.Text = ""
		case "text":
			if printed.Text == "" {
				printed = r.runShell(wantExitCode, "terraform apply")
			}
			printed.AssertLacks("not fully applied").AssertContains(strings.Split(strings.TrimSpace(block.text), "\n")...)
		default:
			r.Fatalf("cannot follow a %s block under %q", block.language, heading)
		}
	}
}

// applyDiff edits the file that has a diff's old lines. A diff without any adds rows to staff.csv.
func (r *testRun) applyDiff(diff string) {
	r.Helper()
	var before, after strings.Builder
	for line := range strings.Lines(diff) {
		if line[0] != '+' {
			before.WriteString(line[1:])
		}
		if line[0] != '-' {
			after.WriteString(line[1:])
		}
	}
	if before.Len() == 0 {
		r.writeFile("staff.csv", r.readFile("staff.csv")+after.String())
		return
	}
	for _, file := range []string{"staff.csv", "main.tf"} {
		if content := r.readFile(file); strings.Contains(content, before.String()) {
			r.writeFile(file, strings.Replace(content, before.String(), after.String(), 1))
			return
		}
	}
	r.Fatalf("no file has the old lines of:\n%s", diff)
}
