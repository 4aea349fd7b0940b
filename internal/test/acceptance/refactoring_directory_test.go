package acceptance

import (
	"fmt"
	"slices"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// directoryDeclaration gives values, a team and a group, and has a leaver.
var directoryDeclaration = declaration{
	typeName: "lineworks_directory", isSingle: true, renamed: map[string]string{"unmatched": `"ignore"`},
	arguments: map[string]string{
		"users": `{
			aoki = { email = "aoki@example.com", last_name = "青木", task = "a", org_units = ["new"] }
			baba = { email = "baba@example.com", last_name = "山田", left_date = "2020-03-31" }
		}`,
		"org_units":         `{ new = "新設部" }`,
		"groups":            `{ all = { name = "all", administrators = ["aoki"], where = {} } }`,
		"confirmed_matches": `["aoki"]`,
	},
}

// A directory deletes nothing when it is destroyed, so no refactoring of it is refused. It forgets, and matches again.
func TestARefactoredDirectorySendsNoWriteAndMatchesAgain(t *testing.T) {
	s := startBothSandboxes(t)
	s.addReferencedObjects()
	s.logIn("baba")
	original := refactoring{}.hcl(directoryDeclaration, nil)
	s.applyOnly(original)
	s.holds(s.get(memberPath("baba")), `{"isSuspended": true}`)
	state, before := s.read("terraform.tfstate"), s.objects()
	ids := func() (all []string) {
		for _, stored := range s.state() {
			all = append(all, canonical(string(stored["user_ids"])), canonical(string(stored["org_unit_ids"])), canonical(string(stored["group_ids"])))
		}
		return all
	}
	matched := ids()
	shiftsInstances := func(a refactoring) bool { return a.instanceNames != nil }
	for _, a := range slices.DeleteFunc(refactorings(), shiftsInstances) {
		t.Run(a.name, func(t *testing.T) {
			outer := s.T
			s.T = t
			defer func() { s.T = outer }()
			s.write("terraform.tfstate", state)
			if out, succeeded := s.applyRefactoring(a, directoryDeclaration, []string{fmt.Sprint(sandbox.DomainID)}); !succeeded {
				t.Fatalf("it failed:\n%s", fromFirstError(out.Text))
			}
			s.wrote()
			equal(s.run, "the IDs in state", ids(), matched)
			s.plansEmpty()
		})
	}
	s.server.ClearRequests()
	s.terraform(0, "destroy", "-auto-approve")
	s.wrote()
	equal(s.run, "the servers", s.objects(), before)
}
