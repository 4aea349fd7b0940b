package acceptance

import (
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/resources/customproperty"
	"terraform-provider-lineworks/internal/sandbox"
)

func customPropertyHCL(name string, more ...string) string {
	return resourceHCL("lineworks_custom_property", name, map[string]string{"name": `"` + name + `"`, "display_name": `"` + name + `"`, "type": `"STRING"`}, more)
}

func accessTypeCase(attribute, property, defaultValue string) attributeCase {
	const other = `"ADMIN_AND_SELF"`
	return attributeCase{attributePath: attribute, apiProperty: property, initial: attributeValue{hcl: defaultValue, sentJSON: noRequest},
		changed: attributeValue{hcl: other, sentJSON: other}, driftedJSON: defaultValue, sentOnOmit: defaultValue, storedAfterOmit: defaultValue, sameAsOmittedHCL: `""`}
}

func TestEveryPropertyAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	cases := []attributeCase{
		requiredCase(textCase("display_name", "displayName", textValues{initial: "趣味1", changed: "趣味2", drifted: "x"})),
		i18nNamesCase("i18n_display_names", "i18nDisplayNames"),
		keptIfOmitted(attributeCase{attributePath: "display_order", apiProperty: "displayOrder", initial: attributeValue{hcl: "70", sentJSON: "70"},
			changed: attributeValue{hcl: "80", sentJSON: "80"}, driftedJSON: "90"}),
		boolCase("mandatory", "mandatory", defaultsToFalse), accessTypeCase("read_access_type", "readAccessType", `"ALL"`),
		accessTypeCase("write_access_type", "writeAccessType", `"ADMIN"`),
		requiredCase(attributeCase{
			attributePath: "options.name", apiProperty: "options",
			initial: attributeValue{hcl: `[{ name = "a", display_name = "A" }, { name = "b", display_name = "B" }]`,
				sentJSON: `[{"optionName": "a", "displayName": "A", "i18nDisplayNames": []}, {"optionName": "b", "displayName": "B", "i18nDisplayNames": []}]`},
			changed: attributeValue{hcl: `[{ name = "c", display_name = "C", i18n_display_names = { en_US = "See" } }, { name = "a", display_name = "A2" }]`,
				sentJSON: `[{"optionName": "c", "displayName": "C", "i18nDisplayNames": [{"language": "en_US", "name": "See"}]}, {"optionName": "a", "displayName": "A2", "i18nDisplayNames": []}]`},
			driftedJSON: `[{"optionName": "c", "displayName": "C"}, {"optionName": "a", "displayName": "x"}, {"optionName": "z", "displayName": "Z"}]`,
		}),
	}
	assertCasesCoverSchemaExcept(t, customproperty.Definitions.NewResource(), cases, "domain_id", "name", "type",
		"multi_valued", "options.display_name", "options.i18n_display_names")
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		(&attributeTest{testRun: r, cases: cases, resourceType: "lineworks_custom_property",
			apiPathPrefix: "/directory/users/custom-properties/", objectHCL: customPropertyHCL}).runSteps()
	})
}

func TestOptionsAreReorderedAndRemoved(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		const optionA, optionB = `{ name = "a", display_name = "A", i18n_display_names = { ko_KR = "가" } }`, `{ name = "b", display_name = "B" }`
		r.applyAndAssertEmptyPlan(customPropertyHCL("size", "options = ["+optionA+","+optionB+"]", `domain_id = 10000002`))
		r.applyAndAssertEmptyPlan(customPropertyHCL("size", "options = ["+optionB+","+optionA+"]"))
		const propertyPath = "/directory/users/custom-properties/size?domainId=10000002"
		r.assertIncludesJSON(r.getFromServer(propertyPath), `{"options": [{"optionName": "b"}, {"i18nDisplayNames": [{"name": "가"}]}]}`)
		if r.isAwkwardSandbox {
			// This server has no way to remove them all, and says so.
			r.applyExpectingError(customPropertyHCL("size")).AssertContains("(options)", "answered 400")
			return
		}
		r.server.Inject(sandbox.Fault{Operation: "PATCH /directory/users/custom-properties/{id}", Status: 400})
		r.applyAndAssertEmptyPlan(customPropertyHCL("size"))
		r.assertableText(strings.Join(r.writeRequests(), " ")).AssertContains(`"options":[]`, `"options":null`)
		r.assertIncludesJSON(r.getFromServer(propertyPath), `{"options": []}`)
	})
}

func TestMembersAreCheckedAgainstThePlannedDefinition(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		config := func(value string, more ...string) string {
			return customPropertyHCL("size", more...) + memberHCL("sato", `custom_properties = { (lineworks_custom_property.size.name) = "`+value+`" }`)
		}
		const twoOptions = `{ name = "s", display_name = "S" }, { name = "m", display_name = "M" }`
		r.planExpectingError(config("l", "options = ["+twoOptions+"]")).AssertContains("not one of s, m")
		r.applyAndAssertEmptyPlan(config("m", "options = ["+twoOptions+"]")).AssertLacks("is not defined")
		r.applyAndAssertEmptyPlan(config("l", "options = ["+twoOptions+`, { name = "l", display_name = "L" }]`))

		r.applyAndAssertEmptyPlan(config("40", `type = "INTEGER"`)).AssertContains("erases every value of the custom property size", "1 added, 1 changed, 1 destroyed")
		r.assertIncludesJSON(r.getFromServer(memberPath("sato")), `{"customProperties": {"size": 40}}`)
		for _, change := range []string{`multi_valued = true`, `name = "other"`} {
			r.savePlan(customPropertyHCL("size", `type = "INTEGER"`, change)+memberHCL("sato")).AssertContains("must be replaced", "erases every value")
		}
	})
}
