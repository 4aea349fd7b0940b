// Package validate refuses, at plan time, values that the API clearly forbids. Where its documentation is unclear, the server decides.
//
// These are not schema validators, because those would also refuse an unchanged value that the server already has.
package validate

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// Rule returns "" for a valid value, or else the rest of a sentence that starts with the value, such as "is too long".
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
	if problem := All(rules...)(value); problem != "" {
		return Invalid(at, fmt.Sprintf("%q %s.", value, problem))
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

// InvalidPrefix starts the summary of an error about a value. The attribute's path follows.
const InvalidPrefix = "Invalid value for "

// Invalid names the attribute in the error's text too: Terraform points at no line for a value that comes from a variable or a module's input.
func Invalid(at path.Path, detail string) diag.Diagnostics {
	return diag.Diagnostics{diag.NewAttributeErrorDiagnostic(at, InvalidPrefix+at.String(), detail)}
}

func OneOf(values ...string) Rule {
	return That(func(value string) bool { return slices.Contains(values, value) }, "is not one of "+strings.Join(values, ", "))
}

// That accepts the values for which ok returns true.
func That(ok func(string) bool, problem string) Rule {
	return func(value string) string {
		if ok(value) {
			return ""
		}
		return problem
	}
}

func Pattern(expression, problem string) Rule {
	return That(regexp.MustCompile(expression).MatchString, problem)
}

// All joins rules into one.
func All(rules ...Rule) Rule {
	return func(value string) string {
		for _, rule := range rules {
			if problem := rule(value); problem != "" {
				return problem
			}
		}
		return ""
	}
}
