package roster

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// furtherFields has, for each column of the primary post, its like among the further posts.
var furtherFields = map[string]string{fieldTeams: fieldFurtherTeams, fieldTeamCodes: fieldFurtherCodes, fieldPosition: fieldFurtherPosition}

func isFurther(field string) bool {
	return field == fieldFurtherTeams || field == fieldFurtherCodes || field == fieldFurtherPosition
}

// postField is the field of a numbered column, such as 兼務部署2. A header without a number has 0.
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
		match headerMatch
		n     int
	}
	var found []numbered
	for _, c := range t.columns {
		m := numberedHeader.FindStringSubmatch(normalizeWord(c.header))
		if m == nil || c.field != "" && !isFurther(c.field) {
			continue
		}
		match := c.headerMatch
		if c.field == "" {
			match = t.vocabulary.lookup(strings.TrimPrefix(m[1], "第") + m[3])
		}
		if isFurther(match.field) || furtherFields[match.field] != "" {
			found = append(found, numbered{c, match, number(m[2])})
		}
	}
	// 部署1 and 部署2 may be a division and its section. A position for the second shows that they are two posts.
	arePosts := slices.ContainsFunc(found, func(c numbered) bool { return c.n > 1 && c.match.field == fieldPosition }) &&
		slices.ContainsFunc(found, func(c numbered) bool {
			return c.n > 1 && (c.match.field == fieldTeams || c.match.field == fieldTeamCodes)
		})
	mayBePath := slices.ContainsFunc(found, func(c numbered) bool { return c.n > 1 && furtherFields[c.match.field] != "" })
	numbers := map[int]bool{0: true}
	for _, c := range found {
		field := c.match.field
		switch {
		case isFurther(field):
		case mayBePath && !arePosts:
			c.hint = "Numbered teams may be a path or several posts. In `columns`, map the member's own team to \"" + fieldTeams +
				"\", and each other column to \"" + fieldFurtherTeams + "\" or \"" + ignored + "\""
			continue
		case c.n == 1:
			c.headerMatch = headerMatch{field, rankAmbiguous}
			continue
		default:
			field = furtherFields[field]
		}
		c.headerMatch, numbers[c.n] = headerMatch{postField(field, c.n), c.match.rank}, true
	}
	t.furtherPosts = slices.Sorted(maps.Keys(numbers))
}

// checkFurtherPosts refuses further posts that the file gives more of than the primary one, which they would replace or clear.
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
		t.warnOfFallback(codes, names)
	}
}
