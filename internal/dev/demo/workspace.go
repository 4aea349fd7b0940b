package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/hashicorp/terraform-exec/tfexec"

	"terraform-provider-lineworks/internal/dev/tfbinary"
	"terraform-provider-lineworks/internal/engine/settings"
)

const (
	exampleDir     = "examples/company"
	providerBinary = "terraform-provider-lineworks"
)

// The parts of Terraform's output that the demo prints.
var (
	progressLine = regexp.MustCompile(`(?m)^.*(?: complete after \w+|complete!.*)`)
	planActions  = regexp.MustCompile(`(?ms)^  # .*^Plan: .*?$`)
	changedLine  = regexp.MustCompile(`(?m)^ {6}[-+~] (\w+)`)
)

// workspace is a copy of the example, with a Terraform that sees none of the user's settings.
type workspace struct {
	terraform *tfexec.Terraform
}

func newWorkspace(ctx context.Context, dir string, providerEnv map[string]string) (*workspace, error) {
	binary, err := tfbinary.Find(ctx)
	if err != nil {
		return nil, err
	}
	work := filepath.Join(dir, "company")
	if err := copyExample(work); err != nil {
		return nil, err
	}
	cliConfig, err := mirrorProvider(dir)
	if err != nil {
		return nil, err
	}
	terraform, err := tfexec.NewTerraform(work, binary)
	if err != nil {
		return nil, err
	}
	if err := terraform.SetEnv(tfbinary.Isolated(dir, cliConfig, providerEnv)); err != nil {
		return nil, err
	}
	return &workspace{terraform}, terraform.Init(ctx)
}

// copyExample takes only the configuration, not the state of someone who has tried it in place.
func copyExample(to string) error {
	files, err := filepath.Glob(filepath.Join(exampleDir, "*.tf"))
	if err != nil {
		return err
	}
	for _, file := range files {
		if err := copyFile(file, to); err != nil {
			return err
		}
	}
	return nil
}

// mirrorProvider copies the built provider into a filesystem mirror, and returns the path of a CLI configuration that uses only
// it.
func mirrorProvider(dir string) (string, error) {
	binary := providerBinary
	if runtime.GOOS == "windows" {
		binary += ".exe"
	}
	mirror := filepath.Join(dir, "mirror")
	// A mirror needs some version, and the example accepts any.
	platform := filepath.Join(mirror, settings.Address, "0.0.1", runtime.GOOS+"_"+runtime.GOARCH)
	if err := copyFile(filepath.Join("bin", binary), platform); err != nil {
		return "", err
	}
	path := filepath.Join(dir, "terraformrc")
	config := fmt.Appendf(nil, "provider_installation {\n  filesystem_mirror {\n    path = %q\n  }\n}\n", mirror)
	return path, os.WriteFile(path, config, 0o600)
}

func copyFile(file, toDir string) error {
	content, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(toDir, 0o700); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(toDir, filepath.Base(file)), content, 0o700) //nolint:gosec // The provider must be executable.
}

func (w *workspace) replace(file, old, with string) error {
	path := filepath.Join(w.terraform.WorkingDir(), file)
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if bytes.Count(content, []byte(old)) != 1 {
		return fmt.Errorf("%s should hold %s exactly once", file, old)
	}
	return os.WriteFile(path, bytes.Replace(content, []byte(old), []byte(with), 1), 0o600)
}

// run announces a Terraform command and returns what it printed.
func (w *workspace) run(name string, command func() error) (string, error) {
	fmt.Println("\n   $ terraform", name)
	var output strings.Builder
	w.terraform.SetStdout(&output)
	err := command()
	return output.String(), err
}

func (w *workspace) apply(ctx context.Context) error {
	return w.change("apply", func() error { return w.terraform.Apply(ctx) })
}

func (w *workspace) destroy(ctx context.Context) error {
	return w.change("destroy", func() error { return w.terraform.Destroy(ctx) })
}

func (w *workspace) change(name string, command func() error) error {
	output, err := w.run(name, command)
	printIndented(strings.Join(progressLine.FindAllString(output, -1), "\n"))
	return err
}

// plan shows and returns the actions that Terraform proposes.
func (w *workspace) plan(ctx context.Context) (actions string, changes bool, err error) {
	output, err := w.run("plan", func() (err error) {
		changes, err = w.terraform.Plan(ctx)
		return err
	})
	actions = planActions.FindString(output)
	printIndented(actions)
	return actions, changes, err
}

func (w *workspace) expectEmptyPlan(ctx context.Context) error {
	_, changes, err := w.plan(ctx)
	if err != nil {
		return err
	}
	if changes {
		return errors.New("the plan after an apply is not empty")
	}
	printIndented("No changes.")
	return nil
}

// expectUpdate fails unless the plan changes that attribute of one resource, and nothing else.
func (w *workspace) expectUpdate(ctx context.Context, attribute string) error {
	actions, _, err := w.plan(ctx)
	if err != nil {
		return err
	}
	changed := changedLine.FindAllStringSubmatch(actions, -1)
	if len(changed) != 1 || changed[0][1] != attribute || !strings.Contains(actions, "0 to add, 1 to change, 0 to destroy") {
		return fmt.Errorf("expected a plan that changes only one member's %s", attribute)
	}
	return nil
}
