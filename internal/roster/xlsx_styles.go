package roster

import "slices"

// styles is the part of a workbook's formatting that changes what a cell means.
type styles struct {
	// cellStyles is indexed by a cell's "s" attribute.
	cellStyles  []cellStyle
	struckFonts []bool // By font ID.
	// formatCodes has the workbook's own number formats, and parsedFormats caches the formats parsed so far. Both are by format ID.
	formatCodes   map[int]string
	parsedFormats map[int]numberFormat
}

type cellStyle struct{ formatID, fontID int }

func (t *styles) read(s *xmlScanner) error {
	t.formatCodes, t.parsedFormats = map[int]string{}, map[int]numberFormat{}
	// Conditional formats have <font> and <numFmt> elements too, and named styles have <xf>, so the enclosing list matters.
	list := ""
	for s.next() {
		switch {
		case s.isEnd(list):
			list = ""
		case s.kind != xmlStart:
		case s.isStart("numFmts") || s.isStart("fonts") || s.isStart("cellXfs"):
			list = string(s.name)
		case list == "numFmts" && s.isStart("numFmt"):
			t.formatCodes[s.intAttribute("numFmtId")] = s.attribute("formatCode")
		case list == "fonts" && s.isStart("font"):
			t.struckFonts = append(t.struckFonts, false)
		case list == "fonts" && s.isStart("strike") && len(t.struckFonts) > 0:
			t.struckFonts[len(t.struckFonts)-1] = s.boolAttribute("val", trueIfMissing)
		case list == "cellXfs" && s.isStart("xf"):
			t.cellStyles = append(t.cellStyles, cellStyle{s.intAttribute("numFmtId"), s.intAttribute("fontId")})
		}
		if max(len(t.struckFonts), len(t.cellStyles)) > maxStylesFontsOrParts {
			return errPastLimit(maxStylesFontsOrParts, "styles")
		}
		if len(t.formatCodes) > maxNumberFormats {
			return errPastLimit(maxNumberFormats, "number formats")
		}
	}
	return nil
}

// lookup returns the number format of a style, and whether its font is struck through. A format is a list of sections; nil is Excel's General.
func (t *styles) lookup(index int) (format numberFormat, struck bool) {
	if index < 0 || index >= len(t.cellStyles) {
		return nil, false
	}
	style := t.cellStyles[index]
	format, parsed := t.parsedFormats[style.formatID]
	if !parsed {
		if code, ok := t.formatCodes[style.formatID]; ok {
			format = parseFormat(code)
		} else if slices.Contains(builtInDateFormats, style.formatID) {
			format = numberFormat{{isDate: true}}
		}
		t.parsedFormats[style.formatID] = format
	}
	return format, style.fontID >= 0 && style.fontID < len(t.struckFonts) && t.struckFonts[style.fontID]
}

// builtInDateFormats includes those of the Japanese, Korean and Chinese editions of Excel.
var builtInDateFormats = []int{14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58}
