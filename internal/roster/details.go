package roster

import "slices"

// emptyFields returns the fields, of those that the file has, whose cells are empty in all of a person's rows.
func (s *staffReader) emptyFields(p *person, fields []string) []string {
	var empty []string
	for _, field := range fields {
		if stringOfField := stringAccessors[field]; stringOfField != nil && *stringOfField(&p.User) != "" || field == fieldCustomProperties {
			continue
		}
		if !slices.ContainsFunc(s.sourceColumns[field], func(c *column) bool { return s.hasValueIn(p, c) }) {
			empty = append(empty, field)
		}
	}
	for _, c := range s.customColumns {
		if p.CustomProperties[c.field[len(customPropertyPrefix):]] == "" {
			empty = append(empty, c.field)
		}
	}
	return empty
}

// findSourceColumns maps each field to all the columns that it may be read from, such as full_name for last_name.
// A membership's team may be given by its code, by its name, or by one column for each level of the team tree (teamLevels).
func (s *staffReader) findSourceColumns() map[string][]*column {
	sources := map[string][]*column{}
	for _, field := range Fields {
		for _, source := range append([]string{field}, alternativeSources[field]...) {
			sources[field] = append(sources[field], s.columnByField[source])
		}
	}
	for _, c := range s.membershipColumns {
		sources[fieldTeams] = append(append(sources[fieldTeams], c.codes, c.names), c.teamLevels...)
		sources[fieldPosition] = append(sources[fieldPosition], c.positions)
	}
	sources[fieldMessenger] = append(sources[fieldMessenger], s.columnByField[fieldMessengerProtocol])
	return sources
}

// hasValueIn reports whether any of a person's rows has more than a dash in the column c. c may be nil.
// The 0 that a spreadsheet formula gives for an empty cell is no value either.
func (s *staffReader) hasValueIn(p *person, c *column) bool {
	return c != nil && slices.ContainsFunc(p.rows, func(r row) bool { return !isEmptyOrDashes(c.cellIgnoringFormulaZero(r)) })
}
