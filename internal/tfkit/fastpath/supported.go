package fastpath

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
)

// hasFrameworkOnlyFeature reports whether a schema, or a part of one, has something that would be lost if this package bypassed the plugin
// framework. It uses reflection because the many attribute types share no interface for these features, only the names of their fields.
func hasFrameworkOnlyFeature(part reflect.Value) bool {
	if attribute, ok := reflect.TypeAssert[interface{ GetType() attr.Type }](part); ok && hasCustomEqualityOrValidation(attribute.GetType()) {
		return true
	}
	for field, value := range part.Fields() {
		switch field.Name {
		case "Default", "PlanModifiers", "Blocks", "DeprecationMessage":
			if !value.IsZero() {
				return true
			}
		case "NestedObject":
			if hasFrameworkOnlyFeature(value) {
				return true
			}
		case "Attributes":
			for _, attribute := range value.Seq2() {
				// Elem unwraps the map's interface value, which may hold a struct or a pointer to one.
				if hasFrameworkOnlyFeature(reflect.Indirect(attribute.Elem())) {
					return true
				}
			}
		}
	}
	return false
}

func hasCustomEqualityOrValidation(t attr.Type) bool {
	for method := range reflect.TypeOf(t.ValueType(context.Background())).Methods() {
		if strings.HasSuffix(method.Name, "SemanticEquals") || method.Name == "ValidateAttribute" {
			return true
		}
	}
	if collection, ok := t.(attr.TypeWithElementType); ok {
		return hasCustomEqualityOrValidation(collection.ElementType())
	}
	object, ok := t.(attr.TypeWithAttributeTypes)
	return ok && slices.ContainsFunc(slices.Collect(maps.Values(object.AttributeTypes())), hasCustomEqualityOrValidation)
}
