package acceptance

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

func parentHCL(team, parent string, more ...string) string {
	return resourceHCL("lineworks_org_unit_parent", team, map[string]string{"org_unit_id": `"externalKey:` + team + `"`, "parent_id": parent}, more)
}

func (r *run) moveTeam(team, parent string) {
	r.Helper()
	r.console(http.MethodPost, "/orgunits/externalKey:"+team+"/move", `{"displayOrder": 1, "parentOrgUnitId": `+parent+`}`)
}

func TestATeamMovesInPlace(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		placed := func(more ...string) string { return r.withIDs(teamHCL("t", append(more, `external_key = "t"`)...)) }
		moved := func(parent string, order int) {
			r.Helper()
			r.wrote(fmt.Sprintf(`POST /orgunits/<team:t>/move {"parentOrgUnitId": %s, "displayOrder": %d}`, parent, order))
		}
		r.apply(placed(`parent_id = "externalKey:sales"`, `display_order = 7`))
		r.plansEmptyFor(placed(`parent_id = "<team:sales>"`))
		r.apply(placed(`parent_id = "externalKey:dev"`, `display_order = 7`))
		moved(`"<team:dev>"`, 7)
		r.holds(r.state()["lineworks_org_unit.t"], `{"display_level": 2}`)

		r.moveTeam("t", `"<team:hr>"`)
		r.apply(placed(`unmanaged_attributes = ["parent_id"]`, `display_order = 3`))
		moved(`"<team:hr>"`, 3)
		r.apply(placed())
		moved("null", 3)
		r.holds(r.state()["lineworks_org_unit.t"], `{"display_level": 1, "parent_id": null}`)
	})
}

func TestATeamIsHiddenBeforeItMovesAndShownAfter(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.edit("/orgunits/externalKey:hr", `{"visible": false}`)
		for _, more := range [][]string{nil, {`visible = false`, `parent_id = "externalKey:hr"`}, nil} {
			r.apply(teamHCL("t", more...))
		}
	})
}

func TestALoopFailsThePlanOrTheApplyInBoundedTime(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.planFails(parentHCL("sales", `"externalKey:dev"`) + parentHCL("dev", `"externalKey:hr"`) + parentHCL("hr", `"externalKey:sales"`)).Says("The planned parents form a loop")
	r.moveTeam("osaka", `"<team:sales>"`)
	r.applyFails(parentHCL("sales", `"externalKey:osaka"`)).Says("would form a loop", "営業部 > 大阪支社")
	r.wrote()
}

func TestAMoveThatWouldFormALoopWaitsForTheOthers(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.moveTeam("osaka", `"<team:sales>"`)
		// The move that frees osaka waits for a new team, and so comes second.
		r.apply(parentHCL("sales", `"externalKey:osaka"`) + teamHCL("top") + parentHCL("osaka", "lineworks_org_unit.top.id"))
		r.holds(r.get("/orgunits/externalKey:sales"), `{"displayLevel": 3}`)
		equal(r, "moves", r.count("POST /orgunits/{id}/move"), 2)
	})
}

func TestATeamWithMembersOrSubTeamsIsNotDeleted(t *testing.T) {
	underBothProfiles(t, sandbox.Options{PageSize: 2}, func(r *run) {
		r.apply(teamHCL("t", `external_key = "t"`))
		r.moveTeam("hr", `"<team:t>"`)
		for i := range 7 {
			r.addMember(subjectName(i), `{"organizations": `+inTeams(storedTeam("t", ""))+`}`)
		}
		r.applyFails("").Says("Cannot delete team t", "Its sub-teams: 人事部", "Its members: s00@example.com", "s06@example.com", "create_before_destroy")
		r.wrote()
	})
}

func TestALostCreateOfATeamWithoutAKeyIsNeitherGuessedAtNorRepeated(t *testing.T) {
	underBothProfiles(t, sandbox.Options{Empty: true}, func(r *run) {
		r.console(http.MethodPost, "/orgunits", `{"domainId": 10000001, "orgUnitName": "課", "displayOrder": 1}`)
		r.server.Inject(sandbox.Fault{Operation: "POST /orgunits", Skip: 1, Drop: true})
		twins := teamHCL("twin", `count = 2`, `name = "課"`)
		r.applyFails(twins).Says("It was not sent again")
		equal(r, "creates", r.count("POST /orgunits"), 2)
		r.apply(twins).Says("1 added")
		equal(r, "teams", len(r.all("/orgunits", "orgUnits")), 3)
	})
}

func TestATeamWithoutAKeyIsCreatedOnceThoughTheListingLags(t *testing.T) {
	r := start(t, sandbox.Options{Empty: true})
	r.server.Inject(sandbox.Fault{Operation: "POST /orgunits", AfterEffect: true, Drop: true, Lag: 20 * time.Second})
	r.apply(teamHCL("t"))
	equal(r, "teams", len(r.all("/orgunits", "orgUnits")), 1)
}

func TestATreeIsHiddenShownAndDestroyedWithoutAnOrder(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		// References by key give Terraform no order between the teams.
		tree := func(visible string) string {
			return teamHCL("top", `external_key = "top"`, "visible = "+visible) + teamHCL("below", "count = 5", `parent_id = "externalKey:top"`, "visible = "+visible)
		}
		r.applyOnly(teamHCL("top", `external_key = "top"`))
		for _, visible := range []string{"true", "false", "true"} {
			r.apply(tree(visible))
		}
		r.applyOnly("").Says("6 destroyed")
	})
}

func TestTheTopLevelIsNamedAnotherWayIfNullDoesNotWork(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.apply(parentHCL("osaka", `"externalKey:sales"`) + parentHCL("hr", `"externalKey:sales"`))
	ignored := sandbox.Fault{Operation: "POST /orgunits/{id}/move", Status: http.StatusOK, Body: encode(r, r.get("/orgunits/externalKey:hr")), Times: 2}
	r.server.Inject(ignored)
	r.applyFails(parentHCL("osaka", `"externalKey:sales"`)).Says("The change to parent_id did not take")

	r.server.Inject(sandbox.Fault{Operation: ignored.Operation, Status: http.StatusBadRequest})
	r.apply("")
	for _, team := range []string{"hr", "osaka"} {
		r.holds(r.get("/orgunits/externalKey:"+team), `{"parentOrgUnitId": null}`)
	}
}
