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

// LowerCaseAddress returns the rules of a login, or of another mail address in the tenant, which is sent in lower case.
func LowerCaseAddress(rules ...validate.Rule) mapping.TextRules {
	valueRules := mapping.CaseInsensitiveText(rules...)
	valueRules.ToAPI = func(v types.String) jsonfield.Text { return mapping.ToText(v).Lower() }
	return valueRules
}

// DisplayOrder returns the rules of a position among siblings, which counts from 1. The server chooses one if it is omitted.
func DisplayOrder() mapping.ValueRules[types.Int32, *int32] {
	return optionalInteger(func(n int32) bool { return n >= 1 }, "It must be 1 or more.")
}

// Domain returns the rules of domain_id.
func Domain() mapping.ValueRules[types.Int32, *int32] {
	return optionalInteger(func(n int32) bool { return n != 0 }, "0 is not a domain ID. Leave it out to use the provider's.")
}

func optionalInteger(valid func(int32) bool, problem string) mapping.ValueRules[types.Int32, *int32] {
	valueRules := mapping.Integer().KeepIfOmitted()
	valueRules.Check = func(_, planned types.Int32, at path.Path) diag.Diagnostics {
		if !valid(planned.ValueInt32()) {
			return validate.Invalid(at, problem)
		}
		return nil
	}
	return valueRules
}

// UnchangeableDomainRules is Domain for an object that the API cannot move. A change is an error, since a replacement would lose data.
func UnchangeableDomainRules() mapping.ValueRules[types.Int32, *int32] {
	valueRules := Domain()
	checkNewDomain := valueRules.Check
	valueRules.Check = func(prior, planned types.Int32, at path.Path) diag.Diagnostics {
		// Check is called only for a value that differs from prior, so any prior value means a move.
		if prior.IsNull() {
			return checkNewDomain(prior, planned, at)
		}
		return validate.Invalid(at, fmt.Sprintf("The object is in domain %s, and cannot move to another. Add a second resource for domain %s.", prior, planned))
	}
	return valueRules
}
