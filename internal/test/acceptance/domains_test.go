package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/cli/export"
	"terraform-provider-lineworks/internal/sandbox"
)

const inSecond = "domain_id = 10000002"

func TestAKeyIsImportedAndLookedUpInTheProvidersDomain(t *testing.T) {
	underBothProfiles(t, sandbox.Options{Empty: true}, func(r *run) {
		r.addNamesakes()
		r.inSecondDomain()
		r.seed("/directory/levels", `{"domainId": 10000002, "levelId": "level2", "levelName": "old", "levelExternalKey": "x", "displayOrder": 1, "executive": false}`)
		r.seed("/directory/positions", `{"domainId": 10000002, "positionId": "position2", "positionName": "old", "positionExternalKey": "x", "displayOrder": 1}`)
		var config, onlyInFirst string
		for _, label := range []string{"level", "position"} {
			config += labelHCL("lineworks_"+label)("x", `external_key = "x"`) + importHCL("lineworks_"+label+".x", "externalKey:x") + dataHCL(label, "x", `external_key = "x"`)
			onlyInFirst += dataHCL(label, "y", `external_key = "y"`)
		}
		r.apply(config).Says("2 imported, 0 added, 2 changed")
		state := r.state()
		for _, label := range []string{"level", "position"} {
			r.holds(state["lineworks_"+label+".x"], `{"id": "`+label+`2", "name": "x"}`)
			r.holds(state["data.lineworks_"+label+".x"], `{"id": "`+label+`2"}`)
		}
		r.planFails(config+onlyInFirst).Says("No such position", "No such level")
	})
}

func TestAResourcesOwnDomainCountsOverTheProviders(t *testing.T) {
	underBothProfiles(t, sandbox.Options{PageSize: 1}, func(r *run) {
		r.addNamesakes()
		config := func(name, administrator string) string {
			named := []string{inSecond, `external_key = "x"`, `name = "` + name + `"`}
			return userTypeHCL("x", named...) + labelHCL("lineworks_level")("x", named...) + labelHCL("lineworks_position")("x", named...) + teamHCL("x", named...) +
				propertyHCL("x", inSecond, `display_name = "`+name+`"`) +
				groupHCL("x", append(named, `administrators = ["`+administrator+`@example.com"]`, `unmanaged_attributes = ["members"]`)...) +
				membershipHCL("x", `"externalKey:subsidiary"`, `group_id = lineworks_group.x.id`, `type = "ORGUNIT"`) +
				restrictionHCL("x", `org_unit_id = lineworks_org_unit.x.id`)
		}
		r.apply(config("x", "boss"))
		r.apply(config("y", "peer")).Says("0 added, 6 changed, 0 destroyed")
		r.holds(r.get("/groups/externalKey:x"), `{"domainId": 10000002, "administrators": [{"userId": "<user:peer>"}], "members": [{"id": "<team:subsidiary>"}]}`)

		state := r.state()
		r.terraform(0, "state", "rm", "lineworks_level.x", "lineworks_position.x", "lineworks_custom_property.x")
		r.apply(config("y", "peer") + importHCL("lineworks_level.x", "10000002/externalKey:x") + importHCL("lineworks_custom_property.x", "10000002/x") +
			importHCL("lineworks_position.x", "10000002/"+state["lineworks_position.x"].text("id"))).Says("3 imported, 0 added, 0 changed")

		r.apply("").Says("8 destroyed")
		for _, path := range []string{"levels/externalKey:x", "positions/externalKey:x", "users/custom-properties/x"} {
			r.serverLacks("/directory/" + path + "?domainId=10000002")()
		}
	})
}

func TestATeamOfTheSecondDomainWithMembersIsNotDeleted(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.applyOnly(teamHCL("t", inSecond, `external_key = "t"`))
	r.addMember("sato", `{"domainId": 10000002, "organizations": [{"domainId": 10000002, "primary": true, "orgUnits": [{"orgUnitId": "<team:t>", "primary": true}]}]}`)
	r.applyFails("").Says("Its members: sato@example.com")
	r.wrote()
}

func TestARemovalFromAGroupThatAnswers404CountsOnlyIfTheEntryIsGone(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.addBossAndPeer()
	r.addGroup("g", "")
	r.applyOnly(membershipHCL("x", `"peer@example.com"`))
	for _, operation := range []string{"DELETE /groups/{id}/members/{memberId}", "GET /groups/{id}/members"} {
		r.server.Inject(sandbox.Fault{Operation: operation, Status: http.StatusNotFound, Times: -1})
	}
	r.applyFails("").Says("Cannot end membership")
	equal(r, "resources in state", len(r.state()), 1)
}

func TestAMoveCarriesTheNewLogin(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		const login = "sato@" + sandbox.SecondSuffix
		r.applyOnly(memberHCL("sato"))
		id := r.withIDs("<user:sato>")
		if r.awkward {
			r.applyFails(memberHCL("sato", inSecond)).Says("belongs to another domain", "change email in the same apply")
		}
		r.apply(memberHCL("sato", inSecond, `email = "`+login+`"`))
		r.output(strings.Join(r.writes(), "\n")).Says(fmt.Sprintf("POST /users/%s/move", id), login).Lacks("PATCH", "sato@example.com")
		r.holds(r.get("/users/"+id), `{"domainId": 10000002, "email": "`+login+`"}`)
	})
}

// inBothDomains declares a level, a position, a team, a group and a property in each domain, all named x. The resources are
// named first and second. Only levels and positions can share a key.
func inBothDomains() (config string) {
	for name, domain := range map[string]string{"first": "domain_id = 10000001", "second": inSecond} {
		const named, keyed = `name = "x"`, `external_key = "x"`
		config += labelHCL("lineworks_level")(name, domain, named, keyed) + labelHCL("lineworks_position")(name, domain, named, keyed) +
			userTypeHCL(name, domain, named) + teamHCL(name, domain, named) + groupHCL(name, domain, named) + propertyHCL(name, domain, named, `display_name = "x"`)
	}
	return config
}

func TestOneConfigurationHoldsNamesakesInBothDomains(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addBossAndPeer()
		config, types := inBothDomains(), []string{"level", "position", "user_type", "org_unit", "group", "custom_property"}
		r.apply(config).Says("12 added")
		for _, dataType := range types {
			config += dataHCL(dataType, "first", `name = "x"`) + dataHCL(dataType, "second", inSecond+"\n"+`name = "x"`)
		}
		for _, label := range []string{"level", "position"} {
			config += dataHCL(label, "by_key", inSecond+"\n"+`external_key = "x"`) + dataHCL(label+"s", "second", inSecond)
		}
		r.apply(config)
		state := r.state()
		for _, dataType := range types {
			for _, name := range []string{".first", ".second"} {
				equal(r, "ID of "+dataType+name, state["data.lineworks_"+dataType+name].text("id"), state["lineworks_"+dataType+name].text("id"))
			}
		}
		for _, label := range []string{"level", "position"} {
			second := `{"id": "` + state["lineworks_"+label+".second"].text("id") + `"}`
			r.holds(state["data.lineworks_"+label+".by_key"], second)
			r.holds(state["data.lineworks_"+label+"s.second"], `{"`+label+`s": [`+second+`]}`)
		}
	})
}

func TestAMovedMemberGetsTheNewDomainsLevelAndPositionOfTheSameKey(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addBossAndPeer()
		in := func(name string) string {
			return inBothDomains() + memberHCL("sato", sharedLogin, `external_key = "K"`, "domain_id = lineworks_org_unit."+name+".domain_id",
				`organizations = [{ level_id = "externalKey:x", org_units = [{ org_unit_id = lineworks_org_unit.`+name+`.id, position_id = "externalKey:x" }] }]`,
				"depends_on = [lineworks_level."+name+", lineworks_position."+name+"]")
		}
		for _, name := range []string{"first", "second"} {
			r.apply(in(name))
			state := r.state()
			r.holds(r.get("/users/externalKey:K"), fmt.Sprintf(`{"organizations": [{"levelId": %q, "orgUnits": [{"positionId": %q}]}]}`,
				state["lineworks_level."+name].text("id"), state["lineworks_position."+name].text("id")))
		}
	})
}

func TestALabelHeldByAMemberOfAnotherDomainIsNotDeleted(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.applyOnly(labelHCL("lineworks_level")("x", inSecond, `external_key = "x"`))
		r.addMember("sato", `{"organizations": [{"domainId": 10000001, "primary": true}, {"domainId": 10000002, "primary": false, "levelId": "externalKey:x"}]}`)
		r.applyFails("").Says("Members who have it: sato@example.com")
		r.wrote()
	})
}

func TestAnExportOfTheSecondDomainOnlyImportsItsObjects(t *testing.T) {
	underBothProfiles(t, sandbox.Options{Empty: true, PageSize: 1}, func(r *run) {
		r.addNamesakes()
		r.inSecondDomain()
		r.seed("/directory/levels", `{"domainId": 10000002, "levelName": "x", "levelExternalKey": "x", "displayOrder": 1, "executive": false}`)
		r.seed("/directory/positions", `{"domainId": 10000002, "positionName": "x", "positionExternalKey": "x", "displayOrder": 1}`)
		r.seed("/directory/users/custom-properties", `{"domainId": 10000002, "propertyName": "x", "displayName": "x", "propertyType": "STRING"}`)
		r.addBossAndPeer()
		r.addMember("sato", `{"customProperties": {"x": "a"}, "organizations": [{"domainId": 10000002, "primary": true, "levelId": "externalKey:x",
			"orgUnits": [{"orgUnitId": "<team:dev>", "primary": true, "positionId": "externalKey:x"}]}]}`)
		r.addGroup("g", `{"id": "<user:peer>", "type": "USER"}, {"id": "<user:sato>", "type": "USER"}`)
		r.exportAndImport(export.HCL, export.Include{Groups: true})
		r.file("members.tf").Says("level_id = lineworks_level.x.id", "position_id = lineworks_position.x.id").Lacks("@example.com")
		r.file("groups.tf").Says("lineworks_user.peer.id", "lineworks_user.sato.id")
	})
}
