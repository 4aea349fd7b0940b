package roster

import "fmt"

// row is a row with content, without the empty cells at its end.
type row struct {
	// number counts from 1, empty rows too, as a spreadsheet does.
	number int
	cells  []string
	// width counts the cells of a text file's row, empty ones too. It is 0 in a workbook.
	width int

	// The rest is set only in a workbook.
	hidden bool
	// struck has the columns whose text is struck through.
	struck []int
	// zeros has the columns with a zero that is hidden or is a formula's result. A formula that refers to an empty cell gives 0.
	zeros []int
	// mergedTo maps the first column of each merged cell to its last. It is set only in rows that may be headers.
	mergedTo map[int]int
}

func (r row) cell(i int) string {
	if i < len(r.cells) {
		return r.cells[i]
	}
	return ""
}

// grid collects the rows of a text file or a sheet, within the limits.
type grid struct {
	rows         []row
	cells, bytes int
}

// put sets a cell. It ignores an empty one, which then counts towards no limit: sheets often have formatted empty cells up to their last row.
func (g *grid) put(r *row, column int, text string) error {
	if text = trim(text); text == "" {
		return nil
	}
	added := max(0, column+1-len(r.cells))
	// The gap before a cell takes memory, and so counts. So does a cell that is set again, or out of order.
	g.cells += max(1, added)
	g.bytes += len(text)
	switch {
	case r.number > MaxRows:
		return fmt.Errorf("row %d is past the limit of %d rows", r.number, MaxRows)
	case column >= MaxColumns:
		return fmt.Errorf("row %d, column %s is past the limit of %d columns", r.number, letters(column), MaxColumns)
	case len(text) > maxCellBytes:
		return fmt.Errorf("row %d, column %s is longer than the limit of %d KiB for a cell", r.number, letters(column), maxCellBytes>>10)
	case g.cells > MaxCells:
		return fmt.Errorf("row %d is past the limit of %d cells", r.number, MaxCells)
	case g.bytes > MaxUnpacked:
		return fmt.Errorf("row %d is past the limit of %d MiB of text", r.number, MaxUnpacked>>20)
	}
	if r.cells == nil && len(g.rows) > 0 {
		// Rows tend to be equally long, so this saves growing the slice.
		r.cells = make([]string, 0, min(32, len(g.rows[len(g.rows)-1].cells)))
	}
	r.cells = append(r.cells, make([]string, added)...)
	r.cells[column] = text
	return nil
}

// add keeps a row unless it is empty.
func (g *grid) add(r row) {
	if len(r.cells) > 0 {
		g.rows = append(g.rows, r)
	}
}

// letters names a column as a spreadsheet does: 0 is A, and 26 is AA.
func letters(column int) string {
	if column < 26 {
		return string(rune('A' + column%26))
	}
	return letters(column/26-1) + letters(column%26)
}
