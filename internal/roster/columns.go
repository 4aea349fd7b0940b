package roster

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// assign sets t.used, which maps each field (such as email) to its column. If several headers match one field, the most certain match wins.
func (t *table) assign() {
	t.used = map[string]*column{}
	byRank := slices.Clone(t.columns)
	slices.SortStableFunc(byRank, func(a, b *column) int { return int(b.rank - a.rank) })
	var undecided []string
	for _, c := range byRank {
		other := t.used[c.field]
		switch {
		case c.field == "" || c.field == ignored || c.field == password:
		case other == nil:
			t.used[c.field] = c
		case other.rank != c.rank || isStatusField(c.field) || !t.differ(c, other):
		case c.rank == rankFallback:
			// Two last-resort headers whose cells differ: neither is used.
			undecided = append(undecided, c.field)
		default:
			t.fail(location{row: t.header.number, column: c}, "column %s is also %s, and their values differ. Map one of them to %q in `columns`, or rename it", other, c.field, ignored)
		}
	}
	for _, field := range undecided {
		delete(t.used, field)
	}
}

// isRead includes every status column (alsoRead), even if another column has its field.
func (t *table) isRead(c *column) bool { return c.alsoRead || t.used[c.field] == c }

// differ reports whether two columns have different cells in some row, other than a row of repeated headers.
func (t *table) differ(a, b *column) bool {
	return slices.ContainsFunc(t.rows, func(r row) bool { return r.cell(a.index) != r.cell(b.index) && r.cell(a.index) != a.header })
}

func (t *table) isEmpty(c *column) bool {
	return !slices.ContainsFunc(t.rows, func(r row) bool { return r.cell(c.index) != "" })
}

func (t *table) has(fields ...string) bool {
	return slices.ContainsFunc(fields, func(field string) bool { return t.used[field] != nil })
}

// columnByHeader finds a header as it is written, or else in any spelling. It returns nil if there is none.
func (t *table) columnByHeader(header string) *column {
	for _, same := range []func(a, b string) bool{
		func(a, b string) bool { return a == trim(b) },
		func(a, b string) bool {
			return normalizeWord(b) != "" && slices.Contains(headerForms(a), normalizeWord(b))
		},
	} {
		if i := slices.IndexFunc(t.columns, func(c *column) bool { return c.header != "" && same(c.header, header) }); i >= 0 {
			return t.columns[i]
		}
	}
	return nil
}

// keyColumn returns the column that `key_column` names, by header or by field. Without that setting, it returns the first of the defaults that the file has.
func (t *table) keyColumn(defaults ...string) *column {
	name := t.options.KeyColumn
	if name == "" {
		for _, field := range defaults {
			if c := t.used[field]; c != nil {
				return c
			}
		}
		return nil
	}
	c := t.columnByHeader(name)
	if c == nil {
		c = t.used[name]
	}
	switch {
	case c == nil:
		t.fail(location{}, "`key_column` is %q, and row %d has no such header%s", name, t.header.number, t.headers())
	case isPassword(c.header):
		t.fail(location{}, "`key_column` is %q, and a password column is never read", name)
		return nil
	}
	return c
}

// mayShowHeaders is false if fewer than two headers are known, since the row may then hold personal data.
func (t *table) mayShowHeaders() bool { return len(t.vocabulary.fieldsOf(t.header)) >= 2 }

// headers returns a sentence that lists the headers, for a message. It returns "" if they may not be shown.
func (t *table) headers() string {
	if !t.mayShowHeaders() {
		return ""
	}
	var headers []string
	for _, c := range t.columns {
		if c.header != "" {
			headers = append(headers, quote(c.header))
		}
	}
	return ". The headers are " + strings.Join(headers, ", ")
}

func (t *table) isBlank(c *column) bool { return c.header == "" && t.isEmpty(c) }

// whyUnused returns the reason why a column that is not read is left out, or "" if its header only stands for no field that can be used.
func (t *table) whyUnused(c *column) string {
	switch other := t.used[c.field]; {
	case c.field == ignored:
		return "it is mapped to " + ignored
	case c.field == password:
		return "a password column is never read"
	case other != nil:
		return fmt.Sprintf("column %s gives %s", other, c.field)
	case c.header == "":
		return "no header"
	default:
		return ""
	}
}

// warnOfUnused gives one warning that lists every column that is not read.
func (t *table) warnOfUnused(key *column) {
	var unused, hints []string
	for _, c := range t.columns {
		switch reason := t.whyUnused(c); {
		case c == key || t.isRead(c) || c.field == ignored || t.isBlank(c):
		case reason != "":
			unused = append(unused, c.String()+" ("+reason+")")
		default:
			unused = append(unused, c.String())
			if c.hint != "" && !slices.Contains(hints, ". "+c.hint) {
				hints = append(hints, ". "+c.hint)
			}
		}
	}
	if len(unused) == 1 {
		t.warn(location{}, "column %s is not used. In `columns`, map it to a field or to %q%s", unused[0], ignored, strings.Join(hints, ""))
	} else if len(unused) > 1 {
		t.warn(location{}, "%d columns are not used: %s. In `columns`, map each to a field or to %q%s", len(unused), strings.Join(unused, ", "), ignored, strings.Join(hints, ""))
	}
}

// checkConfiguredHeaders refuses an entry of `columns` that names no column, unless it is only there to ignore one.
func (t *table) checkConfiguredHeaders() {
	for _, header := range slices.Sorted(maps.Keys(t.options.Columns)) {
		if field := t.options.Columns[header]; field != ignored && t.columnByHeader(header) == nil {
			t.fail(location{}, "`columns` names %q, and row %d has no such header%s", header, t.header.number, t.headers())
		}
	}
}

// A parser turns a cell that is not empty into a value. Its error says what is wrong, and never repeats the cell.
type parser func(string) (string, error)

// read returns a cell's value, or "" and false after reporting why it has none. A column that the file lacks is empty.
func (t *table) read(r row, c *column, parse parser) (string, bool) {
	// Unlike r.cell, c.value is empty for the 0 that a formula makes of an empty cell.
	if c == nil || c.value(r) == "" {
		return "", true
	}
	value, err := cellText(r.cell(c.index))
	// In an exported file (asWritten), a lone quotation mark is what the tenant holds.
	// isConfirmed means that `columns` maps the header to its usual field, which is how users say that odd cells are intended.
	if err == nil && isDittoMark(value) && !c.isConfirmed && (!c.asWritten || value != `"`) {
		err = errDittoMark
	}
	if err == nil && value != "" {
		value, err = parse(value)
	}
	if err != nil {
		t.fail(t.at(r, c), "%v", err)
		return "", false
	}
	return value, true
}

// field reads a row's cell in the column that gives a field.
func (t *table) field(r row, field string, parse parser) string {
	value, _ := t.read(r, t.used[field], parse)
	return value
}

// firstFilled returns the column of the preferred field if it has a value in the row, and else that of the other field.
func (t *table) firstFilled(r row, preferred, other string) *column {
	if c := t.used[preferred]; c != nil && (c.value(r) != "" || t.used[other] == nil) {
		return c
	}
	return t.used[other]
}

// thousands matches a number whose digits are in groups of three.
var thousands = regexp.MustCompile(`^[1-9]\d{0,2}([,. \x{a0}\x{202f}]\d{3})+$`)

// checkThousands looks for a code that a spreadsheet has formatted as a quantity. As a key, it would change along with the format.
func (t *table) checkThousands(c *column) {
	// records are those of t.rows that are a person or a team.
	for _, r := range t.records {
		switch cell := r.cell(c.index); {
		case c.asWritten || isDigits(cell) || !thousands.MatchString(cell):
		case containsAny(cell, ". "):
			t.warn(t.at(r, c), "this may be a number with thousands separators, which are read as part of the code")
		default:
			t.fail(t.at(r, c), "a spreadsheet has put thousands separators into this code. Format the column as text, and save the file again")
		}
	}
}

// warnOfLostZeros notices short numbers among codes that are padded with zeros.
func (t *table) warnOfLostZeros(c *column) {
	records := t.records
	digits := func(r row) string {
		if text, _ := cellText(r.cell(c.index)); isDigits(toHalfWidth(text)) {
			return toHalfWidth(text)
		}
		return ""
	}
	padded := 0
	for _, r := range records {
		if code := digits(r); len(code) > 1 && code[0] == '0' {
			padded = max(padded, len(code))
		}
	}
	for i := 0; padded > 0 && i < len(records); i++ {
		if code := digits(records[i]); code != "" && code[0] != '0' && len(code) < padded {
			t.warn(t.at(records[i], c), "other rows are padded to %d digits, so Excel may have dropped leading zeros here", padded)
		}
	}
}
