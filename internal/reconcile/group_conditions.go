package reconcile

import (
	"cmp"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// A rule is an entry of the groups argument. The conditions in its where attribute select members by team, position, level, user type or location.
// Positions, levels and user types are "labels". A member's organization in a domain holds their level and memberships there.

// columnOfCondition returns the column of the staff input that a condition tests.
func columnOfCondition(name string) string {
	if name == conditionTeam || name == fieldPosition {
		return fieldTeams
	}
	return name
}

// selectMembers returns the current staff whom a rule selects after the apply, and the leavers whom it would select. If the API hides
// a value that a condition tests, only those whom the rule selected before (wasSelected) meet that condition.
func (p *planner) selectMembers(where map[string][]string, wasSelected map[ID]bool, locationForErrors string) (current, leavers []ID) {
	if where == nil {
		return nil, nil
	}
	accepted := map[string]map[jsonfield.Text]bool{}
	for _, name := range sortedKeys(where) {
		accepted[name] = p.acceptedValues(name, where[name], locationForErrors)
	}
	for _, m := range p.members {
		u, list := m.account, &leavers
		if m.isCurrentStaff() {
			if list = &current; !m.edit.isEmpty() {
				// What the plan creates has only a made-up ID, a placeholder, until the apply.
				u = new(m.edit.Apply(*u, KeepPlaceholderIDs))
			}
		} else if !m.isLeaver() || !m.hasUndeletedAccount() {
			continue
		}
		fits := true
		for name, isAccepted := range accepted {
			values, isKnown := p.valuesForCondition(m, u, name)
			fits = fits && (slices.ContainsFunc(values, func(value jsonfield.Text) bool { return isAccepted[value] }) || !isKnown && wasSelected[m.id])
		}
		if fits {
			*list = append(*list, m.id)
		}
	}
	return current, leavers
}

// acceptedValues returns the values that meet one condition: IDs, or locations without letter case and spaces.
func (p *planner) acceptedValues(name string, values []string, locationForErrors string) map[jsonfield.Text]bool {
	accepted := map[jsonfield.Text]bool{}
	for _, value := range values {
		switch name {
		case fieldLocation:
			accepted[jsonfield.Text(jsonfield.Fold(value))] = true
		case conditionTeam:
			top := p.teamNamed(value, locationForErrors)
			for _, t := range p.teamTree.all {
				accepted[t.ID] = accepted[t.ID] || t.isWithin(top)
			}
		default:
			if l, exists := p.findLabel(Subject(name), value); exists {
				accepted[l.ID] = true
			} else {
				p.fail(locationForErrors, "there is no %s %s, in the input or in the tenant", FieldDisplayName(name), quote(value))
			}
		}
	}
	return accepted
}

// valuesForCondition returns the member's values that a condition tests. u is their account after the apply. Their row stands in for a
// value that the tenant hides. m.plannedValues is what that row sets.
func (p *planner) valuesForCondition(m *member, u *lineworks.User, name string) (values []jsonfield.Text, isKnown bool) {
	row, isShown := &Person{}, ReplyHasColumn(u, columnOfCondition(name))
	hasCell := !isShown && m.isCurrentStaff() && p.hasColumn(name)
	if hasCell {
		row = m.row
	}
	switch name {
	case fieldLocation:
		return []jsonfield.Text{jsonfield.Text(jsonfield.Fold(cmp.Or(string(u.Location.Value), row.Location)))}, isShown || hasCell
	case fieldLevel:
		return []ID{cmp.Or(organizationInOwnDomain(u).LevelID.Value, p.labels.forCell(SubjectLevel, row.Level).ID)}, isShown || hasCell
	case fieldUserType:
		return []ID{cmp.Or(u.UserTypeID.Value, p.labels.forCell(SubjectUserType, row.UserType).ID)}, isShown || hasCell
	}
	// One list serves both the team and the position condition, since the IDs of teams and positions differ.
	for _, membership := range organizationInOwnDomain(u).OrgUnits.Value {
		fromRow, _ := m.plannedValues.membershipIn(membership.OrgUnitID)
		values = append(values, membership.OrgUnitID, cmp.Or(membership.PositionID.Value, fromRow.Position))
	}
	return values, isShown
}
