package roster

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

// JapanTimeZone is UTC+9, the time of Japan and Korea. Neither country has daylight saving time.
var JapanTimeZone = time.FixedZone("", 9*60*60)

// DateInJapan returns the date in [JapanTimeZone] as YYYY-MM-DD.
func DateInJapan(t time.Time) string { return t.In(JapanTimeZone).Format(time.DateOnly) }

const (
	dateSeparator  = `\s*[-/.\s]\s*`
	weekdayPattern = `\s*\((?:[日月火水木金土](?:曜日?)?|[일월화수목금토](?:요일)?|[a-z]{3})\)|\s*(?:[日月火水木金土]曜日|[일월화수목금토]요일)|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+`
)

var (
	weekdayNote         = regexp.MustCompile(weekdayPattern)
	timeOfDay           = regexp.MustCompile(`(?:t|\s+)(午前|午後|오전|오후)?\s*(\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)?\s*(am|pm)?\s*(z|[+-]\d\d:?\d\d)?$`)
	yearFirstDate       = regexp.MustCompile(`^(?:西暦)?(\D*?)\.?\s*(\d{1,4}|元)\s*[-/.年년\s]\s*(\d{1,2})\s*[-/.月월\s]\s*(\d{1,2})\s*[.日일]?$`)
	unseparatedDate     = regexp.MustCompile(`^(?:(\d{4})|([mtshr])(\d\d))(\d\d)(\d\d)$`)
	yearLastDate        = regexp.MustCompile(`^(\d{1,2})` + dateSeparator + `(\d{1,2})` + dateSeparator + `(\d{4})$`)
	monthNameFirstDate  = regexp.MustCompile(`^([a-z]{3,9})` + dateSeparator + `(\d{1,2})(?:st|nd|rd|th)?[-/,\s]+(\d{4})$`)
	monthNameSecondDate = regexp.MustCompile(`^(\d{1,4})(?:st|nd|rd|th)?[-/.\s]*([a-z]{3,9})[-/.,\s]*(\d{1,4})$`)
	excelSerialDate     = regexp.MustCompile(`^[1-7]\d{4}(\.\d+)?$`)

	errNotDate      = errors.New("this is not a date with a day, a month and a four-digit or era year. Write it as YYYY-MM-DD")
	errShortEraDate = errors.New("five digits may be an era year, a month and a day, or Excel's count of days. Write the date as YYYY-MM-DD")
	errNoSuchDay    = errors.New("the calendar has no such day")
)

// eras are the Japanese eras in order, each with its spellings and its first day.
var eras = []struct{ names, start string }{
	{" 明治 明 m ", "1868-01-25"}, {" 大正 大 t ", "1912-07-30"}, {" 昭和 昭 s ", "1926-12-25"}, {" 平成 平 h ", "1989-01-08"}, {" 令和 令 r ", "2019-05-01"},
}

// dateParser reads the dates of one column.
type dateParser struct {
	// uses1904Dates is true if the workbook counts dates in days from 1904, not 1900.
	uses1904Dates bool
	// dayFirst and monthFirst are true if some cell proves that order, as 31/01/2030 does.
	dayFirst, monthFirst bool
	// hasExcelSerials is true if some cell can only be Excel's count of days, and not a Japanese era date written as YMMDD.
	hasExcelSerials bool
}

// dateParserFor looks through a column for the cells that show how to read its ambiguous ones.
func (t *table) dateParserFor(rows []row, c *column) dateParser {
	dates := dateParser{uses1904Dates: t.uses1904Dates}
	for _, r := range rows {
		text, _ := unescapeAndCheckCell(r.cell(c.index))
		if len(text) == 5 && isDigits(text) && !mayBeShortEraDate(text) {
			dates.hasExcelSerials = true
		}
		// Only a date that ends in its year can show the order.
		if len(text) < 4 || isDigits(text[:4]) || strings.Contains(text, "年") {
			continue
		}
		day, _ := splitTime(text)
		if m := yearLastDate.FindStringSubmatch(day); m != nil {
			a, b := atoiOrZero(m[1]), atoiOrZero(m[2])
			dates.dayFirst = dates.dayFirst || a > 12 && a <= 31 && b <= 12
			dates.monthFirst = dates.monthFirst || b > 12 && b <= 31 && a <= 12
		}
	}
	return dates
}

// mayBeShortEraDate reports whether a serial number also reads as YMMDD, as 50401 does: 1 April of Reiwa 5, after Excel has dropped the zero of 050401.
func mayBeShortEraDate(text string) bool {
	if len(text) != 5 {
		return false
	}
	const leapYear = 2000
	_, err := formatDate(leapYear, atoiOrZero(text[1:3]), atoiOrZero(text[3:]))
	return err == nil
}

// HR systems that cannot leave a date empty write the first or the last day that they can store. A leaving date at or beyond these bounds is such a placeholder.
const (
	lastPastPlaceholder    = "1970-01-01"
	firstFuturePlaceholder = "2099-01-01"
)

// minimumDatePlaceholder matches the earliest dates that programs can store, such as 1900-01-01. They are too early even for a birthday.
var minimumDatePlaceholder = regexp.MustCompile(`^(0$|0001\D?0?1\D?0?1(\D|$)|1753\D|1899\D?12|1900\D?0?1\D?0?[01](\D|$)|0?1\D0?[01]\D(1900|0001|1753)|(12\D3[01]|3[01]\D12)\D1899|0?0:00)`)

// parseLeavingDate is like parseDate, for a column of leaving dates. It returns "" for a placeholder, or a word such as 在籍中 ("still employed").
func (c dateParser) parseLeavingDate(text string) (string, error) {
	date, err := c.parseDate(text)
	if err != nil {
		isAllNines := len(text) >= 6 && strings.Trim(toHalfWidth(text), "9-/. ") == ""
		isOngoing := slices.Contains([]string{"在籍", "在籍中", "在職", "在職中", "現在", "재직", "재직중", "현재", "active", "current", "present"}, normalizeWord(text))
		if isAllNines || isOngoing || meansNone(text) {
			return "", nil
		}
	}
	if date <= lastPastPlaceholder || date >= firstFuturePlaceholder {
		return "", err
	}
	return date, err
}

func atoiOrZero(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// clockTime is a time of day, and its offset if it has one.
type clockTime struct {
	hour, minute, second int
	zone                 string
}

// splitTime separates a date from the time after it, and drops the day of the week.
func splitTime(text string) (day string, clock clockTime) {
	text = trimZeroDecimals(strings.ToLower(toHalfWidth(norm.NFKC.String(text))))
	if strings.ContainsAny(text, " (曜요") {
		text = weekdayNote.ReplaceAllString(text, "")
	}
	if !strings.Contains(text, ":") {
		return trim(text), clock
	}
	m := timeOfDay.FindStringSubmatch(text)
	if m == nil {
		return text, clock
	}
	clock = clockTime{hour: atoiOrZero(m[2]), minute: atoiOrZero(m[3]), second: atoiOrZero(m[4]), zone: m[6]}
	switch m[1] + m[5] {
	case "am", "午前", "오전":
		clock.hour %= 12
	case "pm", "午後", "오후":
		clock.hour = clock.hour%12 + 12
	}
	return trim(strings.TrimSuffix(text, m[0])), clock
}

// parseDate reads a cell as YYYY-MM-DD. A dash and a placeholder such as 0000-00-00 or 1900-01-01 give "".
func (c dateParser) parseDate(text string) (string, error) {
	if isEmptyOrDashes(text) || len(text) >= 8 && strings.Trim(text, "0-/.: ") == "" || minimumDatePlaceholder.MatchString(toHalfWidth(text)) {
		return "", nil
	}
	day, clock := splitTime(text)
	if clock.zone != "" && clock.zone != "+09:00" && clock.zone != "+0900" && clock.hour+clock.minute+clock.second > 0 {
		return "", errors.New("the day of this time depends on the time zone. Write it as YYYY-MM-DD")
	}
	return c.parseDateWithoutTime(day)
}

// parseTimestamp reads a date or a time as RFC 3339. Without an offset it is in UTC+9.
func (c dateParser) parseTimestamp(text string) (string, error) {
	if isEmptyOrDashes(text) {
		return "", nil
	}
	day, clock := splitTime(text)
	date, err := c.parseDateWithoutTime(day)
	if err != nil {
		return "", err
	}
	zone := strings.ToUpper(clock.zone)
	switch len(zone) {
	case 0:
		zone = "+09:00"
	case len("+0900"):
		zone = zone[:3] + ":" + zone[3:]
	}
	instant := fmt.Sprintf("%sT%02d:%02d:%02d%s", date, clock.hour, clock.minute, clock.second, zone)
	if _, err := time.Parse(time.RFC3339, instant); err != nil {
		return "", errors.New("a day has no such time")
	}
	return instant, nil
}

func (c dateParser) parseDateWithoutTime(text string) (string, error) {
	if m := yearFirstDate.FindStringSubmatch(text); m != nil {
		return dateInEra(m[1], m[2], atoiOrZero(m[3]), atoiOrZero(m[4]))
	}
	if m := unseparatedDate.FindStringSubmatch(text); m != nil {
		return dateInEra(m[2], m[1]+m[3], atoiOrZero(m[4]), atoiOrZero(m[5]))
	}
	if m := yearLastDate.FindStringSubmatch(text); m != nil {
		return c.dateInColumnOrder(m[3], atoiOrZero(m[1]), atoiOrZero(m[2]))
	}
	if m := monthNameFirstDate.FindStringSubmatch(text); m != nil {
		return dateInEra(commonEra, m[3], monthNumber(m[1]), atoiOrZero(m[2]))
	}
	if m := monthNameSecondDate.FindStringSubmatch(text); m != nil {
		if len(m[1]) == 4 {
			m[1], m[3] = m[3], m[1]
		}
		return dateInEra(commonEra, m[3], monthNumber(m[2]), atoiOrZero(m[1]))
	}
	if excelSerialDate.MatchString(text) {
		// The cell reads both as a serial number and as an era date. From 50000 (late 2036) a serial is unlikely, even in a column of them.
		if mayBeShortEraDate(text) && (!c.hasExcelSerials || text >= "5") {
			return "", errShortEraDate
		}
		return fromExcelSerial(float64(atoiOrZero(text[:5])), c.uses1904Dates).Format(time.DateOnly), nil
	}
	return "", errNotDate
}

// dateInColumnOrder reads a/b/year with the day or the month first, as the rest of the column shows.
func (c dateParser) dateInColumnOrder(year string, a, b int) (string, error) {
	switch {
	case a == b || min(a, b) > 12 || c.monthFirst && !c.dayFirst:
		return dateInEra(commonEra, year, a, b)
	case c.dayFirst && !c.monthFirst:
		return dateInEra(commonEra, year, b, a)
	case c.dayFirst:
		return "", errors.New("the column has dates with the day first and dates with the month first. Write them as YYYY-MM-DD")
	}
	return "", errors.New("the date is ambiguous: nothing in the column shows whether the day or the month comes first. Write it as YYYY-MM-DD")
}

func monthNumber(name string) int {
	for m := time.January; m <= time.December; m++ {
		if strings.HasPrefix(strings.ToLower(m.String()), name) {
			return int(m)
		}
	}
	return 0
}

const commonEra = ""

// dateInEra returns YYYY-MM-DD for a date whose era is commonEra or a spelling of a Japanese era.
func dateInEra(era, year string, month, day int) (string, error) {
	if era == commonEra && len(year) == 4 {
		return formatDate(atoiOrZero(year), month, day)
	}
	for i, e := range eras {
		if era == commonEra || !strings.Contains(e.names, " "+era+" ") {
			continue
		}
		// 元 is an era's first year.
		date, err := formatDate(atoiOrZero(e.start[:4])-1+atoiOrZero(strings.Replace(year, "元", "1", 1)), month, day)
		if err == nil && (date < e.start || i+1 < len(eras) && date >= eras[i+1].start) {
			return "", errors.New("that era has no such day. Write it as YYYY-MM-DD")
		}
		return date, err
	}
	return "", errNotDate
}

func formatDate(year, month, day int) (string, error) {
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if year < 1900 || year > 9999 || int(t.Month()) != month || t.Day() != day {
		return "", errNoSuchDay
	}
	return t.Format(time.DateOnly), nil
}
