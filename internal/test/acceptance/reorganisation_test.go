package acceptance

import (
	"maps"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestAnOrgChartIsBuiltReorganisedAndDestroyedInOneApplyEach(t *testing.T) {
	underBothProfiles(t, sandbox.Options{Empty: true}, func(r *run) {
		r.write("versions.tf", "")
		config := r.examples("reorganisation/*.tf")
		r.write("terraform.tfvars", r.examples("reorganisation/march.tfvars"))
		r.apply(config).Lacks("did not take", "is not defined")
		r.holds(r.get("/orgunits/externalKey:east"), `{"displayLevel": 3, "parentExternalKey": "sales"}`)
		r.holds(r.get(memberPath("yui.shibata")), `{"customProperties": {"desk": 31}, "relations": [{"relationUserId": "<user:kenji.ono>"}]}`)
		r.holds(r.get(memberPath("kenji.ono")), `{"organizations": [{"orgUnits": [{"orgUnitExternalKey": "sales", "isManager": true}]}]}`)
		equal(r, "members of the group", len(decode[[]object](r, string(r.get("/groups/externalKey:managers")["members"]))), 3)
		before := r.state()

		r.write("terraform.tfvars", r.examples("reorganisation/april.tfvars"))
		r.apply(config).Lacks("did not take")
		after := r.state()
		for key, parent := range map[string]string{"hq": "null", "business": `"hq"`, "sales": `"business"`, "east": `"sales"`, "platform": `"hq"`, "dev": `"platform"`} {
			r.holds(r.get("/orgunits/externalKey:"+key), `{"parentExternalKey": `+parent+`}`)
		}
		equal(r, "teams", len(decode[[]object](r, string(r.get("/orgunits")["orgUnits"]))), 6)
		r.holds(r.get("/directory/positions"), `{"positions": [{"positionExternalKey": "head"}]}`)
		r.holds(r.get(memberPath("yui.shibata")), `{"organizations": [{"orgUnits": [{"orgUnitExternalKey": "sales", "isManager": true}]}]}`)
		r.holds(r.get(memberPath("taku.maeda")), `{"organizations": [{"orgUnits": [{"orgUnitExternalKey": "east", "positionId": null}]}]}`)
		maps.DeleteFunc(before, func(address string, _ object) bool { return after[address] == nil })
		for address, kept := range before {
			equal(r, "the ID of "+address, after[address].text("id"), kept.text("id"))
		}
		// 5 teams with 4 links, 5 members with 4 reporting lines, a position, a property and a group.
		equal(r, "survivors", len(before), 21)

		r.terraform(0, "destroy", "-auto-approve")
		for path, list := range map[string]string{
			"/orgunits": "orgUnits", "/groups": "groups", "/directory/positions": "positions", "/directory/users/custom-properties": "customProperties",
		} {
			r.holds(r.get(path), `{"`+list+`": []}`)
		}
		for _, member := range decode[[]object](r, string(r.get("/users")["users"])) {
			r.holds(member, `{"isDeleted": true}`)
		}
	})
}
