package acceptance

import (
	"testing"

	"terraform-provider-lineworks/internal/resources/label"
	"terraform-provider-lineworks/internal/sandbox"
)

// userTypeHCL is the smallest valid user type, with more attributes.
func userTypeHCL(name string, more ...string) string {
	return resourceHCL("lineworks_user_type", name, map[string]string{"name": `"` + name + `"`, "display_order": "1"}, more)
}

var userTypeLives = []life{
	textLife("external_key", "userTypeExternalKey", "K1", "K2", "K3"),
	textLife("code", "userTypeCode", "a", "b_2", "c"),
	{
		path: "name", property: "userTypeName", set: step{`"正社員"`, `"正社員"`}, change: step{`"契約 (A&B)"`, `"契約 (A&B)"`}, drift: `"x"`,
		without: `"契約 (A&B)"`, empty: `"契約 (A&B)"`, removed: `"契約 (A&B)"`,
	},
	{path: "display_order", property: "displayOrder", set: step{"-3", "-3"}, change: step{"0", "0"}, drift: "9", without: "0", empty: "0", removed: "0"},
	{
		path: "i18n_names", property: "i18nNames", set: step{`{ en_US = "Staff" }`, `[{"language": "en_US", "name": "Staff"}]`},
		change: step{`{ en_US = "Staff", ja_JP = "社員" }`, `[{"language": "en_US", "name": "Staff"}, {"language": "ja_JP", "name": "社員"}]`},
		drift:  `[{"language": "en_US", "name": "Stuff"}]`, removal: `[]`, removed: `[]`, empty: `{}`,
	},
}

func TestEveryUserTypeAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	requireCoverage(t, label.UserTypes.NewResource(), userTypeLives, "domain_id")
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		s := subjects{
			run: r, lives: userTypeLives, resourceType: "lineworks_user_type", prefix: "/directory/user-types/", adjust: patchOf,
			hcl: func(name, line string) string { return userTypeHCL(name, line) },
		}
		s.live()
	})
}

func TestAUserTypeStaysInItsDomain(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.apply(userTypeHCL("staff", `domain_id = 10000002`, `display_order = 0`))
		r.wrote(`POST /directory/user-types {"domainId": 10000002, "displayOrder": 0, "userTypeName": "staff"}`)
		r.plansEmptyFor(userTypeHCL("staff", `display_order = 0`))
		r.planFails(userTypeHCL("staff", `domain_id = 10000001`)).says("Invalid value for domain_id", "cannot move")
	})
}

func TestAUserTypeThatExistsIsImportedNotCreated(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		id := r.addUserType("staff")
		r.applyFails(userTypeHCL("staff")).says("already exists", `id = "`+id+`"`)
		r.applyFails(userTypeHCL("other", `external_key = "staff"`)).says("already exists", `id = "`+id+`"`)
		for _, reference := range []string{id, "externalKey:staff"} {
			r.apply(userTypeHCL("staff", `external_key = "staff"`) + importHCL("lineworks_user_type.staff", reference)).says("1 imported, 0 added, 0 changed")
			r.wrote()
			r.terraform(0, "state", "rm", "lineworks_user_type.staff")
		}
	})
}

func TestAUserTypeInUseIsNotDeleted(t *testing.T) {
	underBothProfiles(t, sandbox.Options{PageSize: 2}, func(r *run) {
		for _, name := range []string{"a1", "a2", "a3", "a4"} {
			r.addMember(name, `{}`)
		}
		member := memberHCL("sato", `user_type_id = lineworks_user_type.staff.id`)
		r.apply(userTypeHCL("staff") + member)
		r.applyFails(memberHCL("sato")).says("Cannot delete user type staff", "sato@example.com", "create_before_destroy")
		r.wrote()
		r.apply(userTypeHCL("staff", `lifecycle { create_before_destroy = true }`) + member)
		r.apply(memberHCL("sato")).says("1 changed, 1 destroyed")
	})
}
