package acceptance

import (
	"maps"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:kenji.ono> stands for the ID of that object in the sandbox.
// Where the API's documentation is silent, the forgiving sandbox is as lenient as it can be, and the awkward one as strict.

func TestAnOrgChartIsBuiltReorganisedAndDestroyedInOneApplyEach(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{NoReadyMadeObjects: true}, func(r *testRun) {
		r.writeFile("versions.tf", "")
		config := r.readGlobInExamples("reorganisation/*.tf")
		r.writeFile("terraform.tfvars", r.readGlobInExamples("reorganisation/march.tfvars"))
		r.applyAndAssertEmptyPlan(config).AssertLacks("did not take", "is not defined")
		r.assertIncludesJSON(r.getFromServer("/orgunits/externalKey:east"), `{"displayLevel": 3, "parentExternalKey": "sales"}`)
		r.assertIncludesJSON(r.getFromServer(memberPath("yui.shibata")), `{"customProperties": {"desk": 31}, "relations": [{"relationUserId": "<user:kenji.ono>"}]}`)
		r.assertIncludesJSON(r.getFromServer(memberPath("kenji.ono")), `{"organizations": [{"orgUnits": [{"orgUnitExternalKey": "sales", "isManager": true}]}]}`)
		assertEqual(r, "members of the group", len(decodeJSON[[]jsonObject](r, string(r.getFromServer("/groups/externalKey:managers")["members"]))), 3)
		before := r.resourcesInState()

		r.writeFile("terraform.tfvars", r.readGlobInExamples("reorganisation/april.tfvars"))
		r.applyAndAssertEmptyPlan(config).AssertLacks("did not take")
		after := r.resourcesInState()
		for key, parent := range map[string]string{"hq": "null", "business": `"hq"`, "sales": `"business"`, "east": `"sales"`, "platform": `"hq"`, "dev": `"platform"`} {
			r.assertIncludesJSON(r.getFromServer("/orgunits/externalKey:"+key), `{"parentExternalKey": `+parent+`}`)
		}
		assertEqual(r, "teams", len(decodeJSON[[]jsonObject](r, string(r.getFromServer("/orgunits")["orgUnits"]))), 6)
		r.assertIncludesJSON(r.getFromServer("/directory/positions"), `{"positions": [{"positionExternalKey": "head"}]}`)
		r.assertIncludesJSON(r.getFromServer(memberPath("yui.shibata")), `{"organizations": [{"orgUnits": [{"orgUnitExternalKey": "sales", "isManager": true}]}]}`)
		r.assertIncludesJSON(r.getFromServer(memberPath("taku.maeda")), `{"organizations": [{"orgUnits": [{"orgUnitExternalKey": "east", "positionId": null}]}]}`)
		maps.DeleteFunc(before, func(address string, _ jsonObject) bool { return after[address] == nil })
		for address, kept := range before {
			assertEqual(r, "the ID of "+address, after[address].stringField("id"), kept.stringField("id"))
		}
		// 5 teams with 4 links to a parent, 5 members with 4 reporting lines, a position, a property and a group.
		assertEqual(r, "survivors", len(before), 21)

		r.terraform(exitSuccess, "destroy", "-auto-approve")
		for path, list := range map[string]string{
			"/orgunits": "orgUnits", "/groups": "groups", "/directory/positions": "positions", "/directory/users/custom-properties": "customProperties",
		} {
			r.assertIncludesJSON(r.getFromServer(path), `{"`+list+`": []}`)
		}
		for _, member := range decodeJSON[[]jsonObject](r, string(r.getFromServer("/users")["users"])) {
			r.assertIncludesJSON(member, `{"isDeleted": true}`)
		}
	})
}
