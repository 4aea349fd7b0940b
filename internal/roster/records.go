package roster

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// records returns the rows that each stand for a person or a team, and accounts for all others.
func (t *table) records(key *column) []row {
	t.checkTitles()
	lastUsed := 0
	for _, c := range t.used {
		lastUsed = max(lastUsed, c.index)
	}
	var records []row
	for _, r := range t.rows {
		switch {
		case t.repeatsHeader(r):
		case len(r.cells) == 1 && len(t.used) > 1 && len(t.above) > 0 && slices.Equal(r.cells, t.above[0].cells):
			// The title of a further page.
		case !slices.ContainsFunc(t.columns[:len(r.cells)], func(c *column) bool { return r.cells[c.index] != "" && (c == key || c == t.used[c.field]) }):
			t.warn(location{row: r.number}, "the row has values only in columns that are not used, and is not read")
		case t.used[fieldKey] == nil && isNote(r):
			t.warn(location{row: r.number}, "the row is a note or a total, and is not read")
		case r.width > 0 && len(r.cells) > t.header.width:
			t.fail(t.at(r, t.columns[len(r.cells)-1]), "the row has %d cells and the headers have %d. Quote a cell that holds the separator, or add a header", len(r.cells), t.header.width)
		default:
			if r.width > 0 && r.width <= lastUsed {
				t.warn(location{row: r.number}, "the row ends before column %s, and the missing cells are read as empty", t.columns[lastUsed])
			}
			records = append(records, r)
		}
	}
	if len(records) == 0 && !t.failed() {
		t.fail(location{}, "the file lists no %s below the headers in row %d", t.vocabulary.subject, t.header.number)
	}
	return records
}

// checkTitles catches a sort that took the headers along, and left people above them.
func (t *table) checkTitles() {
	for _, r := range t.above {
		filled := 0
		for _, c := range t.used {
			if r.cell(c.index) != "" {
				filled++
			}
		}
		isFull := filled >= 2 && 2*filled > len(t.used) && !isNote(r)
		if email := t.used[fieldEmail]; isFull && email != nil && hasAt(r.cell(email.index)) {
			t.fail(t.at(r, email), "the row looks like a person, but is above the headers in row %d. Move it below them, or remove it", t.header.number)
		} else if isFull {
			t.warn(location{row: r.number}, "the row is above the headers in row %d, and is not read", t.header.number)
		}
	}
}

// repeatsHeader recognises the headers of a further page, also in another language.
func (t *table) repeatsHeader(r row) bool {
	for _, c := range t.used {
		if r.cell(c.index) == "" || hasAt(r.cell(c.index)) {
			return false
		}
	}
	for _, c := range t.used {
		cell := r.cell(c.index)
		if cell != c.header && (len(t.used) == 1 || t.vocabulary.lookup(cell).field != t.vocabulary.lookup(c.header).field || t.vocabulary.lookup(cell).field == "") {
			return false
		}
	}
	return true
}

var (
	totalWord = regexp.MustCompile(`(?i)^(※|(合計|総計|小計|計|以上|합계|총계|소계|총|(grand |sub)?totals?)([\s\x{3000}:：(（\d０-９]|$))`)
	markOnly  = regexp.MustCompile(`(?i)^[*※(（]?(必須|任意|필수|선택|required|optional)[)）]?$`)
)

func isNote(r row) bool {
	first := slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })
	fits := markOnly.MatchString
	if totalWord.MatchString(r.cells[first]) {
		fits = func(cell string) bool { return strings.IndexFunc(cell, unicode.IsDigit) == 0 && !hasAt(cell) }
		first++
	}
	return !slices.ContainsFunc(r.cells[first:], func(cell string) bool { return cell != "" && !fits(cell) })
}
