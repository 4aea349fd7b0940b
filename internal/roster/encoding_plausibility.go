package roster

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/korean"
)

// nonASCIIWord is a run of non-ASCII characters. Decoding with the wrong encoding gives runs that no language has, which is how the encoding is guessed.
type nonASCIIWord struct {
	text               string
	touchesLatinLetter bool
}

func (w nonASCIIWord) length() int { return utf8.RuneCountInString(w.text) }

func (w nonASCIIWord) allRunes(ok func(rune) bool) bool {
	return !strings.ContainsFunc(w.text, func(r rune) bool { return !ok(r) })
}

var outsideASCII = regexp.MustCompile(`[^\x00-\x7f]+`)

// plausibleWordFraction returns the fraction of a text's first words that were decoded without loss and pass the test.
func plausibleWordFraction(text string, isPlausible func(nonASCIIWord) bool) float64 {
	const maxWords = 2000
	isLetter := func(i int) bool { return i >= 0 && i < len(text) && unicode.IsLetter(rune(text[i])) }
	spans := outsideASCII.FindAllStringIndex(text, maxWords)
	count := 0
	for _, s := range spans {
		if w := (nonASCIIWord{text: text[s[0]:s[1]], touchesLatinLetter: isLetter(s[0]-1) || isLetter(s[1])}); hasNoReplacementRune(w) && isPlausible(w) {
			count++
		}
	}
	return float64(count) / float64(max(1, len(spans)))
}

func hasNoReplacementRune(w nonASCIIWord) bool { return !strings.ContainsRune(w.text, utf8.RuneError) }

var (
	halfWidthKana = regexp.MustCompile(`[｡-ﾟ]`)
	// Korean read as CP932 is half-width kana in an order that cannot be spoken.
	pronounceableKana = regexp.MustCompile(`^(([ｷｼﾁﾆﾋﾐﾘﾃ][ﾞﾟ]?[ｬｭｮｪｨ]|[ｳﾌﾄ]ﾞ?[ｧ-ｫ]|[ﾊ-ﾎ]ﾟ|[ｳｶ-ﾄﾊ-ﾎ]ﾞ|[ｱ-ﾜ])[ｰｯﾝ]*[･\x{3000}]?){2,}$`)
)

func isJapanese(w nonASCIIWord) bool {
	if halfWidthKana.MatchString(w.text) {
		return pronounceableKana.MatchString(w.text)
	}
	// A lone kanji inside a Latin word is a Windows-1252 accented letter and the byte after it, decoded as CP932.
	return (!w.touchesLatinLetter || w.length() > 1) && w.allRunes(unicode.IsGraphic)
}

// isKorean accepts only the common syllables, those of KS X 1001. Japanese decoded as CP949 gives the rare ones.
func isKorean(w nonASCIIWord) bool {
	// Go's EUCKR is really CP949. KS X 1001 is the part of it in which every byte is at least 0xa1.
	data, err := korean.EUCKR.NewEncoder().Bytes([]byte(w.text))
	return err == nil && slices.Min(data) >= 0xa1 && (!w.touchesLatinLetter || w.length() > 1) &&
		w.allRunes(func(r rune) bool { return unicode.In(r, unicode.Hangul, unicode.Common) })
}

// isWestern accepts typographic punctuation, and one or two accented letters within a Latin word.
func isWestern(w nonASCIIWord) bool {
	if w.length() == 1 && strings.ContainsAny(w.text, "’–—€£°ºªà\u00a0") {
		return true
	}
	return w.touchesLatinLetter && w.length() <= 2 && w.allRunes(func(r rune) bool { return r >= 'À' && r <= 'ÿ' && unicode.IsLetter(r) || r == 'š' || r == 'œ' })
}
