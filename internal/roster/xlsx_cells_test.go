package roster

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"
)

func TestANumberIsReadAsItsFormatShowsIt(t *testing.T) {
	const uses1904Dates = false
	for _, c := range []struct{ format, stored, want string }{
		{"000#", "42", "0042"}, {"#", "42", "42"}, {`"S-"#`, "42", "S-42"}, {`\A0`, "42", "A42"}, {`"K"General`, "42", "K42"}, {`"0"#`, "8011112222", "08011112222"},
		{"0##-####-####", "8011112222", "080-1111-2222"}, {"00", "12345", "12345"}, {"0_ ", "42", "42"}, {"#,##0", "12345", "12345"}, {"0.00", "42", "42"}, {"@", "42", "42"},
		{`[<=999999999]0#-###-####;0##-####-####`, "21234567", "02-123-4567"}, {`[<=999999999]0#-###-####;0##-####-####`, "1012345678", "010-1234-5678"},
		{`[=1]"在籍";[=2]"退職";General`, "2", "退職"}, {";;;", "42", "42"},
		{"#", "0", ""}, {"0;-0;;@", "0", ""}, {"###-####", "0", ""}, {`#,##0;-#,##0;"-"`, "0", ""}, {"yyyy/m/d;;", "0", ""}, {"General", "0", "0"}, {"000", "0", "000"},
	} {
		if got := trim(parseFormat(c.format).display(c.stored, uses1904Dates)); got != c.want {
			t.Errorf("%s shows %s as %q, not %q", c.format, c.stored, got, c.want)
		}
	}
	assertEqual(t, parseFormat(`"S-"@`).displayText("07"), "S-07")
	assertEqual(t, parseFormat(`@" 様"`).displayText("林"), "林")
}

func TestAZeroThatStandsForAnEmptyCell(t *testing.T) {
	const formulaZero, typedZero = `<c><f>B9</f><v>0</v></c>`, `<c><v>0</v></c>`
	headers := xmlRow("メール", "電話", "勤務地", "入社日", "職級", "在籍フラグ")
	staff := mustReadStaff(t, oneSheetWorkbook(headers+xmlRow("a@x.jp", formulaZero, formulaZero, formulaZero, formulaZero, "1")).xlsx(), Options{})
	assertEqual(t, staff.Users, []User{{Key: "a@x.jp", Email: "a@x.jp", Level: "0"}})
	assertEqual(t, mustReadStaff(t, csvWithRows("Mobile,Location", "0,0"), Options{}).Details["1"].EmptyFields, []string{"cell_phone", "location"}) // By row key.
	// A hidden zero is still the code that says who has left.
	staff = mustReadStaff(t, oneSheetWorkbook(`<sheetView showZeros="0"/>`+headers+xmlRow("a@x.jp", typedZero, typedZero, typedZero, typedZero, typedZero)+xmlRow(formulaZero, formulaZero)).xlsx(), Options{})
	assertEqual(t, staff.Former, []User{{Key: "a@x.jp", Email: "a@x.jp"}})
}

func TestAnInlineStringWinsOverAValueBesideIt(t *testing.T) {
	file := oneSheetWorkbook(xmlRow("社員番号", "メール") + xmlRow(`<c t="inlineStr"><is><t>008</t></is><v>8</v></c>`, `<c t="inlineStr"><v>a@x.jp</v></c>`)).xlsx()
	assertEqual(t, mustReadCurrentStaffKeys(t, file, Options{}), "008")
}

func TestHiddenAndStruckRowsGetAWarning(t *testing.T) {
	b := oneSheetWorkbook(xmlRow("社員番号", "メール", "備考") + strings.Replace(xmlRow("2", "b@x.jp"), "<row>", `<row hidden="true">`, 1) +
		xmlRow(`<c s="1"><v>3</v></c>`, "c@x.jp") + xmlRow("4", `<c t="s"><v>0</v></c>`) + xmlRow(`<c s="2"><v>5</v></c>`, "e@x.jp", `<c s="1"><v>1</v></c>`))
	b.sharedStrings = `<si><r><rPr><strike/></rPr><t>d@x.jp</t></r></si>`
	b.styles = `<styleSheet><fonts><font/><font><strike/></font><font><strike val="0"/></font></fonts>` +
		`<cellXfs><xf/><xf fontId="1"/><xf fontId="2"/></cellXfs><dxfs><dxf><font><strike/></font></dxf></dxfs></styleSheet>`
	staff := mustReadStaff(t, b.xlsx(), Options{})
	assertEqual(t, len(staff.Users), 4)
	assertContains(t, warningText(staff), "row 2: the row is hidden", `row 3, column A "社員番号": the text is struck`, `row 4, column B "メール": the text is struck`)
	assertOmits(t, warningText(staff), "row 5")
}

func TestTheWorkbookIsFoundThroughItsRelationships(t *testing.T) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, content := range map[string]string{
		"_rels/.rels":              `<Relationships><Relationship Id="a" Type="x/officeDocument" Target="book/main.xml"/></Relationships>`,
		"book/main.xml":            `<x:workbook><x:sheets><x:sheet name="a" r:id="b"/></x:sheets></x:workbook>`,
		"book/_rels/main.xml.rels": `<Relationships><Relationship Id="b" Type="x/worksheet" Target="../my%20data/1.xml"/></Relationships>`,
		"my data/1.xml":            "<worksheet>" + xmlRow("email") + xmlRow("a@x.jp") + "</worksheet>",
	} {
		part, _ := archive.Create(name)
		_, _ = io.WriteString(part, content)
	}
	assertEqual(t, archive.Close(), nil)
	assertEqual(t, mustReadCurrentStaffKeys(t, out.String(), Options{}), "a@x.jp")
}

func TestEverySpellingOfXMLReadsTheSame(t *testing.T) {
	for _, cell := range []string{
		`<c t="inlineStr"><is><t>a&lt;&amp;lt;&#x3E;&#26519;</t></is></c>`,
		`<x:c note='a>"b' t = 'inlineStr' ><!-- <t>no</t> --><?x y?><x:is><x:t>a<![CDATA[<&lt;>]]>林</x:t ></x:is></x:c>`,
		"<c\n\tt=\"str\">\n <v>a&lt;&amp;lt;>林</v>\n</c>",
	} {
		assertEqual(t, mustReadStaff(t, oneSheetWorkbook(xmlRow("email", "task")+xmlRow("a@x.jp", cell)).xlsx(), Options{}).Users[0].Task, "a<&lt;>林")
	}
}

func TestAWorkbookOfNeedlessElementsIsRefused(t *testing.T) {
	b := oneSheetWorkbook(xmlRow("email") + xmlRow("a@x.jp") + strings.Repeat("<row><c/></row>", 50))
	w, err := openWorkbook([]byte(b.xlsx()))
	assertEqual(t, err, nil)
	w.elementsLeft = 100 // Lower the limit on how many more XML elements may be read.
	_, err = w.readRows(w.sheets[0], MaxRows)
	assertContains(t, err.Error(), "XML elements")
	b.styles = "<cellXfs>" + strings.Repeat("<xf/>", maxStylesFontsOrParts+1) + "</cellXfs>"
	assertContains(t, staffErrorText(b.xlsx(), Options{}), "limit of 500000 styles", "save the sheet as CSV")
}
