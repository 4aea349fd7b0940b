package attribute

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// Login returns the kind of an address in the tenant. It is sent in lower case.
func Login(rules ...validate.Rule) mapping.TextRules {
	kind := mapping.Address(rules...)
	kind.ToAPI = func(v types.String) jsonfield.Text { return mapping.ToText(v).Lower() }
	return kind
}

// Rank returns the kind of a place among siblings, which counts from 1 and is the server's to choose when omitted.
func Rank() mapping.ValueRules[types.Int32, *int32] {
	kind := mapping.Integer().KeepIfOmitted()
	kind.Check = func(_, planned types.Int32, at path.Path) diag.Diagnostics {
		if planned.ValueInt32() < 1 {
			return validate.Invalid(at, "It must be 1 or more.")
		}
		return nil
	}
	return kind
}

// Domain returns the kind of domain_id.
func Domain() mapping.ValueRules[types.Int32, *int32] {
	kind := mapping.Integer().KeepIfOmitted()
	kind.Check = func(_, planned types.Int32, at path.Path) diag.Diagnostics {
		if planned.ValueInt32() == 0 {
			return validate.Invalid(at, "0 is not a domain ID. Leave it out to use the provider's.")
		}
		return nil
	}
	return kind
}

// FixedDomain is Domain for an object that the API cannot move. Replacing it instead would lose what hangs on it.
func FixedDomain() mapping.ValueRules[types.Int32, *int32] {
	kind := Domain()
	valid := kind.Check
	kind.Check = func(prior, planned types.Int32, at path.Path) diag.Diagnostics {
		if prior.IsNull() {
			return valid(prior, planned, at)
		}
		return validate.Invalid(at, fmt.Sprintf("The object is in domain %s, and cannot move to another. Add a second resource for domain %s.", prior, planned))
	}
	return kind
}
