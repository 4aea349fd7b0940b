package roster

import "slices"

// emptyFields returns the fields, of those that the file has, whose cells are empty in all of a person's rows.
func (s *staffReader) emptyFields(p *person, fields []string) []string {
	var empty []string
	for _, field := range fields {
		if text := textFields[field]; text != nil && *text(&p.User) != "" || field == fieldCustom {
			continue
		}
		if !slices.ContainsFunc(s.sourceColumns[field], func(c *column) bool { return s.hasCell(p, c) }) {
			empty = append(empty, field)
		}
	}
	for _, c := range s.custom {
		if p.CustomProperties[c.field[len(customPrefix):]] == "" {
			empty = append(empty, c.field)
		}
	}
	return empty
}

// findSourceColumns maps each field to all the columns that it may be read from, such as full_name for last_name.
func (s *staffReader) findSourceColumns() map[string][]*column {
	sources := map[string][]*column{}
	for _, field := range Fields {
		for _, source := range append([]string{field}, alternativeSources[field]...) {
			sources[field] = append(sources[field], s.used[source])
		}
	}
	for _, c := range s.postColumns {
		// A post is a person's place in a team. levels are columns with one for each depth of the team tree, not job levels.
		sources[fieldTeams] = append(append(sources[fieldTeams], c.codes, c.names), c.levels...)
		sources[fieldPosition] = append(sources[fieldPosition], c.positions)
	}
	sources[fieldMessenger] = append(sources[fieldMessenger], s.used[fieldProtocol])
	return sources
}

// hasCell reports whether any of a person's rows has more than a dash in a column, which may be nil.
func (s *staffReader) hasCell(p *person, c *column) bool {
	return c != nil && slices.ContainsFunc(p.rows, func(r row) bool { return !isDash(c.value(r)) })
}
