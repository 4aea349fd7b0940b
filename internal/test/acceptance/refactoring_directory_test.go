package acceptance

import (
	"fmt"
	"slices"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// directoryDeclaration sets a member's values, creates a team and a group, and suspends a member who has left.
// renamedArguments apply in the refactorings that also rename the object. A directory has no name, so another argument changes instead.
var directoryDeclaration = resourceDeclaration{
	typeName: "lineworks_directory", isOnePerDomain: true, renamedArguments: map[string]string{"unmatched": `"ignore"`},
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

// A refactoring makes Terraform destroy a resource and create it again. A directory deletes nothing when it is destroyed, so the provider allows every refactoring.
// The new instance starts without private state, and matches its rows to the same accounts again. A refactoring that imports it uses the domain's ID.
func TestARefactoredDirectorySendsNoWriteAndMatchesAgain(t *testing.T) {
	s := startLineworksAndSuperOffice(t)
	s.addReferencedObjects()
	s.markLoggedIn("baba")
	original := originalHCL(directoryDeclaration)
	s.mustApply(original)
	s.assertIncludesJSON(s.getFromServer(memberPath("baba")), `{"isSuspended": true}`)
	state, before := s.readFile("terraform.tfstate"), s.objectsOnServers()
	idsInState := func() (all []string) {
		for _, stored := range s.resourcesInState() {
			all = append(all, canonicalJSON(string(stored["user_ids"])), canonicalJSON(string(stored["org_unit_ids"])), canonicalJSON(string(stored["group_ids"])))
		}
		return all
	}
	matched := idsInState()
	needsSeveralInstances := func(change refactoring) bool { return change.instanceNames != nil }
	for _, change := range slices.DeleteFunc(refactorings(), needsSeveralInstances) {
		t.Run(change.name, func(t *testing.T) {
			outer := s.T
			s.T = t
			defer func() { s.T = outer }()
			s.writeFile("terraform.tfstate", state)
			if out, succeeded := s.applyRefactoring(change, directoryDeclaration, []string{fmt.Sprint(sandbox.DomainID)}); !succeeded {
				t.Fatalf("it failed:\n%s", textFromFirstError(out.Text))
			}
			s.assertNoWrites()
			assertEqual(s.testRun, "the IDs in state", idsInState(), matched)
			s.assertEmptyPlan()
		})
	}
	s.server.ClearRequests()
	s.terraform(exitSuccess, "destroy", "-auto-approve")
	s.assertNoWrites()
	assertEqual(s.testRun, "the servers", s.objectsOnServers(), before)
}
