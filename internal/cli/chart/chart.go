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
	// omissionWarnings say which parts of a plan are not drawn, which a reviewer must not miss.
	omissionWarnings []string
	changes          []listedChange
	// changesOutsideRoot counts the changes that NarrowToTeam has dropped, because they are outside the team that it made the root.
	changesOutsideRoot int
	// hasOtherResources is true if the plan changes LINE WORKS resources other than lineworks_directory. Their changes
	// are listed only as far as the chart shows them.
	hasOtherResources bool
}

// OmissionWarnings returns a sentence for each part of a plan that is not drawn.
func (c *Chart) OmissionWarnings() []string { return c.omissionWarnings }

// node is a team, or a heading such as "No team" that collects what has no place in the tree.
type node struct {
	// key is the team's ID, or a stand-in if it has none. externalKey is the identifier that the customer gave it.
	key, externalKey, name string
	// hidden is true for a team that LINE WORKS hides from its own org chart.
	isHeading, hidden bool
	changeMarks       []changeMark
	memberRows        []memberRow
	children          []*node
}

// memberRow is a member's line in one team.
type memberRow struct {
	member      *member
	membership  membership
	changeMarks []changeMark
	// leavesTeam is true if the member is no longer in this team after the apply.
	leavesTeam bool
}

// changeCategory decides the sign of a mark. A member who changes teams is marked moved in the new team, and movedOut in the old one.
type changeCategory string

const (
	added    changeCategory = "added"
	removed  changeCategory = "removed"
	moved    changeCategory = "moved"
	movedOut changeCategory = "moved-out"
	renamed  changeCategory = "renamed"
	altered  changeCategory = "altered"
)

var categorySigns = map[changeCategory]string{added: "＋", removed: "－", moved: "→", movedOut: "⇢", renamed: "✎", altered: "△"}

// changeMark is a change that is shown beside a team or a member.
type changeMark struct {
	category changeCategory
	text     string
}

func (m changeMark) String() string { return categorySigns[m.category] + " " + m.text }

// details lists what is shown beside a name. An additional membership is any but the member's primary one.
func (row memberRow) details(l Language) []string {
	details := []string{row.membership.position.name, row.membership.level.name}
	if row.membership.isAdditional {
		details = append(details, l.translate(textAdditional))
	}
	if row.membership.hidden {
		details = append(details, l.translate(textHidden))
	}
	if row.member.suspended {
		details = append(details, l.translate(textSuspended))
	}
	return slices.DeleteFunc(details, func(detail string) bool { return detail == "" })
}

func (n *node) hasChanges() bool {
	return len(n.changeMarks) > 0 || slices.ContainsFunc(n.memberRows, func(row memberRow) bool { return len(row.changeMarks) > 0 })
}

// walk visits parents before their children.
func walk(nodes []*node, visit func(*node)) {
	for _, n := range nodes {
		visit(n)
		walk(n.children, visit)
	}
}

// NarrowToTeam keeps one team, what is under it, and the changes to those teams and their members. The team is given by ID, external key or name.
func (c *Chart) NarrowToTeam(team string) error {
	var byKey, byName []*node
	walk(c.roots, func(n *node) {
		switch {
		case n.isHeading:
		case n.key == team, n.externalKey != "" && n.externalKey == strings.TrimPrefix(team, string(externalKeyPrefix)):
			byKey = append(byKey, n)
		case sameText(n.name, team):
			byName = append(byName, n)
		}
	})
	if len(byKey) > 0 {
		c.narrowTo(byKey)
		return nil
	}
	switch len(byName) {
	case 0:
		return fmt.Errorf("no team in the chart has the name, external key or ID %q", team)
	case 1:
		c.narrowTo(byName)
		return nil
	}
	var keys []string
	for _, n := range byName {
		keys = append(keys, n.key)
	}
	return fmt.Errorf("%d teams are named %q: give the external key, or one of %s", len(keys), team, strings.Join(keys, ", "))
}

func (c *Chart) narrowTo(roots []*node) {
	inside := map[string]bool{}
	walk(roots, func(n *node) {
		inside[n.key] = true
		for _, row := range n.memberRows {
			inside[row.member.key] = true
		}
	})
	all := len(c.changes)
	c.roots, c.changes = roots, slices.DeleteFunc(c.changes, func(change listedChange) bool { return !inside[change.subjectKey] })
	c.changesOutsideRoot += all - len(c.changes)
}

// MemberFilter says which members a chart shows by name. The others are only counted.
type MemberFilter string

// defaultMemberFilter, the zero value, leaves the choice to the output format.
const (
	AllMembers          MemberFilter = "all"
	ManagersAndChanged  MemberFilter = "managers"
	ChangedMembers      MemberFilter = "changed"
	NoMembers           MemberFilter = "none"
	defaultMemberFilter MemberFilter = ""
)

func (m MemberFilter) showsByName(row memberRow) bool {
	switch m {
	case NoMembers:
		return false
	case ChangedMembers:
		return len(row.changeMarks) > 0
	case ManagersAndChanged:
		return len(row.changeMarks) > 0 || row.membership.isManager
	default:
		return true
	}
}
