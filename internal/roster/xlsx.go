package roster

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// workbook is an xlsx file. It is streamed with the standard library, since a
// reader must see at once each cell's type, stored value and format, and must not
// build the empty grid before a far-away cell.
type workbook struct {
	parts map[string]*zip.File
	// unpacked counts what has been read, since several sheets can name one part.
	unpacked int64
	sheets   []sheet
	strings  []string
	formats  []numberFormat
	from1904 bool
}

type sheet struct {
	name, part string
	hidden     bool
}

var (
	errNotWorkbook      = errors.New("the file is a zip archive, but not an xlsx workbook. Save it as .xlsx or CSV")
	errUnpackedTooLarge = fmt.Errorf("the workbook unpacks to more than the limit of %d MiB", MaxUnpacked>>20)
)

func damaged(err error) error { return fmt.Errorf("the xlsx workbook is damaged: %w", err) }

func openWorkbook(data []byte) (*workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	w := &workbook{parts: map[string]*zip.File{}}
	// archive/zip refuses a part that is longer than it declares.
	var declared uint64
	for _, f := range archive.File {
		if declared += min(f.UncompressedSize64, MaxUnpacked+1); declared > MaxUnpacked {
			return nil, errUnpackedTooLarge
		}
		w.parts[partName("", f.Name)] = f
	}
	return w, w.readIndex()
}

func partName(folder, target string) string {
	if target = strings.ReplaceAll(target, `\`, "/"); strings.HasPrefix(target, "/") {
		folder = ""
	}
	return strings.ToLower(path.Join("/", folder, target))
}

// stream gives a part to read.
func (w *workbook) stream(part string, read func(*xml.Decoder) error) error {
	f := w.parts[part]
	if f == nil {
		return damaged(fmt.Errorf("it lacks %s", quote(part)))
	}
	content, err := f.Open()
	if err != nil {
		return damaged(err)
	}
	defer content.Close()
	// A sheet is read twice: for its headers, and whole.
	limited := &io.LimitedReader{R: content, N: 2*MaxUnpacked - w.unpacked}
	err = read(xml.NewDecoder(limited))
	if w.unpacked = 2*MaxUnpacked - limited.N; limited.N <= 0 {
		return errUnpackedTooLarge
	}
	return err
}

func unmarshal[T any](w *workbook, part string) (T, error) {
	var value T
	err := w.stream(part, func(d *xml.Decoder) error {
		if err := d.Decode(&value); err != nil {
			return damaged(err)
		}
		return nil
	})
	return value, err
}

type relationships struct {
	All []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

type workbookXML struct {
	Properties struct {
		Date1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		ID    string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

func (w *workbook) readIndex() error {
	const main = "/xl/workbook.xml"
	if w.parts[main] == nil {
		return errNotWorkbook
	}
	index, err := unmarshal[workbookXML](w, main)
	if err != nil {
		return err
	}
	related, err := unmarshal[relationships](w, "/xl/_rels/workbook.xml.rels")
	if err != nil {
		return err
	}
	worksheets := map[string]string{}
	for _, r := range related.All {
		switch part := partName("xl", r.Target); path.Base(r.Type) {
		case "worksheet":
			worksheets[r.ID] = part
		case "sharedStrings":
			if w.parts[part] != nil {
				err = w.stream(part, w.readStrings)
			}
		case "styles":
			err = w.readFormats(part)
		}
		if err != nil {
			return err
		}
	}
	w.from1904 = index.Properties.Date1904
	for _, s := range index.Sheets {
		if part, ok := worksheets[s.ID]; ok {
			w.sheets = append(w.sheets, sheet{s.Name, part, s.State != "" && s.State != "visible"})
		}
	}
	return nil
}

func (w *workbook) readStrings(d *xml.Decoder) error {
	w.strings = nil
	for {
		token, err := d.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return damaged(err)
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "si" {
			c, err := readContent(d, "si")
			if err != nil {
				return err
			}
			if w.strings = append(w.strings, unescape(c.text)); len(w.strings) > MaxCells {
				return fmt.Errorf("the workbook is past the limit of %d cells", MaxCells)
			}
		}
	}
}
