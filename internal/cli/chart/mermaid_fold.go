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
	// minNamesPerTeam is the fewest members that a team's box is cut down to. If the chart is still too large, changed teams are left out instead.
	minNamesPerTeam = 3
)

type drawLimits struct {
	memberFilter MemberFilter
	// The teams that are drawn are the first maxTeams in the order of byImportance.
	maxTeams, maxNamesPerTeam int
}

// Mermaid returns a flowchart within Mermaid's size limits. What does not fit is folded: replaced by a line of counts.
func (c *Chart) Mermaid(members MemberFilter) string {
	order, changed := byImportance(c.roots)
	limits := drawLimits{memberFilter: members, maxTeams: min(len(order), maxMermaidNodes), maxNamesPerTeam: math.MaxInt}
	if members == defaultMemberFilter {
		limits.memberFilter = AllMembers
		if c.isPlan {
			limits.maxTeams = min(limits.maxTeams, max(changed, readableTeams))
		}
		if c.isPlan && len(countTree(c.roots).members) > readableMembers {
			limits.memberFilter = ChangedMembers
		}
	}
	var text string
	fits := func() bool {
		text = c.renderFlowchart(order[:limits.maxTeams], limits)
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
	for _, fewer := range [][2]MemberFilter{{AllMembers, ManagersAndChanged}, {ManagersAndChanged, ChangedMembers}} {
		if limits.memberFilter == fewer[0] && !fits() {
			limits.memberFilter = fewer[1]
		}
	}
	// Leave out unchanged teams first, then members' lines, and only then changed teams.
	// For maxNamesPerTeam, maxMermaidBytes is only a safe upper bound: every name takes at least a byte.
	if !fits() && !shrink(&limits.maxTeams, min(max(changed, 1), limits.maxTeams), limits.maxTeams) && !shrink(&limits.maxNamesPerTeam, minNamesPerTeam, maxMermaidBytes) {
		shrink(&limits.maxTeams, 0, limits.maxTeams)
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
	leadsToChange := map[*node]bool{}
	for _, n := range slices.Backward(levels) {
		leadsToChange[n] = n.hasChanges() || slices.ContainsFunc(n.children, func(child *node) bool { return leadsToChange[child] })
	}
	var rest []*node
	for _, n := range levels {
		if leadsToChange[n] {
			order = append(order, n)
		} else {
			rest = append(rest, n)
		}
	}
	return append(order, rest...), len(order)
}
