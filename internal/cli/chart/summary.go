package chart

import "slices"

// counts tallies the teams, members and changes in some subtrees. A member of several teams counts once.
type counts struct {
	// teams and members are those that exist after the apply.
	teams         int
	members       map[*member]bool
	teamChanges   map[change]int
	memberChanges map[change]map[string]bool
}

func count(nodes []*node) counts {
	t := counts{members: map[*member]bool{}, teamChanges: map[change]int{}, memberChanges: map[change]map[string]bool{}}
	walk(nodes, func(n *node) {
		// A heading only groups teams, and is not one itself.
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
	// departed means gone from this row's team, not necessarily from the company.
	if !s.departed {
		t.members[s.member] = true
	}
	for _, m := range s.marks {
		// A move is marked in both the old team and the new one, and counts once.
		if m.change == movedOut {
			m.change = moved
		}
		if t.memberChanges[m.change] == nil {
			t.memberChanges[m.change] = map[string]bool{}
		}
		t.memberChanges[m.change][s.member.key] = true
	}
}

func (t counts) size(l Language) string {
	return l.list([]string{l.count(textTeams, t.teams), l.count(textMembers, len(t.members))})
}

func (t counts) changes(l Language) []mark {
	var marks []mark
	note := func(c change, n int, text phrase) {
		if n > 0 {
			marks = append(marks, mark{c, l.count(text, n)})
		}
	}
	note(added, len(t.memberChanges[added]), textJoiners)
	note(removed, len(t.memberChanges[removed]), textLeavers)
	note(moved, len(t.memberChanges[moved]), textMembersMoved)
	note(renamed, len(t.memberChanges[renamed]), textMembersRenamed)
	note(altered, len(t.memberChanges[altered]), textMembersAltered)
	note(added, t.teamChanges[added], textNewTeams)
	note(removed, t.teamChanges[removed], textTeamsDeleted)
	note(moved, t.teamChanges[moved], textTeamsMoved)
	note(renamed, t.teamChanges[renamed], textTeamsRenamed)
	note(altered, t.teamChanges[altered], textTeamsAltered)
	return marks
}

func (t counts) changesInWords(l Language) string {
	var words []string
	for _, m := range t.changes(l) {
		words = append(words, m.text)
	}
	return l.list(words)
}

// isBlank reports whether there is nothing to draw, and a notice says why. Counts of zero would then mislead.
func (c *Chart) isBlank() bool { return len(c.roots) == 0 && len(c.notices) > 0 }

// Summary is one line of counts. It contains no text from the tenant, and so needs no escaping.
func (c *Chart) Summary() string {
	t, l := count(c.roots), c.lang
	switch changes := t.changesInWords(l); {
	case c.isBlank():
		return l.say(textNothingDrawn)
	case !c.isPlan:
		return l.say(textSentence, t.size(l))
	case changes == "":
		return l.say(textNoChange, t.size(l))
	default:
		return l.say(textSentence, changes) + " " + l.say(textAfterApply, t.size(l))
	}
}
