package roster

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// numberFormat is an Excel format code, split at its semicolons. Without conditions, the sections are for positive
// numbers, negative numbers, zero and text. nil is the General format.
//
// It is applied because a code or a phone number is often stored as a number, and gets its leading zeros, prefix and hyphens from the format.
type numberFormat []formatSection

type formatSection struct {
	// operator and operand are a condition such as [<=9999999]. operator is "" if there is none.
	operator string
	operand  float64
	isDate   bool
	// isForText is true if the section has an @.
	isForText bool
	// isQuantity is true if the section has a thousands separator, decimals, an exponent, a percent sign or a time.
	// Such a number is read as it is stored.
	isQuantity bool
	parts      []formatPart
}

// formatPart is literal text, or a placeholder: '0', '#' or '?' for one digit, or wholeValuePlaceholder for @ and General.
type formatPart struct {
	placeholder byte
	literal     string
}

const wholeValuePlaceholder = '@'

var (
	formatToken     = regexp.MustCompile(`(?i)"[^"]*"|\[[^\]]*\]|[\\!_*].|general|g/標準|g/표준|e[+-]|.`)
	formatCondition = regexp.MustCompile(`^\[(<=|>=|<>|<|>|=)\s*(-?[\d.]+)\]$`)
)

func parseFormat(code string) numberFormat {
	// Excel limits a format code to 255 characters, so these only bound the work for a damaged file.
	const maxTokens, maxBytes = 255, 1024
	if code == "" || len(code) > maxBytes {
		return nil
	}
	format := numberFormat{{}}
	for _, token := range formatToken.FindAllString(code, maxTokens) {
		if token == ";" {
			format = append(format, formatSection{})
		} else {
			format[len(format)-1].addToken(token)
		}
	}
	return format
}

func (s *formatSection) addToken(token string) {
	switch lower := strings.ToLower(token); {
	case token[0] == '[':
		// Other brackets give a colour or a locale.
		if m := formatCondition.FindStringSubmatch(token); m != nil {
			s.operator = m[1]
			s.operand, _ = strconv.ParseFloat(m[2], 64)
		}
	case token[0] == '_' || token[0] == '*':
		// These only pad the cell.
	case token[0] == '"':
		s.parts = append(s.parts, formatPart{literal: strings.Trim(token, `"`)})
	case token[0] == '\\' || token[0] == '!':
		// Both escape the next character. Japanese Excel writes ! for the backslash.
		s.parts = append(s.parts, formatPart{literal: token[1:]})
	case token == "0" || token == "#" || token == "?":
		s.parts = append(s.parts, formatPart{placeholder: token[0]})
	case token == "@" || lower == "general" || strings.HasPrefix(lower, "g/"):
		s.isForText = s.isForText || token == "@"
		s.parts = append(s.parts, formatPart{placeholder: wholeValuePlaceholder})
	case lower == "y" || lower == "d" || lower == "e":
		// A lone e is the year of an era. m does not count, since it may be minutes.
		s.isDate = true
	case strings.ContainsAny(lower[:1], ",.%/ehms"):
		s.isQuantity = true
	default:
		s.parts = append(s.parts, formatPart{literal: token})
	}
}

// sectionFor returns the section that shows a number that is not negative.
func (f numberFormat) sectionFor(n float64) formatSection {
	hasConditions := slices.ContainsFunc(f, func(s formatSection) bool { return s.operator != "" })
	if !hasConditions && n == 0 && len(f) > 2 {
		return f[2]
	}
	for i, s := range f {
		switch {
		case s.operator == "" && hasConditions && i == 1 && len(f) > 2:
			// The second of three sections is still the one for negative numbers.
		case s.operator == "", n < s.operand && strings.Contains(s.operator, "<"),
			n > s.operand && strings.Contains(s.operator, ">"), n == s.operand && strings.Contains(s.operator, "="):
			return s
		}
	}
	return formatSection{parts: []formatPart{{placeholder: wholeValuePlaceholder}}}
}

// display returns a stored number as the sheet shows it, except that dates are YYYY-MM-DD and quantities are plain numbers.
// It returns "" for a zero that the format hides. Any other number that the format hides is returned plain.
func (f numberFormat) display(stored string, uses1904Dates bool) string {
	n, err := strconv.ParseFloat(strings.TrimSpace(stored), 64)
	if err != nil {
		return stored
	}
	section := f.sectionFor(max(n, 0))
	switch {
	case section.isDate && n >= 1 && n <= maxExcelSerial:
		return strings.TrimSuffix(fromExcelSerial(n, uses1904Dates).Format(time.DateTime), " 00:00:00")
	case math.Abs(n) >= 1e15:
		// Excel has dropped the digits past the fifteenth. Codes and phone numbers in scientific notation are refused later.
		return strconv.FormatFloat(n, 'E', -1, 64)
	case n != math.Trunc(n):
		return strconv.FormatFloat(n, 'g', 15, 64)
	}
	digits := strconv.FormatFloat(n, 'f', 0, 64)
	if n < 0 || section.isDate {
		return digits
	}
	shown := section.fillPlaceholders(digits)
	switch {
	case n == 0 && (isEmptyOrDashes(shown) || section.hasDigitPlaceholder() && !strings.Contains(shown, "0")):
		return ""
	case section.isQuantity || trim(shown) == "":
		return digits
	}
	return shown
}

func (p formatPart) isDigit() bool {
	return p.placeholder != 0 && p.placeholder != wholeValuePlaceholder
}

func (s formatSection) hasDigitPlaceholder() bool {
	return slices.ContainsFunc(s.parts, formatPart.isDigit)
}

// fillPlaceholders puts a value into the placeholders from the right. The first digit placeholder takes all digits that are left over.
func (s formatSection) fillPlaceholders(value string) string {
	if len(s.parts) == 1 && s.parts[0].placeholder == wholeValuePlaceholder {
		return value
	}
	first, digits := slices.IndexFunc(s.parts, formatPart.isDigit), strings.TrimLeft(value, "0")
	shown := make([]string, len(s.parts))
	for i, part := range slices.Backward(s.parts) {
		switch {
		case part.placeholder == 0:
			shown[i] = part.literal
		case part.placeholder == wholeValuePlaceholder:
			shown[i] = value
		case digits == "" && part.placeholder == '0':
			shown[i] = "0"
		case digits == "" || i == first:
			shown[i] = digits
		default:
			digits, shown[i] = digits[:len(digits)-1], digits[len(digits)-1:]
		}
	}
	return strings.Join(shown, "")
}

// displayText adds what a format such as "E-"@ puts before a text. What it puts after one, such as the honorific in @"様", is decoration and is left out.
func (f numberFormat) displayText(text string) string {
	if len(f) == 0 || !f[len(f)-1].isForText || text == "" {
		return text
	}
	parts := f[len(f)-1].parts
	at := slices.Index(parts, formatPart{placeholder: wholeValuePlaceholder})
	return formatSection{parts: parts[:at+1]}.fillPlaceholders(text)
}

// maxExcelSerial is 9999-12-31 as Excel counts days.
const maxExcelSerial = 2958465

// fromExcelSerial converts Excel's count of days, which starts in 1900 or, in workbooks from old Macs, in 1904.
func fromExcelSerial(serial float64, uses1904Dates bool) time.Time {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	switch {
	case uses1904Dates:
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	case serial < 61:
		// Excel counts 29 February 1900, a day that did not exist, so earlier serial numbers are off by one.
		serial++
	}
	days, fraction := math.Modf(serial)
	return epoch.AddDate(0, 0, int(days)).Add(time.Duration(math.Round(fraction*86400)) * time.Second)
}
