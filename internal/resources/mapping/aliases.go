package mapping

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/check"
)

const maxMemberAliases = 10

// MemberAliases returns the kind of a member's aliases. Those in kept, which the server added,
// stay out of state. Merge then keeps them on the server, as it does anything that a plan did not show.
func MemberAliases(kept []lineworks.Text) Kind[types.List, Texts] {
	kind := Addresses(Login(check.Login), maxMemberAliases)
	kind.Respell = func(held, reply Texts) Texts {
		return slices.DeleteFunc(AddressEntries.Respell(held, reply), func(alias lineworks.Text) bool {
			_, listed := AddressEntries.Find(held, alias)
			return !listed && slices.Contains(kept, alias.Lower())
		})
	}
	return kind
}
