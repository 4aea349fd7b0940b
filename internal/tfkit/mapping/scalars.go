package mapping

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// TextRules says how a string attribute is converted to and from the API's text, compared and validated.
type TextRules = ValueRules[types.String, jsonfield.Text]

// Text returns the rules for a string that must pass checks.
func Text(checks ...validate.Rule) TextRules {
	return TextRules{
		Unknown: types.StringUnknown(),
		ToAPI:   ToText,
		FromAPI: FromText,
		Same:    jsonfield.Text.Same,
		Check: func(prior, planned types.String, at path.Path) diag.Diagnostics {
			return validate.Text(prior, planned, at, checks...)
		},
	}
}

// Choice returns the rules for an enumeration whose first value is the API's fixed default.
func Choice(values ...string) TextRules {
	orDefault := func(t jsonfield.Text) jsonfield.Text { return cmp.Or(t, jsonfield.Text(values[0])) }
	rules := Text(validate.OneOf(values...))
	rules.ToAPI = func(v types.String) jsonfield.Text { return orDefault(ToText(v)) }
	rules.FromAPI = func(t jsonfield.Text) types.String { return FromText(orDefault(t)) }
	rules.Same = func(a, b jsonfield.Text) bool { return orDefault(a) == orDefault(b) }
	return rules
}

// Required returns a copy of rules that also refuses "".
func Required(rules TextRules) TextRules {
	check := rules.Check
	rules.Check = func(prior, planned types.String, at path.Path) diag.Diagnostics {
		return append(validate.Required(planned, at), check(prior, planned, at)...)
	}
	return rules
}

// RedactedInErrors returns a copy of rules whose errors do not quote the value, for personal data. Terraform does not tell a provider which values are sensitive.
func RedactedInErrors(rules TextRules) TextRules {
	check := rules.Check
	rules.Check = func(prior, planned types.String, at path.Path) (diags diag.Diagnostics) {
		for _, d := range check(prior, planned, at) {
			diags.Append(validate.Invalid(at, strings.Replace(d.Detail(), strconv.Quote(planned.ValueString()), "The value", 1))...)
		}
		return diags
	}
	return rules
}

// ToText returns "" for null and unknown.
func ToText(v types.String) jsonfield.Text { return jsonfield.Text(v.ValueString()) }

// FromText returns null for "".
func FromText(t jsonfield.Text) types.String {
	if t == "" {
		return types.StringNull()
	}
	return types.StringValue(string(t))
}

// SameAddress ignores letter case, which the server may change.
func SameAddress(a, b jsonfield.Text) bool { return a.Lower().Same(b.Lower()) }

// CaseInsensitiveText returns the rules for a mail address, which is compared without regard to case and sent as written.
func CaseInsensitiveText(checks ...validate.Rule) TextRules {
	rules := Text(checks...)
	rules.Same = SameAddress
	return rules
}

// ParseTime parses a time as the API writes it.
func ParseTime(t jsonfield.Text) (time.Time, bool) {
	instant, err := time.Parse(time.RFC3339, string(t))
	return instant, err == nil
}

// SameInstant reports whether two times are the same moment. The server may return another UTC offset.
func SameInstant(a, b jsonfield.Text) bool {
	first, okFirst := ParseTime(a)
	second, okSecond := ParseTime(b)
	return a == b || okFirst && okSecond && first.Equal(second)
}

// FlagWithDefault returns the rules for a boolean with a fixed default.
func FlagWithDefault(byDefault bool) ValueRules[types.Bool, *bool] {
	value := func(b *bool) bool {
		if b == nil {
			return byDefault
		}
		return *b
	}
	return ValueRules[types.Bool, *bool]{
		Unknown: types.BoolUnknown(),
		ToAPI:   func(v types.Bool) *bool { return new(value(v.ValueBoolPointer())) },
		FromAPI: func(b *bool) types.Bool { return types.BoolValue(value(b)) },
		Same:    func(a, b *bool) bool { return value(a) == value(b) },
	}
}

// Integer returns the rules for a number for which zero is a value like any other.
func Integer() ValueRules[types.Int32, *int32] {
	return ValueRules[types.Int32, *int32]{
		Unknown: types.Int32Unknown(),
		ToAPI:   types.Int32.ValueInt32Pointer,
		FromAPI: types.Int32PointerValue,
		Same:    func(a, b *int32) bool { return a == b || a != nil && b != nil && *a == *b },
	}
}
