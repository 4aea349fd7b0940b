package sandbox

import (
	"encoding/json"
	"fmt"
	"math"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // Time zones must be known on a machine that has no database of them.
	"unicode"
	"unicode/utf8"
)

const (
	unlimited = math.MaxInt

	namePunctuation       = "!@&()-_+[]{},./"
	personNamePunctuation = namePunctuation + "#'`^~"
)

var languages = []string{"ja_JP", "ko_KR", "en_US", "zh_CN", "zh_TW"}

var (
	languageCode    = oneOf(languages...)
	anyText         = textUpTo(unlimited)
	externalKeyText = textUpTo(100, matching(`^[^%\\#/?]*$`, `cannot hold % \ # / or ?`))
	nameText        = textUpTo(100, notEmpty, punctuatedBy(namePunctuation))
	phoneNumber     = textUpTo(100, matching(`[0-9]`, "must hold a digit"),
		matching(`^[0-9+\-*#PTpt()\x{3000}]*$`, "may hold only digits and + - * # ( ) P T"))
	dateRule      = textUpTo(len(time.DateOnly), inLayout(time.DateOnly, "YYYY-MM-DD"))
	dateTimeRule  = textUpTo(25, inLayout(time.RFC3339, "YYYY-MM-DDThh:mm:ssTZD")) // 25 is the length with an offset such as +09:00.
	int32Number   = integerBetween(math.MinInt32, math.MaxInt32)
	positiveInt32 = integerBetween(1, math.MaxInt32)
)

// translatedNamesUpTo is the field for a name in other languages, each of at most limit characters.
func translatedNamesUpTo(limit int) field {
	entry := schema{"language": required(languageCode), "name": required(textUpTo(limit, notEmpty))}
	return optionalWithDefault(arrayDistinctBy("language", unlimited, objectOf(entry)), jsonArray{})
}

// textCheck returns what is wrong with a text, or "". c is the API call that sent it.
type textCheck func(c *call, s string) (problem string)

// textUpTo is the rule for a string of at most limit characters (not bytes) that passes the checks.
func textUpTo(limit int, checks ...textCheck) rule {
	return func(in ruleInput) (jsonValue, error) {
		s, ok := in.sent.(string)
		if !ok {
			return nil, invalidError(in.path, "must be a string")
		}
		if utf8.RuneCountInString(s) > limit {
			return nil, tooLargeError(in.path, limit, "characters")
		}
		for _, check := range checks {
			if problem := check(in.call, s); problem != "" {
				return nil, invalidError(in.path, problem)
			}
		}
		return s, nil
	}
}

func satisfying(ok func(string) bool, problem string) textCheck {
	return func(_ *call, s string) string {
		if ok(s) {
			return ""
		}
		return problem
	}
}

func matching(pattern, problem string) textCheck {
	return satisfying(regexp.MustCompile(pattern).MatchString, problem)
}

func inLayout(layout, description string) textCheck {
	return satisfying(func(s string) bool {
		_, err := time.Parse(layout, s)
		return err == nil
	}, "must have the form "+description)
}

// punctuatedBy refuses any punctuation that is not in allowed. It checks only ASCII, since LINE WORKS does not document the rule for other characters.
func punctuatedBy(allowed string) textCheck {
	special := func(r rune) bool {
		return r <= unicode.MaxASCII && r != ' ' && !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(allowed, r)
	}
	return satisfying(func(s string) bool { return !strings.ContainsFunc(s, special) },
		"may hold no special characters but "+allowed)
}

var (
	notEmpty = satisfying(func(s string) bool { return s != "" }, "cannot be empty")

	knownTimeZone = satisfying(func(s string) bool {
		_, err := time.LoadLocation(s)
		return err == nil && s != "" && s != "Local"
	}, "is not a known time zone")

	validURL = satisfying(func(s string) bool {
		parsed, err := url.Parse(s)
		return err == nil && parsed.Scheme != "" && parsed.Host != ""
	}, "is not a valid URL")

	fullWidthKatakana = matching(`^[\x{30A0}-\x{30FF}]*$`, "may hold only full-width katakana")
	anyKatakana       = matching(`^[\x{30A0}-\x{30FF}\x{FF65}-\x{FF9F}\x{3000} ]*$`, "may hold only katakana")
)

func katakana(c *call, s string) string {
	if c.behaviour.StrictKatakana {
		return fullWidthKatakana(c, s)
	}
	return anyKatakana(c, s)
}

func oneOf(allowed ...string) rule {
	return textUpTo(unlimited, satisfying(func(s string) bool { return slices.Contains(allowed, s) },
		"must be one of "+strings.Join(allowed, ", ")))
}

func boolean(in ruleInput) (jsonValue, error) {
	if _, ok := in.sent.(bool); !ok {
		return nil, invalidError(in.path, "must be true or false")
	}
	return in.sent, nil
}

func integerBetween(least, most int64) rule {
	return func(in ruleInput) (jsonValue, error) {
		n, err := asOrZero[json.Number](in.sent).Int64()
		if err != nil || n < least || n > most {
			return nil, invalidError(in.path, fmt.Sprintf("must be a whole number from %d to %d", least, most))
		}
		return in.sent, nil
	}
}

// timestamp parses a stored time. It returns false for one that is unset.
func (o Object) timestamp(key string) (time.Time, bool) {
	t, err := time.Parse(time.RFC3339, o.text(key))
	return t, err == nil
}
