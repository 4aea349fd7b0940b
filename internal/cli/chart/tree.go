package chart

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// comparison grows one tree that holds both sides: what goes stays where it was.
type comparison struct {
	before, after directory
	nodes         map[string]*node
	parents       map[string]string
}

func compare(before, after directory) *Chart {
	c := comparison{before, after, map[string]*node{top: {}}, map[string]string{}}
	for _, h := range headings {
		c.nodes[h.key] = &node{key: h.key, name: h.name, heading: true}
	}
	for _, side := range []directory{before, after} {
		for key, t := range side.teams {
			if !t.background {
				c.node(key)
			}
		}
	}
	for key, was := range before.members {
		if after.members[key] == nil {
			c.seatAll(was, was.farewell)
		}
	}
	for key, is := range after.members {
		if was := before.members[key]; was == nil {
			c.seatAll(is, mark{added, "joins"})
		} else {
			c.seatStayer(was, is)
		}
	}
	return &Chart{roots: c.link()}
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
		c.nodes[key] = &node{key: key, externalKey: t.externalKey, name: t.name, hidden: t.hidden, marks: c.teamMarks(key)}
		c.parents[key] = t.parent
		c.node(t.parent)
	}
	return c.nodes[key]
}

func (c comparison) seat(s seat) {
	n := c.node(s.post.team)
	n.seats = append(n.seats, s)
}

func (c comparison) seatAll(m *member, why mark) {
	for _, p := range m.posts {
		c.seat(seat{member: m, post: p, marks: []mark{why}, vacated: why.change == removed})
	}
}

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
		if n := c.nodes[h.key]; len(n.children)+len(n.seats) > 0 {
			roots = append(roots, n)
		}
	}
	walk(roots, func(n *node) { slices.SortStableFunc(n.seats, bySeniority) })
	return roots
}

// cutLoops climbs from each team. A climb that meets its own trail has found a loop.
func (c comparison) cutLoops(keys []string) {
	trail := map[string]string{}
	for _, start := range keys {
		at := start
		for ; at != top && trail[at] == ""; at = c.parents[at] {
			trail[at] = start
		}
		if trail[at] == start {
			c.parents[at] = inLoop
		}
	}
}

func bySeniority(a, b seat) int {
	rank := func(s seat) int {
		return slices.Index([]bool{!s.vacated && s.post.manager, !s.vacated && s.post.position.name != "", !s.vacated, true}, true)
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)),
		cmp.Compare(cmp.Or(a.member.reading, a.member.name), cmp.Or(b.member.reading, b.member.name)), cmp.Compare(a.member.key, b.member.key))
}
