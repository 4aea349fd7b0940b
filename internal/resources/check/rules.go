package check

import (
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"terraform-provider-lineworks/internal/lineworks"
)

// MaxLength counts characters, not bytes.
func MaxLength(most int) Rule {
	return func(value string) string {
		if length := utf8.RuneCountInString(value); length > most {
			return fmt.Sprintf("has %d characters, and LINE WORKS takes at most %d", length, most)
		}
		return ""
	}
}

// OneOf takes the values of an enumeration.
func OneOf(values ...string) Rule {
	return That(func(value string) bool { return slices.Contains(values, value) }, "is not one of "+strings.Join(values, ", "))
}

// That takes the values for which ok holds.
func That(ok func(string) bool, problem string) Rule {
	return func(value string) string {
		if ok(value) {
			return ""
		}
		return problem
	}
}

// Pattern takes the values that match a regular expression.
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

func without(forbidden, advice string) Rule {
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
	Language    = OneOf(lineworks.Languages...)
	ExternalKey = All(MaxLength(100), without(`%\#/?`, `an external key may not hold % \ # / or ?`))
	PersonName  = without(symbolsInNoName, "the only symbols allowed are ! @ & ( ) - _ + [ ] { } , . / # ' ` ^ ~")
	ObjectName  = All(MaxLength(100), without(symbolsInNoName+"#'`^~", "the only symbols allowed are ! @ & ( ) - _ + [ ] { } , . /"))
	Date        = That(parses(time.DateOnly), "is not a date written as YYYY-MM-DD")
	Instant     = That(func(value string) bool { return parses(time.RFC3339)(value) && !strings.ContainsAny(value, ".,") },
		"is not a time written as YYYY-MM-DDThh:mm:ss with an offset, such as 2030-04-01T09:00:00+09:00")
	Phone = All(MaxLength(100), Pattern(`^[+\-*#PTpt()\x{3000}]*[0-9][0-9+\-*#PTpt()\x{3000}]*$`,
		"is not a phone number that LINE WORKS takes: it needs a digit, and may hold only digits and + - * # ( ) P T. Write - for a space"))
	Katakana = That(func(value string) bool { return !strings.ContainsFunc(value, isOtherScript) }, "is not written in katakana")
	URL      = That(func(value string) bool {
		_, err := url.Parse(value)
		return err == nil && !strings.ContainsFunc(value, unicode.IsSpace) && strings.ContainsAny(value, ".:")
	}, "is not a URL")
	// Login takes a group name after the @, which need not have a dot.
	Login = All(SharedAddress,
		Pattern(`^[^@]{2,40}@`, "must have 2 to 40 characters before the @"),
		Pattern(`^[A-Za-z0-9][A-Za-z0-9_-]*(\.[A-Za-z0-9_-]+)*@`,
			"may hold only letters, digits and . - _ before the @, starting with a letter or digit, and no dot last or twice in a row"))
	// SharedAddress is a team's or a group's.
	SharedAddress = All(MaxLength(90), Pattern(`^[^@\s]+@[^@\s]+$`, "is not written as name@domain or name@group"))
	Address       = All(MaxLength(256), Pattern(`^.{1,64}@[^@\s]{1,253}$`, "is not a mail address with at most 64 characters before the @"))
)

// isOtherScript leaves spaces, digits and the long-vowel mark to the server.
func isOtherScript(r rune) bool {
	return unicode.IsLetter(r) && !unicode.In(r, unicode.Katakana, unicode.Common)
}
