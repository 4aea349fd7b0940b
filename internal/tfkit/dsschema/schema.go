// Package dsschema holds what data sources and list resources share. A data source's schema is derived from its resource's, so that an attribute is declared once.
package dsschema

import (
	"fmt"
	"maps"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	resourceschema "github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
)

// ReadOnly returns a resource's attributes as a data source's. Each keeps the first sentence of its description, which says what the value is;
// the rest is about writing it.
func ReadOnly(attributes map[string]resourceschema.Attribute) map[string]schema.Attribute {
	result := map[string]schema.Attribute{}
	for name, attribute := range attributes {
		result[name] = readOnlyAttribute(attribute)
	}
	return result
}

func readOnlyAttribute(attribute resourceschema.Attribute) schema.Attribute {
	description, _, _ := strings.Cut(attribute.GetMarkdownDescription(), ". ")
	description = strings.TrimSuffix(description, ".") + "."
	switch a := attribute.(type) {
	case resourceschema.StringAttribute:
		return ComputedString(description)
	case resourceschema.BoolAttribute:
		return ComputedBool(description)
	case resourceschema.Int32Attribute:
		return schema.Int32Attribute{Computed: true, MarkdownDescription: description}
	case resourceschema.DynamicAttribute:
		return schema.DynamicAttribute{Computed: true, MarkdownDescription: description}
	case resourceschema.ListAttribute:
		return schema.ListAttribute{Computed: true, MarkdownDescription: description, ElementType: a.ElementType}
	case resourceschema.MapAttribute:
		return schema.MapAttribute{Computed: true, MarkdownDescription: description, ElementType: a.ElementType}
	case resourceschema.SingleNestedAttribute:
		return schema.SingleNestedAttribute{Computed: true, MarkdownDescription: description, Attributes: ReadOnly(a.Attributes)}
	case resourceschema.ListNestedAttribute:
		return ComputedObjectList(description, ReadOnly(a.NestedObject.Attributes))
	case resourceschema.MapNestedAttribute:
		return schema.MapNestedAttribute{
			Computed: true, MarkdownDescription: description,
			NestedObject: schema.NestedAttributeObject{Attributes: ReadOnly(a.NestedObject.Attributes)},
		}
	default:
		panic(fmt.Sprintf("dsschema.ReadOnly does not know %T", attribute))
	}
}

func ComputedString(description string) schema.Attribute {
	return schema.StringAttribute{Computed: true, MarkdownDescription: description}
}

func ComputedBool(description string) schema.Attribute {
	return schema.BoolAttribute{Computed: true, MarkdownDescription: description}
}

func ComputedObjectList(description string, attributes map[string]schema.Attribute) schema.Attribute {
	return schema.ListNestedAttribute{
		Computed: true, MarkdownDescription: description,
		NestedObject: schema.NestedAttributeObject{Attributes: attributes},
	}
}

// WithExactlyOneInput returns a copy of attributes in which the named keys are inputs, of which the configuration must set exactly one.
func WithExactlyOneInput(attributes map[string]schema.Attribute, keys ...string) map[string]schema.Attribute {
	result := maps.Clone(attributes)
	var others []path.Expression
	for _, key := range keys[1:] {
		others = append(others, path.MatchRoot(key))
	}
	for i, key := range keys {
		validators := []validator.String{stringvalidator.LengthAtLeast(1)}
		if i == 0 {
			validators = append(validators, stringvalidator.ExactlyOneOf(others...))
		}
		result[key] = schema.StringAttribute{
			Optional: true, Computed: true, Validators: validators,
			MarkdownDescription: attributes[key].GetMarkdownDescription() + " Set exactly one of `" + strings.Join(keys, "`, `") + "`.",
		}
	}
	return result
}
