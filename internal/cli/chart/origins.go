package chart

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	tfjson "github.com/hashicorp/terraform-json"
)

// origins finds out which new objects an unknown ID can be. A plan lists what each expression
// refers to, but not how, and says nothing of locals. So the answer is a set that errs on the large side.
type origins struct {
	modules map[string]*tfjson.ConfigModule
	blocks  map[string]*tfjson.ConfigResource
	// pending holds the instances that have unknown values, by their address and by their block's.
	pending    map[string][]*resource
	allPending []*resource
}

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
		return "data." + r.kind + "." + r.name
	}
	return r.kind + "." + r.name
}

func newOrigins(config *tfjson.Config, all []*resource) *origins {
	o := &origins{modules: map[string]*tfjson.ConfigModule{}, blocks: map[string]*tfjson.ConfigResource{}, pending: map[string][]*resource{}}
	if config != nil {
		o.addModule("", config.RootModule)
	}
	for _, r := range all {
		if hasFlag(r.values[after].unknown) && (r.isData || r.isNew() || !strings.HasPrefix(r.kind, "lineworks_")) {
			for _, address := range slices.Compact([]string{r.scope() + r.block(), r.address}) {
				o.pending[address] = append(o.pending[address], r)
			}
			// A member's ID is no team's or label's, and a link of a new team adds nothing to that team.
			if r.isData || !strings.HasPrefix(r.kind, userType) && !r.values[after].get("org_unit_id").isUnknown() {
				o.allPending = append(o.allPending, r)
			}
		}
	}
	return o
}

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

func (o *origins) omits(r *resource, attribute string) bool {
	block := o.blocks[withoutKeys(r.scope())+r.block()]
	return block != nil && block.Expressions[attribute] == nil
}

// of returns the keys of the new objects of a kind whose ID an attribute may hold. It is complete if nothing else can be the source.
func (o *origins) of(r *resource, attribute, kind string) (keys []string, complete bool) {
	block := o.blocks[withoutKeys(r.scope())+r.block()]
	if block == nil {
		return nil, false
	}
	t := &trace{origins: o, followed: map[visit]bool{}}
	t.follow(r.scope(), block.Expressions[attribute], repetition{block.ForEachExpression, strings.TrimPrefix(r.address, r.scope()+r.block())})
	if t.opaque {
		t.sources = append(t.sources, o.allPending...)
	}
	complete = true
	for _, source := range t.sources {
		switch {
		case source.isData || !strings.HasPrefix(source.kind, "lineworks_"):
			complete = false
		case source.kind == kind && source != r:
			keys = append(keys, source.key(after))
		case source.kind == linkType && kind == teamType && source != r:
			// Its ID is its team's, which need not be new.
			complete = false
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys), complete
}
