package scimuser

import (
	"slices"

	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/lineworks/scim"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// omittedWhenEmpty are the attributes whose absence from a reply can mean unset as well as hidden.
var omittedWhenEmpty = []string{attrExternalID, attrExternalKey, attrNickName, attrAliases, attrPrivateEmail, attrWorkPhone, attrMobilePhone, attrMessengerID}

// withValue selects the attributes that are present and not empty.
func withValue(t table, u scim.User) table { return t.Changed(scim.User{}, u) }

// unconfirmed selects the attributes that were sent with a value, and that a reply lacks.
func unconfirmed(t table, sent, reply scim.User) table {
	return withValue(t.Only(omittedWhenEmpty...), sent).Without(t.In(reply).Names()...)
}

// learn finds out which attributes the tenant has taken to hiding, and which aliases are the server's own.
func learn(known crud.PrivateState, held, before, sent, reply scim.User) crud.PrivateState {
	all := newTable(known)
	hidden := unconfirmed(all, sent, reply).Names()
	if unset := jsonfield.Set[jsonfield.Text](""); reply.ExternalID == unset || reply.NickName == unset {
		// This server spells out a text that is unset.
		hidden = append(hidden, all.Only(attrExternalID, attrNickName).Without(all.In(reply).Names()...).Names()...)
	}
	known.Shown = all.Only(known.Shown...).Without(hidden...).Names()

	known.KeptAliases = slices.Clone(known.KeptAliases)
	if old := before.UserName.Value.Lower(); sent.UserName.Present && !reply.HasLogin(old) {
		known.KeptAliases = append(known.KeptAliases, old)
	}
	known.KeptAliases = slices.DeleteFunc(known.KeptAliases, func(alias jsonfield.Text) bool { return held.HasAlias(alias) || !reply.HasAlias(alias) })
	return known
}
