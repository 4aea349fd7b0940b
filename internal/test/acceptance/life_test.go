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

// step is a value in HCL and the property that the PATCH to it holds.
type step struct{ hcl, sent string }

// life takes one attribute through set, change, drift and removal.
type life struct {
	// path is the attribute, nested or not. Its first part is the one that the steps write.
	path, property string
	set, change    step
	// drift is set in the console. Undoing it sends what change sent.
	drift string
	// removal is what omitting the attribute sends, or "" if it is then left alone. removed is what the server then holds.
	removal, removed string
	// without is the value that omits a nested attribute.
	without string
	// empty is a spelling of the omitted value.
	empty string
}

func (l life) attribute() string { return strings.Split(l.path, ".")[0] }

func textLife(attribute, property, first, second, drift string) life {
	quote := func(s string) string { return `"` + s + `"` }
	return life{
		path: attribute, property: property, set: step{quote(first), quote(first)}, change: step{quote(second), quote(second)},
		drift: quote(drift), removal: "null", removed: "null", empty: `""`,
	}
}

// fixedLife is a life of an attribute that cannot be omitted.
func fixedLife(l life) life {
	l.without, l.empty = l.change.hcl, l.change.hcl
	return leftAlone(l)
}

func switchLife(attribute, property string, byDefault bool) life {
	usual, other := fmt.Sprint(byDefault), fmt.Sprint(!byDefault)
	return life{path: attribute, property: property, set: step{usual, ""}, change: step{other, other}, drift: usual, removal: usual, removed: usual, empty: usual}
}

func namesLife(attribute, property string) life {
	return life{
		path: attribute, property: property, set: step{`{ en_US = "Staff" }`, `[{"language": "en_US", "name": "Staff"}]`},
		change: step{`{ en_US = "Staff", ja_JP = "社員" }`, `[{"language": "en_US", "name": "Staff"}, {"language": "ja_JP", "name": "社員"}]`},
		drift:  `[{"language": "en_US", "name": "Stuff"}]`, removal: `[]`, removed: `[]`, empty: `{}`,
	}
}

func addressesLife(attribute, property string) life {
	return life{
		path: attribute, property: property, set: step{`["al1@example.com"]`, `["al1@example.com"]`},
		change: step{`["al2@example.com", "AL1@example.com"]`, `["al2@example.com", "al1@example.com"]`},
		drift:  `["al3@example.com", "al1@example.com"]`, removal: `[]`, removed: `[]`, empty: `[]`,
	}
}

func leftAlone(l life) life {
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

// requireCoverage fails when an attribute is added without a life.
func requireCoverage(t *testing.T, r resource.Resource, lives []life, otherwise ...string) {
	var resp resource.SchemaResponse
	r.Schema(t.Context(), resource.SchemaRequest{}, &resp)
	attributes := maps.Clone(resp.Schema.Attributes)
	delete(attributes, "timeouts")
	delete(attributes, "on_destroy")
	for _, path := range writablePaths("", attributes) {
		if !slices.Contains(otherwise, path) && !slices.ContainsFunc(lives, func(l life) bool { return l.path == path }) {
			t.Errorf("%s is not tested", path)
		}
	}
}

// subjects is one object for each life, all in one configuration.
type subjects struct {
	*run
	lives                []life
	resourceType, prefix string
	// hcl declares an object, with more lines.
	hcl func(name string, lines ...string) string
	// together puts every life on one object, for those whose writes are a second apart.
	together bool
	// adjust, if set, turns the body that the steps call for into those that reach this server.
	adjust func(path string, body object) []object
	paths  []string
}

func subjectName(i int) string { return fmt.Sprintf("s%02d", i) }

// each returns the lives of each object.
func (s *subjects) each() [][]life {
	if s.together {
		return [][]life{s.lives}
	}
	return slices.Collect(slices.Chunk(s.lives, 1))
}

func (s *subjects) config(value func(life) string) string {
	var hcl strings.Builder
	for i, lives := range s.each() {
		var lines []string
		for _, l := range lives {
			if v := value(l); v != "" {
				lines = append(lines, l.attribute()+" = "+v)
			}
		}
		hcl.WriteString(s.hcl(subjectName(i), lines...))
	}
	return s.withIDs(hcl.String())
}

// body returns the properties for which value gives something.
func (s *subjects) body(lives []life, value func(life) string) object {
	body := object{}
	for _, l := range lives {
		if v := value(l); v != "" {
			body[l.property] = []byte(s.withIDs(strings.ReplaceAll(v, "$${", "${")))
		}
	}
	return body
}

func (s *subjects) expect(sent func(life) string) {
	s.Helper()
	var want []string
	for i, lives := range s.each() {
		bodies := []object{s.body(lives, sent)}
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

func (s *subjects) live() {
	s.apply(s.config(func(life) string { return "" }))
	state := s.state()
	for i := range s.each() {
		s.paths = append(s.paths, s.prefix+state[s.resourceType+"."+subjectName(i)].text("id"))
	}

	s.apply(s.config(func(l life) string { return l.set.hcl }))
	s.expect(func(l life) string { return l.set.sent })
	changed := s.config(func(l life) string { return l.change.hcl })
	s.apply(changed)
	s.expect(func(l life) string { return l.change.sent })
	s.drift(changed)

	s.apply(s.config(func(l life) string { return l.without }))
	s.expect(func(l life) string { return l.removal })
	for i, lives := range s.each() {
		s.holds(s.get(s.paths[i]), encode(s.run, s.body(lives, func(l life) string { return l.removed })))
	}

	for _, spelling := range []func(life) string{
		func(l life) string { return l.empty },
		func(l life) string { return cmp.Or(l.without, "null") },
	} {
		s.apply(s.config(spelling))
		s.wrote()
	}
}

func (s *subjects) drift(config string) {
	drifted := map[string]string{}
	for i, lives := range s.each() {
		body := encode(s.run, s.body(lives, func(l life) string { return l.drift }))
		// A login is changed directly: through the API the server may add an alias too.
		if s.prefix == "/users/" && lives[0].path == "email" {
			s.overwrite(s.paths[i], body)
		} else {
			s.edit(s.paths[i], body)
		}
		var attributes []string
		for _, l := range lives {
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
	s.expect(func(l life) string { return l.change.sent })
}
