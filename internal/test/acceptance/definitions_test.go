package acceptance

import (
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/resources/customproperty"
	"terraform-provider-lineworks/internal/sandbox"
)

func propertyHCL(name string, more ...string) string {
	return resourceHCL("lineworks_custom_property", name, map[string]string{"name": `"` + name + `"`, "display_name": `"` + name + `"`, "type": `"STRING"`}, more)
}

func accessCase(attribute, property, usual string) attributeCase {
	const other = `"ADMIN_AND_SELF"`
	return attributeCase{path: attribute, property: property, set: step{usual, ""}, change: step{other, other}, drift: usual, removal: usual, removed: usual, empty: `""`}
}

func TestEveryPropertyAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	cases := []attributeCase{
		requiredCase(textCase("display_name", "displayName", "趣味1", "趣味2", "x")), namesCase("i18n_display_names", "i18nDisplayNames"),
		keptIfOmitted(attributeCase{path: "display_order", property: "displayOrder", set: step{"70", "70"}, change: step{"80", "80"}, drift: "90"}),
		boolCase("mandatory", "mandatory", false), accessCase("read_access_type", "readAccessType", `"ALL"`), accessCase("write_access_type", "writeAccessType", `"ADMIN"`),
		requiredCase(attributeCase{
			path: "options.name", property: "options",
			set: step{`[{ name = "a", display_name = "A" }, { name = "b", display_name = "B" }]`,
				`[{"optionName": "a", "displayName": "A", "i18nDisplayNames": []}, {"optionName": "b", "displayName": "B", "i18nDisplayNames": []}]`},
			change: step{`[{ name = "c", display_name = "C", i18n_display_names = { en_US = "See" } }, { name = "a", display_name = "A2" }]`,
				`[{"optionName": "c", "displayName": "C", "i18nDisplayNames": [{"language": "en_US", "name": "See"}]}, {"optionName": "a", "displayName": "A2", "i18nDisplayNames": []}]`},
			drift: `[{"optionName": "c", "displayName": "C"}, {"optionName": "a", "displayName": "x"}, {"optionName": "z", "displayName": "Z"}]`,
		}),
	}
	requireCoverage(t, customproperty.Definitions.NewResource(), cases, "domain_id", "name", "type", "multi_valued", "options.display_name", "options.i18n_display_names")
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		(&attributeTest{run: r, cases: cases, resourceType: "lineworks_custom_property", prefix: "/directory/users/custom-properties/", hcl: propertyHCL}).runSteps()
	})
}

func TestOptionsAreReorderedAndRemoved(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		const a, b = `{ name = "a", display_name = "A", i18n_display_names = { ko_KR = "가" } }`, `{ name = "b", display_name = "B" }`
		r.apply(propertyHCL("size", "options = ["+a+","+b+"]", `domain_id = 10000002`))
		r.apply(propertyHCL("size", "options = ["+b+","+a+"]"))
		const stored = "/directory/users/custom-properties/size?domainId=10000002"
		r.holds(r.get(stored), `{"options": [{"optionName": "b"}, {"i18nDisplayNames": [{"name": "가"}]}]}`)
		if r.awkward {
			// This server has no way to remove them all, and says so.
			r.applyFails(propertyHCL("size")).Says("(options)", "answered 400")
			return
		}
		r.server.Inject(sandbox.Fault{Operation: "PATCH /directory/users/custom-properties/{id}", Status: 400})
		r.apply(propertyHCL("size"))
		r.output(strings.Join(r.writes(), " ")).Says(`"options":[]`, `"options":null`)
		r.holds(r.get(stored), `{"options": []}`)
	})
}

func TestMembersAreCheckedAgainstThePlannedDefinition(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		config := func(value string, more ...string) string {
			return propertyHCL("size", more...) + memberHCL("sato", `custom_properties = { (lineworks_custom_property.size.name) = "`+value+`" }`)
		}
		const two = `{ name = "s", display_name = "S" }, { name = "m", display_name = "M" }`
		r.planFails(config("l", "options = ["+two+"]")).Says("not one of s, m")
		r.apply(config("m", "options = ["+two+"]")).Lacks("is not defined")
		r.apply(config("l", "options = ["+two+`, { name = "l", display_name = "L" }]`))

		r.apply(config("40", `type = "INTEGER"`)).Says("erases every value of the custom property size", "1 added, 1 changed, 1 destroyed")
		r.holds(r.get(memberPath("sato")), `{"customProperties": {"size": 40}}`)
		for _, change := range []string{`multi_valued = true`, `name = "other"`} {
			r.savePlan(propertyHCL("size", `type = "INTEGER"`, change)+memberHCL("sato")).Says("must be replaced", "erases every value")
		}
	})
}
