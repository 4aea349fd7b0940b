package roster

import (
	"errors"
	"regexp"
	"strings"
)

func isEmailAddress(text string) bool {
	local, domain, _ := strings.Cut(text, "@")
	return local != "" && domain != "" && !strings.Contains(domain, "@") && !strings.ContainsAny(text, " \t\r\n\f,;<>()\"")
}

// emailParser returns a parser for a mail address. With a domain, the part before the @ is enough.
func emailParser(domain string) cellParser {
	domain = strings.TrimPrefix(strings.ToLower(trim(toHalfWidth(domain))), "@")
	return func(text string) (string, error) {
		text = strings.TrimPrefix(strings.ToLower(trim(toHalfWidth(text))), "mailto:")
		if !strings.Contains(text, "@") {
			switch {
			case isScientificNotation(text):
				return "", errScientific
			case isEmptyOrDashes(text):
				return "", nil
			case domain == "":
				return "", errNoDomain
			case !isASCII(text):
				return "", errNotAddress
			}
			text += "@" + domain
		}
		if !isEmailAddress(text) {
			return "", errNotAddress
		}
		return text, nil
	}
}

var (
	errNotAddress      = errors.New("this is not one mail address")
	errNoDomain        = errors.New("the address has no @. Write it whole, or set `email_domain`")
	parseCompleteEmail = emailParser("")
)

// parsePrivateEmail reads a personal mail address. Unlike a login, it must be complete: the company's domain is never added.
func parsePrivateEmail(text string) (string, error) {
	value, err := parseCompleteEmail(text)
	if errors.Is(err, errNoDomain) {
		err = errNotAddress
	}
	return value, err
}

var (
	phoneGap   = regexp.MustCompile(`\s*-\s*|\s+`)
	phoneShape = regexp.MustCompile(`^[+\-*#PTpt()]*[0-9][0-9+\-*#PTpt()]*$`)
)

func parsePhoneNumber(text string) (string, error) {
	text = trimZeroDecimals(trim(toHalfWidth(text)))
	switch {
	case isEmptyOrDashes(text):
		return "", nil
	case isScientificNotation(text):
		return "", errScientific
	case strings.ContainsAny(text, "\r\n"):
		return "", errors.New("the cell has several lines, and takes one phone number")
	// Several dots are separators. A single one may be a decimal point, and is refused below.
	case strings.Count(text, ".") > 1:
		text = strings.ReplaceAll(text, ".", "-")
	}
	if strings.ContainsAny(text, " \t") {
		text = phoneGap.ReplaceAllString(text, "-")
	}
	if !phoneShape.MatchString(text) {
		return "", errors.New("this is not a phone number: it needs a digit, and may hold only digits, spaces and + - * # ( ) P T")
	}
	return text, nil
}

// lacksLeadingZero reports whether a Japanese or Korean phone number seems to have lost its leading 0 by being stored as a number.
func lacksLeadingZero(number string) bool {
	return isDigits(number) && number[0] != '0' && (len(number) == 9 || len(number) == 10)
}

var countryShape = regexp.MustCompile(`^(?:\D*\()?\+?([1-9]\d{0,3})\)?$`)

func parseCountryCode(text string) (string, error) {
	if m := countryShape.FindStringSubmatch(toHalfWidth(text)); m != nil {
		return "+" + m[1], nil
	}
	return "", errors.New("this is not a country code such as +81")
}

// locales maps each of the space-separated spellings to its locale. normalizeWordOrKeepSymbol makes the look-up ignore case, width and punctuation.
var locales = indexBySpelling(map[string]string{
	"ja_JP": "ja_JP ja jp jpn japanese 日本語 일본어 日语",
	"ko_KR": "ko_KR ko kr kor korean 韓国語 한국어 韩语",
	"en_US": "en_US en eng english english(US) 英語 영어 英语",
	"zh_CN": "zh_CN zh-Hans chinese(simplified) simplified-chinese 中国語(簡体字) 中国語(簡体) 簡体字 簡体中文 简体中文 中文(简体) 중국어(간체)",
	"zh_TW": "zh_TW zh-Hant chinese(traditional) traditional-chinese 中国語(繁体字) 中国語(繁体) 繁体字 繁体中文 繁體中文 中文(繁體) 중국어(번체)",
})

func parseLocale(text string) (string, error) {
	// An export from cybozu.com, another vendor's groupware, has this for someone who has chosen no language.
	if text == "auto" {
		return "", nil
	}
	if value, ok := locales[normalizeWordOrKeepSymbol(text)]; ok {
		return value, nil
	}
	return "", errors.New("this is not a language of LINE WORKS: Japanese (ja_JP), Korean (ko_KR), English (en_US), Simplified Chinese (zh_CN) or Traditional Chinese (zh_TW)")
}

var yesNoWords = indexBySpelling(map[bool]string{
	true:  "true yes y 1 ○ 〇 ◯ ● ◎ ✓ ✔ o はい 有 あり 該当 예 네 여 유 ☑ レ t",
	false: "false no n 0 × ✕ - いいえ 無 なし 非該当 아니오 아니요 부 무 ✗ ☐ f",
})

var errNotYesOrNo = errors.New("this is neither yes nor no. Write true or false")

var messengerProtocols = indexBySpelling(map[string]string{
	"LINE": "line ライン 라인", "FACEBOOK": "facebook フェイスブック 페이스북", "X": "x", "TWITTER": "twitter ツイッター 트위터", "CUSTOM": "custom",
})
