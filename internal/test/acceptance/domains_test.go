package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/cli/export"
	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:peer> stands for the ID of that object in the sandbox, a fake server that is either forgiving or awkward (strict).
// Its sample data has the team subsidiary. addNamesakesToFirstDomain gives 10000001 objects with the names that a test uses in 10000002, and
// adds the members boss and peer. A label is a level or a position. A restriction limits the org chart.

const secondDomainArgument = "domain_id = 10000002"

func TestAKeyIsImportedAndLookedUpInTheProvidersDomain(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{NoReadyMadeObjects: true}, func(r *testRun) {
		r.addNamesakesToFirstDomain()
		r.switchToSecondDomain()
		r.seedServer("/directory/levels", `{"domainId": 10000002, "levelId": "level2", "levelName": "old", "levelExternalKey": "x", "displayOrder": 1, "executive": false}`)
		r.seedServer("/directory/positions", `{"domainId": 10000002, "positionId": "position2", "positionName": "old", "positionExternalKey": "x", "displayOrder": 1}`)
		var config, onlyInFirst string
		for _, label := range []string{"level", "position"} {
			config += levelPositionOrUserTypeHCL("lineworks_"+label)("x", `external_key = "x"`) + importHCL("lineworks_"+label+".x", "externalKey:x") +
				dataSourceHCL(label, "x", `external_key = "x"`)
			onlyInFirst += dataSourceHCL(label, "y", `external_key = "y"`)
		}
		r.applyAndAssertEmptyPlan(config).AssertContains("2 imported, 0 added, 2 changed")
		state := r.resourcesInState()
		for _, label := range []string{"level", "position"} {
			r.assertIncludesJSON(state["lineworks_"+label+".x"], `{"id": "`+label+`2", "name": "x"}`)
			r.assertIncludesJSON(state["data.lineworks_"+label+".x"], `{"id": "`+label+`2"}`)
		}
		r.planExpectingError(config+onlyInFirst).AssertContains("No such position", "No such level")
	})
}

func TestAResourcesOwnDomainCountsOverTheProviders(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{PageSize: 1}, func(r *testRun) {
		r.addNamesakesToFirstDomain()
		config := func(name, administrator string) string {
			named := []string{secondDomainArgument, `external_key = "x"`, `name = "` + name + `"`}
			return userTypeHCL("x", named...) + levelPositionOrUserTypeHCL("lineworks_level")("x", named...) + levelPositionOrUserTypeHCL("lineworks_position")("x", named...) + teamHCL("x", named...) +
				customPropertyHCL("x", secondDomainArgument, `display_name = "`+name+`"`) +
				groupHCL("x", append(named, `administrators = ["`+administrator+`@example.com"]`, `unmanaged_attributes = ["members"]`)...) +
				groupMemberHCL("x", `"externalKey:subsidiary"`, `group_id = lineworks_group.x.id`, `type = "ORGUNIT"`) +
				restrictionHCL("x", `org_unit_id = lineworks_org_unit.x.id`)
		}
		r.applyAndAssertEmptyPlan(config("x", "boss"))
		r.applyAndAssertEmptyPlan(config("y", "peer")).AssertContains("0 added, 6 changed, 0 destroyed")
		r.assertIncludesJSON(r.getFromServer("/groups/externalKey:x"),
			`{"domainId": 10000002, "administrators": [{"userId": "<user:peer>"}], "members": [{"id": "<team:subsidiary>"}]}`)

		state := r.resourcesInState()
		r.terraform(exitSuccess, "state", "rm", "lineworks_level.x", "lineworks_position.x", "lineworks_custom_property.x")
		r.applyAndAssertEmptyPlan(config("y", "peer") + importHCL("lineworks_level.x", "10000002/externalKey:x") +
			importHCL("lineworks_custom_property.x", "10000002/x") +
			importHCL("lineworks_position.x", "10000002/"+state["lineworks_position.x"].stringField("id"))).AssertContains("3 imported, 0 added, 0 changed")

		r.applyAndAssertEmptyPlan(emptyConfig).AssertContains("8 destroyed")
		for _, path := range []string{"levels/externalKey:x", "positions/externalKey:x", "users/custom-properties/x"} {
			r.notOnServerCheck("/directory/" + path + "?domainId=10000002")()
		}
	})
}

func TestATeamOfTheSecondDomainWithMembersIsNotDeleted(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.mustApply(teamHCL("t", secondDomainArgument, `external_key = "t"`))
	r.addMemberToServer("sato", `{"domainId": 10000002, "organizations": [{"domainId": 10000002, "primary": true, "orgUnits": [{"orgUnitId": "<team:t>", "primary": true}]}]}`)
	r.applyExpectingError(emptyConfig).AssertContains("Its members: sato@example.com")
	r.assertNoWrites()
}

func TestARemovalFromAGroupThatAnswers404CountsOnlyIfTheEntryIsGone(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.addMembersBossAndPeer()
	r.addGroupToServer("g", noMembers)
	r.mustApply(groupMemberHCL("x", `"peer@example.com"`))
	for _, operation := range []string{"DELETE /groups/{id}/members/{memberId}", "GET /groups/{id}/members"} {
		r.server.Inject(sandbox.Fault{Operation: operation, Status: http.StatusNotFound, Times: sandbox.EveryCall})
	}
	r.applyExpectingError(emptyConfig).AssertContains("Cannot end membership")
	assertEqual(r, "resources in state", len(r.resourcesInState()), 1)
}

func TestAMoveCarriesTheNewLogin(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		const login = "sato@" + sandbox.SecondEmailSuffix
		r.mustApply(memberHCL("sato"))
		id := r.expandPlaceholders("<user:sato>")
		if r.isAwkwardSandbox {
			r.applyExpectingError(memberHCL("sato", secondDomainArgument)).AssertContains("belongs to another domain", "change email in the same apply")
		}
		r.applyAndAssertEmptyPlan(memberHCL("sato", secondDomainArgument, `email = "`+login+`"`))
		r.assertableText(strings.Join(r.writeRequests(), "\n")).AssertContains(fmt.Sprintf("POST /users/%s/move", id), login).AssertLacks("PATCH", "sato@example.com")
		r.assertIncludesJSON(r.getFromServer("/users/"+id), `{"domainId": 10000002, "email": "`+login+`"}`)
	})
}

// sameNamesInBothDomainsHCL declares a level, a position, a user type, a team, a group and a custom property in each domain, all named x.
// The resources are named first and second. Only levels and positions can have the same external key in both domains.
func sameNamesInBothDomainsHCL() (config string) {
	for name, domain := range map[string]string{"first": "domain_id = 10000001", "second": secondDomainArgument} {
		const named, keyed = `name = "x"`, `external_key = "x"`
		config += levelPositionOrUserTypeHCL("lineworks_level")(name, domain, named, keyed) + levelPositionOrUserTypeHCL("lineworks_position")(name, domain, named, keyed) +
			userTypeHCL(name, domain, named) + teamHCL(name, domain, named) + groupHCL(name, domain, named) + customPropertyHCL(name, domain, named, `display_name = "x"`)
	}
	return config
}

func TestOneConfigurationHoldsNamesakesInBothDomains(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMembersBossAndPeer()
		config, types := sameNamesInBothDomainsHCL(), []string{"level", "position", "user_type", "org_unit", "group", "custom_property"}
		r.applyAndAssertEmptyPlan(config).AssertContains("12 added")
		for _, dataType := range types {
			config += dataSourceHCL(dataType, "first", `name = "x"`) + dataSourceHCL(dataType, "second", secondDomainArgument+"\n"+`name = "x"`)
		}
		for _, label := range []string{"level", "position"} {
			config += dataSourceHCL(label, "by_key", secondDomainArgument+"\n"+`external_key = "x"`) + dataSourceHCL(label+"s", "second", secondDomainArgument)
		}
		r.applyAndAssertEmptyPlan(config)
		state := r.resourcesInState()
		for _, dataType := range types {
			for _, name := range []string{".first", ".second"} {
				assertEqual(r, "ID of "+dataType+name, state["data.lineworks_"+dataType+name].stringField("id"), state["lineworks_"+dataType+name].stringField("id"))
			}
		}
		for _, label := range []string{"level", "position"} {
			second := `{"id": "` + state["lineworks_"+label+".second"].stringField("id") + `"}`
			r.assertIncludesJSON(state["data.lineworks_"+label+".by_key"], second)
			r.assertIncludesJSON(state["data.lineworks_"+label+"s.second"], `{"`+label+`s": [`+second+`]}`)
		}
	})
}

func TestAMovedMemberGetsTheNewDomainsLevelAndPositionOfTheSameKey(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMembersBossAndPeer()
		memberInDomainHCL := func(name string) string {
			return sameNamesInBothDomainsHCL() + memberHCL("sato", loginValidInBothDomains, `external_key = "K"`, "domain_id = lineworks_org_unit."+name+".domain_id",
				`organizations = [{ level_id = "externalKey:x", org_units = [{ org_unit_id = lineworks_org_unit.`+name+`.id, position_id = "externalKey:x" }] }]`,
				"depends_on = [lineworks_level."+name+", lineworks_position."+name+"]")
		}
		for _, name := range []string{"first", "second"} {
			r.applyAndAssertEmptyPlan(memberInDomainHCL(name))
			state := r.resourcesInState()
			r.assertIncludesJSON(r.getFromServer("/users/externalKey:K"), fmt.Sprintf(`{"organizations": [{"levelId": %q, "orgUnits": [{"positionId": %q}]}]}`,
				state["lineworks_level."+name].stringField("id"), state["lineworks_position."+name].stringField("id")))
		}
	})
}

func TestALabelHeldByAMemberOfAnotherDomainIsNotDeleted(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.mustApply(levelPositionOrUserTypeHCL("lineworks_level")("x", secondDomainArgument, `external_key = "x"`))
		r.addMemberToServer("sato", `{"organizations": [{"domainId": 10000001, "primary": true}, {"domainId": 10000002, "primary": false, "levelId": "externalKey:x"}]}`)
		r.applyExpectingError(emptyConfig).AssertContains("Members who have it: sato@example.com")
		r.assertNoWrites()
	})
}

func TestAnExportOfTheSecondDomainOnlyImportsItsObjects(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{NoReadyMadeObjects: true, PageSize: 1}, func(r *testRun) {
		r.addNamesakesToFirstDomain()
		r.switchToSecondDomain()
		r.seedServer("/directory/levels", `{"domainId": 10000002, "levelName": "x", "levelExternalKey": "x", "displayOrder": 1, "executive": false}`)
		r.seedServer("/directory/positions", `{"domainId": 10000002, "positionName": "x", "positionExternalKey": "x", "displayOrder": 1}`)
		r.seedServer("/directory/users/custom-properties", `{"domainId": 10000002, "propertyName": "x", "displayName": "x", "propertyType": "STRING"}`)
		r.addMembersBossAndPeer()
		r.addMemberToServer("sato", `{"customProperties": {"x": "a"}, "organizations": [{"domainId": 10000002, "primary": true, "levelId": "externalKey:x",
			"orgUnits": [{"orgUnitId": "<team:dev>", "primary": true, "positionId": "externalKey:x"}]}]}`)
		r.addGroupToServer("g", `{"id": "<user:peer>", "type": "USER"}, {"id": "<user:sato>", "type": "USER"}`)
		r.exportAndAssertCleanImport(export.HCL, export.Include{Groups: true})
		r.assertableFile("members.tf").AssertContains("level_id = lineworks_level.x.id", "position_id = lineworks_position.x.id").AssertLacks("@example.com")
		r.assertableFile("groups.tf").AssertContains("lineworks_user.peer.id", "lineworks_user.sato.id")
	})
}
