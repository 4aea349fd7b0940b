package chart

import (
	"cmp"
	"slices"

	"terraform-provider-lineworks/internal/reconcile"
)

// listChanges ties each change in a review (the plan of one lineworks_directory) to its member or team. It adds a mark there
// for what comparing the charts before and after the plan would not show.
func (r *review) listChanges(l Language) []listedChange {
	var listed []listedChange
	// Someone who leaves the company and is suspended is drawn as if deleted. They are removed last, since other changes may be about them.
	var leavers []string
	for _, change := range r.changes {
		c := listedChange{Change: change}
		if r.isOneOfSeveral {
			c.resource = r.address
		}
		switch c.Subject {
		case reconcile.SubjectMember:
			// c.Key is the key of the member's row, which may be missing. subjectKey is their key in the chart.
			c.subjectKey = r.memberKeys[cmp.Or(c.Key, c.Name)]
			c.Team = cmp.Or(c.Team, r.primaryTeamName(c.subjectKey))
			r.markMember(l, c)
			if c.Kind == reconcile.Suspended {
				leavers = append(leavers, c.subjectKey)
			}
		case reconcile.SubjectTeam:
			c.subjectKey = r.teamKeys[pathKey(c.Name)]
			if t, stays := r.directories[after].teams[c.subjectKey]; stays && c.Kind == reconcile.Reordered {
				t.marks = append(t.marks, l.kindMark(c.Subject, c.Kind))
				r.directories[after].teams[c.subjectKey] = t
			}
		default:
		}
		listed = append(listed, c)
	}
	for _, key := range leavers {
		if r.directories[before].members[key] != nil {
			delete(r.directories[after].members, key)
		}
	}
	return listed
}

// primaryTeamName is that after the plan, or before it for a member who is then in no team.
func (r *review) primaryTeamName(key string) string {
	for _, d := range slices.Backward(r.directories[:]) {
		if m := d.members[key]; m != nil && m.primary().team != noTeam {
			return d.teams[m.primary().team].name
		}
	}
	return ""
}

// comparedFields are those that the chart shows, so that the comparison marks a change to them.
var comparedFields = []string{fieldName, fieldLastName, fieldFirstName, fieldEmail, fieldPosition, fieldLevel}

func (r *review) markMember(l Language, c listedChange) {
	was, is := r.directories[before].members[c.subjectKey], r.directories[after].members[c.subjectKey]
	m := l.kindMark(c.Subject, c.Kind)
	switch c.Kind {
	case reconcile.Joins, reconcile.Transferred, reconcile.PostAdded, reconcile.PostRemoved, reconcile.BecomesManager, reconcile.StopsManaging:
		return // The comparison marks these.
	case reconcile.Remembered, reconcile.Forgotten:
		return // Only Terraform's state changes.
	case reconcile.Suspended, reconcile.Deleted, reconcile.DeletedUnused:
		if was != nil {
			was.removal = c.Kind
		}
		return
	case reconcile.Reopened, reconcile.Restored:
		// Make a returning member exist before the plan, with the same suspension, or the comparison would also mark them as new or resumed.
		if is != nil {
			was = new(*cmp.Or(was, is))
			was.suspended, r.directories[before].members[c.subjectKey] = is.suspended, was
		}
	case reconcile.ValueChanged, reconcile.ValueCleared:
		if slices.Contains(comparedFields, c.Field) {
			return
		}
		if m.text = l.say(textFieldChanged, l.field(c.Field)); c.Kind == reconcile.ValueCleared {
			m.text = l.say(textFieldCleared, l.field(c.Field))
		}
	default:
		if c.To != "" && !c.IsPrivate {
			m.text = l.say(textWithValue, m.text, c.To)
		}
	}
	for _, side := range []*member{was, is} {
		if side != nil {
			side.marks = append(side.marks, m)
		}
	}
}
