package main

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"

	"terraform-provider-lineworks/internal/sandbox"

	"github.com/hashicorp/terraform-exec/tfexec"
)

const (
	stateFile = "terraform.tfstate"
	planFile  = "saved.tfplan"
)

// variant is one way to manage the members: the built provider, or a baseline to compare it with.
type variant struct {
	// part names the variant in the -only flag and in the results.
	part part
	// config is empty for an exported company, whose sandbox has no sample data.
	config string
	// program is the provider's binary. It is empty for terraform_data, which is built into Terraform.
	program string
	// callsAPI says whether it needs a sandbox, a local fake of the API.
	callsAPI bool
	env      map[string]string
}

func (b *bench) builtVariant() variant {
	return variant{part: partPlan, config: userConfig, program: b.provider, callsAPI: true}
}

func (b *bench) singleReadVariant() variant {
	c := b.builtVariant()
	c.part, c.env = partSingle, map[string]string{"LINEWORKS_REFRESH_BY_LISTING": "false"}
	return c
}

// idleVariant uses a provider that does nothing.
func (b *bench) idleVariant() variant {
	return variant{part: partIdle, config: userConfig, program: b.idle}
}

func (b *bench) terraformDataVariant() variant {
	return variant{part: partFloor, config: terraformDataConfig}
}

// workspace is a Terraform directory. With the provider overridden, it needs no init.
type workspace struct {
	*tfexec.Terraform
	variant
	name string
	// seed fills the sandbox at the start of each command. hasNoLimits takes away its latency and rate limit, for a command that is not measured.
	seed        func(*sandbox.Server) error
	hasNoLimits bool
}

func (b *bench) newEmptyWorkspace(c variant, label string) (*workspace, error) {
	w := &workspace{variant: c, name: string(c.part) + "-" + label}
	dir, err := b.emptyDir(w.name)
	if err == nil {
		w.Terraform, err = tfexec.NewTerraform(dir, b.terraform)
	}
	return w, err
}

// newWorkspace returns a workspace with the managed members in its configuration and its state, and tenantSize members in its sandbox.
// Members are numbered from 0, and each is a copy of a template, so no apply is needed.
func (b *bench) newWorkspace(c variant, label string, managed []int, tenantSize int) (*workspace, error) {
	w, err := b.newEmptyWorkspace(c, label)
	if err != nil {
		return nil, err
	}
	w.seed = func(server *sandbox.Server) error {
		for number := range tenantSize {
			if err := server.Seed("/users", b.templates.member.copyFor(number)); err != nil {
				return err
			}
		}
		return nil
	}
	if len(managed) > 0 {
		seeded, err := b.templates.states[c.config].multiply(managed)
		if err != nil {
			return nil, err
		}
		if err := w.write(stateFile, seeded); err != nil {
			return nil, err
		}
	}
	return w, errors.Join(w.write("main.tf", []byte(c.config)), w.configure(newMembers(managed)))
}

func (w *workspace) path(file string) string { return filepath.Join(w.WorkingDir(), file) }

func (w *workspace) write(file string, content []byte) error {
	return os.WriteFile(w.path(file), content, 0o600)
}

func (w *workspace) configure(members membersByKey) error {
	content, err := json.MarshalIndent(members, "", "  ")
	if err != nil {
		return err
	}
	return w.write("users.json", content)
}

// applyAndRefresh also refreshes, so that the state is what every later plan would start from.
func (w *workspace) applyAndRefresh(ctx context.Context) error {
	if err := w.Apply(ctx); err != nil {
		return err
	}
	return w.Refresh(ctx)
}

func (w *workspace) planNoChange(ctx context.Context) error {
	changes, err := w.Plan(ctx)
	if changes {
		return errors.New("the plan is not empty, so its time would mean nothing; run with -keep and plan by hand to see why")
	}
	return err
}

func (w *workspace) savePlan(ctx context.Context) error {
	_, err := w.Plan(ctx, tfexec.Out(planFile))
	return err
}

func (w *workspace) applySaved(ctx context.Context) error {
	return w.Apply(ctx, tfexec.DirOrPlan(planFile))
}
