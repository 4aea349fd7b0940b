package attribute

import (
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// OptionalNames returns the schema of a name in other languages.
func OptionalNames(what string) schema.MapAttribute {
	return schema.MapAttribute{Optional: true, Computed: true, ElementType: types.StringType, MarkdownDescription: InOtherLanguages(what)}
}

// InOtherLanguages describes a map by language code.
func InOtherLanguages(what string) string {
	return what + " in other languages, by language code. The codes are " + mapping.Quoted(lineworks.Languages) + "."
}

// Sentences that several descriptions end with.
const (
	ByReference       = " An ID, or `externalKey:<key>`."
	ByMemberReference = " An ID, a login or `externalKey:<key>`."
	KeyRules          = " At most 100 characters, none of `% \\ # / ?`."
)
