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

// openWithoutModule returns the released module's state and tenant, with a configuration that has a directory in the module's place.
func openWithoutModule(t *testing.T) *workspace {
	w := open(t, filepath.Join(fixtures, "released-module"))
	w.restore()
	inputs, _, _ := strings.Cut(content(t, filepath.Join(w.fixture, "main.tf")), `module "directory"`)
	w.save(filepath.Join(w.dir, "main.tf"), inputs+directoryBlock)
	return w
}

func TestMovingFromTheModuleTakesTheRemovedBlockThatThePlanPrintsAndSendsNoWrite(t *testing.T) {
	t.Parallel()
	for _, refresh := range []string{"-refresh=true", "-refresh=false"} {
		t.Run(refresh, func(t *testing.T) {
			t.Parallel()
			w := openWithoutModule(t)
			refusal := w.terraformFails("apply", "-auto-approve", refresh)
			w.save(filepath.Join(w.dir, "removed.tf"), removedBlock.FindString(refusal.Text))

			w.terraform("plan", "-out=saved", refresh).Says("1 to add, 0 to change, 0 to destroy", "changes = []")
			w.terraform("apply", "saved")
			w.terraform("plan", "-detailed-exitcode")
			w.wrote()
			if left := strings.TrimSpace(w.terraform("state", "list").Text); left != "lineworks_directory.company" {
				t.Errorf("state has:\n%s", left)
			}

			// What the module gave is now the directory's to take away.
			w.edit(`, cell_phone = "090-0000-0002"`, "")
			w.terraform("apply", "-auto-approve").Says("森 結衣 (E2): mobile phone cleared")
			w.wrote(`PATCH /users/user0000-sand-4box-8000-000000000028 {"cellPhone":null}`)
		})
	}
}

func TestWithoutTheRemovedBlockThePlanFailsInEitherOrder(t *testing.T) {
	t.Parallel()
	for _, refresh := range []string{"-refresh=true", "-refresh=false"} {
		for _, directoryGoesFirst := range []bool{true, false} {
			t.Run(fmt.Sprint(refresh, " directory first ", directoryGoesFirst), func(t *testing.T) {
				t.Parallel()
				w := openWithoutModule(t)
				count := 1
				if !directoryGoesFirst {
					count = strings.Count(w.terraform("state", "list").Text, "module.directory.lineworks_")
				}
				w.provider.First(count, func(typeName string) bool { return (typeName == directoryType) == directoryGoesFirst })
				refusal := w.terraformFails("apply", "-auto-approve", "-parallelism=30", refresh).
					Says("This plan destroys what lineworks_directory matches", "removed { from = module.directory", "lifecycle { destroy = false }")
				if errors := strings.Count(refusal.Text, "Error: "); errors != 1 {
					t.Errorf("%d errors, where one says all:\n%s", errors, refusal.Text)
				}
				w.wrote()
			})
		}
	}
}
