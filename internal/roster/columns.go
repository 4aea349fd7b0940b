package roster

import (
	"maps"
	"slices"
	"strings"
)

// assign gives each field one column.
func (t *table) assign() {
	t.used = map[string]*column{}
	byRank := slices.Clone(t.columns)
	slices.SortStableFunc(byRank, func(a, b *column) int { return int(b.rank - a.rank) })
	for _, c := range byRank {
		other := t.used[c.field]
		switch {
		case c.field == "" || c.field == ignored || c.field == password:
		case other == nil:
			t.used[c.field] = c
		case other.rank == c.rank && t.differ(c, other):
			t.fail(location{row: t.header.number, column: c}, "column %s is also %s, and their values differ. Map one of them to %q in `columns`, or rename it", other, c.field, ignored)
		}
	}
}

func (t *table) differ(a, b *column) bool {
	return slices.ContainsFunc(t.rows, func(r row) bool { return r.cell(a.index) != r.cell(b.index) && r.cell(a.index) != a.header })
}

func (t *table) isEmpty(c *column) bool {
	return !slices.ContainsFunc(t.rows, func(r row) bool { return r.cell(c.index) != "" })
}

func (t *table) has(fields ...string) bool {
	return slices.ContainsFunc(fields, func(field string) bool { return t.used[field] != nil })
}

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

// keyColumn returns the column that the setting names, by header or by field, or else the first of the defaults that the file has.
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

// headers lists the headers as a sentence, unless the row may be a person's in a file that has none.
func (t *table) headers() string {
	if len(t.vocabulary.fieldsOf(t.header)) < 2 {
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

// warnOfUnused accounts for every column that gives nothing, and every entry of `columns` that names none.
func (t *table) warnOfUnused(key *column) {
	for _, c := range t.columns {
		at := location{column: c}
		switch other := t.used[c.field]; {
		case c == key || c == other || c.field == ignored:
		case c.field == password:
			t.warn(at, "a password column is never read")
		case other != nil:
			t.warn(at, "the column is not used, since column %s gives %s", other, c.field)
		case c.hint != "":
			t.warn(at, "the column is not used. %s", c.hint)
		case c.header != "":
			t.warn(at, "the column is not used. In `columns`, map it to a field or to %q", ignored)
		case !t.isEmpty(c):
			t.warn(at, "the column has no header, and is not used")
		}
	}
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
	if c == nil || r.cell(c.index) == "" {
		return "", true
	}
	value, err := cellText(r.cell(c.index))
	if err == nil && value != "" {
		value, err = parse(value)
	}
	if err != nil {
		t.fail(t.at(r, c), "%v", err)
		return "", false
	}
	return value, true
}

func (t *table) field(r row, field string, parse parser) string {
	value, _ := t.read(r, t.used[field], parse)
	return value
}

// firstFilled returns the first of two columns that has a value in a row.
func (t *table) firstFilled(r row, preferred, other string) *column {
	if c := t.used[preferred]; c != nil && (r.cell(c.index) != "" || t.used[other] == nil) {
		return c
	}
	return t.used[other]
}

// warnOfLostZeros notices short numbers among codes that are padded with zeros.
func (t *table) warnOfLostZeros(records []row, c *column) {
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
