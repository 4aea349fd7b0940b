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
	// drift is set in the console. Undoing it sends undo, or else what change sent.
	drift, undo string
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
	// hcl declares an object, with one more line.
	hcl func(name, line string) string
	// adjust turns what a step sends into what reaches this server.
	adjust func(path string, l life, sent string) []string
	paths  []string
}

func subjectName(i int) string { return fmt.Sprintf("s%02d", i) }

func (s *subjects) config(value func(life) string) string {
	var hcl strings.Builder
	for i, l := range s.lives {
		line := ""
		if v := value(l); v != "" {
			line = l.attribute() + " = " + v
		}
		hcl.WriteString(s.hcl(subjectName(i), line))
	}
	return s.withIDs(hcl.String())
}

func (s *subjects) expect(sent func(life) string) {
	s.Helper()
	var want []string
	for i, l := range s.lives {
		if value := sent(l); value != "" {
			want = append(want, s.adjust(s.paths[i], l, strings.ReplaceAll(value, "$${", "${"))...)
		}
	}
	s.wrote(want...)
}

func patchOf(path string, l life, sent string) []string {
	return []string{fmt.Sprintf(`PATCH %s {%q: %s}`, path, l.property, sent)}
}

func (s *subjects) live() {
	s.apply(s.config(func(life) string { return "" }))
	state, drifted := s.state(), map[string]string{}
	for i, l := range s.lives {
		address := s.resourceType + "." + subjectName(i)
		s.paths, drifted[address] = append(s.paths, s.prefix+state[address].text("id")), l.attribute()
	}

	s.apply(s.config(func(l life) string { return l.set.hcl }))
	s.expect(func(l life) string { return l.set.sent })
	changed := s.config(func(l life) string { return l.change.hcl })
	s.apply(changed)
	s.expect(func(l life) string { return l.change.sent })

	for i, l := range s.lives {
		s.overwriteOrEdit(s.paths[i], l)
	}
	s.savePlan(changed)
	planned := s.savedChanges()
	for address, attributes := range planned {
		// The status is not known until a change of the activation date is applied.
		planned[address] = strings.TrimSuffix(attributes, " status suspended_reason")
	}
	equal(s.run, "drift", planned, drifted)
	s.applySaved()
	s.plansEmpty()
	s.expect(func(l life) string { return cmp.Or(l.undo, l.change.sent) })

	s.apply(s.config(func(l life) string { return l.without }))
	s.expect(func(l life) string { return l.removal })
	for i, l := range s.lives {
		s.holds(s.get(s.paths[i]), fmt.Sprintf(`{%q: %s}`, l.property, l.removed))
	}

	for _, spelling := range []func(life) string{
		func(l life) string { return l.empty },
		func(l life) string { return cmp.Or(l.without, "null") },
	} {
		s.apply(s.config(spelling))
		s.wrote()
	}
}

// overwriteOrEdit drifts a login directly: through the API the server may add an alias too.
func (s *subjects) overwriteOrEdit(path string, l life) {
	body := fmt.Sprintf(`{%q: %s}`, l.property, l.drift)
	if l.path == "email" {
		s.overwrite(path, body)
	} else {
		s.edit(path, body)
	}
}
