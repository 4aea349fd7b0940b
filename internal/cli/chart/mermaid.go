package chart

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// mermaidStyles fixes light fills and dark text, so that boxes are readable in GitHub's light and dark themes alike.
var mermaidStyles = map[string]string{
	"added":   "fill:#dafbe1,stroke:#1a7f37,stroke-width:2px,color:#1f2328",
	"removed": "fill:#ffebe9,stroke:#cf222e,stroke-width:2px,stroke-dasharray:6 4,color:#1f2328",
	"changed": "fill:#fff8c5,stroke:#9a6700,stroke-width:2px,color:#1f2328",
	"aside":   "fill:#f6f8fa,stroke:#818b98,stroke-dasharray:2 3,color:#1f2328",
}

// flowchartWriter draws one box for each team, with its members as lines, so that members do not count towards Mermaid's limit on edges.
type flowchartWriter struct {
	strings.Builder
	drawLimits
	lang    Language
	ids     map[*node]string
	classes map[string][]string
	// legend explains the manager's star, once one has been drawn.
	legend []string
	// Counts of the teams and member names left out to fit Mermaid's size limits ("folded"), and whether any of them has a change.
	foldedTeams, foldedNames int
	hasFoldedChanges         bool
}

func (c *Chart) renderFlowchart(shown []*node, limits drawLimits) string {
	w := &flowchartWriter{drawLimits: limits, lang: c.lang, ids: map[*node]string{}, classes: map[string][]string{}}
	for i, n := range shown {
		w.ids[n] = fmt.Sprintf("t%d", i+1)
	}
	w.WriteString("flowchart LR\n")
	folded := w.foldUndrawn(c.roots)
	for _, root := range c.roots {
		const noParent = ""
		w.writeSubtree(root, noParent)
	}
	var about []string
	if c.Title != "" {
		about = append(about, "<b>"+escapeMermaid(c.Title)+"</b>")
	}
	for _, line := range slices.Concat(c.summaryLines(), c.omissionWarnings, w.legend, c.notes, w.foldingNotice(), folded) {
		about = append(about, escapeMermaid(line))
	}
	w.writeBox("about", "aside", about)
	// Invisible links give the "about" box a column of its own, where it covers no edge.
	for _, root := range c.roots {
		if id := w.ids[root]; id != "" {
			fmt.Fprintf(w, "  about ~~~ %s\n", id)
		}
	}
	w.WriteString("  classDef default text-align:left,white-space:nowrap\n")
	for _, class := range []string{"added", "removed", "changed", "aside"} {
		if ids := w.classes[class]; len(ids) > 0 {
			fmt.Fprintf(w, "  classDef %s %s\n  class %s %[1]s\n", class, mermaidStyles[class], strings.Join(ids, ","))
		}
	}
	return w.String()
}

// summaryLines splits the chart's summary into lines for the "about" box. Each count of changes has its sign, and so serves as a legend.
func (c *Chart) summaryLines() []string {
	t := countTree(c.roots)
	var lines []string
	for _, m := range t.changeTotals(c.lang) {
		lines = append(lines, m.String())
	}
	if len(lines) == 0 {
		return []string{c.Summary()}
	}
	return append(lines, c.lang.translate(textBoxAfterApply, t.sizeInWords(c.lang)))
}

func (w *flowchartWriter) foldingNotice() []string {
	var parts []string
	if w.foldedTeams > 0 {
		parts = append(parts, w.lang.translateCount(textTeams, w.foldedTeams))
	}
	if w.foldedNames > 0 {
		parts = append(parts, w.lang.translateCount(textFoldedNames, w.foldedNames))
	}
	if len(parts) == 0 {
		return nil
	}
	lines := []string{w.lang.translate(textFolded, strings.Join(parts, w.lang.translate(textAnd)))}
	if w.hasFoldedChanges {
		lines = append(lines, w.lang.translate(textFoldedChanges))
	}
	return append(lines, w.lang.translate(textHTMLHasRoom))
}

func (w *flowchartWriter) writeBox(id, class string, lines []string) {
	fmt.Fprintf(w, "  %s[\"%s\"]\n", id, strings.Join(lines, "<br/>"))
	w.classes[class] = append(w.classes[class], id)
}

// foldUndrawn returns a line that summarizes those of the nodes that are not drawn.
func (w *flowchartWriter) foldUndrawn(nodes []*node) []string {
	undrawn := slices.DeleteFunc(slices.Clone(nodes), func(n *node) bool { return w.ids[n] != "" })
	if len(undrawn) == 0 {
		return nil
	}
	t := countTree(undrawn)
	// t.teams leaves out the teams that the plan deletes.
	w.foldedTeams += t.teams + t.teamChanges[removed]
	line := w.lang.translate(textFoldedTeams, t.sizeInWords(w.lang))
	if changes := t.changesInWords(w.lang); changes != "" {
		line, w.hasFoldedChanges = line+" ("+changes+")", true
	}
	return []string{line}
}

func (w *flowchartWriter) writeSubtree(n *node, parent string) {
	id := w.ids[n]
	// Stop once the text is too long: the caller will discard it and try with fewer teams or names.
	if id == "" || w.Len() > maxMermaidBytes {
		return
	}
	lines := []string{"<b>" + escapeMermaid(cmp.Or(n.name, w.lang.translate(textUnnamed))) + "</b>"}
	if n.hidden {
		lines[0] += " (" + w.lang.translate(textHidden) + ")"
	}
	for _, m := range n.changeMarks {
		lines = append(lines, "<i>"+escapeMermaid(m.String())+"</i>")
	}
	lines = append(lines, w.memberLines(n.memberRows)...)
	for _, line := range w.foldUndrawn(n.children) {
		lines = append(lines, escapeMermaid(line))
	}
	w.writeBox(id, mermaidClass(n), lines)
	if parent != "" {
		fmt.Fprintf(w, "  %s --> %s\n", parent, id)
	}
	for _, child := range n.children {
		w.writeSubtree(child, id)
	}
}

// memberLines returns a line for each member who is shown by name, and one that counts the rest.
func (w *flowchartWriter) memberLines(rows []memberRow) []string {
	var lines []string
	var rest, changed int
	for _, row := range rows {
		if !w.memberFilter.showsByName(row) || len(lines) >= w.maxNamesPerTeam {
			rest++
			changed += min(len(row.changeMarks), 1)
			continue
		}
		line := escapeMermaid(row.member.name)
		if row.membership.isManager {
			line, w.legend = "★ "+line, []string{w.lang.translate(textManager)}
		}
		if details := row.details(w.lang); len(details) > 0 {
			line += " · " + escapeMermaid(strings.Join(details, " · "))
		}
		for _, m := range row.changeMarks {
			line += " <i>" + escapeMermaid(m.String()) + "</i>"
		}
		lines = append(lines, line)
	}
	if rest == 0 {
		return lines
	}
	w.foldedNames += rest
	line := w.lang.translateCount(textMembers, rest)
	if len(lines) > 0 {
		line = w.lang.translateCount(textOthers, rest)
	}
	if changed > 0 {
		line, w.hasFoldedChanges = line+" ("+w.lang.translateCount(textChangedAmong, changed)+")", true
	}
	return append(lines, line)
}

// mermaidClass returns the node's key in mermaidStyles, or "" for the default style. A heading, such as "No team", is a node but no team.
func mermaidClass(n *node) string {
	switch {
	case n.isHeading:
		return "aside"
	case len(n.changeMarks) > 0 && (n.changeMarks[0].category == added || n.changeMarks[0].category == removed):
		return string(n.changeMarks[0].category)
	case n.hasChanges():
		return "changed"
	default:
		return ""
	}
}
