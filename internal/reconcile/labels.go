package reconcile

import (
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// labelIndex finds labels: positions, levels and user types. A Subject says which of the three a label is.
type labelIndex struct {
	// byCell has what each name in the input stands for. A label that the plan creates has a placeholder for its ID. It also has a second
	// key, placeholderPrefix followed by its folded name (without letter case and spaces), so that two spellings make one label.
	byCell map[labelCell]plannedLabel
	names  map[ID]string
}

type labelCell struct {
	subject Subject
	text    string
}

type plannedLabel struct {
	Label
	createStep *Step // It is nil unless the label is new.
}

// forCell returns the zero value for an empty cell, and for one that has a problem.
func (l labelIndex) forCell(subject Subject, cell string) plannedLabel {
	return l.byCell[labelCell{subject, cell}]
}

func (p *planner) planLabels() {
	p.labels = labelIndex{byCell: map[labelCell]plannedLabel{}, names: labelNames(p.snapshot)}
	p.result.Managed.Labels = map[ID]Subject{} // It collects the existing labels that rows name, which no other resource may manage.
	for _, m := range p.members {
		if !m.isCurrentStaff() {
			continue
		}
		p.findOrCreateLabel(m, SubjectUserType, m.row.UserType)
		p.findOrCreateLabel(m, SubjectLevel, m.row.Level)
		for _, membership := range m.row.OrgUnits {
			p.findOrCreateLabel(m, SubjectPosition, membership.Position)
		}
	}
}

// labelNames returns the name for each ID in s, the tenant as it was read. It also takes names from the members,
// since a sort of label that the input does not name is not listed.
func labelNames(s *Snapshot) map[ID]string {
	names := map[ID]string{}
	for i := range s.Members {
		organization := organizationInOwnDomain(&s.Members[i])
		names[s.Members[i].UserTypeID.Value], names[organization.LevelID.Value] = string(s.Members[i].UserTypeName), string(organization.LevelName)
		for _, membership := range organization.OrgUnits.Value {
			names[membership.PositionID.Value] = string(membership.PositionName)
		}
	}
	for _, all := range s.Labels {
		for _, l := range all {
			names[l.ID] = l.Name
		}
	}
	delete(names, "")
	return names
}

// findLabel looks a label up by name, by external key, and then by another spelling of its name. It also finds those that the plan creates.
func (p *planner) findLabel(subject Subject, text string) (plannedLabel, bool) {
	all := p.snapshot.Labels[subject]
	for _, matches := range []func(Label) bool{
		func(l Label) bool { return sameText(l.Name, text) },
		func(l Label) bool { return sameText(l.ExternalKey, text) },
		func(l Label) bool { return jsonfield.Fold(l.Name) == jsonfield.Fold(text) },
	} {
		if i := slices.IndexFunc(all, matches); i >= 0 {
			return plannedLabel{Label: all[i]}, true
		}
	}
	created, ok := p.labels.byCell[labelCell{subject, placeholderPrefix + jsonfield.Fold(text)}]
	return created, ok
}

func (p *planner) findOrCreateLabel(m *member, subject Subject, text string) {
	cell := labelCell{subject, text}
	// A subject is also the name of its column.
	if _, isKnown := p.labels.byCell[cell]; isKnown || text == "" || !p.hasColumn(string(subject)) {
		return
	}
	l, exists := p.findLabel(subject, text)
	switch {
	case exists && l.createStep == nil:
		p.result.Managed.Labels[l.ID] = subject
	case exists: // The plan creates it already, under another spelling.
	case slices.Contains(p.CreateMissing, subject):
		l = p.createLabel(m, subject, text)
	default:
		p.fail(p.rowLocation(m.row), "there is no %s %s. Correct the name, create it in the Admin console, or add %s to create_missing",
			FieldDisplayName(string(subject)), quote(text), quote(string(subject)+"s"))
	}
	p.labels.byCell[cell] = l
}

// createLabel plans a new label, last in display order.
func (p *planner) createLabel(m *member, subject Subject, name string) plannedLabel {
	l := plannedLabel{Label: Label{ID: placeholderID(subject, name), Name: name, Order: 1}}
	for _, other := range p.snapshot.Labels[subject] {
		l.Order = max(l.Order, other.Order+1)
	}
	for cell, other := range p.labels.byCell {
		if cell.subject == subject {
			l.Order = max(l.Order, other.Order+1)
		}
	}
	l.createStep = p.appendStep(&Step{
		Action: CreateLabel{subject, l.Label}, Phase: PhaseMain, DisplayName: FieldDisplayName(string(subject)) + " " + oneLine(name), InputLocation: p.rowLocation(m.row), subjectID: l.ID,
		Changes: []Change{{Subject: subject, Name: name, Kind: Created}},
	})
	p.labels.names[l.ID], p.labels.byCell[labelCell{subject, placeholderPrefix + jsonfield.Fold(name)}] = name, l
	return l
}

func sameText(a, b string) bool { return jsonfield.Text(a).Same(jsonfield.Text(b)) }
