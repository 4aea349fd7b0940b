package chart

import (
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/reconcile"
)

// A mark is a note beside a team or a member that says what the plan changes. unknownTeamKey stands for a team that is known only after apply, and
// managedElsewhereKey for the parent of a team that the plan refers to but does not describe. extraMarks are those that comparing before and after would miss.

func (c comparison) singleMark(category changeCategory, text phrase, values ...string) []changeMark {
	return []changeMark{{category, c.lang.translate(text, values...)}}
}

func (c comparison) teamMarks(key string) []changeMark {
	prior, existed := c.before.teams[key]
	planned, stays := c.after.teams[key]
	switch {
	case !existed:
		return []changeMark{c.lang.markForKind(reconcile.SubjectTeam, reconcile.Created)}
	case !stays:
		return c.singleMark(removed, textTeamDeleted)
	}
	marks := c.nameMarks(prior.name, planned.name)
	switch from := c.before.nameInSentence(c.lang, prior.parentKey); {
	case prior.parentKey == planned.parentKey:
	case prior.parentKey == managedElsewhereKey:
		// The plan does not show the old parent, so the mark cannot name it.
		marks = append(marks, c.singleMark(moved, textPlacedHere)...)
	case planned.parentKey == unknownTeamKey:
		marks = append(marks, c.singleMark(moved, textMayMoveFrom, from)...)
	default:
		marks = append(marks, c.singleMark(moved, textTeamMovedFrom, from)...)
	}
	if planned.hiddenIsUnknown {
		return marks
	}
	return append(marks, c.flagMarks(prior.hidden, planned.hidden, kindHidden, kindShown)...)
}

func (c comparison) nameMarks(prior, planned string) []changeMark {
	switch {
	case sameText(prior, planned):
		return nil
	case strings.Contains(planned, c.lang.translate(textUnknown)):
		return c.singleMark(renamed, textMayBeRenamed, prior)
	default:
		return c.singleMark(renamed, textRenamedFrom, prior)
	}
}

func (c comparison) flagMarks(prior, planned bool, ifSet, ifCleared reconcile.Kind) []changeMark {
	var marks []changeMark
	for _, change := range flagChange(prior, planned, ifSet, ifCleared, noTeamName) {
		marks = append(marks, c.lang.markForKind(change.Subject, change.Kind))
	}
	return marks
}

// A label is a position or a job level.
func (c comparison) labelMarks(field string, prior, planned label) []changeMark {
	switch {
	case prior.key == planned.key && sameText(prior.name, planned.name):
		return nil
	case prior.key == planned.key:
		return c.singleMark(altered, textLabelRenamed, c.lang.fieldLabel(field), prior.name)
	case prior.key == "":
		return c.singleMark(altered, textFieldWasEmpty, c.lang.fieldLabel(field))
	default:
		return c.singleMark(altered, textFieldWas, c.lang.fieldLabel(field), prior.name)
	}
}

func (c comparison) membershipMarks(prior, planned membership) []changeMark {
	marks := c.labelMarks(fieldPosition, prior.position, planned.position)
	if planned.flagsAreUnknown {
		return marks
	}
	marks = append(marks, c.flagMarks(prior.isManager, planned.isManager, reconcile.BecomesManager, reconcile.StopsManaging)...)
	switch {
	case planned.isAdditional && !prior.isAdditional:
		marks = append(marks, c.singleMark(altered, textNoLongerPrimary)...)
	case prior.isAdditional && !planned.isAdditional:
		marks = append(marks, c.singleMark(altered, textNowPrimary)...)
	}
	return append(marks, c.flagMarks(prior.hidden, planned.hidden, kindHidden, kindShown)...)
}

// addRemainingMember adds the rows of a member who exists before and after the plan, including one in each team that they leave.
func (c comparison) addRemainingMember(prior, planned *member) {
	memberMarks := slices.Concat(planned.extraMarks, c.nameMarks(prior.name, planned.name),
		c.flagMarks(prior.suspended, planned.suspended, kindNowSuspended, kindNoLongerSuspended))
	if !strings.EqualFold(prior.email, planned.email) {
		memberMarks = append(memberMarks, c.singleMark(altered, textFieldWas, c.lang.fieldLabel(fieldEmail), prior.email)...)
	}
	left, entered := membershipsOnlyIn(prior, planned), membershipsOnlyIn(planned, prior)
	for _, m := range planned.memberships {
		marks := slices.Clone(memberMarks)
		if i := prior.membershipIndex(m.teamKey); i >= 0 {
			marks = slices.Concat(marks, c.membershipMarks(prior.memberships[i], m), c.labelMarks(fieldLevel, prior.memberships[i].level, m.level))
		} else {
			marks = append(marks, c.arrivalMarks(m, moveCounterparts(m, left))...)
		}
		c.addRow(memberRow{member: planned, membership: m, changeMarks: marks})
	}
	for _, m := range left {
		if m.teamKey != noTeamKey {
			c.addRow(memberRow{member: planned, membership: m, changeMarks: c.departureMarks(m, moveCounterparts(m, entered)), leavesTeam: true})
		}
	}
}

// moveCounterparts keeps those of others that can be the other end of a move to or from m: both ends must be primary, or both additional.
func moveCounterparts(m membership, others []membership) []membership {
	return slices.DeleteFunc(slices.Clone(others), func(other membership) bool {
		return other.isAdditional != m.isAdditional && !other.flagsAreUnknown && !m.flagsAreUnknown
	})
}

func (c comparison) arrivalMarks(m membership, left []membership) []changeMark {
	switch {
	case len(left) == 0 && m.isAdditional:
		return c.singleMark(moved, textAdditionalAdded)
	case len(left) == 0:
		return c.singleMark(moved, textAddedToTeam)
	case m.teamKey == unknownTeamKey:
		return c.singleMark(moved, textMayMoveFrom, c.namesInSentence(c.before, left))
	}
	marks := c.singleMark(moved, textMovedFrom, c.namesInSentence(c.before, left))
	if len(left) == 1 {
		marks = slices.Concat(marks, c.labelMarks(fieldPosition, left[0].position, m.position), c.labelMarks(fieldLevel, left[0].level, m.level))
	}
	return marks
}

func (c comparison) departureMarks(m membership, entered []membership) []changeMark {
	switch {
	case slices.ContainsFunc(entered, func(to membership) bool { return to.teamKey == unknownTeamKey }):
		return c.singleMark(movedOut, textMayMoveTo, c.namesInSentence(c.after, entered))
	case len(entered) > 0:
		return c.singleMark(movedOut, textMovedTo, c.namesInSentence(c.after, entered))
	case m.isAdditional:
		return c.singleMark(movedOut, textAdditionalRemoved)
	default:
		return c.singleMark(movedOut, textLeavesTeam)
	}
}

func (c comparison) namesInSentence(d teamsAndMembers, memberships []membership) string {
	var names []string
	for _, m := range memberships {
		names = append(names, d.nameInSentence(c.lang, m.teamKey))
	}
	return c.lang.joinList(names)
}
