// Package attribute defines the attributes that several LINE WORKS resources share: their schemas, validation,
// and conversion to and from the API (as mapping.ValueRules, called "rules" here).
package attribute

import (
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// OptionalTranslationsSchema returns the schema of a name in other languages.
func OptionalTranslationsSchema(what string) schema.MapAttribute {
	return schema.MapAttribute{Optional: true, Computed: true, ElementType: types.StringType, MarkdownDescription: InOtherLanguages(what)}
}

// InOtherLanguages returns the description of a map keyed by language code.
func InOtherLanguages(what string) string {
	return what + " in other languages, by language code. The codes are " + mapping.MarkdownCodeList(lineworks.Languages) + "."
}

// Sentences that several descriptions end with.
const (
	ReferenceFormsSentence       = " An ID, or `externalKey:<key>`."
	MemberReferenceFormsSentence = " An ID, a login or `externalKey:<key>`."
	ExternalKeyLimits            = " At most 100 characters, none of `% \\ # / ?`."
)

// Short names for the API field types, for the calls of mapping.Bind that tie an attribute to its API field.
type (
	TextField  = jsonfield.Field[jsonfield.Text]
	FlagField  = jsonfield.Field[*bool]
	IntField   = jsonfield.Field[*int32]
	NamesField = jsonfield.Field[jsonfield.List[lineworks.I18nName]]
	TextsField = jsonfield.Field[TextList]
	UsersField = jsonfield.Field[UserList]
)

// DomainSchema returns the schema of domain_id.
func DomainSchema(noun string) schema.Attribute {
	return mapping.OptionalInteger("The domain that the " + noun + " belongs to. Defaults to the provider's, and cannot change.")
}

// UniqueAddresses returns an object's address and aliases in the form in which package guard checks that no two objects share one. primary may be null.
func UniqueAddresses(primary types.String, aliases types.List) []string {
	var all []string
	for _, address := range append(mapping.Elements[types.String](aliases), primary) {
		if address.ValueString() != "" {
			all = append(all, guard.AddressKey(address.ValueString()))
		}
	}
	return all
}
