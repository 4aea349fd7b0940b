package chart

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
)

// comparison builds one tree from the teams and members before and after a plan. What the plan removes is shown in its old place.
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
			if !t.onlyIfReferenced {
				c.node(key)
			}
		}
	}
	for key, was := range before.members {
		if after.members[key] == nil {
			c.addRows(was, was.removalMark)
		}
	}
	for key, is := range after.members {
		if was := before.members[key]; was == nil {
			c.addRows(is, mark{added, "joins"})
		} else {
			c.addRemainingMember(was, is)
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

func (c comparison) addRow(s memberRow) {
	n := c.node(s.membership.team)
	n.rows = append(n.rows, s)
}

func (c comparison) addRows(m *member, why mark) {
	for _, p := range m.memberships {
		c.addRow(memberRow{member: m, membership: p, marks: []mark{why}, departed: why.change == removed})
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

func byRole(a, b memberRow) int {
	rank := func(s memberRow) int {
		return slices.Index([]bool{!s.departed && s.membership.manager, !s.departed && s.membership.position.name != "", !s.departed, true}, true)
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)),
		cmp.Compare(cmp.Or(a.member.phoneticName, a.member.name), cmp.Or(b.member.phoneticName, b.member.name)), cmp.Compare(a.member.key, b.member.key))
}

func (c comparison) teamMarks(key string) []mark {
	was, existed := c.before.teams[key]
	is, stays := c.after.teams[key]
	switch {
	case !existed:
		return []mark{{added, "new team"}}
	case !stays:
		return []mark{{removed, "deleted"}}
	}
	marks := nameMarks(was.name, is.name)
	switch {
	case was.parent == is.parent:
	case was.parent == managedElsewhere:
		marks = append(marks, mark{moved, "placed here"})
	case is.parent == unknownPlace:
		marks = append(marks, mark{moved, "may move from " + c.before.placeName(was.parent)})
	default:
		marks = append(marks, mark{moved, "moved from " + c.before.placeName(was.parent)})
	}
	if is.flagsUnknown {
		return marks
	}
	return append(marks, toggled(was.hidden, is.hidden, "now hidden", "no longer hidden")...)
}

func nameMarks(was, is string) []mark {
	switch {
	case same(was, is):
		return nil
	case strings.Contains(is, unknownText):
		return []mark{{renamed, "may be renamed from " + was}}
	default:
		return []mark{{renamed, "renamed from " + was}}
	}
}

func toggled(was, is bool, on, off string) []mark {
	switch {
	case was == is:
		return nil
	case is:
		return []mark{{altered, on}}
	default:
		return []mark{{altered, off}}
	}
}

func labelMarks(noun string, was, is label) []mark {
	switch {
	case was.key == is.key && same(was.name, is.name):
		return nil
	case was.key == is.key:
		return []mark{{altered, noun + " renamed from " + was.name}}
	case was.key == "":
		return []mark{{altered, "had no " + noun}}
	default:
		return []mark{{altered, noun + " was " + was.name}}
	}
}

func membershipMarks(was, is membership) []mark {
	marks := labelMarks("position", was.position, is.position)
	if is.flagsUnknown {
		return marks
	}
	return slices.Concat(marks,
		toggled(was.manager, is.manager, "now manager", "no longer manager"),
		toggled(was.concurrent, is.concurrent, "no longer primary", "now primary"),
		toggled(was.hidden, is.hidden, "now hidden", "no longer hidden"))
}

// addRemainingMember adds the rows of a member who exists before and after the plan, including one in each team that they leave.
func (c comparison) addRemainingMember(was, is *member) {
	own := slices.Concat(nameMarks(was.name, is.name), toggled(was.suspended, is.suspended, "now suspended", "no longer suspended"))
	if !strings.EqualFold(was.email, is.email) {
		own = append(own, mark{altered, "login was " + was.email})
	}
	left, entered := membershipsOnlyIn(was, is), membershipsOnlyIn(is, was)
	for _, p := range is.memberships {
		marks := slices.Clone(own)
		if i := was.membershipIn(p.team); i >= 0 {
			marks = slices.Concat(marks, membershipMarks(was.memberships[i], p), labelMarks("level", was.memberships[i].level, p.level))
		} else {
			marks = append(marks, c.arrivalMarks(p, left)...)
		}
		c.addRow(memberRow{member: is, membership: p, marks: marks})
	}
	for _, p := range left {
		text := "leaves this team"
		switch {
		case p.team == noTeam:
			continue
		case is.membershipIn(unknownPlace) >= 0:
			text = "may move to " + c.after.placeNames(entered)
		case len(entered) > 0:
			text = "moved to " + c.after.placeNames(entered)
		}
		c.addRow(memberRow{member: is, membership: p, marks: []mark{{movedOut, text}}, departed: true})
	}
}

func (c comparison) arrivalMarks(p membership, left []membership) []mark {
	switch {
	case len(left) == 0:
		return []mark{{moved, "added to this team"}}
	case p.team == unknownPlace:
		return []mark{{moved, "may move from " + c.before.placeNames(left)}}
	}
	marks := []mark{{moved, "moved from " + c.before.placeNames(left)}}
	if len(left) == 1 {
		marks = slices.Concat(marks, labelMarks("position", left[0].position, p.position), labelMarks("level", left[0].level, p.level))
	}
	return marks
}

func (m *member) membershipIn(team string) int {
	return slices.IndexFunc(m.memberships, func(p membership) bool { return p.team == team })
}

func membershipsOnlyIn(m, other *member) []membership {
	return slices.DeleteFunc(slices.Clone(m.memberships), func(p membership) bool { return other.membershipIn(p.team) >= 0 })
}

func (d directory) placeNames(memberships []membership) string {
	var names []string
	for _, p := range memberships {
		names = append(names, d.placeName(p.team))
	}
	return strings.Join(names, ", ")
}
