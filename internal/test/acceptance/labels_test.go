package acceptance

import (
	"slices"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-lineworks/internal/resources/label"
	"terraform-provider-lineworks/internal/sandbox"
)

// labelHCL returns a function that declares the smallest valid label (a user type, level or position), with more attributes.
func labelHCL(resourceType string) func(name string, more ...string) string {
	return func(name string, more ...string) string {
		return resourceHCL(resourceType, name, map[string]string{"name": `"` + name + `"`, "display_order": "1"}, more)
	}
}

var userTypeHCL = labelHCL("lineworks_user_type")

func TestALevelIsCreatedThoughItsRequiredFlagIsUnmanaged(t *testing.T) {
	r := start(t, sandbox.Options{Behaviour: sandbox.Awkward()})
	r.applyOnly(labelHCL("lineworks_level")("x", `external_key = "x"`, `unmanaged_attributes = ["executive"]`))
	r.holds(r.get("/directory/levels/externalKey:x"), `{"executive": false}`)
}

type labelType struct {
	resourceType, noun, prefix, path string
	resource                         func() resource.Resource
	own                              []attributeCase
	// assignment is the line of HCL that gives a member the label named staff.
	assignment string
}

func forEachLabel(t *testing.T, options sandbox.Options, test func(r *run, labels labelType)) {
	t.Parallel()
	for _, labels := range []labelType{
		{
			"lineworks_user_type", "user type", "userType", "/directory/user-types", label.UserTypes.NewResource,
			[]attributeCase{textCase("code", "userTypeCode", "a", "b_2", "c")}, `user_type_id = lineworks_user_type.staff.id`,
		},
		{
			"lineworks_level", "level", "level", "/directory/levels", label.Levels.NewResource,
			[]attributeCase{boolCase("executive", "executive", false)}, `organizations = [{ level_id = lineworks_level.staff.id }]`,
		},
		{
			"lineworks_position", "position", "position", "/directory/positions", label.Positions.NewResource,
			nil, `organizations = [{ org_units = [{ org_unit_id = "externalKey:dev", position_id = lineworks_position.staff.id }] }]`,
		},
	} {
		t.Run(labels.prefix, func(t *testing.T) { underBothProfiles(t, options, func(r *run) { test(r, labels) }) })
	}
}

func TestEveryLabelAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	forEachLabel(t, sandbox.Options{}, func(r *run, labels labelType) {
		cases := slices.Concat(labels.own, []attributeCase{
			textCase("external_key", labels.prefix+"ExternalKey", "K1", "K2", "K3"),
			requiredCase(textCase("name", labels.prefix+"Name", "正社員", "契約 (A&B)", "x")),
			requiredCase(attributeCase{path: "display_order", property: "displayOrder", set: step{"-3", "-3"}, change: step{"0", "0"}, drift: "9"}),
			namesCase("i18n_names", "i18nNames"),
		})
		requireCoverage(r.T, labels.resource(), cases, "domain_id")
		(&attributeTest{run: r, cases: cases, resourceType: labels.resourceType, prefix: labels.path + "/", hcl: labelHCL(labels.resourceType)}).runSteps()
	})
}

func TestAUserTypeStaysInItsDomain(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.apply(userTypeHCL("staff", `domain_id = 10000002`, `display_order = 0`))
		r.wrote(`POST /directory/user-types {"domainId": 10000002, "displayOrder": 0, "userTypeName": "staff"}`)
		r.plansEmptyFor(userTypeHCL("staff", `display_order = 0`))
		r.planFails(userTypeHCL("staff", `domain_id = 10000001`)).Says("Invalid value for domain_id", "cannot move")
	})
}

func TestALabelInUseIsNotDeleted(t *testing.T) {
	forEachLabel(t, sandbox.Options{PageSize: 2}, func(r *run, labels labelType) {
		for _, name := range []string{"a1", "a2", "a3", "a4"} {
			r.addMember(name, `{}`)
		}
		hcl, member := labelHCL(labels.resourceType), memberHCL("sato", labels.assignment)
		r.applyOnly(hcl("staff") + member)
		r.applyFails(memberHCL("sato")).Says("Cannot delete "+labels.noun+" staff", "sato@example.com", "create_before_destroy")
		r.wrote()
		r.applyOnly(hcl("staff", `lifecycle { create_before_destroy = true }`) + member)
		r.apply(memberHCL("sato")).Says("1 changed, 1 destroyed")
	})
}

func TestASwitchedOffLabelSaysWhereToSwitchItOn(t *testing.T) {
	start(t, sandbox.Options{LevelsOff: true, PositionsOff: true}).applyFails(labelHCL("lineworks_level")("a")+labelHCL("lineworks_position")("a")).
		Says("job levels switched off", "positions switched off", "Admin console")
}
