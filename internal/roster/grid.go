package roster

import "fmt"

// row is a row with content, without the empty cells at its end.
type row struct {
	// number counts from 1, empty rows too, as a spreadsheet does.
	number int
	cells  []string
	// csvCellCount includes the empty cells. It is 0 in a workbook.
	csvCellCount int

	// The rest is set only in a workbook.
	hidden               bool
	struckThroughColumns []int
	// hiddenOrFormulaZeroColumns has the columns whose zero may stand for an empty cell: it is hidden, or is a formula's result (a reference to an empty cell gives 0).
	hiddenOrFormulaZeroColumns []int
	// lastColumnOfMerge maps the first column of each merged cell to its last. It is set only in rows that may be headers.
	lastColumnOfMerge map[int]int
}

func (r row) cell(i int) string {
	if i < len(r.cells) {
		return r.cells[i]
	}
	return ""
}

// grid collects the rows of a text file or a sheet, within the limits.
type grid struct {
	rows                 []row
	cellCount, byteCount int
}

// setCell ignores an empty cell, which then counts towards no limit: sheets often have formatted empty cells up to their last row.
func (g *grid) setCell(r *row, column int, text string) error {
	if text = trim(text); text == "" {
		return nil
	}
	added := max(0, column+1-len(r.cells))
	// The gap before a cell takes memory, and so counts. So does a cell that is set again, or out of order.
	g.cellCount += max(1, added)
	g.byteCount += len(text)
	switch {
	case r.number > MaxRows:
		return fmt.Errorf("row %d is past the limit of %d rows", r.number, MaxRows)
	case column >= MaxColumns:
		return fmt.Errorf("row %d, column %s is past the limit of %d columns", r.number, columnLetters(column), MaxColumns)
	case len(text) > maxCellBytes:
		return fmt.Errorf("row %d, column %s is longer than the limit of %d KiB for a cell", r.number, columnLetters(column), maxCellBytes>>10)
	case g.cellCount > MaxCells:
		return fmt.Errorf("row %d is past the limit of %d cells", r.number, MaxCells)
	case g.byteCount > MaxUnpackedBytes:
		return fmt.Errorf("row %d is past the limit of %d MiB of text", r.number, MaxUnpackedBytes>>20)
	}
	if r.cells == nil && len(g.rows) > 0 {
		// Rows tend to be equally long, so this saves growing the slice.
		r.cells = make([]string, 0, min(32, len(g.rows[len(g.rows)-1].cells)))
	}
	r.cells = append(r.cells, make([]string, added)...)
	r.cells[column] = text
	return nil
}

// addRow keeps a row unless it is empty.
func (g *grid) addRow(r row) {
	if len(r.cells) > 0 {
		g.rows = append(g.rows, r)
	}
}

// columnLetters names a column as a spreadsheet does: 0 is A, and 26 is AA.
func columnLetters(column int) string {
	if column < 26 {
		return string(rune('A' + column%26))
	}
	return columnLetters(column/26-1) + columnLetters(column%26)
}
