// Package validate refuses, at plan time, what the vendor clearly forbids. Where
// its documents are unsure, a value passes and the server decides.
//
// These are not schema validators, which would also refuse a value that a
// tenant holds already and that the plan would not send.
package validate

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// Rule returns what is wrong with a value, worded to follow it, or "".
type Rule func(value string) string

// Text applies rules to a planned value that is known, not empty, and not the prior one.
func Text(prior, planned types.String, at path.Path, rules ...Rule) diag.Diagnostics {
	if planned.ValueString() == "" || planned.Equal(prior) {
		return nil
	}
	return Value(planned.ValueString(), at, rules...)
}

// Value reports the first rule that value breaks.
func Value(value string, at path.Path, rules ...Rule) diag.Diagnostics {
	for _, rule := range rules {
		if problem := rule(value); problem != "" {
			return Invalid(at, fmt.Sprintf("%q %s.", value, problem))
		}
	}
	return nil
}

// Required refuses a null or "" where the API requires a value.
func Required(value types.String, at path.Path) diag.Diagnostics {
	if value.IsUnknown() || value.ValueString() != "" {
		return nil
	}
	return Invalid(at, "It is required, and must not be empty.")
}

// Invalid returns an error that names the attribute in its text too: Terraform
// points at no line for a value that comes from a variable or a module's input.
func Invalid(at path.Path, detail string) diag.Diagnostics {
	return diag.Diagnostics{diag.NewAttributeErrorDiagnostic(at, "Invalid value for "+at.String(), detail)}
}
