package chart

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	tfjson "github.com/hashicorp/terraform-json"
)

// origins works out which newly created objects an ID that is unknown in a plan may belong to. The plan's JSON lists what
// each expression refers to, but not how, and omits locals. So the answer may include too many objects.
type origins struct {
	modules map[string]*tfjson.ConfigModule
	blocks  map[string]*tfjson.ConfigResource
	// pending holds the resource instances that have unknown values, under both their own address and that of their resource block.
	pending map[string][]*resource
	// allPending are the candidates when a reference cannot be followed.
	allPending []*resource
}

// instanceKey matches the optional ["key"] or [0] of an address.
const instanceKey = `(\[(?:"(?:[^"\\]|\\.)*"|\d+)\])?`

var (
	lastCall       = regexp.MustCompile(`module\.([^.\["]+)` + instanceKey + `\.$`)
	anyKey         = regexp.MustCompile(strings.TrimSuffix(instanceKey, "?"))
	resourceInText = regexp.MustCompile(`^((?:data\.)?[^.\[]+\.[^.\[]+)` + instanceKey)
	outputInText   = regexp.MustCompile(`^module\.([^.\[]+)` + instanceKey + `\.([^.\[]+)`)
)

// scope is the prefix of the addresses in the resource's module instance.
func (r *resource) scope() string {
	if r.module == "" {
		return ""
	}
	return r.module + "."
}

func (r *resource) block() string {
	if r.isData {
		return "data." + r.typeName + "." + r.name
	}
	return r.typeName + "." + r.name
}

func newOrigins(config *tfjson.Config, all []*resource) *origins {
	o := &origins{modules: map[string]*tfjson.ConfigModule{}, blocks: map[string]*tfjson.ConfigResource{}, pending: map[string][]*resource{}}
	if config != nil {
		o.addModule("", config.RootModule)
	}
	for _, r := range all {
		// A LINE WORKS resource that already exists is no source: its ID is known.
		if hasFlag(r.values[after].unknown) && (r.isData || r.isNew() || !strings.HasPrefix(r.typeName, "lineworks_")) {
			for _, address := range slices.Compact([]string{r.scope() + r.block(), r.address}) {
				o.pending[address] = append(o.pending[address], r)
			}
			// Leave out members, whose IDs are never traced, and the lineworks_org_unit_parent of a new team, whose ID is that of the team.
			if r.isData || !strings.HasPrefix(r.typeName, userType) && !r.values[after].get("org_unit_id").isUnknown() {
				o.allPending = append(o.allPending, r)
			}
		}
	}
	return o
}

// hasFlag reports whether there is a true anywhere in a tree such as a plan's after_unknown.
func hasFlag(tree any) bool {
	switch tree := tree.(type) {
	case map[string]any:
		return slices.ContainsFunc(slices.Collect(maps.Values(tree)), hasFlag)
	case []any:
		return slices.ContainsFunc(tree, hasFlag)
	default:
		return flagged(tree)
	}
}

func (o *origins) addModule(path string, module *tfjson.ConfigModule) {
	if module == nil {
		return
	}
	o.modules[path] = module
	for _, block := range module.Resources {
		if block != nil {
			o.blocks[path+block.Address] = block
		}
	}
	for name, call := range module.ModuleCalls {
		if call != nil {
			o.addModule(path+"module."+name+".", call.Module)
		}
	}
}

func withoutKeys(scope string) string { return anyKey.ReplaceAllString(scope, "") }

// omits reports whether the resource's block is known not to set the attribute.
func (o *origins) omits(r *resource, attribute string) bool {
	block := o.blocks[withoutKeys(r.scope())+r.block()]
	return block != nil && block.Expressions[attribute] == nil
}

// of returns the keys of the new objects of a type whose ID an attribute may have. complete says that there is no other source.
// A new object's key is the address of its resource.
func (o *origins) of(r *resource, attribute, typeName string) (keys []string, complete bool) {
	block := o.blocks[withoutKeys(r.scope())+r.block()]
	if block == nil {
		return nil, false
	}
	t := &trace{origins: o, followed: map[visit]bool{}}
	t.follow(r.scope(), block.Expressions[attribute], eachContext{block.ForEachExpression, strings.TrimPrefix(r.address, r.scope()+r.block())})
	if t.opaque {
		t.sources = append(t.sources, o.allPending...)
	}
	complete = true
	for _, source := range t.sources {
		switch {
		case source.isData || !strings.HasPrefix(source.typeName, "lineworks_"):
			complete = false
		case source.typeName == typeName && source != r:
			keys = append(keys, source.key(after))
		case source.typeName == linkType && typeName == teamType && source != r:
			// A lineworks_org_unit_parent has the ID of its team, which may be an existing one.
			complete = false
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys), complete
}

// trace follows an expression through variables and outputs to the resources that have unknown values.
type trace struct {
	*origins
	followed map[visit]bool
	sources  []*resource
	// opaque says that a reference leads to something that the plan does not describe, such as a local.
	opaque bool
}

type visit struct {
	scope      string
	expression *tfjson.Expression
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

func (t *trace) follow(scope string, e *tfjson.Expression, each eachContext) {
	if e == nil || e.ExpressionData == nil || t.followed[visit{scope, e}] {
		return
	}
	t.followed[visit{scope, e}] = true
	all := references(e)
	for i, reference := range all {
		switch root, rest, _ := strings.Cut(reference, "."); root {
		case "count", "path", "terraform":
		case "each":
			if rest != "key" {
				t.follow(scope, each.forEach, eachContext{})
			}
		case "var":
			t.followVariable(scope, rest[:strings.IndexAny(rest+".", ".[")])
		case "module":
			t.followOutput(scope, reference)
		case "local", "ephemeral":
			t.opaque = true
		default:
			address := scope + resourceInText.FindString(reference)
			// An expression that refers only to a resource block and each.key is taken to be block[each.key].
			if own := t.pending[address+each.key]; i == 0 && len(all) == 2 && all[1] == "each.key" && len(own) == 1 {
				address += each.key
			}
			t.sources = append(t.sources, t.pending[address]...)
		}
	}
}

// followVariable follows a module's variable to the caller's expression. It does nothing in the root module, whose variables are always known.
func (t *trace) followVariable(scope, name string) {
	if match := lastCall.FindStringSubmatch(scope); match != nil {
		outer := strings.TrimSuffix(scope, match[0])
		if module := t.modules[withoutKeys(outer)]; module != nil && module.ModuleCalls[match[1]] != nil {
			call := module.ModuleCalls[match[1]]
			t.follow(outer, call.Expressions[name], eachContext{call.ForEachExpression, match[2]})
		}
	}
}

func (t *trace) followOutput(scope, reference string) {
	if match := outputInText.FindStringSubmatch(reference); match != nil {
		inner := scope + "module." + match[1] + match[2] + "."
		if module := t.modules[withoutKeys(inner)]; module != nil && module.Outputs[match[3]] != nil {
			t.follow(inner, module.Outputs[match[3]].Expression, eachContext{})
			return
		}
	}
	t.opaque = true
}
