package roster

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// additionalFieldByPrimary maps each field of a person's primary membership (a team and a position in it) to that of an additional one.
var additionalFieldByPrimary = map[string]string{fieldTeams: fieldAdditionalTeams, fieldTeamCodes: fieldAdditionalTeamCodes, fieldPosition: fieldAdditionalPosition}

func isAdditionalField(field string) bool {
	return field == fieldAdditionalTeams || field == fieldAdditionalTeamCodes || field == fieldAdditionalPosition
}

// numberedField returns the field name for a numbered column, such as "Secondary team 2". n is 0 for a header without a number.
func numberedField(field string, n int) string {
	if n == 0 {
		return field
	}
	return field + " " + strconv.Itoa(n)
}

var numberedHeader = regexp.MustCompile(`^(\D+)([1-9]\d?)(\D*)$`)

// resolveNumberedTeamColumns gives each numbered column of teams or positions a field of its own.
func (t *table) resolveNumberedTeamColumns() {
	type numberedColumn struct {
		*column
		match            headerMatch
		number           int
		hasGroupedHeader bool // The header has the form "Team 2 Team name".
	}
	var found []numberedColumn
	for _, c := range t.columns {
		m := numberedHeader.FindStringSubmatch(normalizeWord(c.header))
		if m == nil || c.field != "" && !isAdditionalField(c.field) {
			continue
		}
		match := c.headerMatch
		if c.field == "" {
			// Look the header up without its number, and without 第, which makes that an ordinal.
			match = t.vocabulary.lookup(strings.TrimPrefix(m[1], "第") + m[3])
		}
		hasGroupedHeader := false
		if match.field == "" && m[3] != "" {
			match, hasGroupedHeader = t.matchGroupedTeamHeader(m[1], m[3]), true
		}
		if isAdditionalField(match.field) || additionalFieldByPrimary[match.field] != "" {
			found = append(found, numberedColumn{c, match, atoiOrZero(m[2]), hasGroupedHeader})
		}
	}
	// "Team 1" and "Team 2" may be a division and its section. A "Position 2" column shows that they are two separate memberships.
	areSeparateTeams := slices.ContainsFunc(found, func(c numberedColumn) bool { return c.number > 1 && c.match.field == fieldPosition }) &&
		slices.ContainsFunc(found, func(c numberedColumn) bool {
			return c.number > 1 && (c.match.field == fieldTeams || c.match.field == fieldTeamCodes)
		})
	// They are also separate memberships if the cells are whole paths, or if the headers are grouped, as the HR service SmartHR writes them.
	areSeparateTeams = areSeparateTeams || slices.ContainsFunc(found, func(c numberedColumn) bool {
		isPath := func(r row) bool { return len(SplitPath(r.cell(c.index))) > 1 }
		return c.match.field == fieldTeams && (c.hasGroupedHeader || slices.ContainsFunc(t.rows, isPath))
	})
	mayBePath := slices.ContainsFunc(found, func(c numberedColumn) bool { return c.number > 1 && additionalFieldByPrimary[c.match.field] != "" })
	numbers := map[int]bool{0: true}
	for _, c := range found {
		field := c.match.field
		switch {
		case isAdditionalField(field):
		case mayBePath && !areSeparateTeams:
			c.hint = "Numbered teams may be a path or several posts. In `columns`, map a path to \"depth_1\", \"depth_2\" and so on, or the primary team to \"" + fieldTeams +
				"\" and the others to \"" + fieldAdditionalTeams + "\""
			continue
		case c.number == 1:
			// Number 1 is the primary membership. The lower confidence lets a plainer header for the same field win.
			c.headerMatch = headerMatch{field, min(c.match.confidence, matchAmbiguous)}
			continue
		default:
			field = additionalFieldByPrimary[field]
		}
		c.headerMatch, numbers[c.number] = headerMatch{numberedField(field, c.number), c.match.confidence}, true
	}
	t.additionalTeamNumbers = slices.Sorted(maps.Keys(numbers))
}

// matchGroupedTeamHeader recognises a header such as "Team 2 Team code" from the words before (group) and after (item) its number.
func (t *table) matchGroupedTeamHeader(group, item string) headerMatch {
	match := t.vocabulary.lookup(item)
	if additionalFieldByPrimary[match.field] == "" || additionalFieldByPrimary[t.vocabulary.lookup(group).field] == "" {
		return headerMatch{}
	}
	return match
}

// checkAdditionalTeamColumns refuses a column of additional teams or positions if the file has none for the primary membership. An additional
// team would then become the primary one, or the primary position would be cleared. columnOf also accepts a substitute, such as team codes for teams.
func (t *table) checkAdditionalTeamColumns() {
	for _, n := range t.additionalTeamNumbers {
		names, codes, position := numberedField(fieldAdditionalTeams, n), numberedField(fieldAdditionalTeamCodes, n), numberedField(fieldAdditionalPosition, n)
		if !t.hasColumnFor(names, codes) {
			delete(t.columnByField, position)
		}
		for _, pair := range [][2]string{{names, fieldTeams}, {codes, fieldTeams}, {position, fieldPosition}} {
			if c := t.columnByField[pair[0]]; c != nil && t.columnOf(pair[1]) == nil {
				t.fail(location{row: t.header.number, column: c}, "the column is about a further post, and none gives %s for the primary one, which would be lost. "+
					"In `columns`, map a header to %q, or this one to %q", pair[1], pair[1], fieldIgnore)
			}
		}
		// If the file has both columns, warn that a name counts only where the code is empty.
		t.warnThatSecondColumnOnlyFillsGaps(codes, names)
	}
}
