package reconcile

import (
	"cmp"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// A rule is an entry of the groups argument. Its where selects members by team, position, level, user type or location.

// columnOfCondition returns the column whose property an entry of a rule's where looks at.
func columnOfCondition(name string) string {
	if name == conditionTeam || name == fieldPosition {
		return fieldTeams
	}
	return name
}

// selectMembers returns the current staff whom a rule selects after the apply, and the leavers whom it would select. Where the API hides
// a value that the rule looks at, those whom it has selected before stay, and nobody else comes in. at names the rule in errors.
func (p *planner) selectMembers(where map[string][]string, wasSelected map[ID]bool, at string) (current, leavers []ID) {
	if where == nil {
		return nil, nil
	}
	wanted := map[string]map[jsonfield.Text]bool{}
	for _, name := range sortedKeys(where) {
		wanted[name] = p.wantedValues(name, where[name], at)
	}
	for _, m := range p.members {
		// isAtWork is true for current staff, and isClosed for leavers. A living account is one that is not deleted.
		u, list := m.account, &leavers
		if m.isAtWork() {
			if list = &current; !m.edit.isEmpty() {
				u = new(m.edit.Apply(*u, KeepPlaceholders)) // What the plan creates keeps its made-up ID.
			}
		} else if !m.isClosed() || !m.hasLivingAccount() {
			continue
		}
		fits := true
		for name, isWanted := range wanted {
			values, isKnown := p.valuesOf(m, u, name)
			fits = fits && (slices.ContainsFunc(values, func(value jsonfield.Text) bool { return isWanted[value] }) || !isKnown && wasSelected[m.id])
		}
		if fits {
			*list = append(*list, m.id)
		}
	}
	return current, leavers
}

// wantedValues returns the IDs, or the locations without letter case and spaces, that one entry of a rule's where stands for.
func (p *planner) wantedValues(name string, values []string, at string) map[jsonfield.Text]bool {
	wanted := map[jsonfield.Text]bool{}
	for _, value := range values {
		switch name {
		case fieldLocation:
			wanted[jsonfield.Text(jsonfield.Fold(value))] = true
		case conditionTeam:
			top := p.teamNamed(value, at)
			for _, t := range p.teams.all {
				wanted[t.ID] = wanted[t.ID] || t.isWithin(top)
			}
		default:
			if l, exists := p.findLabel(Subject(name), value); exists {
				wanted[l.ID] = true
			} else {
				p.fail(at, "there is no %s %s, in the input or in the tenant", FieldLabel(name), quote(value))
			}
		}
	}
	return wanted
}

// valuesOf returns what a member has for an entry of a rule's where. u is their account after the apply. Their row stands in for a
// value that the tenant hides.
func (p *planner) valuesOf(m *member, u *lineworks.User, name string) (values []jsonfield.Text, isKnown bool) {
	row, isShown := &Person{}, Shows(u, columnOfCondition(name))
	// p.has reports whether the input has that column.
	hasCell := !isShown && m.isAtWork() && p.has(name)
	if hasCell {
		row = m.row
	}
	switch name {
	case fieldLocation:
		return []jsonfield.Text{jsonfield.Text(jsonfield.Fold(cmp.Or(string(u.Location.Value), row.Location)))}, isShown || hasCell
	case fieldLevel:
		return []ID{cmp.Or(organizationOf(u).LevelID.Value, p.labels.named(SubjectLevel, row.Level).ID)}, isShown || hasCell
	case fieldUserType:
		return []ID{cmp.Or(u.UserTypeID.Value, p.labels.named(SubjectUserType, row.UserType).ID)}, isShown || hasCell
	}
	// One list serves both team and position, whose IDs differ. A post is a membership in a team, and given is what the row says of it.
	for _, post := range organizationOf(u).OrgUnits.Value {
		given, _ := m.given.post(post.OrgUnitID)
		values = append(values, post.OrgUnitID, cmp.Or(post.PositionID.Value, given.Position))
	}
	return values, isShown
}
