package roster

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// furtherOf has, for each column of the primary post, its like among the further posts.
var furtherOf = map[string]string{fieldTeams: fieldFurtherTeams, fieldTeamCodes: fieldFurtherCodes, fieldPosition: fieldFurtherPosition}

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
		means meaning
		n     int
	}
	var found []numbered
	for _, c := range t.columns {
		m := numberedHeader.FindStringSubmatch(squeeze(c.header))
		if m == nil || c.field != "" && !isFurther(c.field) {
			continue
		}
		means := c.meaning
		if c.field == "" {
			means = t.vocabulary.lookup(strings.TrimPrefix(m[1], "第") + m[3])
		}
		if isFurther(means.field) || furtherOf[means.field] != "" {
			found = append(found, numbered{c, means, number(m[2])})
		}
	}
	// 部署1 and 部署2 may be a division and its section. A position for the second shows that they are two posts.
	arePosts := slices.ContainsFunc(found, func(c numbered) bool { return c.n > 1 && c.means.field == fieldPosition }) &&
		slices.ContainsFunc(found, func(c numbered) bool {
			return c.n > 1 && (c.means.field == fieldTeams || c.means.field == fieldTeamCodes)
		})
	mayBePath := slices.ContainsFunc(found, func(c numbered) bool { return c.n > 1 && furtherOf[c.means.field] != "" })
	numbers := map[int]bool{0: true}
	for _, c := range found {
		field := c.means.field
		switch {
		case isFurther(field):
		case mayBePath && !arePosts:
			c.hint = "Numbered teams may be a path or several posts. In `columns`, map the member's own team to \"" + fieldTeams +
				"\", and each other column to \"" + fieldFurtherTeams + "\" or \"" + ignored + "\""
			continue
		case c.n == 1:
			c.meaning = meaning{field, loose}
			continue
		default:
			field = furtherOf[field]
		}
		c.meaning, numbers[c.n] = meaning{postField(field, c.n), c.means.rank}, true
	}
	t.furtherPosts = slices.Sorted(maps.Keys(numbers))
}

// settlePosts refuses further posts that the file gives more of than the primary one, which they would replace or clear.
func (t *table) settlePosts() {
	for _, n := range t.furtherPosts {
		names, codes, position := postField(fieldFurtherTeams, n), postField(fieldFurtherCodes, n), postField(fieldFurtherPosition, n)
		if !t.has(names, codes) {
			delete(t.used, position)
		}
		for _, pair := range [][2]string{{names, fieldTeams}, {codes, fieldTeams}, {position, fieldPosition}} {
			if c := t.used[pair[0]]; c != nil && t.columnOf(pair[1]) == nil {
				t.fail(place{row: t.header.number, column: c}, "the column is about a further post, and none gives %s for the primary one, which would be lost. "+
					"In `columns`, map a header to %q, or this one to %q", pair[1], pair[1], ignored)
			}
		}
		t.warnOfFallback(codes, names)
	}
}
