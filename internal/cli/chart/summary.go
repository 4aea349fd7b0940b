package chart

import (
	"fmt"
	"slices"
	"strings"
)

// counts tallies the teams, members and changes in some subtrees. A member of several teams counts once.
type counts struct {
	teams         int
	members       map[*member]bool
	teamChanges   map[change]int
	memberChanges map[change]map[string]bool
}

func count(nodes []*node) counts {
	t := counts{members: map[*member]bool{}, teamChanges: map[change]int{}, memberChanges: map[change]map[string]bool{}}
	walk(nodes, func(n *node) {
		if !n.heading && !slices.ContainsFunc(n.marks, func(m mark) bool { return m.change == removed }) {
			t.teams++
		}
		for _, m := range n.marks {
			t.teamChanges[m.change]++
		}
		for _, s := range n.rows {
			t.add(s)
		}
	})
	return t
}

func (t counts) add(s memberRow) {
	if !s.departed {
		t.members[s.member] = true
	}
	for _, m := range s.marks {
		if m.change == movedOut {
			m.change = moved
		}
		if t.memberChanges[m.change] == nil {
			t.memberChanges[m.change] = map[string]bool{}
		}
		t.memberChanges[m.change][s.member.key] = true
	}
}

func (t counts) size() string {
	return plural(t.teams, "team") + ", " + plural(len(t.members), "member")
}

func (t counts) changes() []mark {
	var marks []mark
	note := func(c change, n int, noun, verb string) {
		if n > 0 {
			marks = append(marks, mark{c, strings.TrimSpace(plural(n, noun) + " " + verb)})
		}
	}
	note(added, len(t.memberChanges[added]), "joiner", "")
	note(removed, len(t.memberChanges[removed]), "leaver", "")
	note(moved, len(t.memberChanges[moved]), "member", "moved")
	note(renamed, len(t.memberChanges[renamed]), "member", "renamed")
	note(altered, len(t.memberChanges[altered]), "member", "otherwise changed")
	note(added, t.teamChanges[added], "new team", "")
	note(removed, t.teamChanges[removed], "team", "deleted")
	note(moved, t.teamChanges[moved], "team", "moved")
	note(renamed, t.teamChanges[renamed], "team", "renamed")
	note(altered, t.teamChanges[altered], "team", "otherwise changed")
	return marks
}

func (t counts) changesInWords() string {
	var words []string
	for _, m := range t.changes() {
		words = append(words, m.text)
	}
	return strings.Join(words, ", ")
}

// Summary is one line of counts. It contains no text from the tenant, and so needs no escaping.
func (c *Chart) Summary() string {
	t := count(c.roots)
	switch changes := t.changesInWords(); {
	case !c.isPlan:
		return t.size() + "."
	case changes == "":
		return "No change to the org chart: " + t.size() + "."
	default:
		return changes + ". After the apply: " + t.size() + "."
	}
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
