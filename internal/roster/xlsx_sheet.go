package roster

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// uncalculatedFormula stands for a formula that was saved without its result.
const uncalculatedFormula = "#UNCALCULATED!"

// sheetReader turns the XML of one sheet into rows.
type sheetReader struct {
	*workbook
	grid
	// hidesZeros is true if the sheet is set to show every zero as an empty cell.
	hidesZeros    bool
	currentRow    row
	currentColumn int
	currentCell   cellContent
}

// readRows reads up to maxRows rows with content. With an error, it returns the rows before it.
func (w *workbook) readRows(s sheet, maxRows int) ([]row, error) {
	r := sheetReader{workbook: w}
	err := w.scan(s.part, func(s *xmlScanner) error {
		// The loop goes on past </worksheet>, since archive/zip verifies the checksum only at the end of a part.
		complete := false
		for len(r.rows) < maxRows && s.next() {
			switch {
			case s.kind == xmlStart:
				if err := r.readElement(s); err != nil {
					return err
				}
			case s.isEnd("row"):
				r.addRow(r.currentRow)
				r.currentRow = row{number: r.currentRow.number}
			case s.isEnd("worksheet"):
				complete = true
			}
		}
		if !complete && len(r.rows) < maxRows {
			return s.endedEarly()
		}
		return nil
	})
	return r.rows, err
}

func (r *sheetReader) readElement(s *xmlScanner) error {
	switch string(s.name) {
	case "sheetView":
		r.hidesZeros = !s.boolAttribute("showZeros", trueIfMissing)
	case "row":
		r.currentRow, r.currentColumn = row{number: max(s.intAttribute("r"), r.currentRow.number+1)}, -1
		r.currentRow.hidden = s.boolAttribute("hidden", falseIfMissing) || string(s.rawAttribute("ht")) == "0"
	case "c":
		r.currentColumn++
		if column, _, ok := parseReference(s.rawAttribute("r")); ok {
			r.currentColumn = column
		}
		if !s.selfClosing {
			return r.readCell(s)
		}
	case "mergeCell":
		return r.applyMerge(s.attribute("ref"))
	}
	return nil
}

func (r *sheetReader) readCell(s *xmlScanner) error {
	// kind is "s" for an index into the shared strings, "str" for a formula's text, "b" for a boolean, and "n" or "" for a number.
	kind, style := string(s.rawAttribute("t")), s.intAttribute("s")
	c := &r.currentCell
	if err := c.read(s, "c"); err != nil {
		return err
	}
	format, struckThrough := r.styles.lookup(style)
	var text string
	switch {
	case c.hasText && (kind == "inlineStr" || len(c.value) == 0):
		// Some programs store a number beside the inline string. Excel shows the string.
		text, struckThrough = format.displayText(unescapeXLSXText(string(c.text))), struckThrough || c.struck
	// hasValue means a <v> element, even an empty one. For "str", an empty one is a real result: "".
	case c.hasFormula && len(c.value) == 0 && (!c.hasValue || kind != "str"):
		text = uncalculatedFormula
	case len(c.value) == 0:
	case kind == "s":
		shared, partlyStruckThrough, err := r.sharedStrings.lookup(c.value)
		if err != nil {
			return err
		}
		text, struckThrough = format.displayText(unescapeXLSXText(shared)), struckThrough || partlyStruckThrough
	case kind == "b":
		text = strings.ToUpper(strconv.FormatBool(string(c.value) != "0" && string(c.value) != "false"))
	case kind == "" || kind == "n":
		text = r.displayNumber(format)
	default:
		text = unescapeXLSXText(string(c.value))
	}
	if struckThrough && trim(text) != "" {
		r.currentRow.struckThroughColumns = append(r.currentRow.struckThroughColumns, r.currentColumn)
	}
	return r.setCell(&r.currentRow, r.currentColumn, text)
}

// displayNumber returns the text of the current cell, and records in the row a zero that may stand for an empty cell.
func (r *sheetReader) displayNumber(format numberFormat) string {
	stored := string(r.currentCell.value)
	text := format.display(stored, r.uses1904Dates)
	if strings.Trim(stored, "0.") != "" {
		return text
	}
	if r.hidesZeros {
		text = ""
	}
	// A formula that refers to an empty cell gives 0.
	if (text == "" || r.currentCell.hasFormula && strings.Contains(text, "0")) && len(r.currentRow.hiddenOrFormulaZeroColumns) < MaxColumns {
		r.currentRow.hiddenOrFormulaZeroColumns = append(r.currentRow.hiddenOrFormulaZeroColumns, r.currentColumn)
	}
	return text
}

// parseReference reads "B7" as column 1 and row 7.
func parseReference(ref []byte) (column, number int, ok bool) {
	letterCount := 0
	for ; letterCount < len(ref) && ref[letterCount] >= 'A' && ref[letterCount] <= 'Z'; letterCount++ {
		column = column*26 + int(ref[letterCount]-'A') + 1
	}
	if letterCount == 0 || letterCount > 4 {
		return 0, 0, false
	}
	number, err := strconv.Atoi(string(ref[letterCount:]))
	return column - 1, number, err == nil
}

// applyMerge gives a merged cell's value to each row that it spans. Across columns the value stays in the first, since the others are other fields.
func (r *sheetReader) applyMerge(ref string) error {
	from, to, _ := strings.Cut(ref, ":")
	left, top, okFrom := parseReference([]byte(from))
	right, bottom, okTo := parseReference([]byte(to))
	rows := r.rows
	first, found := slices.BinarySearchFunc(rows, top, func(r row, number int) int { return cmp.Compare(r.number, number) })
	if !okFrom || !okTo || !found || rows[first].cell(left) == "" {
		return nil
	}
	if right > left && first < maxHeaderSearchRows {
		if rows[first].lastColumnOfMerge == nil {
			rows[first].lastColumnOfMerge = map[int]int{}
		}
		rows[first].lastColumnOfMerge[left] = right
	}
	for i := first + 1; i < len(rows) && rows[i].number <= bottom; i++ {
		if err := r.setCell(&rows[i], left, rows[first].cell(left)); err != nil {
			return err
		}
	}
	return nil
}
