package roster

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

func mustEncode(t testing.TB, e encoding.Encoding, text string) string {
	t.Helper()
	data, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestEveryWayOfSavingReadsTheSame(t *testing.T) {
	// ¦ stands for the separator, and ¶ for a line break. The one inside the quoted cell is always CRLF.
	const file = "名簿¦¦¶社員番号¦姓¦メール¦担当業務¶1¦髙﨑①¦a@x.jp¦\"a,b;\"\"c\"\"¶d\"¶¶2¦林¦b@x.jp¶"
	want := []User{{Key: "1", EmployeeNumber: "1", LastName: "髙﨑①", Email: "a@x.jp", Task: "a,b;\"c\"\nd"}, {Key: "2", EmployeeNumber: "2", LastName: "林", Email: "b@x.jp"}}
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, japanese.ShiftJIS, japanese.EUCJP, utf16LE, utf16BE,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	} {
		for _, separator := range []string{",", "\t", ";"} {
			for _, end := range []string{"\n", "\r\n", "\r"} {
				text := strings.NewReplacer("¦", separator, "¶d", "\r\nd", "¶", end).Replace(file)
				assertEqual(t, mustReadStaff(t, mustEncode(t, e, text), Options{}).Users, want)
				assertEqual(t, mustReadStaff(t, mustEncode(t, e, "sep="+separator+end+text+"\x1a"), Options{}).Users, want)
			}
		}
	}
}

func TestUnderEnglishHeadersTheTextShowsTheCodePage(t *testing.T) {
	for e, names := range map[encoding.Encoding]string{
		japanese.ShiftJIS:   "山田 中村 髙橋 林 佐藤 さとう 渡邊 ﾔﾏﾀﾞ",
		korean.EUCKR:        "김 이서연 남궁,박,최,정",
		charmap.Windows1252: "Müller José Núñez O’Neil Østergaard Çelik Gonçalves",
	} {
		for name := range strings.FieldsSeq(names) {
			t.Run(name, func(t *testing.T) {
				cells := strings.Split(name, ",")
				assertEqual(t, mustReadStaff(t, mustEncode(t, e, csvWithColumn("Last name", cells...)), Options{}).Users[0].LastName, cells[0])
			})
		}
	}
}

func TestAnEncodingThatDoesNotShowMustBeNamed(t *testing.T) {
	// The two bytes of 이 in EUC-KR are also ﾀﾌ in CP932.
	assertContains(t, staffErrorText(mustEncode(t, korean.EUCKR, csvWithColumn("Last name", "이")), Options{}), "`encoding`")
	file := mustEncode(t, simplifiedchinese.GBK, csvWithColumn("Last name", "王", "张", "赵", "李"))
	assertContains(t, staffErrorText(file, Options{}), "line 2", "`encoding`")
	assertEqual(t, mustReadStaff(t, file, Options{Encoding: "GBK"}).Users[1].LastName, "张")
	for _, name := range []string{"cp932", "Shift_JIS", "sjis", "windows-31j", "CP949", "euc-kr", "utf8", "UTF-16LE", "cp1252", "latin1"} {
		if _, err := encodingNamed(name); err != nil {
			t.Error(err)
		}
	}
	assertContains(t, staffErrorText(file, Options{Encoding: "klingon"}), "`encoding`")
	assertContains(t, staffErrorText("メール,姓\na@x.jp,林\xff\n", Options{}), `row 2, column B "姓"`, "`encoding`")
}

func TestATextFilePastALimitIsRefused(t *testing.T) {
	assertContains(t, staffErrorText(strings.Repeat("a", MaxBytes+1), Options{}), "64 MiB")
	assertContains(t, staffErrorText("email"+strings.Repeat("\n", MaxRows)+"a@x.jp", Options{}), "200000 rows")
	assertContains(t, staffErrorText("email\n"+strings.Repeat(",", MaxColumns)+"a", Options{}), "1000 columns")
	assertContains(t, staffErrorText("email\n"+strings.Repeat("a", maxCellBytes+1), Options{}), "128 KiB")
}
