package chart

import (
	"io"
	"slices"

	"terraform-provider-lineworks/internal/roster"
)

// WriteCSV writes the table of changes for Excel. Notes, and warnings that parts of the plan are left out, follow as rows, so that an incomplete
// table does not pass for a whole one. With NoMembers, changes that would name a member are only counted.
func (c *Chart) WriteCSV(w io.Writer, members MemberFilter) error {
	t := c.changeTable(members)
	rows := [][]string{t.cells(t.Header)}
	for _, row := range t.Rows {
		rows = append(rows, t.cells(row))
	}
	for _, note := range slices.Concat(c.omissionWarnings, t.Notes) {
		rows = append(rows, t.cells(tableRow{Kind: c.lang.translate(textNote), Item: note}))
	}
	return roster.WriteCSV(w, rows)
}
