package roster

import (
	"regexp"
	"slices"
	"strings"
)

// noKeyColumn is passed for the key column where a row is judged without regard to its key.
var noKeyColumn *column

// findDataRows keeps the rows that each stand for a person or a team. Any other row gets a warning or an error, unless it repeats the title or the headers.
func (t *table) findDataRows(key *column) {
	t.checkRowsAboveHeader()
	lastReadIndex := 0
	for _, c := range t.columnByField {
		lastReadIndex = max(lastReadIndex, c.index)
	}
	t.dataRows = make([]row, 0, len(t.rows))
	for i, r := range t.rows {
		at := location{row: r.number}
		switch {
		case t.repeatsHeader(r):
		case len(r.cells) == 1 && len(t.columnByField) > 1 && len(t.rowsAboveHeader) > 0 && slices.Equal(r.cells, t.rowsAboveHeader[0].cells):
			// Skip the title, repeated at the top of a later printed page.
		case t.hasColumnFor(fieldEmail) && t.readHeading(r):
			// readHeading has recorded what the heading, such as "Leavers", says about the rows below it.
			t.warn(at, "the row is a heading, and is not read")
		case !slices.ContainsFunc(t.columns[:len(r.cells)], func(c *column) bool { return r.cells[c.index] != "" && (c == key || t.isRead(c)) }):
			t.recordIfMentionsLeavers(r)
			t.warn(at, "the row has values only in columns that are not used, and is not read")
		// A file that lineworks-tf export wrote has no notes, totals or examples.
		case !t.isFromExportCommand && (isNote(r) || t.isTotal(r, key)):
			t.recordIfMentionsLeavers(r)
			t.warn(at, "the row is a note or a total, and is not read")
		case !t.isFromExportCommand && t.isExample(r, key, i < maxExampleRows):
			t.warn(at, "the row is marked as an example, and is not read")
		case r.csvCellCount > 0 && len(r.cells) > t.header.csvCellCount:
			t.fail(t.cellLocation(r, t.columns[len(r.cells)-1]), "the row has %d cells and the headers have %d. Quote a cell that holds the separator, or add a header", len(r.cells), t.header.csvCellCount)
		default:
			// csvCellCount includes a line's empty cells, and is 0 in a workbook.
			if r.csvCellCount > 0 && r.csvCellCount <= lastReadIndex {
				t.warn(at, "the row ends before column %s, and the missing cells are read as empty", t.columns[lastReadIndex])
			}
			t.dataRows = append(t.dataRows, r)
		}
	}
	if len(t.dataRows) == 0 && !t.failed() {
		t.fail(location{}, "the file lists no %s below the headers in row %d", t.vocabulary.rowNoun, t.header.number)
	}
}

// checkRowsAboveHeader reports people in the rows above the headers, where they end up if someone sorts the sheet including its header row.
func (t *table) checkRowsAboveHeader() {
	const isNearHeaders = true
	for _, r := range t.rowsAboveHeader {
		filled := 0
		for _, c := range t.columnByField {
			if r.cell(c.index) != "" {
				filled++
			}
		}
		isMostlyFilled := filled >= 2 && 2*filled > len(t.columnByField) && !isNote(r)
		if email := t.columnByField[fieldEmail]; isMostlyFilled && email != nil && hasAtSign(r.cell(email.index)) && !t.isExample(r, noKeyColumn, isNearHeaders) {
			t.fail(t.cellLocation(r, email), "the row looks like a person, but is above the headers in row %d. Move it below them, or remove it", t.header.number)
		} else if isMostlyFilled {
			t.warn(location{row: r.number}, "the row is above the headers in row %d, and is not read", t.header.number)
		}
	}
}

// repeatsHeader reports whether a row repeats the headers, as on a later printed page or in another language.
func (t *table) repeatsHeader(r row) bool {
	if email := t.columnByField[fieldEmail]; email != nil && hasAtSign(r.cell(email.index)) {
		return false
	}
	for _, c := range t.columnByField {
		if r.cell(c.index) == "" || hasAtSign(r.cell(c.index)) {
			return false
		}
	}
	for _, c := range t.columnByField {
		cell := r.cell(c.index)
		if cell == c.header {
			continue
		}
		if field := t.vocabulary.lookup(cell).field; len(t.columnByField) == 1 || field == "" || field != t.vocabulary.lookup(c.header).field {
			return false
		}
	}
	return true
}

// warnIfHiddenOrStruck warns of a row that is read although it is hidden or struck through, as people do in place of deleting one.
func (t *table) warnIfHiddenOrStruck(r row) {
	if r.hidden {
		t.warn(location{row: r.number}, "the row is hidden, and is read like any other. If it no longer applies, remove it")
	}
	if i := slices.IndexFunc(r.struckThroughColumns, func(index int) bool { return index < len(t.columns) && t.isRead(t.columns[index]) }); i >= 0 {
		t.warn(location{row: r.number, column: t.columns[r.struckThroughColumns[i]]}, "the text is struck through, and is read like any other. If it no longer applies, remove it")
	}
}

// firstFilledIndex returns the index of a row's first cell that is not empty. Every row has one.
func (r row) firstFilledIndex() int {
	return slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })
}

var requiredOrOptional = regexp.MustCompile(`(?i)^[*※(（]?(必須|任意|필수|선택|required|optional)[)）]?$`)

// isNote recognises a footnote, and a template's row that marks each column as required or optional.
func isNote(r row) bool {
	first := r.firstFilledIndex()
	if strings.HasPrefix(r.cells[first], "※") {
		return !slices.ContainsFunc(r.cells[first+1:], func(cell string) bool { return cell != "" && !startsWithDigit(cell) })
	}
	return !slices.ContainsFunc(r.cells, func(cell string) bool { return cell != "" && !requiredOrOptional.MatchString(cell) })
}

// startsWithDigit recognises counts, amounts and dates.
func startsWithDigit(cell string) bool {
	cell = strings.TrimLeft(toHalfWidth(cell), "(¥₩$")
	return cell != "" && isDigits(cell[:1]) && !hasAtSign(cell)
}

var (
	// totalLabel matches a cell that is a word for a total, with or without its count, once its spaces are removed.
	totalLabel = regexp.MustCompile(`(?i)^[\pP\pS]*(総?合計|[総小中累]?計|以上|総数|総?(人数|人員)|(合計|総)人数|총?합계|[총소누]?계|총원?|총인원|인원|(grand|sub-?)?totals?(headcount|employees|staff|count)?|headcount)[\pP\pS]*(\d[\d,]*\pL{0,9}[\pP\pS]*)?$`)
	// groupTotalLabel matches a total with more words, such as "Sales total". 計 ("total") at the end of a word is not enough: 会計 ("accounting") is a team.
	groupTotalLabel = regexp.MustCompile(`(?i)([\s(\[【](計|계)|[合小総部課室店所]\s*計|[합소총팀]\s*계|[\s(](sub-?)?total)[\s\pP]*(\d[\d,]*\s*\pL{0,9}\)?)?$|^(合計|総計|小計|計|以上|합계|총계|소계|총|(grand |sub-?)?totals?)[\s:(\d-]`)
	countWithUnit   = regexp.MustCompile(`(?i)^\(?\d[\d,]*\s*(名|人|件|部署|명|건|개|people|persons?|employees?|staff|teams?)\)?$`)
)

// isTotal recognises a row that sums up others. Skipping a real person would remove their account, so the row must have no address, and no name beside the label.
func (t *table) isTotal(r row, key *column) bool {
	email := t.columnByField[fieldEmail]
	if email != nil && hasAtSign(r.cell(email.index)) {
		return false
	}
	hasLabel, hasNumericKey, labelIsName := false, false, false
	for _, c := range t.columns[:len(r.cells)] {
		cell := toHalfWidth(r.cells[c.index])
		isName := isPersonNameField(c.field) || c.field == fieldName
		switch {
		case cell == "" || isEmptyOrDashes(cell):
		case startsWithDigit(cell):
			hasNumericKey = hasNumericKey || c == key && !countWithUnit.MatchString(cell)
		case totalLabel.MatchString(strings.ReplaceAll(cell, " ", "")):
			// In a staff file, a word for "total" in the name column may be a real name only if an employee number came before it.
			hasLabel, labelIsName = true, labelIsName || isName && (email == nil || hasNumericKey)
		case email != nil && groupTotalLabel.MatchString(cell):
			hasLabel, labelIsName = true, labelIsName || isName
		case isName || c == key || c == email || email == nil:
			return false
		}
	}
	// A name that looks like a total is a real person or team if the row also has a key, such as an employee number.
	return hasLabel && (!labelIsName || !hasNumericKey)
}

// maxExampleRows is how far below the headers a template's examples may stand.
const maxExampleRows = 3

var (
	// exampleRemark matches a remark that calls its row an example. A prefix is not enough: "例: 週3日" ("e.g. 3 days a week") may describe a real person.
	exampleRemark = regexp.MustCompile(`(?i)^[\pP\pS\s]*(例|예시|(記入|入力|記載|作成|登録)(例|見本)|(작성|입력) ?예시?)[\pP\pS\s\d]*$|この行は(記入|入力)?(例|見本|サンプル)|(記入|入力)例です|예시 ?(행|입니다)|(example|sample) row|\((記入例|入力例|例|예시|example)\)$`)
	// exampleMark marks an example in any row. It matches the whole cell, or a prefix such as "e.g." or 例）.
	exampleMark = regexp.MustCompile(`(?i)^[\pP\pS\s]*((記入|入力|記載|作成|登録)(例|見本|サンプル)|例|(작성|입력|기입|기재) ?(예시?|례)|예시|example row|sample row)\s*[\d①-⑨]?\s*([\pP\pS\s]*$|[):\]】])|^\(?(예|ex)\)|^e\.g\.`)
	// weakExampleMark could also be a real value, so it counts only in the first rows.
	weakExampleMark = regexp.MustCompile(`(?i)^[\pP\pS\s]*(見本|サンプル|샘플|견본|example|sample)\s*\d?\s*([\pP\pS\s]*$|[):\]】])`)
)

// isExample recognises the filled-in sample row of a template by a mark in its first cell or, in the first rows, in its key, its name or an unused column.
func (t *table) isExample(r row, key *column, isNearHeaders bool) bool {
	first := r.firstFilledIndex()
	if !isNearHeaders {
		return !isDigits(r.cells[first][:1]) && exampleMark.MatchString(toHalfWidth(r.cells[first]))
	}
	for _, c := range t.columns[:min(len(r.cells), len(t.columns))] {
		cell := toHalfWidth(r.cells[c.index])
		isUnused := !t.isRead(c) && c.field != fieldPassword
		isKey := c == key && t.hasColumnFor(fieldEmail) && c.field != fieldEmail
		identifiesRow := c == key || c.index == first || isPersonNameField(c.field)
		if identifiesRow && exampleMark.MatchString(cell) || (identifiesRow || isUnused) && exampleRemark.MatchString(cell) ||
			(isKey || isUnused && (c.index == first || c.header == "")) && weakExampleMark.MatchString(cell) && t.isOnlyNearHeaders(c, r.cells[c.index]) {
			return true
		}
	}
	return false
}

// isOnlyNearHeaders reports whether a cell's value occurs only in the first maxExampleRows rows. A real value would probably occur further down too.
func (t *table) isOnlyNearHeaders(c *column, cell string) bool {
	return !slices.ContainsFunc(t.rows[min(len(t.rows), maxExampleRows):], func(r row) bool { return r.cell(c.index) == cell })
}
