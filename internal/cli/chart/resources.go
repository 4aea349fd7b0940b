package chart

import (
	"cmp"
	"encoding/json"
	"slices"

	tfjson "github.com/hashicorp/terraform-json"
)

const (
	directoryType = "lineworks_directory"
	userType      = "lineworks_user"
	teamType      = "lineworks_org_unit"
	linkType      = "lineworks_org_unit_parent"
	positionType  = "lineworks_position"
	levelType     = "lineworks_level"
)

// side is the moment before or after a plan is applied.
type side int

const (
	before side = iota
	after
)

var sides = []side{before, after}

// resource is one instance in a plan or a state.
type resource struct {
	address, module, typeName, name string
	isData                          bool
	// values holds the attributes before and after the plan, indexed by side.
	values [2]value
	// destroyed is also true for a replacement. forgotten is true if the resource only leaves state, as with a removed block.
	destroyed, forgotten bool
	// isChanged is false for a no-op, and for what is only in the state.
	isChanged bool
}

// key is the object's ID, or the resource's address while it has none.
func (r *resource) key(s side) string { return cmp.Or(r.values[s].identity(), r.address) }

// isNew reports whether the resource's ID is known only after the apply.
func (r *resource) isNew() bool { return r.values[after].get("id").isUnknown() }

// resources lists a plan's changes, and what else is in its state: data sources, and what -target left out.
func resources(plan *tfjson.Plan) []*resource {
	var all []*resource
	planned := map[string]bool{}
	for _, rc := range plan.ResourceChanges {
		if rc == nil || rc.Change == nil {
			continue
		}
		c, sensitive := rc.Change, [2]any{rc.Change.BeforeSensitive, rc.Change.AfterSensitive}
		// DeposedKey tells the old object of a create_before_destroy from its successor at the same address.
		planned[rc.Address+rc.DeposedKey] = true
		all = append(all, &resource{
			address: rc.Address, module: rc.ModuleAddress, typeName: rc.Type, name: rc.Name, isData: rc.Mode == tfjson.DataResourceMode,
			values:    [2]value{{data: c.Before, sensitive: sensitive}, {data: c.After, unknown: c.AfterUnknown, sensitive: sensitive}},
			destroyed: slices.Contains(c.Actions, tfjson.ActionDelete), forgotten: slices.Contains(c.Actions, tfjson.ActionForget),
			isChanged: !c.Actions.NoOp(),
		})
	}
	var collect func(module *tfjson.StateModule)
	collect = func(module *tfjson.StateModule) {
		if module == nil {
			return
		}
		for _, r := range module.Resources {
			if r == nil || planned[r.Address+r.DeposedKey] {
				continue
			}
			v := value{data: r.AttributeValues}
			// A state has one set of flags. A value that either side flags is hidden on both.
			_ = json.Unmarshal(r.SensitiveValues, &v.sensitive[0]) // It is valid JSON, or absent.
			all = append(all, &resource{
				address: r.Address, module: module.Address, typeName: r.Type, name: r.Name, isData: r.Mode == tfjson.DataResourceMode, values: [2]value{v, v},
			})
		}
		for _, child := range module.ChildModules {
			collect(child)
		}
	}
	if plan.PriorState != nil && plan.PriorState.Values != nil {
		collect(plan.PriorState.Values.RootModule)
	}
	return all
}

func managed(all []*resource, typeName string) []*resource {
	return slices.DeleteFunc(slices.Clone(all), func(r *resource) bool { return r.isData || r.typeName != typeName })
}

// fromDataSources returns the objects of one type that data sources have read, singly or in a list. list is the
// attribute of the plural data source that holds them.
func fromDataSources(all []*resource, typeName, list string) []value {
	var found []value
	for _, r := range all {
		switch {
		case r.isData && r.typeName == typeName:
			found = append(found, r.values[before])
		case r.isData && r.typeName == typeName+"s":
			found = append(found, r.values[before].get(list).items()...)
		}
	}
	return slices.DeleteFunc(found, func(v value) bool { return v.identity() == "" })
}
