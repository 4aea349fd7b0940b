package fastpath

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// surelyValid reports whether the plugin framework is certain to accept an object: required attributes are set, read-only ones are
// not, and no set attribute has a validator. A false result is always safe, since the caller then lets the framework validate.
func surelyValid(attributes map[string]schema.Attribute, object attr.Value) bool {
	values, ok := mapping.ValuesByName(object)
	if !ok || object.IsUnknown() {
		return false
	}
	for name, attribute := range attributes {
		switch value := mapping.UnwrapDynamic(values[name]); {
		case value.IsNull():
			if attribute.IsRequired() {
				return false
			}
		case !attribute.IsRequired() && !attribute.IsOptional(), !hasNoValidators(attribute, value):
			return false
		}
	}
	return true
}

// hasNoValidators also requires nested objects to be surelyValid. It is false for a type of attribute that it does not know.
func hasNoValidators(attribute schema.Attribute, value attr.Value) bool {
	allEntriesValid := func(nested schema.NestedAttributeObject) bool {
		entries, _ := mapping.Children(value)
		return len(nested.Validators) == 0 && !slices.ContainsFunc(entries, func(entry attr.Value) bool {
			return entry.IsNull() || !surelyValid(nested.Attributes, entry)
		})
	}
	switch a := attribute.(type) {
	case schema.StringAttribute:
		return len(a.Validators) == 0
	case schema.BoolAttribute:
		return len(a.Validators) == 0
	case schema.Int32Attribute:
		return len(a.Validators) == 0
	case schema.ListAttribute:
		return len(a.Validators) == 0
	case schema.MapAttribute:
		return len(a.Validators) == 0
	case schema.DynamicAttribute:
		return len(a.Validators) == 0
	case schema.SingleNestedAttribute:
		return len(a.Validators) == 0 && surelyValid(a.Attributes, value)
	case schema.ListNestedAttribute:
		return len(a.Validators) == 0 && allEntriesValid(a.NestedObject)
	case schema.MapNestedAttribute:
		return len(a.Validators) == 0 && allEntriesValid(a.NestedObject)
	default:
		return false
	}
}
