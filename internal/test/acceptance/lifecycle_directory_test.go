package acceptance

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"terraform-provider-lineworks/internal/sandbox"
)

func directoryLifecycle(r *run) lifecycle {
	path := memberPath("sato")
	hcl := func(more string) string {
		return resourceHCL("lineworks_directory", "company", nil, []string{
			`fields = ["email", "last_name", "private_email", "org_units", "task", "location"]`,
			`users = { E1 = { email = "sato@example.com", private_email = "sato@example.net", last_name = "佐藤", org_units = ["開発部"], ` + more + ` } }`,
		})
	}
	inTeam := `"organizations": [{"orgUnits": [{"orgUnitId": "<team:dev>"}]}]`
	return lifecycle{
		name: "company",
		create: applyStep{
			hcl:    hcl(`task = "a", location = "Tokyo"`),
			state:  resource.TestCheckResourceAttr(directoryAddress, "changes.0", r.withIDs("佐藤 (E1): joins 開発部 as sato@example.com")),
			server: r.serverHolds(path, `{"task": "a", "location": "Tokyo", `+inTeam+`}`),
		},
		update: applyStep{
			hcl:    hcl(`task = "b"`),
			state:  resource.TestCheckResourceAttr(directoryAddress, "org_unit_ids.開発部", r.withIDs("<team:dev>")),
			server: func() { r.wrote(`PATCH /users/<user:sato> {"task": "b", "location": null}`) },
		},
		importID: fmt.Sprint(sandbox.DomainID),
		// These follow from the input, which an import does not see.
		notImported: []string{"changes", "review", "user_ids", "org_unit_ids", "unmatched_members"},
		more: []applyStep{{
			before: func() { r.edit(path, `{"task": "from the console"}`) },
			hcl:    hcl(`task = "b"`),
			server: func() { r.wrote(`PATCH /users/<user:sato> {"task": "b"}`) },
		}},
		destroyed: func() {
			r.wrote()
			r.holds(r.get(path), `{"isDeleted": false, "isSuspended": false, "task": "b", `+inTeam+`}`)
		},
	}
}
