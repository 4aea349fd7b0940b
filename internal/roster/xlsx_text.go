package roster

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// cellContent is what the XML element of a cell or of a shared string holds. Its buffers are reused from one element to the next.
type cellContent struct {
	// value is the text of <v>, and text that of the <t> elements.
	value, text                   []byte
	hasValue, hasText, hasFormula bool
	// struck is true if some run of the text is struck through.
	struck bool
}

// read reads to the end of the named element. It leaves out <rPh>, in which Excel keeps the phonetic form of typed kanji.
func (c *cellContent) read(s *xmlScanner, element string) error {
	*c = cellContent{value: c.value[:0], text: c.text[:0]}
	var target *[]byte
	inPhonetic := false
	for s.next() {
		switch {
		case s.kind == xmlText:
			if target != nil {
				*target = s.appendText(*target)
			}
			// This looser bound only guards memory. The message names the limit that a cell must meet.
			if len(c.value)+len(c.text) > maxXMLToken {
				return fmt.Errorf("a cell is longer than the limit of %d KiB", maxCellBytes>>10)
			}
		case s.isEnd(element):
			return nil
		case s.kind == xmlEnd:
			target, inPhonetic = nil, inPhonetic && !s.isEnd("rPh")
		case s.isStart("v"):
			target, c.hasValue = &c.value, true
		case s.isStart("t") && !inPhonetic:
			target, c.hasText = &c.text, true
		case s.isStart("f"):
			c.hasFormula = true
		case s.isStart("rPh"):
			inPhonetic = true
		case s.isStart("strike"):
			c.struck = c.struck || s.boolAttribute("val", trueIfMissing)
		}
	}
	return s.endedEarly()
}

// sharedStrings is a workbook's table of texts, which cells refer to by index.
// They are kept end to end in one string, which takes a third of the memory of millions of short ones.
type sharedStrings struct {
	text strings.Builder
	// ends has the offset in text at which each string ends.
	ends   []int32
	struck []bool
}

func (t *sharedStrings) read(s *xmlScanner) error {
	var content cellContent
	for s.next() {
		if !s.isStart("si") {
			continue
		}
		if len(t.ends) == MaxCells {
			return errPastLimit(MaxCells, "cells")
		}
		if err := content.read(s, "si"); err != nil {
			return err
		}
		t.text.Write(content.text)
		t.ends = append(t.ends, int32(t.text.Len())) //nolint:gosec // The text is within MaxUnpackedBytes.
		t.struck = append(t.struck, content.struck)
	}
	return nil
}

// lookup returns the string at an index, given as the decimal text that a cell stores.
func (t *sharedStrings) lookup(index []byte) (text string, struck bool, err error) {
	i, err := strconv.Atoi(strings.TrimSpace(string(index)))
	if err != nil || i < 0 || i >= len(t.ends) {
		return "", false, errDamagedWorkbook(errors.New("a cell names a shared string that it lacks"))
	}
	var start int32
	if i > 0 {
		start = t.ends[i-1]
	}
	return t.text.String()[start:t.ends[i]], t.struck[i], nil
}

var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescapeXLSXText restores the characters that XML cannot hold, which a workbook writes as in _x000D_.
func unescapeXLSXText(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedCharacter.ReplaceAllStringFunc(text, func(code string) string {
		character, _ := strconv.Unquote(`"\u` + code[2:6] + `"`)
		return cmp.Or(character, code)
	})
}
