package acceptance

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <team:t> stands for the ID of that object in the sandbox.
// inForgivingAndAwkwardSandboxes runs a test against the sandbox behaviour that is easiest on a client, and against the hardest.

func teamParentHCL(team, parent string, more ...string) string {
	return resourceHCL("lineworks_org_unit_parent", team, map[string]string{"org_unit_id": `"externalKey:` + team + `"`, "parent_id": parent}, more)
}

func (r *testRun) moveTeamAsAdmin(team, parent string) {
	r.Helper()
	r.callAsAdmin(http.MethodPost, "/orgunits/externalKey:"+team+"/move", `{"displayOrder": 1, "parentOrgUnitId": `+parent+`}`)
}

func TestATeamMovesInPlace(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		teamWith := func(more ...string) string {
			return r.expandPlaceholders(teamHCL("t", append(more, `external_key = "t"`)...))
		}
		assertMovedTo := func(parent string, order int) {
			r.Helper()
			r.assertWrites(fmt.Sprintf(`POST /orgunits/<team:t>/move {"parentOrgUnitId": %s, "displayOrder": %d}`, parent, order))
		}
		r.applyAndAssertEmptyPlan(teamWith(`parent_id = "externalKey:sales"`, `display_order = 7`))
		r.assertEmptyPlanFor(teamWith(`parent_id = "<team:sales>"`))
		r.applyAndAssertEmptyPlan(teamWith(`parent_id = "externalKey:dev"`, `display_order = 7`))
		assertMovedTo(`"<team:dev>"`, 7)
		r.assertIncludesJSON(r.resourcesInState()["lineworks_org_unit.t"], `{"display_level": 2}`)

		r.moveTeamAsAdmin("t", `"<team:hr>"`)
		r.applyAndAssertEmptyPlan(teamWith(`unmanaged_attributes = ["parent_id"]`, `display_order = 3`))
		assertMovedTo(`"<team:hr>"`, 3)
		r.applyAndAssertEmptyPlan(teamWith())
		assertMovedTo(noParent, 3)
		r.assertIncludesJSON(r.resourcesInState()["lineworks_org_unit.t"], `{"display_level": 1, "parent_id": null}`)
	})
}

func TestATeamIsHiddenBeforeItMovesAndShownAfter(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.patchAsAdmin("/orgunits/externalKey:hr", `{"visible": false}`)
		for _, more := range [][]string{nil, {`visible = false`, `parent_id = "externalKey:hr"`}, nil} {
			r.applyAndAssertEmptyPlan(teamHCL("t", more...))
		}
	})
}

func TestALoopFailsThePlanOrTheApplyInBoundedTime(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.planExpectingError(teamParentHCL("sales", `"externalKey:dev"`) + teamParentHCL("dev", `"externalKey:hr"`) + teamParentHCL("hr", `"externalKey:sales"`)).
		AssertContains("The planned parents form a loop")
	r.moveTeamAsAdmin("osaka", `"<team:sales>"`)
	r.applyExpectingError(teamParentHCL("sales", `"externalKey:osaka"`)).AssertContains("would form a loop", "営業部 > 大阪支社")
	r.assertNoWrites()
}

func TestAMoveThatWouldFormALoopWaitsForTheOthers(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.moveTeamAsAdmin("osaka", `"<team:sales>"`)
		// sales can move under osaka only once osaka has moved out of sales. osaka's move waits for a new team, so Terraform starts it second.
		r.applyAndAssertEmptyPlan(teamParentHCL("sales", `"externalKey:osaka"`) + teamHCL("top") + teamParentHCL("osaka", "lineworks_org_unit.top.id"))
		r.assertIncludesJSON(r.getFromServer("/orgunits/externalKey:sales"), `{"displayLevel": 3}`)
		assertEqual(r, "moves", r.requestCount("POST /orgunits/{id}/move"), 2)
	})
}

func TestATeamWithMembersOrSubTeamsIsNotDeleted(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{PageSize: 2}, func(r *testRun) {
		r.applyAndAssertEmptyPlan(teamHCL("t", `external_key = "t"`))
		r.moveTeamAsAdmin("hr", `"<team:t>"`)
		for i := range 7 {
			r.addMemberToServer(numberedName(i), `{"organizations": `+organizationsJSON(existingMembershipJSON("t", noOverriddenProperties))+`}`)
		}
		r.applyExpectingError(emptyConfig).AssertContains("Cannot delete team t", "Its sub-teams: 人事部",
			"Its members: s00@example.com", "s06@example.com", "create_before_destroy")
		r.assertNoWrites()
	})
}

func TestALostCreateOfATeamWithoutAKeyIsNeitherGuessedAtNorRepeated(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{NoReadyMadeObjects: true}, func(r *testRun) {
		r.callAsAdmin(http.MethodPost, "/orgunits", `{"domainId": 10000001, "orgUnitName": "課", "displayOrder": 1}`)
		r.server.Inject(sandbox.Fault{Operation: "POST /orgunits", SkipCalls: 1, DropConnection: true})
		twins := teamHCL("twin", `count = 2`, `name = "課"`)
		r.applyExpectingError(twins).AssertContains("It was not sent again")
		assertEqual(r, "creates", r.requestCount("POST /orgunits"), 2)
		r.applyAndAssertEmptyPlan(twins).AssertContains("1 added")
		assertEqual(r, "teams", len(r.listFromServer("/orgunits", "orgUnits")), 3)
	})
}

// The create takes effect, but its reply is lost, and reads do not show the team for the time of Lag.
func TestATeamWithoutAKeyIsCreatedOnceThoughTheListingLags(t *testing.T) {
	r := startTestRun(t, sandbox.Options{NoReadyMadeObjects: true})
	r.server.Inject(sandbox.Fault{Operation: "POST /orgunits", TakesEffectFirst: true, DropConnection: true, Lag: 20 * time.Second})
	r.applyAndAssertEmptyPlan(teamHCL("t"))
	assertEqual(r, "teams", len(r.listFromServer("/orgunits", "orgUnits")), 1)
}

func TestATreeIsHiddenShownAndDestroyedWithoutAnOrder(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		// References by key give Terraform no order between the teams.
		tree := func(visible string) string {
			return teamHCL("top", `external_key = "top"`, "visible = "+visible) + teamHCL("below", "count = 5", `parent_id = "externalKey:top"`, "visible = "+visible)
		}
		r.mustApply(teamHCL("top", `external_key = "top"`))
		for _, visible := range []string{"true", "false", "true"} {
			r.applyAndAssertEmptyPlan(tree(visible))
		}
		r.mustApply(emptyConfig).AssertContains("6 destroyed")
	})
}

func TestTheTopLevelIsNamedAnotherWayIfNullDoesNotWork(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(teamParentHCL("osaka", `"externalKey:sales"`) + teamParentHCL("hr", `"externalKey:sales"`))
	replyWithoutMove := sandbox.Fault{Operation: "POST /orgunits/{id}/move", Status: http.StatusOK,
		Body: encodeJSON(r, r.getFromServer("/orgunits/externalKey:hr")), Times: 2}
	r.server.Inject(replyWithoutMove)
	r.applyExpectingError(teamParentHCL("osaka", `"externalKey:sales"`)).AssertContains("The change to parent_id did not take")

	r.server.Inject(sandbox.Fault{Operation: replyWithoutMove.Operation, Status: http.StatusBadRequest})
	r.applyAndAssertEmptyPlan(emptyConfig)
	for _, team := range []string{"hr", "osaka"} {
		r.assertIncludesJSON(r.getFromServer("/orgunits/externalKey:"+team), `{"parentOrgUnitId": null}`)
	}
}
