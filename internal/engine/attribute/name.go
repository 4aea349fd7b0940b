package attribute

import (
	"fmt"
	"unicode/utf8"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/tfkit/validate"
)

const maxNameLength = 80

// NamePartRule is the rule of a member's family or given name.
var NamePartRule = validate.All(MaxLength(maxNameLength), PersonNameRule)

// CheckFullName checks the two parts of a member's name together. prior is the two as they were, joined.
func CheckFullName(prior string, family, given types.String, at path.Path, familyAttribute, givenAttribute string) diag.Diagnostics {
	whole := family.ValueString() + given.ValueString()
	switch length := utf8.RuneCountInString(whole); {
	case family.IsUnknown() || given.IsUnknown():
	case length == 0:
		return validate.Invalid(at, fmt.Sprintf("It needs a %s or a %s.", familyAttribute, givenAttribute))
	case length > maxNameLength && whole != prior:
		return validate.Invalid(at, fmt.Sprintf("%s and %s have %d characters together, and LINE WORKS takes at most %d.", familyAttribute, givenAttribute, length, maxNameLength))
	}
	return nil
}
