// Package chart draws an org chart, from a LINE WORKS tenant or from Terraform's JSON, as Mermaid or as one HTML page, and lists a plan's changes.
//
// The teams and members before a plan are compared with those after it. The result is a Chart, which each format draws.
// Its table of changes has two sources. A lineworks_directory, which manages many teams and members, lists its changes as JSON in its
// review attribute. For resources that each manage one object, such as lineworks_user, the comparison finds them.
package chart

import (
	"fmt"
	"slices"
	"strings"
)

// Chart is a tree of teams that is ready to draw.
type Chart struct {
	Title  string
	lang   Language
	isPlan bool
	roots  []*node
	// notes say what the reader cannot see from the tree. They contain no text from the tenant.
	notes []string
	// notices are notes that a reviewer must not miss: they say which part of a plan is not drawn.
	notices []string
	changes []listedChange
	// changesOutside counts the changes that Narrow has dropped.
	changesOutside int
	// hasOtherResources is true if the plan changes LINE WORKS resources other than lineworks_directory. Their changes
	// are listed only as far as the chart shows them.
	hasOtherResources bool
}

// Notices returns a sentence for each part of a plan that is not drawn.
func (c *Chart) Notices() []string { return c.notices }

// node is a team, or a heading such as "No team" that collects what has no place in the tree.
type node struct {
	// key is the team's ID, or a stand-in if it has none. externalKey is the identifier that the customer gave it.
	key, externalKey, name string
	// hidden is true for a team that LINE WORKS hides from its own org chart.
	heading, hidden bool
	marks           []mark
	rows            []memberRow
	children        []*node
}

// memberRow is a member's line in one team.
type memberRow struct {
	member     *member
	membership membership
	marks      []mark
	// departed is true if the member is no longer in this team after the apply.
	departed bool
}

// change is a category of change, which decides a mark's sign. A member who changes teams is moved in the new one, and movedOut in the old.
type change string

const (
	added    change = "added"
	removed  change = "removed"
	moved    change = "moved"
	movedOut change = "moved-out"
	renamed  change = "renamed"
	altered  change = "altered"
)

var signs = map[change]string{added: "＋", removed: "－", moved: "→", movedOut: "⇢", renamed: "✎", altered: "△"}

// mark is a change that is shown beside a team or a member.
type mark struct {
	change change
	text   string
}

func (m mark) String() string { return signs[m.change] + " " + m.text }

// details lists what is shown beside a name.
func (s memberRow) details(l Language) []string {
	details := []string{s.membership.position.name, s.membership.level.name}
	// A concurrent membership is one besides the member's primary team.
	if s.membership.concurrent {
		details = append(details, l.say(textConcurrent))
	}
	if s.membership.hidden {
		details = append(details, l.say(textHidden))
	}
	if s.member.suspended {
		details = append(details, l.say(textSuspended))
	}
	return slices.DeleteFunc(details, func(detail string) bool { return detail == "" })
}

func (n *node) changed() bool {
	return len(n.marks) > 0 || slices.ContainsFunc(n.rows, func(s memberRow) bool { return len(s.marks) > 0 })
}

// walk visits parents before their children.
func walk(nodes []*node, visit func(*node)) {
	for _, n := range nodes {
		visit(n)
		walk(n.children, visit)
	}
}

// Narrow keeps one team, what is under it, and the changes to those teams and their members. The team is given by ID, external key or name.
func (c *Chart) Narrow(team string) error {
	var byKey, byName []*node
	walk(c.roots, func(n *node) {
		switch {
		case n.heading:
		// keyPrefix is "externalKey:", which is optional here.
		case n.key == team, n.externalKey != "" && n.externalKey == strings.TrimPrefix(team, string(keyPrefix)):
			byKey = append(byKey, n)
		case same(n.name, team):
			byName = append(byName, n)
		}
	})
	if len(byKey) > 0 {
		c.keep(byKey)
		return nil
	}
	switch len(byName) {
	case 0:
		return fmt.Errorf("no team in the chart has the name, external key or ID %q", team)
	case 1:
		c.keep(byName)
		return nil
	}
	var keys []string
	for _, n := range byName {
		keys = append(keys, n.key)
	}
	return fmt.Errorf("%d teams are named %q: give the external key, or one of %s", len(keys), team, strings.Join(keys, ", "))
}

func (c *Chart) keep(roots []*node) {
	inside := map[string]bool{}
	walk(roots, func(n *node) {
		inside[n.key] = true
		for _, s := range n.rows {
			inside[s.member.key] = true
		}
	})
	all := len(c.changes)
	c.roots, c.changes = roots, slices.DeleteFunc(c.changes, func(change listedChange) bool { return !inside[change.subjectKey] })
	c.changesOutside += all - len(c.changes)
}

// Members says which members a chart names. The others are only counted.
type Members string

// The values of Members. The zero value leaves the choice to the format.
const (
	AllMembers     Members = "all"
	Managers       Members = "managers"
	ChangedMembers Members = "changed"
	NoMembers      Members = "none"
)

// names reports whether the row's member is shown by name.
func (m Members) names(s memberRow) bool {
	switch m {
	case NoMembers:
		return false
	case ChangedMembers:
		return len(s.marks) > 0
	case Managers:
		return len(s.marks) > 0 || s.membership.manager
	default:
		return true
	}
}
