package roster

import (
	"cmp"
	"errors"
	"math"
	"strconv"
)

const fieldParentName = "parent_name"

// teamVocabulary has the known headers of team files, separated by spaces. ~ marks one that can mean something else.
// The depth headers are those of columns that each give one level of a team's path. joinEachPair joins every word of one list to every word of another.
var teamVocabulary = vocabulary{
	rowNoun: "teams", exampleHeaders: "key, name and parent",
	isRightSheet: func(headers row, has map[string]bool) bool {
		// A staff sheet has a column of team names too, so a sheet with addresses and employee numbers needs more evidence.
		staff := userVocabulary.fieldsNamedIn(headers)
		// fieldHierarchyTier is a column named after one tier of the organisation, such as Division.
		return (has[depthField(1)] || has[fieldName] || has[fieldHierarchyTier]) &&
			(has[fieldParent] || has[fieldParentName] || !staff[fieldEmail] && !staff[fieldEmployeeNumber] || len(staff) <= len(has))
	},
}.withHeaders(withDepthHeaders(depthHeaders+teamFileOnlyDepthHeaders, map[string]string{
	fieldKey:          joinEachPair(teamWords, codeWords) + "コード 코드 code ~externalkey ~外部キー ~외부키 ~ID",
	fieldName:         joinEachPair(teamWords, nameWords) + joinEachPair("~", teamWords) + "名称 名前 이름 명칭",
	fieldParent:       joinEachPair(parentWords, joinEachPair(teamWords, codeWords)+codeWords+" externalkey"),
	fieldParentName:   joinEachPair(parentWords, joinEachPair(teamWords, nameWords)+teamWords+" "+nameWords) + "親 上位 상위",
	fieldDisplayOrder: "表示順 表示順序 表示順位 並び順序 並順 정렬순번 並び順 順序 順番 ソート順 정렬순서 표시순서 노출순서 순서 정렬 order sortorder sort sequence",
}))

const parentWords = "親 上位 상위 부모 parent"

// ReadTeams reads a team file. name is used in messages. The error has a line for each problem. With an error, the result has only Warnings.
func ReadTeams(name string, data []byte, options Options) (Teams, error) {
	r := &report{fileName: name}
	var teams Teams
	if t := readTable(data, options, teamVocabulary, r); t != nil {
		teams = (&teamReader{table: t, byKey: map[string]*teamRow{}}).readTeams()
	}
	warnings, err := r.warningsAndError()
	if err != nil {
		teams = Teams{}
	}
	teams.Warnings = warnings
	return teams, err
}

// teamRow is a team, its row, and the cell that names its parent.
type teamRow struct {
	Team
	row            row
	parentLocation location
}

type teamReader struct {
	*table
	keyColumn *column
	teamRows  []*teamRow
	byKey     map[string]*teamRow
	// pathRoots has the top-level names that mark a cell as a path: "Sales/East" is split at its slash only if Sales is among them.
	pathRoots map[string]bool
}

func (t *teamReader) readTeams() Teams {
	t.resolveHierarchyColumns()
	t.assignColumnsToFields()
	t.keyColumn = t.findKeyColumn(fieldKey)
	// `key_column` has chosen another column, so the one with a header of codes goes unused.
	if t.keyColumn != t.columnByField[fieldKey] {
		delete(t.columnByField, fieldKey)
	}
	depths := t.chooseParentOrDepthColumns()
	if depths == nil && !t.hasColumnFor(fieldName) {
		t.fail(location{row: t.header.number}, "no column holds the team's name. In `columns`, map a header to \"name\"%s", t.headerListForMessage())
		return Teams{}
	}
	t.warnOfUnusedColumns(t.keyColumn)
	t.checkConfiguredHeaders()
	t.warnThatSecondColumnOnlyFillsGaps(fieldParent, fieldParentName)
	if t.keyColumn == nil && t.options.KeyColumn != "" {
		return Teams{}
	}
	t.findDataRows(t.keyColumn)
	for _, r := range t.dataRows {
		t.warnIfHiddenOrStruck(r)
	}
	hasPaths := depths != nil || !t.hasColumnFor(fieldParent, fieldParentName) && t.findPathsInNames()
	if !hasPaths && t.hasColumnFor(fieldDisplayOrder) && !t.hasColumnFor(fieldParent, fieldParentName) {
		t.warn(location{column: t.columnByField[fieldDisplayOrder]}, "no column gives the parent, so this is an order at the top level, where every team then goes. In `columns`, map a header to %q, or this one to %q", fieldParent, fieldIgnore)
	}
	if t.keyColumn == nil {
		t.warn(location{}, "teams are keyed by their name, so a new name is a new team. Add a column of codes, or set `key_column`")
	} else {
		t.warnOfLostZeros(t.keyColumn)
		t.checkThousandsSeparators(t.keyColumn)
	}
	if hasPaths {
		t.readPaths(depths)
	} else {
		for _, r := range t.dataRows {
			t.readTeam(r)
		}
		t.resolveParents()
	}
	teams := Teams{Teams: make([]Team, len(t.teamRows)), Rows: make(map[string]int, len(t.teamRows))}
	for i, team := range t.teamRows {
		teams.Teams[i], teams.Rows[team.Key] = team.Team, team.row.number
	}
	return teams
}

func (t *teamReader) readTeam(r row) {
	nameColumn := t.columnByField[fieldName]
	team := &teamRow{row: r, Team: Team{Name: t.parseRequiredCell(r, nameColumn, chainParsers(refuseCharactersLostInSaving, requireOneLine), "name"), DisplayOrder: t.parseDisplayOrder(r)}}
	t.warnIfChangedByNFC(r, nameColumn)
	if c := t.firstFilledColumn(r, fieldParent, fieldParentName); c != nil {
		team.Parent, _ = t.parseCell(r, c, parseVerbatim)
		team.parentLocation = t.cellLocation(r, c)
	}
	// A name such as "Sales > East" is a path, unless the user has confirmed the column in `columns`.
	if path := SplitPath(team.Name); hasGreaterThanSeparator(team.Name) && len(path) > 1 && !nameColumn.isConfirmedByUser {
		if team.Name = path[len(path)-1]; team.Parent == "" {
			team.Parent, team.parentLocation = JoinPath(path[:len(path)-1]), t.cellLocation(r, nameColumn)
		}
	}
	if team.Key = team.Name; t.keyColumn != nil && t.keyColumn != nameColumn {
		team.Key = t.parseRequiredCell(r, t.keyColumn, keyParser(t.keyColumn), "key")
	}
	t.addTeam(team, cmp.Or(t.keyColumn, nameColumn))
}

// parseRequiredCell reads a cell that must not be empty. what names it in the error.
func (t *teamReader) parseRequiredCell(r row, c *column, parse cellParser, what string) string {
	value, ok := t.parseCell(r, c, parse)
	if ok && value == "" {
		t.fail(t.cellLocation(r, c), "the cell is empty, and a team needs a %s", what)
	}
	return value
}

func (t *teamReader) parseDisplayOrder(r row) int {
	return atoiOrZero(t.parseField(r, fieldDisplayOrder, func(text string) (string, error) {
		n, err := strconv.ParseFloat(toHalfWidth(text), 64)
		if err != nil || n != math.Trunc(n) || n < 1 || n > math.MaxInt32 {
			return "", errors.New("the display order is not a whole number from 1 up")
		}
		return strconv.Itoa(int(n)), nil
	}))
}

// addTeam records a team. A second row with the same key must repeat the first exactly. If it does not, the error points at keyColumn.
func (t *teamReader) addTeam(team *teamRow, keyColumn *column) {
	switch earlier := t.byKey[team.Key]; {
	case team.Key == "":
	case earlier == nil:
		t.byKey[team.Key] = team
		t.teamRows = append(t.teamRows, team)
	case earlier.Team != team.Team:
		t.fail(t.cellLocation(team.row, keyColumn), "row %d has the same key, with another name, parent or order. Give each team a code of its own", earlier.row.number)
	}
}
