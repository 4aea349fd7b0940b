package roster

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// assignColumnsToFields fills t.columnByField. If several headers match one field, the most certain match wins.
func (t *table) assignColumnsToFields() {
	t.columnByField = map[string]*column{}
	byConfidence := slices.Clone(t.columns)
	slices.SortStableFunc(byConfidence, func(a, b *column) int { return int(b.confidence - a.confidence) })
	var undecided []string
	for _, c := range byConfidence {
		other := t.columnByField[c.field]
		switch {
		case c.field == "" || c.field == fieldIgnore || c.field == fieldPassword:
		case other == nil:
			t.columnByField[c.field] = c
		case other.confidence != c.confidence || isStatusField(c.field) || !t.cellsDiffer(c, other):
		case c.confidence == matchLastResort:
			// Two last-resort headers whose cells differ: neither is used.
			undecided = append(undecided, c.field)
		default:
			t.fail(location{row: t.header.number, column: c}, "column %s is also %s, and their values differ. Map one of them to %q in `columns`, or rename it", other, c.field, fieldIgnore)
		}
	}
	for _, field := range undecided {
		delete(t.columnByField, field)
	}
}

// isRead reports whether a column's cells are used. Every column of employment status is read, even if another was chosen for its field.
func (t *table) isRead(c *column) bool { return c.isStatusColumn || t.columnByField[c.field] == c }

// cellsDiffer reports whether two columns have different cells in some row, other than a row of repeated headers.
func (t *table) cellsDiffer(a, b *column) bool {
	return slices.ContainsFunc(t.rows, func(r row) bool { return r.cell(a.index) != r.cell(b.index) && r.cell(a.index) != a.header })
}

func (t *table) hasOnlyEmptyCells(c *column) bool {
	return !slices.ContainsFunc(t.rows, func(r row) bool { return r.cell(c.index) != "" })
}

func (t *table) hasColumnFor(fields ...string) bool {
	return slices.ContainsFunc(fields, func(field string) bool { return t.columnByField[field] != nil })
}

// columnByHeader finds a header as it is written, or else in any spelling. It returns nil if there is none.
func (t *table) columnByHeader(header string) *column {
	for _, matches := range []func(a, b string) bool{
		func(a, b string) bool { return a == trim(b) },
		func(a, b string) bool {
			return normalizeWord(b) != "" && slices.Contains(headerLookupForms(a), normalizeWord(b))
		},
	} {
		if i := slices.IndexFunc(t.columns, func(c *column) bool { return c.header != "" && matches(c.header, header) }); i >= 0 {
			return t.columns[i]
		}
	}
	return nil
}

// findKeyColumn returns the column that `key_column` names, by header or by field. Without that setting, it returns the first default that the file has.
func (t *table) findKeyColumn(defaults ...string) *column {
	name := t.options.KeyColumn
	if name == "" {
		for _, field := range defaults {
			if c := t.columnByField[field]; c != nil {
				return c
			}
		}
		return nil
	}
	c := t.columnByHeader(name)
	if c == nil {
		c = t.columnByField[name]
	}
	switch {
	case c == nil:
		t.fail(location{}, "`key_column` is %q, and row %d has no such header%s", name, t.header.number, t.headerListForMessage())
	case isPassword(c.header):
		t.fail(location{}, "`key_column` is %q, and a password column is never read", name)
		return nil
	}
	return c
}

// mayShowHeaders is false if fewer than two headers are known, since the row may then hold personal data.
func (t *table) mayShowHeaders() bool { return len(t.vocabulary.fieldsNamedIn(t.header)) >= 2 }

// headerListForMessage returns a sentence to append to a message, or "" if the headers may not be shown.
func (t *table) headerListForMessage() string {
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

func (t *table) hasNoHeaderOrCells(c *column) bool { return c.header == "" && t.hasOnlyEmptyCells(c) }

// whyUnused returns the reason why a column is not read. It returns "" if the only reason is that the header stands for no usable field.
func (t *table) whyUnused(c *column) string {
	switch other := t.columnByField[c.field]; {
	case c.field == fieldIgnore:
		return "it is mapped to " + fieldIgnore
	case c.field == fieldPassword:
		return "a password column is never read"
	case other != nil:
		return fmt.Sprintf("column %s gives %s", other, c.field)
	case c.header == "":
		return "no header"
	default:
		return ""
	}
}

func (t *table) warnOfUnusedColumns(key *column) {
	var unused, hints []string
	for _, c := range t.columns {
		switch reason := t.whyUnused(c); {
		case c == key || t.isRead(c) || c.field == fieldIgnore || t.hasNoHeaderOrCells(c):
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
		t.warn(location{}, "column %s is not used. In `columns`, map it to a field or to %q%s", unused[0], fieldIgnore, strings.Join(hints, ""))
	} else if len(unused) > 1 {
		t.warn(location{}, "%d columns are not used: %s. In `columns`, map each to a field or to %q%s", len(unused), strings.Join(unused, ", "), fieldIgnore, strings.Join(hints, ""))
	}
}

// checkConfiguredHeaders refuses an entry of `columns` that names no column, unless it is only there to ignore one.
func (t *table) checkConfiguredHeaders() {
	for _, header := range slices.Sorted(maps.Keys(t.options.Columns)) {
		if field := t.options.Columns[header]; field != fieldIgnore && t.columnByHeader(header) == nil {
			t.fail(location{}, "`columns` names %q, and row %d has no such header%s", header, t.header.number, t.headerListForMessage())
		}
	}
}

// A cellParser turns a cell that is not empty into a value. Its error says what is wrong, and never repeats the cell.
type cellParser func(string) (string, error)

// parseCell returns a cell's value, or "" and false after reporting why it has none. A missing column is empty, as is a formula's 0 for an empty cell.
func (t *table) parseCell(r row, c *column, parse cellParser) (string, bool) {
	if c == nil || c.cellIgnoringFormulaZero(r) == "" {
		return "", true
	}
	value, err := unescapeAndCheckCell(r.cell(c.index))
	// The user confirms that odd cells, such as a ditto mark, are intended by mapping the header in `columns` to the field that it would get anyway.
	// A file from the export command is read literally: a lone " there is the tenant's real value.
	if err == nil && isDittoMark(value) && !c.isConfirmedByUser && (!c.isReadLiterally || value != `"`) {
		err = errDittoMark
	}
	if err == nil && value != "" {
		value, err = parse(value)
	}
	if err != nil {
		t.fail(t.cellLocation(r, c), "%v", err)
		return "", false
	}
	return value, true
}

func (t *table) parseField(r row, field string, parse cellParser) string {
	value, _ := t.parseCell(r, t.columnByField[field], parse)
	return value
}

// firstFilledColumn returns the column of the preferred field if it has a value in the row, and else that of the other field.
func (t *table) firstFilledColumn(r row, preferred, other string) *column {
	if c := t.columnByField[preferred]; c != nil && (c.cellIgnoringFormulaZero(r) != "" || t.columnByField[other] == nil) {
		return c
	}
	return t.columnByField[other]
}

var thousandsSeparated = regexp.MustCompile(`^[1-9]\d{0,2}([,. \x{a0}\x{202f}]\d{3})+$`)

// checkThousandsSeparators looks for a code that a spreadsheet has formatted as a quantity. As a key, it would change along with the format.
func (t *table) checkThousandsSeparators(c *column) {
	for _, r := range t.dataRows {
		switch cell := r.cell(c.index); {
		case c.isReadLiterally || isDigits(cell) || !thousandsSeparated.MatchString(cell):
		case containsAny(cell, ". "):
			t.warn(t.cellLocation(r, c), "this may be a number with thousands separators, which are read as part of the code")
		default:
			t.fail(t.cellLocation(r, c), "a spreadsheet has put thousands separators into this code. Format the column as text, and save the file again")
		}
	}
}

// warnOfLostZeros notices short numbers among codes that are padded with zeros.
func (t *table) warnOfLostZeros(c *column) {
	rows := t.dataRows
	digits := func(r row) string {
		if text, _ := unescapeAndCheckCell(r.cell(c.index)); isDigits(toHalfWidth(text)) {
			return toHalfWidth(text)
		}
		return ""
	}
	paddedLength := 0
	for _, r := range rows {
		if code := digits(r); len(code) > 1 && code[0] == '0' {
			paddedLength = max(paddedLength, len(code))
		}
	}
	for i := 0; paddedLength > 0 && i < len(rows); i++ {
		if code := digits(rows[i]); code != "" && code[0] != '0' && len(code) < paddedLength {
			t.warn(t.cellLocation(rows[i], c), "other rows are padded to %d digits, so Excel may have dropped leading zeros here", paddedLength)
		}
	}
}
