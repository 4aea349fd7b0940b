package roster

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// heading is a title, a sheet's name or a row between people that gives the employment status of those below, such as 【退職者】 ("former employees").
type heading struct {
	// row is 0 for a sheet's name.
	row    int
	status employmentStatus
	// description is how a message refers to it. It never quotes a whole row, which can hold anything.
	description string
}

// headingAbove returns the last heading before a row, or nil.
func (t *table) headingAbove(r row) *heading {
	i, _ := slices.BinarySearchFunc(t.headings, r.number, func(h heading, number int) int { return cmp.Compare(h.row, number) })
	if i == 0 {
		return nil
	}
	return &t.headings[i-1]
}

// readStatusFromSheetNameAndTopRows records what the sheet's name and the rows above the headers say about people who have left.
func (t *table) readStatusFromSheetNameAndTopRows() {
	if status := headingStatus(t.sheetName); status != statusUnstated {
		t.headings = append(t.headings, heading{status: status, description: "the sheet's name " + quote(t.sheetName)})
	}
	for _, r := range t.rowsAboveHeader {
		first := r.firstFilledIndex()
		status := headingStatus(r.cells[first])
		// That status is no heading if a count follows it (a summary line), or if it only labels a header below it, such as "Leaving date".
		if status == statusUnstated || leavingHeader.MatchString(normalizeWord(t.header.cell(first))) && first > t.header.firstFilledIndex() ||
			slices.ContainsFunc(r.cells[first+1:], isCount) {
			t.recordIfMentionsLeavers(r)
		} else {
			t.headings = append(t.headings, heading{row: r.number, status: status, description: "the title " + quote(r.cells[first])})
		}
	}
}

func isCount(cell string) bool {
	return isDigits(toHalfWidth(cell)) || countWithUnit.MatchString(toHalfWidth(cell))
}

// headingMarks are the bullets and brackets that start a heading, as in ■Sales or 【Head office】.
const headingMarks = "【■□●◆◇▼▽★☆<＜《〈[［"

// readHeading reports whether a row below the headers is a heading, and records it if it is about employment.
func (t *table) readHeading(r row) bool {
	first := r.firstFilledIndex()
	text, others := r.cells[first], r.cells[first+1:]
	// Beside a heading may stand a date, a count such as 3名, or the heading again, since some programs repeat a merged cell in every column.
	// Bare digits may be an employee number, so their row is a person. So is a row with an @, and every row if only one column is read.
	if hasAtSign(text) || len(t.columnByField) == 1 || slices.ContainsFunc(others, func(cell string) bool {
		return cell != "" && cell != text && (hasAtSign(cell) || !startsWithDigit(cell) || isDigits(cell))
	}) {
		return false
	}
	if status := headingStatus(text); status != statusUnstated {
		t.headings = append(t.headings, heading{row: r.number, status: status, description: "the heading " + quote(text)})
		return true
	}
	// A footnote (isNote) is a heading only if it points to the rows below. A row of totals never is.
	if word := leaversMentionedIn(text); word != "" && (!isNote(r) || refersToRowsBelow.MatchString(text)) && !t.isTotal(r, noKeyColumn) {
		t.headings = append(t.headings, heading{row: r.number, status: statusLeft, description: "the heading with " + quote(word)})
		t.recordIfMentionsLeavers(r)
		return true
	}
	return strings.ContainsRune(headingMarks, []rune(text)[0])
}

// recordIfMentionsLeavers records a title or a note that mentions people who have left, such as "Shaded rows have resigned".
func (t *table) recordIfMentionsLeavers(r row) {
	for i, cell := range r.cells {
		if i < len(t.columns) && t.columns[i].field == fieldPassword {
			continue
		}
		if word := leaversMentionedIn(cell); word != "" {
			t.leavingNotes = append(t.leavingNotes, heading{row: r.number, status: statusLeft, description: "the note with " + quote(word)})
			return
		}
	}
}

var refersToRowsBelow = regexp.MustCompile(`(?i)以下|下記|ここから|이하|아래|below|following`)

var exclusionWord = regexp.MustCompile(`(?i)除く|除き|除外|除いて|含まない|含まず|含みません|以外|제외|미포함|exclud|\bexcl\b|without|except|not includ`)

// leaversMentionedIn returns the word by which a title or a note mentions people who have left. It returns "" if the text says that they are excluded.
func leaversMentionedIn(text string) string {
	if word := leavingWordIn(text); word != "" && !exclusionWord.MatchString(text) {
		return word
	}
	return ""
}
