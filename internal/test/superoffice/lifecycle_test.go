package superoffice

import (
	"context"
	"errors"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"

	"terraform-provider-lineworks/internal/dev/tfbinary"
	"terraform-provider-lineworks/internal/superoffice/provider"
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

// lifecycles has, for each resource type, the steps that create, update, import and destroy it.
var lifecycles = map[string]func(*workspace) resource.TestCase{"superoffice_user": userLifecycle}

func TestAResourceIsCreatedUpdatedImportedAndDestroyed(t *testing.T) {
	t.Parallel()
	if err := configurePluginTesting(); err != nil {
		t.Fatal(err)
	}
	for resourceType, prepare := range lifecycles {
		t.Run(resourceType, func(t *testing.T) {
			inForgivingAndAwkwardSandboxes(t, func(w *workspace) {
				testCase := prepare(w)
				testCase.IsUnitTest = true // The sandbox is local, so TF_ACC is not needed.
				// fastpath.NewServer is the protocol server that the released provider uses in place of the framework's.
				testCase.ProtoV6ProviderFactories = map[string]func() (tfprotov6.ProviderServer, error){
					"superoffice": func() (tfprotov6.ProviderServer, error) {
						return fastpath.NewServer(&provider.Provider{Version: "test", Getenv: func(name string) string { return w.providerEnv[name] }}), nil
					},
				}
				resource.Test(w.T, testCase)
			})
		})
	}
}

func TestEveryResourceHasALifecycle(t *testing.T) {
	schemas := must(fastpath.NewServer(provider.New("test")).GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{}))
	assertEqual(t, "resource types in lifecycles", slices.Sorted(maps.Keys(lifecycles)), slices.Sorted(maps.Keys(schemas.ResourceSchemas)))
}

// applyStep applies hcl, which must plan action for address and then leave an empty plan.
func applyStep(address string, action plancheck.ResourceActionType, hcl string, assertOnServer func()) resource.TestStep {
	return resource.TestStep{
		Config: readFiles(providerDir+"/examples/provider/provider.tf") + hcl,
		ConfigPlanChecks: resource.ConfigPlanChecks{
			PreApply:             []plancheck.PlanCheck{plancheck.ExpectResourceAction(address, action)},
			PostApplyPostRefresh: []plancheck.PlanCheck{plancheck.ExpectEmptyPlan()},
		},
		Check: func(*terraform.State) error {
			assertOnServer()
			return nil
		},
	}
}

func userLifecycle(w *workspace) resource.TestCase {
	const address = "superoffice_user.ib"
	hcl := func(tooltip, lastName string) string {
		// The name is in capitals, as the awkward sandbox (the stricter of the two fake servers) stores it: an import cannot know another spelling.
		return userHCL("ib", `name = "IB"`, `tooltip = "`+tooltip+`"`, `person = { first_name = "Ingrid", last_name = "`+lastName+`" }`, `role_id = 2`, `user_group_id = 2`)
	}
	assertOnServer := func(tooltip, lastName string, retired bool) {
		ib := w.userOnServer("ib")
		assertEqual(w, "tooltip, last name and retirement", []any{ib.User["Tooltip"], ib.Person["Lastname"], ib.User["Deleted"]}, []any{tooltip, lastName, retired})
	}
	const active, retired = false, true
	return resource.TestCase{
		Steps: []resource.TestStep{
			applyStep(address, plancheck.ResourceActionCreate, hcl("Key accounts", "Berg"), func() { assertOnServer("Key accounts", "Berg", active) }),
			applyStep(address, plancheck.ResourceActionUpdate, hcl("Retail", "Dahl"), func() { assertOnServer("Retail", "Dahl", active) }),
			{ResourceName: address, ImportState: true, ImportStateVerify: true},
		},
		// By default a destroy retires the user, and deletes nothing.
		CheckDestroy: func(*terraform.State) error {
			assertOnServer("Retail", "Dahl", retired)
			return nil
		},
	}
}
