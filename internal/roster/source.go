package roster

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// readTable reads a file and finds its headers. The content decides the format, since file names mislead.
// vocab has the headers that are known for this sort of file. It returns nil after adding an error to the report.
func readTable(data []byte, options Options, vocab *vocabulary, r *report) *table {
	t := &table{report: r, vocabulary: vocab.withOptions(options, r), options: options}
	var err error
	switch {
	case len(data) > MaxBytes:
		err = errTooLarge
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		err = errors.New("the file is an old .xls workbook, or is encrypted with a password. Save it as .xlsx without a password, or as CSV")
	// An xlsx workbook is a zip archive.
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		err = t.readWorkbook(data)
	case markupFormat(data) != "":
		err = fmt.Errorf("the file is %s, whatever its name says. Open it in Excel, and save it as .xlsx or CSV", markupFormat(data))
	default:
		err = t.readText(data)
	}
	if err != nil {
		r.fail(location{}, "%v", err)
	}
	if r.failed() || !t.findColumns() {
		return nil
	}
	return t
}

var (
	htmlStart   = regexp.MustCompile(`(?is)^(<.*)?<(!doctype html|html|head|meta|body|style|table)[\s>]|^mime-version:`)
	xmlPrologue = regexp.MustCompile(`(?i)^<(\?xml|workbook)\s`)
)

// markupFormat names the format of a web page or an XML file, which many systems export under the name .xls. It returns "" for other files.
func markupFormat(data []byte) string {
	// Dropping zero bytes and byte-order marks makes the ASCII of UTF-16 readable.
	start := strings.ReplaceAll(string(data[:min(len(data), 4096)]), "\x00", "")
	for _, b := range byteOrderMarks {
		start = strings.TrimPrefix(start, b.mark)
	}
	switch start = strings.TrimSpace(start); {
	case xmlPrologue.MatchString(start) && !strings.Contains(strings.ToLower(start), "<html"):
		return "XML, such as an Excel 2003 XML spreadsheet"
	case htmlStart.MatchString(start):
		return "a web page (HTML)"
	}
	return ""
}

func (t *table) readText(data []byte) error {
	if t.options.Sheet != "" {
		t.warn(location{}, "`sheet` is not used, since the file is not a workbook")
	}
	text, err := decodeText(data, t.options.Encoding, t.vocabulary)
	if err == nil {
		t.rows, err = detectDialect(text, t.vocabulary).readRows(math.MaxInt)
	}
	return err
}

func (t *table) readWorkbook(data []byte) error {
	w, err := openWorkbook(data)
	if err != nil {
		return err
	}
	s, err := t.chooseSheet(w)
	if err != nil {
		return err
	}
	if len(w.sheets) > 1 {
		t.fileName += ", sheet " + quote(s.name)
	}
	t.uses1904Dates, t.sheetName = w.uses1904Dates, s.name
	t.rows, err = w.readRows(s, math.MaxInt)
	return err
}

// chooseSheet returns the sheet that is named, or the one visible sheet with the right headers.
func (t *table) chooseSheet(w *workbook) (sheet, error) {
	if name := t.options.Sheet; name != "" {
		// Try the exact name first (strings.Clone changes nothing), then any spelling of it.
		for _, normalize := range []func(string) string{strings.Clone, normalizeWord} {
			if i := slices.IndexFunc(w.sheets, func(s sheet) bool { return normalize(s.name) == normalize(name) }); i >= 0 {
				return w.sheets[i], nil
			}
		}
		return sheet{}, fmt.Errorf("`sheet` is %q, and the workbook has only %s", name, sheetNames(w.sheets))
	}
	visible := slices.DeleteFunc(slices.Clone(w.sheets), func(s sheet) bool { return s.hidden })
	if len(visible) == 1 {
		return visible[0], nil
	}
	var matching, others []sheet
	for _, s := range visible {
		// If a sheet cannot be read, the rows before the error still show whether it has the right headers.
		rows, err := w.readRows(s, maxHeaderSearchRows)
		switch {
		case errors.Is(err, errUnpackedTooLarge) || errors.Is(err, errTooManyElements):
			return sheet{}, err
		case t.vocabulary.hasRightHeaders(rows):
			matching = append(matching, s)
		case len(rows) > 0 || err != nil:
			others = append(others, s)
		}
	}
	switch {
	case len(matching) > 1:
		return sheet{}, fmt.Errorf("several sheets could list the %s: %s. Set `sheet`", t.vocabulary.rowNoun, sheetNames(matching))
	case len(matching) == 0 && len(others) == 1:
		return others[0], nil
	case len(matching) == 0:
		return sheet{}, fmt.Errorf("no visible sheet has the headers of a list of %s. Set `sheet` to one of %s", t.vocabulary.rowNoun, sheetNames(w.sheets))
	case len(others) > 0:
		t.warn(location{}, "sheet %s is read, and not %s. Set `sheet` to say so", sheetNames(matching), sheetNames(others))
	}
	return matching[0], nil
}

// sheetNames lists sheets for a message. The limit on the errors that are printed also serves to limit the list.
func sheetNames(sheets []sheet) string {
	var names []string
	for _, s := range sheets[:min(len(sheets), maxErrors)] {
		names = append(names, quote(s.name))
	}
	return strings.Join(names, ", ")
}
