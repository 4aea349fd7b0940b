package roster

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// table is the rows below a file's headers, and what its columns mean.
type table struct {
	*report
	vocabulary *vocabulary
	options    Options
	from1904   bool
	sheetName  string

	header row
	// above is the title rows.
	above, rows []row
	columns     []*column
	// used has the column that gives each field.
	used        map[string]*column
	hasPassword bool
	// furtherPosts has the numbers of the columns of further teams, in order.
	furtherPosts []int
}

type column struct {
	index  int
	header string
	headerMatch
	// hint says what to do about a column that is not used.
	hint string
}

func (c *column) String() string {
	if c.header == "" {
		return letters(c.index)
	}
	return letters(c.index) + " " + quote(c.header)
}

// findColumns splits the rows at the headers. It reports false if there are none.
func (t *table) findColumns() bool {
	v := t.vocabulary
	i, headers := v.headerRow(t.rows)
	switch {
	case len(t.rows) == 0:
		t.fail(location{}, "the file is empty: it lists no %s", v.subject)
		return false
	case headers == 0:
		t.fail(location{}, "no row has a known header, such as %s. Add a row of headers, name them in `columns`, or check `encoding`", v.example)
		return false
	}
	first, last := i, i
	if i > 0 && t.isTwoRowHeader(t.rows[i-1], t.rows[i]) {
		first--
	} else if i+1 < len(t.rows) && t.isTwoRowHeader(t.rows[i], t.rows[i+1]) {
		last++
	}
	t.header = t.joinTiers(t.rows[first], t.rows[last])
	t.above, t.rows = t.rows[:first], t.rows[last+1:]
	width := len(t.header.cells)
	for _, r := range t.rows {
		width = max(width, len(r.cells))
	}
	for index := range width {
		c := &column{index: index, header: t.header.cell(index), headerMatch: v.lookup(t.header.cell(index))}
		t.columns = append(t.columns, c)
		t.hasPassword = t.hasPassword || isPassword(c.header)
		if strings.ContainsRune(c.header, utf8.RuneError) && c.field == "" {
			t.fail(location{row: t.header.number, column: c}, "%v", errUndecodable)
		}
	}
	return true
}

// isTwoRowHeader recognises headers over two rows, such as 氏名 above 姓 and 名.
func (t *table) isTwoRowHeader(upper, lower row) bool {
	if lower.number != upper.number+1 || len(t.vocabulary.fieldsOf(lower)) < 2 || slices.ContainsFunc(lower.cells, hasAt) {
		return false
	}
	spansDown, spansAcross := false, false
	for i, cell := range upper.cells {
		known := t.vocabulary.lookup(cell).field != ""
		spansDown = spansDown || known && (lower.cell(i) == "" || lower.cell(i) == cell)
		spansAcross = spansAcross || cell != "" && upper.cell(i+1) == "" && lower.cell(i) != "" && lower.cell(i+1) != ""
	}
	return spansDown && spansAcross
}

func (t *table) joinTiers(upper, lower row) row {
	if upper.number == lower.number {
		return lower
	}
	merged := row{number: lower.number, width: lower.width}
	group := ""
	for i := range max(len(upper.cells), len(lower.cells)) {
		header := lower.cell(i)
		if upper.cell(i) != "" {
			group = upper.cell(i)
		}
		// Under an unknown group, 姓 may be a spouse's.
		if header == "" || header == upper.cell(i) {
			header, group = upper.cell(i), ""
		} else {
			header = trim(group + " " + header)
		}
		merged.cells = append(merged.cells, header)
	}
	return merged
}

func hasAt(cell string) bool { return strings.ContainsAny(cell, "@＠") }

// at is the place of a cell. Where cells may have slipped, the value could be a password, and is left out.
func (t *table) at(r row, c *column) location {
	value := r.cell(c.index)
	if isPersonal(c.field) || t.hasPassword && (r.width != t.header.width || r.width > 0 && strings.ContainsAny(value, "\r\n")) {
		value = ""
	}
	return location{r.number, c, value}
}
