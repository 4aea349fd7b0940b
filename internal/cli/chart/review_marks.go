package chart

import (
	"cmp"
	"slices"

	"terraform-provider-lineworks/internal/reconcile"
)

// listChanges ties each change that one lineworks_directory plans to its member or team. It adds a mark (a note in the chart) there for what
// comparing the charts before and after the plan would not show.
func (r *directoryReview) listChanges(l Language) []listedChange {
	var listed []listedChange
	// Someone who leaves the company and is suspended is drawn as if deleted. They are removed last, since other changes may be about them.
	var leavers []string
	for _, change := range r.changes {
		c := listedChange{Change: change}
		if r.planHasOtherDirectories {
			c.directoryAddress = r.address
		}
		switch c.Subject {
		case reconcile.SubjectMember:
			// c.Key is the member's key in the staff input, and may be empty. subjectKey is their key in the chart.
			c.subjectKey = r.memberKeys[cmp.Or(c.Key, c.Name)]
			c.Team = cmp.Or(c.Team, r.primaryTeamName(c.subjectKey))
			r.markMember(l, c)
			if c.Kind == reconcile.Suspended {
				leavers = append(leavers, c.subjectKey)
			}
		case reconcile.SubjectTeam:
			c.subjectKey = r.teamKeys[normalizePath(c.Name)]
			if t, stays := r.bySide[after].teams[c.subjectKey]; stays && c.Kind == reconcile.Reordered {
				t.extraMarks = append(t.extraMarks, l.markForKind(c.Subject, c.Kind))
				r.bySide[after].teams[c.subjectKey] = t
			}
		default:
		}
		listed = append(listed, c)
	}
	for _, key := range leavers {
		if r.bySide[before].members[key] != nil {
			delete(r.bySide[after].members, key)
		}
	}
	return listed
}

// primaryTeamName returns the name of the member's primary team after the plan, or before it if they end up in no team.
func (r *directoryReview) primaryTeamName(key string) string {
	for _, d := range slices.Backward(r.bySide[:]) {
		if m := d.members[key]; m != nil && m.primaryMembership().teamKey != noTeamKey {
			return d.teams[m.primaryMembership().teamKey].name
		}
	}
	return ""
}

// comparedFields are the fields that the chart shows. Comparing before and after already marks a change to them.
var comparedFields = []string{fieldName, fieldLastName, fieldFirstName, fieldEmail, fieldPosition, fieldLevel}

func (r *directoryReview) markMember(l Language, c listedChange) {
	prior, planned := r.bySide[before].members[c.subjectKey], r.bySide[after].members[c.subjectKey]
	m := l.markForKind(c.Subject, c.Kind)
	switch c.Kind {
	case reconcile.Joins, reconcile.Transferred, reconcile.MembershipAdded, reconcile.MembershipRemoved, reconcile.BecomesManager, reconcile.StopsManaging:
		return // The comparison marks these.
	case reconcile.Remembered, reconcile.Forgotten:
		return // Only Terraform's state changes.
	case reconcile.Suspended, reconcile.Deleted, reconcile.DeletedUnused: // An unused account is one that never logged in.
		if prior != nil {
			prior.removalKind = c.Kind
		}
		return
	case reconcile.Reopened, reconcile.Restored: // The account was suspended or deleted when its member left.
		// Make a returning member exist before the plan, with the same suspension, or the comparison would also mark them as new or resumed.
		if planned != nil {
			prior = new(*cmp.Or(prior, planned))
			prior.suspended, r.bySide[before].members[c.subjectKey] = planned.suspended, prior
		}
	case reconcile.ValueChanged, reconcile.ValueCleared:
		if slices.Contains(comparedFields, c.Field) {
			return
		}
		if m.text = l.translate(textFieldChanged, l.fieldLabel(c.Field)); c.Kind == reconcile.ValueCleared {
			m.text = l.translate(textFieldCleared, l.fieldLabel(c.Field))
		}
	default:
		if c.To != "" && !c.IsPrivate {
			m.text = l.translate(textWithValue, m.text, c.To)
		}
	}
	for _, side := range []*member{prior, planned} {
		if side != nil {
			side.extraMarks = append(side.extraMarks, m)
		}
	}
}
