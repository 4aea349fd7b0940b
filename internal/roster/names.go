package roster

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var errCannotSplitName = errors.New(`the name does not show where the family name ends. Put one space between the two names, write "Family, Given", or use two columns`)

// splitName returns the family name and the given name. The family name is first before a comma and in Japanese and Korean script.
func splitName(full string) (last, first string, err error) {
	if parts := splitAtCommas(full); len(parts) > 1 {
		if last, first = trim(parts[0]), trim(parts[1]); len(parts) > 2 || last == "" || first == "" || isNameSuffix(first) {
			return "", "", errCannotSplitName
		}
		return last, first, nil
	}
	parts := strings.Fields(full)
	isEastAsian := !isASCII(full) && strings.ContainsFunc(full, func(r rune) bool {
		return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul)
	})
	switch {
	case len(parts) == 1:
		return splitKorean(parts[0])
	case isEastAsian && len(parts) == 2:
		return parts[0], parts[1], nil
	case isEastAsian || len(parts) == 0:
		return "", "", errCannotSplitName
	}
	return splitWestern(parts)
}

func splitAtCommas(name string) []string {
	if !containsAny(name, nameCommas) {
		return nil
	}
	return strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune(nameCommas, r) })
}

const nameCommas = ",，、"

func isNameSuffix(part string) bool {
	return slices.Contains([]string{"jr", "sr", "ii", "iii", "phd"}, normalizeWord(part))
}

// surnameParticles belong to the family name that follows them.
var surnameParticles = strings.Fields("van von de del della der den di da dos du la le ten ter")

func splitWestern(parts []string) (last, first string, err error) {
	end := len(parts) - 1
	isCapitals := func(part string) bool { return part == strings.ToUpper(part) && !strings.Contains(part, ".") }
	switch {
	case isNameSuffix(parts[end]):
		return "", "", errCannotSplitName
	case end == 1 && isCapitals(parts[0]) && !isCapitals(parts[1]):
		// Capitals mark a family name, as in YAMADA Taro, but two capital letters may be initials.
		if len([]rune(parts[0])) <= 2 {
			return "", "", errCannotSplitName
		}
		return parts[0], parts[1], nil
	// Nothing but particles, if anything, is between the first and the last word: Ludwig van Beethoven.
	case !slices.ContainsFunc(parts[1:end], func(part string) bool { return !slices.Contains(surnameParticles, part) }):
		return strings.Join(parts[1:], " "), parts[0], nil
	// A middle initial goes with the given name.
	case end == 2 && len([]rune(strings.TrimSuffix(parts[1], "."))) == 1 && unicode.IsUpper([]rune(parts[1])[0]):
		return parts[2], parts[0] + " " + parts[1], nil
	}
	return "", "", errCannotSplitName
}

var (
	// A Korean name that starts with one of these has it as its family name.
	twoSyllableSurnames = strings.Fields("남궁 제갈 독고 사공")
	// These may also be a one-syllable family name and the start of a given name: 황보라 is 황 보라 or 황보 라.
	ambiguousSurnames = strings.Fields("황보 선우 서문 동방")
)

const commonSurnames = "김이박최정강조윤장임한오서신권황안송류전홍고문양손배백허유남심노"

func isNotHangulSyllable(r rune) bool { return r < '가' || r > '힣' }

func splitKorean(full string) (last, first string, err error) {
	syllables := []rune(norm.NFC.String(full))
	if len(syllables) < 2 || slices.ContainsFunc(syllables, isNotHangulSyllable) {
		return "", "", errCannotSplitName
	}
	firstTwo, n := string(syllables[:2]), len(syllables)
	isTwoSyllable, mayBeTwoSyllable := slices.Contains(twoSyllableSurnames, firstTwo), slices.Contains(ambiguousSurnames, firstTwo)
	switch {
	case isTwoSyllable && (n == 3 || n == 4) || mayBeTwoSyllable && n == 4:
		return firstTwo, string(syllables[2:]), nil
	// At any other length, a name that may start with a two-syllable family name is not split.
	case isTwoSyllable || mayBeTwoSyllable:
	case n <= 3, n == 4 && strings.ContainsRune(commonSurnames, syllables[0]) && !strings.ContainsRune(commonSurnames, syllables[1]):
		return string(syllables[:1]), string(syllables[1:]), nil
	}
	return "", "", errCannotSplitName
}
