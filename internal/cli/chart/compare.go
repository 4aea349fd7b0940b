package chart

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"terraform-provider-lineworks/internal/reconcile"
)

// comparison builds one tree from the teams and members before and after a plan. What the plan removes is shown in its old place.
// A mark notes a change beside a name, such as a leaver's removalKind (suspended, deleted). extraMarks are those that comparing would not find.
type comparison struct {
	before, after teamsAndMembers
	// nodes and parents are by team key. They include the invisible root, and headings such as "No team".
	nodes   map[string]*node
	parents map[string]string
	lang    Language
}

func compare(before, after teamsAndMembers, lang Language) *Chart {
	c := comparison{before: before, after: after, nodes: map[string]*node{rootKey: {}}, parents: map[string]string{}, lang: lang}
	for _, h := range headings {
		c.nodes[h.key] = &node{key: h.key, name: lang.translate(h.name), isHeading: true}
	}
	for _, side := range []teamsAndMembers{before, after} {
		for key, t := range side.teams {
			if !t.drawOnlyIfReferenced {
				c.ensureNode(key)
			}
		}
	}
	for key, prior := range before.members {
		if after.members[key] == nil {
			c.addJoinerOrLeaverRows(prior, lang.markForKind(reconcile.SubjectMember, prior.removalKind))
		}
	}
	for key, planned := range after.members {
		if prior := before.members[key]; prior == nil {
			c.addJoinerOrLeaverRows(planned, lang.markForKind(reconcile.SubjectMember, reconcile.Joins))
		} else {
			c.addRemainingMember(prior, planned)
		}
	}
	return &Chart{lang: lang, roots: c.buildTree()}
}

// latestTeam returns the team as it is after the plan, or as it was before if the plan removes it.
func (c comparison) latestTeam(key string) team {
	if t, stays := c.after.teams[key]; stays {
		return t
	}
	return c.before.teams[key]
}

// ensureNode returns a team's node, and makes sure that its ancestors have theirs.
func (c comparison) ensureNode(key string) *node {
	if c.nodes[key] == nil {
		t := c.latestTeam(key)
		c.nodes[key] = &node{key: key, externalKey: t.externalKey, name: t.name, isHeading: t.isHeading, hidden: t.hidden, changeMarks: append(c.teamMarks(key), t.extraMarks...)}
		c.parents[key] = t.parentKey
		c.ensureNode(t.parentKey)
	}
	return c.nodes[key]
}

func (c comparison) addRow(row memberRow) {
	n := c.ensureNode(row.membership.teamKey)
	n.memberRows = append(n.memberRows, row)
}

// addJoinerOrLeaverRows adds a row, marked with reason, in each of the member's teams.
func (c comparison) addJoinerOrLeaverRows(m *member, reason changeMark) {
	for _, held := range m.memberships {
		c.addRow(memberRow{member: m, membership: held, changeMarks: append([]changeMark{reason}, m.extraMarks...), leavesTeam: reason.category == removed})
	}
}

// buildTree puts each node under its parent, and returns the roots. Teams without a display order (zero) come last among their siblings.
func (c comparison) buildTree() []*node {
	keys := slices.SortedFunc(maps.Keys(c.parents), func(a, b string) int {
		teamA, teamB := c.latestTeam(a), c.latestTeam(b)
		return cmp.Or(cmp.Compare(cmp.Or(teamA.displayOrder, math.MaxInt), cmp.Or(teamB.displayOrder, math.MaxInt)), cmp.Compare(teamA.name, teamB.name), cmp.Compare(a, b))
	})
	c.breakParentLoops(keys)
	for _, key := range keys {
		parent := c.nodes[c.parents[key]]
		parent.children = append(parent.children, c.nodes[key])
	}
	roots := c.nodes[rootKey].children
	for _, h := range headings {
		if n := c.nodes[h.key]; len(n.children)+len(n.memberRows) > 0 {
			roots = append(roots, n)
		}
	}
	walk(roots, func(n *node) { slices.SortStableFunc(n.memberRows, byRole) })
	return roots
}

// breakParentLoops follows the parents of each team, and breaks any cycle by moving one of its teams under the heading parentLoopKey.
func (c comparison) breakParentLoops(keys []string) {
	visitedFrom := map[string]string{}
	for _, start := range keys {
		at := start
		for ; at != rootKey && visitedFrom[at] == ""; at = c.parents[at] {
			visitedFrom[at] = start
		}
		if visitedFrom[at] == start {
			c.parents[at] = parentLoopKey
		}
	}
}

// byRole sorts managers first, then members with a position, then the other members, and last those who leave the team.
func byRole(a, b memberRow) int {
	rank := func(row memberRow) int {
		return slices.Index([]bool{!row.leavesTeam && row.membership.isManager, !row.leavesTeam && row.membership.position.name != "", !row.leavesTeam, true}, true)
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)),
		cmp.Compare(cmp.Or(a.member.phoneticName, a.member.name), cmp.Or(b.member.phoneticName, b.member.name)), cmp.Compare(a.member.key, b.member.key))
}

func (m *member) membershipIndex(team string) int {
	return slices.IndexFunc(m.memberships, func(held membership) bool { return held.teamKey == team })
}

func membershipsOnlyIn(m, other *member) []membership {
	return slices.DeleteFunc(slices.Clone(m.memberships), func(held membership) bool { return other.membershipIndex(held.teamKey) >= 0 })
}
