package acceptance

import (
	"slices"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-lineworks/internal/resources/label"
	"terraform-provider-lineworks/internal/sandbox"
)

// levelPositionOrUserTypeHCL returns a function that declares the smallest valid label, as these three are called, with more attributes.
func levelPositionOrUserTypeHCL(resourceType string) func(name string, more ...string) string {
	return func(name string, more ...string) string {
		return resourceHCL(resourceType, name, map[string]string{"name": `"` + name + `"`, "display_order": "1"}, more)
	}
}

var userTypeHCL = levelPositionOrUserTypeHCL("lineworks_user_type")

func TestALevelIsCreatedThoughItsRequiredFlagIsUnmanaged(t *testing.T) {
	r := startTestRun(t, sandbox.Options{Behaviour: sandbox.Awkward()}) // Strict where the API is undocumented. The forgiving sandbox is lenient there.
	r.mustApply(levelPositionOrUserTypeHCL("lineworks_level")("x", `external_key = "x"`, `unmanaged_attributes = ["executive"]`))
	r.assertIncludesJSON(r.getFromServer("/directory/levels/externalKey:x"), `{"executive": false}`)
}

type labelType struct {
	// propertyPrefix starts the names of the type's JSON properties, as in userTypeName.
	resourceType, noun, propertyPrefix, collectionPath string
	newResource                                        func() resource.Resource
	specificCases                                      []attributeCase
	// assignmentHCL is the line of HCL that gives a member the label named staff.
	assignmentHCL string
}

func forEachLabelType(t *testing.T, options sandbox.Options, test func(r *testRun, labels labelType)) {
	t.Parallel()
	for _, labels := range []labelType{
		{
			resourceType: "lineworks_user_type", noun: "user type", propertyPrefix: "userType",
			collectionPath: "/directory/user-types", newResource: label.UserTypes.NewResource,
			specificCases: []attributeCase{textCase("code", "userTypeCode", textValues{initial: "a", changed: "b_2", drifted: "c"})},
			assignmentHCL: `user_type_id = lineworks_user_type.staff.id`,
		},
		{
			resourceType: "lineworks_level", noun: "level", propertyPrefix: "level", collectionPath: "/directory/levels", newResource: label.Levels.NewResource,
			specificCases: []attributeCase{boolCase("executive", "executive", defaultsToFalse)}, assignmentHCL: `organizations = [{ level_id = lineworks_level.staff.id }]`,
		},
		{
			resourceType: "lineworks_position", noun: "position", propertyPrefix: "position",
			collectionPath: "/directory/positions", newResource: label.Positions.NewResource,
			assignmentHCL: `organizations = [{ org_units = [{ org_unit_id = "externalKey:dev", position_id = lineworks_position.staff.id }] }]`,
		},
	} {
		t.Run(labels.propertyPrefix, func(t *testing.T) { inForgivingAndAwkwardSandboxes(t, options, func(r *testRun) { test(r, labels) }) })
	}
}

func TestEveryLabelAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	forEachLabelType(t, sandbox.Options{}, func(r *testRun, labels labelType) {
		cases := slices.Concat(labels.specificCases, []attributeCase{
			textCase("external_key", labels.propertyPrefix+"ExternalKey", textValues{initial: "K1", changed: "K2", drifted: "K3"}),
			requiredCase(textCase("name", labels.propertyPrefix+"Name", textValues{initial: "正社員", changed: "契約 (A&B)", drifted: "x"})),
			requiredCase(attributeCase{attributePath: "display_order", apiProperty: "displayOrder", initial: attributeValue{hcl: "-3", sentJSON: "-3"},
				changed: attributeValue{hcl: "0", sentJSON: "0"}, driftedJSON: "9"}),
			i18nNamesCase("i18n_names", "i18nNames"),
		})
		assertCasesCoverSchemaExcept(r.T, labels.newResource(), cases, "domain_id")
		(&attributeTest{testRun: r, cases: cases, resourceType: labels.resourceType, apiPathPrefix: labels.collectionPath + "/",
			objectHCL: levelPositionOrUserTypeHCL(labels.resourceType)}).runSteps()
	})
}

func TestAUserTypeStaysInItsDomain(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.applyAndAssertEmptyPlan(userTypeHCL("staff", `domain_id = 10000002`, `display_order = 0`))
		r.assertWrites(`POST /directory/user-types {"domainId": 10000002, "displayOrder": 0, "userTypeName": "staff"}`)
		r.assertEmptyPlanFor(userTypeHCL("staff", `display_order = 0`))
		r.planExpectingError(userTypeHCL("staff", `domain_id = 10000001`)).AssertContains("Invalid value for domain_id", "cannot move")
	})
}

func TestALabelInUseIsNotDeleted(t *testing.T) {
	forEachLabelType(t, sandbox.Options{PageSize: 2}, func(r *testRun, labels labelType) {
		for _, name := range []string{"a1", "a2", "a3", "a4"} {
			r.addMemberToServer(name, `{}`)
		}
		hcl, member := levelPositionOrUserTypeHCL(labels.resourceType), memberHCL("sato", labels.assignmentHCL)
		r.mustApply(hcl("staff") + member)
		r.applyExpectingError(memberHCL("sato")).AssertContains("Cannot delete "+labels.noun+" staff", "sato@example.com", "create_before_destroy")
		r.assertNoWrites()
		r.mustApply(hcl("staff", `lifecycle { create_before_destroy = true }`) + member)
		r.applyAndAssertEmptyPlan(memberHCL("sato")).AssertContains("1 changed, 1 destroyed")
	})
}

func TestASwitchedOffLabelSaysWhereToSwitchItOn(t *testing.T) {
	startTestRun(t, sandbox.Options{LevelsOff: true, PositionsOff: true}).applyExpectingError(levelPositionOrUserTypeHCL("lineworks_level")("a")+levelPositionOrUserTypeHCL("lineworks_position")("a")).
		AssertContains("job levels switched off", "positions switched off", "Admin console")
}
