package fastpath

import (
	"context"
	"reflect"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
)

// needsFramework reports whether a schema, or a part of one, has something that only the framework applies. The schema's
// many attribute types share no interface for these things, but they do share the names of their fields.
func needsFramework(part reflect.Value) bool {
	for field, value := range part.Fields() {
		if value.IsZero() {
			continue
		}
		switch field.Name {
		case "Default", "PlanModifiers", "Blocks", "DeprecationMessage":
			return true
		case "CustomType", "ElementType":
			if t, ok := reflect.TypeAssert[attr.Type](value); ok && hasOwnRules(t) {
				return true
			}
		case "NestedObject":
			if needsFramework(value) {
				return true
			}
		case "Attributes":
			for _, attribute := range value.Seq2() {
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
	switch t := t.(type) {
	case attr.TypeWithElementType:
		return hasOwnRules(t.ElementType())
	case attr.TypeWithAttributeTypes:
		for _, inner := range t.AttributeTypes() {
			if hasOwnRules(inner) {
				return true
			}
		}
	}
	return false
}
