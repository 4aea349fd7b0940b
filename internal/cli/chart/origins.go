package chart

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	tfjson "github.com/hashicorp/terraform-json"
)

// idTracer works out which newly created objects an ID that is unknown in a plan may belong to. The plan's JSON lists what
// each expression refers to, but not how, and omits locals. So the answer may include too many objects.
type idTracer struct {
	modules map[string]*tfjson.ConfigModule
	blocks  map[string]*tfjson.ConfigResource
	// withUnknowns holds the resource instances that have unknown values, under both their own address and that of their resource block.
	withUnknowns map[string][]*resource
	// fallbackSources are the candidates when a reference cannot be followed.
	fallbackSources []*resource
}

// instanceKey matches the optional ["key"] or [0] of an address.
const instanceKey = `(\[(?:"(?:[^"\\]|\\.)*"|\d+)\])?`

var (
	lastModuleCall         = regexp.MustCompile(`module\.([^.\["]+)` + instanceKey + `\.$`)
	anyInstanceKey         = regexp.MustCompile(strings.TrimSuffix(instanceKey, "?"))
	leadingResourceAddress = regexp.MustCompile(`^((?:data\.)?[^.\[]+\.[^.\[]+)` + instanceKey)
	leadingModuleOutput    = regexp.MustCompile(`^module\.([^.\[]+)` + instanceKey + `\.([^.\[]+)`)
)

func (r *resource) modulePrefix() string {
	if r.module == "" {
		return ""
	}
	return r.module + "."
}

func (r *resource) blockAddress() string {
	if r.isData {
		return "data." + r.typeName + "." + r.name
	}
	return r.typeName + "." + r.name
}

func newIDTracer(config *tfjson.Config, all []*resource) *idTracer {
	tracer := &idTracer{modules: map[string]*tfjson.ConfigModule{}, blocks: map[string]*tfjson.ConfigResource{}, withUnknowns: map[string][]*resource{}}
	if config != nil {
		const rootModulePath = ""
		tracer.addModule(rootModulePath, config.RootModule)
	}
	for _, r := range all {
		// A LINE WORKS resource that already exists cannot be the source of an unknown ID, since its ID is known.
		if containsTrue(r.values[after].unknown) && (r.isData || r.isNew() || !strings.HasPrefix(r.typeName, "lineworks_")) {
			for _, address := range slices.Compact([]string{r.modulePrefix() + r.blockAddress(), r.address}) {
				tracer.withUnknowns[address] = append(tracer.withUnknowns[address], r)
			}
			// Leave out members, whose IDs are never traced, and the lineworks_org_unit_parent of a new team, whose ID is that of the team.
			if r.isData || !strings.HasPrefix(r.typeName, userResourceType) && !r.values[after].get("org_unit_id").isUnknown() {
				tracer.fallbackSources = append(tracer.fallbackSources, r)
			}
		}
	}
	return tracer
}

// containsTrue reports whether there is a true anywhere in a tree such as values[after].unknown, which is the plan's after_unknown.
func containsTrue(tree any) bool {
	switch tree := tree.(type) {
	case map[string]any:
		return slices.ContainsFunc(slices.Collect(maps.Values(tree)), containsTrue)
	case []any:
		return slices.ContainsFunc(tree, containsTrue)
	default:
		return isTrue(tree)
	}
}

func (tracer *idTracer) addModule(path string, module *tfjson.ConfigModule) {
	if module == nil {
		return
	}
	tracer.modules[path] = module
	for _, block := range module.Resources {
		if block != nil {
			tracer.blocks[path+block.Address] = block
		}
	}
	for name, call := range module.ModuleCalls {
		if call != nil {
			tracer.addModule(path+"module."+name+".", call.Module)
		}
	}
}

func withoutInstanceKeys(modulePrefix string) string {
	return anyInstanceKey.ReplaceAllString(modulePrefix, "")
}

// omitsAttribute reports whether the resource's block is known not to set the attribute.
func (tracer *idTracer) omitsAttribute(r *resource, attribute string) bool {
	block := tracer.blocks[withoutInstanceKeys(r.modulePrefix())+r.blockAddress()]
	return block != nil && block.Expressions[attribute] == nil
}

// possibleNewObjects returns the addresses of the new resources of type typeName whose ID an attribute of r may have.
// noOtherSource is true if the ID can come from nowhere else.
func (tracer *idTracer) possibleNewObjects(r *resource, attribute, typeName string) (addresses []string, noOtherSource bool) {
	block := tracer.blocks[withoutInstanceKeys(r.modulePrefix())+r.blockAddress()]
	if block == nil {
		return nil, false
	}
	t := &trace{idTracer: tracer, followed: map[scopedExpression]bool{}}
	t.follow(r.modulePrefix(), block.Expressions[attribute], eachContext{block.ForEachExpression, strings.TrimPrefix(r.address, r.modulePrefix()+r.blockAddress())})
	if t.hitOpaqueReference {
		t.sources = append(t.sources, tracer.fallbackSources...)
	}
	noOtherSource = true
	for _, source := range t.sources {
		switch {
		case source.isData || !strings.HasPrefix(source.typeName, "lineworks_"):
			noOtherSource = false
		case source.typeName == typeName && source != r:
			addresses = append(addresses, source.key(after)) // The key of an object that has no ID yet is its address.
		case source.typeName == orgUnitParentType && typeName == teamType && source != r:
			// A lineworks_org_unit_parent has the ID of its team, which may be an existing one.
			noOtherSource = false
		}
	}
	slices.Sort(addresses)
	return slices.Compact(addresses), noOtherSource
}

// trace follows an expression through variables and outputs to the resources that have unknown values.
type trace struct {
	*idTracer
	followed map[scopedExpression]bool
	sources  []*resource
	// hitOpaqueReference says that a reference leads to something that the plan does not describe, such as a local.
	hitOpaqueReference bool
}

type scopedExpression struct {
	modulePrefix string
	expression   *tfjson.Expression
}

// eachContext is what each.key and each.value stand for. The key is written as in an address.
type eachContext struct {
	forEach *tfjson.Expression
	key     string
}

// references returns what an expression refers to. Terraform lists a.b.c and then its prefixes, such as a.b, which are dropped.
func references(e *tfjson.Expression) []string {
	var whole []string
	for i, reference := range e.References {
		if i == 0 || !strings.HasPrefix(e.References[i-1], reference+".") && !strings.HasPrefix(e.References[i-1], reference+"[") {
			whole = append(whole, reference)
		}
	}
	return whole
}

func (t *trace) follow(modulePrefix string, e *tfjson.Expression, each eachContext) {
	if e == nil || e.ExpressionData == nil || t.followed[scopedExpression{modulePrefix, e}] {
		return
	}
	t.followed[scopedExpression{modulePrefix, e}] = true
	all := references(e)
	for i, reference := range all {
		switch root, rest, _ := strings.Cut(reference, "."); root {
		case "count", "path", "terraform":
		case "each":
			if rest != "key" {
				t.follow(modulePrefix, each.forEach, eachContext{})
			}
		case "var":
			t.followVariable(modulePrefix, rest[:strings.IndexAny(rest+".", ".[")])
		case "module":
			t.followOutput(modulePrefix, reference)
		case "local", "ephemeral":
			t.hitOpaqueReference = true
		default:
			address := modulePrefix + leadingResourceAddress.FindString(reference)
			// An expression that refers only to a resource block and each.key is taken to be block[each.key].
			if sameKeyInstances := t.withUnknowns[address+each.key]; i == 0 && len(all) == 2 && all[1] == "each.key" && len(sameKeyInstances) == 1 {
				address += each.key
			}
			t.sources = append(t.sources, t.withUnknowns[address]...)
		}
	}
}

// followVariable follows a module's variable to the caller's expression. It does nothing in the root module, whose variables are always known.
func (t *trace) followVariable(modulePrefix, name string) {
	if match := lastModuleCall.FindStringSubmatch(modulePrefix); match != nil {
		outer := strings.TrimSuffix(modulePrefix, match[0])
		if module := t.modules[withoutInstanceKeys(outer)]; module != nil && module.ModuleCalls[match[1]] != nil {
			call := module.ModuleCalls[match[1]]
			t.follow(outer, call.Expressions[name], eachContext{call.ForEachExpression, match[2]})
		}
	}
}

func (t *trace) followOutput(modulePrefix, reference string) {
	if match := leadingModuleOutput.FindStringSubmatch(reference); match != nil {
		inner := modulePrefix + "module." + match[1] + match[2] + "."
		if module := t.modules[withoutInstanceKeys(inner)]; module != nil && module.Outputs[match[3]] != nil {
			t.follow(inner, module.Outputs[match[3]].Expression, eachContext{})
			return
		}
	}
	t.hitOpaqueReference = true
}
