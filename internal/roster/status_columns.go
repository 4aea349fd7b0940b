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
	// codes is the column's entry of Options.StatusValues, by [statusCodeKey].
	codes map[string]employment
	// yes and no are the statuses that a flag such as 1 or ○, and 0 or ×, stands for. Both are unstated under a header such as
	// "Status", where 1 could mean anything.
	yes, no employment
	// values has the meaning of each distinct cell that has one.
	values map[string]employment
	// reported has the unknown cells that have had their error.
	reported map[string]bool
}

// statusValueNames are the values that Options.StatusValues can map a code to.
var statusValueNames = map[string]employment{"employed": employed, "on_leave": onLeave, "left": departed}

func statusCodeKey(code string) string {
	return strings.ToLower(trimPointZero(trim(toHalfWidth(code))))
}

// asksIfEmployed has the headers of the status field under which yes means employed.
// The "other" ones may also be about something else, which lowers their rank but does not change what yes means.
var asksIfEmployed = wordTable(map[bool]string{true: employedQuestionHeaders + " " + otherEmployedQuestionHeaders + " active"})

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
		status := &statusColumn{column: c, codes: codes[c], reported: map[string]bool{}}
		switch {
		case c.field == fieldHasLeft:
			status.yes, status.no = departed, employed
		case c.field == fieldOnLeave:
			// "Not on leave" says nothing about having left, and contractTypeOnly is the known status that contradicts no other.
			status.yes, status.no = onLeave, contractTypeOnly
		case slices.ContainsFunc(headerForms(c.header), func(form string) bool { return asksIfEmployed[form] }):
			status.yes, status.no = employed, departed
		}
		status.readValues(t.rows)
		all = append(all, status)
	}
	// If another column says who has left, a "Status" column with no known word is about something else, such as an approval, and is dropped.
	// A header's rank is how surely it means its field: rankFallback, the weakest, is below rankKnown, and rankConfigured, set by the user, above.
	// A rankFallback header is only a guess, so with no known word its column is dropped even if no other column answers.
	isAnswered := slices.ContainsFunc(all, func(c *statusColumn) bool {
		return c.field != fieldOnLeave && (c.rank == rankConfigured || c.has(employed) || c.has(departed))
	})
	all = slices.DeleteFunc(all, func(c *statusColumn) bool {
		isUnrelated := (isAnswered && c.rank < rankKnown || c.rank == rankFallback) && c.codes == nil && len(c.values) == 0
		if isUnrelated {
			c.headerMatch = headerMatch{}
		}
		return isUnrelated
	})
	for _, c := range all {
		// It is read even if another column was chosen for the same field.
		c.alsoRead = true
	}
	return all
}

// configuredStatusCodes checks Options.StatusValues, and returns it by column.
func (t *table) configuredStatusCodes() map[*column]map[string]employment {
	byColumn := map[*column]map[string]employment{}
	for _, header := range slices.Sorted(maps.Keys(t.options.StatusValues)) {
		c := t.columnByHeader(header)
		switch {
		case c == nil:
			t.fail(location{}, "`status_values` names %q, and row %d has no such header%s", header, t.header.number, t.headers())
			continue
		case c.field == ignored || c.field == password:
			t.fail(location{}, "`status_values` names %q, and that column is ignored or holds passwords. Remove one of the two settings", header)
			continue
		case c.field == "":
			c.headerMatch = headerMatch{fieldStatus, rankKnown}
		}
		byColumn[c] = map[string]employment{}
		names := t.options.StatusValues[header]
		for _, code := range slices.Sorted(maps.Keys(names)) {
			status, earlier := statusValueNames[names[code]], byColumn[c][statusCodeKey(code)]
			if status == unstated {
				t.fail(location{}, "`status_values` maps %q of %q to %q, which is not employed, on_leave or left", code, header, names[code])
			} else if earlier != unstated && earlier != status {
				t.fail(location{}, "`status_values` gives %q of %q two meanings, since case and width do not count", code, header)
			}
			byColumn[c][statusCodeKey(code)] = status
		}
	}
	return byColumn
}

// cell returns the column's cell in a row. A zero counts as a code even where the sheet hides it.
func (c *statusColumn) cell(r row) string {
	if r.cell(c.index) == "" && slices.Contains(r.zeros, c.index) {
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
	c.values = map[string]employment{}
	for cell := range cells {
		text, _ := cellText(cell)
		status := c.codes[statusCodeKey(text)]
		if status == unstated && text != "" {
			status = c.builtInMeaning(text, xMeansNo)
		}
		if status != unstated && (text != "" || cell == "") {
			c.values[cell] = status
		}
	}
}

func (c *statusColumn) builtInMeaning(text string, xMeansNo bool) employment {
	word := wordKey(trimPointZero(text))
	switch isYes, isFlag := flags[word]; {
	case isYes:
		return c.yes
	case isFlag || word == "x" && xMeansNo:
		return c.no
	}
	return statusOf(text)
}

func (c *statusColumn) has(status employment) bool {
	return slices.Contains(slices.Collect(maps.Values(c.values)), status)
}

// readEmployment combines the status columns of a person's row.
func (s *staffReader) readEmployment(p *person) {
	var decidedBy *column
	var unknown []*statusColumn
	for _, c := range s.statusColumns {
		cell := c.cell(p.row)
		status, isKnown := c.values[cell]
		combined, agree := combine(p.employment, status)
		switch {
		case !agree:
			s.fail(s.at(p.row, c.column), "this contradicts column %s on whether the person has left. Correct the row, or map one column to %q in `columns`", decidedBy, ignored)
		case isKnown && combined != p.employment:
			p.employment, decidedBy = combined, c.column
		case isKnown || cell == "":
		case c.field == fieldStatus || c.field == fieldHasLeft || leavingWordIn(cell) != "":
			unknown = append(unknown, c)
		case c.field == fieldOnLeave:
			s.warn(s.at(p.row, c.column), "this does not say whether the person is on leave, and is not used. Give its meaning in `status_values`")
		}
	}
	for _, c := range unknown {
		// If another column shows that the person has left, accept any text in a has_left column: it is often the reason for leaving.
		if c.field != fieldHasLeft || !s.hasLeft(p) {
			s.reportUnknownStatus(p.row, c)
		}
	}
}

// reportUnknownStatus reports each unknown value once, so that a common code does not hide a rare one.
func (s *staffReader) reportUnknownStatus(r row, c *statusColumn) {
	cell, at := c.cell(r), s.at(r, c.column)
	if c.reported[cell] {
		return
	}
	c.reported[cell] = true
	if _, err := cellText(cell); err != nil {
		s.fail(at, "%v", err)
		return
	}
	s.fail(at, "this status does not say whether the person has left. Set %s, or map the column to %q in `columns`", statusValuesExample(c.header, cmp.Or(at.value, "<value>")), ignored)
}

// statusValuesExample shows the setting for one code. It suggests no meaning, since a wrong one that is copied removes accounts.
func statusValuesExample(header, code string) string {
	return "`status_values = { " + quote(header) + " = { " + quote(code) + ` = "…" } }` + "` with employed, on_leave or left"
}

// checkEmptyStatus looks at the people of whom no cell says whether they have left. In a column that marks the employed, an empty cell may mark a leaver.
func (s *staffReader) checkEmptyStatus(current []*person) {
	for _, c := range s.statusColumns {
		if !c.has(employed) || c.yes != employed && (c.field != fieldStatus || c.has(departed)) {
			continue
		}
		for _, p := range current {
			switch at := s.at(p.row, c.column); {
			// The first test holds if some status column says that the person is employed or on leave.
			case p.employment >= employed || p.LeftDate != "" || c.cell(p.row) != "":
			case c.yes == employed:
				s.fail(at, "the cell is empty where others mark the employed, so the person may have left. Fill it in, or set %s", statusValuesExample(c.header, ""))
			default:
				s.warn(at, "the status is empty, and the person is read as employed. If that is wrong, set %s", statusValuesExample(c.header, ""))
			}
		}
	}
}
