package attribute

import (
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Short names for the fields in a table's lines.
type (
	TextField  = jsonfield.Field[jsonfield.Text]
	FlagField  = jsonfield.Field[*bool]
	IntField   = jsonfield.Field[*int32]
	NamesField = jsonfield.Field[jsonfield.List[lineworks.I18nName]]
	TextsField = jsonfield.Field[Texts]
	UsersField = jsonfield.Field[Users]
)

// DomainSchema returns the schema of domain_id.
func DomainSchema(noun string) schema.Attribute {
	return mapping.OptionalInteger("The domain that the " + noun + " belongs to. Defaults to the provider's, and cannot change.")
}

// UniqueAddresses returns an object's own address and its aliases as values that no other object can have.
func UniqueAddresses(own types.String, aliases types.List) []string {
	var all []string
	for _, address := range append(mapping.Elements[types.String](aliases), own) {
		if address.ValueString() != "" {
			all = append(all, guard.Address(address.ValueString()))
		}
	}
	return all
}
