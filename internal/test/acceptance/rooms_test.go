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

// groupHCL needs the member boss.
func groupHCL(name string, more ...string) string {
	return resourceHCL("lineworks_group", name, map[string]string{"name": `"` + name + `"`, "administrators": `["boss@example.com"]`}, more)
}

// featureLife is for a switch that is left alone when omitted.
func featureLife(attribute, property string) life {
	l := leftAlone(switchLife(attribute, property, false))
	l.empty = "true"
	return l
}

func mailListLife(attribute, property string) life {
	return life{
		path: attribute, property: property, set: step{`["<user:boss>"]`, `[{"userId": "<user:boss>"}]`},
		change: step{`["externalKey:PEER", "Boss@example.com"]`, `[{"userId": "<user:peer>"}, {"userId": "<user:boss>"}]`},
		drift:  `[]`, removal: `[]`, removed: `[]`, empty: `[]`,
	}
}

var roomLives = []life{
	textLife("description", "description", "最初", "次", "x"),
	switchLife("visible", "visible", true), switchLife("can_receive_external_mail", "canReceiveExternalMail", false),
	addressesLife("alias_emails", "aliasEmails"),
	featureLife("use_message", "useMessage"), featureLife("use_note", "useNote"), featureLife("use_calendar", "useCalendar"),
	featureLife("use_task", "useTask"), featureLife("use_folder", "useFolder"), featureLife("use_service_notification", "useServiceNotification"),
}

func (r *run) addBossAndPeer() {
	r.addMember("boss", `{}`)
	r.addMember("peer", `{"userExternalKey": "PEER"}`)
}

func TestEveryTeamAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	lives := slices.Concat(roomLives, []life{
		fixedLife(textLife("name", "orgUnitName", "営業", "営業 (東)", "x")), textLife("external_key", "orgUnitExternalKey", "K1", "K2", "K3"),
		leftAlone(textLife("email", "email", "t1@example.com", "t2@example.com", "t3@example.com")), namesLife("i18n_names", "i18nNames"),
		mailListLife("members_allowed_to_use_org_unit_email_as_recipient", "membersAllowedToUseOrgUnitEmailAsRecipient"),
		mailListLife("members_allowed_to_use_org_unit_email_as_sender", "membersAllowedToUseOrgUnitEmailAsSender"),
	})
	requireCoverage(t, orgunit.Teams.NewResource(), lives, "domain_id", "parent_id", "display_order")
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addBossAndPeer()
		s := subjects{run: r, lives: lives, resourceType: "lineworks_org_unit", prefix: "/orgunits/", hcl: teamHCL, together: true}
		s.adjust = func(path string, body object) []object {
			body["email"] = r.get(path)["email"]
			return []object{body}
		}
		s.live()
		equal(r, "erased", r.server.ErasedData(), nil)
	})
}

func TestEveryGroupAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	lives := slices.Concat(roomLives, []life{
		fixedLife(textLife("name", "groupName", "同期 #1", "同期 #2", "x")), textLife("external_key", "groupExternalKey", "K1", "K2", "K3"),
		switchLife("service_manageable", "serviceManageable", true), featureLife("use_mail", "useMail"),
		fixedLife(textLife("email", "groupEmail", "g1@example.com", "g2@example.com", "g3@example.com")), addressesLife("to_external_emails", "toExternalEmails"),
		mailListLife("members_allowed_to_use_group_email_as_recipient", "membersAllowedToUseGroupEmailAsRecipient"),
		mailListLife("members_allowed_to_use_group_email_as_sender", "membersAllowedToUseGroupEmailAsSender"),
	})
	requireCoverage(t, group.Groups.NewResource(), lives, "domain_id", "administrators", "members.id", "members.type")
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addBossAndPeer()
		(&subjects{run: r, lives: lives, resourceType: "lineworks_group", prefix: "/groups/", hcl: groupHCL, together: true}).live()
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
