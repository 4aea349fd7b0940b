package reconcile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Problem is a reason why the plan cannot be carried out.
type Problem struct {
	// InputLocation is the file and row, or the argument, at fault. Text says what is wrong, and the way out.
	InputLocation, Text string
}

func (p Problem) String() string { return p.InputLocation + ": " + p.Text + "." }

// SortProblems returns problems by file and row, and otherwise in their order.
func SortProblems(problems []Problem) []Problem {
	return slices.SortedStableFunc(slices.Values(problems), func(a, b Problem) int {
		aFile, aRow, _ := strings.Cut(a.InputLocation, ", row ")
		bFile, bRow, _ := strings.Cut(b.InputLocation, ", row ")
		// Row numbers are text here, so the shorter is the smaller.
		return cmp.Or(cmp.Compare(aFile, bFile), cmp.Compare(len(aRow), len(bRow)), cmp.Compare(aRow, bRow))
	})
}

// Warning is about all the members or teams that have one thing in common.
type Warning struct{ Summary, Detail string }

// warningTopic is the fixed text of a Warning.
type warningTopic struct{ summary, advice string }

type findings struct {
	problems []Problem
	topics   []warningTopic
	names    map[warningTopic][]string
}

func (r *findings) fail(location, format string, args ...any) {
	r.problems = append(r.problems, Problem{location, fmt.Sprintf(format, args...)})
}

func (r *findings) warn(t warningTopic, name string) {
	if r.names == nil {
		r.names = map[warningTopic][]string{}
	}
	if r.names[t] == nil {
		r.topics = append(r.topics, t)
	}
	r.names[t] = append(r.names[t], name)
}

func (r *findings) warnings() []Warning {
	var all []Warning
	for _, t := range r.topics {
		all = append(all, Warning{t.summary, fmt.Sprintf("%d in all: %s.\n\n%s", len(r.names[t]), FirstFew(r.names[t]), t.advice)})
	}
	return all
}

// FirstFew lists the first few names, and counts the rest.
func FirstFew(names []string) string {
	const few = 5
	if len(names) <= few {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:few], ", "), len(names)-few)
}

// oneLine returns text in Unicode NFC, as Terraform stores it, with spaces in place of line breaks and control characters.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			return ' '
		}
		return r
	}, string(jsonfield.Text(text).NFC()))
}

// quote does not escape, so that the text can be searched for in the file.
func quote(text string) string { return `"` + oneLine(text) + `"` }

// nameWithKey returns "name (key)" for a message, or only one of the two if the other is empty.
func nameWithKey(name, key string) string {
	// A key that equals the name is not repeated.
	parts := slices.Compact(slices.DeleteFunc([]string{name, key}, func(part string) bool { return part == "" }))
	if len(parts) == 2 {
		return oneLine(name + " (" + key + ")")
	}
	return oneLine(strings.Join(parts, ""))
}
