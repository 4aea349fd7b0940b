package chart

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"terraform-provider-lineworks/internal/reconcile"
)

// comparison builds one tree from the teams and members before and after a plan. What the plan removes is shown in its old place.
type comparison struct {
	before, after directory
	// nodes and parents are by team key. The key top is the invisible root, and a heading is a node such as "No team".
	nodes   map[string]*node
	parents map[string]string
	lang    Language
}

func compare(before, after directory, lang Language) *Chart {
	c := comparison{before, after, map[string]*node{top: {}}, map[string]string{}, lang}
	for _, h := range headings {
		c.nodes[h.key] = &node{key: h.key, name: lang.say(h.name), heading: true}
	}
	for _, side := range []directory{before, after} {
		for key, t := range side.teams {
			// The others get a node only when a sub-team or a member needs it.
			if !t.onlyIfReferenced {
				c.node(key)
			}
		}
	}
	for key, was := range before.members {
		if after.members[key] == nil {
			// removal says how they go, such as suspended or deleted.
			c.addRows(was, lang.kindMark(reconcile.SubjectMember, was.removal))
		}
	}
	for key, is := range after.members {
		if was := before.members[key]; was == nil {
			c.addRows(is, lang.kindMark(reconcile.SubjectMember, reconcile.Joins))
		} else {
			c.addRemainingMember(was, is)
		}
	}
	return &Chart{lang: lang, roots: c.link()}
}

func (c comparison) team(key string) team {
	if t, stays := c.after.teams[key]; stays {
		return t
	}
	return c.before.teams[key]
}

// node returns a team's node, and makes sure that its ancestors have theirs.
func (c comparison) node(key string) *node {
	if c.nodes[key] == nil {
		t := c.team(key)
		c.nodes[key] = &node{key: key, externalKey: t.externalKey, name: t.name, heading: t.heading, hidden: t.hidden, marks: append(c.teamMarks(key), t.marks...)}
		c.parents[key] = t.parent
		c.node(t.parent)
	}
	return c.nodes[key]
}

func (c comparison) addRow(s memberRow) {
	n := c.node(s.membership.team)
	n.rows = append(n.rows, s)
}

// addRows shows a member who joins or leaves in each of their teams, with the mark why.
func (c comparison) addRows(m *member, why mark) {
	for _, p := range m.memberships {
		c.addRow(memberRow{member: m, membership: p, marks: append([]mark{why}, m.marks...), departed: why.change == removed})
	}
}

// link puts each node under its parent, and returns the roots. Teams without a display order (zero) come last among their siblings.
func (c comparison) link() []*node {
	keys := slices.SortedFunc(maps.Keys(c.parents), func(a, b string) int {
		s, t := c.team(a), c.team(b)
		return cmp.Or(cmp.Compare(cmp.Or(s.order, math.MaxInt), cmp.Or(t.order, math.MaxInt)), cmp.Compare(s.name, t.name), cmp.Compare(a, b))
	})
	c.cutLoops(keys)
	for _, key := range keys {
		parent := c.nodes[c.parents[key]]
		parent.children = append(parent.children, c.nodes[key])
	}
	roots := c.nodes[top].children
	for _, h := range headings {
		if n := c.nodes[h.key]; len(n.children)+len(n.rows) > 0 {
			roots = append(roots, n)
		}
	}
	walk(roots, func(n *node) { slices.SortStableFunc(n.rows, byRole) })
	return roots
}

// cutLoops follows the parents of each team, and breaks any cycle by moving one of its teams under the heading inLoop.
func (c comparison) cutLoops(keys []string) {
	visitedFrom := map[string]string{}
	for _, start := range keys {
		at := start
		for ; at != top && visitedFrom[at] == ""; at = c.parents[at] {
			visitedFrom[at] = start
		}
		if visitedFrom[at] == start {
			c.parents[at] = inLoop
		}
	}
}

// byRole sorts managers first, then members with a position, then the other members, and last those who leave the team.
func byRole(a, b memberRow) int {
	rank := func(s memberRow) int {
		return slices.Index([]bool{!s.departed && s.membership.manager, !s.departed && s.membership.position.name != "", !s.departed, true}, true)
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)),
		cmp.Compare(cmp.Or(a.member.phoneticName, a.member.name), cmp.Or(b.member.phoneticName, b.member.name)), cmp.Compare(a.member.key, b.member.key))
}

// membershipIn returns an index into m.memberships, or -1.
func (m *member) membershipIn(team string) int {
	return slices.IndexFunc(m.memberships, func(p membership) bool { return p.team == team })
}

func membershipsOnlyIn(m, other *member) []membership {
	return slices.DeleteFunc(slices.Clone(m.memberships), func(p membership) bool { return other.membershipIn(p.team) >= 0 })
}
