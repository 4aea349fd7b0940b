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

	emptyTenantSize = 0
)

// variant is one way to manage the members: the built provider, or a baseline to compare it with, such as the idle provider, which does nothing.
type variant struct {
	// part names the variant in the -only flag and in the results.
	part part
	// config is the HCL. It is empty if the export command writes that, and the sandbox then starts without ready-made objects.
	config string
	// providerPath is the provider's binary. It is empty for terraform_data, which is built into Terraform.
	providerPath string
	// callsAPI says whether it needs a sandbox, a local fake of the API.
	callsAPI bool
	env      map[string]string
}

func (b *bench) builtProviderVariant() variant {
	return variant{part: partBuiltProvider, config: userResourceHCL, providerPath: b.providerPath, callsAPI: true}
}

func (b *bench) oneGETPerMemberVariant() variant {
	v := b.builtProviderVariant()
	v.part, v.env = partOneGETPerMember, map[string]string{"LINEWORKS_REFRESH_BY_LISTING": "false"}
	return v
}

func (b *bench) idleProviderVariant() variant {
	return variant{part: partIdleProvider, config: userResourceHCL, providerPath: b.idleProviderPath}
}

func (b *bench) terraformDataVariant() variant {
	return variant{part: partTerraformData, config: terraformDataHCL}
}

// workspace is a Terraform directory. It needs no init, since Terraform's dev_overrides setting points at the provider's binary.
type workspace struct {
	*tfexec.Terraform
	variant
	name string
	// seedSandbox fills the sandbox at the start of each command. hasNoLimits takes away its latency and rate limit, for a command that is not measured.
	seedSandbox func(*sandbox.Server) error
	hasNoLimits bool
}

func (b *bench) newEmptyWorkspace(v variant, label string) (*workspace, error) {
	w := &workspace{variant: v, name: string(v.part) + "-" + label}
	dir, err := b.emptyDir(w.name)
	if err == nil {
		w.Terraform, err = tfexec.NewTerraform(dir, b.terraformPath)
	}
	return w, err
}

// newWorkspace returns a workspace with the managed members in its configuration and its state, and tenantSize members in its sandbox.
// Members are numbered from 0, and each is a copy of a template, so no apply is needed.
func (b *bench) newWorkspace(v variant, label string, managedMemberNumbers []int, tenantSize int) (*workspace, error) {
	w, err := b.newEmptyWorkspace(v, label)
	if err != nil {
		return nil, err
	}
	w.seedSandbox = func(server *sandbox.Server) error {
		for number := range tenantSize {
			if err := server.Seed("/users", b.memberTemplates.member.copyFor(number)); err != nil {
				return err
			}
		}
		return nil
	}
	if len(managedMemberNumbers) > 0 {
		seeded, err := b.memberTemplates.states[v.config].copyForMembers(managedMemberNumbers)
		if err != nil {
			return nil, err
		}
		if err := w.write(stateFile, seeded); err != nil {
			return nil, err
		}
	}
	return w, errors.Join(w.write("main.tf", []byte(v.config)), w.writeUsersJSON(newMembers(managedMemberNumbers)))
}

func (w *workspace) path(file string) string { return filepath.Join(w.WorkingDir(), file) }

func (w *workspace) write(file string, content []byte) error {
	return os.WriteFile(w.path(file), content, 0o600)
}

func (w *workspace) writeUsersJSON(members membersByKey) error {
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
