package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func personHCL(name, login, last, first string, more ...string) string {
	return memberHCL(name, append(more, fmt.Sprintf(`email = "%s@example.com"`, login), fmt.Sprintf(`name = { last_name = %q, first_name = %q }`, last, first))...)
}

func TestAnAccountDoesNotPassToAnotherPerson(t *testing.T) {
	r := start(t, sandbox.Options{})
	const keyed, handsOver = `external_key = "E1"`, "hands an account to another person"
	r.apply(personHCL("a", "sato", "佐藤", "花子", keyed) + personHCL("b", "ueda", "上田", "健"))
	r.planFails(personHCL("a", "kudo", "工藤", "花子", `external_key = "E2"`)+personHCL("b", "ueda", "上田", "健")).Says(handsOver, "sato@example.com", "kudo@example.com")
	r.planFails(personHCL("a", "sato", "佐藤", "花子", keyed) + personHCL("b", "kudo", "工藤", "翔", `private_email = "kudo@example.net"`)).Says(handsOver)
	// An unchanged private address does not prove that this is the same person, since many may share it. Nor does an unmanaged key.
	r.planFails(personHCL("a", "sato", "佐藤", "花子", keyed) + personHCL("b", "kudo", "工藤", "翔")).Says(handsOver)
	r.planFails(personHCL("a", "kudo", "工藤", "翔", `unmanaged_attributes = ["external_key"]`) + personHCL("b", "ueda", "上田", "健")).Says(handsOver)
	// An unchanged key is not enough either, if the new login and name are those that another member gives up.
	r.planFails(personHCL("a", "ueda", "上田", "健", keyed)+personHCL("b", "ken", "上田", "健")).Says(handsOver, "ueda@example.com")

	// These are the same people: one changes their name, and another has a typo in name and login corrected.
	r.apply(personHCL("a", "hanako.ito", "伊藤", "華子", keyed) + personHCL("b", "ken.mori", "森", "健", `private_email = "mori@example.net"`)).Says("0 added, 2 changed")
}

func TestAShiftIsRefusedWhateverStaysTheSame(t *testing.T) {
	r := start(t, sandbox.Options{})
	shifting := func(of string, list ...string) string {
		each := encode(r, list) + "[count.index]"
		count := fmt.Sprint("count = ", len(list))
		return map[string]string{
			"members":  memberHCL("x", count, `email = "${`+each+`}@example.com"`, `employee_number = "N${`+each+`}"`, `lifecycle { ignore_changes = [name] }`),
			"unplaced": teamHCL("unplaced", count, "name = "+each, `unmanaged_attributes = ["parent_id"]`),
			"branches": teamHCL("branches", count, `name = "経理課"`, `parent_id = "externalKey:${`+each+`}"`),
		}[of]
	}
	members, unplaced, branches := shifting("members", "aa", "bb"), shifting("unplaced", "aa", "bb"), shifting("branches", "sales", "dev")
	r.apply(members + unplaced + branches)
	r.planFails(shifting("members", "bb", "cc") + unplaced + branches).Says("hands an account to another person")
	r.planFails(members + shifting("unplaced", "bb") + branches).Says("destroys a team that it also keeps")
	r.planFails(members + unplaced + shifting("branches", "dev")).Says("destroys a team that it also keeps")
	r.planFails(members + unplaced + shifting("branches", "dev", "hr")).Says("turns one team into another")
	// A team with the same name under a new parent is another team.
	r.savePlan(members + unplaced + teamHCL("new") + teamHCL("below", `name = "経理課"`, `parent_id = lineworks_org_unit.new.id`)).Says("2 to add, 0 to change, 2 to destroy")
}

func TestANewAddressIsRecognisedWhileTheLoginIsUnknown(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.apply(memberHCL("old"))
	r.planFails(`resource "terraform_data" "d" { input = "example.com" }` + memberHCL("new", `email = "old@${terraform_data.d.output}"`)).Says("destroys and creates the same member")
}

func TestAProviderBlockThatStartsLateIsGuardedToo(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.useBinary()
	r.apply(memberHCL("sato"))
	late := dataHCL("org_unit", "dev", `external_key = "dev"`) + providerHCL() + providerHCL(`alias = "late"`, `domain_id = data.lineworks_org_unit.dev.domain_id`)
	r.planFails(late + memberHCL("new", `email = "sato@example.com"`, `provider = lineworks.late`)).Says("destroys and creates the same member")
}

func TestAMemberStaysInTheGroupThroughANewLoginAndAMoveToItsOwnList(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.useBinary()
	r.addBossAndPeer()
	sato := func(login string) string { return memberHCL("sato", `email = "`+login+`@example.com"`) }
	linked := groupHCL("g", `external_key = "g"`, `unmanaged_attributes = ["members"]`) + membershipHCL("x", "lineworks_user.sato.email", "group_id = lineworks_group.g.id")
	r.apply(sato("sato") + linked)
	for _, config := range []string{linked, groupHCL("g", `external_key = "g"`, `members = [{ id = lineworks_user.sato.id }]`)} {
		r.apply(sato("hanako") + config)
		r.output(strings.Join(r.writes(), "\n")).Lacks("DELETE")
	}

	// Under ignore_changes the group seems to list everyone, and a destroy must still take the member out.
	ignoring := sato("hanako") + groupHCL("g", `external_key = "g"`, `lifecycle { ignore_changes = [members] }`)
	r.apply(ignoring + membershipHCL("x", `"peer@example.com"`))
	r.apply(ignoring)
	r.wrote(`DELETE /groups/<group:g>/members/<user:peer>`)
}

func TestSwappedValuesAreRefusedAtPlanTime(t *testing.T) {
	r := start(t, sandbox.Options{})
	config := func(order string, logins, keys, aliases, names [3]string) string {
		var hcl strings.Builder
		for i, name := range []string{"a", "b", "c"} {
			hcl.WriteString(personHCL(name, logins[i], name, name, `employee_number = "`+name+`"`, `external_key = "`+keys[i]+`"`, `alias_emails = ["x`+aliases[i]+`@example.com"]`))
			hcl.WriteString(userTypeHCL(name, `name = "`+names[i]+`"`, `external_key = "`+name+`"`, "display_order = "+order))
		}
		return hcl.String()
	}
	same, swapped, turned := [3]string{"aa", "bb", "cc"}, [3]string{"bb", "aa", "cc"}, [3]string{"bb", "cc", "aa"}
	r.apply(config("1", same, same, same, same))
	const swaps, both = "swaps values that must be unique", "member aa@example.com, member bb@example.com"
	r.planFails(config("1", swapped, same, same, same)).Says(swaps, both+".")
	r.planFails(config("1", same, swapped, same, same)).Says(swaps, both+".")
	r.planFails(config("1", same, same, swapped, same)).Says(swaps, both+".")
	r.planFails(config("1", turned, same, same, same)).Says(swaps, both+", member cc@example.com")
	r.planFails(config("2", same, same, same, swapped)).Says(swaps, "user type aa, user type bb")
}

func TestACustomPropertyIsReplacedOnlyForAChangeThatNeedsIt(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.apply(propertyHCL("badge"))
	r.addMember("sato", `{"customProperties": {"badge": "7"}}`)
	r.planFails(propertyHCL("renamed", `name = "badge"`, `type = "INTEGER"`)).Says("destroys and creates the same custom property", "moved {")
	r.holds(r.get(memberPath("sato")), `{"customProperties": {"badge": "7"}}`)
	r.savePlan(propertyHCL("badge", `type = "INTEGER"`)).Says("erases every value")
	r.applySaved().Says("1 added, 0 changed, 1 destroyed")
	r.apply(propertyHCL("badge", `name = "pass"`, `display_name = "pass"`, `lifecycle { create_before_destroy = true }`)).Says("1 added, 0 changed, 1 destroyed")
}

func TestATaintDoesNotGetPastMaxDeletions(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.apply(personHCL("a", "sato", "佐藤", "花子"))
	r.set("max_deletions", "0")
	r.terraform(0, "taint", "lineworks_user.a")
	// No attribute stays the same, so the plan cannot tell that this is the same member.
	r.applyFails(personHCL("a", "kudo", "工藤", "翔", `private_email = "kudo@example.net"`)).Says("Cannot destroy member sato@example.com", "terraform untaint")
	r.wrote()
	r.terraform(0, "untaint", "lineworks_user.a")
	r.plansEmptyFor(personHCL("a", "sato", "佐藤", "花子"))
}

func TestForgettingOrDestroyingOneResourceBesideACreateIsNoTaint(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.useBinary()
	r.apply(personHCL("a", "sato", "佐藤", "花子") + teamHCL("a"))
	removeOneOfEachFromState := func(address string) string {
		return "removed {\n from = " + address + "\n lifecycle { destroy = false }\n}\n"
	}
	r.configure(removeOneOfEachFromState("lineworks_user.a") + removeOneOfEachFromState("lineworks_org_unit.a") + personHCL("b", "ueda", "上田", "健") + teamHCL("b"))
	r.terraform(0, "plan", "-refresh=false")
	r.terraform(0, "apply", "-auto-approve").Says("2 added, 0 changed, 0 destroyed")
	// depends_on puts the creates after the refresh of what is destroyed.
	const late = `depends_on = [terraform_data.late]`
	r.apply(`resource "terraform_data" "late" {}` + personHCL("c", "ken", "上田", "健", late) + teamHCL("c", late)).Says("3 added, 0 changed, 2 destroyed")
}

func TestAMemberWhomAnotherProviderBlockKeepsIsNotDeleted(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.useBinary()
	blocks := providerHCL() + providerHCL(`alias = "other"`, `max_deletions = 5`)
	second := memberHCL("second", `email = "sato@example.com"`, `private_email = "sato@example.net"`, `provider = lineworks.other`)
	r.apply(blocks + memberHCL("sato"))
	r.apply(blocks + memberHCL("sato") + second + importHCL("lineworks_user.second", "sato@example.com"))
	r.planFails(blocks + second).Says("destroys a member that it also keeps")
}

func TestADestroyIsNotConfusedByThePlanThatTerraformMakesBeforeIt(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.useBinary()
	r.addBossAndPeer()
	r.addGroup("g", "")
	link := membershipHCL("x", `"peer@example.com"`)
	r.apply(link + memberHCL("sato", `employee_number = "1"`))
	r.terraform(0, "taint", "lineworks_group_member.x")
	r.configure(link + memberHCL("sato", `employee_number = "1"`) + memberHCL("ueda", `employee_number = "1"`))
	r.terraform(0, "destroy", "-auto-approve")
	r.wrote(`DELETE /groups/<group:g>/members/<user:peer>`, `DELETE /users/<user:sato>`)
}

func TestReplacingALinkFollowsALoginThatHasPassedOn(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.addBossAndPeer()
	r.addGroup("g", "")
	r.apply(membershipHCL("x", `"peer@example.com"`))
	r.edit(memberPath("peer"), `{"email": "former@example.com"}`)
	r.addMember("peer", `{}`)
	r.terraform(0, "apply", "-auto-approve", "-replace=lineworks_group_member.x")
	r.holds(r.get("/groups/externalKey:g/members"), `{"members": [{"id": "<user:peer>"}]}`)
}

func TestAPlanThatLiftsASuspensionWarns(t *testing.T) {
	s := startBothSandboxes(t)
	config := memberHCL("sato", `suspended = false`) + scimHCL("ueda", `active = true`) +
		resourceHCL("superoffice_user", "kari", nil, []string{`name = "kari"`, `person_id = 2`, `retired = false`})
	s.applyOnly(config)
	for _, name := range []string{"sato", "ueda"} {
		s.logIn(name)
		s.console(http.MethodPost, memberPath(name)+"/suspend", "")
	}
	_, err := s.crm.Console(http.MethodPost, "/Agents/User/MakeRetired", `{"AssociateId": 2, "Retired": true}`)
	s.must(err)
	s.savePlan(config).Says("This plan lifts suspensions", "and one more similar warning", "This plan brings back retired SuperOffice users")
}
