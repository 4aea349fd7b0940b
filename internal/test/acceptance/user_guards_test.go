package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <team:sales> stands for the ID of that object in the sandbox.
// inForgivingAndAwkwardSandboxes runs a test against the sandbox behaviour that is easiest on a client, and against the hardest.

func manyMembersHCL(count int, more ...string) string {
	return memberHCL("many", append(more, fmt.Sprintf("count = %d", count), `email = "many${count.index}@example.com"`)...)
}

func TestAPlanThatDestroysTooManyFails(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.savePlan(manyMembersHCL(12)).AssertContains("This plan invites new members", "and 11 more similar warnings")
	r.applySavedPlan()

	r.savePlan(manyMembersHCL(2)).AssertContains("10 to destroy", "This plan deletes members", "and 9 more similar warnings")
	r.applyExpectingError(manyMembersHCL(1)).AssertContains("The limit is 10", "raise max_deletions")
	r.terraform(exitError, "destroy", "-auto-approve").AssertContains("The limit is 10")
	r.setProviderEnv("user_on_destroy", "suspend")
	r.terraform(exitError, "plan").AssertContains("The limit is 10")
	r.assertNoWrites() // It sees the requests since a configuration was last given or a saved plan applied.

	r.setProviderEnv("max_deletions", "0")
	r.setProviderEnv("user_on_destroy", "abandon")
	r.savePlan(emptyConfig).AssertContains("12 to destroy").AssertLacks("Warning")
	r.unsetProviderEnv("user_on_destroy")
	r.planExpectingError(manyMembersHCL(11)).AssertContains("The limit is 0")
	r.applyAndAssertEmptyPlan(`provider "lineworks" { max_deletions = -1 }`)
	assertEqual(r, "deletes", r.requestCount("DELETE /users/{id}"), 12)
}

func TestOnePersonUnderANewKeyIsNotDeleted(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(memberHCL("old", `external_key = "K"`, `employee_number = "1"`))
	for _, shared := range []string{`email = "OLD@example.com"`, `external_key = "K"`, `employee_number = "1"`} {
		r.planExpectingError(memberHCL("new", shared)).AssertContains("destroys and creates the same member", "moved {")
	}
	r.applyAndAssertEmptyPlan(memberHCL("new", `external_key = "K"`, `employee_number = "1"`) + "moved {\n from = lineworks_user.old\n to = lineworks_user.new\n}").
		AssertContains("0 added, 1 changed, 0 destroyed")
	r.planExpectingError(memberHCL("a", `email = "twin@example.com"`) + memberHCL("b", `email = "Twin@example.com"`)).
		AssertContains("Two new members have the same email")
}

func TestAMemberIsNeverReplaced(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(memberHCL("sato"))
	r.planExpectingError(memberHCL("sato"), "-replace=lineworks_user.sato").AssertContains("A member cannot be replaced")
	r.terraform(exitSuccess, "taint", "lineworks_user.sato")
	r.planExpectingError(memberHCL("sato", `name = { last_name = "Other" }`)).AssertContains("terraform untaint")
}

func TestATeamHasOneManager(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		memberInTeamHCL := func(name, team string, manager bool) string {
			return r.expandPlaceholders(memberHCL(name, fmt.Sprintf(`organizations = [{ org_units = [{ org_unit_id = %q, is_manager = %t }] }]`, team, manager)))
		}
		const asManager, asMember = true, false
		const byKey, byID = "externalKey:sales", "<team:sales>"
		for _, teams := range [][2]string{{byKey, byKey}, {byKey, byID}, {byID, byKey}} {
			// depends_on decides which is planned first.
			second := strings.Replace(memberInTeamHCL("b1", teams[1], asManager), "{\n", "{\ndepends_on = [lineworks_user.a1]\n", 1)
			r.planExpectingError(memberInTeamHCL("a1", teams[0], asManager)+second).AssertContains("Two members manage one team", "a1@example.com", "b1@example.com")
		}
		r.applyAndAssertEmptyPlan(memberInTeamHCL("a1", byKey, asManager) + memberInTeamHCL("b1", byID, asMember) + memberInTeamHCL("c1", "<team:dev>", asManager))
		r.planExpectingError(memberInTeamHCL("a1", byKey, asManager) + memberInTeamHCL("b1", byID, asManager) + memberInTeamHCL("c1", "<team:dev>", asManager)).
			AssertContains("Two members manage one team")
		r.applyAndAssertEmptyPlan(memberInTeamHCL("a1", byKey, asMember) + memberInTeamHCL("b1", byID, asManager) + memberInTeamHCL("c1", "<team:dev>", asManager))
		r.assertIncludesJSON(r.getFromServer(memberPath("b1")), `{"organizations": [{"orgUnits": [{"isManager": true}]}]}`)
	})
}

func TestAMemberWhomThePlanKeepsIsNotDeleted(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	countedMembersHCL := func(logins string) string {
		return memberHCL("many", "count = length("+logins+")", `email = "${`+logins+`[count.index]}@example.com"`)
	}
	r.applyAndAssertEmptyPlan(countedMembersHCL(`["aa", "bb"]`) + memberHCL("old"))
	r.planExpectingError(countedMembersHCL(`["bb"]`)+memberHCL("old")).AssertContains("destroys a member that it also keeps", "bb@example.com")
	renamed := countedMembersHCL(`["aa", "bb"]`) + memberHCL("new", `email = "old@example.com"`) + importHCL("lineworks_user.new", "old@example.com")
	r.planExpectingError(renamed).AssertContains("destroys a member that it also keeps")
	r.setProviderEnv("user_on_destroy", "abandon")
	r.savePlan(renamed).AssertContains("1 to import")
}

func TestASavedPlanDestroysNoMoreThanItSaid(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(memberHCL("sato"))
	r.setProviderEnv("user_on_destroy", "abandon")
	r.savePlan(emptyConfig)
	r.unsetProviderEnv("user_on_destroy")
	r.applySavedPlan().AssertContains("1 destroyed")
	r.assertNoWrites()
}

func TestANewMemberMayTakeALoginThatIsFreedFirst(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(memberHCL("first", `email = "desk@example.com"`))
	r.applyAndAssertEmptyPlan(memberHCL("first") + memberHCL("second", `email = "desk@example.com"`, `depends_on = [lineworks_user.first]`))
}
