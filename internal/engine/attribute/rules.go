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

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// MaxLength counts characters, not bytes.
func MaxLength(most int) validate.Rule {
	return func(value string) string {
		if length := utf8.RuneCountInString(value); length > most {
			return fmt.Sprintf("has %d characters, and LINE WORKS takes at most %d", length, most)
		}
		return ""
	}
}

// CheckCount refuses a list with more than most entries.
func CheckCount(entries, most int, at path.Path) diag.Diagnostics {
	if entries <= most {
		return nil
	}
	return validate.Invalid(at, fmt.Sprintf("It has %d entries, and LINE WORKS takes at most %d.", entries, most))
}

func without(forbidden, advice string) validate.Rule {
	return func(value string) string {
		if i := strings.IndexAny(value, forbidden); i >= 0 {
			return fmt.Sprintf("contains %c; %s", value[i], advice)
		}
		return ""
	}
}

func parses(layout string) func(string) bool {
	return func(value string) bool {
		_, err := time.Parse(layout, value)
		return err == nil
	}
}

// The vendor lists the ASCII symbols that a name may hold, and says nothing of others such as "・".
const symbolsInNoName = `"$%*:;<=>?\|`

// The rules that several attributes share.
var (
	LanguageRule    = validate.OneOf(lineworks.Languages...)
	ExternalKeyRule = validate.All(MaxLength(100), without(`%\#/?`, `an external key may not hold % \ # / or ?`))
	PersonNameRule  = without(symbolsInNoName, "the only symbols allowed are ! @ & ( ) - _ + [ ] { } , . / # ' ` ^ ~")
	ObjectNameRule  = validate.All(MaxLength(100), without(symbolsInNoName+"#'`^~", "the only symbols allowed are ! @ & ( ) - _ + [ ] { } , . /"))
	DateRule        = validate.That(parses(time.DateOnly), "is not a date written as YYYY-MM-DD")
	InstantRule     = validate.That(func(value string) bool { return parses(time.RFC3339)(value) && !strings.ContainsAny(value, ".,") },
		"is not a time written as YYYY-MM-DDThh:mm:ss with an offset, such as 2030-04-01T09:00:00+09:00")
	PhoneRule = validate.All(MaxLength(100), validate.Pattern(`^[+\-*#PTpt()\x{3000}]*[0-9][0-9+\-*#PTpt()\x{3000}]*$`,
		"is not a phone number that LINE WORKS takes: it needs a digit, and may hold only digits and + - * # ( ) P T. Write - for a space"))
	KatakanaRule = validate.That(func(value string) bool { return !strings.ContainsFunc(value, isOtherScript) }, "is not written in katakana")
	URLRule      = validate.That(func(value string) bool {
		_, err := url.Parse(value)
		return err == nil && !strings.ContainsFunc(value, unicode.IsSpace) && strings.ContainsAny(value, ".:")
	}, "is not a URL")
	// LoginRule takes a group name after the @, which need not have a dot.
	LoginRule = validate.All(SharedAddressRule,
		validate.Pattern(`^[^@]{2,40}@`, "must have 2 to 40 characters before the @"),
		validate.Pattern(`^[A-Za-z0-9][A-Za-z0-9_-]*(\.[A-Za-z0-9_-]+)*@`,
			"may hold only letters, digits and . - _ before the @, starting with a letter or digit, and no dot last or twice in a row"))
	// SharedAddressRule is a team's or a group's.
	SharedAddressRule = validate.All(MaxLength(90), validate.Pattern(`^[^@\s]+@[^@\s]+$`, "is not written as name@domain or name@group"))
	AddressRule       = validate.All(MaxLength(256), validate.Pattern(`^.{1,64}@[^@\s]{1,253}$`, "is not a mail address with at most 64 characters before the @"))
)

// isOtherScript leaves spaces, digits and the long-vowel mark to the server.
func isOtherScript(r rune) bool {
	return unicode.IsLetter(r) && !unicode.In(r, unicode.Katakana, unicode.Common)
}
