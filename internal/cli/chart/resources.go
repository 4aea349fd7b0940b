package chart

import (
	"cmp"
	"encoding/json"
	"slices"

	tfjson "github.com/hashicorp/terraform-json"
)

const (
	directoryType     = "lineworks_directory"
	userResourceType  = "lineworks_user"
	teamType          = "lineworks_org_unit"
	orgUnitParentType = "lineworks_org_unit_parent"
	positionType      = "lineworks_position"
	levelType         = "lineworks_level"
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
	values [2]planValue
	// destroyed is also true for a replacement. onlyLeavesState is true if Terraform forgets the resource, as with a removed block.
	destroyed, onlyLeavesState bool
	// isChanged is false for a no-op, and for what is only in the state.
	isChanged bool
}

// key is the object's ID, or the resource's address while it has none.
func (r *resource) key(s side) string { return cmp.Or(r.values[s].objectID(), r.address) }

// isNew reports whether the resource's ID is known only after the apply.
func (r *resource) isNew() bool { return r.values[after].get("id").isUnknown() }

// listResources lists a plan's changes, and what else is in its state: data sources, and what -target left out.
func listResources(plan *tfjson.Plan) []*resource {
	var all []*resource
	planned := map[string]bool{}
	for _, rc := range plan.ResourceChanges {
		if rc == nil || rc.Change == nil {
			continue
		}
		// Each side gets both sets of sensitive flags, since a value that either side flags is hidden on both.
		c, sensitive := rc.Change, [2]any{rc.Change.BeforeSensitive, rc.Change.AfterSensitive}
		// DeposedKey tells the old object of a create_before_destroy from its successor at the same address.
		planned[rc.Address+rc.DeposedKey] = true
		all = append(all, &resource{
			address: rc.Address, module: rc.ModuleAddress, typeName: rc.Type, name: rc.Name, isData: rc.Mode == tfjson.DataResourceMode,
			values:    [2]planValue{{data: c.Before, sensitive: sensitive}, {data: c.After, unknown: c.AfterUnknown, sensitive: sensitive}},
			destroyed: slices.Contains(c.Actions, tfjson.ActionDelete), onlyLeavesState: slices.Contains(c.Actions, tfjson.ActionForget),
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
			v := planValue{data: r.AttributeValues}
			// A state has only one set of sensitive flags, which is enough to hide a value on both sides.
			_ = json.Unmarshal(r.SensitiveValues, &v.sensitive[0]) // It is valid JSON, or absent.
			all = append(all, &resource{
				address: r.Address, module: module.Address, typeName: r.Type, name: r.Name, isData: r.Mode == tfjson.DataResourceMode, values: [2]planValue{v, v},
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

func managedResources(all []*resource, typeName string) []*resource {
	return slices.DeleteFunc(slices.Clone(all), func(r *resource) bool { return r.isData || r.typeName != typeName })
}

// fromDataSources returns the objects of one type that data sources have read, singly or in the listAttribute of the plural data source.
func fromDataSources(all []*resource, typeName, listAttribute string) []planValue {
	var found []planValue
	for _, r := range all {
		switch {
		case r.isData && r.typeName == typeName:
			found = append(found, r.values[before])
		case r.isData && r.typeName == typeName+"s":
			found = append(found, r.values[before].get(listAttribute).items()...)
		}
	}
	return slices.DeleteFunc(found, func(v planValue) bool { return v.objectID() == "" })
}
