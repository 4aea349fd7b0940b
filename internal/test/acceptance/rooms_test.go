package acceptance

import (
	"slices"
	"testing"

	"terraform-provider-lineworks/internal/resources/group"
	"terraform-provider-lineworks/internal/resources/orgunit"
	"terraform-provider-lineworks/internal/sandbox"
)

func teamHCL(name string, more ...string) string {
	return resourceHCL("lineworks_org_unit", name, map[string]string{"name": `"` + name + `"`}, more)
}

// groupHCL declares the smallest valid group. Its administrator, boss@example.com, must exist.
func groupHCL(name string, more ...string) string {
	return resourceHCL("lineworks_group", name, map[string]string{"name": `"` + name + `"`, "administrators": `["boss@example.com"]`}, more)
}

// featureCase is for a boolean that keeps the server's value when it is omitted.
func featureCase(attribute, property string) attributeCase {
	l := keptIfOmitted(boolCase(attribute, property, false))
	l.empty = "true"
	return l
}

func mailListCase(attribute, property string) attributeCase {
	return attributeCase{
		path: attribute, property: property, set: step{`["<user:boss>"]`, `[{"userId": "<user:boss>"}]`},
		change: step{`["externalKey:PEER", "Boss@example.com"]`, `[{"userId": "<user:peer>"}, {"userId": "<user:boss>"}]`},
		drift:  `[]`, removal: `[]`, removed: `[]`, empty: `[]`,
	}
}

var chatRoomCases = []attributeCase{
	textCase("description", "description", "最初", "次", "x"),
	boolCase("visible", "visible", true), boolCase("can_receive_external_mail", "canReceiveExternalMail", false),
	addressesCase("alias_emails", "aliasEmails"),
	featureCase("use_message", "useMessage"), featureCase("use_note", "useNote"), featureCase("use_calendar", "useCalendar"),
	featureCase("use_task", "useTask"), featureCase("use_folder", "useFolder"), featureCase("use_service_notification", "useServiceNotification"),
}

func (r *run) addBossAndPeer() {
	r.addMember("boss", `{}`)
	r.addMember("peer", `{"userExternalKey": "PEER"}`)
}

func TestEveryTeamAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	cases := slices.Concat(chatRoomCases, []attributeCase{
		requiredCase(textCase("name", "orgUnitName", "営業", "営業 (東)", "x")), textCase("external_key", "orgUnitExternalKey", "K1", "K2", "K3"),
		keptIfOmitted(textCase("email", "email", "t1@example.com", "t2@example.com", "t3@example.com")), namesCase("i18n_names", "i18nNames"),
		mailListCase("members_allowed_to_use_org_unit_email_as_recipient", "membersAllowedToUseOrgUnitEmailAsRecipient"),
		mailListCase("members_allowed_to_use_org_unit_email_as_sender", "membersAllowedToUseOrgUnitEmailAsSender"),
	})
	requireCoverage(t, orgunit.Teams.NewResource(), cases, "domain_id", "parent_id", "display_order")
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addBossAndPeer()
		s := attributeTest{run: r, cases: cases, resourceType: "lineworks_org_unit", prefix: "/orgunits/", hcl: teamHCL, oneObject: true}
		s.adjust = func(path string, body object) []object {
			body["email"] = r.get(path)["email"]
			return []object{body}
		}
		s.runSteps()
		equal(r, "erased", r.server.ErasedData(), nil)
	})
}

func TestEveryGroupAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	cases := slices.Concat(chatRoomCases, []attributeCase{
		requiredCase(textCase("name", "groupName", "同期 #1", "同期 #2", "x")), textCase("external_key", "groupExternalKey", "K1", "K2", "K3"),
		boolCase("service_manageable", "serviceManageable", true), featureCase("use_mail", "useMail"),
		requiredCase(textCase("email", "groupEmail", "g1@example.com", "g2@example.com", "g3@example.com")), addressesCase("to_external_emails", "toExternalEmails"),
		mailListCase("members_allowed_to_use_group_email_as_recipient", "membersAllowedToUseGroupEmailAsRecipient"),
		mailListCase("members_allowed_to_use_group_email_as_sender", "membersAllowedToUseGroupEmailAsSender"),
	})
	requireCoverage(t, group.Groups.NewResource(), cases, "domain_id", "administrators", "members.id", "members.type")
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addBossAndPeer()
		(&attributeTest{run: r, cases: cases, resourceType: "lineworks_group", prefix: "/groups/", hcl: groupHCL, oneObject: true}).runSteps()
		equal(r, "erased", r.server.ErasedData(), nil)

		r.apply(groupHCL(subjectName(0), `use_mail = false`, `external_key = "g"`))
		r.output(r.get("/groups/externalKey:g").text("groupEmail")).Lacks("@")
	})
}

func TestSwitchingOffARoomWarnsAndOneEditHasOneKey(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addBossAndPeer()
		both := func(more ...string) string {
			more = append(more, `external_key = "k"`)
			return teamHCL("t", more...) + groupHCL("g", more...)
		}
		r.apply(both(`use_message = true`, `use_note = true`, `use_folder = true`))
		r.savePlan(both(`use_message = false`)).Says("message room of team t", "notes of team t", "folder of group g")
		r.savePlan(both(`use_note = false`)).Says("switches off the notes of team t", "switches off the notes of group g", "is erased").Lacks("folder of")
		r.edit("/orgunits/externalKey:k", `{"email": "later@example.com"}`)
		r.applySaved()
		r.wrote(`PATCH /orgunits/<team:k> {"useNote": false, "email": "later@example.com"}`, `PATCH /groups/<group:k> {"useNote": false}`)
	})
}

func TestTeamsAndGroupsAreGuardedAsMembersAre(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.set("domain_id", "")
	r.addBossAndPeer()
	config := teamHCL("t", `external_key = "k"`) + groupHCL("g")
	r.apply(config)
	r.planFails(config, "-replace=lineworks_org_unit.t", "-replace=lineworks_group.g").Says("A team cannot be replaced", "A group cannot be replaced")
	r.planFails(teamHCL("u", `external_key = "k"`)+groupHCL("h", `name = "G"`)).Says("destroys and creates the same team", "destroys and creates the same group")
	r.planFails(teamHCL("t", `domain_id = 10000002`) + groupHCL("g", `domain_id = 10000002`)).Says("cannot move")
	r.savePlan("").Says("This plan deletes teams", "This plan deletes groups")
	r.set("max_deletions", "0")
	r.planFails("").Says("more teams than max_deletions", "more groups than max_deletions")
	r.terraform(0, "taint", "lineworks_org_unit.t")
	r.terraform(0, "taint", "lineworks_group.g")
	r.planFails(config).Says("A team in state seems to be tainted", "A group in state seems to be tainted")
}

func TestTheWarningAboutARoomSaysWhetherItsDataCanReturn(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.addBossAndPeer()
	const on, off, doubled = "use_message = true\nuse_note = true", "use_message = false", "use_message and use_message"
	r.applyOnly(teamHCL("t", on) + groupHCL("g", on))
	r.savePlan(teamHCL("t", on)+groupHCL("g", off)).Says("message room of group g", "within 30 days brings the room's data back", "omit use_message:").Lacks("no way to bring", doubled)
	r.savePlan(teamHCL("t", off)+groupHCL("g", on)).Says("message room of team t", "no way to bring it back").Lacks("30 days", doubled)
	r.savePlan(teamHCL("t", on)+groupHCL("g", "use_note = false")).Says("notes of group g", "no way to bring it back", "omit use_note:").Lacks("30 days")
}
