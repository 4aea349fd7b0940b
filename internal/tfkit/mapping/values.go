package mapping

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// Children returns what a list, set, tuple, map or object holds, and false for anything else.
func Children(v attr.Value) ([]attr.Value, bool) {
	if list, ok := v.(interface{ Elements() []attr.Value }); ok {
		return list.Elements(), true
	}
	byName, ok := ValuesByName(v)
	return slices.Collect(maps.Values(byName)), ok
}

// ValuesByName returns the entries of a map or the attributes of an object. A dynamic attribute may be given either.
func ValuesByName(v attr.Value) (map[string]attr.Value, bool) {
	switch v := v.(type) {
	case types.Object:
		return v.Attributes(), true
	case types.Map:
		return v.Elements(), true
	default:
		return nil, false
	}
}

func UnwrapDynamic(v attr.Value) attr.Value {
	if dynamic, ok := v.(types.Dynamic); ok && !v.IsNull() && !v.IsUnknown() {
		return UnwrapDynamic(dynamic.UnderlyingValue())
	}
	return v
}

func IsFullyKnown(v attr.Value) bool {
	v = UnwrapDynamic(v)
	children, _ := Children(v)
	return !v.IsUnknown() && !slices.ContainsFunc(children, func(child attr.Value) bool { return !IsFullyKnown(child) })
}

func Elements[V attr.Value](list types.List) []V {
	var elements []V
	for _, element := range list.Elements() {
		elements = append(elements, mustBeType[V](element))
	}
	return elements
}

func Values[V attr.Value](m types.Map) map[string]V {
	values := map[string]V{}
	for key, value := range m.Elements() {
		values[key] = mustBeType[V](value)
	}
	return values
}

// Strings returns the elements of a list of strings, without the nulls.
func Strings(list types.List) []string {
	var texts []string
	for _, element := range Elements[types.String](list) {
		if !element.IsNull() {
			texts = append(texts, element.ValueString())
		}
	}
	return texts
}

// StringMap returns the entries of a map of strings, without the nulls.
func StringMap(m types.Map) map[string]string {
	entries := map[string]string{}
	for key, value := range Values[types.String](m) {
		if !value.IsNull() {
			entries[key] = value.ValueString()
		}
	}
	return entries
}

// Source is a configuration, a plan or a state.
type Source interface {
	Get(ctx context.Context, target any) diag.Diagnostics
}

// Get reads a source into the type that mirrors its schema.
func Get[M any](ctx context.Context, from Source, diags *diag.Diagnostics) M {
	var model M
	diags.Append(from.Get(ctx, &model)...)
	return model
}

// List converts each entry, and returns null for none.
func List[E any, V attr.Value](element attr.Type, entries []E, convert func(E) V) types.List {
	if len(entries) == 0 {
		return types.ListNull(element)
	}
	values := make([]attr.Value, len(entries))
	for i, entry := range entries {
		values[i] = convert(entry)
	}
	return types.ListValueMust(element, values)
}

// ObjectType returns the type of an object with the given schema attributes, so that no type is restated beside the schema.
func ObjectType[A interface{ GetType() attr.Type }](attributes map[string]A) types.ObjectType {
	attrTypes := map[string]attr.Type{}
	for name, attribute := range attributes {
		attrTypes[name] = attribute.GetType()
	}
	return types.ObjectType{AttrTypes: attrTypes}
}

// mustBeType panics if a schema and its Go model disagree, which is a programming error that no input can cause.
func mustBeType[V attr.Value](value attr.Value) V {
	typed, ok := value.(V)
	if !ok {
		panic(fmt.Sprintf("the schema has a %T where the code expects a %T", value, typed))
	}
	return typed
}
