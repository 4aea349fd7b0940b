package upgrades

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const (
	directoryType = "lineworks_directory"
	// directoryBlock takes the inputs that the module has in the fixture released-module.
	directoryBlock = `resource "lineworks_directory" "company" {
  fields    = local.fields
  org_units = local.org_units
  users     = local.users
}
`
)

var removedBlock = regexp.MustCompile(`(?s)removed \{.*?destroy = false\s+\}\s+\}`)

// newWorkspaceWithoutModule returns the state and tenant that an earlier release's Terraform module left, with a lineworks_directory in the module's place.
func newWorkspaceWithoutModule(t *testing.T) *workspace {
	w := newWorkspace(t, filepath.Join(fixturesDir, "released-module"))
	w.restoreRecordedStateAndServers()
	inputs, _, _ := strings.Cut(readFiles(t, filepath.Join(w.fixtureDir, "main.tf")), `module "directory"`)
	w.writeFile(filepath.Join(w.dir, "main.tf"), inputs+directoryBlock)
	return w
}

func TestMovingFromTheModuleTakesTheRemovedBlockThatThePlanPrintsAndSendsNoWrite(t *testing.T) {
	t.Parallel()
	for _, refresh := range []string{"-refresh=true", "-refresh=false"} {
		t.Run(refresh, func(t *testing.T) {
			t.Parallel()
			w := newWorkspaceWithoutModule(t)
			refusal := w.mustFailTerraform("apply", "-auto-approve", refresh)
			w.writeFile(filepath.Join(w.dir, "removed.tf"), removedBlock.FindString(refusal.Text))

			w.mustRunTerraform("plan", "-out=saved", refresh).AssertContains("1 to add, 0 to change, 0 to destroy", "changes = []")
			w.mustRunTerraform("apply", "saved")
			w.mustRunTerraform("plan", "-detailed-exitcode")
			w.assertWrites()
			if left := strings.TrimSpace(w.mustRunTerraform("state", "list").Text); left != "lineworks_directory.company" {
				t.Errorf("state has:\n%s", left)
			}

			// The directory now manages the values that the module set, so removing one from the input clears it.
			w.replaceInConfig(`, cell_phone = "090-0000-0002"`, "")
			w.mustRunTerraform("apply", "-auto-approve").AssertContains("森 結衣 (E2): mobile phone cleared")
			w.assertWrites(`PATCH /users/user0000-sand-4box-8000-000000000028 {"cellPhone":null}`)
		})
	}
}

func TestWithoutTheRemovedBlockThePlanFailsInEitherOrder(t *testing.T) {
	t.Parallel()
	for _, refresh := range []string{"-refresh=true", "-refresh=false"} {
		for _, directoryGoesFirst := range []bool{true, false} {
			t.Run(fmt.Sprint(refresh, " directory first ", directoryGoesFirst), func(t *testing.T) {
				t.Parallel()
				w := newWorkspaceWithoutModule(t)
				plannedFirstCount := 1 // How many resources the provider plans while it holds back all others.
				if !directoryGoesFirst {
					plannedFirstCount = strings.Count(w.mustRunTerraform("state", "list").Text, "module.directory.lineworks_")
				}
				w.provider.PlanFirst(plannedFirstCount, func(typeName string) bool { return (typeName == directoryType) == directoryGoesFirst })
				refusal := w.mustFailTerraform("apply", "-auto-approve", "-parallelism=30", refresh).
					AssertContains("This plan destroys what lineworks_directory matches", "removed { from = module.directory", "lifecycle { destroy = false }")
				if errors := strings.Count(refusal.Text, "Error: "); errors != 1 {
					t.Errorf("%d errors, where one says all:\n%s", errors, refusal.Text)
				}
				w.assertWrites()
			})
		}
	}
}
