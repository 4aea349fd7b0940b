package acceptance

import (
	"maps"
	"net/http"
	"slices"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-lineworks/internal/provider"
	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

// lifecycles has, for each resource type, a function that prepares the sandbox and returns the steps to run.
// Where the API's documentation is silent, the forgiving sandbox is as lenient as it can be, and the awkward one as strict.
var lifecycles = map[string]func(*testRun) lifecycleTest{
	"lineworks_user":                  userLifecycle,
	"lineworks_scim_user":             scimUserLifecycle,
	"lineworks_user_type":             labelLifecycle("lineworks_user_type", "/directory/user-types", "userTypeName"),
	"lineworks_level":                 labelLifecycle("lineworks_level", "/directory/levels", "levelName"),
	"lineworks_position":              labelLifecycle("lineworks_position", "/directory/positions", "positionName"),
	"lineworks_custom_property":       customPropertyLifecycle,
	"lineworks_org_unit":              orgUnitLifecycle,
	"lineworks_group":                 groupLifecycle,
	"lineworks_org_unit_parent":       orgUnitParentLifecycle,
	"lineworks_group_member":          groupMemberLifecycle,
	"lineworks_user_relations":        userRelationsLifecycle,
	"lineworks_org_chart_restriction": restrictionLifecycle,
	"lineworks_directory":             directoryLifecycle,
}

func TestAResourceIsCreatedUpdatedImportedAndDestroyed(t *testing.T) {
	t.Parallel()
	for resourceType, prepare := range lifecycles {
		t.Run(resourceType, func(t *testing.T) {
			var options sandbox.Options
			if resourceType == "lineworks_group_member" {
				options.PageSize = 1 // The member must be found beyond the first page of the group.
			}
			inForgivingAndAwkwardSandboxes(t, options, func(r *testRun) { prepare(r).runSteps(r, resourceType) })
		})
	}
}

func TestAResourceInTheSecondDomainLeavesItsNamesakesInTheFirstAlone(t *testing.T) {
	t.Parallel()
	for resourceType, prepare := range lifecycles {
		if resourceType == "lineworks_scim_user" {
			continue // No SCIM request can name a domain.
		}
		t.Run(resourceType, func(t *testing.T) {
			inForgivingAndAwkwardSandboxes(t, sandbox.Options{NoReadyMadeObjects: true, PageSize: 1}, func(r *testRun) {
				r.addNamesakesToFirstDomain()
				r.switchToSecondDomain()
				prepare(r).runSteps(r, resourceType)
			})
		})
	}
}

func TestEveryResourceHasALifecycle(t *testing.T) {
	// fastpath.NewServer wraps the provider in the plugin server that Terraform talks to.
	schemas, err := fastpath.NewServer(provider.New("test")).GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
	if err != nil {
		t.Fatal(err)
	}
	if tested, served := slices.Sorted(maps.Keys(lifecycles)), slices.Sorted(maps.Keys(schemas.ResourceSchemas)); !slices.Equal(tested, served) {
		t.Errorf("lifecycles has %q, but the provider has %q", tested, served)
	}
}

// onServerCheck returns an assertion that the object at path has the JSON properties in want.
func (r *testRun) onServerCheck(path, want string) func() {
	return func() { r.assertIncludesJSON(r.getFromServer(path), want) }
}

func (r *testRun) notOnServerCheck(path string) func() {
	return func() {
		status, _ := r.server.CallAsAdmin(http.MethodGet, r.withSecondDomainQueryIfUsed(path), noBody)
		assertEqual(r, "status of GET "+path, status, http.StatusNotFound)
	}
}
