package member

import (
	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

func hasAlias(m APIValue, alias jsonfield.Text) bool {
	_, found := attribute.AddressEntries.Find(m.AliasEmails.Value, alias)
	return found
}
