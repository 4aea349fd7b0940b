package fastpath

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// plainlyValid reports whether the framework would have nothing to say of an
// object. It need not know why: false only sends the call through the framework.
func plainlyValid(attributes map[string]schema.Attribute, object attr.Value) bool {
	values, ok := mapping.Members(object)
	if !ok || object.IsUnknown() {
		return false
	}
	for name, attribute := range attributes {
		switch value := mapping.Underlying(values[name]); {
		case value.IsNull():
			if attribute.IsRequired() {
				return false
			}
		case !attribute.IsRequired() && !attribute.IsOptional(), !plainValue(attribute, value):
			return false
		}
	}
	return true
}

func plainValue(attribute schema.Attribute, value attr.Value) bool {
	allEntries := func(nested schema.NestedAttributeObject) bool {
		entries, _ := mapping.Children(value)
		return len(nested.Validators) == 0 && !slices.ContainsFunc(entries, func(entry attr.Value) bool {
			return entry.IsNull() || !plainlyValid(nested.Attributes, entry)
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
		return len(a.Validators) == 0 && plainlyValid(a.Attributes, value)
	case schema.ListNestedAttribute:
		return len(a.Validators) == 0 && allEntries(a.NestedObject)
	case schema.MapNestedAttribute:
		return len(a.Validators) == 0 && allEntries(a.NestedObject)
	default:
		return false
	}
}
