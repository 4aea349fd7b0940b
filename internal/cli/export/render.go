package export

import (
	"cmp"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// renderer writes the values of one resource.
type renderer struct {
	targets targets
	self    *target
}

// arguments renders the values that are set, of an object that is the attribute parent.
func (r renderer) arguments(parent string, values map[string]attr.Value) []argument {
	entryType, _ := values["type"].(types.String)
	var arguments []argument
	for _, name := range setAttributes(values) {
		arguments = append(arguments, argument{name, r.value(name, sortReferredTo(parent, name, entryType.ValueString()), values[name])})
	}
	return arguments
}

func (r renderer) value(name string, refersTo attribute.Target, value attr.Value) expression {
	value = mapping.Underlying(value)
	if members, ok := mapping.Members(value); ok {
		return objectOf(r.arguments(name, members))
	}
	if elements, ok := mapping.Children(value); ok {
		return r.list(name, refersTo, elements)
	}
	switch value := value.(type) {
	case types.String:
		return r.targets.refer(r.self, targetKey{refersTo, mapping.ToText(value)})
	case types.Number:
		return expression{source: value.ValueBigFloat().Text('f', -1)}
	default:
		return expression{source: value.String()}
	}
}

// list sorts the entries whose order does not count, since the server's may change from one read to the next.
func (r renderer) list(name string, refersTo attribute.Target, elements []attr.Value) expression {
	var items []expression
	fixed := 0
	for _, element := range elements {
		items = append(items, r.value(name, refersTo, element))
		if members, _ := mapping.Members(element); members["primary"] != nil {
			fixed = 1
		}
	}
	// People see a property's options in their order.
	if name != "options" {
		slices.SortFunc(items[fixed:], func(a, b expression) int { return cmp.Compare(a.source, b.source) })
	}
	return listOf(items)
}
