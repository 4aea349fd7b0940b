package roster

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

func isInvisible(r rune) bool { return r == '\ufeff' || r == '\u200b' || r == '\u2060' }

func trim(text string) string {
	if isVisibleASCII := func(b byte) bool { return b > ' ' && b < utf8.RuneSelf }; text == "" || isVisibleASCII(text[0]) && isVisibleASCII(text[len(text)-1]) {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || isInvisible(r) })
}

var (
	errorValue     = regexp.MustCompile(`^#(N/A|NAME\?|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN)!|GETTING_DATA|#{3,})$`)
	errUndecodable = errors.New("the cell has bytes that are not text in the file's encoding. Set `encoding`, or type the cell again and save the file as UTF-8")
)

// unescapeAndCheckCell returns a cell without the escaping that keeps a spreadsheet from altering it, such as a leading apostrophe.
// It refuses an error value, a formula without a result, and undecodable text.
func unescapeAndCheckCell(cell string) (string, error) {
	switch {
	case cell == uncalculatedFormula:
		return "", errors.New("the formula was saved without its result. Open the workbook in Excel and save it")
	case strings.HasPrefix(cell, "#") && errorValue.MatchString(cell):
		return "", errors.New("the cell holds a spreadsheet's error in place of a value")
	case strings.ContainsRune(cell, utf8.RuneError):
		return "", errUndecodable
	case strings.ContainsFunc(cell, func(r rune) bool { return unicode.IsControl(r) && !strings.ContainsRune("\t\r\n", r) }):
		return "", errors.New("the cell holds a control character. Remove it, or check `encoding`")
	case hasEscapingApostrophe(cell):
		cell = cell[1:]
	case len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.IndexByte(cell[2:], '"') == len(cell)-3:
		// Some exports keep leading zeros as ="0001".
		cell = trim(cell[2 : len(cell)-1])
	}
	return strings.ReplaceAll(cell, "\r\n", "\n"), nil
}

var errDittoMark = errors.New("the cell is a ditto mark, whose meaning changes when the rows are sorted. Write the value itself")

func isDittoMark(text string) bool {
	return dittoMarks[text] || slices.ContainsFunc(dittoWords, func(word string) bool { return len(word) == len(text) && strings.EqualFold(word, text) })
}

var dittoMarks = map[string]bool{
	"〃": true, "″": true, "々": true, "仝": true, "同上": true, "同左": true, "上に同じ": true, "上と同じ": true, "↑": true, "상동": true, "위와 같음": true, "위와 동일": true,
	`"`: true, "”": true, "“": true, "＂": true, `-"-`: true,
}

var dittoWords = []string{"ditto", "same as above", "as above", "-do-"}

// meansNone recognises what people write in place of leaving a cell empty.
func meansNone(text string) bool {
	return isEmptyOrDashes(text) || slices.Contains([]string{"na", "none", "null", "なし", "無し", "無", "該当なし", "없음", "해당없음"}, normalizeWord(text))
}

func parseVerbatim(text string) (string, error) { return text, nil }

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// containsAny is like strings.ContainsAny, but several times faster when characters is short and not all ASCII.
func containsAny(text, characters string) bool {
	for i, r := range characters {
		if strings.IndexByte(text, characters[i]) >= 0 && strings.ContainsRune(text, r) {
			return true
		}
	}
	return false
}

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// toHalfWidth turns full-width forms and what looks like a hyphen into ASCII. It is not for names.
func toHalfWidth(text string) string {
	if isASCII(text) || !strings.ContainsFunc(text, func(r rune) bool { return !isUnchangedByNormalizing(r) }) {
		return text
	}
	return strings.Map(plainPunctuation, width.Fold.String(text))
}

// isUnchangedByNormalizing reports whether a character is ASCII, a common kanji or a Hangul syllable. Text of only those needs no conversion.
func isUnchangedByNormalizing(r rune) bool {
	return r < utf8.RuneSelf || r >= '一' && r <= '鿿' || r >= '가' && r <= '힣'
}

// plainPunctuation maps what looks like a hyphen to '-', any space to ' ', and an invisible character to -1, which strings.Map drops.
func plainPunctuation(r rune) rune {
	switch {
	case isUnchangedByNormalizing(r):
	case unicode.Is(unicode.Pd, r) && r != '〜' || strings.ContainsRune("−ーｰ─━ㅡ", r):
		return '-'
	case unicode.Is(unicode.Cf, r):
		return -1
	case unicode.IsSpace(r):
		return ' '
	}
	return r
}

// isEmptyOrDashes recognises a cell without a value, since people type a dash for "none".
func isEmptyOrDashes(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		r = plainPunctuation(r)
		return r != '-' && r != ' ' && r != -1
	})
}

var (
	scientificNotation = regexp.MustCompile(`^\d(\.\d+[eE]\+?|[eE]\+|,\d+[eE]\+)\d+$`)
	errScientific      = errors.New("a spreadsheet has turned this into scientific notation, and digits are lost. Format the column as text and enter it again")
)

// parseCode reads a code, turning full-width characters into ASCII. A text with other characters may be a name, and stays as it is.
func parseCode(text string) (string, error) {
	if halfWidth := trim(toHalfWidth(text)); isASCII(halfWidth) {
		text = halfWidth
	}
	if isScientificNotation(text) {
		return "", errScientific
	}
	return text, nil
}

func isScientificNotation(text string) bool {
	return strings.ContainsAny(text, "eE") && scientificNotation.MatchString(text)
}

var pointZero = regexp.MustCompile(`^\d+\.0+$`)

// trimZeroDecimals undoes an export that wrote whole numbers as 12.0.
func trimZeroDecimals(text string) string {
	if strings.HasSuffix(text, "0") && pointZero.MatchString(text) {
		text, _, _ = strings.Cut(text, ".")
	}
	return text
}

func parseNumericCode(text string) (string, error) { return parseCode(trimZeroDecimals(text)) }

// parseCodeOrName converts a full-width number to ASCII, and leaves other text as it is: full-width letters such as ＩＴ may be a team's name.
func parseCodeOrName(text string) (string, error) {
	if halfWidth := toHalfWidth(text); isDigits(halfWidth) || isScientificNotation(text) {
		return parseCode(halfWidth)
	}
	return text, nil
}

// splitEntries splits a cell at semicolons and line breaks. It keeps empty entries, since those of teams and positions are matched by index.
func splitEntries(text string) []string {
	if text == "" {
		return nil
	}
	if !containsAny(text, ";；\n") {
		return []string{trim(text)}
	}
	parts := strings.Split(entrySeparators.Replace(text), ";")
	for i := range parts {
		parts[i] = trim(parts[i])
	}
	return parts
}

var entrySeparators = strings.NewReplacer(";\n", ";", "；", ";", "\n", ";")

// toKatakana converts a phonetic name to full-width katakana.
func toKatakana(text string) (string, error) {
	return norm.NFC.String(strings.Map(func(r rune) rune {
		switch {
		case r >= 'ぁ' && r <= 'ゖ' || r == 'ゝ' || r == 'ゞ':
			return r + 'ァ' - 'ぁ'
		case r == '゛' || r == 'ﾞ':
			// This and U+309A are the combining voicing marks, which NFC joins to the kana before them.
			return '\u3099'
		case r == '゜' || r == 'ﾟ':
			return '\u309a'
		case r >= '｡' && r <= 'ﾝ':
			return width.LookupRune(r).Wide()
		}
		return r
	}, restoreLongVowels(text))), nil
}

var hyphenAfterKana = regexp.MustCompile(`([ぁ-ゖァ-ヺｦ-ﾟ])[-－‐―−]`)

// restoreLongVowels replaces the hyphen that half-width systems write for ー.
func restoreLongVowels(text string) string {
	if !strings.ContainsAny(text, "-－‐―−") {
		return text
	}
	return hyphenAfterKana.ReplaceAllString(text, "${1}ー")
}

// indexBySpelling takes each value's spellings, separated by spaces, and returns a map from each normalized spelling to its value.
func indexBySpelling[V comparable](spellings map[V]string) map[string]V {
	table := map[string]V{}
	for value, list := range spellings {
		for spelling := range strings.FieldsSeq(list) {
			table[normalizeWordOrKeepSymbol(spelling)] = value
		}
	}
	return table
}

// normalizeWordOrKeepSymbol keeps a text's letters and digits, in lower case and standard width (normalizeWord). A text that is only a symbol, such as ○, is kept.
func normalizeWordOrKeepSymbol(text string) string {
	if normalized := normalizeWord(text); normalized != "" {
		return normalized
	}
	return toHalfWidth(text)
}
