// Package usertype is lineworks_user_type and its data sources.
package usertype

import (
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/mapping"
)

var attributes = map[string]schema.Attribute{
	"id":            schema.StringAttribute{Computed: true, MarkdownDescription: "The user type's resource ID."},
	"name":          schema.StringAttribute{Required: true, MarkdownDescription: "The name, unique in the domain. At most 100 characters."},
	"display_order": schema.Int32Attribute{Required: true, MarkdownDescription: "The place in lists, lowest first. It may repeat or be negative."},
	"domain_id":     mapping.OptionalInteger("The domain that the user type belongs to. Defaults to the provider's, and cannot change."),
	"external_key":  mapping.OptionalText("Your own key for the user type, unique in the tenant. At most 100 characters, none of `% \\ # / ?`."),
	"code":          mapping.OptionalText("A code for the user type. A letter, then letters, digits or `_`; at most 50 characters."),
	"i18n_names": schema.MapAttribute{
		Optional: true, Computed: true, ElementType: types.StringType,
		MarkdownDescription: "The name in other languages, by language code. The codes are " + mapping.Quoted(lineworks.Languages) + ".",
	},
}
