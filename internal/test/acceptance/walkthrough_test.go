package acceptance

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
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

func (r *run) guide(name string) string { return r.examples("../templates/guides/" + name + ".md*") }

// section returns the code blocks from a heading to the next one.
func (r *run) section(page, heading string) []codeBlock {
	r.Helper()
	_, text, _ := strings.Cut(page, "# "+heading+"\n")
	text, _, _ = strings.Cut(text, "\n##")
	// The manual's dates of 2030 stand for days that are ahead.
	blocks := codeBlocks(strings.ReplaceAll(text, "2030", strconv.Itoa(time.Now().Year()+2)))
	if len(blocks) == 0 {
		r.Fatalf("no code under the heading %q", heading)
	}
	return blocks
}

var buildCLI = sync.OnceValue(func() error {
	if text, err := exec.Command("go", "build", "-o", binaryDir+string(filepath.Separator), "../../../cmd/lineworks-tf").CombinedOutput(); err != nil {
		return fmt.Errorf("building lineworks-tf: %w\n%s", err, text)
	}
	return nil
})

// install stands in for make install, which would compile everything again. The provider gets no credentials.
func (r *run) install() {
	r.Helper()
	r.must(buildProvider())
	r.must(buildCLI())
	const provider = "terraform-provider-lineworks"
	plugins := r.path(filepath.Join(".terraform.d/plugins", settings.Address, "0.0.1", runtime.GOOS+"_"+runtime.GOARCH))
	r.must(os.MkdirAll(plugins, 0o700))
	r.must(os.Link(filepath.Join(binaryDir, provider), filepath.Join(plugins, provider)))
	r.must(os.Mkdir(r.path("bin"), 0o700))
	r.must(os.Symlink(r.command().Path, r.path("bin/terraform")))
	r.must(os.Symlink(filepath.Join(binaryDir, "lineworks-tf"), r.path("bin/lineworks-tf")))
	r.processEnv = slices.DeleteFunc(r.processEnv, func(v string) bool { return strings.HasPrefix(v, "TF_REATTACH_PROVIDERS=") })
	// The reader types yes.
	r.processEnv = append(r.processEnv, "TMPDIR="+binaryDir, "PATH="+r.path("bin")+":"+os.Getenv("PATH"), "TF_CLI_ARGS_apply=-auto-approve")
	r.must(os.Remove(r.path("versions.tf")))
}

// exportCredentials points the installed programs at the test's sandbox.
func (r *run) exportCredentials() {
	for name, value := range r.server.Environment() {
		r.processEnv = append(r.processEnv, name+"="+value)
	}
}

// copyExample takes a folder's configuration and files, and not the state of someone who has tried it in place.
func (r *run) copyExample(name, to string) {
	r.Helper()
	r.must(os.MkdirAll(r.path(to), 0o700))
	entries, err := os.ReadDir("../../../examples/" + name)
	r.must(err)
	for _, entry := range entries {
		if slices.Contains([]string{".tf", ".csv"}, filepath.Ext(entry.Name())) {
			r.write(filepath.Join(to, entry.Name()), r.examples(name+"/"+entry.Name()))
		}
	}
}

// useSampleCompany puts the reader in a copy of examples/directory, with its company in the sandbox, which must be empty.
func (r *run) useSampleCompany() {
	r.Helper()
	r.must(sample.Fill(r.server, false))
	r.install()
	r.exportCredentials()
	r.copyExample("directory", ".")
}

func (r *run) shellCommand(script string) *exec.Cmd {
	shell := exec.CommandContext(r.Context(), "bash", "-eo", "pipefail", "-c", script)
	shell.Dir, shell.Env = r.dir, r.command().Env
	return shell
}

// shell runs a script that must end with the given exit code.
func (r *run) shell(code int, script string) tftest.Output {
	r.Helper()
	return tftest.Run(r.T, r.shellCommand(script), code)
}

// follow does what a section shows. A shell block is run, and must end with the given exit code. A diff block edits a file. Each line of a
// text block must be in the output of the commands before it, or else of a terraform apply. Afterwards r.writes holds the section's writes.
func (r *run) follow(page, heading string, code int) {
	r.Helper()
	r.server.ClearRequests()
	var printed tftest.Output
	for _, block := range r.section(page, heading) {
		switch block.language {
		case "shell":
			printed = r.shell(code, block.text)
		case "diff":
			r.patch(block.text)
			printed.Text = ""
		case "text":
			if printed.Text == "" {
				printed = r.shell(code, "terraform apply")
			}
			printed.Lacks("not fully applied").Says(strings.Split(strings.TrimSpace(block.text), "\n")...)
		default:
			r.Fatalf("cannot follow a %s block under %q", block.language, heading)
		}
	}
}

// patch edits the file that has a diff's old lines. A diff without any adds rows to staff.csv.
func (r *run) patch(diff string) {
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
		r.write("staff.csv", r.read("staff.csv")+after.String())
		return
	}
	for _, file := range []string{"staff.csv", "main.tf"} {
		if content := r.read(file); strings.Contains(content, before.String()) {
			r.write(file, strings.Replace(content, before.String(), after.String(), 1))
			return
		}
	}
	r.Fatalf("no file has the old lines of:\n%s", diff)
}
