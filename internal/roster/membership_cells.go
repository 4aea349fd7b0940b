package roster

import (
	"errors"
	"regexp"
	"strings"
)

// Japanese and Korean HR files put several memberships (a team, and a position in it) in one cell with a mark such as
// （兼）, "and concurrently". The mark goes before an entry, as in 人事部（兼）法務部, or after it, as in 人事部、法務部（兼務）.
const (
	concurrentWord = `(?:兼務|兼任|兼|겸직|겸임|겸|(?i:concurrent(?:ly)?))`
	concurrentMark = `(?:[(（【\[［<＜]\s*` + concurrentWord + `\s*[)）】\]］>＞]|` + concurrentWord + `[:：]|[\s\x{3000}](?:兼務|兼任|兼|겸)[\s\x{3000}])`
	optionalSpaces = `[ \x{3000}]*`
)

var (
	primaryMark     = regexp.MustCompile(optionalSpaces + `[(（【\[](主|主務|本務|주|본)[)）】\]]` + optionalSpaces)
	markAfterEntry  = regexp.MustCompile(concurrentMark + optionalSpaces + `($|[;；\n、,，])`)
	markBeforeEntry = regexp.MustCompile(`[;；\n、,，/／・]?` + optionalSpaces + concurrentMark + `[:：]?`)
	// entryInBrackets matches the second entry of 企画部（兼務：広報部）.
	entryInBrackets = regexp.MustCompile(`[(（]` + concurrentWord + `[:：\s\x{3000}]+([^()（）]+)[)）]`)
	// Without brackets, 兼 is a mark only after a suffix of team names, such as 部 ("department"). It also occurs inside names, such as 兼六支店.
	// ム and プ are the ends of チーム ("team") and グループ ("group").
	bareMarkInTeams = regexp.MustCompile(`([部課室係局店所班ムプ])兼[務任]?(.)`)

	errSlashBeforeMark = errors.New("the slash could separate two posts or the names of a path. Put ; between posts, and > between the names of a path")
)

// splitTeams returns the teams in a cell. usesMarks is true if something other than ; or a line break separated them.
func splitTeams(cell string) (teams []string, usesMarks bool, err error) {
	if !mayHaveMarks(cell) {
		return splitEntries(cell), false, nil
	}
	plainCount := len(splitEntries(cell))
	endsWithMark := markAfterEntry.MatchString(cell)
	teams = splitEntries(strings.TrimLeft(marksToSemicolons(bareMarkInTeams.ReplaceAllString(cell, "$1;$2")), ";"))
	if endsWithMark && len(teams) == 1 && strings.ContainsAny(cell, "/／") {
		return nil, false, errSlashBeforeMark
	}
	return teams, len(teams) > plainCount, nil
}

// splitPositions returns the positions in a cell, to be matched by index with teamCount teams. With one team, a cell is one position
// even if it has a mark. A mark without brackets, as in 社長兼CEO, splits it only if marks separated the teams too.
func splitPositions(cell string, teamCount int, teamsUseMarks bool) []string {
	plain := splitEntries(cell)
	if teamCount < 2 || !teamsUseMarks && !containsAny(cell, "(（【") {
		return plain
	}
	marked := marksToSemicolons(cell)
	if teamsUseMarks && !containsAny(marked, ";；\n") {
		marked = barePositionSeparators.Replace(marked)
	}
	// Ignore the marks if they give too many positions and the plain split gives enough.
	if positions := splitEntries(marked); len(positions) <= teamCount || len(plain) < teamCount {
		return positions
	}
	return plain
}

var barePositionSeparators = strings.NewReplacer("兼務", ";", "兼任", ";", "兼", ";", "/", ";", "／", ";")

func mayHaveMarks(cell string) bool {
	// "oncurrent" matches with a capital C or a small one.
	return strings.Contains(cell, "兼") || strings.Contains(cell, "겸") || strings.Contains(cell, "、") || strings.Contains(cell, "oncurrent")
}

func marksToSemicolons(cell string) string {
	cell = entryInBrackets.ReplaceAllString(primaryMark.ReplaceAllString(cell, ""), ";$1")
	if markAfterEntry.MatchString(cell) {
		// With the marks at the ends, commas separate the entries.
		cell = strings.NewReplacer(",", ";", "，", ";").Replace(markAfterEntry.ReplaceAllString(cell, "$1"))
	}
	return strings.ReplaceAll(markBeforeEntry.ReplaceAllString(cell, ";"), "、", ";")
}
