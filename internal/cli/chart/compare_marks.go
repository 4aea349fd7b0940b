package chart

import (
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/reconcile"
)

// A mark is a sign and a few words that show a change beside a team or a member. was is the value before the plan, and is the one after.

func (c comparison) marks(sign change, text phrase, values ...string) []mark {
	return []mark{{sign, c.lang.say(text, values...)}}
}

func (c comparison) teamMarks(key string) []mark {
	was, existed := c.before.teams[key]
	is, stays := c.after.teams[key]
	switch {
	case !existed:
		return []mark{c.lang.kindMark(reconcile.SubjectTeam, reconcile.Created)}
	case !stays:
		return c.marks(removed, textTeamDeleted)
	}
	marks := c.nameMarks(was.name, is.name)
	switch from := c.before.nameInSentence(c.lang, was.parent); {
	case was.parent == is.parent:
	case was.parent == managedElsewhere:
		// The plan does not show the old parent, so the mark cannot name it.
		marks = append(marks, c.marks(moved, textPlacedHere)...)
	case is.parent == unknownPlace:
		marks = append(marks, c.marks(moved, textMayMoveFrom, from)...)
	default:
		marks = append(marks, c.marks(moved, textTeamMovedFrom, from)...)
	}
	if is.flagsUnknownUntilApply {
		return marks
	}
	return append(marks, c.flagMarks(was.hidden, is.hidden, kindHidden, kindShown)...)
}

func (c comparison) nameMarks(was, is string) []mark {
	switch {
	case same(was, is):
		return nil
	case strings.Contains(is, c.lang.say(textUnknown)):
		return c.marks(renamed, textMayBeRenamed, was)
	default:
		return c.marks(renamed, textRenamedFrom, was)
	}
}

// flagMarks returns the mark for on if the flag becomes true, and that for off if it becomes false.
func (c comparison) flagMarks(was, is bool, on, off reconcile.Kind) []mark {
	var marks []mark
	for _, change := range flagChange(was, is, on, off, "") {
		marks = append(marks, c.lang.kindMark(change.Subject, change.Kind))
	}
	return marks
}

// labelMarks marks a change of position or job level.
func (c comparison) labelMarks(field string, was, is label) []mark {
	switch {
	case was.key == is.key && same(was.name, is.name):
		return nil
	case was.key == is.key:
		return c.marks(altered, textLabelRenamed, c.lang.field(field), was.name)
	case was.key == "":
		return c.marks(altered, textHadNo, c.lang.field(field))
	default:
		return c.marks(altered, textWas, c.lang.field(field), was.name)
	}
}

func (c comparison) membershipMarks(was, is membership) []mark {
	marks := c.labelMarks(fieldPosition, was.position, is.position)
	if is.flagsUnknownUntilApply {
		return marks
	}
	marks = append(marks, c.flagMarks(was.manager, is.manager, reconcile.BecomesManager, reconcile.StopsManaging)...)
	switch {
	case is.concurrent && !was.concurrent:
		marks = append(marks, c.marks(altered, textNoLongerPrimary)...)
	case was.concurrent && !is.concurrent:
		marks = append(marks, c.marks(altered, textNowPrimary)...)
	}
	return append(marks, c.flagMarks(was.hidden, is.hidden, kindHidden, kindShown)...)
}

// addRemainingMember adds the rows of a member who exists before and after the plan, including one in each team that they leave.
func (c comparison) addRemainingMember(was, is *member) {
	// is.marks are the changes that comparing was with is would not find.
	own := slices.Concat(is.marks, c.nameMarks(was.name, is.name), c.flagMarks(was.suspended, is.suspended, kindPaused, kindResumed))
	if !strings.EqualFold(was.email, is.email) {
		own = append(own, c.marks(altered, textWas, c.lang.field(fieldEmail), was.email)...)
	}
	left, entered := membershipsOnlyIn(was, is), membershipsOnlyIn(is, was)
	for _, p := range is.memberships {
		marks := slices.Clone(own)
		if i := was.membershipIn(p.team); i >= 0 {
			marks = slices.Concat(marks, c.membershipMarks(was.memberships[i], p), c.labelMarks(fieldLevel, was.memberships[i].level, p.level))
		} else {
			marks = append(marks, c.arrivalMarks(p, counterparts(p, left))...)
		}
		c.addRow(memberRow{member: is, membership: p, marks: marks})
	}
	for _, p := range left {
		if p.team != noTeam {
			c.addRow(memberRow{member: is, membership: p, marks: c.departureMarks(p, counterparts(p, entered)), departed: true})
		}
	}
}

// counterparts keeps the memberships that can be the other end of a move: both ends must be primary, or both
// concurrent (held besides the primary one).
func counterparts(p membership, others []membership) []membership {
	return slices.DeleteFunc(slices.Clone(others), func(other membership) bool {
		return other.concurrent != p.concurrent && !other.flagsUnknownUntilApply && !p.flagsUnknownUntilApply
	})
}

func (c comparison) arrivalMarks(p membership, left []membership) []mark {
	switch {
	case len(left) == 0 && p.concurrent:
		return c.marks(moved, textPostAdded)
	case len(left) == 0:
		return c.marks(moved, textAddedToTeam)
	case p.team == unknownPlace:
		return c.marks(moved, textMayMoveFrom, c.namesInSentence(c.before, left))
	}
	marks := c.marks(moved, textMovedFrom, c.namesInSentence(c.before, left))
	if len(left) == 1 {
		marks = slices.Concat(marks, c.labelMarks(fieldPosition, left[0].position, p.position), c.labelMarks(fieldLevel, left[0].level, p.level))
	}
	return marks
}

func (c comparison) departureMarks(p membership, entered []membership) []mark {
	switch {
	case slices.ContainsFunc(entered, func(to membership) bool { return to.team == unknownPlace }):
		return c.marks(movedOut, textMayMoveTo, c.namesInSentence(c.after, entered))
	case len(entered) > 0:
		return c.marks(movedOut, textMovedTo, c.namesInSentence(c.after, entered))
	case p.concurrent:
		return c.marks(movedOut, textPostRemoved)
	default:
		return c.marks(movedOut, textLeavesTeam)
	}
}

func (c comparison) namesInSentence(d directory, memberships []membership) string {
	var names []string
	for _, p := range memberships {
		names = append(names, d.nameInSentence(c.lang, p.team))
	}
	return c.lang.list(names)
}
