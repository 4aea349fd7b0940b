package attribute

import (
	"fmt"
	"net/url"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// MaxLength counts characters, not bytes.
func MaxLength(limit int) validate.Rule {
	return func(value string) string {
		if length := utf8.RuneCountInString(value); length > limit {
			return fmt.Sprintf("has %d characters, and LINE WORKS takes at most %d", length, limit)
		}
		return ""
	}
}

func CheckCount(entries, limit int, at path.Path) diag.Diagnostics {
	if entries <= limit {
		return nil
	}
	return validate.Invalid(at, fmt.Sprintf("It has %d entries, and LINE WORKS takes at most %d.", entries, limit))
}

func forbidCharacters(forbidden, advice string) validate.Rule {
	return func(value string) string {
		if i := strings.IndexAny(value, forbidden); i >= 0 {
			return fmt.Sprintf("contains %c; %s", value[i], advice)
		}
		return ""
	}
}

// parsesAsTime accepts fractions of a second, after a dot or a comma, as time.Parse does. InstantRule therefore refuses those itself.
func parsesAsTime(layout string) func(string) bool {
	return func(value string) bool {
		_, err := time.Parse(layout, value)
		return err == nil
	}
}

// The vendor lists the ASCII symbols that a name may hold, and says nothing of others such as "・".
const forbiddenInNames = `"$%*:;<=>?\|`

var (
	LanguageRule    = validate.OneOf(lineworks.Languages...)
	ExternalKeyRule = validate.All(MaxLength(lineworks.MaxKeyLength), forbidCharacters(lineworks.ForbiddenInKeys, `an external key may not hold % \ # / or ?`))
	PersonNameRule  = forbidCharacters(forbiddenInNames, "the only symbols allowed are ! @ & ( ) - _ + [ ] { } , . / # ' ` ^ ~")
	ObjectNameRule  = validate.All(MaxLength(100), forbidCharacters(forbiddenInNames+"#'`^~", "the only symbols allowed are ! @ & ( ) - _ + [ ] { } , . /"))
	DateRule        = validate.That(parsesAsTime(time.DateOnly), "is not a date written as YYYY-MM-DD")
	InstantRule     = validate.That(func(value string) bool { return parsesAsTime(time.RFC3339)(value) && !strings.ContainsAny(value, ".,") },
		"is not a time written as YYYY-MM-DDThh:mm:ss with an offset, such as 2030-04-01T09:00:00+09:00")
	PhoneRule = validate.All(MaxLength(100), validate.Pattern(`^[+\-*#PTpt()\x{3000}]*[0-9][0-9+\-*#PTpt()\x{3000}]*$`,
		"is not a phone number that LINE WORKS takes: it needs a digit, and may hold only digits and + - * # ( ) P T. Write - for a space"))
	KatakanaRule = validate.That(func(value string) bool { return !strings.ContainsFunc(value, isNonKatakanaLetter) }, "is not written in katakana")
	URLRule      = validate.That(func(value string) bool {
		_, err := url.Parse(value)
		return err == nil && !strings.ContainsFunc(value, unicode.IsSpace) && strings.ContainsAny(value, ".:")
	}, "is not a URL")
	// LoginRule validates a member's login. The part after the @ may be a LINE WORKS group name instead of a domain, so it needs no dot.
	LoginRule = validate.All(TenantAddressRule,
		validate.Pattern(`^[^@]{2,40}@`, "must have 2 to 40 characters before the @"),
		validate.Pattern(`^[A-Za-z0-9][A-Za-z0-9_-]*(\.[A-Za-z0-9_-]+)*@`,
			"may hold only letters, digits and . - _ before the @, starting with a letter or digit, and no dot last or twice in a row"))
	// TenantAddressRule validates what the addresses of members, teams and groups have in common.
	TenantAddressRule  = validate.All(MaxLength(90), validate.Pattern(`^[^@\s]+@[^@\s]+$`, "is not written as name@domain or name@group"))
	AnyMailAddressRule = validate.All(MaxLength(256), validate.Pattern(`^.{1,64}@[^@\s]{1,253}$`, "is not a mail address with at most 64 characters before the @"))
)

// isNonKatakanaLetter is false for spaces, digits and the long-vowel mark, which are left to the server.
func isNonKatakanaLetter(r rune) bool {
	return unicode.IsLetter(r) && !unicode.In(r, unicode.Katakana, unicode.Common)
}

const maxNameLength = 80

// NamePartRule validates a member's family or given name.
var NamePartRule = validate.All(MaxLength(maxNameLength), PersonNameRule)

// CheckFullName checks that a name is neither empty nor too long. A name that equals priorFullName, the two parts in state joined, may be too long.
func CheckFullName(priorFullName string, family, given types.String, at path.Path, familyAttribute, givenAttribute string) diag.Diagnostics {
	fullName := family.ValueString() + given.ValueString()
	switch length := utf8.RuneCountInString(fullName); {
	case family.IsUnknown() || given.IsUnknown():
	case length == 0:
		return validate.Invalid(at, fmt.Sprintf("It needs a %s or a %s.", familyAttribute, givenAttribute))
	case length > maxNameLength && fullName != priorFullName:
		return validate.Invalid(at, fmt.Sprintf("%s and %s have %d characters together, and LINE WORKS takes at most %d.", familyAttribute, givenAttribute, length, maxNameLength))
	}
	return nil
}
