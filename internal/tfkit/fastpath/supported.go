package fastpath

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
)

// needsFramework reports whether a schema, or a part of one, has something that only the framework applies. The schema's
// many attribute types share no interface for these things, but they do share the names of their fields.
func needsFramework(part reflect.Value) bool {
	if attribute, ok := reflect.TypeAssert[interface{ GetType() attr.Type }](part); ok && hasOwnRules(attribute.GetType()) {
		return true
	}
	for field, value := range part.Fields() {
		switch field.Name {
		case "Default", "PlanModifiers", "Blocks", "DeprecationMessage":
			if !value.IsZero() {
				return true
			}
		case "NestedObject":
			if needsFramework(value) {
				return true
			}
		case "Attributes":
			for _, attribute := range value.Seq2() {
				// Elem unwraps the map's interface value, which may hold a struct or a pointer to one.
				if needsFramework(reflect.Indirect(attribute.Elem())) {
					return true
				}
			}
		}
	}
	return false
}

// hasOwnRules reports whether values of a type, or those inside them, have semantic equality or validate themselves.
func hasOwnRules(t attr.Type) bool {
	for method := range reflect.TypeOf(t.ValueType(context.Background())).Methods() {
		if strings.HasSuffix(method.Name, "SemanticEquals") || method.Name == "ValidateAttribute" {
			return true
		}
	}
	if collection, ok := t.(attr.TypeWithElementType); ok {
		return hasOwnRules(collection.ElementType())
	}
	object, ok := t.(attr.TypeWithAttributeTypes)
	return ok && slices.ContainsFunc(slices.Collect(maps.Values(object.AttributeTypes())), hasOwnRules)
}
