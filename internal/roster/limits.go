package roster

import (
	"fmt"
	"io"
	"os"
)

// The limits on a file's size, which bound memory and time. MaxUnpackedBytes is the size in bytes after decompression.
const (
	MaxBytes         = 64 << 20
	MaxUnpackedBytes = 200 << 20
	MaxRows          = 200_000
	MaxColumns       = 1_000
	MaxCells         = 10_000_000
	// maxCellBytes holds the 32,767 characters of Excel's longest cell.
	maxCellBytes = 128 << 10
	// maxHeaderSearchRows is how many rows with content are searched for the headers.
	maxHeaderSearchRows = 100
	// maxHeaderSearchBytes ends that search early in rows of long texts, since recognising a header is slow.
	maxHeaderSearchBytes = 256 << 10
	// maxHeaderBytes is the length beyond which a cell is not taken for a column header, a heading above rows or an employment status.
	maxHeaderBytes = 300
	// maxXMLElements allows for the two elements, <c> and <v>, in which a workbook stores each of MaxCells cells.
	maxXMLElements = 25_000_000
	// maxStylesFontsOrParts bounds a workbook's styles, fonts and parts, each. Excel allows 65,490 styles.
	maxStylesFontsOrParts = 500_000
	maxNumberFormats      = 10_000
	maxSheets             = 1_000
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
	// Stat does not know the size of a pipe. The extra byte lets the parser see that the limit was exceeded.
	return io.ReadAll(io.LimitReader(file, MaxBytes+1))
}
