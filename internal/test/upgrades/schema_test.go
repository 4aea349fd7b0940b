package upgrades

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-lineworks/internal/provider"
	superoffice "terraform-provider-lineworks/internal/superoffice/provider"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

var extendFlag = flag.Bool("extend", false, "add what is new to the snapshots of the schemas. A break fails even so")

// schemaItem is anything that a configuration can name. kind is its type. requiredness is required, optional or computed, or empty if none applies.
type schemaItem struct{ kind, requiredness string }

// publicNames holds all that a configuration can refer to, by dotted path. A path's parent is what stands before its last dot.
type publicNames map[string]schemaItem

func (s publicNames) addSchemas(category string, schemas map[string]*tfprotov6.Schema) {
	for name, schema := range schemas {
		s[category+":"+name] = schemaItem{kind: "block"}
		s.addAttributes(category+":"+name, schema.Block.Attributes)
	}
}

func (s publicNames) addAttributes(parent string, attributes []*tfprotov6.SchemaAttribute) {
	for _, a := range attributes {
		path, entry := parent+"."+a.Name, schemaItem{requiredness: "computed"}
		if a.Required {
			entry.requiredness = "required"
		} else if a.Optional {
			entry.requiredness = "optional"
		}
		if a.NestedType != nil {
			entry.kind = a.NestedType.Nesting.String()
			s.addAttributes(path, a.NestedType.Attributes)
		} else {
			entry.kind = strings.NewReplacer("tftypes.", "", " ", "").Replace(a.Type.String())
		}
		// Either flag changes where a configuration may use the value.
		if a.WriteOnly {
			entry.kind += ",write-only"
		}
		if a.Sensitive {
			entry.kind += ",sensitive"
		}
		s[path] = entry
	}
}

// providerNames asks for the schemas over the plugin protocol, which package fastpath serves.
func providerNames(t *testing.T, p fastpath.Provider) publicNames {
	server, s := fastpath.NewServer(p), publicNames{}
	schemas := must(server.GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{}))
	s.addSchemas("provider", map[string]*tfprotov6.Schema{"block": schemas.Provider})
	s.addSchemas("resource", schemas.ResourceSchemas)
	s.addSchemas("data", schemas.DataSourceSchemas)
	s.addSchemas("list", schemas.ListResourceSchemas)
	for name, action := range schemas.ActionSchemas {
		s.addSchemas("action", map[string]*tfprotov6.Schema{name: action.Schema})
	}
	for name, f := range schemas.Functions {
		var signature strings.Builder
		for _, parameter := range f.Parameters {
			signature.WriteString(parameter.Type.String() + ",")
		}
		s["function:"+name] = schemaItem{kind: signature.String() + f.Return.Type.String()}
	}
	for name, identity := range must(server.GetResourceIdentitySchemas(t.Context(), &tfprotov6.GetResourceIdentitySchemasRequest{})).IdentitySchemas {
		s["identity:"+name] = schemaItem{kind: strings.ReplaceAll(identity.ValueType().String(), " ", "")}
	}
	return s
}

// moduleNames returns a module's inputs, outputs and resource addresses.
func moduleNames(t *testing.T, dir string) publicNames {
	source := []byte(readFiles(t, dir+"/*.tf"))
	file, diags := hclsyntax.ParseConfig(source, dir, hcl.InitialPos)
	if diags.HasErrors() {
		t.Fatal(diags)
	}
	s := publicNames{"module": {kind: "block"}}
	for _, block := range file.Body.(*hclsyntax.Body).Blocks {
		path := "module." + block.Type + ":" + strings.Join(block.Labels, ":")
		switch attributes := block.Body.Attributes; block.Type {
		case "output", "resource":
			s[path] = schemaItem{kind: "block"}
		case "variable":
			s[path] = schemaItem{kind: string(attributes["type"].Expr.Range().SliceBytes(source)), requiredness: "optional"}
			if attributes["default"] == nil {
				s[path] = schemaItem{kind: s[path].kind, requiredness: "required"}
			}
		}
	}
	return s
}

func (s publicNames) String() string {
	var text strings.Builder
	for _, path := range slices.Sorted(maps.Keys(s)) {
		fmt.Fprintln(&text, strings.TrimSpace(path+" "+s[path].kind+" "+s[path].requiredness))
	}
	return text.String()
}

func parseSnapshot(text string) publicNames {
	s := publicNames{}
	for line := range strings.Lines(text) {
		words := append(strings.Fields(line), "")
		s[words[0]] = schemaItem{kind: words[1], requiredness: words[2]}
	}
	return s
}

// breakingChanges returns the differences that would stop a configuration that worked before.
func breakingChanges(before, now publicNames) []string {
	var found []string
	for path, itemBefore := range before {
		switch itemNow, kept := now[path]; {
		case !kept:
			found = append(found, path+" is removed")
		case itemNow.kind != itemBefore.kind:
			found = append(found, path+" is retyped")
		case itemNow.requiredness != itemBefore.requiredness && itemNow.requiredness != "optional":
			found = append(found, path+" is made "+itemNow.requiredness)
		}
	}
	for path, itemNow := range now {
		_, existed := before[path]
		if _, parentExisted := before[path[:max(0, strings.LastIndex(path, "."))]]; !existed && parentExisted && itemNow.requiredness == "required" {
			found = append(found, path+" is new and required")
		}
	}
	slices.Sort(found)
	return found
}

func TestNothingIsRemovedRetypedOrMadeRequired(t *testing.T) {
	for name, now := range map[string]publicNames{
		"lineworks": providerNames(t, provider.New("test")), "superoffice": providerNames(t, superoffice.New("test")), "org-chart": moduleNames(t, "../../../modules/org-chart"),
	} {
		file := "testdata/" + name + ".schema"
		snapshot := readFiles(t, file)
		switch broken := breakingChanges(parseSnapshot(snapshot), now); {
		case len(broken) > 0:
			t.Errorf("%s breaks existing configurations:\n%s", name, strings.Join(broken, "\n"))
		case *extendFlag:
			if err := os.WriteFile(file, []byte(now.String()), 0o600); err != nil {
				t.Error(err)
			}
		case snapshot != now.String():
			t.Errorf("%s has grown. To protect what is new, run: go test ./internal/test/upgrades -run Nothing -extend", name)
		}
	}
}

func TestEachKindOfBreakIsSeen(t *testing.T) {
	before := parseSnapshot("r block\nr.a String optional\nr.b String optional\nr.c String optional\nr.d String required\nr.e String optional\ngone block\n")
	now := parseSnapshot("r block\nr.a Number optional\nr.b String required\nr.c String computed\nr.d String optional\nr.f String required\nnew block\nnew.a String required\n")
	want := []string{"gone is removed", "r.a is retyped", "r.b is made required", "r.c is made computed", "r.e is removed", "r.f is new and required"}
	if diff := cmp.Diff(want, breakingChanges(before, now)); diff != "" {
		t.Error(diff)
	}
}
