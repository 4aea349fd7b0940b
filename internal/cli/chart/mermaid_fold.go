package chart

import (
	"math"
	"slices"
	"sort"
)

const (
	// Mermaid refuses more than 50,000 characters or 500 edges. Counting bytes errs on the safe side, and leaves room for
	// other text in a GitHub comment, whose limit is 65,536 characters.
	maxMermaidBytes = 49_000
	maxMermaidNodes = 480
	// With more members or teams than this, a plan's chart leaves out unchanged ones, so that the changes are easy to find.
	readableMembers = 60
	readableTeams   = 30
	// fewLines is the fewest members that a team's box is cut down to. If the chart is still too large, changed teams are left out instead.
	fewLines = 3
)

// folding says how much of a chart is drawn.
type folding struct {
	members Members
	// nodes is how many teams are drawn, in the order of byImportance, and lines the most members that one of them names.
	nodes, lines int
}

// Mermaid returns a flowchart within Mermaid's size limits. What does not fit is folded: replaced by a line of counts.
func (c *Chart) Mermaid(members Members) string {
	order, changed := byImportance(c.roots)
	f := folding{members: members, nodes: min(len(order), maxMermaidNodes), lines: math.MaxInt}
	// Empty means that the user made no choice.
	if members == "" {
		f.members = AllMembers
		if c.isPlan {
			f.nodes = min(f.nodes, max(changed, readableTeams))
		}
		if c.isPlan && len(count(c.roots).members) > readableMembers {
			f.members = ChangedMembers
		}
	}
	var text string
	fits := func() bool {
		text = c.flowchart(order[:f.nodes], f)
		return len(text) <= maxMermaidBytes
	}
	// shrink sets *limit to the largest value from least to most at which the chart fits, or to least. It reports whether the chart fits.
	shrink := func(limit *int, least, most int) bool {
		*limit = most - sort.Search(most-least, func(cut int) bool {
			*limit = most - cut
			return fits()
		})
		return fits()
	}
	for _, fewer := range [][2]Members{{AllMembers, Managers}, {Managers, ChangedMembers}} {
		if f.members == fewer[0] && !fits() {
			f.members = fewer[1]
		}
	}
	// Leave out unchanged teams first, then members' lines, and only then changed teams.
	// For f.lines, maxMermaidBytes is only a safe upper bound: every line takes at least a byte.
	if !fits() && !shrink(&f.nodes, min(max(changed, 1), f.nodes), f.nodes) && !shrink(&f.lines, fewLines, maxMermaidBytes) {
		shrink(&f.nodes, 0, f.nodes)
	}
	return text
}

// byImportance lists first the nodes that changed or lead to a change, and then the rest, each level by level.
// So a parent always comes before its children.
func byImportance(roots []*node) (order []*node, changed int) {
	levels := slices.Clone(roots)
	for i := 0; i < len(levels); i++ {
		levels = append(levels, levels[i].children...)
	}
	matters := map[*node]bool{}
	for _, n := range slices.Backward(levels) {
		matters[n] = n.changed() || slices.ContainsFunc(n.children, func(child *node) bool { return matters[child] })
	}
	var rest []*node
	for _, n := range levels {
		if matters[n] {
			order = append(order, n)
		} else {
			rest = append(rest, n)
		}
	}
	return append(order, rest...), len(order)
}
