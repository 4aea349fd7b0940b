package roster

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// normalizeWord keeps a text's letters and digits, in lower case and standard width, so that spellings of one word compare equal.
func normalizeWord(text string) string {
	if !isASCII(text) {
		text = norm.NFKC.String(text)
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

var (
	requiredMark = regexp.MustCompile(`^(必須|任意|필수|선택|required|optional)|(必須項目|必須|任意|필수|선택|required|optional|readonly)$`)
	// formatNote matches a note on the format of the values, such as YYYYMMDD. Other notes must stay: "Email (spouse)" is not the field "Email".
	formatNote   = regexp.MustCompile(`(y{4}m{1,2}d{1,2}|m{1,2}d{1,2}y{4}|d{1,2}m{1,2}y{4}|西暦|和暦|漢字|한글|[半全]角(英数字?|数字)?|ハイフン(あり|なし)|例.+)$`)
	passwordWord = regexp.MustCompile(`pass(word|wd|code|phrase)|パスワ|ぱすわ|暗証|비밀번호|패스워드|암호|비번|^(初期|仮|ログイン|초기|임시|initial|temp|login)?(pw|pwd|pass|pin)$`)
)

func isPassword(header string) bool {
	// A header of the form custom_properties.<name> is a password only if that is its whole name.
	if name, ok := strings.CutPrefix(header, customPropertyPrefix); ok {
		return normalizeWord(name) == fieldPassword
	}
	return passwordWord.MatchString(requiredMark.ReplaceAllString(normalizeWord(header), ""))
}

// headerLookupForms returns the forms under which a header is looked up: normalized, then without a mark such as 必須 ("required"), then also without a format note.
func headerLookupForms(header string) []string {
	if rest := strings.TrimRight(header, "#＃"); rest != header && rest != "" {
		// Keep the meaning of "#", which normalizing would drop: "Employee #" is a number, and "Employee" a name.
		header = rest + " no"
	}
	marked := normalizeWord(header)
	// ※ starts a footnote in Japanese.
	if note := strings.Index(header, "※"); note > 0 {
		header = header[:note]
	}
	unmarked := requiredMark.ReplaceAllString(normalizeWord(header), "")
	return slices.Compact([]string{marked, unmarked, formatNote.ReplaceAllString(unmarked, "")})
}
