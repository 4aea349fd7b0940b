package roster

import (
	"cmp"
	"slices"
	"strings"
)

// fieldHierarchyTier is the provisional field of a header that names a "team level": a tier of the organisation, such as Division. resolveTeamLevels replaces it.
const fieldHierarchyTier = "team level"

// teamLevelNames go from the top down. Each entry has the synonyms for one level.
var teamLevelNames = []string{
	"カンパニー 부문 businessunit", "事業本部 統括本部 大部門", "本部 본부 division", "事業部 사업부 支社 局 中部門", "統括部 部門 支店 센터 실 小部門",
	"部 부 部署 부서 department dept", "室 センター 営業所", "課 과 section subdepartment", "グループ 그룹", "係", "チーム 팀 team", "班 파트 subteam",
}

// teamLevelByHeader gives each header of a level its index in teamLevelNames.
var teamLevelByHeader = func() map[string]int {
	order := map[string]int{}
	for i, names := range teamLevelNames {
		// Each name also counts with a word for "name" after it, with 所属 or 소속 ("belongs to") before it, and with both.
		for header := range strings.FieldsSeq(names + joinEachPair(names, nameWords) + joinEachPair("所属 소속", names+joinEachPair(names, nameWords))) {
			order[normalizeWord(header)] = i
		}
	}
	return order
}()

func teamLevelOf(header string) (order int, isLevel bool) {
	for _, form := range headerLookupForms(header) {
		if order, isLevel = teamLevelByHeader[form]; isLevel {
			break
		}
	}
	return order, isLevel
}

// mayBeWorkplaceOrShift reports whether a header, such as 支店 ("branch") or 班 ("crew"), may be a workplace or a shift instead of a level of the organisation.
func mayBeWorkplaceOrShift(c *column) bool {
	return slices.ContainsFunc(strings.Fields("支社 支店 営業所 センター グループ 班 센터 그룹 カンパニー"), func(name string) bool { return strings.Contains(c.header, name) })
}

// teamLevelColumns returns the columns that may be levels, from the top down. teamField is the field that holds a team's name
// in this kind of file. Some of its headers, such as Department and Team, are levels too.
func (t *table) teamLevelColumns(teamField string) []*column {
	order := map[*column]int{}
	var levels []*column
	for _, c := range t.columns {
		if n, isLevel := teamLevelOf(c.header); isLevel && (c.field == fieldHierarchyTier || c.field == teamField && c.confidence != matchUserMapped) {
			order[c], levels = n, append(levels, c)
		}
	}
	// A header that may be a workplace or a shift counts as a level only beside one that surely is a level.
	if !slices.ContainsFunc(levels, func(c *column) bool { return c.field == fieldHierarchyTier && !mayBeWorkplaceOrShift(c) }) {
		levels = slices.DeleteFunc(levels, func(c *column) bool { return c.field == fieldHierarchyTier })
	}
	// Two columns on one level are not a path. Drop the one with a general word for a team, such as 部署 ("department") beside 部: it names the row's own team.
	all := slices.Clone(levels)
	levels = slices.DeleteFunc(levels, func(c *column) bool {
		return c.field == teamField && slices.ContainsFunc(all, func(other *column) bool { return other != c && order[other] == order[c] })
	})
	slices.SortStableFunc(levels, func(a, b *column) int { return cmp.Compare(order[a], order[b]) })
	return levels[:min(len(levels), maxTeamDepth)]
}

// hasHeaderFor reports whether some header stands for one of the fields. Unlike table.hasColumnFor, it works before the columns are assigned.
func (t *table) hasHeaderFor(fields ...string) bool {
	return slices.ContainsFunc(t.columns, func(c *column) bool { return slices.Contains(fields, c.field) })
}

// resolveTeamLevels turns levels into the fields depth_1, depth_2 and so on, unless the file has those already. Other columns of levels become unused.
func (t *table) resolveTeamLevels(levels []*column) {
	if !t.hasHeaderFor(depthFields()...) {
		for i, c := range levels {
			c.headerMatch, t.hasNamedTeamLevels = headerMatch{depthField(i + 1), matchCertain}, true
		}
	}
	for _, c := range t.columns {
		if c.field == fieldHierarchyTier {
			c.headerMatch = headerMatch{}
		}
	}
}

// resolveStaffFileTeamLevels reads the levels of a staff file as a path, unless another column names each person's own team.
func (t *table) resolveStaffFileTeamLevels() {
	levels := t.teamLevelColumns(fieldTeams)
	hasTeamColumn := slices.ContainsFunc(t.columns, func(c *column) bool {
		return c.field == fieldTeams && !slices.Contains(levels, c) && c.confidence > matchLastResort
	})
	switch {
	case hasTeamColumn:
		levels = nil
	case len(levels) == 2 && t.hasDepartmentInSeveralDivisions(levels[0], levels[1]):
		levels[0].hint = "A department stands in several divisions. If each is a team of its own, map the two columns to \"depth_1\" and \"depth_2\""
		levels = nil
	case len(levels) == 1:
		// A single level column is the person's team, unless a column of team codes gives that.
		if levels[0].field == fieldHierarchyTier && !t.hasHeaderFor(fieldTeamCodes) {
			levels[0].headerMatch = headerMatch{fieldTeams, matchLastResort}
		}
		levels = nil
	}
	t.resolveTeamLevels(levels)
}

// hasDepartmentInSeveralDivisions reports whether some Department appears under several Divisions. Division is then a region or a
// brand, as in BambooHR, and not its parent.
func (t *table) hasDepartmentInSeveralDivisions(upper, lower *column) bool {
	if normalizeWord(upper.header) != "division" || normalizeWord(lower.header) != "department" {
		return false
	}
	divisions := map[string]string{}
	return slices.ContainsFunc(t.rows, func(r row) bool {
		department := r.cell(lower.index)
		division := divisions[department]
		isSameOrEmpty := mergeIfCompatible(&division, r.cell(upper.index))
		divisions[department] = division
		return department != "" && !isSameOrEmpty
	})
}

// resolveHierarchyColumns reads the level columns of a team file as a path. If the file has codes and only one level above
// the name, that level is ignored, since its teams have no rows to give them codes.
func (t *table) resolveHierarchyColumns() {
	levels := t.teamLevelColumns(fieldName)
	nameColumns := 0
	for _, c := range levels {
		if c.field == fieldName {
			nameColumns++
		}
	}
	isOneLevelAboveCodes := len(levels) == 2 && nameColumns == 1 && levels[1].field == fieldName && t.hasHeaderFor(fieldKey)
	if len(levels) < 2 || isOneLevelAboveCodes || t.hasHeaderFor(fieldParent, fieldParentName) {
		levels = nil
	}
	t.resolveTeamLevels(levels)
}
