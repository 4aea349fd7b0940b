package acceptance

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <team:dev> stands for the ID of that object in the sandbox.

func directoryLifecycle(r *testRun) lifecycleTest {
	path := memberPath("sato")
	hcl := func(more string) string {
		return resourceHCL("lineworks_directory", "company", noDefaultArguments, []string{
			`fields = ["email", "last_name", "private_email", "org_units", "task", "location"]`,
			`users = { E1 = { email = "sato@example.com", private_email = "sato@example.net", last_name = "佐藤", org_units = ["開発部"], ` + more + ` } }`,
		})
	}
	inTeam := `"organizations": [{"orgUnits": [{"orgUnitId": "<team:dev>"}]}]`
	return lifecycleTest{
		resourceName: "company",
		create: applyStep{
			hcl:          hcl(`task = "a", location = "Tokyo"`),
			checkState:   resource.TestCheckResourceAttr(directoryAddress, "changes.0", r.expandPlaceholders("佐藤 (E1): joins 開発部 as sato@example.com")),
			assertServer: r.onServerCheck(path, `{"task": "a", "location": "Tokyo", `+inTeam+`}`),
		},
		update: applyStep{
			hcl:          hcl(`task = "b"`),
			checkState:   resource.TestCheckResourceAttr(directoryAddress, "org_unit_ids.開発部", r.expandPlaceholders("<team:dev>")),
			assertServer: func() { r.assertWrites(`PATCH /users/<user:sato> {"task": "b", "location": null}`) },
		},
		importID: fmt.Sprint(sandbox.DomainID),
		// These attributes are computed from the configuration, which an import does not see.
		ignoredOnImport: []string{"changes", "review", "user_ids", "org_unit_ids", "unmatched_members"},
		laterSteps: []applyStep{{
			beforeApply:  func() { r.patchAsAdmin(path, `{"task": "from the console"}`) },
			hcl:          hcl(`task = "b"`),
			assertServer: func() { r.assertWrites(`PATCH /users/<user:sato> {"task": "b"}`) },
		}},
		assertDestroyed: func() {
			r.assertNoWrites()
			r.assertIncludesJSON(r.getFromServer(path), `{"isDeleted": false, "isSuspended": false, "task": "b", `+inTeam+`}`)
		},
	}
}
