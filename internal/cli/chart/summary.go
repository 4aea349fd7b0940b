package chart

import "slices"

// treeCounts tallies the teams, members and changes in some subtrees. A member of several teams counts once.
type treeCounts struct {
	// teams and members are those that exist after the apply.
	teams         int
	members       map[*member]bool
	teamChanges   map[changeCategory]int
	memberChanges map[changeCategory]map[string]bool
}

func countTree(nodes []*node) treeCounts {
	t := treeCounts{members: map[*member]bool{}, teamChanges: map[changeCategory]int{}, memberChanges: map[changeCategory]map[string]bool{}}
	walk(nodes, func(n *node) {
		if !n.isHeading && !slices.ContainsFunc(n.changeMarks, func(m changeMark) bool { return m.category == removed }) {
			t.teams++
		}
		for _, m := range n.changeMarks {
			t.teamChanges[m.category]++
		}
		for _, row := range n.memberRows {
			t.addRow(row)
		}
	})
	return t
}

func (t treeCounts) addRow(row memberRow) {
	if !row.leavesTeam {
		t.members[row.member] = true
	}
	for _, m := range row.changeMarks {
		// A move is marked in both the old team and the new one, and counts once.
		if m.category == movedOut {
			m.category = moved
		}
		if t.memberChanges[m.category] == nil {
			t.memberChanges[m.category] = map[string]bool{}
		}
		t.memberChanges[m.category][row.member.key] = true
	}
}

func (t treeCounts) sizeInWords(l Language) string {
	return l.joinList([]string{l.translateCount(textTeams, t.teams), l.translateCount(textMembers, len(t.members))})
}

func (t treeCounts) changeTotals(l Language) []changeMark {
	var marks []changeMark
	note := func(c changeCategory, n int, text phrase) {
		if n > 0 {
			marks = append(marks, changeMark{c, l.translateCount(text, n)})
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

func (t treeCounts) changesInWords(l Language) string {
	var words []string
	for _, m := range t.changeTotals(l) {
		words = append(words, m.text)
	}
	return l.joinList(words)
}

// hasNothingToDraw is true only if a warning says why the chart is empty. Counts of zero would then mislead.
func (c *Chart) hasNothingToDraw() bool { return len(c.roots) == 0 && len(c.omissionWarnings) > 0 }

// Summary is one line of counts. It contains no text from the tenant, and so needs no escaping.
func (c *Chart) Summary() string {
	t, l := countTree(c.roots), c.lang
	switch changes := t.changesInWords(l); {
	case c.hasNothingToDraw():
		return l.translate(textNothingDrawn)
	case !c.isPlan:
		return l.translate(textSentence, t.sizeInWords(l))
	case changes == "":
		return l.translate(textNoChange, t.sizeInWords(l))
	default:
		return l.translate(textSentence, changes) + " " + l.translate(textAfterApply, t.sizeInWords(l))
	}
}
