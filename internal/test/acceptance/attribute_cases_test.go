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

// step is an attribute's value in HCL, and the JSON value that the PATCH must send for it ("" for no request).
type step struct{ hcl, sent string }

// attributeCase has the values with which one attribute is set, changed, changed outside Terraform, and removed.
type attributeCase struct {
	// path is the attribute's dotted path; the steps write its top-level attribute. property is its name in the API.
	path, property string
	set, change    step
	// drift is a JSON value written outside Terraform. The apply that corrects it must send change.sent.
	drift string
	// removal is what omitting the attribute sends, or "" if it is then left alone. removed is what the server then holds.
	removal, removed string
	// without is the value that omits a nested attribute.
	without string
	// empty is an HCL value that must mean the same as omitting the attribute.
	empty string
}

func (l attributeCase) attribute() string { return strings.Split(l.path, ".")[0] }

func textCase(attribute, property, first, second, drift string) attributeCase {
	quote := func(s string) string { return `"` + s + `"` }
	return attributeCase{
		path: attribute, property: property, set: step{quote(first), quote(first)}, change: step{quote(second), quote(second)},
		drift: quote(drift), removal: "null", removed: "null", empty: `""`,
	}
}

// requiredCase adapts a case to an attribute that cannot be omitted: the removal steps keep the changed value.
func requiredCase(l attributeCase) attributeCase {
	l.without, l.empty = l.change.hcl, l.change.hcl
	return keptIfOmitted(l)
}

func boolCase(attribute, property string, byDefault bool) attributeCase {
	usual, other := fmt.Sprint(byDefault), fmt.Sprint(!byDefault)
	return attributeCase{path: attribute, property: property, set: step{usual, ""}, change: step{other, other}, drift: usual, removal: usual, removed: usual, empty: usual}
}

func namesCase(attribute, property string) attributeCase {
	return attributeCase{
		path: attribute, property: property, set: step{`{ en_US = "Staff" }`, `[{"language": "en_US", "name": "Staff"}]`},
		change: step{`{ en_US = "Staff", ja_JP = "社員" }`, `[{"language": "en_US", "name": "Staff"}, {"language": "ja_JP", "name": "社員"}]`},
		drift:  `[{"language": "en_US", "name": "Stuff"}]`, removal: `[]`, removed: `[]`, empty: `{}`,
	}
}

func addressesCase(attribute, property string) attributeCase {
	return attributeCase{
		path: attribute, property: property, set: step{`["al1@example.com"]`, `["al1@example.com"]`},
		change: step{`["al2@example.com", "AL1@example.com"]`, `["al2@example.com", "al1@example.com"]`},
		drift:  `["al3@example.com", "al1@example.com"]`, removal: `[]`, removed: `[]`, empty: `[]`,
	}
}

func keptIfOmitted(l attributeCase) attributeCase {
	l.removal, l.removed = "", l.change.sent
	return l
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

// requireCoverage fails for each writable attribute of r that has no case and is not listed in otherwise.
func requireCoverage(t *testing.T, r resource.Resource, cases []attributeCase, otherwise ...string) {
	var resp resource.SchemaResponse
	r.Schema(t.Context(), resource.SchemaRequest{}, &resp)
	attributes := maps.Clone(resp.Schema.Attributes)
	delete(attributes, "timeouts")
	delete(attributes, "on_destroy")
	for _, path := range writablePaths("", attributes) {
		if !slices.Contains(otherwise, path) && !slices.ContainsFunc(cases, func(l attributeCase) bool { return l.path == path }) {
			t.Errorf("%s is not tested", path)
		}
	}
}

// attributeTest runs attribute cases in one configuration, by default on a separate object for each case.
type attributeTest struct {
	*run
	cases                []attributeCase
	resourceType, prefix string
	// hcl declares an object, with more lines.
	hcl func(name string, lines ...string) string
	// oneObject puts every case on the same object. It saves time where the API allows only one write a second.
	oneObject bool
	// adjust, if set, turns the expected PATCH body into the bodies that this sandbox profile should receive.
	adjust func(path string, body object) []object
	paths  []string
}

func subjectName(i int) string { return fmt.Sprintf("s%02d", i) }

// each returns the cases, grouped by the object that they run on.
func (s *attributeTest) each() [][]attributeCase {
	if s.oneObject {
		return [][]attributeCase{s.cases}
	}
	return slices.Collect(slices.Chunk(s.cases, 1))
}

func (s *attributeTest) config(value func(attributeCase) string) string {
	var hcl strings.Builder
	for i, cases := range s.each() {
		var lines []string
		for _, l := range cases {
			if v := value(l); v != "" {
				lines = append(lines, l.attribute()+" = "+v)
			}
		}
		hcl.WriteString(s.hcl(subjectName(i), lines...))
	}
	return s.withIDs(hcl.String())
}

// body returns the properties for which value gives something.
func (s *attributeTest) body(cases []attributeCase, value func(attributeCase) string) object {
	body := object{}
	for _, l := range cases {
		if v := value(l); v != "" {
			body[l.property] = []byte(s.withIDs(strings.ReplaceAll(v, "$${", "${")))
		}
	}
	return body
}

func (s *attributeTest) expect(sent func(attributeCase) string) {
	s.Helper()
	var want []string
	for i, cases := range s.each() {
		bodies := []object{s.body(cases, sent)}
		if len(bodies[0]) == 0 {
			continue
		}
		if s.adjust != nil {
			bodies = s.adjust(s.paths[i], bodies[0])
		}
		for _, body := range bodies {
			want = append(want, "PATCH "+s.paths[i]+" "+encode(s.run, body))
		}
	}
	s.wrote(want...)
}

func (s *attributeTest) runSteps() {
	s.apply(s.config(func(attributeCase) string { return "" }))
	state := s.state()
	for i := range s.each() {
		s.paths = append(s.paths, s.prefix+state[s.resourceType+"."+subjectName(i)].text("id"))
	}

	s.apply(s.config(func(l attributeCase) string { return l.set.hcl }))
	s.expect(func(l attributeCase) string { return l.set.sent })
	changed := s.config(func(l attributeCase) string { return l.change.hcl })
	s.apply(changed)
	s.expect(func(l attributeCase) string { return l.change.sent })
	s.drift(changed)

	s.apply(s.config(func(l attributeCase) string { return l.without }))
	s.expect(func(l attributeCase) string { return l.removal })
	for i, cases := range s.each() {
		s.holds(s.get(s.paths[i]), encode(s.run, s.body(cases, func(l attributeCase) string { return l.removed })))
	}

	for _, spelling := range []func(attributeCase) string{
		func(l attributeCase) string { return l.empty },
		func(l attributeCase) string { return cmp.Or(l.without, "null") },
	} {
		s.apply(s.config(spelling))
		s.wrote()
	}
}

func (s *attributeTest) drift(config string) {
	drifted := map[string]string{}
	for i, cases := range s.each() {
		body := encode(s.run, s.body(cases, func(l attributeCase) string { return l.drift }))
		// A login is changed directly: through the API the server may add an alias too.
		if s.prefix == "/users/" && cases[0].path == "email" {
			s.overwrite(s.paths[i], body)
		} else {
			s.edit(s.paths[i], body)
		}
		var attributes []string
		for _, l := range cases {
			attributes = append(attributes, l.attribute())
		}
		drifted[s.resourceType+"."+subjectName(i)] = strings.Join(slices.Sorted(slices.Values(attributes)), " ")
	}
	s.savePlan(config)
	planned := s.savedChanges()
	for address, attributes := range planned {
		// The status is not known until a change of the activation date is applied.
		planned[address] = strings.TrimSuffix(attributes, " status suspended_reason")
	}
	equal(s.run, "drift", planned, drifted)
	s.applySaved()
	s.plansEmpty()
	s.expect(func(l attributeCase) string { return l.change.sent })
}
