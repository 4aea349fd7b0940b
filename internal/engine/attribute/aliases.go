package attribute

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

const maxMemberAliases = 10

// MemberAliases returns the kind of a member's aliases. Those in kept, which the server added,
// stay out of state. Merge then keeps them on the server, as it does anything that a plan did not show.
func MemberAliases(kept []jsonfield.Text) mapping.ValueRules[types.List, Texts] {
	kind := Addresses(Login(LoginRule), maxMemberAliases)
	kind.NormalizeReply = func(held, reply Texts) Texts {
		return slices.DeleteFunc(AddressEntries.NormalizeReply(held, reply), func(alias jsonfield.Text) bool {
			_, listed := AddressEntries.Find(held, alias)
			return !listed && slices.Contains(kept, alias.Lower())
		})
	}
	return kind
}
