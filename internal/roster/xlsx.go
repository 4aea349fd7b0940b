package roster

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"net/url"
	"path"
	"strings"
)

// workbook is an xlsx file. No spreadsheet library is used, since this package needs each cell's type, stored
// value and format together, and must not allocate the empty grid before a far-away cell.
type workbook struct {
	// parts has the files of the zip archive, by [partName].
	parts map[string]*zip.File
	// bytesLeft and elementsLeft are how much more XML may be read. A part counts each time that it is read, since several sheets can name one part.
	bytesLeft    int64
	elementsLeft int
	scanBuffer   []byte

	sheets        []sheet
	sharedStrings sharedStrings
	styles        styles
	// uses1904Dates is true if the workbook counts dates in days from 1904, not 1900.
	uses1904Dates bool
}

type sheet struct {
	name, part string
	hidden     bool
}

var (
	errNotWorkbook      = errors.New("the file is a zip archive, but not an xlsx workbook. Save it as .xlsx or CSV")
	errUnpackedTooLarge = fmt.Errorf("the workbook unpacks to more than the limit of %d MiB", MaxUnpackedBytes>>20)
	errTooManyElements  = errPastLimit(maxXMLElements, "XML elements, which empty cells count towards")
)

func errDamagedWorkbook(err error) error { return fmt.Errorf("the xlsx workbook is damaged: %w", err) }

func openWorkbook(data []byte) (*workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errDamagedWorkbook(err)
	}
	// A sheet may be read twice: for its headers, and whole.
	w := &workbook{parts: map[string]*zip.File{}, bytesLeft: 2 * MaxUnpackedBytes, elementsLeft: maxXMLElements, scanBuffer: make([]byte, 32<<10)}
	// The declared sizes can be trusted, since archive/zip refuses a part that is longer than it declares.
	var declared uint64
	for _, f := range archive.File {
		// min keeps the sum from overflowing.
		if declared += min(f.UncompressedSize64, MaxUnpackedBytes+1); declared > MaxUnpackedBytes {
			return nil, errUnpackedTooLarge
		}
		w.parts[partName("", f.Name)] = f
	}
	return w, w.readSharedParts()
}

// partName resolves a reference from a folder of the archive to an absolute path in lower case.
func partName(folder, target string) string {
	if unescaped, err := url.PathUnescape(target); err == nil {
		target = unescaped
	}
	if target = strings.ReplaceAll(target, `\`, "/"); strings.HasPrefix(target, "/") {
		folder = ""
	}
	return strings.ToLower(path.Join("/", folder, target))
}

// scan calls read with a scanner at the start of a part.
func (w *workbook) scan(part string, read func(*xmlScanner) error) error {
	f := w.parts[part]
	if f == nil {
		return errDamagedWorkbook(fmt.Errorf("it lacks %s", quote(part)))
	}
	if w.bytesLeft -= f.FileInfo().Size(); w.bytesLeft < 0 {
		return errUnpackedTooLarge
	}
	content, err := f.Open()
	if err != nil {
		return errDamagedWorkbook(err)
	}
	defer content.Close()
	s := newXMLScanner(content, w.scanBuffer, &w.elementsLeft)
	if err := read(s); err != nil {
		return err
	}
	return s.err
}

// relationship is a link from one part to another. Its kind is the last word of its type, such as "worksheet".
type relationship struct{ id, kind, part string }

// relationships returns the links from a part, or from the archive as a whole for "/".
func (w *workbook) relationships(part string) ([]relationship, error) {
	folder, name := path.Split(part)
	var all []relationship
	err := w.scan(folder+"_rels/"+name+".rels", func(s *xmlScanner) error {
		for s.next() {
			if !s.isStart("Relationship") {
				continue
			}
			if len(all) == maxStylesFontsOrParts {
				return errPastLimit(maxStylesFontsOrParts, "parts")
			}
			all = append(all, relationship{id: s.attribute("Id"), kind: path.Base(s.attribute("Type")), part: partName(folder, s.attribute("Target"))})
		}
		return nil
	})
	return all, err
}

func errPastLimit(limit int, what string) error {
	return fmt.Errorf("the workbook is past the limit of %d %s. Copy the list's values to a new workbook, or save the sheet as CSV", limit, what)
}

// mainPart finds the part that lists the sheets. Excel puts it at xl/workbook.xml, and other programs need not.
func (w *workbook) mainPart() (string, error) {
	main := "/xl/workbook.xml"
	if w.parts["/_rels/.rels"] != nil {
		links, err := w.relationships("/")
		if err != nil {
			return "", err
		}
		for _, link := range links {
			if link.kind == "officeDocument" && w.parts[link.part] != nil {
				main = link.part
			}
		}
	}
	// A .bin main part is that of a binary workbook (xlsb).
	if w.parts[main] == nil || path.Ext(main) == ".bin" {
		return "", errNotWorkbook
	}
	return main, nil
}

// readSharedParts reads all that the sheets share: their list, the strings and the styles.
func (w *workbook) readSharedParts() error {
	main, err := w.mainPart()
	if err != nil {
		return err
	}
	links, err := w.relationships(main)
	if err != nil {
		return err
	}
	worksheets, byKind := map[string]string{}, map[string]string{}
	for _, link := range links {
		if byKind[link.kind] = link.part; link.kind == "worksheet" {
			worksheets[link.id] = link.part
		}
	}
	if len(worksheets) == 0 {
		return errNotWorkbook
	}
	if f := w.parts[byKind["sharedStrings"]]; f != nil {
		w.sharedStrings.text.Grow(int(f.FileInfo().Size()))
		if err := w.scan(byKind["sharedStrings"], w.sharedStrings.read); err != nil {
			return err
		}
	}
	if part := byKind["styles"]; part != "" {
		if err := w.scan(part, w.styles.read); err != nil {
			return err
		}
	}
	return w.scan(main, func(s *xmlScanner) error { return w.readSheetList(s, worksheets) })
}

// readSheetList takes the part of each worksheet by relationship ID. Sheets that are only a chart have none.
func (w *workbook) readSheetList(s *xmlScanner, worksheets map[string]string) error {
	for s.next() {
		switch {
		case s.isStart("workbookPr"):
			// Excel writes a second element of this name, for extensions, without the attribute.
			w.uses1904Dates = s.boolAttribute("date1904", w.uses1904Dates)
		case s.isStart("sheet") && len(w.sheets) == maxSheets:
			return errPastLimit(maxSheets, "sheets")
		case s.isStart("sheet"):
			if part, ok := worksheets[s.attribute("id")]; ok {
				state := s.attribute("state")
				w.sheets = append(w.sheets, sheet{name: s.attribute("name"), part: part, hidden: state != "" && state != "visible"})
			}
		}
	}
	return nil
}
