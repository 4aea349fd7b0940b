package acceptance

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
)

// noRequest takes the place of an expected JSON value when nothing may be sent.
const noRequest = ""

const defaultsToTrue, defaultsToFalse = true, false

// attributeValue is an attribute's value in HCL, and the JSON that the PATCH must send for it. A placeholder such as <user:sato> stands for an ID.
type attributeValue struct{ hcl, sentJSON string }

// attributeCase has the values with which one attribute is set, changed, changed outside Terraform, and removed.
type attributeCase struct {
	// attributePath is dotted for a nested attribute. The case's values are always those of the whole top-level attribute.
	attributePath, apiProperty string
	initial, changed           attributeValue
	// driftedJSON is written outside Terraform. The apply that corrects it must send changed.sentJSON.
	driftedJSON string
	// sentOnOmit is the JSON that omitting the attribute must send, or noRequest. storedAfterOmit is the JSON that the server must then have.
	sentOnOmit, storedAfterOmit string
	// omittedHCL is the top-level value with the nested attribute left out. If it is "", the top-level attribute is left out.
	omittedHCL string
	// sameAsOmittedHCL is an HCL value that must mean the same as omitting the attribute.
	sameAsOmittedHCL string
}

func (c attributeCase) topLevelAttribute() string { return strings.Split(c.attributePath, ".")[0] }

// textValues are the values that a text attribute is set to, changed to, and given outside Terraform.
type textValues struct{ initial, changed, drifted string }

func textCase(attribute, property string, values textValues) attributeCase {
	quote := func(s string) string { return `"` + s + `"` }
	return attributeCase{
		attributePath: attribute, apiProperty: property, initial: attributeValue{hcl: quote(values.initial), sentJSON: quote(values.initial)},
		changed:     attributeValue{hcl: quote(values.changed), sentJSON: quote(values.changed)},
		driftedJSON: quote(values.drifted), sentOnOmit: "null", storedAfterOmit: "null", sameAsOmittedHCL: `""`,
	}
}

// requiredCase adapts a case to an attribute that cannot be omitted: the removal steps keep the changed value.
func requiredCase(c attributeCase) attributeCase {
	c.omittedHCL, c.sameAsOmittedHCL = c.changed.hcl, c.changed.hcl
	return keptIfOmitted(c)
}

func boolCase(attribute, property string, byDefault bool) attributeCase {
	defaultValue, opposite := fmt.Sprint(byDefault), fmt.Sprint(!byDefault)
	return attributeCase{
		attributePath: attribute, apiProperty: property, initial: attributeValue{hcl: defaultValue, sentJSON: noRequest},
		changed: attributeValue{hcl: opposite, sentJSON: opposite}, driftedJSON: defaultValue,
		sentOnOmit: defaultValue, storedAfterOmit: defaultValue, sameAsOmittedHCL: defaultValue,
	}
}

func i18nNamesCase(attribute, property string) attributeCase {
	return attributeCase{
		attributePath: attribute, apiProperty: property, initial: attributeValue{hcl: `{ en_US = "Staff" }`, sentJSON: `[{"language": "en_US", "name": "Staff"}]`},
		changed:     attributeValue{hcl: `{ en_US = "Staff", ja_JP = "社員" }`, sentJSON: `[{"language": "en_US", "name": "Staff"}, {"language": "ja_JP", "name": "社員"}]`},
		driftedJSON: `[{"language": "en_US", "name": "Stuff"}]`, sentOnOmit: `[]`, storedAfterOmit: `[]`, sameAsOmittedHCL: `{}`,
	}
}

func emailListCase(attribute, property string) attributeCase {
	return attributeCase{
		attributePath: attribute, apiProperty: property, initial: attributeValue{hcl: `["al1@example.com"]`, sentJSON: `["al1@example.com"]`},
		changed:     attributeValue{hcl: `["al2@example.com", "AL1@example.com"]`, sentJSON: `["al2@example.com", "al1@example.com"]`},
		driftedJSON: `["al3@example.com", "al1@example.com"]`, sentOnOmit: `[]`, storedAfterOmit: `[]`, sameAsOmittedHCL: `[]`,
	}
}

func keptIfOmitted(c attributeCase) attributeCase {
	c.sentOnOmit, c.storedAfterOmit = noRequest, c.changed.sentJSON
	return c
}

func writablePaths(prefix string, attributes map[string]schema.Attribute) []string {
	var paths []string
	for name, attribute := range attributes {
		switch attribute := attribute.(type) {
		case schema.SingleNestedAttribute:
			paths = append(paths, writablePaths(prefix+name+".", attribute.Attributes)...)
		case schema.ListNestedAttribute:
			paths = append(paths, writablePaths(prefix+name+".", attribute.NestedObject.Attributes)...)
		case schema.MapNestedAttribute:
			paths = append(paths, writablePaths(prefix+name+".", attribute.NestedObject.Attributes)...)
		default:
			if (attribute.IsOptional() || attribute.IsRequired()) && !attribute.IsWriteOnly() {
				paths = append(paths, prefix+name)
			}
		}
	}
	return paths
}

// assertCasesCoverSchemaExcept fails for each writable attribute of r that has no case and is not listed in exceptions.
func assertCasesCoverSchemaExcept(t *testing.T, r resource.Resource, cases []attributeCase, exceptions ...string) {
	var resp resource.SchemaResponse
	r.Schema(t.Context(), resource.SchemaRequest{}, &resp)
	attributes := maps.Clone(resp.Schema.Attributes)
	delete(attributes, "timeouts")
	delete(attributes, "on_destroy")
	for _, path := range writablePaths("", attributes) {
		if !slices.Contains(exceptions, path) && !slices.ContainsFunc(cases, func(c attributeCase) bool { return c.attributePath == path }) {
			t.Errorf("%s is not tested", path)
		}
	}
}

// attributeTest runs attribute cases in one configuration, by default on a separate object for each case.
type attributeTest struct {
	*testRun
	cases                       []attributeCase
	resourceType, apiPathPrefix string
	// objectHCL declares one resource that has the given lines.
	objectHCL func(name string, lines ...string) string
	// sharesOneObject puts every case on the same object. It saves time where the API allows only one write a second.
	sharesOneObject bool
	// adjustExpectedBody, if set, turns the expected PATCH body into the bodies that the test's sandbox should receive.
	adjustExpectedBody func(path string, body jsonObject) []jsonObject
	objectPaths        []string
}

func numberedName(i int) string { return fmt.Sprintf("s%02d", i) }

func (test *attributeTest) casesByObject() [][]attributeCase {
	if test.sharesOneObject {
		return [][]attributeCase{test.cases}
	}
	return slices.Collect(slices.Chunk(test.cases, 1))
}

func (test *attributeTest) config(value func(attributeCase) string) string {
	var hcl strings.Builder
	for i, cases := range test.casesByObject() {
		var lines []string
		for _, c := range cases {
			if v := value(c); v != "" {
				lines = append(lines, c.topLevelAttribute()+" = "+v)
			}
		}
		hcl.WriteString(test.objectHCL(numberedName(i), lines...))
	}
	return test.expandPlaceholders(hcl.String())
}

// jsonBody builds a JSON object from the cases for which value does not return "". It undoes the HCL escape $${.
func (test *attributeTest) jsonBody(cases []attributeCase, value func(attributeCase) string) jsonObject {
	body := jsonObject{}
	for _, c := range cases {
		if v := value(c); v != "" {
			body[c.apiProperty] = []byte(test.expandPlaceholders(strings.ReplaceAll(v, "$${", "${")))
		}
	}
	return body
}

func (test *attributeTest) assertPatches(sent func(attributeCase) string) {
	test.Helper()
	var want []string
	for i, cases := range test.casesByObject() {
		bodies := []jsonObject{test.jsonBody(cases, sent)}
		if len(bodies[0]) == 0 {
			continue
		}
		if test.adjustExpectedBody != nil {
			bodies = test.adjustExpectedBody(test.objectPaths[i], bodies[0])
		}
		for _, body := range bodies {
			want = append(want, "PATCH "+test.objectPaths[i]+" "+encodeJSON(test.testRun, body))
		}
	}
	test.assertWrites(want...)
}

func (test *attributeTest) runSteps() {
	test.applyAndAssertEmptyPlan(test.config(func(attributeCase) string { return "" }))
	state := test.resourcesInState()
	for i := range test.casesByObject() {
		test.objectPaths = append(test.objectPaths, test.apiPathPrefix+state[test.resourceType+"."+numberedName(i)].stringField("id"))
	}

	test.applyAndAssertEmptyPlan(test.config(func(c attributeCase) string { return c.initial.hcl }))
	test.assertPatches(func(c attributeCase) string { return c.initial.sentJSON })
	changed := test.config(func(c attributeCase) string { return c.changed.hcl })
	test.applyAndAssertEmptyPlan(changed)
	test.assertPatches(func(c attributeCase) string { return c.changed.sentJSON })
	test.assertDriftIsCorrected(changed)

	test.applyAndAssertEmptyPlan(test.config(func(c attributeCase) string { return c.omittedHCL }))
	test.assertPatches(func(c attributeCase) string { return c.sentOnOmit })
	for i, cases := range test.casesByObject() {
		test.assertIncludesJSON(test.getFromServer(test.objectPaths[i]),
			encodeJSON(test.testRun, test.jsonBody(cases, func(c attributeCase) string { return c.storedAfterOmit })))
	}

	for _, equivalentOfOmitting := range []func(attributeCase) string{
		func(c attributeCase) string { return c.sameAsOmittedHCL },
		func(c attributeCase) string { return cmp.Or(c.omittedHCL, "null") },
	} {
		test.applyAndAssertEmptyPlan(test.config(equivalentOfOmitting))
		test.assertNoWrites()
	}
}

func (test *attributeTest) assertDriftIsCorrected(config string) {
	drifted := map[string]string{}
	for i, cases := range test.casesByObject() {
		body := encodeJSON(test.testRun, test.jsonBody(cases, func(c attributeCase) string { return c.driftedJSON }))
		// A login is overwritten in the sandbox's store, because a PATCH may also keep the old login as an alias.
		if test.apiPathPrefix == "/users/" && cases[0].attributePath == "email" {
			test.storeWithoutValidation(test.objectPaths[i], body)
		} else {
			test.patchAsAdmin(test.objectPaths[i], body)
		}
		var attributes []string
		for _, c := range cases {
			attributes = append(attributes, c.topLevelAttribute())
		}
		drifted[test.resourceType+"."+numberedName(i)] = strings.Join(slices.Sorted(slices.Values(attributes)), " ")
	}
	test.savePlan(config)
	planned := test.savedPlanChanges() // It has the names of the attributes that change, by resource address.
	for address, attributes := range planned {
		// The status is not known until a change of the activation date is applied.
		planned[address] = strings.TrimSuffix(attributes, " status suspended_reason")
	}
	assertEqual(test.testRun, "drift", planned, drifted)
	test.applySavedPlan()
	test.assertEmptyPlan()
	test.assertPatches(func(c attributeCase) string { return c.changed.sentJSON })
}
