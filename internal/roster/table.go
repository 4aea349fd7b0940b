package roster

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// table is a file's rows, split at its headers, and what its columns mean.
type table struct {
	*report                // It collects what is wrong with the file.
	vocabulary *vocabulary // The known headers of staff files, or of team files.
	options    Options
	// uses1904Dates is true if the workbook counts dates in days from 1904, not 1900.
	uses1904Dates bool
	sheetName     string

	header row
	// Once the header is found, rows has only the rows below it. dataRows has those of them that are a person or a team.
	rowsAboveHeader, rows, dataRows []row
	// isFromExportCommand is true for a file that starts with the header "key", as WriteUsers and WriteTeams write it. Such a file has no totals or examples.
	isFromExportCommand bool
	// headings, in row order, has the captions that give the employment status of the people below. leavingNotes has the titles and notes that mention leavers.
	headings, leavingNotes []heading
	// hasNamedTeamLevels is true if a team's path comes from headers such as Division and Section, not numbered ones. A team may then skip a level.
	hasNamedTeamLevels bool
	columns            []*column
	columnByField      map[string]*column
	hasPasswordColumn  bool
	// additionalTeamNumbers has the numbers in the headers of a person's additional teams, such as 2 for "Secondary team 2", in order.
	// 0 is a header without a number.
	additionalTeamNumbers []int
}

type column struct {
	index  int
	header string
	headerMatch
	// hint says what to do about a column that is not used.
	hint string
	// isStatusColumn is true if the column says who is employed. It is read even where another column has its field in table.columnByField.
	isStatusColumn bool
	// isConfirmedByUser is true if the `columns` setting maps a header to the field that it would get anyway. Users do that to say that odd cells are intended.
	isConfirmedByUser bool
	// isReadLiterally is true for a confirmed column, and for the columns of an exported file, which holds a tenant's real values.
	// Its cells are not checked for notes in names, thousands separators or words such as "Retired".
	isReadLiterally bool
}

// cellIgnoringFormulaZero reads a 0 as empty if it is hidden or a formula gave it, as a reference to an empty cell does, unless the field can be 0.
func (c *column) cellIgnoringFormulaZero(r row) string {
	cell := r.cell(c.index)
	if len(r.hiddenOrFormulaZeroColumns) > 0 && slices.Contains(r.hiddenOrFormulaZeroColumns, c.index) && !canBeZero(c.field) {
		return ""
	}
	// A CSV file saved from such a sheet no longer shows that the zero came from a formula.
	if (cell == "0" || cell == "０") && !c.isReadLiterally && (isSensitiveField(c.field) || c.field == fieldLocation || c.field == fieldTask) {
		return ""
	}
	return cell
}

func canBeZero(field string) bool {
	return field == "" || strings.HasPrefix(field, customPropertyPrefix) ||
		slices.Contains([]string{fieldKey, fieldEmployeeNumber, fieldExternalKey, fieldLevel, fieldIsManager}, field)
}

func (c *column) String() string {
	if c.header == "" {
		return columnLetters(c.index)
	}
	return columnLetters(c.index) + " " + quote(c.header)
}

// findColumns splits the rows at the headers. It reports false if there are none.
func (t *table) findColumns() bool {
	v := t.vocabulary
	i, knownHeaders := v.findHeaderRow(t.rows)
	switch {
	case len(t.rows) == 0:
		t.fail(location{}, "the file is empty: it lists no %s", v.rowNoun)
		return false
	case knownHeaders == 0:
		t.fail(location{}, "no row has a known header, such as %s. Add a row of headers, name them in `columns`, or check `encoding`", v.exampleHeaders)
		return false
	}
	t.splitAtHeaders(i)
	t.isFromExportCommand = t.header.cell(0) == fieldKey
	width := len(t.header.cells)
	for _, r := range t.rows {
		width = max(width, len(r.cells))
	}
	for index := range width {
		c := &column{index: index, header: t.header.cell(index), headerMatch: v.lookup(t.header.cell(index))}
		c.isConfirmedByUser = c.confidence == matchUserMapped && v.lookupBuiltIn(c.header, headerLookupForms(c.header)).field == c.field
		c.isReadLiterally = c.isConfirmedByUser || t.isFromExportCommand && c.header == c.field
		t.columns = append(t.columns, c)
		t.hasPasswordColumn = t.hasPasswordColumn || isPassword(c.header)
		if strings.ContainsRune(c.header, utf8.RuneError) && c.field == "" {
			t.fail(location{row: t.header.number, column: c}, "%v", errUndecodable)
		}
	}
	return true
}

// splitAtHeaders takes the row with the most known headers, joins it with the header rows around it, and leaves in t.rows those below.
func (t *table) splitAtHeaders(headerIndex int) {
	first, last := headerIndex, headerIndex
	if headerIndex > 0 && t.isTwoRowHeader(t.rows[headerIndex-1], t.rows[headerIndex]) {
		first--
	} else if headerIndex+1 < len(t.rows) && t.isTwoRowHeader(t.rows[headerIndex], t.rows[headerIndex+1]) {
		last++
	}
	if t.header = t.rows[headerIndex]; first < last {
		t.header = t.joinHeaderRows(t.rows[first], t.rows[last])
	}
	// A group is a label above several headers. The headers of a group about another person get its label as a prefix, so that they are not read.
	const maxGroupRows = 2
	t.rowsAboveHeader = slices.Clone(t.rows[:first])
	for above, tried := first-1, 0; above >= 0 && tried < maxGroupRows; above-- {
		// A line of text may stand between the groups and the headers.
		if len(t.rows[above].cells) > 1 {
			tried++
		}
		if t.prefixHeadersWithGroups(t.rows[above]) {
			t.rowsAboveHeader = slices.Delete(t.rowsAboveHeader, above, above+1)
		}
	}
	t.rows = t.rows[last+1:]
}

func hasAtSign(cell string) bool { return containsAny(cell, "@＠") }

// cellLocation returns the location of a cell for a message. It leaves out personal values, and those of a row whose cells may have
// shifted sideways in a file with passwords, since any of them could be the password.
func (t *table) cellLocation(r row, c *column) location {
	value := r.cell(c.index)
	// A note in a name may be a phone number or a birthday.
	isNameWithNote := isPersonNameField(c.field) && strings.ContainsAny(toHalfWidth(value), "0123456789@")
	if isSensitiveField(c.field) || isNameWithNote ||
		t.hasPasswordColumn && (r.csvCellCount != t.header.csvCellCount || r.csvCellCount > 0 && strings.ContainsAny(value, "\r\n")) {
		value = ""
	}
	return location{row: r.number, column: c, value: value}
}
