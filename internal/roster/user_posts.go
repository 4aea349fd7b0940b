package roster

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A post is a team with a position in it. A person has a primary post, and may have further, concurrent ones.
// furtherFields maps each field of the primary post to the same field of a further post.
var furtherFields = map[string]string{fieldTeams: fieldFurtherTeams, fieldTeamCodes: fieldFurtherCodes, fieldPosition: fieldFurtherPosition}

func isFurther(field string) bool {
	return field == fieldFurtherTeams || field == fieldFurtherCodes || field == fieldFurtherPosition
}

// postField returns the field name for a numbered column, such as "Secondary team 2". n is 0 for a header without a number.
func postField(field string, n int) string {
	if n == 0 {
		return field
	}
	return field + " " + strconv.Itoa(n)
}

var numberedHeader = regexp.MustCompile(`^(\D+)([1-9]\d?)(\D*)$`)

// numberPosts gives each numbered column of teams or positions a field of its own.
func (t *table) numberPosts() {
	type numbered struct {
		*column
		match     headerMatch
		n         int
		isGrouped bool
	}
	var found []numbered
	for _, c := range t.columns {
		m := numberedHeader.FindStringSubmatch(normalizeWord(c.header))
		if m == nil || c.field != "" && !isFurther(c.field) {
			continue
		}
		match := c.headerMatch
		if c.field == "" {
			// Look the header up without its number, and without 第, which makes that an ordinal.
			match = t.vocabulary.lookup(strings.TrimPrefix(m[1], "第") + m[3])
		}
		isGrouped := false
		if match.field == "" && m[3] != "" {
			match, isGrouped = t.groupedPostHeader(m[1], m[3]), true
		}
		if isFurther(match.field) || furtherFields[match.field] != "" {
			found = append(found, numbered{c, match, number(m[2]), isGrouped})
		}
	}
	// "Team 1" and "Team 2" may be a division and its section. A "Position 2" column shows that they are two separate posts.
	arePosts := slices.ContainsFunc(found, func(c numbered) bool { return c.n > 1 && c.match.field == fieldPosition }) &&
		slices.ContainsFunc(found, func(c numbered) bool {
			return c.n > 1 && (c.match.field == fieldTeams || c.match.field == fieldTeamCodes)
		})
	// They are also separate posts if the cells are whole paths, or if the headers have the form "Team 2 Team name", as the HR service SmartHR writes them.
	arePosts = arePosts || slices.ContainsFunc(found, func(c numbered) bool {
		isPath := func(r row) bool { return len(SplitPath(r.cell(c.index))) > 1 }
		return c.match.field == fieldTeams && (c.isGrouped || slices.ContainsFunc(t.rows, isPath))
	})
	mayBePath := slices.ContainsFunc(found, func(c numbered) bool { return c.n > 1 && furtherFields[c.match.field] != "" })
	numbers := map[int]bool{0: true}
	for _, c := range found {
		field := c.match.field
		switch {
		case isFurther(field):
		case mayBePath && !arePosts:
			c.hint = "Numbered teams may be a path or several posts. In `columns`, map a path to \"depth_1\", \"depth_2\" and so on, or the primary team to \"" + fieldTeams +
				"\" and the others to \"" + fieldFurtherTeams + "\""
			continue
		case c.n == 1:
			// Number 1 is the primary post. The lower rank lets a plainer header for the same field win.
			c.headerMatch = headerMatch{field, min(c.match.rank, rankAmbiguous)}
			continue
		default:
			field = furtherFields[field]
		}
		c.headerMatch, numbers[c.n] = headerMatch{postField(field, c.n), c.match.rank}, true
	}
	t.furtherPosts = slices.Sorted(maps.Keys(numbers))
}

// groupedPostHeader recognises a header such as "Team 2 Team code" from the words before (group) and after (item) its number.
func (t *table) groupedPostHeader(group, item string) headerMatch {
	match := t.vocabulary.lookup(item)
	if furtherFields[match.field] == "" || furtherFields[t.vocabulary.lookup(group).field] == "" {
		return headerMatch{}
	}
	return match
}

// checkFurtherPosts refuses a column of further teams or positions if the file has none for the primary post. A further team would
// then become the primary one, or the primary position would be cleared.
func (t *table) checkFurtherPosts() {
	for _, n := range t.furtherPosts {
		names, codes, position := postField(fieldFurtherTeams, n), postField(fieldFurtherCodes, n), postField(fieldFurtherPosition, n)
		if !t.has(names, codes) {
			delete(t.used, position)
		}
		for _, pair := range [][2]string{{names, fieldTeams}, {codes, fieldTeams}, {position, fieldPosition}} {
			if c := t.used[pair[0]]; c != nil && t.columnOf(pair[1]) == nil {
				t.fail(location{row: t.header.number, column: c}, "the column is about a further post, and none gives %s for the primary one, which would be lost. "+
					"In `columns`, map a header to %q, or this one to %q", pair[1], pair[1], ignored)
			}
		}
		// If the file has both columns, warn that a name counts only where the code is empty.
		t.warnOfFallback(codes, names)
	}
}
