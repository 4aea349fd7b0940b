package scimuser

import (
	"slices"

	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/lineworks/scim"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// omittedWhenEmpty are the attributes that a reply omits if they are unset, and also if an administrator has hidden them.
var omittedWhenEmpty = []string{attrExternalID, attrExternalKey, attrNickName, attrAliases, attrPrivateEmail, attrWorkPhone, attrMobilePhone, attrMessengerID}

// nonEmptyIn returns the attributes that have a value in u. A table is a list of the resource's attributes, each bound to its API field.
func nonEmptyIn(t table, u scim.User) table { return t.Changed(scim.User{}, u) }

func sentButNotInReply(t table, sent, reply scim.User) table {
	return nonEmptyIn(t.Only(omittedWhenEmpty...), sent).Without(t.PresentIn(reply).Names()...)
}

// updatePrivate records which attributes the tenant now hides, and which aliases the server made from former logins.
// inState is the value in state, or about to be saved. before is the server's value before a write, and sent the request body: both are zero for a read.
func updatePrivate(private crud.PrivateState, inState, before, sent, reply scim.User) crud.PrivateState {
	all := newTable(private)
	hidden := sentButNotInReply(all, sent, reply).Names()
	if unset := jsonfield.Set[jsonfield.Text](""); reply.ExternalID == unset || reply.NickName == unset {
		// This server returns unset strings as "", so an absent one must be hidden.
		hidden = append(hidden, all.Only(attrExternalID, attrNickName).Without(all.PresentIn(reply).Names()...).Names()...)
	}
	// SeenInReplies lists the attributes whose absence from a reply means empty. That no longer holds for a hidden one.
	private.SeenInReplies = all.Only(private.SeenInReplies...).Without(hidden...).Names()

	private.FormerLoginAliases = slices.Clone(private.FormerLoginAliases)
	if old := before.UserName.Value.Lower(); sent.UserName.Present && !reply.HasLogin(old) {
		private.FormerLoginAliases = append(private.FormerLoginAliases, old)
	}
	private.FormerLoginAliases = slices.DeleteFunc(private.FormerLoginAliases, func(alias jsonfield.Text) bool { return inState.HasAlias(alias) || !reply.HasAlias(alias) })
	return private
}
