package mapping

import (
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// An optional attribute is also Computed, since Terraform otherwise refuses a plan that keeps its prior value or gives it a default.
// This package works out every such planned value (in Table.Plan), so no attribute has a default or a plan modifier of its own.

// OptionalText returns the schema of an optional string.
func OptionalText(description string) schema.StringAttribute {
	return schema.StringAttribute{Optional: true, Computed: true, MarkdownDescription: description}
}

// RequiredEntryTextSchema is for a string that every entry of a list needs. It is Optional here and enforced at plan time,
// because with Required the framework would refuse an entry that is unknown as a whole.
func RequiredEntryTextSchema(description string) schema.StringAttribute {
	return schema.StringAttribute{Optional: true, MarkdownDescription: description + " Required."}
}

// OptionalFlag returns the schema of an optional boolean.
func OptionalFlag(description string) schema.BoolAttribute {
	return schema.BoolAttribute{Optional: true, Computed: true, MarkdownDescription: description}
}

// OptionalInteger returns the schema of an optional number.
func OptionalInteger(description string) schema.Int32Attribute {
	return schema.Int32Attribute{Optional: true, Computed: true, MarkdownDescription: description}
}

// OptionalList returns the schema of an optional list of objects.
func OptionalList(description string, attributes map[string]schema.Attribute) schema.ListNestedAttribute {
	return schema.ListNestedAttribute{
		Optional: true, Computed: true, MarkdownDescription: description,
		NestedObject: schema.NestedAttributeObject{Attributes: attributes},
	}
}

// OptionalObject returns the schema of an optional object.
func OptionalObject(description string, attributes map[string]schema.Attribute) schema.SingleNestedAttribute {
	return schema.SingleNestedAttribute{Optional: true, Computed: true, MarkdownDescription: description, Attributes: attributes}
}

// OptionalTexts returns the schema of an optional list of strings.
func OptionalTexts(description string) schema.ListAttribute {
	return schema.ListAttribute{Optional: true, Computed: true, ElementType: types.StringType, MarkdownDescription: description}
}

// KeptIfOmittedSentence ends the description of an attribute whose ValueRules have KeptIfOmitted set.
const KeptIfOmittedSentence = " Omitted, it is left as the server has it."

// UnmanagedAttributesSchema returns the schema of unmanaged_attributes.
// It is write-only, so it is never in state, and a change to the list is not itself a change to plan.
func UnmanagedAttributesSchema(description string) schema.ListAttribute {
	return schema.ListAttribute{
		Optional: true, WriteOnly: true, ElementType: types.StringType,
		MarkdownDescription: "Attributes that are left as the server holds them. Like `ignore_changes`, but it can be computed. " +
			strings.TrimSpace("A listed attribute must be omitted or null. "+description),
	}
}

// MarkdownCodeList lists values for a description.
func MarkdownCodeList(values []string) string { return "`" + strings.Join(values, "`, `") + "`" }
