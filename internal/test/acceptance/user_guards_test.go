package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func membersHCL(count int, more ...string) string {
	return memberHCL("many", append(more, fmt.Sprintf("count = %d", count), `email = "many${count.index}@example.com"`)...)
}

func TestAPlanThatDestroysTooManyFails(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.savePlan(membersHCL(12)).Says("This plan invites new members", "and 11 more similar warnings")
	r.applySaved()

	r.savePlan(membersHCL(2)).Says("10 to destroy", "This plan deletes members", "and 9 more similar warnings")
	r.applyFails(membersHCL(1)).Says("The limit is 10", "raise max_deletions")
	r.terraform(1, "destroy", "-auto-approve").Says("The limit is 10")
	r.set("user_on_destroy", "suspend")
	r.terraform(1, "plan").Says("The limit is 10")
	r.wrote()

	r.set("max_deletions", "0")
	r.set("user_on_destroy", "abandon")
	r.savePlan("").Says("12 to destroy").Lacks("Warning")
	r.set("user_on_destroy", "")
	r.planFails(membersHCL(11)).Says("The limit is 0")
	r.apply(`provider "lineworks" { max_deletions = -1 }`)
	equal(r, "deletes", r.count("DELETE /users/{id}"), 12)
}

func TestOnePersonUnderANewKeyIsNotDeleted(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.apply(memberHCL("old", `external_key = "K"`, `employee_number = "1"`))
	for _, shared := range []string{`email = "OLD@example.com"`, `external_key = "K"`, `employee_number = "1"`} {
		r.planFails(memberHCL("new", shared)).Says("destroys and creates the same member", "moved {")
	}
	r.apply(memberHCL("new", `external_key = "K"`, `employee_number = "1"`) + "moved {\n from = lineworks_user.old\n to = lineworks_user.new\n}").
		Says("0 added, 1 changed, 0 destroyed")
	r.planFails(memberHCL("a", `email = "twin@example.com"`) + memberHCL("b", `email = "Twin@example.com"`)).Says("Two new members have the same email")
}

func TestAMemberIsNeverReplaced(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.apply(memberHCL("sato"))
	r.planFails(memberHCL("sato"), "-replace=lineworks_user.sato").Says("A member cannot be replaced")
	r.terraform(0, "taint", "lineworks_user.sato")
	r.planFails(memberHCL("sato", `name = { last_name = "Other" }`)).Says("terraform untaint")
}

func TestATeamHasOneManager(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		in := func(name, team string, manager bool) string {
			return r.withIDs(memberHCL(name, fmt.Sprintf(`organizations = [{ org_units = [{ org_unit_id = %q, is_manager = %t }] }]`, team, manager)))
		}
		const byKey, byID = "externalKey:sales", "<team:sales>"
		for _, teams := range [][2]string{{byKey, byKey}, {byKey, byID}, {byID, byKey}} {
			// depends_on settles which is planned first.
			second := strings.Replace(in("b1", teams[1], true), "{\n", "{\ndepends_on = [lineworks_user.a1]\n", 1)
			r.planFails(in("a1", teams[0], true)+second).Says("Two members manage one team", "a1@example.com", "b1@example.com")
		}
		r.apply(in("a1", byKey, true) + in("b1", byID, false) + in("c1", "<team:dev>", true))
		r.planFails(in("a1", byKey, true) + in("b1", byID, true) + in("c1", "<team:dev>", true)).Says("Two members manage one team")
		r.apply(in("a1", byKey, false) + in("b1", byID, true) + in("c1", "<team:dev>", true))
		r.holds(r.get(memberPath("b1")), `{"organizations": [{"orgUnits": [{"isManager": true}]}]}`)
	})
}

func TestAMemberWhomThePlanKeepsIsNotDeleted(t *testing.T) {
	r := start(t, sandbox.Options{})
	counted := func(logins string) string {
		return memberHCL("many", "count = length("+logins+")", `email = "${`+logins+`[count.index]}@example.com"`)
	}
	r.apply(counted(`["aa", "bb"]`) + memberHCL("old"))
	r.planFails(counted(`["bb"]`)+memberHCL("old")).Says("destroys a member that it also keeps", "bb@example.com")
	renamed := counted(`["aa", "bb"]`) + memberHCL("new", `email = "old@example.com"`) + importHCL("lineworks_user.new", "old@example.com")
	r.planFails(renamed).Says("destroys a member that it also keeps")
	r.set("user_on_destroy", "abandon")
	r.savePlan(renamed).Says("1 to import")
}

func TestASavedPlanDestroysNoMoreThanItSaid(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.apply(memberHCL("sato"))
	r.set("user_on_destroy", "abandon")
	r.savePlan("")
	r.set("user_on_destroy", "")
	r.applySaved().Says("1 destroyed")
	r.wrote()
}

func TestANewMemberMayTakeALoginThatIsFreedFirst(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.apply(memberHCL("first", `email = "desk@example.com"`))
	r.apply(memberHCL("first") + memberHCL("second", `email = "desk@example.com"`, `depends_on = [lineworks_user.first]`))
}
