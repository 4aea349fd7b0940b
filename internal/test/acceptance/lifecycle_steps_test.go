package acceptance

import (
	"context"
	"errors"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"

	"terraform-provider-lineworks/internal/dev/tfbinary"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
	"terraform-provider-lineworks/internal/tfkit/setting"
)

// configureLibrary sets the variables that terraform-plugin-testing reads from the process's environment.
// Without a path it would download Terraform, and without a host and namespace it would serve the provider as hashicorp's.
var configureLibrary = sync.OnceValue(func() error {
	binary, err := tfbinary.Find(context.Background())
	if err != nil {
		return err
	}
	host, namespace, _ := strings.Cut(setting.Namespace, "/")
	return errors.Join(
		os.Setenv("TF_ACC_TERRAFORM_PATH", binary), os.Setenv("CHECKPOINT_DISABLE", "1"), os.Setenv("TF_CLI_CONFIG_FILE", os.DevNull),
		os.Setenv(resource.EnvTfAccProviderHost, host), os.Setenv(resource.EnvTfAccProviderNamespace, namespace),
	)
})

// lifecycle describes one resource's create, update, import and destroy. test runs it with terraform-plugin-testing.
type lifecycle struct {
	// name is the resource's name in the configurations.
	name           string
	create, update applyStep
	// importID is what the import after the update is given. If it is empty, that is the id in state.
	importID string
	// importedAsID has the references that state keeps as the create spelt them, with the ID that an import must read instead.
	importedAsID map[string]string
	// notImported are the attributes that an import cannot know, since the server has no such thing.
	notImported []string
	// more are further steps, between the import and the destroy.
	more []applyStep
	// destroyed asserts on the server after the destroy.
	destroyed func()
}

// applyStep applies a configuration, after which the plan must be empty.
type applyStep struct {
	// before, if set, changes the server outside Terraform.
	before func()
	hcl    string
	// action is what the plan must do to the resource, and others what it must do to other addresses. The default is an update.
	action plancheck.ResourceActionType
	others map[string]plancheck.ResourceActionType
	// state, if set, asserts on Terraform's state after the apply.
	state resource.TestCheckFunc
	// server asserts on the server after the apply. r.wrote sees only this step's writes.
	server func()
	// equivalent, if set, is another spelling of hcl, which must plan nothing.
	equivalent string
}

func (s applyStep) testSteps(r *run, address string) []resource.TestStep {
	if s.action == "" {
		s.action = plancheck.ResourceActionUpdate
	}
	planned := []plancheck.PlanCheck{plancheck.ExpectResourceAction(address, s.action)}
	for other, action := range s.others {
		planned = append(planned, plancheck.ExpectResourceAction(other, action))
	}
	steps := []resource.TestStep{{
		PreConfig: func() {
			if s.before != nil {
				s.before()
			}
			r.server.ClearRequests()
		},
		Config:           requiredProviders + r.withIDs(s.hcl),
		ConfigPlanChecks: resource.ConfigPlanChecks{PreApply: planned, PostApplyPostRefresh: []plancheck.PlanCheck{plancheck.ExpectEmptyPlan()}},
		Check: func(state *terraform.State) error {
			s.server()
			r.server.ClearRequests() // If the destroy comes next, it is judged by its own writes.
			if s.state == nil {
				return nil
			}
			return s.state(state)
		},
	}}
	if s.equivalent != "" {
		steps = append(steps, resource.TestStep{Config: requiredProviders + r.withIDs(s.equivalent), PlanOnly: true})
	}
	return steps
}

func (l lifecycle) test(r *run, resourceType string) {
	r.must(configureLibrary())
	address := resourceType + "." + l.name
	l.create.action = plancheck.ResourceActionCreate
	steps := append(l.create.testSteps(r, address), l.update.testSteps(r, address)...)
	steps = append(steps, resource.TestStep{
		ResourceName: address, ImportState: true, ImportStateId: r.withIDs(l.importID),
		ImportStateVerify: true, ImportStateVerifyIgnore: slices.AppendSeq(l.notImported, maps.Keys(l.importedAsID)),
		ImportStateCheck: func(imported []*terraform.InstanceState) error {
			for attribute, id := range l.importedAsID {
				equal(r, "imported "+attribute, imported[0].Attributes[attribute], r.withIDs(id))
			}
			return nil
		},
	})
	for _, step := range l.more {
		steps = append(steps, step.testSteps(r, address)...)
	}
	destroyed := false
	resource.Test(r.T, resource.TestCase{
		IsUnitTest: true, // The sandbox is local, so TF_ACC is not needed.
		ProtoV6ProviderFactories: map[string]func() (tfprotov6.ProviderServer, error){
			"lineworks": func() (tfprotov6.ProviderServer, error) { return fastpath.NewServer(r.newProvider()), nil },
		},
		Steps: steps,
		CheckDestroy: func(*terraform.State) error {
			destroyed = true
			if !r.Failed() {
				l.destroyed()
			}
			return nil
		},
	})
	if !destroyed {
		r.Error("the last step left nothing in state, so the destroy was not checked")
	}
}
