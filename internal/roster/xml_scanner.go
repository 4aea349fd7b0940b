package roster

import (
	"bufio"
	"bytes"
	"errors"
	"html"
	"io"
	"strconv"
	"strings"
)

// maxXMLToken is the longest tag or run of text. It holds Excel's longest cell with every character escaped.
const maxXMLToken = 1 << 20

type xmlKind int

const (
	xmlStart xmlKind = iota
	xmlEnd
	xmlText
)

// xmlScanner reads the tags and text of one XML part of a workbook, without allocating. encoding/xml allocates for
// each token, and needs over 20 seconds for the 200 MiB that a small workbook may unpack to.
// The scanner does not check that tags are balanced, and drops namespace prefixes.
type xmlScanner struct {
	tokens *bufio.Scanner
	// elementsLeft is how many more elements may be read. All parts of a workbook share it.
	elementsLeft *int
	err          error

	// The current token. name and data are valid until the next call of next.
	kind xmlKind
	name []byte
	// data is a start tag's attributes, or the text. isRawText is true for CDATA, in which entities are not decoded.
	data                   []byte
	selfClosing, isRawText bool
}

func newXMLScanner(r io.Reader, buffer []byte, elementsLeft *int) *xmlScanner {
	tokens := bufio.NewScanner(fillingReader{r})
	tokens.Buffer(buffer, maxXMLToken)
	tokens.Split(splitXML)
	return &xmlScanner{tokens: tokens, elementsLeft: elementsLeft}
}

// fillingReader fills the whole buffer at each read, so that bufio.Scanner does not search a long token again after every few kilobytes.
type fillingReader struct{ io.Reader }

func (r fillingReader) Read(buffer []byte) (n int, err error) {
	for n < len(buffer) && err == nil {
		var read int
		read, err = r.Reader.Read(buffer[n:])
		n += read
	}
	return n, err
}

const cdataStart, cdataEnd = "<![CDATA[", "]]>"

// splitXML is a bufio.SplitFunc whose tokens are tags, comments, CDATA sections and the text between them.
func splitXML(data []byte, atEOF bool) (int, []byte, error) {
	if len(data) == 0 {
		return 0, nil, nil
	}
	switch length := tokenLength(data); {
	case length > 0:
		return length, data[:length], nil
	case !atEOF:
		return 0, nil, nil
	case data[0] == '<':
		return 0, nil, io.ErrUnexpectedEOF
	}
	return len(data), data, nil
}

// tokenLength returns the length of the first token, or less than 1 if data ends inside it.
func tokenLength(data []byte) int {
	if data[0] != '<' {
		return bytes.IndexByte(data, '<')
	}
	if len(data) > 1 && data[1] == '!' {
		for _, ends := range [][2]string{{"<!--", "-->"}, {cdataStart, cdataEnd}} {
			if bytes.HasPrefix(data, []byte(ends[0])) {
				if i := bytes.Index(data, []byte(ends[1])); i >= 0 {
					return i + len(ends[1])
				}
				return 0
			}
		}
	}
	var openQuote byte
	for i, b := range data {
		switch {
		case openQuote != 0:
			if b == openQuote {
				openQuote = 0
			}
		case b == '>':
			return i + 1
		case b == '"' || b == '\'':
			openQuote = b
		}
	}
	return 0
}

// next moves to the next token. A self-closing tag gives a start and an end. After false, err says whether the part was read to its end.
func (s *xmlScanner) next() bool {
	if s.selfClosing {
		s.kind, s.selfClosing = xmlEnd, false
		return true
	}
	for s.err == nil && s.tokens.Scan() {
		token := s.tokens.Bytes()
		if token[0] == '<' && token[1] == '/' {
			s.kind = xmlEnd
			s.name, _ = cutName(token[2 : len(token)-1])
			return true
		}
		if token[0] != '<' {
			s.kind, s.data, s.isRawText = xmlText, token, false
			return true
		}
		switch *s.elementsLeft--; {
		case *s.elementsLeft < 0:
			s.err = errTooManyElements
		case token[1] != '!' && token[1] != '?':
			s.kind, s.selfClosing = xmlStart, token[len(token)-2] == '/'
			s.name, s.data = cutName(token[1 : len(token)-1])
			return true
		case bytes.HasPrefix(token, []byte(cdataStart)):
			s.kind, s.data, s.isRawText = xmlText, token[len(cdataStart):len(token)-len(cdataEnd)], true
			return true
		}
	}
	if s.err == nil && s.tokens.Err() != nil {
		s.err = errDamagedWorkbook(s.tokens.Err())
	}
	return false
}

// cutName splits off the element or attribute name at the start of text, without its namespace prefix.
func cutName(text []byte) (name, rest []byte) {
	start := 0
	for i, b := range text {
		switch {
		case b == ':':
			start = i + 1
		case b <= ' ' || b == '/' || b == '=':
			return text[start:i], text[i:]
		}
	}
	return text[start:], nil
}

func (s *xmlScanner) endedEarly() error {
	if s.err != nil {
		return s.err
	}
	return errDamagedWorkbook(errors.New("its XML ends inside an element"))
}

func (s *xmlScanner) isStart(name string) bool { return s.kind == xmlStart && string(s.name) == name }

func (s *xmlScanner) isEnd(name string) bool { return s.kind == xmlEnd && string(s.name) == name }

// rawAttribute returns an attribute of the current start tag with its entities undecoded, or nil.
func (s *xmlScanner) rawAttribute(wanted string) []byte {
	for rest := s.data; len(rest) > 0; {
		if rest[0] <= ' ' {
			rest = rest[1:]
			continue
		}
		var name []byte
		name, rest = cutName(rest)
		for len(rest) > 0 && rest[0] != '"' && rest[0] != '\'' {
			rest = rest[1:]
		}
		if len(rest) == 0 {
			break
		}
		var value []byte
		if value, rest, _ = bytes.Cut(rest[1:], rest[:1]); string(name) == wanted {
			return value
		}
	}
	return nil
}

func (s *xmlScanner) attribute(name string) string {
	return html.UnescapeString(string(s.rawAttribute(name)))
}

// intAttribute returns 0 for an attribute that is missing or not a number.
func (s *xmlScanner) intAttribute(name string) int {
	value := s.rawAttribute(name)
	if len(value) == 0 {
		return 0
	}
	n, _ := strconv.Atoi(string(value))
	return n
}

const trueIfMissing, falseIfMissing = true, false

func (s *xmlScanner) boolAttribute(name string, ifMissing bool) bool {
	value := s.rawAttribute(name)
	if len(value) == 0 {
		return ifMissing
	}
	return string(value) == "1" || string(value) == "true"
}

// appendText adds the current text token to text, with entities decoded and line ends as XML defines them.
func (s *xmlScanner) appendText(text []byte) []byte {
	if s.isRawText || bytes.IndexByte(s.data, '&') < 0 && bytes.IndexByte(s.data, '\r') < 0 {
		return append(text, s.data...)
	}
	return append(text, html.UnescapeString(xmlLineEnds.Replace(string(s.data)))...)
}

var xmlLineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
