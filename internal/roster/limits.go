package roster

import (
	"fmt"
	"io"
	"os"
)

// The most that a file may hold.
const (
	MaxBytes    = 64 << 20
	MaxUnpacked = 200 << 20
	MaxRows     = 200_000
	MaxColumns  = 1_000
	MaxCells    = 10_000_000
	// maxCellBytes holds the 32,767 characters of Excel's longest cell.
	maxCellBytes = 128 << 10
	// maxHeaderSearchRows is how many rows with content are searched for the headers.
	maxHeaderSearchRows = 100
)

var errTooLarge = fmt.Errorf("the file is larger than the limit of %d MiB", MaxBytes>>20)

// Load reads a file, and no more of it than the limit.
func Load(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Size() > MaxBytes {
		return nil, fmt.Errorf("%s: %w", path, errTooLarge)
	}
	return io.ReadAll(io.LimitReader(file, MaxBytes+1))
}

// row is a row with content, without the empty cells at its end.
type row struct {
	// number is the row's in a spreadsheet.
	number int
	cells  []string
	// width counts the cells of a text file's row, empty ones too. It is 0 in a workbook.
	width int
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

// put sets a cell. An empty one counts for nothing, since formatting often runs to the end of a sheet.
func (g *grid) put(r *row, column int, text string) error {
	if text = trim(text); text == "" {
		return nil
	}
	added := max(0, column+1-len(r.cells))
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
	r.cells = append(r.cells, make([]string, added)...)
	r.cells[column] = text
	return nil
}

func (g *grid) add(r row) {
	if len(r.cells) > 0 {
		g.rows = append(g.rows, r)
	}
}

// next starts a row, with room for as many cells as the last one had.
func (g *grid) next(number int) row {
	if len(g.rows) == 0 || number > MaxRows {
		return row{number: number}
	}
	return row{number: number, cells: make([]string, 0, min(32, len(g.rows[len(g.rows)-1].cells)))}
}

// letters names a column as a spreadsheet does.
func letters(column int) string {
	if column < 26 {
		return string(rune('A' + column%26))
	}
	return letters(column/26-1) + letters(column%26)
}
