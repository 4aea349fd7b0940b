package roster

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// table is a file's rows, split at its headers, and what its columns mean.
type table struct {
	*report
	vocabulary *vocabulary
	options    Options
	// from1904 is true if the workbook counts dates in days from 1904, not 1900.
	from1904  bool
	sheetName string

	header row
	// above is the rows above the headers, and rows those below. records is those of rows that are a person or a team.
	above, rows, records []row
	// isExported is true for a file that starts with the header "key", as WriteUsers and WriteTeams write it. Such a file has no totals or examples.
	isExported bool
	// headings is in the order of the rows. leavingNotes is the titles and notes that mention leavers.
	headings, leavingNotes []heading
	// levelsAreNamed is true if a team's path comes from headers such as Division and Section, not numbered ones. A team may then skip a level.
	levelsAreNamed bool
	columns        []*column
	// used has the column that gives each field.
	used        map[string]*column
	hasPassword bool
	// furtherPosts has the numbers in the headers of a person's additional teams, such as 2 for "Secondary team 2", in order.
	// 0 is a header without a number.
	furtherPosts []int
}

type column struct {
	index  int
	header string
	// headerMatch has the field that the header stands for, and its rank: how sure that match is.
	headerMatch
	// hint says what to do about a column that is not used.
	hint string
	// alsoRead is true for a status column. Those are read even where another column has their field in table.used.
	alsoRead bool
	// isConfirmed is true if the `columns` setting maps a header to the field that it would get anyway. Users do that to say that odd cells are intended.
	isConfirmed bool
	// asWritten is true for a confirmed column, and for the columns of an exported file, which holds a tenant's real values.
	// Its cells are not checked for notes in names, thousands separators or words such as "Retired".
	asWritten bool
}

// value returns the column's cell in a row. A formula that refers to an empty cell gives 0, so that is read as empty where 0 can be no value.
func (c *column) value(r row) string {
	cell := r.cell(c.index)
	if len(r.zeros) > 0 && slices.Contains(r.zeros, c.index) && !canBeZero(c.field) {
		return ""
	}
	// A CSV file saved from such a sheet no longer shows that the zero came from a formula.
	if (cell == "0" || cell == "０") && !c.asWritten && (isPersonal(c.field) || c.field == fieldLocation || c.field == fieldTask) {
		return ""
	}
	return cell
}

func canBeZero(field string) bool {
	return field == "" || strings.HasPrefix(field, customPrefix) || slices.Contains([]string{fieldKey, fieldNumber, fieldExternalKey, fieldLevel, fieldIsManager}, field)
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
	t.splitAtHeaders(i)
	t.isExported = t.header.cell(0) == fieldKey
	width := len(t.header.cells)
	for _, r := range t.rows {
		width = max(width, len(r.cells))
	}
	for index := range width {
		c := &column{index: index, header: t.header.cell(index), headerMatch: v.lookup(t.header.cell(index))}
		c.isConfirmed = c.rank == rankConfigured && v.lookupBuiltIn(c.header, headerForms(c.header)).field == c.field
		c.asWritten = c.isConfirmed || t.isExported && c.header == c.field
		t.columns = append(t.columns, c)
		t.hasPassword = t.hasPassword || isPassword(c.header)
		if strings.ContainsRune(c.header, utf8.RuneError) && c.field == "" {
			t.fail(location{row: t.header.number, column: c}, "%v", errUndecodable)
		}
	}
	return true
}

// splitAtHeaders takes the row with the most known headers, joins it with the header rows around it, and leaves in t.rows those below.
func (t *table) splitAtHeaders(i int) {
	first, last := i, i
	if i > 0 && t.isTwoRowHeader(t.rows[i-1], t.rows[i]) {
		first--
	} else if i+1 < len(t.rows) && t.isTwoRowHeader(t.rows[i], t.rows[i+1]) {
		last++
	}
	if t.header = t.rows[i]; first < last {
		t.header = t.joinHeaderRows(t.rows[first], t.rows[last])
	}
	// A group is a label above several headers. applyGroups renames the headers in one that is about another person, so that they are not read.
	const maxGroupRows = 2
	t.above = slices.Clone(t.rows[:first])
	for above, tried := first-1, 0; above >= 0 && tried < maxGroupRows; above-- {
		// A line of text may stand between the groups and the headers.
		if len(t.rows[above].cells) > 1 {
			tried++
		}
		if t.applyGroups(t.rows[above]) {
			t.above = slices.Delete(t.above, above, above+1)
		}
	}
	t.rows = t.rows[last+1:]
}

func hasAt(cell string) bool { return containsAny(cell, "@＠") }

// at returns the location of a cell for a message. It leaves out personal values, and those of a row whose cells may have
// shifted sideways in a file with passwords, since any of them could be the password.
func (t *table) at(r row, c *column) location {
	value := r.cell(c.index)
	// A note in a name may be a phone number or a birthday.
	isNoted := isPersonNameField(c.field) && strings.ContainsAny(toHalfWidth(value), "0123456789@")
	if isPersonal(c.field) || isNoted || t.hasPassword && (r.width != t.header.width || r.width > 0 && strings.ContainsAny(value, "\r\n")) {
		value = ""
	}
	return location{r.number, c, value}
}
