package acceptance

import (
	"archive/zip"
	"encoding/csv"
	"fmt"
	"html"
	"io"
	"strings"
	"testing"
	"time"
)

func TestADirectoryReadsAWorkbookAsItReadsTheSameRowsInCSV(t *testing.T) {
	withAppliedCompany(t, func(c *company) {
		workbookHCL := func() string {
			c.writeFile("staff.xlsx", c.workbookFromCSV(c.staffCSV()))
			return fmt.Sprintf("resource \"lineworks_directory\" \"company\" {\n staff_file = { path = %q }\n}\n", c.filePath("staff.xlsx"))
		}
		c.mustApply(workbookHCL())
		c.assertNoWrites()

		c.staffRowOf("ito").team = "技術本部/製品"
		c.staffRowOf("tanaka").hiredDate = "2016-10-01"
		c.applyAndAssertWriteCount(workbookHCL(), 2).assertChanges(
			"田中 健 (E005): hire date 2015-04-01 → 2016-10-01",
			"伊藤 愛 (E006): team 基盤 → 製品",
		)
		c.assertIncludesJSON(c.getFromServer(memberPath("tanaka")), `{"hiredDate": "2016-10-01"}`)

		c.mustApply(c.hclWithStaffFile())
		c.assertNoWrites()
	})
}

// workbookFromCSV returns the bytes of an xlsx file that has the rows on its only sheet.
func (r *testRun) workbookFromCSV(text string) string {
	r.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	r.must(err)
	var sheet strings.Builder
	for _, row := range rows {
		sheet.WriteString("<row>")
		for _, value := range row {
			sheet.WriteString(cellXML(value))
		}
		sheet.WriteString("</row>")
	}
	const relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	var workbook strings.Builder
	archive := zip.NewWriter(&workbook)
	for name, content := range map[string]string{
		"xl/workbook.xml": `<workbook xmlns:r="` + relationships + `"><sheets><sheet name="Staff" sheetId="1" r:id="rId1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="rId1" Type="` + relationships + `/worksheet" Target="worksheets/sheet1.xml"/>` +
			`<Relationship Id="rId2" Type="` + relationships + `/styles" Target="styles.xml"/></Relationships>`,
		// The second style, number 1, has Excel's built-in date format.
		"xl/styles.xml":            `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
		"xl/worksheets/sheet1.xml": "<worksheet><sheetData>" + sheet.String() + "</sheetData></worksheet>",
	} {
		part, err := archive.Create(name)
		r.must(err)
		_, err = io.WriteString(part, content)
		r.must(err)
	}
	r.must(archive.Close())
	return workbook.String()
}

// cellXML stores a date as Excel does, as a number of days with a date style, and any other value as text.
func cellXML(value string) string {
	date, err := time.Parse(time.DateOnly, value)
	if err != nil {
		return `<c t="inlineStr"><is><t>` + html.EscapeString(value) + "</t></is></c>"
	}
	excelDayZero := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	return fmt.Sprintf(`<c s="1"><v>%.0f</v></c>`, date.Sub(excelDayZero).Hours()/24)
}
