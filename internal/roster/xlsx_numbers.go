package roster

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// numberFormat is what matters of a cell's format: whether the number is a date, or a code with zeros before it.
type numberFormat struct {
	date bool
	// mask has a digit's place as 0, and other characters as they are shown.
	mask []rune
}

type stylesXML struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

func (w *workbook) readFormats(part string) error {
	styles, err := unmarshal[stylesXML](w, part)
	custom := map[int]numberFormat{}
	for _, f := range styles.Formats {
		custom[f.ID] = parseFormat(f.Code)
	}
	w.formats = nil
	for _, s := range styles.Styles {
		format, ok := custom[s.Format]
		if id := s.Format; !ok {
			// The built-in dates, with those of East Asian editions.
			format.date = id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id >= 34 && id <= 36 || id >= 50 && id <= 58
		}
		w.formats = append(w.formats, format)
	}
	return err
}

var formatToken = regexp.MustCompile(`(?i)"[^"]*"|\[[^\]]*\]|[\\_*].|general|g/標準|g/표준|e[+-]|.`)

func parseFormat(code string) numberFormat {
	const longest = 255
	var mask []rune
	plain := true
	for _, token := range formatToken.FindAllString(code, longest) {
		if token == ";" {
			break
		}
		switch {
		case len(token) == 1 && strings.ContainsAny(token, "ydeYDE"):
			return numberFormat{date: true}
		case token == "0":
			mask = append(mask, 0)
		case token[0] == '"' || token[0] == '\\':
			mask = append(mask, []rune(strings.Trim(token, `"\`))...)
		case len(token) == 1 && strings.ContainsAny(token, "-+() "):
			mask = append(mask, rune(token[0]))
		case !strings.ContainsAny(token[:1], "[_*#"):
			plain = false
		}
	}
	if !plain || len(mask) > longest || strings.Count(string(mask), "\x00") < 2 {
		return numberFormat{}
	}
	return numberFormat{mask: mask}
}

// display spells a stored number as the readers of values expect it.
func (f numberFormat) display(stored string, from1904 bool) string {
	n, err := strconv.ParseFloat(strings.TrimSpace(stored), 64)
	switch {
	case err != nil:
		return stored
	case f.date && n >= 1 && n <= lastSerial:
		return strings.TrimSuffix(fromSerial(n, from1904).Format(time.DateTime), " 00:00:00")
	case math.Abs(n) >= 1e15:
		// Excel has dropped the digits past the fifteenth, and this spelling is refused where they matter.
		return strconv.FormatFloat(n, 'E', -1, 64)
	case n != math.Trunc(n):
		return strconv.FormatFloat(n, 'g', 15, 64)
	case f.mask != nil && n >= 0:
		return f.pad(strconv.FormatFloat(n, 'f', 0, 64))
	default:
		return strconv.FormatFloat(n, 'f', 0, 64)
	}
}

func (f numberFormat) pad(digits string) string {
	places := strings.Count(string(f.mask), "\x00")
	digits = strings.Repeat("0", max(0, places-len(digits))) + digits
	var text strings.Builder
	first := slices.Index(f.mask, 0)
	for i, r := range f.mask {
		if r != 0 {
			text.WriteRune(r)
			continue
		}
		take := 1
		if i == first {
			take += len(digits) - places
		}
		text.WriteString(digits[:take])
		digits = digits[take:]
	}
	return text.String()
}

// lastSerial is 9999-12-31.
const lastSerial = 2958465

func fromSerial(serial float64, from1904 bool) time.Time {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	switch {
	case from1904:
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	case serial < 61:
		// Excel counts a 29 February 1900.
		serial++
	}
	days, fraction := math.Modf(serial)
	return epoch.AddDate(0, 0, int(days)).Add(time.Duration(math.Round(fraction*86400)) * time.Second)
}
