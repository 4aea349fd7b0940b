package acceptance

import (
	"slices"
	"testing"

	"terraform-provider-lineworks/internal/resources/group"
	"terraform-provider-lineworks/internal/resources/orgunit"
	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:boss> stands for the ID of that object in the sandbox. Where the API's documentation leaves a behaviour open,
// the forgiving sandbox is the most lenient and the awkward one the strictest. ErasedData lists the room features that the API has switched off.

func teamHCL(name string, more ...string) string {
	return resourceHCL("lineworks_org_unit", name, map[string]string{"name": `"` + name + `"`}, more)
}

// groupHCL declares the smallest valid group. Its administrator, boss@example.com, must exist.
func groupHCL(name string, more ...string) string {
	return resourceHCL("lineworks_group", name, map[string]string{"name": `"` + name + `"`, "administrators": `["boss@example.com"]`}, more)
}

// roomFeatureCase is for a chat room's use_* switch, which keeps the server's value when it is omitted.
func roomFeatureCase(attribute, property string) attributeCase {
	c := keptIfOmitted(boolCase(attribute, property, defaultsToFalse))
	c.sameAsOmittedHCL = "true" // This must mean the same as omitting the switch, which the earlier steps have left on.
	return c
}

func allowedMembersCase(attribute, property string) attributeCase {
	return attributeCase{
		attributePath: attribute, apiProperty: property, initial: attributeValue{hcl: `["<user:boss>"]`, sentJSON: `[{"userId": "<user:boss>"}]`},
		changed:     attributeValue{hcl: `["externalKey:PEER", "Boss@example.com"]`, sentJSON: `[{"userId": "<user:peer>"}, {"userId": "<user:boss>"}]`},
		driftedJSON: `[]`, sentOnOmit: `[]`, storedAfterOmit: `[]`, sameAsOmittedHCL: `[]`,
	}
}

var chatRoomCases = []attributeCase{
	textCase("description", "description", textValues{initial: "最初", changed: "次", drifted: "x"}),
	boolCase("visible", "visible", defaultsToTrue), boolCase("can_receive_external_mail", "canReceiveExternalMail", defaultsToFalse),
	emailListCase("alias_emails", "aliasEmails"),
	roomFeatureCase("use_message", "useMessage"), roomFeatureCase("use_note", "useNote"), roomFeatureCase("use_calendar", "useCalendar"),
	roomFeatureCase("use_task", "useTask"), roomFeatureCase("use_folder", "useFolder"), roomFeatureCase("use_service_notification", "useServiceNotification"),
}

func (r *testRun) addMembersBossAndPeer() {
	r.addMemberToServer("boss", `{}`)
	r.addMemberToServer("peer", `{"userExternalKey": "PEER"}`)
}

func TestEveryTeamAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	cases := slices.Concat(chatRoomCases, []attributeCase{
		requiredCase(textCase("name", "orgUnitName", textValues{initial: "営業", changed: "営業 (東)", drifted: "x"})),
		textCase("external_key", "orgUnitExternalKey", textValues{initial: "K1", changed: "K2", drifted: "K3"}),
		keptIfOmitted(textCase("email", "email", textValues{initial: "t1@example.com", changed: "t2@example.com", drifted: "t3@example.com"})),
		i18nNamesCase("i18n_names", "i18nNames"),
		allowedMembersCase("members_allowed_to_use_org_unit_email_as_recipient", "membersAllowedToUseOrgUnitEmailAsRecipient"),
		allowedMembersCase("members_allowed_to_use_org_unit_email_as_sender", "membersAllowedToUseOrgUnitEmailAsSender"),
	})
	assertCasesCoverSchemaExcept(t, orgunit.Teams.NewResource(), cases, "domain_id", "parent_id", "display_order")
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMembersBossAndPeer()
		s := attributeTest{testRun: r, cases: cases, resourceType: "lineworks_org_unit", apiPathPrefix: "/orgunits/", objectHCL: teamHCL, sharesOneObject: true}
		s.adjustExpectedBody = func(path string, body jsonObject) []jsonObject {
			body["email"] = r.getFromServer(path)["email"]
			return []jsonObject{body}
		}
		s.runSteps()
		assertEqual(r, "erased", r.server.ErasedData(), nil)
	})
}

func TestEveryGroupAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	cases := slices.Concat(chatRoomCases, []attributeCase{
		requiredCase(textCase("name", "groupName", textValues{initial: "同期 #1", changed: "同期 #2", drifted: "x"})),
		textCase("external_key", "groupExternalKey", textValues{initial: "K1", changed: "K2", drifted: "K3"}),
		boolCase("service_manageable", "serviceManageable", defaultsToTrue), roomFeatureCase("use_mail", "useMail"),
		requiredCase(textCase("email", "groupEmail", textValues{initial: "g1@example.com", changed: "g2@example.com", drifted: "g3@example.com"})),
		emailListCase("to_external_emails", "toExternalEmails"),
		allowedMembersCase("members_allowed_to_use_group_email_as_recipient", "membersAllowedToUseGroupEmailAsRecipient"),
		allowedMembersCase("members_allowed_to_use_group_email_as_sender", "membersAllowedToUseGroupEmailAsSender"),
	})
	assertCasesCoverSchemaExcept(t, group.Groups.NewResource(), cases, "domain_id", "administrators", "members.id", "members.type")
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMembersBossAndPeer()
		(&attributeTest{testRun: r, cases: cases, resourceType: "lineworks_group", apiPathPrefix: "/groups/", objectHCL: groupHCL, sharesOneObject: true}).runSteps()
		assertEqual(r, "erased", r.server.ErasedData(), nil)

		// runSteps put all the cases on one group, numberedName(0). With mail off, it must have no address.
		r.applyAndAssertEmptyPlan(groupHCL(numberedName(0), `use_mail = false`, `external_key = "g"`))
		r.assertableText(r.getFromServer("/groups/externalKey:g").stringField("groupEmail")).AssertLacks("@")
	})
}

func TestSwitchingOffARoomWarnsAndOneEditHasOneKey(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMembersBossAndPeer()
		teamAndGroupHCL := func(more ...string) string {
			more = append(more, `external_key = "k"`)
			return teamHCL("t", more...) + groupHCL("g", more...)
		}
		r.applyAndAssertEmptyPlan(teamAndGroupHCL(`use_message = true`, `use_note = true`, `use_folder = true`))
		r.savePlan(teamAndGroupHCL(`use_message = false`)).AssertContains("message room of team t", "notes of team t", "folder of group g")
		r.savePlan(teamAndGroupHCL(`use_note = false`)).
			AssertContains("switches off the notes of team t", "switches off the notes of group g", "is erased").AssertLacks("folder of")
		r.patchAsAdmin("/orgunits/externalKey:k", `{"email": "later@example.com"}`)
		r.applySavedPlan()
		r.assertWrites(`PATCH /orgunits/<team:k> {"useNote": false, "email": "later@example.com"}`, `PATCH /groups/<group:k> {"useNote": false}`)
	})
}

func TestTeamsAndGroupsAreGuardedAsMembersAre(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.unsetProviderEnv("domain_id")
	r.addMembersBossAndPeer()
	config := teamHCL("t", `external_key = "k"`) + groupHCL("g")
	r.applyAndAssertEmptyPlan(config)
	r.planExpectingError(config, "-replace=lineworks_org_unit.t", "-replace=lineworks_group.g").
		AssertContains("A team cannot be replaced", "A group cannot be replaced")
	r.planExpectingError(teamHCL("u", `external_key = "k"`)+groupHCL("h", `name = "G"`)).
		AssertContains("destroys and creates the same team", "destroys and creates the same group")
	r.planExpectingError(teamHCL("t", `domain_id = 10000002`) + groupHCL("g", `domain_id = 10000002`)).AssertContains("cannot move")
	r.savePlan(emptyConfig).AssertContains("This plan deletes teams", "This plan deletes groups")
	r.setProviderEnv("max_deletions", "0")
	r.planExpectingError(emptyConfig).AssertContains("more teams than max_deletions", "more groups than max_deletions")
	r.terraform(exitSuccess, "taint", "lineworks_org_unit.t")
	r.terraform(exitSuccess, "taint", "lineworks_group.g")
	r.planExpectingError(config).AssertContains("A team in state seems to be tainted", "A group in state seems to be tainted")
}

func TestTheWarningAboutARoomSaysWhetherItsDataCanReturn(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.addMembersBossAndPeer()
	const roomOn, roomOff, repeatedAttribute = "use_message = true\nuse_note = true", "use_message = false", "use_message and use_message"
	r.mustApply(teamHCL("t", roomOn) + groupHCL("g", roomOn))
	r.savePlan(teamHCL("t", roomOn)+groupHCL("g", roomOff)).
		AssertContains("message room of group g", "within 30 days brings the room's data back", "omit use_message:").AssertLacks("no way to bring", repeatedAttribute)
	r.savePlan(teamHCL("t", roomOff)+groupHCL("g", roomOn)).AssertContains("message room of team t", "no way to bring it back").
		AssertLacks("30 days", repeatedAttribute)
	r.savePlan(teamHCL("t", roomOn)+groupHCL("g", "use_note = false")).
		AssertContains("notes of group g", "no way to bring it back", "omit use_note:").AssertLacks("30 days")
}
