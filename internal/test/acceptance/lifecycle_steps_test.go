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

// configurePluginTesting sets the variables that terraform-plugin-testing reads from the process's environment.
// Without a path it would download Terraform, and without a host and namespace it would serve the provider as hashicorp's.
var configurePluginTesting = sync.OnceValue(func() error {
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

// lifecycleTest describes one resource's create, update, import and destroy. runSteps runs it with terraform-plugin-testing.
type lifecycleTest struct {
	resourceName   string
	create, update applyStep
	// importID is the ID for the import that follows the update. If it is empty, the id in state is used.
	importID string
	// wantImportedIDs maps an attribute to the ID that an import must read for it, where state has the external key or login that the create used.
	wantImportedIDs map[string]string
	// ignoredOnImport are the attributes that an import cannot know, since the server has no such thing.
	ignoredOnImport []string
	// laterSteps run between the import and the destroy.
	laterSteps      []applyStep
	assertDestroyed func()
}

// applyStep applies a configuration, after which the plan must be empty. Here and in lifecycleTest, a placeholder such as <user:sato>
// stands for the ID of that object in the sandbox.
type applyStep struct {
	// beforeApply, if set, changes the server outside Terraform.
	beforeApply func()
	hcl         string
	// wantAction is what the plan must do to the resource, by default an update. otherActions is the same for other resources, by address.
	wantAction   plancheck.ResourceActionType
	otherActions map[string]plancheck.ResourceActionType
	checkState   resource.TestCheckFunc // optional; runs after the apply
	// assertServer runs after the apply, when the sandbox's request log has only this step's requests.
	assertServer func()
	// equivalentHCL, if set, is another spelling of hcl, which must plan nothing.
	equivalentHCL string
}

func (s applyStep) testSteps(r *testRun, address string) []resource.TestStep {
	if s.wantAction == "" {
		s.wantAction = plancheck.ResourceActionUpdate
	}
	planned := []plancheck.PlanCheck{plancheck.ExpectResourceAction(address, s.wantAction)}
	for other, action := range s.otherActions {
		planned = append(planned, plancheck.ExpectResourceAction(other, action))
	}
	steps := []resource.TestStep{{
		PreConfig: func() {
			if s.beforeApply != nil {
				s.beforeApply()
			}
			r.server.ClearRequests()
		},
		Config:           requiredProvidersHCL + r.expandPlaceholders(s.hcl),
		ConfigPlanChecks: resource.ConfigPlanChecks{PreApply: planned, PostApplyPostRefresh: []plancheck.PlanCheck{plancheck.ExpectEmptyPlan()}},
		Check: func(state *terraform.State) error {
			s.assertServer()
			r.server.ClearRequests() // If the destroy comes next, its assertions must see only its own requests.
			if s.checkState == nil {
				return nil
			}
			return s.checkState(state)
		},
	}}
	if s.equivalentHCL != "" {
		steps = append(steps, resource.TestStep{Config: requiredProvidersHCL + r.expandPlaceholders(s.equivalentHCL), PlanOnly: true})
	}
	return steps
}

func (l lifecycleTest) runSteps(r *testRun, resourceType string) {
	r.must(configurePluginTesting())
	address := resourceType + "." + l.resourceName
	l.create.wantAction = plancheck.ResourceActionCreate
	steps := append(l.create.testSteps(r, address), l.update.testSteps(r, address)...)
	steps = append(steps, resource.TestStep{
		ResourceName: address, ImportState: true, ImportStateId: r.expandPlaceholders(l.importID),
		ImportStateVerify: true, ImportStateVerifyIgnore: slices.AppendSeq(l.ignoredOnImport, maps.Keys(l.wantImportedIDs)),
		ImportStateCheck: func(imported []*terraform.InstanceState) error {
			for attribute, id := range l.wantImportedIDs {
				assertEqual(r, "imported "+attribute, imported[0].Attributes[attribute], r.expandPlaceholders(id))
			}
			return nil
		},
	})
	for _, step := range l.laterSteps {
		steps = append(steps, step.testSteps(r, address)...)
	}
	destroyed := false
	resource.Test(r.T, resource.TestCase{
		IsUnitTest: true, // The sandbox is local, so TF_ACC is not needed.
		ProtoV6ProviderFactories: map[string]func() (tfprotov6.ProviderServer, error){
			// fastpath serves the provider as its binary does, bypassing terraform-plugin-framework for the most frequent calls.
			"lineworks": func() (tfprotov6.ProviderServer, error) { return fastpath.NewServer(r.newProvider()), nil },
		},
		Steps: steps,
		CheckDestroy: func(*terraform.State) error {
			destroyed = true
			if !r.Failed() {
				l.assertDestroyed()
			}
			return nil
		},
	})
	if !destroyed {
		r.Error("the last step left nothing in state, so the destroy was not checked")
	}
}
