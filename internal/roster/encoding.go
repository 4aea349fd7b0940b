package roster

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xef\xbb\xbf", unicode.UTF8},
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16LE},
	{"\xfe\xff", utf16BE},
}

// encodingNameAliases rewrites common encoding names that htmlindex does not know to ones that it does.
var encodingNameAliases = strings.NewReplacer("cp932", "ms932", "windows-932", "ms932", "shiftjis", "sjis", "cp949", "euc-kr", "ms949", "euc-kr", "uhc", "euc-kr",
	"eucjp", "euc-jp", "euckr", "euc-kr", "utf16", "utf-16", "-bom", "", "-sig", "")

func encodingNamed(name string) (encoding.Encoding, error) {
	label := encodingNameAliases.Replace(strings.ReplaceAll(strings.ToLower(name), "_", "-"))
	e, err := htmlindex.Get(label)
	if err != nil || e == encoding.Replacement {
		return nil, fmt.Errorf("`encoding` is %q, which is not an encoding such as utf-8, utf-16le, utf-16be, cp932, cp949 or windows-1252", name)
	}
	return e, nil
}

// decode leaves U+FFFD for bytes that the encoding lacks, so that the error can name their cell.
func decode(e encoding.Encoding, data []byte) string {
	// These decoders replace bad bytes, and never return an error.
	text, _ := e.NewDecoder().Bytes(data)
	return strings.TrimLeft(string(text), "\ufeff")
}

// decodeText decodes a file. A byte-order mark wins over the `encoding` setting, which may date from before the file was last saved.
// Without either, the encoding is guessed from which one yields headers that the vocabulary knows.
func decodeText(data []byte, encodingSetting string, vocab *vocabulary) (string, error) {
	var configured encoding.Encoding
	if encodingSetting != "" {
		var err error
		if configured, err = encodingNamed(encodingSetting); err != nil {
			return "", err
		}
	}
	for _, b := range byteOrderMarks {
		if bytes.HasPrefix(data, []byte(b.mark)) {
			return decode(b.encoding, data), nil
		}
	}
	if configured != nil {
		return decode(configured, data), nil
	}
	// Zero bytes suggest UTF-16 without a byte-order mark.
	if bytes.IndexByte(data, 0) >= 0 {
		for _, e := range []encoding.Encoding{utf16LE, utf16BE} {
			if detectDialect(decode(e, data[:min(len(data), sampleBytes)]), vocab).knownHeaders > 0 {
				return decode(e, data), nil
			}
		}
	}
	if utf8.Valid(data) {
		return string(data), nil
	}
	return decodeCodePage(data, vocab)
}

// sampleBytes is how many bytes are tried in each encoding.
const sampleBytes = 256 << 10

// encodingCandidate is an encoding that a file may have. A word is a run of non-ASCII characters, and is plausible if it fits the encoding's language.
type encodingCandidate struct {
	encoding          encoding.Encoding
	isPlausible       func(nonASCIIWord) bool
	knownHeaders      int
	plausibleFraction float64
}

// decodeCodePage decodes a file that is not valid UTF-8. It picks the encoding that yields the most known headers or, where those are ASCII, the most plausible words.
func decodeCodePage(data []byte, vocab *vocabulary) (string, error) {
	candidates := []encodingCandidate{
		{encoding: unicode.UTF8, isPlausible: hasNoReplacementRune},
		{encoding: japanese.ShiftJIS, isPlausible: isJapanese},
		{encoding: korean.EUCKR, isPlausible: isKorean},
		{encoding: charmap.Windows1252, isPlausible: isWestern},
		// EUC-JP text is also plausible as Korean, so only its headers can identify it.
		{encoding: japanese.EUCJP, isPlausible: func(nonASCIIWord) bool { return false }},
	}
	// Words are sampled from the first line that is not ASCII, since the encodings agree before it.
	firstNonASCII := slices.IndexFunc(data, func(b byte) bool { return b >= utf8.RuneSelf })
	sampleStart := bytes.LastIndexAny(data[:firstNonASCII], "\r\n") + 1
	for i := range candidates {
		c := &candidates[i]
		c.knownHeaders = detectDialect(decode(c.encoding, data[:min(len(data), sampleBytes)]), vocab).knownHeaders
		c.plausibleFraction = plausibleWordFraction(decode(c.encoding, data[sampleStart:min(len(data), firstNonASCII+sampleBytes)]), c.isPlausible)
	}
	slices.SortStableFunc(candidates, func(a, b encodingCandidate) int {
		return cmp.Or(cmp.Compare(b.knownHeaders, a.knownHeaders), cmp.Compare(b.plausibleFraction, a.plausibleFraction))
	})
	best, next := candidates[0], candidates[1]
	if best.knownHeaders > next.knownHeaders || best.plausibleFraction == 1 && next.plausibleFraction < 1 ||
		best.plausibleFraction >= 0.75 && best.plausibleFraction-next.plausibleFraction >= 0.25 {
		return decode(best.encoding, data), nil
	}
	return "", fmt.Errorf("line %d is not UTF-8, and the file does not show which encoding it has. "+
		"Set `encoding` to cp932, cp949, windows-1252 or another, or save the file as UTF-8", 1+bytes.Count(data[:firstNonASCII], []byte("\n")))
}
