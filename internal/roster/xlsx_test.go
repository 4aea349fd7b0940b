package roster

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strings"
	"testing"
)

// testWorkbook is the parts of a workbook that tests vary, as XML.
type testWorkbook struct {
	workbookPrAttributes, sharedStrings string
	// styles replaces defaultStylesXML.
	styles string
	sheets []testSheet
}

// testSheet has the attributes of a sheet's <sheet> element, and the XML inside its <worksheet>.
type testSheet struct{ attributes, content string }

// Style 1 is a built-in date, 2 an era date, 3 a padded code, 4 a phone number and 5 a number with commas.
const defaultStylesXML = `<styleSheet><numFmts><numFmt numFmtId="176" formatCode="[$-411]ggge&quot;年&quot;m&quot;月&quot;d&quot;日&quot;;@"/>
<numFmt numFmtId="177" formatCode="&quot;E&quot;0000"/><numFmt numFmtId="178" formatCode="000\-0000\-0000"/><numFmt numFmtId="179" formatCode="#,##0_);[Red](#,##0)"/></numFmts>
<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="176"/><xf numFmtId="177"/><xf numFmtId="178"/><xf numFmtId="179"/></cellXfs></styleSheet>`

func (b testWorkbook) xlsx() string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	add := func(name, content string) {
		part, _ := archive.Create(name)
		_, _ = io.WriteString(part, content)
	}
	var entries, relations strings.Builder
	for i, s := range b.sheets {
		fmt.Fprintf(&entries, `<sheet %s r:id="r%d"/>`, s.attributes, i)
		fmt.Fprintf(&relations, `<Relationship Id="r%d" Type="x/worksheet" Target="/xl/worksheets/%d.xml"/>`, i, i)
		add(fmt.Sprintf("xl/worksheets/%d.xml", i), "<worksheet>"+s.content+"</worksheet>")
	}
	add("xl/workbook.xml", `<workbook xmlns:r="r"><workbookPr `+b.workbookPrAttributes+`/><sheets>`+entries.String()+`</sheets></workbook>`)
	add("xl/_rels/workbook.xml.rels", `<Relationships>`+relations.String()+
		`<Relationship Id="s" Type="x/styles" Target="styles.xml"/><Relationship Id="t" Type="x/sharedStrings" Target="sharedStrings.xml"/></Relationships>`)
	add("xl/styles.xml", cmp.Or(b.styles, defaultStylesXML))
	add("xl/sharedStrings.xml", "<sst>"+b.sharedStrings+"</sst>")
	archive.Close()
	return out.String()
}

// xmlRow takes cells as XML, or as text.
func xmlRow(cells ...string) string {
	for i, cell := range cells {
		if !strings.HasPrefix(cell, "<") {
			cells[i] = `<c t="inlineStr"><is><t>` + cell + `</t></is></c>`
		}
	}
	return "<row>" + strings.Join(cells, "") + "</row>"
}

func oneSheetWorkbook(content string) testWorkbook {
	return testWorkbook{sheets: []testSheet{{`name="a"`, content}}}
}

func workbookWithTypedCells() testWorkbook {
	b := oneSheetWorkbook(xmlRow("社員番号", "姓", "メール", "入社日", "生年月日", "携帯", "部署", "勤務地") +
		xmlRow(`<c s="3"><v>12</v></c>`, `<c t="s"><v>0</v></c>`, `<c t="str"><f>X1</f><v>a@x.jp</v></c>`, `<c s="1"><v>43586</v></c>`,
			`<c s="2"><v>32874</v></c>`, `<c s="4"><v>9012345678</v></c>`, "営業", `<c t="str"><f>""</f><v></v></c>`) +
		xmlRow(`<c s="5"><v>1.234E3</v></c>`, "林", "b@x.jp", `<c><v>43586</v></c>`, `<c t="d"><v>1990-01-01T00:00:00</v></c>`, `<c r="H3" t="inlineStr"><is><t>a_x000D_&#10;b</t></is></c>`) +
		`<row r="1048576"><c r="XFD1048576" s="1"/></row><mergeCells><mergeCell ref="G2:G1048576"/></mergeCells>`)
	b.sharedStrings = `<si><r><t>山</t></r><r><rPr><b/></rPr><t>田</t></r><rPh sb="0" eb="2"><t>ヤマダ</t></rPh><phoneticPr fontId="1"/></si>`
	return b
}

func TestTypedCells(t *testing.T) {
	b, teams := workbookWithTypedCells(), []Membership{{Key: "営業"}}
	assertEqual(t, mustReadStaff(t, b.xlsx(), Options{}).Users, []User{
		{Key: "E0012", EmployeeNumber: "E0012", LastName: "山田", Email: "a@x.jp", HiredDate: "2019-05-01", Birthday: "1990-01-01", CellPhone: "090-1234-5678", OrgUnits: teams},
		{Key: "1234", EmployeeNumber: "1234", LastName: "林", Email: "b@x.jp", HiredDate: "2019-05-01", Birthday: "1990-01-01", Location: "a\nb", OrgUnits: teams},
	})
	b.workbookPrAttributes = `date1904="1"`
	users := mustReadStaff(t, b.xlsx(), Options{}).Users
	assertEqual(t, []string{users[0].HiredDate, users[1].HiredDate}, []string{"2023-05-02", "2023-05-02"})
}

func TestCellsWithoutAValueAreErrors(t *testing.T) {
	file := oneSheetWorkbook(xmlRow("メール", "姓", "名", "社員番号") + xmlRow("a@x.jp", `<c t="e"><f>X</f><v>#N/A</v></c>`, `<c><f>X</f><v/></c>`, `<c><v>12345678901234500</v></c>`)).xlsx()
	assertContains(t, staffErrorText(file, Options{}), `column B "姓", value "#N/A"`, "without its result", "scientific notation")
}

func TestTheSheetIsChosenByItsHeaders(t *testing.T) {
	staffSheet := func(email string) string {
		return xmlRow("メール", "姓", "部署名") + xmlRow(email, "林", "営業")
	}
	b := testWorkbook{sheets: []testSheet{
		{`name="old" state="hidden"`, staffSheet("old@x.jp")}, {`name="組織"`, xmlRow("部署コード", "部署名") + xmlRow("s", "営業")}, {`name="社員"`, staffSheet("a@x.jp")},
	}}
	assertEqual(t, userKeys(mustReadStaff(t, b.xlsx(), Options{}).Users), []string{"a@x.jp"})
	assertEqual(t, userKeys(mustReadStaff(t, b.xlsx(), Options{Sheet: "old"}).Users), []string{"old@x.jp"})
	assertEqual(t, mustReadTeams(t, b.xlsx()), []Team{{Key: "s", Name: "営業"}})
	assertContains(t, staffErrorText(b.xlsx(), Options{Sheet: "x"}), `"old", "組織", "社員"`)
	b.sheets[0].attributes = `name="old"`
	assertContains(t, staffErrorText(b.xlsx(), Options{}), `"old", "社員". Set `+"`sheet`")
}

func TestAWorkbookPastALimitOrDamagedIsRefused(t *testing.T) {
	staffRows := xmlRow("メール") + xmlRow("a@x.jp")
	assertContains(t, staffErrorText(oneSheetWorkbook(staffRows+`<row r="1048576"><c r="A1048576"><v>1</v></c></row>`).xlsx(), Options{}), "row 1048576 is past the limit")
	assertContains(t, staffErrorText(oneSheetWorkbook(staffRows+`<row><c r="XFD3"><v>1</v></c></row>`).xlsx(), Options{}), "column XFD is past the limit")
	assertContains(t, staffErrorText(oneSheetWorkbook(staffRows+strings.Repeat(`<row><c r="ALL1"><v>1</v></c></row>`, MaxCells/MaxColumns)).xlsx(), Options{}), "10000000 cells")
	assertContains(t, staffErrorText(oneSheetWorkbook(staffRows+`<row><c t="s"><v>9</v></c></row>`).xlsx(), Options{}), "damaged")
	assertContains(t, staffErrorText(oneSheetWorkbook(staffRows+`<row><c`).xlsx(), Options{}), "damaged")

	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, _ = archive.CreateRaw(&zip.FileHeader{Name: "xl/sharedStrings.xml", Method: zip.Deflate, UncompressedSize64: MaxUnpackedBytes + 1})
	archive.Close()
	assertContains(t, staffErrorText(bomb.String(), Options{}), "unpacks to more than the limit of 200 MiB")
}
