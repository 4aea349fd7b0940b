package roster

import (
	"fmt"
	"regexp"
	"strings"
)

// separatorLine matches Excel's optional first line, such as sep=;
var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([^\r\n"\x{80}-\x{10ffff}])"?[,;\t]*(\r\n|\r|\n)`)

// dialect is the text of a CSV file with its separator, and the number of known headers that this separator yields.
type dialect struct {
	text         string
	separator    byte
	knownHeaders int
}

// detectDialect picks the separator that yields the most known headers.
func detectDialect(text string, vocab *vocabulary) dialect {
	separators := ",\t;|"
	// Excel does not show this line, so it does not count in row numbers.
	if m := separatorLine.FindStringSubmatch(text); m != nil {
		text, separators = text[len(m[0]):], m[1]
	}
	// Old DOS programs end a file with Ctrl-Z, and some exports pad it with zero bytes.
	text = strings.TrimRight(text, "\x1a\x00")
	best := dialect{text: text, separator: separators[0]}
	for i := range len(separators) {
		if i > 0 && strings.IndexByte(text, separators[i]) < 0 {
			continue
		}
		d := dialect{text: text, separator: separators[i]}
		// An error here is reported later, when the whole file is read with the best separator.
		rows, _ := d.readRows(maxHeaderSearchRows)
		if _, d.knownHeaders = vocab.findHeaderRow(rows); d.knownHeaders > best.knownHeaders {
			best = d
		}
	}
	return best
}

// readRows reads up to maxRows rows with content. encoding/csv is not used, since it does not accept a lone CR as
// the end of a line, and does not count the empty rows that a spreadsheet shows.
func (d dialect) readRows(maxRows int) ([]row, error) {
	g := grid{rows: make([]row, 0, min(maxRows, MaxRows, 1+strings.Count(d.text, "\n")))}
	r := row{number: 1}
	for text := d.text; text != "" && len(g.rows) < maxRows; {
		cell, rest, ok := d.cutCell(text)
		if !ok {
			return g.rows, fmt.Errorf("row %d, column %s opens a quotation mark that is not closed at the end of the cell", r.number, columnLetters(r.csvCellCount))
		}
		// setCell fails if the file exceeds a limit on its size. It stores no empty cell, so a blank row has no r.cells.
		if err := g.setCell(&r, r.csvCellCount, cell); err != nil {
			return g.rows, err
		}
		r.csvCellCount++
		if rest != "" && rest[0] == d.separator {
			if text = rest[1:]; text != "" {
				continue
			}
			r.csvCellCount++
		} else {
			text = afterLineBreak(rest)
		}
		if len(r.cells) == 0 {
			r.number, r.csvCellCount = r.number+1, 0
			continue
		}
		g.addRow(r)
		r = row{number: r.number + 1}
	}
	return g.rows, nil
}

func afterLineBreak(text string) string {
	if rest, ok := strings.CutPrefix(text, "\r\n"); ok {
		return rest
	}
	return text[min(1, len(text)):]
}

// cutCell returns the first cell of text, and the rest from the separator or line break on.
func (d dialect) cutCell(text string) (cell, rest string, ok bool) {
	inner, quoted := strings.CutPrefix(strings.TrimLeft(text, " "), `"`)
	if !quoted {
		end := d.delimiterIndex(text)
		return text[:end], text[end:], true
	}
	end := 0
	for {
		i := strings.IndexByte(inner[end:], '"')
		if i < 0 {
			return "", "", false
		}
		if end += i; !strings.HasPrefix(inner[end:], `""`) {
			break
		}
		end += 2
	}
	cell, rest = inner[:end], inner[end+1:]
	if tail := d.delimiterIndex(rest); trim(rest[:tail]) == "" {
		return strings.ReplaceAll(cell, `""`, `"`), rest[tail:], true
	}
	// Text follows the closing quote, as in: "Bob" Smith. The quotes are then part of the value. If they
	// enclose a separator or a line break, a stray quote has probably joined several cells, which is an error.
	end = d.delimiterIndex(text)
	return text[:end], text[end:], d.delimiterIndex(cell) == len(cell)
}

// delimiterIndex returns the offset of the first separator or line break in text, or its length.
func (d dialect) delimiterIndex(text string) int {
	for i := range len(text) {
		if c := text[i]; c == d.separator || c == '\r' || c == '\n' {
			return i
		}
	}
	return len(text)
}
