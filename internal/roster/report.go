package roster

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Limits on what is printed.
const (
	maxErrors            = 100
	maxWarningsPerFormat = 10
	maxQuotedLength      = 80
)

type message struct {
	row  int
	text string
}

// report collects all that is wrong with a file, so that one run shows it.
type report struct {
	fileName      string
	errors        []message
	omittedErrors int
	warnings      []string
	// warningsByFormat counts the warnings of each format string, so that many of one sort do not hide another.
	warningsByFormat map[string]int
	omittedWarnings  int
}

// location is the row, column and value that a message is about. The zero value is the whole file.
type location struct {
	row    int
	column *column
	value  string
}

func (p location) String() string {
	var text string
	if p.row > 0 {
		text = fmt.Sprintf(", row %d", p.row)
	}
	if p.column != nil {
		text += ", column " + p.column.String()
	}
	if p.value != "" {
		text += ", value " + quote(p.value)
	}
	return text
}

// quote also shortens a long value.
func quote(value string) string {
	if runes := []rune(value); len(runes) > maxQuotedLength {
		value = string(runes[:maxQuotedLength]) + "…"
	}
	// %q escapes the full-width space that Japanese names have, and the user could then not search the file for the value.
	return strings.ReplaceAll(fmt.Sprintf("%q", value), `\u3000`, "\u3000")
}

func (r *report) fail(at location, format string, args ...any) {
	if len(r.errors) == maxErrors {
		r.omittedErrors++
		return
	}
	r.errors = append(r.errors, message{row: at.row, text: r.fileName + at.String() + ": " + fmt.Sprintf(format, args...)})
}

func (r *report) warn(at location, format string, args ...any) {
	if r.warningsByFormat == nil {
		r.warningsByFormat = map[string]int{}
	}
	r.warningsByFormat[format]++
	// A warning that is not about a particular row is never left out.
	if r.warningsByFormat[format] <= maxWarningsPerFormat || at.row == 0 {
		r.warnings = append(r.warnings, r.fileName+at.String()+": "+fmt.Sprintf(format, args...))
	} else {
		r.omittedWarnings++
	}
}

func (r *report) failed() bool { return len(r.errors) > 0 }

// faultyRowsBelow returns the rows that have errors, or nil if any error is about the header or the whole file, or was left out.
func (r *report) faultyRowsBelow(header int) []int {
	var rows []int
	for _, m := range r.errors {
		if rows = append(rows, m.row); m.row <= header || r.omittedErrors > 0 {
			return nil
		}
	}
	return rows
}

// warningsAndError returns the warnings, and the errors as one, a line each.
func (r *report) warningsAndError() ([]string, error) {
	warnings := r.warnings
	if r.omittedWarnings > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: and %d more warnings like these", r.fileName, r.omittedWarnings))
	}
	slices.SortStableFunc(r.errors, func(a, b message) int { return cmp.Compare(a.row, b.row) })
	var all []error
	for _, m := range r.errors {
		all = append(all, errors.New(m.text))
	}
	if r.omittedErrors > 0 {
		all = append(all, fmt.Errorf("%s: and %d more errors", r.fileName, r.omittedErrors))
	}
	return warnings, errors.Join(all...)
}
