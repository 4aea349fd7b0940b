package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <group:g> stands for the ID of that object in the sandbox. The provider runs in the test's process, unless useProviderBinary is called.

func memberWithLoginAndNameHCL(name, login, last, first string, more ...string) string {
	return memberHCL(name, append(more, fmt.Sprintf(`email = "%s@example.com"`, login), fmt.Sprintf(`name = { last_name = %q, first_name = %q }`, last, first))...)
}

func TestAnAccountDoesNotPassToAnotherPerson(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	const withExternalKey, handoverError = `external_key = "E1"`, "hands an account to another person"
	r.applyAndAssertEmptyPlan(memberWithLoginAndNameHCL("a", "sato", "佐藤", "花子", withExternalKey) + memberWithLoginAndNameHCL("b", "ueda", "上田", "健"))
	r.planExpectingError(memberWithLoginAndNameHCL("a", "kudo", "工藤", "花子", `external_key = "E2"`)+memberWithLoginAndNameHCL("b", "ueda", "上田", "健")).
		AssertContains(handoverError, "sato@example.com", "kudo@example.com")
	r.planExpectingError(memberWithLoginAndNameHCL("a", "sato", "佐藤", "花子", withExternalKey) +
		memberWithLoginAndNameHCL("b", "kudo", "工藤", "翔", `private_email = "kudo@example.net"`)).AssertContains(handoverError)
	// An unchanged private address does not prove that this is the same person, since many may share it. Nor does an unmanaged key.
	r.planExpectingError(memberWithLoginAndNameHCL("a", "sato", "佐藤", "花子", withExternalKey) + memberWithLoginAndNameHCL("b", "kudo", "工藤", "翔")).
		AssertContains(handoverError)
	r.planExpectingError(memberWithLoginAndNameHCL("a", "kudo", "工藤", "翔", `unmanaged_attributes = ["external_key"]`) +
		memberWithLoginAndNameHCL("b", "ueda", "上田", "健")).AssertContains(handoverError)
	// An unchanged key is not enough either, if the new login and name are those that another member gives up.
	r.planExpectingError(memberWithLoginAndNameHCL("a", "ueda", "上田", "健", withExternalKey)+memberWithLoginAndNameHCL("b", "ken", "上田", "健")).
		AssertContains(handoverError, "ueda@example.com")

	// These are the same people: one changes their name, and another has a typo in name and login corrected.
	r.applyAndAssertEmptyPlan(memberWithLoginAndNameHCL("a", "hanako.ito", "伊藤", "華子", withExternalKey) +
		memberWithLoginAndNameHCL("b", "ken.mori", "森", "健", `private_email = "mori@example.net"`)).AssertContains("0 added, 2 changed")
}

// A shift is what count does when its list changes: an index passes from one object to another.
func TestAShiftIsRefusedWhateverStaysTheSame(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	countedHCL := func(kind string, list ...string) string {
		each := encodeJSON(r, list) + "[count.index]"
		count := fmt.Sprint("count = ", len(list))
		return map[string]string{
			"members":  memberHCL("x", count, `email = "${`+each+`}@example.com"`, `employee_number = "N${`+each+`}"`, `lifecycle { ignore_changes = [name] }`),
			"unplaced": teamHCL("unplaced", count, "name = "+each, `unmanaged_attributes = ["parent_id"]`),
			"branches": teamHCL("branches", count, `name = "経理課"`, `parent_id = "externalKey:${`+each+`}"`),
		}[kind]
	}
	members, parentlessTeams, branches := countedHCL("members", "aa", "bb"), countedHCL("unplaced", "aa", "bb"), countedHCL("branches", "sales", "dev")
	r.applyAndAssertEmptyPlan(members + parentlessTeams + branches)
	r.planExpectingError(countedHCL("members", "bb", "cc") + parentlessTeams + branches).AssertContains("hands an account to another person")
	r.planExpectingError(members + countedHCL("unplaced", "bb") + branches).AssertContains("destroys a team that it also keeps")
	r.planExpectingError(members + parentlessTeams + countedHCL("branches", "dev")).AssertContains("destroys a team that it also keeps")
	r.planExpectingError(members + parentlessTeams + countedHCL("branches", "dev", "hr")).AssertContains("turns one team into another")
	// A team with the same name under a new parent is another team.
	r.savePlan(members + parentlessTeams + teamHCL("new") + teamHCL("below", `name = "経理課"`, `parent_id = lineworks_org_unit.new.id`)).
		AssertContains("2 to add, 0 to change, 2 to destroy")
}

func TestANewAddressIsRecognisedWhileTheLoginIsUnknown(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(memberHCL("old"))
	r.planExpectingError(`resource "terraform_data" "d" { input = "example.com" }` + memberHCL("new", `email = "old@${terraform_data.d.output}"`)).
		AssertContains("destroys and creates the same member")
}

func TestAProviderBlockThatStartsLateIsGuardedToo(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.useProviderBinary()
	r.applyAndAssertEmptyPlan(memberHCL("sato"))
	late := dataSourceHCL("org_unit", "dev", `external_key = "dev"`) + providerHCL() +
		providerHCL(`alias = "late"`, `domain_id = data.lineworks_org_unit.dev.domain_id`)
	r.planExpectingError(late + memberHCL("new", `email = "sato@example.com"`, `provider = lineworks.late`)).AssertContains("destroys and creates the same member")
}

func TestAMemberStaysInTheGroupThroughANewLoginAndAMoveToItsOwnList(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.useProviderBinary()
	r.addMembersBossAndPeer()
	satoHCL := func(login string) string { return memberHCL("sato", `email = "`+login+`@example.com"`) }
	groupAndMemberHCL := groupHCL("g", `external_key = "g"`, `unmanaged_attributes = ["members"]`) +
		groupMemberHCL("x", "lineworks_user.sato.email", "group_id = lineworks_group.g.id")
	r.applyAndAssertEmptyPlan(satoHCL("sato") + groupAndMemberHCL)
	for _, config := range []string{groupAndMemberHCL, groupHCL("g", `external_key = "g"`, `members = [{ id = lineworks_user.sato.id }]`)} {
		r.applyAndAssertEmptyPlan(satoHCL("hanako") + config)
		r.assertableText(strings.Join(r.writeRequests(), "\n")).AssertLacks("DELETE")
	}

	// Under ignore_changes the group seems to list everyone, and a destroy must still take the member out.
	ignoreChangesHCL := satoHCL("hanako") + groupHCL("g", `external_key = "g"`, `lifecycle { ignore_changes = [members] }`)
	r.applyAndAssertEmptyPlan(ignoreChangesHCL + groupMemberHCL("x", `"peer@example.com"`))
	r.applyAndAssertEmptyPlan(ignoreChangesHCL)
	r.assertWrites(`DELETE /groups/<group:g>/members/<user:peer>`)
}

func TestSwappedValuesAreRefusedAtPlanTime(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	config := func(order string, logins, keys, aliases, names [3]string) string {
		var hcl strings.Builder
		for i, name := range []string{"a", "b", "c"} {
			hcl.WriteString(memberWithLoginAndNameHCL(name, logins[i], name, name, `employee_number = "`+name+`"`,
				`external_key = "`+keys[i]+`"`, `alias_emails = ["x`+aliases[i]+`@example.com"]`))
			hcl.WriteString(userTypeHCL(name, `name = "`+names[i]+`"`, `external_key = "`+name+`"`, "display_order = "+order))
		}
		return hcl.String()
	}
	same, swapped, rotated := [3]string{"aa", "bb", "cc"}, [3]string{"bb", "aa", "cc"}, [3]string{"bb", "cc", "aa"}
	r.applyAndAssertEmptyPlan(config("1", same, same, same, same))
	const swapError, bothMembers = "swaps values that must be unique", "member aa@example.com, member bb@example.com"
	r.planExpectingError(config("1", swapped, same, same, same)).AssertContains(swapError, bothMembers+".")
	r.planExpectingError(config("1", same, swapped, same, same)).AssertContains(swapError, bothMembers+".")
	r.planExpectingError(config("1", same, same, swapped, same)).AssertContains(swapError, bothMembers+".")
	r.planExpectingError(config("1", rotated, same, same, same)).AssertContains(swapError, bothMembers+", member cc@example.com")
	r.planExpectingError(config("2", same, same, same, swapped)).AssertContains(swapError, "user type aa, user type bb")
}

func TestACustomPropertyIsReplacedOnlyForAChangeThatNeedsIt(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(customPropertyHCL("badge"))
	r.addMemberToServer("sato", `{"customProperties": {"badge": "7"}}`)
	r.planExpectingError(customPropertyHCL("renamed", `name = "badge"`, `type = "INTEGER"`)).AssertContains("destroys and creates the same custom property", "moved {")
	r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"customProperties": {"badge": "7"}}`)
	r.savePlan(customPropertyHCL("badge", `type = "INTEGER"`)).AssertContains("erases every value")
	r.applySavedPlan().AssertContains("1 added, 0 changed, 1 destroyed")
	r.applyAndAssertEmptyPlan(customPropertyHCL("badge", `name = "pass"`, `display_name = "pass"`, `lifecycle { create_before_destroy = true }`)).
		AssertContains("1 added, 0 changed, 1 destroyed")
}

func TestATaintDoesNotGetPastMaxDeletions(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.applyAndAssertEmptyPlan(memberWithLoginAndNameHCL("a", "sato", "佐藤", "花子"))
	r.setProviderEnv("max_deletions", "0")
	r.terraform(exitSuccess, "taint", "lineworks_user.a")
	// No attribute stays the same, so the plan cannot tell that this is the same member.
	r.applyExpectingError(memberWithLoginAndNameHCL("a", "kudo", "工藤", "翔", `private_email = "kudo@example.net"`)).
		AssertContains("Cannot destroy member sato@example.com", "terraform untaint")
	r.assertNoWrites()
	r.terraform(exitSuccess, "untaint", "lineworks_user.a")
	r.assertEmptyPlanFor(memberWithLoginAndNameHCL("a", "sato", "佐藤", "花子"))
}

func TestForgettingOrDestroyingOneResourceBesideACreateIsNoTaint(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.useProviderBinary()
	r.applyAndAssertEmptyPlan(memberWithLoginAndNameHCL("a", "sato", "佐藤", "花子") + teamHCL("a"))
	r.writeConfig(removedBlockHCL("lineworks_user.a") + removedBlockHCL("lineworks_org_unit.a") + memberWithLoginAndNameHCL("b", "ueda", "上田", "健") + teamHCL("b"))
	r.terraform(exitSuccess, "plan", "-refresh=false")
	r.terraform(exitSuccess, "apply", "-auto-approve").AssertContains("2 added, 0 changed, 0 destroyed")
	// depends_on puts the creates after the refresh of what is destroyed.
	const late = `depends_on = [terraform_data.late]`
	r.applyAndAssertEmptyPlan(`resource "terraform_data" "late" {}` + memberWithLoginAndNameHCL("c", "ken", "上田", "健", late) + teamHCL("c", late)).
		AssertContains("3 added, 0 changed, 2 destroyed")
}

func TestAMemberWhomAnotherProviderBlockKeepsIsNotDeleted(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.useProviderBinary()
	blocks := providerHCL() + providerHCL(`alias = "other"`, `max_deletions = 5`)
	second := memberHCL("second", `email = "sato@example.com"`, `private_email = "sato@example.net"`, `provider = lineworks.other`)
	r.applyAndAssertEmptyPlan(blocks + memberHCL("sato"))
	r.applyAndAssertEmptyPlan(blocks + memberHCL("sato") + second + importHCL("lineworks_user.second", "sato@example.com"))
	r.planExpectingError(blocks + second).AssertContains("destroys a member that it also keeps")
}

func TestADestroyIsNotConfusedByThePlanThatTerraformMakesBeforeIt(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.useProviderBinary()
	r.addMembersBossAndPeer()
	r.addGroupToServer("g", noMembers)
	membershipHCL := groupMemberHCL("x", `"peer@example.com"`)
	r.applyAndAssertEmptyPlan(membershipHCL + memberHCL("sato", `employee_number = "1"`))
	r.terraform(exitSuccess, "taint", "lineworks_group_member.x")
	r.writeConfig(membershipHCL + memberHCL("sato", `employee_number = "1"`) + memberHCL("ueda", `employee_number = "1"`))
	r.terraform(exitSuccess, "destroy", "-auto-approve")
	r.assertWrites(`DELETE /groups/<group:g>/members/<user:peer>`, `DELETE /users/<user:sato>`)
}

// The link is a lineworks_group_member.
func TestReplacingALinkFollowsALoginThatHasPassedOn(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.addMembersBossAndPeer()
	r.addGroupToServer("g", noMembers)
	r.applyAndAssertEmptyPlan(groupMemberHCL("x", `"peer@example.com"`))
	r.patchAsAdmin(memberPath("peer"), `{"email": "former@example.com"}`)
	r.addMemberToServer("peer", `{}`)
	r.terraform(exitSuccess, "apply", "-auto-approve", "-replace=lineworks_group_member.x")
	r.assertIncludesJSON(r.getFromServer("/groups/externalKey:g/members"), `{"members": [{"id": "<user:peer>"}]}`)
}

func TestAPlanThatLiftsASuspensionWarns(t *testing.T) {
	s := startLineworksAndSuperOffice(t)
	config := memberHCL("sato", `suspended = false`) + scimUserHCL("ueda", `active = true`) +
		resourceHCL("superoffice_user", "kari", noDefaultArguments, []string{`name = "kari"`, `person_id = 2`, `retired = false`})
	s.mustApply(config)
	for _, name := range []string{"sato", "ueda"} {
		s.markLoggedIn(name)
		s.callAsAdmin(http.MethodPost, memberPath(name)+"/suspend", noBody)
	}
	_, err := s.superOffice.CallAsAdmin(http.MethodPost, "/Agents/User/MakeRetired", `{"AssociateId": 2, "Retired": true}`)
	s.must(err)
	s.savePlan(config).AssertContains("This plan lifts suspensions", "and one more similar warning", "This plan brings back retired SuperOffice users")
}
