package main

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/dev/bench/usage"
	"terraform-provider-lineworks/internal/dev/tfbinary"
	"terraform-provider-lineworks/internal/engine/settings"
)

const providerBinary = "terraform-provider-lineworks"

type bench struct {
	options
	// dir holds every file that the benchmark makes.
	dir string
	// The last two programs are baselines: a provider that does nothing, and a command that only lists a tenant.
	terraformPath, providerPath, idleProviderPath, listerPath string
	// meteredCLIConfigPath is a Terraform CLI configuration that starts the provider through ./meter, a wrapper that records its CPU time and memory.
	meteredCLIConfigPath string

	// memberTemplates hold one member's state and API object, which are copied to make a tenant of any size.
	memberTemplates templates
	// lastSandbox is the most recent sandbox (a local fake of the API), and lastWorkspace the workspace that ran against it.
	lastSandbox   *countingSandbox
	lastWorkspace *workspace
}

func newBench(ctx context.Context, dir string, o options) (*bench, error) {
	// Fail early on a system that cannot measure child processes.
	if _, err := usage.OfChildren(); err != nil {
		return nil, err
	}
	b := &bench{options: o}
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	b.idleProviderPath, b.listerPath = filepath.Join(filepath.Dir(self), "idle"), filepath.Join(filepath.Dir(self), "lister")
	if b.dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	if b.providerPath, err = filepath.Abs(filepath.Join("bin", providerBinary)); err != nil {
		return nil, err
	}
	if b.terraformPath, err = tfbinary.Find(ctx); err != nil {
		return nil, err
	}
	b.meteredCLIConfigPath, err = b.writeDevOverride("metered", filepath.Join(filepath.Dir(self), "meter"))
	return b, err
}

// writeDevOverride returns the path of a CLI configuration under which Terraform takes program for the provider.
func (b *bench) writeDevOverride(name, program string) (string, error) {
	if _, err := os.Stat(program); err != nil {
		return "", fmt.Errorf("`make bench` builds what is missing: %w", err)
	}
	dir, err := b.emptyDir(name)
	if err != nil {
		return "", err
	}
	if err := os.Symlink(program, filepath.Join(dir, providerBinary)); err != nil {
		return "", err
	}
	path := filepath.Join(dir, "terraformrc")
	config := []byte(tfbinary.DevOverride(settings.SourceAddress, dir))
	return path, os.WriteFile(path, config, 0o600)
}

// emptyDir returns an empty subdirectory, removing what an earlier run left. The "bench-" prefix keeps it from deleting
// the user's files in the -keep directory.
func (b *bench) emptyDir(name string) (string, error) {
	dir := filepath.Join(b.dir, "bench-"+name)
	if err := os.RemoveAll(dir); err != nil {
		return "", err
	}
	return dir, os.MkdirAll(dir, 0o700)
}

func (b *bench) run(ctx context.Context) error {
	machine, err := b.describeMachine(ctx)
	if err != nil {
		return err
	}
	rows, err := b.measure(ctx)
	// Figures that took minutes are worth having even if a later part failed.
	if len(rows) > 0 {
		fmt.Printf("\n%s\n%s\n", table(rows), machine)
	}
	if err != nil || b.keepDir == "" {
		return err
	}
	return b.serveLastSandbox(ctx)
}

// measure runs the selected parts of the benchmark. The no-change plans come last, so that -keep goes on serving the sandbox of the largest one.
func (b *bench) measure(ctx context.Context) ([]row, error) {
	if err := b.makeTemplates(ctx); err != nil {
		return nil, err
	}
	var rows []row
	for _, step := range []struct {
		selected bool
		measure  func(context.Context) ([]row, error)
	}{
		{b.includes(partFewOfLargeTenant), b.measureFewOfLargeTenant}, // a plan of a few members of a large tenant
		{b.includes(partWrites), b.measureWrites},                     // the requests per created or changed member
		{b.includes(partCreate), b.measureCreate},
		{b.includes(partReorganisation), b.measureReorganisation},
		{b.includes(partDirectory, partModule, partLargeDirectory), b.measureDirectory}, // lineworks_directory, and the org-chart module
		// One no-change plan: with the real provider, with the idle one, with terraform_data in place of members, and with one GET per member.
		{b.includes(partBuiltProvider, partIdleProvider, partTerraformData, partOneGETPerMember), b.measurePlans},
	} {
		if !step.selected {
			continue
		}
		more, err := step.measure(ctx)
		if rows = append(rows, more...); err != nil {
			return rows, err
		}
	}
	return rows, nil
}

// serveLastSandbox keeps the last sandbox running until interrupted, and prints how to run Terraform against it by hand.
func (b *bench) serveLastSandbox(ctx context.Context) error {
	env := b.lastSandbox.Environment()
	var err error
	if env["TF_CLI_CONFIG_FILE"], err = b.writeDevOverride("direct", b.providerPath); err != nil {
		return err
	}
	env["CHECKPOINT_DISABLE"] = "1"
	var script strings.Builder
	for _, name := range slices.Sorted(maps.Keys(env)) {
		fmt.Fprintf(&script, "export %s=%s\n", name, shellQuote(env[name]))
	}
	path := filepath.Join(b.dir, "bench.env")
	if err := os.WriteFile(path, []byte(script.String()), 0o600); err != nil {
		return err
	}
	printProgress("\n%s\nThe sandbox serves until interrupted. To use it:\n  . %s && %s -chdir=%s plan",
		&script, shellQuote(path), shellQuote(b.terraformPath), shellQuote(b.lastWorkspace.WorkingDir()))
	<-ctx.Done()
	return nil
}

func shellQuote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
