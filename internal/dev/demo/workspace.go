package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/hashicorp/terraform-exec/tfexec"

	"terraform-provider-lineworks/internal/dev/tfbinary"
)

const savedPlanFile = "demo.tfplan"

var appliedLine = regexp.MustCompile(`(?m)^Apply complete!.*`)

// workspace is a copy of an example, with its own sandbox (a local fake of the API) and a Terraform that sees none of the user's settings.
type workspace struct {
	terraform *tfexec.Terraform
	sandbox   *sandboxProcess
}

// newWorkspace works in a new folder below dir. The caller must stop the sandbox.
func newWorkspace(ctx context.Context, dir, example string, sandboxFlags ...string) (*workspace, error) {
	binary, err := tfbinary.Find(ctx)
	if err != nil {
		return nil, err
	}
	workDir := filepath.Join(dir, example)
	if err := copyExample(example, workDir); err != nil {
		return nil, err
	}
	// The CLI configuration makes Terraform install only the locally built provider.
	cliConfigPath, err := mirrorProvider(workDir)
	if err != nil {
		return nil, err
	}
	terraform, err := tfexec.NewTerraform(workDir, binary)
	if err != nil {
		return nil, err
	}
	server, err := startSandbox(ctx, workDir, sandboxFlags)
	if err != nil {
		return nil, err
	}
	if err = terraform.SetEnv(tfbinary.IsolatedEnvironment(workDir, cliConfigPath, server.env)); err == nil {
		err = terraform.Init(ctx)
	}
	if err != nil {
		server.stop()
		return nil, err
	}
	return &workspace{terraform, server}, nil
}

func (w *workspace) path(file string) string { return filepath.Join(w.terraform.WorkingDir(), file) }

func (w *workspace) read(file string) (string, error) {
	content, err := os.ReadFile(w.path(file))
	return string(content), err
}

func (w *workspace) write(file, content string) error {
	return os.WriteFile(w.path(file), []byte(content), 0o600)
}

// capture returns what a Terraform command printed.
func (w *workspace) capture(command func() error) (string, error) {
	var output strings.Builder
	w.terraform.SetStdout(&output)
	defer w.terraform.SetStdout(nil)
	err := command()
	return output.String(), err
}

// plan saves a plan for apply, and returns its text.
func (w *workspace) plan(ctx context.Context) (string, error) {
	printNarration("$ terraform plan")
	return w.capture(func() error {
		_, err := w.terraform.Plan(ctx, tfexec.Out(savedPlanFile))
		return err
	})
}

// applyAndExpectEmptyPlan applies the saved plan, and returns the writes that the sandbox received. It fails unless the next plan is empty.
func (w *workspace) applyAndExpectEmptyPlan(ctx context.Context) ([]string, error) {
	earlier, err := w.sandbox.loggedWrites()
	if err != nil {
		return nil, err
	}
	printNarration("$ terraform apply")
	output, err := w.capture(func() error { return w.terraform.Apply(ctx, tfexec.DirOrPlan(savedPlanFile)) })
	if err != nil {
		return nil, err
	}
	printIndented(appliedLine.FindString(output))
	hasChanges, err := w.terraform.Plan(ctx)
	if err != nil {
		return nil, err
	}
	if hasChanges {
		return nil, errors.New("the plan after an apply is not empty")
	}
	all, err := w.sandbox.loggedWrites()
	if err != nil {
		return nil, err
	}
	return all[len(earlier):], nil
}

func (w *workspace) applyAndExpectWrites(ctx context.Context, expectedWrites int) ([]string, error) {
	sent, err := w.applyAndExpectEmptyPlan(ctx)
	if err != nil {
		return nil, err
	}
	printNarration("The next plan is empty. Every write that the sandbox received:")
	for _, write := range sent {
		printIndented(shorten(write))
	}
	if len(sent) != expectedWrites {
		return nil, fmt.Errorf("expected %d writes, and there were %d", expectedWrites, len(sent))
	}
	return sent, nil
}

// shorten keeps a line from wrapping.
func shorten(line string) string {
	const width = 120
	if runes := []rune(line); len(runes) > width {
		return string(runes[:width]) + "…"
	}
	return line
}
