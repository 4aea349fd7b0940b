package roster

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// statusColumn is a column that says whether people are employed, on leave or have left. A file can have several, and all are read.
type statusColumn struct {
	*column
	// configuredCodes is the column's entry of Options.StatusValues, by [statusCodeKey].
	configuredCodes map[string]employmentStatus
	// statusIfYes and statusIfNo are what a flag such as 1 or ○, and 0 or ×, stands for. Both are statusUnstated under a header such as
	// "Status", where 1 could mean anything.
	statusIfYes, statusIfNo employmentStatus
	statusByCell            map[string]employmentStatus
	// reportedCells has the unknown cells that have had their error.
	reportedCells map[string]bool
}

// statusValueNames are the values that Options.StatusValues can map a code to.
var statusValueNames = map[string]employmentStatus{"employed": statusEmployed, "on_leave": statusOnLeave, "left": statusLeft}

// statusCodeKey ignores case, width and surrounding space, and reads 1.0 as 1.
func statusCodeKey(code string) string {
	return strings.ToLower(trimZeroDecimals(trim(toHalfWidth(code))))
}

// yesMeansEmployedHeaders is a set of headers such as "Employed", made from space-separated lists and keyed by [normalizeWordOrKeepSymbol].
// A weakEmployedQuestionHeaders column may be about something else, which makes its match less certain but does not change what yes means.
var yesMeansEmployedHeaders = indexBySpelling(map[bool]string{true: employedQuestionHeaders + " " + weakEmployedQuestionHeaders + " active"})

func isStatusField(field string) bool {
	return field == fieldStatus || field == fieldHasLeft || field == fieldOnLeave
}

// findStatusColumns returns the columns of the three status fields, and those that Options.StatusValues names.
func (t *table) findStatusColumns() []*statusColumn {
	codes := t.configuredStatusCodes()
	var all []*statusColumn
	for _, c := range t.columns {
		if !isStatusField(c.field) && codes[c] == nil {
			continue
		}
		status := &statusColumn{column: c, configuredCodes: codes[c], reportedCells: map[string]bool{}}
		switch {
		case c.field == fieldHasLeft:
			status.statusIfYes, status.statusIfNo = statusLeft, statusEmployed
		case c.field == fieldOnLeave:
			// "Not on leave" says nothing about having left. So it gets the same status as a contract type such as Full-Time, which contradicts no other.
			status.statusIfYes, status.statusIfNo = statusOnLeave, statusContractTypeOnly
		case slices.ContainsFunc(headerLookupForms(c.header), func(form string) bool { return yesMeansEmployedHeaders[form] }):
			status.statusIfYes, status.statusIfNo = statusEmployed, statusLeft
		}
		status.readValues(t.rows)
		all = append(all, status)
	}
	// If another column says who has left, a "Status" column with no known word is about something else, such as an approval, and is dropped.
	// A matchLastResort header is only a guess, so with no known word its column is dropped even if no other column answers.
	someColumnSaysWhoLeft := slices.ContainsFunc(all, func(c *statusColumn) bool {
		return c.field != fieldOnLeave && (c.confidence == matchUserMapped || c.containsStatus(statusEmployed) || c.containsStatus(statusLeft))
	})
	all = slices.DeleteFunc(all, func(c *statusColumn) bool {
		isUnrelated := (someColumnSaysWhoLeft && c.confidence < matchCertain || c.confidence == matchLastResort) && c.configuredCodes == nil && len(c.statusByCell) == 0
		if isUnrelated {
			c.headerMatch = headerMatch{}
		}
		return isUnrelated
	})
	for _, c := range all {
		c.isStatusColumn = true
	}
	return all
}

// configuredStatusCodes checks Options.StatusValues, and returns it by column.
func (t *table) configuredStatusCodes() map[*column]map[string]employmentStatus {
	byColumn := map[*column]map[string]employmentStatus{}
	for _, header := range slices.Sorted(maps.Keys(t.options.StatusValues)) {
		c := t.columnByHeader(header)
		switch {
		case c == nil:
			t.fail(location{}, "`status_values` names %q, and row %d has no such header%s", header, t.header.number, t.headerListForMessage())
			continue
		case c.field == fieldIgnore || c.field == fieldPassword:
			t.fail(location{}, "`status_values` names %q, and that column is ignored or holds passwords. Remove one of the two settings", header)
			continue
		case c.field == "":
			c.headerMatch = headerMatch{fieldStatus, matchCertain}
		}
		byColumn[c] = map[string]employmentStatus{}
		names := t.options.StatusValues[header]
		for _, code := range slices.Sorted(maps.Keys(names)) {
			status, earlier := statusValueNames[names[code]], byColumn[c][statusCodeKey(code)]
			if status == statusUnstated {
				t.fail(location{}, "`status_values` maps %q of %q to %q, which is not employed, on_leave or left", code, header, names[code])
			} else if earlier != statusUnstated && earlier != status {
				t.fail(location{}, "`status_values` gives %q of %q two meanings, since case and width do not count", code, header)
			}
			byColumn[c][statusCodeKey(code)] = status
		}
	}
	return byColumn
}

// cell returns the column's cell in a row. A zero counts as a code even where the sheet hides it.
func (c *statusColumn) cell(r row) string {
	if r.cell(c.index) == "" && slices.Contains(r.hiddenOrFormulaZeroColumns, c.index) {
		return "0"
	}
	return r.cell(c.index)
}

func (c *statusColumn) readValues(rows []row) {
	cells := map[string]bool{}
	for _, r := range rows {
		cells[c.cell(r)] = true
	}
	// X means no only if the column also has O for yes, as is usual in Korea. Otherwise it could be a tick.
	xMeansNo := cells["O"] || cells["o"] || cells["○"] || cells["〇"] || cells["Ｏ"]
	c.statusByCell = map[string]employmentStatus{}
	for cell := range cells {
		text, _ := unescapeAndCheckCell(cell)
		status := c.configuredCodes[statusCodeKey(text)]
		if status == statusUnstated && text != "" {
			status = c.builtInMeaning(text, xMeansNo)
		}
		if status != statusUnstated && (text != "" || cell == "") {
			c.statusByCell[cell] = status
		}
	}
}

func (c *statusColumn) builtInMeaning(text string, xMeansNo bool) employmentStatus {
	word := normalizeWordOrKeepSymbol(trimZeroDecimals(text))
	switch isYes, isFlag := yesNoWords[word]; {
	case isYes:
		return c.statusIfYes
	case isFlag || word == "x" && xMeansNo:
		return c.statusIfNo
	}
	return parseStatus(text)
}

func (c *statusColumn) containsStatus(status employmentStatus) bool {
	return slices.Contains(slices.Collect(maps.Values(c.statusByCell)), status)
}

// readEmployment combines the status columns of a person's row.
func (s *staffReader) readEmployment(p *person) {
	var decidedBy *column
	var unknown []*statusColumn
	for _, c := range s.statusColumns {
		cell := c.cell(p.firstRow)
		status, isKnown := c.statusByCell[cell]
		combined, agree := combineStatuses(p.status, status)
		switch {
		case !agree:
			s.fail(s.cellLocation(p.firstRow, c.column), "this contradicts column %s on whether the person has left. Correct the row, or map one column to %q in `columns`", decidedBy, fieldIgnore)
		case isKnown && combined != p.status:
			p.status, decidedBy = combined, c.column
		case isKnown || cell == "":
		case c.field == fieldStatus || c.field == fieldHasLeft || leavingWordIn(cell) != "":
			unknown = append(unknown, c)
		case c.field == fieldOnLeave:
			s.warn(s.cellLocation(p.firstRow, c.column), "this does not say whether the person is on leave, and is not used. Give its meaning in `status_values`")
		}
	}
	for _, c := range unknown {
		// If another column shows that the person has left, accept any text in a has_left column: it is often the reason for leaving.
		if c.field != fieldHasLeft || !s.hasLeft(p) {
			s.reportUnknownStatus(p.firstRow, c)
		}
	}
}

// reportUnknownStatus reports each unknown value once, so that a common code does not hide a rare one.
func (s *staffReader) reportUnknownStatus(r row, c *statusColumn) {
	cell, at := c.cell(r), s.cellLocation(r, c.column)
	if c.reportedCells[cell] {
		return
	}
	c.reportedCells[cell] = true
	if _, err := unescapeAndCheckCell(cell); err != nil {
		s.fail(at, "%v", err)
		return
	}
	s.fail(at, "this status does not say whether the person has left. Set %s, or map the column to %q in `columns`", statusValuesExample(c.header, cmp.Or(at.value, "<value>")), fieldIgnore)
}

// statusValuesExample shows the setting for one code. It suggests no meaning, since a wrong one that is copied removes accounts.
func statusValuesExample(header, code string) string {
	return "`status_values = { " + quote(header) + " = { " + quote(code) + ` = "…" } }` + "` with employed, on_leave or left"
}

// checkEmptyStatus looks at the people whose status no cell gives. In a column that marks the employed, an empty cell may mark a leaver.
func (s *staffReader) checkEmptyStatus(current []*person) {
	for _, c := range s.statusColumns {
		if !c.containsStatus(statusEmployed) || c.statusIfYes != statusEmployed && (c.field != fieldStatus || c.containsStatus(statusLeft)) {
			continue
		}
		for _, p := range current {
			switch at := s.cellLocation(p.firstRow, c.column); {
			// Statuses are ordered, and statusEmployed or higher means that some status column answers for this person.
			case p.status >= statusEmployed || p.LeftDate != "" || c.cell(p.firstRow) != "":
			case c.statusIfYes == statusEmployed:
				s.fail(at, "the cell is empty where others mark the employed, so the person may have left. Fill it in, or set %s", statusValuesExample(c.header, ""))
			default:
				s.warn(at, "the status is empty, and the person is read as employed. If that is wrong, set %s", statusValuesExample(c.header, ""))
			}
		}
	}
}
