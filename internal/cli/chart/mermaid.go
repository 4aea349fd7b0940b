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

// flowchart has one box for each team, with its members as lines, so that members cost no edges.
type flowchart struct {
	strings.Builder
	folding
	lang    Language
	ids     map[*node]string
	classes map[string][]string
	// legend explains the manager's star, once one has been drawn.
	legend []string
	// Counts of the teams and member names left out to fit Mermaid's size limits ("folded"), and whether any of them has a change.
	foldedTeams, foldedNames int
	foldedChanges            bool
}

func (c *Chart) flowchart(shown []*node, f folding) string {
	w := &flowchart{folding: f, lang: c.lang, ids: map[*node]string{}, classes: map[string][]string{}}
	for i, n := range shown {
		w.ids[n] = fmt.Sprintf("t%d", i+1)
	}
	w.WriteString("flowchart LR\n")
	folded := w.fold(c.roots)
	for _, root := range c.roots {
		w.draw(root, "")
	}
	var about []string
	if c.Title != "" {
		about = append(about, "<b>"+escape(c.Title)+"</b>")
	}
	for _, line := range slices.Concat(c.summaryLines(), c.notices, w.legend, c.notes, w.foldingNotice(), folded) {
		about = append(about, escape(line))
	}
	w.box("about", "aside", about)
	// Invisible links give the box a column of its own, where it covers no edge.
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

// summaryLines is Summary for a narrow box, where it also explains the signs.
func (c *Chart) summaryLines() []string {
	t := count(c.roots)
	var lines []string
	for _, m := range t.changes(c.lang) {
		lines = append(lines, m.String())
	}
	if len(lines) == 0 {
		return []string{c.Summary()}
	}
	return append(lines, c.lang.say(textBoxAfterApply, t.size(c.lang)))
}

func (w *flowchart) foldingNotice() []string {
	var parts []string
	if w.foldedTeams > 0 {
		parts = append(parts, w.lang.count(textTeams, w.foldedTeams))
	}
	if w.foldedNames > 0 {
		parts = append(parts, w.lang.count(textFoldedNames, w.foldedNames))
	}
	if len(parts) == 0 {
		return nil
	}
	lines := []string{w.lang.say(textFolded, strings.Join(parts, w.lang.say(textAnd)))}
	if w.foldedChanges {
		lines = append(lines, w.lang.say(textFoldedChanges))
	}
	return append(lines, w.lang.say(textHTMLHasRoom))
}

func (w *flowchart) box(id, class string, lines []string) {
	fmt.Fprintf(w, "  %s[\"%s\"]\n", id, strings.Join(lines, "<br/>"))
	w.classes[class] = append(w.classes[class], id)
}

// fold returns a line that summarizes those of the nodes that are not drawn.
func (w *flowchart) fold(nodes []*node) []string {
	left := slices.DeleteFunc(slices.Clone(nodes), func(n *node) bool { return w.ids[n] != "" })
	if len(left) == 0 {
		return nil
	}
	t := count(left)
	// t.teams leaves out the teams that the plan deletes.
	w.foldedTeams += t.teams + t.teamChanges[removed]
	line := w.lang.say(textFoldedTeams, t.size(w.lang))
	if changes := t.changesInWords(w.lang); changes != "" {
		line, w.foldedChanges = line+" ("+changes+")", true
	}
	return []string{line}
}

func (w *flowchart) draw(n *node, parent string) {
	id := w.ids[n]
	// Stop once the text is too long: the caller will discard it and try with fewer teams or names.
	if id == "" || w.Len() > maxMermaidBytes {
		return
	}
	lines := []string{"<b>" + escape(cmp.Or(n.name, w.lang.say(textUnnamed))) + "</b>"}
	if n.hidden {
		lines[0] += " (" + w.lang.say(textHidden) + ")"
	}
	for _, m := range n.marks {
		lines = append(lines, "<i>"+escape(m.String())+"</i>")
	}
	lines = append(lines, w.rows(n.rows)...)
	for _, line := range w.fold(n.children) {
		lines = append(lines, escape(line))
	}
	w.box(id, class(n), lines)
	if parent != "" {
		fmt.Fprintf(w, "  %s --> %s\n", parent, id)
	}
	for _, child := range n.children {
		w.draw(child, id)
	}
}

// rows returns a line for each member who is named, up to w.lines of them, and one that counts the rest.
func (w *flowchart) rows(rows []memberRow) []string {
	var lines []string
	var rest, changed int
	for _, s := range rows {
		// w.members says who is shown by name: all, none, the changed, or those and the managers.
		if !w.members.names(s) || len(lines) >= w.lines {
			rest++
			changed += min(len(s.marks), 1)
			continue
		}
		line := escape(s.member.name)
		if s.membership.manager {
			line, w.legend = "★ "+line, []string{w.lang.say(textManager)}
		}
		if details := s.details(w.lang); len(details) > 0 {
			line += " · " + escape(strings.Join(details, " · "))
		}
		for _, m := range s.marks {
			line += " <i>" + escape(m.String()) + "</i>"
		}
		lines = append(lines, line)
	}
	if rest == 0 {
		return lines
	}
	w.foldedNames += rest
	line := w.lang.count(textMembers, rest)
	if len(lines) > 0 {
		line = w.lang.count(textOthers, rest)
	}
	if changed > 0 {
		line, w.foldedChanges = line+" ("+w.lang.count(textChangedAmong, changed)+")", true
	}
	return append(lines, line)
}

// class returns the node's key in mermaidStyles, or "" for the default style.
func class(n *node) string {
	switch {
	case n.heading:
		return "aside"
	case len(n.marks) > 0 && (n.marks[0].change == added || n.marks[0].change == removed):
		return string(n.marks[0].change)
	case n.changed():
		return "changed"
	default:
		return ""
	}
}
