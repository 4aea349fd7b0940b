package chart

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxTableBytes and maxMermaidBytes together stay under the 65,536 characters of a GitHub comment.
const maxTableBytes = 14_000

// Markdown returns a line of counts, warnings of what is not drawn, the table of a plan's changes, and the fenced flowchart.
// members says which members are named. The others are only counted.
// No backtick survives in a label, so none can end the fence.
func (c *Chart) Markdown(members MemberFilter) string {
	blocks := []string{"**" + c.lang.translate(textOrgChart) + ":** " + c.Summary()}
	for _, warning := range c.omissionWarnings {
		blocks = append(blocks, escapeMarkdown(warning))
	}
	t := c.changeTable(members)
	var counts []string
	for _, k := range t.Counts {
		counts = append(counts, fmt.Sprintf("%s **%d**", escapeMarkdown(k.Kind), k.Count))
	}
	if len(counts) > 0 {
		blocks = append(blocks, "**"+c.lang.translate(textChanges)+":** "+strings.Join(counts, " · "))
	}
	if len(t.Rows) > 0 {
		blocks = append(blocks, t.markdown(c.lang))
	}
	for _, note := range t.Notes {
		blocks = append(blocks, escapeMarkdown(note))
	}
	return strings.Join(append(blocks, "```mermaid\n"+c.Mermaid(members)+"```\n"), "\n\n")
}

func (t changeTable) markdown(l Language) string {
	line := func(r tableRow) string {
		cells := t.cells(r)
		for i := range cells {
			cells[i] = escapeMarkdown(cells[i])
		}
		return "| " + strings.Join(cells, " | ") + " |"
	}
	var b strings.Builder
	b.WriteString(line(t.Header) + "\n|" + strings.Repeat("---|", len(t.cells(t.Header))))
	for i, row := range t.Rows {
		next := "\n" + line(row)
		if b.Len()+len(next) > maxTableBytes {
			return b.String() + "\n\n" + l.translateCount(textMoreRows, len(t.Rows)-i)
		}
		b.WriteString(next)
	}
	return b.String()
}

// githubTriggers matches what GitHub looks for after it has decoded entities: a mention or an address, an issue, an emoji or a URL, and maths.
// An invisible word joiner after each match makes it plain text.
var githubTriggers = regexp.MustCompile(`(?i)[@#:$]|gh-|www`)

// escapeMarkdown makes one line of text inert in a table's cell, or in a paragraph that starts with a word.
func escapeMarkdown(text string) string {
	var b strings.Builder
	for _, r := range githubTriggers.ReplaceAllString(text, "${0}\u2060") {
		if r >= utf8.RuneSelf || unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" ,.-()/", r) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, "&#%d;", r)
		}
	}
	return b.String()
}
