package reconcile

import "slices"

// checkMassChanges refuses a plan that looks like a column that has slipped by a row, or has been emptied by mistake.
func (p *planner) checkMassChanges() {
	var renamed []string
	cleared := map[string][]string{}
	for _, m := range p.members {
		if !m.isCurrentStaff() {
			continue
		}
		if m.changesName() || m.changesLogin() {
			renamed = append(renamed, describeAccount(m.account)+" becomes "+nameWithKey(m.fullName(), m.row.Email)+inRowNumberPhrase(m.row))
		}
		for field := range m.clearedFields() {
			cleared[field] = append(cleared[field], m.describe())
		}
	}
	const advice = "If that is meant, raise max_mass_changes for this apply"
	if p.MaxMassChanges >= 0 && len(renamed) > p.MaxMassChanges {
		p.fail(p.Staff.Source, "it changes the name or login of %d members, and max_mass_changes is %d: %s. Check whether a column has slipped by a row. %s",
			len(renamed), p.MaxMassChanges, FirstFew(renamed), advice)
	}
	for _, field := range sortedKeys(cleared) {
		if names := cleared[field]; p.MaxMassChanges >= 0 && len(names) > p.MaxMassChanges {
			p.fail(p.Staff.Source, "it clears the %s (%s) of %d members, and max_mass_changes is %d: %s. Check whether the column was exported empty. %s",
				FieldDisplayName(field), field, len(names), p.MaxMassChanges, FirstFew(names), advice)
		}
	}
}

// clearedFields returns the fields that the plan clears because their cell is empty. Losing a manager who has left does not count.
func (m *member) clearedFields() map[string]bool {
	var fields map[string]bool
	for _, c := range m.changes {
		field := c.Field
		switch {
		case c.Kind == Transferred && c.To == "":
			field = fieldTeams
		case c.Kind == MembershipRemoved && m.losesAllAdditionalTeams():
			field = ColumnAdditionalTeams
		case c.Kind != ValueCleared || c.Field == fieldManager && m.isManagerGone:
			continue
		}
		if fields == nil {
			fields = map[string]bool{}
		}
		fields[field] = true
	}
	return fields
}

// losesAllAdditionalTeams reports whether the row's cell of additional teams is empty now, and was not at the last apply.
func (m *member) losesAllAdditionalTeams() bool {
	isAdditional := func(membership AppliedMembership) bool { return membership.InAdditionalColumn }
	return slices.ContainsFunc(m.prior.AppliedValues.Memberships, isAdditional) && !slices.ContainsFunc(m.plannedValues.Memberships, isAdditional)
}
