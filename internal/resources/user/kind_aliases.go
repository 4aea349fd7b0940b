package user

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/check"
	"terraform-provider-lineworks/internal/resources/mapping"
)

const maxAliases = 10

func hasAlias(m member, alias lineworks.Text) bool {
	_, found := mapping.AddressEntries.Find(m.AliasEmails.Value, alias)
	return found
}

// aliasKind keeps an alias that the server added out of state. Merge then
// keeps it in every list sent, as it does anything that a plan did not show.
func (f facts) aliasKind() mapping.Kind[types.List, mapping.Texts] {
	kind := mapping.Addresses(mapping.Login(check.Login), maxAliases)
	kind.Respell = func(held, reply mapping.Texts) mapping.Texts {
		return slices.DeleteFunc(mapping.AddressEntries.Respell(held, reply), func(alias lineworks.Text) bool {
			_, listed := mapping.AddressEntries.Find(held, alias)
			return !listed && slices.Contains(f.KeptAliases, alias.Lower())
		})
	}
	return kind
}
