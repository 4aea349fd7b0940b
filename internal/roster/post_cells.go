package roster

import (
	"errors"
	"regexp"
	"strings"
)

// A post is a team with a position in it. Japanese and Korean HR files put several posts in one cell with a mark such as
// （兼）, "and concurrently". The mark goes before a post, as in 人事部（兼）法務部, or after it, as in 人事部、法務部（兼務）.
const (
	concurrentWord = `(?:兼務|兼任|兼|겸직|겸임|겸|(?i:concurrent(?:ly)?))`
	concurrentMark = `(?:[(（【\[［<＜]\s*` + concurrentWord + `\s*[)）】\]］>＞]|` + concurrentWord + `[:：]|[\s\x{3000}](?:兼務|兼任|兼|겸)[\s\x{3000}])`
	spaces         = `[ \x{3000}]*`
)

var (
	primaryMark = regexp.MustCompile(spaces + `[(（【\[](主|主務|本務|주|본)[)）】\]]` + spaces)
	// markAfterPost ends an entry, and markBeforePost starts one.
	markAfterPost  = regexp.MustCompile(concurrentMark + spaces + `($|[;；\n、,，])`)
	markBeforePost = regexp.MustCompile(`[;；\n、,，/／・]?` + spaces + concurrentMark + `[:：]?`)
	// postInBrackets matches the second post of 企画部（兼務：広報部）.
	postInBrackets = regexp.MustCompile(`[(（]` + concurrentWord + `[:：\s\x{3000}]+([^()（）]+)[)）]`)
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
	plain := len(splitEntries(cell))
	endsWithMark := markAfterPost.MatchString(cell)
	teams = splitEntries(strings.TrimLeft(marksToSemicolons(bareMarkInTeams.ReplaceAllString(cell, "$1;$2")), ";"))
	if endsWithMark && len(teams) == 1 && strings.ContainsAny(cell, "/／") {
		return nil, false, errSlashBeforeMark
	}
	return teams, len(teams) > plain, nil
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
	cell = postInBrackets.ReplaceAllString(primaryMark.ReplaceAllString(cell, ""), ";$1")
	if markAfterPost.MatchString(cell) {
		// With the marks at the ends, commas separate the posts.
		cell = strings.NewReplacer(",", ";", "，", ";").Replace(markAfterPost.ReplaceAllString(cell, "$1"))
	}
	return strings.ReplaceAll(markBeforePost.ReplaceAllString(cell, ";"), "、", ";")
}
