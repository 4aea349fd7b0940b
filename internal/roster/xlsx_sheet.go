package roster

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// uncalculated stands for a formula that was saved without its result.
const uncalculated = "#UNCALCULATED!"

// sheetReader follows the elements of one sheet.
type sheetReader struct {
	*workbook
	grid
	current row
	column  int
}

// rows reads up to most rows of a sheet.
func (w *workbook) rows(s sheet, maxRows int) ([]row, error) {
	r := sheetReader{workbook: w}
	err := w.stream(s.part, func(d *xml.Decoder) error {
		for len(r.grid.rows) < maxRows {
			token, err := d.RawToken()
			if err != nil {
				return damaged(err)
			}
			switch t := token.(type) {
			case xml.StartElement:
				if err := r.start(d, t); err != nil {
					return err
				}
			case xml.EndElement:
				switch t.Name.Local {
				case "row":
					r.add(r.current)
					r.current.cells = nil
				case "worksheet":
					// Reading to the end checks the part's checksum.
					return drain(d)
				}
			}
		}
		return nil
	})
	return r.grid.rows, err
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (r *sheetReader) start(d *xml.Decoder, e xml.StartElement) error {
	switch e.Name.Local {
	case "row":
		number, _ := strconv.Atoi(attribute(e, "r"))
		r.current, r.column = r.next(max(number, r.current.number+1)), -1
	case "c":
		r.column++
		if column, _, ok := reference(attribute(e, "r")); ok {
			r.column = column
		}
		c, err := readContent(d, "c")
		if err != nil {
			return err
		}
		text, err := r.display(c, attribute(e, "t"), attribute(e, "s"))
		if err != nil {
			return err
		}
		return r.put(&r.current, r.column, text)
	case "mergeCell":
		return r.fillDown(attribute(e, "ref"))
	}
	return nil
}

// reference reads "B7" as column 1 and row 7.
func reference(ref string) (column, number int, ok bool) {
	digits := strings.TrimLeft(ref, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	name := ref[:len(ref)-len(digits)]
	number, err := strconv.Atoi(digits)
	for _, letter := range name {
		column = column*26 + int(letter-'A') + 1
	}
	return column - 1, number, err == nil && name != "" && len(name) <= 4
}

// fillDown gives a merged cell's value to each row that it spans. Across columns it stays in the first, since the others are other fields.
func (r *sheetReader) fillDown(ref string) error {
	from, to, _ := strings.Cut(ref, ":")
	column, top, okFrom := reference(from)
	_, bottom, okTo := reference(to)
	rows := r.grid.rows
	first, found := slices.BinarySearchFunc(rows, top, func(r row, number int) int { return cmp.Compare(r.number, number) })
	if !okFrom || !okTo || !found || rows[first].cell(column) == "" {
		return nil
	}
	for i := first + 1; i < len(rows) && rows[i].number <= bottom; i++ {
		if err := r.put(&rows[i], column, rows[first].cell(column)); err != nil {
			return err
		}
	}
	return nil
}

// content is what a cell or a shared string holds.
type content struct {
	text              string
	formula, hasValue bool
}

// readContent reads to the end of an element. It leaves out phonetic runs, which are the readings that Excel keeps of typed kanji.
func readContent(d *xml.Decoder, element string) (content, error) {
	var c content
	var text []byte
	inText, inPhonetic := false, false
	for {
		token, err := d.RawToken()
		if err != nil {
			return c, damaged(err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			name := t.Name.Local
			inPhonetic = inPhonetic || name == "rPh"
			inText = !inPhonetic && (name == "t" || name == "v")
			c.formula, c.hasValue = c.formula || name == "f", c.hasValue || inText
		case xml.CharData:
			if inText {
				text = append(text, t...)
			}
		case xml.EndElement:
			inText, inPhonetic = false, inPhonetic && t.Name.Local != "rPh"
			if t.Name.Local == element {
				c.text = string(text)
				return c, nil
			}
		}
	}
}

func (w *workbook) display(c content, kind, style string) (string, error) {
	switch {
	case c.formula && (!c.hasValue || c.text == "" && kind != "str"):
		return uncalculated, nil
	case c.text == "":
		return "", nil
	}
	switch kind {
	case "s":
		i, err := strconv.Atoi(strings.TrimSpace(c.text))
		if err != nil || i < 0 || i >= len(w.strings) {
			return "", damaged(errors.New("a cell names a shared string that it lacks"))
		}
		return w.strings[i], nil
	case "b":
		return strings.ToUpper(strconv.FormatBool(c.text != "0" && c.text != "false")), nil
	case "", "n":
		var format numberFormat
		if i, _ := strconv.Atoi(cmp.Or(style, "0")); i >= 0 && i < len(w.formats) {
			format = w.formats[i]
		}
		return format.display(c.text, w.from1904), nil
	default:
		return unescape(c.text), nil
	}
}

var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape restores the characters that XML cannot hold.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(code string) string {
		character, _ := strconv.Unquote(`"\u` + code[2:6] + `"`)
		return cmp.Or(character, code)
	})
}

func drain(d *xml.Decoder) error {
	for {
		if _, err := d.RawToken(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return damaged(err)
		}
	}
}
