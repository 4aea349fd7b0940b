package user

import (
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/mapping"
)

func hasAlias(m member, alias lineworks.Text) bool {
	_, found := mapping.AddressEntries.Find(m.AliasEmails.Value, alias)
	return found
}
