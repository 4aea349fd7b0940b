package check

import (
	"fmt"
	"unicode/utf8"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

const maxNameLength = 80

// NamePart is the rule of a member's family or given name.
var NamePart = All(MaxLength(maxNameLength), PersonName)

// FullName checks the two parts of a member's name together. prior is the two as they were, joined.
func FullName(prior string, family, given types.String, at path.Path, familyAttribute, givenAttribute string) diag.Diagnostics {
	whole := family.ValueString() + given.ValueString()
	switch length := utf8.RuneCountInString(whole); {
	case family.IsUnknown() || given.IsUnknown():
	case length == 0:
		return Invalid(at, fmt.Sprintf("It needs a %s or a %s.", familyAttribute, givenAttribute))
	case length > maxNameLength && whole != prior:
		return Invalid(at, fmt.Sprintf("%s and %s have %d characters together, and LINE WORKS takes at most %d.", familyAttribute, givenAttribute, length, maxNameLength))
	}
	return nil
}
