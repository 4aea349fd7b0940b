package mapping

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/resources/check"
	"terraform-provider-lineworks/internal/wire"
)

// TextKind is the kind of every string attribute.
type TextKind = Kind[types.String, wire.Text]

// Text returns the kind of a string that must pass rules.
func Text(rules ...check.Rule) TextKind {
	return TextKind{
		Unknown: types.StringUnknown(),
		ToAPI:   ToText,
		FromAPI: FromText,
		Same:    wire.Text.Same,
		Check: func(prior, planned types.String, at path.Path) diag.Diagnostics {
			return check.Text(prior, planned, at, rules...)
		},
	}
}

// Choice returns the kind of an enumeration whose first value is the API's fixed default.
func Choice(values ...string) TextKind {
	orDefault := func(t wire.Text) wire.Text { return cmp.Or(t, wire.Text(values[0])) }
	kind := Text(check.OneOf(values...))
	kind.ToAPI = func(v types.String) wire.Text { return orDefault(ToText(v)) }
	kind.FromAPI = func(t wire.Text) types.String { return FromText(orDefault(t)) }
	kind.Same = func(a, b wire.Text) bool { return orDefault(a) == orDefault(b) }
	return kind
}

// Required returns kind with "" refused.
func Required(kind TextKind) TextKind {
	rules := kind.Check
	kind.Check = func(prior, planned types.String, at path.Path) diag.Diagnostics {
		return append(check.Given(planned, at), rules(prior, planned, at)...)
	}
	return kind
}

// Personal returns kind with errors that do not quote the value. Terraform does not tell a provider which values are sensitive.
func Personal(kind TextKind) TextKind {
	rules := kind.Check
	kind.Check = func(prior, planned types.String, at path.Path) (diags diag.Diagnostics) {
		for _, d := range rules(prior, planned, at) {
			diags.Append(check.Invalid(at, strings.Replace(d.Detail(), strconv.Quote(planned.ValueString()), "The value", 1))...)
		}
		return diags
	}
	return kind
}

// ToText returns "" for null and unknown.
func ToText(v types.String) wire.Text { return wire.Text(v.ValueString()) }

// FromText returns null for "".
func FromText(t wire.Text) types.String {
	if t == "" {
		return types.StringNull()
	}
	return types.StringValue(string(t))
}

// SameAddress ignores letter case, which the server may change.
func SameAddress(a, b wire.Text) bool { return a.Lower().Same(b.Lower()) }

// Address returns the kind of a mail address outside the tenant. It is sent as written.
func Address(rules ...check.Rule) TextKind {
	kind := Text(rules...)
	kind.Same = SameAddress
	return kind
}

// Login returns the kind of an address in the tenant. It is sent in lower case.
func Login(rules ...check.Rule) TextKind {
	kind := Address(rules...)
	kind.ToAPI = func(v types.String) wire.Text { return ToText(v).Lower() }
	return kind
}

// Instant parses a time as the API writes it.
func Instant(t wire.Text) (time.Time, bool) {
	instant, err := time.Parse(time.RFC3339, string(t))
	return instant, err == nil
}

// SameInstant ignores the offset, which the server may change.
func SameInstant(a, b wire.Text) bool {
	first, okFirst := Instant(a)
	second, okSecond := Instant(b)
	return a == b || okFirst && okSecond && first.Equal(second)
}

// FlagKind is the kind of every boolean attribute.
type FlagKind = Kind[types.Bool, *bool]

// Flag returns the kind of a boolean with a fixed default.
func Flag(byDefault bool) FlagKind {
	value := func(b *bool) bool {
		if b == nil {
			return byDefault
		}
		return *b
	}
	return FlagKind{
		Unknown: types.BoolUnknown(),
		ToAPI:   func(v types.Bool) *bool { return new(value(v.ValueBoolPointer())) },
		FromAPI: func(b *bool) types.Bool { return types.BoolValue(value(b)) },
		Same:    func(a, b *bool) bool { return value(a) == value(b) },
	}
}

// Integer returns the kind of a number for which zero is a value like any other.
func Integer() Kind[types.Int32, *int32] {
	return Kind[types.Int32, *int32]{
		Unknown: types.Int32Unknown(),
		ToAPI:   types.Int32.ValueInt32Pointer,
		FromAPI: types.Int32PointerValue,
		Same:    func(a, b *int32) bool { return a == b || a != nil && b != nil && *a == *b },
	}
}

// Rank returns the kind of a place among siblings, which counts from 1 and is the server's to choose when omitted.
func Rank() Kind[types.Int32, *int32] {
	kind := Integer().OrServers()
	kind.Check = func(_, planned types.Int32, at path.Path) diag.Diagnostics {
		if planned.ValueInt32() < 1 {
			return check.Invalid(at, "It must be 1 or more.")
		}
		return nil
	}
	return kind
}

// Domain returns the kind of domain_id.
func Domain() Kind[types.Int32, *int32] {
	kind := Integer().OrServers()
	kind.Check = func(_, planned types.Int32, at path.Path) diag.Diagnostics {
		if planned.ValueInt32() == 0 {
			return check.Invalid(at, "0 is not a domain ID. Leave it out to use the provider's.")
		}
		return nil
	}
	return kind
}

// FixedDomain is Domain for an object that the API cannot move. Replacing it instead would lose what hangs on it.
func FixedDomain() Kind[types.Int32, *int32] {
	kind := Domain()
	valid := kind.Check
	kind.Check = func(prior, planned types.Int32, at path.Path) diag.Diagnostics {
		if prior.IsNull() {
			return valid(prior, planned, at)
		}
		return check.Invalid(at, fmt.Sprintf("The object is in domain %s, and cannot move to another. Add a second resource for domain %s.", prior, planned))
	}
	return kind
}
